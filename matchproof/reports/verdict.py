"""A run's verdict in words, with how much of the rulebook it speaks for."""

from collections.abc import Iterator

from matchproof.rulebook.library import bundled, shelf
from matchproof.runner.coverage import Coverage
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, NO_VERDICT, Run, Status
from matchproof.runner.verdicts import RulebookVerdict, not_run
from matchproof.text import counted

VERDICTS = {CONFORMS: "conforms", DOES_NOT_CONFORM: "does not conform", NO_VERDICT: "no verdict"}


def totals(run: Run) -> str:
    return ", ".join(f"{number} {status}" for status, number in run.summary.items())


def headline(run: Run) -> str:
    summary = run.summary
    if run.exit_status == NO_VERDICT:
        return "NO VERDICT: every scenario was skipped."
    if run.exit_status == DOES_NOT_CONFORM:
        wrong = summary[Status.FAILED] + summary[Status.ERRORED]
        return f"DOES NOT CONFORM: {counted(wrong, 'scenario')} failed or errored."
    if run.options.shard[1] > 1:
        return "CONFORMS in this shard, which is not the whole run."
    if run.options.paths:
        return "CONFORMS to the features given."
    coverage = Coverage.of(run.results, run.in_suite)
    if len(coverage.verified) == coverage.total:
        return "CONFORMS to the whole rulebook."
    return "CONFORMS in what was tested, which is not the whole rulebook."


def coverage_sentence(run: Run) -> str:
    if run.options.shard[1] > 1:
        return "This is shard {}/{}. `matchproof merge` gives the verdict of the whole run.".format(*run.options.shard)
    if run.options.paths:
        return "Only the features given were run, so this says nothing of the rulebook as a whole."
    coverage = Coverage.of(run.results, run.in_suite)
    supplied = "configurable" in run.engine.capabilities
    return "The mechanics were verified; the suite supplied the constants. " * supplied + (
        f"Of the rulebook's {coverage.total} testable clauses: {len(coverage.verified)} verified in full, "
        f"{len(coverage.partly)} in part, {len(coverage.broken)} not met, {len(coverage.untested)} not tested."
    )


def rulebook_words(verdict: RulebookVerdict) -> tuple[str, str]:
    """A rulebook's verdict, and how much of it that speaks for."""
    words = VERDICTS[verdict.exit_status] if verdict.was_tested else "not tested"
    return words, f"{verdict.verified} of its {counted(verdict.testable, 'clause')} verified in full"


def remarks_on_choice() -> Iterator[str]:
    """What a reader must know of the rulebooks before relying on a verdict."""
    for rulebook in shelf().chosen:
        if rulebook not in bundled().values() and rulebook.name in bundled():
            yield f"{rulebook.shown_as} took the place of the bundled {rulebook.name}."
        if left_out := sorted(shelf().left_out_by(rulebook)):
            yield f"{rulebook.title} leaves out {', '.join(left_out)}."


def rulebook_remarks(run: Run) -> Iterator[str]:
    yield from remarks_on_choice()
    for rulebook in not_run(run):
        yield f"The engine also claims a capability of {rulebook.title}. Test that with --rulebook {rulebook.name}."
