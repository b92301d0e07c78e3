"""Generated settlement days: a price lies within the prices that made it."""

from collections.abc import Callable
from datetime import time
from decimal import Decimal

from matchproof.rulebook.checks import Step
from matchproof.rulebook.term import Chance
from matchproof.scenario import Row
from matchproof.scenario.topic_laws import TOPIC_LAWS, TopicLaw
from matchproof.scenario.vocabulary import step_of

from ..clock import clock_reaches
from .listing import settled_as
from .prices import Bounds, settles_at
from .reports import london_time_reaches, market_reports

MOST_TICKS = 40
FAR_TICKS = 500
LAW = "A settlement price lies within the prices that made it"


def _quote(chance: Chance, moment: time, price: Callable[[int], Decimal]) -> Row:
    bid = chance.between(0, MOST_TICKS)
    return {"time": moment, "bid": price(bid), "offer": price(bid + chance.between(1, 9))}


def _seconds(chance: Chance, fewest: int, most: int, first: int) -> list[int]:
    return sorted(chance.between(first, 59) for _ in range(chance.between(fewest, most)))


def _within(prices: list[Decimal]) -> Step:
    return step_of("Then", settles_at, symbol="DEC", bounds=Bounds(min(prices), max(prices), optional=False))


def london_day(chance: Chance) -> tuple[list[Step], str]:
    """No trade falls on an edge of the window, which is open."""

    def price(ticks: int) -> Decimal:
        return Decimal("118.00") + Decimal("0.01") * ticks

    def trade(moment: time, ticks: int) -> Row:
        return {"time": moment, "price": price(ticks), "lots": chance.between(1, 5000)}

    early = [trade(time(16, 13, 30), FAR_TICKS if chance.between(0, 1) else -FAR_TICKS)] if chance.between(0, 1) else []
    quote = _quote(chance, time(16, 13, 45), price)
    trades = [trade(time(16, 14, second), chance.between(0, MOST_TICKS)) for second in _seconds(chance, 0, 6, first=1)]
    prices = [each["price"] for each in trades]
    steps = [
        step_of("Given", settled_as, symbol="DEC", contract="long-gilt"),
        step_of("When", market_reports, [*early, quote, *trades]),
        step_of("And", london_time_reaches, clock=time(16, 15, 1)),
        _within(prices or [quote["bid"], quote["offer"]]),
    ]
    return steps, ("midpoint", "one price", "average")[min(len(set(prices)), 2)]


def metals_day(chance: Chance) -> tuple[list[Step], str]:
    def price(ticks: int) -> Decimal:
        return Decimal("800.0") + Decimal("0.1") * ticks

    metal, minute = ("silver", 25) if chance.between(0, 1) else ("gold", 30)
    quotes = [_quote(chance, time(13, minute - 1, second), price) for second in _seconds(chance, 1, 4, first=0)]
    steps = [
        step_of("Given", settled_as, symbol="DEC", contract=metal, terms={"tick": "0.1"}),
        step_of("When", market_reports, quotes),
        step_of("And", clock_reaches, clock=time(13, minute, 1)),
        _within([quotes[-1]["bid"], quotes[-1]["offer"]]),
    ]
    return steps, "midpoint"


TOPIC_LAWS += [
    TopicLaw(
        "property-settlement/daily-settlement",
        f"{LAW}, in daily settlement",
        ("DSP-2.2.3b", "DSP-2.2.3a", "DSP-2.2.3c"),
        frozenset({"settlement", "daily-settlement"}),
        ("average", "one price", "midpoint"),
        london_day,
    ),
    TopicLaw(
        "property-settlement/metals-settlement",
        f"{LAW}, in metals settlement",
        ("MET-14.3", "MET-14.4"),
        frozenset({"settlement", "metals-settlement"}),
        ("midpoint",),
        metals_day,
    ),
]
