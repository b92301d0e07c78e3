"""The market that NautilusTrader's simulated venue trades against.

The venue fills orders against market data, never against each other. So each open order is published to it as
order-by-order data, and the fills that it gives an arriving order are passed to the orders at the head of its book.
"""

from decimal import Decimal
from itertools import count

from nautilus_trader.backtest.engine import OrderMatchingEngine
from nautilus_trader.backtest.models import FillModel, FixedFeeModel
from nautilus_trader.cache.cache import Cache
from nautilus_trader.common.component import MessageBus, TestClock
from nautilus_trader.model import events
from nautilus_trader.model.book import BookLevel
from nautilus_trader.model.currencies import EUR, USD
from nautilus_trader.model.data import BookOrder, OrderBookDelta
from nautilus_trader.model.enums import (
    AccountType,
    BookAction,
    BookType,
    LiquiditySide,
    OmsType,
    OrderSide,
)
from nautilus_trader.model.identifiers import ClientOrderId, InstrumentId
from nautilus_trader.model.instruments import CurrencyPair
from nautilus_trader.model.objects import Money, Price, Quantity
from nautilus_trader.model.orders import Order

from .common import Message, text, trade

FEE = FixedFeeModel(Money(1, USD))  # a fee by value would overflow at sizes that the matching can hold
FAR_AWAY = 10**13  # near the largest price that it holds


def digits(number: str | Decimal, at_least: int = 0) -> str:
    """The engine reads a number's precision from its digits, and wants the instrument's."""
    whole, _, fraction = text(Decimal(number)).partition(".")
    return f"{whole}.{fraction.rstrip('0').ljust(at_least, '0')}".rstrip(".")


class Market:
    """One instrument's matching engine, and the market data that it is given."""

    def __init__(self, number: int, listing: Message, cache: Cache, clock: TestClock, bus: MessageBus) -> None:
        tick, lot = Price.from_str(digits(listing["tick"])), Quantity.from_str(digits(listing.get("lot", "1")))
        self.id, self.clock = InstrumentId.from_str(f"I{number}.SIM"), clock
        self.instrument = CurrencyPair(
            self.id, self.id.symbol, EUR, USD, tick.precision, lot.precision, tick, lot, 0, 0
        )
        cache.add_instrument(self.instrument)
        kinds = (BookType.L3_MBO, OmsType.NETTING, AccountType.MARGIN)
        self.engine = OrderMatchingEngine(self.instrument, number, FillModel(), FEE, *kinds, bus, cache, clock)
        self.numbers = count(1)
        self.orders: dict[int, Order] = {}
        self.published: dict[ClientOrderId, BookOrder] = {}
        # It fills nothing until it has seen both a bid and an offer, so it is shown a pair that is then withdrawn.
        for side, price in ((OrderSide.BUY, -FAR_AWAY), (OrderSide.SELL, FAR_AWAY)):
            quote = BookOrder(side, Price(price, tick.precision), lot, next(self.numbers))
            self.send(BookAction.ADD, quote)
            self.send(BookAction.DELETE, quote)

    def price(self, number: str) -> Price:
        return Price.from_str(digits(number, self.instrument.price_precision))

    def size(self, number: str | Decimal) -> Quantity:
        return Quantity.from_str(digits(number, self.instrument.size_precision))

    def send(self, action: BookAction, data: BookOrder) -> None:
        now = self.clock.timestamp_ns()
        self.engine.process_order_book_delta(OrderBookDelta(self.id, action, data, 0, 0, now, now))

    def publish(self, order: Order) -> None:
        """Bring the market data into line with what the venue says of an order."""
        before = self.published.pop(order.client_order_id, None)
        if order.is_open and self.engine.order_exists(order.client_order_id):
            number = before.order_id if before else next(self.numbers)
            self.orders[number] = order
            self.published[order.client_order_id] = data = BookOrder(order.side, order.price, order.leaves_qty, number)
            self.send(BookAction.UPDATE if before else BookAction.ADD, data)
        elif before:
            self.send(BookAction.DELETE, before)

    def queue(self, side: OrderSide) -> list[tuple[Order, BookOrder]]:
        book = self.engine.get_book()
        levels: list[BookLevel] = book.bids() if side == OrderSide.BUY else book.asks()
        return [(self.orders[data.order_id], data) for level in levels for data in level.orders()]

    def pass_on(self, fills: list[events.OrderFilled]) -> list[Message]:
        """The venue makes one fill for each order in its book, in turn, but does not name that order."""
        trades = []
        side = "buy" if fills[0].is_buy else "sell"
        queue = self.queue(OrderSide.SELL if fills[0].is_buy else OrderSide.BUY)[: len(fills)]
        for fill, (other, _) in zip(fills, queue, strict=True):
            self.engine.fill_order(other, fill.last_px, fill.last_qty, LiquiditySide.MAKER)
            names = fill.client_order_id.value, other.client_order_id.value
            trades.append(trade(side, *names, fill.last_px.as_decimal(), fill.last_qty.as_decimal()))
        # The venue looks for fills after every update, and must not find the same ones again.
        for _, data in queue[:-1]:
            self.engine.get_book().delete(data, self.clock.timestamp_ns())
        self.publish(queue[-1][0])
        return trades
