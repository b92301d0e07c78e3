"""The scoreboard: one page of engines against capabilities, with each finding's smallest case and reproduction."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from markupsafe import Markup

from matchproof.reports.html_pages import asset, environment
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.checks import Check
from matchproof.runner.loading import load_checks
from matchproof.runner.results import Result

from .catalogue import Engine, Finding
from .examination import Examination
from .extraction import file_name, stand_alone
from .installation import HERE
from .standings import COLUMNS, Cell, all_cases, cells, row

REPORTS = "matchproof.reports"


@dataclass(frozen=True)
class Exhibit:
    finding: Finding
    cases: list[Result]  # the smallest first
    report: str  # the page that holds them
    path: str  # of its reproduction, below the page's folder
    source: str


@dataclass(frozen=True)
class Entry:
    engine: Engine
    summary: dict[str, object]
    cells: dict[str, Cell]
    exhibits: list[Exhibit]
    problems: list[str]
    has_whole_run: bool


def _exhibit(examination: Examination, finding: Finding) -> Exhibit:
    engine, run, cases = examination.engine, examination.quick, all_cases(examination, finding)
    report = f"{engine.name}-waived.html" if cases and cases[0] not in run.results else f"{engine.name}.html"
    shown = examination.shown.get(finding.name)
    source = stand_alone(engine, finding, run.engine.version, shown) if shown else ""
    return Exhibit(finding, cases, report, f"reproductions/{engine.name}/{file_name(engine, finding)}", source)


def _entry(examination: Examination, checks: Mapping[str, Check]) -> Entry:
    engine = examination.engine
    return Entry(
        engine,
        dict(zip(COLUMNS, row(examination), strict=True)),
        cells(examination, checks),
        [_exhibit(examination, each) for each in (*engine.faults, *engine.conventions)],
        list(examination.problems()),
        examination.whole is not None,
    )


def write_scoreboard(examinations: Sequence[Examination], left_out: Mapping[str, str], folder: Path) -> Path:
    """Writes index.html, and a file for each reproduction. `left_out` says why any engine was not run."""
    checks = {each.id: each for each in load_checks()}
    entries = [_entry(each, checks) for each in examinations]
    for exhibit in (each for entry in entries for each in entry.exhibits if each.source):
        (folder / exhibit.path).parent.mkdir(parents=True, exist_ok=True)
        (folder / exhibit.path).write_text(exhibit.source, "utf-8")
    tested = {name for each in checks.values() for name in each.capabilities}
    claimed = {name for each in examinations for name in each.quick.engine.capabilities}
    script = asset(REPORTS, "common.js")
    template = environment().from_string((HERE / "scoreboard.html").read_text("utf-8"))
    page = template.render(
        entries=entries,
        left_out=left_out,
        capabilities={name: meaning for name, meaning in known_capabilities().items() if name in tested & claimed},
        unclaimed=[name for name in known_capabilities() if name in tested - claimed],
        style=Markup(asset(REPORTS, "common.css") + (HERE / "scoreboard.css").read_text("utf-8")),
        script=Markup(script),
        script_digest=Markup(b64encode(sha256(script.encode()).digest()).decode()),
    )
    (folder / "index.html").write_text(page, "utf-8")
    return folder / "index.html"
