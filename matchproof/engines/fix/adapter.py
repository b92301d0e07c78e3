"""An engine behind FIX. Orders, cancels, revisions and the book travel as FIX; the rest needs the control message."""

import sys
import threading
import time
from dataclasses import replace
from decimal import Decimal

from matchproof.engines.fix import books, control, orders
from matchproof.engines.fix.connection import Connection
from matchproof.engines.fix.counterparty import Counterparty
from matchproof.engines.fix.dialect import Dialect
from matchproof.engines.fix.discretion import dialect_in_force
from matchproof.engines.fix.exchange import Exchange, Unanswered
from matchproof.engines.fix.ledger import GONE, may_be_killed
from matchproof.engines.fix.market_data import MarketData
from matchproof.engines.fix.message import Field, FixError, FixMessage, timestamp
from matchproof.engines.fix.names import Exec, Kind, Tag
from matchproof.engines.fix.orders import OrderState
from matchproof.engines.fix.rejects import Sent
from matchproof.engines.fix.settings import MAIN, MARKET_DATA, SELLING
from matchproof.engines.fix.shaping import fixed_fields, lost_in, shaped
from matchproof.engines.target import Target
from matchproof.errors import EngineError, EngineSilent, GatewayStop, MatchproofError
from matchproof.protocol import feed, reports
from matchproof.protocol.engine import Message
from matchproof.rulebook.terms import is_immediate

LONGEST_LINGERING = 2.0  # seconds
NO_GREETING = (
    "FIX has no greeting, and the engine does not answer Matchproof's optional control message. "
    "Give its capabilities and symbols in matchproof.toml."
)
_MESSAGES = {
    "submit": ("new", Kind.NewOrderSingle),
    "cancel": ("cancel", Kind.OrderCancelRequest),
    "revise": ("replace", Kind.OrderCancelReplaceRequest),
}


