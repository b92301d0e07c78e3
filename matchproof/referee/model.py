"""What the referee knows of a book, and what it only half knows."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import pairwise, takewhile
from typing import TYPE_CHECKING

from matchproof.protocol.values import Quantity
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.library import shelf
from matchproof.rulebook.waivers import Waivers

if TYPE_CHECKING:
    from matchproof.referee.contenders import Largest
    from matchproof.referee.odd_lots import OddLots

SIDES = ("buy", "sell")
OPPOSITE = {"buy": "sell", "sell": "buy"}


@dataclass(slots=True, eq=False)
class Order:
    id: str
    book: "Book"
    side: str
    price: Decimal | None
    remaining: Quantity
    peak: Quantity | None = None  # an iceberg's visible quantity
    shown: Quantity | None = None  # None where it depends on a reading
    peak_is_known: bool = True
    # Its place in the queue dates from somewhere between these two moments.
    earliest: int = 0
    latest: int = 0
    maker: str | None = None
    flagged: bool = False  # to split the spread, and large enough on entry under some reading
    filled: Quantity = 0  # since it came to rest
    is_stop: bool = False  # while it waits
    outlives_the_day: bool = False
    largest_peak: Quantity = 0  # of those that it has had before its present one
    trader: str | None = None
    self_trade: str | None = None
    post_only: bool = False
    hidden: bool = False  # `shown` is then all that it has, which no view shows
    all_or_none: bool = False
    minimum: Quantity = 0  # until it has arrived
    expires: datetime | None = None
    oco: str | None = None
    peg: str | None = None
    peg_offset: Decimal = Decimal(0)
    peg_levels: int = 0
    group: str | None = None
    account: str | None = None
    is_at_market: bool = False  # a market order that rests
    reserve_since: int | None = None  # when its reserve joined the others, if that is known
    history: str = ""  # the clause of the last thing that could have moved it in the queue

    def accepts(self, price: Decimal) -> bool:
        return self.price is None or (price <= self.price if self.side == "buy" else price >= self.price)

    @property
    def is_unusual(self) -> bool:
        """It does not simply take its turn among the orders that show."""
        return self.hidden or self.all_or_none

    @property
    def is_plain(self) -> bool:
        """It has no term that bears on how it meets the book."""
        return not (self.post_only or self.all_or_none or self.minimum or self.self_trade or self.oco)

    def is_keener_than(self, other: "Order") -> bool:
        """Of two resting orders on one side."""
        assert self.price is not None
        return self.price != other.price and not other.accepts(self.price)

    @property
    def hides(self) -> bool:
        return self.shown != self.remaining


@dataclass(slots=True, eq=False)
class Level:
    price: Decimal
    orders: dict[str, Order] = field(default_factory=OrderedDict)  # a plain dict slows as its front is taken
    volume: Quantity = 0  # hidden volume included
    # Who may hold the priority flag, None standing for nobody. Empty where anyone may.
    holders: tuple[Order | None, ...] = (None,)
    has_had_top: bool | None = False  # where a house rule asks; None if that depends on a reading
    special: dict[Order, None] = field(default_factory=dict)  # those with a reserve, or a claim of their own
    left_out: Quantity = 0  # of a view: the volume of the orders, behind these, that can have no share
    by_size: tuple["Largest", ...] = ()  # once it has been deep
    grown: list[Order] | None = None  # what `by_size` has yet to hear of; None where it must be made afresh

    def note(self, order: Order) -> None:
        """It has come, or has been revised."""
        if order.peak is not None or order.maker or order.group is not None:
            self.special[order] = None
        if self.grown is not None:
            self.grown.append(order)
            if len(self.grown) > len(self.orders):
                self.grown, self.by_size = None, ()

    @property
    def hides(self) -> bool:
        return any(order.hides for order in self.special)

    def order_is_known(self) -> bool:
        return all(ahead.latest < behind.earliest for ahead, behind in pairwise(self.orders.values()))

    def slices_are_known(self) -> bool:
        return all(order.shown is not None and order.peak_is_known for order in self.special)

    def send_back(self, order: Order, moment: int) -> None:
        self.orders[order.id] = self.orders.pop(order.id)
        order.earliest = order.latest = moment

    def with_only(self, orders: Iterable[Order]) -> "Level":
        """A view of some of its orders."""
        kept = {order.id: order for order in orders}
        view = Level(self.price, kept, sum(order.remaining for order in kept.values()), self.holders)
        view.special = {order: None for order in kept.values() if order in self.special}
        return view

    def doubt_holder(self) -> None:
        if self.holders and None not in self.holders:
            self.holders = (*self.holders, None)


class Side:
    def __init__(self, highest_first: bool) -> None:
        self.levels: dict[Decimal, Level] = {}
        self.unusual = 0  # how many of its orders are
        self.traders: dict[str | None, int] = {}  # how many orders each has here
        self.fed: dict[Decimal, Quantity] = {}  # the lots at each price, by the engine's depth feed
        self._prices: list[Decimal] = []
        self._highest_first = highest_first

    def __iter__(self) -> Iterator[Level]:
        return map(self.levels.__getitem__, reversed(self._prices) if self._highest_first else self._prices)

    def best(self) -> Level | None:
        if not self._prices:
            return None
        return self.levels[self._prices[-1] if self._highest_first else self._prices[0]]

    def volume_within(self, price: Decimal | None) -> Quantity:
        """The lots that an opposing order with this limit can reach."""
        reached = (each for each in self if price is None or next(iter(each.orders.values())).accepts(price))
        return sum(level.volume for level in reached)

    def add(self, order: Order, price: Decimal) -> Level:
        level = self.levels.get(price)
        if level is None:
            level = self.levels[price] = Level(price)
            insort(self._prices, price)
        level.orders[order.id] = order
        level.volume += order.remaining
        level.note(order)
        if order.hidden or order.all_or_none:
            self.unusual += 1
        self.traders[order.trader] = self.traders.get(order.trader, 0) + 1
        return level

    def remove(self, order: Order, level: Level) -> None:
        del level.orders[order.id]
        level.volume -= order.remaining
        if level.special:
            level.special.pop(order, None)
        if order.hidden or order.all_or_none:
            self.unusual -= 1
        if (orders := self.traders.pop(order.trader)) > 1:
            self.traders[order.trader] = orders - 1
        if order in level.holders:
            level.holders = tuple(dict.fromkeys(None if each is order else each for each in level.holders))
        if not level.orders:
            del self.levels[level.price]
            del self._prices[bisect_left(self._prices, level.price)]


class Book:
    def __init__(self, figures: Figures, waivers: Waivers | None = None, odd_lots: "OddLots | None" = None) -> None:
        self.figures, self._waivers = figures, waivers or Waivers()
        self.odd_lots = odd_lots  # without it, odd lots that the rules leave open are not judged
        self.sides = {"buy": Side(highest_first=True), "sell": Side(highest_first=False)}
        self.last_prices: list[Decimal] = []  # those that may be the last trade's; kept only where a law needs it
        self.in_call = False
        self.lost = False  # something happened that the notices leave open, and that cannot be followed

    def excuses(self, clause: str) -> bool:
        """Whether the clause is waived, or its rulebook leaves it out."""
        return self._waivers.excuse(clause) or clause in shelf().left_out_in(self.figures.contract)

    def best_prices(self) -> tuple[Decimal | None, Decimal | None]:
        bid, offer = self.sides["buy"].best(), self.sides["sell"].best()
        return bid.price if bid else None, offer.price if offer else None

    @property
    def is_crossed(self) -> bool:
        bid, offer = self.best_prices()
        return bid is not None and offer is not None and bid >= offer

    def orders(self) -> list[Order]:
        return [order for side in self.sides.values() for level in side for order in level.orders.values()]

    def facing(self, order: Order) -> Side:
        return self.sides[OPPOSITE[order.side]]

    def within_reach(self, order: Order) -> list[Order]:
        """The opposing orders within an order's limit, best first."""
        levels = takewhile(lambda level: order.accepts(level.price), self.facing(order))
        return [each for level in levels for each in level.orders.values()]

    def level_of(self, order: Order) -> Level:
        assert order.price is not None, "only priced orders rest"
        return self.sides[order.side].levels[order.price]
