"""A feed's book as the referee would hold it, for the laws of a price that is shared."""

from collections import Counter, OrderedDict, defaultdict
from collections.abc import Mapping
from decimal import Decimal

from matchproof.audit.feeds import book as feed
from matchproof.protocol.values import Quantity, read_quantity, show
from matchproof.referee import queues
from matchproof.referee.breach import LEFT_OPEN
from matchproof.referee.model import OPPOSITE, Book, Level, Order
from matchproof.rulebook.figures import Figures


def as_quantity(lots: feed.Number) -> Quantity:
    return lots if isinstance(lots, int) else read_quantity(show(lots))


class Mirror:
    def __init__(self, book: feed.Book, figures: Figures) -> None:
        self._feed, self._book = book, Book(figures)
        self._joined_the_best: dict[Level, OrderedDict[Order, None]] = defaultdict(OrderedDict)
        self._orders: dict[feed.Order, Order] = {}
        for side in feed.SIDE_NAMES:
            for order in book.in_turn(side):
                self.entered(order)

    def entered(self, order: feed.Order) -> None:
        lots, price = as_quantity(order.remaining), Decimal(order.price)
        twin = self._orders[order] = Order(str(order.id), self._book, feed.SIDE_NAMES[order.side], price, lots)
        twin.shown, twin.earliest, twin.latest = lots, order.latest, order.latest
        side = self._book.sides[twin.side]
        if (level := side.add(twin, price)) is side.best() and lots >= (self._book.figures.threshold or 0):
            self._joined_the_best[level][twin] = None

    def left(self, order: feed.Order) -> None:
        twin = self._orders.pop(order)
        level = self._book.level_of(twin)
        self._book.sides[twin.side].remove(twin, level)
        self._joined_the_best[level].pop(twin, None)
        if not level.orders:
            del self._joined_the_best[level]

    def changed(self, order: feed.Order) -> None:
        twin, lots = self._orders[order], as_quantity(order.remaining)
        self._book.level_of(twin).volume += lots - twin.remaining
        twin.remaining, twin.shown, twin.latest = lots, lots, order.latest

    def note_fill(self, order: feed.Order, lots: feed.Number) -> None:
        self._orders[order].filled += as_quantity(lots)

    def contest(self, got: Mapping[feed.Order, feed.Number]) -> tuple[Level, dict[str, Quantity]] | None:
        """Of the fills at one price: its level and what each order got, unless there was nothing to share."""
        level = self._book.level_of(self._orders[next(iter(got))])
        theirs = {str(order.id): as_quantity(lots) for order, lots in got.items()}
        if len(level.orders) == 1 or sum(theirs.values()) >= level.volume:
            return None
        level.holders = (None,) if self._book.figures.threshold is None else (None, *self.tops(level, got))
        return level, theirs

    def tops(self, level: Level, got: Mapping[feed.Order, feed.Number]) -> list[Order]:
        """No feed marks the top order. It set the price, or first joined it at the best; or a snapshot hides which."""
        of_a_snapshot = (self._orders[each] for each in got if each.earliest <= self._feed.snapshot_until)
        firsts = (next(iter(each), None) for each in (level.orders.values(), self._joined_the_best[level]))
        return list(dict.fromkeys(filter(None, (*firsts, *of_a_snapshot))))

    def is_judged(self, level: Level, got: dict[str, Quantity]) -> bool:
        """It raises a Breach where the shares are wrong, whichever order is the top one."""
        lots, reached = sum(got.values()), Counter[str]()
        arriving = Order("", self._book, OPPOSITE[next(iter(level.orders.values())).side], level.price, lots)
        queues.check_shared(arriving, level, got, lots, reached)
        return not reached[LEFT_OPEN]
