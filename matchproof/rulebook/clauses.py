"""The notices and their clauses, from each folder's clauses.toml."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from matchproof.files import package_folder


@dataclass(frozen=True)
class Clause:
    id: str
    notice: str  # the prefix that its id starts with
    kind: str  # rule, example, judgement or note
    text: str
    paragraph: str = ""
    reason: str = ""  # why a note has nothing to test

    @property
    def testable(self) -> bool:
        return self.kind != "note"

    @property
    def source(self) -> str:
        name = notices()[self.notice].name
        if not self.paragraph:
            return name
        return f"{name}, {'paragraph ' if self.paragraph[0].isdigit() else ''}{self.paragraph}"


@dataclass(frozen=True)
class Notice:
    prefix: str
    folder: str
    position: int
    title: str
    name: str
    dates: str
    clauses: tuple[Clause, ...]


@cache
def notices() -> dict[str, Notice]:
    found = []
    for path in package_folder("features").glob("*/clauses.toml"):
        data = tomllib.loads(path.read_text("utf-8"))
        about = data["notice"]
        listed = tuple(Clause(notice=about["prefix"], **clause) for clause in data["clause"])
        found.append(Notice(folder=path.parent.name, clauses=listed, **about))
    return {notice.prefix: notice for notice in sorted(found, key=lambda notice: notice.position)}


@cache
def clauses() -> dict[str, Clause]:
    """Every clause, in the order of the rulebook."""
    return {clause.id: clause for notice in notices().values() for clause in notice.clauses}


def clauses_under(prefix: str, ids: Iterable[str]) -> set[str]:
    """The ids that start with a prefix. A number is taken whole: MET-1 is not the start of MET-10."""
    size = len(prefix)
    return {
        each
        for each in ids
        if prefix
        and each.lower().startswith(prefix.lower())
        and not (prefix[-1].isdigit() and each[size : size + 1].isdigit())
    }
