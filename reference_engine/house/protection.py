"""Orders whose limit the venue works out: from the best opposite price, or from a stop price."""

from decimal import Decimal

from ..book import OPPOSITE, Book, Order
from ..common import prices
from ..wire import Refusal
from . import market_orders

TO_LIMIT, PROTECTED_MARKET, PROTECTED_STOP = TYPES = ("market-to-limit", "protected-market", "protected-stop")


def best_opposite(book: Book, order: Order) -> Decimal:
    best = book.facing(order).best()
    if best is None or market_orders.waiting(book, OPPOSITE[order.side]):
        raise Refusal("the other side has no best limit")
    return best.price


def protected(price: Decimal, book: Book, order: Order) -> Decimal:
    if (limits := book.instrument.safeguards) is None or limits.protection is None:
        raise Refusal("the instrument has no protection")
    return prices.less_keen(price, OPPOSITE[order.side], limits.protection)


def limit_of(kind: str, book: Book, order: Order) -> Decimal:
    if order.stop_price is not None:
        return protected(order.stop_price, book, order)
    if book.in_call:
        raise Refusal("nothing can trade at once now")
    best = best_opposite(book, order)
    return best if kind == TO_LIMIT else protected(best, book, order)
