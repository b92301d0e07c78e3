"""What all the laws share: the markets of one reset, the clock, and the first breach in the reply in hand."""

from collections import Counter
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Entry
from matchproof.protocol.values import Quantity
from matchproof.referee.breach import Breach
from matchproof.referee.following import Follower
from matchproof.referee.model import Book, Order
from matchproof.rulebook.house_rules import RESTING_MARKET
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
        # Held orders whose place is open, each with what learns it from the next book. They may only be cancelled.
        self.strays: dict[Order, Callable[[list[Entry]], None] | None] = {}
        self.gone_off: set[str] = set()  # stops that must have, in the reply in hand, since the other of a pair ended
        self.halted_at: Decimal | None = None  # where the order in hand would have met a market order, out of bounds
        self.suspects: list[str] = []  # the clauses of a venue's own that bear on the request in hand
        self.is_calm = False  # whether `routine` may be asked: nothing is in doubt, and every topic is idle
        self.keeps_last_prices = False  # whether a topic that is awake does
        self.now = datetime.min.replace(tzinfo=UTC)
        self.environment = "live"
        self.events: list[Message] = []  # of the reply in hand
        self.breach: Breach | None = None
        self.book_at_fault: Book | None = None
        self.unjudged = 0
        self._used_ids, self._older_ids = set[str](), set[str]()

    def footing(self, book: Book) -> Footing:
        return Footing(book.figures, self.claims, self.now.date(), self.now)

    def live(self, name: str) -> Order | None:
        return self.follower.resting.get(name) or self.held.get(name)

    def end(self, order: Order) -> None:
        self.strays.pop(order, None)
        if self.held.pop(order.id, None) is None:
            self.follower.remove(order)

    def take_off(self, order: Order, lots: Quantity) -> None:
        """Lots that did not trade."""
        if lots >= order.remaining:
            self.end(order)
        elif order.id in self.held:
            order.remaining -= lots
        else:
            self.follower.reduce(order, lots)

    def lets_market_orders_rest(self, book: Book) -> bool:
        return RESTING_MARKET in self.claims and RESTING_MARKET in book.figures.contract.further_types

    def rest_at_market(self, order: Order) -> None:
        order.is_at_market, self.held[order.id] = True, order

    def at_market(self, book: Book, side: str | None = None) -> list[Order]:
        """The market orders that rest there, earliest first."""
        resting = (each for each in self.held.values() if each.is_at_market and each.book is book)
        return [each for each in resting if side in (None, each.side)]

    def strand(self, order: Order, learn: Callable[[list[Entry]], None] | None = None) -> None:
        self.held[order.id], self.strays[order] = order, learn

    def has_strays(self, book: Book) -> bool:
        return any(each.book is book for each in self.strays)

    def give_up_strays(self) -> None:
        for order in self.strays:
            order.book.lost = True
        self.strays.clear()

    @property
    def has_strategies(self) -> bool:
        return any(each.legs for each in self.instruments.values())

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
