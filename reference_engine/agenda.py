"""Things that are due to happen when the virtual clock gets there."""

from collections.abc import Callable, Iterator
from datetime import datetime
from heapq import heappop, heappush
from itertools import count


class Agenda:
    def __init__(self) -> None:
        self._entries: list[tuple[datetime, int, int, Callable[[], None]]] = []
        self._numbers = count()

    def add(self, moment: datetime, happen: Callable[[], None], turn: int = 0) -> None:
        """Of things due at one moment, the lowest `turn` happens first."""
        heappush(self._entries, (moment, turn, next(self._numbers), happen))

    def due_by(self, moment: datetime) -> Iterator[tuple[datetime, Callable[[], None]]]:
        """Each thing in its turn, those that are added meanwhile included."""
        while self._entries and self._entries[0][0] <= moment:
            due, _, _, happen = heappop(self._entries)
            yield due, happen
