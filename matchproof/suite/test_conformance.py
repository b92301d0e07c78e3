"""The suite as pytest sees it: one test for each check."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
import pytest_bdd

from matchproof.errors import MatchproofError
from matchproof.generators.settings import DEFAULT_SEED
from matchproof.pytest_options import target_from, use_rulebooks
from matchproof.reports.failures import failure_lines
from matchproof.rulebook.checks import Check, Scenario
from matchproof.runner.examiner import Examiner
from matchproof.runner.loading import load_checks
from matchproof.runner.options import RunOptions
from matchproof.runner.results import Status
from matchproof.scenario.vocabulary import bind
from matchproof.scenario.world import World
from matchproof.selftest.faults.fitting import fitting_readings
from matchproof.selftest.faults.vouching import reference_agrees
from matchproof.suite.bdd import Stage
from matchproof.suite.own_steps import register_own_steps
from matchproof.suite.steps import AnyPhrase, matchproof_engine  # noqa: F401 - one is a fixture
from matchproof.suite.under_pytest import CHECKS, EXAMINER, RESULTS


# pytest-bdd tries every definition on every step, so one that stands for them all halves the time of a run.
@pytest_bdd.step(AnyPhrase("any phrase"))
def _take_step(matchproof_stage: Stage, text: str) -> None:
    world = matchproof_stage.world
    bind(text, matchproof_stage.scenario.steps[world.steps_begun - 1].table)(world)


def _checks(config: pytest.Config) -> list[Check]:
    if CHECKS in config.stash:
        return config.stash[CHECKS]
    return [each for each in load_checks() if not (each.is_long and config.getoption("matchproof_quick", False))]


def _options(config: pytest.Config) -> RunOptions:
    seed = config.getoption("matchproof_seed", None)
    strict = config.getoption("matchproof_strict", False)
    quick = config.getoption("matchproof_quick", False)
    return RunOptions(target_from(config), quick=quick, strict=strict, seed=DEFAULT_SEED if seed is None else seed)


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    try:
        if CHECKS not in metafunc.config.stash:
            use_rulebooks(metafunc.config)
        checks = _checks(metafunc.config)
        register_own_steps(metafunc.config)
    except MatchproofError as error:
        pytest.exit(str(error), returncode=2)
    metafunc.parametrize("check", checks, ids=lambda check: check.id)


@pytest.fixture(scope="module")
def matchproof_examiner(pytestconfig: pytest.Config) -> Iterator[Examiner]:
    if EXAMINER in pytestconfig.stash:
        yield pytestconfig.stash[EXAMINER]
        return
    options = _options(pytestconfig)
    in_worker = hasattr(pytestconfig, "workerinput")
    try:
        options.target.check_jobs(getattr(pytestconfig, "workerinput", {}).get("workercount", 1))
        examiner = Examiner.open(options, fitting_readings, reference_agrees)
    except MatchproofError as error:
        pytest.exit(str(error), returncode=2)
    with examiner.client:
        yield examiner
    if not examiner.anything_ran and not in_worker:
        pytest.fail("Every scenario was skipped, so there is no verdict.", pytrace=False)


@pytest.fixture(scope="module")
def matchproof_stage(pytestconfig: pytest.Config) -> Iterator[Stage]:
    with TemporaryDirectory(prefix="matchproof-") as folder:
        pytestconfig.pluginmanager.register(stage := Stage(_checks(pytestconfig), Path(folder)))
        yield stage
        pytestconfig.pluginmanager.unregister(stage)


@pytest.fixture
def matchproof_world(matchproof_stage: Stage) -> World:
    """The examiner's, which judges how the scenario ends."""
    return matchproof_stage.world


def test_conformance(
    check: Check, matchproof_examiner: Examiner, matchproof_stage: Stage, request: pytest.FixtureRequest
) -> None:
    if isinstance(check, Scenario):
        result = matchproof_examiner.examine(check, partial(matchproof_stage.play, check, request))
    else:
        result = matchproof_examiner.examine_directly(check)
    if RESULTS in request.config.stash:  # `matchproof run` makes its own report
        request.config.stash[RESULTS].append(result)
    elif result.status == Status.SKIPPED:
        pytest.skip(result.message)
    elif result.status == Status.PASSED and result.declined:
        pytest.skip(f"passed in part, with {sum(result.declined.values())} requests declined: {min(result.declined)}")
    elif result.status == Status.ADVISORY:
        pytest.xfail(f"{' '.join(['waived:', *result.waived]) if result.waived else 'advisory'}: {result.message}")
    elif result.status != Status.PASSED:
        pytest.fail("\n".join(failure_lines(result, matchproof_examiner.options)), pytrace=False)
