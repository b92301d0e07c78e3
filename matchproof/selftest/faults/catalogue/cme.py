"""Mistakes in CME's rules, beyond those that follow from its contracts' steps and rules."""

from dataclasses import replace
from decimal import Decimal
from math import floor
from typing import Any

from matchproof.reference_engine import allocation, iceberg, matching, sharing
from matchproof.reference_engine.book import Book, Level, Order
from matchproof.reference_engine.common import prices
from matchproof.reference_engine.house import top
from matchproof.reference_engine.market import Market
from matchproof.selftest.faults.fault import Fault, around, entries, ignoring, setting

OFFER, PROTECTED, TIE = "house.top:offer", "house.protection:protected", "common.auction:"


def split_rounded_down(state: Any, step: Any) -> Any:
    room = state.room
    yield allocation.Portion(sharing.hand_out(room, room, floor(step.share * state.lots), range(len(room))))


def leveling_by_time(state: Any, step: Any) -> Any:
    wanted = [0 if got else 1 for got in state.given_by("pro-rata")]
    yield allocation.Portion(sharing.hand_out(wanted, state.room, state.lots, range(len(wanted))))


def by_whole_sizes(queue_at: Any, level: Level, *given: Any) -> Any:
    return replace(queue_at(level, *given), sizes=[order.remaining for order in level.queue.values()])


def counting_entry(execute: Any, market: Market, book: Book, order: Order, *given: Any) -> None:
    entered = order.remaining
    execute(market, book, order, *given)
    order.priority_taken += entered - order.remaining


def by_total_size(offer: Any, order: Order, level: Level, book: Book, readings: Any) -> None:
    shown, order.shown = order.shown, order.remaining
    offer(order, level, book, readings)
    order.shown = shown


def deposed_by_any_price(offer: Any, order: Order, level: Level, book: Book, readings: Any) -> None:
    if book.sides[order.side].best() is level and len(level.queue) == 1:
        top.depose(book.sides[order.side])
    offer(order, level, book, readings)


def handed_on(cancel: Any, market: Market, request: Any) -> None:
    order = market.resting.get(request["id"])
    level = market.books[order.symbol].level_of(order) if order and not order.waits_for else None
    was_top = level is not None and level.holder is order
    cancel(market, request)
    if level is not None and was_top and level.queue:
        level.holder = level.first()


def staying_by_time(share_level: Any, market: Market, book: Book, level: Level, lots: int) -> Any:
    """Once one price has filled whole."""
    has_traded = any(each["event"] == "trade" for each in market.events)
    return matching.earliest_first(level, lots) if has_traded else share_level(market, book, level, lots)


def one_lot_early(goes_whole: Any, level: Level, lots: int, *given: Any) -> bool:
    return bool(goes_whole(level, lots + 1, *given))


def account_keeps_top(change: Any, market: Market, book: Book, order: Order, account: object) -> None:
    holder = book.level_of(order).holder
    change(market, book, order, account)
    book.level_of(order).holder = holder


def a_tick_short(protected: Any, price: Decimal, book: Book, order: Order) -> Decimal:
    return prices.one_tick_short(protected(price, book, order), order.side, book.instrument)


def twice_as_far(limit_of: Any, kind: str, book: Book, order: Order) -> Any:
    limit = limit_of(kind, book, order)
    return limit if order.stop_price is None else 2 * limit - order.stop_price


def before_the_open(limit_of: Any, kind: str, book: Book, order: Order) -> Any:
    in_call, book.in_call = book.in_call, False
    try:
        return limit_of(kind, book, order)
    finally:
        book.in_call = in_call


def own_best_if_need_be(best_opposite: Any, book: Book, order: Order) -> Any:
    own = book.sides[order.side].best()
    return own.price if own and not book.facing(order).best() else best_opposite(book, order)


def worst_opposite(book: Book, order: Order) -> Decimal:
    return [level.price for level in book.facing(order)][-1]


def one_round(join: Any, market: Market, book: Book, price_now: Any) -> None:
    join(market, book, iter([price_now(), None]).__next__)


