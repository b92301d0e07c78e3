"""A FIX log. The execution reports say what happened and in what order; the requests add their terms."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from matchproof.audit import order_types, reasons
from matchproof.audit.assembling import Assembler, TooManyFills
from matchproof.audit.auditor import CALL_OPS, Auditor
from matchproof.audit.findings import Tally
from matchproof.audit.fix_instruments import Instruments, identity_in
from matchproof.audit.fix_records import LogLedger, changed_terms, normalised, read_order, unreadable_order
from matchproof.audit.options import AuditOptions
from matchproof.audit.ordering import Ordering
from matchproof.audit.prevention import ASKED, cause_in
from matchproof.audit.trace import MOST_NOTES, request_fault
from matchproof.engines.fix.control import unwrap
from matchproof.engines.fix.dialect import BEGIN_STRINGS, FIX_42
from matchproof.engines.fix.ledger import Fill, may_be_killed
from matchproof.engines.fix.logs import messages_in
from matchproof.engines.fix.message import FixError, FixMessage, as_text, is_whole
from matchproof.engines.fix.names import Exec, Kind, Tag
from matchproof.engines.fix.orders import OrderState, read_side
from matchproof.engines.fix.settings import Table
from matchproof.inputs import Lines
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show

_REQUESTS = (Kind.NewOrderSingle, Kind.OrderCancelRequest, Kind.OrderCancelReplaceRequest)
_ANSWERS = (Kind.ExecutionReport, Kind.OrderCancelReject)
_ENDINGS = (Exec.Canceled, Exec.Expired)
_OF_NO_EFFECT = (Kind.ExecutionReport, Kind.Heartbeat, Kind.TestRequest)  # any other may be why an order ends
_FILLS = (Exec.PartialFill, Exec.Fill, Exec.Trade)
_XML_MESSAGE, _SUSPENDED = "n", "9"
_UNCLEAR = "(which?)"  # after a symbol that several instruments have


@lru_cache(maxsize=16)
def _day_of(stamp: str) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(stamp)
    return None


class _Sequences:
    """Finds the gaps in each session's MsgSeqNum."""

    def __init__(self) -> None:
        self._next: dict[tuple[str, str], int] = {}
        self._one_series: int | None = 0  # some logs number both directions together; None once this one has not

    def skips(self, message: FixMessage) -> bool:
        if not is_whole(message.get(Tag.MsgSeqNum)):
            return False
        session, number = (message.get(Tag.SenderCompID), message.get(Tag.TargetCompID)), message.whole(Tag.MsgSeqNum)
        expected = self._next.get(session, number)
        self._one_series = number + 1 if self._one_series in (0, number) else None
        if message.kind == Kind.SequenceReset and is_whole(message.get(Tag.NewSeqNo)):
            self._next[session] = max(expected, message.whole(Tag.NewSeqNo))
        elif number >= expected or not message.flag(Tag.PossDupFlag):
            self._next[session] = number + 1
        return number > expected and self._one_series is None


