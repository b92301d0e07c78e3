"""A whole run, from options to results."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from matchproof.engines.config import description
from matchproof.generators.routes.catalogue import exceptions
from matchproof.rulebook.checks import Check
from matchproof.rulebook.library import shelf, using
from matchproof.runner.digest import features_digest
from matchproof.runner.examiner import Examiner
from matchproof.runner.loading import load_checks
from matchproof.runner.options import RunOptions
from matchproof.runner.pace import Pace
from matchproof.runner.results import WRONG, Result, Run
from matchproof.runner.selection import select, shard_of
from matchproof.selftest.faults.fitting import fitting_readings
from matchproof.selftest.faults.vouching import reference_agrees
from matchproof.suite.in_turn import examine_in_turn
from matchproof.suite.parallel import run_on_workers


def chosen_checks(options: RunOptions) -> list[Check]:
    exceptions()  # so that a bad routes.toml is told before the run, and not laid to a scenario
    return shard_of(select(load_checks(options.paths), options), options.shard)


def add_diagnoses(results: list[Result], checks: list[Check]) -> None:
    if any(result.status in WRONG for result in results):
        from matchproof.selftest.causes import diagnose_and_note_causes  # loads the whole catalogue

        diagnose_and_note_causes(results, checks)


def run_suite(
    options: RunOptions,
    on_result: Callable[[Result], None] = lambda _: None,
    on_notice: Callable[[str], None] = lambda _: None,
) -> Run:
    """Run the suite. A MatchproofError means that there is no verdict."""
    with using(options.target.rulebooks):
        return _run_suite(options, on_result, on_notice)


def _run_suite(options: RunOptions, on_result: Callable[[Result], None], on_notice: Callable[[str], None]) -> Run:
    options.target.check_jobs(options.jobs)
    checks, digest = chosen_checks(options), features_digest(load_checks(options.paths))
    examiner = Examiner.open(options, fitting_readings, reference_agrees)
    with examiner.client as client:
        if options.jobs > 1:
            client.close()  # it has greeted; each worker starts its own
            results, stopped = run_on_workers(checks, options, client.greeting, on_result)
        else:
            pace, results = Pace(checks, client, options), []

            def take(result: Result) -> None:
                results.append(result)
                on_result(result)
                if notice := pace.after_a_check():
                    on_notice(notice)

            examine_in_turn(checks, range(len(checks)), examiner, take)
            stopped = examiner.stopped
    add_diagnoses(results, checks)
    hide = options.target.redact
    engine = replace(client.greeting, name=hide(client.greeting.name), version=hide(client.greeting.version))
    suite = [] if options.paths else load_checks()
    in_suite = Counter(
        clause
        for check in suite
        for clause in check.clauses
        if check.binding and not check.is_long and not check.is_spare(client.claims, clause)
    )
    configuration = [line.strip() for line in description(options.target)[1:]]  # the first only names the file
    run = Run(options, engine, results, dict(in_suite), stopped, features_digest=digest, configuration=configuration)
    return replace(run, rulebooks=[each.name for each in shelf().chosen if shelf().named])
