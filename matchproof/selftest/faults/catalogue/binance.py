"""Mistakes in Binance's rules, beyond those that follow from its contract's rules."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from matchproof.reference_engine.book import Book, Order
from matchproof.reference_engine.common import prices
from matchproof.reference_engine.house.rules import Bounds
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import stops
from matchproof.reference_engine.wire import Message, Refusal
from matchproof.selftest.faults.fault import Fault, around, ignoring, on_request, setting

WITHIN, BOUNDS = "house.limits:check_within", "house.ranges:bounds_for"


def with_mode(asked: str, taken: str) -> Any:
    return on_request(
        lambda request: request | {"self_trade": taken} if request.get("self_trade") == asked else request
    )


def without(field: str) -> Any:
    return on_request(lambda request: {name: value for name, value in request.items() if name != field})


def makers_mode(prevent: Any, market: Market, level: Any, arriving: Order, resting: Order) -> Any:
    arriving.self_trade = resting.self_trade or arriving.self_trade
    return prevent(market, level, arriving, resting)


def by_ticks(pegged_price: Any, market: Market, book: Book, order: Order) -> Any:
    levels, order.peg_levels = order.peg_levels, 0
    return prices.less_keen(pegged_price(market, book, order), order.side, book.instrument.tick * levels)


def deepest_if_need_be(price_behind: Any, side: Any, levels: int) -> Any:
    return price_behind(side, min(levels, max(0, len(side.levels) - 1)))


def share_of_the_first_price(trail_after: Any, order: Order, price: Decimal) -> None:
    order.trail = order.trail or price * (order.trail_share or 0)
    trail_after(order, price)


def from_its_stop_price(on_trade: Any, market: Market, execute: Any, trade: Message) -> None:
    starts = {each: each.activation_price for each in market.books[trade["symbol"]].held.values()}
    on_trade(market, execute, trade)
    for order, start in starts.items():
        if start is not None and order.activation_price is None:
            stops.trail_after(order, start)


def ignoring_bound(ignored: str) -> Any:
    return around(WITHIN, lambda check, name, value, bounds: name == ignored or check(name, value, bounds))


def edges_outside(check: Any, name: str, value: Decimal | None, bounds: Bounds) -> None:
    if value is not None and value in bounds:
        raise Refusal("it is at a limit")
    check(name, value, bounds)


def only_prices_against_it(within: Any, market: Market, book: Book, order: Order, bounds: Bounds, arrive: Any) -> Any:
    return within(market, book, order, Bounds(None, bounds.high) if order.side == "buy" else Bounds(bounds.low), arrive)


def at_the_first_price(spend: Any, market: Market, book: Book, order: Order) -> None:
    order.price = best.price if (best := book.facing(order).best()) else None
    spend(market, book, order)


def in_limits_on_entry_only(revise: Any, market: Market, request: Message) -> None:
    books = {book: book.instrument for book in market.books.values()}
    for book in books:
        book.instrument = replace(book.instrument, safeguards=None)
    try:
        revise(market, request)
    finally:
        for book, instrument in books.items():
            book.instrument = instrument


FAULTS = [
    Fault(
        "bin-stp-makers-mode",
        "BIN-stp",
        "lets the maker's mode decide",
        around("common.self_trade:prevent", makers_mode),
    ),
    Fault(
        "bin-stp-both-as-taker",
        "BIN-stp",
        "ends only the taker under EXPIRE_BOTH",
        with_mode("cancel-both", "cancel-newest"),
    ),
    Fault(
        "bin-stp-decrement-ends", "BIN-stp", "ends both orders under DECREMENT", with_mode("decrement", "cancel-both")
    ),
    Fault(
        "bin-transfer-ends-taker",
        "BIN-transfer",
        "ends only the taker under TRANSFER",
        with_mode("transfer", "cancel-newest"),
    ),
    Fault(
        "bin-amend-equal",
        "BIN-amend",
        "takes an amendment to the same quantity",
        around("house.limits:check_reduces", lambda check, order, price, total: check(order, price, total - 1)),
    ),
    Fault(
        "bin-amend-price",
        "BIN-amend",
        "takes a new price along with a smaller quantity",
        around("house.limits:check_reduces", lambda check, order, price, total: check(order, order.price, total)),
    ),
    Fault("bin-take-profit-as-stop", "BIN-take-profit", "takes a take-profit for a stop-loss", without("if_touched")),
    Fault(
        "bin-trailing-at-once",
        "BIN-trailing",
        "starts tracking before the stop price trades",
        without("activation_price"),
    ),
    Fault(
        "bin-trailing-fixed-amount",
        "BIN-trailing",
        "turns the delta into an amount once, at the first price",
        around("sessions.stops:trail_after", share_of_the_first_price),
    ),
    Fault(
        "bin-trailing-from-stop",
        "BIN-trailing",
        "takes the stop price for the first extreme, and not the trade that met it",
        around("sessions.stops:on_trade", from_its_stop_price),
    ),
    Fault(
        "bin-peg-by-ticks", "BIN-peg", "counts a peg's offset in ticks", around("common.pegs:pegged_price", by_ticks)
    ),
    Fault(
        "bin-peg-deepest",
        "BIN-peg",
        "pegs to the deepest price if there are too few",
        around("common.pegs:price_behind", deepest_if_need_be),
    ),
    Fault("bin-oco-amends-one", "BIN-oco", "amends only one order of an OCO", ignoring("common.pairs:match_size")),
    Fault(
        "bin-oco-unlinked", "BIN-oco", "never cancels the other order of an OCO", ignoring("common.pairs:cancel_other")
    ),
    Fault(
        "bin-quote-one-price",
        "BIN-quote",
        "spends a sum at the best price alone",
        around("common.funds:spend", at_the_first_price),
    ),
    *(
        Fault(
            f"bin-no-{name.replace(' ', '-')}-filter",
            "BIN-filters",
            f"has no filter on the {name}",
            ignoring_bound(name),
        )
        for name in ("price", "stop price", "quantity", "value")
    ),
    Fault("bin-filter-edges", "BIN-filters", "refuses an order at the edge of a filter", around(WITHIN, edges_outside)),
    Fault(
        "bin-filter-on-entry",
        "BIN-filters",
        "lets an amendment past the filters",
        around("orders:revise", in_limits_on_entry_only),
    ),
    Fault("bin-no-range", "BIN-range", "has no price range", setting(BOUNDS, lambda market, book: None)),
    Fault(
        "bin-range-rests",
        "BIN-range",
        "rests a taker that reaches the edge of the range",
        setting("house.ranges:halt", lambda *_: True),
    ),
    Fault(
        "bin-range-one-edge",
        "BIN-range",
        "lets a taker trade out of the range where that favours it",
        around("house.arrivals:within_bounds", only_prices_against_it),
    ),
]
