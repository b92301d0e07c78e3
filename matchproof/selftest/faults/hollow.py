"""Engines that do nothing useful. None may conform, or pass a check whose point it misses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matchproof.protocol.client import Exchange
from matchproof.protocol.engine import Message
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Fault, around, ignoring, on_reply, setting


def _refuse(answer: Callable[..., Message], engine: object, op: str, request: Message) -> Message:
    if op not in ("hello", "reset", "book", "order", "advance"):
        raise Refusal("no")
    return answer(engine, op, request)


def _accept(request: Message, reply: Message) -> Message:
    kind = {"revise": "revised", "cancel": "cancelled"}.get(request["op"], "accepted")
    if "events" not in reply:
        return reply
    taken = {"event": kind, "quantity": "0"}
    return {
        "events": [{**taken, "id": each["id"]} if each["event"] == "rejected" else each for each in reply["events"]]
    }


def _without_trades(request: Message, reply: Message) -> Message:
    return {"events": [each for each in reply["events"] if each["event"] != "trade"]} if "events" in reply else reply


def _has(kind: str) -> Callable[[Sequence[Exchange]], bool]:
    return lambda transcript: any(
        event["event"] == kind for _, reply in transcript for event in (reply or {}).get("events", ())
    )


@dataclass(frozen=True)
class Hollow:
    fault: Fault
    misses_the_point: Callable[[Sequence[Exchange]], bool]  # judged by what the reference engine answered


HOLLOW_ENGINES = (
    Hollow(
        Fault("refuses-everything", "", "refuses everything", around("engine:ReferenceEngine._answer", _refuse)),
        _has("accepted"),
    ),
    Hollow(Fault("accepts-everything", "", "accepts everything", on_reply(_accept)), _has("rejected")),
    Hollow(
        Fault("never-trades", "", "never trades", ignoring("matching:match"), on_reply(_without_trades)), _has("trade")
    ),
    Hollow(Fault("claims-nothing", "", "claims nothing", setting("engine:CAPABILITIES", [])), lambda transcript: True),
)
