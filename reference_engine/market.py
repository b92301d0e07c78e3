"""Everything that one reset sets up: the books, the clock and the events of the request in hand."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from .agenda import Agenda
from .book import BUY, Book, Level, Order
from .readings import Readings
from .wire import Message, Refusal, write_decimal

State = TypeVar("State")


@dataclass
class Market:
    now: datetime
    environment: str
    readings: Readings
    books: dict[str, Book]
    resting: dict[str, Order] = field(default_factory=dict)
    used_ids: set[str] = field(default_factory=set)
    last_prices: dict[str, Decimal] = field(default_factory=dict)
    events: list[Message] = field(default_factory=list)
    agenda: Agenda = field(default_factory=Agenda)
    trade_watchers: list[Callable[[Message], None]] = field(default_factory=list)  # told of each trade event
    _states: dict[type, Any] = field(default_factory=dict)

    def state(self, kind: type[State]) -> State:
        """A topic's own state, which lasts until the next reset."""
        if kind not in self._states:
            self._states[kind] = kind()
        return self._states[kind]  # type: ignore[no-any-return]

    def book(self, symbol: str) -> Book:
        if symbol not in self.books:
            raise Refusal(f"no instrument has the symbol {symbol!r}")
        return self.books[symbol]

    def resting_order(self, order_id: str) -> Order:
        if order_id not in self.resting:
            raise Refusal(f"order {order_id} is not resting")  # FND-gone
        return self.resting[order_id]

    def add(self, order: Order, price: Decimal) -> Level:
        order.price = price
        self.resting[order.id] = order
        return self.books[order.symbol].sides[order.side].add(order, price)

    def remove(self, order: Order) -> None:
        book = self.books[order.symbol]
        book.sides[order.side].remove(order, book.level_of(order))
        del self.resting[order.id]

    def report_trade(self, one: Order, other: Order, price: Decimal, quantity: str) -> None:
        buyer, seller = (one, other) if one.side == BUY else (other, one)
        self.last_prices[one.symbol] = price
        self.events.append(
            {
                "event": "trade",
                "symbol": one.symbol,
                "buy": buyer.id,
                "sell": seller.id,
                "price": write_decimal(price),
                "quantity": quantity,
            }
        )
        for watcher in self.trade_watchers:
            watcher(self.events[-1])

    def report_cancelled(self, order: Order) -> None:
        self.events.append({"event": "cancelled", "id": order.id, "quantity": str(order.remaining)})
