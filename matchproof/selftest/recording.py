"""What each check sends, and what the reference engine answers.

A check is a function of the answers that it gets. So an engine that repeats these answers passes it, and the
check itself need only be run where one differs. That is what makes a thousand engines affordable.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from matchproof.errors import MatchproofError
from matchproof.protocol.client import Exchange
from matchproof.protocol.engine import Engine, Message
from matchproof.reference_engine import Readings
from matchproof.rulebook.checks import Check
from matchproof.rulebook.library import bundled, shelf
from matchproof.rulebook.shelf import Shelf
from matchproof.runner.loading import load_checks
from matchproof.runner.replaying import replay
from matchproof.runner.results import Status
from matchproof.selftest.faults.fitting import consulted
from matchproof.selftest.faults.freedoms import Variety
from matchproof.selftest.faults.reference import reference

Factory = Callable[[], Engine]


class _Recorder:
    def __init__(self, engine: Engine | None = None) -> None:
        self._engine = engine or Variety().engine()
        self.exchanges: list[Exchange] = []

    def handle(self, request: Message) -> Message:
        reply = self._engine.handle(request)
        self.exchanges.append(Exchange(request, reply))
        return reply


@dataclass(frozen=True)
class Recording:
    check: Check
    exchanges: list[Exchange]
    open_points: frozenset[str]  # those that the reference engine consulted

    def repeated_by(self, engine: Engine) -> bool:
        try:
            return all(engine.handle(dict(request)) == reply for request, reply in self.exchanges)
        except Exception:  # noqa: BLE001 - a planted fault may break the engine in any way
            return False


def recordings(seed: int, quick: bool = True) -> list[Recording]:
    """Of each check that the reference engine can be put to. It may lack what a user's rulebook adds."""
    return _recordings(seed, shelf(), quick)


@lru_cache(maxsize=4)
def _recordings(seed: int, rulebooks: Shelf, quick: bool) -> list[Recording]:
    recorder, checks, made = _Recorder(), [each for each in load_checks() if not (quick and each.is_long)], []
    own = {each.name for each in rulebooks.chosen if each not in bundled().values()}
    for check, result in zip(checks, replay(checks, lambda: recorder, seed, quick), strict=True):
        if result.status == Status.SKIPPED and own.issuperset(check.rulebooks):
            recorder.exchanges = []
            continue
        if result.status != Status.PASSED:
            raise MatchproofError(f"The reference engine itself does not pass {check.id}: {result.message}")
        exchanges = [each for each in recorder.exchanges if each.request["op"] != "hello"]
        made.append(Recording(check, exchanges, frozenset(consulted(exchanges) if quick else ())))
        recorder.exchanges = []
    return made


def _exchanges_with(engine: Engine, check: Check, seed: int) -> list[Exchange]:
    recorder = _Recorder(engine)
    list(replay([check], lambda: recorder, seed))
    return recorder.exchanges


def under_other_readings(recording: Recording, seed: int) -> Iterator[list[Exchange]]:
    """A check's exchanges under each other reading of each point that it consults."""
    for point in sorted(recording.open_points):
        for reading in Readings.choices()[point][1:]:
            yield _exchanges_with(reference(Readings.named({point: reading})), recording.check, seed)


def differing(chosen: Iterable[Recording], factory: Factory) -> Iterator[Check]:
    """The checks in which an engine answers otherwise than the reference engine."""
    engine = factory()
    return (each.check for each in chosen if not each.repeated_by(engine))
