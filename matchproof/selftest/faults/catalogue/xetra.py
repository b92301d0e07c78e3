"""Mistakes in Xetra's rules, beyond those that follow from its contract's rules."""

from decimal import Decimal
from typing import Any

from matchproof.reference_engine import iceberg
from matchproof.reference_engine.book import Book, Order
from matchproof.reference_engine.house.rules import Bounds
from matchproof.reference_engine.market import Market
from matchproof.selftest.faults.fault import Fault, around, setting

PRICE, WAITING, HALT = "house.market_orders:price_against", "house.market_orders:waiting", "house.ranges:halt"
BOUNDS, BEST, TAKING_PART = "house.ranges:bounds_for", "house.protection:best_opposite", "common.auction:taking_part"


def without_the_limits_behind(market: Market, book: Book, arriving: Order) -> Decimal | None:
    known = [each for each in (market.last_prices.get(arriving.symbol), arriving.price) if each is not None]
    return (max if arriving.side == "sell" else min)(known, default=None)


def at_its_own_limit(price_against: Any, market: Market, book: Book, arriving: Order) -> Any:
    return arriving.price or price_against(market, book, arriving)


def past_market_orders(best_opposite: Any, book: Book, order: Order) -> Any:
    return best.price if (best := book.facing(order).best()) else best_opposite(book, order)


def to_the_worst_price(best_opposite: Any, book: Book, order: Order) -> Any:
    best_opposite(book, order)
    return list(book.facing(order))[-1].price


def edges_outside(bounds_for: Any, market: Market, book: Book) -> Any:
    bounds, tick = bounds_for(market, book), book.instrument.tick
    return bounds and Bounds(bounds.low + tick, bounds.high - tick)


def around_the_first_price(bounds_for: Any, market: Market, book: Book) -> Any:
    first = market.state(dict)
    first[book] = first.get(book) or bounds_for(market, book)
    return first[book]


def even_by_fill_or_kill(halt: Any, book: Book, order: Order) -> Any:
    book.in_call = True
    return halt(book, order)


def surplus_cancelled(uncross: Any, market: Market, request: Any) -> None:
    uncross(market, request)
    for order in [each for each in market.books[request["symbol"]].held.values() if each.stop_price is None]:
        market.cancel(order)


def latest_first(taking_part: Any, book: Book, side: str) -> list[Order]:
    orders: list[Order] = taking_part(book, side)
    prices = [each.price for each in orders]
    return sorted(orders, key=lambda each: (prices.index(each.price), -orders.index(each)))


FAULTS = [
    Fault(
        "xet-auction-any-surplus",
        "XET-auction-price",
        "pays no heed to the size of the surplus",
        setting("common.auction:least_surplus", lambda tied: tied),
    ),
    Fault(
        "xet-auction-no-pressure",
        "XET-auction-price",
        "pays no heed to the side of the surplus",
        setting("common.auction:by_pressure", lambda tied, _: tied),
    ),
    Fault(
        "xet-auction-no-reference",
        "XET-auction-price",
        "takes the lowest limit where the reference price should decide",
        setting("common.auction:by_reference", lambda tied, *_: tied[0].price),
    ),
    Fault(
        "xet-auction-latest-first",
        "XET-auction-fills",
        "fills the latest order first in an auction",
        around(TAKING_PART, latest_first),
    ),
    Fault(
        "xet-auction-ends-market",
        "XET-auction-fills",
        "cancels the market orders that an auction leaves",
        around("common.auction:uncross", surplus_cancelled),
    ),
    Fault(
        "xet-market-no-limits",
        "XET-market-orders",
        "pays no heed to the limits behind a market order",
        setting(PRICE, without_the_limits_behind),
    ),
    Fault(
        "xet-market-at-limit",
        "XET-market-orders",
        "trades with a market order at the incoming limit",
        around(PRICE, at_its_own_limit),
    ),
    Fault(
        "xet-market-latest-first",
        "XET-market-orders",
        "fills the latest market order first",
        around(WAITING, lambda waiting, book, side: waiting(book, side)[::-1]),
    ),
    Fault(
        "xet-to-limit-past-market",
        "XET-market-to-limit",
        "takes a limit from behind a market order",
        around(BEST, past_market_orders),
    ),
    Fault(
        "xet-to-limit-sweeps",
        "XET-market-to-limit",
        "takes the worst price for the limit",
        around(BEST, to_the_worst_price),
    ),
    Fault(
        "xet-peak-in-place",
        "XET-iceberg",
        "shows a new peak where the old one was",
        setting("iceberg:refill", lambda order, level: setattr(order, "shown", iceberg.next_slice(order))),
    ),
    Fault(
        "xet-no-corridor", "XET-interruption", "never interrupts trading", setting(BOUNDS, lambda market, book: None)
    ),
    Fault(
        "xet-corridor-edges",
        "XET-interruption",
        "interrupts trading at the edge of the corridor",
        around(BOUNDS, edges_outside),
    ),
    Fault(
        "xet-corridor-stays",
        "XET-interruption",
        "keeps the corridor around the first price",
        around(BOUNDS, around_the_first_price),
    ),
    Fault("xet-no-call", "XET-interruption", "rests the order, but starts no auction", setting(HALT, lambda *_: True)),
    Fault(
        "xet-order-ends",
        "XET-interruption",
        "ends the order that starts an auction",
        around(HALT, lambda halt, *given: halt(*given) and False),
    ),
    Fault(
        "xet-fok-interrupts",
        "XET-interruption",
        "lets a fill-or-kill order start an auction",
        around(HALT, even_by_fill_or_kill),
    ),
]
