"""A run's verdict in words, with how much of the rulebook it speaks for."""

from matchproof.runner.coverage import Coverage
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, NO_VERDICT, Run
from matchproof.text import counted

VERDICTS = {CONFORMS: "conforms", DOES_NOT_CONFORM: "does not conform", NO_VERDICT: "no verdict"}


def totals(run: Run) -> str:
    return ", ".join(f"{number} {status}" for status, number in run.summary.items())


def headline(run: Run) -> str:
    summary = run.summary
    if run.exit_status == NO_VERDICT:
        return "NO VERDICT: every scenario was skipped."
    if run.exit_status == DOES_NOT_CONFORM:
        return f"DOES NOT CONFORM: {counted(summary['failed'] + summary['errored'], 'scenario')} failed or errored."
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
