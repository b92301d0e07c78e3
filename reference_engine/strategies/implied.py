"""What an arriving order can trade with in a market that has implied prices. Nothing here changes a book."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal, localcontext

from ..book import BUY, OPPOSITE, Book, Level, Order
from ..contracts import Instrument, Leg
from ..market import Market

EXACT_DIGITS = 200  # more than sums and quotients of the protocol's prices need


@dataclass(frozen=True)
class Resting:
    """The orders at one price, and the lots that they give to each unit of a trade."""

    book: Book
    side: str
    level: Level
    lots: int

    @property
    def price(self) -> Decimal:
        return self.level.price

    def sources(self) -> Iterator["Resting"]:
        yield self


@dataclass(frozen=True)
class Implied:
    """A price in one market that orders in others make between them."""

    book: Book
    side: str
    price: Decimal
    lots: int  # in this market, for each unit of the strategy
    legs: tuple["Quote", ...]  # who the strategy trades with in its legs, apart from the taker of this price
    strategy: Resting | None = None  # the orders behind a price implied out

    def sources(self) -> Iterator[Resting]:
        if self.strategy is not None:
            yield self.strategy
        for leg in self.legs:
            yield from leg.sources()


Quote = Resting | Implied


def leg_in(strategy: Instrument, book: Book) -> Leg:
    return next(leg for leg in strategy.legs if leg.symbol == book.instrument.symbol)


def side_in(leg: Leg, side: str) -> str:
    """What an order on one side of a strategy does in a leg. It works the other way round too."""
    return side if leg.ratio > 0 else OPPOSITE[side]


def net_price(legs: tuple[Quote, ...], side: str) -> Decimal:
    """What some legs add to the price of a strategy order on one side."""
    return sum((leg.price * leg.lots * (-1 if leg.side == side else 1) for leg in legs), Decimal(0))


def to_tick(price: Decimal, tick: Decimal, side: str) -> Decimal:
    """An implied bid rounds down and an offer up, so that the strategy order keeps within its limit."""
    return (price / tick).to_integral_value(ROUND_FLOOR if side == BUY else ROUND_CEILING) * tick


def rank(quote: Quote) -> Decimal:
    """The lowest is the best."""
    return -quote.price if quote.side == BUY else quote.price


class Depth:
    """The books, less what the order in hand has already been promised."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.promised: Counter[Level] = Counter()

    def volume(self, level: Level) -> int:
        """Hidden volume counts, since a refill comes before any worse price (RQ-3.2-refill, FND-fok)."""
        return sum(order.remaining for order in level.queue.values()) - self.promised[level]

    def best(self, symbol: str, side: str, lots: int = 1) -> tuple[Resting, ...]:
        """The best so many lots on a side, or nothing if there are too few."""
        book, found = self.market.books[symbol], []
        for level in book.sides[side]:
            if taken := min(lots, self.volume(level)):
                found.append(Resting(book, side, level, taken))
                lots -= taken
                if not lots:
                    return tuple(found)
                if self.market.readings.odd_body_lot == "waits":
                    break
        return ()

    def other_sides(
        self, strategy: Instrument, side: str, wanted: list[Leg], deep: bool
    ) -> Iterator[tuple[Quote, ...]]:
        """Each way for a strategy order to trade all of some legs at once (MET-10.2)."""
        facing = [self.best(leg.symbol, OPPOSITE[side_in(leg, side)], abs(leg.ratio)) for leg in wanted]
        ways: list[list[tuple[Quote, ...]]] = [list(facing)]
        for place, leg in enumerate(wanted if deep else ()):
            for quote in self.implied_elsewhere(strategy, leg, OPPOSITE[side_in(leg, side)]):
                ways.append([*facing[:place], (quote,), *facing[place + 1 :]])
        return (tuple(quote for quotes in way for quote in quotes) for way in ways if all(way))

    def implied_elsewhere(self, strategy: Instrument, leg: Leg, side: str) -> Iterator[Implied]:
        """Prices implied into a leg by strategies that share no other leg, so that no order is counted twice."""
        book, own = self.market.books[leg.symbol], {each.symbol for each in strategy.legs}
        for symbol in book.instrument.implied_through:
            other = self.market.books[symbol].instrument
            if [abs(each.ratio) for each in other.legs if each.symbol in own] == [abs(leg.ratio)]:
                yield from self.implied_out(other, book, side, abs(leg.ratio), deep=False)

    def implied_in(self, book: Book, side: str, deep: bool) -> Iterator[Implied]:
        """Outright orders in every leg make a bid or an offer in the strategy (MET-10.1)."""
        strategy, taker = book.instrument, OPPOSITE[side]
        for legs in self.other_sides(strategy, taker, list(strategy.legs), deep):
            yield Implied(book, side, net_price(legs, taker), 1, legs)

    def implied_out(self, strategy: Instrument, book: Book, side: str, lots: int, deep: bool) -> Iterator[Implied]:
        """A strategy order and outrights in its other legs make a bid or an offer in the last (MET-10.2)."""
        readings = self.market.readings
        if len(strategy.legs) > 2 and readings.implied_out_of == "two-legs":
            return
        own = leg_in(strategy, book)
        wanted = [leg for leg in strategy.legs if leg is not own]
        strategy_side = side_in(own, side)
        sign = 1 if own.ratio > 0 else -1
        if lots < abs(own.ratio):  # a lone lot in a butterfly's body needs a resting one beside it
            if readings.odd_body_lot == "waits":
                return
            wanted.append(Leg(own.symbol, sign))
        for orders in self.best(strategy.symbol, strategy_side):
            for legs in self.other_sides(strategy, strategy_side, wanted, deep and lots == abs(own.ratio)):
                exact = (orders.price - net_price(legs, strategy_side)) / (sign * lots)
                price = to_tick(exact, book.instrument.tick, side)
                if price == exact or readings.implied_off_tick == "rounded":
                    yield Implied(book, side, price, lots, legs, orders)

    def implied(self, book: Book, side: str, most: int) -> Iterator[Implied]:
        deep = self.market.readings.implied_on_implied == "second-generation"
        if book.instrument.legs:
            yield from self.implied_in(book, side, deep)
            return
        for symbol in book.instrument.implied_through:
            strategy = self.market.books[symbol].instrument
            for lots in range(min(abs(leg_in(strategy, book).ratio), most), 0, -1):
                yield from self.implied_out(strategy, book, side, lots, deep)

    def best_quote(self, book: Book, side: str, most: int) -> Quote | None:
        """The best price, explicit or implied. Among implied prices that tie, the strategy listed first."""
        explicit, implied = self.best(book.instrument.symbol, side), self.implied(book, side, most)
        explicit_first = self.market.readings.implied_tie == "explicit-first"
        quotes: list[Quote] = [*explicit, *implied] if explicit_first else [*implied, *explicit]
        return min(quotes, key=rank, default=None)

    def units(self, quote: Quote, most: int) -> int:
        """How many times a quote can trade: as often as its scarcest source allows."""
        return min(most // quote.lots, *(self.volume(source.level) // source.lots for source in quote.sources()))

    def promise(self, quote: Quote, units: int) -> None:
        for source in quote.sources():
            self.promised[source.level] += units * source.lots


def plan(market: Market, book: Book, order: Order) -> list[tuple[Quote, int]]:
    """The quotes that an order would take, best first, and the units of each."""
    depth, left, steps = Depth(market), order.remaining, []
    with localcontext(prec=EXACT_DIGITS):
        while left and (quote := depth.best_quote(book, OPPOSITE[order.side], left)) and order.accepts(quote.price):
            units = depth.units(quote, left)
            depth.promise(quote, units)
            steps.append((quote, units))
            left -= units * quote.lots
    return steps
