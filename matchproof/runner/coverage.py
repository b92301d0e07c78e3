"""How much of the rulebook a run speaks for."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from matchproof.rulebook.clauses import clauses
from matchproof.runner.results import WRONG, Result, Status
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
    """Every testable clause, under one of five heads. Only binding checks count."""

    verified: list[str]  # all passed
    partly: list[str]  # some passed; others were skipped, filtered out or waived, or had requests declined
    broken: list[str]  # a cause of failures is laid to it
    untested: list[str]
    blocked: list[str] = field(default_factory=list)  # some failed, but only through another clause's cause

    @property
    def total(self) -> int:
        return sum(map(len, vars(self).values()))

    @classmethod
    def of(cls, results: Iterable[Result], in_suite: dict[str, int]) -> "Coverage":
        """`in_suite` counts each clause's binding checks in the whole suite."""
        coverage, binding = cls([], [], [], []), [result for result in results if result.binding]
        binding = [each for each in binding if not each.is_long or each.status in WRONG or each.waived]
        grouped, waived = by_clause(binding), {name for each in binding for name in each.waived}
        blamed = {name for each in binding if each.status in WRONG for name in each.blamed or each.clauses}
        in_use = (each.id for each in clauses_in_use().values() if each.testable)
        for clause in dict.fromkeys([*in_use, *sorted(blamed & clauses().keys())]):
            own = grouped.get(clause, [])
            if clause in blamed:
                coverage.broken.append(clause)
            elif any(each.status in WRONG for each in own):
                coverage.blocked.append(clause)
            elif not any(each.status == Status.PASSED or each.waived for each in own):
                coverage.untested.append(clause)
            elif clause not in waived and sum(r.passed_in_full or r.met_a_limit for r in own) == in_suite.get(clause):
                coverage.verified.append(clause)
            else:
                coverage.partly.append(clause)
        return coverage
