"""A scenario on the other side of the book, or in another contract's ticks and lots."""

from dataclasses import dataclass, replace
from decimal import Context, Decimal

from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.checks import Scenario, Step
from matchproof.rulebook.contracts import Contract
from matchproof.scenario.kinds import Kind
from matchproof.scenario.vocabulary import rewritten, values_in

_OTHER_SIDE = {"buy": "sell", "sell": "buy"}
_OTHER_COLUMN = {"buyer": "seller", "seller": "buyer", "bid": "offer", "offer": "bid"}
_TICKS = Context(prec=40)  # a price that is meant to be off the tick may not divide by it


def _with_columns_swapped(step: Step) -> Step:
    if step.owner or not step.table:
        return step
    header = tuple(_OTHER_COLUMN.get(name.lower(), name) for name in step.table[0])
    return replace(step, table=(header, *step.table[1:]))


def mirrored(scenario: Scenario) -> Scenario:
    """Bids become offers, and prices are reflected so that the highest and the lowest change places."""
    prices = list(map(Decimal, values_in(scenario.steps, "price")))
    mirror = EXACT.add(min(prices, default=0), max(prices, default=0))

    def reflect(kind: Kind, text: str) -> str:
        if kind.measure == "side":
            return kind.write(_OTHER_SIDE[kind.read(text)])
        return show(EXACT.subtract(mirror, Decimal(text))) if kind.measure == "price" else text

    return replace(
        scenario,
        id=f"{scenario.id}/mirrored",
        name=f"{scenario.name} (sides swapped)",
        steps=tuple(_with_columns_swapped(rewritten(step, reflect)) for step in scenario.steps),
        mirrored=True,
    )


@dataclass(frozen=True)
class Scale:
    """The units that a scenario is written in."""

    tick: Decimal
    lot: Decimal
    middle: Decimal | None = None  # the price that goes to the contract's own; by default, the first


QUARTERS = Scale(Decimal("0.25"), Decimal(1), Decimal(100))


def _plain(number: Decimal, unit: Decimal) -> str:
    """With the decimal places of its unit, or more if it is no multiple of that."""
    rounded = number.quantize(unit, context=EXACT)
    return show(rounded if rounded == number else number.normalize(EXACT))


def scaled(steps: tuple[Step, ...], written_in: Scale, contract: Contract) -> tuple[Step, ...]:
    """Tick for tick and lot for lot, so that what was on or off either still is. Zero stays zero."""
    if ticks := values_in(steps, "tick"):  # the contract keeps its own
        written_in = Scale(Decimal(ticks[0]), written_in.lot)
    tick, prices = written_in.tick, values_in(steps, "price")
    first = next((price for price in map(Decimal, prices) if price > 0), tick)
    middle = written_in.middle or EXACT.multiply(EXACT.divide_int(first, tick), tick)
    spellings: dict[Decimal, list[str]] = {}
    for text in dict.fromkeys(prices):
        spellings.setdefault(Decimal(text), []).append(text)

    def price(text: str) -> str:
        value = Decimal(text)
        start, end = (middle, contract.price) if value > 0 else (Decimal(0), Decimal(0))
        moved = _plain(EXACT.fma(_TICKS.divide(EXACT.subtract(value, start), tick), contract.tick, end), contract.tick)
        zeros = "0" * spellings[value].index(text)  # a second spelling of one price stays a second spelling
        return f"{moved}.{zeros}" if zeros and "." not in moved else moved + zeros

    def scale(kind: Kind, text: str) -> str:
        if kind.measure == "lots":
            return _plain(EXACT.multiply(_TICKS.divide(Decimal(text), written_in.lot), contract.lot), contract.lot)
        if kind.measure == "distance":
            return _plain(EXACT.multiply(_TICKS.divide(Decimal(text), tick), contract.tick), contract.tick)
        if kind.measure == "tick":
            return show(contract.tick)
        return price(text) if kind.measure == "price" else text

    return tuple(rewritten(step, scale) for step in steps)
