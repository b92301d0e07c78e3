"""The cases that one written scenario is run as: in each contract where its rule holds, on each side of the book."""

import re
from collections.abc import Iterator
from dataclasses import replace

from matchproof.rulebook.checks import Scenario, Step
from matchproof.rulebook.contracts import Contract, Icebergs
from matchproof.rulebook.library import shelf
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.rulebook.parts import Rulebook
from matchproof.rulebook.readings import open_points
from matchproof.rulebook.tags import BOTH_SIDES
from matchproof.scenario.kinds import KINDS
from matchproof.scenario.transposing import QUARTERS, Scale, mirrored, scaled
from matchproof.scenario.vocabulary import rewritten, values_in

ANY_CONTRACT = re.compile(r"\bany (?P<futures>futures )?contract\b")
NOT_SCALED = ("lot-size", "tick-table", "funds-orders")  # their scenarios cannot be put in other ticks and lots
ICEBERGS_POINT = "london-icebergs"  # whether a contract whose source is silent takes them


def with_contract(step: Step, contract: Contract) -> Step:
    return step if step.owner else replace(step, text=ANY_CONTRACT.sub(lambda _: contract.title, step.text))


def in_some_contract(scenario: Scenario) -> Scenario:
    """So that its steps can be read. A scenario that names its contracts is returned as it is."""
    if not any(ANY_CONTRACT.search(step.text) for step in scenario.steps if not step.owner):
        return scenario
    contract = next(iter(shelf().contracts.values()))
    return replace(scenario, steps=tuple(with_contract(step, contract) for step in scenario.steps))


def contracts_named(scenario: Scenario) -> list[Contract]:
    return [KINDS["contract"].read(title) for title in dict.fromkeys(values_in(scenario.steps, "contract"))]


def _asking(scenario: Scenario, home: Rulebook | None) -> list[Rulebook]:
    """The chosen rulebooks that hold a scenario's rule."""
    rulebooks = shelf()
    if home is None:
        return list(rulebooks.chosen)
    including = (each for each in rulebooks.chosen if home in rulebooks.with_included(each))
    rests_on = {*scenario.clauses, *(ORDER_TYPES[each] for each in scenario.capabilities & ORDER_TYPES.keys())}
    rests_on |= {scenario.slug, *scenario.capabilities}
    return [each for each in including if each is home or rulebooks.excepted_by(each).isdisjoint(rests_on)]


def _as_settled(case: Scenario, contract: Contract) -> Iterator[Scenario]:
    """An interpretation binds where a contract settles on its reading, and is left out where it settles on another."""
    settled = [point for point in case.open_points if contract.rule(point)]
    if any(contract.rule(point) != open_points()[point].default for point in settled):
        return
    still_open = tuple(point for point in case.open_points if point not in settled)
    if settled and not still_open:
        clauses = dict.fromkeys([*map(contract.clause_of, settled), *case.clauses])
        case = replace(case, basis="stated", clauses=tuple(clauses))
    yield replace(case, open_points=still_open)


def _families(asking: list[Rulebook]) -> Iterator[tuple[Contract, tuple[str, ...]]]:
    """The first contract of each family, with those of some rulebooks that run in it."""
    for first, *_ in shelf().families.values():
        if names := tuple(each.name for each in asking if each in shelf().traded[first]):
            yield first, names


def _case(scenario: Scenario, contract: Contract, steps: tuple[Step, ...], rulebooks: tuple[str, ...]) -> Scenario:
    return replace(
        scenario,
        id=f"{scenario.id}/{contract.family}",
        name=f"{scenario.name}, in {contract.title}",
        capabilities=scenario.capabilities | {contract.capability},
        steps=steps,
        rulebooks=rulebooks,
    )


def _written_in(home: Rulebook | None) -> Scale:
    own = next((each for each in home.contracts if not each.by_name), None) if home else None
    return Scale(own.tick, own.lot, own.price) if own else QUARTERS


