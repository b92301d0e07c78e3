"""Sharp: a wrong engine fails."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache, partial

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.engines.target import Target
from matchproof.errors import Unsupported
from matchproof.generators.checking import finds_a_failure
from matchproof.generators.mix import Mix
from matchproof.generators.properties import Property
from matchproof.generators.settings import Generation
from matchproof.generators.soak.flow import Flow
from matchproof.rulebook.checks import Scenario
from matchproof.rulebook.clauses import clauses, notices
from matchproof.rulebook.library import shelf
from matchproof.rulebook.shelf import Shelf
from matchproof.rulebook.venue import Venue
from matchproof.runner.examiner import MOST_EXCHANGES_KEPT
from matchproof.runner.replaying import replay
from matchproof.runner.results import WRONG, Result, Status
from matchproof.selftest.causes import note_causes
from matchproof.selftest.faults.answers import reproduces
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault
from matchproof.selftest.faults.hollow import HOLLOW_ENGINES
from matchproof.selftest.faults.reference import reference
from matchproof.selftest.faults.step_faults import ListingFault, StepFault
from matchproof.selftest.recording import Recording, differing, recordings, under_other_readings

TRIAL_ORDERS = 3000


@dataclass(frozen=True)
class FaultFinding:
    fault: str
    clause: str
    says: str
    caught_by: list[str]  # written, binding scenarios of its own clause
    found_by_property: str | None
    follows_from_steps: bool = False
    failing_clauses: int = 0  # in a sample of the suite
    blamed: list[str] = field(default_factory=list)  # of those, with the fault taken for an unknown one

    @property
    def survives(self) -> bool:
        return not (self.caught_by or (self.follows_from_steps and self.found_by_property))


def _related(fault: Fault, check: Property) -> bool:
    """Only properties of the fault's own notice are tried, so the count is a lower bound."""
    if fault.clause.startswith("RQ"):
        return "iceberg" in check.capabilities | check.may_use
    notice = clauses()[fault.clause].notice
    contracts = {each.capability for each in shelf().contracts.values() if each.rulebook == notices()[notice].rulebook}
    of_its_notice = any(clauses()[each].notice == notice for each in check.clauses)
    return notice == "FND" or of_its_notice or not contracts.isdisjoint(check.capabilities)


def _property_that_finds(fault: Fault, seed: int) -> str | None:
    related = (each for each in recordings(seed) if isinstance(each.check, Property) and _related(fault, each.check))
    for check in differing(related, fault.engine):
        assert isinstance(check, Property)
        try:
            if finds_a_failure(check, Client(partial(InProcessEngine, fault.engine)), Generation(Target(), seed)):
                return check.id
        except Unsupported:
            continue
    return None


def changes_something(fault: Fault, seed: int) -> bool:
    """A slip in a list of steps may make no difference, as when time comes before time. A soak's flow tells."""
    if not isinstance(fault, StepFault):
        return True
    contract = fault.contract
    flow = Flow(Venue.usual(contract.name), Mix().adding(contract.brings, contract), str(seed)).episode(TRIAL_ORDERS)
    sound = reference()
    return not reproduces(fault.engine(), ((request, sound.handle(request)) for request in flow))


@lru_cache(maxsize=4)
def _sample(seed: int, rulebooks: Shelf) -> list[Recording]:
    """One case of each binding scenario that is short enough for a report to keep."""
    written = (each for each in recordings(seed) if isinstance(each.check, Scenario) and each.check.binding)
    cases = defaultdict(list)
    for recording in (each for each in written if len(each.exchanges) < MOST_EXCHANGES_KEPT):
        cases[recording.check.slug].append(recording)
    return [each[turn % len(each)] for turn, each in enumerate(cases.values())]


def _blame(fault: Fault, own: list[Result], seed: int) -> tuple[int, list[str]]:
    """How many clauses have a failure, and which are blamed. Diagnosis is left out: it would know the fault."""
    sample = [each for each in _sample(seed, shelf()) if fault.clause not in each.check.clauses]
    results = [*own, *replay(differing(sample, fault.engine), fault.engine, seed)]
    ran = Counter(name for each in sample for name in each.check.clauses)
    ran.update(name for each in recordings(seed) if fault.clause in each.check.clauses for name in each.check.clauses)
    note_causes(results, (each.check for each in recordings(seed)), ran)
    failing = {name for each in results if each.status in WRONG for name in each.clauses}
    return len(failing), list(dict.fromkeys(name for each in results for name in each.blamed))


def try_fault(fault_id: str, seed: int, with_properties: bool, with_blame: bool = False) -> FaultFinding:
    fault = faults()[fault_id]
    written = (each for each in recordings(seed) if isinstance(each.check, Scenario) and each.check.binding)
    own = differing((each for each in written if fault.clause in each.check.clauses), fault.engine)
    # A fault that merely breaks the engine proves nothing, unless crashing is the fault.
    wanted = Status.ERRORED if fault.says.startswith("crashes") else Status.FAILED
    results = list(replay(own, fault.engine, seed))
    caught = [result.id for result in results if result.status == wanted]
    follows_from_steps = isinstance(fault, ListingFault)
    found = _property_that_finds(fault, seed) if with_properties or (follows_from_steps and not caught) else None
    failing, blamed = _blame(fault, results, seed) if with_blame else (0, [])
    return FaultFinding(fault.id, fault.clause, fault.says, caught, found, follows_from_steps, failing, blamed)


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
        if result.status == Status.PASSED
        and hollow.misses_the_point(recording.exchanges)
        and all(map(hollow.misses_the_point, under_other_readings(recording, seed)))  # or a reading allows it
    ]
    conforms = Status.PASSED in statuses and statuses.isdisjoint(WRONG)
    return HollowFinding(hollow.fault.says, conforms, wrongly_passed)
