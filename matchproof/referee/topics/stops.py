"""Stop market orders: what must set one off, what may, and what it then does."""

from decimal import Decimal

from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import read_price, show
from matchproof.referee.breach import Breach
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.referee.orders import OrderLaws, read_order
from matchproof.referee.topic import Topic
from matchproof.referee.topics import crossing

CLAUSE = "ORD-stop"


def _beyond(stop: Order, price: Decimal) -> Decimal:
    """How far a price lies past a stop's; below zero, short of it."""
    assert stop.stop_price is not None
    return price - stop.stop_price if stop.side == "buy" else stop.stop_price - price


class Stops(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._trades: list[tuple[Book | None, Message]] = []
        self._set_off: dict[str, Order] = {}  # in the reply in hand
        self._afterwards: list[Message] = []  # the events of a stop that surely acted last, and alone
        if self.concerns_orders:
            laws.types["stop-market"] = self._enter

    @property
    def concerns_orders(self) -> bool:
        return "stop-orders" in self.bench.claims

    def _enter(self, request: Message, book: Book, outcome: Outcome) -> None:
        order, name = read_order(request, book), request["id"]
        order.stop_price = read_price(request["stop_price"])
        best = book.facing(order).best()
        is_passed = any(_beyond(order, price) >= 0 for price in book.last_prices)
        is_early = is_passed or (best is not None and _beyond(order, best.price) > 0)
        if name in outcome.rejected:
            plain = {field: value for field, value in request.items() if field not in ("type", "stop_price")}
            is_plain = "visible" not in request and "time_in_force" not in request
            if is_plain and not is_early and self.laws.must_take(plain | {"price": request["stop_price"]}, book):
                self.bench.fault(book, CLAUSE, f"{name} was refused: {excerpt(outcome.rejected[name])}")
        else:
            self.bench.held[name] = order
            book.lost |= is_passed or "visible" in request  # it may go off at once
        self.laws.no_side_effects(book, outcome, "")

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        bench = self.bench
        self._trades = [(bench.book_of(each), each) for each in events if each["event"] == "trade"]
        self._set_off, self._afterwards = {}, []
        if not self._trades or not bench.held or request.get("id") in bench.held:
            return events
        named = {each.get(field) for each in events if each["event"] != "expired" for field in ("buy", "sell", "id")}
        self._set_off = {name: order for name, order in bench.held.items() if order.stop_price and name in named}
        if not self._set_off:
            return events
        own = [each for each in events if any(each.get(field) in self._set_off for field in ("buy", "sell", "id"))]
        for stop in self._set_off.values():
            if not any(_beyond(stop, price) >= 0 for price in self._prices_for(stop)):
                bench.fault(stop.book, CLAUSE, f"{stop.id} went off, though nothing traded at or beyond its price.")
            del bench.held[stop.id]
        stop, *more = self._set_off.values()
        causes = Outcome.of(each for book, each in self._trades if book is stop.book and each not in own).fills
        has_strategies = any(each.legs for each in bench.instruments.values())
        if not more and len(causes) == 1 and request["op"] != "advance" and not has_strategies:
            self._afterwards = own
            return [each for each in events if each not in own]
        if request["op"] not in ("submit", "revise") or stop.book.figures.contract.split or has_strategies:
            for book in bench.books.values():
                book.lost = True
        return events

    def _prices_for(self, stop: Order) -> list[Decimal]:
        of_others = (
            each for book, each in self._trades if book is stop.book and stop.id not in (each["buy"], each["sell"])
        )
        return [read_price(each["price"]) for each in of_others]

    def trades(self, order: Order, outcome: Outcome, immediate: str | None) -> bool:
        """When a stop goes in among the fills of the order in hand, and in what order several do, is open."""
        if not self._set_off or self._afterwards or order.id in self._set_off:
            return False
        self.bench.judge(order.book, self._check_together, order, outcome)
        for name in self._set_off:
            outcome.cancelled.pop(name, None)
        return True

    def _check_together(self, order: Order, outcome: Outcome) -> None:
        bench, book = self.bench, order.book
        filled = crossing.filled_by(outcome.fills, bench, {order.id: order, **self._set_off})
        crossing.check_filled(filled, bench, CLAUSE)
        crossing.follow(filled, bench)
        if any(order.id in key[:2] and not self._set_off.keys().isdisjoint(key[:2]) for key in outcome.fills):
            book.lost = True  # it came to rest, and was then hit
            return
        for each in (order, *self._set_off.values()):
            best = book.sides[OPPOSITE[each.side]].best()
            if each.remaining and best is not None and each.accepts(best.price):
                raise Breach(CLAUSE, f"{each.id} has {show(each.remaining)} lots left that could have traded.")
            book.lost |= each is not order and each.remaining != outcome.cancelled.get(each.id, 0)
        bench.reached["stops together"] += 1

    def after(self, request: Message, reply: Message) -> None:
        bench = self.bench
        if self._afterwards:
            (stop,) = self._set_off.values()
            was_sound = bench.breach is None
            self.laws.arrive(stop, Outcome.of(self._afterwards), None, repriced=False)
            if was_sound and bench.breach is not None:
                bench.breach.clauses = (CLAUSE, *bench.breach.clauses)
            bench.reached["stop"] += 1
        if not self._trades:
            return
        for stop in (each for each in bench.held.values() if each.stop_price):
            if any(_beyond(stop, price) > 0 for price in self._prices_for(stop)):
                if request["op"] != "advance" and stop.book.facing(stop).best():
                    bench.fault(
                        stop.book, CLAUSE, f"A trade went beyond the stop price of {stop.id}, which still waits."
                    )
                stop.book.lost = True
        for book in {book for book, _ in self._trades if book}:
            book.last_prices = [read_price(each["price"]) for its, each in self._trades if its is book]
