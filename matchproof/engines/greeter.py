"""Greeting on behalf of an engine that cannot."""

from collections.abc import Callable

from matchproof.errors import MatchproofError
from matchproof.protocol.engine import PROTOCOL_VERSION, Engine, Greeting, Message, close_engine
from matchproof.protocol.schema import checker


class Greeter:
    """An engine's own greeting always stands, so that configuration cannot hide a capability that it claims."""

    def __init__(self, connect: Callable[[], Engine], greeting: Greeting) -> None:
        self._engine, self._greeting = connect(), greeting

    @property
    def last_stderr(self) -> object:
        return getattr(self._engine, "last_stderr", None)

    def handle(self, request: Message) -> Message:
        reply, ours = self._engine.handle(request), self._greeting
        if request["op"] != "hello":
            return reply
        if "error" in reply or "unsupported" in reply:
            claims = sorted(ours.capabilities)
            return {"protocol": PROTOCOL_VERSION, "name": ours.name, "version": ours.version, "capabilities": claims}
        if checker("hello-reply").breach(reply) is None and (differ := ours.capabilities ^ {*reply["capabilities"]}):
            raise MatchproofError(
                f"The engine greets for itself, and differs from the configuration on {', '.join(sorted(differ))}. "
                "Remove engine.capabilities: it is for engines that cannot greet."
            )
        return reply

    def close(self) -> None:
        close_engine(self._engine)
