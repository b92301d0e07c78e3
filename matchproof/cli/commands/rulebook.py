"""matchproof rulebook"""

from pathlib import Path

import click

from matchproof.cli.engine_options import FILE
from matchproof.cli.rulebook_options import rulebook_options
from matchproof.text import counted, one_line


class _ManyReports(click.Command):
    """Reads `--report A B` as `--report A --report B`, so that a shell's wildcard works."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        words: list[str] = []
        for word in args:
            follows_a_report = words[-2:-1] == ["--report"] or (words and words[-1].startswith("--report="))
            words += ["--report", word] if follows_a_report and not word.startswith("-") else [word]
        return super().parse_args(ctx, words)


@click.command("rulebook", cls=_ManyReports, short_help="Build the rulebook as a static site.")
@click.option(
    "--out", required=True, type=click.Path(file_okay=False, path_type=Path), metavar="DIR", help="The site's folder."
)
@click.option(
    "--report",
    "reports",
    multiple=True,
    type=FILE,
    metavar="FILE...",
    help="Show these reports of `run --json` beside each clause.",
)
@rulebook_options
def command(out: Path, reports: tuple[Path, ...]) -> None:
    """Build the rulebook from the features that the suite runs: a site that opens from disk and needs no network.

    Files in DIR that this command did not write are never changed.
    """
    # These load the whole fault catalogue, which `matchproof --help` should not wait for.
    from matchproof.site.contents import entries, sections
    from matchproof.site.engines import read_engines
    from matchproof.site.pages import write_site

    engines = read_engines(reports)
    write_site(out, engines)
    for engine in engines:
        if engine.is_of_another_suite:
            click.echo(one_line(f"Note: {engine.label} was tested with another version of the suite."), err=True)
    results = f", with the results of {counted(len(engines), 'engine')}" if engines else ""
    click.echo(f"Wrote {counted(len(sections()), 'clause')} and {counted(len(entries()), 'scenario')}{results}.")
    click.echo(one_line(f"Open {out / 'index.html'}"))
