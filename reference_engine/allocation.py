"""Who gets what at one price: each step of a list hands out some of what the steps before it left."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import NamedTuple

from . import makers, sharing
from .readings import Readings
from .steps import Step


@dataclass(frozen=True)
class Queue:
    """The orders at one price, earliest first."""

    sizes: Sequence[int]
    holder: int | None = None  # the place of the priority order
    allowance: int | None = None  # what is left of its cap; None for no cap
    makers: Sequence[str | None] = ()  # the market maker behind each order
    mates: Sequence[bool] = ()  # whether each is of the arriving order's group


class Portion(NamedTuple):
    """What a step gave each order. Where it shared by weight, an order's factor is its weight over `whole`."""

    given: list[int]
    weights: Sequence[int] = ()
    whole: int = 1


class Stage(NamedTuple):
    """The working of one step, or of one of its passes."""

    place: int  # of the step in its list
    step: Step
    lots: int  # those that reached it
    room: list[int]  # what each order could still take
    portion: Portion


@dataclass
class Allocation:
    queue: Queue
    lots: int  # still to hand out
    room: list[int]
    readings: Readings
    stages: list[Stage] = field(default_factory=list)

    @property
    def fills(self) -> list[int]:
        return [size - left for size, left in zip(self.queue.sizes, self.room, strict=True)]

    def given_by(self, kind: str) -> list[int]:
        """What the latest step of a kind gave each order."""
        latest = (stage.portion.given for stage in reversed(self.stages) if stage.step.kind == kind)
        return next(latest, [0] * len(self.room))


def priority_lots(size: int, allowance: int | None, lots: int) -> int:
    """The priority order fills first, up to the cap (TPR-2.4-cap, MET-7.2-cap)."""
    return min(size, lots) if allowance is None else min(size, lots, allowance)


def sharing_volumes(
    queue: Queue, room: Sequence[int], preference: Sequence[int], exponent: int, readings: Readings
) -> list[int]:
    """The volume with which each order enters the share-out (MET-7.2-rest, MET-7.3-rest)."""
    volumes = list(room)
    if readings.maker_weight == "original":
        volumes = [left and left + got for left, got in zip(room, preference, strict=True)]
    # The metals notice says that the holder shares by its remainder; the London notice is silent.
    if exponent > 1 and queue.holder is not None and room[queue.holder]:
        if readings.holder_weight == "original":
            volumes[queue.holder] = queue.sizes[queue.holder]
        elif readings.holder_weight == "nothing" and sum(room) > room[queue.holder]:
            volumes[queue.holder] = 0
    return volumes


def time_step(state: Allocation, step: Step) -> Iterator[Portion]:
    room = state.room
    yield Portion(sharing.hand_out(room, room, ceil(step.share * state.lots), range(len(room))))


def top_step(state: Allocation, step: Step) -> Iterator[Portion]:
    holder, allowance = state.queue.holder, state.queue.allowance
    if holder is not None:
        if allowance is not None:
            allowance = max(0, allowance - state.fills[holder])
        given = [0] * len(state.room)
        given[holder] = priority_lots(state.room[holder], allowance, state.lots)
        yield Portion(given)


def makers_step(state: Allocation, step: Step) -> Iterator[Portion]:
    if any(state.queue.makers) and (step.shares or step.at_least):
        yield Portion(makers.own_preference(state.room, state.queue.makers, state.lots, step))
    elif any(state.queue.makers):
        yield Portion(makers.preference(state.room, state.queue.makers, state.lots, step.share, state.readings))


def group_step(state: Allocation, step: Step) -> Iterator[Portion]:
    if any(state.queue.mates):
        wanted = [size * is_mate for size, is_mate in zip(state.room, state.queue.mates, strict=True)]
        yield Portion(sharing.hand_out(wanted, state.room, state.lots, range(len(wanted))))


def pro_rata_sizes(state: Allocation) -> list[int]:
    """What each order has left. Only a contract whose rules leave it open is given other readings of that."""
    sizes, holder = list(state.room), state.queue.holder
    if (reading := state.readings.pro_rata_sizes) != "remaining":
        after_top = (size - top for size, top in zip(state.queue.sizes, state.given_by("top"), strict=True))
        sizes = [size if left or reading == "all-after-top" else 0 for left, size in zip(sizes, after_top, strict=True)]
    if state.readings.capped_top == "sits-out" and holder is not None and state.given_by("top")[holder]:
        sizes[holder] = 0
    return sizes


def pro_rata_step(state: Allocation, step: Step) -> Iterator[Portion]:
    if state.lots:
        sizes = pro_rata_sizes(state)
        whole = sum(sizes) or 1
        shares = (size * state.lots // whole for size in sizes)
        given = [
            min(share, left) if share >= step.minimum else 0 for share, left in zip(shares, state.room, strict=True)
        ]
        yield Portion(given, sizes, whole)


def leveling_step(state: Allocation, step: Step) -> Iterator[Portion]:
    if state.lots:
        shared = next((each.portion for each in reversed(state.stages) if each.step.kind == "pro-rata"), None)
        took_part = shared.weights if shared else state.room
        wanted = [0 if got or not size else 1 for got, size in zip(state.given_by("pro-rata"), took_part, strict=True)]
        yield Portion(
            sharing.hand_out(wanted, state.room, state.lots, sharing.largest_first(state.room, state.readings))
        )


def passes_step(state: Allocation, step: Step) -> Iterator[Portion]:
    """An exponent of 1 shares by size alone (MET-7.4i)."""
    room, lots, readings = state.room, state.lots, state.readings
    volumes = sharing_volumes(state.queue, room, state.given_by("makers"), step.exponent, readings)
    if lots == sum(room):
        passes = iter([sharing.Pass(lots, room, lots, room)] if lots else [])
    elif step.exponent == 1 and readings.pro_rata_rounding != "passes":
        passes = sharing.rounded_down_once(volumes, room, lots, readings)
    else:
        passes = sharing.passes(volumes, room, lots, step.exponent, readings)
    return (Portion(each.given, each.weights, each.whole) for each in passes)


def function_step(state: Allocation, step: Step) -> Iterator[Portion]:
    """The function is shown only the orders that can still take something."""
    assert step.function is not None
    if state.lots:
        fills = iter(step.function([size for size in state.room if size], state.lots))
        yield Portion([next(fills) if size else 0 for size in state.room])


STEPS: dict[str, Callable[[Allocation, Step], Iterator[Portion]]] = {
    "time": time_step,
    "top": top_step,
    "makers": makers_step,
    "group": group_step,
    "pro-rata": pro_rata_step,
    "leveling": leveling_step,
    "passes": passes_step,
    "function": function_step,
    "unchecked": time_step,
}


def allocate(queue: Queue, lots: int, steps: Sequence[Step], readings: Readings) -> Allocation:
    """Share an incoming order among a queue, and keep the working."""
    state = Allocation(queue, min(lots, sum(queue.sizes)), list(queue.sizes), readings)
    for place, step in enumerate(steps):
        for portion in STEPS[step.kind](state, step):
            state.stages.append(Stage(place, step, state.lots, state.room, portion))
            state.lots -= sum(portion.given)
            state.room = [left - got for left, got in zip(state.room, portion.given, strict=True)]
    return state
