"""The laws of several orders that arrive in one reply, such as stops. Their sequence is open, so these hold of any."""

from collections.abc import Mapping
from decimal import Decimal

from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import Quantity, show
from matchproof.referee import crossing, ranks
from matchproof.referee.bench import Bench
from matchproof.referee.breach import Breach
from matchproof.referee.meeting import STP, check_removal, is_own, lots_needed, removed_in
from matchproof.referee.model import Book, Order
from matchproof.rulebook.common_terms import NEWEST

Arriving = Mapping[Order, str | None]  # each with its time in force, if that is an immediate one


class _Together:
    def __init__(self, arriving: Arriving, outcome: Outcome, bench: Bench, clause: str) -> None:
        self.arriving, self.outcome, self.bench, self.clause = arriving, outcome, bench, clause
        self.by_id = {order.id: order for order in arriving}
        self.book = next(iter(arriving)).book

    def _check_trades(self) -> None:
        resting = self.bench.follower.resting
        for (buyer, seller, price), _ in self.outcome.fills.items():
            takers = [self.by_id[name] for name in (buyer, seller) if name in self.by_id]
            makers = [resting[name] for name in (buyer, seller) if name not in self.by_id]
            if not takers or any(each.book is not self.book for each in makers):
                raise Breach(
                    (self.clause, "FND-instruments"), f"{buyer} bought from {seller}, but neither had arrived."
                )
            if all(price != each.price for each in makers or takers) and not self.book.excuses("FND-trade-price"):
                self.book.lost |= not makers and any(each.price is None for each in takers)  # a remainder may rest
                if not self.book.lost:
                    raise Breach((self.clause, "FND-trade-price"), f"{buyer} and {seller} traded at neither's price.")
            one, other = (*takers, *makers)
            if is_own(one, other) and (makers or is_own(other, one)):
                raise Breach(STP, f"{one.id} traded with {other.id}, which is the same trader's.")
            if all(each.post_only for each in takers):
                raise Breach("ORD-post-only", f"{one.id} is post-only, but took from {other.id}.")

    def _check_removals(self) -> None:
        for resting, lots in removed_in(self.outcome, self.bench, but=set(self.by_id)).items():
            owners = [each for each in self.arriving if is_own(each, resting) and each.self_trade != NEWEST]
            could_meet = (
                each for each in owners if each.side != resting.side and each.accepts(resting.price or Decimal(0))
            )
            if next(could_meet, None) is None:
                check_removal(next(iter(owners or self.arriving)), resting, lots, self.outcome)
            left = resting.remaining - sum(n for key, n in self.outcome.fills.items() if resting.id in key[:2])
            if lots > left or (lots == left) != (resting.id in self.outcome.cancelled):
                self.book.lost |= lots == left  # it may have been reduced, and then filled
                if not self.book.lost:
                    raise Breach(STP, f"{resting.id} had {show(left)} lots left, but {show(lots)} were taken off it.")

    def _removed(self, order: Order) -> Quantity:
        return self.outcome.cancelled.get(order.id, 0) + self.outcome.reduced.get(order.id, 0)

    def _check_turns(self, filled: crossing.Filled) -> None:
        """Price priority holds of the orders that rested before. So does time, since each arrival takes the front."""
        for side in self.book.sides.values():
            orders = [each for level in side for each in level.orders.values() if not self._removed(each)]
            for order in (each for each in orders if each in filled):
                ranks.check_none_overtaken(order, orders, filled, self.clause)

    def _check_leftover(self, order: Order, filled: crossing.Filled) -> None:
        immediate, lots, cancelled = self.arriving[order], filled.get(order, 0), order.id in self.outcome.cancelled
        left = order.remaining - lots - self._removed(order)
        reach = self.book.within_reach(order)
        may_meet_own = any(
            is_own(order, each) or is_own(each, order) for each in (*reach, *self.arriving) if each is not order
        )
        needed, clause = lots_needed(order, immediate)
        if left < 0 or (left and (cancelled or immediate)) or (order.id in self.outcome.reduced and not may_meet_own):
            message = (
                f"{order.id} is for {show(order.remaining)} lots, but {show(order.remaining - left)} are accounted for."
            )
            raise Breach(self.clause, message)
        if lots and lots < needed and not (may_meet_own and lots + self.outcome.reduced.get(order.id, 0) >= needed):
            self.book.lost |= immediate is None and not order.all_or_none  # it may have rested, and then been hit
            if not self.book.lost:
                raise Breach(clause, f"{order.id} should trade {show(needed)} lots or none, but traded {show(lots)}.")
        if order.post_only or (needed and not lots):
            self.book.lost |= not cancelled and not order.all_or_none and bool(reach or order.minimum)
        elif lots < order.remaining and not (may_meet_own and cancelled):
            if cancelled and order.price is not None and not immediate:
                raise Breach(self.clause, f"{order.id} was cancelled, but should rest.")
            unfilled = (each for each in reach if filled.get(each, 0) + self._removed(each) < each.remaining)
            has_lots = left or (cancelled and not may_meet_own)
            if has_lots and (other := next((each for each in unfilled if not each.all_or_none), None)):
                raise Breach(self.clause, f"{order.id} has lots left that could have traded with {other.id}.")

    def check(self) -> None:
        filled = crossing.filled_by(self.outcome.fills, self.bench, self.by_id)
        for order, lots in filled.items():
            if lots > order.remaining or not self.book.figures.is_whole(lots):
                message = f"{order.id} traded {show(lots)} lots, of {show(order.remaining)}."
                raise Breach((self.clause, "FND-quantity"), message)
        self._check_trades()
        self._check_removals()
        ranks.check_whole_or_nothing({each: lots for each, lots in filled.items() if not self._removed(each)})
        self._check_turns(filled)
        for order in self.arriving:
            self._check_leftover(order, filled)


