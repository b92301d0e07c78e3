"""What a run found."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from enum import StrEnum, auto
from typing import Any

from matchproof import __version__
from matchproof.errors import Comparison, Counterexample
from matchproof.protocol.engine import Greeting, Message
from matchproof.rulebook.library import bundled
from matchproof.runner.options import RunOptions


class Status(StrEnum):
    PASSED = auto()
    FAILED = auto()
    ERRORED = auto()
    SKIPPED = auto()
    ADVISORY = auto()


STATUSES = tuple(Status)
WRONG = (Status.FAILED, Status.ERRORED)
CONFORMS, DOES_NOT_CONFORM, NO_VERDICT = 0, 1, 2  # exit statuses
REQUIRED = "Required, but "
CUT_OFF = "the run had stopped"  # why the scenarios after that are skipped


@dataclass
class Result:
    id: str
    name: str
    clauses: list[str]
    basis: str
    status: Status
    location: str = ""
    message: str = ""  # why it did not pass
    unclaimed: list[str] = field(default_factory=list)  # the capabilities that it was skipped for
    readings: dict[str, list[str]] = field(default_factory=dict)  # those of each open point that its answers fit
    pinned: bool = False  # an interpretation that binds, since the configuration pins its reading
    step: str = ""  # where it stopped
    comparison: Comparison | None = None
    steps: list[str] = field(default_factory=list)  # the scenario as it ran
    exchanges: list[Message] = field(default_factory=list)  # each a request and its reply
    saved: str = ""  # for a generated test: where its failure was saved, and how to replay it
    traceback: str = ""
    diagnosis: str = ""  # a known fault that gives the very same answers, in words
    fault: str = ""  # its id
    rulebooks: list[str] = field(default_factory=list)  # the chosen ones that asked for it
    declined: dict[str, int] = field(default_factory=dict)  # requests answered with unsupported, by reason
    limits: dict[str, int] = field(default_factory=dict)  # likewise, of extreme size: they count against nothing
    waived: list[str] = field(default_factory=list)  # the waivers that it needed
    only_breaks: str = ""  # a clause that accounts for the whole failure, whatever the scenario is about
    cause: str = ""  # in words; failures with the same cause and blame belong together
    blamed: list[str] = field(default_factory=list)  # the clauses that its cause breaks
    harm: int = 0  # of its cause, from 1 for the worst
    is_long: bool = False  # a tour: it can break a clause, but is not needed to verify one
    route: str = ""  # by which it failed, though it passed as written
    routes: dict[str, int] = field(default_factory=dict)  # how often it passed by each
    routes_left_out: dict[str, int] = field(default_factory=dict)  # by reason
    untold: list[str] = field(default_factory=list)  # open points whose reading a fault kept it from showing

    @property
    def binding(self) -> bool:
        return self.basis != "interpretation"

    @property
    def slug(self) -> str:
        return self.id.partition("/")[0]

    @property
    def is_of_a_users_rulebook(self) -> bool:
        """Whether no bundled rulebook asked for it."""
        return bool(self.rulebooks) and bundled().keys().isdisjoint(self.rulebooks)

    @property
    def was_cut_off(self) -> bool:
        return self.status == Status.SKIPPED and self.message == CUT_OFF

    @property
    def passed_in_full(self) -> bool:
        return self.status == Status.PASSED and not self.declined

    @property
    def met_a_limit(self) -> bool:
        return self.status == Status.SKIPPED and bool(self.limits) and not self.declined

    @property
    def was_required(self) -> bool:
        """Whether it failed only because --require covers it."""
        return self.status == Status.FAILED and self.message.startswith(REQUIRED)

    def take(self, found: Counterexample) -> None:
        """A generated test's failure is reported under the clause that was broken, whichever it was aimed at."""
        self.message, self.steps, self.saved = str(found), found.steps, found.saved
        self.comparison = getattr(found.error, "comparison", None)
        self.clauses = found.clauses or self.clauses
        self.only_breaks = found.only_breaks or self.only_breaks
        self.route, self.step = found.route, found.step or self.step

    def as_json(self) -> Message:
        """The fields that hold something, and always the clauses."""
        data = {each.name: getattr(self, each.name) for each in fields(self)}
        if self.comparison is not None:
            data["comparison"] = {"header": self.comparison.header, "rows": self.comparison.rows}
        return {name: value for name, value in data.items() if value or name in ("name", "clauses")}

    @classmethod
    def from_json(cls, data: Message) -> "Result":
        known: dict[str, Any] = {each.name: data[each.name] for each in fields(cls) if each.name in data}
        if "comparison" in known:
            known["comparison"] = Comparison(known["comparison"]["header"], known["comparison"]["rows"])
        known["status"] = Status(data["status"])
        return cls(**known)


