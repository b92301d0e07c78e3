"""The one interface behind which every engine stands."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

Message = dict[str, Any]

PROTOCOL_VERSION = 1


class Engine(Protocol):
    """One request in, one reply out. An engine may also have a `close()` method."""

    def handle(self, request: Message) -> Message: ...


@runtime_checkable
class Pipelined(Protocol):
    """An engine that can be sent requests ahead of their replies."""

    def handle_many(self, requests: Iterable[Message]) -> Iterator[Message]: ...


@dataclass(frozen=True)
class Greeting:
    name: str
    version: str
    capabilities: frozenset[str]


def close_engine(engine: Engine) -> None:
    close = getattr(engine, "close", None)
    if close is not None:
        close()
