"""One symbol of a log: the referee's book, and how much of the real book it may be missing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from matchproof.audit.ladders import MOST_QUEUES, Queue, queue_of
from matchproof.protocol.engine import Message
from matchproof.protocol.values import Quantity, show
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.rulebook.instrument import Instrument

LONGEST_HISTORY = 40  # requests
MOST_LEFT_OUT = 20_000  # orders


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
    is_from_a_reset: bool = False  # so the log has its tick, its clock and its every trade
    knows_its_tick: bool = True
    knows_its_lot: bool = True
    has_order_types: bool = False  # an order has had one of the common terms, or there has been a call
    dependents: set[str] = field(default_factory=set)  # orders that another order can move or end
    # The lots of each order that has been left out of the book, while no others are missing from it.
    left_out: dict[str, Quantity] | None = field(default_factory=dict)

    def orders(self) -> Iterator[Order]:
        return (order for side in self.book.sides.values() for level in side for order in level.orders.values())

    def ladder(self, places: Iterable[tuple[str, Decimal | None]], names: Iterable[str]) -> list[Queue]:
        """Some prices, each with its side, and the best of each side."""
        best = [(name, level.price) for name, side in self.book.sides.items() if (level := side.best())]
        drawn = []
        for side, price in list(dict.fromkeys([*places, *best]))[:MOST_QUEUES]:
            if price is not None and (level := self.book.sides[side].levels.get(price)):
                named = sorted(filter(None, map(level.orders.get, names)), key=lambda order: order.earliest)
                front, further = (((e.id, show(e.remaining)) for e in some) for some in (level.orders.values(), named))
                drawn.append(queue_of(side, show(price), front, further, len(level.orders)))
        return drawn

    def admit_unseen(self, reason: str, more_may_come: bool = True) -> None:
        self.unseen = self.unseen or reason
        self.more_may_come |= more_may_come
        self.history = self.left_out = None

    def leave_out(self, name: str, lots: Quantity, reason: str) -> None:
        """A live order that is no longer followed. The book is whole again once all such orders have ended."""
        left_out = self.left_out
        self.admit_unseen(reason)
        self.left_out = None if left_out is None or len(left_out) >= MOST_LEFT_OUT else left_out
        if self.left_out is not None:
            self.left_out[name] = lots

    def note_left(self, name: str, lots: Quantity) -> None:
        """Of an order that was left out."""
        assert self.left_out is not None
        self.left_out[name] = lots
        if not lots:
            del self.left_out[name]

    def close_up(self) -> None:
        """If no order is missing any more. One that was may have taken or kept a priority flag."""
        if self.unseen and self.left_out == {}:
            self.unseen, self.more_may_come = "", False
            self.horizon.clear()
            for side in self.book.sides.values() if self.book.figures.threshold is not None else ():
                for level in side:
                    level.holders = ()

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
