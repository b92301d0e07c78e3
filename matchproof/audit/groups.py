"""A request of a log, with the records that follow it."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from matchproof.engines.fix.ledger import Fill
from matchproof.protocol.engine import Message
from matchproof.rulebook.common_terms import STOP_TYPES

ANSWERS = {"submit": "accepted", "revise": "revised"}


class Change(NamedTuple):
    """An order was cancelled, expired, reduced or repriced."""

    line: int
    last_line: int
    event: Message
    time: datetime | None
    is_caused: bool = False  # the log says that the request before it is the cause
    cause: str = ""  # what the log gives as the reason
    stamp: str = ""

    @property
    def ends(self) -> bool:
        return self.event["event"] in ("cancelled", "expired")


@dataclass(slots=True)
class Group:
    line: int
    last_line: int
    request: Message
    events: list[Message] = field(default_factory=list)
    fills: list[Fill] = field(default_factory=list)  # each is one side of a trade
    ending: Message | None = None  # the cancel of its own order; the lots may be left to work out
    changes: list[Change] = field(default_factory=list)  # since the request
    time: datetime | None = None
    excuse: str = ""
    stamp: str = ""
    ending_cause: str = ""

    def enters(self, *names: str) -> bool:
        return self.request["op"] in ANSWERS and self.request["id"] in names

    @property
    def has_traded(self) -> bool:
        return bool(self.events) and self.events[-1]["event"] == "trade"

    @property
    def is_immediate(self) -> bool:
        return self.request.get("time_in_force") in ("ioc", "fok") and self.request.get("type") not in STOP_TYPES


def request_of(changes: list[Change], symbol: str) -> Group:
    """The first is an ending that the request before did not cause."""
    first, *rest = changes
    group = Group(first.line, first.last_line, {"op": "expire", "symbol": symbol}, changes=rest, time=first.time)
    group.stamp = first.stamp
    if first.event["event"] == "expired":
        group.events.append(first.event)
    else:
        group.request, group.ending = {"op": "cancel", "id": first.event["id"], "symbol": symbol}, first.event
    return group
