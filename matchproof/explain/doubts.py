"""Which figures depend on an open reading, found by working the allocation under the others."""

from collections import deque
from dataclasses import dataclass, field
from typing import cast

from matchproof.explain.question import Question
from matchproof.explain.working import Working, work
from matchproof.reference_engine import Readings

MOST_FIGURES = 1_000_000  # worked out over all trials; past that, the rest of the combinations go untried

Changes = frozenset[tuple[str, str]]  # open points, each with a reading other than ours
Figure = tuple[int, str, int, int]  # a round, a step's kind and number, and an order's place


@dataclass(frozen=True)
class Alternative:
    point: str
    reading: str
    together_with: dict[str, str]  # the other changes without which this one makes no difference
    fills: list[int]


@dataclass
class Doubts:
    least: list[int]
    most: list[int]
    figures: set[Figure] = field(default_factory=set)  # those of the steps that some reading changes
    alternatives: list[Alternative] = field(default_factory=list)
    tried: int = 1
    exhaustive: bool = True

    def about(self, place: int) -> bool:
        return self.least[place] != self.most[place]


class _Watched:
    """Readings that note which points the engine asks about. No other point can matter."""

    def __init__(self, question: Question, changes: Changes) -> None:
        self._usual, self._changes = question.readings, dict(changes)
        self.asked: list[str] = []

    def __getattr__(self, name: str) -> str:
        self.asked.append(point := name.replace("_", "-"))
        setattr(self, name, reading := self._changes.get(point) or getattr(self._usual, name))
        return reading


def _figures(working: Working) -> dict[Figure, int]:
    return {
        (at, kind, number, place): lots
        for at, each in enumerate(working.rounds)
        for kind, number, stage in each.stages()
        for place, lots in zip(each.places, stage.portion.given, strict=True)
    }


def doubts(question: Question, exponent: int | None = None) -> Doubts:
    """Try each combination of the readings that the user left open, those with the fewest changes first."""
    choices = Readings.choices()
    watched = _Watched(question, frozenset())
    usual = work(question, cast(Readings, watched), exponent)
    usual_figures = _figures(usual)
    found = Doubts(usual.fills, usual.fills)
    outcomes: dict[Changes, list[int]] = {frozenset(): usual.fills}
    waiting: deque[tuple[Changes, list[str]]] = deque([(frozenset(), watched.asked)])
    spent, shown = 0, set()
    while waiting:
        before, asked = waiting.popleft()
        if spent > MOST_FIGURES:
            found.exhaustive = False
            break
        still_open = [point for point in asked if point not in question.chosen and point not in dict(before)]
        for change in ((point, reading) for point in still_open for reading in choices[point][1:]):
            if (changes := before | {change}) not in outcomes:
                watched = _Watched(question, changes)
                trial = work(question, cast(Readings, watched), exponent)
                outcomes[changes] = trial.fills
                waiting.append((changes, watched.asked))
                figures = _figures(trial)
                spent += len(figures) + len(trial.fills)
                found.figures |= {key for key, lots in usual_figures.items() if figures.get(key, 0) != lots}
                found.least = list(map(min, found.least, trial.fills))
                found.most = list(map(max, found.most, trial.fills))
            if outcomes[changes] not in (outcomes[before], usual.fills) and change not in shown:
                shown.add(change)
                found.alternatives.append(Alternative(*change, dict(sorted(before)), outcomes[changes]))
    found.tried = len(outcomes)
    return found
