"""The capabilities that the schemas declare. `rulebook.capabilities` adds those of terms and contracts."""

from collections.abc import Iterator
from functools import cache

from matchproof.protocol.engine import Message
from matchproof.protocol.schema import documents


@cache
def _declarations() -> dict[str, Message]:
    core_first = sorted(documents().items(), key=lambda item: item[0] != "core")
    return {name: each for _, document in core_first for name, each in document["x-capabilities"].items()}


def known_capabilities() -> dict[str, str]:
    """Each capability, with what it means."""
    return {name: declared["description"] for name, declared in _declarations().items()}


@cache
def _capability_by_use() -> dict[str, str]:
    return {use: name for name, declared in _declarations().items() for use in declared.get("uses", ())}


@cache
def _uses_of(owner: str) -> dict[str, dict[str | None, str]]:
    """For each field of a request or an instrument: the capability that a value needs, or with None that any does."""
    found: dict[str, dict[str | None, str]] = {}
    for use, name in _capability_by_use().items():
        if use.startswith(f"{owner}."):
            field, has_value, value = use.removeprefix(f"{owner}.").partition("=")
            found.setdefault(field, {})[value if has_value else None] = name
    return found


def _needed_by_fields(owner: str, message: Message) -> Iterator[str]:
    uses = _uses_of(owner)
    for field in uses.keys() & message:
        if None in uses[field]:
            yield uses[field][None]
        if isinstance(value := message[field], str) and value in uses[field]:
            yield uses[field][value]


def needed_for(request: Message) -> set[str]:
    """The capabilities that an engine must claim before it is sent this request."""
    needed = set(_needed_by_fields(request["op"], request))
    for instrument in request.get("instruments", ()):
        needed.update(_needed_by_fields("instrument", instrument))
    if of_its_op := _capability_by_use().get(request["op"]):
        needed.add(of_its_op)
    return needed
