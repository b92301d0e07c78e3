"""Orders that take their price from the book (ORD-peg), and those that go on following it (ORD-peg-following)."""

from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice

from ..book import OPPOSITE, Book, Order, Side
from ..market import Market
from ..wire import Refusal, write_decimal
from . import prices

PRIMARY, MARKET, FOLLOWING = "primary", "market", "following"


@dataclass
class Followers:
    orders: list[Order] = field(default_factory=list)


def sets_the_price(order: Order) -> bool:
    return not (order.hidden or order.all_or_none or order.peg == FOLLOWING)


def best_price(side: Side) -> Decimal | None:
    return price_behind(side, 0)


def price_behind(side: Side, levels: int) -> Decimal | None:
    """So many of the book's prices behind the best."""
    in_turn = (level.price for level in side if any(map(sets_the_price, level.queue.values())))
    return next(islice(in_turn, min(levels, len(side.levels)), None), None)


def pegged_price(market: Market, book: Book, order: Order) -> Decimal:
    side = book.sides[OPPOSITE[order.side] if order.peg == MARKET else order.side]
    best = price_behind(side, order.peg_levels) if order.peg_levels else best_price(side)
    if best is None:
        raise Refusal("there is no price to peg it to")
    price = prices.less_keen(best, order.side, order.peg_offset)
    prices.check_price(price, order.side, book.instrument, market.readings)
    return price


def report_price(market: Market, order: Order) -> None:
    assert order.price is not None
    market.events.append({"event": "repriced", "id": order.id, "price": write_decimal(order.price)})


def begin(market: Market, order: Order) -> None:
    report_price(market, order)
    if order.peg == FOLLOWING:
        market.state(Followers).orders.append(order)


def move(market: Market, order: Order, price: Decimal) -> None:
    market.remove(order)
    market.add(order, price)
    report_price(market, order)


def follow(market: Market, order: Order) -> None:
    book = market.books[order.symbol]
    if book.in_call:
        return
    if best_price(book.sides[order.side]) is None and market.readings.peg_alone == "cancelled":
        market.cancel(order)
    with suppress(Refusal):  # it then stays where it is
        if (price := pegged_price(market, book, order)) != order.price:
            move(market, order, price)


def follow_all(market: Market) -> None:
    followers = market.state(Followers)
    if followers.orders:
        followers.orders = list(filter(market.is_live, followers.orders))
        for order in followers.orders:
            follow(market, order)
