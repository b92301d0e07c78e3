"""Matchproof's own trace: JSON Lines, a header and then a request with its reply on each."""

from collections.abc import Callable
from datetime import datetime

from matchproof.audit import order_types, reasons
from matchproof.audit.auditor import CALL_OPS, JUDGED_OPS, Auditor
from matchproof.audit.findings import Tally
from matchproof.audit.options import AuditOptions
from matchproof.inputs import Lines
from matchproof.protocol.codec import decode, excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.schema import checker, is_defined

FORMAT, FORMAT_VERSION = "matchproof-trace", 1
MOST_NOTES = 5
_REPLY_FIELDS = {"book": ("bids", "offers"), "order": ("remaining", "visible")}
_FIELDS: dict[str, tuple[str, ...]] = {
    "book": ("op", "symbol"),
    "cancel": ("op", "id"),
    "order": ("op", "id"),
    "call": ("op", "symbol"),
    "uncross": ("op", "symbol"),
    "revise": ("op", "id", "price", "quantity", "visible"),
}


def request_fault(request: Message) -> str | None:
    """Why the auditor cannot rely on it, if so. The instruments of a reset are looked at one by one, later."""
    op = request.get("op")
    if not isinstance(op, str) or not isinstance(request.get("symbol", ""), str):
        return "op and symbol should be strings"
    if op not in (*JUDGED_OPS, "reset", "advance"):
        return None if is_defined(f"{op}-request") else f"the protocol has no op {excerpt(op, 40)!r}"
    if op == "reset":
        listed = request.get("instruments")
        if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
            return "instruments should be a list of objects"
        request = request | {"instruments": []}
    if op in CALL_OPS:
        return None if "symbol" in request else "symbol is missing"
    if (fault := checker(f"{op}-request").breach(request)) or op in JUDGED_OPS:
        return fault
    try:
        datetime.fromisoformat(request["time"])
    except ValueError as error:
        return f"time is no real time ({error})"
    return None


def _reply_fault(op: str, reply: Message) -> str | None:
    if op in ("book", "order"):
        return checker(f"{op}-reply").breach(reply)
    return checker("events-reply").breach(reply) if op in (*JUDGED_OPS, "advance") or "events" in reply else None


def _only(message: Message, fields: tuple[str, ...] | None) -> Message:
    """A field that means nothing to an op is ignored by both sides, whatever it holds."""
    return message if fields is None else {name: message[name] for name in fields if name in message}


def _exchange(auditor: Auditor, line: int, request: Message, reply: Message | None) -> None:
    op, tally = str(request.get("op")), auditor.tally
    if reply is None:
        tally.broke_off(f"the engine gave no reply at line {line}: it crashed or hung")
        tally.cannot_judge(reasons.NO_REPLY, line)
        auditor.lose_track(reasons.NO_REPLY)
    elif "unsupported" in reply or "error" in reply:
        tally.pass_over("requests answered with unsupported or an error", line)
        if op == "reset":
            auditor.lose_track(reasons.NO_RESET)
    elif fault := request_fault(request) or _reply_fault(op, reply):
        if len(tally.notes) < MOST_NOTES:
            tally.notes.append(f"Line {line} breaks the protocol: {fault}.")
        if not request_fault(request):
            tally.broke_off(f"the engine's reply at line {line} breaks the protocol")
        tally.cannot_judge(reasons.BAD_MESSAGE, line)
        auditor.lose_track(reasons.BAD_MESSAGE)
    else:
        request, reply = _only(request, _FIELDS.get(op)), _only(reply, _REPLY_FIELDS.get(op, ("events",)))
        if "events" in reply:
            reply["events"] = list(order_types.readable(reply["events"]))
        auditor.observe(line, order_types.as_declared(request) if op == "submit" else request, reply)


def audit_trace(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    auditor, line = Auditor(tally), 0
    for block in lines.blocks():
        for text in block:
            line += 1
            if not text.strip():
                continue
            try:
                entry = decode(text.encode("utf-8", "backslashreplace"))
            except ValueError as error:
                raise lines.error(line, f"it is {error}") from None
            if "format" in entry and "request" not in entry:  # traces may be joined end to end
                if (entry["format"], entry.get("format_version")) != (FORMAT, FORMAT_VERSION):
                    raise lines.error(line, f"this version of Matchproof reads {FORMAT}, format_version 1, only.")
                auditor.lose_track(reasons.NO_RESET)
                if isinstance(markets := entry.get("fixed_environment"), dict):  # it stands for the reset
                    _exchange(auditor, line, markets, {"events": []})
            elif isinstance(entry.get("request"), dict) and isinstance(entry.get("reply", ""), dict | None):
                _exchange(auditor, line, entry["request"], entry["reply"])
            else:
                raise lines.error(line, 'a line of a trace is {"request": {...}, "reply": {...} or null}.')
        on_block()
