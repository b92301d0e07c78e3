"""Sharp: a wrong engine fails."""

from dataclasses import dataclass
from functools import partial

from matchproof.engines.in_process import InProcessEngine
from matchproof.errors import Unsupported
from matchproof.generators.checking import finds_a_failure
from matchproof.generators.properties import Property
from matchproof.protocol.client import Client
from matchproof.rulebook.checks import Scenario
from matchproof.runner.options import RunOptions
from matchproof.runner.replaying import replay
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault
from matchproof.selftest.faults.hollow import HOLLOW_ENGINES
from matchproof.selftest.recording import differing, recordings

_CAPABILITIES = {
    "TPR": {"time-pro-rata"},
    "MET": {"priority-pro-rata", "metals-settlement"},
    "STS": {"split-the-spread"},
    "DSP": {"daily-settlement"},
}


@dataclass(frozen=True)
class FaultFinding:
    fault: str
    clause: str
    says: str
    caught_by: list[str]  # written, binding scenarios of its own clause
    found_by_property: str | None


def _related(fault: Fault, check: Property) -> bool:
    """Only properties of the fault's own notice are tried, so the count is a lower bound."""
    if fault.clause.startswith("RQ"):
        return "iceberg" in check.capabilities | check.may_use
    return fault.clause.startswith("FND") or not check.capabilities.isdisjoint(_CAPABILITIES[fault.clause[:3]])


def _property_that_finds(fault: Fault, seed: int) -> str | None:
    related = (each for each in recordings(seed) if isinstance(each.check, Property) and _related(fault, each.check))
    for check in differing(related, fault.engine):
        assert isinstance(check, Property)
        try:
            if finds_a_failure(check, Client(partial(InProcessEngine, fault.engine)), RunOptions(seed=seed)):
                return check.id
        except Unsupported:
            continue
    return None


def try_fault(fault_id: str, seed: int, with_properties: bool) -> FaultFinding:
    fault = faults()[fault_id]
    written = (each for each in recordings(seed) if isinstance(each.check, Scenario) and each.check.binding)
    own = differing((each for each in written if fault.clause in each.check.clauses), fault.engine)
    # A fault that merely breaks the engine proves nothing, unless crashing is the fault.
    wanted = "errored" if fault.says.startswith("crashes") else "failed"
    caught = [result.id for result in replay(own, fault.engine, seed) if result.status == wanted]
    found = _property_that_finds(fault, seed) if with_properties else None
    return FaultFinding(fault.id, fault.clause, fault.says, caught, found)


@dataclass(frozen=True)
class HollowFinding:
    engine: str
    conforms: bool
    wrongly_passed: list[str]


def try_hollow(place: int, seed: int) -> HollowFinding:
    hollow = HOLLOW_ENGINES[place]
    written = [each for each in recordings(seed) if isinstance(each.check, Scenario) and each.check.binding]
    results = list(replay((each.check for each in written), hollow.fault.engine, seed))
    statuses = {result.status for result in results}
    wrongly_passed = [
        result.id
        for recording, result in zip(written, results, strict=True)
        if result.status == "passed" and hollow.misses_the_point(recording.exchanges)
    ]
    conforms = "passed" in statuses and statuses.isdisjoint({"failed", "errored"})
    return HollowFinding(hollow.fault.says, conforms, wrongly_passed)
