"""Stop orders, which wait off the book until a trade reaches their price (ORD-stop, ORD-trailing)."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from ..book import BUY, OPPOSITE, Book, Order
from ..common import pairs, prices
from ..market import Market
from ..readings import Readings
from ..wire import EXACT, Message, Refusal

Execute = Callable[[Market, Book, Order], None]


class Watch:
    """Trades are watched only once an order has been held."""

    begun = False


def is_triggered(order: Order, price: Decimal, readings: Readings) -> bool:
    if order.stop_price is None:
        return False
    if price == order.stop_price:
        return readings.stop_trigger == "trade-at"
    is_reversed = order.if_touched and order.trail_share is None
    return ((price > order.stop_price) == (order.side == BUY)) != is_reversed


def activates(order: Order, price: Decimal) -> bool:
    """Whether a trade starts a trailing stop that waits for a price of its own."""
    start = order.activation_price
    return start is not None and (price == start or ((price > start) == (order.side == BUY)) != order.if_touched)


def trails(order: Order) -> bool:
    return (order.trail is not None or order.trail_share is not None) and order.activation_price is None


def trail_after(order: Order, price: Decimal) -> None:
    """A trailing stop's price only ever moves towards the market."""
    distance = order.trail or EXACT.multiply(price, order.trail_share or 0)
    behind = prices.less_keen(price, OPPOSITE[order.side], distance)
    nearer = min if order.side == BUY else max
    order.stop_price = behind if order.stop_price is None else nearer(order.stop_price, behind)


def is_passed(market: Market, order: Order) -> bool:
    last = market.last_prices.get(order.symbol)
    return last is not None and (is_triggered(order, last, market.readings) or activates(order, last))


def check_entry(market: Market, order: Order) -> None:
    if is_passed(market, order) and market.readings.stop_passed == "refused":
        raise Refusal("the last trade has passed the stop price")


def go_off(market: Market, book: Book, order: Order, execute: Execute) -> None:
    """Unless the other of its pair has traded first."""
    pairs.settle(market)
    if market.is_live(order):
        market.release(order)
        pairs.cancel_other(market, order)
        execute(market, book, order)


def set_off(market: Market, book: Book, order: Order, execute: Execute) -> None:
    order.is_set_off = True
    market.follow_ups.append(partial(go_off, market, book, order, execute))


def in_sequence(orders: list[Order], price: Decimal, readings: Readings) -> list[Order]:
    """The nearest is the one that the market passed first."""
    if len(orders) > 1 and readings.stop_sequence == "nearest-first":
        return sorted(orders, key=lambda order: -abs(price - (order.stop_price or 0)))
    return orders


def on_trade(market: Market, execute: Execute, trade: Message) -> None:
    """Triggered stops arrive once the order in hand is done."""
    book, price, readings = market.books[trade["symbol"]], Decimal(trade["price"]), market.readings
    waiting = [order for order in book.held.values() if not order.is_set_off]
    for order in in_sequence([order for order in waiting if is_triggered(order, price, readings)], price, readings):
        set_off(market, book, order, execute)
    for order in waiting:
        if activates(order, price):
            order.activation_price = None
        if trails(order) and not order.is_set_off:
            trail_after(order, price)


def watch_trades(market: Market, execute: Execute) -> None:
    watch = market.state(Watch)
    if not watch.begun:
        watch.begun = True
        market.trade_watchers.append(partial(on_trade, market, execute))


def begin(market: Market, book: Book, order: Order, execute: Execute) -> None:
    """An order has just been held."""
    watch_trades(market, execute)
    last = market.last_prices.get(order.symbol)
    if trails(order) and last is not None and market.readings.trail_start == "last-trade":
        trail_after(order, last)
    elif order.trail_share is not None:
        return
    elif is_passed(market, order) and market.readings.stop_passed == "goes-off" and not book.in_call:
        set_off(market, book, order, execute)
