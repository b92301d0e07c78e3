"""Submitting, cancelling and revising orders."""

from decimal import Decimal

from . import iceberg, matching, priority, reserved_quantity, split
from .book import BUY, ON_OPEN, ON_STOP, SELL, Book, Level, Order
from .contracts import Instrument
from .entry_fields import check_entry_fields
from .market import Market
from .readings import Readings
from .sessions import order_types, phases, stops
from .wire import Message, Refusal, on_tick, read_choice, read_decimal, read_flag, read_text, read_whole


def read_price(request: Message, instrument: Instrument, readings: Readings) -> Decimal:
    price = read_decimal(request, "price")
    if not on_tick(price, instrument.tick):
        raise Refusal(f"{price} is not a multiple of the tick, {instrument.tick}")  # FND-tick
    if price <= 0 and readings.nonpositive_price == "refused":
        raise Refusal("the price must be above zero")
    return price


def read_stop_price(request: Message, instrument: Instrument) -> Decimal:
    price = read_decimal(request, "stop_price")
    if not on_tick(price, instrument.tick):
        raise Refusal(f"the stop price {price} is not a multiple of the tick, {instrument.tick}")
    return price


def read_new_id(market: Market, request: Message) -> str:
    order_id = read_text(request, "id")
    if order_id in (market.used_ids if market.readings.finished_id == "refused" else market.resting):
        raise Refusal(f"the id {order_id} is taken")  # FND-id
    return order_id


def read_order(market: Market, request: Message) -> Order:
    order_id = read_new_id(market, request)
    book = market.book(read_text(request, "symbol"))
    instrument, readings = book.instrument, market.readings
    kind = order_types.read_type(request, instrument)
    order = Order(
        order_id,
        instrument.symbol,
        read_choice(request, "side", (BUY, SELL)),
        read_price(request, instrument, readings) if kind == "limit" else None,
        read_whole(request, "quantity", 1, instrument.lot),
        read_choice(request, "time_in_force", ("day", "gtc", "ioc", "fok"), "day"),
    )
    if kind in (ON_OPEN, ON_STOP):
        order.waits_for = kind
    if kind == ON_STOP:
        order.stop_price = read_stop_price(request, instrument)
    if instrument.is_metal:
        check_entry_fields(request)
        order.trader = request.get("trader")
        for check in market.metals_checks:
            check(request)
    phases.check_takes_orders(market, book)
    phases.fit_to_phase(market, book, order)
    if "visible" in request:
        order.peak = read_whole(request, "visible", 1, instrument.lot)  # RQ-2.4-one
        reserved_quantity.check_entry(order, order.peak, instrument, market.now, readings)
    if read_flag(request, "market_maker"):
        order.maker = read_text(request, "trader") if "trader" in request else order_id
    if read_flag(request, "split_the_spread"):
        order.may_split = split.flag_takes_effect(order, instrument, market.now, readings)
    return order


def resting_price(market: Market, order: Order, traded: int) -> Decimal | None:
    """Where the unfilled part of an order rests, if it does (FND-ioc, FND-rests)."""
    if order.time_in_force in ("ioc", "fok"):
        return None
    if order.price is None and traded and market.readings.market_remainder == "rests":
        return market.last_prices[order.symbol]
    return order.price


def execute(market: Market, book: Book, order: Order, can_earn_flag: bool = True) -> None:
    """Trade an order as far as it goes, then rest or cancel what is left."""
    entered = order.remaining
    if not phases.is_trading(market, book):
        can_earn_flag = can_earn_flag and priority.earned_before_open(market.readings)
    elif order.time_in_force != "fok" or matching.can_fill(market, book, order):
        matching.match(market, book, order)
    if not order.remaining:
        return
    traded = entered - order.remaining
    price = resting_price(market, order, traded)
    if price is None:
        market.report_cancelled(order)
        return
    order.shown = iceberg.first_slice(order, traded, market.readings)
    level = market.add(order, price)
    if book.instrument.threshold is not None:
        priority.on_new_best(book.sides[order.side], book.instrument, market.readings)
        if can_earn_flag:
            priority.offer_flag(order, entered, level, book, market.readings)


def enter(market: Market, book: Book, order: Order, can_earn_flag: bool = True) -> None:
    """Hold an order that waits for something. Execute any other, and then the stops that it sets off."""
    if order.waits_for:
        market.hold(order)
        stops.watch_trades(market, execute)
    else:
        execute(market, book, order, can_earn_flag)
        market.follow_up()


def accept(market: Market, order: Order) -> None:
    market.used_ids.add(order.id)
    market.events.append({"event": "accepted", "id": order.id})
    enter(market, market.books[order.symbol], order)


def submit(market: Market, request: Message) -> None:
    accept(market, read_order(market, request))


def cancel(market: Market, request: Message) -> None:
    order = market.resting_order(read_text(request, "id"))
    phases.check_takes_cancels(market, market.books[order.symbol])
    market.remove(order)
    market.report_cancelled(order)
    if market.readings.uncovered_split == "splits":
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


def revise(market: Market, request: Message) -> None:
    order = market.resting_order(read_text(request, "id"))
    book, readings = market.books[order.symbol], market.readings
    if request.keys().isdisjoint(("price", "quantity", "visible")):
        raise Refusal("a revision needs a price, a quantity or a visible quantity")
    if order.waits_for:
        raise Refusal(f"a {order.waits_for} order cannot be revised: cancel it and enter another")
    phases.check_takes_orders(market, book)
    price = read_price(request, book.instrument, readings) if "price" in request else order.price
    total = read_whole(request, "quantity", 1, book.instrument.lot) if "quantity" in request else order.remaining
    visible = read_whole(request, "visible", 1, book.instrument.lot) if "visible" in request else None
    peak = reserved_quantity.revised_peak(order, total, visible, book.instrument, market.now, readings)

    market.events.append({"event": "revised", "id": order.id})
    if price == order.price:
        resize(order, book.level_of(order), total, peak, readings)
        return
    market.remove(order)
    order.price, order.remaining, order.peak = price, total, peak
    enter(market, book, order, can_earn_flag=readings.repriced_order == "can-earn")