FAULTS = [
    Fault(
        "cme-split-down",
        "CME-split",
        "rounds FIFO's part down",
        entries("allocation:STEPS", {"time": split_rounded_down}),
    ),
    Fault(
        "cme-leveling-by-time",
        "CME-leveling",
        "levels the earliest orders first",
        entries("allocation:STEPS", {"leveling": leveling_by_time}),
    ),
    Fault(
        "cme-hidden-shares",
        "CME-pro-rata",
        "counts hidden lots in pro rata",
        around("matching:queue_at", by_whole_sizes),
    ),
    Fault(
        "cme-one-percentage",
        "CME-lmm",
        "gives every lead market maker the same percentage",
        setting("steps:read_shares", lambda entry: ()),
    ),
    Fault(
        "cme-group-of-all",
        "CME-group",
        "takes every order to be of the aggressor's group",
        around(
            "matching:allocate",
            lambda allocate, queue, *given: allocate(replace(queue, mates=[True] * len(queue.mates)), *given),
        ),
    ),
    Fault(
        "cme-ends-only",
        "CME-steps",
        "takes only the first and last steps of each algorithm",
        around(
            "allocation:allocate",
            lambda allocate, queue, lots, steps, how: allocate(queue, lots, (steps[0], steps[-1]), how),
        ),
    ),
    Fault(
        "cme-top-counts-entry",
        "CME-top",
        "counts fills on entry towards TOP Max",
        around("orders:execute", counting_entry),
    ),
    Fault("cme-top-by-total", "CME-top", "tests an iceberg's whole size against TOP Min", around(OFFER, by_total_size)),
    Fault("cme-top-any-price", "CME-top-life", "ends a TOP at any better price", around(OFFER, deposed_by_any_price)),
    Fault(
        "cme-top-handed-on",
        "CME-top-life",
        "hands a cancelled TOP to the next order",
        around("orders:cancel", handed_on),
    ),
    Fault(
        "cme-top-again",
        "CME-top-life",
        "gives a price a second TOP",
        setting("house.top:is_vacant", lambda level, side: side.best() is level and level.holder is None),
    ),
    Fault("cme-top-weekend", "CME-top-life", "keeps a TOP over a weekend", ignoring("house.top:on_advance")),
    Fault(
        "cme-top-account",
        "CME-top-life",
        "keeps a TOP in a new account",
        around("orders:change_account", account_keeps_top),
    ),
    Fault(
        "cme-exception-carries-on",
        "CME-fifo-exception",
        "shares every later price by time, once one has filled",
        around("matching:share_level", staying_by_time),
    ),
    Fault(
        "cme-exception-early",
        "CME-fifo-exception",
        "makes the FIFO exception for an aggressor one lot short of what shows",
        around("house.reserves:goes_whole", one_lot_early),
    ),
    Fault(
        "cme-account-keeps-place",
        "CME-account",
        "keeps an order's place in a new account",
        ignoring("orders:change_account"),
    ),
    Fault(
        "cme-refill-in-place",
        "CME-display",
        "shows a new slice where the old one was",
        setting("iceberg:refill", lambda order, level: setattr(order, "shown", iceberg.next_slice(order))),
    ),
    Fault(
        "cme-limit-sweeps",
        "CME-market-limit",
        "takes the worst price for the limit",
        setting("house.protection:best_opposite", worst_opposite),
    ),
    Fault(
        "cme-limit-own-side",
        "CME-market-limit",
        "takes the limit from its own side, if the other is empty",
        around("house.protection:best_opposite", own_best_if_need_be),
    ),
    Fault(
        "cme-protection-short", "CME-protection", "sets a protected limit a tick short", around(PROTECTED, a_tick_short)
    ),
    Fault(
        "cme-protection-twice",
        "CME-protection",
        "gives a stop twice the protection",
        around("house.protection:limit_of", twice_as_far),
    ),
    Fault(
        "cme-protection-closed",
        "CME-protection",
        "takes a market order before the open",
        around("house.protection:limit_of", before_the_open),
    ),
    Fault(
        "cme-opening-any-surplus",
        "CME-opening",
        "pays no heed to how much is unmatched",
        setting(f"{TIE}least_surplus", lambda tied: tied),
    ),
    Fault(
        "cme-opening-no-pressure",
        "CME-opening",
        "pays no heed to the side that is unmatched",
        setting(f"{TIE}by_pressure", lambda tied, _: tied),
    ),
    Fault(
        "cme-opening-one-round",
        "CME-opening-stops",
        "adds stops to the opening only once",
        around("house.opening_stops:join", one_round),
    ),
]
