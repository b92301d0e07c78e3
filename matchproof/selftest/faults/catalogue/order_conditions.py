"""Mistakes in post-only, hidden and all-or-none orders, and in minimums."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine.book import Book, Level, Order
from matchproof.reference_engine.common import meeting, prices
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Change, Fault, around, on_request, setting
from matchproof.selftest.faults.scopes import in_contract

POST_ONLY, HIDDEN, MINIMUM, ALL_OR_NONE = "ORD-post-only", "ORD-hidden", "ORD-minimum", "ORD-all-or-none"
ADD, DEPLETE, RESIZE = "market:Market.add", "matching:deplete", "orders:resize"


def unread(field: str) -> Change:
    return on_request(lambda request: {name: value for name, value in request.items() if name != field})


def lost_in(target: str, flag: str) -> Change:
    """The order that the target is given loses a flag."""

    def losing(original: Any, *given: Any) -> Any:
        setattr(next(each for each in given if isinstance(each, Order)), flag, False)
        return original(*given)

    return around(target, losing)


def to_the_front(flag: str) -> Change:
    def add(original: Any, market: Market, order: Order, price: Any) -> Level:
        level: Level = original(market, order, price)
        if getattr(order, flag):
            level.queue.move_to_end(order.id, last=False)
        return level

    return around(ADD, add)


def crossing_if(test: Callable[[Order, Order], object]) -> Change:
    """`test` is given the post-only order and each one within its limit."""
    return setting(
        "common.post_only:crosses",
        lambda book, order: any(test(order, each) for each in meeting.orders_in_reach(book, order)),
    )


def crosses_a_tick_early(crosses: Any, book: Book, order: Order) -> bool:
    best = book.facing(order).best()
    is_next = best is not None and order.price == prices.one_tick_short(best.price, order.side, book.instrument)
    return is_next or bool(crosses(book, order))


def short_of_the_last_trade(may_rest: Any, market: Market, book: Book, order: Order) -> bool:
    last = market.last_prices.get(order.symbol)
    return (last is None or not order.accepts(last)) and bool(may_rest(market, book, order))


def counting(applies: Callable[[Order], object], lots_of: Callable[[Order], int]) -> Change:
    """For some arriving orders, what is there is a plain sum over the resting orders within the limit."""

    def forecast(original: Any, market: Market, book: Book, order: Order) -> Any:
        if not applies(order):
            return original(market, book, order)
        return meeting.Forecast(sum(map(lots_of, meeting.orders_in_reach(book, order))), None)

    return around("common.meeting:forecast", forecast)


def on_show(order: Order) -> int:
    return 0 if order.hidden else order.shown


def is_fok(order: Order) -> bool:
    return order.time_in_force == "fok"


def beyond_the_limit(applies: Callable[[Order], object]) -> Change:
    return around(
        "common.meeting:forecast",
        lambda forecast, market, book, order: forecast(
            market, book, replace(order, price=None) if applies(order) else order
        ),
    )


def at_the_best_price(forecast: Any, market: Market, book: Book, order: Order) -> Any:
    best = book.facing(order).best()
    if order.minimum and best is not None and order.accepts(best.price):
        order = replace(order, price=best.price)
    return forecast(market, book, order)


def needing(lots: Callable[[Order], int]) -> Change:
    return around("common.meeting:lots_needed", lambda needed, order: lots(order) if order.minimum else needed(order))


def minimum_kept(execute: Any, market: Market, book: Book, order: Order, *rest: Any, **named: Any) -> None:
    minimum = order.minimum
    execute(market, book, order, *rest, **named)
    order.minimum = minimum


def minimum_for_each_fill(trade: Any, market: Market, book: Book, level: Level, order: Order, fills: Any) -> None:
    if any(lots < (order.minimum or 0) for _, lots in fills):
        raise Refusal("a fill is below the minimum")
    trade(market, book, level, order, fills)


def minimum_mended(read: Any, request: Message, order: Order, book: Book) -> Any:
    try:
        return read(request, order, book)
    except Refusal:
        return order.remaining


def hidden_unseen_by(applies: Callable[[Order], object]) -> Change:
    return around(
        "common.meeting:in_turn",
        lambda in_turn, market, book, level, order: tuple(
            [each for each in turn if not (each.hidden and applies(order))]
            for turn in in_turn(market, book, level, order)
        ),
    )


def status_shows(status: Any, market: Market, request: Message) -> Message:
    reply: Message = status(market, request)
    order = market.resting.get(request["id"])
    return reply | {"visible": reply["remaining"]} if order and order.hidden else reply


def held_up(meet: Any, market: Market, book: Book, level: Level, order: Order) -> Any:
    return not meeting.fits(level.first(), order.remaining) or meet(market, book, level, order)


def sent_back_when_passed(meet: Any, market: Market, book: Book, level: Level, order: Order) -> Any:
    if not meeting.fits(level.first(), order.remaining):
        level.send_back(level.first())
    return meet(market, book, level, order)


def fitted_on_arrival(sweep: Any, market: Market, book: Book, order: Order) -> Any:
    for each in meeting.orders_in_reach(book, order):
        each.all_or_none = each.all_or_none and each.remaining > order.remaining
    return sweep(market, book, order)


FAULTS = [
    Fault("ord-post-only-ignored", POST_ONLY, "lets a post-only order take", unread("post_only")),
    Fault(
        "ord-post-only-locks",
        POST_ONLY,
        "rests a post-only order at the best opposite price",
        crossing_if(lambda order, resting: order.price != resting.price),
    ),
    Fault(
        "ord-post-only-shown",
        POST_ONLY,
        "tests a post-only order against the shown orders alone",
        crossing_if(lambda _, resting: not resting.hidden),
    ),
    Fault(
        "ord-post-only-a-tick-early",
        POST_ONLY,
        "kills a post-only order that is one tick short",
        around("common.post_only:crosses", crosses_a_tick_early),
    ),
    Fault(
        "ord-post-only-any-opposite",
        POST_ONLY,
        "kills a post-only order whenever the other side has orders",
        setting("common.post_only:crosses", lambda book, order: book.facing(order).best() is not None),
    ),
    Fault(
        "ord-post-only-last-trade",
        POST_ONLY,
        "tests a post-only order against the last trade",
        around("common.post_only:may_rest", short_of_the_last_trade),
    ),
    Fault("ord-post-only-jumps", POST_ONLY, "puts a post-only order first in its queue", to_the_front("post_only")),
    Fault("ord-post-only-on-entry", POST_ONLY, "lets a revised post-only order take", lost_in(ADD, "post_only")),
    Fault("ord-post-only-fill", POST_ONLY, "forgets post-only after a part fill", lost_in(DEPLETE, "post_only")),
    Fault("ord-post-only-resize", POST_ONLY, "forgets post-only after a change of size", lost_in(RESIZE, "post_only")),
    Fault("ord-hidden-shown", HIDDEN, "shows a hidden order", unread("hidden")),
    Fault("ord-hidden-fill", HIDDEN, "shows a hidden order after a part fill", lost_in(DEPLETE, "hidden")),
    Fault("ord-hidden-resize", HIDDEN, "shows a hidden order after a change of size", lost_in(RESIZE, "hidden")),
    Fault(
        "ord-hidden-status",
        HIDDEN,
        "gives a hidden order's status a visible size",
        around("views:order_status", status_shows),
    ),
    Fault(
        "ord-hidden-not-at-market",
        HIDDEN,
        "keeps hidden orders from market orders",
        hidden_unseen_by(lambda order: order.price is None),
    ),
    Fault(
        "ord-hidden-not-in-pro-rata",
        HIDDEN,
        "passes over hidden orders under pro rata",
        hidden_unseen_by(lambda _: True),
        only=in_contract("plain-pro-rata"),
    ),
    Fault("ord-hidden-not-for-fok", HIDDEN, "counts only what shows for fill-or-kill", counting(is_fok, on_show)),
    Fault("ord-hidden-latest-first", HIDDEN, "fills the latest hidden order first", to_the_front("hidden")),
    Fault("ord-minimum-ignored", MINIMUM, "ignores a minimum", unread("min_quantity")),
    Fault("ord-minimum-exclusive", MINIMUM, "wants more than the minimum", needing(lambda o: (o.minimum or 0) + 1)),
    Fault("ord-minimum-whole", MINIMUM, "takes a minimum for fill-or-kill", needing(lambda order: order.remaining)),
    Fault(
        "ord-minimum-shown",
        MINIMUM,
        "counts only what shows towards a minimum",
        counting(lambda order: order.minimum, on_show),
    ),
    Fault(
        "ord-minimum-beyond-limit",
        MINIMUM,
        "counts lots beyond the limit towards a minimum",
        beyond_the_limit(lambda order: order.minimum),
    ),
    Fault(
        "ord-minimum-best-price",
        MINIMUM,
        "looks for a minimum at the best price alone",
        around("common.meeting:forecast", at_the_best_price),
    ),
    Fault(
        "ord-minimum-each-fill",
        MINIMUM,
        "wants each fill to be as large as the minimum",
        around("common.meeting:trade_with", minimum_for_each_fill),
    ),
    Fault("ord-minimum-kept", MINIMUM, "applies a minimum again on revision", around("orders:execute", minimum_kept)),
    Fault(
        "ord-minimum-unchecked",
        MINIMUM,
        "takes an order with a minimum that it cannot have",
        around("common.terms:read_minimum", minimum_mended),
    ),
    Fault("ord-aon-ignored", ALL_OR_NONE, "fills an all-or-none order in part", unread("all_or_none")),
    Fault(
        "ord-aon-killed",
        ALL_OR_NONE,
        "kills an all-or-none order that cannot fill on arrival",
        setting("common.meeting:fall_short", lambda *_: False),
    ),
    Fault("ord-aon-on-entry", ALL_OR_NONE, "forgets all-or-none once the order rests", lost_in(ADD, "all_or_none")),
    Fault("ord-aon-resize", ALL_OR_NONE, "forgets all-or-none after a change of size", lost_in(RESIZE, "all_or_none")),
    Fault(
        "ord-aon-exclusive",
        ALL_OR_NONE,
        "passes over an all-or-none order with just enough lots to fill it",
        around("common.meeting:fits", lambda fits, resting, lots: fits(resting, lots - 1)),
    ),
    Fault(
        "ord-aon-shown",
        ALL_OR_NONE,
        "counts only what shows for an arriving all-or-none order",
        counting(lambda order: order.all_or_none, on_show),
    ),
    Fault(
        "ord-aon-counted",
        ALL_OR_NONE,
        "counts an all-or-none order that is too large towards fill-or-kill",
        counting(is_fok, lambda resting: resting.remaining),
    ),
    Fault(
        "ord-aon-by-full-size",
        ALL_OR_NONE,
        "tests an all-or-none order against the arriving order's full size",
        around("common.meeting:sweep", fitted_on_arrival),
    ),
    Fault(
        "ord-aon-blocks",
        ALL_OR_NONE,
        "lets an all-or-none order hold up its queue",
        around("common.meeting:meet_level", held_up),
    ),
    Fault(
        "ord-aon-sent-back",
        ALL_OR_NONE,
        "sends an all-or-none order to the back when it is passed over",
        around("common.meeting:meet_level", sent_back_when_passed),
    ),
]
