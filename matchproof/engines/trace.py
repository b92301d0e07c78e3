"""Recording every exchange with an engine, as JSON Lines (schemas/trace.json)."""

from collections.abc import Callable
from functools import partial

from matchproof.engines.target import Target
from matchproof.errors import MatchproofError
from matchproof.files import write_text
from matchproof.protocol.codec import encode
from matchproof.protocol.engine import Engine, Message, close_engine

HEADER: Message = {"format": "matchproof-trace", "format_version": 1}


class Tracer:
    """Sends nothing ahead and buffers nothing, so the last line is the last thing that the engine was asked."""

    def __init__(self, connect: Callable[[], Engine], target: Target) -> None:
        self._engine, self._target = connect(), target
        self._has_secrets = bool(target.secrets())

    @property
    def last_stderr(self) -> object:
        return getattr(self._engine, "last_stderr", None)

    def handle(self, request: Message) -> Message:
        reply = None
        try:
            reply = self._engine.handle(request)
        finally:
            self._write({"request": request, "reply": reply if isinstance(reply, dict) else None})
        return reply

    def _write(self, exchange: Message) -> None:
        path = self._target.trace
        assert path is not None
        if self._has_secrets:
            exchange = self._target.redact(exchange)
        try:
            line = encode(exchange)
        except (TypeError, ValueError):
            line = encode(exchange | {"reply": None})
        try:
            with path.open("ab") as file:
                file.write(line + b"\n")
        except OSError as error:
            if exchange["request"]["op"] != "cancel":  # a full disk must not keep the suite from taking its orders back
                raise MatchproofError(f"Cannot write {path}: {error.strerror}.") from None

    def close(self) -> None:
        close_engine(self._engine)


def traced(connect: Callable[[], Engine], target: Target) -> Callable[[], Engine]:
    """Start the trace file. An engine that is started again goes on in it."""
    assert target.trace is not None
    header = dict(HEADER)
    if target.fixed:
        instruments = [venue.instrument.listing() for venue in target.venues]
        header["fixed_environment"] = target.venues[0].reset() | {"instruments": instruments}
    write_text(target.trace, encode(header).decode() + "\n")
    return partial(Tracer, connect, target)
