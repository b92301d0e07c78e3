"""One fault of each kind that passed release 0.1.0. Several are from public bug reports on real engines."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import matching, orders
from matchproof.reference_engine.book import Level, Order
from matchproof.reference_engine.clock import NEW_YORK
from matchproof.reference_engine.contracts import exponent
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import stops, timetable
from matchproof.reference_engine.steps import Step
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Fault, around, ignoring, on_request, setting

POOL, SHARING = 4096, 256
VALID_FIELDS = {"user_id": "U0000000000", "account": "A", "cti": "4", "origin": "1"}


@dataclass
class Memory:
    started: date | None = None
    first_prices: dict[str, Decimal] = field(default_factory=dict)


def note_the_start(open_market: Any, *arguments: Any) -> Market:
    market: Market = open_market(*arguments)
    market.state(Memory).started = market.now.date()
    return market


def steps_at_the_start(steps_in_force: Any, market: Market, instrument: Any) -> Any:
    steps = steps_in_force(market, instrument)
    if instrument.algorithm != "time-pro-rata" or instrument.is_configured:
        return steps
    power = exponent(instrument.contract, market.state(Memory).started or market.now.date(), market.environment)
    return (*steps[:-1], Step("passes", exponent=power))


def first_price_again(price_from_quotes: Any, listing: Any) -> Any:
    price = price_from_quotes(listing)
    if price is None or not hasattr(listing, "followers"):
        return price
    return listing.market.state(Memory).first_prices.setdefault(listing.symbol, price)


def options_trade_on(is_due: Any, market: Market, book: Any) -> Any:
    local = market.now.astimezone(NEW_YORK)
    is_short_day = local.date() in timetable.EARLY_CLOSES and 13 <= local.hour < 17
    return "open" if book.instrument.is_option and is_short_day else is_due(market, book)


def maker_no_more(revise: Any, market: Market, request: Message) -> None:
    revise(market, request)
    if order := market.resting.get(request["id"]):
        order.maker = None


def old_visible_if_raised(revised_peak: Any, order: Order, *arguments: Any) -> Any:
    peak = revised_peak(order, *arguments)
    return min(peak, order.peak) if peak and order.peak else peak


def whole_visible(request: Message) -> Message:
    return request | {"visible": str(int(Decimal(request["visible"])))} if "visible" in request else request


def counted_by_series(check_size: Any, entries: list[Message]) -> None:
    for symbol in {each.get("symbol") for each in entries}:
        check_size([each for each in entries if each.get("symbol") == symbol])


def leaves_a_ghost(submit: Any, market: Market, request: Message) -> None:
    try:
        submit(market, request)
    except Refusal:
        if request["id"] in market.used_ids and request["id"] not in market.resting and "price" in request:
            ghost = Order(request["id"], request["symbol"], request["side"], None, 1, shown=1)
            market.add(ghost, Decimal(request["price"]))
            market.state(Ghosts).ids.add(ghost.id)
        raise


@dataclass
class Ghosts:
    ids: set[str] = field(default_factory=set)


def without_ghosts(view: Any, market: Market, request: Message) -> Message:
    book = view(market, request)
    return {side: [each for each in book[side] if each["id"] not in market.state(Ghosts).ids] for side in book}


def forgets_the_best(cancel: Any, market: Market, request: Message) -> None:
    order = market.resting_order(request["id"])
    side = market.books[order.symbol].sides[order.side]
    was_alone_at_the_best = (best := side.best()) is not None and list(best.queue) == [order.id]
    cancel(market, request)
    vars(side)["is_hidden"] = was_alone_at_the_best and order.side == "sell"


def found_again(add: Any, side: Any, *arguments: Any) -> Any:
    vars(side)["is_hidden"] = False
    return add(side, *arguments)


def sweeps_what_it_sees(sweep: Any, market: Market, book: Any, order: Order) -> None:
    if not vars(book.facing(order)).get("is_hidden"):
        sweep(market, book, order)


def trades_first(submit: Any, market: Market, request: Message) -> None:
    if request["id"] not in market.resting or "price" not in request:
        submit(market, request)
        return
    order = orders.read_order(market, request | {"id": "?"})
    order.id = request["id"]
    matching.sweep(market, market.books[order.symbol], order)
    market.events.append({"event": "rejected", "id": order.id, "reason": "its id is taken"})


def only_the_first_share(share_level: Any, market: Market, book: Any, level: Level, lots: int) -> Any:
    first = Level(level.price, holder=level.holder)
    first.queue.update(list(level.queue.items())[:SHARING])
    is_crowded = len(level.queue) > SHARING and lots < matching.volume_at(first)
    return share_level(market, book, first if is_crowded else level, lots)


def lost_past_the_pool(enter: Any, market: Market, book: Any, order: Order, **keywords: Any) -> None:
    enter(market, book, order, **keywords)
    if len(market.resting) > POOL and order.id in market.resting:
        market.remove(order)


def wrapped(resize: Any, order: Order, level: Level, total: int, *arguments: Any) -> None:
    resize(order, level, 2**32 if 2**31 <= total < order.remaining < 2**32 else total, *arguments)


def only_the_first_stop(market: Market, execute: Any, trade: Message) -> None:
    book = market.books[trade["symbol"]]
    for order in [each for each in book.held.values() if each.stop_price is not None]:
        if not stops.is_triggered(order, Decimal(trade["price"]), market.readings):
            return
        market.release(order)
        market.follow_ups.append(lambda order=order: execute(market, book, order))  # type: ignore[misc]


FAULTS = [
    Fault(
        "exponent-at-start-up",
        "TPR-1.4",
        "chooses the exponent at start-up",
        around("engine:open_market", note_the_start),
        around("matching:steps_in_force", steps_at_the_start),
    ),
    Fault(
        "first-settlement-price-again",
        "MET-14.3",
        "publishes the metals' first settlement price every day",
        around("settlement.listing:Listing.price_from_quotes", first_price_again),
    ),
    Fault(
        "options-after-an-early-close",
        "MET-4.1",
        "lets the options trade on after an early close",
        around("sessions.phases:phase_of", options_trade_on),
    ),
    Fault(
        "entry-fields-on-sales",
        "MET-9.1iii",
        "checks the four entry fields on sales alone",
        ignoring("entry_fields:check_entry_fields"),
        only=lambda _, request: request.get("side") == "buy",
    ),
    Fault(
        "contingent-entry-fields",
        "MET-9.1iii",
        "does not check a contingent order's entry fields",
        on_request(lambda request: VALID_FIELDS | request | {"cti": "4", "origin": "1", "user_id": "U0000000000"}),
        only=lambda _, request: request["op"] == "submit-contingent",
    ),
    Fault(
        "revised-maker", "MET-7.3-dmm", "takes a maker's 8% once it is revised", around("orders:revise", maker_no_more)
    ),
    Fault(
        "tenth-with-a-price",
        "RQ-2.6",
        "skips the tenth in a revision of price and size together",
        ignoring("reserved_quantity:check_tenth"),
        only=lambda _, request: request["op"] == "revise" and {"price", "quantity"} <= request.keys(),
    ),
    Fault(
        "raised-visible-unused",
        "RQ-3.2-refill",
        "never uses a raised visible quantity",
        around("reserved_quantity:revised_peak", old_visible_if_raised),
    ),
    Fault(
        "visible-part-of-a-lot",
        "FND-quantity",
        "takes a visible part that is not whole lots",
        on_request(whole_visible),
    ),
    Fault(
        "batch-limit-by-series",
        "MET-8.1ii",
        "counts the 65 of a batch for each series",
        around("sessions.batches:check_size", counted_by_series),
    ),
    Fault(
        "ghost-of-a-reused-id",
        "FND-gone",
        "leaves a ghost when it refuses a cancelled order's id",
        around("orders:submit", leaves_a_ghost),
        around("views:public_book", without_ghosts),
    ),
    Fault(
        "cancel-hides-the-rest",
        "FND-cancel",
        "loses sight of the other offers when the best is cancelled",
        around("orders:cancel", forgets_the_best),
        around("book:Side.add", found_again),
        around("matching:sweep", sweeps_what_it_sees),
    ),
    Fault(
        "reused-id-trades",
        "FND-id",
        "lets a reused id trade before it is refused",
        around("orders:submit", trades_first),
    ),
    Fault(
        "only-256-share",
        "TPR-2.2",
        "shares among the first 256 orders alone",
        around("matching:share_level", only_the_first_share),
    ),
    Fault(
        "fixed-pool", "FND-deep", "takes and loses orders past a fixed pool", around("orders:enter", lost_past_the_pool)
    ),
    Fault(
        "revision-wraps",
        "FND-revise",
        "wraps the size of a large order that is revised",
        around("orders:resize", wrapped),
    ),
    Fault(
        "far-stop-blocks",
        "ORD-stop",
        "lets a far stop block a near one",
        setting("sessions.stops:on_trade", only_the_first_stop),
    ),
]
