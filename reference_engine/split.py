"""Split the spread: which flagged orders meet across a one-tick market, and for how much."""

from collections import deque
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from . import iceberg
from .book import Book, Level, Order
from .common import self_trade
from .contracts import Instrument
from .readings import Readings
from .wire import Refusal

FIRST_DAY = date(2015, 10, 19)  # STS-date


def meets_minimum(order: Order, instrument: Instrument, readings: Readings) -> bool:
    """The minimum for the tenor is inclusive (STS-size)."""
    size = order.remaining if readings.iceberg_minimum == "total" else iceberg.next_slice(order)
    return instrument.split_minimum is not None and size >= instrument.split_minimum


def flag_takes_effect(order: Order, instrument: Instrument, now: datetime, readings: Readings) -> bool:
    in_force = now.date() >= FIRST_DAY or instrument.is_configured
    effective = in_force and meets_minimum(order, instrument, readings)
    if not effective and readings.idle_flag == "refused":
        raise Refusal("split the spread is not available for this size, instrument or date")
    return effective


def willing(order: Order, instrument: Instrument, readings: Readings) -> bool:
    """A split needs the flag on both orders (STS-both)."""
    if not (order.may_split and order.remaining):
        return False
    return readings.small_remainder == "continues" or meets_minimum(order, instrument, readings)


def one_tick_apart(one: Decimal, other: Decimal, tick: Decimal) -> bool:
    return abs(Fraction(one) - Fraction(other)) == Fraction(tick)  # STS-one-tick


def half(lots: int) -> str:
    """An odd size gives fills below the trading unit (STS-odd)."""
    return f"{lots // 2}.5" if lots % 2 else str(lots // 2)


def halves(lots: int, one: Decimal, other: Decimal) -> list[tuple[Decimal, str]]:
    """Half at the bid and half at the offer (STS-halves)."""
    return [(one, half(lots)), (other, half(lots))]


def at_the_top(order: Order, price: Decimal, book: Book, readings: Readings) -> bool:
    own = book.sides[order.side].levels.get(price)
    return own is None or own.first().id == order.id or readings.flag_behind != "no-split"


def plan(order: Order, lots: int, level: Level, book: Book, readings: Readings) -> list[tuple[str, int]]:
    """The ids that `lots` of an order would split with at a level, and the sizes. Changes nothing."""
    instrument, price = book.instrument, order.price
    if price is None or not one_tick_apart(price, level.price, instrument.tick):
        return []
    if not at_the_top(order, price, book, readings):
        return []
    arriving = replace(order, remaining=lots)
    waiting = iter(level.queue.values())
    refilled: deque[Order] = deque()
    matches = []
    while willing(arriving, instrument, readings):
        resting = next(waiting, None) or (refilled.popleft() if refilled else None)
        if resting is None:
            break
        if not willing(resting, instrument, readings) or self_trade.is_own(order, resting, readings):
            if readings.flag_behind == "either-splits":
                continue
            break  # STS-best
        matched = min(arriving.remaining, resting.shown)
        matches.append((resting.id, matched))
        arriving.remaining -= matched
        rest = replace(resting, remaining=resting.remaining - matched)
        if rest.remaining:
            rest.shown = iceberg.next_slice(rest)
            refilled.append(rest)
    return matches
