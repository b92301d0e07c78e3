"""Narrow faults, drawn up from the sources alone: each needs a particular state, path or history to show."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby, takewhile
from typing import Any

from matchproof.reference_engine import matching, reserved_quantity
from matchproof.reference_engine.book import Book, Level, Order, Side
from matchproof.reference_engine.clock import NEW_YORK, trade_date
from matchproof.reference_engine.contracts import EARLIER_EXPONENT, SWAP_TICKS, TIME_PRO_RATA, Instrument
from matchproof.reference_engine.entry_fields import REQUIRED
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import batches, listings, phases, timetable
from matchproof.reference_engine.settlement.desk import Desk
from matchproof.reference_engine.settlement.listing import CLEARING_PRICE, Listing
from matchproof.reference_engine.settlement.london import LondonListing
from matchproof.reference_engine.settlement.metals import MetalsListing
from matchproof.reference_engine.surveillance import limits
from matchproof.reference_engine.wire import Message, Refusal, read_time
from matchproof.selftest.faults.fault import Change, Fault, Scope, around, ignoring, setting

Original = Callable[..., Any]


@dataclass
class Notes:
    """What a fault remembers until the next reset."""

    about: dict[Any, Any] = field(default_factory=dict)  # by order, level, listing or symbol
    current: Any = None


def notes(market: Market) -> Notes:
    return market.state(Notes)


def during(op: str) -> Scope:
    return lambda engine, request: request.get("op") == op


def queued(market: Market, request: Message) -> tuple[Order, Level] | None:
    """The order that a request names and its level, if it is on a book."""
    name = request.get("id")
    order = market.resting.get(name) if isinstance(name, str) else None
    if order is None or order.waits_for:
        return None
    return order, market.books[order.symbol].level_of(order)


def send_back(level: Level, names: list[str]) -> None:
    for name in names:
        if name in level.queue:
            level.queue.move_to_end(name)


def after_revision(react: Callable[[Market, Order, Order, Level], None]) -> Change:
    """`react` is given the order, a copy of it from before the revision, and its level from before."""

    def revise(original: Original, market: Market, request: Message) -> None:
        found = queued(market, request)
        before = replace(found[0]) if found else None
        original(market, request)
        if found and before:
            react(market, found[0], before, found[1])

    return around("orders:revise", revise)


def noting(target: str, pick: Callable[..., Any]) -> Change:
    """While the target runs, `current` holds what `pick` makes of its arguments after the market."""

    def run(original: Original, market: Market, *args: Any) -> Any:
        state = notes(market)
        earlier, state.current = state.current, pick(*args)
        try:
            return original(market, *args)
        finally:
            state.current = earlier

    return around(target, run)


# The foundation


def note_reduction(market: Market, order: Order, before: Order, level: Level) -> None:
    if order.price == before.price and order.remaining < before.remaining:
        surplus = notes(market).about
        surplus[level] = surplus.get(level, 0) + before.remaining - order.remaining


def fill_by_stale_totals(original: Original, market: Market, book: Book, order: Order) -> bool:
    if original(market, book, order):
        return True
    surplus = notes(market).about
    within = takewhile(lambda level: order.accepts(level.price), book.facing(order))
    return bool(sum(matching.volume_at(level) + surplus.get(level, 0) for level in within) >= order.remaining)


def revise_noting_size(original: Original, market: Market, request: Message) -> None:
    found, state = queued(market, request), notes(market)
    state.current = (found[0], found[0].remaining) if found else None
    try:
        original(market, request)
    finally:
        state.current = None


def match_old_size(original: Original, market: Market, book: Book, order: Order) -> None:
    revised, old = notes(market).current or (None, 0)
    extra = max(0, old - order.remaining) if revised is order else 0
    order.remaining += extra
    original(market, book, order)
    order.remaining = max(0, order.remaining - extra)


def note_entered_size(original: Original, market: Market, order: Order) -> None:
    notes(market).about[order] = order.remaining
    original(market, order)


def top_up_in_place(original: Original, market: Market, request: Message) -> None:
    found = queued(market, request)
    if found is None:
        original(market, request)
        return
    (order, level), sizes = found, notes(market).about
    left, entered = order.remaining, sizes.get(order, 0)
    names = list(level.queue) if left < entered else []
    original(market, request)
    if order.price == level.price and order.peak is None and left < order.remaining <= entered:
        send_back(level, names)
    if "quantity" in request:
        sizes[order] = order.remaining


def cancel_leaving_hole(original: Original, market: Market, request: Message) -> None:
    found = queued(market, request)
    names = list(found[1].queue) if found else []
    original(market, request)
    if found and found[0].id not in (names[0], names[-1]):
        notes(market).about[found[1]] = names[names.index(found[0].id) + 1 :]


def add_into_hole(original: Original, market: Market, order: Order, price: Decimal) -> Any:
    level = original(market, order, price)
    send_back(level, notes(market).about.pop(level, []))
    return level


def id_as_number(original: Original, market: Market, request: Message) -> Any:
    name = original(market, request)
    if name.isdigit() and any(name.lstrip("0").zfill(width) in market.resting for width in range(1, 21)):
        raise Refusal(f"the id {name} is taken")
    return name


def return_to_old_place(original: Original, market: Market, request: Message) -> None:
    found = queued(market, request) if "price" in request else None
    ahead = set(takewhile(lambda name: name != request["id"], found[1].queue)) if found else set()
    original(market, request)
    landed = queued(market, request)
    if found is None or landed is None or landed[1] is found[1]:
        return
    (order, level), places = landed, notes(market).about
    places[order, found[1]] = ahead
    if (earlier := places.pop((order, level), None)) is not None:
        send_back(level, [name for name in level.queue if name not in earlier and name != order.id])


def sweep_past_refills(original: Original, market: Market, book: Book, order: Order) -> None:
    if order.price is None:
        for level in takewhile(lambda _: order.remaining, list(book.facing(order))):
            matching.trade_at(market, book, level, order)
    original(market, book, order)


# Time pro rata


def note_level_birth(original: Original, market: Market, order: Order, price: Decimal) -> Any:
    level = original(market, order, price)
    if market.books[order.symbol].instrument.algorithm == TIME_PRO_RATA:
        notes(market).about.setdefault(level, market.now)
    return level


def share_as_at_birth(original: Original, market: Market, book: Book, level: Level, lots: int) -> Any:
    now = market.now
    market.now = notes(market).about.get(level, now)
    try:
        return original(market, book, level, lots)
    finally:
        market.now = now


def wrapped_weights(original: Original, volumes: Any, exponent: int) -> Any:
    weights = original(volumes, exponent)
    return [weight and (weight % 2**64 or 1) for weight in weights] if exponent == 4 else weights


def cancel_keeping_count(original: Original, market: Market, request: Message) -> None:
    found = queued(market, request)
    holder = found[0] if found and found[1].holder is found[0] else None
    original(market, request)
    if holder and market.books[holder.symbol].instrument.algorithm == TIME_PRO_RATA:
        notes(market).about[holder.symbol, holder.side] = holder.priority_taken


def inherit_count(original: Original, market: Market, book: Book, order: Order, can_earn_flag: bool = True) -> None:
    original(market, book, order, can_earn_flag)
    best = book.sides[order.side].best()
    if best and best.holder is order:
        order.priority_taken = notes(market).about.pop((order.symbol, order.side), 0)


def flag_untraded_only(original: Original, order: Order, entered: int, level: Level, book: Book, readings: Any) -> None:
    if order.remaining == entered or book.instrument.algorithm != TIME_PRO_RATA:
        original(order, entered, level, book, readings)


# Reserved quantity


def available_by_calendar(original: Original, instrument: Instrument, now: datetime, readings: Any) -> None:
    original(instrument, now, readings)
    if instrument.has_iceberg_policy and now.astimezone(NEW_YORK).date() < reserved_quantity.FIRST_TRADE_DATE:
        raise Refusal("a visible quantity is not available yet")


def tenth_of_old_total(
    original: Original, order: Order, total: int, visible: int | None, instrument: Instrument, *rest: Any
) -> Any:
    if visible is not None and order.peak is not None and instrument.has_iceberg_policy:
        reserved_quantity.check_tenth(visible, order.remaining, instrument)
        if visible < total <= visible * reserved_quantity.MOST_SLICES_ELSEWHERE:
            return visible
    return original(order, total, visible, instrument, *rest)


def note_first_peak(market: Market, order: Order, before: Order, level: Level) -> None:
    if before.peak is not None and order.peak != before.peak:
        notes(market).about.setdefault(order, before.peak)


def refill_then_revert(original: Original, market: Market, book: Book, level: Level, order: Order, lots: int) -> None:
    used_up = lots == order.shown
    original(market, book, level, order, lots)
    if used_up:
        order.peak = notes(market).about.pop(order, order.peak)


def take_without_requeueing(original: Original, market: Market, source: Any, lots: int) -> Any:
    names = list(source.level.queue)
    fills = original(market, source, lots)
    send_back(source.level, names)
    return fills


def shown_within(side: Side, price: Decimal) -> int:
    within = takewhile(lambda level: level.first().accepts(price), side)
    return sum(order.shown for level in within for order in level.queue.values())


# Split the spread


def drop_flag_on_resize(market: Market, order: Order, before: Order, level: Level) -> None:
    if order.price == before.price and order.remaining != before.remaining:
        order.may_split = False


def trade_or_split(original: Original, market: Market, book: Book, order: Order) -> Any:
    best = book.facing(order).best() if order.may_split else None
    if best is None or not order.accepts(best.price):
        return original(market, book, order)
    order.may_split = False
    try:
        return original(market, book, order)
    finally:
        order.may_split = True


def ticks_by_tenor(original: Original, request: Message, *rest: Any) -> Any:
    market = original(request, *rest)
    swaps = [each for each in request["instruments"] if each["contract"] in SWAP_TICKS and "allocation" not in each]
    ticks = {each.get("tenor"): SWAP_TICKS[each["contract"]] for each in swaps}
    for each in swaps:
        book = market.books[each["symbol"]]
        book.instrument = replace(book.instrument, tick=ticks[each.get("tenor")])
    return market


def rest_after_split(original: Original, market: Market, book: Book, order: Order) -> Any:
    matched = original(market, book, order)
    if matched and order.time_in_force == "ioc":
        order.time_in_force = "day"
    return matched


def first_counterpart_only(original: Original, *args: Any) -> Any:
    matches = original(*args)
    return list(takewhile(lambda match: match[0] == matches[0][0], matches))


# Settlement


def last_run_at_each_price(original: Original, listing: LondonListing) -> Any:
    runs = groupby(original(listing), key=lambda trade: trade[0])
    return list({price: sum(lots for _, lots in run) for price, run in runs}.items())


def restart_period(original: Original, listing: LondonListing, price: Decimal) -> None:
    if not listing.revised:
        listing.open_until = None
    original(listing, price)


def revise_unheard(original: Original, market: Market, request: Message) -> None:
    found = queued(market, request)
    listing = market.state(Desk).by_book.get(found[0].symbol) if found else None
    heard = listing.quote() if isinstance(listing, LondonListing) else None
    original(market, request)
    if found and heard and all(event["event"] != "trade" for event in market.events):
        notes(market).about[found[0].symbol] = heard


def refresh_quote(original: Original, market: Market, order: Order, *rest: Any) -> Any:
    notes(market).about.pop(order.symbol, None)
    return original(market, order, *rest)


def quote_last_heard(original: Original, listing: Listing) -> Any:
    heard = notes(listing.market).about.get(listing.book.instrument.symbol) if listing.book else None
    return heard or original(listing)


def keep_first_offset(original: Original, listing: Listing, moment: datetime, happen: Callable[[], None]) -> None:
    if isinstance(listing, MetalsListing) and happen == listing.settle:
        offset = moment.astimezone(NEW_YORK).utcoffset()
        moment += offset - notes(listing.market).about.setdefault(listing, offset)
    original(listing, moment, happen)


def note_calculated(original: Original, listing: LondonListing, price: Decimal | None) -> None:
    notes(listing.market).about[listing] = [price]
    original(listing, price)


def note_override(original: Original, listing: LondonListing, price: Decimal) -> None:
    prices = notes(listing.market).about.get(listing)
    if prices and price != prices[0]:
        prices.append(price)
    original(listing, price)


def transmit_override(listing: LondonListing) -> None:
    listing.announce(CLEARING_PRICE, notes(listing.market).about.pop(listing, [listing.price])[-1])


def no_carry_at_zero_rate(original: Original, close: Decimal, rate: Decimal, *rest: Any) -> Any:
    return original(close, rate, *rest) if rate else Fraction(close)


def mini_from_own_quote(original: Original, listing: MetalsListing, future: Decimal) -> Any:
    own = listing.midpoint() if listing.option is None else None
    return original(listing, future) if own is None else own


# The metals' books


def drop_maker_on_reprice(market: Market, order: Order, before: Order, level: Level) -> None:
    if order.price != before.price:
        order.maker = None


def makers_share_of_whole(original: Original, market: Market, instrument: Instrument) -> Any:
    steps, sweeping = original(market, instrument), notes(market).current
    if sweeping is None or not instrument.maker_share:
        return steps
    order, entered = sweeping
    share = min(Fraction(1), instrument.maker_share * entered / order.remaining)
    return tuple(replace(step, share=share) if step.kind == "makers" else step for step in steps)


def cancel_clearing_flag(original: Original, market: Market, request: Message) -> None:
    found = queued(market, request)
    if found is None:
        original(market, request)
        return
    order, level = found
    book = market.books[order.symbol]
    side = book.sides[order.side]
    unflagged_best = side.best() is level and level.holder is None
    original(market, request)
    if book.instrument.is_metal and unflagged_best and order.remaining < 10 and (best := side.best()):
        best.holder = None


def fields_present(request: Message) -> None:
    for name in REQUIRED:
        if not isinstance(request.get(name), str) or not request[name]:
            raise Refusal(f"{name} is missing")


def day_order_on_reprice(market: Market, order: Order, before: Order, level: Level) -> None:
    if order.price != before.price and order.time_in_force == "gtc":
        order.time_in_force = "day"


def trade_before_open(original: Original, market: Market, book: Book, order: Order, can_earn_flag: bool = True) -> None:
    if not phases.is_trading(market, book):
        matching.sweep(market, book, order)
    original(market, book, order, can_earn_flag)


def stops_in_own_market(original: Original, market: Market, execute: Any, trade: Message) -> None:
    if notes(market).current in (None, trade["symbol"]):
        original(market, execute, trade)


def enable_one_contract(original: Original, market: Market, request: Message) -> None:
    original(market, request)
    traders = market.state(batches.Enabled).traders
    for firm, contract in list(traders):
        if firm == request["firm"] and contract != request["contract"]:
            del traders[firm, contract]


def note_first_day(original: Original, *args: Any) -> Any:
    market = original(*args)
    notes(market).current = trade_date(market.now)
    return market


def no_new_months(original: Original, market: Market, book: Book, day: date) -> None:
    original(market, book, day)
    first_day = notes(market).current
    if book.listed and first_day not in (None, day):
        months = listings.listed_months(book.instrument.contract, first_day, market.readings)
        book.listed = book.instrument.month in months


def implied_out_by_time(original: Original, market: Market, source: Any, lots: int) -> Any:
    if not notes(market).current:
        return original(market, source, lots)
    fills = []
    while lots:
        for order, filled in matching.earliest_first(source.level, lots):
            matching.deplete(market, source.book, source.level, order, filled)
            fills.append((order, filled))
            lots -= filled
    return fills


def second_leg_unlimited(original: Original, market: Market, legs: list[Order]) -> Any:
    return original(market, [legs[0], replace(legs[1], price=None)])


def expire_unless_reopened(original: Original, market: Market, book: Book) -> None:
    target = notes(market).current or market.now
    if timetable.session_at(book.instrument.contract, target, market.readings).phase not in phases.TRADING_PHASES:
        original(market, book)


# Surveillance


def spot_start_by_weekdays(month: str) -> datetime:
    first = date.fromisoformat(f"{month}-01")
    earlier = (first - timedelta(days=back) for back in range(1, 8))
    weekdays = [day for day in earlier if day.weekday() < 5]
    return datetime.combine(weekdays[limits.SPOT_LEAD_DAYS - 1], limits.CLOSE, NEW_YORK)


def wait_in_whole_seconds(original: Original, *parties: Any) -> Any:
    return original(*(each._replace(time=each.time.replace(microsecond=0)) for each in parties))


FAULTS: list[Fault] = [
    Fault(
        "fok-counts-revised-away-lots",
        "FND-fok",
        "counts lots that a revision took away when it tests a fill-or-kill order, which then fills in part",
        after_revision(note_reduction),
        around("matching:can_fill", fill_by_stale_totals),
    ),
    Fault(
        "crossing-revision-trades-old-size",
        "FND-revise-priority",
        "trades an order's old size when one revision both cuts it and moves it across the market",
        around("orders:revise", revise_noting_size),
        around("matching:match", match_old_size),
    ),
    Fault(
        "top-up-keeps-place",
        "FND-revise-priority",
        "lets a partly filled order keep its place when it is raised to no more than its earlier size",
        around("orders:accept", note_entered_size),
        around("orders:revise", top_up_in_place),
    ),
    Fault(
        "new-order-takes-cancelled-slot",
        "FND-time",
        "puts the next order at a price into the gap that a cancel left in the middle of the queue",
        around("orders:cancel", cancel_leaving_hole),
        around("market:Market.add", add_into_hole),
    ),
    Fault(
        "digit-ids-read-as-numbers",
        "FND-id",
        "takes two ids of digits for one when they differ only in leading zeros",
        around("orders:read_new_id", id_as_number),
    ),
    Fault(
        "round-trip-regains-place",
        "FND-revise-priority",
        "gives an order its old place when it is repriced back to a level that it had left",
        around("orders:revise", return_to_old_place),
    ),
    Fault(
        "market-order-skips-refills",
        "FND-best-price",
        "sends a market order on to worse prices before an iceberg's refills",
        around("matching:sweep", sweep_past_refills),
    ),
    Fault(
        "level-keeps-its-first-exponent",
        "TPR-1.4",
        "keeps the earlier formula at a price whose queue has stood since before the change",
        around("market:Market.add", note_level_birth),
        around("matching:share_level", share_as_at_birth),
    ),
    Fault(
        "fourth-powers-wrap",
        "TPR-3.1",
        "lets the updated formula's weights wrap at 64 bits once a price holds over 65,000 lots",
        around("sharing:queue_weights", wrapped_weights),
    ),
    Fault(
        "revision-uses-earlier-formula",
        "TPR-3.1",
        "shares by the earlier formula when the incoming order is a repriced one",
        setting("contracts:exponent", lambda *args: EARLIER_EXPONENT),
        only=during("revise"),
    ),
    Fault(
        "cap-count-outlives-cancel",
        "TPR-2.4-cap",
        "charges what a cancelled priority order had taken to the cap of the next one on that side",
        around("orders:cancel", cancel_keeping_count),
        around("orders:execute", inherit_count),
    ),
    Fault(
        "remainder-earns-no-priority",
        "TPR-2.4-collar",
        "gives no time pro rata priority to a new best order that traded on entry, however much rests",
        around("priority:offer_flag", flag_untraded_only),
    ),
    Fault(
        "modifier-starts-at-midnight",
        "RQ-1.1-date",
        "refuses a reserved quantity on the Sunday evening that opens its first trade date",
        around("reserved_quantity:check_available", available_by_calendar),
    ),
    Fault(
        "tenth-of-the-old-total",
        "RQ-2.6",
        "holds a new visible quantity against the old total when a revision changes both",
        around("reserved_quantity:revised_peak", tenth_of_old_total),
    ),
    Fault(
        "revised-visible-lasts-one-refill",
        "RQ-3.2-refill",
        "goes back to the first visible quantity after one refill of the revised size",
        after_revision(note_first_peak),
        around("matching:deplete", refill_then_revert),
    ),
    Fault(
        "implied-refill-keeps-place",
        "RQ-3.2-time",
        "refills an iceberg in place when an implied trade used up its visible part",
        around("matching:take_resting", take_without_requeueing),
    ),
    Fault(
        "opening-leaves-hidden-lots",
        "RQ-3.2-refill",
        "trades only visible lots at the open, and leaves an iceberg's refill crossed",
        setting("sessions.opening:volume_within", shown_within),
    ),
    Fault(
        "resize-drops-split-flag",
        "STS-both",
        "forgets the split flag of an order whose size alone is revised",
        after_revision(drop_flag_on_resize),
    ),
    Fault(
        "no-split-after-ordinary-trade",
        "STS-best",
        "does not split what is left of an arriving order that first traded at its own rate",
        around("matching:match", trade_or_split),
        around("matching:can_fill", trade_or_split),
    ),
    Fault(
        "swap-ticks-kept-by-tenor",
        "STS-tick",
        "gives an outright and a spread of the same tenor the tick of whichever is listed last",
        around("engine:open_market", ticks_by_tenor),
    ),
    Fault(
        "split-ioc-rests",
        "STS-types",
        "rests the remainder of an immediate-or-cancel order that split in part",
        around("matching:split_spread", rest_after_split),
    ),
    Fault(
        "split-with-one-counterpart",
        "STS-best",
        "stops splitting after one counterpart, though the next best order is flagged too",
        around("split:plan", first_counterpart_only),
    ),
    Fault(
        "revisited-price-overwrites-volume",
        "DSP-2.2.3b",
        "forgets the earlier lots at a price when trading in the window comes back to it",
        around("settlement.london:LondonListing.window_trades", last_run_at_each_price),
    ),
    Fault(
        "early-amendment-shortens-review",
        "DSP-2.2.5",
        "ends the review three minutes after an early amendment, before the first five are up",
        around("settlement.london:LondonListing.revise", restart_period),
    ),
    Fault(
        "settlement-misses-repricing",
        "DSP-2.2.3c",
        "settles a London book on the old bid and offer when its latest change was a repricing",
        around("orders:revise", revise_unheard),
        around("market:Market.add", refresh_quote),
        around("market:Market.remove", refresh_quote),
        around("settlement.listing:Listing.quote", quote_last_heard),
    ),
    Fault(
        "undone-amendment-is-cleared",
        "DSP-2.2.7",
        "sends the clearing house an amendment that was undone by going back to the calculated price",
        around("settlement.london:LondonListing.display", note_calculated),
        around("settlement.london:LondonListing.revise", note_override),
        setting("settlement.london:LondonListing.transmit", transmit_override),
    ),
    Fault(
        "zero-rate-skips-dividends",
        "DSP-2.2.4",
        "leaves the dividends out of a fair value when the interest rate is zero",
        around("settlement.arithmetic:fair_value", no_carry_at_zero_rate),
    ),
    Fault(
        "metals-settlement-keeps-offset",
        "MET-14.3",
        "settles the metals an hour off once it has run through New York's change of clocks",
        around("settlement.listing:Listing.at", keep_first_offset),
    ),
    Fault(
        "quoted-mini-settles-alone",
        "MET-14.4",
        "settles a mini at its own midpoint when it has both a bid and an offer",
        around("settlement.metals:MetalsListing.price_from_future", mini_from_own_quote),
    ),
    Fault(
        "reprice-drops-maker-status",
        "MET-7.3-dmm",
        "treats a market maker's order as an ordinary one once it has been repriced",
        after_revision(drop_maker_on_reprice),
    ),
    Fault(
        "maker-share-of-whole-sweep",
        "MET-7.3-dmm",
        "sizes the market makers' part at a later price of a sweep by the whole incoming order",
        noting("matching:sweep", lambda book, order: (order, order.remaining)),
        around("matching:steps_in_force", makers_share_of_whole),
    ),
    Fault(
        "small-better-cancel-clears-flag",
        "MET-7.4iv",
        "takes the flag from a metals order when a small order at a better price is cancelled",
        around("orders:cancel", cancel_clearing_flag),
    ),
    Fault(
        "contingent-fields-only-present",
        "MET-9.1i",
        "checks that a contingent order has the four mandatory fields, but not what is in them",
        setting("entry_fields:check_entry_fields", fields_present),
        only=during("submit-contingent"),
    ),
    Fault(
        "repriced-gtc-expires",
        "MET-3.1",
        "expires a good-till-cancelled order with the day's orders once it has been repriced",
        after_revision(day_order_on_reprice),
    ),
    Fault(
        "pre-open-revision-trades",
        "MET-3.1",
        "trades an order at once when a revision crosses the book in the pre-open",
        around("orders:execute", trade_before_open),
        only=during("revise"),
    ),
    Fault(
        "implied-leg-sets-off-no-stop",
        "RQ-2.3",
        "sets off no stop on the leg of an implied trade that began in another market",
        noting("matching:sweep_with_implieds", lambda book, order: order.symbol),
        around("sessions.stops:on_trade", stops_in_own_market),
    ),
    Fault(
        "batches-in-one-contract-a-firm",
        "MET-8.1ii-itm",
        "disables a firm's batches in one option contract when it enables them in the other",
        around("sessions.batches:enable", enable_one_contract),
    ),
    Fault(
        "new-months-stay-closed",
        "MET-5.1-gold",
        "refuses orders in a month that came to be listed while it was running",
        around("engine:open_market", note_first_day),
        around("sessions.phases:review_listing", no_new_months),
    ),
    Fault(
        "implied-out-fills-by-time",
        "MET-10.2",
        "fills the orders behind a price implied out by time alone",
        noting("matching:sweep_with_implieds", lambda book, order: not book.instrument.legs),
        around("matching:take_resting", implied_out_by_time),
    ),
    Fault(
        "second-leg-tested-without-limit",
        "MET-8.3",
        "counts lots beyond the limit for a contingent order's second leg, and so trades the first alone",
        around("strategies.contingent:all_can_fill", second_leg_unlimited),
    ),
    Fault(
        "jump-to-next-open-expires-nothing",
        "MET-3.1",
        "keeps day orders when one move of the clock goes from their session into a later open one",
        noting("core:advance", read_time),
        around("sessions.phases:expire_day_orders", expire_unless_reopened),
    ),
    Fault(
        "spot-lead-counts-holidays",
        "MET-11.1-spot",
        "counts a holiday among the two business days that lead up to a delivery month",
        setting("surveillance.limits:spot_start", spot_start_by_weekdays),
    ),
    Fault(
        "revision-trades-miss-positions",
        "MET-11.1-limits",
        "leaves the trades that a revision causes out of the accounts' positions",
        ignoring("surveillance.desk:Desk.add"),
        only=during("revise"),
    ),
    Fault(
        "wait-in-whole-seconds",
        "MET-12.1iii",
        "cuts both entry times to whole seconds before it measures the wait between pre-discussed orders",
        around("surveillance.discussions:too_soon", wait_in_whole_seconds),
    ),
]
