"""Handing scenarios to pytest-bdd.

It gets each case written out plainly, under its id and with no tags. It is then safe from all that it would
pass in silence, and from markers, encodings and hooks in the project around it.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest
import pytest_bdd

from matchproof.rulebook.checks import Check, Scenario
from matchproof.scenario.world import World
from matchproof.suite.own_steps import with_own_steps

_numbers = count()


class Stage:
    """Writes out the scenarios of one feature file when the first of them is played."""

    world: World
    scenario: Scenario

    def __init__(self, checks: Iterable[Check], folder: Path) -> None:
        self._folder = folder
        self._request: pytest.FixtureRequest | None = None
        self._written: dict[str, Path] = {}
        self._by_file: dict[str, list[Scenario]] = defaultdict(list)
        for check in checks:
            if isinstance(check, Scenario):
                self._by_file[check.file].append(check)

    def _feature(self, file: str) -> Path:
        if file not in self._written:
            lines = [f"Feature: {file}"]
            for scenario in self._by_file[file]:
                # Our own steps are handed their tables directly, which pytest-bdd is slow to parse and copy.
                steps = (step if step.owner else replace(step, table=()) for step in scenario.steps)
                lines += [f"Scenario: {scenario.id}", *(line for step in steps for line in step.lines())]
            self._written[file] = self._folder / f"{next(_numbers)}.feature"
            self._written[file].write_text("\n".join(lines), "utf-8")
        return self._written[file]

    def pytest_bdd_before_step(self, request: pytest.FixtureRequest) -> None:
        if request is self._request:
            self.world.steps_begun += 1

    def play(self, scenario: Scenario, request: pytest.FixtureRequest, world: World) -> None:
        self.world, self.scenario, self._request = world, scenario, request
        test = pytest_bdd.scenario(str(self._feature(scenario.file)), scenario.id)(lambda: None)
        with with_own_steps(scenario, world):
            test(request, {})
        if world.steps_begun != len(scenario.steps):
            raise RuntimeError(f"pytest-bdd ran {world.steps_begun} of the steps of {scenario.id}")
