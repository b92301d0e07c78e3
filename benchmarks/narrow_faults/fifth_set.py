"""Narrow faults, written from the sources without sight of the suite. Each needs a particular trigger."""

from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import count, islice, takewhile
from typing import Any

from matchproof.reference_engine import iceberg, matching
from matchproof.reference_engine.allocation import Queue, allocate
from matchproof.reference_engine.book import ON_OPEN, ON_STOP, Book, Level, Order
from matchproof.reference_engine.contracts import TIME_PRO_RATA, UPDATED_EXPONENT, UPDATED_FROM, Instrument
from matchproof.reference_engine.entry_fields import REQUIRED
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import batches, phases, timetable
from matchproof.reference_engine.settlement import desk as settlement
from matchproof.reference_engine.settlement.listing import CLEARING_PRICE
from matchproof.reference_engine.settlement.london import LONDON, LondonListing
from matchproof.reference_engine.settlement.metals import MINIS, MetalsListing
from matchproof.reference_engine.surveillance import desk as surveillance
from matchproof.reference_engine.surveillance.discussions import Entry
from matchproof.reference_engine.wire import Message, Refusal, read_whole, write_decimal
from matchproof.selftest.faults.fault import Fault, around, setting

SNAPSHOT_DEPTH = 10
VALID_FIELDS = {"user_id": "UNKNOWN0000", "account": "UNKNOWN", "cti": "4", "origin": "1"}


@dataclass
class Notes:
    """What a fault remembers until the next reset. Each uses only a field or two."""

    sizes: dict[Order, int] = field(default_factory=dict)
    ranks: dict[Order, int] = field(default_factory=dict)
    numbers: Iterator[int] = field(default_factory=count)
    orders: dict[Order, None] = field(default_factory=dict)  # a set that keeps its order
    levels: dict[Level, int] = field(default_factory=dict)
    born: dict[Level, datetime] = field(default_factory=dict)
    caps: dict[tuple[str, str, Decimal], int] = field(default_factory=dict)
    minimums: dict[str, int] = field(default_factory=dict)
    displayed: dict[str, Decimal | None] = field(default_factory=dict)
    amended: dict[str, Decimal] = field(default_factory=dict)
    offsets: dict[str, timedelta] = field(default_factory=dict)
    outright_arriving: bool = False


def notes(market: Market) -> Notes:
    return market.state(Notes)


def named(market: Market, request: Message) -> Order | None:
    order_id = request.get("id")
    return market.resting.get(order_id) if isinstance(order_id, str) else None


def is_time_pro_rata(book: Book) -> bool:
    return book.instrument.algorithm == TIME_PRO_RATA


def within_limit(book: Book, order: Order) -> Iterator[Level]:
    return takewhile(lambda level: order.accepts(level.price), book.facing(order))


@contextmanager
def swapped(owner: object, name: str, value: object) -> Iterator[None]:
    kept = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, kept)


@contextmanager
def flag_hidden(level: Level) -> Iterator[None]:
    holder, level.holder = level.holder, None
    try:
        yield
    finally:
        if holder is not None and holder.id in level.queue:
            level.holder = holder


def note_size(accept: Any, market: Market, order: Order) -> None:
    notes(market).sizes[order] = order.remaining
    accept(market, order)


# The foundation


def skip_same_size(revise: Any, market: Market, request: Message) -> None:
    order, sizes = named(market, request), notes(market).sizes
    if order is None or "quantity" not in request:
        revise(market, request)
        return
    total = read_whole(request, "quantity", 1, market.books[order.symbol].instrument.lot)
    if total == sizes.get(order) and request.keys().isdisjoint(("price", "visible")):
        request = {**request, "quantity": market.quantity(order, order.remaining)}
    revise(market, request)
    sizes[order] = total


def misfile_duplicate(read_new_id: Any, market: Market, request: Message) -> Any:
    order, symbol = named(market, request), request.get("symbol")
    if order is not None and isinstance(symbol, str) and symbol in market.books and symbol != order.symbol:
        notes(market).orders[order] = None
    return read_new_id(market, request)


def miss_misfiled(cancel: Any, market: Market, request: Message) -> None:
    if named(market, request) in notes(market).orders:
        raise Refusal("no such order in that book")
    cancel(market, request)


