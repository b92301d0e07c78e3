"""Whether one of our engines gives the answers that a real one gave, its own ways of reporting aside."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Engine, Message
from matchproof.protocol.outcome import Outcome, comparable, read_side
from matchproof.runner.results import Result

_CORE_EVENTS = ("accepted", "rejected", "trade", "revised", "cancelled")
_NUMBER = re.compile(r"-?[0-9]{1,80}(\.[0-9]{1,80})?")
_WORDING = ("reason", "error")
Exchanges = list[tuple[Message, Message | None]]


def _agrees(ours: Any, theirs: Any) -> bool:
    """Numbers by value, lists in any order, and fields that we do not know ignored."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        return all(name in theirs and (name in _WORDING or _agrees(each, theirs[name])) for name, each in ours.items())
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(any(_agrees(one, other) for other in theirs) for one in ours)
    if all(isinstance(each, str) and _NUMBER.fullmatch(each) for each in (ours, theirs)):
        return Decimal(ours) == Decimal(theirs)
    return bool(ours == theirs)


def _core(request: Message, events: list[Message]) -> tuple[object, ...]:
    outcome = Outcome.of(events)
    if request.get("time_in_force") in ("ioc", "fok") and not outcome.fills:
        return ("killed", bool(outcome.rejected or outcome.cancelled))
    return (outcome.fills, outcome.cancelled, set(outcome.rejected), outcome.revised)


def same_answer(request: Message, ours: Message, theirs: Message) -> bool:
    if "events" in ours and "events" in theirs:
        others = [[each for each in reply["events"] if each["event"] not in _CORE_EVENTS] for reply in (ours, theirs)]
        if not others[0] and request["op"] in ("reset", "submit", "cancel", "revise"):
            others[1] = []  # events of the engine's own
        return _core(request, ours["events"]) == _core(request, theirs["events"]) and _agrees(*others)
    if request["op"] == "book" and "bids" in ours and "bids" in theirs:
        sides = (comparable(read_side(ours[name]), read_side(theirs[name])) for name in ("bids", "offers"))
        return all(one == other for one, other in sides)
    return _agrees(ours, theirs)


def reproduces(engine: Engine, exchanges: Iterable[tuple[Message, Message | None]]) -> bool:
    """No reply stands for a crash, which the engine must have at the same request."""
    for request, theirs in exchanges:
        try:
            ours = engine.handle(request)
        except Exception:  # noqa: BLE001 - a planted fault may break the engine in any way
            return theirs is None
        try:
            if theirs is None or not same_answer(request, ours, theirs):
                return False
        except (KeyError, TypeError, ValueError, ArithmeticError):  # a reply that broke the protocol
            return False
    return True


def whole_record(result: Result) -> Exchanges:
    """A failure's exchanges, if the report kept all of them."""
    kept = result.exchanges
    if not kept or kept[0]["request"]["op"] != "reset" or any("excerpt" in each for each in kept):
        return []
    return [(each["request"], each["reply"]) for each in kept]
