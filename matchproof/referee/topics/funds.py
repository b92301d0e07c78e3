"""Market orders that are sized in money (ORD-funds). One is judged as an order for the lots that it took."""

from fractions import Fraction

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import show
from matchproof.referee.meeting import is_own
from matchproof.referee.model import Book
from matchproof.referee.orders import OrderLaws, read_order
from matchproof.referee.together import arrive_together
from matchproof.referee.topic import Topic
from matchproof.rulebook.common_values import TOWARDS

CLAUSE = "ORD-funds"


class Funds(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        laws.types["funds"] = self._enter

    def _enter(self, request: Message, book: Book, outcome: Outcome) -> None:
        bench, name, funds, lot = self.bench, request["id"], Fraction(request["funds"]), book.figures.lot
        order = read_order(request, book)
        reach = book.within_reach(order)
        meets_own = any(is_own(order, each) for each in reach)
        is_refused = name in outcome.rejected and not outcome.fills
        if is_refused and (not self.laws.must_take(request, book) or book.in_call):
            book.lost |= meets_own and bool(outcome.cancelled or outcome.reduced)
            self.laws.no_side_effects(book, outcome, "")
            return
        book.lost |= book.in_call and name not in outcome.cancelled
        book.lost |= "quantity" in request or order.price is not None or any((each.price or 0) <= 0 for each in reach)
        own_fills = [(Fraction(key[2]), lots) for key, lots in outcome.fills.items() if name in key[:2]]
        order.remaining, spent = sum(lots for _, lots in own_fills), sum(price * lots for price, lots in own_fills)
        if spent > funds:
            last_lot = (max if order.side == "buy" else min)(price for price, _ in own_fills) * lot
            if spent - funds > funds - (spent - last_lot):
                bench.fault(book, CLAUSE, f"{name} is for a sum of {show(funds)}, but traded {show(spent)}.")
        for told in (outcome.cancelled, outcome.reduced, outcome.rejected):
            told.pop(name, None)
        if meets_own or any(each.all_or_none for each in reach):  # the lots that it took are not what it had left
            others = {*outcome.cancelled, *outcome.reduced, *(each for key in outcome.fills for each in key[:2])}
            book.lost |= not others - {name} <= bench.follower.resting.keys()  # stops went in among them
            arrive_together({order: "ioc"}, outcome, bench, CLAUSE)
        else:
            self.laws.arrive(order, outcome, "ioc", repriced=False)
        unfilled = (each for each in reach if bench.follower.resting.get(each.id) is each and not each.all_or_none)
        is_free = not book.in_call and not (meets_own and order.self_trade != "cancel-oldest")
        is_free = is_free and all(name in key[:2] for key in outcome.fills)  # a stop may have cleared a price after it
        if is_free and (best := next(unfilled, None)) and spent + Fraction(best.price or 0) * lot <= funds:
            message = f"{name} traded {show(spent)} of its {show(funds)}, which covers more from {best.id}."
            bench.fault(book, CLAUSE, message)
        for other in (each for each in reach if is_free and each.all_or_none and not is_own(order, each)):
            limit = Fraction(other.price or 0)
            before = sum(price * lots for price, lots in own_fills if (price - limit) * TOWARDS[order.side] <= 0)
            if bench.follower.resting.get(other.id) is other and before + limit * other.remaining <= funds:
                bench.fault(
                    book, ("ORD-all-or-none", CLAUSE), f"{name} passed over {other.id}, though it could pay for it."
                )
        bench.reached["order sized in money"] += bool(own_fills)
