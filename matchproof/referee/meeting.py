"""The laws of an order that may meet own, hidden or all-or-none orders, or that trades only if enough is there.

Replies give totals and no sequence, and venues differ on when prevention acts. So each law holds of any sequence.
"""

from collections import Counter
from itertools import groupby

from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import Quantity, show
from matchproof.referee import arrivals, ranks
from matchproof.referee.bench import Bench
from matchproof.referee.breach import Breach
from matchproof.referee.model import Order
from matchproof.rulebook.common_terms import BOTH, DECREMENT, NEWEST, OLDEST
from matchproof.rulebook.house_rules import RESERVES, WHOLE_BY_TIME

STP = "ORD-stp"


def is_own(arriving: Order, resting: Order) -> bool:
    return arriving.self_trade is not None and arriving.trader is not None and arriving.trader == resting.trader


def lots_needed(order: Order, immediate: str | None) -> tuple[Quantity, str]:
    """The least that an order may trade if it trades at all, and the clause that says so."""
    if immediate == "fok" or order.all_or_none:
        return order.remaining, "FND-fok" if immediate == "fok" else "ORD-all-or-none"
    return order.minimum, "ORD-minimum"


def removed_in(outcome: Outcome, bench: Bench, but: set[str]) -> dict[Order, Quantity]:
    """What was cancelled or taken off each live order."""
    removed = {}
    for name in [name for name in {**outcome.cancelled, **outcome.reduced} if name not in but]:
        if (order := bench.live(name)) is None:
            raise Breach((STP, "FND-gone"), f"{name} was cancelled or reduced, but is not resting.")
        removed[order] = outcome.cancelled.get(name, 0) + outcome.reduced.get(name, 0)
    return removed


def check_removal(arriving: Order, resting: Order, lots: Quantity, outcome: Outcome) -> None:
    """Prevention touches only own orders that could have traded, and says truly what it did to them."""
    could_trade = resting.book is arriving.book and resting.side != arriving.side and not resting.is_stop
    if not (is_own(arriving, resting) and could_trade and resting.price and arriving.accepts(resting.price)):
        clauses = (STP, "FND-cancel") if arriving.self_trade else ("FND-cancel", "FND-rests")
        raise Breach(
            clauses, f"{resting.id} was cancelled or reduced, though it is no own order that {arriving.id} met."
        )
    if arriving.self_trade == NEWEST:
        raise Breach(STP, f"{arriving.id} cancels the newest, so {resting.id} should stay as it was.")
    may_be_part = arriving.self_trade == DECREMENT and resting.id not in outcome.cancelled
    if not (lots < resting.remaining if may_be_part else lots == resting.remaining and resting.id in outcome.cancelled):
        told = "cancelled" if resting.id in outcome.cancelled else "reduced"
        raise Breach(
            STP, f"{resting.id} had {show(resting.remaining)} lots, but was reported as {told} by {show(lots)}."
        )


