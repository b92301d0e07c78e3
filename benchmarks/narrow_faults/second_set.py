"""Narrow faults written from the sources alone: each needs a particular state, path or history to show."""

from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import count, takewhile
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import iceberg, matching, reserved_quantity
from matchproof.reference_engine.book import Book, Level, Order
from matchproof.reference_engine.clock import trade_date
from matchproof.reference_engine.contracts import SPLIT_THE_SPREAD, TIME_PRO_RATA, Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import listings, phases
from matchproof.reference_engine.settlement.desk import Desk as SettlementDesk
from matchproof.reference_engine.settlement.listing import CLEARING_PRICE
from matchproof.reference_engine.settlement.london import LONDON, REVISION_PERIOD, LondonListing
from matchproof.reference_engine.settlement.metals import MINIS, MetalsListing
from matchproof.reference_engine.strategies import contingent
from matchproof.reference_engine.surveillance.desk import Desk as SurveillanceDesk
from matchproof.reference_engine.surveillance.discussions import FIRST, SECOND
from matchproof.reference_engine.surveillance.holdings import Holding
from matchproof.reference_engine.wire import Refusal, on_tick, read_objects, read_whole
from matchproof.selftest.faults.fault import Change, Fault, Scope, around, ignoring, setting

Original = Callable[..., Any]


@dataclass
class Notes:
    """What a fault remembers until the next reset. Each uses a field or two."""

    lots: dict[Any, int] = field(default_factory=dict)
    marked: set[Any] = field(default_factory=set)
    times: dict[Level, datetime] = field(default_factory=dict)
    slots: dict[tuple[Order, Level], set[str]] = field(default_factory=dict)
    tails: dict[Level, Order] = field(default_factory=dict)
    ticks: dict[str, Decimal] = field(default_factory=dict)
    offsets: dict[str, timedelta] = field(default_factory=dict)
    calculated: dict[str, Decimal | None] = field(default_factory=dict)
    overrides: dict[str, Decimal] = field(default_factory=dict)
    messages: dict[str, Message] = field(default_factory=dict)
    serials: Iterator[int] = field(default_factory=count)
    first_day: date | None = None
    size_in_hand: int = 0
    checked: bool = False


@dataclass(frozen=True)
class Before:
    """An order as it stood before a revision."""

    level: Level
    remaining: int
    peak: int | None


def notes(market: Market) -> Notes:
    return market.state(Notes)


def during(op: str) -> Scope:
    return lambda engine, request: request.get("op") == op


@contextmanager
def swapped(owner: Any, name: str, value: Any) -> Iterator[None]:
    kept = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, kept)


def named_order(market: Market, request: Message) -> Order | None:
    """The order on the book that a request names, if there is one."""
    name = request.get("id")
    order = market.resting.get(name) if isinstance(name, str) else None
    return None if order is None or order.waits_for else order


def level_of(market: Market, order: Order) -> Level:
    return market.books[order.symbol].level_of(order)


def within_limit(book: Book, order: Order) -> Iterator[Level]:
    return takewhile(lambda level: order.accepts(level.price), book.facing(order))


def after_revision(then: Callable[[Market, Message, Order, Before], None]) -> Change:
    """Do something more once a revision has been taken."""

    def wrapper(revise: Original, market: Market, request: Message) -> None:
        order = named_order(market, request)
        before = None if order is None else Before(level_of(market, order), order.remaining, order.peak)
        revise(market, request)
        if order is not None and before is not None:
            then(market, request, order, before)

    return around("orders:revise", wrapper)


def after_resting(then: Callable[[Market, Order, Level], None]) -> Change:
    """Do something more once an order has joined a queue."""

    def wrapper(add: Original, market: Market, order: Order, price: Decimal) -> Any:
        level = add(market, order, price)
        then(market, order, level)
        return level

    return around("market:Market.add", wrapper)


def after_reset(then: Callable[[Market, Message], None]) -> Change:
    def wrapper(open_market: Original, request: Message, *rest: Any) -> Any:
        market = open_market(request, *rest)
        then(market, request)
        return market

    return around("engine:open_market", wrapper)


