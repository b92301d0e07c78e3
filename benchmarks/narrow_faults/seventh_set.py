"""Forty narrow faults in the common order types, written from the protocol's pages without sight of the suite.

Each leaves the plain use of its feature alone, and needs a particular state, path or history to show.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from matchproof.reference_engine import Readings, ReferenceEngine, matching
from matchproof.reference_engine.book import ON_STOP, Book, Level, Order
from matchproof.reference_engine.common import (
    auction,
    feed,
    funds,
    meeting,
    pairs,
    pegs,
    prices,
    self_trade,
)
from matchproof.reference_engine.contracts import Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import order_types, stops
from matchproof.reference_engine.wire import (
    Message,
    Refusal,
    read_decimal,
    read_text,
    write_lots,
)
from matchproof.selftest.faults.fault import Fault, Scope, around, ignoring, setting

Step = Callable[..., None]
Test = Callable[..., bool]
Turns = tuple[list[Order], list[Order]]


@dataclass
class Marked:
    """The orders whose history brings out the fault."""

    orders: dict[Order, int] = field(default_factory=dict)


@dataclass
class SpentNames:
    names: set[tuple[str, str | None]] = field(default_factory=set)


@dataclass
class Unpublished:
    places: set[feed.Place] = field(default_factory=set)


def marked(market: Market) -> dict[Order, int]:
    return market.state(Marked).orders


def during(op: str) -> Scope:
    return lambda engine, request: request.get("op") == op


def revising_in_a_call(engine: ReferenceEngine, request: Message) -> bool:
    if request.get("op") != "revise" or engine.market is None:
        return False
    order = engine.market.resting.get(str(request.get("id")))
    return order is not None and engine.market.books[order.symbol].in_call


def with_instrument(book: Book, instrument: Instrument) -> Book:
    view = copy(book)
    view.instrument = instrument
    return view


def with_tick_of(price: Decimal, instrument: Instrument) -> Instrument:
    return replace(instrument, ticks=(), tick=prices.tick_at(price, instrument))


def trailing_in(book: Book) -> list[Order]:
    return [each for each in book.held.values() if each.trail is not None and not each.is_set_off]


def has_trade(events: list[Message]) -> bool:
    return any(each["event"] == "trade" for each in events)


# Lots, ticks and bands


def cut_to_lots(request: Message, lot: Decimal) -> Message:
    if "quantity" not in request or lot == 1:
        return request
    lots = Fraction(read_decimal(request, "quantity")) // Fraction(lot)
    return {**request, "quantity": write_lots(lots, lot)}


def reprice_cuts_quantity(revise: Step, market: Market, request: Message) -> None:
    order = market.resting_order(read_text(request, "id"))
    if "price" in request and read_decimal(request, "price") != order.price:
        request = cut_to_lots(request, market.books[order.symbol].instrument.lot)
    revise(market, request)


def stop_cuts_quantity(read: Callable[..., Order], market: Market, request: Message) -> Order:
    if request.get("type") in order_types.STOPS:
        request = cut_to_lots(request, market.book(read_text(request, "symbol")).instrument.lot)
    return read(market, request)


def limit_by_stops_tick(
    read: Callable[..., Decimal], request: Message, instrument: Instrument, readings: Readings
) -> Decimal:
    if request.get("type") == "stop-limit":
        instrument = with_tick_of(read_decimal(request, "stop_price"), instrument)
    return read(request, instrument, readings)


def follow_by_old_tick(price_of: Callable[..., Decimal], market: Market, book: Book, order: Order) -> Decimal:
    if order.price is not None and book.instrument.ticks:
        book = with_instrument(book, with_tick_of(order.price, book.instrument))
    return price_of(market, book, order)


def mark_traded(report: Step, market: Market, one: Order, other: Order, *rest: Any) -> None:
    marked(market).update({one: 1, other: 1})
    report(market, one, other, *rest)


def no_band_once_traded(check: Step, market: Market, book: Book, order: Order, *rest: Any) -> None:
    if order in marked(market):
        book = with_instrument(book, replace(book.instrument, band=None))
    check(market, book, order, *rest)


# Post-only


def growth_drops_post_only(resize: Step, order: Order, level: Level, total: int, *rest: Any) -> None:
    if total > order.remaining:
        order.post_only = False
    resize(order, level, total, *rest)


def crosses_what_shows(book: Book, order: Order) -> bool:
    return any(not each.hidden for each in meeting.orders_in_reach(book, order))


# Self-trade prevention


def mark_refilled(deplete: Step, market: Market, book: Book, level: Level, resting: Order, lots: int) -> None:
    if resting.shown == lots < resting.remaining:
        marked(market)[resting] = 1
    deplete(market, book, level, resting, lots)


def decrement_by_refill(decrement: Test, market: Market, level: Level, arriving: Order, resting: Order) -> bool:
    if resting not in marked(market) or resting.shown >= min(arriving.remaining, resting.remaining):
        return decrement(market, level, arriving, resting)
    market.cancel(resting)
    arriving.remaining -= resting.shown
    if arriving.funds is None:
        self_trade.report_reduced(market, arriving, resting.shown)
    return True


def rests_without_mode(go_off: Step, market: Market, book: Book, order: Order, execute: Step) -> None:
    go_off(market, book, order, execute)
    order.self_trade = None


def prevention_moves_marks(prevent: Test, market: Market, level: Level, arriving: Order, resting: Order) -> bool:
    for each in trailing_in(market.books[arriving.symbol]):
        stops.trail_after(each, level.price)
    return prevent(market, level, arriving, resting)


def counts_own_reserves(
    forecast: Callable[..., meeting.Forecast], market: Market, book: Book, order: Order
) -> meeting.Forecast:
    expected = forecast(market, book, order)
    own = [each for each in meeting.orders_in_reach(book, order) if self_trade.is_own(order, each, market.readings)]
    return expected._replace(lots=expected.lots + sum(each.remaining - each.shown for each in own))


def prevents_at_one_price(meet: Test, market: Market, book: Book, level: Level, order: Order) -> bool:
    seen = len(market.events)
    goes_on = meet(market, book, level, order)
    if order.self_trade == self_trade.OLDEST and any(each["event"] == "cancelled" for each in market.events[seen:]):
        order.self_trade = None
    return goes_on


def mode_comes_back(arrive: Test, market: Market, book: Book, order: Order) -> bool:
    mode = order.self_trade
    may_rest = arrive(market, book, order)
    order.self_trade = mode
    return may_rest


# Stops


def mark_entered_in_call(begin: Step, market: Market, book: Book, order: Order, execute: Step) -> None:
    if book.in_call:
        marked(market)[order] = 1
    begin(market, book, order, execute)


def not_armed_until_open(set_off: Step, market: Market, book: Book, order: Order, execute: Step) -> None:
    if order not in marked(market):
        set_off(market, book, order, execute)


def arm_at_open(uncross: Step, market: Market, request: Message) -> None:
    uncross(market, request)
    for order in [each for each in marked(market) if each.symbol == request["symbol"]]:
        del marked(market)[order]


def one_round_of_stops(set_off: Step, market: Market, book: Book, order: Order, execute: Step) -> None:
    if book.in_call:  # still so while the auction's own trades are reported
        set_off(market, book, order, execute)


def early_end_skips_stops(sweep: Test, market: Market, book: Book, order: Order) -> bool:
    due, waiting = len(market.follow_ups), [each for each in book.held.values() if not each.is_set_off]
    goes_on = sweep(market, book, order)
    if not goes_on:
        while len(market.follow_ups) > due:
            market.follow_ups.pop()
        for each in waiting:
            each.is_set_off = False
    return goes_on


def waits_again(enter: Step, market: Market, book: Book, order: Order, **options: Any) -> None:
    if order.is_set_off:
        order.waits_for, order.is_set_off = ON_STOP, False
    enter(market, book, order, **options)


def no_expiry_once_off(expire: Step, market: Market, order: Order) -> None:
    if not order.is_set_off:
        expire(market, order)


def shares_the_mark(begin: Step, market: Market, book: Book, order: Order, execute: Step) -> None:
    begin(market, book, order, execute)
    for other in trailing_in(book) if order.trail is not None else ():
        if other is not order and other.side == order.side and other.stop_price is not None and other.trail:
            stops.trail_after(order, prices.less_keen(other.stop_price, other.side, other.trail))


def marks_stand_still(on_trade: Step, market: Market, execute: Step, trade: Message) -> None:
    book = market.books[trade["symbol"]]
    before = {} if book.in_call else {each: each.stop_price for each in trailing_in(book)}
    on_trade(market, execute, trade)
    for order, stop_price in before.items():
        order.stop_price = stop_price


def marks_move_afterwards(arrive: Test, market: Market, book: Book, order: Order) -> bool:
    seen = len(market.events)
    may_rest = arrive(market, book, order)
    if has_trade(market.events[seen:]) and order.symbol in market.last_prices:
        for each in trailing_in(book):
            stops.trail_after(each, market.last_prices[order.symbol])
    return may_rest


# One cancels the other


def reduction_counts_as_fill(shrink: Step, market: Market, level: Level, resting: Order, lots: int) -> None:
    shrink(market, level, resting, lots)
    pairs.cancel_other(market, resting)


def spend_the_name(cancel_other: Step, market: Market, order: Order) -> None:
    if order.oco is not None:
        market.state(SpentNames).names.add((order.symbol, order.oco))
    cancel_other(market, order)


def join_fresh_names(join: Step, market: Market, order: Order) -> None:
    if (order.symbol, order.oco) not in market.state(SpentNames).names:
        join(market, order)


def unpair_quietly(report: Step, market: Market, order: Order) -> None:
    state = market.state(pairs.Pairs)
    if state.members.get(order.id) is order and not order.is_set_off and not has_trade(market.events):
        for member in state.groups.pop((order.symbol, order.oco)):
            del state.members[member.id]
    report(market, order)


# Minimum, all or none, and hidden orders


def counts_unfillable(
    forecast: Callable[..., meeting.Forecast], market: Market, book: Book, order: Order
) -> meeting.Forecast:
    expected = forecast(market, book, order)
    if not order.minimum:
        return expected
    too_large = [each for each in meeting.orders_in_reach(book, order) if not meeting.fits(each, order.remaining)]
    return expected._replace(lots=expected.lots + sum(each.remaining for each in too_large))


def record_minimum(accept: Step, market: Market, order: Order) -> None:
    if order.minimum:
        marked(market)[order] = order.minimum
    accept(market, order)


def load_minimums(restart: Callable[..., Market], market: Market) -> Market:
    loaded = restart(market)
    for order, minimum in marked(loaded).items():
        order.minimum = minimum
    return loaded


def keep_former_size(resize: Step, order: Order, level: Level, total: int, *rest: Any) -> None:
    if order.all_or_none:
        order.minimum = max(order.minimum or 0, order.remaining)  # otherwise unused on such an order
    resize(order, level, total, *rest)


def fits_former_size(fits: Test, resting: Order, lots: int) -> bool:
    return fits(resting, lots) and not (resting.all_or_none and lots < (resting.minimum or 0))


def judged_by_peak(in_turn: Callable[..., Turns], market: Market, book: Book, level: Level, order: Order) -> Turns:
    first, last = in_turn(market, book, level, order)
    if (peak := order.peak) is None:
        return first, last
    return [each for each in first if meeting.fits(each, peak)], [each for each in last if meeting.fits(each, peak)]


def hidden_by_first_entry(add: Callable[..., Level], market: Market, order: Order, price: Decimal) -> Level:
    level, numbers = add(market, order, price), marked(market)
    if order.hidden and order in numbers:
        for later in [each for each in level.queue.values() if numbers.get(each, -1) > numbers[order]]:
            level.send_back(later)
    elif order.hidden:
        numbers[order] = len(numbers)
    return level


# Good till date, and pegs


def put_off_in_call(expire: Step, market: Market, order: Order) -> None:
    if market.books[order.symbol].in_call and market.is_live(order):
        marked(market)[order] = 1
    else:
        expire(market, order)


def expire_after_auction(uncross: Step, market: Market, request: Message) -> None:
    uncross(market, request)
    for order in [each for each in marked(market) if each.symbol == request["symbol"] and market.is_live(each)]:
        market.cancel(order, "expired")


def mark_moved(move: Step, market: Market, order: Order, price: Decimal) -> None:
    marked(market)[order] = 1
    move(market, order, price)


def unless_marked(step: Step, market: Market, order: Order) -> None:
    if order not in marked(market):
        step(market, order)


def no_peg_sets_price(sets: Test, order: Order) -> bool:
    return sets(order) and order.peg != pegs.PRIMARY


def follow_only_after_trades(follow_all: Step, market: Market) -> None:
    if has_trade(market.events):
        follow_all(market)


def gives_up_following(follow: Step, market: Market, order: Order) -> None:
    if order in marked(market):
        return
    follow(market, order)
    if not (book := market.books[order.symbol]).in_call:
        try:
            pegs.pegged_price(market, book, order)
        except Refusal:
            marked(market)[order] = 1


# Funds and auctions


def spending(sees_hidden: bool = True, pays_for_own: bool = False) -> Step:
    def spend(market: Market, book: Book, order: Order) -> None:
        left = Fraction(order.funds or 0)
        for level in list(book.facing(order)):
            cost = Fraction(level.price) * Fraction(book.instrument.lot)
            lots = funds.affordable(left, cost, market.readings) if cost > 0 else matching.volume_at(level)
            own = [each for each in level.queue.values() if self_trade.is_own(order, each, market.readings)]
            order.remaining = lots
            goes_on = lots > 0 and meeting.meet_level(market, book, level, order)
            left -= (lots - order.remaining) * cost
            if pays_for_own and order.self_trade == self_trade.OLDEST:
                left -= sum(each.remaining for each in own if not market.is_live(each)) * cost
            in_the_way = [each for each in level.queue.values() if sees_hidden or not each.hidden]
            if not goes_on or any(not each.all_or_none for each in in_the_way):
                break
        order.remaining = 0

    return spend


def shown_prices_only(
    candidates: Callable[..., list[auction.Candidate]], bids: list[Order], offers: list[Order], reference: Decimal
) -> list[auction.Candidate]:
    found, shown = candidates(bids, offers, reference), {each.price for each in bids + offers if not each.hidden}
    return [each for each in found if each.price in shown] or found


# The feed, and recovery


def stop_ends_partner_unseen(cancel_other: Step, market: Market, order: Order) -> None:
    if order.waits_for == ON_STOP:
        for member in market.state(pairs.Pairs).groups.get((order.symbol, order.oco), []):
            if (shown := feed.on_show(market, member)) is not None:
                market.state(Unpublished).places.add((member.symbol, member.side, shown[0]))
    cancel_other(market, order)


def leave_out_places(updates: Callable[..., list[Message]], market: Market) -> list[Message]:
    places = market.state(Unpublished).places
    entries = [each for each in updates(market) if (each["symbol"], each["side"], Decimal(each["price"])) not in places]
    places.clear()
    return entries


def publish_before_pegs_move(market: Market) -> Message:
    pairs.settle(market, is_final=True)
    depth = feed.updates(market)
    pegs.follow_all(market)
    return {"events": market.events, "depth": depth} if depth else {"events": market.events}


def record_reduction(report: Step, market: Market, order: Order, lots: int) -> None:
    marked(market)[order] = marked(market).get(order, 0) + lots
    report(market, order, lots)


def new_total_is_saved(revise: Step, market: Market, request: Message) -> None:
    order = market.resting_order(read_text(request, "id"))
    revise(market, request)
    if "quantity" in request:
        marked(market).pop(order, None)


def load_without_reductions(restart: Callable[..., Market], market: Market) -> Market:
    loaded = restart(market)
    for order, lots in marked(loaded).items():
        order.remaining += lots
        order.shown += lots if order.peak is None else 0
    marked(loaded).clear()
    return loaded


FAULTS = [
    Fault(
        "lot-cut-on-reprice",
        "ORD-lot",
        "cuts a quantity down to whole lots, and takes it, when the revision also changes the price",
        around("orders:revise", reprice_cuts_quantity),
    ),
    Fault(
        "lot-cut-on-stop",
        "ORD-lot",
        "cuts a stop's quantity down to whole lots instead of refusing it",
        around("orders:read_order", stop_cuts_quantity),
    ),
    Fault(
        "limit-on-stop-prices-tick",
        "ORD-ticks",
        "checks a stop-limit order's limit against the tick of its stop price's band",
        around("orders:read_price", limit_by_stops_tick),
    ),
    Fault(
        "follower-on-old-bands-tick",
        "ORD-peg-following",
        "checks a following peg's new price against the tick of the band that it leaves",
        around("common.pegs:pegged_price", follow_by_old_tick),
    ),
    Fault(
        "band-off-for-call-revision",
        "ORD-band",
        "does not check a revision against the band during a call",
        ignoring("common.prices:check_in_band"),
        only=revising_in_a_call,
    ),
    Fault(
        "band-off-once-traded",
        "ORD-band",
        "does not check the revision of a partly filled order against the band",
        around("market:Market.report_trade", mark_traded),
        around("orders:check_terms_kept", no_band_once_traded),
    ),
    Fault(
        "post-only-lost-on-growth",
        "ORD-post-only",
        "forgets that an order is post-only once its quantity is revised up",
        around("orders:resize", growth_drops_post_only),
    ),
    Fault(
        "post-only-revision-misses-hidden",
        "ORD-post-only",
        "rests a post-only order that is revised to cross only hidden orders",
        setting("common.post_only:crosses", crosses_what_shows),
        only=during("revise"),
    ),
    Fault(
        "decrement-by-refilled-part",
        "ORD-stp",
        "takes the shown part for the whole remainder when decrement meets an iceberg that has refilled",
        around("matching:deplete", mark_refilled),
        around("common.self_trade:decrement", decrement_by_refill),
    ),
    Fault(
        "rested-stop-loses-mode",
        "ORD-stp",
        "forgets a stop-limit order's self-trade mode once it has gone off and rested",
        around("sessions.stops:go_off", rests_without_mode),
    ),
    Fault(
        "prevented-trade-moves-trail",
        "ORD-stp",
        "moves trailing stops by the price of a prevented trade",
        around("common.self_trade:prevent", prevention_moves_marks),
    ),
    Fault(
        "own-reserve-counted",
        "ORD-stp",
        "counts the reserve of an own iceberg towards fill-or-kill and a minimum",
        around("common.meeting:forecast", counts_own_reserves),
    ),
    Fault(
        "cancel-oldest-at-one-price",
        "ORD-stp",
        "trades with own orders at later prices once cancel-oldest has ended one",
        around("common.meeting:meet_level", prevents_at_one_price),
        around("orders:arrive", mode_comes_back),
    ),
    Fault(
        "call-stop-misses-uncross",
        "ORD-stop",
        "does not let an uncross set off a stop that was entered during its call",
        around("sessions.stops:begin", mark_entered_in_call),
        around("sessions.stops:set_off", not_armed_until_open),
        around("common.auction:uncross", arm_at_open),
    ),
    Fault(
        "no-cascade-after-uncross",
        "ORD-stop",
        "does not let the stops that an auction sets off set off others",
        around("sessions.stops:set_off", one_round_of_stops),
        only=during("uncross"),
    ),
    Fault(
        "prevented-end-skips-stops",
        "ORD-stop",
        "sets off no stop by the real trades of an order that self-trade prevention then ends",
        around("common.meeting:sweep", early_end_skips_stops),
    ),
    Fault(
        "repriced-stop-waits-again",
        "ORD-stop-limit",
        "makes a stop-limit order that has gone off wait again when its price is revised",
        around("orders:enter", waits_again),
    ),
    Fault(
        "gone-off-stop-never-expires",
        "ORD-gtd",
        "never expires a good-till-date stop-limit order that has gone off",
        around("common.expiry:expire", no_expiry_once_off),
    ),
    Fault(
        "uncross-leaves-trail",
        "ORD-trailing",
        "does not move trailing stops by the trades of an uncross",
        ignoring("sessions.stops:trail_after"),
        only=during("uncross"),
    ),
    Fault(
        "trail-inherits-mark",
        "ORD-trailing",
        "starts a trailing stop from the extreme of an earlier one that waits on its side",
        around("sessions.stops:begin", shares_the_mark),
    ),
    Fault(
        "trail-by-last-of-sweep",
        "ORD-trailing",
        "moves trailing stops only by the last price of a sweep",
        around("sessions.stops:on_trade", marks_stand_still),
        around("orders:arrive", marks_move_afterwards),
    ),
    Fault(
        "reduced-leg-cancels-other",
        "ORD-oco",
        "cancels the other of a pair when decrement only reduces a resting one",
        around("common.self_trade:shrink", reduction_counts_as_fill),
    ),
    Fault(
        "reused-name-does-not-pair",
        "ORD-oco",
        "does not pair two orders under a name that a finished pair had",
        around("common.pairs:cancel_other", spend_the_name),
        around("common.pairs:join", join_fresh_names),
    ),
    Fault(
        "revised-away-leaves-other",
        "ORD-oco",
        "leaves the other of a pair live when a revision ends its order without a trade",
        around("market:Market.report_cancelled", unpair_quietly),
        only=during("revise"),
    ),
    Fault(
        "minimum-counts-unfillable",
        "ORD-minimum",
        "counts towards a minimum an all-or-none order that is too large to fill",
        around("common.meeting:forecast", counts_unfillable),
    ),
    Fault(
        "minimum-back-after-restart",
        "ORD-recovery",
        "brings a lapsed minimum back at a restart, so that it acts on a later revision",
        around("orders:accept", record_minimum),
        around("engine:saved_and_loaded", load_minimums),
    ),
    Fault(
        "all-or-none-wants-former-size",
        "ORD-all-or-none",
        "passes over an all-or-none order that was revised down, unless its former size could be filled",
        around("orders:resize", keep_former_size),
        around("common.meeting:fits", fits_former_size),
    ),
    Fault(
        "all-or-none-against-peak",
        "ORD-all-or-none",
        "judges by its visible quantity whether an arriving iceberg can fill an all-or-none order",
        around("common.meeting:in_turn", judged_by_peak),
    ),
    Fault(
        "hidden-keeps-first-time",
        "ORD-hidden",
        "ranks a hidden order at a new price by its first entry, ahead of hidden orders already there",
        around("market:Market.add", hidden_by_first_entry),
    ),
    Fault(
        "expiry-waits-for-uncross",
        "ORD-gtd",
        "puts off until after the auction an expiry that falls in a call",
        around("common.expiry:expire", put_off_in_call),
        around("common.auction:uncross", expire_after_auction),
    ),
    Fault(
        "moved-peg-never-expires",
        "ORD-gtd",
        "never expires a good-till-date following peg that has moved",
        around("common.pegs:move", mark_moved),
        around("common.expiry:expire", unless_marked),
    ),
    Fault(
        "primary-peg-sets-no-price",
        "ORD-peg",
        "leaves resting primary pegs out of the best price that pegs take",
        around("common.pegs:sets_the_price", no_peg_sets_price),
    ),
    Fault(
        "empty-uncross-leaves-pegs",
        "ORD-peg-following",
        "does not move following pegs at an uncross that trades nothing",
        around("common.pegs:follow_all", follow_only_after_trades),
        only=during("uncross"),
    ),
    Fault(
        "stuck-peg-stops-following",
        "ORD-peg-following",
        "never again moves a following peg that once had no price to move to",
        around("common.pegs:follow", gives_up_following),
    ),
    Fault(
        "funds-pass-hidden-rest",
        "ORD-funds",
        "lets an order sized in money go on past a price at which only hidden lots are left",
        setting("common.funds:spend", spending(sees_hidden=False)),
    ),
    Fault(
        "funds-pay-for-own",
        "ORD-funds",
        "takes the value of own orders that cancel-oldest ends out of the funds for later prices",
        setting("common.funds:spend", spending(pays_for_own=True)),
    ),
    Fault(
        "auction-skips-hidden-prices",
        "ORD-auction",
        "does not try as the auction price one at which only hidden orders rest",
        around("common.auction:candidates", shown_prices_only),
    ),
    Fault(
        "feed-misses-stops-partner",
        "ORD-feed",
        "does not publish the end of an order whose paired stop is cancelled or expires while it waits",
        around("common.pairs:cancel_other", stop_ends_partner_unseen),
        around("common.feed:updates", leave_out_places),
    ),
    Fault(
        "feed-late-for-peg-on-expiry",
        "ORD-feed",
        "publishes one reply late the move of a following peg that an expiry causes",
        setting("common.topic:conclude", publish_before_pegs_move),
        only=during("advance"),
    ),
    Fault(
        "restart-undoes-decrement",
        "ORD-recovery",
        "gives an order back at a restart the lots that decrement took from it",
        around("common.self_trade:report_reduced", record_reduction),
        around("orders:revise", new_total_is_saved),
        around("engine:saved_and_loaded", load_without_reductions),
    ),
]
