"""Orders, and the queues that they rest in."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field, fields
from datetime import UTC, datetime
from decimal import Decimal
from operator import attrgetter

from .contracts import Instrument

BUY, SELL = "buy", "sell"
OPPOSITE = {BUY: SELL, SELL: BUY}
ON_OPEN, ON_STOP, AFTER_OPEN = "market-on-open", "stop-market", "pre-open immediate"
ON_UNCROSS = "auction market"
LONG_AGO = datetime.min.replace(tzinfo=UTC)


@dataclass(slots=True, eq=False)
class Order:
    id: str
    symbol: str
    side: str
    price: Decimal | None  # None for a market order
    remaining: int  # hidden volume included
    time_in_force: str = "day"
    peak: int | None = None  # an iceberg's visible quantity, as set
    shown: int = 0
    maker: str | None = None  # the designated market maker who sent it
    may_split: bool = False
    priority_taken: int = 0
    trader: object = None
    waits_for: str | None = None  # such as ON_OPEN or ON_STOP, while the order is held off the book
    stop_price: Decimal | None = None
    # The common order types
    self_trade: str | None = None
    post_only: bool = False
    hidden: bool = False  # `shown` is then what it can trade in one turn, and is not published
    all_or_none: bool = False
    minimum: int | None = None  # until it has arrived
    expires: datetime | None = None
    funds: Decimal | None = None
    trail: Decimal | None = None
    is_set_off: bool = False  # a stop that only waits for its turn
    peg: str | None = None
    peg_offset: Decimal = Decimal(0)
    oco: str | None = None
    published: tuple[Decimal, int] | None = None  # its price and lots, as the feed last counted them
    # House rules and further order types
    rested: int = 0  # when it last came to rest, among all orders
    group: str | None = None
    account: object = None
    if_touched: bool = False  # its stop price, or its activation price, is reached from the other side
    trail_share: Decimal | None = None
    activation_price: Decimal | None = None  # until a trade reaches it
    peg_levels: int = 0

    def __deepcopy__(self, memo: object) -> "Order":
        """It holds nothing that can change."""
        return Order(*_values_of(self))

    def accepts(self, price: Decimal) -> bool:
        """Whether a trade at this price is within the order's limit (FND-limit)."""
        if self.price is None:
            return True
        return price <= self.price if self.side == BUY else price >= self.price


_values_of = attrgetter(*(each.name for each in fields(Order)))


@dataclass(slots=True, eq=False)
class Level:
    price: Decimal
    # An OrderedDict finds its first entry at once; a dict scans past those that have left.
    queue: OrderedDict[str, Order] = field(default_factory=OrderedDict)
    holder: Order | None = None  # each level remembers its own priority order (MET-7.4iv)
    has_had_holder: bool = False

    def __deepcopy__(self, memo: dict[int, object]) -> "Level":
        queue = OrderedDict((name, deepcopy(order, memo)) for name, order in self.queue.items())
        return Level(self.price, queue, self.holder and deepcopy(self.holder, memo), self.has_had_holder)

    def first(self) -> Order:
        return next(iter(self.queue.values()))

    def send_back(self, order: Order) -> None:
        self.queue.move_to_end(order.id)


class Side:
    """The bids or the offers of one instrument."""

    def __init__(self, side: str) -> None:
        self.levels: dict[Decimal, Level] = {}
        self.traders: dict[object, int] = {}  # how many orders each has here
        self._prices: list[Decimal] = []
        self._highest_first = side == BUY

    def __iter__(self) -> Iterator[Level]:
        """The levels, best price first (FND-best-price)."""
        prices = reversed(self._prices) if self._highest_first else self._prices
        return map(self.levels.__getitem__, prices)

    def best(self) -> Level | None:
        return self.levels[self._prices[-1 if self._highest_first else 0]] if self._prices else None

    def add(self, order: Order, price: Decimal) -> Level:
        level = self.levels.get(price)
        if level is None:
            level = self.levels[price] = Level(price)
            insort(self._prices, price)
        level.queue[order.id] = order
        self.traders[order.trader] = self.traders.get(order.trader, 0) + 1
        return level

    def remove(self, order: Order, level: Level) -> None:
        del level.queue[order.id]
        if (orders := self.traders.pop(order.trader, 1)) > 1:
            self.traders[order.trader] = orders - 1
        if level.holder is order:
            level.holder = None
        if not level.queue:
            del self.levels[level.price]
            del self._prices[bisect_left(self._prices, level.price)]


class Book:
    def __init__(self, instrument: Instrument) -> None:
        self.instrument = instrument
        self.sides = {BUY: Side(BUY), SELL: Side(SELL)}
        self.held: dict[str, Order] = {}  # those that wait for the open or for a stop price
        # Kept by sessions.phases, which is where to ask.
        self.phase, self.phase_until = "", LONG_AGO
        self.listed: bool | None = None  # None where no rule says
        self.in_call = False
        self.has_had_unusual = False  # whether a hidden or an all-or-none order has rested here

    def orders(self) -> list[Order]:
        """All that are live, on the book or held off it."""
        queued = (order for side in self.sides.values() for level in side for order in level.queue.values())
        return [*queued, *self.held.values()]

    def facing(self, order: Order) -> Side:
        return self.sides[OPPOSITE[order.side]]

    def level_of(self, order: Order) -> Level:
        assert order.price is not None, "only priced orders rest"
        return self.sides[order.side].levels[order.price]
