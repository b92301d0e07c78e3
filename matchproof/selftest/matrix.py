"""The whole self-test, and its result as a matrix of clauses against faults and readings."""

import multiprocessing
import signal
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from functools import partial

from matchproof import __version__
from matchproof.protocol.engine import Message
from matchproof.rulebook.clauses import clauses
from matchproof.selftest.fair import FairnessFinding, trials, try_variety
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.hollow import HOLLOW_ENGINES
from matchproof.selftest.recording import recordings
from matchproof.selftest.sharp import FaultFinding, HollowFinding, try_fault, try_hollow

PARTS = ("faults", "properties", "hollow", "fairness")
FORMAT_VERSION = 1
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
                    "faults": {each.fault: bool(each.caught_by) for each in own},
                    "found_by_properties": [each.fault for each in own if each.found_by_property],
                    "readings": {
                        each.name: not any(clause in broken for broken in each.unfair.values())
                        for each in self.fairness
                        if clause in each.bears_on
                    },
                }
            )
        return rows

    def problems(self) -> list[str]:
        found = [
            f"The fault {each.fault} survives the scenarios of {each.clause}."
            for each in self.faults
            if not each.caught_by
        ]
        if "faults" in self.parts:
            planted = {each.clause for each in self.faults}
            bare = (each for each in self.clauses if clauses()[each].kind != "judgement" and each not in planted)
            found += [f"No fault is planted for {clause}." for clause in bare]
        for hollow in self.hollow:
            found += [f"An engine that {hollow.engine} conforms."] * hollow.conforms
            found += [f"An engine that {hollow.engine} passes {check}." for check in hollow.wrongly_passed]
        for trial in self.fairness:
            found += [f"{check} is unfair to {trial.name}." for check in trial.unfair]
            if trial.kind == "reading" and not trial.shown_by:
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
    if "faults" in matrix.parts or "properties" in matrix.parts:
        chosen = (fault.id for fault in faults().values() if fault.clause in matrix.clauses)
        jobs += [partial(try_fault, each, matrix.seed, "properties" in matrix.parts) for each in chosen]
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
    with multiprocessing.get_context("fork").Pool(workers, _leave_signals_to_parent) as pool:
        gather(pool.imap(_call, jobs))


def _leave_signals_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
