"""Mistakes in stops, stop-limit orders and trailing stops."""

from collections.abc import Callable
from decimal import Decimal
from itertools import takewhile
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine.book import BUY, ON_STOP, OPPOSITE, Book, Order
from matchproof.reference_engine.common import prices
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import stops
from matchproof.reference_engine.wire import Refusal, read_decimal
from matchproof.selftest.faults.fault import Change, Fault, around, on_request, setting

STOP, STOP_LIMIT, TRAILING = "ORD-stop", "ORD-stop-limit", "ORD-trailing"
GO_OFF, TRIGGERED, TRAIL = "sessions.stops:go_off", "sessions.stops:is_triggered", "sessions.stops:trail_after"
# Not on_trade itself, which a market holds on to from its first stop.
REPORT = "market:Market.report_trade"


def trades_unwatched(when: Callable[[Order], object] = lambda _: True) -> Change:
    """`when` is given the order that takes."""

    def report(original: Any, market: Market, taker: Order, *rest: Any) -> None:
        watchers = market.trade_watchers
        market.trade_watchers = [] if when(taker) else watchers
        original(market, taker, *rest)
        market.trade_watchers = watchers

    return around(REPORT, report)


def last_trade_watched(follow_up: Any, market: Market) -> None:
    while True:
        for trade in [each for each in market.events if each["event"] == "trade"][-1:]:
            for watcher in market.trade_watchers:
                watcher(trade)
        if not market.follow_ups:
            return
        follow_up(market)


LAST_PRICE_ONLY = (trades_unwatched(), around("market:Market.follow_up", last_trade_watched))


def in_every_market(report: Any, market: Market, *given: Any) -> None:
    report(market, *given)
    for symbol in market.books.keys() - {market.events[-1]["symbol"]}:
        for watcher in market.trade_watchers:
            watcher(market.events[-1] | {"symbol": symbol})


def quotes_watched(add: Any, market: Market, order: Order, price: Decimal) -> Any:
    for watcher in market.trade_watchers:
        watcher({"symbol": order.symbol, "price": price})
    return add(market, order, price)


def up_to_one_that_waits(report: Any, market: Market, one: Order, other: Order, price: Decimal, lots: int) -> None:
    book = market.books[one.symbol]
    held = book.held
    book.held = dict(takewhile(lambda each: stops.is_triggered(each[1], price, market.readings), held.items()))
    report(market, one, other, price, lots)
    book.held = held


def replacing(hold: Any, market: Market, order: Order) -> None:
    for earlier in list(market.books[order.symbol].held.values()):
        if earlier.stop_price == order.stop_price:
            market.remove(earlier)
    hold(market, order)


def by_any_earlier_trade(begin: Any, market: Market, book: Book, order: Order, execute: Any) -> None:
    begin(market, book, order, execute)
    if any(stops.is_triggered(order, price, market.readings) for price in market.state(Traded)):
        stops.set_off(market, book, order, execute)


class Traded(list[Decimal]):
    """The price of each trade so far."""


def trades_remembered(report: Any, market: Market, one: Order, other: Order, price: Decimal, lots: int) -> None:
    market.state(Traded).append(price)
    report(market, one, other, price, lots)


def stops_counted(can_fill: Any, market: Market, book: Book, order: Order) -> bool:
    waiting = sum(each.remaining for each in book.held.values() if each.side != order.side)
    there = sum(each.remaining for level in book.facing(order) for each in level.queue.values())
    return bool(can_fill(market, book, order) or (waiting and waiting + there >= order.remaining))


def id_free_while_held(read: Any, market: Market, request: Message) -> Any:
    order = market.resting.get(request["id"])
    return order.id if order and order.waits_for else read(market, request)


def going_off_at(price_of: Callable[[Market, Order], Decimal | None]) -> Change:
    def go_off(original: Any, market: Market, book: Book, order: Order, execute: Any) -> None:
        order.price = price_of(market, order)
        original(market, book, order, execute)

    return around(GO_OFF, go_off)


