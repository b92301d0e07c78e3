"""A run's failures, by cause. `selftest.causes` works the causes out, and notes them on each result."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from matchproof.protocol.engine import Message
from matchproof.runner.results import WRONG, Result, Status

MOST_WAIVERS = 3


@dataclass(frozen=True)
class Cause:
    says: str
    clauses: list[str]
    results: list[Result]  # the smallest case first

    @property
    def waivers(self) -> list[str]:
        """The few clauses whose waivers would settle every one of its failures, if a few would."""
        if any(each.status != Status.FAILED or each.was_required for each in self.results):
            return []
        left, chosen = [[*filter(None, [each.only_breaks]), *each.clauses] for each in self.results], list[str]()
        while left and all(left) and len(chosen) < MOST_WAIVERS:
            counts = Counter(name for names in left for name in dict.fromkeys(names))
            chosen.append(max(counts, key=lambda name: (name in self.clauses, counts[name])))
            left = [names for names in left if chosen[-1] not in names]
        return [] if left else chosen

    def as_json(self) -> Message:
        return {"clauses": self.clauses, "scenarios": [each.id for each in self.results], "says": self.says}


def _size(result: Result) -> tuple[int, bool, bool, int, int]:
    """The case that is most about the blamed clause; then a written one; then one with small numbers and few lines."""
    places = (at for at, name in enumerate(result.clauses) if name in result.blamed)
    text = "".join(result.steps)
    is_large = not text or bool(re.search("[0-9]{5}", text))
    return next(places, 99), bool(result.saved), is_large, len(result.steps), sum(each.isdigit() for each in text)


def causes_of(results: Iterable[Result]) -> list[Cause]:
    """The most harmful first. A report of an earlier release names none, so there each scenario is its own."""
    groups = defaultdict(list)
    for result in (each for each in results if each.status in WRONG):
        groups[result.cause or result.diagnosis or result.slug, tuple(result.blamed)].append(result)
    ordered = sorted((sorted(each, key=_size) for each in groups.values()), key=lambda g: (g[0].harm, -len(g)))
    return [
        Cause(first.cause or first.diagnosis or first.name, first.blamed or first.clauses, [first, *others])
        for first, *others in ordered
    ]
