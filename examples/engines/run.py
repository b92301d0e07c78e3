"""Installs the real engines, runs the suite on each and builds the scoreboard: python examples/engines/run.py"""

import sys
import tempfile
from pathlib import Path

import click

if not __package__:  # run by its path
    sys.path[0] = str(Path(__file__).resolve().parents[2])

from examples.engines.catalogue import BadFindings, Engine, read_engines
from examples.engines.examination import Examination, examine
from examples.engines.installation import NotRun
from examples.engines.scoreboard import write_scoreboard
from examples.engines.standings import COLUMNS, row
from matchproof.errors import MatchproofError


def choose(names: tuple[str, ...]) -> list[Engine]:
    try:
        engines = read_engines()
    except BadFindings as error:
        raise click.ClickException(str(error)) from None
    if unknown := [name for name in names if name not in engines]:
        raise click.UsageError(f"There is no engine {unknown[0]}. Choose from {', '.join(engines)}.")
    return [engines[name] for name in dict.fromkeys(names or engines)]


def print_table(examinations: list[Examination]) -> None:
    click.echo()
    for line in (COLUMNS, ["---"] * len(COLUMNS), *map(row, examinations)):
        click.echo(f"| {' | '.join(map(str, line))} |")


@click.command()
@click.option("--install-only", is_flag=True, help="Install the engines; run nothing.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the scoreboard here, as index.html, with the reports and the reproductions.",
)
@click.option("--quick", is_flag=True, help="Leave out the whole runs, which give the verdicts.")
@click.option("--reuse", is_flag=True, help="Read any report that is already in --out, instead of running it again.")
@click.argument("names", nargs=-1, metavar="[ENGINE]...")
def main(install_only: bool, out: Path | None, quick: bool, reuse: bool, names: tuple[str, ...]) -> None:
    """Install the real engines at their pinned versions, and run the suite and the reproductions on each.

    The exit status is 0 if the failures are just those that the findings explain. Unless it is named, ordermatch is
    left out where it cannot be built.
    """
    if reuse and not out:
        raise click.UsageError("--reuse needs --out, the folder that holds the reports.")
    examinations: list[Examination] = []
    left_out: dict[str, str] = {}
    problems: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = (out or Path(scratch)).resolve()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise click.ClickException(f"{out}: {error.strerror}") from None
        for engine in choose(names):
            try:
                if engine.installation:
                    engine.installation.install()
                if install_only:
                    continue
                examination = examine(engine, folder, is_quick=quick, reuse=reuse)
            except (NotRun, MatchproofError) as reason:
                left_out[engine.name] = str(reason)
                if engine.launcher and not names:
                    click.echo(f"{engine.name} is left out: {reason}")
                else:
                    problems.append(f"{engine.name} was not run: {reason}")
                continue
            examinations.append(examination)
            problems += [f"{engine.name}: {problem}" for problem in examination.problems()]
            click.echo("\n  ".join([engine.name, *(f"{name}: {said}" for name, said in examination.shown.items())]))
    if examinations:
        print_table(examinations)
        if out:
            click.echo(f"\nThe scoreboard is {write_scoreboard(examinations, left_out, out)}")
    if problems:
        raise click.ClickException("\n".join(["Not all went as the findings say.", *problems]))


if __name__ == "__main__":
    main()
