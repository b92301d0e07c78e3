"""The record of survivors, and how a run measures up to it."""

import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from matchproof.errors import MatchproofError

RECORD = Path(__file__).with_name("survivors.toml")
VERSION = 1


class Outcome(NamedTuple):
    place: str
    line: int
    change: str
    excluded: bool
    killer: str | None


@dataclass(frozen=True)
class Record:
    target: int  # percent
    excluded_inside: frozenset[str]
    kinds: dict[str, str]
    survivors: dict[str, Counter[str]]  # by place, then by kind

    @classmethod
    def read(cls, path: Path = RECORD) -> Self:
        data = tomllib.loads(path.read_text("utf-8"))
        if data["version"] != VERSION:
            raise MatchproofError(f"{path} has version {data['version']}, not {VERSION}.")
        survivors = {
            f"{module}:{owner}": _counts(f"{module}:{owner}", entries, data["kinds"])
            for module, owners in data["survivors"].items()
            for owner, entries in owners.items()
        }
        return cls(data["target"], frozenset(data["excluded_inside"]), data["kinds"], survivors)

    def disagreements(self, outcomes: Sequence[Outcome], prefixes: tuple[str, ...]) -> Iterator[str]:
        """Too high a count is wrong too: it would leave room for a new survivor to pass unseen."""
        alive = [each for each in outcomes if each.killer is None and not each.excluded]
        found = Counter(each.place for each in alive)
        for place in sorted(found.keys() | {each for each in self.survivors if each.startswith(prefixes)}):
            recorded = self.survivors.get(place, Counter()).total()
            if found[place] != recorded:
                changes = (f"\n  line {each.line}: {each.change}" for each in alive if each.place == place)
                yield f"{place}: {found[place]} survived, and the record explains {recorded}{''.join(changes)}"

    def is_met(self, outcomes: Sequence[Outcome]) -> bool:
        counted = [each for each in outcomes if not each.excluded]
        return 100 * sum(each.killer is not None for each in counted) >= self.target * len(counted)


def _counts(place: str, entries: list[list[Any]], kinds: dict[str, str]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for entry in entries:
        match entry:
            case [int(count), str(kind), str(why)] if kind in kinds and why and count > 0:
                counts[kind] += count
            case _:
                raise MatchproofError(f"{place}: {entry} should be a count, one of {', '.join(kinds)}, and a reason.")
    return counts
