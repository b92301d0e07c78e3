"""What generated flow may hold, and the markets that it goes to."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from matchproof.protocol.values import show
from matchproof.rulebook.contracts import ICEBERG_DAY, Contract
from matchproof.rulebook.further_terms import GROUPS
from matchproof.rulebook.house_rules import REVISIONS
from matchproof.rulebook.library import shelf
from matchproof.rulebook.shelf import Shelf
from matchproof.rulebook.term import Term
from matchproof.rulebook.terms import TERMS
from matchproof.rulebook.venue import Venue

SPLITS = "split-the-spread"
# What generated flow can use, each with the clauses that must hold in a contract for it to be judged there.
_CLAUSES = {
    "revise": ("FND-revise", "FND-revise-priority"),
    "market-orders": ("FND-market",),
    "order-status": ("FND-status",),
    **{term.capability: term.clauses for term in TERMS if term.capability and (term.generate or term.immediate)},
}
_OCCASIONAL = {term.capability for term in TERMS if term.is_occasional}
ORDER_CAPABILITIES = frozenset(_CLAUSES) - {"order-status", SPLITS} - _OCCASIONAL


def holds_in(clauses: Collection[str], contract: Contract) -> bool:
    """The foundation holds unless a rulebook leaves it out. Any other clause must be among a rulebook's."""
    return _holds_in(tuple(clauses), contract, shelf())


@lru_cache(maxsize=4096)
def _holds_in(clauses: tuple[str, ...], contract: Contract, rulebooks: Shelf) -> bool:
    if not rulebooks.left_out_in(contract).isdisjoint(clauses):
        return False
    return all(name.startswith("FND-") or rulebooks.rulebooks_asking(contract, [name]) for name in clauses)


def telling_sizes(venue: Venue) -> tuple[int, ...]:
    """The sizes, in lots, at which a market's allocation changes course."""
    figures = venue.figures
    if venue.contract.by_name:
        return int(figures.threshold or 10), int(min(figures.cap or 100, 10_000))
    limits = [each for step in figures.steps for each in (step.minimum, step.cap) if each]
    return tuple(sorted({10, 100, *(venue.lots(show(each)) for each in limits)}))


@dataclass(frozen=True)
class Mix:
    """The capabilities that flow may use, and what it is aimed at."""

    uses: frozenset[str] = frozenset()
    priority: bool | None = None  # whether to take markets that have a priority order; None for either
    deep: bool = False

    @cached_property
    def terms(self) -> list[Term]:
        """Those that may be added to any order."""
        return [term for term in TERMS if term.generate and term.capability in self.uses]

    @cached_property
    def immediate(self) -> list[Term | None]:
        """The ways in which an order may decline to rest. None is a market order."""
        terms = [term for term in TERMS if term.immediate and term.capability in self.uses]
        return [*terms, None] if "market-orders" in self.uses else [*terms]

    def adding(self, claimed: frozenset[str], contract: Contract, waived: Collection[str] = ()) -> "Mix":
        """With whatever else an engine claims that the rules of a contract can judge. Flow steers round a waiver."""
        needs = {name: _CLAUSES.get(name, ()) for name in claimed}
        if GROUPS not in contract.brings:
            needs.pop(GROUPS, None)
        if "revise" in needs and REVISIONS in contract.rules:  # that takes the place of the foundation's clauses
            needs["revise"] = (contract.clause_of(REVISIONS),)
        usable = (name for name in needs if holds_in(needs[name], contract) and not set(needs[name]) & set(waived))
        return replace(self, uses=self.uses.union(usable))

    def venues(self, family: str, own: Sequence[Venue] = ()) -> list[Venue]:
        """The markets to use: the engine's own if it has given them, else a spread of the rulebook's."""
        found = [each for each in own or self._usual(family) if each.contract.family == family]
        if self.priority:
            return [each for each in found if each.figures.threshold is not None]
        if self.priority is False and not own:
            return [each for each in found if each.figures.threshold is None] or found
        return found

    def _usual(self, family: str) -> list[Venue]:
        contracts = shelf().families[family]
        markets = [
            (each, ICEBERG_DAY if each.has_iceberg_policy and "iceberg" in self.uses else None) for each in contracts
        ]
        markets += [(contracts[0], day) for day in contracts[0].other_days]
        return [
            Venue.usual(each.name, day, **settings) for settings in contracts[0].variations for each, day in markets
        ]
