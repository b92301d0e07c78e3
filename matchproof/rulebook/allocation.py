"""The allocation steps that a contract can list: what each takes, and what it does in words.

The reference engine carries each one out in `allocation.STEPS`, and the referee works it apart in `step_laws.STEPS`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show


@dataclass(frozen=True)
class AllocationStep:
    kind: str
    share: Decimal | None = None
    minimum: Decimal | None = None  # a quantity, like the cap
    cap: Decimal | None = None
    exponent: int | None = None
    function: str | None = None  # FILE.py:NAME
    clause: str = ""
    shares: tuple[tuple[str, Decimal], ...] = ()  # of the market makers who have their own, by trader
    at_least: Decimal | None = None

    def listing(self) -> Message:
        """As a reset carries it."""
        values = {name: getattr(self, name) for name in KINDS[self.kind].takes}
        values |= {"shares": {trader: show(share) for trader, share in self.shares} or None}
        given = {name: value for name, value in values.items() if value is not None}
        return {"step": self.kind} | {name: show(v) if isinstance(v, Decimal) else v for name, v in given.items()}

    @property
    def words(self) -> str:
        return KINDS[self.kind].words(self)

    @property
    def leaves_nothing(self) -> bool:
        return KINDS[self.kind].finishes and self.share is None


@dataclass(frozen=True)
class StepKind:
    words: Callable[[AllocationStep], str]
    takes: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    finishes: bool = False  # it hands out all that is left, unless it has a share
    after: str = ""  # a kind of step that must come earlier


def _percentage(share: Decimal | None) -> str:
    return f"{show(EXACT.multiply(share or 0, 100).normalize(EXACT))}%"


def _time(step: AllocationStep) -> str:
    if step.share is None:
        return "The earliest order takes all that it can, then the next."
    return f"{_percentage(step.share)} of what is left, rounded up to a lot, goes to the earliest orders."


def _top(step: AllocationStep) -> str:
    large_enough = f", if it showed at least {show(step.minimum)}" if step.minimum else ""
    until = f", until it has had {show(step.cap)}" if step.cap else ""
    return f"The order that set the price fills first{large_enough}{until}."


def _makers(step: AllocationStep) -> str:
    least = f", but {show(step.at_least)} at least" if step.at_least else ""
    own = ", ".join(f"{trader} {_percentage(share)}" for trader, share in step.shares)
    words = f"Each market maker takes {_percentage(step.share)} of what is left, rounded down to a lot{least}."
    return f"{words} Some have shares of their own: {own}." if own else words


def _pro_rata(step: AllocationStep) -> str:
    small = f" A share below {show(step.minimum)} becomes nothing." if step.minimum else ""
    return f"What is left is shared once by size, rounded down to a lot.{small}"


def _leveling(step: AllocationStep) -> str:
    return "Each order that pro rata gave nothing gets one lot: the largest first, then the earliest."


def _passes(step: AllocationStep) -> str:
    by = "size" if (step.exponent or 1) == 1 else f"size and place in the queue, with exponent {step.exponent}"
    return f"What is left is shared by {by}, pass after pass, until all has gone."


KINDS = {
    "time": StepKind(_time, takes=("share",), finishes=True),
    "top": StepKind(_top, takes=("minimum", "cap")),
    "makers": StepKind(_makers, takes=("share", "shares", "at_least"), needs=("share",)),
    "group": StepKind(lambda _: "The orders of the arriving order's own group fill first, earliest first."),
    "pro-rata": StepKind(_pro_rata, takes=("minimum",)),
    "leveling": StepKind(_leveling, after="pro-rata"),
    "passes": StepKind(_passes, takes=("exponent",), finishes=True),
    "function": StepKind(
        lambda step: f"What is left is shared by the function {step.function}.", ("function",), ("function",)
    ),
    "unchecked": StepKind(lambda _: "What is left may be shared in any way.", finishes=True),
}


def is_by_time(steps: tuple[AllocationStep, ...]) -> bool:
    return len(steps) == 1 and steps[0].kind == "time"


def first_of(kind: str, steps: tuple[AllocationStep, ...]) -> AllocationStep | None:
    return next((step for step in steps if step.kind == kind), None)
