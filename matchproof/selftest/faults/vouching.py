"""Whether a route is sound for a scenario, by the reference engine under each reading that bears on it."""

from functools import partial
from itertools import combinations

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.errors import EngineError, MatchproofError, Mismatch, Unsupported
from matchproof.protocol.client import Exchange
from matchproof.reference_engine import Readings
from matchproof.rulebook.checks import Scenario
from matchproof.scenario.playing import play
from matchproof.scenario.world import World
from matchproof.selftest.faults.fitting import consulted
from matchproof.selftest.faults.reference import reference


def _played(scenario: Scenario, readings: dict[str, str]) -> list[Exchange] | None:
    """Its exchanges, if it passes."""
    client = Client(partial(InProcessEngine, partial(reference, Readings.named(readings))))
    client.transcript = []
    world = World(client, scenario.capabilities)
    try:
        play(scenario, world)
        world.finish()
    except (Mismatch, EngineError, Unsupported, MatchproofError):
        return None
    return client.transcript


def readings_against(plain: Scenario, routed: Scenario) -> dict[str, str] | None:
    """Some readings under which only the route fails: one other, or two that each change some answer."""
    if (usual := _played(routed, {})) is None:
        return {}
    bearing = []
    for point in sorted(consulted(usual)):
        for reading in Readings.choices()[point][1:]:
            exchanges = _played(routed, {point: reading})
            if exchanges is None and _played(plain, {point: reading}) is not None:
                return {point: reading}
            bearing += [(point, reading)] * (exchanges != usual)
    pairs = (dict(each) for each in combinations(bearing, 2))
    return next((each for each in pairs if _played(routed, each) is None and _played(plain, each) is not None), None)


def reference_agrees(plain: Scenario, routed: Scenario) -> bool:
    return readings_against(plain, routed) is None
