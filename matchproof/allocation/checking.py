"""Putting an allocation function to the scenarios and properties that it can speak for."""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.allocation.calling import AllocationFunction
from matchproof.allocation.engine import AllocationEngine
from matchproof.engines.client import Client
from matchproof.errors import MatchproofError
from matchproof.generators.settings import DEFAULT_EXAMPLES, DEFAULT_SEED
from matchproof.reports.failures import failure_lines
from matchproof.runner.allocation_scope import rule_named
from matchproof.runner.examiner import Examiner
from matchproof.runner.loading import load_checks
from matchproof.runner.options import RunOptions
from matchproof.runner.results import WRONG, Result, Status
from matchproof.text import counted

MOST_FAILURES_SHOWN = 3
_AS_ERROR = "The engine answered with an error: "


@dataclass(frozen=True, repr=False)
class Verdict:
    """It is true if the function conforms, and prints as a report."""

    rule: str
    results: list[Result]  # of the checks that ran

    @property
    def failures(self) -> list[Result]:
        return [result for result in self.results if result.status in WRONG]

    @property
    def clauses(self) -> list[str]:
        """Those that the function met: a binding check of each passed, and none failed."""
        passed = [result for result in self.results if result.status == Status.PASSED and result.binding]
        met = {clause for result in passed for clause in result.clauses}
        return sorted(met - {clause for result in self.failures for clause in result.clauses})

    @property
    def conforms(self) -> bool:
        return bool(self.clauses) and not self.failures

    def assert_conforms(self) -> None:
        __tracebackhide__ = True
        if not self.conforms:
            raise AssertionError(str(self))

    def __bool__(self) -> bool:
        return self.conforms

    def __repr__(self) -> str:
        ran = counted(len(self.results), "check")
        if self.conforms:
            lines = [f"CONFORMS to {self.rule} at one price: {ran}, of {', '.join(self.clauses)}."]
        else:
            lines = [f"DOES NOT CONFORM to {self.rule}: {len(self.failures)} of {ran} failed."]
        lines.append("The book around the function was Matchproof's, so this says nothing of any other clause.")
        if advisory := [result.id for result in self.results if result.status == Status.ADVISORY and self.conforms]:
            lines.append(f"It takes another reading than ours, which is allowed, in: {', '.join(advisory)}.")
        first_of_each: dict[str, Result] = {}
        for result in sorted(self.failures, key=lambda result: result.basis != "example"):
            first_of_each.setdefault(result.slug, result)
        for result in list(first_of_each.values())[:MOST_FAILURES_SHOWN]:
            lines += ["", *failure_lines(result, None)]
        return "\n".join(lines)


def check_allocation(
    function: AllocationFunction, rule: str, *, seed: int = DEFAULT_SEED, examples: int = DEFAULT_EXAMPLES
) -> Verdict:
    """Test `function(sizes, lots)`, which returns each resting order's fill.

    `rule` is price-time, pro-rata, time-pro-rata-earlier or time-pro-rata-updated. `seed` and `examples` are for
    the properties. The function runs in this process, with no timeout.
    """
    scope = rule_named(rule)
    if not callable(function) or examples < 1:
        raise MatchproofError("check_allocation needs a function of (sizes, lots), and one example or more.")
    with TemporaryDirectory() as folder, Client(lambda: AllocationEngine(function, scope)) as client:
        options = RunOptions(seed=seed, examples=examples, out=Path(folder), most_errors=0)
        examiner = Examiner(client, options)
        results = [examiner.examine_directly(check) for check in map(scope.narrowed, load_checks()) if check]
    return Verdict(rule, [_about_the_function(result) for result in results if result.status != Status.SKIPPED])


def _about_the_function(result: Result) -> Result:
    """Without the protocol between the suite and our book, which the caller never sees."""
    message = result.message
    if message.startswith(_AS_ERROR):
        message = message.removeprefix(_AS_ERROR).splitlines()[0]
    return replace(result, message=message, saved="")
