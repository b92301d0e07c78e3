"""What a mutant is put through: the suite's checks, each with the requests it sends and the lines they reach."""

import inspect
import re
import signal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from importlib import import_module
from pathlib import Path
from time import process_time
from types import FrameType
from typing import Any

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Engine, Message
from matchproof.rulebook.checks import Check, Scenario
from matchproof.rulebook.readings import can_be_told, open_points
from matchproof.rulebook.tags import SUPPLIED_CONSTANT
from matchproof.runner.examiner import Examiner
from matchproof.runner.loading import load_checks
from matchproof.runner.options import RunOptions

from .mutants import Mutant, modules
from .planting import COPY, ROOT, Factory, clear_caches, fresh_copy, planted, unchanged

Line = tuple[str, int]
Exchange = tuple[Message, Message]
LONG = 200  # requests; longer scenarios are run under the default readings only
LEAST_SECONDS, SLOWDOWN = 0.1, 10  # a check times out after so much CPU time, plus so many times its usual
IMPORT_SECONDS = 5
FREE_TEXT = ("reason", "name", "version")
FILES = {str(path): module for module, path in modules(ROOT).items()}


class TimedOut(BaseException):
    """Not an Exception, so that nothing in the engine or the suite swallows it."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    def stop(*_: object) -> None:
        raise TimedOut

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


@contextmanager
def tracing(reached: set[Line]) -> Iterator[None]:
    def on_line(frame: FrameType, event: str, _: object) -> Any:
        reached.add((FILES[frame.f_code.co_filename], frame.f_lineno))
        return on_line

    def on_call(frame: FrameType, event: str, _: object) -> Any:
        in_function = frame.f_code.co_flags & inspect.CO_NEWLOCALS
        return on_line if in_function and frame.f_code.co_filename in FILES else None

    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(None)


def _reached_at_import() -> set[Line]:
    reached: set[Line] = set()
    with fresh_copy(), tracing(reached):
        import_module(COPY)
    return reached


def _alike(one: Any, other: Any) -> bool:
    """The same but for free text. Taking too much for alike could hide a kill, but never invent one."""
    if one == other:
        return True
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_alike, one, other))
    if isinstance(one, dict) and isinstance(other, dict) and one.keys() == other.keys():
        return all((key in FREE_TEXT and isinstance(one[key], str)) or _alike(one[key], other[key]) for key in one)
    return False


@dataclass
class _Recorder:
    engine: Engine
    exchanges: list[Exchange]

    def handle(self, request: Message) -> Message:
        reply = self.engine.handle(request)
        self.exchanges.append((request, reply))
        return reply


@dataclass(eq=False)
class Trial:
    """Checks that must pass; or an open point's interpretations, of which one must fail under another reading."""

    checks: Sequence[Check]
    out: Path
    reading: dict[str, str] = field(default_factory=dict)
    must_differ: bool = False
    front: str = "engine"  # or "configurable"
    exchanges: list[Exchange] = field(default_factory=list)
    seconds: float = 0

    @property
    def name(self) -> str:
        under = [f"{point}={each}" for point, each in self.reading.items()] + [self.front] * (self.front != "engine")
        return " under ".join([self.checks[0].id, *under])

    @cached_property
    def is_short(self) -> bool:
        return isinstance(self.checks[0], Scenario) and len(self.exchanges) < LONG

    def holds(self, make: Callable[[], Engine]) -> bool:
        """The suite's own verdict. The engine claims everything, so a binding check may not be skipped."""
        options = RunOptions(most_errors=0, require=self.checks[0].clauses, out=self.out, quick=True)
        with Client(partial(InProcessEngine, make)) as client:
            examiner = Examiner(client, options)
            statuses = {examiner.examine_directly(check).status for check in self.checks}
        if self.must_differ:
            return "advisory" in statuses and "errored" not in statuses
        return statuses <= {"passed", "skipped"}

    def record(self, known: dict[str, Exchange]) -> set[Line]:
        """Run on the unchanged engine. Exchanges that are `known` from other trials are shared, to save memory."""
        start = process_time()
        if not self.holds(lambda: _Recorder(unchanged(self.front, **self.reading), self.exchanges)):
            raise MatchproofError(f"The reference engine, unchanged, does not pass {self.name}.")
        self.seconds = process_time() - start
        self.exchanges = [known.setdefault(repr(each), each) for each in self.exchanges]
        reached: set[Line] = set()
        clear_caches()
        with tracing(reached):
            repeatable = self.answers_alike(unchanged)
        if not repeatable:
            raise MatchproofError(f"The answers to {self.name} differ from one run to the next.")
        return reached

    def answers_alike(self, factory: Factory) -> bool:
        try:
            handle = factory(self.front, **self.reading).handle
            return all(_alike(handle(request), reply) for request, reply in self.exchanges)
        except Exception:  # noqa: BLE001 - a mutant may break in any way
            return False

    def kills(self, factory: Factory) -> bool:
        """The same answers would get the same verdict, so the check itself runs only where one differs."""
        limit = LEAST_SECONDS + SLOWDOWN * self.seconds
        with suppress(TimedOut), time_limit(limit):
            if self.answers_alike(factory):
                return False
        try:
            with time_limit(limit):
                return not self.holds(partial(factory, self.front, **self.reading))
        except (TimedOut, Exception):  # noqa: BLE001 - an engine that hangs, cannot start or cannot greet
            return True


