"""Sharing lots among the orders at one price, pass by pass. Whole numbers throughout."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .readings import Readings

# Filled orders that keep their weight can leave the others one lot a pass, in a book of millions.
MOST_PASSES_WITH_FILLED = 20


class Pass(NamedTuple):
    """One pass over the queue. An order's factor is its weight divided by `whole`."""

    lots: int
    weights: Sequence[int]
    whole: int
    given: list[int]


def queue_weights(volumes: Sequence[int], exponent: int) -> list[int]:
    """(TV - VP)^k - (TV - VP - v)^k for each order (TPR-2.2, TPR-3.1). With k = 1 that is its size."""
    behind = sum(volumes)
    weights = []
    for volume in volumes:
        weights.append(behind**exponent - (behind - volume) ** exponent)
        behind -= volume
    return weights


def whole_lots(numerator: int, denominator: int) -> int:
    """Round a share down, but never a positive one to nothing (TPR-2.3-down, TPR-2.3-up)."""
    return max(1, numerator // denominator) if numerator else 0


def largest_first(weights: Sequence[int], readings: Readings) -> list[int]:
    places = range(len(weights))
    ties = places if readings.equal_shares == "earlier" else reversed(places)
    return sorted(ties, key=weights.__getitem__, reverse=True)


def hand_out(wanted: Sequence[int], room: Sequence[int], lots: int, turns: Sequence[int]) -> list[int]:
    """Give each order in turn what it is due, never more than its volume, until the lots are spent."""
    given = [0] * len(room)
    for place in turns:
        given[place] = min(wanted[place], room[place], lots)
        lots -= given[place]
    return given


def later_volumes(volumes: Sequence[int], room: Sequence[int], number: int, readings: Readings) -> list[int]:
    """The volumes for the pass after so many. An order that sat out the first pass joins in."""
    filled_count = readings.filled_orders == "counted" and number < MOST_PASSES_WITH_FILLED
    by_original = readings.later_volumes == "original"
    return [
        ((volume or left) if by_original else left) if left else volume * filled_count
        for volume, left in zip(volumes, room, strict=True)
    ]


def passes(volumes: Sequence[int], room: Sequence[int], lots: int, exponent: int, readings: Readings) -> Iterator[Pass]:
    """Share `lots` by `volumes` until none is left (TPR-2.3). `room` is the most that each can take."""
    weights = first_weights = queue_weights(volumes, exponent)
    number = 0
    while lots:
        number += 1
        whole = sum(weights)
        ranking = weights if readings.later_ranking == "current-share" else first_weights
        wanted = [whole_lots(weight * lots, whole) for weight in weights]
        given = hand_out(wanted, room, lots, largest_first(ranking, readings))
        yield Pass(lots, weights, whole, given)
        lots -= sum(given)
        room = [left - got for left, got in zip(room, given, strict=True)]
        if lots:
            weights = queue_weights(later_volumes(volumes, room, number, readings), exponent)


def rounded_down_once(volumes: Sequence[int], room: Sequence[int], lots: int, readings: Readings) -> Iterator[Pass]:
    """The other readings of plain pro rata: round every share down, then place the odd lots."""
    while lots:
        whole = sum(volumes)
        given = [min(volume * lots // whole, left) for volume, left in zip(volumes, room, strict=True)]
        spare = [left - got for left, got in zip(room, given, strict=True)]
        if readings.pro_rata_rounding == "largest-remainder":
            turns = largest_first([volume * lots % whole for volume in volumes], readings)
            odd = hand_out([1] * len(room), spare, lots - sum(given), turns)
        else:
            odd = hand_out(spare, spare, lots - sum(given), range(len(room)))
        given = [got + extra for got, extra in zip(given, odd, strict=True)]
        yield Pass(lots, volumes, whole, given)
        lots -= sum(given)
        volumes = room = [left - got for left, got in zip(room, given, strict=True)]
