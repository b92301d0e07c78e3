"""What a venue's own rules refuse, and what they add to a revision or to the passing of time."""

from datetime import datetime
from fractions import Fraction

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import Quantity, read_price, read_quantity, show
from matchproof.referee import top_orders
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.referee.orders import OrderLaws
from matchproof.referee.plain_orders import CAPABILITY_OF_TYPE
from matchproof.referee.topic import Topic
from matchproof.rulebook import house_rules as house
from matchproof.rulebook.further_terms import PROTECTED_MARKET, PROTECTED_STOP, TO_LIMIT
from matchproof.rulebook.icebergs import MOST_SLICES
from matchproof.rulebook.term import Flaw


def _beyond_limits(request: Message, book: Book) -> str:
    """Of a limit order or a stop. What the limits do to an order with no price is open."""
    if not book.figures.limits or "price" not in request or "quantity" not in request:
        return ""
    price, lots = Fraction(read_price(request["price"])), read_quantity(request["quantity"])
    measured = [("price", price), ("quantity", lots), ("value", price * lots)]
    measured += [("price", Fraction(request["stop_price"]))] if "stop_price" in request else []
    for name, value in measured:
        edges = book.figures.limits.get(name, {})
        if not Fraction(edges.get("low", value)) <= value <= Fraction(edges.get("high", value)):
            return name
    return ""


class HouseRules(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._clock = self.bench.now
        laws.types |= dict.fromkeys(CAPABILITY_OF_TYPE, self._enter_with_no_limit)

    @property
    def concerns_orders(self) -> bool:
        return any(book.figures.contract.rules or book.figures.limits for book in self.bench.books.values())

    def _enter_with_no_limit(self, request: Message, book: Book, outcome: Outcome) -> None:
        if request["id"] in outcome.rejected:
            self.laws.no_side_effects(book, outcome, "")
        else:
            book.lost = True

    def _has_no_limit(self, request: Message, book: Book) -> bool:
        kind, facing = request.get("type"), OPPOSITE[request["side"]]
        if kind == PROTECTED_STOP:
            return "stop_price" not in request
        if kind not in (TO_LIMIT, PROTECTED_MARKET) or book.in_call:
            return kind == PROTECTED_MARKET
        return book.sides[facing].best() is None or bool(self.bench.at_market(book, facing))

    def _flaw_in_order(self, request: Message, book: Book) -> Flaw | None:
        contract = book.figures.contract
        if self._has_no_limit(request, book):
            return Flaw(
                contract.clause_of(CAPABILITY_OF_TYPE[request["type"]]), "it has nothing to take its limit from"
            )
        if measure := _beyond_limits(request, book):
            return Flaw(contract.clause_of(house.LIMITS), f"its {measure} is outside the instrument's limits")
        if contract.rule(house.LEAST_SLICE) and request.keys() >= {"visible", "quantity"}:
            is_too_small = MOST_SLICES * read_quantity(request["visible"]) <= read_quantity(request["quantity"])
            return Flaw(contract.clause_of(house.LEAST_SLICE), "it shows a tenth or less") if is_too_small else None
        return None

    def flaw_in(self, request: Message, book: Book) -> Flaw | None:
        if request["op"] == "submit":
            return self._flaw_in_order(request, book)
        order, contract = self.bench.follower.resting.get(request["id"]), book.figures.contract
        if request["op"] != "revise" or order is None or not contract.rule(house.REVISIONS):
            return None
        is_smaller = "quantity" in request and read_quantity(request["quantity"]) < order.remaining
        if not is_smaller or ("price" in request and read_price(request["price"]) != order.price):
            return Flaw(contract.clause_of(house.REVISIONS), "it does more or less than make the order smaller")
        return None

    def _is_near_a_tenth(self, request: Message, order: Order) -> bool:
        peak = read_quantity(request["visible"]) if "visible" in request else order.peak
        total = read_quantity(request["quantity"]) if "quantity" in request else order.remaining
        return peak is not None and (MOST_SLICES * peak <= total or not order.peak_is_known)

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        contract, order = book.figures.contract, self.bench.live(request["id"])
        if request["op"] == "submit":
            is_unpriced = "price" not in request
            return request.get("type") in CAPABILITY_OF_TYPE or (is_unpriced and bool(book.figures.limits))
        if request["op"] != "revise" or order is None:
            return False
        has_more_than_a_size = contract.rule(house.REVISIONS) and request.keys() != {"op", "id", "quantity"}
        is_near_a_tenth = contract.rule(house.LEAST_SLICE) and self._is_near_a_tenth(request, order)
        return bool(has_more_than_a_size or is_near_a_tenth or book.figures.limits)

    def _other_of_pair(self, order: Order) -> Order | None:
        others = (each for each in self.bench.held.values() if each.book is order.book and each is not order)
        return next((each for each in others if order.oco is not None and each.oco == order.oco), None)

    def _reduce_pair(self, order: Order, total: Quantity, events: list[Message]) -> list[Message]:
        if (other := self._other_of_pair(order)) is None or other.remaining <= total:
            return events
        told = Outcome.of(events).reduced.get(other.id, 0)
        if told != other.remaining - total:
            message = (
                f"{order.id} was made smaller, so {other.id} should be reduced by {show(other.remaining - total)}."
            )
            self.bench.fault(order.book, order.book.figures.contract.clause_of(house.PAIRS), message)
        other.remaining = total
        return [each for each in events if (each["event"], each.get("id")) != ("reduced", other.id)]

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        book = self.bench.books.get(request.get("symbol", ""))
        if request["op"] == "submit" and book and book.figures.limits and not book.lost:
            self.bench.reached["order beyond a limit"] += bool(_beyond_limits(request, book))
        order = self.bench.follower.resting.get(request["id"]) if request["op"] == "revise" else None
        if order and "quantity" in request and order.book.figures.contract.rule(house.PAIRS):
            is_taken = order.id in Outcome.of(events).revised
            return self._reduce_pair(order, read_quantity(request["quantity"]), events) if is_taken else events
        return events

    def _change_account(self, order: Order, account: str) -> None:
        level = order.book.level_of(order)
        if account != order.account:
            level.send_back(order, self.bench.follower.next_moment())
            top_orders.depose(order, level)
            order.account, order.history = account, order.book.figures.contract.clause_of(house.ACCOUNTS)
            self.bench.reached["new account"] += 1

    def after(self, request: Message, reply: Message) -> None:
        if request["op"] == "revise" and "account" in request:
            order = self.bench.follower.resting.get(request["id"])
            if order is not None and order.id in Outcome.of(reply["events"]).revised:
                order.book.lost |= "price" in request  # it may or may not be the top order at its new price
                self._change_account(order, request["account"])
        elif request["op"] == "advance":
            before, self._clock = self._clock, datetime.fromisoformat(request["time"])
            for book in self.bench.books.values():
                if book.figures.contract.rule(house.TOP_ORDER) and top_orders.spans_a_weekend(before, self._clock):
                    top_orders.after_a_weekend(book)
