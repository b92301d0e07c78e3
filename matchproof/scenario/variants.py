"""One written scenario, run in each algorithm and on each side of the book."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.checks import Scenario, Step
from matchproof.rulebook.contracts import ALGORITHMS
from matchproof.rulebook.tags import BOTH_SIDES

ANY_CONTRACT = re.compile(r"\bany (?P<futures>futures )?contract\b")

_PAIRS = [("bids", "offers"), ("bid", "offer"), ("buys", "sells"), ("buy", "sell"), ("buyer", "seller")]
_OPPOSITE = {word: other for pair in _PAIRS for word, other in (pair, pair[::-1])}
_SIDE_WORD = re.compile(rf"\b({'|'.join(_OPPOSITE)})\b")
_NUMBER = r"-?\d+(?:\.\d+)?"
_PRICE_IN_TEXT = re.compile(
    rf"(?:(?<=\bat )|(?<=\bprice of )|(?<=\bprice is )|(?<=\bfrom )){_NUMBER}(?=,|:|$| and | one )"
)


def _with_prices(step: Step, change: Callable[[str], str]) -> Step:
    def in_text(text: str) -> str:
        return _PRICE_IN_TEXT.sub(lambda price: change(price[0]), text)

    def in_cell(column: str, cell: str) -> str:
        return change(cell) if column == "price" and re.fullmatch(_NUMBER, cell) else in_text(cell)

    rows = [tuple(map(in_cell, step.table[0], row)) for row in step.table]
    return replace(step, text=in_text(step.text), table=tuple(rows))


def _with_sides_swapped(step: Step) -> Step:
    def swap(text: str) -> str:
        return _SIDE_WORD.sub(lambda word: _OPPOSITE[word[0]], text)

    return replace(step, text=swap(step.text), table=tuple(tuple(map(swap, row)) for row in step.table))


def mirrored(scenario: Scenario) -> Scenario:
    """Bids become offers, and prices are reflected so that the highest and the lowest change places."""
    prices = []

    def note(price: str) -> str:
        prices.append(Decimal(price))
        return price

    for step in scenario.steps:
        _with_prices(step, note)
    mirror = EXACT.add(min(prices, default=0), max(prices, default=0))

    def reflect(price: str) -> str:
        return show(EXACT.subtract(mirror, Decimal(price)))

    return replace(
        scenario,
        id=f"{scenario.id}/mirrored",
        name=f"{scenario.name} (sides swapped)",
        steps=tuple(_with_sides_swapped(_with_prices(step, reflect)) for step in scenario.steps),
        mirrored=True,
    )


def in_each_algorithm(scenario: Scenario) -> Iterator[Scenario]:
    wanted = next((found for step in scenario.steps if (found := ANY_CONTRACT.search(step.text))), None)
    if wanted is None:
        yield scenario
        return
    contracts = {
        algorithm: contract
        for algorithm, contract in ALGORITHMS.items()
        if not (wanted["futures"] and contract.is_swap)
        and (contract.has_iceberg_policy or "reserved-quantity" not in scenario.capabilities)
    }
    # No notice gives the London contracts icebergs.
    advisory = {"time-pro-rata"} if "iceberg" in scenario.capabilities else set()
    for algorithm, contract in contracts.items():
        variant = replace(
            scenario,
            id=f"{scenario.id}/{algorithm}",
            name=f"{scenario.name}, in {contract.title}",
            capabilities=scenario.capabilities | {algorithm},
            algorithms=frozenset(contracts.keys() - advisory),
            steps=tuple(replace(step, text=ANY_CONTRACT.sub(contract.title, step.text)) for step in scenario.steps),
        )
        if algorithm in advisory:
            variant = replace(variant, basis="interpretation", open_points=(*variant.open_points, "london-icebergs"))
        yield variant


def variants(scenario: Scenario) -> Iterator[Scenario]:
    for variant in in_each_algorithm(scenario):
        yield variant
        if BOTH_SIDES in scenario.tags:
            yield mirrored(variant)