class FixEngine:
    def __init__(self, counterparty: Counterparty) -> None:
        self._party = counterparty
        self._connections: dict[str, Connection] = {}  # by role
        self._market_data = MarketData(counterparty, lambda: self._exchange(MARKET_DATA))
        self._failure: EngineError | None = None
        self._turn = threading.Lock()
        self._closed = threading.Event()

    def handle(self, request: Message) -> Message:
        with self._turn:
            if self._failure is not None:
                raise self._failure
            try:
                if not self._connections:
                    self._log_on()
                self._catch_up()
                reply = self._answer(request)
                if "events" in reply and (told := self._party.ledger.take_reports()):
                    reply["reports"] = told  # with any status reports since the last such reply
                for connection in self._connections.values():
                    connection.hide_in(reply)
                return reply
            except EngineError as error:
                self._fail(error)
                raise

    def _fail(self, error: EngineError) -> None:
        self._failure = error
        if isinstance(error, GatewayStop):
            self._party.note_stop(error)

    def close(self) -> None:
        self._closed.set()
        with self._turn:
            for connection in self._connections.values():
                connection.close(politely=not isinstance(self._failure, EngineSilent))
            self._connections, self._failure = {}, EngineError("The FIX session has been closed.")

    def _log_on(self) -> None:
        party = self._party
        for role, line in party.lines.items():
            try:
                self._connections[role] = line.connect()
                self._connections[role].log_on()
            except EngineError as error:
                error.args = (f"The {role} session: {error}",) if role else error.args
                raise
        # Whatever happened while the suite was away, such as a cancel on disconnection, belongs to no request.
        self._exchange(quiet=party.quiet).complete(paired=False)
        party.ledger.abandon_requests()
        party.ledger.take_reports()
        threading.Thread(target=self._keep_alive, name="matchproof-fix", daemon=True).start()

    def _keep_alive(self) -> None:
        while not self._closed.wait(0.25):
            with self._turn:
                if not self._connections or self._failure is not None:
                    return
                try:
                    self._catch_up()
                except EngineError as error:
                    self._fail(error)

    def _catch_up(self) -> None:
        exchange = self._exchange()
        for connection in self._connections.values():
            while (message := connection.next_message(until=0)) is not None:
                exchange.take(message, connection)
        self._party.expect_no_events(exchange)

    def _exchange(self, role: str = MAIN, quiet: float = 0) -> Exchange:
        """It starts the clock of the timeout."""
        for connection in self._connections.values():
            connection.begin_request()
        own = self._connections.get(role) or self._connections[MAIN]
        trading = [each for name, each in self._connections.items() if name != MARKET_DATA and each is not own]
        others = [] if role == MARKET_DATA else trading
        return Exchange(own, self._party.ledger, quiet, others=others, take_market_data=self._market_data.take)

    def _role_of(self, terms: Message) -> str:
        return SELLING if terms.get("side") == "sell" and SELLING in self._connections else MAIN

    def _answer(self, request: Message) -> Message:
        op, party = request["op"], self._party
        party.last_symbol = request.get("symbol", party.last_symbol)
        if op in _MESSAGES:
            if (dialect := dialect_in_force(party.dialect)) is None:
                return {"unsupported": f"the clause is about FIX 5.0 SP2, not FIX {party.dialect.version}"}
            return self._submit(request, dialect) if op == "submit" else self._amend(request, dialect)
        if op == "book":
            return self._book(request["symbol"])
        if op == "order" and not party.has_control:
            return self._status(request["id"])
        return self._by_control(request, f"the request {op}")

    def _submit(self, request: Message, dialect: Dialect) -> Message:
        party, role = self._party, self._role_of(request)
        settings, earlier = party.lines[role].settings, party.ledger.orders.get(request["id"])
        if (beyond_fix := orders.not_carried(request, dialect) or lost_in(settings, "new", request)) is not None:
            return self._by_control(request, beyond_fix)
        if earlier and earlier.leaves and self._role_of(earlier.terms) != role:
            return {"unsupported": "each session has ClOrdIDs of its own, so one of the other side's is not taken"}
        party.last_order = request
        cl_ord_id = party.cl_ord_ids.of_order(request["id"], settings.cl_ord_id)
        reply = self._command(request, request, orders.new_order(request | {"id": cl_ord_id}, dialect))[0]
        if not party.has_control and SELLING not in self._connections and self._was_kept_apart(request, reply):
            self._note(
                "An order was cancelled where it should have traded. If the gateway stops a session from trading "
                "with itself, give the sell orders one of their own with sell.sender."
            )
        return reply

    def _was_kept_apart(self, request: Message, reply: Message) -> bool:
        """Whether an order went, though no term of it or of the arriving one asks for that."""
        gone = (each["id"] for each in reply["events"] if each["event"] in ("cancelled", "expired"))
        ended = [order.terms for name in gone if (order := self._party.ledger.orders.get(name))]
        may_end = [may_be_killed(each) or is_immediate(each) or "type" in each for each in ended]
        return "self_trade" not in request and not all(may_end)

    def _amend(self, request: Message, dialect: Dialect) -> Message:
        party = self._party
        order = party.ledger.orders.get(request["id"]) or self._never_entered(request["id"])
        if order is None:
            return self._by_control(request, f"a {request['op']} before any symbol is known")
        if request["op"] == "revise":
            beyond_fix = orders.not_carried(orders.restated(order, request, dialect) | request, dialect)
            if orders.insists_on_visible(order, request):
                beyond_fix = "a revision that keeps a visible size which the total no longer exceeds"
            settings = party.lines[self._role_of(order.terms)].settings
            if (beyond_fix := beyond_fix or lost_in(settings, "replace", request)) is not None:
                return self._by_control(request, beyond_fix)
        leaves, filled = order.leaves, order.filled
        reply, exchange = self._amend_citing(order, request, dialect)
        if order.given_id and leaves and party.cites_given_ids is None:
            # Such gateways differ on which id a cancel must cite. A wrong one changes nothing, so the other is tried.
            is_unknown = exchange.cancel_reject is not None and exchange.cancel_reject.get(Tag.CxlRejReason) in GONE
            party.cites_given_ids = not (is_unknown or exchange.refusal)
            if not party.cites_given_ids:
                order.leaves = leaves
                reply, exchange = self._amend_citing(order, request, dialect)
                party.cites_given_ids = None if exchange.cancel_reject or exchange.refusal else False
        is_resized = "quantity" in request and any(each["event"] == "revised" for each in reply["events"])
        is_as_open = is_resized and filled and order.leaves == filled + Decimal(request["quantity"])
        if is_as_open and not dialect.replaces_open_size:
            self._note("A replace's OrderQty became the open size. If that is meant, set replace_quantity=open.")
        return reply

    def _amend_citing(self, order: OrderState, request: Message, dialect: Dialect) -> tuple[Message, Exchange]:
        cl_ord_id, cited = self._party.new_id(), self._as_cited(order)
        if request["op"] == "cancel":
            return self._command(request, order.terms, orders.cancel(cited, cl_ord_id, dialect))
        return self._command(request, order.terms, orders.replace(cited, request, cl_ord_id, dialect))

    def _as_cited(self, order: OrderState) -> OrderState:
        is_given = order.given_id and self._party.cites_given_ids is not False
        return replace(order, cl_ord_id=order.given_id) if is_given else order

    def _note(self, text: str) -> None:
        if text not in self._party.notes:
            self._party.notes[text] = None
            print(f"Note: {text}", file=sys.stderr)

    def _never_entered(self, name: str) -> OrderState | None:
        """FIX wants a symbol and a side even of an order that does not exist, or whose answer never came."""
        party = self._party
        cl_ord_id = party.cl_ord_ids.made(name, party.settings.cl_ord_id)
        if (sent := party.last_order).get("id") == name:
            return OrderState(sent, cl_ord_id, "", Decimal(sent.get("quantity", 1)))
        terms = {"id": name, "symbol": party.last_symbol, "side": "buy", "price": "1"}
        return OrderState(terms, cl_ord_id, "", Decimal(1)) if terms["symbol"] else None

    def _send(self, name: str, kind: Kind, terms: Message, fields: list[Field], quiet: float = 0) -> Exchange:
        """One message about an order, on that order's session."""
        party, role = self._party, self._role_of(terms)
        party.wait_for_turn()
        exchange, settings = self._exchange(role, quiet), party.lines[role].settings
        is_first_use = name != "new" or terms["id"] not in party.ledger.orders
        what, fixed = f"the {kind.name} for {terms['id']}", frozenset(fixed_fields(settings, name))
        exchange.sent = Sent(settings, name, what, terms, fixed, is_first_use, is_listed=not party.has_control)
        own_kind = settings.replace_message if name == "replace" else kind
        exchange.send(own_kind, shaped(settings, name, fields), reference=fields[0][1])
        return exchange

    def _command(self, request: Message, terms: Message, fields: list[Field]) -> tuple[Message, Exchange]:
        party, (name, kind), cl_ord_id = self._party, _MESSAGES[request["op"]], fields[0][1]
        ledger, order = party.ledger, party.ledger.orders.get(request["id"])
        is_moot = name == "cancel" and not (order and order.leaves)
        ledger.expect(cl_ord_id, request)
        exchange = self._send(name, kind, terms, [*fields, (Tag.TransactTime, timestamp())], party.quiet)
        party.last_command_at = time.monotonic()
        if is_moot and party.settings.quiet == 0:  # the engine is said to answer in turn
            exchange.patience = 1
        paired = not (name == "cancel" and party.was_late)  # orders must be taken back all the same
        try:
            exchange.complete(f"the {kind.name} for {request['id']}", lambda: not ledger.awaits(cl_ord_id), paired)
        except Unanswered:
            # No order's fate is in doubt if it had gone already. The suite judges the missing refusal.
            if not is_moot or not ledger.balanced:
                raise
            ledger.forget(cl_ord_id)
        events = exchange.events
        if exchange.refusal is not None:
            layer = "session" if exchange.refusal.kind == Kind.Reject else "business"
            events += ledger.refuse(cl_ord_id, f"FIX {layer} reject: {exchange.connection.reason(exchange.refusal)}")
        if any(each["event"] in ("accepted", "revised") for each in events):
            self._check_nothing_is_late(exchange, ledger.orders.get(request["id"]))
        if request["op"] != "cancel" and may_be_killed(order.terms if order else request):
            # Some engines say that what a term has killed has expired.
            events = [each | {"event": "cancelled"} if each["event"] == "expired" else each for each in events]
        first = [event for event in events if event["event"] in ("accepted", "revised")]
        return {"events": first + ledger.trades() + [event for event in events if event not in first]}, exchange

    def _check_nothing_is_late(self, exchange: Exchange, order: OrderState | None) -> None:
        """An order that should have traded or ended may only be slow to. That must not pass for a fault."""
        party, fills = self._party, len(exchange.ledger.fills)
        if order is None or party.synchronous or not party.waits_left:
            return
        should_have_ended = order.leaves > 0 and party.quiet and is_immediate(order.terms) and not order.may_be_waiting
        if should_have_ended or party.ledger.could_trade(order):
            if exchange.linger(min(LONGEST_LINGERING, party.settings.timeout / 2)):
                raise party.too_late(order.id, is_fill=len(exchange.ledger.fills) > fills)
            party.waits_left -= 1

    def _book(self, symbol: str, with_ids: bool = False) -> Message:
        if not self._party.has_market_data:
            return books.reported_book(self._party.ledger, symbol)
        return self._market_data.book(symbol, with_ids)

    def _status(self, name: str) -> Message:
        if (order := self._party.ledger.orders.get(name) or self._never_entered(name)) is None:
            return {"unsupported": "FIX cannot ask about an order before any symbol is known"}
        fields = orders.status_request(self._as_cited(order))
        exchange = self._send("status", Kind.OrderStatusRequest, order.terms, fields)
        exchange.is_answer = _is_a_status
        exchange.wait_for_answer(f"the status of {name}")
        self._party.expect_no_events(exchange)
        if (report := exchange.answer) is None:
            assert exchange.refusal is not None
            if exchange.refusal.get(Tag.BusinessRejectReason) == "1":  # unknown id
                return {"remaining": "0", "visible": "0"}
            return {"error": f"the status request was refused: {exchange.connection.reason(exchange.refusal)}"}
        try:
            remaining = report.decimal(Tag.LeavesQty)
            if order.leaves:  # of one that has gone, a gateway may know nothing
                self._party.ledger.received(report)
            if order.terms.get("hidden"):
                return {"remaining": remaining, "visible": "0"}
            if "visible" not in order.terms or not Decimal(remaining):
                return {"remaining": remaining, "visible": remaining}
        except FixError as error:
            raise exchange.connection.broken_by(error, report) from None
        # In a report, DisplayQty is the size asked for at some venues and the size now shown at others.
        book = self._book(order.terms["symbol"], with_ids=True)
        shown = [each["quantity"] for each in book.get("bids", []) + book.get("offers", []) if each.get("id") == name]
        if len(shown) != 1:
            return {"unsupported": "without market data by order, FIX does not say how much of an iceberg shows"}
        return {"remaining": remaining, "visible": shown[0]}

    def _by_control(self, request: Message, what: str) -> Message:
        party, op = self._party, request["op"]
        if op == "reset" and party.has_control:
            self._market_data.unsubscribe()
        asked = {name: value for name, value in request.items() if name != "reports"}  # those come as FIX
        reply = None if party.has_control is False else self._ask_control(asked)
        if reply is None:
            return {"error": NO_GREETING} if op == "hello" else {"unsupported": f"FIX cannot carry {what}"}
        if op == "hello":
            party.synchronous = reply.get(control.SYNCHRONOUS) is True
            if reply.get(control.PRIVATE) is True and party.settings.others:
                raise MatchproofError("This gateway's reset is for one session. With several, set control=false.")
            if isinstance(claims := reply.get("capabilities"), list):
                party.take_claims(claims)
                reply["capabilities"] = [each for each in claims if each not in (feed.CAPABILITY, reports.CAPABILITY)]
                reply["capabilities"].append(reports.CAPABILITY)
        elif op == "reset" and "events" in reply:
            party.forget_orders()
            party.last_symbol = next((each["symbol"] for each in request["instruments"]), "")
        return reply

    def _ask_control(self, request: Message) -> Message | None:
        """The reply holds every event. The execution reports that come with it only keep the ledger up to date."""
        party = self._party
        party.wait_for_turn()
        exchange = self._exchange(quiet=party.quiet)
        exchange.is_answer = lambda each: each.kind == Kind.Control
        for order in orders.orders_in(request):
            party.ledger.expect(order["id"], order)
        if request["op"] == "revise":
            party.ledger.expect(party.new_id(), request)
        exchange.send(Kind.Control, control.wrap(party.cl_ord_ids.outward(request)))
        party.last_command_at = time.monotonic()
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
            return dict(party.cl_ord_ids.inward(control.unwrap(exchange.answer)))
        except FixError as error:
            raise exchange.connection.broken_by(error, exchange.answer) from None


def _is_a_status(message: FixMessage) -> bool:
    is_status = message.get(Tag.ExecType) == Exec.OrderStatus or message.get(Tag.ExecTransType) == "3"
    return message.kind == Kind.ExecutionReport and is_status


def fix_connector(target: Target) -> Counterparty:
    return Counterparty(target, FixEngine)
