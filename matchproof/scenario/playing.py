"""Playing a scenario's steps. pytest-bdd drives them under pytest or beside a steps.py; elsewhere `play` does."""

from matchproof.errors import Unsupported
from matchproof.rulebook.checks import Scenario
from matchproof.scenario.vocabulary import Table, bind
from matchproof.scenario.world import World


def take_step(world: World, text: str, table: Table) -> None:
    world.steps_begun += 1
    bind(text, table)(world)


def play(scenario: Scenario, world: World) -> None:
    if scenario.has_own_steps:
        raise Unsupported("it has steps from a steps.py, which only pytest-bdd can take")
    for step in scenario.steps:
        take_step(world, step.text, step.table)
