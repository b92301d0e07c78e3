"""One scenario's dealings with an engine.

Whatever an action causes must be stated by a later step: a fill, refusal or cancellation that no step
accounts for fails the scenario. That is what keeps a scenario from passing on half an outcome.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from matchproof.engines.client import Client
from matchproof.errors import MatchproofError, Mismatch, Unsupported
from matchproof.protocol import feed, reports
from matchproof.protocol.codec import excerpt
from matchproof.protocol.comparing import expect_fills, expect_side
from matchproof.protocol.engine import Message
from matchproof.protocol.feed import Feed, totals_of
from matchproof.protocol.outcome import Entry, Outcome, new_prices, read_side
from matchproof.protocol.placed import PlacedOrders
from matchproof.protocol.values import Quantity, show, show_time
from matchproof.rulebook.capabilities import needed_for
from matchproof.rulebook.instrument import Instrument

State = TypeVar("State")
Book = dict[str, list[Entry]]  # by side
SIDE_NAMES = {"buy": "bids", "sell": "offers"}
LIMIT = "it refused a very large size or price"


@dataclass
class Action:
    """The latest request that changed something, and how much of its outcome the steps have stated."""

    request: Message
    events: list[Message]
    outcome: Outcome
    books_before: dict[str, Book] = field(default_factory=dict)
    traded: dict[str, Quantity] = field(default_factory=dict)  # by order
    prices_before: dict[str, Decimal | None] = field(default_factory=dict)  # of the orders that it repriced
    fills_stated: bool = False
    endings_stated: set[str] = field(default_factory=set)  # the ids of orders refused or cancelled
    changes_stated: set[str] = field(default_factory=set)  # the ids of orders reduced or repriced
    is_callers_own: bool = False  # a step of a steps.py holds the reply, and answers for all of it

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
        self.instruments: dict[str, Instrument] = {}  # the first is where orders go unless they say otherwise
        self.reset_fields: Message = {}
        self.orders = PlacedOrders()
        self.reply: Message | None = None  # to the latest request that a step made
        self.error_is_stated = True  # or that reply is no error
        self.own_step_read_a_reply = False
        self.closing_checks: list[Callable[[], None]] = []  # dropped by any later action
        self.steps_begun = 0
        self.opened = False
        self.opened_at = 0  # the place of the step that sent the first request
        self.idle_markets: list[Instrument] = []  # listed before the others, and then left alone
        self.bystanders: dict[str, Book] = {}  # by symbol: orders behind all others, which steps do not speak of
        self.feed: Feed | None = None  # from the reset on, if the engine has one
        self.feed_mismatch: Mismatch | None = None  # it waits for the end, so that the scenario's own rule comes first
        self.reports: list[Message] = []  # every execution report since the reset
        self.misreports: dict[str, Mismatch] = {}  # the first under each clause; these too wait for the end
        self._report_laws = reports.Reports()
        self._last: Action | None = None
        self._states: dict[type, Any] = {}

    def state(self, kind: type[State]) -> State:
        """A topic's own notes for this scenario."""
        if kind not in self._states:
            self._states[kind] = kind()
        return self._states[kind]  # type: ignore[no-any-return]

    def claims(self, capability: str) -> bool:
        return capability in self.client.claims

    def instrument(self, symbol: str | None = None) -> Instrument:
        if not self.instruments:
            raise MatchproofError("no market is set up: start with a step such as 'Given a price-time future'")
        if symbol is not None and symbol not in self.instruments:
            raise MatchproofError(f"no market is called {symbol}")
        return self.instruments[symbol or next(iter(self.instruments))]

    def list_instrument(self, instrument: Instrument) -> None:
        if self.opened or instrument.symbol in self.instruments:
            raise MatchproofError("each market is set up once, before the first order")
        self.instruments[instrument.symbol] = instrument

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
            self.opened, self.opened_at = True, self.steps_begun - 1
            listings = [each.listing() for each in (*self.idle_markets, *self.instruments.values())]
            self.act({"op": "reset", "time": show_time(self.now), "instruments": listings, **self.reset_fields})
        for request in requests:
            if request["op"] != "book" and (lacking := needed_for(request) - self.client.claims):
                brought = {name for each in self.instruments.values() for name in each.contract.brings}
                require(lacking - brought, self.client.claims)

    def ask(self, request: Message, may_refuse: bool = False) -> Message:
        """Send a request that changes nothing."""
        self._prepare([request])
        return self.client.ask(request, may_refuse)

    def _follow_reports(self, request: Message, reply: Message) -> None:
        if request["op"] == "reset":
            self.reports, self._report_laws = [], reports.Reports()
        elif "reports" in reply and self.claims(reports.CAPABILITY):
            self.reports += reply["reports"]
            for mismatch in self._report_laws.follow(request, reply):
                self.misreports.setdefault(mismatch.only_breaks, mismatch)

    def book(self, symbol: str) -> Book:
        reply = self.ask({"op": "book", "symbol": symbol})
        book = {side: read_side(reply[name]) for side, name in SIDE_NAMES.items()}
        if self.feed is not None:
            for side, entries in book.items():
                self.feed_mismatch = self.feed_mismatch or self.feed.mismatch(symbol, side, totals_of(entries))
        for side, expected in self.bystanders.get(symbol, {}).items():
            book[side], behind = book[side][: -len(expected)], book[side][-len(expected) :]
            expect_side(expected, behind, f"The {SIDE_NAMES[side]} that stand by should not have changed.")
        return book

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

    def send(self, request: Message) -> Message:
        """Send any request as it stands. Its reply may be an error, or have no events."""
        op = request["op"]
        if op == "reset":
            self._take_reset(request)
        elif op == "hello":
            self.reply = self.client.ask(request, may_refuse=True)
            return self.reply
        self._prepare([request])
        asks_only = op in ("book", "order")
        if not (asks_only and self.error_is_stated):
            self.settle()
        books = {} if asks_only or op == "reset" else {symbol: self.book(symbol) for symbol in self.instruments}
        reply = self.client.ask(request, may_refuse=True)
        self.reply, self.error_is_stated = reply, "error" not in reply
        if not asks_only:
            self._record(request, reply, books)
        if op == "advance" and "events" in reply:
            with suppress(KeyError, TypeError, ValueError):
                self.now = datetime.fromisoformat(request["time"])
        return reply

    def _take_reset(self, reset: Message) -> None:
        try:
            known = filter(None, map(Instrument.read, reset["instruments"]))
            self.instruments, self.now = {each.symbol: each for each in known}, datetime.fromisoformat(reset["time"])
        except (ArithmeticError, LookupError, TypeError, ValueError):  # a bad reset, to see what the engine does
            self.instruments = {}
        self.opened, self.orders = True, PlacedOrders()

    def _record(self, request: Message, reply: Message, books: dict[str, Book]) -> Action:
        self.closing_checks.clear()
        self._follow_reports(request, reply)
        if request["op"] == "reset" and self.claims(feed.CAPABILITY):
            is_steered_round = feed.CLAUSE in self.client.waivers.clauses and feed.CAPABILITY not in self.capabilities
            self.feed = None if is_steered_round else Feed()
        if self.feed and "events" in reply:
            self.feed.apply(reply)
        events, self.reply = reply.get("events", []), reply
        self._last = action = Action(request, events, Outcome.of(events), books)
        if "peg" in self.orders.fields:
            action.prices_before = {name: self.orders[name].price for name in new_prices(events).keys() & self.orders}
        first_legs = {symbol: each.legs[0].symbol for symbol, each in self.instruments.items() if each.legs}
        try:
            action.traded = self.orders.follow(request, events, first_legs) if "events" in reply else {}
        except (ArithmeticError, TypeError, ValueError):
            raise Mismatch(
                f"{action.about(action.subject)} was taken, though its price or size is no number."
            ) from None
        return action

    def size_before(self, name: str) -> str:
        """What an order had before the latest action, for a table."""
        if name not in self.orders:
            return ""
        return show(self.orders[name].remaining + self.last.traded.get(name, 0))

    def check_within_limits(self) -> None:
        """At an extreme, a clean refusal that no step states is the engine's limit."""
        action = self._last
        if action is None or not self.client.at_extremes or action.request["op"] == "cancel" or action.outcome.fills:
            return
        if action.outcome.rejected.keys() - action.endings_stated:
            self.client.limits[LIMIT] += 1
            raise Unsupported(LIMIT)

    def check_not_refused(self) -> None:
        self.check_within_limits()
        for name, reason in self.last.outcome.rejected.items():
            if name not in self.last.endings_stated:
                raise Mismatch(f"{self.last.about(name)} should be taken, but was refused: {excerpt(reason)}")

    def settle(self) -> None:
        """Fail on anything that the latest action caused and no step stated."""
        if not self.error_is_stated and self.reply is not None:
            raise Mismatch(f"The engine answered with an error, and no step says so: {excerpt(self.reply['error'])}")
        action = self._last
        if action is None or action.is_callers_own:
            return
        outcome, subject = action.outcome, action.subject
        self.check_not_refused()
        if not action.fills_stated:
            expect_fills({}, outcome.fills, subject, self.size_before, "The scenario states no fills here.")
        for name in outcome.cancelled.keys() - action.endings_stated:
            raise Mismatch(f"{show(outcome.cancelled[name])} lots of {name} were cancelled; no step says so.")
        for name in outcome.reduced.keys() - action.changes_stated if "self_trade" in self.orders.fields else ():
            raise Mismatch(f"{show(outcome.reduced[name])} lots were taken off {name}; no step says so.")
        for name, prices in new_prices(action.events).items() if "peg" in self.orders.fields else ():
            if name not in action.changes_stated and action.prices_before.get(name) != prices[-1]:
                raise Mismatch(f"{name} was given the price {show(prices[-1])}; no step says so.")
        answered = {*outcome.revised, *outcome.rejected, *(outcome.cancelled.keys() & action.endings_stated)}
        if action.request["op"] == "revise" and subject not in answered:
            raise Mismatch(f"The revision of {subject} was neither reported as revised nor rejected.")

    def finish(self) -> None:
        self.settle()
        for check in list(self.closing_checks):
            check()
        if not self.opened:
            raise MatchproofError("the scenario never reaches the engine")
        for symbol in self.instruments if self.feed else ():
            self.book(symbol)
        if self.feed_mismatch:
            raise self.feed_mismatch
        for clause, mismatch in self.misreports.items():
            if clause not in self.client.waivers.clauses:
                raise mismatch
