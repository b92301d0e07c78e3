"""Who gets what at one price under the pro rata algorithms: priority order, market makers, then all."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from . import makers, sharing
from .readings import Readings
from .sharing import Pass


@dataclass(frozen=True)
class Queue:
    """The orders at one price, earliest first."""

    sizes: Sequence[int]
    holder: int | None = None  # the place of the priority order
    allowance: int | None = None  # what is left of its cap; None for no cap
    makers: Sequence[str | None] = ()  # the market maker behind each order


@dataclass(frozen=True)
class Allocation:
    """The fills, with the working that led to them."""

    fills: list[int]
    priority: int
    preference: list[int]
    passes: list[Pass]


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


def allocate(queue: Queue, lots: int, exponent: int, maker_share: Fraction, readings: Readings) -> Allocation:
    """Share an incoming order among a queue. An exponent of 1 shares by size alone (MET-7.4i)."""
    room = list(queue.sizes)
    lots = min(lots, sum(room))

    priority = 0
    if queue.holder is not None:
        priority = priority_lots(room[queue.holder], queue.allowance, lots)
        room[queue.holder] -= priority
        lots -= priority

    preference = makers.preference(room, queue.makers, lots, maker_share, readings)
    room = [left - got for left, got in zip(room, preference, strict=True)]
    lots -= sum(preference)

    volumes = sharing_volumes(queue, room, preference, exponent, readings)
    if lots == sum(room):
        passes = [Pass(lots, room, lots, room)] if lots else []
    elif exponent == 1 and readings.pro_rata_rounding != "passes":
        passes = list(sharing.rounded_down_once(volumes, room, lots, readings))
    else:
        passes = list(sharing.passes(volumes, room, lots, exponent, readings))

    fills = [sum(parts) for parts in zip(preference, *(each.given for each in passes), strict=True)]
    if queue.holder is not None:
        fills[queue.holder] += priority
    return Allocation(fills, priority, preference, passes)
