"""Everything that one reset sets up: the books, the clock and the events of the request in hand."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from .agenda import Agenda
from .allocation import Allocation
from .book import BUY, Book, Level, Order
from .readings import Readings
from .wire import Message, Refusal, write_decimal, write_lots

State = TypeVar("State")


@dataclass(slots=True)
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
    metals_checks: list[Callable[[Message], None]] = field(default_factory=list)  # each may refuse a new order
    follow_ups: deque[Callable[[], None]] = field(default_factory=deque)  # due once the order in hand is done
    on_allocation: Callable[[Level, Allocation], None] | None = None  # told the working of each share-out
    changed: dict[Order, None] = field(default_factory=dict)  # by the request in hand, in what they show
    has_settled_points: bool = False  # if so, `readings` are those of the book in hand
    arriving_group: str | None = None  # that of the order in hand
    restings: int = 0  # how many times an order has come to rest
    _states: dict[type, Any] = field(default_factory=dict)

    def state(self, kind: type[State]) -> State:
        """A topic's own state, which lasts until the next reset."""
        try:
            return self._states[kind]  # type: ignore[no-any-return]
        except KeyError:
            return self._states.setdefault(kind, kind())  # type: ignore[no-any-return]

    def book(self, symbol: str) -> Book:
        if symbol not in self.books:
            raise Refusal(f"no instrument has the symbol {symbol!r}")
        return self.books[symbol]

    def quantity(self, order: Order, lots: int | str) -> str:
        """Some lots of an order, as the protocol gives them."""
        return write_lots(lots, self.books[order.symbol].instrument.lot)

    def resting_order(self, order_id: str) -> Order:
        if order_id not in self.resting:
            raise Refusal(f"order {order_id} is not resting")  # FND-gone
        return self.resting[order_id]

    def is_live(self, order: Order) -> bool:
        """Its id may have gone to a later order."""
        return self.resting.get(order.id) is order

    def add(self, order: Order, price: Decimal) -> Level:
        self.restings += 1
        order.price, order.rested = price, self.restings
        self.resting[order.id] = order
        self.changed[order] = None
        return self.books[order.symbol].sides[order.side].add(order, price)

    def hold(self, order: Order) -> None:
        """Keep an order live, but off the book."""
        self.resting[order.id] = self.books[order.symbol].held[order.id] = order

    def release(self, order: Order) -> None:
        self.remove(order)
        order.waits_for = None

    def remove(self, order: Order) -> None:
        book = self.books[order.symbol]
        if order.waits_for:
            del book.held[order.id]
        else:
            book.sides[order.side].remove(order, book.level_of(order))
            self.changed[order] = None
        del self.resting[order.id]

    def cancel(self, order: Order, event: str = "cancelled") -> None:
        """End a live order on the exchange's own account."""
        self.remove(order)
        self.events.append({"event": event, "id": order.id, "quantity": self.quantity(order, order.remaining)})

    def follow_up(self) -> None:
        while self.follow_ups:
            self.follow_ups.popleft()()

    def report_trade(self, one: Order, other: Order, price: Decimal, lots: int | str) -> None:
        buyer, seller = (one, other) if one.side == BUY else (other, one)
        self.last_prices[one.symbol] = price
        self.events.append(
            {
                "event": "trade",
                "symbol": one.symbol,
                "buy": buyer.id,
                "sell": seller.id,
                "price": write_decimal(price),
                "quantity": self.quantity(one, lots),
            }
        )
        for watcher in self.trade_watchers:
            watcher(self.events[-1])

    def report_cancelled(self, order: Order) -> None:
        self.events.append({"event": "cancelled", "id": order.id, "quantity": self.quantity(order, order.remaining)})
