"""matchproof run"""

import sys
from itertools import count
from pathlib import Path
from typing import Any

import click

from matchproof.cli.engine_options import engine_options
from matchproof.cli.parameters import read_shard
from matchproof.cli.report_options import Reporting, report_options
from matchproof.generators.settings import DEFAULT_EXAMPLES, DEFAULT_OUT, DEFAULT_SEED
from matchproof.reports.console import plain_console, progress
from matchproof.reports.terminal import print_list
from matchproof.runner.options import DEFAULT_MOST_ERRORS, RunOptions
from matchproof.suite.running import chosen_checks, run_suite


@click.command("run", short_help="Run the suite against an engine.")
@engine_options
@click.option("--clause", "clauses", multiple=True, metavar="PREFIX", help="Only these clauses, such as TPR-2.4.")
@click.option("--only", multiple=True, metavar="ID", help="Only this scenario, and the cases under it.")
@click.option("--require", multiple=True, metavar="PREFIX", help="A skipped binding scenario of these clauses fails.")
@click.option("--strict", is_flag=True, help="Fail on interpretations too.")
@click.option("--quick", is_flag=True, help="Leave out routes and tours, which find the narrow faults.")
@click.option("--seed", type=int, default=DEFAULT_SEED, show_default=True, help="For the generated tests.")
@click.option(
    "--examples",
    type=click.IntRange(1),
    default=DEFAULT_EXAMPLES,
    show_default=True,
    metavar="N",
    help="Examples for each property.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=DEFAULT_OUT,
    show_default=True,
    metavar="DIR",
    help="Where the failure of a property or a route is saved.",
)
@click.option(
    "--max-errors",
    "most_errors",
    type=click.IntRange(0),
    default=DEFAULT_MOST_ERRORS,
    show_default=True,
    metavar="N",
    help="Give up on a dead engine after N errors in a row; 0 never does.",
)
@click.option("--jobs", type=click.IntRange(1, 256), default=1, metavar="N", help="Run N engines side by side.")
@click.option("--shard", callback=read_shard, metavar="I/N", help="Run part I of N; `merge` joins their reports.")
@report_options
@click.option("--list", "list_only", is_flag=True, help="List the chosen scenarios; run nothing.")
@click.option("--traceback", "tracebacks", is_flag=True, help="Show Python tracebacks.")
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path), metavar="[PATH]...")
def command(reporting: Reporting, list_only: bool, **asked: Any) -> None:
    """Run the suite, or the feature files and folders in PATH, against an engine.

    The suite sends real orders: point it at test systems only.

    Exit status: 0 conforms, 1 does not, 2 no verdict. With --baseline, 0 is that nothing got worse.
    """
    options = RunOptions(**asked)
    if list_only:
        print_list(plain_console(), chosen_checks(options))
        return
    reporting.check([*options.paths, *filter(None, [options.target.config])], options.target.trace)
    with progress(len(chosen_checks(options)), "checks") as reach:
        done = count(1)
        run = run_suite(options, lambda _: reach(next(done)), plain_console(stderr=True).print)
    sys.exit(reporting.deliver(run))
