"""A whole run, from options to results."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from matchproof.rules.checks import Check
from matchproof.runner.digest import features_digest
from matchproof.runner.examiner import Examiner
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Result, Run
from matchproof.runner.selection import select
from matchproof.runner.under_pytest import run_on_pytest
from matchproof.suite.loading import load_checks


def chosen_checks(options: RunOptions) -> list[Check]:
    return select(load_checks(options.paths), options)


def run_suite(options: RunOptions, on_result: Callable[[Result], None] = lambda _: None) -> Run:
    """Run the suite. A MatchproofError means that there is no verdict."""
    checks = chosen_checks(options)
    examiner = Examiner.open(options)
    with examiner.client as client:
        results = run_on_pytest(checks, examiner, on_result)
    if any(result.status in ("failed", "errored") for result in results):
        from matchproof.faults.diagnosis import diagnose  # loads the whole catalogue

        diagnose(results, checks)
    hide = options.target.redact
    engine = replace(client.greeting, name=hide(client.greeting.name), version=hide(client.greeting.version))
    suite = [] if options.paths else load_checks()
    due = [check for check in suite if check.binding and not check.is_spare(engine.capabilities)]
    in_suite = Counter(clause for check in due for clause in check.clauses)
    digest = features_digest(load_checks(options.paths))
    return Run(options, engine, results, dict(in_suite), examiner.stopped, features_digest=digest)
