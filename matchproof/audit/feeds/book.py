"""The book that a feed draws. Feeds run to millions of records, so it is far lighter than the referee's."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol

from matchproof.audit.ladders import MOST_QUEUES, Queue, queue_of
from matchproof.protocol.values import show

BUY, SELL = 1, -1
SIDE_NAMES = {BUY: "buy", SELL: "sell"}
Number = Any  # ints throughout one feed, or else Decimals
Name = int | str


class Order:
    """A rank is a price times its side, so that the best is the highest on both.

    Its place in the queue dates from somewhere between two moments.
    """

    __slots__ = ("book", "earliest", "id", "latest", "rank", "remaining", "side")

    def __init__(self, book: "Book", name: Name, side: int, rank: Number, lots: Number, moment: int) -> None:
        self.book, self.id, self.side, self.rank, self.remaining = book, name, side, rank, lots
        self.earliest = self.latest = moment

    @property
    def price(self) -> str:
        return self.book.show_price(self.rank * self.side)


class Watcher(Protocol):
    def entered(self, order: Order) -> None: ...
    def left(self, order: Order) -> None: ...
    def changed(self, order: Order) -> None: ...


class Book:
    """`orders` may be shared between books, where a feed's ids are."""

    def __init__(self, symbol: str, show_price: Callable[[Number], str], orders: dict[Name, Order]) -> None:
        self.symbol, self.show_price, self.orders = symbol, show_price, orders
        self.queues: dict[int, dict[Number, OrderedDict[Name, Order]]] = {BUY: {}, SELL: {}}
        self.ranks: dict[int, list[Number]] = {BUY: [], SELL: []}
        self.moment = self.snapshot_until = 0
        self.is_whole = True  # as far as is known, it has every order that shows
        self.unknown_because = ""  # why the feed may not have shown an order arriving
        self.watcher: Watcher | None = None

    def add(self, name: Name, side: int, price: Number, lots: Number) -> Order:
        """At the back of its queue, in the place of any order of that name."""
        orders, rank = self.orders, price * side
        if name in orders:
            orders[name].book.remove(orders[name])
        self.moment = moment = self.moment + 1
        order = orders[name] = Order(self, name, side, rank, lots, moment)
        queues = self.queues[side]
        if rank not in queues:
            queues[rank] = OrderedDict()
            insort(self.ranks[side], rank)
        queues[rank][name] = order
        if self.watcher:
            self.watcher.entered(order)
        return order

    def remove(self, order: Order) -> None:
        del self.orders[order.id]
        queues = self.queues[order.side]
        queue = queues[order.rank]
        del queue[order.id]
        if not queue:
            del queues[order.rank]
            ranks = self.ranks[order.side]
            del ranks[bisect_left(ranks, order.rank)]
        if self.watcher:
            self.watcher.left(order)

    def reduce(self, order: Order, lots: Number) -> None:
        """It keeps its place."""
        if lots >= order.remaining:
            self.remove(order)
            return
        order.remaining -= lots
        if self.watcher:
            self.watcher.changed(order)

    def doubt(self, order: Order) -> None:
        """It may have gone to the back."""
        self.moment = order.latest = self.moment + 1
        if self.watcher:
            self.watcher.changed(order)

    def clear(self, reason: str = "") -> None:
        """With a reason, the real book may still hold orders."""
        for order in [*self.in_turn(BUY), *self.in_turn(SELL)]:
            self.remove(order)
        self.is_whole, self.unknown_because = not reason, reason

    def in_turn(self, side: int) -> Iterator[Order]:
        queues = self.queues[side]
        for rank in reversed(self.ranks[side]):
            yield from queues[rank].values()

    def ladder(self, named: Iterable[Order]) -> list[Queue]:
        """The prices of some orders, which may since have left or come back, and the best of each side."""
        named = list(named)
        places = [*((each.side, each.rank) for each in named), *((s, r[-1]) for s, r in self.ranks.items() if r)]
        drawn = []
        for side, rank in list(dict.fromkeys(places))[:MOST_QUEUES]:
            if queue := self.queues[side].get(rank):
                there = sorted({queue[each.id] for each in named if each.id in queue}, key=lambda each: each.latest)
                price = self.show_price(rank * side)
                drawn.append(queue_of(SIDE_NAMES[side], price, _rungs(queue.values()), _rungs(there), len(queue)))
        return drawn


def _rungs(orders: Iterable[Order]) -> Iterator[tuple[str, str]]:
    return ((str(each.id), show(each.remaining)) for each in orders)
