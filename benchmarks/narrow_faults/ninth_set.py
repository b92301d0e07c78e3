"""Forty narrow faults in the common order types, of the kinds that a production engine's internals give rise to."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import ceil
from typing import Any
from unittest.mock import patch

from matchproof.reference_engine import Readings, ReferenceEngine, matching
from matchproof.reference_engine.book import ON_STOP, Book, Level, Order, Side
from matchproof.reference_engine.common import auction, expiry, feed, funds, meeting, pairs, pegs, prices, self_trade
from matchproof.reference_engine.contracts import Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import stops
from matchproof.reference_engine.wire import EXACT, Message, Refusal, read_decimal, write_decimal
from matchproof.selftest.faults.fault import Fault, Scope, around, ignoring, setting

Original = Callable[..., Any]
HANDLE = "engine:ReferenceEngine.handle"


@dataclass
class Marked:
    """The orders that a fault has singled out."""

    orders: set[Order] = field(default_factory=set)


def marked(market: Market) -> set[Order]:
    return market.state(Marked).orders


def named(market: Market | None, request: Message) -> Order | None:
    return market.resting.get(str(request.get("id"))) if market else None


def during(op: str) -> Scope:
    return lambda engine, request: request.get("op") == op


def has_trades(market: Market) -> bool:
    return any(each["event"] == "trade" for each in market.events)


def waiting_stops(book: Book, side: str) -> list[Order]:
    return [each for each in book.held.values() if each.side == side and each.waits_for == ON_STOP]


def single_tick(instrument: Instrument, price: Decimal) -> Instrument:
    """As if the tick at this price held everywhere."""
    return replace(instrument, tick=prices.tick_at(price, instrument), ticks=())


# Lots, ticks and bands


def revise_by_places(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    if order and "quantity" in request:
        lot = market.books[order.symbol].instrument.lot
        place = Fraction(10) ** min(0, int(lot.normalize().as_tuple().exponent))
        quantity = Fraction(read_decimal(request, "quantity"))
        if place < 1 and not quantity % place:
            request = {**request, "quantity": market.quantity(order, quantity // Fraction(lot))}
    revise(market, request)


def uncross_in_doubles(uncross: Original, market: Market, request: Message) -> None:
    uncross(market, request)
    for event in market.events:
        if event["event"] == "trade" and "." in event["quantity"]:
            event["quantity"] = write_decimal(Decimal(repr(float(event["quantity"]))))


def stop_price_by_limit_band(read: Original, request: Message, instrument: Instrument) -> Any:
    if instrument.ticks and request.get("type") == "stop-limit":
        instrument = single_tick(instrument, read_decimal(request, "price"))
    return read(request, instrument)


def follow_on_old_tick(follow: Original, market: Market, order: Order) -> None:
    book = market.books[order.symbol]
    assert order.price is not None
    with patch.object(book, "instrument", single_tick(book.instrument, order.price)):
        follow(market, order)


def revising_in_call(engine: ReferenceEngine, request: Message) -> bool:
    market = engine.market
    order = named(market, request)
    return bool(request.get("op") == "revise" and market and order and market.books[order.symbol].in_call)


def band_in_ticks(check: Original, price: Decimal, side: str, instrument: Instrument, readings: Readings) -> None:
    def nearest(edge: Decimal) -> Decimal:
        tick = prices.tick_at(edge, instrument)
        return EXACT.multiply(tick, round(Fraction(edge) / Fraction(tick)))

    if instrument.band:
        instrument = replace(instrument, band=(nearest(instrument.band[0]), nearest(instrument.band[1])))
    check(price, side, instrument, readings)


# Post-only


def blind_to_former_stops(arrive: Original, market: Market, book: Book, order: Order) -> Any:
    reached = list(meeting.orders_in_reach(book, order)) if order.post_only else []
    if not reached or not all(each.is_set_off for each in reached):
        return arrive(market, book, order)
    order.post_only = False
    may_rest = arrive(market, book, order)
    order.post_only = True
    return may_rest


def rollback_drops_flag(check: Original, market: Market, book: Book, order: Order, price: Decimal | None) -> None:
    try:
        check(market, book, order, price)
    except Refusal:
        order.post_only = False
        raise


# Self-trade prevention


def cancel_forgets_owner(cancel: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    if order and not order.waits_for and order.trader is not None:
        queue = market.books[order.symbol].level_of(order).queue
        marked(market).update(each for each in queue.values() if each.trader == order.trader)
    cancel(market, request)


def add_recalls_owner(add: Original, market: Market, order: Order, price: Decimal) -> Any:
    level = add(market, order, price)
    if marked(market):
        marked(market).difference_update(each for each in level.queue.values() if each.trader == order.trader)
    return level


def arrive_by_owner_sets(arrive: Original, market: Market, book: Book, order: Order) -> Any:
    forgotten, is_own = marked(market), self_trade.is_own
    if not forgotten:
        return arrive(market, book, order)
    with patch.object(self_trade, "is_own", lambda new, old, how: old not in forgotten and is_own(new, old, how)):
        return arrive(market, book, order)


def prevention_trails(prevent: Original, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    for each in market.books[arriving.symbol].held.values():
        if each.trail is not None and not each.is_set_off:
            stops.trail_after(each, level.price)
    return prevent(market, level, arriving, resting)


# Stops


@dataclass
class Gates:
    """For a symbol and a side, the stop that is taken to be the nearest."""

    stops: dict[tuple[str, str], Order] = field(default_factory=dict)


def cancel_regates(cancel: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    cancel(market, request)
    if order and order.waits_for == ON_STOP and order.trail is None and order.stop_price is not None:
        rest = [each for each in waiting_stops(market.books[order.symbol], order.side) if each.trail is None]
        if rest and not any(stops.is_triggered(each, order.stop_price, market.readings) for each in rest):
            market.state(Gates).stops[order.symbol, order.side] = rest[0]


def set_off_through_gate(set_off: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    gate, last = market.state(Gates).stops.get((order.symbol, order.side)), market.last_prices[order.symbol]
    is_shut = gate and gate.waits_for and market.is_live(gate) and not stops.is_triggered(gate, last, market.readings)
    if order.trail is not None or not is_shut:
        set_off(market, book, order, execute)


def entry_mends_gate(hold: Original, market: Market, order: Order) -> None:
    market.state(Gates).stops.pop((order.symbol, order.side), None)
    hold(market, order)


def one_side_at_a_time(set_off: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    if not any(each.is_set_off and each.side != order.side for each in book.held.values()):
        set_off(market, book, order, execute)


def revised_stop_waits(enter: Original, market: Market, book: Book, order: Order, can_earn_flag: bool = True) -> None:
    if order.is_set_off and order.trail is None and not stops.is_passed(market, order):
        order.is_set_off, order.waits_for = False, ON_STOP
    enter(market, book, order, can_earn_flag)


def stop_limit_still_in_call(go_off: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    with patch.object(book, "in_call", order.price is not None):
        go_off(market, book, order, execute)


def shares_water_mark(begin: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    begin(market, book, order, execute)
    if order.trail is not None:
        alike = (each for each in waiting_stops(book, order.side) if each.trail == order.trail)
        order.stop_price = next(alike, order).stop_price


@dataclass
class LateTrails:
    due: list[tuple[Order, Decimal]] = field(default_factory=list)


def trail_later(on_trade: Original, market: Market, execute: Original, trade: Message) -> None:
    due = market.state(LateTrails).due
    with patch.object(stops, "trail_after", lambda order, price: due.append((order, price))):
        on_trade(market, execute, trade)


def trail_at_the_end(conclude: Original, market: Market) -> Any:
    due = market.state(LateTrails).due
    while due:
        stops.trail_after(*due.pop())
    return conclude(market)


# Pairs


def shrinking_ends_pair(shrink: Original, market: Market, level: Level, resting: Order, lots: int) -> None:
    shrink(market, level, resting, lots)
    # Later, so that the sweep in hand keeps its levels.
    market.follow_ups.append(partial(pairs.cancel_other, market, resting))


@dataclass
class StaleNames:
    keys: set[tuple[str, str | None]] = field(default_factory=set)


def expiry_leaves_name(expire: Original, market: Market, order: Order) -> None:
    if market.is_live(order) and market.state(pairs.Pairs).members.get(order.id) is order:
        market.state(StaleNames).keys.add((order.symbol, order.oco))
    expire(market, order)


def joins_the_expired(join: Original, market: Market, order: Order) -> None:
    stale, key = market.state(StaleNames).keys, (order.symbol, order.oco)
    if key in stale:
        stale.remove(key)
    else:
        join(market, order)


def forget_lone_leg(market: Market, key: tuple[str, str | None]) -> None:
    state = market.state(pairs.Pairs)
    if len(state.groups.get(key, [])) == 1:
        state.members.pop(state.groups.pop(key)[0].id, None)


def refusal_unlinks(submit: Original, market: Market, request: Message) -> None:
    try:
        submit(market, request)
    except Refusal:
        if "oco" in request:
            forget_lone_leg(market, (str(request.get("symbol")), str(request["oco"])))
        raise


# Minimum quantity, all or none, and hidden orders


def deep_reserves_uncounted(forecast: Original, market: Market, book: Book, order: Order) -> Any:
    expected = forecast(market, book, order)
    if not order.minimum:
        return expected
    best, *deeper = [list(level.queue.values()) for level in meeting.levels_in_reach(book, order)] or [[]]
    counted = sum(each.remaining for each in best) + sum(each.shown for queue in deeper for each in queue)
    return expected._replace(lots=min(expected.lots, counted))


@dataclass
class Minimums:
    lots: dict[Order, int] = field(default_factory=dict)


def note_minimum(begin: Original, market: Market, order: Order) -> None:
    if order.minimum:
        market.state(Minimums).lots[order] = order.minimum
    begin(market, order)


def lapsed_minimum_binds(
    check: Original, market: Market, book: Book, order: Order, request: Message, price: Decimal | None
) -> None:
    minimum = market.state(Minimums).lots.get(order, 0)
    if "quantity" in request and read_decimal(request, "quantity") < Decimal(market.quantity(order, minimum)):
        raise Refusal("the minimum quantity is above the order's size")
    check(market, book, order, request, price)


def first_all_or_none_blocks(in_turn: Original, market: Market, book: Book, level: Level, order: Order) -> Any:
    whole = [each for each in level.queue.values() if each.all_or_none]
    blocked = whole[1:] if whole and whole[0].remaining > order.remaining else []
    return tuple([each for each in part if each not in blocked] for part in in_turn(market, book, level, order))


def judged_by_slice(in_turn: Original, market: Market, book: Book, level: Level, order: Order) -> Any:
    parts, peak = in_turn(market, book, level, order), order.peak
    return tuple([each for each in part if meeting.fits(each, peak)] for part in parts) if peak else parts


def repricing_frees_level(revise: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    level = market.books[order.symbol].level_of(order) if order and not (order.waits_for or order.hidden) else None
    revise(market, request)
    if level and all(each.hidden for each in level.queue.values()):
        for each in list(level.queue.values()):
            market.remove(each)


def hidden_requeues(deplete: Original, market: Market, book: Book, level: Level, order: Order, lots: int) -> None:
    deplete(market, book, level, order, lots)
    if order.hidden and order.remaining and order.peak is None:
        for each in [each for each in level.queue.values() if each.hidden and each is not order] + [order]:
            level.send_back(each)


# Good till date


def delay_wraps(market: Market, order: Order) -> None:
    assert order.expires is not None
    delay = (expiry.ending(market, order.expires) - market.now) % timedelta(milliseconds=2**32)
    market.agenda.add(market.now + delay, partial(expiry.expire, market, order), expiry.TURN)


def whole_slot_expires(expire: Original, market: Market, order: Order) -> None:
    def slot(each: Order) -> datetime | None:
        return each.expires.replace(microsecond=0) if each.expires else None

    if market.is_live(order):
        expire(market, order)
        for each in [each for each in market.books[order.symbol].orders() if slot(each) == slot(order)]:
            if each.expires != order.expires:  # the rest are due anyway
                expire(market, each)


# Pegs


def best_by_queue_head(side: Side) -> Decimal | None:
    def counts(level: Level) -> bool:
        head = next((each for each in level.queue.values() if each.peg != pegs.FOLLOWING and not each.hidden), None)
        return head is not None and not head.all_or_none

    return next((level.price for level in side if counts(level)), None)


@dataclass
class StaleTops:
    prices: dict[Side, Decimal] = field(default_factory=dict)


def tops_miss_expiry(handle: Original, engine: ReferenceEngine, request: Message) -> Any:
    op = request.get("op")
    if engine.market and op == "advance":
        for side in (side for book in engine.market.books.values() for side in book.sides.values()):
            if (best := pegs.best_price(side)) is not None:
                engine.market.state(StaleTops).prices.setdefault(side, best)
    reply = handle(engine, request)
    if engine.market and op not in ("advance", "book", "order"):
        engine.market.state(StaleTops).prices.clear()
    return reply


def peg_from_stale_top(pegged_price: Original, market: Market, book: Book, order: Order) -> Any:
    stale, best_price = market.state(StaleTops).prices, pegs.best_price
    if order.peg == pegs.FOLLOWING or not stale:
        return pegged_price(market, book, order)
    with patch.object(pegs, "best_price", lambda side: stale.get(side, best_price(side))):
        return pegged_price(market, book, order)


def stuck_for_good(follow: Original, market: Market, order: Order) -> None:
    book = market.books[order.symbol]
    if order in marked(market):
        return
    if not book.in_call and pegs.best_price(book.sides[order.side]) is not None:
        marked(market).add(order)
        with suppress(Refusal):
            pegs.pegged_price(market, book, order)
            marked(market).remove(order)
    follow(market, order)


def follow_if_traded(follow_all: Original, market: Market) -> None:
    if has_trades(market):
        follow_all(market)


# Orders sized in money


def spending(charge: Callable[[Market, Book, Level, list[Message], Fraction], Fraction]) -> Original:
    """`charge` is given the events at one price and their true cost, and says what comes off the funds."""

    def spend(market: Market, book: Book, order: Order) -> None:
        left = Fraction(order.funds or 0)
        for level in list(book.facing(order)):
            cost, first = Fraction(level.price) * Fraction(book.instrument.lot), len(market.events)
            lots = funds.affordable(left, cost, market.readings) if cost > 0 else matching.volume_at(level)
            order.remaining = lots
            goes_on = lots > 0 and meeting.meet_level(market, book, level, order)
            left -= charge(market, book, level, market.events[first:], (lots - order.remaining) * cost)
            if not goes_on or any(not each.all_or_none for each in level.queue.values()):
                break
        order.remaining = 0

    return spend


def with_own_orders(market: Market, book: Book, level: Level, events: list[Message], cost: Fraction) -> Fraction:
    def worth(kind: str) -> Fraction:
        return Fraction(level.price) * sum(Fraction(each["quantity"]) for each in events if each["event"] == kind)

    return max(cost, worth("trade") + worth("cancelled"))


def rounded_up(market: Market, book: Book, level: Level, events: list[Message], cost: Fraction) -> Fraction:
    place = Fraction(10) ** min(-2, int(book.instrument.tick.normalize().as_tuple().exponent))
    return ceil(cost / place) * place


# Auctions


def shown_prices_only(candidates: Original, bids: list[Order], offers: list[Order], reference: Decimal) -> Any:
    found, shown = candidates(bids, offers, reference), {each.price for each in bids + offers if not each.hidden}
    return [each for each in found if each.price in shown] or found


def note_expiry_in_call(expire: Original, market: Market, order: Order) -> None:
    if market.is_live(order) and market.books[order.symbol].in_call and not (order.waits_for or order.all_or_none):
        marked(market).add(order)
    expire(market, order)


def uncross_with_ghosts(uncross: Original, market: Market, request: Message) -> None:
    ghosts = [each for each in marked(market) if each.symbol == request.get("symbol")]
    marked(market).difference_update(ghosts)

    def at(price: Decimal, orders: list[Order]) -> auction.Candidate:
        able = [each for each in orders if each.accepts(price)]
        demand = sum(each.remaining for each in able if each.side == "buy")
        return auction.Candidate(price, demand, sum(each.remaining for each in able) - demand)

    def candidates(bids: list[Order], offers: list[Order], reference: Decimal) -> list[auction.Candidate]:
        everyone = bids + offers + ghosts
        found = [at(price, everyone) for price in sorted({each.price for each in everyone if each.price is not None})]
        most = max(each.volume for each in found)
        return [at(each.price, bids + offers) for each in found if each.volume == most]

    with patch.object(auction, "candidates", candidates if ghosts else auction.candidates):
        uncross(market, request)


# The feed


def merged_across_symbols(updates: Original, market: Market) -> list[Message]:
    return list({(each["side"], Decimal(each["price"])): each for each in updates(market)}.values())


def feed_before_pegs(market: Market) -> Message:
    pairs.settle(market, is_final=True)
    depth = feed.updates(market)
    pegs.follow_all(market)
    return {"events": market.events, "depth": depth} if depth else {"events": market.events}


# Recovery


def lone_legs_unsaved(save: Original, market: Market) -> Any:
    loaded = save(market)
    for key in list(loaded.state(pairs.Pairs).groups):
        forget_lone_leg(loaded, key)
    return loaded


@dataclass
class Snapshot:
    stop_prices: dict[Order, Decimal] = field(default_factory=dict)


def trails_saved_once(save: Original, market: Market) -> Any:
    saved = market.state(Snapshot).stop_prices
    for order in market.resting.values():
        if order.waits_for and order.trail is not None and order.stop_price is not None:
            order.stop_price = saved.setdefault(order, order.stop_price)
    return save(market)


@dataclass
class Journal:
    last_entry: datetime | None = None


def note_entry(conclude: Original, market: Market) -> Any:
    if market.events:
        market.state(Journal).last_entry = market.now
    return conclude(market)


def clock_from_journal(save: Original, market: Market) -> Any:
    market.now = market.state(Journal).last_entry or market.now
    return save(market)


FAULTS: list[Fault] = [
    Fault(
        "revised-size-checked-by-places",
        "ORD-lot",
        "checks a revised size only by its decimal places under a lot such as 0.25, and rounds it down",
        around("orders:revise", revise_by_places),
    ),
    Fault(
        "auction-fills-through-doubles",
        "ORD-lot",
        "passes the fractional sizes of an auction's trades through a double",
        around("common.auction:uncross", uncross_in_doubles),
    ),
    Fault(
        "stop-price-on-limits-tick",
        "ORD-ticks",
        "checks a stop-limit order's stop price against the tick of its limit's band",
        around("orders:read_stop_price", stop_price_by_limit_band),
    ),
    Fault(
        "peg-moves-on-old-tick",
        "ORD-ticks",
        "checks a following peg's new price against the tick of the band that it is leaving",
        around("common.pegs:follow", follow_on_old_tick),
    ),
    Fault(
        "no-band-on-revision-in-call",
        "ORD-band",
        "skips the band for a revision during a call",
        ignoring("common.prices:check_in_band"),
        only=revising_in_call,
    ),
    Fault(
        "band-edges-rounded-to-ticks",
        "ORD-band",
        "rounds a band's edges to the nearest tick, and so takes a price just outside",
        around("common.prices:check_in_band", band_in_ticks),
    ),
    Fault(
        "post-only-blind-to-former-stops",
        "ORD-post-only",
        "lets a post-only order take when all that it crosses came to rest as stop-limit orders",
        around("orders:arrive", blind_to_former_stops),
    ),
    Fault(
        "refused-revision-drops-post-only",
        "ORD-post-only",
        "loses the post-only flag when it rolls back a revision that would cross",
        around("common.post_only:check_revision", rollback_drops_flag),
    ),
    Fault(
        "cancel-forgets-owner-at-price",
        "ORD-stp",
        "forgets a trader's other orders at a price once one is cancelled, until the trader adds another there",
        around("orders:cancel", cancel_forgets_owner),
        around("market:Market.add", add_recalls_owner),
        around("orders:arrive", arrive_by_owner_sets),
    ),
    Fault(
        "prevented-trade-moves-trail",
        "ORD-stp",
        "moves trailing stops by the price of a prevented trade",
        around("common.self_trade:prevent", prevention_trails),
    ),
    Fault(
        "nearest-stop-rebuilt-from-oldest",
        "ORD-stop",
        "takes the oldest stop for the nearest once the nearest is cancelled, until another is entered",
        around("orders:cancel", cancel_regates),
        around("sessions.stops:set_off", set_off_through_gate),
        around("market:Market.hold", entry_mends_gate),
    ),
    Fault(
        "stops-of-one-side-per-sweep",
        "ORD-stop",
        "sets off no stop on one side while a stop on the other is queued to go in",
        around("sessions.stops:set_off", one_side_at_a_time),
    ),
    Fault(
        "repriced-stop-limit-waits-again",
        "ORD-stop-limit",
        "makes a stop-limit order that has gone off wait again, if it is repriced after the market has turned back",
        around("orders:enter", revised_stop_waits),
        only=during("revise"),
    ),
    Fault(
        "auction-stop-limit-only-rests",
        "ORD-stop-limit",
        "books a stop-limit order that an auction sets off as if the call were still on",
        around("sessions.stops:go_off", stop_limit_still_in_call),
        only=during("uncross"),
    ),
    Fault(
        "equal-trails-share-a-mark",
        "ORD-trailing",
        "gives a new trailing stop the stop price of an earlier one with the same side and trail",
        around("sessions.stops:begin", shares_water_mark),
    ),
    Fault(
        "trails-move-after-the-request",
        "ORD-trailing",
        "moves trailing stops only once a request is done, so one sweep cannot both move one and set it off",
        around("sessions.stops:on_trade", trail_later),
        around("common.topic:conclude", trail_at_the_end),
    ),
    Fault(
        "decrement-ends-pair",
        "ORD-oco",
        "cancels the other of a pair when self-trade prevention only reduces one",
        around("common.self_trade:shrink", shrinking_ends_pair),
    ),
    Fault(
        "expired-leg-keeps-its-name",
        "ORD-oco",
        "pairs the next order of a name with one that expired, so a new pair of that name is not linked",
        around("common.expiry:expire", expiry_leaves_name),
        around("common.pairs:join", joins_the_expired),
    ),
    Fault(
        "refused-leg-unlinks-first",
        "ORD-oco",
        "forgets the first order of a pair when the second is refused, so a corrected second is not paired",
        around("orders:submit", refusal_unlinks),
    ),
    Fault(
        "minimum-misses-deep-reserves",
        "ORD-minimum",
        "counts reserves towards a minimum at the best price alone",
        around("common.meeting:forecast", deep_reserves_uncounted),
    ),
    Fault(
        "lapsed-minimum-bars-reduction",
        "ORD-minimum",
        "refuses to revise an order to a size below a minimum that has lapsed",
        around("common.terms:begin", note_minimum),
        around("orders:check_terms_kept", lapsed_minimum_binds),
    ),
    Fault(
        "large-all-or-none-blocks-smaller",
        "ORD-all-or-none",
        "passes over every all-or-none order at a price when the first is too large",
        around("common.meeting:in_turn", first_all_or_none_blocks),
    ),
    Fault(
        "all-or-none-judged-by-slice",
        "ORD-all-or-none",
        "passes over an all-or-none order that is larger than an arriving iceberg's visible size",
        around("common.meeting:in_turn", judged_by_slice),
    ),
    Fault(
        "repricing-frees-hidden-level",
        "ORD-hidden",
        "loses the hidden orders at a price when the last shown one is revised away from it",
        around("orders:revise", repricing_frees_level),
    ),
    Fault(
        "part-filled-hidden-requeues",
        "ORD-hidden",
        "puts a partly filled hidden order behind later hidden ones",
        around("matching:deplete", hidden_requeues),
    ),
    Fault(
        "expiry-delay-wraps",
        "ORD-gtd",
        "keeps the wait for an expiry in 32 bits of milliseconds, so one over 49 days ends early",
        setting("common.expiry:schedule", delay_wraps),
    ),
    Fault(
        "timer-slot-expires-together",
        "ORD-gtd",
        "expires with one order the others in its book that are due later in the same second",
        around("common.expiry:expire", whole_slot_expires),
    ),
    Fault(
        "peg-skips-level-led-by-all-or-none",
        "ORD-peg",
        "pegs past a price whose queue starts with an all-or-none order, though ordinary orders are behind it",
        setting("common.pegs:best_price", best_by_queue_head),
    ),
    Fault(
        "peg-takes-expired-best",
        "ORD-peg",
        "prices a peg that comes straight after an expiry from the best price before it",
        around(HANDLE, tops_miss_expiry),
        around("common.pegs:pegged_price", peg_from_stale_top),
    ),
    Fault(
        "blocked-peg-stops-following",
        "ORD-peg-following",
        "never moves a following peg again once a new price could not be entered",
        around("common.pegs:follow", stuck_for_good),
    ),
    Fault(
        "empty-auction-leaves-pegs",
        "ORD-peg-following",
        "leaves following pegs where they are after an uncross that trades nothing",
        around("common.pegs:follow_all", follow_if_traded),
        only=during("uncross"),
    ),
    Fault(
        "funds-pay-for-own-orders",
        "ORD-funds",
        "takes the worth of own orders that cancel-oldest ends off the funds left for later prices",
        setting("common.funds:spend", spending(with_own_orders)),
    ),
    Fault(
        "funds-charged-in-whole-cents",
        "ORD-funds",
        "rounds the cost at each price up to a cent, and so falls short at the next with fractional lots",
        setting("common.funds:spend", spending(rounded_up)),
    ),
    Fault(
        "auction-tries-shown-prices",
        "ORD-auction",
        "counts hidden orders in an auction, but tries no price at which only they rest",
        around("common.auction:candidates", shown_prices_only),
    ),
    Fault(
        "auction-priced-with-expired",
        "ORD-auction",
        "still counts orders that expired during the call when it chooses the auction's price",
        around("common.expiry:expire", note_expiry_in_call),
        around("common.auction:uncross", uncross_with_ghosts),
    ),
    Fault(
        "feed-merges-instruments",
        "ORD-feed",
        "sends one entry where a request changes the same side and price in two instruments",
        around("common.feed:updates", merged_across_symbols),
    ),
    Fault(
        "feed-late-for-pegs-on-expiry",
        "ORD-feed",
        "publishes a peg's move a request late when an expiry caused it",
        setting("common.topic:conclude", feed_before_pegs),
        only=during("advance"),
    ),
    Fault(
        "restart-drops-half-a-pair",
        "ORD-recovery",
        "saves only complete pairs, so orders entered either side of a restart are not paired",
        around("engine:saved_and_loaded", lone_legs_unsaved),
    ),
    Fault(
        "trail-saved-only-once",
        "ORD-recovery",
        "comes back from a second restart with the trailing stop prices that the first one saved",
        around("engine:saved_and_loaded", trails_saved_once),
    ),
    Fault(
        "restart-takes-clock-from-journal",
        "ORD-recovery",
        "comes back from a restart with the time of its last event, and so takes an order whose time has passed",
        around("common.topic:conclude", note_entry),
        around("engine:saved_and_loaded", clock_from_journal),
    ),
]