@cache
def lines_naming(name: str) -> set[Line]:
    word = re.compile(rf"\b{name}\b")
    return {(module, number) for (module, number), row in _rows().items() if name in row and word.search(row)}


@cache
def _rows() -> dict[Line, str]:
    rows = {module: Path(path).read_text("utf-8").splitlines() for path, module in FILES.items()}
    return {(module, number): row for module in rows for number, row in enumerate(rows[module], 1)}


class Bench:
    """Every trial, by the lines that it reaches."""

    def __init__(self, mutants: Sequence[Mutant], out: Path) -> None:
        self._reaching: dict[Line, list[Trial]] = defaultdict(list)
        self._owners = {(each.module, line): each for each in mutants for line in each.owner_lines}
        self._last_killers: dict[str, list[Trial]] = defaultdict(list)
        self._at_import = _reached_at_import()
        self._known: dict[str, Exchange] = {}
        self.trials: list[Trial] = []
        reached = {}
        for check in (each for each in load_checks() if not each.is_long):
            trial = Trial([check], out)
            reached[trial] = trial.record(self._known)
            self._add(trial, reached[trial])
        shown = {point for trial in reached for point in trial.checks[0].open_points if can_be_told(point)}
        for point in (each for each in open_points().values() if each.id in shown):
            self._add_readings(point.id, list(point.readings)[1:], reached, out)
        self._add_configurable(reached, out)

    def _add(self, trial: Trial, lines: set[Line]) -> None:
        self.trials.append(trial)
        for line in lines:
            self._reaching[line].append(trial)

    def _add_readings(self, point: str, others: list[str], reached: dict[Trial, set[Line]], out: Path) -> None:
        """Binding scenarios are tried again on the functions that consult the point, and on lines newly reached."""
        naming = lines_naming(point.replace("-", "_"))
        consulting = self._around(naming)
        showing = [trial.checks[0] for trial in reached if point in trial.checks[0].open_points]
        for reading in ({point: other} for other in others):
            differing = Trial(showing, out, reading, must_differ=True)
            self._add(differing, differing.record(self._known))
            for usual, lines in reached.items():
                check = usual.checks[0]
                if usual.is_short and check.binding and lines & naming:
                    trial = Trial([check], out, reading)
                    now = trial.record(self._known)
                    self._add(trial, (now - lines) | (now & consulting))

    def _add_configurable(self, reached: dict[Trial, set[Line]], out: Path) -> None:
        consulting = self._around(lines_naming("is_configured"))
        for usual, lines in reached.items():
            check = usual.checks[0]
            if isinstance(check, Scenario) and usual.is_short and SUPPLIED_CONSTANT not in check.tags:
                trial = Trial([check], out, front="configurable")
                now = trial.record(self._known)
                self._add(trial, (now - lines) | (now & consulting))

    def _around(self, lines: set[Line]) -> set[Line]:
        """All of each function that holds one of the lines."""
        return {(line[0], each) for line in lines & self._owners.keys() for each in self._owners[line].owner_lines}

    def _users(self, mutant: Mutant, seen: frozenset[str] = frozenset()) -> set[Line]:
        """The lines of functions that name a constant, or name another that is made from it."""
        lines: set[Line] = set()
        for name in mutant.owner.rpartition(".")[2].split(","):
            for line in lines_naming(name):
                owner = self._owners.get(line)
                if owner is not None and owner.is_constant and owner.place not in seen:
                    lines |= self._users(owner, seen | {mutant.place, owner.place})
                lines.add(line)
        return lines

    def _trials_for(self, mutant: Mutant, at_import: bool) -> list[Trial]:
        lines = {(mutant.module, line) for line in mutant.lines}
        if at_import:
            lines |= self._users(mutant)
        found = dict.fromkeys(trial for line in sorted(lines) for trial in self._reaching.get(line, ()))
        if at_import and not found:
            found = dict.fromkeys(trial for trial in self.trials if not trial.reading)
        likely = [trial for trial in self._last_killers[mutant.place] if trial in found]
        quickest_first = sorted(found, key=lambda trial: (not trial.is_short, bool(trial.reading)))
        return [*likely, *quickest_first]

    def check_planting(self, mutant: Mutant) -> None:
        """A control: code that is planted unchanged must not be killed."""
        if killer := self.killer(replace(mutant, text=mutant.original), most_trials=2):
            raise MatchproofError(f"{mutant.place} cannot be mutated: planted unchanged, it fails on {killer}.")

    def killer(self, mutant: Mutant, most_trials: int | None = None) -> str | None:
        """The name of a trial that the mutant fails and the unchanged engine passes."""
        at_import = mutant.is_constant or any((mutant.module, line) in self._at_import for line in mutant.owner_lines)
        trials = self._trials_for(mutant, at_import)[:most_trials]
        with planted(mutant, at_import) as factory:
            factory = cache(factory)  # as in a run, one engine takes check after check
            try:
                with time_limit(IMPORT_SECONDS):
                    factory("engine")
            except (TimedOut, Exception):  # noqa: BLE001 - no scenario passes an engine that cannot be made
                return "the engine does not start"
            killer = next((trial for trial in trials if trial.kills(factory)), None)
        if killer is None:
            return None
        if not killer.answers_alike(unchanged):
            raise MatchproofError(f"The engine stayed changed after {mutant.place}: {mutant.change}")
        recent = self._last_killers[mutant.place]
        recent[:] = [killer, *(each for each in recent if each is not killer)]
        return killer.name
