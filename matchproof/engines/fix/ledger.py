"""From execution reports to the protocol's events. It needs no connection, so it reads a log as well."""

from collections import OrderedDict, defaultdict, deque
from dataclasses import dataclass
from decimal import Decimal

from matchproof.engines.fix.dialect import Dialect
from matchproof.engines.fix.message import FixError, FixMessage, as_text
from matchproof.engines.fix.names import Exec, Kind, Tag, tag_name
from matchproof.engines.fix.orders import ORDER_TYPES, OrderState, read_new_order, read_revision, read_side, same_number
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.terms import terms_on

_FILLS = (Exec.PartialFill, Exec.Fill, Exec.Trade)
_ENDINGS = (Exec.Canceled, Exec.Expired, Exec.DoneForDay)
_PENDING = (Exec.PendingNew, Exec.PendingCancel, Exec.PendingReplace)
GONE = ("0", "1")  # CxlRejReason: too late, unknown order
_MOST_EXEC_IDS = 200_000
_ONE_LEG, _WHOLE_STRATEGY = "2", "3"  # MultiLegReportingType


@dataclass
class Fill:
    """One side of a trade. FIX reports each side to its owner, and does not name the other."""

    id: str
    symbol: str
    side: str
    price: Decimal
    lots: Decimal
    match_id: str = ""


def _pair_off(fills: list[Fill], by_match_id: bool) -> list[Message]:
    trades = []
    waiting: dict[tuple[str, Decimal, str], deque[Fill]] = defaultdict(deque)
    for fill in (each for each in fills if each.match_id or not by_match_id):
        queue = waiting[fill.symbol, fill.price, fill.match_id if by_match_id else ""]
        while fill.lots and queue and queue[0].side != fill.side:
            other = queue[0]
            lots = min(fill.lots, other.lots)
            trade = {"event": "trade", "symbol": fill.symbol, fill.side: fill.id, other.side: other.id}
            trades.append(trade | {"price": show(fill.price), "quantity": show(lots)})
            fill.lots, other.lots = EXACT.subtract(fill.lots, lots), EXACT.subtract(other.lots, lots)
            if not other.lots:
                queue.popleft()
        if fill.lots:
            queue.append(fill)
    return trades


def reason_in(message: FixMessage) -> str:
    about = f"{tag_name(int(tag))}: " if (tag := message.get(Tag.RefTagID)).isdecimal() and len(tag) < 10 else ""
    return about + (as_text(message.get(Tag.Text)) or "no Text (58) given")


