"""The depth feed (ORD-feed): against each book that the engine shows, and after every request against the model."""

from collections import deque
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.feed import CAPABILITY, CLAUSE, Totals, mismatch_of
from matchproof.protocol.values import Quantity, read_price, read_quantity, show
from matchproof.referee.breach import Breach, Suspicion
from matchproof.referee.model import Book, Level, Side
from matchproof.referee.orders import OrderLaws
from matchproof.referee.public_view import shows
from matchproof.referee.topic import Topic

LONGEST_QUEUE = 100  # orders that are added up at each request; a longer one waits for the next book


class DepthFeed(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._where = {
            side: (symbol, book, name) for symbol, book in self.bench.books.items() for name, side in book.sides.items()
        }
        self._suspicion: tuple[Book, Suspicion] | None = None
        if self.concerns_orders:
            self.bench.follower.touched = deque()

    @property
    def concerns_orders(self) -> bool:
        return CAPABILITY in self.bench.claims and bool(self.bench.books)

    def is_idle(self) -> bool:
        return self._suspicion is None

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        """The book itself may be what is wrong, so a difference waits one request for a look at that."""
        if self._suspicion is not None:
            self.bench.note(*self._suspicion)
            self._suspicion = None
        return events

    def conclude(self, request: Message, reply: Message) -> None:
        touched = self.bench.follower.touched
        if "depth" in reply and request["op"] != "reset":
            for entry in reply["depth"]:
                if book := self.bench.books.get(entry["symbol"]):
                    side, price = book.sides[entry["side"]], read_price(entry["price"])
                    if lots := read_quantity(entry["quantity"]):
                        side.fed[price] = lots
                    else:
                        side.fed.pop(price, None)
                    if not touched or touched[-1] != (side, price):
                        touched.append((side, price))
        while touched:
            side, price = touched.popleft()
            if (level := side.levels.get(price)) is None:
                if price in side.fed:
                    self._compare(request, side, price, None)
            elif side.fed.get(price) != level.volume or level.special or side.unusual:
                self._compare(request, side, price, level)

    def _compare(self, request: Message, side: Side, price: Decimal, level: Level | None) -> None:
        bench, (symbol, book, name) = self.bench, self._where[side]
        if bench.breach or bench.strays or book.lost or (level is not None and len(level.orders) > LONGEST_QUEUE):
            return
        least: Quantity = 0
        most: Quantity = 0
        for order in level.orders.values() if level else ():
            low, high = shows(order)
            least, most = least + low, most + high
        if not least <= (fed := side.fed.get(price, 0)) <= most:
            where = f"{'bid' if name == 'buy' else 'offered'} at {show(price)} in {symbol}"
            subject = f"{request['op']} {request.get('id', '')}".strip()
            message = f"After {subject}, {show(most)} lots should show as {where}, but the depth feed has {show(fed)}."
            self._suspicion = book, Suspicion((CLAUSE,), message, {"op": "book", "symbol": symbol})
            bench.is_calm = False

    def sees_book(self, book: Book, side: str, totals: Totals) -> None:
        if self._suspicion is not None and self._suspicion[0] is book:
            self._suspicion = None
        symbol = self._where[book.sides[side]][0]
        if mismatch := mismatch_of(symbol, side, totals, book.sides[side].fed):
            self.bench.note(book, Breach(CLAUSE, str(mismatch), mismatch.comparison))
