"""Which open readings an engine's answers fit."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from matchproof.protocol.client import Exchange
from matchproof.protocol.engine import Message
from matchproof.reference_engine import Readings
from matchproof.rulebook.checks import Scenario
from matchproof.rulebook.readings import can_be_told, open_points
from matchproof.selftest.faults.answers import reproduces
from matchproof.selftest.faults.reference import reference

MOST_OTHER_POINTS = 3


class _Noting(Readings):
    """The default readings, noting which of them the engine consults."""

    def __getattribute__(self, name: str) -> object:
        if name in Readings.__dataclass_fields__:
            vars(self).setdefault("consulted", set()).add(name.replace("_", "-"))
        return super().__getattribute__(name)


def consulted(transcript: Sequence[Exchange]) -> set[str]:
    """The open points that bear on the reference engine's answers to some requests."""
    readings = _Noting()
    engine = reference(readings)
    for request, _ in transcript:
        engine.handle(request)
    return set(vars(readings).get("consulted", ()))


def _departures(points: Sequence[str], count: int) -> Iterator[dict[str, str]]:
    """Each way of departing from the default on so many of some points."""
    for chosen in combinations(points, count):
        for readings in product(*(Readings.choices()[point][1:] for point in chosen)):
            yield dict(zip(chosen, readings, strict=True))


def _answers(readings: dict[str, str], transcript: Sequence[Exchange]) -> list[Message]:
    engine = reference(Readings.named(readings))
    return [engine.handle(request) for request, _ in transcript]


def _bearing(points: Sequence[str], assignments: list[dict[str, str]], transcript: Sequence[Exchange]) -> list[str]:
    """The points of which another reading changes some answer. Trying combinations of all would take too long."""
    usual = [(each, _answers(each, transcript)) for each in assignments]
    return [
        point
        for point in points
        if any(
            _answers(each | other, transcript) != answers
            for other in _departures([point], 1)
            for each, answers in usual
        )
    ]


def fitting_readings(
    scenario: Scenario, transcript: Sequence[Exchange], passed: bool, thorough: bool
) -> dict[str, list[str]]:
    """For each of a scenario's open points, the readings under which the reference engine answers the same.

    Other points may bear on the outcome too, so they are varied as well: always if `thorough`, and
    otherwise only where the default does not fit, since it is slow.
    """
    own = {point: open_points()[point] for point in scenario.open_points if can_be_told(point)}
    # Of a point in a user's rulebook, a pass shows the default and a failure shows nothing.
    shown = {point: [open_points()[point].default] for point in scenario.open_points if passed and point not in own}
    if not own:
        return shown
    assignments = [dict(zip(own, each, strict=True)) for each in product(*(point.readings for point in own.values()))]

    def fitting(others: dict[str, str]) -> list[dict[str, str]]:
        return [each for each in assignments if reproduces(reference(Readings.named(each | others)), transcript)]

    default = assignments[0]
    found = fitting({})
    if thorough or default not in found:
        bearing = _bearing(sorted(consulted(transcript) - set(own)), assignments, transcript)
        for count in range(1, MOST_OTHER_POINTS + 1):
            if count == 1 or not found:
                found += [each for others in _departures(bearing, count) for each in fitting(others)]
    if passed:  # then the default fits, whatever else the engine reports beside it
        found.append(default)
    return shown | {
        name: [each for each in point.readings if any(fit[name] == each for fit in found)]
        for name, point in own.items()
    }