class Ledger:
    """One party's orders. Tell it of each request with `expect` or `sent`, and of each answer with `received`."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.orders: dict[str, OrderState] = {}  # by the protocol's id
        self.fills: list[Fill] = []  # those not yet paired
        self._requests: dict[str, Message] = {}  # those not yet answered, by ClOrdID
        self._by_cl_ord_id: dict[str, OrderState] = {}
        self._by_order_id: dict[str, OrderState] = {}
        self._twins: dict[str, list[OrderState]] = defaultdict(list)  # live orders whose id was taken again
        self._exec_ids: OrderedDict[tuple[str, str], None] = OrderedDict()
        self._excess: dict[tuple[str, Decimal], Decimal] = {}  # lots bought less lots sold, by symbol and price
        self._has_prevention = False  # until an order asks for it, a restatement is no reduction

    def expect(self, cl_ord_id: str, request: Message) -> None:
        self._requests[cl_ord_id] = request

    def awaits(self, cl_ord_id: str) -> bool:
        return cl_ord_id in self._requests

    def forget(self, cl_ord_id: str) -> None:
        self._requests.pop(cl_ord_id, None)

    def sent(self, message: FixMessage) -> Message | None:
        """Read an order, cancel or replace from a log as its request. Any other message gives None."""
        if message.kind == Kind.NewOrderSingle:
            request = read_new_order(message, self.dialect)
        elif message.kind in (Kind.OrderCancelRequest, Kind.OrderCancelReplaceRequest):
            order = self._named_in(message)
            request = {"op": "cancel", "id": order.id if order else message[Tag.OrigClOrdID]}
            if message.kind == Kind.OrderCancelReplaceRequest:
                unknown = request | {"op": "revise", "quantity": message.decimal(Tag.OrderQty)}
                request = read_revision(message, order, self.dialect) if order else unknown
        else:
            return None
        self.expect(message[Tag.ClOrdID], request)
        return request

    def id_of(self, name: str) -> str | None:
        """The order that market data means by an OrderID or an MDEntryID."""
        order = self._by_order_id.get(name)
        return order.id if order else None

    def live_orders(self) -> list[OrderState]:
        every = [*self.orders.values(), *(each for twins in self._twins.values() for each in twins)]
        return [order for order in every if order.leaves > 0]

    def received(self, message: FixMessage) -> list[Message]:
        """The events of one message. Its fill waits for the other side's: see `trades`."""
        if message.kind == Kind.OrderCancelReject:
            return self.take_cancel_reject(message)
        if message.kind != Kind.ExecutionReport or self._is_repeat(message):
            return []
        kind, transaction = message[Tag.ExecType], message.get(Tag.ExecTransType, "0")
        if kind in (Exec.TradeCorrect, Exec.TradeCancel) or transaction in ("1", "2"):
            raise FixError("it corrects or cancels a trade, which the protocol has no event for", Tag.ExecType)
        if kind in _PENDING or kind == Exec.OrderStatus or transaction == "3":
            return []
        cl_ord_id = self._ours_in(message)
        if kind == Exec.Rejected and self.awaits(cl_ord_id):
            return self.refuse(cl_ord_id, reason_in(message))
        events = self._open(cl_ord_id, message)
        if (order := self._named_in(message)) is None:
            # Another session's order, or one from before a reset. A request about such an order is still answered.
            request = self._requests.pop(cl_ord_id, None) if kind in (Exec.Canceled, Exec.Replaced) else None
            return [self._unknown_taken(request, message)] if request else []
        return events + self._apply(order, kind, message)

    def refuse(self, cl_ord_id: str, reason: str) -> list[Message]:
        request = self._requests.pop(cl_ord_id, None)
        return [{"event": "rejected", "id": request["id"], "reason": reason}] if request else []

    @property
    def balanced(self) -> bool:
        """Whether every fill has its other side."""
        return not self._excess

    def trades(self) -> list[Message]:
        """Pair the fills: by match id where both sides share one, and else in turn at each symbol and price."""
        trades = _pair_off(self.fills, by_match_id=True) + _pair_off(self.fills, by_match_id=False)
        self.fills = [fill for fill in self.fills if fill.lots]
        return trades

    def abandon_requests(self) -> None:
        """Stop waiting for answers, and for the other sides of fills."""
        self._requests.clear()
        self.fills.clear()
        self._excess.clear()

    def take_cancel_reject(self, message: FixMessage) -> list[Message]:
        """An OrderCancelReject, or a venue's own message in its place."""
        cl_ord_id, order = self._answered_by(message, ("cancel", "revise")), self._named_in(message)
        is_cancel = self._requests.get(cl_ord_id, {}).get("op") == "cancel"
        is_live = message.get(Tag.OrdStatus) in (Exec.New, Exec.PartialFill, Exec.Replaced)
        if order is not None and is_cancel and message.get(Tag.CxlRejReason) in GONE and not is_live:
            order.leaves = Decimal(0)  # it may have been cancelled on a disconnection
        return self.refuse(cl_ord_id, reason_in(message))

    def _is_seen(self, message: FixMessage) -> bool:
        return (message.get(Tag.ExecID), message.get(Tag.OrderID)) in self._exec_ids

    def _is_repeat(self, message: FixMessage) -> bool:
        key = (message.get(Tag.ExecID), message.get(Tag.OrderID))
        if self._is_seen(message):
            return message.flag(Tag.PossResend) or message.flag(Tag.PossDupFlag)
        if key[0]:
            self._exec_ids[key] = None
        if len(self._exec_ids) > _MOST_EXEC_IDS:
            self._exec_ids.popitem(last=False)
        return False

    def _named_in(self, message: FixMessage) -> OrderState | None:
        return (
            self._by_cl_ord_id.get(message.get(Tag.OrigClOrdID))
            or self._by_cl_ord_id.get(message.get(Tag.ClOrdID))
            or self._by_order_id.get(message.get(Tag.OrderID))
        )

    def _ours_in(self, message: FixMessage) -> str:
        """The ClOrdID that we sent. Some gateways put one of their own there, and ours in OrigClOrdID."""
        given, moved = message.get(Tag.ClOrdID), message.get(Tag.OrigClOrdID)
        return moved if self.awaits(moved) and not self.awaits(given) else given

    def _answered_by(self, message: FixMessage, ops: tuple[str, ...]) -> str:
        """The ClOrdID of the request that a message answers. Some engines give the order's own instead."""
        cl_ord_id, order = self._ours_in(message), self._named_in(message)
        if self._requests.get(cl_ord_id, {}).get("op") in ops:
            return cl_ord_id
        about = order.id if order else message.get(Tag.OrigClOrdID)
        return next((key for key, each in self._requests.items() if each["op"] in ops and each["id"] == about), "")

    def _open(self, cl_ord_id: str, message: FixMessage) -> list[Message]:
        """Any first report but a rejection accepts an order: not every engine sends a New before a fill."""
        request = self._requests.get(cl_ord_id)
        if request is None or request["op"] in ("cancel", "revise"):
            return []
        del self._requests[cl_ord_id]
        if (earlier := self.orders.get(request["id"])) and earlier.leaves:
            self._twins[earlier.id].append(earlier)
        lots = Decimal(request.get("quantity", 0))
        self._has_prevention |= "self_trade" in request
        given_id = "" if message.get(Tag.ClOrdID) == cl_ord_id else message.get(Tag.ClOrdID)
        self._hold(OrderState(dict(request), cl_ord_id, message.get(Tag.OrderID), lots, leaves=lots, given_id=given_id))
        return [{"event": "accepted", "id": request["id"]}]

    def _hold(self, order: OrderState) -> None:
        self.orders[order.id] = self._by_cl_ord_id[order.cl_ord_id] = order
        if order.given_id:
            self._by_cl_ord_id[order.given_id] = order
        if order.order_id:
            self._by_order_id[order.order_id] = order

    @staticmethod
    def _unknown_taken(request: Message, message: FixMessage) -> Message:
        if request["op"] == "revise":
            return {"event": "revised", "id": request["id"]}
        lots = EXACT.subtract(_number(message, Tag.OrderQty, Decimal(0)), _number(message, Tag.CumQty, Decimal(0)))
        return {"event": "cancelled", "id": request["id"], "quantity": show(max(lots, Decimal(0)))}

    def _apply(self, order: OrderState, kind: str, message: FixMessage) -> list[Message]:
        events: list[Message] = []
        lots = self._note_fill(order, message) if kind in _FILLS else Decimal(0)
        if kind == Exec.Replaced:
            self._take_revision(order, message)
            events.append({"event": "revised", "id": order.id})
        ending = message.get(Tag.OrdStatus) if kind in (*_FILLS, Exec.Restated) and order.leaves > 0 else kind
        self._take_totals(order, message, lots, ending)
        unfilled = EXACT.subtract(order.ordered, order.filled)
        had, order.leaves = order.leaves, _number(message, Tag.LeavesQty, unfilled)
        events += _take_price(order, kind, message)
        if kind == Exec.Rejected:
            order.leaves = Decimal(0)
            events.append({"event": "rejected", "id": order.id, "reason": reason_in(message)})
        elif ending in _ENDINGS:
            events += self._end(order, ending, had if kind == Exec.Restated else unfilled, message)
        elif kind == Exec.Restated and self._has_prevention and order.leaves < had:
            events.append(_reduction(order, had))
        if not order.leaves and self._twins.get(order.id):
            self._hold(self._twins[order.id].pop())
        return events

    def _filled_after(self, order: OrderState, message: FixMessage, lots: Decimal) -> Decimal:
        return _number(message, Tag.CumQty, EXACT.add(order.filled, lots))

    def _take_totals(self, order: OrderState, message: FixMessage, lots: Decimal, ending: str) -> None:
        filled = self._filled_after(order, message, lots)
        total = _number(message, Tag.OrderQty, Decimal(0))
        is_cut = not total or (ending in _ENDINGS and total == filled)  # as some do to an order that has ended
        if self.dialect.replaces_open_size and "quantity" in order.terms:
            if ending == Exec.Replaced:  # CumQty may start again
                order.ordered = EXACT.add(EXACT.subtract(order.ordered, order.filled), filled)
        elif not is_cut:
            order.ordered = EXACT.subtract(total, order.prevented)
        order.filled = filled

    def _end(self, order: OrderState, ending: str, unfilled: Decimal, message: FixMessage) -> list[Message]:
        """An order that its own terms kill may answer a replace by ending."""
        self.forget(self._answered_by(message, ("cancel", "revise") if may_be_killed(order.terms) else ("cancel",)))
        order.leaves, terms = Decimal(0), order.terms
        if "quantity" not in terms:  # it was sized in money
            return []
        is_at_market = terms.get("type") == "market" or ("price" not in terms and order.filled > 0)
        immediate = terms.get("time_in_force") in ("ioc", "fok") or is_at_market
        event = "cancelled" if ending == Exec.Canceled or immediate else "expired"
        return [{"event": event, "id": order.id, "quantity": show(unfilled)}]

    def _take_revision(self, order: OrderState, message: FixMessage) -> None:
        ours = self._ours_in(message)
        request = self._requests.pop(self._answered_by(message, ("revise",)), {})
        order.terms |= {name: request[name] for name in ("price", "visible") if name in request}
        order.prevented = Decimal(0)
        if Tag.Price in message and not order.is_pegged:
            order.terms["price"] = message.decimal(Tag.Price)
        if "quantity" in request:
            order.ordered = EXACT.add(order.filled, Decimal(request["quantity"]))
        if order.given_id:
            order.given_id, ours = message.get(Tag.ClOrdID), message.get(Tag.OrigClOrdID)
        order.cl_ord_id = ours or order.cl_ord_id
        order.order_id = message.get(Tag.OrderID) or order.order_id
        self._hold(order)

    def _note_fill(self, order: OrderState, message: FixMessage) -> Decimal:
        """A size below zero is passed on for the caller to judge, so that the orders' states stay true."""
        lots, price = Decimal(message.decimal(Tag.LastQty)), Decimal(message.decimal(Tag.LastPx))
        symbol, side = order.terms["symbol"], order.terms["side"]
        reporting = message.get(Tag.MultiLegReportingType)
        if reporting == _ONE_LEG:
            symbol, side = as_text(message[Tag.Symbol]), read_side(message)
        if lots and reporting != _WHOLE_STRATEGY:  # that one sums up legs, which have reports of their own
            tag = self.dialect.tags["match_id"]
            self.fills.append(Fill(order.id, symbol, side, price, lots, message.get(tag) if tag else ""))
            excess = EXACT.fma(lots, 1 if side == "buy" else -1, self._excess.pop((symbol, price), Decimal(0)))
            if excess:
                self._excess[symbol, price] = excess
        return lots


