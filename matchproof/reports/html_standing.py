"""How one engine stands on each clause, as the HTML pages show it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from matchproof.reports import verdict
from matchproof.rulebook.parts import Notice
from matchproof.runner.causes import Cause, causes_of
from matchproof.runner.coverage import Coverage, by_clause
from matchproof.runner.results import Result, Run, Status, tally
from matchproof.text import counted, listed

MOST_REASONS = 3
WORDS = {
    "verified": "Verified",
    "partly": "Verified in part",
    "broken": "Not met",
    "blocked": "Blocked",
    "untested": "Not tested",
}
VERIFIED_MEANS = (
    "A clause is verified when all its binding cases ran and passed. "
    "Where a scenario is repeated in each algorithm, only those that the engine claims are asked of it. "
    "It is blocked if it failed only through a cause that is laid to another clause."
)


def headline(run: Run) -> str:
    """The terminal's verdict, without its capitals."""
    return re.sub(r"^[A-Z ]+\b", lambda capitals: capitals[0].capitalize(), verdict.headline(run))


def counts_in_words(results: list[Result]) -> str:
    return ", ".join(f"{number} {status}" for status, number in tally(results).items() if number) or "not run"


def _shortfall(result: Result) -> str:
    if result.waived:
        return f"needed the waiver of {listed(result.waived)}"
    if result.unclaimed:
        return f"skipped, as the engine does not claim {listed(result.unclaimed)}"
    if result.status == Status.SKIPPED:
        return f"skipped: {result.message[:200].rstrip('.')}"
    return f"had requests declined: {next(iter(result.declined))[:200]}" if result.declined else ""


def _deciding(causes: list[Cause], clause: str, is_blamed: bool) -> Iterator[Result]:
    """The smallest case of each cause, and one of the clause's own if it has any."""
    for cause in causes:
        own = [each for each in cause.results if clause in each.clauses]
        if clause in cause.clauses if is_blamed else own:
            yield (own or cause.results)[0]


@dataclass(frozen=True)
class Standing:
    kind: str  # one of the heads of Coverage
    results: list[Result]
    in_suite: int = 0  # its binding checks, run or not
    failures: list[Result] = field(default_factory=list)  # those that decide it, the smallest case of each cause

    @property
    def why(self) -> str:
        """Why it is not verified, where no failure of its own shows that."""
        if self.kind == "blocked":
            blamed = dict.fromkeys(clause for each in self.failures for clause in each.blamed)
            return f"Its failures are laid to {listed(list(blamed))}."
        if self.kind not in ("partly", "untested"):
            return ""
        binding = [each for each in self.results if each.binding and (not each.is_long or each.waived)]
        why = Counter(filter(None, map(_shortfall, binding)))
        if left_out := max(self.in_suite - len(binding), 0):
            why["left out of this run"] = left_out
        words = [f"{counted(number, 'case')} {reason}" for reason, number in why.most_common(MOST_REASONS)]
        return f"{'; '.join(words)}." if words else "None of its binding cases was run."

    @property
    def words(self) -> str:
        return WORDS[self.kind]

    @property
    def counts_in_words(self) -> str:
        return counts_in_words(self.results)


class Standings(dict[str, Standing]):
    """By clause, for every testable one."""

    def __init__(self, run: Run) -> None:
        coverage, results = Coverage.of(run.results, run.in_suite), by_clause(run.results)
        causes = causes_of(each for each in run.results if each.binding)
        for kind in WORDS:
            for clause in getattr(coverage, kind):
                failures = list(_deciding(causes, clause, is_blamed=kind == "broken"))
                self[clause] = Standing(kind, results.get(clause, []), run.in_suite.get(clause, 0), failures)

    def shares(self, notice: Notice | None = None) -> list[tuple[str, str, int]]:
        """Each head with its words and its number of clauses, in one notice or in all."""
        ids = self if notice is None else [clause.id for clause in notice.clauses if clause.id in self]
        kinds = [self[each].kind for each in ids]
        return [(kind, words, kinds.count(kind)) for kind, words in WORDS.items() if kind != "blocked" or kind in kinds]
