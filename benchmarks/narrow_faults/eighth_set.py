"""Forty narrow faults in the common order types, written from the rules without sight of the suite."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import Any

from matchproof.reference_engine import ReferenceEngine, matching
from matchproof.reference_engine.book import ON_STOP, OPPOSITE, Book, Level, Order
from matchproof.reference_engine.common import auction, feed, funds, meeting, pairs, pegs, prices, self_trade
from matchproof.reference_engine.contracts import Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import stops
from matchproof.reference_engine.wire import Message, Refusal, read_decimal, read_whole
from matchproof.selftest.faults.fault import Fault, around, on_reply, setting

Original = Callable[..., Any]


@dataclass
class Notes:
    """What a fault remembers until the next reset. Each uses its own part."""

    marked: set[Order] = field(default_factory=set)
    numbers: dict[Order, int] = field(default_factory=dict)
    stale: dict[tuple[str, str], Decimal] = field(default_factory=dict)  # by symbol and side


def notes(market: Market) -> Notes:
    return market.state(Notes)


def named(market: Market, request: Message) -> Order | None:
    return market.resting.get(str(request.get("id")))


def on_one_tick(instrument: Instrument, price: Decimal) -> Instrument:
    """As if the tick at this price held everywhere."""
    return replace(instrument, tick=prices.tick_at(price, instrument), ticks=())


def number_on_entry(accept: Original, market: Market, order: Order) -> None:
    numbers = notes(market).numbers
    numbers[order] = len(numbers)
    accept(market, order)


# Lots, ticks and bands


def count_in_doubles(can_fill: Original, market: Market, book: Book, order: Order) -> bool:
    if not can_fill(market, book, order):
        return False
    lot, there = book.instrument.lot, 0.0
    if lot >= 1 or order.may_split or book.instrument.implied_through:
        return True
    for each in meeting.orders_in_reach(book, order):
        there += float(each.remaining * lot)
    return there >= float(order.remaining * lot)


def revise_on_first_lot(revise: Original, market: Market, request: Message) -> None:
    if "quantity" in request and named(market, request):
        read_whole(request, "quantity", 1, next(iter(market.books.values())).instrument.lot)
    revise(market, request)


def limit_on_stops_tick(read_price: Original, request: Message, instrument: Instrument, readings: Any) -> Any:
    if request.get("type") == "stop-limit" and instrument.ticks:
        instrument = on_one_tick(instrument, read_decimal(request, "stop_price"))
    return read_price(request, instrument, readings)


def peg_on_best_tick(read_peg: Original, market: Market, request: Message, order: Order, book: Book) -> None:
    best = pegs.best_price(book.sides[OPPOSITE[order.side] if request.get("peg") == pegs.MARKET else order.side])
    if best is not None and book.instrument.ticks:
        sides, book = book.sides, Book(on_one_tick(book.instrument, best))
        book.sides = sides
    read_peg(market, request, order, book)


def without_band(check: Original, market: Market, book: Book, order: Order, request: Message, price: Any) -> None:
    check(market, book, order, {key: value for key, value in request.items() if key != "price"}, price)


def revising(test: Callable[[Market, Order], bool]) -> Callable[[ReferenceEngine, Message], bool]:
    def scope(engine: ReferenceEngine, request: Message) -> bool:
        if engine.market is None or request.get("op") != "revise":
            return False
        order = named(engine.market, request)
        return order is not None and test(engine.market, order)

    return scope


# Post-only


def fill_clears_post_only(deplete: Original, market: Market, book: Book, level: Level, order: Order, lots: int) -> None:
    deplete(market, book, level, order, lots)
    order.post_only = False


def note_expired_best(expire: Original, market: Market, order: Order) -> None:
    side = market.books[order.symbol].sides[order.side]
    best = side.best()
    expire(market, order)
    if best is not None and best is not side.best():
        notes(market).stale[order.symbol, order.side] = best.price


def refresh_best(add: Original, market: Market, order: Order, price: Decimal) -> Any:
    notes(market).stale.pop((order.symbol, order.side), None)
    return add(market, order, price)


def cross_stale_best(may_rest: Original, market: Market, book: Book, order: Order) -> bool:
    stale = notes(market).stale.get((order.symbol, OPPOSITE[order.side]))
    return (stale is None or not order.accepts(stale)) and bool(may_rest(market, book, order))


# Self-trade prevention


def prevention_trails(prevent: Original, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    for order in market.books[arriving.symbol].held.values():
        if order.trail is not None and not order.is_set_off:
            stops.trail_after(order, level.price)
    return prevent(market, level, arriving, resting)


def both_clears_level(prevent: Original, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    goes_on = prevent(market, level, arriving, resting)
    if arriving.self_trade == self_trade.BOTH:
        for order in [each for each in level.queue.values() if each.trader == arriving.trader]:
            market.cancel(order)
    return goes_on


def fill_forgets_trader(deplete: Original, market: Market, book: Book, level: Level, order: Order, lots: int) -> None:
    deplete(market, book, level, order, lots)
    if not order.remaining and order.trader is not None and not level.queue:
        book.sides[order.side].traders.pop(order.trader, None)


# Stops


def cancel_drops_trigger(cancel: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    cancel(market, request)
    if order is not None and order.waits_for == ON_STOP and order.trail is None:
        for other in market.books[order.symbol].held.values():
            if other.trail is None and (other.side, other.stop_price) == (order.side, order.stop_price):
                other.is_set_off = True  # no trade looks at it again


def dry_stop_ends_round(go_off: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    is_dry = market.is_live(order) and order.price is None and book.facing(order).best() is None
    go_off(market, book, order, execute)
    if is_dry:
        market.follow_ups.clear()
        for other in book.held.values():
            other.is_set_off = False


def mark_stop_of_call(begin: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    if book.in_call:
        notes(market).marked.add(order)
    begin(market, book, order, execute)


def unarmed_in_call(set_off: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    if not (book.in_call and order in notes(market).marked):
        set_off(market, book, order, execute)


def auction_stop_keeps_time(uncross: Original, market: Market, request: Message) -> None:
    waiting = [order for book in market.books.values() for order in book.held.values()]
    uncross(market, request)
    numbers = notes(market).numbers
    for order in waiting:
        if market.is_live(order) and not order.waits_for:
            level = market.books[order.symbol].level_of(order)
            for later in [each for each in level.queue.values() if numbers.get(each, 0) > numbers.get(order, 0)]:
                level.send_back(later)


def repriced_stop_waits(enter: Original, market: Market, book: Book, order: Order, **keywords: bool) -> None:
    if order.is_set_off and order.trail is None:
        order.waits_for, order.is_set_off = ON_STOP, False
    enter(market, book, order, **keywords)


def share_the_mark(begin: Original, market: Market, book: Book, order: Order, execute: Original) -> None:
    begin(market, book, order, execute)
    if order.trail is not None:
        twin = next(each for each in book.held.values() if (each.side, each.trail) == (order.side, order.trail))
        order.stop_price = twin.stop_price


def trail_by_last_price(sweep: Original, market: Market, book: Book, order: Order) -> None:
    before = {each: each.stop_price for each in book.held.values() if each.trail is not None}
    sweep(market, book, order)
    for each, stop_price in before.items():
        if not each.is_set_off and each.stop_price != stop_price:
            each.stop_price = stop_price
            stops.trail_after(each, market.last_prices[order.symbol])


# One cancels the other


def unpair(market: Market, key: tuple[str, str | None]) -> None:
    state = market.state(pairs.Pairs)
    for member in state.groups.pop(key, []):
        state.members.pop(member.id, None)


def prevention_unpairs(prevent: Original, market: Market, level: Level, arriving: Order, resting: Order) -> Any:
    goes_on = prevent(market, level, arriving, resting)
    if not market.is_live(resting) and market.state(pairs.Pairs).members.get(resting.id) is resting:
        unpair(market, (resting.symbol, resting.oco))
    return goes_on


def refusal_unpairs(submit: Original, market: Market, request: Message) -> None:
    try:
        submit(market, request)
    except Refusal:
        key = str(request.get("symbol")), str(request.get("oco"))
        if len(market.state(pairs.Pairs).groups.get(key, [])) == 1:
            unpair(market, key)
        raise


def shrink_cancels_other(shrink: Original, market: Market, level: Level, resting: Order, lots: int) -> None:
    shrink(market, level, resting, lots)
    if resting.oco is not None:
        market.follow_ups.append(lambda: pairs.cancel_other(market, resting))


# Minimum quantity, and all or none


def minimum_counts_whole(forecast: Original, market: Market, book: Book, order: Order) -> Any:
    expected = forecast(market, book, order)
    if not order.minimum or order.time_in_force == "fok":
        return expected
    reached = meeting.orders_in_reach(book, order)
    too_large = sum(each.remaining for each in reached if not meeting.fits(each, order.remaining))
    return expected._replace(lots=expected.lots + too_large)


def minimum_returns(enter: Original, market: Market, book: Book, order: Order, **keywords: bool) -> None:
    numbers = notes(market).numbers
    if order.minimum:
        numbers[order] = order.minimum
    elif order in numbers and meeting.forecast(market, book, order).lots:
        order.minimum = min(numbers[order], order.remaining)
    enter(market, book, order, **keywords)


def whole_counts_own(forecast: Original, market: Market, book: Book, order: Order) -> Any:
    counts_own = order.all_or_none and order.self_trade == self_trade.OLDEST
    return forecast(market, book, replace(order, trader=None) if counts_own else order)


def first_whole_blocks(in_turn: Original, market: Market, book: Book, level: Level, order: Order) -> Any:
    turns = in_turn(market, book, level, order)
    head = next((each for each in level.queue.values() if each.all_or_none), None)
    if head is None or meeting.fits(head, order.remaining) or meeting.lots_needed(order):
        return turns
    return tuple([each for each in turn if not each.all_or_none] for turn in turns)


# Hidden orders


def hidden_grows_in_place(loses_place: Original, order: Order, shown: int, readings: Any) -> bool:
    return not order.hidden and bool(loses_place(order, shown, readings))


def auction_reveals(take: Original, market: Market, book: Book, order: Order, lots: int) -> None:
    take(market, book, order, lots)
    order.hidden = False


# Good till date


def expiry_waits_for_uncross(expire: Original, market: Market, order: Order) -> None:
    if market.books[order.symbol].in_call:
        notes(market).numbers[order] = 0
    else:
        expire(market, order)


def expire_after_uncross(uncross: Original, market: Market, request: Message) -> None:
    uncross(market, request)
    for order in notes(market).numbers:
        if market.is_live(order) and not market.books[order.symbol].in_call:
            market.cancel(order, "expired")


def cancel_drops_timer(cancel: Original, market: Market, request: Message) -> None:
    order = named(market, request)
    cancel(market, request)
    if order is not None and order.expires is not None:
        notes(market).marked.update(each for each in market.resting.values() if each.expires == order.expires)


def expire_unless_marked(expire: Original, market: Market, order: Order) -> None:
    if order not in notes(market).marked:
        expire(market, order)


# Pegs


def market_peg_sets_no_price(sets_the_price: Original, order: Order) -> bool:
    return order.peg != pegs.MARKET and bool(sets_the_price(order))


def follow_in_one_book(follow: Original, market: Market, order: Order) -> None:
    first = next(iter(market.changed), None)
    if first is None or first.symbol == order.symbol:
        follow(market, order)


def stuck_peg_is_dropped(follow: Original, market: Market, order: Order) -> None:
    book, stuck = market.books[order.symbol], notes(market).marked
    if order in stuck:
        return
    follow(market, order)
    if not book.in_call and pegs.best_price(book.sides[order.side]) is not None:
        try:
            pegs.pegged_price(market, book, order)
        except Refusal:
            stuck.add(order)


# Orders sized in money


def spending(charge: Callable[[Fraction, int, int], Fraction]) -> Callable[[Market, Book, Order], None]:
    """`charge` is given the cost of a lot, the lots taken and the own lots that prevention ended."""

    def spend(market: Market, book: Book, order: Order) -> None:
        left = Fraction(order.funds or 0)
        for level in list(book.facing(order)):
            cost = Fraction(level.price) * Fraction(book.instrument.lot)
            lots = funds.affordable(left, cost, market.readings) if cost > 0 else matching.volume_at(level)
            order.remaining = lots
            own = [each for each in level.queue.values() if self_trade.is_own(order, each, market.readings)]
            goes_on = lots > 0 and meeting.meet_level(market, book, level, order)
            ended = sum(each.remaining for each in own if not market.is_live(each))
            left -= charge(cost, lots - order.remaining, ended if order.self_trade == self_trade.OLDEST else 0)
            if not goes_on or any(not each.all_or_none for each in level.queue.values()):
                break
        order.remaining = 0

    return spend


# Auctions


def growth_in_call_keeps_place(resize: Original, order: Order, level: Level, *rest: Any) -> None:
    queue = level.queue.copy()
    resize(order, level, *rest)
    level.queue = queue


def only_shown_prices(candidates: Original, bids: list[Order], offers: list[Order], reference: Decimal) -> Any:
    found: list[auction.Candidate] = candidates(bids, offers, reference)
    shown = {each.price for each in bids + offers if not each.hidden}
    return [each for each in found if each.price in shown] or found


# The feed, and recovery


def merge_instruments(request: Message, reply: Message) -> Message:
    if "depth" not in reply:
        return reply
    return {**reply, "depth": list({(each["side"], Decimal(each["price"])): each for each in reply["depth"]}.values())}


def load_whole_slices(load: Original, old: Market) -> Any:
    market: Market = load(old)
    totals = market.state(feed.Feed).totals
    for order in market.resting.values():
        if order.published is not None and order.peak is not None and order.shown < min(order.peak, order.remaining):
            # It is counted as a whole slice, and later differences keep the excess.
            totals[order.symbol, order.side, order.published[0]] += min(order.peak, order.remaining) - order.shown
    return market


def load_whole_pairs(load: Original, old: Market) -> Any:
    market: Market = load(old)
    for key in [key for key, members in market.state(pairs.Pairs).groups.items() if len(members) == 1]:
        unpair(market, key)
    return market


def load_stops_without_mode(load: Original, old: Market) -> Any:
    market: Market = load(old)
    for book in market.books.values():
        for order in book.held.values():
            order.self_trade = None
    return market


FAULTS: list[Fault] = [
    Fault(
        "fok-counts-lots-in-doubles",
        "ORD-lot",
        "adds fractional lots as doubles for fill-or-kill, and so kills some orders that fit exactly",
        around("matching:can_fill", count_in_doubles),
    ),
    Fault(
        "revision-on-first-instruments-lot",
        "ORD-lot",
        "also holds a revised size to the lot of the first instrument listed",
        around("orders:revise", revise_on_first_lot),
    ),
    Fault(
        "limit-on-the-stop-prices-tick",
        "ORD-ticks",
        "checks a stop-limit order's limit against the tick of its stop price's band",
        around("orders:read_price", limit_on_stops_tick),
    ),
    Fault(
        "peg-on-the-best-prices-tick",
        "ORD-ticks",
        "checks a new peg against the tick at the best price, though its offset takes it into another band",
        around("common.terms:read_peg", peg_on_best_tick),
    ),
    Fault(
        "no-band-on-revision-in-call",
        "ORD-band",
        "lets a revision leave the band during a call",
        around("orders:check_terms_kept", without_band),
        only=revising(lambda market, order: market.books[order.symbol].in_call),
    ),
    Fault(
        "no-band-for-former-stop",
        "ORD-band",
        "lets what rests of a stop that has gone off be revised out of the band",
        around("orders:check_terms_kept", without_band),
        only=revising(lambda market, order: order.is_set_off),
    ),
    Fault(
        "part-fill-clears-post-only",
        "ORD-post-only",
        "lets a post-only order take on revision once it has been partly filled",
        around("matching:deplete", fill_clears_post_only),
    ),
    Fault(
        "post-only-crosses-expired-best",
        "ORD-post-only",
        "tests a post-only order against a best price that has expired, until another order rests on that side",
        around("common.expiry:expire", note_expired_best),
        around("market:Market.add", refresh_best),
        around("common.post_only:may_rest", cross_stale_best),
    ),
    Fault(
        "prevented-trade-moves-trail",
        "ORD-stp",
        "moves trailing stops by the price of a prevented trade",
        around("common.self_trade:prevent", prevention_trails),
    ),
    Fault(
        "cancel-both-clears-the-price",
        "ORD-stp",
        "ends all of the trader's orders at the price under cancel-both, and not just the one that is met",
        around("common.self_trade:prevent", both_clears_level),
    ),
    Fault(
        "cleared-price-forgets-trader",
        "ORD-stp",
        "forgets a trader's other orders on a side once a fill of one of them clears a price",
        around("matching:deplete", fill_forgets_trader),
    ),
    Fault(
        "cancel-disarms-stops-at-one-price",
        "ORD-stop",
        "never sets off a stop once another with its side and stop price has been cancelled",
        around("orders:cancel", cancel_drops_trigger),
    ),
    Fault(
        "dry-stop-ends-the-round",
        "ORD-stop",
        "sends the other stops that were set off back to wait once a market stop finds an empty side",
        around("sessions.stops:go_off", dry_stop_ends_round),
    ),
    Fault(
        "stop-of-call-misses-auction",
        "ORD-stop",
        "arms a stop that is entered in a call only after the auction's trades",
        around("sessions.stops:begin", mark_stop_of_call),
        around("sessions.stops:set_off", unarmed_in_call),
    ),
    Fault(
        "auction-stop-keeps-entry-time",
        "ORD-stop-limit",
        "queues a stop-limit order that an auction sets off by the time of its entry",
        around("orders:accept", number_on_entry),
        around("common.auction:uncross", auction_stop_keeps_time),
    ),
    Fault(
        "repriced-stop-limit-waits-again",
        "ORD-stop-limit",
        "makes what rests of a stop-limit order wait again when it is revised to a new price",
        around("orders:enter", repriced_stop_waits),
    ),
    Fault(
        "equal-trails-share-a-mark",
        "ORD-trailing",
        "gives a new trailing stop the stop price of an earlier one with the same side and trail",
        around("sessions.stops:begin", share_the_mark),
    ),
    Fault(
        "trail-keeps-last-price-of-sweep",
        "ORD-trailing",
        "remembers only the last price of a sweep for a trailing stop, and not its extreme",
        around("matching:sweep", trail_by_last_price),
    ),
    Fault(
        "prevention-leaves-other-of-pair",
        "ORD-oco",
        "leaves the other of a pair live when self-trade prevention ends the one that rests",
        around("common.self_trade:prevent", prevention_unpairs),
    ),
    Fault(
        "refused-second-order-drops-name",
        "ORD-oco",
        "forgets the first of a pair when the second is refused, so that a corrected second is not paired",
        around("orders:submit", refusal_unpairs),
    ),
    Fault(
        "decrement-cancels-other-of-pair",
        "ORD-oco",
        "cancels the other of a pair when prevention only reduces the one that rests",
        around("common.self_trade:shrink", shrink_cancels_other),
    ),
    Fault(
        "minimum-counts-too-large-all-or-none",
        "ORD-minimum",
        "counts towards a minimum an all-or-none order that is too large to be taken",
        around("common.meeting:forecast", minimum_counts_whole),
    ),
    Fault(
        "met-minimum-returns-on-revision",
        "ORD-minimum",
        "applies a minimum that has lapsed again when the order is revised to a price that crosses",
        around("orders:enter", minimum_returns),
    ),
    Fault(
        "all-or-none-counts-own-orders",
        "ORD-all-or-none",
        "fills an all-or-none order in part because it counted own orders that cancel-oldest then ends",
        around("common.meeting:forecast", whole_counts_own),
    ),
    Fault(
        "large-all-or-none-shields-small",
        "ORD-all-or-none",
        "passes over every all-or-none order at a price when the first of them is too large",
        around("common.meeting:in_turn", first_whole_blocks),
    ),
    Fault(
        "hidden-order-grows-in-place",
        "ORD-hidden",
        "lets a hidden order keep its place when its size is raised",
        around("orders:loses_place", hidden_grows_in_place),
    ),
    Fault(
        "auction-reveals-hidden-remainder",
        "ORD-hidden",
        "shows what is left of a hidden order that an auction fills in part",
        around("common.auction:take", auction_reveals),
    ),
    Fault(
        "expiry-waits-for-the-uncross",
        "ORD-gtd",
        "puts off an expiry that falls in a call until the auction has traded",
        around("common.expiry:expire", expiry_waits_for_uncross),
        around("common.auction:uncross", expire_after_uncross),
    ),
    Fault(
        "cancel-drops-shared-timer",
        "ORD-gtd",
        "never expires an order once another with the same time has been cancelled",
        around("orders:cancel", cancel_drops_timer),
        around("common.expiry:expire", expire_unless_marked),
    ),
    Fault(
        "rested-market-peg-sets-no-price",
        "ORD-peg",
        "leaves a resting market peg out of the best price, as if it were a following one",
        around("common.pegs:sets_the_price", market_peg_sets_no_price),
    ),
    Fault(
        "pegs-follow-in-one-book",
        "ORD-peg-following",
        "moves following pegs in only the first instrument when one request changes several",
        around("common.pegs:follow", follow_in_one_book),
    ),
    Fault(
        "stuck-peg-stops-following",
        "ORD-peg-following",
        "never moves a following peg again once a new price could not be entered",
        around("common.pegs:follow", stuck_peg_is_dropped),
    ),
    Fault(
        "funds-rounded-up-at-each-price",
        "ORD-funds",
        "rounds the money used at each price up to a hundredth before it goes on to the next",
        setting("common.funds:spend", spending(lambda cost, lots, ended: Fraction(ceil(cost * lots * 100), 100))),
    ),
    Fault(
        "funds-pay-for-ended-own-orders",
        "ORD-funds",
        "takes the worth of own orders that cancel-oldest ends out of the funds for later prices",
        setting("common.funds:spend", spending(lambda cost, lots, ended: cost * (lots + ended))),
    ),
    Fault(
        "growth-in-call-keeps-place",
        "ORD-auction",
        "lets an order keep its place when its size is raised during a call",
        around("orders:resize", growth_in_call_keeps_place),
        only=revising(lambda market, order: market.books[order.symbol].in_call),
    ),
    Fault(
        "auction-tries-only-shown-prices",
        "ORD-auction",
        "counts hidden orders in an auction, but tries only the prices at which something shows",
        around("common.auction:candidates", only_shown_prices),
    ),
    Fault(
        "feed-merges-instruments",
        "ORD-feed",
        "sends one depth entry when a request changes the same side and price in two instruments",
        on_reply(merge_instruments),
    ),
    Fault(
        "feed-reloads-whole-slices",
        "ORD-feed",
        "counts a partly used slice of an iceberg as a whole one in the feed's totals after a restart",
        around("engine:saved_and_loaded", load_whole_slices),
    ),
    Fault(
        "restart-drops-half-a-pair",
        "ORD-recovery",
        "does not pair two orders if a restart came between their entries",
        around("engine:saved_and_loaded", load_whole_pairs),
    ),
    Fault(
        "restart-drops-stops-self-trade",
        "ORD-recovery",
        "loses the self-trade mode of a waiting stop in a restart",
        around("engine:saved_and_loaded", load_stops_without_mode),
    ),
]
