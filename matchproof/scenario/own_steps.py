"""The ordinary pytest-bdd steps in a rulebook's steps.py."""

import inspect
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from matchproof.rulebook.checks import Step
from matchproof.rulebook.parts import STEPS_FILE, Rulebook

_FIXTURE_PREFIX = "pytestbdd_stepdef_"


def definitions_of(rulebook: Rulebook) -> list[Any]:
    """pytest-bdd keeps each step as a fixture in the module, whose value has the step's `type` and `parser`."""
    names = vars(rulebook.code.module(STEPS_FILE)) if rulebook.has_steps else {}
    return [inspect.unwrap(fixture)() for name, fixture in names.items() if name.startswith(_FIXTURE_PREFIX)]


def phrases_of(rulebook: Rulebook) -> list[tuple[str, str]]:
    """Each step's keyword and wording."""
    return [(each.type or "any", _parser(each).name) for each in definitions_of(rulebook)]


def roles_of(steps: tuple[Step, ...]) -> Iterator[str]:
    """Given, when or then, as the keywords say."""
    role = "given"
    for step in steps:
        role = role if step.keyword == "And" else step.keyword.lower()
        yield role


def with_owners(steps: tuple[Step, ...], rulebooks: list[Rulebook]) -> tuple[Step, ...]:
    """Mark the steps that some rulebooks define. Theirs come before ours, so that no later phrase can take one over."""
    definitions = [(rulebook.name, each) for rulebook in rulebooks for each in definitions_of(rulebook)]

    def owner(step: Step, role: str) -> str:
        fitting = (
            name for name, each in definitions if each.type in (None, role) and _parser(each).is_matching(step.text)
        )
        return next(fitting, "")

    if not definitions:
        return steps
    return tuple(replace(step, owner=owner(step, role)) for step, role in zip(steps, roles_of(steps), strict=True))


def _parser(definition: Any) -> Any:
    """As it was written, before a run confines it to its own rulebook's scenarios."""
    return getattr(definition.parser, "as_written", definition.parser)