def taken_as(kind: str, lacking: str, instead: str) -> Change:
    return on_request(
        lambda request: (
            request | {"type": instead} if request.get("type") == kind and lacking not in request else request
        )
    )


def remainder_cancelled(price: Any, market: Market, order: Order, traded: int) -> Any:
    return None if order.is_set_off else price(market, order, traded)


def to_the_front(add: Any, market: Market, order: Order, price: Decimal) -> Any:
    level = add(market, order, price)
    level.queue.move_to_end(order.id, last=not order.is_set_off)
    return level


def waits_again(enter: Any, market: Market, book: Book, order: Order, **named: Any) -> None:
    if order.is_set_off:
        order.waits_for, order.is_set_off = ON_STOP, False
    enter(market, book, order, **named)


def by_its_limit(is_triggered: Any, order: Order, price: Decimal, readings: Any) -> bool:
    if order.price is None:
        return bool(is_triggered(order, price, readings))
    return price >= order.price if order.side == BUY else price <= order.price


def moves_back(order: Order, price: Decimal) -> None:
    order.stop_price = prices.less_keen(price, OPPOSITE[order.side], order.trail or Decimal(0))


def in_steps(trail_after: Any, order: Order, price: Decimal) -> None:
    before = order.stop_price
    trail_after(order, price)
    if before is not None and abs((order.stop_price or 0) - before) < (order.trail or 0):
        order.stop_price = before


def from_the_best_of_the_day(begin: Any, market: Market, book: Book, order: Order, execute: Any) -> None:
    begin(market, book, order, execute)
    for price in market.state(Traded) if order.trail else ():
        stops.trail_after(order, price)


def left_in_wait(remove: Any, market: Market, order: Order) -> None:
    if order.trail is None or order.is_set_off or not order.waits_for:
        remove(market, order)


def only_from_the_book(cancel: Any, market: Market, request: Message) -> None:
    order = market.resting_order(request["id"])
    if order.waits_for and order.price is not None:
        raise Refusal("it is not in the book")
    cancel(market, request)


