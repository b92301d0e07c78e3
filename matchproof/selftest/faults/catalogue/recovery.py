"""What an engine may lose, or get wrong, when it saves its state and loads it again."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from matchproof.reference_engine import iceberg
from matchproof.reference_engine.agenda import Agenda
from matchproof.reference_engine.book import Order
from matchproof.reference_engine.common import pairs, pegs
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import stops
from matchproof.reference_engine.wire import ONE
from matchproof.selftest.faults.fault import Change, Fault, around

Spoil = Callable[[Market], object]


def on_loading(name: str, says: str, spoil: Spoil, *others: Change) -> Fault:
    def load(original: Any, market: Market) -> Market:
        loaded: Market = original(market)
        spoil(loaded)
        return loaded

    return Fault(
        f"ord-recovery-{name}", "ORD-recovery", f"{says} in a restart", around("engine:saved_and_loaded", load), *others
    )


def each_order(change: Callable[[Market, Order], object]) -> Spoil:
    return lambda market: [change(market, order) for order in list(market.resting.values())]


def orders_with(field: str, value: object) -> Spoil:
    return each_order(lambda _, order: setattr(order, field, value))


def instruments_with(**fields: Any) -> Spoil:
    def spoil(market: Market) -> None:
        for book in market.books.values():
            book.instrument = replace(book.instrument, **fields)

    return spoil


def lot_lost(market: Market) -> None:
    for order in market.resting.values():
        lot = market.books[order.symbol].instrument.lot
        order.remaining, order.shown = (max(1, int(each * lot)) for each in (order.remaining, order.shown))
    instruments_with(lot=ONE)(market)


def first_market_only(market: Market, order: Order) -> None:
    if order.symbol != next(iter(market.books)):
        market.remove(order)


def trail_starts_again(market: Market, order: Order) -> None:
    if order.trail is not None and order.symbol in market.last_prices:
        order.stop_price = None
        stops.trail_after(order, market.last_prices[order.symbol])


def limit_lost(market: Market, order: Order) -> None:
    order.price = None if order.waits_for else order.price


def starts_following(market: Market, order: Order) -> None:
    if order.peg == pegs.PRIMARY:
        market.state(pegs.Followers).orders.append(order)


def pairs_lost(market: Market) -> None:
    market.state(pairs.Pairs).groups.clear()
    market.state(pairs.Pairs).members.clear()


class Minimums(dict[str, int]):
    """As each order was entered, by id."""


def minimum_noted(accept: Any, market: Market, order: Order) -> None:
    if order.minimum is not None:
        market.state(Minimums)[order.id] = order.minimum
    accept(market, order)


def minimum_restored(market: Market, order: Order) -> None:
    order.minimum = market.state(Minimums).get(order.id)


FAULTS = [
    on_loading("first-market", "loses the orders of all markets but one", each_order(first_market_only)),
    on_loading("lot", "forgets an instrument's lot", lot_lost),
    on_loading("ticks", "forgets a table of ticks", instruments_with(ticks=())),
    on_loading("band", "forgets a price band", instruments_with(band=None)),
    on_loading(
        "iceberg",
        "refills each iceberg",
        each_order(lambda _, order: setattr(order, "shown", iceberg.next_slice(order))),
    ),
    on_loading("post-only", "forgets post-only", orders_with("post_only", False)),
    on_loading("trader", "forgets whose each order is", orders_with("trader", None)),
    on_loading("self-trade", "forgets each order's self-trade mode", orders_with("self_trade", None)),
    on_loading("hidden", "shows hidden orders", orders_with("hidden", False)),
    on_loading("all-or-none", "forgets all-or-none", orders_with("all_or_none", False)),
    on_loading(
        "minimum", "brings back a lapsed minimum", each_order(minimum_restored), around("orders:accept", minimum_noted)
    ),
    on_loading("gtd", "forgets when orders expire", lambda market: setattr(market, "agenda", Agenda())),
    on_loading("oco", "forgets pairs", pairs_lost),
    on_loading("peg", "sets a primary peg following", each_order(starts_following)),
    on_loading("following", "stops pegs following", lambda market: market.state(pegs.Followers).orders.clear()),
    on_loading("offset", "forgets a peg's offset", orders_with("peg_offset", Decimal(0))),
    on_loading(
        "stops", "loses waiting stops", each_order(lambda market, order: order.waits_for and market.remove(order))
    ),
    on_loading("stop-limit", "forgets a waiting stop's limit", each_order(limit_lost)),
    on_loading("trail", "stops a stop trailing", orders_with("trail", None)),
    on_loading("high", "starts a trailing stop again from the last trade", each_order(trail_starts_again)),
    on_loading(
        "call", "ends a call", lambda market: [setattr(book, "in_call", False) for book in market.books.values()]
    ),
]
