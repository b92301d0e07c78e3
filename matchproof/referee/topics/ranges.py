"""Prices at which nothing may trade. Beyond a range the order ends; beyond a corridor a call begins."""

from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import EXACT, Quantity, show
from matchproof.referee import arrivals
from matchproof.referee.breach import Breach
from matchproof.referee.model import Book, Level, Order
from matchproof.referee.topic import Topic
from matchproof.rulebook.house_rules import CORRIDOR, RANGE


class Bounds(NamedTuple):
    low: Decimal
    high: Decimal

    def hold(self, price: Decimal) -> bool:
        return self.low <= price <= self.high


def bounds_in(book: Book) -> Bounds | None:
    figures = book.figures
    if figures.corridor is None or not book.last_prices:
        return Bounds(*figures.range) if figures.range else None
    last = book.last_prices[0]
    return Bounds(*(EXACT.multiply(last, EXACT.fma(figures.corridor, way, 1)) for way in (-1, 1)))


def _levels(order: Order, bounds: Bounds | None) -> tuple[list[Level], list[Level]]:
    """Those within its limit, and the first of them that are within bounds."""
    reach = list(takewhile(lambda level: order.accepts(level.price), order.book.facing(order)))
    return reach, list(takewhile(lambda level: bounds is None or bounds.hold(level.price), reach))


def lots_within(order: Order, bounds: Bounds | None) -> Quantity:
    return sum(level.volume for level in _levels(order, bounds)[1])


def _clause(book: Book) -> str:
    return book.figures.contract.clause_of(RANGE if book.figures.corridor is None else CORRIDOR)


class Ranges(Topic):
    @property
    def concerns_orders(self) -> bool:
        return bool(self._bounded())

    def _bounded(self) -> list[Book]:
        return [each for each in self.bench.books.values() if each.figures.range or each.figures.corridor is not None]

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        """An order that ends at once may be rejected."""
        order, bounds = self.bench.live(request["id"]), bounds_in(book)
        if request["op"] == "cancel" or bounds is None or book.figures.corridor is not None:
            return False
        limit = Decimal(request["price"]) if "price" in request else None
        reach, inside = _levels(Order("", book, order.side if order else request["side"], limit, 0), bounds)
        return bool(reach) and not inside

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        """What stops and orders sized in money do at the edge is open."""
        bench, outcome = self.bench, Outcome.of(events)
        bench.halted_at = None
        for book in self._bounded():
            has_stops = any(each.is_stop and each.book is book for each in bench.held.values())
            book.lost |= (has_stops and bool(outcome.fills)) or "funds" in request
            book.lost |= book.figures.corridor is not None and len(book.last_prices) > 1
        return events

    def _check_fills(self, order: Order, outcome: Outcome, inside: list[Level], bounds: Bounds, fok: bool) -> None:
        for _, _, price in outcome.fills:
            if fok or not any(level.price == price for level in inside):
                where = f"from {show(bounds.low.normalize())} to {show(bounds.high.normalize())}"
                message = f"{order.id} may trade only {where}, so it should not have traded at {show(price)}."
                raise Breach(_clause(order.book), message)
        if inside and not fok:
            as_far_as_it_may = Order(order.id, order.book, order.side, inside[-1].price, order.remaining)
            traded = arrivals.counterparts(as_far_as_it_may, outcome.fills, self.bench.follower.resting)
            try:
                arrivals.check_arrival(as_far_as_it_may, traded, False, self.bench.reached)
            except Breach as breach:
                raise Breach((_clause(order.book), *breach.clauses), str(breach), breach.comparison) from None

    def arrives(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> bool:
        bench, book = self.bench, order.book
        if book.in_call or (bounds := bounds_in(book)) is None or order.post_only:
            return False
        reach, inside = _levels(order, bounds)
        if bench.halted_at is not None:
            inside = []
        elif len(reach) == len(inside) or sum(level.volume for level in inside) >= order.remaining:
            book.lost |= len(reach) > len(inside) and not order.is_plain
            return False
        book.lost |= not order.is_plain or any(e.all_or_none for level in reach for e in level.orders.values())
        bench.judge(book, self._check_fills, order, outcome, inside, bounds, immediate == "fok")
        entered = order.remaining
        bench.follower.apply_fills(outcome.fills, order)
        self._halt(order, outcome, immediate, entered)
        return True

    def _halt(self, order: Order, outcome: Outcome, immediate: str | None, entered: Quantity) -> None:
        bench, book = self.bench, order.book
        interrupts = book.figures.corridor is not None and immediate != "fok"
        book.in_call = interrupts
        bench.reached["interruption" if interrupts else "range"] += 1
        ended = entered if order.id in outcome.rejected else outcome.cancelled.get(order.id, 0)
        may_rest = interrupts and not immediate
        if may_rest and order.price is None and not bench.lets_market_orders_rest(book):
            book.lost |= not ended
        elif ended != (0 if may_rest else order.remaining):
            fate = "rest for the call" if may_rest else f"end, with {show(order.remaining)} lots unfilled"
            bench.fault(
                book, _clause(book), f"The next trade of {order.id} would be out of bounds, so it should {fate}."
            )
            book.lost = True
        elif may_rest and order.price is None:
            bench.rest_at_market(order)
        elif may_rest and order.price is not None:
            bench.follower.rest(order, order.price, entered, repriced=True)
        self.laws.no_side_effects(book, Outcome(set(), set(), {}, outcome.cancelled, {}), order.id)