FAULTS = [
    Fault("ord-stop-last-price", STOP, "tests stops against the last price of a sweep alone", *LAST_PRICE_ONLY),
    Fault(
        "ord-stop-not-by-revision",
        STOP,
        "sets off no stop by the trades of a revision",
        trades_unwatched(),
        only=lambda _, request: request["op"] == "revise",
    ),
    Fault(
        "ord-stop-not-by-auction",
        STOP,
        "sets off no stop by an auction",
        trades_unwatched(),
        only=lambda _, request: request["op"] == "uncross",
    ),
    Fault(
        "ord-stop-not-by-immediate",
        STOP,
        "sets off no stop by an order that cannot rest",
        trades_unwatched(lambda taker: taker.time_in_force in ("ioc", "fok") or taker.price is None),
    ),
    Fault("ord-stop-no-chain", STOP, "sets off no stop by another", trades_unwatched(lambda taker: taker.is_set_off)),
    Fault("ord-stop-any-market", STOP, "sets off a stop by another market's trade", around(REPORT, in_every_market)),
    Fault("ord-stop-by-quote", STOP, "sets off a stop by a bid or offer", around("market:Market.add", quotes_watched)),
    Fault(
        "ord-stop-held-up",
        STOP,
        "looks no further than the first stop that is not due",
        around(REPORT, up_to_one_that_waits),
    ),
    Fault("ord-stop-one-a-price", STOP, "keeps one stop for each stop price", around("market:Market.hold", replacing)),
    Fault(
        "ord-stop-earlier-trade",
        STOP,
        "sets off a new stop by any trade of the day",
        around(REPORT, trades_remembered),
        around("sessions.stops:begin", by_any_earlier_trade),
    ),
    Fault(
        "ord-stop-as-limit",
        STOP,
        "sends in a stop as a limit order at the price that set it off",
        going_off_at(lambda market, order: order.price or market.last_prices[order.symbol]),
    ),
    Fault("ord-stop-volume", STOP, "counts stops towards fill-or-kill", around("matching:can_fill", stops_counted)),
    Fault(
        "ord-stop-id", STOP, "gives a waiting stop's id to another", around("orders:read_new_id", id_free_while_held)
    ),
    Fault(
        "ord-stop-no-price",
        STOP,
        "takes a stop with no stop price for a market order",
        taken_as("stop-market", "stop_price", "market"),
    ),
    Fault(
        "ord-stop-unchecked",
        STOP,
        "takes a stop price that is off the tick",
        setting("orders:read_stop_price", lambda request, _: read_decimal(request, "stop_price")),
    ),
    Fault("ord-stop-limit-market", STOP_LIMIT, "drops a stop-limit order's limit", going_off_at(lambda *_: None)),
    Fault(
        "ord-stop-limit-at-stop",
        STOP_LIMIT,
        "takes a stop-limit order's stop price for its limit",
        going_off_at(lambda _, order: order.price and order.stop_price),
    ),
    Fault(
        "ord-stop-limit-by-limit",
        STOP_LIMIT,
        "sets off a stop-limit order at its limit",
        around(TRIGGERED, by_its_limit),
    ),
    Fault(
        "ord-stop-limit-gap",
        STOP_LIMIT,
        "leaves a stop-limit order waiting when the market jumps its limit",
        around(TRIGGERED, lambda due, order, price, readings: order.accepts(price) and due(order, price, readings)),
    ),
    Fault(
        "ord-stop-limit-one-a-trade",
        STOP_LIMIT,
        "sets off one stop-limit order at most for each trade",
        around("sessions.stops:in_sequence", lambda in_sequence, *given: in_sequence(*given)[:1]),
    ),
    Fault(
        "ord-stop-limit-no-rest",
        STOP_LIMIT,
        "cancels what is left of a stop-limit order",
        around("orders:resting_price", remainder_cancelled),
    ),
    Fault(
        "ord-stop-limit-jumps",
        STOP_LIMIT,
        "puts a stop-limit order ahead of those that came while it waited",
        around("market:Market.add", to_the_front),
    ),
    Fault(
        "ord-stop-limit-waits-again",
        STOP_LIMIT,
        "makes a stop-limit order wait again after a revision",
        around("orders:enter", waits_again),
    ),
    Fault(
        "ord-stop-limit-no-cancel",
        STOP_LIMIT,
        "cannot cancel a stop-limit order that waits",
        around("orders:cancel", only_from_the_book),
    ),
    Fault(
        "ord-stop-limit-no-limit",
        STOP_LIMIT,
        "takes a stop-limit order with no price for a stop",
        taken_as("stop-limit", "price", "stop-market"),
    ),
    Fault(
        "ord-trailing-fixed",
        TRAILING,
        "never moves a trailing stop",
        around(TRAIL, lambda trail_after, order, price: order.stop_price is None and trail_after(order, price)),
    ),
    Fault(
        "ord-trailing-moves-back", TRAILING, "moves a trailing stop back with the market", setting(TRAIL, moves_back)
    ),
    Fault("ord-trailing-in-steps", TRAILING, "moves a trailing stop only by a whole trail", around(TRAIL, in_steps)),
    Fault("ord-trailing-last-price", TRAILING, "trails the last price of a sweep alone", *LAST_PRICE_ONLY),
    Fault(
        "ord-trailing-day-high",
        TRAILING,
        "trails the best trade of the day, even one from before the stop's entry",
        around(REPORT, trades_remembered),
        around("sessions.stops:begin", from_the_best_of_the_day),
    ),
    Fault("ord-trailing-quotes", TRAILING, "trails bids and offers", around("market:Market.add", quotes_watched)),
    Fault("ord-trailing-market", TRAILING, "drops a trailing stop's limit", going_off_at(lambda *_: None)),
    Fault(
        "ord-trailing-cancel",
        TRAILING,
        "reports a trailing stop as cancelled, and keeps it",
        around("market:Market.remove", left_in_wait),
    ),
    Fault(
        "ord-trailing-unchecked",
        TRAILING,
        "takes any trail",
        setting("common.terms:read_trail", lambda request, _: read_decimal(request, "trail")),
    ),
]
