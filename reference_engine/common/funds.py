"""Market orders that are sized in money (ORD-funds)."""

from fractions import Fraction
from math import ceil, floor

from .. import matching
from ..book import Book, Order
from ..market import Market
from ..readings import Readings
from . import meeting


def affordable(funds: Fraction, cost: Fraction, readings: Readings) -> int:
    """The lots that a sum covers, where `cost` is that of one."""
    return floor(funds / cost) if readings.funds_rounding == "within" else ceil(funds / cost - Fraction(1, 2))


def spend(market: Market, book: Book, order: Order) -> None:
    """Lots that prevention takes off it use up its funds too."""
    funds = Fraction(order.funds or 0)
    for level in list(meeting.levels_in_reach(book, order)):
        cost = Fraction(level.price) * Fraction(book.instrument.lot)
        order.remaining = lots = affordable(funds, cost, market.readings) if cost > 0 else matching.volume_at(level)
        goes_on = lots > 0 and meeting.meet_level(market, book, level, order)
        funds -= (lots - order.remaining) * cost
        if not goes_on or any(not each.all_or_none for each in level.queue.values()):
            break
    order.remaining = 0
