"""Mistakes in split the spread."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from matchproof.reference_engine import split
from matchproof.reference_engine.contracts import SPLIT_MINIMUMS
from matchproof.selftest.faults.fault import Change, Fault, around, entries, setting
from matchproof.selftest.faults.mistakes.books import fill_test, with_field, within_limit
from matchproof.selftest.faults.scopes import and_each_contract, and_each_side


def tick(contract: str, size: str) -> Change:
    return entries("contracts:SWAP_TICKS", {contract: Decimal(size)})


def traded_as(parts: Callable[[int, Decimal, Decimal], list[tuple[Decimal, Any]]]) -> Change:
    return setting("split:halves", lambda *split: [(price, str(lots)) for price, lots in parts(*split)])


def resting_flag_unchecked(plan: Any, order: Any, lots: int, level: Any, *rest: Any) -> Any:
    flagged = {name: replace(each, may_split=True) for name, each in level.queue.items()}
    return plan(order, lots, replace(level, queue=flagged), *rest)


def arriving_flag_unchecked(match: Any, market: Any, book: Any, order: Any) -> None:
    flag, order.may_split = order.may_split, True
    match(market, book, order)
    order.may_split = flag


def reaches_past_best(match: Any, market: Any, book: Any, order: Any) -> None:
    """Looks for a flagged order one tick away before it trades with the best."""
    for level in list(book.facing(order)) if order.may_split else ():
        for name, lots in (
            [] if order.accepts(level.price) else split.plan(order, order.remaining, level, book, market.readings)
        ):
            for price, half in split.halves(lots, level.price, order.price):
                market.report_trade(order, market.resting[name], price, half)
            order.remaining -= lots
            market.remove(market.resting[name])
    match(market, book, order)


def crossing_splits(report: Any, market: Any, order: Any, resting: Any, price: Decimal, lots: str, *rest: Any) -> None:
    if order.may_split and resting.may_split and order.accepts(resting.price):
        price = (order.price + resting.price) / 2
    report(market, order, resting, price, lots, *rest)


def not_for(unflagged: Callable[[Any], bool]) -> Change:
    return around("split:flag_takes_effect", lambda takes, order, *rest: takes(order, *rest) and not unflagged(order))


def resting_size_unchecked(plan: Any, order: Any, lots: int, level: Any, book: Any, readings: Any) -> Any:
    large = split.meets_minimum(order, book.instrument, readings)
    return plan(order, lots, level, book, replace(readings, small_remainder="continues")) if large else []


def flag_spent(split_spread: Any, market: Any, book: Any, order: Any) -> int:
    matched = int(split_spread(market, book, order))
    order.may_split = not matched
    return matched


def resize_drops_flag(resize: Any, order: Any, *rest: Any) -> None:
    resize(order, *rest)
    order.may_split = False


def trades_or_splits(split_spread: Any, market: Any, book: Any, order: Any) -> int:
    return 0 if market.events[-1]["event"] == "trade" else int(split_spread(market, book, order))


FAULTS = [
    Fault(
        "sts-starts-early",
        "STS-date",
        "splits a business day before the start date",
        setting("split:FIRST_DAY", date(2015, 10, 16)),
    ),
    Fault(
        "sts-starts-late", "STS-date", "does not split on the first day", setting("split:FIRST_DAY", date(2015, 10, 20))
    ),
    Fault("sts-outright-tick-fine", "STS-tick", "gives outrights a tick of 1/16", tick("usd-swap", "0.0625")),
    Fault("sts-outright-tick-coarse", "STS-tick", "gives outrights a tick of 1/4", tick("usd-swap", "0.25")),
    Fault("sts-spread-tick-fine", "STS-tick", "gives spreads a tick of 1/8", tick("usd-swap-spread", "0.125")),
    Fault("sts-spread-tick-coarse", "STS-tick", "gives spreads a tick of 1/2", tick("usd-swap-spread", "0.5")),
    Fault(
        "sts-crossing-at-midpoint",
        "STS-ordinary",
        "trades flagged orders that cross at their midpoint",
        around("market:Market.report_trade", crossing_splits),
    ),
    *and_each_side(
        Fault(
            "sts-arriving-flag-enough",
            "STS-both",
            "splits when only the arriving order is flagged",
            around("split:plan", resting_flag_unchecked),
        )
    ),
    *and_each_side(
        Fault(
            "sts-resting-flag-enough",
            "STS-both",
            "splits when only the resting order is flagged",
            around("matching:match", arriving_flag_unchecked),
        )
    ),
    Fault(
        "sts-odd-lot-to-one-side",
        "STS-odd",
        "gives the odd lot of a split to one rate",
        traded_as(lambda lots, one, other: [(one, lots - lots // 2), (other, lots // 2)]),
    ),
    Fault(
        "sts-odd-lot-lost",
        "STS-odd",
        "rounds both halves of an odd split down",
        setting("split:half", lambda lots: str(lots // 2)),
    ),
    Fault(
        "sts-minimum-exclusive",
        "STS-size",
        "wants more than the minimum size",
        entries("contracts:SPLIT_MINIMUMS", {years: least + 1 for years, least in SPLIT_MINIMUMS.items()}),
    ),
    *(
        Fault(
            f"sts-minimum-{years}y-{least + by}",
            "STS-size",
            f"takes {least + by} as the minimum for {years} years",
            entries("contracts:SPLIT_MINIMUMS", {years: least + by}),
        )
        for years, least in SPLIT_MINIMUMS.items()
        for by in (-1, 1)
    ),
    Fault(
        "sts-resting-size-unchecked",
        "STS-size",
        "checks the minimum on the arriving order only",
        setting("split:flag_takes_effect", lambda *_: True),
        around("split:plan", resting_size_unchecked),
    ),
    Fault(
        "sts-reaches-past-best",
        "STS-best",
        "splits with a flagged order behind the best rate",
        around("matching:match", reaches_past_best),
    ),
    *and_each_side(
        Fault(
            "sts-one-trade",
            "STS-halves",
            "reports a split as one trade at the midpoint",
            traded_as(lambda lots, one, other: [((one + other) / 2, lots)]),
        )
    ),
    Fault(
        "sts-whole-at-each",
        "STS-halves",
        "trades the whole size at each rate",
        traded_as(lambda lots, one, other: [(one, lots), (other, lots)]),
    ),
    *and_each_contract(
        Fault(
            "sts-two-ticks",
            "STS-one-tick",
            "splits a market two ticks wide",
            setting("split:one_tick_apart", lambda one, other, tick: 0 < abs(one - other) <= 2 * tick),
        ),
        "usd-swap",
        "usd-swap-spread",
    ),
    Fault(
        "sts-under-a-tick",
        "STS-one-tick",
        "wants the market narrower than a tick, and so never splits",
        setting("split:one_tick_apart", lambda one, other, tick: abs(one - other) < tick),
    ),
    Fault(
        "sts-not-ioc",
        "STS-types",
        "does not split immediate-or-cancel orders",
        not_for(lambda order: order.time_in_force == "ioc"),
    ),
    Fault("sts-not-icebergs", "STS-types", "does not split icebergs", not_for(lambda order: order.peak is not None)),
    Fault(
        "sts-fok-misses-split",
        "STS-types",
        "kills a fill-or-kill order that a split would fill",
        fill_test(lambda order, levels: within_limit(order, levels) >= order.remaining),
    ),
    Fault(
        "sts-all-at-resting-rate",
        "STS-example-50",
        "trades all of a split at the resting rate",
        traded_as(lambda lots, resting, _: [(resting, lots)]),
    ),
    Fault(
        "sts-flag-ignored",
        "STS-example-10y",
        "ignores the split the spread flag",
        with_field("split_the_spread", lambda _: None),
    ),
    Fault(
        "sts-flag-spent",
        "STS-both",
        "takes the flag off an order that has split once",
        around("matching:split_spread", flag_spent),
    ),
    Fault(
        "sts-resize-drops-flag",
        "STS-both",
        "takes the flag off an order whose size is revised",
        around("orders:resize", resize_drops_flag),
    ),
    Fault(
        "sts-trades-or-splits",
        "STS-best",
        "does not split an order that has just traded",
        around("matching:split_spread", trades_or_splits),
    ),
]
