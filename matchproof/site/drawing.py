"""Shapes for the rulebook's pictures. The style sheet colours them, so they follow light and dark."""

from dataclasses import dataclass, field
from typing import Any

from matchproof.runner.loading import rulebook_scenarios
from matchproof.scenario.vocabulary import bind


@dataclass(frozen=True)
class Shape:
    element: str
    attributes: dict[str, str | int]
    text: str = ""


@dataclass
class Panel:
    """One SVG. Its description says in words what it shows."""

    width: int
    height: int
    description: str = ""
    shapes: list[Shape] = field(default_factory=list)

    def _add(self, element: str, style: str, text: str = "", **places: float) -> None:
        self.shapes.append(Shape(element, {"class": style, **{name: round(at) for name, at in places.items()}}, text))

    def box(self, x: float, y: float, width: float, height: float, style: str) -> None:
        self._add("rect", style, x=x, y=y, width=width, height=height, rx=2)

    def line(self, x1: float, y1: float, x2: float, y2: float, style: str = "axis") -> None:
        self._add("line", style, x1=x1, y1=y1, x2=x2, y2=y2)

    def label(self, x: float, y: float, text: object, style: str = "") -> None:
        self._add("text", style, str(text), x=x, y=y)


@dataclass(frozen=True)
class Picture:
    name: str
    clause: str  # that it stands under
    title: str
    caption: str
    panels: list[Panel]
    sources: tuple[str, ...] = ()  # the scenarios that its figures are read from


def blanks_of(case: str) -> list[dict[str, Any]]:
    """What fills the blanks and the table of each step of a bundled case, as the step itself is given it."""
    (scenario,) = (each for each in rulebook_scenarios() if each.id == case)
    return [bind(step.text, step.table).keywords for step in scenario.steps]


def tables_of(case: str) -> list[list[dict[str, Any]]]:
    return [step["rows"] for step in blanks_of(case) if "rows" in step]
