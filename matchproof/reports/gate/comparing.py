"""What changed from one run to another."""

from collections import defaultdict
from dataclasses import dataclass

from matchproof.errors import MatchproofError
from matchproof.reports.gate.judging import got_worse
from matchproof.rulebook.clauses import clauses
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, WRONG, Result, Run, Status

DIRECTIONS = ("worse", "better", "changed", "added", "removed")


@dataclass(frozen=True)
class Change:
    id: str
    direction: str  # one of DIRECTIONS
    clause: str
    was: str
    now: str
    diagnosis: str = ""


def _direction(old: Result | None, new: Result | None) -> str:
    if old is None or new is None:
        return "added" if old is None else "removed"
    if got_worse(old.status, new.status):
        return "worse"
    if old.status != new.status:
        return "better" if new.status == Status.PASSED else "changed"
    differently = new.status == Status.FAILED and (old.step, old.comparison) != (new.step, new.comparison)
    return "changed" if differently else ""


def _change(name: str, old: Result | None, new: Result | None) -> Change | None:
    if not (direction := _direction(old, new)):
        return None
    both = [each for each in (new, old) if each is not None]
    telling = next((each for each in both if each.status in WRONG), both[0])  # a failed property names what broke
    was, now = (each.status if each else "" for each in (old, new))
    return Change(name, direction, next(iter(telling.clauses), ""), was, now, new.diagnosis if new else "")


@dataclass(frozen=True)
class Difference:
    old: Run
    new: Run
    changes: list[Change]
    in_common: int

    @classmethod
    def between(cls, old: Run, new: Run) -> "Difference":
        before, after = ({result.id: result for result in run.results} for run in (old, new))
        if before.keys().isdisjoint(after):
            raise MatchproofError("The two reports have no scenario in common, so there is nothing to compare.")
        found = (_change(name, before.get(name), after.get(name)) for name in after | before)
        return cls(old, new, [change for change in found if change], len(before.keys() & after.keys()))

    def count(self, direction: str) -> int:
        return sum(change.direction == direction for change in self.changes)

    @property
    def exit_status(self) -> int:
        return DOES_NOT_CONFORM if self.count("worse") or self.new.stopped else CONFORMS

    def by_clause(self, *directions: str) -> dict[str, list[Change]]:
        """In the order of the rulebook; within a clause, the worse first."""
        grouped = defaultdict(list)
        for direction in directions:
            for change in self.changes:
                if change.direction == direction:
                    grouped[change.clause].append(change)
        return {clause: grouped[clause] for clause in (*clauses(), *grouped) if clause in grouped}

    @property
    def conditions(self) -> dict[str, tuple[str, str]]:
        """What differs in how the two runs were made, and so may explain a change."""
        before, after = self.old.conditions, self.new.conditions
        return {what: (before[what], after[what]) for what in before if before[what] != after[what]}

    @property
    def readings(self) -> dict[str, tuple[list[str], list[str]]]:
        """The open points, tested in both, that the two engines read differently."""
        before, after = self.old.readings, self.new.readings
        return {point: (before[point], now) for point, now in after.items() if before.get(point, now) != now}
