"""The rulebooks that a command knows, those that it was asked to use, and which rules hold in which contract."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from matchproof.rulebook.allocation import is_by_time
from matchproof.rulebook.contracts import Contract, SharingFunction
from matchproof.rulebook.parts import Clause, Notice, OpenPoint, Rulebook


@dataclass(frozen=True, eq=False)
class Shelf:
    known: tuple[Rulebook, ...]  # in the order of their notices
    chosen: tuple[Rulebook, ...]
    includes: Mapping[Rulebook, tuple[Rulebook, ...]]
    named: tuple[str, ...] = ()  # as the user gave them; none for the default rulebooks

    @cached_property
    def notices(self) -> dict[str, Notice]:
        return {each.notice.prefix: each.notice for each in self.known}

    @cached_property
    def clauses(self) -> dict[str, Clause]:
        return {clause.id: clause for notice in self.notices.values() for clause in notice.clauses}

    @cached_property
    def contracts(self) -> dict[str, Contract]:
        return {contract.name: contract for each in self.known for contract in each.contracts}

    @cached_property
    def by_time(self) -> Contract:
        """The first contract that trades by price and time."""
        return next(each for each in self.contracts.values() if is_by_time(each.allocation))

    @cached_property
    def open_points(self) -> dict[str, OpenPoint]:
        return {name: point for each in self.known for name, point in each.open_points.items()}

    @cached_property
    def functions(self) -> dict[tuple[str, str], SharingFunction]:
        """By a contract's name and what its step calls the function."""
        return {(name, step): f for name, each in self.contracts.items() for step, f in each.functions.items()}

    @cached_property
    def _clauses_of(self) -> dict[Rulebook, frozenset[str]]:
        return {}

    @cached_property
    def _left_out_in(self) -> dict[Contract, frozenset[str]]:
        return {}

    def with_included(self, rulebook: Rulebook) -> list[Rulebook]:
        inner = (each for included in self.includes.get(rulebook, ()) for each in self.with_included(included))
        return list(dict.fromkeys([rulebook, *inner]))

    @cached_property
    def in_use(self) -> list[Rulebook]:
        """Those chosen, and those that they include."""
        reached = {each for rulebook in self.chosen for each in self.with_included(rulebook)}
        return [each for each in self.known if each in reached]

    @property
    def has_steps(self) -> bool:
        return any(each.has_steps for each in self.in_use)

    def clauses_of(self, rulebook: Rulebook) -> frozenset[str]:
        """Its own, and those that it includes without excepting them."""
        if rulebook not in self._clauses_of:
            included = {name for each in self.includes.get(rulebook, ()) for name in self.clauses_of(each)}
            own = frozenset(clause.id for clause in rulebook.notice.clauses)
            self._clauses_of[rulebook] = own | (included - set(rulebook.excepts))
        return self._clauses_of[rulebook]

    def excepted_by(self, rulebook: Rulebook) -> set[str]:
        """Clauses, capabilities and scenarios."""
        return {name for each in self.with_included(rulebook) for name in each.excepts} - self.clauses_of(rulebook)

    def left_out_by(self, rulebook: Rulebook) -> set[str]:
        """The clauses among those."""
        return self.excepted_by(rulebook) & self.clauses.keys()

    def _nearest_contracts(self, rulebook: Rulebook) -> list[Contract]:
        inherited = (c for each in self.includes.get(rulebook, ()) for c in self._nearest_contracts(each))
        return list(rulebook.contracts or inherited)

    def contracts_for(self, rulebook: Rulebook) -> list[Contract]:
        """Where its rules run: in its own contracts, or else those that it includes, the run's, or the default."""
        candidates = ([rulebook], self.chosen, [each for each in self.known if each.default])
        for rulebooks in candidates:
            if found := {contract for each in rulebooks for contract in self._nearest_contracts(each)}:
                return [contract for contract in self.contracts.values() if contract in found]
        return []

    @cached_property
    def traded(self) -> dict[Contract, list[Rulebook]]:
        """The contracts of the run, each with the chosen rulebooks that hold in it."""
        contracts = {rulebook: self.contracts_for(rulebook) for rulebook in self.chosen}
        holding = {c: [each for each in self.chosen if c in contracts[each]] for c in self.contracts.values()}
        return {contract: rulebooks for contract, rulebooks in holding.items() if rulebooks}

    @cached_property
    def families(self) -> dict[str, list[Contract]]:
        """The contracts of the run by family. The first stands for its family where a rule holds in them all."""
        families: dict[str, list[Contract]] = {}
        for contract in self.traded:
            families.setdefault(contract.family, []).append(contract)
        return families

    def rulebooks_asking(self, contract: Contract, clauses: Iterable[str]) -> list[Rulebook]:
        """The chosen rulebooks under which some of these clauses hold in a contract."""
        return [each for each in self.traded.get(contract, ()) if not self.clauses_of(each).isdisjoint(clauses)]

    def left_out_in(self, contract: Contract) -> frozenset[str]:
        """The clauses that a contract's own rulebook says do not hold in it, and those of the run's others."""
        if contract not in self._left_out_in:
            home = (each for each in self.known if each.name == contract.rulebook)
            asking = self.traded.get(contract) or list(home)
            kept = {name for each in asking for name in self.clauses_of(each)}
            self._left_out_in[contract] = frozenset(name for each in asking for name in self.left_out_by(each)) - kept
        return self._left_out_in[contract]
