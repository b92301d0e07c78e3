"""Mistakes in one-cancels-other pairs, and in orders that are good till a date."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine.book import Level, Order
from matchproof.reference_engine.common import pairs
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import Refusal, read_time
from matchproof.selftest.faults.fault import Change, Fault, around, ignoring, on_request, setting

OCO, GTD = "ORD-oco", "ORD-gtd"
CANCEL_OTHER = "common.pairs:cancel_other"


def other_stays_if(test: Callable[[Market, Order], object]) -> Change:
    """`test` is given the order that has traded, gone off or ended."""
    return around(CANCEL_OTHER, lambda cancel, market, order: test(market, order) or cancel(market, order))


def pair_of(market: Market, order: Order) -> list[Order]:
    return market.state(pairs.Pairs).groups.get((order.symbol, order.oco), [order])


def by_name_alone(cancel_other: Any, market: Market, order: Order) -> None:
    cancel_other(market, order)
    for each in list(market.resting.values()):
        if order.oco is not None and each.oco == order.oco and each is not order:
            market.cancel(each)


def unpaired(revise: Any, market: Market, request: Message) -> None:
    order, state = market.resting_order(request["id"]), market.state(pairs.Pairs)
    for member in state.groups.pop((order.symbol, order.oco), ()):
        del state.members[member.id]
    revise(market, request)


def ended_by_a_decrement(shrink: Any, market: Market, level: Level, resting: Order, lots: int) -> None:
    shrink(market, level, resting, lots)
    pairs.cancel_other(market, resting)


def ended_by_revision(revise: Any, market: Market, request: Message) -> None:
    pairs.cancel_other(market, market.resting_order(request["id"]))
    revise(market, request)


def ended_by_refusal(submit: Any, market: Market, request: Message) -> None:
    try:
        submit(market, request)
    except Refusal:
        market.state(pairs.Pairs).groups.pop((request["symbol"], request.get("oco")), None)
        market.state(pairs.Pairs).members.clear()
        raise


def settled_last(settle: Any, market: Market, is_final: bool = False) -> None:
    if is_final:
        settle(market, is_final)


def ending_at(moment: Callable[[datetime], datetime]) -> Change:
    return around("common.expiry:ending", lambda ending, market, expires: ending(market, moment(expires)))


def overnight(schedule: Any, market: Market, order: Order) -> None:
    assert order.expires is not None
    order.expires = min(order.expires, market.now.replace(hour=23))
    schedule(market, order)


def time_dropped(revise: Any, market: Market, request: Message) -> None:
    revise(market, request)
    market.resting_order(request["id"]).expires = None


def expiring(how: Callable[[Market, Order], object]) -> Change:
    return setting("common.expiry:expire", how)


def if_still_dated(market: Market, order: Order) -> None:
    if market.is_live(order) and order.expires is not None:
        market.cancel(order, "expired")


def shown_part_reported(market: Market, order: Order) -> None:
    order.remaining = order.shown
    if_still_dated(market, order)


def reported_though_gone(market: Market, order: Order) -> None:
    if market.is_live(order):
        market.remove(order)
    market.events.append({"event": "expired", "id": order.id, "quantity": market.quantity(order, order.remaining)})


def one_an_advance(market: Market, order: Order) -> None:
    if not market.events:
        if_still_dated(market, order)


def taken_late(market: Market, request: Message) -> datetime:
    return max(read_time(request, "expires"), market.now)


def undated_for_the_day(request: Message) -> Message:
    is_undated = request.get("time_in_force") == "gtd" and "expires" not in request
    return request | {"time_in_force": "day"} if is_undated else request


FAULTS = [
    Fault("ord-oco-ignored", OCO, "never cancels the other of a pair", ignoring(CANCEL_OTHER)),
    Fault(
        "ord-oco-whole-fill",
        OCO,
        "leaves the other of a pair after a part fill",
        other_stays_if(lambda market, order: market.is_live(order)),
    ),
    Fault(
        "ord-oco-one-way",
        OCO,
        "lets only the first of a pair cancel the second",
        other_stays_if(lambda market, order: pair_of(market, order)[0] is not order),
    ),
    Fault(
        "ord-oco-not-by-cancel",
        OCO,
        "leaves the other of a pair after a cancel",
        ignoring(CANCEL_OTHER),
        only=lambda _, request: request["op"] == "cancel",
    ),
    Fault(
        "ord-oco-not-by-expiry",
        OCO,
        "leaves the other of a pair after an expiry",
        ignoring(CANCEL_OTHER),
        only=lambda _, request: request["op"] == "advance",
    ),
    Fault(
        "ord-oco-not-by-going-off",
        OCO,
        "leaves the other of a pair until a stop that has gone off trades",
        other_stays_if(lambda market, order: order.is_set_off and order.price is not None),
    ),
    Fault(
        "ord-oco-stop-stays",
        OCO,
        "does not cancel a stop that is one of a pair",
        other_stays_if(lambda market, order: any(each.waits_for for each in pair_of(market, order))),
    ),
    Fault(
        "ord-oco-one-a-request",
        OCO,
        "ends one pair at most in a sweep",
        other_stays_if(lambda market, _: any(each["event"] == "cancelled" for each in market.events)),
        only=lambda _, request: request["op"] == "submit",
    ),
    Fault("ord-oco-any-market", OCO, "pairs orders in different markets", around(CANCEL_OTHER, by_name_alone)),
    Fault("ord-oco-revision-cancels", OCO, "ends a pair at a revision", around("orders:revise", ended_by_revision)),
    Fault(
        "ord-oco-decrement-cancels",
        OCO,
        "ends a pair when self-trade prevention only reduces one of its orders",
        around("common.self_trade:shrink", ended_by_a_decrement),
    ),
    Fault(
        "ord-oco-revision-unpairs",
        OCO,
        "forgets that a revised order is one of a pair",
        around("orders:revise", unpaired),
    ),
    Fault(
        "ord-oco-refusal",
        OCO,
        "forgets the first of a pair when the second is refused",
        around("orders:submit", ended_by_refusal),
    ),
    Fault(
        "ord-oco-after-stops",
        OCO,
        "cancels the other of a pair only after stops have traded with it",
        around("common.pairs:settle", settled_last),
    ),
    Fault("ord-gtd-never", GTD, "never expires an order", ignoring("common.expiry:schedule")),
    Fault(
        "ord-gtd-whole-seconds",
        GTD,
        "drops the fraction of a second from an expiry",
        ending_at(lambda expires: expires.replace(microsecond=0)),
    ),
    Fault("ord-gtd-late", GTD, "expires an order a second late", ending_at(lambda at: at + timedelta(seconds=1))),
    Fault(
        "ord-gtd-by-date",
        GTD,
        "expires an order at the end of its day, whatever its time",
        ending_at(lambda expires: expires.replace(hour=23)),
    ),
    Fault("ord-gtd-overnight", GTD, "ends a dated order overnight", around("common.expiry:schedule", overnight)),
    Fault(
        "ord-gtd-revision",
        GTD,
        "forgets the expiry of a revised order",
        around("orders:revise", time_dropped),
        expiring(if_still_dated),
    ),
    Fault("ord-gtd-shown", GTD, "reports only what shows as expired", expiring(shown_part_reported)),
    Fault("ord-gtd-gone", GTD, "reports a cancelled order as expired", expiring(reported_though_gone)),
    Fault("ord-gtd-one-an-advance", GTD, "expires one order at most at a time", expiring(one_an_advance)),
    Fault(
        "ord-gtd-passed", GTD, "takes an order whose time has passed", setting("common.expiry:read_expiry", taken_late)
    ),
    Fault("ord-gtd-undated", GTD, "takes an order with no expiry for the day", on_request(undated_for_the_day)),
]