def tally(results: Iterable[Result]) -> dict[Status, int]:
    counts = Counter(result.status for result in results)
    return {status: counts[status] for status in STATUSES}


@dataclass
class Run:
    options: RunOptions
    engine: Greeting
    results: list[Result]
    in_suite: dict[str, int] = field(default_factory=dict)  # each clause's binding checks for this engine, run or not
    stopped: str = ""  # why it ended before its last scenario
    suite_version: str = __version__
    features_digest: str = ""  # of the checks that the filters chose from
    configuration: list[str] = field(default_factory=list)  # how matchproof.toml shaped the run, in sentences
    rulebooks: list[str] = field(default_factory=list)  # the names of those chosen, unless they are the default

    @property
    def engine_title(self) -> str:
        return f"{self.engine.name} {self.engine.version}"

    @property
    def conditions(self) -> dict[str, str]:
        """All that decides the results, besides the engine."""
        options = self.options
        filters = [f"--clause {each}" for each in options.clauses] + [f"--only {each}" for each in options.only]
        settings = [f"--require {each}" for each in options.require] + ["--strict"] * options.strict
        settings += ["--quick"] * options.quick
        return {
            "suite version": self.suite_version,
            "features": self.features_digest,
            "rulebooks": " ".join(sorted(self.rulebooks)),
            "seed": str(options.seed),
            "filters": " ".join([*sorted(filters), *(path.as_posix() for path in options.paths)]),
            "settings": " ".join([f"--examples {options.examples}", *sorted(settings)]),
            "pinned readings": ", ".join(f"{point} = {reading}" for point, reading in sorted(options.target.pins)),
            "waivers": ", ".join(sorted(dict(options.target.waivers))),
            "configuration": " ".join(self.configuration),
        }

    @property
    def summary(self) -> dict[Status, int]:
        return tally(self.results)

    @property
    def readings(self) -> dict[str, list[str]]:
        """For each open point that was tested, the readings that all the engine's answers fit."""
        fitting: dict[str, list[str]] = {}
        for result in self.results:
            for point, readings in result.readings.items():
                fitting[point] = [each for each in fitting.get(point, readings) if each in readings]
        return fitting

    @property
    def untold(self) -> list[str]:
        """The open points whose reading could not be told, for a fault disturbed all that would show it."""
        told = self.readings
        return list(dict.fromkeys(point for each in self.results for point in each.untold if point not in told))

    @property
    def declined(self) -> Counter[str]:
        return sum((Counter(each.declined) for each in self.results), Counter())

    def exit_status_of(self, results: Sequence[Result]) -> int:
        """Only a pass that could have been a failure gives a verdict."""
        waived = dict(self.options.target.waivers).keys()

        def binds(result: Result) -> bool:
            is_waived = bool(result.clauses) and waived >= set(result.clauses)
            return (result.binding or result.pinned or self.options.strict) and not is_waived

        if any(each.status in WRONG for each in results):
            return DOES_NOT_CONFORM
        return CONFORMS if any(each.status == Status.PASSED and binds(each) for each in results) else NO_VERDICT

    @property
    def why_no_verdict(self) -> str:
        is_all_skipped = self.summary[Status.SKIPPED] == len(self.results)
        return "every scenario was skipped" if is_all_skipped else "no binding scenario passed"

    @property
    def exit_status(self) -> int:
        return self.exit_status_of(self.results)
