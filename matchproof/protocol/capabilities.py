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


def _field_uses(owner: str, message: Message) -> Iterator[str]:
    for field, value in message.items():
        yield f"{owner}.{field}"
        if isinstance(value, str):
            yield f"{owner}.{field}={value}"


def needed_for(request: Message) -> set[str]:
    """The capabilities that an engine must claim before it is sent this request."""
    uses = [request["op"], *_field_uses(request["op"], request)]
    for instrument in request.get("instruments", ()):
        uses += _field_uses("instrument", instrument)
    by_use = _capability_by_use()
    return {by_use[use] for use in uses if use in by_use}