def may_be_killed(order: Message) -> bool:
    return any(term.may_kill for term in terms_on(order))


def _take_price(order: OrderState, kind: str, message: FixMessage) -> list[Message]:
    """Follow a price that the engine gave: to a peg, a market order's remainder, or a post-only order that slid."""
    terms = order.terms
    may_move = terms.get("type") == "market" or terms.get("post_only")
    if terms.get("type") == "stop-limit" and message.get(Tag.OrdType) == ORDER_TYPES["limit"]:  # it has gone off
        order.terms = {name: value for name, value in terms.items() if name not in ("type", "stop_price")}
    elif order.is_pegged and kind not in (*_ENDINGS, Exec.Rejected):
        tag = Tag.PeggedPrice if Tag.PeggedPrice in message else Tag.Price
        is_given = tag in message and (kind == Exec.Restated or Decimal(message.decimal(tag)))
        if is_given and not same_number(message.decimal(tag), terms.get("price")):
            terms["price"] = message.decimal(tag)
            return [{"event": "repriced", "id": order.id, "price": terms["price"]}]
    elif may_move and kind not in _FILLS and _number(message, Tag.Price, Decimal(0)):
        terms["price"] = message.decimal(Tag.Price)
    return []


def _reduction(order: OrderState, had: Decimal) -> Message:
    """Engines differ on whether OrderQty falls with LeavesQty."""
    total = EXACT.add(order.filled, order.leaves)
    order.prevented, order.ordered = EXACT.add(order.prevented, EXACT.subtract(order.ordered, total)), total
    event = "reduced" if order.leaves else "cancelled"
    return {"event": event, "id": order.id, "quantity": show(EXACT.subtract(had, order.leaves))}


def _number(message: FixMessage, tag: int, default: Decimal) -> Decimal:
    return Decimal(message.decimal(tag)) if tag in message else default
