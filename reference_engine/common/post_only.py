"""Orders that never take (ORD-post-only)."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from ..book import Book, Order
from ..market import Market
from ..wire import Refusal
from . import meeting, prices


def crosses(book: Book, order: Order) -> bool:
    """A hidden order counts, and so does the trader's own."""
    return any(meeting.levels_in_reach(book, order))


def slid_price(market: Market, book: Book, order: Order) -> Decimal | None:
    best = book.facing(order).best()
    if best is not None and market.readings.post_only_crossing == "slides":
        price = prices.one_tick_short(best.price, order.side, book.instrument)
        with suppress(Refusal):
            prices.check_price(price, order.side, book.instrument, market.readings)
            return price
    return None


def may_rest(market: Market, book: Book, order: Order) -> bool:
    """Under one reading, an order that crosses is given a price at which it does not."""
    if not crosses(book, order):
        return True
    price = slid_price(market, book, order)
    order.price = order.price if price is None else price
    return price is not None


def check_revision(market: Market, book: Book, order: Order, price: Decimal | None) -> None:
    moved = replace(order, price=price)
    would_end = price != order.price and crosses(book, moved) and slid_price(market, book, moved) is None
    if would_end and market.readings.post_only_revision == "refused":
        raise Refusal("at that price a post-only order would take")
