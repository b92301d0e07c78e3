"""The one interface behind which every engine stands."""

from dataclasses import dataclass
from typing import Any, Protocol

Message = dict[str, Any]

PROTOCOL_VERSION = 1


class Engine(Protocol):
    """One request in, one reply out. An engine may also have `close()`, and `handle_many(requests)`, which
    yields the replies to requests that are sent ahead."""

    def handle(self, request: Message) -> Message: ...


@dataclass(frozen=True)
class Greeting:
    name: str
    version: str
    capabilities: frozenset[str]


def close_engine(engine: Engine) -> None:
    close = getattr(engine, "close", None)
    if close is not None:
        close()
