"""One symbol of a log: the referee's book, and how much of the real book it may be missing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.rulebook.instrument import Instrument

LONGEST_HISTORY = 40  # requests


@dataclass(slots=True)
class Market:
    instrument: Instrument
    day: date
    environment: str
    book: Book
    unseen: str = ""  # why the real book may hold orders that this one does not
    # Further orders may arrive without the log showing them, so no price can be assumed to be free of such orders.
    more_may_come: bool = False
    # For each side, the best price at which an order older than the log could still rest.
    horizon: dict[str, Decimal] = field(default_factory=dict)
    history: list[Message] | None = field(default_factory=list)  # None once it is long, or not the whole story

    def orders(self) -> Iterator[Order]:
        return (order for side in self.book.sides.values() for level in side for order in level.orders.values())

    def admit_unseen(self, reason: str, more_may_come: bool = True) -> None:
        self.unseen = self.unseen or reason
        self.more_may_come |= more_may_come
        self.history = None

    def reached(self, side: str, price: Decimal) -> None:
        """An order traded or came to rest at this price, so nothing better was left opposite."""
        other = OPPOSITE[side]
        self.horizon[other] = (min if other == "buy" else max)(price, self.horizon.get(other, price))

    def may_hide_orders_beside(self, order: Order) -> bool:
        if not self.unseen:
            return False
        limit = self.horizon.get(order.side)
        if self.more_may_come or limit is None or order.price is None:
            return True
        return order.price <= limit if order.side == "buy" else order.price >= limit

    def remember(self, request: Message) -> None:
        if self.history is not None:
            self.history.append(request)
            if len(self.history) > LONGEST_HISTORY:
                self.history = None
