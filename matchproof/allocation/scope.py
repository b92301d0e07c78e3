"""What a bare allocation function can speak for."""

from dataclasses import dataclass, replace

from matchproof.errors import MatchproofError
from matchproof.protocol.figures import Figures
from matchproof.rules.checks import Check

# Under either formula. Which contract or date takes which (TPR-1.3, TPR-1.4, TPR-2.5) is never the function's choice.
_TIME_PRO_RATA = ("TPR-2.1", "TPR-2.3", "TPR-2.3-down", "TPR-2.3-up")


@dataclass(frozen=True)
class Rule:
    name: str
    algorithm: str
    exponent: int
    clauses: tuple[str, ...]  # those that the function alone decides

    def governs(self, figures: Figures) -> bool:
        """Whether a market shares by this rule and nothing else: the function knows of no priority order."""
        return (figures.algorithm, figures.exponent, figures.threshold) == (self.algorithm, self.exponent, None)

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
