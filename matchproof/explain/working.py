"""Sending an order through the reference engine's own sweep, and keeping its working."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from matchproof.errors import MatchproofError
from matchproof.explain.question import Question
from matchproof.reference_engine import Readings, iceberg, matching
from matchproof.reference_engine.allocation import Allocation, Stage
from matchproof.reference_engine.book import OPPOSITE, SELL, Book, Level, Order
from matchproof.reference_engine.market import Market
from matchproof.rulebook.contracts import usual_time

KINDS = {"top": "priority", "makers": "market-makers", "passes": "pass"}  # where an explanation has its own name
MOST_ROUNDS = 10_000
GROUP = "the incoming order's"


@dataclass(frozen=True)
class Round:
    """One share-out of what shows at one price. Lists follow the queue, whose orders are at `places` in the book."""

    price: Decimal | None
    places: list[int]
    shared: Allocation

    def stages(self) -> Iterator[tuple[str, int, Stage]]:
        """Each stage with its kind, and its number among those of that kind."""
        seen: Counter[str] = Counter()
        for stage in self.shared.stages:
            kind = KINDS.get(stage.step.kind, stage.step.kind)
            seen[kind] += 1
            yield kind, seen[kind], stage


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
            order.group = GROUP if given.same_group else None
            level = market.add(order, Decimal(given.price or 0))
            if given.priority:
                level.holder = order


def work(question: Question, readings: Readings | None = None, exponent: int | None = None) -> Working:
    """Trade the incoming order through the book, perhaps under other readings or the other formula."""
    book = Book(replace(question.instrument, exponent=exponent))
    symbol = book.instrument.symbol
    market = Market(usual_time(question.day), question.environment, readings or question.readings, {symbol: book})
    incoming = Order("", symbol, question.side or SELL, question.limit, question.incoming)
    _rest(question, market, book, OPPOSITE[incoming.side])
    working = Working([], [0] * len(question.orders))

    def keep(level: Level, shared: Allocation) -> None:
        if len(working.rounds) == MOST_ROUNDS:
            raise MatchproofError(f"This takes more than the limit of {MOST_ROUNDS:,} prices and refills.")
        places = [int(name) for name in level.queue]
        working.rounds.append(Round(question.orders[places[0]].price, places, shared))
        for place, lots in zip(places, shared.fills, strict=True):
            working.fills[place] += lots

    market.on_allocation, market.arriving_group = keep, GROUP
    matching.sweep(market, book, incoming)
    return working