def _lacks_policy(scenario: Scenario, contract: Contract) -> bool:
    return "reserved-quantity" in scenario.capabilities and not contract.has_iceberg_policy


def _in_any_contract(scenario: Scenario, home: Rulebook | None, futures_only: bool) -> Iterator[Scenario]:
    def suits(contract: Contract) -> bool:
        needs_its_units = not contract.by_name and not scenario.capabilities.isdisjoint(NOT_SCALED)
        is_its_own = home is not None and contract in home.contracts
        is_unsuited = _lacks_policy(scenario, contract) or (futures_only and contract.kind == "swap")
        return not is_unsuited and (is_its_own or not needs_its_units)

    def is_open(contract: Contract) -> bool:
        return "iceberg" in scenario.capabilities and contract.icebergs == Icebergs.OPEN

    families = [(contract, names) for contract, names in _families(_asking(scenario, home)) if suits(contract)]
    binding = frozenset(contract.capability for contract, _ in families if not is_open(contract))
    for contract, names in families:
        steps = tuple(with_contract(step, contract) for step in scenario.steps)
        case = replace(_case(scenario, contract, steps, names), algorithms=binding)
        if not contract.by_name and not (home and contract in home.contracts):
            case = replace(case, steps=scaled(steps, _written_in(home), contract), scaled=True)
        if is_open(contract):
            case = replace(case, basis="interpretation", open_points=(*case.open_points, ICEBERGS_POINT))
        yield from _as_settled(case, contract)


def _shares_alike(one: Contract, other: Contract) -> bool:
    steps, others = ([step.listing() for step in each.allocation] for each in (one, other))
    return steps == others and not one.odd_lots_are_open and one.split is None and not other.by_name


def _in_its_own_contracts(scenario: Scenario, home: Rulebook) -> Iterator[Scenario]:
    """A rulebook with other contracts takes it over only in those that share as the scenario's does."""
    theirs = {contract.capability for contract in shelf().contracts.values()} & scenario.capabilities

    def trades_them(rulebook: Rulebook) -> bool:
        return rulebook is home or theirs <= {each.capability for each in shelf().contracts_for(rulebook)}

    asking = _asking(scenario, home)
    if names := tuple(each.name for each in asking if trades_them(each)):
        yield replace(scenario, rulebooks=names)
    spelt_out = [(each, names) for each, names in _families([r for r in asking if r is not home]) if not each.by_name]
    can_be_scaled = scenario.capabilities.isdisjoint(NOT_SCALED)
    named = contracts_named(scenario) if spelt_out and theirs and can_be_scaled else []
    for contract, names in spelt_out:
        is_like_its_own = len(named) == 1 and contract != named[0] and _shares_alike(named[0], contract)
        if is_like_its_own and contract not in home.contracts and not _lacks_policy(scenario, contract):
            steps = scaled(scenario.steps, Scale(named[0].tick, named[0].lot), contract)
            general = replace(scenario, capabilities=scenario.capabilities - theirs, scaled=True)
            yield from _as_settled(_case(general, contract, _retitled(steps, contract), names), contract)


def _retitled(steps: tuple[Step, ...], contract: Contract) -> tuple[Step, ...]:
    return tuple(rewritten(s, lambda kind, text: contract.title if kind.measure == "contract" else text) for s in steps)


def variants(scenario: Scenario, home: Rulebook | None = None) -> Iterator[Scenario]:
    """`home` is the rulebook whose folder holds it. Every step must be one that can be read."""
    if wanted := next(
        filter(None, (ANY_CONTRACT.search(step.text) for step in scenario.steps if not step.owner)), None
    ):
        cases = _in_any_contract(scenario, home, bool(wanted["futures"]))
    else:
        cases = _in_its_own_contracts(scenario, home) if home else iter([scenario])
    for case in cases:
        yield case
        if BOTH_SIDES in scenario.tags:
            yield mirrored(case)
