"""The life of the top order, where a side has one at most."""

from datetime import datetime, timedelta

from ..book import Book, Level, Order, Side
from ..market import Market
from ..readings import Readings

SATURDAY = 5


def depose(side: Side) -> None:
    for level in side:
        level.holder = None


def is_vacant(level: Level, side: Side) -> bool:
    """It is the best price, and has had no top order since it was set."""
    return side.best() is level and not level.has_had_holder


def offer(order: Order, level: Level, book: Book, readings: Readings) -> None:
    """An order has just rested."""
    side = book.sides[order.side]
    if order.shown >= (book.instrument.threshold or 0) and is_vacant(level, side):
        if any(each.holder for each in side) and readings.displaced_top == "lost":
            depose(side)
        level.holder, level.has_had_holder, order.priority_taken = order, True, 0


def spans_a_weekend(start: datetime, end: datetime) -> bool:
    """Whether noon on a Saturday, in UTC, lies between them."""
    shifted = start + timedelta(hours=12)
    days = (SATURDAY - shifted.weekday()) % 7
    return shifted.replace(hour=12, minute=0, second=0, microsecond=0) + timedelta(days=days) <= end


def on_advance(market: Market, moment: datetime) -> None:
    for book in market.books.values():
        if book.instrument.house.top_order and spans_a_weekend(market.now, moment):
            for side in book.sides.values():
                depose(side)
