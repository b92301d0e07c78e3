"""Stops that an auction's own price would set off, where they join it."""

from collections.abc import Callable
from decimal import Decimal

from .. import iceberg
from ..book import Book
from ..market import Market
from ..sessions import stops


def join(market: Market, book: Book, price_now: Callable[[], Decimal | None]) -> None:
    """Each round adds them at their limits, and works the price out again."""
    while (price := price_now()) is not None:
        limited = (each for each in book.held.values() if each.price is not None)
        if not (set_off := [each for each in limited if stops.is_triggered(each, price, market.readings)]):
            return
        for order in set_off:
            assert order.price is not None
            market.release(order)
            order.shown = iceberg.next_slice(order)
            market.add(order, order.price)
