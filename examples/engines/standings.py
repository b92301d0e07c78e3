"""How an engine stands on each capability, and in all."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from matchproof.reports.verdict import VERDICTS
from matchproof.rulebook.checks import Check
from matchproof.rulebook.library import shelf
from matchproof.runner.results import Result, Status

from .catalogue import Finding
from .examination import Examination
from .explanations import NOT_PASSED, cases_of, is_generated, unexplained

COLUMNS = ("engine", "version", "claims", "passed", "not passed", "unsupported", "faults", "conventions", "verdict")


@dataclass
class Cell:
    is_claimed: bool = False
    passed: int = 0
    findings: list[Finding] = field(default_factory=list)  # faults first
    unexplained: int = 0

    @property
    def word(self) -> str:
        if not self.is_claimed:
            return "not claimed"
        if self.unexplained:
            return "unexplained"
        if self.findings:
            return self.findings[0].kind
        return "passed" if self.passed else "not tested"


def subjects(check: Check) -> frozenset[str]:
    """The capabilities that a check is about. Every check needs an algorithm, which counts only if it needs no more."""
    algorithms = {contract.capability for contract in shelf().contracts.values()}
    return check.capabilities - algorithms or check.capabilities


def all_cases(examination: Examination, finding: Finding) -> list[Result]:
    """The smallest first. The whole run is used only for a finding that the quick one does not meet."""
    whole = examination.whole.results if examination.whole else []
    return cases_of(finding, examination.quick.results) or cases_of(finding, whole)


def cells(examination: Examination, checks: Mapping[str, Check]) -> dict[str, Cell]:
    engine, run = examination.engine, examination.quick
    found = defaultdict(Cell, {name: Cell(is_claimed=True) for name in run.engine.capabilities})
    for result in run.results:
        if result.status == Status.PASSED:
            for name in subjects(checks[result.id]):
                found[name].passed += 1
    for result in unexplained(engine.findings, run.results) + unexplained(engine.faults, examination.whole_failures):
        for name in subjects(checks[result.id]):
            found[name].unexplained += 1
    for finding in (*engine.faults, *engine.conventions):
        cases = all_cases(examination, finding)
        telling = [
            each for each in cases if not is_generated(each)
        ] or cases  # generated flow mixes all that is claimed
        for name in finding.capabilities or {name for each in telling for name in subjects(checks[each.id])}:
            found[name].findings.append(finding)
    return found


def verdict(examination: Examination) -> str:
    return VERDICTS[examination.whole.exit_status] if examination.whole else "not run"


def row(examination: Examination) -> tuple[object, ...]:
    """The counts are those of the quick run, and the verdict is that of the whole one."""
    engine, run = examination.engine, examination.quick
    unsupported = sum(each.status == Status.SKIPPED and not each.unclaimed for each in run.results)
    counts = (run.summary[Status.PASSED], sum(run.summary[each] for each in NOT_PASSED), unsupported)
    found = (len(engine.faults), len(engine.conventions))
    return (engine.name, run.engine.version, len(run.engine.capabilities), *counts, *found, verdict(examination))
