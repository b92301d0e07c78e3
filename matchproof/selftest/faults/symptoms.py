"""What a failure looks like: the first answer in which it parts from the reference engine's.

That decides no status. It only tells which failures are alike, and how much harm they do.
"""

import re
from collections import Counter
from enum import IntEnum, auto
from typing import NamedTuple

from matchproof.protocol import reports
from matchproof.protocol.comparing import by_pair, differ_by_fractions
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Fills, Outcome
from matchproof.runner.results import Result, Status
from matchproof.selftest.faults.answers import same_answer, whole_record
from matchproof.selftest.faults.reference import reference
from matchproof.text import masked, one_line

_ACTIONS = {"submit": "an order", "cancel": "a cancel", "revise": "a revision"}
_VIEWS = {"book": "The book is wrong", "order": "An order's status is wrong"}


class Harm(IntEnum):
    TRADES = auto()  # wrong, or lost
    CRASH = auto()
    OTHER_ANSWERS = auto()
    LAXITY = auto()  # it takes what it should refuse
    NOT_TESTED = auto()


class Symptom(NamedTuple):
    harm: Harm
    words: str
    detail: str = ""  # tells apart those that have the same words


TOO_LONG_TO_TELL = "a record too long to keep"


def _at_each_price(fills: Fills) -> Counter[object]:
    totals: Counter[object] = Counter()
    for (_, _, price), lots in fills.items():
        totals[price] += lots  # type: ignore[assignment]
    return totals


def _of_fills(ours: Fills, theirs: Fills) -> str:
    if by_pair(ours) == by_pair(theirs):
        return "Trades are at the wrong price"
    if differ_by_fractions(ours, theirs):
        return "Fills are not whole lots"
    if _at_each_price(ours) == _at_each_price(theirs):
        return "The orders at one price get the wrong shares"
    return "Too much or too little trades"


def _of_events(request: Message, our_events: list[Message], their_events: list[Message]) -> Symptom:
    ours, theirs = Outcome.of(our_events), Outcome.of(their_events)
    action = _ACTIONS.get(request["op"], f"the request {request['op']}")
    is_immediate = request.get("time_in_force") in ("ioc", "fok")  # then a refusal may only mean that it was killed
    for name in sorted(ours.rejected.keys() - theirs.rejected.keys()):
        reason = re.sub(rf"\b{re.escape(name)}\b", "", ours.rejected[name])
        return Symptom(Harm.LAXITY, f"The engine takes {action} that it should refuse", masked(reason))
    if theirs.rejected.keys() - ours.rejected.keys() and not is_immediate:
        return Symptom(Harm.OTHER_ANSWERS, f"The engine refuses {action} that it should take")
    if ours.fills != theirs.fills:
        return Symptom(Harm.TRADES, _of_fills(ours.fills, theirs.fills))
    if ours.cancelled != theirs.cancelled:
        return Symptom(Harm.OTHER_ANSWERS, "The wrong lots are cancelled")
    kinds = {each["event"].partition("-")[0] for each in our_events or their_events} - {"accepted", "trade"}
    return Symptom(Harm.OTHER_ANSWERS, "The engine reports the wrong events", " ".join(sorted(kinds)))


def _of_answers(request: Message, ours: Message, theirs: Message) -> Symptom:
    op = request["op"]
    if "events" in ours and "events" in theirs:
        return _of_events(request, ours["events"], theirs["events"])
    if "error" in ours and "events" in theirs:
        return Symptom(Harm.LAXITY, f"The engine takes a {op} request that it should refuse", masked(ours["error"]))
    return Symptom(Harm.OTHER_ANSWERS, _VIEWS.get(op, f"The answer to {op} is wrong"))


def symptom_of(result: Result) -> Symptom:
    first_line = one_line(result.message.partition("\n")[0]).rstrip(".")
    if result.was_required:
        words = "The engine does not claim what is required" if result.unclaimed else "What is required was not tested"
        return Symptom(Harm.NOT_TESTED, words, "" if result.unclaimed else masked(first_line.partition(": ")[2]))
    if result.status == Status.ERRORED:
        return Symptom(Harm.CRASH, "The engine crashes, hangs or breaks the protocol", masked(first_line))
    if result.only_breaks in reports.CLAUSES:
        return Symptom(Harm.OTHER_ANSWERS, f"Execution reports have the wrong {reports.CLAUSES[result.only_breaks]}")
    if result.readings and all(result.readings.values()):
        return Symptom(Harm.LAXITY, f"The engine takes another reading of {', '.join(result.readings)}")
    engine, record = reference(), whole_record(result)
    for request, theirs in record:
        ours = engine.handle(request)
        if theirs is not None and "unsupported" not in theirs and not same_answer(request, ours, theirs):
            return _of_answers(request, ours, theirs)
    harm = Harm.TRADES if re.search("fill|trade", f"{result.step} {first_line}") else Harm.OTHER_ANSWERS
    return Symptom(harm, "An outcome is not the one stated", result.slug if record else TOO_LONG_TO_TELL)
