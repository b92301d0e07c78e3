"""Submitting, cancelling and revising orders."""

from decimal import Decimal

from . import iceberg, matching, priority, reserved_quantity, split
from .book import AFTER_OPEN, BUY, ON_OPEN, ON_STOP, SELL, Book, Level, Order
from .common import expiry, funds, meeting, pairs, post_only, prices, terms
from .common.pegs import FOLLOWING
from .contracts import NO_HOUSE_RULES, Instrument
from .entry_fields import check_entry_fields
from .house import arrivals, limits, market_orders, protection, reserves, top
from .market import Market
from .readings import Readings
from .sessions import order_types, phases, stops
from .wire import Message, Refusal, read_choice, read_decimal, read_flag, read_text, read_whole

TIMES_IN_FORCE = ("day", "gtc", "gtd", "ioc", "fok")


def read_price(request: Message, instrument: Instrument, readings: Readings) -> Decimal:
    price = read_decimal(request, "price")
    prices.check_on_tick(price, instrument)
    if price <= 0 and readings.nonpositive_price == "refused":
        raise Refusal("the price must be above zero")
    return price


def read_stop_price(request: Message, instrument: Instrument) -> Decimal:
    price = read_decimal(request, "stop_price")
    prices.check_on_tick(price, instrument, "the stop price ")
    return price


def is_continuous(market: Market, book: Book) -> bool:
    """Whether orders that cross trade now."""
    return (not book.instrument.is_metal or phases.is_trading(market, book)) and not book.in_call


def read_new_id(market: Market, request: Message) -> str:
    order_id = read_text(request, "id")
    if order_id in (market.used_ids if market.readings.finished_id == "refused" else market.resting):
        raise Refusal(f"the id {order_id} is taken")  # FND-id
    return order_id


def read_stop(market: Market, request: Message, order: Order, book: Book) -> None:
    order.waits_for, order.if_touched = ON_STOP, read_flag(request, "if_touched")
    if request["type"] != "trailing-stop":
        order.stop_price = read_stop_price(request, book.instrument)
        stops.check_entry(market, order)
    elif "trail_share" not in request:
        order.trail = terms.read_trail(request, book)
    else:
        terms.read_trail_share(request, order, book)
        stops.check_entry(market, order)


def read_by_type(market: Market, request: Message, order: Order, book: Book, kind: str) -> None:
    if kind == ON_OPEN:
        order.waits_for = kind
    elif kind in order_types.STOPS:
        read_stop(market, request, order, book)
    if kind in protection.TYPES:
        order.price = protection.limit_of(kind, book, order)


def read_order(market: Market, request: Message) -> Order:
    order_id = read_new_id(market, request)
    book = market.book(read_text(request, "symbol"))
    instrument, readings = book.instrument, market.readings
    kind = order_types.read_type(request, instrument) if "type" in request else "limit"
    has_limit = kind in ("limit", "stop-limit") or (kind == "trailing-stop" and "price" in request)
    order = Order(
        order_id,
        instrument.symbol,
        read_choice(request, "side", (BUY, SELL)),
        read_price(request, instrument, readings) if has_limit else None,
        0 if "funds" in request else read_whole(request, "quantity", 1, instrument.lot),
        read_choice(request, "time_in_force", TIMES_IN_FORCE) if "time_in_force" in request else "day",
    )
    order.trader = trader if isinstance(trader := request.get("trader"), str) else None
    if order.price is not None and instrument.band:
        prices.check_in_band(order.price, order.side, instrument, readings)
    if order.time_in_force == "gtd":
        order.expires = expiry.read_expiry(market, request)
    if kind != "limit":
        read_by_type(market, request, order, book, kind)
    if kind == "pegged" or not terms.FIELDS.isdisjoint(request):
        terms.read_terms(market, request, order, book)
    if instrument.is_metal:
        check_entry_fields(request)
        for check in market.metals_checks:
            check(request)
    if instrument.is_metal or instrument.legs or order.waits_for:  # nothing else minds the hour
        phases.check_takes_orders(market, book)
        phases.fit_to_phase(market, book, order)
    if not is_continuous(market, book) and order.waits_for != AFTER_OPEN:
        terms.fit_to_call(market, order)
    if "visible" in request:
        order.peak = read_whole(request, "visible", 1, instrument.lot)  # RQ-2.4-one
        reserved_quantity.check_entry(order, order.peak, instrument, market.now, readings)
    if "market_maker" in request and read_flag(request, "market_maker"):
        order.maker = read_text(request, "trader") if "trader" in request else order_id
    if "split_the_spread" in request and read_flag(request, "split_the_spread"):
        order.may_split = split.flag_takes_effect(order, instrument, market.now, readings)
    order.account = request.get("account")
    if instrument.safeguards or instrument.house is not NO_HOUSE_RULES:
        limits.check_entry(order, book)
    return order


def resting_price(market: Market, order: Order, traded: int) -> Decimal | None:
    """Where the unfilled part of an order rests, if it does (FND-ioc, FND-rests)."""
    if order.time_in_force in ("ioc", "fok"):
        return None
    if order.price is None and traded and market.readings.market_remainder == "rests":
        return market.last_prices[order.symbol]
    return order.price


def arrive(market: Market, book: Book, order: Order) -> bool:
    """Trade an order as far as it goes. Returns whether its terms let what is left rest."""
    if order.post_only:
        return post_only.may_rest(market, book, order)
    if order.funds is not None:
        funds.spend(market, book, order)
    elif meeting.needs_care(market, book, order):
        return meeting.sweep(market, book, order)
    elif order.time_in_force != "fok" or matching.can_fill(market, book, order):
        matching.match(market, book, order)
    return True


