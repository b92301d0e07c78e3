"""From a log's separate records to requests, each with all that it caused.

A fill belongs to the latest order, cancel or revision in its symbol. Where several sessions share a log, one side
of a trade may come just before that request or just after the next, so each request is held back for one more.

With the common order types a request can also end, reduce or move other orders. Such records wait behind the request
until its turn, when the book says which of them it may have caused.
"""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from matchproof.audit import order_types, reasons
from matchproof.audit.auditor import STRANGER, Auditor
from matchproof.audit.causes import Causes, arriving_order
from matchproof.audit.groups import ANSWERS, Change, Group, request_of
from matchproof.audit.in_effect import InEffect
from matchproof.audit.prevention import ASKED, PREVENTED
from matchproof.engines.fix.dialect import Dialect
from matchproof.engines.fix.ledger import Fill, Ledger
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, Quantity, read_quantity, show
from matchproof.referee.model import OPPOSITE
from matchproof.rulebook.common_terms import BOTH, DECREMENT

MOST_FILLS = 200_000  # for one request
MOST_WAITING = 200  # cancels behind one request; the next is taken to be a request itself


class TooManyFills(Exception):
    def __str__(self) -> str:
        return f"this is over the limit of {MOST_FILLS:,} fills in a row with no order between them."


def _balanced(fills: list[Fill]) -> bool:
    excess: dict[Decimal, Decimal] = {}
    for fill in fills:
        excess[fill.price] = EXACT.fma(fill.lots, 1 if fill.side == "buy" else -1, excess.get(fill.price, 0))
    return not any(excess.values())


