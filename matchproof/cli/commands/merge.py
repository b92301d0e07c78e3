"""matchproof merge"""

import sys
from pathlib import Path

import click

from matchproof.cli.engine_options import FILE
from matchproof.cli.report_options import Reporting, report_options
from matchproof.cli.rulebook_options import rulebook_options
from matchproof.reports.gate.merging import merge_reports
from matchproof.suite.running import add_diagnoses


@click.command("merge", short_help="Join the reports of a run's shards.")
@click.argument("reports", nargs=-1, required=True, type=FILE, metavar="REPORT.json...")
@rulebook_options
@report_options
def command(reports: tuple[Path, ...], reporting: Reporting) -> None:
    """Join the JSON reports of `run --shard I/N` into the report that a single run would give.

    Given the report of one whole run, it applies a baseline or writes other formats without running again.

    Exit status: as for run. A missing, repeated or foreign shard gives 2.
    """
    reporting.check(reports)
    sys.exit(reporting.deliver(merge_reports(reports, add_diagnoses)))
