"""Implied trading (MET-10). Which prices an engine makes is partly open, so this holds it to those that are sure."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import Quantity, read_price, read_quantity, show
from matchproof.referee import crossing
from matchproof.referee.arrivals import check_level
from matchproof.referee.breach import Breach
from matchproof.referee.model import OPPOSITE, Book, Level, Order
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Topic

IMPLIED_STRATEGIES = ("calendar-spread", "butterfly", "condor")  # MET-10.3
Legs = list[tuple[Book, int]]


class Quote(NamedTuple):
    price: Decimal
    sources: list[tuple[Level, int]]  # with the lots that each gives to one lot of the quote


class Part(NamedTuple):
    """One order's side of a trade."""

    book: Book
    side: str
    price: Decimal
    lots: Quantity


def _side_in(ratio: int, side: str) -> str:
    return side if ratio > 0 else OPPOSITE[side]


def _is_better(price: Decimal, than: Decimal, side: str) -> bool:
    """For an order on this side."""
    return price < than if side == "buy" else price > than


class ImpliedTrading(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._legs: dict[Book, Legs] = {
            book: [(self.bench.books[leg.symbol], leg.ratio) for leg in each.legs]
            for book, each in self.bench.instruments.items()
            if each.further.get("strategy") in IMPLIED_STRATEGIES and each.contract.kind == "future"
        }
        self._linked = {*self._legs, *(book for legs in self._legs.values() for book, _ in legs)}
        self._arrived: tuple[Order, Quantity, list[Part], str | None] | None = None

    @property
    def concerns_orders(self) -> bool:
        return bool(self._linked) and "implied-trading" in self.bench.claims

    def _clause(self, order: Order) -> str:
        return "MET-10.1" if order.book in self._legs else "MET-10.2"

    def sure_quotes(self, book: Book, side: str, taken: Counter[Level]) -> Iterator[Quote]:
        """What an order on this side can trade with under every reading, once some lots have been taken."""

        def best(market: Book, resting_side: str) -> Level | None:
            return next((level for level in market.sides[resting_side] if level.volume > taken[level]), None)

        if own := best(book, OPPOSITE[side]):
            yield Quote(own.price, [(own, 1)])
        if book in self._legs:
            levels = [(best(leg, OPPOSITE[_side_in(ratio, side)]), ratio) for leg, ratio in self._legs[book]]
            found = [(each, ratio) for each, ratio in levels if each and each.volume - taken[each] >= abs(ratio)]
            if len(found) == len(levels):
                price = sum((each.price * ratio for each, ratio in found), Decimal(0))
                yield Quote(price, [(each, abs(ratio)) for each, ratio in found])
        for spread, legs in self._legs.items():
            if len(legs) == 2 and (ratio := dict(legs).get(book)):
                (other,) = (leg for leg, _ in legs if leg is not book)
                orders, outright = best(spread, _side_in(ratio, OPPOSITE[side])), best(other, OPPOSITE[side])
                if orders and outright:
                    yield Quote(outright.price + ratio * orders.price, [(orders, 1), (outright, 1)])

    def best_quote(self, book: Book, side: str, taken: Counter[Level]) -> Quote | None:
        quotes = self.sure_quotes(book, side, taken)
        return min(quotes, key=lambda quote: quote.price if side == "buy" else -quote.price, default=None)

    def sure_volume(self, order: Order) -> Quantity:
        taken, total = Counter[Level](), 0
        while (quote := self.best_quote(order.book, order.side, taken)) and order.accepts(quote.price):
            lots = min(int((level.volume - taken[level]) // each) for level, each in quote.sources)
            taken.update({level: lots * each for level, each in quote.sources})
            total += lots
        return total

    def trades(self, order: Order, outcome: Outcome, immediate: str | None) -> bool:
        if order.book not in self._linked:
            return False
        parts: dict[str, list[Part]] = defaultdict(list)
        for trade in (each for each in self.bench.events if each["event"] == "trade"):
            for side in ("buy", "sell"):
                book = self.bench.books.get(trade.get("symbol", ""), order.book)
                parts[trade[side]].append(
                    Part(book, side, read_price(trade["price"]), read_quantity(trade["quantity"]))
                )
        others = (self.bench.follower.resting.get(name) for name in parts if name != order.id)
        via_others = any(each and each.book in self._legs and each.book is not order.book for each in others)
        # A strategy's legs add up to its prices only if each came straight from an outright.
        priced = [each for each in parts.get(order.id, []) if each.book is order.book or not via_others]
        self._arrived = order, order.remaining, priced, immediate
        if all(part.book is order.book for each in parts.values() for part in each):
            return False
        self.bench.judge(order.book, self._check_and_follow, order, parts)
        return True

    def _filled(self, order: Order, parts: list[Part], is_resting: bool, clause: str) -> Quantity:
        """Checks that its trades make whole lots of it, at a price that it can have."""
        own = [each for each in parts if each.book is order.book]
        for part in own:
            if part.side != order.side or not order.accepts(part.price):
                raise Breach((clause, "FND-limit"), f"{order.id} traded at {show(part.price)}, beyond its terms.")
            if is_resting and part.price != order.price:
                raise Breach((clause, "FND-trade-price"), f"{order.id} traded at {show(part.price)}, not its price.")
        ratios, in_legs = dict(self._legs.get(order.book, ())), [each for each in parts if each not in own]
        if any(each.book not in ratios or each.side != _side_in(ratios[each.book], order.side) for each in in_legs):
            raise Breach(clause, f"{order.id} traded in a market, or on a side, that is not its own.")
        units = {Fraction(sum(each.lots for each in in_legs if each.book is leg), abs(ratios[leg])) for leg in ratios}
        if len(units) > 1 or any(each.denominator > 1 for each in units):
            raise Breach(clause, f"The legs of {order.id} did not trade together and in ratio.")
        lots = int(max(units, default=0))
        if lots and order.price is not None:
            net = sum(Fraction(each.price) * each.lots * (1 if ratios[each.book] > 0 else -1) for each in in_legs)
            gain = (Fraction(order.price) * lots - net) * (1 if order.side == "buy" else -1)
            if gain < 0 or (gain and is_resting and len(ratios) == 2):
                message = (
                    f"The legs of {order.id} add up to {show(round(Fraction(net, lots), 12))}, not {show(order.price)}."
                )
                raise Breach(clause, message)
        return lots + sum(each.lots for each in own)

    def _check_and_follow(self, arriving: Order, parts: dict[str, list[Part]]) -> None:
        bench, clause, filled = self.bench, self._clause(arriving), crossing.Filled()
        for name, own in parts.items():
            order = arriving if name == arriving.id else bench.follower.resting.get(name)
            if order is None:
                raise Breach((clause, "FND-gone"), f"{name} traded, but is not resting.")
            filled[order] = self._filled(order, own, order is not arriving, clause)
        crossing.check_filled(filled, bench, clause)
        self._check_shares(arriving, filled, clause)
        crossing.follow(filled, bench)
        bench.reached["implied in" if arriving.book in self._legs else "implied out"] += 1

    def _check_shares(self, arriving: Order, filled: crossing.Filled, clause: str) -> None:
        """Only where one implied price traded, since each further one is shared out afresh."""
        got: dict[Level, dict[str, Quantity]] = defaultdict(dict)
        resting = [order for order in filled if order is not arriving]
        for order in resting:
            got[order.book.level_of(order)][order.id] = filled[order]
        books = {order.book for order in resting}
        strategies = {order.book for order in filled if order.book in self._legs}
        if len(got) > len(books) or len(strategies) > 1 or arriving.book in books or arriving.peak is not None:
            return
        for level, lots in got.items():
            first = next(iter(level.orders.values()))
            taker = Order(arriving.id, first.book, OPPOSITE[first.side], level.price, sum(lots.values()))
            try:
                check_level(taker, level, lots, taker.remaining, self.bench.reached)
            except Breach as breach:
                raise Breach((clause, *breach.clauses), str(breach), breach.comparison) from None

    def _worst_price(self, order: Order, parts: list[Part]) -> Decimal | None:
        def worst(leg: Book, ratio: int) -> Decimal:
            """What its last lots in a leg add to the price."""
            own = sorted((each for each in parts if each.book is leg), key=lambda each: each.price)
            own = own[::-1] if _side_in(ratio, order.side) == "buy" else own
            lots = [each.price for each in own[: abs(ratio)] for _ in range(int(min(each.lots, abs(ratio))))]
            return sum(lots[: abs(ratio)], Decimal(0)) * (1 if ratio > 0 else -1)

        prices = [each.price for each in parts if each.book is order.book]
        if len(prices) < len(parts) and order.book in self._legs:
            prices.append(sum((worst(*each) for each in self._legs[order.book]), Decimal(0)))
        return (max if order.side == "buy" else min)(prices) if prices else None

    def after(self, request: Message, reply: Message) -> None:
        if self._arrived is not None:
            self.bench.judge(self._arrived[0].book, self._check_nothing_was_missed, *self._arrived)
            self._arrived = None
        if any(book.lost for book in self._linked):
            for book in self._linked:
                book.lost = True

    def _check_nothing_was_missed(self, order: Order, size: Quantity, parts: list[Part], immediate: str | None) -> None:
        clause = self._clause(order)
        if immediate == "fok" and order.remaining:
            may_use_more = any(len(legs) > 2 and book.orders() for book, legs in self._legs.items())
            if order.remaining < size or (not may_use_more and self.sure_volume(order) >= size):
                raise Breach((clause, "FND-fok"), f"{order.id} should fill wholly, or if it cannot, not at all.")
            return
        quote, worst = self.best_quote(order.book, order.side, Counter()), self._worst_price(order, parts)
        if quote and order.remaining and order.accepts(quote.price):
            raise Breach(clause, f"{order.id} has lots left that could have traded at {show(quote.price)}.")
        if quote and worst is not None and _is_better(quote.price, worst, order.side):
            raise Breach(clause, f"{order.id} traded at {show(worst)}, though {show(quote.price)} was to be had.")