def after_close(then: Callable[[Market, Book], None]) -> Change:
    def wrapper(expire: Original, market: Market, book: Book) -> None:
        expire(market, book)
        then(market, book)

    return around("sessions.phases:expire_day_orders", wrapper)


# The foundation


def note_reduction(market: Market, request: Message, order: Order, before: Before) -> None:
    if order.price == before.level.price and order.remaining < before.remaining:
        stale = notes(market).lots
        stale[before.level] = stale.get(before.level, 0) + before.remaining - order.remaining


def fills_by_stale_totals(can_fill: Original, market: Market, book: Book, order: Order) -> bool:
    if can_fill(market, book, order):
        return True
    stale = notes(market).lots
    totals = (matching.volume_at(level) + stale.get(level, 0) for level in within_limit(book, order))
    return bool(stale) and sum(totals) >= order.remaining


def revise_noting_size(revise: Original, market: Market, request: Message) -> None:
    order = named_order(market, request)
    with swapped(notes(market), "lots", {order: order.remaining} if order else {}):
        revise(market, request)


def match_at_old_size(match: Original, market: Market, book: Book, order: Order) -> None:
    cut = max(0, notes(market).lots.get(order, 0) - order.remaining)
    order.remaining += cut
    match(market, book, order)
    order.remaining = max(0, order.remaining - cut)


def revise_leaving_slot(revise: Original, market: Market, request: Message) -> None:
    order = named_order(market, request)
    if order is None or "price" not in request:
        revise(market, request)
        return
    left, slots = level_of(market, order), notes(market).slots
    ahead = set(takewhile(lambda name: name != order.id, left.queue))
    revise(market, request)
    if order.price == left.price or order.id not in market.resting:
        return
    slots[order, left] = ahead
    level = level_of(market, order)
    if (once_ahead := slots.pop((order, level), None)) is not None:
        for other in list(level.queue.values()):
            if other is not order and other.id not in once_ahead:
                level.send_back(other)


def submit_redirecting_id(submit: Original, market: Market, request: Message) -> None:
    live, symbol = named_order(market, request), request.get("symbol")
    if live is not None and isinstance(symbol, str) and symbol in market.books and symbol != live.symbol:
        notes(market).marked.add(live)
    submit(market, request)


def cancel_by_redirected_id(cancel: Original, market: Market, request: Message) -> None:
    if named_order(market, request) in notes(market).marked:
        raise Refusal("no such order in that book")
    cancel(market, request)


def cancel_breaking_tail(cancel: Original, market: Market, request: Message) -> None:
    order = named_order(market, request)
    level = None if order is None else level_of(market, order)
    was_tail = level is not None and len(level.queue) >= 3 and next(reversed(level.queue.values())) is order
    cancel(market, request)
    if level is not None and was_tail and level.queue:
        notes(market).tails[level] = next(reversed(level.queue.values()))


def link_before_tail(market: Market, order: Order, level: Level) -> None:
    tail = notes(market).tails.pop(level, None)
    if tail is not None and tail.id in level.queue:
        level.send_back(tail)


def note_stale_status(market: Market, request: Message, order: Order, before: Before) -> None:
    if not order.remaining:
        size = market.quantity(order, before.remaining)
        notes(market).messages[order.id] = {"remaining": size, "visible": size}


def stale_status(status: Original, market: Market, request: Message) -> Any:
    reply = status(market, request)
    return reply if request["id"] in market.resting else notes(market).messages.get(request["id"], reply)


# Time pro rata


def stamp_level(market: Market, order: Order, level: Level) -> None:
    if market.books[order.symbol].instrument.algorithm == TIME_PRO_RATA:
        notes(market).times.setdefault(level, market.now)


