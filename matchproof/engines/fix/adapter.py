"""An engine behind FIX. Orders, cancels, revisions and the book travel as FIX; the rest needs the control message."""

import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal
from itertools import count

from matchproof.engines.fix import books, control, orders
from matchproof.engines.fix.connection import Connection, tls_context
from matchproof.engines.fix.dialect import TAGGED, Dialect
from matchproof.engines.fix.discretion import dialect_in_force
from matchproof.engines.fix.exchange import Exchange, Unanswered
from matchproof.engines.fix.ledger import Ledger, may_be_killed
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_wire, timestamp
from matchproof.engines.fix.names import Exec, Kind, Tag
from matchproof.engines.fix.orders import OrderState
from matchproof.engines.fix.session import Session
from matchproof.engines.fix.settings import FixSettings, read_settings
from matchproof.engines.target import Target
from matchproof.errors import EngineError, EngineSilent
from matchproof.protocol import feed
from matchproof.protocol.engine import Engine, Message

USUAL_QUIET = 0.02
NO_GREETING = (
    "FIX has no greeting, and the engine does not answer Matchproof's optional control message. "
    "Give its capabilities and symbols in matchproof.toml."
)
_UNKNOWN_MESSAGE_TYPE = {Tag.BusinessRejectReason: "3", Tag.SessionRejectReason: "11"}


