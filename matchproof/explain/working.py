"""Running the reference engine's allocation over a book, and keeping its working."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from matchproof.errors import MatchproofError
from matchproof.explain.question import Question
from matchproof.reference_engine import Readings, allocation, iceberg, matching
from matchproof.reference_engine.allocation import Allocation, Queue
from matchproof.reference_engine.book import OPPOSITE, SELL, Book, Level, Order
from matchproof.reference_engine.market import Market
from matchproof.rulebook.contracts import usual_time

MOST_ROUNDS = 10_000


@dataclass(frozen=True)
class Round:
    """One share-out of what shows at one price. Lists follow the queue, whose orders are at `places` in the book."""

    price: Decimal | None
    lots: int  # still to trade when it starts
    places: list[int]
    queue: Queue
    fills: list[int]
    shared: Allocation | None  # None under price-time

    def stages(self) -> Iterator[tuple[str, int, Sequence[int]]]:
        """Each step's kind, its number among those of that kind, and what it gave each order."""
        if self.shared is None:
            yield "time", 1, self.fills
            return
        if self.queue.holder is not None:
            yield "priority", 1, [self.shared.priority * (at == self.queue.holder) for at in range(len(self.places))]
        if any(self.queue.makers):
            yield "market-makers", 1, self.shared.preference
        for number, each in enumerate(self.shared.passes, start=1):
            yield "pass", number, each.given


@dataclass(frozen=True)
class Working:
    rounds: list[Round]
    fills: list[int]  # in the order of the question's book


def _rest(question: Question, market: Market, book: Book, side: str) -> None:
    for place, given in enumerate(question.orders):
        if given.side in (None, side):
            order = Order(str(place), book.instrument.symbol, side, None, given.lots, maker=given.market_maker or None)
            order.peak, order.priority_taken = given.visible, given.priority_taken
            order.shown = given.showing or iceberg.next_slice(order)
            level = market.add(order, Decimal(given.price or 0))
            if given.priority:
                level.holder = order


def _share(question: Question, market: Market, level: Level, lots: int, exponent: int) -> Round:
    instrument, readings = question.instrument, market.readings
    places = [int(name) for name in level.queue]
    price = question.orders[places[0]].price
    queue = matching.queue_at(level, instrument, readings)
    if matching.by_time(instrument, readings):
        taken = dict(matching.earliest_first(level, lots))
        return Round(price, lots, places, queue, [taken.get(order, 0) for order in level.queue.values()], None)
    shared = allocation.allocate(queue, lots, exponent, instrument.maker_share, readings)
    if level.holder is not None:
        level.holder.priority_taken += shared.priority
    return Round(price, lots, places, queue, shared.fills, shared)


def work(question: Question, readings: Readings | None = None, exponent: int | None = None) -> Working:
    """Trade the incoming order through the book, perhaps under other readings or the other formula."""
    book = Book(question.instrument)
    symbol = book.instrument.symbol
    market = Market(usual_time(question.day), question.environment, readings or question.readings, {symbol: book})
    incoming = Order("", symbol, question.side or SELL, question.limit, question.incoming)
    _rest(question, market, book, OPPOSITE[incoming.side])
    working = Working([], [0] * len(question.orders))
    while incoming.remaining and (level := book.facing(incoming).best()) and incoming.accepts(level.price):
        if len(working.rounds) == MOST_ROUNDS:
            raise MatchproofError(f"This takes more than the limit of {MOST_ROUNDS:,} prices and refills.")
        done = _share(question, market, level, incoming.remaining, exponent or question.exponent)
        working.rounds.append(done)
        for place, order, lots in zip(done.places, list(level.queue.values()), done.fills, strict=True):
            if lots:
                working.fills[place] += lots
                incoming.remaining -= lots
                matching.deplete(market, book, level, order, lots)
    return working
