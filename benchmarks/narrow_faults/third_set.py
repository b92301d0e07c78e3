"""Narrow faults of the kind that a large engine's caches, indexes and special paths breed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import ReferenceEngine, iceberg, matching, reserved_quantity, sharing, split
from matchproof.reference_engine.allocation import allocate
from matchproof.reference_engine.book import Book, Level, Order
from matchproof.reference_engine.clock import NEW_YORK, trade_date
from matchproof.reference_engine.contracts import SPLIT_THE_SPREAD, TIME_PRO_RATA, Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions.batches import Enabled
from matchproof.reference_engine.sessions.timetable import EARLY_CLOSES
from matchproof.reference_engine.settlement.listing import CLEARING_PRICE
from matchproof.reference_engine.settlement.london import LondonListing
from matchproof.reference_engine.settlement.metals import MINIS, MetalsListing
from matchproof.reference_engine.strategies import contingent
from matchproof.reference_engine.strategies.implied import Depth, Implied
from matchproof.reference_engine.surveillance import discussions, limits
from matchproof.reference_engine.surveillance.holdings import Holding
from matchproof.reference_engine.wire import Refusal, read_objects
from matchproof.selftest.faults.fault import Change, Fault, around, ignoring, setting

Original = Callable[..., Any]

LADDER_SCAN = 1024  # ticks
RING_SIZE = 256  # trades


@dataclass
class Memory:
    """What a fault remembers until the next reset. An engine has one fault, so they never share it."""

    marked: set[Any] = field(default_factory=set)
    table: dict[Any, Any] = field(default_factory=dict)


def marked(market: Market) -> set[Any]:
    return market.state(Memory).marked


def table(market: Market) -> dict[Any, Any]:
    return market.state(Memory).table


def named(market: Market, request: Message) -> Order | None:
    """The queued order that a request names, if there is one."""
    name = request.get("id")
    order = market.resting.get(name) if isinstance(name, str) else None
    return None if order is None or order.waits_for else order


def is_live(market: Market, order: Order) -> bool:
    return market.resting.get(order.id) is order


def revisions(engine: ReferenceEngine, request: Message) -> bool:
    return request.get("op") == "revise"


def after_revision(then: Callable[[Market, Order, Order], None]) -> Change:
    """`then` is given the order, and a copy of it from before the revision."""

    def revise(original: Original, market: Market, request: Message) -> None:
        order = named(market, request)
        before = None if order is None else replace(order)
        original(market, request)
        if order is not None and before is not None:
            then(market, order, before)

    return around("orders:revise", revise)


def before_cancel(then: Callable[[Market, Book, Level, Order], None]) -> Change:
    def cancel(original: Original, market: Market, request: Message) -> None:
        if order := named(market, request):
            book = market.books[order.symbol]
            then(market, book, book.level_of(order), order)
        original(market, request)

    return around("orders:cancel", cancel)


# The foundation


def note_hidden_cut(market: Market, order: Order, before: Order) -> None:
    if order.price == before.price and order.shown == before.shown and order.remaining < before.remaining:
        level = market.books[order.symbol].level_of(order)
        table(market)[level] = table(market).get(level, 0) + before.remaining - order.remaining


def can_fill_with_phantoms(original: Original, market: Market, book: Book, order: Order) -> bool:
    if original(market, book, order):
        return True
    phantoms = table(market)
    if not phantoms:
        return False
    within = (level for level in book.facing(order) if order.accepts(level.price))
    return bool(sum(matching.volume_at(level) + phantoms.get(level, 0) for level in within) >= order.remaining)


def sweep_short_of_gap(market: Market, book: Book, order: Order) -> None:
    facing, reach = book.facing(order), book.instrument.tick * LADDER_SCAN
    last: Decimal | None = None
    while order.remaining and (level := facing.best()) and order.accepts(level.price):
        if last is not None and abs(level.price - last) > reach:
            return
        last = level.price
        matching.trade_at(market, book, level, order)


def note_filled_by_revision(market: Market, order: Order, before: Order) -> None:
    if not order.remaining:
        table(market)[order.id] = before


def cancel_ghost(original: Original, market: Market, request: Message) -> None:
    name = request.get("id")
    if isinstance(name, str) and name not in market.resting and name in table(market):
        market.report_cancelled(table(market).pop(name))
    else:
        original(market, request)


def note_tail_cancel(market: Market, book: Book, level: Level, order: Order) -> None:
    if len(level.queue) > 2 and next(reversed(level.queue)) == order.id:
        marked(market).add(level)


def add_before_tail(original: Original, market: Market, order: Order, price: Decimal) -> Level:
    level: Level = original(market, order, price)
    if level in marked(market):
        marked(market).discard(level)
        if len(level.queue) > 2:
            level.send_back(list(level.queue.values())[-2])
    return level


def overwrite_route(original: Original, market: Market, request: Message) -> Any:
    order, symbol = named(market, request), request.get("symbol")
    if order is not None and isinstance(symbol, str) and symbol in market.books and symbol != order.symbol:
        marked(market).add(order)
    return original(market, request)


def follow_route(original: Original, market: Market, order_id: str) -> Any:
    order = original(market, order_id)
    if order in marked(market):
        raise Refusal(f"order {order_id} is not resting")
    return order


def revise_by_high_water(original: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    if order is None or order.peak is not None:
        original(market, request)
        return
    level, price, size = market.books[order.symbol].level_of(order), order.price, order.remaining
    largest = table(market).get(order, 0)
    queue = list(level.queue.values()) if largest > size else []
    original(market, request)
    if order.price != price:
        table(market).pop(order, None)
    elif order.remaining < size:
        table(market)[order] = max(largest, size)
    elif size < order.remaining <= largest:
        for each in queue:
            level.send_back(each)


def count_top_step_only(original: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    steps, holder = book.instrument.steps, level.holder
    if holder is None or not steps or steps[0].kind == "top":
        return original(market, book, level, lots)
    queue, taken = matching.queue_at(level, book.instrument, market.readings), holder.priority_taken
    fills = original(market, book, level, lots)
    if queue.holder is not None:
        holder.priority_taken = taken + allocate(queue, lots, steps, matching.AS_LISTED).given_by("top")[queue.holder]
    return fills


# Time pro rata


def steps_cached(original: Original, market: Market, instrument: Instrument) -> Any:
    steps = original(market, instrument)
    return table(market).setdefault(instrument.symbol, steps) if instrument.algorithm == TIME_PRO_RATA else steps


def leave_cap_counter(market: Market, book: Book, level: Level, order: Order) -> None:
    if book.instrument.algorithm == TIME_PRO_RATA and level.holder is order:
        table(market)[order.symbol, order.side] = order.priority_taken


def inherit_cap_counter(original: Original, market: Market, book: Book, order: Order, *rest: Any, **named: Any) -> None:
    original(market, book, order, *rest, **named)
    key = order.symbol, order.side
    if key in table(market) and is_live(market, order) and book.level_of(order).holder is order:
        order.priority_taken = table(market).pop(key)


def weights_in_64_bits(original: Original, volumes: list[int], exponent: int) -> Any:
    return original(volumes, 2 if exponent == 4 and sum(volumes) ** 4 >= 2**64 else exponent)


def leave_prefix_sum(market: Market, book: Book, level: Level, order: Order) -> None:
    if book.instrument.algorithm == TIME_PRO_RATA and level.first() is not order:
        queue = list(level.queue.values())
        for behind in queue[queue.index(order) + 1 :][:1]:
            gaps = table(market).setdefault(level, {})
            gaps[behind] = gaps.get(behind, 0) + gaps.pop(order, 0) + order.shown


def share_with_gaps(original: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    """The sums are rebuilt by each match, and by a priority fill before it."""
    gaps = table(market).pop(level, None)
    if not gaps or level.holder is not None:
        return original(market, book, level, lots)
    queue = list(level.queue.values())
    volumes = [size for order in queue for size in (gaps.get(order, 0), order.shown)]
    room = [size for order in queue for size in (0, order.shown)]
    if lots >= sum(room):
        return original(market, book, level, lots)
    power = matching.steps_in_force(market, book.instrument)[-1].exponent
    rounds = [each.given[1::2] for each in sharing.passes(volumes, room, lots, power, market.readings)]
    return [(order, got) for order, got in zip(queue, map(sum, zip(*rounds, strict=False)), strict=False) if got]


def pass_over_in_london(original: Original, holder: Order, instrument: Instrument, readings: Any) -> bool:
    return instrument.algorithm == TIME_PRO_RATA or bool(original(holder, instrument, readings))


# Reserved quantity


def restore_first_peak(market: Market, order: Order, before: Order) -> None:
    if order.peak != before.peak:
        table(market).setdefault(order, before.peak)
    elif order.price != before.price and table(market).get(order) and is_live(market, order):
        order.peak = table(market).pop(order)
        order.shown = iceberg.next_slice(order)


def top_up_overnight(original: Original, market: Market, book: Book) -> None:
    original(market, book)
    for order in book.orders():
        if order.peak is not None and not order.waits_for:
            order.shown = max(order.shown, iceberg.next_slice(order))


def uncross_by_totals(original: Original, market: Market, book: Book, price: Decimal) -> None:
    icebergs = [(each, each.shown, each.remaining) for each in book.orders() if each.peak and not each.waits_for]
    for order, _, total in icebergs:
        order.shown = total
    original(market, book, price)
    for order, shown, total in icebergs:
        traded = total - order.remaining
        order.shown = shown - traded if traded < shown else iceberg.next_slice(order)


def tenth_of_old_total(
    original: Original, order: Order, total: int, visible: int | None, instrument: Instrument, *rest: Any
) -> Any:
    if order.peak is None or visible is None or visible >= total or not instrument.has_iceberg_policy:
        return original(order, total, visible, instrument, *rest)
    reserved_quantity.check_tenth(visible, order.remaining, instrument)
    return visible


def short_refill_in_place(original: Original, order: Order, level: Level) -> None:
    if order.peak is not None and order.remaining < order.peak:
        order.shown = order.remaining
    else:
        original(order, level)


# Split the spread


def trade_or_split(original: Original, market: Market, book: Book, order: Order) -> None:
    best = book.facing(order).best() if order.may_split else None
    if best is not None and order.accepts(best.price):
        matching.sweep(market, book, order)
    else:
        original(market, book, order)


def leave_flag_in_slot(market: Market, book: Book, level: Level, order: Order) -> None:
    if order.may_split:
        marked(market).add((order.symbol, order.side, order.price))


def inherit_flag(original: Original, market: Market, request: Message) -> Order:
    order: Order = original(market, request)
    slot = order.symbol, order.side, order.price
    if slot in marked(market):
        marked(market).discard(slot)
        order.may_split = order.may_split or "split_the_spread" not in request
    return order


def can_fill_from_one(original: Original, market: Market, book: Book, order: Order) -> bool:
    fills, needed = bool(original(market, book, order)), order.remaining
    for level in book.facing(order) if fills and order.may_split else ():
        if needed > 0 and not order.accepts(level.price):
            return len({name for name, _ in split.plan(order, needed, level, book, market.readings)}) < 2
        needed -= matching.volume_at(level)
    return fills


def index_ticks_by_tenor(original: Original, request: Message, *rest: Any) -> Market:
    market: Market = original(request, *rest)
    ticks: dict[int, Decimal] = {}
    for listing in request["instruments"]:
        instrument = market.books[listing["symbol"]].instrument
        if instrument.algorithm == SPLIT_THE_SPREAD and listing.get("tenor"):
            tick = ticks.setdefault(listing["tenor"], instrument.tick)
            if tick != instrument.tick:
                table(market)[instrument.symbol] = tick
    return market


def with_tenor_tick(original: Original, market: Market, book: Book, order: Order) -> Any:
    own = book.instrument
    if own.symbol in table(market):
        book.instrument = replace(own, tick=table(market)[own.symbol])
    try:
        return original(market, book, order)
    finally:
        book.instrument = own


# Daily settlement


def drop_repeat(original: Original, listing: LondonListing, price: Decimal, lots: int) -> None:
    if listing.book is not None or (listing.market.now, price, lots) not in listing.trades[-1:]:
        original(listing, price, lots)


def keep_in_ring(original: Original, listing: LondonListing, price: Decimal, lots: int) -> None:
    original(listing, price, lots)
    del listing.trades[:-RING_SIZE]


def note_calculated(original: Original, listing: LondonListing, price: Decimal | None) -> None:
    table(listing.market)[listing] = price, None  # the first price, and the latest override of it
    original(listing, price)


def note_override(original: Original, listing: LondonListing, price: Decimal) -> None:
    first, _ = table(listing.market).get(listing, (None, None))
    if price != first:
        table(listing.market)[listing] = first, price
    original(listing, price)


def transmit_override(original: Original, listing: LondonListing) -> None:
    _, override = table(listing.market).pop(listing, (None, None))
    if override is None:
        original(listing)
    else:
        listing.announce(CLEARING_PRICE, override)


def restart_timer(original: Original, listing: LondonListing, price: Decimal) -> None:
    if not listing.revised:
        listing.open_until = None
    original(listing, price)


def keep_old_dividends(original: Original, market: Market, request: Message) -> None:
    original(market, request)
    symbol = request["symbol"]
    if Decimal(request["dividends"]):
        table(market)[symbol] = request["dividends"]
    elif symbol in table(market) and Decimal(table(market)[symbol]) < Decimal(request["price"]):
        original(market, request | {"dividends": table(market)[symbol]})


# The metals


def drop_maker_on_repricing(market: Market, order: Order, before: Order) -> None:
    if order.price != before.price and market.books[order.symbol].instrument.is_option:
        order.maker = None


def clear_uncovered_flag(market: Market, book: Book, level: Level, order: Order) -> None:
    levels = iter(book.sides[order.side])
    if book.instrument.is_metal and len(level.queue) == 1 and next(levels) is level and (under := next(levels, None)):
        under.holder = None


def day_order_on_repricing(market: Market, order: Order, before: Order) -> None:
    if order.price != before.price and order.time_in_force == "gtc":
        order.time_in_force = "day"


def note_evening_order(original: Original, market: Market, order: Order) -> None:
    day = trade_date(market.now)
    if day in EARLY_CLOSES and market.now.astimezone(NEW_YORK).date() < day:
        marked(market).add(order)
    original(market, order)


def expire_by_calendar_date(original: Original, market: Market, book: Book) -> None:
    if market.now.astimezone(NEW_YORK).date() not in EARLY_CLOSES:
        original(market, book)
        return
    for order in book.orders():
        if order.time_in_force != "gtc" and order not in marked(market):
            market.cancel(order, "expired")


def months_cached(original: Original, market: Market, request: Message) -> Message:
    months = original(market, request)["months"]
    return {"months": list(table(market).setdefault((request["contract"], trade_date(market.now).year), months))}


def rebuild_purged_levels(original: Original, market: Market, confirmed: Any) -> None:
    sides = [side for book in market.books.values() for side in book.sides.values()]
    sizes = [(level, len(level.queue)) for side in sides for level in side]
    original(market, confirmed)
    for level, size in sizes:
        if len(level.queue) < size:
            level.holder = None


def report_leg_past_stops(original: Original, market: Market, quote: Any, *fills: Any) -> None:
    held, quote.book.held = quote.book.held, {}
    try:
        original(market, quote, *fills)
    finally:
        quote.book.held = held


def one_contract_a_mnemonic(original: Original, market: Market, request: Message) -> None:
    original(market, request)
    traders = market.state(Enabled).traders
    for (firm, contract), trader in list(traders.items()):
        if trader == request["trader"] and contract != request["contract"]:
            del traders[firm, contract]


def pair_approval_cached(original: Original, market: Market, request: Message) -> list[Order]:
    legs = [contingent.read_leg(market, request, leg) for leg in read_objects(request, "legs")]
    contracts = [market.books[leg.symbol].instrument.contract for leg in legs]
    if not (len(contracts) == len(set(contracts)) == 2 and contracts[0] in marked(market)):
        legs = original(market, request)
        marked(market).add(contracts[0])
    return legs


def cabinet_price_cached(original: Original, market: Market, *rest: Any) -> Any:
    return table(market).setdefault("cabinet", original(market, *rest))


def entry_check_cached(original: Original, market: Market, request: Message) -> Order:
    sender = request.get("user_id"), request.get("account")
    known = all(isinstance(each, str) for each in sender) and sender in marked(market)
    order: Order = original(market, request | {"cti": "4", "origin": "1"} if known else request)
    if market.books[order.symbol].instrument.is_metal:
        marked(market).add(sender)
    return order


def unregister_repriced(market: Market, order: Order, before: Order) -> None:
    if order.price != before.price and market.books[order.symbol].instrument.legs:
        marked(market).add(order)


def imply_from_registered(original: Original, depth: Depth, *rest: Any, **named: Any) -> Iterator[Implied]:
    lost = marked(depth.market)
    for quote in original(depth, *rest, **named):
        if not lost.issuperset(quote.strategy.level.queue.values()):
            yield quote


def spot_start_by_weekdays(month: str) -> datetime:
    first = date.fromisoformat(f"{month}-01")
    weekdays = [day for back in range(1, 6) if (day := first - timedelta(days=back)).weekday() < 5]
    return datetime.combine(weekdays[limits.SPOT_LEAD_DAYS - 1], limits.CLOSE, NEW_YORK)


def body_booked_once(original: Original, one_lot: list[Holding], side: str, lots: int) -> Any:
    if [each.lots for each in one_lot] == [1, -2, 1]:
        one_lot = [one_lot[0], Holding(one_lot[1].series, -1), one_lot[2]]
    return original(one_lot, side, lots)


def too_soon_by_time_of_day(first: discussions.Entry, second: discussions.Entry) -> bool:
    one, other = (datetime.combine(date.min, each.time.time()) for each in (first, second))
    return abs(other - one) < discussions.wait_in(second.contract)


def link_by_month_name(original: Original, metals: list[MetalsListing]) -> None:
    original(metals)
    nearest: dict[tuple[str, str], MetalsListing] = {}
    for each in sorted(metals, key=lambda listing: listing.month):
        first = nearest.setdefault((each.contract, each.month[5:]), each)
        if first is not each:
            first.followers += [follower for follower in each.followers if follower.contract in MINIS]
            each.followers = [follower for follower in each.followers if follower.contract not in MINIS]


FAULTS: list[Fault] = [
    Fault(
        "fok-counts-withdrawn-reserve",
        "FND-fok",
        "still counts hidden volume that a revision withdrew, and so part-fills a fill-or-kill order",
        after_revision(note_hidden_cut),
        around("matching:can_fill", can_fill_with_phantoms),
    ),
    Fault(
        "sweep-stops-at-wide-gap",
        "FND-best-price",
        "ends a sweep when the next price is more than 1,024 ticks past the one just emptied",
        setting("matching:sweep", sweep_short_of_gap),
    ),
    Fault(
        "filled-by-repricing-stays-indexed",
        "FND-gone",
        "confirms the cancel of an order that its own repricing wholly filled",
        after_revision(note_filled_by_revision),
        around("orders:cancel", cancel_ghost),
    ),
    Fault(
        "stale-tail-after-cancel",
        "FND-time",
        "puts the next order second from last once the last of three or more at a price is cancelled",
        before_cancel(note_tail_cancel),
        around("market:Market.add", add_before_tail),
    ),
    Fault(
        "refused-duplicate-steals-route",
        "FND-id",
        "cannot cancel or revise an order after refusing its id on another instrument",
        around("orders:read_new_id", overwrite_route),
        around("market:Market.resting_order", follow_route),
    ),
    Fault(
        "increase-within-high-water-keeps-place",
        "FND-revise-priority",
        "lets a reduced order grow back towards its former size without losing its place",
        around("orders:revise", revise_by_high_water),
    ),
    Fault(
        "top-cap-forgets-earlier-steps",
        "TPR-2.4-cap",
        "forgets, from one match to the next, what steps listed before the top step gave the top order",
        around("matching:share_level", count_top_step_only),
    ),
    Fault(
        "exponent-cached-at-first-match",
        "TPR-1.4",
        "keeps the exponent of a book's first match when the clock passes the effective date",
        around("matching:steps_in_force", steps_cached),
    ),
    Fault(
        "cap-counter-outlives-cancelled-holder",
        "TPR-2.4-cap",
        "charges a cancelled priority order's fills to the cap of the next one on that side",
        before_cancel(leave_cap_counter),
        around("orders:execute", inherit_cap_counter),
    ),
    Fault(
        "fourth-power-falls-back-on-overflow",
        "TPR-3.1",
        "uses the earlier formula when the fourth power of the volume at a price would not fit 64 bits",
        around("sharing:queue_weights", weights_in_64_bits),
    ),
    Fault(
        "preceding-volume-keeps-cancelled-order",
        "TPR-2.2",
        "counts an order cancelled from mid-queue as preceding volume in the next match at that price",
        before_cancel(leave_prefix_sum),
        around("matching:share_level", share_with_gaps),
    ),
    Fault(
        "repriced-aggressor-skips-priority",
        "TPR-2.4-cap",
        "gives the time pro rata priority order nothing ahead of the rest when a revision causes the trade",
        around("priority:passed_over", pass_over_in_london),
        only=revisions,
    ),
    Fault(
        "repricing-restores-first-visible",
        "RQ-3.2-refill",
        "goes back to the visible quantity first entered when an iceberg whose visible was revised is repriced",
        after_revision(restore_first_peak),
    ),
    Fault(
        "slice-topped-up-overnight",
        "RQ-1.2",
        "tops up the part-used slice of a good-till-cancelled iceberg at the end of the day",
        around("sessions.phases:expire_day_orders", top_up_overnight),
    ),
    Fault(
        "opening-shares-by-hidden-volume",
        "RQ-3.1-algorithm",
        "weighs icebergs by their totals in the opening trade",
        around("sessions.opening:uncross", uncross_by_totals),
    ),
    Fault(
        "tenth-held-against-old-total",
        "RQ-2.6",
        "tests a new visible quantity against the old total when one revision changes both",
        around("reserved_quantity:revised_peak", tenth_of_old_total),
    ),
    Fault(
        "short-last-refill-keeps-place",
        "RQ-3.2-time",
        "leaves a last refill in its old place when it is smaller than the visible quantity",
        around("iceberg:refill", short_refill_in_place),
    ),
    Fault(
        "no-split-after-ordinary-trade",
        "STS-halves",
        "does not split what is left of a flagged order that first traded at its limit",
        around("matching:match", trade_or_split),
    ),
    Fault(
        "split-flag-left-in-slot",
        "STS-both",
        "passes a cancelled order's flag to the next order at that rate and side, if it says nothing of the flag",
        before_cancel(leave_flag_in_slot),
        around("orders:read_order", inherit_flag),
    ),
    Fault(
        "fok-split-sees-one-counterpart",
        "STS-types",
        "kills a flagged fill-or-kill order that needs to split with more than one order",
        around("matching:can_fill", can_fill_from_one),
    ),
    Fault(
        "split-tick-shared-by-tenor",
        "STS-one-tick",
        "measures a market's width in the tick of the first swap listed with its tenor, outright or spread",
        around("engine:open_market", index_ticks_by_tenor),
        around("matching:split_spread", with_tenor_tick),
        around("matching:can_fill", with_tenor_tick),
    ),
    Fault(
        "repricing-never-splits",
        "STS-one-tick",
        "does not look for a split when a revision brings a flagged order within a tick",
        setting("matching:split_spread", lambda market, book, order: 0),
        only=revisions,
    ),
    Fault(
        "identical-reports-deduplicated",
        "DSP-2.2.3b",
        "drops a reported trade with the same time, price and size as the one before it",
        around("settlement.london:LondonListing.note_trade", drop_repeat),
    ),
    Fault(
        "settlement-ring-overwrites-trades",
        "DSP-2.2.3b",
        "remembers only the latest 256 trades of a settlement range",
        around("settlement.london:LondonListing.note_trade", keep_in_ring),
    ),
    Fault(
        "withdrawn-amendment-goes-to-clearing",
        "DSP-2.2.7",
        "sends the clearing house the earlier amendment when a later one restores the first price",
        around("settlement.london:LondonListing.display", note_calculated),
        around("settlement.london:LondonListing.revise", note_override),
        around("settlement.london:LondonListing.transmit", transmit_override),
    ),
    Fault(
        "early-revision-shortens-display",
        "DSP-2.2.5",
        "replaces the five minutes with a revision's three, even if they end sooner",
        around("settlement.london:LondonListing.revise", restart_timer),
    ),
    Fault(
        "revision-trades-miss-settlement-feed",
        "DSP-2.2.3b",
        "leaves trades caused by a revision out of a London settlement price",
        ignoring("settlement.london:LondonListing.note_trade"),
        only=revisions,
    ),
    Fault(
        "zero-dividends-read-as-unchanged",
        "DSP-2.2.4",
        "deducts the dividends of an earlier official close when a later one has none",
        around("settlement.topic:report_official_close", keep_old_dividends),
    ),
    Fault(
        "repriced-maker-loses-preference",
        "MET-7.3-dmm",
        "treats a market maker's option order as anyone's once it is repriced",
        after_revision(drop_maker_on_repricing),
    ),
    Fault(
        "cancel-of-better-price-clears-flag",
        "MET-7.4iv",
        "clears the flag at a price that becomes the best again through a cancel",
        before_cancel(clear_uncovered_flag),
    ),
    Fault(
        "repriced-gtc-becomes-day",
        "MET-3.1",
        "expires a good-till-cancelled order at the close once it has been repriced",
        after_revision(day_order_on_repricing),
    ),
    Fault(
        "short-day-expiry-misses-evening-orders",
        "MET-4.1",
        "carries day orders from the evening before an early close into the next session",
        around("orders:accept", note_evening_order),
        around("sessions.phases:expire_day_orders", expire_by_calendar_date),
    ),
    Fault(
        "listed-months-cached-for-the-year",
        "MET-5.1-gold",
        "repeats its first list of a contract's months until the year changes",
        around("sessions.topic:months", months_cached),
    ),
    Fault(
        "migration-purge-drops-neighbours-flag",
        "MET-2.3",
        "drops a confirmed order's flag when the migration removes another order at its price",
        around("sessions.migration:migrate", rebuild_purged_levels),
    ),
    Fault(
        "implied-trades-miss-stops",
        "RQ-2.3",
        "does not set off stops on the leg trades of an implied match",
        around("strategies.legs:report_leg", report_leg_past_stops),
    ),
    Fault(
        "batch-permission-keyed-by-mnemonic",
        "MET-8.1ii-itm",
        "ends a mnemonic's batches in one option contract when it is enabled in the other",
        around("sessions.batches:enable", one_contract_a_mnemonic),
    ),
    Fault(
        "pair-approval-cached-by-first-leg",
        "MET-8.3",
        "takes an unapproved pair of contracts once an approved pair has had the same first leg",
        around("strategies.contingent:read_legs", pair_approval_cached),
    ),
    Fault(
        "cabinet-price-shared-by-metals",
        "MET-8.4-cab",
        "gives both metals the cabinet price of whichever used it first",
        around("strategies.cabinet:read_cabinet_price", cabinet_price_cached),
    ),
    Fault(
        "entry-check-cached-by-sender",
        "MET-9.1iii",
        "skips the CTI and origin tests for a user ID and account that have passed them before",
        around("orders:read_order", entry_check_cached),
    ),
    Fault(
        "repriced-strategy-implies-nothing",
        "MET-10.2",
        "implies no price out of a strategy whose best price holds only repriced orders",
        after_revision(unregister_repriced),
        around("strategies.implied:Depth.implied_out", imply_from_registered),
    ),
    Fault(
        "spot-lead-counts-holidays",
        "MET-11.1-spot",
        "counts a holiday among the two business days before a delivery month",
        setting("surveillance.limits:spot_start", spot_start_by_weekdays),
    ),
    Fault(
        "butterfly-body-booked-once",
        "MET-11.1-net",
        "adds one lot of the body to positions, not two, when butterfly orders trade with each other",
        around("surveillance.desk:traded", body_booked_once),
    ),
    Fault(
        "discussion-gap-by-time-of-day",
        "MET-12.1iii",
        "takes the gap between pre-discussed orders from their times of day, so any gap over midnight UTC will do",
        setting("surveillance.discussions:too_soon", too_soon_by_time_of_day),
    ),
    Fault(
        "mini-linked-by-month-name",
        "MET-14.3",
        "settles a mini from the nearest year's full-size month of the same name",
        around("settlement.desk:link_to_futures", link_by_month_name),
    ),
]
