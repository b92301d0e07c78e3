"""The queues about a finding, kept small enough to draw."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

FRONT = 6  # orders of each queue that are drawn, beside those that took part
MOST_QUEUES, MOST_NAMED = 6, 12


class Queue(NamedTuple):
    side: str  # buy or sell
    price: str
    front: list[tuple[str, str]]  # each order's id and lots
    further: list[tuple[str, str]]  # those further back that took part
    depth: int


def queue_of(
    side: str, price: str, orders: Iterable[tuple[str, str]], named: Iterable[tuple[str, str]], depth: int
) -> Queue:
    """Both lists are in the order of the queue."""
    front = list(islice(orders, FRONT))
    return Queue(side, price, front, list(islice((each for each in named if each not in front), MOST_NAMED)), depth)
