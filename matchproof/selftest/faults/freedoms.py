"""Conforming engines that use the freedoms which the protocol leaves. The suite must pass them all."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine import Readings
from matchproof.rulebook.capabilities import needed_for
from matchproof.selftest.faults.reference import reference

Rewrite = Callable[[Message, Message], Message]  # from a request and its reply
_NUMBERS = ("price", "quantity", "remaining", "visible")


def _events(change: Callable[[list[Message]], list[Message]]) -> Rewrite:
    return lambda request, reply: {**reply, "events": change(reply["events"])} if "events" in reply else reply


def _in_pieces(events: list[Message]) -> list[Message]:
    pieces = []
    for event in events:
        if event["event"] == "trade" and (lots := Decimal(event["quantity"])) > 1:
            pieces += [{**event, "quantity": "1"}, {**event, "quantity": f"{lots - 1:f}"}]
        else:
            pieces.append(event)
    return pieces


def _trades_reversed(events: list[Message]) -> list[Message]:
    """Trades in the opposite order, and the acceptance after them."""
    trades = [event for event in events if event["event"] == "trade"]
    rest = [trades.pop() if event["event"] == "trade" else event for event in events]
    return sorted(rest, key=lambda event: event["event"] == "accepted")


def _padded(value: Any, name: str = "") -> Any:
    if isinstance(value, dict):
        return {key: _padded(each, key) for key, each in value.items()}
    if isinstance(value, list):
        return [_padded(each) for each in value]
    return f"{value}{'' if '.' in value else '.'}000" if name in _NUMBERS and isinstance(value, str) else value


def _depth_only(request: Message, reply: Message) -> Message:
    def levels(entries: list[Message]) -> list[Message]:
        grouped = groupby(entries, key=lambda entry: Decimal(entry["price"]))
        return [
            {"price": f"{price:f}", "quantity": f"{sum(Decimal(e['quantity']) for e in each):f}"}
            for price, each in grouped
        ]

    return {**reply, "bids": levels(reply["bids"]), "offers": levels(reply["offers"])} if "bids" in reply else reply


def _fok_rejected(request: Message, reply: Message) -> Message:
    kinds = [event["event"] for event in reply.get("events", ())]
    if request.get("time_in_force") == "fok" and kinds == ["accepted", "cancelled"]:
        return {"events": [{"event": "rejected", "id": request["id"], "reason": "it cannot fill"}]}
    return reply


def _with_extras(request: Message, reply: Message) -> Message:
    if "events" in reply:
        reply = {**reply, "events": [{"event": "heartbeat"}, *({**each, "venue": 7} for each in reply["events"])]}
    if "capabilities" in reply:
        reply = {**reply, "capabilities": [*reply["capabilities"], "teleportation"]}
    return {**reply, "sequence": 1}


FREEDOMS: dict[str, Rewrite] = {
    "fills in pieces": _events(_in_pieces),
    "fills in another order": _events(_trades_reversed),
    "padded decimals": lambda request, reply: _padded(reply),
    "a depth-only book": _depth_only,
    "fill-or-kill rejected": _fok_rejected,
    "fields, events and capabilities of its own": _with_extras,
}


@dataclass(frozen=True)
class Variety:
    """One way to conform: some readings, some freedoms, and perhaps a capability short."""

    readings: tuple[tuple[str, str], ...] = ()
    freedoms: tuple[str, ...] = ()
    lacking: str | None = None

    def engine(self) -> "ConformingEngine":
        return ConformingEngine(self, Readings.named(dict(self.readings)))


class ConformingEngine:
    def __init__(self, variety: Variety, readings: Readings) -> None:
        self._variety, self._engine = variety, reference(readings)

    def handle(self, request: Message) -> Message:
        lacking = self._variety.lacking
        if lacking is not None and lacking in needed_for(request):
            return {"error": f"{lacking} was not claimed"}
        reply = self._engine.handle(request)
        if lacking is not None and request["op"] == "hello":
            reply["capabilities"].remove(lacking)
        for freedom in self._variety.freedoms:
            reply = FREEDOMS[freedom](request, reply)
        return reply
