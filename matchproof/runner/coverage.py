"""How much of the rulebook a run speaks for."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from matchproof.rulebook.clauses import clauses
from matchproof.runner.results import Result, Status
from matchproof.runner.scope import clauses_in_use


def by_clause(results: Iterable[Result]) -> dict[str, list[Result]]:
    """The results of each clause that has any, in the order of the rulebook."""
    grouped = defaultdict(list)
    for result in results:
        for clause in result.clauses:
            grouped[clause].append(result)
    return {clause: grouped[clause] for clause in (*clauses(), *grouped) if clause in grouped}


@dataclass(frozen=True)
class Coverage:
    """Every testable clause, under one of four heads. Only binding checks count."""

    verified: list[str]  # all passed
    partly: list[str]  # some passed; the others were skipped or filtered out
    broken: list[str]  # one failed or errored
    untested: list[str]

    @property
    def total(self) -> int:
        return len(self.verified) + len(self.partly) + len(self.broken) + len(self.untested)

    @classmethod
    def of(cls, results: Iterable[Result], in_suite: dict[str, int]) -> "Coverage":
        """`in_suite` counts each clause's binding checks in the whole suite."""
        coverage = cls([], [], [], [])
        grouped = by_clause(result for result in results if result.binding)
        for clause in (each.id for each in clauses_in_use().values() if each.testable):
            statuses = [result.status for result in grouped.get(clause, ())]
            if Status.FAILED in statuses or Status.ERRORED in statuses:
                coverage.broken.append(clause)
            elif Status.PASSED not in statuses:
                coverage.untested.append(clause)
            elif statuses.count(Status.PASSED) == in_suite.get(clause):
                coverage.verified.append(clause)
            else:
                coverage.partly.append(clause)
        return coverage
