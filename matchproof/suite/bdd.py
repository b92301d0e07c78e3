"""Handing scenarios to pytest-bdd.

It gets each case written out plainly, under its id and with no tags. It is then safe from all that it would
pass in silence, and from markers, encodings and hooks in the project around it.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

import pytest
import pytest_bdd
from pytest_bdd.parsers import StepParser

from matchproof.rulebook.checks import Check, Scenario
from matchproof.runner.loading import vocabulary
from matchproof.scenario.playing import take_step
from matchproof.scenario.vocabulary import definition_of
from matchproof.scenario.world import World

_numbers = count()


class _VocabularyParser(StepParser):
    """One parser for all phrases: pytest-bdd would try each of them on every step, which doubles a run's time."""

    def is_matching(self, name: str) -> bool:
        return any(definition_of(name) is definition for definition in vocabulary())

    def parse_arguments(self, name: str) -> dict[str, Any]:
        return {"text": name}


def _run_step(matchproof_stage: "Stage", text: str, datatable: list[list[str]] | None = None) -> None:
    take_step(matchproof_stage.world, text, tuple(map(tuple, datatable or ())))


def register_steps() -> None:
    """Define the vocabulary as pytest-bdd steps of the calling module."""
    pytest_bdd.step(_VocabularyParser("the Matchproof vocabulary"), stacklevel=2)(_run_step)


class Stage:
    """Writes out the scenarios of one feature file when the first of them is played."""

    world: World

    def __init__(self, checks: Iterable[Check], folder: Path) -> None:
        self._folder = folder
        self._written: dict[str, Path] = {}
        self._by_file: dict[str, list[Scenario]] = defaultdict(list)
        for check in checks:
            if isinstance(check, Scenario):
                self._by_file[check.file].append(check)

    def _feature(self, file: str) -> Path:
        if file not in self._written:
            lines = [f"Feature: {file}"]
            for scenario in self._by_file[file]:
                lines += [f"Scenario: {scenario.id}", *scenario.lines()]
            self._written[file] = self._folder / f"{next(_numbers)}.feature"
            self._written[file].write_text("\n".join(lines), "utf-8")
        return self._written[file]

    def play(self, scenario: Scenario, request: pytest.FixtureRequest, world: World) -> None:
        self.world = world
        test = pytest_bdd.scenario(str(self._feature(scenario.file)), scenario.id)(lambda: None)
        test(request, {})
        if world.steps_begun != len(scenario.steps):
            raise RuntimeError(f"pytest-bdd ran {world.steps_begun} of the steps of {scenario.id}")