def fill_from_snapshot(can_fill: Any, market: Market, book: Book, order: Order) -> bool:
    if not can_fill(market, book, order):
        return False
    if book.instrument.implied_through or len(book.facing(order).levels) <= SNAPSHOT_DEPTH:
        return True
    return sum(map(matching.volume_at, islice(book.facing(order), SNAPSHOT_DEPTH))) >= order.remaining


def note_reduction(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    price, size = (order.price, order.remaining) if order else (None, 0)
    revise(market, request)
    if order is not None and order.price == price and order.remaining < size:
        level, stale = market.books[order.symbol].level_of(order), notes(market).levels
        stale[level] = stale.get(level, 0) + size - order.remaining


def fill_from_stale_totals(can_fill: Any, market: Market, book: Book, order: Order) -> bool:
    if can_fill(market, book, order):
        return True
    stale = notes(market).levels
    return sum(matching.volume_at(each) + stale.get(each, 0) for each in within_limit(book, order)) >= order.remaining


def note_cancelled_tail(cancel: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    level = market.books[order.symbol].level_of(order) if order and not order.waits_for else None
    was_tail = level is not None and len(level.queue) > 2 and next(reversed(level.queue.values())) is order
    cancel(market, request)
    if level is not None and was_tail:
        notes(market).levels[level] = 1


def add_before_tail(add: Any, market: Market, order: Order, price: Decimal) -> Level:
    level: Level = add(market, order, price)
    if notes(market).levels.pop(level, 0) and len(level.queue) > 1:
        level.queue.move_to_end(list(level.queue)[-2])
    return level


def note_size_before(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    with swapped(notes(market), "sizes", {order: order.remaining} if order else {}):
        revise(market, request)


def match_size_before(match: Any, market: Market, book: Book, order: Order) -> None:
    added = max(0, order.remaining - notes(market).sizes.get(order, order.remaining))
    order.remaining -= added
    match(market, book, order)
    order.remaining += added


def count_top_step_only(share_level: Any, market: Market, book: Book, level: Level, lots: int) -> Any:
    holder, steps = level.holder, book.instrument.steps
    if holder is None or not steps or steps[0].kind == "top":
        return share_level(market, book, level, lots)
    queue, taken = matching.queue_at(level, book.instrument, market.readings), holder.priority_taken
    fills = share_level(market, book, level, lots)
    if queue.holder is not None:
        holder.priority_taken = taken + allocate(queue, lots, steps, matching.AS_LISTED).given_by("top")[queue.holder]
    return fills


# Time pro rata


def note_birth(add: Any, market: Market, order: Order, price: Decimal) -> Any:
    level = add(market, order, price)
    if is_time_pro_rata(market.books[order.symbol]):
        notes(market).born.setdefault(level, market.now)
    return level


def share_as_at_birth(share_level: Any, market: Market, book: Book, level: Level, lots: int) -> Any:
    with swapped(market, "now", notes(market).born.get(level, market.now)):
        return share_level(market, book, level, lots)


def note_cap_used(share_level: Any, market: Market, book: Book, level: Level, lots: int) -> Any:
    fills = share_level(market, book, level, lots)
    if level.holder is not None and is_time_pro_rata(book):
        notes(market).caps[level.holder.symbol, level.holder.side, level.price] = level.holder.priority_taken
    return fills


def inherit_cap_used(execute: Any, market: Market, book: Book, order: Order, *rest: Any) -> None:
    execute(market, book, order, *rest)
    if order.price is not None and is_time_pro_rata(book):
        order.priority_taken = notes(market).caps.get((order.symbol, order.side, order.price), 0)


def rank_on_add(add: Any, market: Market, order: Order, price: Decimal) -> Any:
    notes(market).ranks[order] = next(notes(market).numbers)
    return add(market, order, price)


def rank_on_refill(deplete: Any, market: Market, book: Book, level: Level, resting: Order, lots: int) -> None:
    if resting.shown == lots < resting.remaining:
        notes(market).ranks[resting] = next(notes(market).numbers)
    deplete(market, book, level, resting, lots)


def by_rank(market: Market, level: Level) -> OrderedDict[str, Order]:
    ranks = notes(market).ranks
    return OrderedDict(sorted(level.queue.items(), key=lambda item: ranks.get(item[1], 0)))


def share_by_rank(share_level: Any, market: Market, book: Book, level: Level, lots: int) -> Any:
    with swapped(level, "queue", by_rank(market, level) if is_time_pro_rata(book) else level.queue):
        return share_level(market, book, level, lots)


def market_order_skips_flag(trade_at: Any, market: Market, book: Book, level: Level, order: Order) -> None:
    if order.price is not None or not is_time_pro_rata(book):
        trade_at(market, book, level, order)
        return
    with flag_hidden(level):
        trade_at(market, book, level, order)


def trial_for_all(exponent: Any, contract: str, day: date, environment: str = "live") -> Any:
    on_trial = environment == "test" and UPDATED_FROM["test"] <= day < UPDATED_FROM["live"]
    return UPDATED_EXPONENT if on_trial else exponent(contract, day, environment)


# Reserved quantity


def restore_entered_peak(enter: Any, market: Market, book: Book, order: Order, **keywords: Any) -> None:
    if order.peak is not None:
        order.peak = notes(market).sizes.setdefault(order, order.peak)
    enter(market, book, order, **keywords)


def take_peak_sent_with_price(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    if order is not None and "price" in request and "visible" in request:
        notes(market).sizes.pop(order, None)
    revise(market, request)


def top_up_overnight(expire: Any, market: Market, book: Book) -> None:
    expire(market, book)
    for order in book.orders():
        if order.peak is not None:
            order.shown = iceberg.next_slice(order)


def refill_in_place(take_resting: Any, market: Market, source: Any, lots: int) -> Any:
    queue = source.level.queue
    before = list(queue)
    fills = take_resting(market, source, lots)
    for order_id in filter(queue.__contains__, before):
        queue.move_to_end(order_id)
    return fills


def tenth_of_entered(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    if order is not None and "visible" in request and "quantity" not in request:
        instrument, entered = market.books[order.symbol].instrument, notes(market).sizes.get(order, 0)
        if instrument.has_iceberg_policy and read_whole(request, "visible", 1, instrument.lot) * 10 < entered:
            raise Refusal("the visible quantity is under a tenth of the total")
    revise(market, request)


def strategy_is_no_option(check: Any, instrument: Instrument, *rest: Any) -> None:
    check(replace(instrument, is_option=False) if instrument.legs else instrument, *rest)


# Split the spread


def reprice_drops_split(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    price = order.price if order else None
    revise(market, request)
    if order is not None and order.price != price:
        order.may_split = False


def minimum_by_contract(read_order: Any, market: Market, request: Message) -> Any:
    book = market.books.get(str(request.get("symbol")))
    if book is not None and request.get("split_the_spread") is True and book.instrument.split_minimum is not None:
        cached = notes(market).minimums.setdefault(book.instrument.contract, book.instrument.split_minimum)
        book.instrument = replace(book.instrument, split_minimum=cached)
    return read_order(market, request)


def trade_or_split(match: Any, market: Market, book: Book, order: Order) -> None:
    if order.may_split and order.time_in_force != "fok" and any(within_limit(book, order)):
        matching.sweep(market, book, order)
    else:
        match(market, book, order)


def requeue_after_split(split_spread: Any, market: Market, book: Book, order: Order) -> Any:
    level = book.facing(order).best()
    sizes = {each: each.remaining for each in level.queue.values()} if level else {}
    matched = split_spread(market, book, order)
    for each, size in sizes.items():
        if level is not None and each.peak is None and 0 < each.remaining < size:
            level.send_back(each)
    return matched


def fill_by_one_means(can_fill: Any, market: Market, book: Book, order: Order) -> Any:
    if order.may_split and 0 < sum(map(matching.volume_at, within_limit(book, order))) < order.remaining:
        return False
    return can_fill(market, book, order)


# Daily settlement


def drop_lookalike(note_trade: Any, listing: LondonListing, price: Decimal, lots: int) -> None:
    if listing.book is not None or listing.trades[-1:] != [(listing.market.now, price, lots)]:
        note_trade(listing, price, lots)


def restart_timer(revise: Any, listing: LondonListing, price: Decimal) -> None:
    if not listing.revised:
        listing.open_until = None
    revise(listing, price)


def note_first_price(display: Any, listing: LondonListing, price: Decimal | None) -> None:
    notes(listing.market).displayed[listing.symbol] = price
    notes(listing.market).amended.pop(listing.symbol, None)
    display(listing, price)


def note_if_different(revise: Any, listing: LondonListing, price: Decimal) -> None:
    if price != notes(listing.market).displayed.get(listing.symbol):
        notes(listing.market).amended[listing.symbol] = price
    revise(listing, price)


def transmit_noted(listing: LondonListing) -> None:
    listing.announce(CLEARING_PRICE, notes(listing.market).amended.pop(listing.symbol, listing.price))


def merge_quote(answer: Any, engine: Any, op: str, request: Message) -> Any:
    if op != "report-quote" or engine.market is None or ("bid" in request) == ("offer" in request):
        return answer(engine, op, request)
    listing = engine.market.state(settlement.Desk).listings.get(str(request.get("symbol")))
    if not isinstance(listing, LondonListing):
        return answer(engine, op, request)
    day, (old_bid, old_offer) = listing.day, listing.reported_quote
    reply = answer(engine, op, request)
    bid, offer = listing.reported_quote
    if listing.day == day:
        listing.reported_quote = (old_bid if bid is None else bid, old_offer if offer is None else offer)
    return reply


def revise_off_feed(revise: Any, market: Market, request: Message) -> None:
    with swapped(market.state(settlement.Desk), "by_book", {}):
        revise(market, request)


def at_first_offset(listing: LondonListing) -> datetime:
    local = datetime.combine(listing.day, listing.settlement_time, LONDON)
    offset = notes(listing.market).offsets.setdefault(listing.symbol, local.utcoffset() or timedelta())
    return local.replace(tzinfo=UTC) - offset


# The metals


def makers_at_first_price(sweep: Any, market: Market, book: Book, order: Order) -> None:
    first = book.facing(order).best()
    if first is None or not (book.instrument.is_option and order.accepts(first.price)):
        sweep(market, book, order)
        return
    while order.remaining and first.queue:
        matching.trade_at(market, book, first, order)
    with swapped(book, "instrument", replace(book.instrument, maker_share=Fraction(0))):
        sweep(market, book, order)


def holder_is_no_maker(queue_at: Any, level: Level, instrument: Instrument, readings: Any) -> Queue:
    queue: Queue = queue_at(level, instrument, readings)
    if queue.holder is None or not instrument.is_option:
        return queue
    return replace(queue, makers=[None if place == queue.holder else each for place, each in enumerate(queue.makers)])


def stop_outlives_the_day(outlives: Any, order: Order) -> Any:
    return outlives(order) or order.waits_for == ON_STOP


def check_last_price(on_trade: Any, market: Market, execute: Any, trade: Message) -> None:
    symbol = trade["symbol"]
    if market.books[symbol].held:
        market.follow_ups.append(
            lambda: on_trade(market, execute, {**trade, "price": write_decimal(market.last_prices[symbol])})
        )


def one_contract_a_firm(enable: Any, market: Market, request: Message) -> None:
    enable(market, request)
    traders = market.state(batches.Enabled).traders
    for firm, contract in list(traders):
        if firm == request["firm"] and contract != request["contract"]:
            del traders[firm, contract]


def rank_on_entry(accept: Any, market: Market, order: Order) -> None:
    notes(market).ranks[order] = next(notes(market).numbers)
    accept(market, order)


def reload_by_entry(migrate: Any, market: Market, confirmed: Any) -> None:
    migrate(market, confirmed)
    for book in (each for each in market.books.values() if each.instrument.is_metal):
        for level in (each for side in book.sides.values() for each in side):
            level.queue = by_rank(market, level)


def reprice_drops_gtc(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    price = order.price if order else None
    revise(market, request)
    if order is not None and order.price != price and order.time_in_force == "gtc":
        order.time_in_force = "day"


def revise_on_futures_hours(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    book = market.books[order.symbol] if order else None
    if book is None or not book.instrument.is_option or phases.phase_of(market, book) != timetable.PRE_OPEN:
        revise(market, request)
        return
    with swapped(book, "phase", timetable.session_at("gold", market.now, market.readings).phase):
        revise(market, request)


def leg_without_checks(read_leg: Any, market: Market, request: Message, leg: Message) -> Any:
    lacking = {
        name: VALID_FIELDS[name]
        for name, (pattern, _) in REQUIRED.items()
        if not (isinstance(request.get(name), str) and pattern.fullmatch(request[name]))
    }
    return read_leg(market, request | lacking, leg)


def reprice_without_implieds(revise: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    book = market.books[order.symbol] if order else None
    if book is None or book.instrument.legs or not book.instrument.implied_through:
        revise(market, request)
        return
    with swapped(book, "instrument", replace(book.instrument, implied_through=())):
        revise(market, request)


def note_outright(sweep: Any, market: Market, book: Book, order: Order) -> None:
    with swapped(notes(market), "outright_arriving", not book.instrument.legs):
        sweep(market, book, order)


def far_leg_without_flag(take_resting: Any, market: Market, source: Any, lots: int) -> Any:
    if source.book.instrument.legs or not notes(market).outright_arriving:
        return take_resting(market, source, lots)
    with flag_hidden(source.level):
        return take_resting(market, source, lots)


def open_without_positions(open_book: Any, market: Market, book: Book) -> None:
    with swapped(market.state(surveillance.Desk), "owners", {}):
        open_book(market, book)


def skip_empty_holdings(set_positions: Any, market: Market, request: Message) -> None:
    account = request.get("account")
    known = isinstance(account, str) and account in market.state(surveillance.Desk).accounts
    if not known or request.get("holdings") != []:
        set_positions(market, request)


def gap_by_time_of_day(too_soon: Any, first: Entry, second: Entry) -> Any:
    return too_soon(first, second._replace(time=datetime.combine(first.time.date(), second.time.timetz())))


def link_by_month_name(link: Any, metals: list[MetalsListing]) -> None:
    link(metals)
    firsts: dict[tuple[str, str], MetalsListing] = {}
    for future in metals:
        first = firsts.setdefault((future.contract, future.month[5:]), future)
        if first is not future:
            first.followers += [each for each in future.followers if each.contract in MINIS]
            future.followers = [each for each in future.followers if each.contract not in MINIS]


def leave_on_opening_list(cancel: Any, market: Market, request: Message) -> None:
    order = named(market, request)
    cancel(market, request)
    if order is not None and order.waits_for == ON_OPEN:
        notes(market).orders[order] = None


def open_with_cancelled(open_book: Any, market: Market, book: Book) -> None:
    listed = notes(market).orders
    for order in [each for each in listed if each.symbol == book.instrument.symbol]:
        del listed[order]
        if order.id not in market.resting:
            market.hold(order)
    open_book(market, book)


FAULTS: list[Fault] = [
    Fault(
        "revision-to-entered-size-skipped",
        "FND-revise-priority",
        "acknowledges, but skips, a revision of a partly filled order back to its entered size",
        around("orders:accept", note_size),
        around("orders:revise", skip_same_size),
    ),
    Fault(
        "duplicate-id-misfiles-order",
        "FND-id",
        "cannot cancel an order once a duplicate of its id has been refused in another instrument",
        around("orders:read_new_id", misfile_duplicate),
        around("orders:cancel", miss_misfiled),
    ),
    Fault(
        "fok-sees-ten-prices",
        "FND-fok",
        "checks a fill-or-kill order against the ten best prices only",
        around("matching:can_fill", fill_from_snapshot),
    ),
    Fault(
        "fok-counts-reduced-lots",
        "FND-fok",
        "still counts lots that were revised away, so a fill-or-kill order fills in part",
        around("orders:revise", note_reduction),
        around("matching:can_fill", fill_from_stale_totals),
    ),
    Fault(
        "stale-tail-after-cancel",
        "FND-time",
        "queues an arrival one place early after the last of three or more orders was cancelled",
        around("orders:cancel", note_cancelled_tail),
        around("market:Market.add", add_before_tail),
    ),
    Fault(
        "reprice-trades-old-size",
        "FND-revise-priority",
        "trades only the old size when one revision crosses the market and adds lots",
        around("orders:revise", note_size_before),
        around("matching:match", match_size_before),
    ),
    Fault(
        "top-cap-misses-other-steps",
        "TPR-2.4-cap",
        "leaves a top order's fills by other listed steps out of its cap, from one arrival to the next",
        around("matching:share_level", count_top_step_only),
    ),
    Fault(
        "level-keeps-old-exponent",
        "TPR-1.4",
        "shares a price by the formula of the day on which its queue began",
        around("market:Market.add", note_birth),
        around("matching:share_level", share_as_at_birth),
    ),
    Fault(
        "cap-used-stays-with-price",
        "TPR-2.4-cap",
        "charges a new priority order with the cap that an earlier one used at that price",
        around("matching:share_level", note_cap_used),
        around("orders:execute", inherit_cap_used),
    ),
    Fault(
        "increase-keeps-time-weight",
        "TPR-2.1",
        "shows an enlarged order at the back, but weights it by its old place",
        around("market:Market.add", rank_on_add),
        around("matching:deplete", rank_on_refill),
        around("matching:share_level", share_by_rank),
    ),
    Fault(
        "market-order-skips-priority",
        "TPR-2.4-cap",
        "gives the time pro rata priority order no head start against a market order",
        around("matching:trade_at", market_order_skips_flag),
    ),
    Fault(
        "euribor-joins-the-trial",
        "TPR-2.5",
        "gives Euribor the new formula on test systems until the live date",
        around("contracts:exponent", trial_for_all),
    ),
    Fault(
        "reprice-restores-entered-visible",
        "RQ-3.2-refill",
        "goes back to an iceberg's entered visible size when its price is revised",
        around("orders:enter", restore_entered_peak),
        around("orders:revise", take_peak_sent_with_price),
    ),
    Fault(
        "visible-topped-up-overnight",
        "RQ-1.2",
        "tops up a partly traded visible part at the close",
        around("sessions.phases:expire_day_orders", top_up_overnight),
    ),
    Fault(
        "implied-refill-keeps-place",
        "RQ-3.2-time",
        "leaves an iceberg in its place when an implied trade causes the refill",
        around("matching:take_resting", refill_in_place),
    ),
    Fault(
        "tenth-of-entered-total",
        "RQ-2.6",
        "holds a revised visible size against the entered total, however far that has since fallen",
        around("orders:accept", note_size),
        around("orders:revise", tenth_of_entered),
    ),
    Fault(
        "iceberg-in-option-strategy",
        "RQ-1.1-futures",
        "takes a visible quantity on an option strategy",
        around("reserved_quantity:check_available", strategy_is_no_option),
    ),
    Fault(
        "repriced-order-rests-unflagged",
        "STS-both",
        "drops the split flag when a repriced order comes to rest",
        around("orders:revise", reprice_drops_split),
    ),
    Fault(
        "split-minimum-cached-by-contract",
        "STS-size",
        "gives every tenor the minimum of the first one to see a flagged order",
        around("orders:read_order", minimum_by_contract),
    ),
    Fault(
        "no-split-after-ordinary-trade",
        "STS-best",
        "does not split the remainder of an order that has just traded at its limit",
        around("matching:match", trade_or_split),
    ),
    Fault(
        "part-split-loses-place",
        "FND-partial",
        "sends a resting order to the back when a split fills part of it",
        around("matching:split_spread", requeue_after_split),
    ),
    Fault(
        "fok-cannot-mix-trade-and-split",
        "STS-types",
        "kills a fill-or-kill order that needs both an ordinary trade and a split",
        around("matching:can_fill", fill_by_one_means),
    ),
    Fault(
        "lookalike-trade-dropped",
        "DSP-2.2.3b",
        "drops a reported trade with the same time, price and size as the one before",
        around("settlement.london:LondonListing.note_trade", drop_lookalike),
    ),
    Fault(
        "early-revision-shortens-display",
        "DSP-2.2.5",
        "transmits three minutes after an early revision, before the first five are over",
        around("settlement.london:LondonListing.revise", restart_timer),
    ),
    Fault(
        "undone-amendment-is-cleared",
        "DSP-2.2.7",
        "sends the clearing house an amendment that was later put back to the first price",
        around("settlement.london:LondonListing.display", note_first_price),
        around("settlement.london:LondonListing.revise", note_if_different),
        setting("settlement.london:LondonListing.transmit", transmit_noted),
    ),
    Fault(
        "withdrawn-side-lingers",
        "DSP-2.2.3c",
        "keeps the old price of a side that a later London quote leaves out",
        around("engine:ReferenceEngine._answer", merge_quote),
    ),
    Fault(
        "revision-trades-miss-settlement",
        "DSP-2.2.3b",
        "leaves trades that a revision caused out of the settlement feed",
        around("orders:revise", revise_off_feed),
    ),
    Fault(
        "settles-every-24-hours",
        "DSP-2.2.2",
        "settles an hour out when London's clocks change while it is running",
        setting("settlement.london:LondonListing.settles_at", property(at_first_offset)),
    ),
    Fault(
        "makers-at-first-price-only",
        "MET-7.3-dmm",
        "gives market makers their preference only at the first price of a sweep",
        around("matching:sweep", makers_at_first_price),
    ),
    Fault(
        "flagged-maker-gets-no-share",
        "MET-7.3-dmm",
        "denies the market maker's share to an order that holds the flag",
        around("matching:queue_at", holder_is_no_maker),
    ),
    Fault(
        "day-stop-survives-close",
        "MET-3.1",
        "carries a waiting day stop order into the next session",
        around("sessions.phases:outlives_the_day", stop_outlives_the_day),
    ),
    Fault(
        "stops-see-last-price-only",
        "RQ-2.3",
        "tests stops against the last price of a sweep, and misses those before it",
        around("sessions.stops:on_trade", check_last_price),
    ),
    Fault(
        "second-contract-disables-first",
        "MET-8.1ii-itm",
        "forgets a firm's batch mnemonic in one option contract when it enables one in the other",
        around("sessions.batches:enable", one_contract_a_firm),
    ),
    Fault(
        "migration-reloads-by-entry",
        "MET-2.3",
        "rebuilds queues at the migration in order of first entry, whatever was revised since",
        around("orders:accept", rank_on_entry),
        around("sessions.migration:migrate", reload_by_entry),
    ),
    Fault(
        "repriced-gtc-expires",
        "MET-3.1",
        "turns a good-till-cancelled order into a day order when its price is revised",
        around("orders:revise", reprice_drops_gtc),
    ),
    Fault(
        "option-revision-trades-early",
        "MET-3.1",
        "trades a crossing revision in an option once the futures have opened",
        around("orders:revise", revise_on_futures_hours),
    ),
    Fault(
        "contingent-fields-unchecked",
        "MET-9.1i",
        "does not check the mandatory fields of a contingent order",
        around("strategies.contingent:read_leg", leg_without_checks),
    ),
    Fault(
        "repriced-outright-misses-implied",
        "MET-10.2",
        "does not trade a repriced outright order with implied prices",
        around("orders:revise", reprice_without_implieds),
    ),
    Fault(
        "implied-out-ignores-leg-flag",
        "MET-10.2",
        "ignores the priority flag in the other legs when an outright order takes an implied price",
        around("matching:sweep_with_implieds", note_outright),
        around("matching:take_resting", far_leg_without_flag),
    ),
    Fault(
        "opening-trades-miss-positions",
        "MET-11.1-limits",
        "leaves the trades of an opening out of positions",
        around("sessions.opening:open_book", open_without_positions),
    ),
    Fault(
        "empty-holdings-ignored",
        "MET-11.1-limits",
        "keeps an account's old positions when it is sent an empty list",
        around("surveillance.topic:set_positions", skip_empty_holdings),
    ),
    Fault(
        "discussion-gap-across-midnight",
        "MET-12.1iii",
        "times the wait by the time of day, so any gap across midnight UTC is long enough",
        around("surveillance.discussions:too_soon", gap_by_time_of_day),
    ),
    Fault(
        "mini-follows-wrong-year",
        "MET-14.3",
        "settles a mini from the first full-size listing for that month of any year",
        around("settlement.desk:link_to_futures", link_by_month_name),
    ),
    Fault(
        "cancelled-on-open-order-trades",
        "MET-8.1i",
        "brings a cancelled market-on-open order to the opening",
        around("orders:cancel", leave_on_opening_list),
        around("sessions.opening:open_book", open_with_cancelled),
    ),
]