def execute(market: Market, book: Book, order: Order, can_earn_flag: bool = True) -> None:
    """Trade an order as far as it goes, then rest or cancel what is left."""
    entered, first_event, may_rest = order.remaining, len(market.events), True
    house, market.arriving_group = book.instrument.house, order.group
    if not is_continuous(market, book):
        can_earn_flag = can_earn_flag and priority.earned_before_open(market.readings)
    elif book.instrument.safeguards or house.unfilled_market_orders:
        may_rest = arrivals.arrive_under_house_rules(market, book, order, arrive)
    else:
        may_rest = arrive(market, book, order)
    if house.reserves:
        reserves.show_again(market)
    order.minimum = None  # it lapses (ORD-minimum)
    if not order.remaining:
        return
    if house.unfilled_market_orders and may_rest and order.price is None and order.time_in_force not in ("ioc", "fok"):
        market_orders.rest(market, order)
        return
    has_traded = order.remaining < entered and any(each["event"] == "trade" for each in market.events[first_event:])
    traded = entered - order.remaining if has_traded else 0
    price = resting_price(market, order, traded) if may_rest else None
    if price is None:
        market.report_cancelled(order)
        return
    order.shown = iceberg.first_slice(order, traded, market.readings)
    level = market.add(order, price)
    if meeting.is_unusual(order):
        book.has_had_unusual, can_earn_flag = True, False
    if house.top_order:
        if can_earn_flag:
            top.offer(order, level, book, market.readings)
    elif book.instrument.threshold is not None:
        priority.on_new_best(book.sides[order.side], book.instrument, market.readings)
        if can_earn_flag:
            priority.offer_flag(order, entered, level, book, market.readings)


def enter(market: Market, book: Book, order: Order, can_earn_flag: bool = True) -> None:
    """Hold an order that waits for something. Execute any other, and then the stops that it sets off."""
    if order.waits_for:
        market.hold(order)
        stops.begin(market, book, order, execute)
    else:
        execute(market, book, order, can_earn_flag)
    if market.follow_ups:
        market.follow_up()


def accept(market: Market, order: Order) -> None:
    market.used_ids.add(order.id)
    market.events.append({"event": "accepted", "id": order.id})
    terms.begin(market, order)
    enter(market, market.books[order.symbol], order)


def submit(market: Market, request: Message) -> None:
    accept(market, read_order(market, request))


def cancel(market: Market, request: Message) -> None:
    order = market.resting_order(read_text(request, "id"))
    phases.check_takes_cancels(market, market.books[order.symbol])
    market.remove(order)
    market.report_cancelled(order)
    if market.readings.uncovered_split == "splits" and not market.books[order.symbol].in_call:
        matching.split_uncovered(market, market.books[order.symbol], order.side)


def loses_place(order: Order, shown: int, readings: Readings) -> bool:
    """Showing more costs an order its place (FND-revise-priority); a change to what is hidden does not."""
    return shown > order.shown or (shown < order.shown and readings.reduction == "loses-place")


def resize(order: Order, level: Level, total: int, peak: int | None, readings: Readings) -> None:
    shown = iceberg.shown_after_revision(order, total, peak, readings)
    if loses_place(order, shown, readings):
        level.send_back(order)
    priority.on_resize(order, level, total > order.remaining, readings)
    order.remaining, order.peak, order.shown = total, peak, shown


def check_terms_kept(market: Market, book: Book, order: Order, request: Message, price: Decimal | None) -> None:
    if "price" in request and price is not None:
        prices.check_in_band(price, order.side, book.instrument, market.readings)
    if "visible" in request and (meeting.is_unusual(order) or order.peg == FOLLOWING):
        raise Refusal("a hidden, all-or-none or following order has no visible quantity")
    if order.peg == FOLLOWING and price != order.price:
        raise Refusal("a following peg takes its price from the book")
    if order.post_only and is_continuous(market, book):
        post_only.check_revision(market, book, order, price)


def change_account(market: Market, book: Book, order: Order, account: object) -> None:
    """An order in another account is as good as new, but does not arrive."""
    if account != order.account:
        order.account, level = account, book.level_of(order)
        level.send_back(order)
        if level.holder is order:
            level.holder = None


def revise(market: Market, request: Message) -> None:
    order = market.resting_order(read_text(request, "id"))
    book, readings = market.books[order.symbol], market.readings
    if request.keys().isdisjoint(("price", "quantity", "visible", "account")):
        raise Refusal("a revision needs a price, a quantity or a visible quantity")
    if order.waits_for:
        raise Refusal(f"a {order.waits_for} order cannot be revised: cancel it and enter another")
    phases.check_takes_orders(market, book)
    price = read_price(request, book.instrument, readings) if "price" in request else order.price
    total = read_whole(request, "quantity", 1, book.instrument.lot) if "quantity" in request else order.remaining
    visible = read_whole(request, "visible", 1, book.instrument.lot) if "visible" in request else None
    peak = reserved_quantity.revised_peak(order, total, visible, book.instrument, market.now, readings)

    check_terms_kept(market, book, order, request, price)
    limits.check_revision(order, book, price, total, peak)
    market.events.append({"event": "revised", "id": order.id})
    market.changed[order] = None
    if "account" in request:
        change_account(market, book, order, request["account"])
    if book.instrument.house.pairs:
        pairs.match_size(market, order, total)
    if price == order.price:
        resize(order, book.level_of(order), total, peak, readings)
        return
    market.remove(order)
    order.price, order.remaining, order.peak = price, total, peak
    enter(market, book, order, can_earn_flag=readings.repriced_order == "can-earn")
