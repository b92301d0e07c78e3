"""The register of points that the rulebooks leave open."""

from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.library import bundled, shelf
from matchproof.rulebook.parts import OpenPoint


def open_points() -> dict[str, OpenPoint]:
    return shelf().open_points


def can_be_told(point: str) -> bool:
    """Whether the reference engine can take each reading of an open point. It knows only the bundled rulebooks'."""
    return any(rulebook.open_points.get(point) == open_points()[point] for rulebook in bundled().values())


def readings_in(contract: Contract, point: str) -> list[str]:
    """The one that a contract settles on, or else all of a bundled point's."""
    if settled := contract.rule(point):
        return [settled]
    return next(list(each.open_points[point].readings) for each in bundled().values() if point in each.open_points)
