"""A group of capabilities, and the requests that they answer."""

from collections.abc import Callable
from dataclasses import dataclass, field

from .market import Market
from .wire import Message


@dataclass(frozen=True)
class Topic:
    capabilities: tuple[str, ...]
    # A command is answered with the events that it caused; a query with a reply of its own.
    commands: dict[str, Callable[[Market, Message], None]] = field(default_factory=dict)
    queries: dict[str, Callable[[Market, Message], Message]] = field(default_factory=dict)
    on_reset: Callable[[Market, Message], None] = lambda market, request: None
