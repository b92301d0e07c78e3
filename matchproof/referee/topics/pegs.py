"""Pegged orders: the price that each takes (ORD-peg), and the moves of those that follow (ORD-peg-following)."""

from decimal import Decimal
from itertools import islice

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, new_prices
from matchproof.protocol.values import EXACT, read_quantity, show
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.referee.orders import OrderLaws, read_order
from matchproof.referee.topic import Topic
from matchproof.rulebook.common_terms import NEWEST
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.house_rules import PEG_LEVELS

ONCE, FOLLOWING = "ORD-peg", "ORD-peg-following"


def _follows(order: Order) -> bool:
    return order.peg == "following"


def pegged_price(order: Order) -> Decimal | None:
    """None where there is no best price."""
    side = order.book.sides[OPPOSITE[order.side] if order.peg == "market" else order.side]
    showing = (level for level in side if any(not e.is_unusual and not _follows(e) for e in level.orders.values()))
    level = next(islice(showing, min(order.peg_levels, len(side.levels)), None), None)
    return None if level is None else EXACT.fma(order.peg_offset, -TOWARDS[order.side], level.price)


def _is_plain(price: Decimal | None, book: Book) -> bool:
    return price is not None and price > 0 and book.figures.is_on_tick(price) and book.figures.is_in_band(price)


class Pegs(Topic):
    woken_by = frozenset({"peg"})

    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._followers: list[Order] = []
        self._dropped: dict[Order, Message] = {}  # cancelled in the reply in hand, for want of a price to follow
        laws.types["pegged"] = self._enter

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        if request["op"] == "revise":
            order = self.bench.live(request["id"])
            return bool(order and order.peg and ("price" in request or ("visible" in request and _follows(order))))
        return "peg" in request and not _is_plain(pegged_price(read_order(request, book)), book)

    def _enter(self, request: Message, book: Book, outcome: Outcome) -> None:
        bench, name = self.bench, request["id"]
        order, told = read_order(request, book), new_prices(bench.events).get(name, [])
        order.price, clause = pegged_price(order), FOLLOWING if _follows(order) else ONCE
        if order.peg_levels:
            clause = book.figures.contract.clause_of(PEG_LEVELS)
            bench.reached["peg some levels back"] += order.price is not None
        is_killed = not outcome.fills and (name in outcome.rejected or (name in outcome.cancelled and not told))
        may_be_its_terms = order.post_only or order.self_trade or order.minimum or "time_in_force" in request
        if is_killed and not (may_be_its_terms and _is_plain(order.price, book) and self.laws.must_take(request, book)):
            book.lost |= bool(order.self_trade and (outcome.reduced or outcome.cancelled.keys() - {name}))
            outcome.cancelled.pop(name, None)
            outcome.rejected.setdefault(name, "it was cancelled at once")
            self.laws.refused(request, book, outcome)
        elif book.in_call or order.peg is None or "price" in request or bench.live(name):
            book.lost = True
        elif order.price is None or not book.figures.is_on_tick(order.price):
            bench.fault(book, clause, f"{name} has no price on the tick to be pegged to, so it should be killed.")
            book.lost = True
        else:
            may_have_slid = order.post_only and bool(told) and bool(book.within_reach(order))
            if not is_killed and not may_have_slid and order.price not in told:
                got = f"was at {show(told[0])}" if told else "no price was reported"
                bench.fault(book, clause, f"{name} should be priced at {show(order.price)}, but {got}.")
            lasting = request.get("time_in_force")
            self.laws.arrive(order, outcome, lasting if lasting in ("ioc", "fok") else None, repriced=True)
            self._followers += [order] if _follows(order) else []
            bench.reached["pegged order"] += 1

    def _may_be_prevented(self, order: Order, request: Message) -> bool:
        if request["op"] in ("cancel", "advance"):
            return False
        subject = self.bench.live(request.get("id", ""))
        arriving = [(e.trader, e.side, e.self_trade) for e in (*self.bench.held.values(), subject) if e]
        arriving.append((request.get("trader"), request.get("side", ""), request.get("self_trade")))
        meeting = (mode for trader, side, mode in arriving if trader == order.trader and side != order.side)
        return any(mode not in (None, NEWEST) for mode in meeting)

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        resting, self._dropped = self.bench.follower.resting, {}
        self._followers = [each for each in self._followers if resting.get(each.id) is each]
        if not self._followers:
            return events
        outcome, moved = Outcome.of(events), new_prices(events)
        has_a_minimum = "min_quantity" in request or any(each.minimum for each in self.bench.held.values())
        for order in self._followers:
            if has_a_minimum and order.id in moved and any(order.id in key[:2] for key in outcome.fills):
                order.book.lost = True  # it may have followed an order that rests where it crosses
            if request["op"] == "uncross" and (order.all_or_none or order.post_only):
                continue  # the auction may let it go
            if order.id == request.get("id") and request["op"] == "revise" and "price" in request:
                order.book.lost |= order.id not in outcome.rejected
            if order.id in outcome.cancelled and order.id != request.get("id"):
                if self._may_be_prevented(order, request):
                    order.book.lost |= bool(outcome.fills) or len(outcome.cancelled.keys() - {request.get("id")}) > 1
                else:
                    self._dropped[order] = next(
                        e for e in events if (e["event"], e.get("id")) == ("cancelled", order.id)
                    )
        return [each for each in events if each not in self._dropped.values()]

    def conclude(self, request: Message, reply: Message) -> None:
        bench, told = self.bench, new_prices(reply["events"])
        since, moved = bench.follower.next_moment(), []
        followers = [each for each in self._followers if bench.follower.resting.get(each.id) is each]
        for name, prices in told.items():
            order = bench.follower.resting.get(name)
            if order and order.peg and not _follows(order) and name != request.get("id") and prices[-1] != order.price:
                bench.fault(order.book, ONCE, f"{name} is priced only once, but was moved to {show(prices[-1])}.")
        for order in followers:
            order.book.lost |= bench.has_strays(order.book)
            if order in self._dropped:
                self._drop(order)
                continue
            prices = told.get(order.id, [])[order.id == request.get("id") and request["op"] == "submit" :]
            self._check_price(order, prices[-1] if prices else order.price)
            if any(price != order.price for price in prices):
                bench.follower.remove(order)
                order.price, order.history = prices[-1], FOLLOWING
                moved.append(order)
                bench.reached["peg moved"] += 1
            elif prices:
                order.latest = bench.follower.next_moment()
        bench.follower.rest_together(moved, since)

    def _drop(self, order: Order) -> None:
        has_a_price = pegged_price(order) is not None and not order.book.in_call
        if has_a_price or read_quantity(self._dropped[order]["quantity"]) != order.remaining:
            self.bench.fault(order.book, FOLLOWING, f"{order.id} was cancelled, though it had a price to follow.")
        self.bench.end(order)

    def _check_price(self, order: Order, price: Decimal | None) -> None:
        book, due = order.book, pegged_price(order)
        allowed = {due} if _is_plain(due, book) else {order.price}
        if due is not None and book.figures.is_on_tick(due) and not _is_plain(due, book):
            allowed.add(due)  # whether such a price can be entered is open
        if price not in ({order.price} if book.in_call else allowed):
            wanted = order.price if book.in_call or due not in allowed else due
            message = f"{order.id} should now be at {show(wanted or 0)}, but is at {show(price or 0)}."
            self.bench.fault(book, FOLLOWING, message)
