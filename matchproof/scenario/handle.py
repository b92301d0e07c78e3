"""The engine as a rulebook's own steps see it."""

from datetime import UTC, datetime

from matchproof.errors import MatchproofError
from matchproof.protocol.codec import encode
from matchproof.protocol.engine import Message
from matchproof.scenario.world import World

EMPTY_MARKET_TIME = datetime(2025, 6, 2, 14, tzinfo=UTC)


def check_request(request: object) -> None:
    """A ValueError says why this cannot be sent to any engine."""
    if not isinstance(request, dict) or not isinstance(request.get("op"), str):
        raise ValueError('a request is an object with an "op"')
    listed = request.get("instruments", [])
    if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
        raise ValueError('"instruments" is a list of objects')
    try:
        encode(request)
    except (TypeError, ValueError) as error:
        raise ValueError(f"a request holds only JSON data, with prices and quantities in strings ({error})") from None


class EngineHandle:
    """The fixture `matchproof_engine`. It shares the scenario's market and orders with the suite's steps."""

    def __init__(self, world: World) -> None:
        self._world = world

    def handle(self, request: Message) -> Message:
        """Send a request, after the reset that the steps so far have built up. The caller answers for the reply."""
        try:
            check_request(request)
        except ValueError as error:
            raise MatchproofError(f"matchproof_engine.handle: {error}") from None
        world = self._world
        world.now = world.now or EMPTY_MARKET_TIME  # so that nothing is left of the scenario before
        reply = world.send(request)
        world.error_is_stated = world.own_step_read_a_reply = True
        if request["op"] not in ("hello", "book", "order"):
            world.last.is_callers_own = True
        return reply

    @property
    def reply(self) -> Message:
        """The reply to the latest action, whichever step took it. A step that reads it answers for all of it."""
        self._world.last.is_callers_own = self._world.error_is_stated = True
        self._world.own_step_read_a_reply = True
        return self._world.reply or {}
