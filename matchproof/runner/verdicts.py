"""A verdict for each rulebook of a run."""

from dataclasses import dataclass

from matchproof.rulebook.library import bundled, shelf
from matchproof.rulebook.parts import Rulebook
from matchproof.runner.coverage import Coverage
from matchproof.runner.results import NO_VERDICT, Result, Run, exit_status_of


@dataclass(frozen=True)
class RulebookVerdict:
    rulebook: Rulebook
    results: list[Result]  # of its own clauses, and of those that it includes in its contracts
    verified: int  # of its own clauses
    testable: int

    @property
    def was_tested(self) -> bool:
        return self.exit_status != NO_VERDICT

    @property
    def exit_status(self) -> int:
        return exit_status_of(self.results)


def by_rulebook(run: Run) -> list[RulebookVerdict]:
    """None for a run of other features."""
    verified = set(Coverage.of(run.results, run.in_suite).verified)
    verdicts = []
    for rulebook in () if run.options.paths else shelf().chosen:
        own = {clause.id for clause in rulebook.notice.clauses if clause.testable}
        results = [each for each in run.results if rulebook.name in each.rulebooks or not own.isdisjoint(each.clauses)]
        verdicts.append(RulebookVerdict(rulebook, results, len(own & verified), len(own)))
    return verdicts


def not_run(run: Run) -> list[Rulebook]:
    """The bundled rulebooks that a default run leaves out, though the engine claims one of their capabilities."""
    if shelf().named or run.options.paths:
        return []
    others = (each for each in bundled().values() if not each.default)
    return [each for each in others if not run.engine.capabilities.isdisjoint(each.capabilities)]
