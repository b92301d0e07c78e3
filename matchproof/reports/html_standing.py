"""How one engine stands on each clause, as the HTML pages show it."""

import re
from dataclasses import dataclass

from matchproof.reports import verdict
from matchproof.rulebook.parts import Notice
from matchproof.runner.coverage import Coverage, by_clause
from matchproof.runner.results import Result, Run, tally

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


@dataclass(frozen=True)
class Standing:
    kind: str  # one of the heads of Coverage
    results: list[Result]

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
        super().__init__(
            (clause, Standing(kind, results.get(clause, []))) for kind in WORDS for clause in getattr(coverage, kind)
        )

    def shares(self, notice: Notice | None = None) -> list[tuple[str, str, int]]:
        """Each head with its words and its number of clauses, in one notice or in all."""
        ids = self if notice is None else [clause.id for clause in notice.clauses if clause.id in self]
        kinds = [self[each].kind for each in ids]
        return [(kind, words, kinds.count(kind)) for kind, words in WORDS.items() if kind != "blocked" or kind in kinds]