def _check_uncrossed(book: Book, rested: list[Order], clause: str) -> None:
    for order in (each for each in rested if not each.all_or_none):
        if other := next((each for each in book.within_reach(order) if not each.all_or_none), None):
            book.lost |= order.post_only or other.post_only  # it may have slid
            if not book.lost:
                raise Breach(clause, f"{order.id} and {other.id} are left resting, though they cross.")


def follow_removals(outcome: Outcome, bench: Bench, but: set[str]) -> None:
    for name in {**outcome.cancelled, **outcome.reduced}:
        if name not in but and (order := bench.live(name)):
            bench.take_off(order, order.remaining if name in outcome.cancelled else outcome.reduced[name])


def arrive_together(arriving: Arriving, outcome: Outcome, bench: Bench, clause: str) -> None:
    """Judge and follow."""
    book, names, since = next(iter(arriving)).book, {each.id for each in arriving}, bench.follower.next_moment()
    if any(each.flagged for each in arriving):
        book.lost = True
    bench.judge(book, _Together(arriving, outcome, bench, clause).check)
    bench.follower.apply_fills(outcome.fills, None)
    follow_removals(outcome, bench, names)
    rested = []
    for order in arriving:
        order.minimum = 0
        order.remaining -= sum(lots for key, lots in outcome.fills.items() if order.id in key[:2])
        order.remaining -= outcome.reduced.get(order.id, 0)
        if order.remaining > 0 and order.id not in outcome.cancelled and order.id not in outcome.rejected:
            book.lost |= order.price is None  # where a market order's remainder may rest is open
            rested += [order] if order.price is not None else []
    for side in book.sides.values() if book.figures.threshold is not None else ():
        for level in side:  # a better price may have come and gone
            level.doubt_holder()
    bench.follower.rest_together(rested, since)
    bench.judge(book, _check_uncrossed, book, rested, clause)
    bench.reached["orders together"] += 1
