"""Prices at which nothing may trade. Beyond a range the order ends; beyond a corridor a call begins."""

from ..book import Book, Order
from ..market import Market
from ..wire import EXACT
from .rules import Bounds


def bounds_for(market: Market, book: Book) -> Bounds | None:
    """They hold for the whole of one arrival."""
    if (limits := book.instrument.safeguards) is None:
        return None
    last = market.last_prices.get(book.instrument.symbol)
    if limits.corridor is None or last is None:
        return limits.range
    width = EXACT.multiply(last, limits.corridor)
    return Bounds(EXACT.subtract(last, width), EXACT.add(last, width))


def halt(book: Book, order: Order) -> bool:
    """The order's next trade would be out of bounds. Returns whether what is left of it may rest."""
    assert book.instrument.safeguards is not None
    if book.instrument.safeguards.corridor is None or order.time_in_force == "fok":
        return False
    book.in_call = True
    return True
