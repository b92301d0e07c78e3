"""The protocol between the suite and an engine. schemas/protocol defines its messages."""

from matchproof.protocol.engine import Engine, Greeting, Message

__all__ = ["Engine", "Greeting", "Message"]
