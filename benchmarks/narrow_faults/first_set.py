"""Narrow faults, chosen from the notices and the protocol without sight of the scenarios."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from itertools import dropwhile, takewhile
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import Readings, ReferenceEngine, matching
from matchproof.reference_engine.book import Book, Level, Order, Side
from matchproof.reference_engine.clock import NEW_YORK
from matchproof.reference_engine.contracts import TIME_PRO_RATA, Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import phases
from matchproof.reference_engine.settlement.arithmetic import to_tick, weighted_average
from matchproof.reference_engine.settlement.listing import CLEARING_PRICE
from matchproof.reference_engine.settlement.london import LONDON, LondonListing
from matchproof.reference_engine.settlement.metals import MINIS, OPTIONS, MetalsListing
from matchproof.reference_engine.surveillance.desk import Desk
from matchproof.reference_engine.surveillance.discussions import Entry
from matchproof.reference_engine.wire import Refusal, read_whole, write_decimal
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, setting

Original = Callable[..., Any]
Fills = list[tuple[Order, int]]


@dataclass
class Notes:
    """What the faults remember until the next reset. Each uses a field or two."""

    sizes: dict[Order, int] = field(default_factory=dict)  # as entered or last revised
    first_peaks: dict[Order, int | None] = field(default_factory=dict)
    phantom_lots: dict[Level, int] = field(default_factory=dict)
    unindexed: set[Order] = field(default_factory=set)
    ghosts: dict[str, str] = field(default_factory=dict)
    old_sizes: dict[Order, int] = field(default_factory=dict)
    once_ahead: dict[tuple[Order, Level], set[str]] = field(default_factory=dict)
    born: dict[Level, datetime] = field(default_factory=dict)
    sweep: tuple[Level | None, int] | None = None  # the first level that an order met, and its whole size
    london_offset: timedelta | None = None
    calculated: dict[str, Decimal | None] = field(default_factory=dict)
    overrides: dict[str, Decimal] = field(default_factory=dict)
    cap_used: dict[tuple[str, str], int] = field(default_factory=dict)
    batch_checked: bool = False
    last_trades: dict[str, Message] = field(default_factory=dict)


def revising(engine: ReferenceEngine, request: Message) -> bool:
    return request.get("op") == "revise"


def named(market: Market, request: Message) -> Order | None:
    """The order that a request names, if it is on a book."""
    order_id = request.get("id")
    order = market.resting.get(order_id) if isinstance(order_id, str) else None
    return None if order is None or order.waits_for else order


def level_of(market: Market, order: Order) -> Level | None:
    rests = market.resting.get(order.id) is order and not order.waits_for
    return market.books[order.symbol].level_of(order) if rests else None


def requeue(level: Level, ids: Iterable[str]) -> None:
    """Send those that are still there to the back, in turn."""
    for order_id in ids:
        if order_id in level.queue:
            level.queue.move_to_end(order_id)


def note_entry(accept: Original, market: Market, order: Order) -> None:
    notes = market.state(Notes)
    notes.sizes[order], notes.first_peaks[order] = order.remaining, order.peak
    accept(market, order)


def note_new_size(revise: Original, market: Market, request: Message, order: Order | None) -> None:
    revise(market, request)
    if order is not None and "quantity" in request:
        lot = market.books[order.symbol].instrument.lot
        market.state(Notes).sizes[order] = read_whole(request, "quantity", 1, lot)


def note_sweep(match: Original, market: Market, book: Book, order: Order) -> None:
    notes = market.state(Notes)
    notes.sweep = book.facing(order).best(), order.remaining
    match(market, book, order)
    notes.sweep = None


NOTING_ENTRIES = around("orders:accept", note_entry)
NOTING_SWEEPS = around("matching:match", note_sweep)


def on_reprice(**changed: Any) -> Change:
    """Alter an order as it goes back in. For faults that act on revisions alone."""

    def enter(original: Original, market: Market, book: Book, order: Order, **keywords: Any) -> None:
        for name, value in changed.items():
            setattr(order, name, value)
        original(market, book, order, **keywords)

    return around("orders:enter", enter)


# The foundation


def note_reduction(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    level, before = (level_of(market, order), order.remaining) if order else (None, 0)
    revise(market, request)
    if order and level and level_of(market, order) is level and order.remaining < before:
        phantom = market.state(Notes).phantom_lots
        phantom[level] = phantom.get(level, 0) + before - order.remaining


def fills_on_stale_depth(can_fill: Original, market: Market, book: Book, order: Order) -> bool:
    if can_fill(market, book, order):
        return True
    phantom = market.state(Notes).phantom_lots
    within = takewhile(lambda level: order.accepts(level.price), book.facing(order))
    return sum(matching.volume_at(level) + phantom.get(level, 0) for level in within) >= order.remaining


def index_before_checking(read_new_id: Original, market: Market, request: Message) -> Any:
    order, symbol = named(market, request), request.get("symbol")
    if order and isinstance(symbol, str) and symbol in market.books and symbol != order.symbol:
        market.state(Notes).unindexed.add(order)
    return read_new_id(market, request)


def cancel_by_index(cancel: Original, market: Market, request: Message) -> None:
    if named(market, request) in market.state(Notes).unindexed:
        raise Refusal("the order is not in that book")
    cancel(market, request)


def top_up_in_place(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    size = market.state(Notes).sizes.get(order, 0) if order else 0
    level = level_of(market, order) if order and order.peak is None and order.remaining < size else None
    before, queue = (order.remaining, list(level.queue)) if order and level else (0, [])
    note_new_size(revise, market, request, order)
    if order and level and level_of(market, order) is level and before < order.remaining <= size:
        requeue(level, queue)


def compare_price_as_text(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    level = level_of(market, order) if order else None
    revise(market, request)
    if order and level and order.price is not None and level_of(market, order) is level:
        spelt = write_decimal(order.price)
        if request.get("price", spelt) != spelt:
            level.send_back(order)


def leave_ghost(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    before = order.remaining if order else 0
    revise(market, request)
    if order and not order.remaining:
        market.state(Notes).ghosts[order.id] = market.quantity(order, before)


def cancel_ghost(cancel: Original, market: Market, request: Message) -> None:
    order_id, ghosts = request.get("id"), market.state(Notes).ghosts
    if isinstance(order_id, str) and order_id in ghosts and order_id not in market.resting:
        market.events.append({"event": "cancelled", "id": order_id, "quantity": ghosts.pop(order_id)})
    else:
        cancel(market, request)


def note_old_size(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    market.state(Notes).old_sizes = {order: order.remaining} if order else {}
    revise(market, request)


def match_old_size(match: Original, market: Market, book: Book, order: Order) -> None:
    added = max(0, order.remaining - market.state(Notes).old_sizes.pop(order, order.remaining))
    order.remaining -= added
    match(market, book, order)
    order.remaining += added


def revive_old_place(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    old = level_of(market, order) if order and "price" in request else None
    if order is None or old is None:
        revise(market, request)
        return
    ahead = set(takewhile(lambda each: each != order.id, old.queue))
    revise(market, request)
    new, once_ahead = level_of(market, order), market.state(Notes).once_ahead
    if new is None or new is old:
        return
    once_ahead[order, old] = ahead
    if (earlier := once_ahead.pop((order, new), None)) is not None:
        requeue(new, [each for each in dropwhile(earlier.__contains__, new.queue) if each != order.id])


# Time pro rata


def keep_environment(handle: Original, engine: ReferenceEngine, request: Message) -> Any:
    if request.get("op") == "reset" and engine.market is not None:
        request = {"environment": engine.market.environment, **request}
    return handle(engine, request)


def date_level(add: Original, market: Market, order: Order, price: Decimal) -> Any:
    level = add(market, order, price)
    market.state(Notes).born.setdefault(level, market.now)
    return level


def share_as_when_born(share_level: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    now, market.now = market.now, market.state(Notes).born.get(level, market.now)
    try:
        return share_level(market, book, level, lots)
    finally:
        market.now = now


def queue_without_holder(queue_at: Original, level: Level, instrument: Instrument, readings: Readings) -> Any:
    queue = queue_at(level, instrument, readings)
    return replace(queue, holder=None, allowance=None) if instrument.algorithm == TIME_PRO_RATA else queue


def in_millionths(queue_weights: Original, volumes: list[int], exponent: int) -> Any:
    weights = queue_weights(volumes, exponent)
    whole = sum(weights)
    if exponent == 1 or not whole:
        return weights
    return [(2_000_000 * weight + whole) // (2 * whole) for weight in weights]


def share_whole_size(share_level: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    sweep, holder = market.state(Notes).sweep, level.holder
    if book.instrument.algorithm != TIME_PRO_RATA or sweep is None or level is sweep[0]:
        return share_level(market, book, level, lots)
    taken = holder.priority_taken if holder else 0
    due: dict[Order, int] = dict(share_level(market, book, level, sweep[1]))
    given = dict.fromkeys(due, 0)
    if holder and holder in due:  # the priority fill still comes first
        given[holder] = min(holder.priority_taken - taken, lots)
        holder.priority_taken = taken + given[holder]
        lots -= given[holder]
    for order in sorted(due, key=lambda each: given[each] - due[each]):
        more = min(due[order] - given[order], lots)
        given[order] += more
        lots -= more
    return [(order, filled) for order, filled in given.items() if filled]


# Reserved quantity


def under_policy(market: Market, order: Order) -> bool:
    return order.peak is not None and market.books[order.symbol].instrument.has_iceberg_policy


def tenth_of_entered(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    applies = order and under_policy(market, order) and "visible" in request and "quantity" not in request
    if order and applies and read_whole(request, "visible") * 10 < market.state(Notes).sizes.get(order, 0):
        raise Refusal("the visible quantity is under a tenth of the total")
    note_new_size(revise, market, request, order)


def restore_first_peak(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    price = order.price if order else None
    revise(market, request)
    if order and order.price != price and "visible" not in request and level_of(market, order):
        first = market.state(Notes).first_peaks.get(order)
        if first is not None and first != order.peak:
            order.peak, order.shown = first, min(first, order.remaining)


def recheck_last_part(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    applies = order and under_policy(market, order) and request.keys().isdisjoint(("quantity", "visible"))
    if order and applies and order.remaining == order.shown:
        raise Refusal("the visible quantity must be below the total")
    revise(market, request)


def open_with_hidden(take: Original, market: Market, book: Book, side: Side, lots: int) -> Any:
    icebergs = [(each, each.shown, each.remaining) for level in side for each in level.queue.values() if each.peak]
    for order, _, remaining in icebergs:
        order.shown = remaining
    fills = take(market, book, side, lots)
    for order, shown, remaining in icebergs:
        left = shown - (remaining - order.remaining)
        order.shown = left if left > 0 else min(order.peak or 0, order.remaining)
    return fills


def top_up_visible(shown: Original, order: Order, total: int, peak: int | None, readings: Readings) -> Any:
    if peak is not None and peak == order.peak and total > order.remaining:
        return min(peak, total)
    return shown(order, total, peak, readings)


# Split the spread


def drop_flag_on_increase(resize: Original, order: Order, level: Level, total: int, *rest: Any) -> None:
    order.may_split = order.may_split and total <= order.remaining
    resize(order, level, total, *rest)


def trade_or_split(match: Original, market: Market, book: Book, order: Order) -> None:
    best = book.facing(order).best() if order.may_split else None
    if best is not None and order.accepts(best.price):
        matching.sweep(market, book, order)
    else:
        match(market, book, order)


def minimum_by_contract(open_market: Original, *arguments: Any) -> Market:
    market: Market = open_market(*arguments)
    minimums: dict[str, int] = {}
    for book in market.books.values():
        if (own := book.instrument.split_minimum) is not None:
            book.instrument = replace(book.instrument, split_minimum=minimums.setdefault(book.instrument.contract, own))
    return market


def split_in_place(split_spread: Original, market: Market, book: Book, order: Order) -> Any:
    level = book.facing(order).best()
    queue = list(level.queue) if level else []
    matched = split_spread(market, book, order)
    if level and matched:
        requeue(level, queue)
    return matched


# Daily settlement


def drop_repeat(note_trade: Original, listing: LondonListing, price: Decimal, lots: int) -> None:
    if listing.book is not None or listing.trades[-1:] != [(listing.market.now, price, lots)]:
        note_trade(listing, price, lots)


def note_offset(plan_day: Original, listing: LondonListing) -> None:
    notes = listing.market.state(Notes)
    if notes.london_offset is None:
        notes.london_offset = listing.market.now.astimezone(LONDON).utcoffset()
    plan_day(listing)


def settles_at_old_offset(listing: LondonListing) -> datetime:
    zone = timezone(listing.market.state(Notes).london_offset or timedelta())
    return datetime.combine(listing.day, listing.settlement_time, zone).astimezone(UTC)


def note_calculated(display: Original, listing: LondonListing, price: Decimal | None) -> None:
    notes = listing.market.state(Notes)
    notes.calculated[listing.symbol] = price
    notes.overrides.pop(listing.symbol, None)
    display(listing, price)


def note_override(revise: Original, listing: LondonListing, price: Decimal) -> None:
    notes = listing.market.state(Notes)
    if price != notes.calculated.get(listing.symbol):
        notes.overrides[listing.symbol] = price
    revise(listing, price)


def transmit_override(listing: LondonListing) -> None:
    listing.announce(CLEARING_PRICE, listing.market.state(Notes).overrides.pop(listing.symbol, listing.price))


def round_twice(order_book_price: Original, listing: LondonListing) -> Any:
    if trades := listing.window_trades():
        return listing.rounded(Fraction(to_tick(weighted_average(trades), listing.tick / 10)))
    return order_book_price(listing)


# The metals


def note_cap_used(cancel: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    level = level_of(market, order) if order else None
    flagged = level is not None and level.holder is order
    cancel(market, request)
    if order and flagged and market.books[order.symbol].instrument.is_metal:
        market.state(Notes).cap_used[order.symbol, order.side] = order.priority_taken


def inherit_cap_used(accept: Original, market: Market, order: Order) -> None:
    accept(market, order)
    level = level_of(market, order)
    if level is not None and level.holder is order:
        used = market.state(Notes).cap_used.pop((order.symbol, order.side), 0)
        order.priority_taken = max(order.priority_taken, used)


def makers_at_first_price(share_level: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    sweep, instrument = market.state(Notes).sweep, book.instrument
    if instrument.maker_share and sweep is not None and level is not sweep[0]:
        book.instrument = replace(instrument, maker_share=Fraction(0))
    try:
        return share_level(market, book, level, lots)
    finally:
        book.instrument = instrument


def match_in_any_phase(execute: Original, market: Market, book: Book, order: Order, *rest: Any) -> None:
    if not phases.is_trading(market, book):
        matching.sweep(market, book, order)
    execute(market, book, order, *rest)


def refill_without_expiry(refill: Original, order: Order, level: Level) -> None:
    refill(order, level)
    order.time_in_force = "gtc"


def remember_unlisted(review_listing: Original, market: Market, book: Book, day: date) -> None:
    if book.listed is not False:
        review_listing(market, book, day)


def begin_batch(submit_batch: Original, market: Market, request: Message) -> None:
    market.state(Notes).batch_checked = False
    submit_batch(market, request)


def check_first_only(check_enabled: Original, market: Market, trader: str, contract: str) -> None:
    notes = market.state(Notes)
    if not notes.batch_checked:
        notes.batch_checked = True
        check_enabled(market, trader, contract)


def stops_on_last_trade(on_trade: Original, market: Market, execute: Original, trade: Message) -> None:
    last, symbol = market.state(Notes).last_trades, trade["symbol"]
    if symbol not in last:
        market.follow_ups.append(lambda: on_trade(market, execute, last.pop(symbol)))
    last[symbol] = trade


def leg_without_flag(take_resting: Original, market: Market, source: Any, lots: int) -> Any:
    level, holder = source.level, source.level.holder
    if holder is None or source.book.instrument.legs:
        return take_resting(market, source, lots)
    level.holder, hidden = None, holder.remaining - holder.shown
    fills = take_resting(market, source, lots)
    if holder.remaining and holder.remaining - holder.shown == hidden:  # neither filled nor refilled
        level.holder = holder
    return fills


def from_best_strategy_price(implied_out: Original, *arguments: Any, **keywords: Any) -> Iterator[Any]:
    for quote in implied_out(*arguments, **keywords):
        orders = quote.strategy
        if orders.level is orders.book.sides[orders.side].best():
            yield quote


def second_leg_past_limit(all_can_fill: Original, market: Market, legs: list[Order]) -> bool:
    if all_can_fill(market, legs):
        return True
    first, second = legs
    facing = market.books[second.symbol].facing(second)
    best = facing.best()
    if best is None or not second.accepts(best.price) or not all_can_fill(market, [first]):
        return False
    return sum(map(matching.volume_at, facing)) >= second.remaining


def legs_without_owner(report_leg: Original, market: Market, quote: Any, givers: Fills, takers: Fills) -> None:
    owners = market.state(Desk).owners
    ids = {order.id for order, _ in (*givers, *takers) if market.books[order.symbol].instrument.legs}
    hidden = {each: owners.pop(each) for each in ids if each in owners}
    report_leg(market, quote, givers, takers)
    owners.update(hidden)


def in_whole_seconds(too_soon: Original, first: Entry, second: Entry) -> Any:
    return too_soon(*(each._replace(time=each.time.replace(microsecond=0)) for each in (first, second)))


def spot_start_by_weekdays(month: str) -> datetime:
    first = date.fromisoformat(f"{month}-01")
    earlier = (first - timedelta(days=days) for days in range(1, 5))
    day = [each for each in earlier if each.weekday() < 5][1]
    return datetime(day.year, day.month, day.day, 17, tzinfo=NEW_YORK)


def relinking(kinds: dict[str, str], key: Callable[[str], str]) -> Change:
    """Followers of some kinds go to the first future whose month has the same key."""

    def link(original: Original, metals: list[MetalsListing]) -> None:
        original(metals)
        firsts: dict[tuple[str, str], MetalsListing] = {}
        for future in metals:
            first = firsts.setdefault((future.contract, key(future.month)), future)
            if first is not future:
                first.followers += [each for each in future.followers if each.contract in kinds]
                future.followers = [each for each in future.followers if each.contract not in kinds]

    return around("settlement.desk:link_to_futures", link)


FAULTS: list[Fault] = [
    Fault(
        "fok-counts-lots-revised-away",
        "FND-fok",
        "counts lots that a reduction took away when it checks a fill-or-kill order, and so fills it in part",
        around("orders:revise", note_reduction),
        around("matching:can_fill", fills_on_stale_depth),
    ),
    Fault(
        "duplicate-id-steals-the-index",
        "FND-id",
        "cannot cancel an order once its id has been refused as a duplicate in another instrument",
        around("orders:read_new_id", index_before_checking),
        around("orders:cancel", cancel_by_index),
    ),
    Fault(
        "top-up-keeps-its-place",
        "FND-revise-priority",
        "lets a partly filled order grow back as far as its former size without losing its place",
        NOTING_ENTRIES,
        around("orders:revise", top_up_in_place),
    ),
    Fault(
        "revised-price-compared-as-text",
        "FND-revise-priority",
        "sends an order to the back when a revision spells its price with other trailing zeros",
        around("orders:revise", compare_price_as_text),
    ),
    Fault(
        "filled-by-revision-still-cancels",
        "FND-gone",
        "cancels an order that its own price revision had wholly filled",
        around("orders:revise", leave_ghost),
        around("orders:cancel", cancel_ghost),
    ),
    Fault(
        "crossing-revision-matches-old-size",
        "FND-revise-priority",
        "trades only the old size when one revision both crosses the market and raises the size",
        around("orders:revise", note_old_size),
        around("matching:match", match_old_size),
        only=revising,
    ),
    Fault(
        "repriced-back-regains-its-place",
        "FND-revise-priority",
        "gives an order its old place when it is repriced away and then back to a queue that still stands",
        around("orders:revise", revive_old_place),
    ),
    Fault(
        "test-environment-outlives-reset",
        "TPR-1.4",
        "stays in the test environment when a later reset names none",
        around("engine:ReferenceEngine.handle", keep_environment),
    ),
    Fault(
        "exponent-fixed-with-the-level",
        "TPR-1.4",
        "keeps the earlier formula at a price whose queue was formed before the change",
        around("market:Market.add", date_level),
        around("matching:share_level", share_as_when_born),
    ),
    Fault(
        "revised-aggressor-skips-priority",
        "TPR-2.4-cap",
        "passes over the time pro rata priority order when it is a revision that trades",
        around("matching:queue_at", queue_without_holder),
        only=revising,
    ),
    Fault(
        "factor-in-millionths",
        "TPR-2.2",
        "holds each time pro rata factor to six decimal places, which moves lots in very large or exact shares",
        around("sharing:queue_weights", in_millionths),
    ),
    Fault(
        "later-prices-share-the-whole-size",
        "TPR-2.2",
        "works out time pro rata shares at a sweep's later prices from the whole order, not from what is left",
        NOTING_SWEEPS,
        around("matching:share_level", share_whole_size),
    ),
    Fault(
        "tenth-of-the-untraded-total",
        "RQ-2.6",
        "holds a revised visible quantity against a tenth of the total as it was before any trades",
        NOTING_ENTRIES,
        around("orders:revise", tenth_of_entered),
    ),
    Fault(
        "reprice-restores-first-visible",
        "RQ-3.2-refill",
        "forgets a revised visible quantity when the iceberg later gets a new price",
        NOTING_ENTRIES,
        around("orders:revise", restore_first_peak),
    ),
    Fault(
        "last-part-cannot-be-repriced",
        "RQ-2.6",
        "refuses a new price for an iceberg that has nothing left hidden",
        around("orders:revise", recheck_last_part),
    ),
    Fault(
        "opening-shares-by-hidden-size",
        "RQ-3.1-algorithm",
        "shares the opening trade by the whole size of each iceberg",
        around("sessions.opening:take", open_with_hidden),
    ),
    Fault(
        "larger-total-tops-up-visible",
        "RQ-2.8",
        "makes a partly traded visible part whole again when the total is raised",
        around("iceberg:shown_after_revision", top_up_visible),
    ),
    Fault(
        "increase-drops-split-flag",
        "STS-both",
        "drops the split flag from an order whose size is raised",
        around("orders:resize", drop_flag_on_increase),
    ),
    Fault(
        "no-split-after-ordinary-trade",
        "STS-best",
        "does not split what is left of an arriving order that has just traded within its limit",
        around("matching:match", trade_or_split),
    ),
    Fault(
        "split-minimum-of-first-tenor",
        "STS-size",
        "gives every tenor of a swap contract the minimum size of the first one listed",
        around("engine:open_market", minimum_by_contract),
    ),
    Fault(
        "split-refill-keeps-its-place",
        "STS-types",
        "leaves an iceberg at the front when a split uses up its visible part",
        around("matching:split_spread", split_in_place),
    ),
    Fault(
        "like-trades-taken-for-duplicates",
        "DSP-2.2.3b",
        "drops a reported trade that has the time, price and size of the one before",
        around("settlement.london:LondonListing.note_trade", drop_repeat),
    ),
    Fault(
        "settlement-misses-clock-change",
        "DSP-2.2.2",
        "settles an hour out if London's clocks have changed since the reset",
        around("settlement.london:LondonListing.plan_day", note_offset),
        setting("settlement.london:LondonListing.settles_at", property(settles_at_old_offset)),
    ),
    Fault(
        "undone-amendment-is-cleared",
        "DSP-2.2.7",
        "sends the clearing house an amendment that was afterwards amended back to the first price",
        around("settlement.london:LondonListing.display", note_calculated),
        around("settlement.london:LondonListing.revise", note_override),
        setting("settlement.london:LondonListing.transmit", transmit_override),
    ),
    Fault(
        "average-rounded-twice",
        "DSP-2.2.3b",
        "rounds the weighted average to a tenth of a tick first, so that one near a half counts as a half",
        around("settlement.london:LondonListing.order_book_price", round_twice),
    ),
    Fault(
        "revision-trades-miss-settlement",
        "DSP-2.2.3a",
        "leaves trades that a revision caused out of a London settlement",
        ignoring("settlement.london:LondonListing.note_trade"),
        only=revising,
    ),
    Fault(
        "cap-carried-past-a-cancel",
        "MET-7.2-cap",
        "charges a cancelled flagged order's fills to the cap of the next one on that side",
        around("orders:cancel", note_cap_used),
        around("orders:accept", inherit_cap_used),
    ),
    Fault(
        "makers-only-at-first-price",
        "MET-7.3-dmm",
        "gives market makers no preference at the later prices of a sweep",
        NOTING_SWEEPS,
        around("matching:share_level", makers_at_first_price),
    ),
    Fault(
        "reprice-forgets-market-maker",
        "MET-7.3-dmm",
        "treats a market maker's order as anyone's once it has a new price",
        on_reprice(maker=None),
        only=revising,
    ),
    Fault(
        "underscore-in-user-id",
        "MET-9.1i",
        "takes an underscore in a user ID for a letter",
        entries("entry_fields:REQUIRED", {"user_id": (re.compile(r"\w{11}", re.ASCII), "11 letters or digits")}),
    ),
    Fault(
        "reprice-makes-a-day-order",
        "MET-3.1",
        "expires a good-till-cancelled order at the close if its price has been revised",
        on_reprice(time_in_force="day"),
        only=revising,
    ),
    Fault(
        "revision-trades-in-pre-open",
        "MET-3.1",
        "trades a revision that crosses the book in the pre-open",
        around("orders:execute", match_in_any_phase),
        only=revising,
    ),
    Fault(
        "refilled-iceberg-never-expires",
        "MET-3.1",
        "keeps a day iceberg overnight if it has refilled",
        around("iceberg:refill", refill_without_expiry),
    ),
    Fault(
        "unlisted-month-stays-refused",
        "MET-5.1-gold",
        "goes on refusing a month that it once found unlisted, after a roll has listed it",
        around("sessions.phases:review_listing", remember_unlisted),
    ),
    Fault(
        "batch-checks-first-contract",
        "MET-8.1ii-itm",
        "checks that a mnemonic is enabled only for the contract of a batch's first order",
        around("sessions.batches:submit_batch", begin_batch),
        around("sessions.batches:check_enabled", check_first_only),
    ),
    Fault(
        "stops-see-only-the-last-trade",
        "RQ-2.3",
        "holds stops against the last trade of a sweep alone, and misses one that an earlier trade went beyond",
        around("sessions.stops:on_trade", stops_on_last_trade),
    ),
    Fault(
        "implied-leg-ignores-the-flag",
        "MET-10.1",
        "shares an outright leg of an implied trade as if no order there had the priority flag",
        around("matching:take_resting", leg_without_flag),
    ),
    Fault(
        "implied-out-one-strategy-price",
        "MET-10.2",
        "implies out from a strategy's best price alone, even once the arriving order has used that up",
        around("strategies.implied:Depth.implied_out", from_best_strategy_price),
    ),
    Fault(
        "contingent-counts-past-the-limit",
        "MET-8.3",
        "counts volume beyond the limit for a contingent order's second leg, and so trades the first leg alone",
        around("strategies.contingent:all_can_fill", second_leg_past_limit),
    ),
    Fault(
        "implied-legs-miss-positions",
        "MET-11.1-limits",
        "leaves the legs of an implied trade out of the strategy order's account",
        around("strategies.legs:report_leg", legs_without_owner),
    ),
    Fault(
        "discussion-times-in-whole-seconds",
        "MET-12.1iii",
        "cuts both times of a discussion to whole seconds, and so permits some gaps just short of the wait",
        around("surveillance.discussions:too_soon", in_whole_seconds),
    ),
    Fault(
        "spot-lead-counts-holidays",
        "MET-11.1-spot",
        "counts a holiday among the two business days before a delivery month",
        setting("surveillance.limits:spot_start", spot_start_by_weekdays),
    ),
    Fault(
        "mini-settles-on-another-year",
        "MET-14.3",
        "settles a mini on the first full-size future of the same calendar month, whatever its year",
        relinking(MINIS, lambda month: month[5:]),
    ),
    Fault(
        "options-settle-on-first-future",
        "MET-14.5",
        "settles every option month of a metal on the first future listed",
        relinking(OPTIONS, lambda month: ""),
    ),
]
