"""Narrow faults, written from the notices and the protocol without sight of the scenarios."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from itertools import takewhile
from typing import Any

from matchproof.reference_engine import Readings, ReferenceEngine, iceberg, matching, orders, reserved_quantity, sharing
from matchproof.reference_engine.allocation import Allocation, Portion, Queue, allocate
from matchproof.reference_engine.book import BUY, ON_STOP, SELL, Book, Level, Order, Side
from matchproof.reference_engine.contracts import SPLIT_THE_SPREAD, SWAP_TICKS, TIME_PRO_RATA, Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions.batches import MOST_ORDERS
from matchproof.reference_engine.sessions.timetable import LATE_OPENS
from matchproof.reference_engine.settlement.listing import CLEARING_PRICE, Listing
from matchproof.reference_engine.settlement.london import LONDON, LondonListing
from matchproof.reference_engine.settlement.metals import MetalsListing
from matchproof.reference_engine.steps import Step
from matchproof.reference_engine.strategies.implied import Depth, Resting
from matchproof.reference_engine.surveillance.desk import Desk
from matchproof.reference_engine.surveillance.discussions import FIRST, SECOND
from matchproof.reference_engine.wire import Message, Refusal, on_tick, read_decimal, read_objects, read_whole
from matchproof.selftest.faults.fault import Change, Fault, Scope, around, ignoring, setting

CANCELS_BEFORE_COMPACTION = 32


@dataclass
class Notes:
    """What the faults remember until the next reset. Each uses its own fields."""

    old_places: dict[Order, tuple[Level, set[Order]]] = field(default_factory=dict)
    misfiled: set[Order] = field(default_factory=set)
    withdrawn: Counter[Level] = field(default_factory=Counter)
    entry_numbers: dict[Order, int] = field(default_factory=dict)
    cancels: Counter[Level] = field(default_factory=Counter)
    created: dict[Level, datetime] = field(default_factory=dict)
    stale_best: dict[Side, Decimal] = field(default_factory=dict)
    used_cap: dict[Side, int] = field(default_factory=dict)
    first_peaks: dict[Order, int | None] = field(default_factory=dict)
    split_lots: dict[Order, int] = field(default_factory=dict)
    flag_left_over: bool = False
    utc_offset: timedelta | None = None
    calculated: dict[Listing, Decimal | None] = field(default_factory=dict)
    amended: dict[Listing, Decimal] = field(default_factory=dict)
    dividends: dict[str, str] = field(default_factory=dict)
    over_count: set[str] = field(default_factory=set)
    known_users: set[str] = field(default_factory=set)
    unsubscribed: set[str] = field(default_factory=set)
    overrides: dict[Listing, tuple[int, Decimal]] = field(default_factory=dict)


def notes(market: Market) -> Notes:
    return market.state(Notes)


def during(op: str) -> Scope:
    return lambda engine, request: request.get("op") == op


def named_order(market: Market, request: Message) -> Order | None:
    order_id = request.get("id")
    return market.resting.get(order_id) if isinstance(order_id, str) else None


def queued_level(market: Market, order: Order | None) -> Level | None:
    if order is None or order.waits_for or market.resting.get(order.id) is not order:
        return None
    return market.books[order.symbol].level_of(order)


def side_of(market: Market, order: Order) -> Side:
    return market.books[order.symbol].sides[order.side]


def is_london(market: Market, order: Order) -> bool:
    return market.books[order.symbol].instrument.algorithm == TIME_PRO_RATA


def within_limit(side: Side, order: Order) -> Iterator[Level]:
    return takewhile(lambda level: order.accepts(level.price), side)


# The foundation


def regain_old_place(revise: Any, market: Market, request: Message) -> None:
    order = named_order(market, request)
    level = queued_level(market, order)
    if order is None or level is None or "price" not in request:
        revise(market, request)
        return
    ahead = set(takewhile(lambda each: each is not order, level.queue.values()))
    revise(market, request)
    landed, places = queued_level(market, order), notes(market).old_places
    if landed is None or landed is level:
        return
    earlier, places[order] = places.get(order), (level, ahead)
    if earlier is not None and earlier[0] is landed:
        for each in [each for each in landed.queue.values() if each is not order and each not in earlier[1]]:
            landed.send_back(each)


def misfile_duplicate(read_new_id: Any, market: Market, request: Message) -> Any:
    order, symbol = named_order(market, request), request.get("symbol")
    if order is not None and isinstance(symbol, str) and symbol in market.books and symbol != order.symbol:
        notes(market).misfiled.add(order)
    return read_new_id(market, request)


def refuse_misfiled(revise: Any, market: Market, request: Message) -> None:
    if named_order(market, request) in notes(market).misfiled:
        raise Refusal("the order is not in its book")
    revise(market, request)


def note_withdrawn(revise: Any, market: Market, request: Message) -> None:
    order = named_order(market, request)
    level, total = queued_level(market, order), order.remaining if order else 0
    hidden = total - order.shown if order else 0
    revise(market, request)
    if order is not None and level is not None and queued_level(market, order) is level:
        notes(market).withdrawn[level] += max(0, min(hidden, total - order.remaining))


def count_withdrawn(can_fill: Any, market: Market, book: Book, order: Order) -> bool:
    if can_fill(market, book, order):
        return True
    withdrawn, levels = notes(market).withdrawn, within_limit(book.facing(order), order)
    return sum(matching.volume_at(level) + withdrawn[level] for level in levels) >= order.remaining


def probe_rotates_icebergs(can_fill: Any, market: Market, book: Book, order: Order) -> bool:
    if can_fill(market, book, order):
        return True
    for level in within_limit(book.facing(order), order):
        for each in [each for each in level.queue.values() if each.remaining > each.shown]:
            level.send_back(each)
    return False


def store_visible_first(revise: Any, market: Market, request: Message) -> None:
    order = named_order(market, request)
    if order is not None and order.peak is not None and {"price", "visible"} <= request.keys():
        instrument, readings = market.books[order.symbol].instrument, market.readings
        try:
            orders.read_price(request, instrument, readings)
        except Refusal:
            visible = read_whole(request, "visible", 1, instrument.lot)
            peak = reserved_quantity.revised_peak(order, order.remaining, visible, instrument, market.now, readings)
            order.peak = peak
    revise(market, request)


def cap_counts_top_alone(share_level: Any, market: Market, book: Book, level: Level, lots: int) -> Any:
    steps, holder = book.instrument.steps, level.holder
    if holder is None or not steps or steps[0].kind == "top":
        return share_level(market, book, level, lots)
    queue, taken = matching.queue_at(level, book.instrument, market.readings), holder.priority_taken
    fills = share_level(market, book, level, lots)
    if queue.holder is not None:
        holder.priority_taken = taken + allocate(queue, lots, steps, matching.AS_LISTED).given_by("top")[queue.holder]
    return fills


def number_entry(add: Any, market: Market, order: Order, price: Decimal) -> Any:
    numbers = notes(market).entry_numbers
    numbers.setdefault(order, len(numbers))
    return add(market, order, price)


def compact_by_entry(cancel: Any, market: Market, request: Message) -> None:
    level, kept = queued_level(market, named_order(market, request)), notes(market)
    cancel(market, request)
    if level is None:
        return
    kept.cancels[level] += 1
    if kept.cancels[level] % CANCELS_BEFORE_COMPACTION == 0:
        for each in sorted(level.queue.values(), key=kept.entry_numbers.__getitem__):
            level.send_back(each)


# Time pro rata


def date_level(add: Any, market: Market, order: Order, price: Decimal) -> Any:
    level = add(market, order, price)
    if is_london(market, order):
        notes(market).created.setdefault(level, market.now)
    return level


def share_as_when_created(share_level: Any, market: Market, book: Book, level: Level, lots: int) -> Any:
    now = market.now
    market.now = notes(market).created.get(level, now)
    try:
        return share_level(market, book, level, lots)
    finally:
        market.now = now


def keep_stale_best(revise: Any, market: Market, request: Message) -> None:
    order = named_order(market, request)
    level = queued_level(market, order)
    was_best = order is not None and is_london(market, order) and side_of(market, order).best() is level
    revise(market, request)
    if was_best and order is not None and level is not None and not level.queue and not order.accepts(level.price):
        notes(market).stale_best[side_of(market, order)] = level.price


def judge_by_stale_best(execute: Any, market: Market, book: Book, order: Order, *args: Any) -> None:
    execute(market, book, order, *args)
    side, stale = book.sides[order.side], notes(market).stale_best
    level = queued_level(market, order)
    if level is None or side not in stale:
        return
    reaches = order.accepts(stale[side])
    if level.holder is order and (not reaches or level.price == stale[side]):
        level.holder = None
    if reaches:
        del stale[side]


@dataclass(frozen=True)
class QueueWithReserves(Queue):
    hidden: tuple[int, ...] = ()


def queue_with_reserves(queue_at: Any, level: Level, instrument: Instrument, readings: Readings) -> Any:
    queue = queue_at(level, instrument, readings)
    if instrument.algorithm != TIME_PRO_RATA:
        return queue
    hidden = tuple(order.remaining - order.shown for order in level.queue.values())
    if not any(hidden[:-1]):
        return queue
    return QueueWithReserves(queue.sizes, queue.holder, queue.allowance, queue.makers, hidden=(*hidden[:-1], 0))


def reserves_count_as_ahead(passes_step: Any, state: Allocation, step: Step) -> Iterator[Portion]:
    queue, room, lots = state.queue, state.room, state.lots
    if not isinstance(queue, QueueWithReserves) or lots == sum(room):
        yield from passes_step(state, step)
        return
    while lots:
        # Each reserve stands in the queue behind its own slice, and gets nothing.
        volumes = [volume for pair in zip(room, queue.hidden, strict=True) for volume in pair]
        weights = sharing.queue_weights(volumes, step.exponent)[::2]
        whole = sum(weights)
        wanted = [sharing.whole_lots(weight * lots, whole) for weight in weights]
        given = sharing.hand_out(wanted, room, lots, sharing.largest_first(weights, state.readings))
        yield Portion(given, weights, whole)
        lots -= sum(given)
        room = [left - got for left, got in zip(room, given, strict=True)]


def keep_used_cap(cancel: Any, market: Market, request: Message) -> None:
    order = named_order(market, request)
    level = queued_level(market, order)
    held = level is not None and level.holder is order
    cancel(market, request)
    if held and order is not None and is_london(market, order):
        notes(market).used_cap[side_of(market, order)] = order.priority_taken


def inherit_used_cap(execute: Any, market: Market, book: Book, order: Order, *args: Any) -> None:
    execute(market, book, order, *args)
    level = queued_level(market, order)
    if level is not None and level.holder is order:
        order.priority_taken = notes(market).used_cap.pop(book.sides[order.side], 0)


# Reserved quantity


def moves_and_resizes(engine: ReferenceEngine, request: Message) -> bool:
    if engine.market is None or request.get("op") != "revise" or "quantity" not in request:
        return False
    order = named_order(engine.market, request)
    with suppress(Refusal):
        return order is not None and read_decimal(request, "price") != order.price
    return False


def start_by_utc_day(check: Any, instrument: Instrument, now: datetime, readings: Readings) -> None:
    check(instrument, now, readings)
    if instrument.has_iceberg_policy and now.date() < reserved_quantity.FIRST_TRADE_DATE:
        raise Refusal("a visible quantity is not available yet")


def restore_first_peak(enter: Any, market: Market, book: Book, order: Order, *args: Any, **keywords: Any) -> None:
    order.peak = notes(market).first_peaks.setdefault(order, order.peak) or order.peak
    enter(market, book, order, *args, **keywords)


def top_up_overnight(expire: Any, market: Market, book: Book) -> None:
    expire(market, book)
    for order in book.orders():
        if order.peak is not None:
            order.shown = iceberg.next_slice(order)


def shown_within(side: Side, price: Decimal) -> int:
    levels = takewhile(lambda level: level.first().accepts(price), side)
    return sum(order.shown for level in levels for order in level.queue.values())


# Split the spread


def growth_drops_flag(resize: Any, order: Order, level: Level, total: int, *args: Any) -> None:
    order.may_split = order.may_split and total <= order.remaining
    resize(order, level, total, *args)


def trade_or_split(match: Any, market: Market, book: Book, order: Order) -> None:
    best = book.facing(order).best()
    if order.may_split and order.time_in_force != "fok" and best is not None and order.accepts(best.price):
        matching.sweep(market, book, order)
    else:
        match(market, book, order)


def lists_swap_spread(engine: ReferenceEngine, request: Message) -> bool:
    books = engine.market.books.values() if engine.market else ()
    return any(book.instrument.contract == "usd-swap-spread" for book in books)


def within_widest_tick(one_tick_apart: Any, one: Decimal, other: Decimal, tick: Decimal) -> bool:
    return any(one_tick_apart(one, other, each) for each in (tick, SWAP_TICKS["usd-swap-spread"]))


def note_split(split_spread: Any, market: Market, book: Book, order: Order) -> int:
    lots: int = split_spread(market, book, order)
    if lots and order.time_in_force == "ioc":
        notes(market).split_lots[order] = lots
    return lots


def cancel_second_half_too(report: Any, market: Market, order: Order) -> None:
    extra = notes(market).split_lots.pop(order, 0) // 2
    report(market, replace(order, remaining=order.remaining + extra))


def leak_flag(submit: Any, market: Market, request: Message) -> None:
    kept, book = notes(market), market.books.get(str(request.get("symbol")))
    if kept.flag_left_over and book is not None and book.instrument.algorithm == SPLIT_THE_SPREAD:
        request = {"split_the_spread": True, **request}
    kept.flag_left_over = request.get("split_the_spread") is True
    submit(market, request)
    kept.flag_left_over = False  # not reached after a refusal


# Daily settlement


def drop_repeated_report(note_trade: Any, listing: LondonListing, price: Decimal, lots: int) -> None:
    if listing.book is not None or listing.trades[-1:] != [(listing.market.now, price, lots)]:
        note_trade(listing, price, lots)


def settles_by_first_offset(listing: LondonListing) -> datetime:
    kept = notes(listing.market)
    if kept.utc_offset is None:
        kept.utc_offset = listing.market.now.astimezone(LONDON).utcoffset() or timedelta()
    return datetime.combine(listing.day, listing.settlement_time, timezone(kept.utc_offset)).astimezone(UTC)


def note_calculated(display: Any, listing: LondonListing, price: Decimal | None) -> None:
    kept = notes(listing.market)
    kept.calculated[listing] = price
    kept.amended.pop(listing, None)
    display(listing, price)


def note_if_different(revise: Any, listing: LondonListing, price: Decimal) -> None:
    kept = notes(listing.market)
    if price != kept.calculated.get(listing):
        kept.amended[listing] = price
    revise(listing, price)


def transmit_noted(listing: LondonListing) -> None:
    listing.announce(CLEARING_PRICE, notes(listing.market).amended.pop(listing, listing.price))


def keep_dividends(report: Any, market: Market, request: Message) -> None:
    known, symbol = notes(market).dividends, str(request.get("symbol"))
    if symbol in known and not read_decimal(request, "dividends"):
        request = {**request, "dividends": known[symbol]}
    report(market, request)
    known[symbol] = request["dividends"]


# The metals


def reenter_as_ordinary(enter: Any, market: Market, book: Book, order: Order, **keywords: Any) -> None:
    if book.instrument.is_option:
        order.maker = None
    enter(market, book, order, **keywords)


def holder_is_no_maker(queue_at: Any, level: Level, instrument: Instrument, readings: Readings) -> Any:
    queue = queue_at(level, instrument, readings)
    if not instrument.is_option or queue.holder is None:
        return queue
    return replace(queue, makers=[None if place == queue.holder else each for place, each in enumerate(queue.makers)])


def body_without_flag(take_resting: Any, market: Market, source: Resting, lots: int) -> Any:
    level, holder = source.level, source.level.holder
    if source.lots < 2 or holder is None:
        return take_resting(market, source, lots)
    level.holder = None
    fills = take_resting(market, source, lots)
    if holder.id in level.queue:
        level.holder = holder
    return fills


def reenter_for_the_day(enter: Any, market: Market, book: Book, order: Order, **keywords: Any) -> None:
    order.time_in_force = "day"
    enter(market, book, order, **keywords)


def keep_batch_counts(submit_batch: Any, market: Market, request: Message) -> None:
    over, trader = notes(market).over_count, str(request.get("trader"))
    if trader in over:
        over.remove(trader)
        raise Refusal("the batch holds too many orders")
    sides = [entry.get("side") for entry in read_objects(request, "orders")]
    if any(sides.count(side) > MOST_ORDERS[side] for side in (BUY, SELL)):
        over.add(trader)
    submit_batch(market, request)


def remember_unlisted(review: Any, market: Market, book: Book, *args: Any) -> None:
    if book.listed is not False:
        review(market, book, *args)


def trust_known_user(read_order: Any, market: Market, request: Message) -> Any:
    known, user, account = notes(market).known_users, str(request.get("user_id")), request.get("account")
    if user in known and isinstance(account, str):
        request = {**request, "account": account[:10]}
    order = read_order(market, request)
    if market.books[order.symbol].instrument.is_metal:
        known.add(user)
    return order


def unsubscribe_when_empty(cancel: Any, market: Market, request: Message) -> None:
    order = named_order(market, request)
    cancel(market, request)
    book = market.books[order.symbol] if order else None
    if book is not None and book.instrument.legs and not any(side.levels for side in book.sides.values()):
        notes(market).unsubscribed.add(book.instrument.symbol)


def imply_if_subscribed(implied_out: Any, depth: Depth, strategy: Instrument, *args: Any, **keywords: Any) -> Any:
    if strategy.symbol in notes(depth.market).unsubscribed:
        return iter(())
    return implied_out(depth, strategy, *args, **keywords)


def recheck_standing_price(revise: Any, market: Market, request: Message) -> None:
    order = named_order(market, request)
    price = None if order is None or "price" in request else order.price
    if order is not None and price is not None and not on_tick(price, market.books[order.symbol].instrument.tick):
        raise Refusal("the price is between ticks")
    revise(market, request)


def open_unwatched(open_book: Any, market: Market, book: Book) -> None:
    watchers = market.trade_watchers
    market.trade_watchers = [each for each in watchers if each != market.state(Desk).book_trade]
    try:
        open_book(market, book)
    finally:
        market.trade_watchers = watchers


def restart_shared_timer(submit_discussed: Any, market: Market, request: Message) -> None:
    submit_discussed(market, request)
    if request["party"] != FIRST:
        return
    discussions = market.state(Desk).discussions
    latest = discussions[request["discussion"]][FIRST]
    for entries in discussions.values():
        if SECOND not in entries and entries[FIRST].contract == latest.contract:
            entries[FIRST] = entries[FIRST]._replace(time=latest.time)


def skip_late_day(settle: Any, listing: MetalsListing) -> None:
    if listing.day not in LATE_OPENS:
        settle(listing)


def note_override(take_amendment: Any, listing: MetalsListing, price: Decimal, grounds: str) -> None:
    take_amendment(listing, price, grounds)
    if listing.option is not None:
        notes(listing.market).overrides[listing] = listing.day.toordinal(), price


def reuse_override(price_from_future: Any, listing: MetalsListing, future: Decimal) -> Any:
    price, override = price_from_future(listing, future), notes(listing.market).overrides.get(listing)
    return override[1] if price is not None and override and override[0] < listing.day.toordinal() else price


def migrate_outrights_alone(migrate: Any, market: Market, confirmed: Any) -> None:
    migrate(market, confirmed)
    for order in [order for order in market.resting.values() if market.books[order.symbol].instrument.legs]:
        market.cancel(order)


FAULTS: list[Fault] = [
    Fault(
        "round-trip-regains-place",
        "FND-revise-priority",
        "gives an order its old place when it is moved to another price and back, if that queue never emptied",
        around("orders:revise", regain_old_place),
    ),
    Fault(
        "duplicate-elsewhere-blocks-revision",
        "FND-id",
        "cannot revise an order once a duplicate of its id has been refused on another instrument",
        around("orders:read_new_id", misfile_duplicate),
        around("orders:revise", refuse_misfiled),
    ),
    Fault(
        "fok-counts-withdrawn-reserve",
        "FND-fok",
        "lets a fill-or-kill order count hidden lots that a revision took away, and so fill in part",
        around("orders:revise", note_withdrawn),
        around("matching:can_fill", count_withdrawn),
    ),
    Fault(
        "killed-fok-requeues-icebergs",
        "FND-fok",
        "leaves icebergs at the back of their queue after a killed fill-or-kill order looked through them",
        around("matching:can_fill", probe_rotates_icebergs),
    ),
    Fault(
        "refused-revision-keeps-visible",
        "RQ-2.6",
        "uses for later refills the visible size from a revision that it refused for its price",
        around("orders:revise", store_visible_first),
    ),
    Fault(
        "top-cap-forgets-other-steps",
        "FND-partial",
        "forgets, from one arriving order to the next, the lots that other listed steps gave towards a top order's cap",
        around("matching:share_level", cap_counts_top_alone),
    ),
    Fault(
        "compaction-restores-entry-order",
        "FND-time",
        "rebuilds a queue by first entry after 32 cancels in it, so that requeued orders move up",
        around("market:Market.add", number_entry),
        around("orders:cancel", compact_by_entry),
    ),
    Fault(
        "level-keeps-first-exponent",
        "TPR-1.4",
        "keeps the earlier formula at a price whose queue has stood since before the change",
        around("market:Market.add", date_level),
        around("matching:share_level", share_as_when_created),
    ),
    Fault(
        "best-price-stale-after-retreat",
        "TPR-2.4-collar",
        "awards London priority against the old best price after its last order was moved to a worse one",
        around("orders:revise", keep_stale_best),
        around("orders:execute", judge_by_stale_best),
    ),
    Fault(
        "crossing-revision-uses-earlier-formula",
        "TPR-3.1",
        "shares an order that crosses by revision under the earlier formula",
        setting("contracts:UPDATED_CONTRACTS", frozenset()),
        only=during("revise"),
    ),
    Fault(
        "reserve-counts-as-volume-ahead",
        "RQ-3.1-algorithm",
        "counts an iceberg's hidden lots as volume ahead of later orders in time pro rata",
        around("matching:queue_at", queue_with_reserves),
        around("allocation:passes_step", reserves_count_as_ahead),
    ),
    Fault(
        "used-cap-outlives-cancel",
        "TPR-2.4-cap",
        "charges a new London priority order with the cap that a cancelled one on its side had used",
        around("orders:cancel", keep_used_cap),
        around("orders:execute", inherit_used_cap),
    ),
    Fault(
        "tenth-unchecked-with-new-price",
        "RQ-2.6",
        "skips the one-tenth rule when a revision gives a new price and a total together",
        setting("reserved_quantity:MOST_SLICES", reserved_quantity.MOST_SLICES_ELSEWHERE),
        only=moves_and_resizes,
    ),
    Fault(
        "reserve-starts-at-utc-midnight",
        "RQ-1.1-date",
        "refuses a visible quantity in the first trade date's Sunday evening, until midnight in UTC",
        around("reserved_quantity:check_available", start_by_utc_day),
    ),
    Fault(
        "new-price-restores-first-visible",
        "RQ-3.2-refill",
        "goes back to the visible size first entered when an iceberg is given a new price",
        around("orders:enter", restore_first_peak),
        only=lambda engine, request: request.get("op") != "revise" or "visible" not in request,
    ),
    Fault(
        "slice-topped-up-overnight",
        "RQ-1.2",
        "tops up the partly traded slice of a good-till-cancelled iceberg at the end of a session",
        around("sessions.phases:expire_day_orders", top_up_overnight),
    ),
    Fault(
        "opening-ignores-reserve",
        "RQ-3.2-refill",
        "trades only the shown part of icebergs at the opening",
        setting("sessions.opening:volume_within", shown_within),
    ),
    Fault(
        "option-gains-visible-by-revision",
        "RQ-1.1-futures",
        "lets a revision give an options order a visible quantity",
        around(
            "reserved_quantity:check_available",
            lambda check, instrument, *args: check(replace(instrument, is_option=False), *args),
        ),
        only=during("revise"),
    ),
    Fault(
        "larger-size-drops-split-flag",
        "STS-both",
        "drops the split flag from an order whose size is raised at the same rate",
        around("orders:resize", growth_drops_flag),
    ),
    Fault(
        "no-split-after-ordinary-trade",
        "STS-best",
        "does not split the rest of an arriving order that first traded in the ordinary way, unless it is fill-or-kill",
        around("matching:match", trade_or_split),
    ),
    Fault(
        "outright-splits-by-spread-tick",
        "STS-one-tick",
        "splits an outright market two ticks wide when a swap spread is listed too",
        around("split:one_tick_apart", within_widest_tick),
        only=lists_swap_spread,
    ),
    Fault(
        "ioc-cancel-overlooks-one-half",
        "STS-types",
        "reports the cancelled rest of a split immediate-or-cancel order as if one half alone had traded",
        around("matching:split_spread", note_split),
        around("market:Market.report_cancelled", cancel_second_half_too),
    ),
    Fault(
        "refused-flag-leaks",
        "STS-both",
        "passes a refused order's split flag to the next order, if that one leaves the field out",
        around("orders:submit", leak_flag),
    ),
    Fault(
        "twin-trade-counts-once",
        "DSP-2.2.3b",
        "drops a reported trade that has the time, price and size of the one before it",
        around("settlement.london:LondonListing.note_trade", drop_repeated_report),
    ),
    Fault(
        "london-offset-fixed-at-start",
        "DSP-2.2.2",
        "settles at the old time in UTC after running through a change of London's clocks",
        Change("settlement.london:LondonListing.settles_at", lambda _: property(settles_by_first_offset)),
    ),
    Fault(
        "undone-amendment-goes-to-clearing",
        "DSP-2.2.7",
        "sends the clearing house an amendment that was later undone by a return to the calculated price",
        around("settlement.london:LondonListing.display", note_calculated),
        around("settlement.london:LondonListing.revise", note_if_different),
        setting("settlement.london:LondonListing.transmit", transmit_noted),
    ),
    Fault(
        "revision-trades-miss-settlement",
        "DSP-2.2.3b",
        "leaves trades that a revision caused out of the London settlement feed",
        ignoring("settlement.london:LondonListing.note_trade"),
        only=during("revise"),
    ),
    Fault(
        "nil-dividends-keep-the-last",
        "DSP-2.2.4",
        "deducts the previous report's dividends when an official close comes with none",
        around("settlement.topic:report_official_close", keep_dividends),
    ),
    Fault(
        "repriced-maker-loses-preference",
        "MET-7.3-dmm",
        "treats a market maker's options order as an ordinary one once it has a new price",
        around("orders:enter", reenter_as_ordinary),
        only=during("revise"),
    ),
    Fault(
        "flagged-maker-gets-no-share",
        "MET-7.3-dmm",
        "gives no maker's share to a market maker's order that also holds the flag",
        around("matching:queue_at", holder_is_no_maker),
    ),
    Fault(
        "butterfly-body-ignores-flag",
        "MET-10.1",
        "shares the body of an implied butterfly trade as if no order there held the flag",
        around("matching:take_resting", body_without_flag),
    ),
    Fault(
        "day-stop-survives-close",
        "MET-3.1",
        "keeps a waiting stop order for the day beyond the end of its session",
        around(
            "sessions.phases:outlives_the_day",
            lambda outlives, order: outlives(order) or order.waits_for == ON_STOP,
        ),
    ),
    Fault(
        "repriced-gtc-expires",
        "MET-3.1",
        "turns a good-till-cancelled order into a day order when it is given a new price",
        around("orders:enter", reenter_for_the_day),
        only=during("revise"),
    ),
    Fault(
        "contingent-trades-wake-no-stops",
        "MET-8.3",
        "sets off no stop by the trades of a contingent multiple order",
        ignoring("sessions.stops:is_triggered"),
        only=during("submit-contingent"),
    ),
    Fault(
        "oversize-batch-spoils-the-next",
        "MET-8.1ii",
        "refuses a mnemonic's next batch after refusing one for its size",
        around("sessions.batches:submit_batch", keep_batch_counts),
    ),
    Fault(
        "month-stays-unlisted",
        "MET-5.1-gold",
        "goes on refusing a month that it once found unlisted, even after the month is listed",
        around("sessions.phases:review_listing", remember_unlisted),
    ),
    Fault(
        "known-user-skips-account-length",
        "MET-9.1ii",
        "takes an overlong account from a user ID that has already passed the entry check",
        around("orders:read_order", trust_known_user),
    ),
    Fault(
        "emptied-strategy-stops-implying",
        "MET-10.2",
        "never again implies prices out of a strategy whose book a cancel once emptied",
        around("orders:cancel", unsubscribe_when_empty),
        around("strategies.implied:Depth.implied_out", imply_if_subscribed),
    ),
    Fault(
        "cabinet-order-cannot-be-resized",
        "MET-8.4-cab",
        "refuses a new size for a cabinet order, because its standing price is not on a tick",
        around("orders:revise", recheck_standing_price),
    ),
    Fault(
        "opening-trades-miss-positions",
        "MET-11.1-limits",
        "leaves the trades of an opening out of the accounts' positions",
        around("sessions.opening:open_book", open_unwatched),
    ),
    Fault(
        "discussions-share-a-timer",
        "MET-12.1iii",
        "restarts the wait of every open discussion in a contract when another begins there",
        around("surveillance.topic:submit_discussed", restart_shared_timer),
    ),
    Fault(
        "no-settlement-after-late-open",
        "MET-14.1",
        "does not settle the metals on a day that opens late",
        around("settlement.metals:MetalsListing.settle", skip_late_day),
    ),
    Fault(
        "option-override-sticks",
        "MET-14.5",
        "publishes the exchange's own price for an option again on later days",
        around("settlement.metals:MetalsListing.take_amendment", note_override),
        around("settlement.metals:MetalsListing.price_from_future", reuse_override),
    ),
    Fault(
        "migration-drops-strategy-orders",
        "MET-2.3",
        "cancels confirmed traders' good-till-cancelled strategy orders at the migration",
        around("sessions.migration:migrate", migrate_outrights_alone),
    ),
]
