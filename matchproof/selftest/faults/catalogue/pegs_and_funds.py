"""Mistakes in pegged orders, and in orders that are sized in money."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import matching
from matchproof.reference_engine.book import Book, Order
from matchproof.reference_engine.common import funds, meeting, pegs
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import Refusal, read_decimal
from matchproof.selftest.faults.fault import Change, Fault, around, ignoring, on_request, setting

PEG, FOLLOWING, FUNDS = "ORD-peg", "ORD-peg-following", "ORD-funds"
PRICE, FOLLOW, SPEND = "common.pegs:pegged_price", "common.pegs:follow", "common.funds:spend"


def priced_as(change: Callable[[Order], Order]) -> Change:
    return around(PRICE, lambda price, market, book, order: price(market, book, change(order)))


def best_set_by(test: Callable[[Order], bool]) -> Change:
    return setting("common.pegs:sets_the_price", test)


def or_the_last_trade(price: Any, market: Market, book: Book, order: Order) -> Any:
    try:
        return price(market, book, order)
    except Refusal:
        if order.price is None and order.symbol in market.last_prices:
            return market.last_prices[order.symbol]
        raise


def every_peg_follows(begin: Any, market: Market, order: Order) -> None:
    order.peg = pegs.FOLLOWING if order.peg == pegs.PRIMARY else order.peg
    begin(market, order)


def without_a_limit(begin: Any, market: Market, order: Order) -> None:
    begin(market, order)
    order.price = None if order.peg == pegs.MARKET else order.price


def to_the_front(add: Any, market: Market, order: Order, price: Decimal) -> Any:
    level = add(market, order, price)
    level.queue.move_to_end(order.id, last=order.peg is None)
    return level


def unsigned_offset(request: Message) -> Message:
    return request | {"peg_offset": request["peg_offset"].lstrip("-")} if "peg_offset" in request else request


def only_keener(move: Any, market: Market, order: Order, price: Decimal) -> None:
    if not order.accepts(price):
        move(market, order, price)


def requeued(follow: Any, market: Market, order: Order) -> None:
    market.books[order.symbol].level_of(order).send_back(order)
    follow(market, order)


def even_in_a_call(follow: Any, market: Market, order: Order) -> None:
    book = market.books[order.symbol]
    in_call, book.in_call = book.in_call, False
    follow(market, order)
    book.in_call = in_call


def within_a_sweep(trade_at: Any, market: Market, *rest: Any) -> None:
    trade_at(market, *rest)
    pegs.follow_all(market)


def offset_used_once(begin: Any, market: Market, order: Order) -> None:
    begin(market, order)
    order.peg_offset = Decimal(0)


def sized_at_the_best_price(market: Market, book: Book, order: Order) -> None:
    if best := book.facing(order).best():
        cost = Fraction(best.price * book.instrument.lot)
        order.remaining = funds.affordable(Fraction(order.funds or 0), cost, market.readings)
        meeting.sweep(market, book, order)
    order.remaining = 0


def change_goes_on(market: Market, book: Book, order: Order) -> None:
    left = Fraction(order.funds or 0)
    for level in list(book.facing(order)):
        cost = Fraction(level.price * book.instrument.lot)
        order.remaining = lots = funds.affordable(left, cost, market.readings)
        meeting.meet_level(market, book, level, order)
        left -= (lots - order.remaining) * cost
    order.remaining = 0


def lots_for(count: Callable[[Fraction, Fraction], int]) -> Change:
    """`count` is given a sum and the cost of a lot."""
    return setting("common.funds:affordable", lambda left, cost, _: count(left, cost))


def shown_lots_only(meet: Any, market: Market, book: Book, level: Any, order: Order) -> Any:
    if order.funds is not None:
        order.remaining = min(order.remaining, sum(each.shown for each in level.queue.values() if not each.hidden))
    return meet(market, book, level, order)


def change_rests(spend: Any, market: Market, book: Book, order: Order) -> None:
    best = book.facing(order).best()
    there = matching.volume_at(best) if best else 0
    spend(market, book, order)
    if best and book.facing(order).best() is None:
        cost = Fraction(best.price * book.instrument.lot)
        order.price, order.remaining = best.price, max(0, Fraction(order.funds or 0) // cost - there)


FAULTS = [
    Fault(
        "ord-peg-wrong-side",
        PEG,
        "prices a market peg from its own side",
        priced_as(lambda order: replace(order, peg=pegs.PRIMARY)),
    ),
    Fault(
        "ord-peg-offset-sign",
        PEG,
        "adds a peg's offset on both sides",
        priced_as(lambda order: replace(order, peg_offset=-order.peg_offset) if order.side == "buy" else order),
    ),
    Fault(
        "ord-peg-follows", PEG, "moves a primary peg with the market", around("common.pegs:begin", every_peg_follows)
    ),
    Fault("ord-peg-sweeps", PEG, "takes a market peg for a market order", around("common.pegs:begin", without_a_limit)),
    Fault("ord-peg-jumps", PEG, "puts a pegged order first in its queue", around("market:Market.add", to_the_front)),
    Fault(
        "ord-peg-to-hidden",
        PEG,
        "pegs to hidden and all-or-none orders",
        best_set_by(lambda order: order.peg != pegs.FOLLOWING),
    ),
    Fault(
        "ord-peg-sets-no-price",
        PEG,
        "lets no pegged order set the best price",
        around("common.pegs:sets_the_price", lambda sets, order: order.peg is None and sets(order)),
    ),
    Fault("ord-peg-last-trade", PEG, "pegs to the last trade if the side is empty", around(PRICE, or_the_last_trade)),
    Fault("ord-peg-unsigned", PEG, "drops the sign of an offset below zero", on_request(unsigned_offset)),
    Fault("ord-peg-off-the-tick", PEG, "rests a pegged order off the tick", ignoring("common.prices:check_price")),
    Fault("ord-following-stays", FOLLOWING, "never moves a following peg", ignoring(FOLLOW)),
    Fault(
        "ord-following-one-way", FOLLOWING, "never moves a following peg back", around("common.pegs:move", only_keener)
    ),
    Fault(
        "ord-following-itself",
        FOLLOWING,
        "lets following pegs set the best price",
        best_set_by(lambda order: not meeting.is_unusual(order)),
    ),
    Fault(
        "ord-following-hidden",
        FOLLOWING,
        "follows hidden and all-or-none orders",
        best_set_by(lambda order: order.peg != pegs.FOLLOWING),
    ),
    Fault(
        "ord-following-keeps-time",
        FOLLOWING,
        "puts a peg that moves first in its new queue",
        around("market:Market.add", to_the_front),
    ),
    Fault("ord-following-requeued", FOLLOWING, "sends a peg back though its price stands", around(FOLLOW, requeued)),
    Fault("ord-following-in-call", FOLLOWING, "moves a peg during a call", around(FOLLOW, even_in_a_call)),
    Fault(
        "ord-following-in-sweep", FOLLOWING, "moves a peg during a sweep", around("matching:trade_at", within_a_sweep)
    ),
    Fault(
        "ord-following-offset",
        FOLLOWING,
        "drops a peg's offset when it moves",
        around("common.pegs:begin", offset_used_once),
    ),
    Fault(
        "ord-following-orders-only",
        FOLLOWING,
        "moves pegs only after a new order or a cancel",
        ignoring(FOLLOW),
        only=lambda _, request: request["op"] not in ("submit", "cancel"),
    ),
    Fault(
        "ord-following-last-trade",
        FOLLOWING,
        "starts a following peg at the last trade if its side is empty",
        around(PRICE, or_the_last_trade),
    ),
    Fault("ord-following-off-the-tick", FOLLOWING, "moves a peg off the tick", ignoring("common.prices:check_price")),
    Fault(
        "ord-funds-best-price",
        FUNDS,
        "turns a sum into lots at the best price alone",
        setting(SPEND, sized_at_the_best_price),
    ),
    Fault(
        "ord-funds-goes-on",
        FUNDS,
        "spends its change beyond a price that it did not clear",
        setting(SPEND, change_goes_on),
    ),
    Fault("ord-funds-rounds-up", FUNDS, "rounds the lots for a sum up", lots_for(lambda left, cost: -(-left // cost))),
    Fault(
        "ord-funds-double",
        FUNDS,
        "divides a sum by a price in a double",
        lots_for(lambda left, cost: int(float(left) / float(cost))),
    ),
    Fault(
        "ord-funds-shown",
        FUNDS,
        "spends a sum on shown lots alone",
        around("common.meeting:meet_level", shown_lots_only),
    ),
    Fault("ord-funds-rests", FUNDS, "rests what is left of a sum", around(SPEND, change_rests)),
    Fault(
        "ord-funds-unchecked",
        FUNDS,
        "takes a sum of zero or less",
        setting("common.terms:read_funds", lambda request, _: read_decimal(request, "funds")),
    ),
]
