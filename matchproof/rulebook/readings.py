"""The register of points that the rulebooks leave open."""

from matchproof.rulebook.library import bundled, shelf
from matchproof.rulebook.parts import OpenPoint


def open_points() -> dict[str, OpenPoint]:
    return shelf().open_points


def can_be_told(point: str) -> bool:
    """Whether the reference engine can take each reading of an open point. It knows only the bundled rulebooks'."""
    return any(rulebook.open_points.get(point) == open_points()[point] for rulebook in bundled().values())
