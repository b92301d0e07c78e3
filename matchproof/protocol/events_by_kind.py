"""The schema of a reply with events, rearranged so that an event meets only what is said of its own kind.

Each topic says what it must with `if` and `then`, so that as written every event is tried against every kind.
"""

from typing import Any

import jsonschema_rs

from matchproof.protocol.engine import Message

COMMONEST = ("accepted", "cancelled", "trade", "rejected")


def _asks_only_the_kind(condition: Message) -> bool:
    fields = {*condition.get("required", ()), *condition.get("properties", ())}
    return condition.keys() <= {"required", "properties"} and fields == {"event"}


def _for_kind(schema: Message, kind: str) -> list[Message]:
    """What is left of a schema for an object that is known to be of this kind."""
    rest, parts = dict(schema), list(schema.get("allOf", ()))
    rest.pop("allOf", None)
    if "if" in rest and _asks_only_the_kind(rest["if"]):
        holds = jsonschema_rs.is_valid(rest.pop("if"), {"event": kind})
        then, otherwise = rest.pop("then", {}), rest.pop("else", {})
        parts.append(then if holds else otherwise)
    return [*filter(None, [rest]), *(each for part in parts for each in _for_kind(part, kind))]


def by_kind(definitions: list[Message]) -> list[Message]:
    """Schemas that together accept exactly what these do."""
    others, of_an_event = [], []
    for definition in definitions:
        fields: dict[str, Any] = dict(definition.get("properties", {}))
        if "items" in fields.get("events", ()):
            fields["events"] = dict(fields["events"])
            of_an_event.append(fields["events"].pop("items"))
        others.append(definition | {"properties": fields})
    written: Message = {"allOf": of_an_event}
    choice = written
    for kind in reversed(COMMONEST):
        is_of_kind = {"type": "object", "required": ["event"], "properties": {"event": {"const": kind}}}
        choice = {"if": is_of_kind, "then": {"allOf": _for_kind(written, kind)}, "else": choice}
    return [*others, {"properties": {"events": {"items": choice}}}]
