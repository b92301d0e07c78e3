"""What all the laws share: the markets of one reset, the clock, and the first breach in the reply in hand."""

from collections import Counter
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.referee.breach import Breach
from matchproof.referee.following import Follower
from matchproof.referee.model import Book, Order
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.term import Footing

REMEMBERED_IDS = 5000  # and up to as many again; so a long life costs no more memory than a short one


class Bench:
    def __init__(self, claims: frozenset[str], reached: Counter[str]) -> None:
        self.claims, self.reached = claims, reached
        self.books: dict[str, Book] = {}
        self.instruments: dict[Book, Instrument] = {}
        self.follower = Follower(reached)
        self.held: dict[str, Order] = {}  # live, but off the book
        self.now = datetime.min.replace(tzinfo=UTC)
        self.environment = "live"
        self.events: list[Message] = []  # of the reply in hand
        self.breach: Breach | None = None
        self.book_at_fault: Book | None = None
        self.unjudged = 0
        self._used_ids, self._older_ids = set[str](), set[str]()

    def footing(self, book: Book) -> Footing:
        return Footing(book.figures, self.claims, self.now.date())

    def live(self, name: str) -> Order | None:
        return self.follower.resting.get(name) or self.held.get(name)

    def end(self, order: Order) -> None:
        if self.held.pop(order.id, None) is None:
            self.follower.remove(order)

    def note_id(self, name: str) -> None:
        if len(self._used_ids) == REMEMBERED_IDS:
            self._used_ids, self._older_ids = set(), self._used_ids
        self._used_ids.add(name)

    def was_used(self, name: str) -> bool:
        return name in self._used_ids or name in self._older_ids

    def book_of(self, trade: Message) -> Book | None:
        """A trade need not name its symbol. Ask before its orders have left the model."""
        if "symbol" in trade:
            return self.books.get(trade["symbol"])
        order = self.live(trade["buy"]) or self.live(trade["sell"])
        return order.book if order else None

    def note(self, book: Book | None, breach: Breach) -> None:
        if self.breach is None:
            self.breach, self.book_at_fault = breach, book

    def judge(self, book: Book, law: Callable[..., None], *arguments: Any) -> None:
        if book.lost:
            self.unjudged += 1
            return
        try:
            law(*arguments)
        except Breach as breach:
            self.note(book, breach)

    def fault(self, book: Book | None, clauses: str | tuple[str, ...], message: str) -> None:
        if not (book.lost if book else any(each.lost for each in self.books.values())):
            self.note(book, Breach(clauses, message))
