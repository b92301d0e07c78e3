"""The engine's front door: one request in, one reply out."""

from copy import deepcopy

from . import core
from .book import Book
from .common import topic as common
from .contracts import read_instrument, read_spelt_out, with_grid
from .house import topic as house
from .house.rules import with_settled
from .market import Market
from .readings import Readings
from .reports import Reporter
from .sessions import topic as sessions
from .settlement import topic as settlement
from .steps import Functions
from .strategies import topic as strategies
from .surveillance import topic as surveillance
from .wire import Message, Refusal, Unknown, read_choice, read_objects, read_time

VERSION = "0.2.0"
TOPICS = (core.TOPIC, sessions.TOPIC, strategies.TOPIC, settlement.TOPIC, surveillance.TOPIC, common.TOPIC, house.TOPIC)
CAPABILITIES = [*(capability for topic in TOPICS for capability in topic.capabilities), "recovery", "fix-reports"]
COMMANDS = {op: command for topic in TOPICS for op, command in topic.commands.items()}
QUERIES = {op: query for topic in TOPICS for op, query in topic.queries.items()}


def open_market(request: Message, readings: Readings, functions: Functions) -> Market:
    books: dict[str, Book] = {}
    for listing in read_objects(request, "instruments"):
        instrument = read_spelt_out(listing, functions) if "allocation" in listing else read_instrument(listing)
        if instrument.symbol in books:
            raise Refusal(f"the symbol {instrument.symbol} is listed twice")
        books[instrument.symbol] = Book(with_grid(instrument, listing))
    environment = read_choice(request, "environment", ("live", "test"), "live")
    market = Market(read_time(request), environment, readings, books)
    market.has_settled_points = any(book.instrument.settled for book in books.values())
    for topic in TOPICS:
        topic.on_reset(market, request)
    return market


def book_in_hand(market: Market, request: Message) -> Book:
    """The one that a request is about, or else the first that settles an open point."""
    order = market.resting.get(str(request.get("id")))
    named = market.books.get(str(request.get("symbol", order and order.symbol)))
    return named or next(book for book in market.books.values() if book.instrument.settled)


def saved_and_loaded(market: Market) -> Market:
    """A copy that shares with the old market only what never changes (ORD-recovery)."""
    unchanging = (market.readings, *(book.instrument for book in market.books.values()))
    market.events = []
    return deepcopy(market, {id(each): each for each in unchanging})


class ReferenceEngine:
    """`functions` are those that a listed allocation step may call."""

    def __init__(self, readings: Readings | None = None, functions: Functions | None = None) -> None:
        self.functions = functions or {}
        self.readings = readings or Readings()
        self.market: Market | None = None
        self.reporter: Reporter | None = None

    def handle(self, request: Message) -> Message:
        op = request.get("op")
        try:
            return self._answer(op if isinstance(op, str) else "", request)
        except Unknown as lacking:
            return {"unsupported": str(lacking)}
        except Refusal as refusal:
            about = request.get("id")
            if isinstance(op, str) and op in COMMANDS and isinstance(about, str) and self.market is not None:
                return {"events": [{"event": "rejected", "id": about, "reason": str(refusal)}]}
            return {"error": str(refusal)}

    def _answer(self, op: str, request: Message) -> Message:
        market = self.market
        if market is not None and op in COMMANDS:
            market.events = []
            if market.has_settled_points:
                market.readings = with_settled(self.readings, book_in_hand(market, request).instrument.settled)
            COMMANDS[op](market, request)
            reply = common.conclude(market)
            return reply | {"reports": self.reporter.reports(request, reply["events"])} if self.reporter else reply
        if op == "hello":
            name = "Matchproof reference engine"
            return {"protocol": 1, "name": name, "version": VERSION, "capabilities": list(CAPABILITIES)}
        if op == "reset":
            self.market = open_market(request, self.readings, self.functions)
            self.reporter = Reporter() if request.get("reports") is True else None
            return {"events": []}
        if op not in COMMANDS and op not in QUERIES and op != "restart":
            raise Refusal(f"unknown op {request.get('op')!r}")
        if market is None:
            raise Refusal("no market is open: send reset first")
        if op == "restart":
            self.market = saved_and_loaded(market)
            return {"events": []}
        return QUERIES[op](market, request)


def create_engine(**readings: str) -> ReferenceEngine:
    """The factory. Keywords choose open readings, as in create_engine(equal_shares="later")."""
    return ReferenceEngine(Readings.named({point.replace("_", "-"): each for point, each in readings.items()}))
