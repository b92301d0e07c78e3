"""The few orders of a deep price that any way of sharing some lots could reach.

So many lots go to at most so many orders: the first in the queue, the largest, and those with a claim of their own.
The rest count only by their volume.
"""

from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush
from itertools import count

from matchproof.protocol.values import Quantity
from matchproof.referee.model import Level, Order
from matchproof.rulebook.figures import Figures

SHALLOW = 64  # orders, up to which a price is judged whole


def _is_in_place(order: Order) -> bool:
    """Only such an order is sure to keep those like it, further back, from a share."""
    return order.earliest == order.latest and order.peak is None


class Largest:
    """A level's orders by size. An entry may overstate its order, and is corrected when it comes up."""

    def __init__(self, level: Level, ties: int) -> None:
        self._level, self._ties, self._numbers = level, ties, count()
        self._heap = [self._entry(order) for order in level.orders.values()]
        heapify(self._heap)

    def _entry(self, order: Order) -> tuple[Quantity, int, int, Order]:
        return -order.remaining, self._ties * order.earliest, next(self._numbers), order

    def __len__(self) -> int:
        return len(self._heap)

    def add(self, order: Order) -> None:
        heappush(self._heap, self._entry(order))

    def first(self, many: int) -> Iterable[Order]:
        found: dict[Order, None] = {}
        while self._heap and many:
            size, place, _, order = heappop(self._heap)
            if self._level.orders.get(order.id) is not order or order in found:
                continue
            if (size, place) != self._entry(order)[:2]:
                self.add(order)
            else:
                found[order] = None
                many -= _is_in_place(order)
        for order in found:
            self.add(order)
        return found


def _largest(level: Level, many: int) -> list[Order]:
    """Among equals, both the earliest and the latest."""
    if level.grown is None or len(level.by_size[0]) > 2 * len(level.orders):
        level.by_size, level.grown = (Largest(level, 1), Largest(level, -1)), []
    for index in level.by_size:
        for order in level.grown:
            index.add(order)
    level.grown.clear()
    return [order for index in level.by_size for order in index.first(many)]


def _front(level: Level, many: int, exponent: int, largest: Quantity) -> Iterator[Order]:
    """Where weights fall along the queue, it goes on until no order could outweigh so many of those ahead."""
    best: list[Quantity] = []
    behind = level.volume - sum(each.remaining - (each.shown or 0) for each in level.special)
    for order in level.orders.values():
        yield order
        ahead, behind = behind, behind - (order.shown or 0)
        if _is_in_place(order):
            heappush(best, ahead**exponent - behind**exponent)
            if len(best) > many:
                most = behind**exponent - max(behind - largest, 0) ** exponent
                if heappop(best) > most or exponent == 1:
                    return


def among_contenders(level: Level, figures: Figures, filled: Iterable[str], lots: Quantity) -> Level:
    """A view that is shared just as the whole level would be."""
    many = 2 * int(lots / figures.lot) + 2
    if len(level.orders) <= max(SHALLOW, 4 * many) or any(step.kind == "function" for step in figures.steps):
        return level
    largest = _largest(level, many)
    exponent = max(figures.exponent, *(step.exponent or 1 for step in figures.steps))
    others = [*largest, *level.special, *filter(None, level.holders), *map(level.orders.__getitem__, filled)]
    orders = dict.fromkeys([*_front(level, many, exponent, largest[0].remaining), *others])
    view = level.with_only(sorted(orders, key=lambda order: order.earliest))
    view.left_out = level.volume - view.volume
    return view
