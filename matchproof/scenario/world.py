"""One scenario's dealings with an engine.

Whatever an action causes must be stated by a later step: a fill, refusal or cancellation that no step
accounts for fails the scenario. That is what keeps a scenario from passing on half an outcome.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from matchproof.errors import MatchproofError, Mismatch, Unsupported
from matchproof.protocol.capabilities import needed_for
from matchproof.protocol.client import Client
from matchproof.protocol.codec import excerpt
from matchproof.protocol.comparing import expect_fills
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Entry, Outcome, read_side
from matchproof.protocol.values import Quantity, read_price, read_quantity, show, show_time

State = TypeVar("State")
Book = dict[str, list[Entry]]  # by side
SIDE_NAMES = {"buy": "bids", "sell": "offers"}


@dataclass
class Placed:
    """An order as the engine's own events leave it."""

    symbol: str
    side: str
    price: Decimal | None
    remaining: Quantity

    def take_terms(self, request: Message) -> None:
        if "price" in request:
            self.price = read_price(request["price"])
        if "quantity" in request:
            self.remaining = read_quantity(request["quantity"])


@dataclass
class Action:
    """The latest request that changed something, and how much of its outcome the steps have stated."""

    request: Message
    events: list[Message]
    outcome: Outcome
    books_before: dict[str, Book] = field(default_factory=dict)
    traded: dict[str, Quantity] = field(default_factory=dict)  # by order
    fills_stated: bool = False
    endings_stated: set[str] = field(default_factory=set)  # the ids of orders refused or cancelled

    @property
    def subject(self) -> str:
        return str(self.request.get("id", ""))

    def about(self, order: str) -> str:
        """What was asked, to open a sentence."""
        return {"cancel": "The cancel of ", "revise": "The revision of "}.get(self.request["op"], "Order ") + order


def require(capabilities: Iterable[str], claimed: frozenset[str]) -> None:
    if missing := sorted(set(capabilities) - claimed):
        raise Unsupported(f"the engine does not claim {', '.join(missing)}")


