"""A rulebook's steps.py under pytest: it acts only where a scenario was found to use it, and its slips are told."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import pytest
from pytest_bdd.parsers import StepParser

from matchproof.errors import EngineError, MatchproofError, Mismatch, Unsupported
from matchproof.rulebook.checks import Scenario
from matchproof.rulebook.code import described, place_of
from matchproof.rulebook.library import shelf
from matchproof.rulebook.parts import STEPS_FILE, Rulebook
from matchproof.scenario.own_steps import definitions_of
from matchproof.scenario.world import World

_owners: ContextVar[dict[str, str] | None] = ContextVar("owners", default=None)


def owner_of(text: str) -> str:
    """The rulebook that defines a step of the scenario in hand, if one does."""
    return (_owners.get() or {}).get(text, "")


class _Confined(StepParser):
    """Or a loosely worded step could take the place of ours in an included scenario, and pass it."""

    def __init__(self, as_written: StepParser, rulebook: str) -> None:
        super().__init__(as_written.name)
        self.as_written, self._rulebook = as_written, rulebook

    def is_matching(self, name: str) -> bool:
        return owner_of(name) == self._rulebook and self.as_written.is_matching(name)

    def parse_arguments(self, name: str) -> dict[str, Any] | None:
        return self.as_written.parse_arguments(name)


def register_own_steps(config: pytest.Config) -> None:
    for rulebook in (each for each in shelf().in_use if each.has_steps):
        for definition in definitions_of(rulebook):
            if not isinstance(definition.parser, _Confined):
                definition.parser = _Confined(definition.parser, rulebook.name)
        if not config.pluginmanager.is_registered(module := rulebook.code.module(STEPS_FILE)):
            config.pluginmanager.register(module)


def _as_ours(error: BaseException, rulebook: Rulebook, has_a_reply: bool) -> Exception:
    """A failed check is the engine's fault, and so is a field missing from a reply. Any other error is the step's."""
    if isinstance(error, pytest.skip.Exception):
        return Unsupported(str(error))
    if isinstance(error, AssertionError | pytest.fail.Exception):
        frame = place_of(error, rulebook.folder)
        return Mismatch(str(error) or f"The step's check failed: {frame.line if frame else 'it gives no message'}")
    if isinstance(error, KeyError | IndexError) and has_a_reply:
        return Mismatch(f"The reply lacks what a step looked for. {described(error, rulebook.folder)}")
    if isinstance(error, pytest.FixtureLookupError):
        return MatchproofError(f"{rulebook.folder / STEPS_FILE}: the step takes {error.argname}, which is no fixture")
    return MatchproofError(described(error, rulebook.folder))


@contextmanager
def with_own_steps(scenario: Scenario, world: World) -> Iterator[None]:
    token = _owners.set({step.text: step.owner for step in scenario.steps if step.owner})
    try:
        yield
    except (Mismatch, EngineError, Unsupported, MatchproofError):
        raise
    except (Exception, SystemExit, pytest.skip.Exception, pytest.fail.Exception) as error:
        owner = scenario.steps[world.steps_begun - 1].owner
        if not owner:
            raise
        rulebook = next(each for each in shelf().in_use if each.name == owner)
        raise _as_ours(error, rulebook, world.own_step_read_a_reply) from None
    finally:
        _owners.reset(token)
