"""Mistakes in Coinbase's rules, beyond those that follow from its contract's rules."""

from decimal import Decimal
from typing import Any

from matchproof.reference_engine.book import Book, Order
from matchproof.reference_engine.house import reserves
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import Message
from matchproof.selftest.faults.fault import Fault, around, on_request, setting

HIDDEN_QUEUE = "house.reserves:in_hidden_queue"


def immediate_wins(request: Message) -> Message:
    is_immediate = request.get("time_in_force") in ("ioc", "fok")
    return request | {"post_only": False} if is_immediate and "post_only" in request else request


def at_the_takers_price(report: Any, market: Market, one: Order, other: Order, price: Decimal, lots: int) -> None:
    report(market, one, other, one.price or price, lots)


def showing_a_part(show_again: Any, market: Market) -> None:
    exposed = list(market.state(reserves.Exposed).orders)
    show_again(market)
    for order in exposed:
        order.shown = min(order.shown, max(1, (order.peak or 1) - 1)) if order.remaining else 0


def funds_kept(spend: Any, market: Market, book: Book, order: Order) -> None:
    own = (each for level in book.facing(order) for each in level.queue.values() if each.trader == order.trader)
    order.funds = Decimal(order.funds or 0) + sum(
        (each.price or 0) * each.remaining * book.instrument.lot for each in own
    )
    spend(market, book, order)


FAULTS = [
    Fault(
        "cb-takers-price",
        "CB-time",
        "trades at the taker's limit",
        around("market:Market.report_trade", at_the_takers_price),
    ),
    Fault(
        "cb-post-only-immediate",
        "CB-post-only",
        "lets a post-only order take if it is immediate",
        on_request(immediate_wins),
    ),
    Fault(
        "cb-funds-kept",
        "CB-funds",
        "takes no funds off a buy that is decremented",
        around("common.funds:spend", funds_kept),
    ),
    Fault(
        "cb-hidden-latest-first",
        "CB-iceberg",
        "takes the latest hidden part first",
        around(HIDDEN_QUEUE, lambda in_queue, orders: in_queue(orders)[::-1]),
    ),
    Fault(
        "cb-hidden-as-slices",
        "CB-iceberg",
        "takes hidden parts in the order of their slices",
        setting(HIDDEN_QUEUE, list),
    ),
    Fault(
        "cb-short-slice",
        "CB-iceberg",
        "shows less than a whole slice after the match",
        around("house.reserves:show_again", showing_a_part),
    ),
]
