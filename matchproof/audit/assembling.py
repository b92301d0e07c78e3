"""From a log's separate records to requests, each with all that it caused.

A fill belongs to the latest order, cancel or revision in its symbol. Where several sessions share a log, one side
of a trade may come just before that request or just after the next, so each request is held back for one more.
"""

from dataclasses import dataclass, field
from decimal import Decimal

from matchproof.audit.auditor import STRANGER, Auditor
from matchproof.engines.fix.dialect import Dialect
from matchproof.engines.fix.ledger import Fill, Ledger
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, read_quantity, show
from matchproof.referee.model import OPPOSITE

MOST_FILLS = 200_000  # for one request
_ANSWERS = {"submit": "accepted", "revise": "revised"}


class TooManyFills(Exception):
    def __str__(self) -> str:
        return f"this is over the limit of {MOST_FILLS:,} fills in a row with no order between them."


@dataclass(slots=True)
class _Group:
    line: int
    last_line: int
    request: Message
    events: list[Message] = field(default_factory=list)
    fills: list[Fill] = field(default_factory=list)  # each is one side of a trade
    ending: Message | None = None  # the cancel of its own order; the lots may be left to work out

    def enters(self, *names: str) -> bool:
        return self.request["op"] in _ANSWERS and self.request["id"] in names

    @property
    def is_immediate(self) -> bool:
        return self.request.get("time_in_force") in ("ioc", "fok")


def _balanced(fills: list[Fill]) -> bool:
    excess: dict[Decimal, Decimal] = {}
    for fill in fills:
        excess[fill.price] = EXACT.fma(fill.lots, 1 if fill.side == "buy" else -1, excess.get(fill.price, 0))
    return not any(excess.values())


class Assembler:
    """With `remainders_go_unsaid`, an immediate order's remainder counts as cancelled without a record of that."""

    def __init__(self, auditor: Auditor, remainders_go_unsaid: bool = False) -> None:
        self._auditor, self._remainders_go_unsaid = auditor, remainders_go_unsaid
        self._held: dict[str, list[_Group]] = {}  # by symbol, the latest last
        self._arriving: dict[str, Message] = {}  # the held orders, by id
        self._pairing = Ledger(Dialect.standard())

    def place_of(self, name: str) -> tuple[str, str] | None:
        """The symbol and side of a live order."""
        if request := self._arriving.get(name):
            return request["symbol"], request["side"]
        order = self._auditor.resting.get(name)
        return (self._auditor.symbol_of(order), order.side) if order else None

    def passive_side(self, symbol: str) -> str | None:
        """The side that the latest order or revision in a symbol trades against."""
        held = self._held.get(symbol)
        place = self.place_of(held[-1].request.get("id", "")) if held else None
        return OPPOSITE[place[1]] if place else None

    def request(self, line: int, request: Message, last_line: int = 0) -> None:
        """An order, cancel or revision that the engine took. It names its symbol."""
        held = self._held.setdefault(request["symbol"], [])
        self._close(held)
        if len(held) > 1:
            self._release(held.pop(0))
        held.append(_Group(line, last_line or line, request))
        if request["op"] in _ANSWERS:
            held[-1].events.append({"event": _ANSWERS[request["op"]], "id": request["id"]})
        if request["op"] == "submit":
            self._arriving[request["id"]] = request

    def _latest(self, line: int, symbol: str) -> _Group:
        if not self._held.get(symbol):
            self.request(line, {"op": "unprompted", "symbol": symbol})
        group = self._held[symbol][-1]
        if len(group.fills) + len(group.events) > MOST_FILLS:
            raise TooManyFills
        group.last_line = line
        return group

    def fill(self, line: int, fill: Fill) -> None:
        self._latest(line, fill.symbol).fills.append(fill)

    def trade(self, line: int, symbol: str, trade: Message) -> None:
        self._latest(line, symbol)
        self._owner(self._held[symbol], trade).events.append(trade)

    def ended(self, line: int, symbol: str, event: Message, last_line: int = 0) -> None:
        """A cancelled or expired event, which may lack its quantity."""
        for group in reversed(self._held.get(symbol, ())):
            at_once = group.is_immediate or group.request.get("type") == "market"
            if at_once and group.enters(event["id"]) and group.ending is None:
                group.ending, group.last_line = event | {"event": "cancelled"}, last_line or line
                return
        if event["event"] == "expired":
            self.request(line, {"op": "expire", "symbol": symbol})
            self._held[symbol][-1].events.append(event)
        else:
            self.request(line, {"op": "cancel", "id": event["id"], "symbol": symbol}, last_line)
            self._held[symbol][-1].ending = event

    def cut_short(self, reason: str) -> None:
        """Records are missing here, so the requests still held may have caused more than is known."""
        self._auditor.suspended = reason
        self.flush()
        self._auditor.suspended = ""

    def flush(self) -> None:
        for held in self._held.values():
            self._close(held)
        for group in sorted((group for held in self._held.values() for group in held), key=lambda each: each.last_line):
            self._release(group)
        self._held.clear()

    @staticmethod
    def _owner(held: list[_Group], trade: Message) -> _Group:
        return next((group for group in reversed(held) if group.enters(trade["buy"], trade["sell"])), held[-1])

    def _close(self, held: list[_Group]) -> None:
        """Pair the latest request's fills, with those left over from the one before if they need them."""
        if held and (fills := held[-1].fills):
            spare = held[0].fills if len(held) > 1 and not _balanced(fills) else []
            self._pairing.fills = [*spare, *fills]
            for trade in self._pairing.trades():
                self._owner(held, trade).events.append(trade)
            for group in held:
                group.fills = [fill for fill in group.fills if fill.lots]

    def _release(self, group: _Group) -> None:
        request, events = group.request, group.events
        for fill in group.fills:
            parties = {fill.side: fill.id, OPPOSITE[fill.side]: STRANGER}
            events.append({"event": "trade", **parties, "price": show(fill.price), "quantity": show(fill.lots)})
        if group.ending is not None or (group.is_immediate and self._remainders_go_unsaid):
            ending = group.ending or {"event": "cancelled", "id": request["id"]}
            events.append(ending if "quantity" in ending else ending | {"quantity": self._left(request, events)})
        if self._arriving.get(request.get("id", "")) is request:
            del self._arriving[request["id"]]
        self._auditor.observe(group.line, request, {"events": events}, group.last_line)

    def _left(self, request: Message, events: list[Message]) -> str:
        name = request["id"]
        if request["op"] == "cancel":
            order = self._auditor.resting.get(name)
            return show(order.remaining) if order else "0"
        own = (each for each in events if each["event"] == "trade" and name in (each["buy"], each["sell"]))
        return show(max(0, read_quantity(request["quantity"]) - sum(read_quantity(each["quantity"]) for each in own)))
