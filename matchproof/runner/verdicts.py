"""A verdict for each rulebook of a run."""

from dataclasses import dataclass

from matchproof.rulebook.library import bundled, shelf
from matchproof.rulebook.parts import Rulebook
from matchproof.runner.coverage import Coverage
from matchproof.runner.results import NO_VERDICT, WRONG, Result, Run, Status


@dataclass(frozen=True)
class RulebookVerdict:
    rulebook: Rulebook
    results: list[Result]  # of its own clauses, and of those that it includes in its contracts
    verified: int  # of its own clauses
    testable: int
    exit_status: int
    partly: int = 0

    @property
    def was_tested(self) -> bool:
        return any(each.status != Status.SKIPPED for each in self.results)


def by_rulebook(run: Run) -> list[RulebookVerdict]:
    """None for a run of other features."""
    coverage = Coverage.of(run.results, run.in_suite)
    verdicts = []
    for rulebook in () if run.options.paths else shelf().chosen:
        own = {clause.id for clause in rulebook.notice.clauses if clause.testable}
        results = [
            each for each in run.results if rulebook.name in each.rulebooks or own & {*each.clauses, *each.blamed}
        ]
        status, holding = run.exit_status_of(results), shelf().clauses_of(rulebook)
        wrong = [each for each in results if each.status in WRONG]
        if wrong and all(each.blamed and holding.isdisjoint(each.blamed) for each in wrong):
            status = NO_VERDICT  # it is blocked by a fault under another rulebook
        verified, partly = (len(own.intersection(each)) for each in (coverage.verified, coverage.partly))
        verdicts.append(RulebookVerdict(rulebook, results, verified, len(own), status, partly))
    return verdicts


def not_run(run: Run) -> list[Rulebook]:
    """The bundled rulebooks that a default run leaves out, though the engine claims one of their capabilities."""
    if shelf().named or run.options.paths:
        return []
    others = (each for each in bundled().values() if not each.default)
    return [each for each in others if not run.engine.capabilities.isdisjoint(each.capabilities)]
