"""The whole self-test, and its result as a matrix of clauses against faults and readings."""

import gc
import multiprocessing
import signal
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, field
from functools import partial
from statistics import median_low

from matchproof import __version__
from matchproof.protocol.engine import Message
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.library import bundled, shelf
from matchproof.runner.loading import load_checks
from matchproof.selftest.fair import FairnessFinding, trials, try_variety
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.hollow import HOLLOW_ENGINES
from matchproof.selftest.recording import recordings
from matchproof.selftest.sharp import FaultFinding, HollowFinding, changes_something, try_fault, try_hollow

PARTS = ("faults", "properties", "blame", "hollow", "fairness")
FORMAT_VERSION = 1
ENOUGH_FOR_A_MEDIAN = 100  # faults
Finding = FaultFinding | HollowFinding | FairnessFinding
Job = Callable[[], Finding]


@dataclass
class Matrix:
    seed: int
    parts: tuple[str, ...]
    clauses: list[str]
    faults: list[FaultFinding] = field(default_factory=list)
    hollow: list[HollowFinding] = field(default_factory=list)
    fairness: list[FairnessFinding] = field(default_factory=list)

    def add(self, finding: Finding) -> None:
        if isinstance(finding, FaultFinding):
            self.faults.append(finding)
        elif isinstance(finding, HollowFinding):
            self.hollow.append(finding)
        else:
            self.fairness.append(finding)

    def rows(self) -> list[Message]:
        scenarios = Counter(
            clause for each in recordings(self.seed) if each.check.binding for clause in each.check.clauses
        )
        rows = []
        for clause in self.clauses:
            own = [each for each in self.faults if each.clause == clause]
            rows.append(
                {
                    "clause": clause,
                    "binding_checks": scenarios[clause],
                    "faults": {each.fault: not each.survives for each in own},
                    "found_by_properties": [each.fault for each in own if each.found_by_property],
                    "readings": {
                        each.name: not any(clause in broken for broken in each.unfair.values())
                        for each in self.fairness
                        if clause in each.bears_on
                    },
                }
            )
        return rows

    def blamed_counts(self) -> list[int]:
        return [len(each.blamed) for each in self.faults if each.blamed]

    def left_out(self) -> list[str]:
        """The checks that could not be put to the reference engine."""
        recorded = {each.check.id for each in recordings(self.seed)}
        return [check.id for check in load_checks() if check.id not in recorded and not check.is_long]

    def problems(self) -> list[str]:
        found = [
            f"The fault {each.fault} survives the scenarios of {each.clause}." for each in self.faults if each.survives
        ]
        if "faults" in self.parts:
            planted = {each.clause for each in self.faults}
            bare = (each for each in self.clauses if clauses()[each].kind != "judgement" and each not in planted)
            ours = {clause.id for each in bundled().values() for clause in each.notice.clauses}
            found += [f"No fault is planted for {clause}." for clause in bare if clause in ours]
            tested = {
                clause for check in load_checks() if check.binding and not check.is_long for clause in check.clauses
            }
            found += [f"No binding scenario tests {clause}." for clause in self.clauses if clause not in tested]
        if len(counts := self.blamed_counts()) >= ENOUGH_FOR_A_MEDIAN and median_low(counts) > 1:
            found.append(f"A fault is laid to a median of {median_low(counts)} clauses, not one.")
        for hollow in self.hollow:
            found += [f"An engine that {hollow.engine} conforms."] * hollow.conforms
            found += [f"An engine that {hollow.engine} passes {check}." for check in hollow.wrongly_passed]
        own_points = {point for each in shelf().chosen for point in each.open_points}
        for trial in self.fairness:
            found += [f"{check} is unfair to {trial.name}." for check in trial.unfair]
            if trial.kind == "reading" and not trial.shown_by and trial.readings.keys() <= own_points:
                found.append(f"No interpretation tells {trial.name} from the default.")
        return found

    def as_json(self) -> Message:
        return {
            "format": "matchproof-selftest",
            "format_version": FORMAT_VERSION,
            "suite": {"version": __version__},
            "seed": self.seed,
            "parts": list(self.parts),
            "problems": self.problems(),
            "left_out": self.left_out(),
            "clauses": self.rows(),
            **{name: list(map(asdict, getattr(self, name))) for name in ("faults", "hollow", "fairness")},
        }


def jobs_for(matrix: Matrix, combinations: int) -> list[Job]:
    """The slowest first, so that the workers finish together."""
    jobs: list[Job] = []
    if "fairness" in matrix.parts:
        jobs += [partial(try_variety, trial, matrix.seed) for trial in trials(matrix.seed, combinations)]
    if "hollow" in matrix.parts:
        jobs += [partial(try_hollow, place, matrix.seed) for place in range(len(HOLLOW_ENGINES))]
    if {"faults", "properties", "blame"} & set(matrix.parts):
        chosen = (f.id for f in faults().values() if f.clause in matrix.clauses and changes_something(f, matrix.seed))
        extras = ("properties" in matrix.parts, "blame" in matrix.parts)
        jobs += [partial(try_fault, each, matrix.seed, *extras) for each in chosen]
    return jobs


def _call(job: Job) -> Finding:
    return job()


def run_jobs(matrix: Matrix, jobs: list[Job], workers: int, on_done: Callable[[int], None]) -> None:
    def gather(findings: Iterable[Finding]) -> None:
        for done, finding in enumerate(findings, start=1):
            matrix.add(finding)
            on_done(done)

    recordings(matrix.seed)  # before the fork, so that the workers share them
    if workers == 1:
        gather(map(_call, jobs))
        return
    gc.freeze()  # or each worker's collector would go through the recordings, and so copy them
    with ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _leave_signals_to_parent) as pool:
        try:
            # Not pool.map: it cancels the rest when interrupted, and the pool then fails with a traceback of its own.
            pending = [pool.submit(_call, job) for job in jobs]
            gather(each.result() for each in pending)
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def _leave_signals_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
