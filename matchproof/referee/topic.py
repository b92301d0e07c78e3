"""The laws of a topic around the book, and the points at which they have a say."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from matchproof.protocol.engine import Message
from matchproof.protocol.feed import Totals
from matchproof.protocol.outcome import Outcome
from matchproof.referee.model import Book, Order
from matchproof.rulebook.term import Flaw

if TYPE_CHECKING:
    from matchproof.referee.orders import OrderLaws

Handler = Callable[[Message, Message], None]  # of a request and its reply


class Topic:
    """One is made at each reset. Each method does nothing unless a topic has a law for it."""

    # A topic that has no say in orders yet gets one from the first request with any of these fields.
    woken_by: frozenset[str] = frozenset()
    keeps_last_prices = False  # each book's `last_prices`, while it is awake

    def __init__(self, laws: "OrderLaws", reset: Message) -> None:
        self.laws, self.bench = laws, laws.bench

    @property
    def handlers(self) -> Mapping[str, Handler]:
        """For the requests that are its own."""
        return {}

    @property
    def concerns_orders(self) -> bool:
        """Whether it has a say in any other request, in these markets and as things stand."""
        return False

    def is_idle(self) -> bool:
        """Whether, as things stand, it needs only `conclude` and `sees_book` in the exchanges that `routine` knows.

        It is asked after each other exchange. A topic that finds work in `conclude` clears `bench.is_calm` itself.
        """
        return False

    def flaw_in(self, request: Message, book: Book) -> Flaw | None:
        """Why an order or a revision must be refused."""
        return None

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        """Whether an engine may refuse an order, a revision or a cancel that is otherwise valid."""
        return False

    def arrives(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> bool:
        """Judge and follow all that becomes of an arriving order, if the usual laws do not hold."""
        return False

    def trades(self, order: Order, outcome: Outcome, immediate: str | None) -> bool:
        """Judge and follow an arriving order's fills in the usual law's place, if that law does not hold."""
        return False

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        """Returns the events that the other laws are to see."""
        return events

    def after(self, request: Message, reply: Message) -> None:
        """The model has followed the reply."""

    def conclude(self, request: Message, reply: Message) -> None:
        """Every topic has had its `after`."""

    def sees_book(self, book: Book, side: str, totals: Totals) -> None:
        """The engine has shown one side, with these lots at each price, and that has been judged."""
