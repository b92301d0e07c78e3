"""matchproof audit"""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import click
from rich.progress import BarColumn, DownloadColumn, Progress, TimeElapsedColumn

from matchproof.audit.columns import EVENTS
from matchproof.audit.findings import MOST_FINDINGS, MOST_SAVED, Tally
from matchproof.audit.formats import FORMATS, audit
from matchproof.audit.html import html_report
from matchproof.audit.options import EVERY_SYMBOL, AuditOptions
from matchproof.audit.report import json_report, print_report
from matchproof.audit.scenarios import save
from matchproof.cli.rulebook_options import only_contract, rulebook_options
from matchproof.cli.table_options import table_options
from matchproof.engines.config import configured_pins, configured_words
from matchproof.errors import MatchproofError, nearest
from matchproof.files import check_writable, note_input, write_text
from matchproof.inputs import Lines, TableOptions, open_lines
from matchproof.reports.console import plain_console
from matchproof.rulebook.library import shelf
from matchproof.rulebook.readings import open_points

_SIZE = click.IntRange(0)


def _pairs(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    pairs = [value.partition("=") for value in values]
    if not all(name and value for name, _, value in pairs):
        raise click.BadParameter(f"write it as {option.metavar}")
    return {name: value for name, _, value in pairs}


def _pins(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    pins, points = _pairs(ctx, option, values), open_points()
    for point, reading in pins.items():
        if point not in points:
            raise click.BadParameter(f"{point} is not an open point.{nearest(point, points)}")
        if reading not in points[point].readings:
            raise click.BadParameter(f"{point} is one of {', '.join(points[point].readings)}, not {reading}.")
    return pins


def _step(ctx: click.Context, option: click.Parameter, value: str | None) -> str | None:
    if value is not None and not (re.fullmatch(r"[0-9]{1,20}(\.[0-9]{1,20})?", value) and Decimal(value)):
        raise click.BadParameter("write a decimal above zero, such as 0.001")
    return value


def _contracts(values: tuple[str, ...]) -> dict[str, str]:
    found: dict[str, str] = {}
    known = shelf().contracts
    for symbol, _, written in (value.rpartition("=") for value in values):
        name = written if written in known else written.lower().replace(" ", "-")
        if name not in known:
            of_family = [each.name for each in known.values() if name in (each.family, each.capability)]
            hint = f" Those that share so are {', '.join(of_family)}." if of_family else nearest(written, known)
            raise click.BadParameter(f"there is no contract {written!r}.{hint}", param_hint="--contract")
        if found.setdefault(symbol or EVERY_SYMBOL, name) != name:
            raise click.BadParameter(
                f"{symbol or 'the log'} has two contracts. Write SYMBOL=NAME for each symbol.", param_hint="--contract"
            )
    return found


@contextmanager
def _progress(lines: Lines) -> Iterator[Callable[[], None]]:
    console = plain_console(stderr=True)
    columns = (BarColumn(), DownloadColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("audit", total=lines.size)
        yield lambda: bar.update(task, completed=lines.bytes_read)


def _assumptions(options: AuditOptions, format_name: str, named_contracts: bool) -> Iterator[str]:
    if format_name == "trace" and (named_contracts or options.day or options.settings):
        yield "A trace names its own contracts and dates, so the flags for those were not used."
    elif "collar" not in options.settings:
        for name in sorted(set(options.contracts.values())):
            if "collar" in shelf().contracts[name].settings:
                yield f"No --collar was given, so {name} is taken to have no priority order."


@click.command("audit", short_help="Check a recorded log against the rules.")
@click.argument("file", type=click.Path(allow_dash=True, path_type=Path))
@click.option("--format", "format_name", type=click.Choice(list(FORMATS), False), help="By default, detected.")
@click.option("--json", "json_file", type=click.Path(path_type=Path), metavar="FILE", help="Write the result as JSON.")
@click.option("--html", "html_file", type=click.Path(path_type=Path), metavar="FILE", help="Write it as a page.")
@click.option(
    "--contract", "contracts", multiple=True, metavar="[SYMBOL=]NAME", help="A feed needs none for price-time."
)
@click.option("--date", "day", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="The day of the log.")
@click.option("--tick", callback=_step, metavar="STEP", help="The price step, for pegs and post-only orders.")
@click.option("--lot", callback=_step, metavar="STEP", help="The quantity step, where it is not 1.")
@click.option("--collar", type=_SIZE, metavar="LOTS", help="Time pro rata: a larger order can earn priority.")
@click.option("--cap", type=_SIZE, metavar="LOTS", help="Time pro rata: the most that priority gives.")
@click.option("--tenor", type=click.IntRange(1, 100), metavar="YEARS", help="Of a swap.")
@click.option("--environment", type=click.Choice(["live", "test"]), default="live", help="Live by default.")
@click.option("--reading", "pins", multiple=True, callback=_pins, metavar="POINT=READING", help="Bind odd lots to it.")
@click.option("--partial", is_flag=True, help="The book may hold orders that the log does not show.")
@table_options
@click.option(
    "--fix",
    multiple=True,
    callback=_pairs,
    metavar="KEY=VALUE",
    help="FIX: a venue's own tag, such as tag.visible=210.",
)
@click.option("--ignore-gaps", is_flag=True, help="FIX, Coinbase: the messages that are missing were not about orders.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help=f"Save the first {MOST_SAVED} findings as scenarios.",
)
@click.option(
    "--line",
    "only",
    type=click.IntRange(1),
    multiple=True,
    metavar="N",
    help="List and save only the finding at this line.",
)
@click.option(
    "--most-findings",
    type=click.IntRange(1),
    default=MOST_FINDINGS,
    show_default=True,
    metavar="N",
    help="To list. All are counted.",
)
@rulebook_options
def command(
    file: Path,
    format_name: str | None,
    json_file: Path | None,
    html_file: Path | None,
    contracts: tuple[str, ...],
    day: datetime | None,
    tick: str | None,
    lot: str | None,
    collar: int | None,
    cap: int | None,
    tenor: int | None,
    environment: str,
    pins: dict[str, str],
    partial: bool,
    table: TableOptions,
    fix: dict[str, str],
    ignore_gaps: bool,
    out: Path | None,
    only: tuple[int, ...],
    most_findings: int,
) -> None:
    """Check what an engine did, from its log, and report each departure from the rules with its line and clause.

    FILE is an engine's own events as CSV or JSON Lines, a FIX log, a Matchproof trace, or a venue's feed: Databento,
    Nasdaq ITCH, Coinbase's full channel or LOBSTER. It may be compressed, and - is standard input.

    Exit status: 0 no finding, 1 a finding, 2 no verdict.
    """
    if cap is not None and collar is None:
        raise MatchproofError("--cap needs --collar: without a collar there is no priority order.")
    settings: dict[str, object] = {
        name: str(lots)
        for name, lots in (("tick", tick), ("lot", lot), ("collar", collar), ("cap", cap))
        if lots is not None
    }
    asked = click.get_current_context().params
    options = AuditOptions(
        format=format_name,
        contracts=_contracts(contracts) or ({EVERY_SYMBOL: assumed.name} if (assumed := only_contract()) else {}),
        day=day.date() if day else None,
        settings=settings | {"tenor": tenor} if tenor else settings,
        environment=environment,
        partial=partial,
        ignore_gaps=ignore_gaps,
        table=table,
        fix=tuple(fix.items()),
        events=configured_words("events", dict.fromkeys(EVENTS.values()), asked["config"], asked["no_config"]),
    )
    note_input(file)
    for path in filter(None, (json_file, html_file, out and out / "finding.feature")):
        check_writable(path)
    tally = Tally(most_findings, saving=out is not None, only=frozenset(only))
    tally.drawing = html_file is not None
    tally.pins = configured_pins(asked["config"], asked["no_config"]) | pins
    with open_lines(file) as lines, _progress(lines) as on_block:
        format_name = audit(lines, options, tally, on_block)
    tally.notes += _assumptions(options, format_name, bool(contracts))
    tally.notes += [
        f"No finding is at {tally.place} {line}."
        for line in sorted(tally.only - {each.line for each in tally.findings})
    ]
    if out is not None:
        for finding in tally.findings[: None if only else MOST_SAVED]:
            if len(finding.requests) > 1:
                save(finding, lines.name, out)
            else:
                tally.notes.append(f"The finding at {tally.place} {finding.line} cannot be put as a scenario.")
    if json_file is not None:
        write_text(json_file, json_report(tally, lines.name, format_name))
    if html_file is not None:
        write_text(html_file, html_report(tally, lines.name, format_name))
    print_report(plain_console(), tally, lines.name, format_name)
    sys.exit(tally.exit_status)
