"""Market orders that rest, ahead of every limit, and the price at which they then trade."""

from decimal import Decimal

from ..book import BUY, ON_UNCROSS, OPPOSITE, Book, Order
from ..market import Market


def waiting(book: Book, side: str) -> list[Order]:
    """Earliest first."""
    return [each for each in book.held.values() if each.waits_for == ON_UNCROSS and each.side == side]


def rest(market: Market, order: Order) -> None:
    order.waits_for, order.shown = ON_UNCROSS, order.remaining
    market.hold(order)


def price_against(market: Market, book: Book, arriving: Order) -> Decimal | None:
    """The last price, unless that would be unfair to a limit behind the market order, or break the arriving one's."""
    side = OPPOSITE[arriving.side]
    best = book.sides[side].best()
    known = (market.last_prices.get(arriving.symbol), best.price if best else None, arriving.price)
    return (max if side == BUY else min)((each for each in known if each is not None), default=None)


def lots_facing(book: Book, order: Order) -> int:
    return sum(each.remaining for each in waiting(book, OPPOSITE[order.side]))


def meet(market: Market, book: Book, order: Order, price: Decimal) -> None:
    for resting in waiting(book, OPPOSITE[order.side]):
        if lots := min(order.remaining, resting.remaining):
            market.report_trade(order, resting, price, lots)
            order.remaining -= lots
            resting.shown = resting.remaining = resting.remaining - lots
            if not resting.remaining:
                market.remove(resting)
