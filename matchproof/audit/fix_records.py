"""The FIX ledger as a log needs it: for many sessions, for orders that it never saw sent, and in bounded memory."""

from decimal import Decimal
from itertools import islice

from matchproof.audit.fix_instruments import Identity
from matchproof.engines.fix.dialect import Dialect
from matchproof.engines.fix.ledger import Fill, Ledger
from matchproof.engines.fix.message import FixError, FixMessage, as_text
from matchproof.engines.fix.names import Kind, Tag
from matchproof.engines.fix.orders import OrderState, read_new_order, read_side
from matchproof.engines.fix.terms import is_same
from matchproof.protocol.engine import Message
from matchproof.rulebook.common_terms import COMMON_TERMS

REMEMBERED = 10_000  # finished orders, unanswered requests and ExecIDs: at least so many of each
MAX_FLOOR, GOOD_TILL_DATE, GOOD_TILL_CANCEL = 111, "6", "1"
# Codes that match as another does: short sales and their like.
_SAME_AS = {(Tag.Side, "3"): "1", (Tag.Side, "4"): "2", (Tag.Side, "5"): "2", (Tag.Side, "6"): "2"}
_NAMES = (Tag.ClOrdID, Tag.OrigClOrdID)


def normalised(message: FixMessage, client: str, dialect: Dialect) -> FixMessage:
    """A ClOrdID is unique only within its session, so `client` goes in front of it."""
    fields = [
        (tag, client + value if tag in _NAMES else _SAME_AS.get((tag, value), value))  # type: ignore[arg-type]
        for tag, value in message.fields
    ]
    if message.get(Tag.TimeInForce) == GOOD_TILL_DATE and dialect.tags["expires"] not in message:
        fields = [(tag, GOOD_TILL_CANCEL if tag == Tag.TimeInForce else value) for tag, value in fields]
    # A repeated tag is read from its first place, so these count only where the message has none of its own.
    if MAX_FLOOR in message and dialect.tags["visible"] == Tag.DisplayQty:
        fields.append((Tag.DisplayQty, message[MAX_FLOOR]))
    if Tag.SecurityID in message:
        fields.append((Tag.Symbol, message.get(Tag.SecurityID)))
    return FixMessage(fields)


def unreadable_order(message: FixMessage, name: str) -> Message:
    """It stands for one whose terms make no sense, so that its reports can still be told from those of others."""
    side = "sell" if message.get(Tag.Side) == "2" else "buy"
    return {"op": "submit", "id": name, "symbol": as_text(message.get(Tag.Symbol)), "side": side, "type": "other"}


def read_order(message: FixMessage, dialect: Dialect) -> Message:
    """An order with terms that the protocol has no words for gets the type "other"."""
    if message.kind == Kind.ExecutionReport:  # which need not give its OrdType
        message = FixMessage([*message.fields, (Tag.OrdType, "2" if Tag.Price in message else "unknown")])
    try:
        request = read_new_order(message, dialect)
    except FixError as error:
        terms: tuple[int, ...] = (
            Tag.OrdType,
            Tag.TimeInForce,
            dialect.tags["discretion"],
            dialect.tags["discretion_offset"],
        )
        terms += (dialect.tags["self_trade"], dialect.tags["expires"])
        if error.missing or error.tag not in terms:
            raise
        request = {"op": "submit", "id": message[Tag.ClOrdID], "symbol": as_text(message[Tag.Symbol]), "type": "other"}
        request |= {"side": read_side(message), "quantity": message.decimal(Tag.OrderQty)}
    return {name: value for name, value in request.items() if not _is_idle(name, request)}


def _is_idle(name: str, request: Message) -> bool:
    """Gateways fill in tags that do nothing for the order."""
    if name == "expires":
        return request.get("time_in_force") != "gtd"
    if name == "funds":
        return "quantity" in request
    if name == "min_quantity":
        return Decimal(request[name]) in (0, 1)
    return name in ("stop_price", "peg_offset") and not Decimal(request[name])


def changed_terms(message: FixMessage, order: OrderState, dialect: Dialect) -> Message:
    """What a replace does to the common terms. The protocol revises none, so any but the expiry makes it "other"."""
    try:
        asked = read_order(message, dialect)
    except FixError:
        return {}
    is_whole = message.kind == Kind.OrderCancelReplaceRequest  # a report may leave terms out
    for term in COMMON_TERMS:
        is_stated = term.field in asked or (is_whole and term.value is True and term.fix is not None)
        if is_stated and term.field not in ("time_in_force", "expires") and not is_same(term, asked, order.terms):
            return {"type": "other"}
    if "expires" in order.terms and asked.get("time_in_force") == "gtc":
        return {"type": "other"}
    return {"expires": asked["expires"]} if "expires" in asked and "expires" in order.terms else {}


class LogLedger(Ledger):
    def __init__(self, dialect: Dialect) -> None:
        super().__init__(dialect)
        self.lines: dict[str, int] = {}  # where each unanswered request is, by ClOrdID
        self.identities: dict[str, Identity] = {}  # likewise, its instrument
        self._until_pruning = REMEMBERED

    def order_in(self, message: FixMessage) -> OrderState | None:
        return self._named_in(message)

    def expect_prevention(self) -> None:
        """From now on a restatement that lowers an order's size is a reduction."""
        self._has_prevention = True

    def arriving(self, cl_ord_id: str) -> Message | None:
        """The order of that ClOrdID, if it awaits its first report."""
        request = self._requests.get(cl_ord_id)
        return request if request and request["op"] == "submit" else None

    def _take_revision(self, order: OrderState, message: FixMessage) -> None:
        """In a drop copy the report is all there is."""
        if not self._answered_by(message, ("revise",)) and (tag := self.dialect.tags["visible"]) in message:
            order.terms |= {"visible": message.decimal(tag)} if Decimal(message.decimal(tag)) else {}
        super()._take_revision(order, message)

    def asked_about(self, message: FixMessage) -> str:
        """The op of the request about an order that a report may answer, if there is one."""
        cl_ord_id = self._answered_by(message, ("cancel", "revise"))
        return str(self._requests[cl_ord_id]["op"]) if cl_ord_id else ""

    def take_fills(self) -> list[Fill]:
        fills, self.fills = self.fills, []
        self._excess.clear()
        return fills

    def prune(self) -> None:
        """Call it for each message. Now and then it drops what is long finished."""
        self._until_pruning -= 1
        if self._until_pruning:
            return
        finished = [name for name, order in self.orders.items() if order.leaves <= 0]
        for name in finished[:-REMEMBERED]:
            del self.orders[name]
        recent = dict(islice(reversed(self._by_cl_ord_id.items()), REMEMBERED))
        self._by_cl_ord_id = recent | {each.cl_ord_id: each for each in self.orders.values()}
        self._by_order_id = {each.order_id: each for each in self.orders.values() if each.order_id}
        self._requests = dict(list(self._requests.items())[-REMEMBERED:])
        self.lines = {name: line for name, line in self.lines.items() if name in self._requests}
        self.identities = {name: each for name, each in self.identities.items() if name in self._requests}
        while len(self._exec_ids) > REMEMBERED:
            self._exec_ids.popitem(last=False)
        self._until_pruning = REMEMBERED + len(self.orders)
