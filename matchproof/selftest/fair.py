"""Fair: an engine that follows any reading, and reports in any allowed way, passes everything binding."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

from matchproof.generators.properties import Property, properties
from matchproof.generators.settings import DEFAULT_EXAMPLES
from matchproof.reference_engine.engine import CAPABILITIES
from matchproof.rulebook import house_rules
from matchproof.rulebook.capabilities import ANY_STEPS, known_capabilities
from matchproof.rulebook.checks import Check
from matchproof.rulebook.further_terms import GROUPS
from matchproof.rulebook.library import shelf
from matchproof.rulebook.readings import can_be_told, open_points
from matchproof.runner.loading import load_checks
from matchproof.runner.replaying import replay
from matchproof.runner.results import Status
from matchproof.selftest.faults.freedoms import FREEDOMS, Variety
from matchproof.selftest.recording import differing, recordings

ROUND = 3  # combinations: as many as any point has readings


@dataclass(frozen=True)
class Trial:
    kind: str  # reading, combination, freedom or capability
    name: str
    variety: Variety


@dataclass(frozen=True)
class FairnessFinding:
    kind: str
    name: str
    unfair: dict[str, list[str]]  # the binding checks that it did not pass, with their clauses
    shown_by: list[str]  # the interpretations that tell it from the default
    bears_on: list[str]  # the clauses of the checks in which it answered otherwise
    readings: dict[str, str]


def trials(seed: int, combinations: int) -> Iterator[Trial]:
    idle = {
        name for each in shelf().known if not each.default and each not in shelf().in_use for name in each.open_points
    }
    points = [point for point in open_points().values() if can_be_told(point.id) and point.id not in idle]
    chance = random.Random(seed)
    for number in range(combinations):
        if number % ROUND == 0:  # each reading, and each freedom, is in some combination of a round
            dealt = {point.id: chance.sample(list(point.readings), len(point.readings)) for point in points}
            turns = {name: chance.randrange(ROUND) for name in FREEDOMS}
        readings = tuple((point, each[number % ROUND % len(each)]) for point, each in dealt.items())
        freedoms = tuple(name for name, turn in turns.items() if turn == number % ROUND)
        yield Trial("combination", f"combination {number + 1}", Variety(readings, freedoms))
    for name in FREEDOMS:
        yield Trial("freedom", name, Variety(freedoms=(name,)))
    for point in points:
        for reading in list(point.readings)[1:]:
            yield Trial("reading", f"{point.id}={reading}", Variety(((point.id, reading),)))
    # Without these, the reference engine would have no contract of a user's rulebook to be tested in.
    essential = {ANY_STEPS, *(name for contract in shelf().traded for name in contract.brings)}
    essential |= {house_rules.CAPABILITY, GROUPS}
    unused = house_rules.FURTHER_TYPES.keys() - {name for each in shelf().traded for name in each.further_types}
    for capability in known_capabilities():
        if capability in CAPABILITIES and capability not in essential | unused:
            yield Trial("capability", f"without {capability}", Variety(lacking=capability))


def _without(capability: str, seed: int) -> Iterator[Check]:
    """One case of each written scenario, and the properties that use whatever is claimed."""
    seen = set()
    for recording in recordings(seed):
        check = recording.check
        if capability in check.capabilities or "FND-deep" in check.clauses:
            continue
        if isinstance(check, Property):
            if check.is_machine and capability in check.may_use:
                yield check
        elif check.slug not in seen:
            seen.add(check.slug)
            yield check
    for check in properties():
        if check.tour and check.tour.grows and check.binding and capability not in check.capabilities:
            yield check


def try_variety(trial: Trial, seed: int) -> FairnessFinding:
    variety = trial.variety
    if variety.lacking is not None:
        checks = list(_without(variety.lacking, seed))
    elif trial.kind == "combination":  # a whole default run, routes and tours included
        recorded = {each.check.id for each in recordings(seed)}
        checks = [each for each in load_checks() if each.id in recorded or each.is_long]
    else:
        points = dict(variety.readings).keys()
        affected = (each for each in recordings(seed) if variety.freedoms or not points.isdisjoint(each.open_points))
        checks = list(differing(affected, variety.engine))
    unfair, shown_by = {}, []
    results = replay(
        checks, variety.engine, seed, trial.kind != "combination", 1 if variety.lacking else DEFAULT_EXAMPLES
    )
    for check, result in zip(checks, results, strict=True):
        if result.status == Status.SKIPPED and check.is_long:
            continue
        if result.status == Status.ADVISORY and variety.readings and not check.is_long:
            shown_by += [check.id] * any(point in check.open_points for point, _ in variety.readings)
        elif result.status != Status.PASSED:
            unfair[check.id] = list(check.clauses)
    bears_on = sorted({clause for check in checks for clause in check.clauses}) if trial.kind == "reading" else []
    return FairnessFinding(trial.kind, trial.name, unfair, shown_by, bears_on, dict(variety.readings))