class Meeting:
    """One arrival, judged against the book as it was."""

    def __init__(self, order: Order, outcome: Outcome, immediate: str | None, bench: Bench) -> None:
        self.order, self.outcome, self.immediate, self.mode = order, outcome, immediate, order.self_trade
        reach = order.book.within_reach(order)
        self.own = [each for each in reach if is_own(order, each)]
        self.others = [each for each in reach if not is_own(order, each)]
        traded = arrivals.counterparts(order, outcome.fills, bench.follower.resting)
        self.got = {other: arrivals.check_trade(order, other, fills) for other, fills in traded.items()}
        self.removed = removed_in(outcome, bench, but={order.id})
        self.filled: Quantity = sum(self.got.values())
        self.decremented: Quantity = sum(self.removed.values()) if self.mode == DECREMENT else 0
        self.left = order.remaining - self.filled - self.decremented
        self.has_ended = order.id in outcome.cancelled or order.id in outcome.rejected
        self.met = list(filter(self._may_be_met, self.own))

    def _may_be_met(self, own: Order) -> bool:
        using_it_up = [*self.others, *(self.own if self.mode == DECREMENT else ())]
        ahead = (each for each in using_it_up if ranks.is_ahead(each, own))
        lots = sum(each.remaining if each in self.own else ranks.lots_ahead(each, own) for each in ahead)
        return lots < self.order.remaining

    def check(self, reached: Counter[str]) -> None:
        self._check_amounts()
        needed, clause = lots_needed(self.order, self.immediate)
        if needed and self.filled and self.filled + self.decremented < needed:
            message = f"{self.order.id} should trade {show(needed)} lots or none, but traded {show(self.filled)}."
            raise Breach((STP, clause) if self.own else clause, message)
        if needed and not self.filled:
            self._check_fell_short(needed, clause)
            reached["too few lots"] += 1
        else:
            self._check_sweep(reached)
            reached["enough lots"] += bool(needed)
        self._check_report()
        if self.removed or (self.met and self.left and self.has_ended):
            reached[f"prevention by {self.mode}"] += 1

    def _check_amounts(self) -> None:
        order = self.order
        for other, lots in self.got.items():
            if is_own(order, other):
                raise Breach(STP, f"{order.id} traded with {other.id}, which is the same trader's.")
            if lots > other.remaining:
                raise Breach("FND-partial", f"{other.id} traded {show(lots)} lots, but had {show(other.remaining)}.")
        ranks.check_whole_or_nothing(self.got)
        for resting, lots in self.removed.items():
            check_removal(order, resting, lots, self.outcome)
        if self.left < 0:
            used = show(self.filled + self.decremented)
            message = f"{order.id} is for {show(order.remaining)} lots, but traded or took off others {used}."
            raise Breach(STP if self.decremented else "FND-quantity", message)

    def _surely_there(self) -> Quantity:
        """An all-or-none order counts only where nothing else at its price could have left too little for it."""
        lots: Quantity = 0
        is_certain = True
        for _, same_price in groupby(self.others, key=lambda each: each.price):
            orders = list(same_price)
            is_certain &= len(orders) == 1 or not any(each.all_or_none for each in orders)
            for each in orders:
                fits = is_certain and lots + each.remaining <= self.order.remaining
                lots += each.remaining if fits or not each.all_or_none else 0
        return lots

    def _check_fell_short(self, needed: Quantity, clause: str) -> None:
        is_in_the_way = self.mode in (NEWEST, BOTH, DECREMENT) and bool(self.met)
        if not is_in_the_way and (there := self._surely_there()) >= needed:
            message = f"{self.order.id} needs {show(needed)} lots, and {show(there)} were there, but nothing traded."
            raise Breach((clause, STP) if self.own else clause, message)

    @property
    def is_stopped(self) -> bool:
        """Whether prevention may be what ended it."""
        stoppers = self.met if self.mode == NEWEST else self.removed if self.mode == BOTH else ()
        return bool(stoppers) and self.left > 0 and self.has_ended

    def _check_sweep(self, reached: Counter[str]) -> None:
        order, got = self.order, self.got
        if got:
            worst = max(got, key=self.others.index)
            better = [each for each in self.others if each.price != worst.price]
            ranks.check_none_overtaken(worst, better, got, STP if self.own else "FND-best-price")
        for _, same_price in groupby(self.others, key=lambda each: each.price):
            orders = list(same_price)
            ranks.check_turns(order, order.book.level_of(orders[0]), orders, got, reached)
        for own in self.own:
            self._check_own(own)
        if self.is_stopped:
            self._check_stopped()
        elif self.left:
            self._check_went_on()
        self._check_none_passed_over()

    def _check_own(self, own: Order) -> None:
        order, removed = self.order, self.removed.get(own, 0)
        if removed and own not in self.met:
            raise Breach(STP, f"{own.id} was cancelled or reduced, though {order.id} had too few lots to reach it.")
        if removed and self.mode == DECREMENT:
            for other in self.others:
                if ranks.is_ahead(other, own) and self.got.get(other, 0) < ranks.lots_ahead(other, own):
                    raise Breach(STP, f"{own.id} was met before {other.id}, which was ahead of it.")
        if removed and self.mode == BOTH and not self.is_stopped:
            raise Breach(STP, f"{order.id} cancels both, but {own.id} ended and it did not.")
        contract = own.book.figures.contract
        is_met_first = contract.rule("self-trade-sharing") == "own-first" and not own.book.figures.by_time
        if is_met_first and self.mode == OLDEST and not removed and any(each.price == own.price for each in self.got):
            raise Breach(contract.clause_of("self-trade-sharing"), f"{own.id} could have traded, so it should end.")
        if own.all_or_none or (removed == own.remaining and self.mode != BOTH):
            return
        may_go_whole = contract.rule(RESERVES) == WHOLE_BY_TIME
        for later in (*self.got, *self.removed):  # it was not cleared out of the way
            if ranks.is_ahead(own, later):
                raise Breach(STP, f"{order.id} went past {own.id}, its trader's own, to {later.id}.")
            is_refill = later.shown is not None and self.got.get(later, 0) > later.shown and later.price == own.price
            if is_refill and not own.hidden and own.book.figures.by_time and not may_go_whole:
                raise Breach(STP, f"{order.id} went past {own.id}, its trader's own, to a refill of {later.id}.")

    def _check_stopped(self) -> None:
        """The fills may stop before the first, at the own order's price, or at the own order itself."""

        def explains(own: Order) -> bool:
            has_begun_its_price = any(each.price == own.price for each in self.got)
            due = (each for each in self.others if ranks.is_ahead(each, own))
            due = (each for each in due if has_begun_its_price or each.price != own.price)
            return all(self.got.get(each, 0) >= ranks.lots_ahead(each, own) for each in due)

        if self.got and not any(map(explains, self.removed or self.met)):
            raise Breach(STP, f"{self.order.id} ended part of the way to its trader's own order.")
        if len(self.removed) > 1 and self.order.book.figures.by_time:
            raise Breach(STP, f"{self.order.id} ends at the first own order that it meets, so only that one should.")

    def _check_went_on(self) -> None:
        """It has lots left, so it has dealt with everything within its limit."""
        order, left = self.order, show(self.left)
        for own in self.own:
            if self.removed.get(own, 0) < own.remaining and (own in self.removed or not own.all_or_none):
                raise Breach(STP, f"{order.id} met {own.id}, its trader's own, but {self.mode} was not carried out.")
        for other in self.others:
            if self.got.get(other, 0) < other.remaining and not other.all_or_none:
                clause = (
                    STP if self.own else ranks.clause_of(other, lots_needed(order, None)[1] if order.minimum else "")
                )
                message = f"{order.id} has {left} lots left that could have traded with {other.id}."
                raise Breach(tuple(filter(None, (clause, "FND-best-price"))), message)

    def _check_none_passed_over(self) -> None:
        for other in (each for each in self.others if each.all_or_none and each not in self.got):
            later = sum(lots for each, lots in self.got.items() if other.is_keener_than(each))
            if later + (0 if self.is_stopped else self.left) >= other.remaining:
                message = f"{self.order.id} passed over {other.id}, though it had lots enough for all of it."
                raise Breach("ORD-all-or-none", message)

    def _may_end(self) -> bool:
        order = self.order
        has_fallen_short = not self.filled and (order.minimum > 0 or (order.all_or_none and bool(self.own)))
        is_used_up = not self.left and self.decremented > 0
        return self.is_stopped or order.price is None or has_fallen_short or is_used_up

    def _check_report(self) -> None:
        """What the reply says of the arriving order itself."""
        order, outcome = self.order, self.outcome
        told = outcome.cancelled.get(order.id, 0) + outcome.reduced.get(order.id, 0)
        if order.id in outcome.rejected and not self.filled:
            told = order.remaining
        must_end = (bool(self.immediate) and self.left > 0) or 0 < self.decremented == order.remaining
        ends = must_end or (self.has_ended and self._may_end())
        due = self.decremented + (self.left if ends else 0)
        if told != due or self.has_ended != ends:
            clause = STP if self.own else ranks.clause_of(order, f"FND-{self.immediate or 'rests'}")
            fate = f"end, with {show(due)} lots unfilled" if ends else f"go on, with {show(due)} lots taken off it"
            how = "cancelled or taken off" if self.has_ended else "taken off, and none cancelled"
            raise Breach(clause, f"{order.id} should {fate}, but {show(told)} were {how}.")
