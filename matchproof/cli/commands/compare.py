"""matchproof compare"""

import sys
from pathlib import Path

import click

from matchproof.cli.engine_options import FILE
from matchproof.cli.report_options import check_outputs
from matchproof.files import write_text
from matchproof.reports.console import plain_console
from matchproof.reports.differences import difference_json, difference_markdown, print_difference
from matchproof.reports.gate.comparing import Difference
from matchproof.reports.reading import read_report


@click.command("compare", short_help="Show what changed between two reports.")
@click.argument("old", type=FILE, metavar="OLD.json")
@click.argument("new", type=FILE, metavar="NEW.json")
@click.option("--json", "json_file", type=FILE, help="Write the changes as JSON.")
@click.option("--markdown", "markdown_file", type=FILE, help="Write the changes for a pull request.")
@click.option("--verbose", "-v", is_flag=True, help="List every change.")
def command(old: Path, new: Path, json_file: Path | None, markdown_file: Path | None, verbose: bool) -> None:
    """Show, by clause, what changed between two JSON reports: of two versions of an engine, or of two engines.

    Exit status: 0 nothing got worse, 1 something did, 2 the reports cannot be compared.
    """
    check_outputs(filter(None, [json_file, markdown_file]), [old, new])
    difference = Difference.between(read_report(old), read_report(new))
    print_difference(plain_console(), difference, verbose)
    for path, render in ((json_file, difference_json), (markdown_file, difference_markdown)):
        if path:
            write_text(path, render(difference))
    sys.exit(difference.exit_status)