def share_as_stamped(share: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    with swapped(market, "now", notes(market).times.get(level, market.now)):
        return share(market, book, level, lots)


def remove_keeping_cap(remove: Original, market: Market, order: Order) -> None:
    if order.priority_taken and market.books[order.symbol].instrument.algorithm == TIME_PRO_RATA:
        notes(market).lots[order.symbol, order.side, order.price] = order.priority_taken
    remove(market, order)


def execute_inheriting_cap(execute: Original, market: Market, book: Book, order: Order, *rest: Any) -> None:
    execute(market, book, order, *rest)
    taken = notes(market).lots.get((order.symbol, order.side, order.price))
    if taken and market.resting.get(order.id) is order and book.level_of(order).holder is order:
        order.priority_taken = taken


def queue_without_holder(queue_at: Original, level: Level, instrument: Instrument, readings: Any) -> Any:
    queue = queue_at(level, instrument, readings)
    return replace(queue, holder=None, allowance=None) if instrument.algorithm == TIME_PRO_RATA else queue


def number_order(market: Market, order: Order, level: Level) -> None:
    if market.books[order.symbol].instrument.algorithm == TIME_PRO_RATA:
        notes(market).lots[order] = next(notes(market).serials)


def deplete_renumbering(deplete: Original, market: Market, book: Book, level: Level, order: Order, lots: int) -> None:
    if lots == order.shown < order.remaining:  # a refill does get a new number
        number_order(market, order, level)
    deplete(market, book, level, order, lots)


def share_by_number(share: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    if book.instrument.algorithm != TIME_PRO_RATA:
        return share(market, book, level, lots)
    numbers = notes(market).lots
    with swapped(level, "queue", OrderedDict(sorted(level.queue.items(), key=lambda entry: numbers[entry[1]]))):
        return share(market, book, level, lots)


def weights_within_64_bits(weights: Original, volumes: list[int], exponent: int) -> Any:
    return weights(volumes, 2 if exponent == 4 and sum(volumes) ** 4 >= 2**63 else exponent)


# Reserved quantity


def revise_against_first_peak(revise: Original, market: Market, request: Message) -> None:
    order = named_order(market, request)
    if order is not None and order.peak is not None:
        first, instrument = notes(market).lots.setdefault(order, order.peak), market.books[order.symbol].instrument
        if "quantity" in request and "visible" not in request and first < order.peak:
            reserved_quantity.check_tenth(first, read_whole(request, "quantity", 1, instrument.lot), instrument)
    revise(market, request)


def restore_first_peak(market: Market, request: Message, order: Order, before: Before) -> None:
    if before.peak is None:
        return
    first = notes(market).lots.setdefault(order, before.peak)
    if order.price != before.level.price and "visible" not in request and order.peak != first:
        order.peak = first
        order.shown = iceberg.next_slice(order)


def top_up_slices(market: Market, book: Book) -> None:
    for order in book.orders():
        if order.peak is not None:
            order.shown = iceberg.next_slice(order)


def read_by_what_would_rest(read: Original, market: Market, request: Message) -> Any:
    try:
        return read(market, request)
    except Refusal:
        if "visible" not in request:
            raise
        whole = read(market, {name: value for name, value in request.items() if name != "visible"})
        book = market.books[whole.symbol]
        left = whole.remaining - sum(map(matching.volume_at, within_limit(book, whole)))
        if left <= 0 or not book.instrument.has_iceberg_policy or not phases.is_trading(market, book):
            raise
    order = read(market, request | {"quantity": market.quantity(whole, left)})
    order.remaining = whole.remaining
    return order


def refill_demoting(refill: Original, order: Order, level: Level) -> None:
    refill(order, level)
    if order.shown == order.remaining:
        order.peak = None


# Split the spread


def drop_flag_on_growth(market: Market, request: Message, order: Order, before: Before) -> None:
    if order.price == before.level.price and order.remaining > before.remaining:
        order.may_split = False


def sweep_or_split(match: Original, market: Market, book: Book, order: Order) -> None:
    if order.may_split and next(within_limit(book, order), None) is not None:
        matching.sweep(market, book, order)
    else:
        match(market, book, order)


def note_ticks_by_tenor(market: Market, request: Message) -> None:
    listed = [(each.get("tenor"), market.books[each["symbol"]].instrument) for each in request["instruments"]]
    swaps = [(tenor, swap) for tenor, swap in listed if swap.algorithm == SPLIT_THE_SPREAD and type(tenor) is int]
    latest = {tenor: swap.tick for tenor, swap in swaps}
    notes(market).ticks = {swap.symbol: latest[tenor] for tenor, swap in swaps if latest[tenor] != swap.tick}


def with_tick_of_tenor(original: Original, market: Market, book: Book, order: Order) -> Any:
    tick = notes(market).ticks.get(order.symbol)
    if tick is None:
        return original(market, book, order)
    with swapped(book, "instrument", replace(book.instrument, tick=tick)):
        return original(market, book, order)


def share_unflagging_refills(share: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    fills = share(market, book, level, lots)
    for order, filled in fills:
        if filled == order.shown:
            order.may_split = False
    return fills


# Daily settlement


def note_unless_repeated(note: Original, listing: LondonListing, price: Decimal, lots: int) -> None:
    if listing.trades[-1:] != [(listing.market.now, price, lots)]:
        note(listing, price, lots)


def first_offset(listing: LondonListing) -> timedelta:
    noon = datetime(listing.day.year, listing.day.month, listing.day.day, 12, tzinfo=LONDON)
    return notes(listing.market).offsets.setdefault(listing.symbol, noon.utcoffset() or timedelta())


def plan_noting_offset(plan: Original, listing: LondonListing) -> None:
    first_offset(listing)
    plan(listing)


def settles_at_first_offset(listing: LondonListing) -> datetime:
    return datetime.combine(listing.day, listing.settlement_time, UTC) - first_offset(listing)


def display_noting_price(display: Original, listing: LondonListing, price: Decimal | None) -> None:
    notes(listing.market).calculated[listing.symbol] = price
    notes(listing.market).overrides.pop(listing.symbol, None)
    display(listing, price)


def revise_storing_differences(revise: Original, listing: LondonListing, price: Decimal) -> None:
    if price != notes(listing.market).calculated.get(listing.symbol):
        notes(listing.market).overrides[listing.symbol] = price
    revise(listing, price)


def transmit_override(transmit: Original, listing: LondonListing) -> None:
    override = notes(listing.market).overrides.pop(listing.symbol, None)
    if override is None:
        transmit(listing)
    else:
        listing.announce(CLEARING_PRICE, override)


def revise_timing_other_months(revise: Original, listing: LondonListing, price: Decimal) -> None:
    revise(listing, price)
    until = listing.market.now + REVISION_PERIOD
    for other in listing.market.state(SettlementDesk).listings.values():
        is_sibling = other is not listing and other.contract == listing.contract
        if is_sibling and isinstance(other, LondonListing) and other.open_until is not None:
            other.open_until = until
            other.at(until, other.end_period)


# The metals: allocation


def flag_passive_orders(offer: Original, order: Order, entered: int, level: Level, book: Book, readings: Any) -> None:
    if entered == order.remaining or not book.instrument.is_metal:
        offer(order, entered, level, book, readings)


def drop_maker_on_reprice(market: Market, request: Message, order: Order, before: Before) -> None:
    if order.price != before.level.price and market.books[order.symbol].instrument.is_metal:
        order.maker = None


def sweep_noting_size(sweep: Original, market: Market, book: Book, order: Order) -> None:
    with swapped(notes(market), "size_in_hand", order.remaining):
        sweep(market, book, order)


def share_by_arriving_size(share: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    arrived, instrument = notes(market).size_in_hand, book.instrument
    if not instrument.maker_share or arrived <= lots:
        return share(market, book, level, lots)
    inflated = min(Fraction(1), instrument.maker_share * arrived / lots)
    with swapped(book, "instrument", replace(instrument, maker_share=inflated)):
        return share(market, book, level, lots)


# The metals: sessions and order types


def default_to_day(market: Market, request: Message, order: Order, before: Before) -> None:
    if order.price != before.level.price:
        order.time_in_force = "day"


def migrate_by_entry(migrate: Original, market: Market, confirmed: Any) -> None:
    migrate(market, confirmed)
    for order in market.resting.values():  # in order of entry
        if not order.waits_for and market.books[order.symbol].instrument.is_metal:
            level_of(market, order).send_back(order)


def note_first_day(market: Market, request: Message) -> None:
    notes(market).first_day = trade_date(market.now)


def review_by_first_day(review: Original, market: Market, book: Book, day: date) -> None:
    contract, month, first = book.instrument.contract, book.instrument.month, notes(market).first_day or day
    rolled = (day.year, day.month) != (first.year, first.month) and contract in listings.CYCLES
    if rolled and month is not None and month not in listings.listed_months(contract, first, market.readings):
        book.listed = False
    else:
        review(market, book, day)


def batch_with_one_check(submit: Original, market: Market, request: Message) -> None:
    notes(market).checked = False
    submit(market, request)


def check_once(check: Original, market: Market, trader: str, contract: str) -> None:
    if not notes(market).checked:
        check(market, trader, contract)
        notes(market).checked = True


def watch_last_trade(on_trade: Original, market: Market, execute: Any, trade: Message) -> None:
    last, symbol = notes(market).messages, trade["symbol"]
    if symbol not in last:
        market.follow_ups.append(lambda: on_trade(market, execute, last.pop(symbol)))
    last[symbol] = trade


# The metals: strategies


def mark_carried_over(market: Market, book: Book) -> None:
    if book.instrument.legs:
        notes(market).marked.update(book.orders())


def imply_from_fresh_orders(implied_out: Original, depth: Any, *rest: Any, **keywords: Any) -> Iterator[Any]:
    carried = notes(depth.market).marked
    quotes = implied_out(depth, *rest, **keywords)
    return (quote for quote in quotes if not carried.issuperset(quote.strategy.level.queue.values()))


def cancel_unhooking_legs(cancel: Original, market: Market, request: Message) -> None:
    order = named_order(market, request)
    cancel(market, request)
    if order is not None:
        book = market.books[order.symbol]
        if not any(side.levels for side in book.sides.values()):
            notes(market).marked.update(leg.symbol for leg in book.instrument.legs)


def hook_legs(market: Market, order: Order, level: Level) -> None:
    notes(market).marked.difference_update(leg.symbol for leg in market.books[order.symbol].instrument.legs)


def imply_into_hooked_legs(implied: Original, depth: Any, book: Book, side: str, most: int) -> Any:
    return iter(()) if book.instrument.symbol in notes(depth.market).marked else implied(depth, book, side, most)


def read_legs_remembering(read_legs: Original, market: Market, request: Message) -> Any:
    approved = notes(market).marked
    try:
        legs = read_legs(market, request)
    except Refusal:
        legs = [contingent.read_leg(market, request, leg) for leg in read_objects(request, "legs")]
        contracts = [market.books[leg.symbol].instrument.contract for leg in legs]
        if len(contracts) != 2 or contracts[0] == contracts[1] or contracts[0] not in approved:
            raise
    approved.add(market.books[legs[0].symbol].instrument.contract)
    return legs


def revise_rechecking_tick(revise: Original, market: Market, request: Message) -> None:
    order = named_order(market, request)
    kept = order.price if order is not None and "price" not in request else None
    if order is not None and kept is not None and not on_tick(kept, market.books[order.symbol].instrument.tick):
        raise Refusal("the price is between ticks")
    revise(market, request)


# The metals: surveillance and settlement


def add_one_strike(add: Original, desk: SurveillanceDesk, account: str, holdings: list[Holding]) -> None:
    options = {each.series[:3]: each for each in holdings if each.series.kind != "future"}
    add(desk, account, [*(each for each in holdings if each.series.kind == "future"), *options.values()])


def discussed_restarting_waits(submit: Original, market: Market, request: Message) -> None:
    submit(market, request)
    if request["party"] == FIRST:
        contract = market.books[request["symbol"]].instrument.contract
        for entries in market.state(SurveillanceDesk).discussions.values():
            if SECOND not in entries and entries[FIRST].contract == contract:
                entries[FIRST] = entries[FIRST]._replace(time=market.now)


def uncross_unbooked(uncross: Original, market: Market, book: Book, price: Decimal) -> None:
    booking = market.state(SurveillanceDesk).book_trade
    with swapped(market, "trade_watchers", [each for each in market.trade_watchers if each != booking]):
        uncross(market, book, price)


def amend_full_size_too(amend: Original, listing: MetalsListing, price: Decimal, grounds: str) -> None:
    amend(listing, price, grounds)
    if listing.contract in MINIS:
        for other in listing.market.state(SettlementDesk).listings.values():
            if isinstance(other, MetalsListing) and listing in other.followers:
                other.publish(price)


def link_without_year(link: Original, metals: list[MetalsListing]) -> None:
    link(metals)
    first: dict[tuple[str, str], MetalsListing] = {}
    for future in (each for each in metals if each.contract in MINIS.values()):
        found = first.setdefault((future.contract, future.month[5:]), future)
        if found is not future:
            found.followers += [each for each in future.followers if each.contract in MINIS]
            future.followers = [each for each in future.followers if each.contract not in MINIS]


FAULTS: list[Fault] = [
    Fault(
        "fok-counts-lots-revised-away",
        "FND-fok",
        "still counts lots that a revision took out of a queue when it tests a fill-or-kill order",
        after_revision(note_reduction),
        around("matching:can_fill", fills_by_stale_totals),
    ),
    Fault(
        "reprice-trades-before-size-cut",
        "FND-revise-priority",
        "trades an order at its old size when one revision both cuts it and moves it across the market",
        around("orders:revise", revise_noting_size),
        around("matching:match", match_at_old_size),
    ),
    Fault(
        "round-trip-regains-slot",
        "FND-revise-priority",
        "gives an order its old place when it is repriced away and then back to a queue that others kept alive",
        around("orders:revise", revise_leaving_slot),
    ),
    Fault(
        "refused-duplicate-redirects-id",
        "FND-id",
        "cannot cancel a resting order once a duplicate of its id has been refused in another instrument",
        around("orders:submit", submit_redirecting_id),
        around("orders:cancel", cancel_by_redirected_id),
    ),
    Fault(
        "tail-cancel-breaks-link",
        "FND-time",
        "puts the next arrival one place too far forward after the last of three or more orders is cancelled",
        around("orders:cancel", cancel_breaking_tail),
        after_resting(link_before_tail),
    ),
    Fault(
        "status-stale-after-reprice-fills",
        "FND-gone",
        "reports an order's old size as remaining after a new price has filled it wholly",
        after_revision(note_stale_status),
        around("views:order_status", stale_status),
    ),
    Fault(
        "level-keeps-its-exponent",
        "TPR-1.4",
        "keeps the earlier formula at a price whose queue began before the date of the change",
        after_resting(stamp_level),
        around("matching:share_level", share_as_stamped),
    ),
    Fault(
        "used-cap-stays-with-price",
        "TPR-2.4-cap",
        "charges a new priority order with the cap that an earlier one at the same price used",
        around("market:Market.remove", remove_keeping_cap),
        around("orders:execute", execute_inheriting_cap),
    ),
    Fault(
        "crossing-revision-skips-holder",
        "TPR-2.4-cap",
        "gives the time pro rata priority order no preference against an order that crosses by revision",
        around("matching:queue_at", queue_without_holder),
        only=during("revise"),
    ),
    Fault(
        "grown-order-weighted-as-early",
        "TPR-2.1",
        "shows an enlarged order at the back of its queue, but weights it by the place that it had",
        after_resting(number_order),
        around("matching:deplete", deplete_renumbering),
        around("matching:share_level", share_by_number),
    ),
    Fault(
        "overflow-falls-back-to-squares",
        "TPR-3.1",
        "uses the earlier formula where the fourth power of a queue's volume does not fit in 64 bits",
        around("sharing:queue_weights", weights_within_64_bits),
    ),
    Fault(
        "tenth-of-first-visible",
        "RQ-2.6",
        "holds a new total to ten times the visible quantity first entered, although that has since been raised",
        around("orders:revise", revise_against_first_peak),
    ),
    Fault(
        "reprice-restores-first-visible",
        "RQ-3.2-refill",
        "forgets a revised visible quantity when the order is later repriced",
        after_revision(restore_first_peak),
    ),
    Fault(
        "slice-topped-up-overnight",
        "RQ-1.2",
        "tops up the partly traded visible part of a good-till-cancelled iceberg between sessions",
        after_close(top_up_slices),
    ),
    Fault(
        "tenth-of-what-would-rest",
        "RQ-2.4-tenth",
        "takes an iceberg that shows under a tenth if it crosses and shows a tenth of what is left to rest",
        around("orders:read_order", read_by_what_would_rest),
    ),
    Fault(
        "last-slice-becomes-ordinary",
        "RQ-2.8",
        "makes an iceberg an ordinary order at its last refill, so that a later increase shows in full",
        around("iceberg:refill", refill_demoting),
    ),
    Fault(
        "increase-drops-split-flag",
        "STS-both",
        "loses the split flag of an order whose size is raised at the same rate",
        after_revision(drop_flag_on_growth),
    ),
    Fault(
        "no-split-after-ordinary-fill",
        "STS-best",
        "does not split the remainder of an arriving order that has first traded at its own limit",
        around("matching:match", sweep_or_split),
    ),
    Fault(
        "split-tick-kept-by-tenor",
        "STS-one-tick",
        "measures a one-tick market by whichever of a tenor's outright and spread was listed last",
        after_reset(note_ticks_by_tenor),
        around("matching:split_spread", with_tick_of_tenor),
        around("matching:can_fill", with_tick_of_tenor),
    ),
    Fault(
        "ordinary-refill-drops-split-flag",
        "STS-types",
        "refills a flagged iceberg without its flag when an ordinary trade used up the visible part",
        around("matching:share_level", share_unflagging_refills),
    ),
    Fault(
        "twin-trades-taken-as-repeats",
        "DSP-2.2.3b",
        "leaves a trade out of the average if its time, price and size are those of the one before",
        around("settlement.london:LondonListing.note_trade", note_unless_repeated),
    ),
    Fault(
        "settlement-misses-clock-change",
        "DSP-2.2.2",
        "settles an hour out once London's clocks have changed while it was running",
        around("settlement.london:LondonListing.plan_day", plan_noting_offset),
        setting("settlement.london:LondonListing.settles_at", property(settles_at_first_offset)),
    ),
    Fault(
        "undone-amendment-is-cleared",
        "DSP-2.2.7",
        "sends the clearing house an amendment that was later put back to the price first displayed",
        around("settlement.london:LondonListing.display", display_noting_price),
        around("settlement.london:LondonListing.revise", revise_storing_differences),
        around("settlement.london:LondonListing.transmit", transmit_override),
    ),
    Fault(
        "revision-trades-miss-settlement",
        "DSP-2.2.3a",
        "leaves trades that a revision caused out of a London settlement price",
        ignoring("settlement.london:LondonListing.note_trade"),
        only=during("revise"),
    ),
    Fault(
        "revision-times-other-months",
        "DSP-2.2.5",
        "ends the review of a contract's other months three minutes after one month is amended",
        around("settlement.london:LondonListing.revise", revise_timing_other_months),
    ),
    Fault(
        "aggressor-remainder-unflagged",
        "MET-7.2-threshold",
        "gives no flag to a metals order that trades on entry and then rests at a new best price",
        around("priority:offer_flag", flag_passive_orders),
    ),
    Fault(
        "reprice-drops-maker-status",
        "MET-7.3-dmm",
        "treats a market maker's order as anyone's once it has been repriced",
        after_revision(drop_maker_on_reprice),
    ),
    Fault(
        "maker-share-of-arriving-size",
        "MET-7.3-dmm",
        "scales a market maker's share at the later prices of a sweep to the size with which the order arrived",
        around("matching:sweep", sweep_noting_size),
        around("matching:share_level", share_by_arriving_size),
    ),
    Fault(
        "repriced-gtc-expires",
        "MET-3.1",
        "expires a good-till-cancelled order with the day orders if it has been repriced",
        after_revision(default_to_day),
    ),
    Fault(
        "batch-trades-in-pre-open",
        "MET-3.1",
        "matches the orders of a batch at once in the pre-open",
        setting("sessions.phases:is_trading", lambda market, book: True),
        only=during("batch"),
    ),
    Fault(
        "migration-requeues-by-entry",
        "MET-2.3",
        "reloads orders by time of entry at the migration, so that one that had lost its place has it back",
        around("sessions.migration:migrate", migrate_by_entry),
    ),
    Fault(
        "new-months-stay-shut",
        "MET-5.1-gold",
        "refuses orders in a month that came to be listed while it was running",
        after_reset(note_first_day),
        around("sessions.phases:review_listing", review_by_first_day),
    ),
    Fault(
        "batch-permission-by-first-order",
        "MET-8.1ii",
        "checks a batch's permission in the contract of its first order alone",
        around("sessions.batches:submit_batch", batch_with_one_check),
        around("sessions.batches:check_enabled", check_once),
    ),
    Fault(
        "stops-see-last-price-only",
        "RQ-2.3",
        "holds stops against the last price of a sweep, and misses an earlier trade beyond them",
        around("sessions.stops:on_trade", watch_last_trade),
    ),
    Fault(
        "cabinet-codes-unchecked",
        "MET-9.1iii",
        "takes a cabinet order whatever its customer trade indicator and origin code",
        around("entry_fields:check_entry_fields", lambda check, request: check(request | {"cti": "1", "origin": "1"})),
        only=lambda engine, request: request.get("type") == "cabinet",
    ),
    Fault(
        "overnight-spreads-imply-nothing",
        "MET-10.2",
        "implies no price out of strategy orders that were carried over from an earlier session",
        after_close(mark_carried_over),
        around("strategies.implied:Depth.implied_out", imply_from_fresh_orders),
    ),
    Fault(
        "emptied-spread-unhooks-shared-leg",
        "MET-10.2",
        "stops all implied prices in a leg when a cancel empties one of the strategies that share it",
        around("orders:cancel", cancel_unhooking_legs),
        after_resting(hook_legs),
        around("strategies.implied:Depth.implied", imply_into_hooked_legs),
    ),
    Fault(
        "pair-approval-kept-by-first-leg",
        "MET-8.3",
        "takes a forbidden contingent pair once an approved pair has come with the same first contract",
        around("strategies.contingent:read_legs", read_legs_remembering),
    ),
    Fault(
        "cabinet-resize-fails-tick-check",
        "MET-8.4-cab",
        "refuses a new size for a cabinet order whose price lies between ticks",
        around("orders:revise", revise_rechecking_tick),
    ),
    Fault(
        "strikes-overwrite-each-other",
        "MET-11.1-net",
        "keeps only the last of an account's option holdings with one contract, month and right",
        around("surveillance.desk:Desk.add", add_one_strike),
        only=during("positions"),
    ),
    Fault(
        "wait-shared-by-discussions",
        "MET-12.1iii",
        "restarts a discussion's wait when another discussion's first order comes in the same contract",
        around("surveillance.topic:submit_discussed", discussed_restarting_waits),
    ),
    Fault(
        "opening-trades-miss-positions",
        "MET-11.1-limits",
        "leaves the trades that uncross a book at the open out of the accounts' positions",
        around("sessions.opening:uncross", uncross_unbooked),
    ),
    Fault(
        "mini-amendment-moves-full-size",
        "MET-14.3",
        "publishes the exchange's price for a mini as the full-size month's price too",
        around("settlement.metals:MetalsListing.take_amendment", amend_full_size_too),
    ),
    Fault(
        "mini-month-without-year",
        "MET-14.3",
        "settles a mini from the first full-size listing in the same month of any year",
        around("settlement.desk:link_to_futures", link_without_year),
    ),
]
