"""Mistakes in self-trade prevention."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import matching
from matchproof.reference_engine.book import Book, Level, Order
from matchproof.reference_engine.common import meeting
from matchproof.reference_engine.common.self_trade import BOTH, DECREMENT, NEWEST, OLDEST, report_reduced
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Change, Fault, around, ignoring, on_request, setting
from matchproof.selftest.faults.scopes import in_contract

SWEEP, PREVENT, DECREMENTING = "common.meeting:sweep", "common.self_trade:prevent", "common.self_trade:decrement"


def taken_as(mode: str, instead: str) -> Fault:
    change = on_request(lambda each: each | {"self_trade": instead} if each.get("self_trade") == mode else each)
    return Fault(f"ord-stp-{mode}-as-{instead}", "ORD-stp", f"takes {mode} for {instead}", change)


def own_only_if(test: Callable[[Order, Order], object]) -> Change:
    """`test` is given the arriving order and the resting one."""
    return around(
        "common.self_trade:is_own",
        lambda is_own, arriving, resting, readings: is_own(arriving, resting, readings) and test(arriving, resting),
    )


def own_whenever(test: Callable[[Order, Order], bool]) -> tuple[Change, Change]:
    return (
        setting("common.self_trade:is_own", lambda one, other, _: bool(one.self_trade) and test(one, other)),
        around("common.meeting:needs_care", lambda needs, *given: needs(*given) or bool(given[-1].self_trade)),
    )


def own_in_reach(book: Book, order: Order) -> list[Order]:
    return [each for each in meeting.orders_in_reach(book, order) if order.self_trade and each.trader == order.trader]


def clearing_the_way(mode: str) -> Change:
    def sweep(original: Any, market: Market, book: Book, order: Order) -> Any:
        if order.self_trade != mode or not (own := own_in_reach(book, order)):
            return original(market, book, order)
        for resting in own:
            market.cancel(resting)
        return mode == OLDEST and original(market, book, order)

    return around(SWEEP, sweep)


def ended_in_advance(mode: str) -> Change:
    return around(
        SWEEP,
        lambda sweep, market, book, order: (
            not (order.self_trade == mode and own_in_reach(book, order)) and sweep(market, book, order)
        ),
    )


def by_resting_mode(prevent: Any, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    arriving.self_trade = resting.self_trade or arriving.self_trade
    return prevent(market, level, arriving, resting)


def only_once(prevent: Any, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    goes_on = prevent(market, level, arriving, resting)
    arriving.self_trade = None
    return goes_on


def only_the_slice(prevent: Any, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    resting.remaining = resting.shown
    return prevent(market, level, arriving, resting)


def by_arriving_slice(decrement: Any, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    arriving.remaining = min(arriving.remaining, arriving.peak or arriving.remaining)
    return decrement(market, level, arriving, resting)


def equal_goes_on(decrement: Any, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    is_equal = arriving.remaining == resting.remaining
    return decrement(market, level, arriving, resting) or is_equal


def arriving_keeps_its_size(decrement: Any, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    size, goes_on = arriving.remaining, decrement(market, level, arriving, resting)
    arriving.remaining = size
    return goes_on


def shrunk_on_paper(market: Market, level: Level, resting: Order, lots: int) -> None:
    report_reduced(market, resting, lots)


def seen_as_a_trade(prevent: Any, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    for watcher in market.trade_watchers:
        watcher({"symbol": arriving.symbol, "price": str(level.price)})
    return prevent(market, level, arriving, resting)


def dropped_at(target: str) -> Change:
    """The target is a method of the market that is given an order."""

    def forgetting(original: Any, market: Market, order: Order, *rest: Any) -> Any:
        order.self_trade = None
        return original(market, order, *rest)

    return around(target, forgetting)


def counting_own(applies: Callable[[Order], object]) -> Change:
    return around(
        "common.meeting:forecast",
        lambda forecast, market, book, order: forecast(
            market, book, replace(order, trader=None) if applies(order) else order
        ),
    )


def stopping_at_own(forecast: Any, market: Market, book: Book, order: Order) -> meeting.Forecast:
    return meeting.Forecast(forecast(market, book, replace(order, self_trade=NEWEST)).lots, None)


def though_refused(submit: Any, market: Market, request: Message) -> None:
    try:
        submit(market, request)
    except Refusal:
        for order in list(market.resting.values()) if request.get("self_trade") == OLDEST else ():
            if order.trader == request.get("trader") and order.side != request["side"]:
                market.remove(order)
        raise


def behind_reserves(in_turn: Any, market: Market, book: Book, level: Level, order: Order) -> Any:
    first, last = in_turn(market, book, level, order)
    own = [each for each in first if each.trader == order.trader and any(other.peak for other in first)]
    return [each for each in first if each not in own], own + last


def earliest_among_others(market: Market, book: Book, level: Level, order: Order) -> matching.Fills:
    first = next(each for each in level.queue.values() if each.trader != order.trader and not meeting.is_unusual(each))
    return [(first, min(first.shown, order.remaining))]


def fault(name: str, says: str, *changes: Change) -> Fault:
    return Fault(f"ord-stp-{name}", "ORD-stp", says, *changes)


FAULTS = [
    fault("ignored", "lets own orders trade, whatever their mode", own_only_if(lambda *_: False)),
    Fault(
        "ord-stp-not-in-pro-rata",
        "ORD-stp",
        "prevents no self-trade under pro rata",
        own_only_if(lambda *_: False),
        only=in_contract("plain-pro-rata"),
    ),
    taken_as(NEWEST, BOTH),
    taken_as(OLDEST, NEWEST),
    taken_as(BOTH, NEWEST),
    taken_as(DECREMENT, BOTH),
    fault("resting-mode", "follows the resting order's self-trade mode", around(PREVENT, by_resting_mode)),
    fault(
        "both-marked",
        "prevents a self-trade only if both orders ask",
        own_only_if(lambda _, resting: resting.self_trade),
    ),
    fault(
        "trader-prefix",
        "takes two traders for one if their names start alike",
        *own_whenever(lambda one, other: str(other.trader).startswith(str(one.trader))),
    ),
    fault("once", "prevents only an order's first self-trade", around(PREVENT, only_once)),
    fault("oldest-clears", "cancels every own order within the limit, met or not", clearing_the_way(OLDEST)),
    fault("both-clears", "ends every own order within the limit under cancel-both", clearing_the_way(BOTH)),
    fault("newest-early", "ends an order for an own order that it would never meet", ended_in_advance(NEWEST)),
    fault("not-at-market", "lets a market order trade with its own", own_only_if(lambda one, _: one.price is not None)),
    fault(
        "not-ioc",
        "lets an immediate-or-cancel order trade with its own",
        own_only_if(lambda arriving, _: arriving.time_in_force != "ioc"),
    ),
    fault("not-hidden", "overlooks an own order that is hidden", own_only_if(lambda _, resting: not resting.hidden)),
    fault("not-on-revision", "forgets an order's self-trade mode once it rests", dropped_at("market:Market.add")),
    fault("not-on-stops", "forgets a stop's self-trade mode when it goes off", dropped_at("market:Market.release")),
    fault("sets-off-stops", "sets off stops by a trade that it has prevented", around(PREVENT, seen_as_a_trade)),
    fault("reserve-lost", "counts only the shown part of an own iceberg", around(PREVENT, only_the_slice)),
    fault("arriving-slice", "decrements an arriving iceberg's shown part", around(DECREMENTING, by_arriving_slice)),
    fault(
        "behind-reserves",
        "meets an own order only after the reserves at its price",
        around("common.meeting:in_turn", behind_reserves),
    ),
    fault("equal-goes-on", "ends only the resting one of two equal orders", around(DECREMENTING, equal_goes_on)),
    fault("one-sided", "decrements only the resting order", around(DECREMENTING, arriving_keeps_its_size)),
    fault("on-paper", "reports a decrement but does not make it", setting("common.self_trade:shrink", shrunk_on_paper)),
    fault("unreported", "does not report a decrement", ignoring("common.self_trade:report_reduced")),
    fault(
        "fok-counts-own",
        "counts own orders towards fill-or-kill",
        counting_own(lambda order: order.time_in_force == "fok"),
    ),
    fault("minimum-counts-own", "counts own orders towards a minimum", counting_own(lambda order: order.minimum)),
    fault(
        "count-stops-at-own",
        "counts no lots behind an own order that it would cancel",
        around("common.meeting:forecast", stopping_at_own),
    ),
    fault(
        "before-checks",
        "ends own orders for an order that it refuses",
        around("orders:submit", though_refused),
    ),
    fault(
        "shares-by-time",
        "shares by time, not pro rata, beside an own order",
        setting("common.meeting:share_among_others", earliest_among_others),
    ),
]
