"""The options that say what to make of a run, for `run` and `merge`: report files and a baseline."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from datetime import UTC, datetime
from functools import wraps
from pathlib import Path
from typing import Any

import click

from matchproof.cli.engine_options import FILE
from matchproof.errors import MatchproofError
from matchproof.files import check_writable, locked, note_input, write_text
from matchproof.reports.badge import badge
from matchproof.reports.console import plain_console
from matchproof.reports.gate.baseline import Baseline, read_baseline
from matchproof.reports.gate.judging import Gate, judge, update
from matchproof.reports.html import html_report
from matchproof.reports.json_report import json_report
from matchproof.reports.junit import junit_report
from matchproof.reports.markdown import markdown_report
from matchproof.reports.terminal import print_run
from matchproof.runner.results import Run

_FORMATS: dict[str, tuple[str, Callable[[Run, Gate | None], str]]] = {
    "json": ("Write the report as JSON.", json_report),
    "junit": ("Write the report as JUnit XML.", junit_report),
    "html": ("Write the report as one self-contained page.", html_report),
    "markdown": ("Write a summary for a pull request.", markdown_report),
    "badge": ("Write the verdict as an SVG badge.", lambda run, _: badge(run)),
}
_OPTIONS = [
    *(click.option(f"--{name}", type=FILE, help=text) for name, (text, _) in _FORMATS.items()),
    click.option("--baseline", type=FILE, help="Fail only on what got worse than this file records."),
    click.option("--update-baseline", is_flag=True, help="Record this run in the --baseline file."),
    click.option("--verbose", "-v", is_flag=True, help="Show each clause, and every failure with its steps."),
]


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Each output must be writable, and must not take the place of an input or of another."""
    taken = {path.resolve() for path in inputs}
    for path in taken:
        note_input(path)
    for path in outputs:
        check_writable(path, updating=path.resolve() in taken)  # for that has its own words
        if path.resolve() in taken and (path.is_file() or not path.exists()):
            raise MatchproofError(f"{path} is named twice, so it would be overwritten. Give each file its own name.")
        taken.add(path.resolve())


@dataclass(frozen=True)
class Reporting:
    files: dict[str, Path]  # by format
    baseline: Path | None
    update_baseline: bool
    verbose: bool

    def check(self, inputs: Iterable[Path] = (), trace: Path | None = None) -> None:
        """Refuse before the run what could not be done after it."""
        if self.update_baseline and self.baseline is None:
            raise MatchproofError("--update-baseline needs --baseline FILE.")
        check_outputs([*self.files.values(), *filter(None, [trace])], [*inputs, *filter(None, [self.baseline])])
        if self.baseline is not None:
            self._recorded(self.baseline)
            if self.update_baseline:
                check_writable(self.baseline, updating=True)

    def _recorded(self, path: Path) -> Baseline:
        if path.exists():
            return read_baseline(path)
        if not self.update_baseline:
            raise MatchproofError(f"There is no baseline at {path}. Add --update-baseline to start one.")
        return Baseline()

    def _apply_baseline(self, run: Run, path: Path) -> Gate:
        today = datetime.now(UTC).date()
        if not self.update_baseline:
            return judge(run, self._recorded(path), path, today)
        with locked(path):  # and read afresh: a person or another run may have changed it meanwhile
            gate, renewed = update(run, self._recorded(path), path, today)
            if gate.updated:
                write_text(path, renewed.text(), updating=True)
        return gate

    def deliver(self, run: Run) -> int:
        """Apply the baseline, write the files and print the run. Returns the exit status."""
        gate, problems = None, []
        try:
            gate = self._apply_baseline(run, self.baseline) if self.baseline else None
        except MatchproofError as error:
            problems.append(str(error))
        for name, path in self.files.items():
            try:
                write_text(path, _FORMATS[name][1](run, gate))
            except MatchproofError as error:
                problems.append(str(error))
        print_run(plain_console(), run, self.verbose, gate)
        if problems:  # told last, so that one bad file does not cost the others
            raise MatchproofError("\n".join(problems))
        return (gate or run).exit_status


def report_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options to a command, which receives them as one `reporting`."""

    @wraps(command)
    def with_reporting(**given: Any) -> None:
        files = {name: path for name in _FORMATS if (path := given.pop(name))}
        reporting = Reporting(files, *(given.pop(each.name) for each in fields(Reporting)[1:]))
        command(reporting=reporting, **given)

    decorated: Callable[..., None] = with_reporting
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
