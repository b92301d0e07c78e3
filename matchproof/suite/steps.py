"""Every phrase as a pytest-bdd step, for features that are bound with pytest-bdd's own `scenarios`.

    pytest_plugins = ["matchproof.suite.steps"]  # in conftest.py

See docs/gate-in-ci.md.
"""

from collections.abc import Callable, Generator, Iterator
from typing import Any

import pytest
import pytest_bdd
from pytest_bdd.parsers import StepParser

from matchproof.engines.client import Client
from matchproof.engines.spec import open_client
from matchproof.errors import EngineError, MatchproofError, Mismatch, Unsupported
from matchproof.pytest_options import target_from, use_rulebooks
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.tags import EXTREME
from matchproof.scenario.handle import EngineHandle
from matchproof.scenario.vocabulary import Definition, bind, definitions_fitting
from matchproof.scenario.world import World, require
from matchproof.steps import vocabulary
from matchproof.suite.own_steps import owner_of
from matchproof.text import comparison_lines

_UNFINISHED = pytest.StashKey[World | None]()


class AnyPhrase(StepParser):
    def is_matching(self, name: str) -> bool:
        return bool(definitions_fitting(name)) and not owner_of(name)

    def parse_arguments(self, name: str) -> dict[str, Any]:
        return {"text": name}


class _OnePhrase(AnyPhrase):
    def __init__(self, definition: Definition) -> None:
        super().__init__(definition.phrase.shown)
        self._definition = definition

    def is_matching(self, name: str) -> bool:
        return self._definition in definitions_fitting(name) and super().is_matching(name)


def _as_step(definition: Definition) -> Callable[..., None]:
    def step(matchproof_world: World, text: str, datatable: list[list[str]] | None = None) -> None:
        bind(text, tuple(map(tuple, datatable or ())))(matchproof_world)

    step.__name__, step.__doc__ = definition.function.__name__, definition.meaning
    return step


for _definition in vocabulary():
    pytest_bdd.step(_OnePhrase(_definition))(_as_step(_definition))


def pytest_sessionstart(session: pytest.Session) -> None:
    """A step is matched before any fixture is made, and a rulebook's contracts are among its words."""
    try:
        use_rulebooks(session.config)
    except MatchproofError as error:
        pytest.exit(str(error), returncode=2)


@pytest.fixture(scope="session")
def matchproof_client(pytestconfig: pytest.Config) -> Iterator[Client]:
    """The engine that --matchproof-engine or matchproof.toml names."""
    target = target_from(pytestconfig)
    try:
        target.check_jobs(getattr(pytestconfig, "workerinput", {}).get("workercount", 1))
        client = open_client(target)
    except MatchproofError as error:
        pytest.exit(str(error), returncode=2)
    with client:
        yield client


@pytest.fixture
def matchproof_world(matchproof_client: Client, request: pytest.FixtureRequest) -> Iterator[World]:
    """One scenario's market and orders. A scenario's tags say which capabilities it needs."""
    tagged = frozenset(mark.name for mark in request.node.iter_markers()).intersection(known_capabilities())
    try:
        require(tagged, matchproof_client.claims)
    except Unsupported as reason:
        pytest.skip(str(reason))
    matchproof_client.transcript = []
    matchproof_client.at_extremes = request.node.get_closest_marker(EXTREME) is not None
    request.node.stash[_UNFINISHED] = world = World(matchproof_client, tagged)
    yield world
    _finish(request.node)  # where these names were imported, and so the hook below has no say


@pytest.fixture
def matchproof_engine(matchproof_world: World) -> EngineHandle:
    """`handle(request)` gives the engine's reply."""
    return EngineHandle(matchproof_world)


def _finish(item: pytest.Item) -> None:
    world, item.stash[_UNFINISHED] = item.stash.get(_UNFINISHED, None), None
    if world is not None and world.opened:
        world.finish()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, None, None]:
    """An outcome that no step stated fails the scenario, and what the engine cannot be asked skips it."""
    try:
        try:
            yield
            _finish(item)
        finally:
            item.stash[_UNFINISHED] = None
    except Unsupported as reason:
        raise pytest.skip.Exception(str(reason)) from None
    except (Mismatch, EngineError, MatchproofError) as error:
        lines = [str(error), *comparison_lines(getattr(error, "comparison", None))]
        raise pytest.fail.Exception("\n".join(lines), pytrace=False) from None
