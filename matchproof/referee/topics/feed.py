"""The depth feed (ORD-feed): against each book that the engine shows, and after every request against the model."""

from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.feed import CAPABILITY, CLAUSE, Feed, totals_of
from matchproof.protocol.outcome import Entry
from matchproof.protocol.values import Quantity, read_price, show
from matchproof.referee.breach import Breach, Suspicion
from matchproof.referee.model import Book
from matchproof.referee.orders import OrderLaws
from matchproof.referee.public_view import shows
from matchproof.referee.topic import Topic

LONGEST_QUEUE = 100  # orders that are added up at each request; a longer one waits for the next book


class DepthFeed(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._feed = Feed()
        self._symbols = {book: symbol for symbol, book in self.bench.books.items()}
        self._suspicion: tuple[Book, Suspicion] | None = None
        if self.concerns_orders:
            self.bench.follower.touched = {}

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
        bench, touched = self.bench, self.bench.follower.touched
        assert touched is not None
        if request["op"] == "reset":
            return
        self._feed.apply(reply)
        for entry in reply.get("depth", ()):
            if entry["symbol"] in bench.books:
                touched[bench.books[entry["symbol"]], entry["side"], read_price(entry["price"])] = None
        for book, side, price in touched if bench.breach is None and not bench.strays else ():
            if price is not None and not book.lost:
                self._compare(request, book, side, price)
        touched.clear()

    def _compare(self, request: Message, book: Book, side: str, price: Decimal) -> None:
        level, symbol = book.sides[side].levels.get(price), self._symbols[book]
        fed = self._feed.sides[symbol, side].get(price, 0)
        if level is None and not fed:
            return
        shows_all = level is not None and not level.special and not book.sides[side].unusual
        if level is not None and ((shows_all and fed == level.volume) or len(level.orders) > LONGEST_QUEUE):
            return
        least: Quantity = 0
        most: Quantity = 0
        for order in level.orders.values() if level else ():
            low, high = shows(order)
            least, most = least + low, most + high
        if not least <= fed <= most:
            where = f"{'bid' if side == 'buy' else 'offered'} at {show(price)} in {symbol}"
            subject = f"{request['op']} {request.get('id', '')}".strip()
            message = f"After {subject}, {show(most)} lots should show as {where}, but the depth feed has {show(fed)}."
            self._suspicion = book, Suspicion((CLAUSE,), message, {"op": "book", "symbol": symbol})

    def sees_book(self, book: Book, side: str, entries: list[Entry]) -> None:
        if self._suspicion is not None and self._suspicion[0] is book:
            self._suspicion = None
        if mismatch := self._feed.mismatch(self._symbols[book], side, totals_of(entries)):
            self.bench.note(book, Breach(CLAUSE, str(mismatch), mismatch.comparison))
