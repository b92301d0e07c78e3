"""FIX orders and queries put to an engine, and its events sent back as execution reports."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import reduce
from itertools import count, groupby, islice
from time import time_ns

from matchproof.engines.fix import books, control
from matchproof.engines.fix.dialect import COMMON_TAGS, TAGGED, Dialect
from matchproof.engines.fix.message import Field, FixMessage, as_text, as_wire, timestamp
from matchproof.engines.fix.names import Exec, Kind, Tag, tag_name
from matchproof.engines.fix.orders import SIDES, orders_in, read_new_order, read_revision, read_side, same_number
from matchproof.engines.fix.session import Session
from matchproof.engines.fix.terms import is_same
from matchproof.protocol.engine import Engine, Message
from matchproof.protocol.values import EXACT, show
from matchproof.serve.fix_reports import NO_ORDER, Booked, cancel_reject, execution_report

_REPRICING, _PARTIAL_DECLINE = "3", "5"  # ExecRestatementReason
_BEFORE_IT_RESTS = ("stop_price", "trail", "peg", "peg_offset")  # a replace as a limit order leaves these out
_numbers = count(time_ns() // 1000)  # for OrderID and ExecID, so that none repeats after a restart


@dataclass(eq=False)
class Member:
    """One FIX session, which outlives its connections."""

    session: Session
    dialect: Dialect
    market: "Gateway"
    prefix: str = ""  # keeps its ClOrdIDs apart from other members' in a shared market


@dataclass
class Gateway:
    engine: Engine
    now: datetime | None = None
    _first_legs: dict[str, str] = field(default_factory=dict)  # of strategies, whose fills count by it
    _orders: dict[str, tuple[Member, Booked]] = field(default_factory=dict)  # by the engine's id
    _named: dict[tuple[Member, str], Booked] = field(default_factory=dict)  # by each ClOrdID that it has had

    def open(self, reset: Message) -> Message:
        reply = self.engine.handle(reset)
        if "events" in reply:
            self.now = datetime.fromisoformat(reset["time"])
            strategies = (each for each in reset["instruments"] if each.get("legs"))
            self._first_legs = {each["symbol"]: each["legs"][0]["symbol"] for each in strategies}
        return reply

    def handler(self, kind: str) -> Callable[[Member, FixMessage], None] | None:
        handlers: dict[str, Callable[[Member, FixMessage], None]] = {
            Kind.NewOrderSingle: self._new_order,
            Kind.OrderCancelRequest: self._amend,
            Kind.OrderCancelReplaceRequest: self._amend,
            Kind.OrderStatusRequest: self._status,
            Kind.MarketDataRequest: self._snapshot,
        }
        return handlers.get(kind)

    def control(self, member: Member, request: Message) -> None:
        if member.prefix and request.get("op") != "advance" and ("id" in request or "orders" in request):
            reply: Message = {"error": "in the shared market, orders travel as FIX; send reset for one of your own"}
        else:
            reply = self._put(member, request)
        member.session.send(Kind.Control, control.wrap(reply))

    def _put(self, member: Member, request: Message, cl_ord_id: str = "") -> Message:
        reply = self.engine.handle(request)
        if request.get("op") == "advance" and "events" in reply:
            self.now = datetime.fromisoformat(request["time"])
        entered = {each["id"]: each for each in orders_in(request)}
        for event in reply.get("events", ()):
            kind, name = event["event"], event.get("id")
            if kind == "accepted" and name in entered:
                self._accept(member, entered[name], cl_ord_id or as_wire(name), reply["events"])
            elif kind == "trade":
                self._trade(event)
            elif name in self._orders and kind in ("revised", "cancelled", "expired"):
                owner, order = self._orders[name]
                self._change(owner, order, kind, request, cl_ord_id if name == request.get("id") else "")
            elif name in self._orders and kind in ("reduced", "repriced"):
                self._restate(event)
        if request.get("op") in ("submit", "revise") and "events" in reply and _refusal(reply, request["id"]) is None:
            self._tell_the_unsaid(request["id"])
        return reply

    def _tell_the_unsaid(self, name: str) -> None:
        """No event says that a sum bought nothing, or that a post-only order slid."""
        if name not in self._orders:
            return
        member, order = self._orders[name]
        if "funds" in order.terms and not order.filled and order.ending is None:
            self._change(member, order, "cancelled", {}, "")
        elif order.terms.get("post_only") and order.leaves:
            book = self.engine.handle({"op": "book", "symbol": order.terms["symbol"]})
            for entry in book.get("bids" if order.terms["side"] == "buy" else "offers", ()):
                if entry.get("id") == name and not same_number(entry["price"], order.terms.get("price")):
                    self._restate({"event": "repriced", "id": name, "price": entry["price"]})

    def _restate(self, event: Message) -> None:
        member, order = self._orders[event["id"]]
        if event["event"] == "repriced":
            order.terms["price"], reason = event["price"], _REPRICING
        else:
            lots, reason = Decimal(event["quantity"]), _PARTIAL_DECLINE
            order.ordered, order.leaves = EXACT.subtract(order.ordered, lots), EXACT.subtract(order.leaves, lots)
        self._report(member, order, Exec.Restated, (Tag.ExecRestatementReason, reason))

    def _report(self, member: Member, order: Booked, kind: Exec, *more: Field) -> None:
        fields = execution_report(order, kind, f"E{next(_numbers)}", member.dialect, more)
        member.session.send(Kind.ExecutionReport, [*fields, (Tag.TransactTime, timestamp(self.now))], resendable=True)

    def _accept(self, member: Member, terms: Message, cl_ord_id: str, events: list[Message]) -> None:
        """The OrderQty of an order that is sized in money is what its sum comes to."""
        own = (each for each in events if each["event"] == "trade" and each[terms["side"]] == terms["id"])
        lots = _total(own) if "funds" in terms else Decimal(terms["quantity"])
        order = Booked(dict(terms), cl_ord_id, f"O{next(_numbers)}", lots, leaves=lots)
        self._orders[order.id] = member, order
        self._named[member, order.cl_ord_id] = order
        self._report(member, order, Exec.New)

    def _trade(self, trade: Message) -> None:
        match_id, lots = f"M{next(_numbers)}", Decimal(trade["quantity"])
        for side in (each for each in SIDES if trade[each] in self._orders):
            member, order = self._orders[trade[side]]
            own = order.terms["symbol"]
            symbol: str = trade.get("symbol") or own
            more: list[Field] = [(Tag.LastQty, trade["quantity"]), (Tag.LastPx, trade["price"])]
            if symbol in (own, self._first_legs.get(own)):
                order.fill(lots, Decimal(trade["price"]) if symbol == own else None)
            if symbol != own:
                more += [(Tag.MultiLegReportingType, "2"), (Tag.Symbol, as_wire(symbol)), (Tag.Side, SIDES[side])]
            if tag := member.dialect.tags["match_id"]:
                more.append((tag, match_id))
            self._report(member, order, Exec.Trade, *more)

    def _change(self, member: Member, order: Booked, event: str, request: Message, cl_ord_id: str) -> None:
        more: list[Field] = []
        if cl_ord_id and (request["op"], event) in (("revise", "revised"), ("cancel", "cancelled")):
            more.append((Tag.OrigClOrdID, order.cl_ord_id))
            order.cl_ord_id, self._named[member, cl_ord_id] = cl_ord_id, order
        if event == "revised":
            order.terms |= {name: request[name] for name in ("price", "visible") if name in request}
            order.leaves = Decimal(request.get("quantity", order.leaves))
            order.ordered = EXACT.add(order.filled, order.leaves)
            self._report(member, order, Exec.Replaced, *more)
        else:
            order.leaves, order.ending = Decimal(0), Exec.Canceled if event == "cancelled" else Exec.Expired
            self._report(member, order, order.ending, *more)

    def _refuse(self, member: Member, message: FixMessage, kind: Exec, reason: str) -> None:
        """A report on an order that the engine does not have."""
        terms = {"id": "", "symbol": as_text(message[Tag.Symbol]), "side": read_side(message)}
        lots = Decimal(message.decimal(Tag.OrderQty)) if Tag.OrderQty in message else Decimal(0)
        order = Booked(terms, message[Tag.ClOrdID], NO_ORDER, lots, ending=Exec.Rejected)
        self._report(member, order, kind, (Tag.Text, as_wire(reason.replace(member.prefix, ""))))

    def _new_order(self, member: Member, message: FixMessage) -> None:
        request = read_new_order(message, member.dialect)
        earlier = self._named.get((member, request["id"]))
        request["id"] = member.prefix + request["id"]
        if earlier is not None and earlier.id != request["id"]:
            reason: str | None = "the ClOrdID is taken"
        else:
            reason = _refusal(self._put(member, request, message[Tag.ClOrdID]), request["id"])
        if reason is not None:
            self._refuse(member, message, Exec.Rejected, reason)

    def _amend(self, member: Member, message: FixMessage) -> None:
        cl_ord_id, order = message[Tag.ClOrdID], self._named.get((member, message[Tag.OrigClOrdID]))
        reason: str | None
        if order is None:
            reason = "this session has no such order"
        elif (member, cl_ord_id) in self._named:
            reason = "the ClOrdID is taken"
        elif (reason := _unchangeable(message, order, member.dialect)) is None:
            request = {"op": "cancel", "id": order.id}
            if message.kind == Kind.OrderCancelReplaceRequest:
                request = read_revision(message, order, member.dialect)
            reason = _refusal(self._put(member, request, cl_ord_id), order.id)
        if reason is not None:
            fields = cancel_reject(message, order, reason.replace(member.prefix, ""))
            member.session.send(Kind.OrderCancelReject, fields, resendable=True)

    def _status(self, member: Member, message: FixMessage) -> None:
        if (order := self._named.get((member, message[Tag.ClOrdID]))) is None:
            self._refuse(member, message, Exec.OrderStatus, "this session has no such order")
        else:
            self._report(member, order, Exec.OrderStatus)

    def _snapshot(self, member: Member, message: FixMessage) -> None:
        named: Field = (Tag.MDReqID, message[Tag.MDReqID])

        def refuse(code: str, reason: str) -> None:
            fields = [named, (Tag.MDReqRejReason, code), (Tag.Text, as_wire(reason))]
            member.session.send(Kind.MarketDataRequestReject, fields)

        if message[Tag.SubscriptionRequestType] != books.SNAPSHOT:
            refuse("4", "only snapshots are served: set SubscriptionRequestType (263) to 0")
            return
        depth, aggregated = message.whole(Tag.MarketDepth), message.flag(Tag.AggregatedBook)
        wanted = [each.get(Tag.MDEntryType) for each in message.group(Tag.NoMDEntryTypes)]
        for symbol in dict.fromkeys(each[Tag.Symbol] for each in message.group(Tag.NoRelatedSym)):
            book = self.engine.handle({"op": "book", "symbol": as_text(symbol)})
            if "error" in book:
                refuse("0", book["error"])
                return
            sides = [(code, book[name]) for name, code in books.ENTRY_TYPES.items() if code in wanted]
            entries = [each for code, side in sides for each in self._entries(code, side, depth, aggregated)]
            fields = [named, (Tag.Symbol, symbol), (Tag.NoMDEntries, str(len(entries)))]
            member.session.send(Kind.MarketDataSnapshot, fields + [each for entry in entries for each in entry])

    def _entries(self, code: str, side: list[Message], depth: int, aggregated: bool) -> list[list[Field]]:
        entries: list[list[Field]] = []
        for _, same_price in islice(groupby(side, key=lambda each: Decimal(each["price"])), depth or None):
            level = list(same_price)
            if aggregated:
                level = [{"price": level[0]["price"], "quantity": show(_total(level))}]
            for line in level:
                entries.append(
                    [(Tag.MDEntryType, code), (Tag.MDEntryPx, line["price"]), (Tag.MDEntrySize, line["quantity"])]
                )
                entries[-1].append((Tag.MDEntryPositionNo, str(len(entries))))
                with suppress(KeyError):
                    entries[-1].append((Tag.OrderID, self._orders[line["id"]][1].order_id))
        return entries


def _total(entries: Iterable[Message]) -> Decimal:
    return reduce(EXACT.add, (Decimal(each["quantity"]) for each in entries), Decimal(0))


def _refusal(reply: Message, name: str) -> str | None:
    reasons = (each["reason"] for each in reply.get("events", ()) if each["event"] == "rejected" and each["id"] == name)
    return next(reasons, reply.get("error"))


def _unchangeable(message: FixMessage, order: Booked, dialect: Dialect) -> str | None:
    """A replace that asks for more than a new price or size is refused whole, and not taken in part."""
    if message.kind == Kind.OrderCancelRequest:
        return None
    asked = read_new_order(message, dialect)
    tags = {"symbol": Tag.Symbol, "side": Tag.Side, "time_in_force": Tag.TimeInForce}
    for name, tag in {**tags, "split_the_spread": dialect.tags["discretion"]}.items():
        usual = "day" if name == "time_in_force" else False
        if asked.get(name, usual) != order.terms.get(name, usual):
            return f"a replace cannot change {tag_name(tag)}"
    if asked.get("type", "limit") not in ("limit", order.terms.get("type")):
        return f"a replace cannot change {tag_name(Tag.OrdType)}"
    for term, slots in TAGGED:
        is_spent = slots[0].fix.lapses or (asked.get("type") is None and term.field in _BEFORE_IT_RESTS)
        if slots[0].tag in COMMON_TAGS and not (is_spent or dialect.lacks(slots) or is_same(term, asked, order.terms)):
            return f"a replace cannot change {tag_name(dialect.tags[slots[0].tag])}"
    return None
