"""The register of points that the notices leave open, from each folder's readings files."""

import tomllib
from dataclasses import dataclass
from functools import cache

from matchproof.files import package_folder
from matchproof.rulebook.clauses import notices


@dataclass(frozen=True)
class OpenPoint:
    id: str
    question: str
    clauses: list[str]
    readings: dict[str, str]  # each reading in words, the default first

    @property
    def default(self) -> str:
        return next(iter(self.readings))


@cache
def open_points() -> dict[str, OpenPoint]:
    points = {}
    for notice in notices().values():
        for path in sorted((package_folder("features") / notice.folder).rglob("readings.toml")):
            for name, point in tomllib.loads(path.read_text("utf-8")).items():
                points[name] = OpenPoint(name, **point)
    return points
