"""A contract: a row of a rulebook's data. Each trait is stated there; none follows from a name or an algorithm."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import StrEnum
from functools import cache, cached_property
from zoneinfo import ZoneInfo

from matchproof.protocol.engine import Message
from matchproof.rulebook.allocation import AllocationStep, first_of
from matchproof.rulebook.house_rules import FURTHER_TYPES, HOUSE_RULES, Rule

USUAL_TIME = time(14, tzinfo=UTC)  # every market is open then
USUAL_TICK = "0.01"
ROOM_BELOW = 100  # ticks that generated flow needs between its middle and zero
ICEBERGS_FROM = date(2013, 7, 29)  # RQ-1.1-date
ICEBERG_DAY = date(2013, 8, 5)  # the Monday after

_BROUGHT = {"makers": "market-makers", "group": "priority-groups"}  # by a step

SharingFunction = Callable[[list[int], int], list[int]]


class Icebergs(StrEnum):
    PLAIN = "plain"  # the mechanics, with no limits
    POLICY = "policy"  # the reserved quantity notice's date and limits
    REFUSED = "refused"  # by that notice
    OPEN = "open"  # its source is silent


@dataclass(frozen=True)
class Blame:
    """The clauses that each kind of wrong fill breaks, the likeliest first."""

    shares: tuple[str, ...] = ()
    size: tuple[str, ...] = ()  # an overfill, or lots left unallocated
    price: tuple[str, ...] = ()
    top: tuple[str, ...] = ()
    cap: tuple[str, ...] = ()
    makers: tuple[str, ...] = ()
    rounding_up: tuple[str, ...] = ()
    formula: tuple[str, ...] = ()  # the formula of another contract or day


@dataclass(frozen=True)
class Change:
    first_day: Mapping[str, date]  # by environment
    allocation: tuple[AllocationStep, ...]
    blame: Blame


@dataclass(frozen=True)
class Aim:
    """The clauses that a property speaks for, and the rules that its orders must reach."""

    clauses: tuple[str, ...]
    reach: tuple[str, ...]


@dataclass(frozen=True)
class Split:
    first_day: date
    minimums: Mapping[int, int]  # by tenor


@dataclass(frozen=True)
class Hours:
    zone: ZoneInfo
    pause_from: time
    pause_until: time
    early_closes: Mapping[date, time]
    late_opens: Mapping[date, time]  # the day before each is a holiday

    def surely_match(self, moment: datetime) -> bool:
        """Weekends and holidays count too: a book that is closed takes no orders, so it gives nothing to misjudge."""
        if not 1 < moment.year < 9999:
            return False
        local = moment.astimezone(self.zone)
        day, clock = local.date(), local.time()
        if clock < self.late_opens.get(day, time.min) or day + timedelta(days=1) in self.late_opens:
            return False
        start = self.early_closes.get(day, self.pause_from)
        if start <= self.pause_until:
            return not start <= clock < self.pause_until
        return self.pause_until <= clock < start  # the pause spans midnight


@dataclass(frozen=True, kw_only=True)
class Contract:
    """schemas/rulebook.json describes each trait."""

    name: str
    title: str
    rulebook: str
    capability: str
    family: str
    kind: str
    tick: Decimal
    lot: Decimal
    price: Decimal
    usual_day: date
    allocation: tuple[AllocationStep, ...]
    blame: Blame
    aims: Mapping[str, Aim]
    by_name: bool = False
    odd_lots_are_open: bool = False
    top_in_empty_side_is_open: bool = False
    top_outlasts_better_price: bool = False
    top_below_minimum_is_open: bool = False
    market_makers: bool = False
    icebergs: Icebergs = Icebergs.PLAIN
    settings: tuple[str, ...] = ("tick",)
    own_numbers: tuple[str, ...] = ()
    tenor: int | None = None
    months: tuple[int, ...] = ()
    split: Split | None = None
    hours: Hours | None = None
    changes: tuple[Change, ...] = ()
    variations: tuple[Message, ...] = ({},)
    other_days: tuple[date, ...] = ()
    served: tuple[Message, ...] = ({},)
    rules: Mapping[str, Rule] = field(default_factory=dict)  # settled points, house rules and further order types
    field_patterns: Message = field(default_factory=dict)
    functions: Mapping[str, SharingFunction] = field(default_factory=dict, compare=False)  # by what its steps call them

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"Contract({self.name!r})"

    @property
    def has_iceberg_policy(self) -> bool:
        return self.icebergs in (Icebergs.POLICY, Icebergs.REFUSED)

    @property
    def brings(self) -> frozenset[str]:
        """The capabilities that an engine claims along with a contract whose steps cannot work without them."""
        return frozenset(
            name for kind, name in _BROUGHT.items() if first_of(kind, self.allocation) and not self.by_name
        )

    @cached_property
    def choices(self) -> dict[str, str]:
        """Its settled points and house rules, as a reset lists them."""
        return {name: rule.choice for name, rule in self.rules.items() if rule.choice}

    def rule(self, name: str) -> str:
        """The reading that it settles on, or its choice of a house rule; else nothing."""
        return self.choices.get(name, "")

    @cached_property
    def further_types(self) -> dict[str, str]:
        """Each one's capability, with its clause."""
        named = {HOUSE_RULES[name].capability if name in HOUSE_RULES else name: r for name, r in self.rules.items()}
        return {capability: rule.clause for capability, rule in named.items() if capability in FURTHER_TYPES}

    def clause_of(self, name: str) -> str:
        """Of one of its rules. A scenario may use a further order type that its contract does not name."""
        return self.rules[name].clause if name in self.rules else "FND-rests"

    def rules_on(self, day: date, environment: str) -> tuple[tuple[AllocationStep, ...], Blame]:
        for change in reversed(self.changes):
            if day >= change.first_day[environment]:
                return change.allocation, change.blame
        return self.allocation, self.blame

    def order_fields(self, number: int) -> Message:
        """The fields that each of its orders must carry, different for each number where they ask for one."""

        fields = self.field_patterns.items()
        return {name: _as_a_format(each).format(number) if isinstance(each, str) else each for name, each in fields}


NUMBER_BLANK = re.compile(r"\{number(?::([0-9]{1,2}))?\}")


@cache
def _as_a_format(pattern: str) -> str:
    parts = NUMBER_BLANK.split(pattern)  # text, then the width of a blank, and so on
    texts = [each.replace("{", "{{").replace("}", "}}") if each else "" for each in parts]
    return "".join(f"{{0:0{each or 1}d}}" if at % 2 else each for at, each in enumerate(texts))


def usual_time(day: date) -> datetime:
    return datetime.combine(day, USUAL_TIME)
