"""What a bare allocation function can speak for."""

from dataclasses import dataclass, replace

from matchproof.errors import MatchproofError, Unsupported
from matchproof.rulebook.checks import Check
from matchproof.rulebook.figures import Figures

# Under either formula. Which contract or date takes which (TPR-1.3, TPR-1.4, TPR-2.5) is never the function's choice.
_TIME_PRO_RATA = ("TPR-2.1", "TPR-2.3", "TPR-2.3-down", "TPR-2.3-up")


@dataclass(frozen=True)
class Rule:
    name: str
    algorithm: str
    exponent: int
    clauses: tuple[str, ...]  # those that the function alone decides

    @property
    def capability(self) -> str:
        """What the book around a function claims, so that no run counts that book's own work."""
        return f"allocation-function-{self.name}"

    def governs(self, figures: Figures) -> bool:
        """Whether a market shares by this rule and nothing else: the function knows of no priority order."""
        return (figures.contract.family, figures.exponent, figures.threshold) == (self.algorithm, self.exponent, None)

    def narrowed(self, check: Check) -> Check | None:
        """A check under the function's clauses only, or None if it tests nothing but the book around it."""
        clauses = tuple(clause for clause in check.clauses if clause in self.clauses)
        return replace(check, clauses=clauses) if clauses and check.capabilities == {self.algorithm} else None


RULES = {
    rule.name: rule
    for rule in (
        Rule("price-time", "price-time", 1, ("FND-time",)),
        Rule("pro-rata", "pro-rata", 1, ("FND-pro-rata",)),
        Rule("time-pro-rata-earlier", "time-pro-rata", 2, ("TPR-2.2", "TPR-3.3-previous", *_TIME_PRO_RATA)),
        Rule("time-pro-rata-updated", "time-pro-rata", 4, ("TPR-3.1", "TPR-3.3-updated", *_TIME_PRO_RATA)),
    )
}


def rule_named(name: str) -> Rule:
    if name not in RULES:
        raise MatchproofError(f"No allocation rule is called {name!r}. Choose one of {', '.join(RULES)}.")
    return RULES[name]


def clauses_in_scope(check: Check, claimed: frozenset[str]) -> list[str]:
    """The clauses that a check's outcome speaks for: all of them, unless the engine is only a function."""
    rule = next((rule for rule in RULES.values() if rule.capability in claimed), None)
    narrowed = rule.narrowed(check) if rule else check
    if narrowed is None:
        raise Unsupported("the engine is an allocation function in Matchproof's own book, and does not decide this")
    return list(narrowed.clauses)
