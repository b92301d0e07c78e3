"""Stop market orders, which wait off the book until a trade reaches their price."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from ..book import BUY, Book, Order
from ..market import Market
from ..readings import Readings
from ..wire import Message

Execute = Callable[[Market, Book, Order], None]


class Watch:
    """Trades are watched only once an order has been held."""

    begun = False


def is_triggered(order: Order, price: Decimal, readings: Readings) -> bool:
    if order.stop_price is None:
        return False
    if price == order.stop_price:
        return readings.stop_trigger == "trade-at"
    return (price > order.stop_price) == (order.side == BUY)


def on_trade(market: Market, execute: Execute, trade: Message) -> None:
    """Triggered stops go to market in order of entry, once the order in hand is done."""
    book, price = market.books[trade["symbol"]], Decimal(trade["price"])
    for order in [order for order in book.held.values() if is_triggered(order, price, market.readings)]:
        market.release(order)
        market.follow_ups.append(partial(execute, market, book, order))


def watch_trades(market: Market, execute: Execute) -> None:
    watch = market.state(Watch)
    if not watch.begun:
        watch.begun = True
        market.trade_watchers.append(partial(on_trade, market, execute))
