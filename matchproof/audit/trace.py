"""Matchproof's own trace: JSON Lines, a header and then a request with its reply on each."""

from collections.abc import Callable
from datetime import datetime

from matchproof.audit import reasons
from matchproof.audit.auditor import JUDGED_OPS, Auditor
from matchproof.audit.findings import Tally
from matchproof.audit.options import AuditOptions
from matchproof.inputs import Lines
from matchproof.protocol.codec import decode
from matchproof.protocol.engine import Message
from matchproof.protocol.schema import checker

FORMAT, FORMAT_VERSION = "matchproof-trace", 1
_FIELDS = {
    "book": ("op", "symbol"),
    "cancel": ("op", "id"),
    "order": ("op", "id"),
    "revise": ("op", "id", "price", "quantity", "visible"),
}


def is_sound_request(request: Message) -> bool:
    """Whether the auditor can rely on it. The instruments of a reset are looked at one by one, later."""
    op = request.get("op")
    if not isinstance(op, str) or not isinstance(request.get("symbol", ""), str):
        return False
    if op == "reset":
        listed = request.get("instruments")
        if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
            return False
        request = request | {"instruments": []}
    if op in (*JUDGED_OPS, "reset", "advance") and checker(f"{op}-request").breach(request):
        return False
    try:
        return op not in ("reset", "advance") or bool(datetime.fromisoformat(request["time"]))
    except ValueError:
        return False


def _own_fields(request: Message, op: str) -> Message:
    """A field that means nothing to this op is ignored by both sides, whatever it holds."""
    return {name: request[name] for name in _FIELDS[op] if name in request} if op in _FIELDS else request


def _sound_reply(op: str, reply: Message) -> Message | None:
    if op in ("book", "order"):
        fields = ("bids", "offers") if op == "book" else ("remaining", "visible")
        return None if checker(f"{op}-reply").breach(reply) else {name: reply[name] for name in fields}
    if op not in (*JUDGED_OPS, "advance") and "events" not in reply:
        return {}
    return None if checker("events-reply").breach(reply) else {"events": reply["events"]}


def _exchange(auditor: Auditor, line: int, request: Message, reply: Message | None) -> None:
    op = str(request.get("op"))
    if reply is not None and ("unsupported" in reply or "error" in reply):
        auditor.tally.pass_over("requests answered with unsupported or an error", line)
        if op == "reset":
            auditor.lose_track(reasons.NO_RESET)
    elif reply is not None and is_sound_request(request) and (sound := _sound_reply(op, reply)) is not None:
        auditor.observe(line, _own_fields(request, op), sound)
    else:
        why = reasons.NO_REPLY if reply is None else reasons.BAD_MESSAGE
        auditor.tally.cannot_judge(why, line)
        auditor.lose_track(why)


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
