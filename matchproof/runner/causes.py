"""A run's failures, by cause. `selftest.causes` works the causes out, and notes them on each result."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from matchproof.protocol.engine import Message
from matchproof.runner.results import WRONG, Result, Status


@dataclass(frozen=True)
class Cause:
    says: str
    clauses: list[str]
    results: list[Result]  # the smallest case first

    @property
    def waiver(self) -> str:
        """The clause whose waiver would settle every one of its failures, if there is one."""
        if any(each.status != Status.FAILED or each.was_required for each in self.results):
            return ""
        candidates = filter(None, [*self.clauses, self.results[0].only_breaks])
        return next((c for c in candidates if all(c in (*r.clauses, r.only_breaks) for r in self.results)), "")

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
