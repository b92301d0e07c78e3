"""Naming the fault behind some failures, where a known one gives the very same answers."""

from collections.abc import Sequence

from matchproof.faults.answers import reproduces
from matchproof.faults.catalogue import faults
from matchproof.faults.fault import Fault
from matchproof.protocol.engine import Message
from matchproof.reference_engine import ReferenceEngine
from matchproof.rules.checks import Check, Scenario
from matchproof.runner.results import Result
from matchproof.suite.replaying import replay

MOST_CAUSES = 25
MOST_UNEXPLAINED = 40  # failures to try the catalogue on in vain, before giving up
Exchanges = list[tuple[Message, Message | None]]


def _whole_record(result: Result) -> Exchanges:
    """A failure's exchanges, if the report kept all of them."""
    kept = result.exchanges
    if not kept or kept[0]["request"]["op"] != "reset" or any("excerpt" in each for each in kept):
        return []
    return [(each["request"], each["reply"]) for each in kept]


def _speaks_of(fault: Fault, explained: list[Result]) -> bool:
    """A fault in one notice's words can mimic another's, and would then mislead."""
    notices = {clause.partition("-")[0] for each in explained for clause in each.clauses}
    return not notices or fault.clause.partition("-")[0] in {"FND", *notices}


class _Doctor:
    def __init__(self, results: Sequence[Result], checks: Sequence[Check]) -> None:
        passed = {result.id for result in results if result.status == "passed"}
        scenarios = (check for check in checks if isinstance(check, Scenario) and check.binding)
        self._passed = [each for each in scenarios if each.id in passed and "FND-deep" not in each.clauses]
        wrong = (each for each in results if each.status in ("failed", "errored") and each.binding)
        records = ((each, _whole_record(each)) for each in wrong)
        self.open = [(each, record) for each, record in records if record and not reproduces(ReferenceEngine(), record)]
        self.open.sort(key=lambda pair: (bool(pair[0].saved), len(pair[1])))
        self._ruled_out: dict[Fault, bool] = {}

    def _contradicted(self, fault: Fault, explained: list[Result]) -> bool:
        """Whether the fault would have failed a related scenario that the engine passed."""
        if fault not in self._ruled_out:
            clauses = {fault.clause, *(clause for each in explained for clause in each.clauses)}
            related = [each for each in self._passed if not clauses.isdisjoint(each.clauses)]
            self._ruled_out[fault] = any(each.status != "passed" for each in replay(related, fault.engine))
        return self._ruled_out[fault]

    def cause_of(self, record: Exchanges) -> tuple[Fault, list[Result]] | None:
        """Of the faults that give these answers, the one that explains the most failures."""
        found = []
        for fault in faults().values():
            if not self._ruled_out.get(fault) and reproduces(fault.engine(), record):
                found.append((fault, [each for each, other in self.open if reproduces(fault.engine(), other)]))
        found = [pair for pair in found if _speaks_of(*pair)]
        found.sort(
            key=lambda pair: (
                -len(pair[1]),
                pair[0].only is not None,
                not any(pair[0].clause in each.clauses for each in pair[1]),
            )
        )
        return next((pair for pair in found if not self._contradicted(*pair)), None)


def diagnose(results: Sequence[Result], checks: Sequence[Check]) -> None:
    """Fill in the diagnosis of each failure that a known fault reproduces."""
    doctor = _Doctor(results, checks)
    causes = unexplained = 0
    tried: set[str] = set()
    while causes < MOST_CAUSES and unexplained < MOST_UNEXPLAINED:
        pair = next((pair for pair in doctor.open if pair[0].slug not in tried), None)
        if pair is None:
            return
        cause = doctor.cause_of(pair[1])
        if cause is None:
            tried.add(pair[0].slug)
            unexplained += 1
            continue
        causes += 1
        fault, explained = cause
        for result in explained:
            result.fault, result.diagnosis = fault.id, f"These are the answers of an engine that {fault.says}."
        doctor.open = [pair for pair in doctor.open if not pair[0].fault]