class Assembler:
    """With `remainders_go_unsaid`, an immediate order's remainder counts as cancelled without a record of that."""

    def __init__(self, auditor: Auditor, remainders_go_unsaid: bool = False) -> None:
        self._auditor, self._remainders_go_unsaid = auditor, remainders_go_unsaid
        self._held: dict[str, list[Group]] = {}  # by symbol, the latest last
        self._arriving: dict[str, Message] = {}  # the held orders, by id
        self._pairing = Ledger(Dialect.standard())
        self._with_order_types: set[str] = set()  # symbols
        self._last_ended: dict[str, str | None] = {}  # by symbol: whose order, if the last request was a cancel
        self.time: datetime | None = None  # of the record in hand, where the log gives it
        self.stamp = ""  # likewise, as it is written
        self._splitting: set[str] = set()  # symbols in which a cancel can uncover a trade
        self._in_effect = InEffect(auditor, self._observe)

    def place_of(self, name: str) -> tuple[str, str] | None:
        """The symbol and side of a live order."""
        if request := self._arriving.get(name):
            return request["symbol"], request["side"]
        order = self._auditor.bench.live(name)
        return (self._auditor.symbol_of(order), order.side) if order else None

    def passive_side(self, symbol: str) -> str | None:
        """The side that the latest order or revision in a symbol trades against."""
        held = self._held.get(symbol)
        place = self.place_of(held[-1].request.get("id", "")) if held else None
        return OPPOSITE[place[1]] if place else None

    def request(self, line: int, request: Message, last_line: int = 0, excuse: str = "") -> None:
        """An order, cancel or revision that the engine took. It names its symbol."""
        held = self._held.setdefault(request["symbol"], [])
        self._close(held)
        if len(held) > 1:
            self._release(held.pop(0))
        held.append(Group(line, last_line or line, request, time=self.time, excuse=excuse, stamp=self.stamp))
        if "self_trade" in request:
            self._in_effect.with_modes.add(request["symbol"])
        if request.get("split_the_spread"):
            self._splitting.add(request["symbol"])
        if not order_types.FIELDS.isdisjoint(request):
            self._with_order_types.add(request["symbol"])
        if request["op"] in ANSWERS:
            held[-1].events.append({"event": ANSWERS[request["op"]], "id": request["id"]})
        if request["op"] == "submit":
            self._arriving[request["id"]] = request

    def _latest(self, line: int, symbol: str, extends: bool = True) -> Group:
        if not self._held.get(symbol):
            self.request(line, {"op": "unprompted", "symbol": symbol})
        group = self._held[symbol][-1]
        if len(group.fills) + len(group.events) + len(group.changes) > MOST_FILLS:
            raise TooManyFills
        group.last_line = line if extends else group.last_line
        return group

    def fill(self, line: int, fill: Fill) -> None:
        self._latest(line, fill.symbol).fills.append(fill)

    def trade(self, line: int, symbol: str, trade: Message) -> None:
        self._latest(line, symbol)
        self._owner(self._held[symbol], trade).events.append(trade)

    def changed(self, line: int, symbol: str, event: Message) -> None:
        """A reduced or repriced event."""
        self._with_order_types.add(symbol)
        self._latest(line, symbol, extends=False).changes.append(Change(line, line, event, self.time))

    def reduced_to(self, line: int, symbol: str, name: str, leaves: Decimal) -> bool:
        """Prevention has left an order with so many lots, unless that is no fewer than it had."""
        self._settle_all_but_the_latest(symbol)
        group = self._latest(line, symbol, extends=False)
        told = replace(group, events=[*group.events, *(each.event for each in group.changes)])
        had = Decimal(self._with_its_lots({"event": "cancelled", "id": name}, told)["quantity"])
        lost = had - sum(each.lots for each in group.fills if each.id == name) - leaves
        if lost > 0:
            self.changed(line, symbol, {"event": "reduced", "id": name, "quantity": show(lost)})
        return lost > 0

    def may_be_decremented(self, symbol: str, name: str, price: Decimal | None) -> bool:
        """Whether a revision to this price, with no reason given, comes where an order meets one of its own account."""
        if not self.is_in_play(symbol, name):
            return False
        latest = self._settle_all_but_the_latest(symbol)[-1]
        request, market, bench = latest.request, self._auditor.market_of(symbol), self._auditor.bench
        if not (market and (order := arriving_order(request, market.book, bench, [])) and order.account):
            return False
        is_own = name == order.id
        others = [*filter(None, map(bench.live, [each.event["id"] for each in latest.changes] if is_own else [name]))]
        met = [each for each in others if each.account == order.account and each.price and order.accepts(each.price)]
        return bool(met) and price in (None, (order if is_own else met[0]).price)

    def _settle_all_but_the_latest(self, symbol: str) -> list[Group]:
        held = self._held.get(symbol, [])
        while len(held) > 1:
            self._release(held.pop(0))
        return held

    def is_in_play(self, symbol: str, name: str) -> bool:
        """Whether an order has just arrived, or is opposite one that has."""
        held, place = self._held.get(symbol), self.place_of(name)
        if not held or held[-1].request["op"] not in ANSWERS or place is None:
            return False
        return name == held[-1].request["id"] or place[1] == self.passive_side(symbol)

    def ended(
        self, line: int, symbol: str, event: Message, last_line: int = 0, is_caused: bool = False, cause: str = ""
    ) -> None:
        """A cancelled or expired event, which may lack its quantity."""
        for group in reversed(self._held.get(symbol, ())):
            at_once = group.is_immediate or group.request.get("type") == "market"
            if at_once and group.enters(event["id"]) and group.ending is None:
                group.ending, group.last_line = event | {"event": "cancelled"}, last_line or line
                group.ending_cause = cause
                return
        held = self._held.get(symbol)
        has_room = held and (is_caused or cause == PREVENTED or len(held[-1].changes) < MOST_WAITING)
        if has_room and (symbol in self._with_order_types or self._may_be_prevented(symbol, event, cause)):
            change = Change(line, last_line or line, event, self.time, is_caused, cause, self.stamp)
            self._latest(line, symbol, extends=False).changes.append(change)
        elif event["event"] == "expired":
            self.request(line, {"op": "expire", "symbol": symbol})
            self._held[symbol][-1].events.append(event)
        else:
            self.request(line, {"op": "cancel", "id": event["id"], "symbol": symbol}, last_line)
            self._held[symbol][-1].ending = event

    def _may_be_prevented(self, symbol: str, ending: Message, cause: str) -> bool:
        is_an_end = ending["event"] == "cancelled" or cause == PREVENTED
        return is_an_end and cause != ASKED and symbol not in self._splitting and self.is_in_play(symbol, ending["id"])

    def withdraw(self, symbol: str) -> None:
        """The engine did not take the latest request after all."""
        if self._held.get(symbol):
            self._held[symbol][-1].request = {"op": "unprompted", "symbol": symbol}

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

    def _owner(self, held: list[Group], trade: Message) -> Group:
        """With order types, an order that has just come to rest may be met by a stop, or in an auction."""
        latest = held[-1]
        if (latest.request["symbol"] in self._with_order_types and latest.has_traded) or latest.request[
            "op"
        ] == "uncross":
            return latest
        return next((group for group in reversed(held) if group.enters(trade["buy"], trade["sell"])), latest)

    def _close(self, held: list[Group]) -> None:
        """Pair the latest request's fills, with those left over from the one before if they need them."""
        if held and (fills := held[-1].fills):
            spare = held[0].fills if len(held) > 1 and not _balanced(fills) else []
            self._pairing.fills = [*spare, *fills]
            for trade in self._pairing.trades():
                self._owner(held, trade).events.append(trade)
            for group in held:
                group.fills = [fill for fill in group.fills if fill.lots]

    def _release(self, group: Group) -> None:
        request, events = group.request, group.events
        is_untold = self._has_makers_alone(group)
        for fill in group.fills:
            taker = request["id"] if is_untold and self._remainders_go_unsaid else STRANGER
            parties = {fill.side: fill.id, OPPOSITE[fill.side]: taker}
            events.append({"event": "trade", **parties, "price": show(fill.price), "quantity": show(fill.lots)})
        if self._arriving.get(request.get("id", "")) is request:
            del self._arriving[request["id"]]
        if is_untold and not self._remainders_go_unsaid:  # its own reports are missing, so what it has left is unknown
            group.request, group.excuse = request | {"type": "other"}, reasons.ONE_SIDED
        is_typed = request["symbol"] in self._with_order_types
        if group.changes or group.ending or (group.is_immediate and self._remainders_go_unsaid):
            self._in_effect.rewrite(group)
        while True:
            rest = self._take_changes(group) if group.changes and is_typed else group.changes
            self._observe(group)
            if not rest:
                return
            group = request_of(rest, request["symbol"])

    @staticmethod
    def _has_makers_alone(group: Group) -> bool:
        """Whether the only fills that follow an order are of orders that it must have met."""
        request = group.request
        if request["op"] != "submit" or not group.fills or group.has_traded or "stop_price" in request:
            return False
        sign, limit = 1 if request["side"] == "buy" else -1, request.get("price")
        is_reached = limit is None or all(sign * (Decimal(limit) - each.price) >= 0 for each in group.fills)
        return is_reached and all(each.side != request["side"] for each in group.fills)

    def _observe(self, group: Group) -> None:
        auditor = self._auditor
        if group.ending is not None or (group.is_immediate and self._remainders_go_unsaid):
            group.events.append(group.ending or {"event": "cancelled", "id": group.request["id"]})
        events = [self._with_its_lots(each, group) for each in group.events]
        auditor.time, auditor.excuse = group.time, group.excuse or self._excuse_from_before(group.request)
        auditor.stamp = group.stamp
        auditor.observe(group.line, group.request, {"events": events}, group.last_line)

    def _take_changes(self, group: Group) -> list[Change]:
        """Give a request the changes that it may have caused, and return the rest."""
        request, changes = group.request, group.changes
        if (market := self._auditor.market_of(request["symbol"])) is None:
            return []
        own_price = [
            each for each in changes if (each.event["event"], each.event["id"]) == ("repriced", request.get("id"))
        ]
        causes = Causes(
            request, group.events, market, self._auditor.bench, group.time, [each.event for each in own_price]
        )
        doubt = "" if causes.has_a_forbidden_trade else reasons.UNASKED
        for at, change in enumerate(changes):
            event = change.event
            if change.ends and not change.is_caused:
                later = {each.event["id"] for each in changes[at + 1 :] if each.ends}
                later |= {group.ending["id"]} if group.ending else set()
                if not causes.may_end(event["id"], later):
                    if any(map(causes.may_concern, (event["id"], *later))):
                        group.excuse = doubt
                    return changes[at:]
                group.excuse = doubt
            elif event["event"] == "reduced" and not causes.may_reduce:
                group.excuse = reasons.AMENDED
            is_own = change.ends and request["op"] != "expire"  # some engines say that what is killed has expired
            group.events.append(event | {"event": "cancelled"} if is_own else event)
            group.last_line = max(group.last_line, change.last_line)
        return []

    def _excuse_from_before(self, request: Message) -> str:
        """An engine may tell of an own order that it cancels before it tells of the order that met it."""
        if request["symbol"] not in self._with_order_types:
            return ""
        ended = self._auditor.bench.live(request["id"]) if request["op"] == "cancel" else None
        trader = self._last_ended.get(request["symbol"])
        self._last_ended[request["symbol"]] = ended.trader if ended else None
        is_its_own = trader is not None and trader == request.get("trader")
        return reasons.UNASKED if is_its_own and request.get("self_trade") in (BOTH, DECREMENT) else ""

    def _with_its_lots(self, event: Message, group: Group) -> Message:
        """A record of an ending need not say how much was left, nor one of a trade where it was."""
        request, name = group.request, event.get("id")
        if event["event"] == "trade" and request["symbol"] in self._with_order_types:
            return event | {"symbol": request["symbol"]}
        if "quantity" in event or event["event"] not in ("cancelled", "expired"):
            return event
        order = self._auditor.bench.live(event["id"])
        left: Quantity = order.remaining if order else 0
        if group.enters(event["id"]) and "quantity" in request:
            left = read_quantity(request["quantity"])
        for each in group.events:
            if each["event"] in ("trade", "reduced") and name in (each.get("id"), each.get("buy"), each.get("sell")):
                left -= read_quantity(each["quantity"])
        return event | {"quantity": show(max(0, left))}
