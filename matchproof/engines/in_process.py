"""An engine that lives in this process: the reference engine, or an object of the caller's."""

from collections.abc import Callable

from matchproof.errors import EngineError, MatchproofError
from matchproof.protocol.engine import Engine, Message, close_engine


class InProcessEngine:
    def __init__(self, factory: Callable[[], Engine]) -> None:
        self._engine = factory()

    def handle(self, request: Message) -> Message:
        try:
            return self._engine.handle(dict(request))
        except MatchproofError:  # from a rulebook's own function, so no fault of the engine
            raise
        except Exception as error:
            raise EngineError(f"The engine raised {type(error).__name__}: {error}") from error

    def close(self) -> None:
        close_engine(self._engine)
