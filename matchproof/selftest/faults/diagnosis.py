"""Naming the fault behind some failures, where a known one gives the very same answers."""

from collections.abc import Sequence
from typing import NamedTuple

from matchproof.rulebook.checks import Check, Scenario
from matchproof.runner.replaying import replay
from matchproof.runner.results import WRONG, Result, Status
from matchproof.selftest.faults.answers import Exchanges, reproduces, whole_record
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault
from matchproof.selftest.faults.reference import reference
from matchproof.selftest.faults.step_faults import StepFault

# An engine that is wrong in every way must still get its report soon. A count, not a time, keeps runs repeatable.
MOST_REPLAYS = 15_000
MOST_COMPARED = 40  # failures by which rival faults are ranked


class _Case(NamedTuple):
    result: Result
    record: Exchanges


def _speaks_of(fault: Fault, result: Result) -> bool:
    """A fault in one notice's words can mimic another's, and would then mislead."""
    notices = {clause.partition("-")[0] for clause in result.clauses}
    if isinstance(fault, StepFault):
        return fault.clause in result.clauses or notices <= {"FND"}
    fitting = notices if result.is_of_a_users_rulebook else {"FND", *notices}
    return not notices or fault.clause.partition("-")[0] in fitting


class _Doctor:
    def __init__(self, results: Sequence[Result], checks: Sequence[Check]) -> None:
        self.replays = 0
        passed = {result.id for result in results if result.status == Status.PASSED}
        scenarios = (
            check for check in checks if isinstance(check, Scenario) and check.binding and not check.has_own_steps
        )
        self._passed = [each for each in scenarios if each.id in passed and "FND-deep" not in each.clauses]
        wrong = (each for each in results if each.status in WRONG and each.binding)
        records = (_Case(each, whole_record(each)) for each in wrong)
        self.open = [case for case in records if case.record and not reproduces(reference(), case.record)]
        self.open.sort(key=lambda case: (bool(case.result.saved), len(case.record)))
        self._ruled_out: set[Fault] = set()

    def explained_by(self, fault: Fault, cases: Sequence[_Case]) -> list[Result]:
        self.replays += len(cases)
        return [case.result for case in cases if reproduces(fault.engine(), case.record)]

    def _contradicted(self, fault: Fault, explained: list[Result]) -> bool:
        """Whether the fault would have failed a related scenario that the engine passed."""
        clauses = {fault.clause, *(clause for each in explained for clause in each.clauses)}
        for result in replay((each for each in self._passed if not clauses.isdisjoint(each.clauses)), fault.engine):
            self.replays += 1
            if result.status != Status.PASSED:
                self._ruled_out.add(fault)
                return True
        return False

    def cause_of(self, case: _Case) -> Fault | None:
        """Of the faults that give these answers, the one that explains the most other failures."""
        suspects = (each for each in faults().values() if each not in self._ruled_out and _speaks_of(each, case.result))
        sample = [case, *self.open[:: -(-len(self.open) // MOST_COMPARED)]]
        found = {fault: self.explained_by(fault, sample) for fault in suspects if self.explained_by(fault, [case])}

        def rank(fault: Fault) -> tuple[int, bool, bool]:
            own_clause = any(fault.clause in each.clauses for each in found[fault])
            return -len(found[fault]), fault.only is not None, not own_clause

        return next((fault for fault in sorted(found, key=rank) if not self._contradicted(fault, found[fault])), None)


def diagnose(results: Sequence[Result], checks: Sequence[Check]) -> None:
    """Fill in the diagnosis of each failure that a known fault reproduces."""
    doctor = _Doctor(results, checks)
    tried: set[str] = set()
    while doctor.replays < MOST_REPLAYS:
        case = next((each for each in doctor.open if each.result.slug not in tried), None)
        if case is None:
            return
        fault = doctor.cause_of(case)
        if fault is None:
            tried.add(case.result.slug)
            continue
        for result in doctor.explained_by(fault, doctor.open):
            result.fault, result.diagnosis = fault.id, f"These are the answers of an engine that {fault.says}."
        doctor.open = [each for each in doctor.open if not each.result.fault]