class Counterparty:
    """What outlives a connection: the orders that the engine may still hold, and the sequence numbers."""

    def __init__(self, settings: FixSettings, claims: Iterable[str] = ()) -> None:
        self.settings = settings
        self.take_claims(claims)
        self.tls = tls_context(settings)
        self.ledger = Ledger(settings.dialect)
        header = [(tag, as_wire(value)) for tag, value in settings.header_fields.items()]
        self.session = Session(
            settings.dialect.begin_string, as_wire(settings.sender), as_wire(settings.target), header
        )
        if settings.sequence is not None:
            self.session.next_out, self.session.next_in = settings.sequence, 0
        self.has_control: bool | None = None if settings.control else False  # None until it has been tried
        self.has_market_data = settings.book != "reports"
        self.synchronous = False
        self.last_symbol = ""
        self.last_order: Message = {}
        self._ids = count(time.time_ns() // 1000)

    def __call__(self) -> Engine:
        return FixEngine(self)

    def take_claims(self, claims: Iterable[str]) -> None:
        """An engine that prevents no self-trades may not know the tag for an order's owner."""
        prevents = any(str(each).startswith("stp-") for each in claims)
        self.dialect = replace(self.settings.dialect, names_owners=prevents)

    def out_of_reach(self) -> dict[str, str]:
        """Once it has been greeted: the capabilities that cannot be carried, each with the reason."""
        lacking = {term.capability: self.dialect.lacks(slots) for term, slots in TAGGED if term.capability}
        untagged = {name: f"FIX cannot carry {name}, since {why}" for name, why in lacking.items() if why}
        return ({} if self.has_control else untagged) | {feed.CAPABILITY: "FIX carries no depth feed"}

    def new_id(self) -> str:
        """Unique from run to run, and with a hyphen, which no order's own id has."""
        return f"MP-{next(self._ids):X}"


class FixEngine:
    def __init__(self, counterparty: Counterparty) -> None:
        self._party, self._settings = counterparty, counterparty.settings
        self._connection: Connection | None = None
        self._failure: EngineError | None = None
        self._turn = threading.Lock()
        self._closed = threading.Event()

    def handle(self, request: Message) -> Message:
        with self._turn:
            if self._failure is not None:
                raise self._failure
            try:
                self._connection = self._connection or self._log_on()
                self._connection.begin_request()
                self._catch_up()
                return self._connection.hide_in(self._answer(request))
            except EngineError as error:
                self._failure = error
                raise

    def close(self) -> None:
        self._closed.set()
        with self._turn:
            if self._connection is not None:
                self._connection.close(politely=not isinstance(self._failure, EngineSilent))
            self._connection, self._failure = None, EngineError("The FIX session has been closed.")

    def _log_on(self) -> Connection:
        party = self._party
        self._connection = connection = Connection(self._settings, party.session, party.tls)
        connection.log_on()
        # Whatever happened while the suite was away, such as a cancel on disconnection, belongs to no request.
        self._exchange(self._quiet).complete(paired=False)
        party.ledger.abandon_requests()
        threading.Thread(target=self._keep_alive, name="matchproof-fix", daemon=True).start()
        return connection

    def _keep_alive(self) -> None:
        while not self._closed.wait(0.25):
            with self._turn:
                if self._connection is None or self._failure is not None:
                    return
                try:
                    self._connection.begin_request()
                    self._catch_up()
                except EngineError as error:
                    self._failure = error

    def _catch_up(self) -> None:
        exchange = self._exchange()
        while (message := exchange.connection.next_message(until=0)) is not None:
            exchange.take(message)
        self._expect_no_events(exchange)

    def _expect_no_events(self, exchange: Exchange) -> None:
        """A late report must not be lost, nor be put down to the next request."""
        if late := [event["id"] for event in exchange.events] + [fill.id for fill in exchange.ledger.fills]:
            raise EngineError(
                f"An execution report for {late[0]} came after the reply that it belongs to seemed complete. "
                f"If the engine reports from another thread, raise the FIX setting quiet from {self._quiet:g} s."
            )

    @property
    def _quiet(self) -> float:
        if self._settings.quiet is not None:
            return self._settings.quiet
        return 0 if self._party.synchronous else min(USUAL_QUIET, self._settings.timeout / 4)

    def _exchange(self, quiet: float = 0, is_answer: Callable[[FixMessage], bool] = lambda _: False) -> Exchange:
        assert self._connection is not None
        return Exchange(self._connection, self._party.ledger, quiet, is_answer)

    def _answer(self, request: Message) -> Message:
        op, party = request["op"], self._party
        party.last_symbol = request.get("symbol", party.last_symbol)
        if op in ("submit", "cancel", "revise"):
            if (dialect := dialect_in_force(party.dialect)) is None:
                return {"unsupported": f"the clause is about FIX 5.0 SP2, not FIX {self._settings.dialect.version}"}
            return self._submit(request, dialect) if op == "submit" else self._amend(request, dialect)
        if op == "book":
            return self._book(request["symbol"])
        if op == "order" and not party.has_control:
            return self._status(request["id"])
        return self._by_control(request, f"the request {op}")

    def _submit(self, request: Message, dialect: Dialect) -> Message:
        if (beyond_fix := orders.not_carried(request, dialect)) is not None:
            return self._by_control(request, beyond_fix)
        self._party.last_order = request
        return self._command(Kind.NewOrderSingle, request, orders.new_order(request, dialect))

    def _amend(self, request: Message, dialect: Dialect) -> Message:
        order = self._party.ledger.orders.get(request["id"]) or self._never_entered(request["id"])
        if order is None:
            return self._by_control(request, f"a {request['op']} before any symbol is known")
        cl_ord_id = self._party.new_id()
        if request["op"] == "cancel":
            return self._command(Kind.OrderCancelRequest, request, orders.cancel(order, cl_ord_id, dialect))
        beyond_fix = orders.not_carried(orders.restated(order, request, dialect) | request, dialect)
        if orders.insists_on_visible(order, request):
            beyond_fix = "a revision that keeps a visible size which the total no longer exceeds"
        if beyond_fix is not None:
            return self._by_control(request, beyond_fix)
        return self._command(
            Kind.OrderCancelReplaceRequest, request, orders.replace(order, request, cl_ord_id, dialect)
        )

    def _never_entered(self, name: str) -> OrderState | None:
        """FIX wants a symbol and a side even of an order that does not exist, or whose answer never came."""
        if (sent := self._party.last_order).get("id") == name:
            return OrderState(sent, name, "", Decimal(sent.get("quantity", 1)))
        terms = {"id": name, "symbol": self._party.last_symbol, "side": "buy", "price": "1"}
        return OrderState(terms, name, "", Decimal(1)) if terms["symbol"] else None

    def _command(self, kind: Kind, request: Message, fields: list[Field]) -> Message:
        exchange, cl_ord_id = self._exchange(self._quiet), dict(fields)[Tag.ClOrdID]
        fixed = {tag: as_wire(value) for tag, value in self._settings.order_fields.items()}
        fields = [field for field in fields if field[0] not in fixed]
        ledger, connection = exchange.ledger, exchange.connection
        order = ledger.orders.get(request["id"])
        is_moot = kind == Kind.OrderCancelRequest and not (order and order.leaves)
        if is_moot and self._settings.quiet == 0:  # the engine is said to answer in turn
            exchange.patience = 1
        ledger.expect(cl_ord_id, request)
        exchange.send(kind, [*fields, *fixed.items(), (Tag.TransactTime, timestamp())], cl_ord_id)
        try:
            exchange.complete(f"the {kind.name} for {request['id']}", lambda: not ledger.awaits(cl_ord_id))
        except Unanswered:
            # No order's fate is in doubt if it had gone already. The suite judges the missing refusal.
            if not is_moot or not ledger.balanced:
                raise
            ledger.forget(cl_ord_id)
        events = exchange.events
        if exchange.refusal is not None:
            layer = "session" if exchange.refusal.kind == Kind.Reject else "business"
            events += ledger.refuse(cl_ord_id, f"FIX {layer} reject: {connection.reason(exchange.refusal)}")
        if request["op"] != "cancel" and may_be_killed(order.terms if order else request):
            # Some engines say that what a term has killed has expired.
            events = [each | {"event": "cancelled"} if each["event"] == "expired" else each for each in events]
        first = [event for event in events if event["event"] in ("accepted", "revised")]
        return {"events": first + ledger.trades() + [event for event in events if event not in first]}

    def _query(self, kind: Kind, fields: list[Field], is_answer: Callable[[FixMessage], bool], what: str) -> Exchange:
        exchange = self._exchange(is_answer=is_answer)
        exchange.send(kind, fields, reference=fields[0][1])
        exchange.wait_for_answer(what)
        self._expect_no_events(exchange)
        return exchange

    def _book(self, symbol: str) -> Message:
        party, request_id = self._party, self._party.new_id()
        if not party.has_market_data:
            return books.reported_book(party.ledger, symbol)
        exchange = self._query(
            Kind.MarketDataRequest,
            books.snapshot_request(request_id, symbol),
            lambda each: (
                each.kind in (Kind.MarketDataSnapshot, Kind.MarketDataRequestReject)
                and each.get(Tag.MDReqID, request_id) == request_id
            ),
            "a market data snapshot (if the engine has none, set book=reports)",
        )
        answer = exchange.answer or exchange.refusal
        assert answer is not None
        if answer.kind == Kind.MarketDataSnapshot:
            try:
                return books.read_snapshot(answer, party.ledger)
            except FixError as error:
                raise exchange.connection.broken_by(error, answer) from None
        if self._settings.book == "auto" and any(
            answer.get(tag) == each for tag, each in _UNKNOWN_MESSAGE_TYPE.items()
        ):
            party.has_market_data = False
            return self._book(symbol)
        return {"error": f"the market data request was refused: {exchange.connection.reason(answer)}"}

    def _status(self, name: str) -> Message:
        if (order := self._party.ledger.orders.get(name) or self._never_entered(name)) is None:
            return {"unsupported": "FIX cannot ask about an order before any symbol is known"}
        exchange = self._query(
            Kind.OrderStatusRequest,
            orders.status_request(order),
            lambda each: (
                each.kind == Kind.ExecutionReport
                and (each.get(Tag.ExecType) == Exec.OrderStatus or each.get(Tag.ExecTransType) == "3")
            ),
            f"the status of {name}",
        )
        if (report := exchange.answer) is None:
            assert exchange.refusal is not None
            if exchange.refusal.get(Tag.BusinessRejectReason) == "1":  # unknown id
                return {"remaining": "0", "visible": "0"}
            return {"error": f"the status request was refused: {exchange.connection.reason(exchange.refusal)}"}
        try:
            remaining = report.decimal(Tag.LeavesQty)
            if order.terms.get("hidden"):
                return {"remaining": remaining, "visible": "0"}
            if "visible" not in order.terms or not Decimal(remaining):
                return {"remaining": remaining, "visible": remaining}
        except FixError as error:
            raise exchange.connection.broken_by(error, report) from None
        # In a report, DisplayQty is the size asked for at some venues and the size now shown at others.
        book = self._book(order.terms["symbol"])
        shown = [each["quantity"] for each in book.get("bids", []) + book.get("offers", []) if each.get("id") == name]
        if len(shown) != 1:
            return {"unsupported": "without market data by order, FIX does not say how much of an iceberg shows"}
        return {"remaining": remaining, "visible": shown[0]}

    def _by_control(self, request: Message, what: str) -> Message:
        party, op = self._party, request["op"]
        reply = None if party.has_control is False else self._ask_control(request)
        if reply is None:
            return {"error": NO_GREETING} if op == "hello" else {"unsupported": f"FIX cannot carry {what}"}
        if op == "hello":
            party.synchronous = reply.get(control.SYNCHRONOUS) is True
            if isinstance(claims := reply.get("capabilities"), list):
                party.take_claims(claims)
                reply["capabilities"] = [each for each in claims if each != feed.CAPABILITY]
        elif op == "reset" and "events" in reply:
            party.ledger, party.last_order = Ledger(self._settings.dialect), {}
            party.last_symbol = next((each["symbol"] for each in request["instruments"]), "")
        return reply

    def _ask_control(self, request: Message) -> Message | None:
        """The reply holds every event. The execution reports that come with it only keep the ledger up to date."""
        party = self._party
        exchange = self._exchange(self._quiet, lambda each: each.kind == Kind.Control)
        for order in orders.orders_in(request):
            party.ledger.expect(order["id"], order)
        if request["op"] == "revise":
            party.ledger.expect(party.new_id(), request)
        exchange.send(Kind.Control, control.wrap(request))
        if party.has_control:
            exchange.complete("a control message", lambda: exchange.answer is not None, paired=False)
        else:  # an engine may ignore a type that it does not know
            exchange.complete(paired=False)
            party.has_control = exchange.answer is not None
        party.ledger.abandon_requests()
        if exchange.answer is None:
            if party.has_control and exchange.refusal is not None:
                raise EngineError(f"A control message was refused: {exchange.connection.reason(exchange.refusal)}")
            return None
        try:
            return control.unwrap(exchange.answer)
        except FixError as error:
            raise exchange.connection.broken_by(error, exchange.answer) from None


def fix_connector(target: Target) -> Counterparty:
    return Counterparty(read_settings(target), target.greeting.capabilities if target.greeting else ())
