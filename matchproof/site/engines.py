"""Engines' reports, arranged to stand beside the clauses."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from matchproof.errors import MatchproofError
from matchproof.reports import verdict
from matchproof.reports.html_standing import Standings, counts_in_words, headline
from matchproof.reports.reading import check_rulebooks, read_report
from matchproof.rulebook.checks import Check
from matchproof.rulebook.parts import Clause
from matchproof.runner.digest import features_digest
from matchproof.runner.loading import load_checks
from matchproof.runner.results import Result, Run, Status
from matchproof.runner.scope import clauses_in_use

_WORST_FIRST = (Status.FAILED, Status.ERRORED, Status.ADVISORY, Status.PASSED, Status.SKIPPED)


@dataclass(frozen=True)
class Showing:
    """How an engine did in the cases of one scenario or property."""

    results: list[Result]

    @property
    def status(self) -> str:
        statuses = {result.status for result in self.results}
        return next((status for status in _WORST_FIRST if status in statuses), Status.SKIPPED)

    @property
    def words(self) -> str:
        return counts_in_words(self.results)

    @property
    def first_failure(self) -> Result | None:
        failures = (result for result in self.results if result.status == self.status)
        return None if self.status in (Status.PASSED, Status.SKIPPED) else next(failures)


class Tested:
    """One engine's run."""

    def __init__(self, label: str, run: Run) -> None:
        self.label, self.run = label, run
        self.standings = Standings(run)
        self.readings = run.readings
        self.headline, self.coverage = headline(run), verdict.coverage_sentence(run)
        # If so, its standings are those of the scenarios that it ran, not of the ones printed beside them.
        self.is_of_another_suite = run.features_digest != features_digest(load_checks())
        self._by_id = {result.id: result for result in run.results}

    def showing(self, cases: Iterable[Check]) -> Showing:
        return Showing([self._by_id[case.id] for case in cases if case.id in self._by_id])


def not_met(engines: Sequence[Tested]) -> list[Clause]:
    """By one engine or more."""
    broken = {name for engine in engines for name, each in engine.standings.items() if each.kind == "broken"}
    return [clause for clause in clauses_in_use().values() if clause.id in broken]


def read_engines(paths: Sequence[Path]) -> list[Tested]:
    """Engines go by name and version; two alike are told apart by their files."""
    runs = {path: read_report(path) for path in {path.resolve(): path for path in paths}.values()}
    for path, run in runs.items():
        if run.options.paths:
            raise MatchproofError(f"{path} is a report on other features, so it says nothing of the rulebook.")
        check_rulebooks(path, run)
    names = {path: f"{run.engine.name} {run.engine.version}".strip() for path, run in runs.items()}
    uses, file_names = Counter(names.values()), Counter(path.name for path in runs)
    engines = []
    for path, name in names.items():
        file = path.name if file_names[path.name] == 1 else path.as_posix()
        engines.append(Tested(name if name and uses[name] == 1 else f"{name} ({file})".strip(), runs[path]))
    return engines