class _Reader:
    def __init__(self, lines: Lines, options: AuditOptions, tally: Tally) -> None:
        self.ordering, self._instruments = Ordering(lines), Instruments()
        settings = Table(options.fix)
        self._dialects = {begin: settings.dialect(version) for version, begin in BEGIN_STRINGS.items()}
        self._oldest = settings.dialect(FIX_42)
        self._options, self._tally = options, tally
        self._auditor = Auditor(tally, options)
        self.assembler = Assembler(self._auditor)
        self._ledger = LogLedger(self._oldest)
        self._sequences = _Sequences()
        self._clients: set[str] = set()  # the CompIDs that send orders
        self._sent_before_gap: set[str] = set()  # and not yet answered
        self._first_client: str | None = None
        self._day: date | None = None
        self._controlled = False  # by Matchproof's own resets, which name the markets and the time
        self._control: tuple[int, Message] | None = None
        self._has_dates = False  # of expiry; until then no time is read
        self._changes: dict[str, Message] = {}  # to the terms of an order, by the latest replace that was asked for
        self._arrival: tuple[OrderState, str] | None = None  # with its time, if its request is the latest in the log

    def read(self, line: int, message: FixMessage) -> None:
        kind, ledger = message.kind, self._ledger
        if self.ordering.is_unsettled and Tag.MsgSeqNum in message:
            self.ordering.note_time(message.get(Tag.SendingTime))
        if kind == _XML_MESSAGE:
            self._clients.add(message.get(Tag.TargetCompID))
        if kind in (*_REQUESTS, *_ANSWERS):
            client = message.get(Tag.SenderCompID if kind in _REQUESTS else Tag.TargetCompID)
            self._first_client = client if self._first_client is None else self._first_client
            self._clients.add(client)
            ledger.dialect = self._dialects.get(message.get(Tag.BeginString), self._oldest)
            message = normalised(message, "" if client == self._first_client else f"{client}:", ledger.dialect)
        # A request that is missing shows in its report, so only what the engine sends can leave a gap.
        from_engine = message.get(Tag.TargetCompID) in self._clients
        if self._sequences.skips(message) and from_engine and not self._options.ignore_gaps:
            self._interrupt(line, reasons.GAP)
        if kind not in _OF_NO_EFFECT:
            self._arrival = None
        if kind in (*_REQUESTS, *_ANSWERS):
            try:
                (self._request if kind in _REQUESTS else self._answer)(line, message)
            except FixError as error:
                self._give_up_on(line, message, error)
        elif kind == Kind.Control:
            self._controls(line, unwrap(message))
        elif kind != _XML_MESSAGE:
            self._tally.pass_over("FIX messages that are not about orders", line)
        ledger.prune()

    def _give_up_on(self, line: int, message: FixMessage, error: FixError) -> None:
        """A message that makes no sense costs its order, and no more."""
        ledger, name, notes = self._ledger, message.get(Tag.ClOrdID), self._tally.notes
        notes += [f"Line {line} could not be understood: {error}{_limit(error)}."] * (len(notes) < MOST_NOTES)
        order = ledger.order_in(message)
        if message.kind == Kind.NewOrderSingle:
            ledger.expect(name, unreadable_order(message, name))
            ledger.lines[name], ledger.identities[name] = line, identity_in(message)
        elif message.kind == Kind.OrderCancelReplaceRequest and order:
            self._changes[order.id] = {"type": "other"}
        elif message.kind == Kind.ExecutionReport:
            ledger.take_fills()
            ledger.forget(name)
            if message.get(Tag.ExecType) in _FILLS:
                self.assembler.cut_short(reasons.UNREADABLE)
            if order and self.assembler.place_of(order.id):
                self._stop_following(line, order, reasons.UNREADABLE)
            else:
                unknown = unreadable_order(message, name) | {"id": name or f"line {line}"}
                unknown["symbol"] = self._instruments.name_of(identity_in(message)) or unknown["symbol"]
                self.assembler.request(line, unknown, excuse=reasons.UNREADABLE)

    def _stop_following(self, line: int, order: OrderState, reason: str) -> None:
        request = {"op": "revise", "id": order.id, "symbol": order.terms["symbol"], "type": "other"}
        self.assembler.request(line, request, excuse=reason)

    def _in_its_instrument(self, message: FixMessage, order: OrderState | None) -> FixMessage:
        """With the instrument's whole name as its Symbol, where that is read. A new order takes it too."""
        name = message.get(Tag.ClOrdID)
        request = self._ledger.arriving(name)
        is_a_leg = message.get(Tag.MultiLegReportingType) == "2"
        is_followed = order is not None and not request and not is_a_leg and message.get(Tag.ExecType) != Exec.New
        if self._controlled or is_followed or message.kind != Kind.ExecutionReport:
            return message
        asked = self._ledger.identities.pop(name, {})
        found = self._instruments.name_of(({} if is_a_leg else asked) | identity_in(message))
        symbol = found or f"{message.get(Tag.Symbol)} {_UNCLEAR}"
        if request and not is_a_leg and (found or Tag.Symbol in message):
            request["symbol"] = as_text(symbol)
        return FixMessage([(Tag.Symbol, symbol), *message.fields]) if Tag.Symbol in message else message

    def _interrupt(self, line: int, reason: str, symbol: str | None = None) -> None:
        if reason == reasons.GAP:
            self.assembler.cut_short(reason)
            self._sent_before_gap = set(self._ledger.lines)
        self.assembler.flush()
        self._tally.cannot_judge(reason, line)
        self._auditor.forget_orders(reason, symbol)

    def _note_day(self, message: FixMessage) -> None:
        day = _day_of((message.get(Tag.TransactTime) or message.get(Tag.SendingTime))[:8])
        if day is None or self._controlled or (self._day is not None and day <= self._day):
            return
        if self._day is not None:  # day orders may have expired without a word
            self.assembler.flush()
            self._auditor.forget_orders(reasons.NEW_DAY)
        self._day = day
        self._auditor.set_day(self._options.day or day)

    def _controls(self, line: int, content: Message) -> None:
        """A request in a control message takes effect with its reply, after any reports that it caused."""
        if "op" in content:
            self.assembler.flush()
            self._control = None if request_fault(content) else (line, content)
            if self._control and content["op"] == "submit" and not order_types.FIELDS.isdisjoint(content):
                self._ledger.expect(
                    content["id"], order_types.as_declared(content)
                )  # its reports have its id as their ClOrdID
                self._ledger.lines[content["id"]] = line
            elif self._control and content["op"] in CALL_OPS:
                self.assembler.request(line, {"op": content["op"], "symbol": content["symbol"]})
            elif self._control and content.keys() & {"side", "orders", "legs"}:  # its reports come before its reply
                self._auditor.observe(line, content | {"op": "unseen"}, {"events": [{"event": "accepted", "id": ""}]})
        elif self._control is not None:
            (line, request), self._control = self._control, None
            if "error" in content or "unsupported" in content:
                if request["op"] in CALL_OPS:
                    self.assembler.withdraw(request["symbol"])
                return
            self.assembler.flush()
            if request["op"] == "reset":
                self._controlled, self._ledger = True, LogLedger(self._ledger.dialect)
            if request["op"] == "reset":
                self._changes.clear()
            if request["op"] in ("reset", "advance"):
                self._auditor.observe(line, request, {})

    def _request(self, line: int, message: FixMessage) -> None:
        ledger, name = self._ledger, message[Tag.ClOrdID]
        if message.flag(Tag.PossDupFlag) and (ledger.awaits(name) or name in ledger.orders):
            return
        try:
            if message.kind == Kind.NewOrderSingle:
                ledger.expect(name, read_order(message, ledger.dialect))
            else:
                ledger.sent(message)
                if message.kind == Kind.OrderCancelReplaceRequest and (order := ledger.order_in(message)):
                    self._changes.pop(order.id, None)
                    if changes := changed_terms(message, order, ledger.dialect):
                        self._changes[order.id] = changes
        except FixError as error:
            if not error.missing:
                raise
            # An engine should refuse it. If it does not, its report has the terms.
            self._tally.pass_over("requests that lack a field, whose reports were read alone", line)
        ledger.lines[name] = line
        if message.kind == Kind.NewOrderSingle:
            ledger.identities[name] = identity_in(message)

    def _answer(self, line: int, message: FixMessage) -> None:
        self._note_day(message)
        self.assembler.stamp = message.get(Tag.TransactTime) or message.get(Tag.SendingTime)
        ledger, kind, name = self._ledger, message.get(Tag.ExecType), message.get(Tag.ClOrdID)
        order = ledger.order_in(message)
        message = self._in_its_instrument(message, order)
        repeated = message.flag(Tag.PossDupFlag) or message.flag(Tag.PossResend)
        is_new = kind == Exec.New and message.get(Tag.ExecTransType, "0") == "0"
        if name in self._sent_before_gap and order is None and kind in (*_FILLS, Exec.Canceled):
            ledger.forget(name)  # its arrival was in the gap, and perhaps its first fills
        if is_new and not ledger.awaits(name) and (order is None or not (order.leaves or repeated)):  # a drop copy
            message = FixMessage([*message.fields, (Tag.ClOrdID, message.get(Tag.OrderID))])
            ledger.expect(name := message[Tag.ClOrdID], read_order(message, ledger.dialect))
        if kind in (Exec.TradeCorrect, Exec.TradeCancel) or message.get(Tag.ExecTransType) in ("1", "2"):
            self._interrupt(line, reasons.AMENDED, order.terms["symbol"] if order else None)
            return
        may_be_amended = kind == Exec.Restated and order is not None and order.terms.get("type") != "market"
        is_restated = _restated(message, order) if order and may_be_amended else set()
        if order and Tag.LeavesQty in is_restated and self.assembler.is_in_play(order.terms["symbol"], order.id):
            ledger.expect_prevention()
        asked = ledger.asked_about(message) if order and kind in _ENDINGS else ""
        changes = changed_terms(message, order, ledger.dialect) if order and kind == Exec.Replaced else {}
        price_before = order.terms.get("price") if order else None
        filled_before, was_live = (order.filled, order.leaves > 0) if order else (Decimal(0), False)
        awaited = ledger.awaits(name)
        events = ledger.received(message)
        answered = awaited and not ledger.awaits(name)
        if order and is_restated:
            events += self._restate(line, order, is_restated, events)
        if (
            order and asked == "revise" and may_be_killed(order.terms)
        ):  # it may have met the book at its new price, and for its new size
            events = [{"event": each["event"], "id": each["id"]} for each in events]
            if "self_trade" in order.terms:
                self.assembler.cut_short(reasons.AMENDED)
                self._auditor.forget_orders(reasons.AMENDED, order.terms["symbol"])
        start = ledger.lines.pop(name, line) if answered else line
        if message.kind == Kind.OrderCancelReject or (kind == Exec.Rejected and (answered or not was_live)):
            self._tally.pass_over("refused requests", line)
        elif (order := ledger.order_in(message)) is None:
            self._older_order(start, line, message)
        else:
            self._has_dates |= "expires" in order.terms
            self.assembler.time = self._time_of(message) if self._has_dates and kind != Exec.DoneForDay else None
            kinds = {event["event"]: event for event in events}
            if "accepted" in kinds:
                self._arrival = (order, message.get(Tag.TransactTime)) if start != line else None
            if order.is_pegged and order.terms.get("price") != price_before:
                changes["type"] = "other"  # a replace that gives a peg a price may mean a limit to its moves
            is_suspended = _SUSPENDED in (kind, message.get(Tag.OrdStatus))
            self._enter(start, line, order, kinds, filled_before, changes, is_suspended)
            is_asked = asked or message.get(Tag.OrigClOrdID) not in ("", name)
            cause = cause_in(message.get(Tag.Text)) or ASKED * bool(is_asked) if kind in _ENDINGS else ""
            self._report(start, line, order, kinds, not asked and self._is_killed(order, message), cause)
            if is_suspended and "accepted" not in kinds and self.assembler.place_of(order.id):
                self._stop_following(line, order, reasons.SUSPENDED)

    def _time_of(self, message: FixMessage) -> datetime | None:
        """Under Matchproof's own clock, an engine may still stamp its reports by another."""
        if self._controlled:
            is_advancing = self._control is not None and self._control[1]["op"] == "advance"
            return datetime.fromisoformat(self._control[1]["time"]) if self._control and is_advancing else None
        with suppress(FixError):
            return message.time(Tag.TransactTime)
        return None

    def _is_killed(self, order: OrderState, message: FixMessage) -> bool:
        """Whether an end that nobody asked for came in the very millisecond of an order whose terms could cause it."""
        if self._arrival is None:
            return False
        arrived, time = self._arrival[0].terms, self._arrival[1]
        is_own = "self_trade" in arrived and all(
            arrived.get(each) == order.terms.get(each) for each in ("trader", "symbol")
        )
        is_at_stake = is_own or (arrived["id"] == order.id and not order_types.FIELDS.isdisjoint(arrived))
        return is_at_stake and "." in time and time == message.get(Tag.TransactTime)

    def _restate(self, line: int, order: OrderState, tags: set[Tag], events: list[Message]) -> list[Message]:
        """Prevention may change an order's size, and a peg or a slide its price. Anything else is not followed."""
        kinds = {each["event"] for each in events}
        slides = bool(order.terms.get("post_only")) and tags == {Tag.Price}
        if slides and not order.is_pegged:
            return [{"event": "repriced", "id": order.id, "price": order.terms["price"]}]
        is_price_told = Tag.Price not in tags or order.is_pegged
        if not (is_price_told and (tags == {Tag.Price} or kinds & {"reduced", "cancelled"})):
            self._interrupt(line, reasons.AMENDED, order.terms["symbol"])
        return []

    def _enter(
        self,
        start: int,
        line: int,
        order: OrderState,
        kinds: dict[str, Message],
        filled: Decimal,
        changes: Message,
        is_suspended: bool,
    ) -> None:
        """A peg's price is the engine's, and no part of a request."""
        terms = {name: value for name, value in order.terms.items() if name != "price" or not order.is_pegged}
        if "accepted" in kinds:
            is_capped = order.is_pegged and "price" in order.terms and "repriced" not in kinds
            excuse = reasons.WHICH_INSTRUMENT * terms["symbol"].endswith(_UNCLEAR)
            excuse = excuse or reasons.UNREADABLE * terms.keys().isdisjoint(("quantity", "funds"))
            excuse = excuse or reasons.SUSPENDED * is_suspended
            self.assembler.request(start, terms | {"type": "other"} if is_capped or excuse else terms, line, excuse)
        if "revised" in kinds:
            self._arrival = None
            request = {"op": "revise", "id": order.id, "symbol": terms["symbol"]}
            request |= {name: terms[name] for name in ("price", "visible") if name in terms}
            request |= self._changes.pop(order.id, {}) | changes
            self.assembler.request(start, request | {"quantity": show(EXACT.subtract(order.ordered, filled))}, line)

    def _report(
        self, start: int, line: int, order: OrderState, kinds: dict[str, Message], is_killed: bool, cause: str
    ) -> None:
        symbol = order.terms["symbol"]
        for fill in self._ledger.take_fills():
            if fill.symbol != symbol:  # one leg of a strategy
                self.assembler.cut_short(reasons.STRATEGY)
                self._auditor.forget_orders(reasons.STRATEGY, symbol)
                self._auditor.enter_unseen(fill.symbol, reasons.STRATEGY)
            self.assembler.fill(line, fill)
        for change in filter(None, (kinds.get("repriced"), kinds.get("reduced"))):
            self.assembler.changed(line, symbol, change)
        if ending := kinds.get("cancelled") or kinds.get("expired"):
            self._changes.pop(order.id, None)
            self.assembler.ended(start, symbol, ending, line, is_killed, cause)
        elif "rejected" in kinds:  # after it was accepted
            self.assembler.ended(start, symbol, {"event": "expired", "id": order.id}, line)

    def _older_order(self, start: int, line: int, message: FixMessage) -> None:
        kind = message.get(Tag.ExecType)
        if message.get(Tag.ExecTransType) == "3" or kind not in (*_FILLS, Exec.Canceled, Exec.Replaced):
            return
        name = message.get(Tag.OrigClOrdID) or message.get(Tag.ClOrdID) or message[Tag.OrderID]
        symbol = as_text(message[Tag.Symbol])
        if kind == Exec.Canceled:
            self.assembler.ended(start, symbol, {"event": "cancelled", "id": name}, line)
        elif kind == Exec.Replaced:
            self.assembler.request(start, {"op": "revise", "id": name, "symbol": symbol}, line)
        else:
            price, lots = Decimal(message.decimal(Tag.LastPx)), Decimal(message.decimal(Tag.LastQty))
            match_id = message.get(self._ledger.dialect.tags["match_id"])
            self.assembler.fill(line, Fill(name, symbol, read_side(message), price, abs(lots), match_id))


def _restated(message: FixMessage, order: OrderState) -> set[Tag]:
    """The tags of the price and the size that a restatement changes. Many only announce a refill."""
    known = {Tag.OrderQty: order.ordered, Tag.LeavesQty: order.leaves, Tag.Price: Decimal(order.terms.get("price", 0))}
    return {tag for tag, value in known.items() if tag in message and Decimal(message.decimal(tag)) != value}


def _limit(error: FixError) -> str:
    return ", within the limit of 39 digits on each side of the point" * str(error).endswith("a plain decimal")


def audit_fix(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    reader, line = _Reader(lines, options, tally), 0
    for block in lines.blocks():
        for text in block:
            line += 1
            try:
                messages = list(messages_in(text))
                for message in messages:
                    reader.read(line, message)
            except FixError as error:
                raise lines.error(line, f"{error}{_limit(error)}.") from None
            except TooManyFills as error:
                raise lines.error(line, str(error)) from None
            if not messages and "8=FIX" in text:
                raise lines.error(line, "the fields of this FIX message are not separated by SOH, | or ^A.")
            if not messages and text.strip():
                tally.pass_over("lines with no FIX message", line)
        on_block()
    reader.ordering.check()
    reader.assembler.flush()