class World:
    def __init__(self, client: Client, capabilities: frozenset[str] = frozenset()) -> None:
        self.client = client
        self.capabilities = capabilities  # those that the scenario is tagged with
        self.now: datetime | None = None
        self.instruments: dict[str, Message] = {}  # the first is where orders go unless they say otherwise
        self.reset_fields: Message = {}
        self.orders: dict[str, Placed] = {}
        self.closing_checks: list[Callable[[], None]] = []  # dropped by any later action
        self.steps_begun = 0
        self.opened = False
        self._last: Action | None = None
        self._states: dict[type, Any] = {}

    def state(self, kind: type[State]) -> State:
        """A topic's own notes for this scenario."""
        if kind not in self._states:
            self._states[kind] = kind()
        return self._states[kind]  # type: ignore[no-any-return]

    def claims(self, capability: str) -> bool:
        return capability in self.client.greeting.capabilities

    def instrument(self, symbol: str | None = None) -> Message:
        if not self.instruments:
            raise MatchproofError("no market is set up: start with a step such as 'Given a price-time future'")
        if symbol is not None and symbol not in self.instruments:
            raise MatchproofError(f"no market is called {symbol}")
        return self.instruments[symbol or next(iter(self.instruments))]

    def list_instrument(self, instrument: Message) -> None:
        if self.opened or instrument["symbol"] in self.instruments:
            raise MatchproofError("each market is set up once, before the first order")
        self.instruments[instrument["symbol"]] = instrument

    @property
    def last(self) -> Action:
        if self._last is None:
            raise MatchproofError("nothing has been sent yet that this step could be about")
        return self._last

    def _prepare(self, requests: Sequence[Message]) -> None:
        """The reset waits for the first request, so that several steps can build it up."""
        if not self.opened:
            if self.now is None:
                self.instrument()
            assert self.now is not None
            self.opened = True
            reset = {"op": "reset", "time": show_time(self.now), "instruments": list(self.instruments.values())}
            self.act({**reset, **self.reset_fields})
        for request in requests:
            require(needed_for(request), self.client.greeting.capabilities)

    def ask(self, request: Message, may_refuse: bool = False) -> Message:
        """Send a request that changes nothing."""
        self._prepare([request])
        return self.client.ask(request, may_refuse)

    def book(self, symbol: str) -> Book:
        reply = self.ask({"op": "book", "symbol": symbol})
        return {side: read_side(reply[name]) for side, name in SIDE_NAMES.items()}

    def act(self, request: Message, watch_books: bool = False) -> Action:
        """Send a request that is answered with events. `watch_books` notes the books beforehand."""
        self._prepare([request])
        self.settle()
        books = {symbol: self.book(symbol) for symbol in self.instruments} if watch_books else {}
        return self._record(request, self.client.ask(request), books)

    def act_quietly(self, requests: Sequence[Message]) -> None:
        """Send requests that should each be taken and cause nothing else."""
        self._prepare(requests)
        self.settle()
        replies = list(self.client.ask_many(requests))
        for request, reply in zip(requests, replies, strict=True):
            self._record(request, reply, {})
            self.settle()

    def _record(self, request: Message, reply: Message, books: dict[str, Book]) -> Action:
        self.closing_checks.clear()
        self._last = action = Action(request, reply["events"], Outcome.of(reply["events"]), books)
        outcome, subject = action.outcome, action.subject
        if request["op"] == "submit" and subject not in outcome.rejected:
            self.orders[subject] = Placed(request["symbol"], request["side"], None, 0)
            self.orders[subject].take_terms(request)
        elif subject in outcome.revised and subject in self.orders:
            self.orders[subject].take_terms(request)
        action.traded = self._traded(action)
        for name, lots in action.traded.items():
            self.orders[name].remaining -= lots
        for name in self.orders.keys() & outcome.cancelled.keys():
            self.orders[name].remaining = 0
        return action

    def _traded(self, action: Action) -> dict[str, Quantity]:
        """The lots that each known order traded. A strategy order's implied trades count by its first leg."""
        traded: dict[str, Quantity] = {}
        for trade in (event for event in action.events if event["event"] == "trade"):
            for name in self.orders.keys() & {trade["buy"], trade["sell"]}:
                symbol, lots = self.orders[name].symbol, read_quantity(trade["quantity"])
                legs = self.instruments.get(symbol, {}).get("legs")
                if not legs or trade.get("symbol") in (symbol, legs[0]["symbol"]):
                    traded[name] = traded.get(name, 0) + lots
        return traded

    def size_before(self, name: str) -> str:
        """What an order had before the latest action, for a table."""
        if name not in self.orders:
            return ""
        return show(self.orders[name].remaining + self.last.traded.get(name, 0))

    def check_not_refused(self) -> None:
        for name, reason in self.last.outcome.rejected.items():
            if name not in self.last.endings_stated:
                raise Mismatch(f"{self.last.about(name)} should be taken, but was refused: {excerpt(reason)}")

    def settle(self) -> None:
        """Fail on anything that the latest action caused and no step stated."""
        action = self._last
        if action is None:
            return
        outcome, subject = action.outcome, action.subject
        self.check_not_refused()
        if not action.fills_stated:
            expect_fills({}, outcome.fills, subject, self.size_before, "The scenario states no fills here.")
        for name in outcome.cancelled.keys() - action.endings_stated:
            raise Mismatch(f"{show(outcome.cancelled[name])} lots of {name} were cancelled; no step says so.")
        if action.request["op"] == "revise" and subject not in {*outcome.revised, *outcome.rejected}:
            raise Mismatch(f"The revision of {subject} was neither reported as revised nor rejected.")

    def finish(self) -> None:
        self.settle()
        for check in list(self.closing_checks):
            check()
        if not self.opened:
            raise MatchproofError("the scenario never reaches the engine")
