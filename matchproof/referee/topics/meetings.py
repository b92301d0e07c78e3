"""Post-only orders, and the arrivals that the laws of `meeting` are for."""

from functools import partial

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Entry, Outcome, new_prices
from matchproof.protocol.values import read_price, read_quantity, show
from matchproof.referee.bench import Bench
from matchproof.referee.breach import Breach
from matchproof.referee.meeting import Meeting, check_removal, is_own, removed_in
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.referee.plain_orders import UNMARKED
from matchproof.referee.together import follow_removals
from matchproof.referee.topic import Topic
from matchproof.referee.topics import timetable
from matchproof.rulebook.common_terms import BOTH, NEWEST
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.house_rules import PREVENTION

POST_ONLY = "ORD-post-only"
OF_CONTINUOUS_TRADING = frozenset(
    {"post_only", "all_or_none", "min_quantity", "hidden", "self_trade", "peg", "funds", "oco"}
)


def is_plainly_open(bench: Bench, book: Book) -> bool:
    """What these terms do before a session's open, or among implied prices, is open."""
    contract = book.figures.contract
    keeps_hours = timetable.has_timetable(contract) and bool(bench.instruments)
    return not bench.has_strategies and (not keeps_hours or timetable.phases_at(contract, bench.now) == {"open"})


class Meetings(Topic):
    woken_by = OF_CONTINUOUS_TRADING

    @property
    def concerns_orders(self) -> bool:
        return any(each.startswith("stp-") for each in self.bench.claims)

    def is_idle(self) -> bool:
        return True

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        if request["op"] == "submit":
            has_terms = not OF_CONTINUOUS_TRADING.isdisjoint(request)
            is_unmarked = "self_trade" not in request and self._may_meet_own(request, book)
            is_unmarked = is_unmarked and not book.figures.contract.rule(UNMARKED)
            return is_unmarked or (has_terms and not is_plainly_open(self.bench, book))
        order = self.bench.live(request["id"])
        if request["op"] != "revise" or order is None or "price" not in request:
            return False
        reach = book.within_reach(Order("", book, order.side, read_price(request["price"]), 0))
        meets_own = order.trader is not None and any(each.trader == order.trader for each in reach)
        return (order.post_only and bool(reach)) or (meets_own and order.self_trade in (NEWEST, BOTH, None))

    def _may_meet_own(self, request: Message, book: Book) -> bool:
        trader = request.get("trader")
        if trader is None or trader not in book.sides[OPPOSITE[request["side"]]].traders:
            return False
        limit = read_price(request["price"]) if "price" in request else None
        return any(each.trader == trader for each in book.within_reach(Order("", book, request["side"], limit, 0)))

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        resting = self.bench.follower.resting
        order = resting.get(request["id"]) if request["op"] == "revise" and "price" in request else None
        moved = order if order and order.price != read_price(request["price"]) else None
        for trade in [each for each in events if each["event"] == "trade"]:
            one, other = resting.get(trade["buy"]), resting.get(trade["sell"])
            if one and other and (one.all_or_none or other.all_or_none) and moved not in (one, other):
                one.book.lost = True  # it has found enough among the orders that came to rest
        return self._as_taken(request, order, events) if order and (order.post_only or order.self_trade) else events

    @staticmethod
    def _as_taken(request: Message, order: Order, events: list[Message]) -> list[Message]:
        """A revision that ends its order may be reported as taken, refused or neither, and with either size."""
        outcome = Outcome.of(events)
        if order.id not in outcome.cancelled:
            return events
        lots = outcome.cancelled[order.id]
        if lots == order.remaining and not outcome.fills and order.id not in outcome.reduced:
            lots = read_quantity(request["quantity"]) if "quantity" in request else lots
        own = ("revised", "rejected", "cancelled")
        others = [each for each in events if each.get("id") != order.id or each["event"] not in own]
        return [
            {"event": "revised", "id": order.id},
            {"event": "cancelled", "id": order.id, "quantity": show(lots)},
            *others,
        ]

    def arrives(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> bool:
        book, facing = order.book, order.book.facing(order)
        has_own_opposite = order.trader is not None and order.trader in facing.traders
        has_condition = order.post_only or order.all_or_none or bool(order.minimum)
        if not (has_condition or facing.unusual or has_own_opposite):
            return False
        reach = book.within_reach(order)
        if order.self_trade is None and has_own_opposite:
            own = {each.id for each in reach if each.trader == order.trader}
            has_traded_with_own = any(not own.isdisjoint(key[:2]) for key in outcome.fills)
            is_open = bool(own) and book.figures.contract.rule(UNMARKED) != "trades"
            book.lost |= is_open and not has_traded_with_own and not self._is_filled(order, outcome)
        if book.figures.contract.rule(PREVENTION) and (met := [each for each in reach if is_own(order, each)]):
            book.lost |= immediate == "fok" or any(each.peak is not None for each in (order, *met))
        if order.flagged and (facing.unusual or (order.self_trade and has_own_opposite)):
            book.lost = True  # a split may be spoilt by an order that is out of reach
        if not (has_condition or any(each.is_unusual or is_own(order, each) for each in reach)):
            return False
        book.lost |= not is_plainly_open(self.bench, book)
        book.lost |= has_condition and not immediate and self._may_have_rested_first(order, outcome, reach)
        if order.post_only:
            self.bench.judge(book, self._check_post_only, order, outcome, reach, immediate)
        else:
            self.bench.judge(book, lambda: Meeting(order, outcome, immediate, self.bench).check(self.bench.reached))
        self._follow(order, outcome, repriced)
        return True

    @staticmethod
    def _may_have_rested_first(order: Order, outcome: Outcome, reach: list[Order]) -> bool:
        """One that falls short among the other orders may rest, and then be taken by an all-or-none order."""
        traded = {name for key in outcome.fills for name in key[:2]}
        met = [each for each in reach if each.id in traded]
        is_among_others = not order.post_only and len(reach) > len(met)
        return bool(met) and is_among_others and all(each.all_or_none for each in met)

    @staticmethod
    def _is_filled(order: Order, outcome: Outcome) -> bool:
        return sum(outcome.fills.values()) == order.remaining and not outcome.cancelled

    def _check_post_only(self, order: Order, outcome: Outcome, reach: list[Order], immediate: str | None) -> None:
        if outcome.fills:
            raise Breach(POST_ONLY, f"{order.id} is post-only, but traded {show(sum(outcome.fills.values()))} lots.")
        for resting, lots in removed_in(outcome, self.bench, but={order.id}).items():
            check_removal(order, resting, lots, outcome)
        has_ended = order.id in outcome.cancelled or order.id in outcome.rejected
        if has_ended and not reach and not immediate:
            raise Breach(POST_ONLY, f"{order.id} crosses no resting order, so it should rest.")
        told = outcome.cancelled.get(order.id, 0) + outcome.reduced.get(order.id, 0)
        if order.id in outcome.cancelled and told != order.remaining:
            raise Breach(POST_ONLY, f"{order.id} is for {show(order.remaining)} lots, but {show(told)} were cancelled.")
        order.book.lost |= bool(immediate) and not has_ended
        self.bench.reached["post-only that crosses" if reach else "post-only that rests"] += 1

    def _follow(self, order: Order, outcome: Outcome, repriced: bool) -> None:
        bench, entered, minimum = self.bench, order.remaining, order.minimum
        bench.follower.apply_fills(outcome.fills, order)
        follow_removals(outcome, bench, {order.id})
        order.remaining -= min(order.remaining, outcome.reduced.get(order.id, 0))
        order.minimum = 0
        if not order.remaining or order.id in outcome.cancelled or order.id in outcome.rejected:
            return
        if order.price is None and bench.lets_market_orders_rest(order.book) and order.is_plain and not minimum:
            bench.rest_at_market(order)
        elif order.price is None:
            order.book.lost = True  # where a market order's remainder may rest is open
        elif minimum and not outcome.fills:
            self._check_may_stay(order, "minimum-unmet", "its minimum is not there")
            bench.strand(order)  # whether its minimum still holds is open
        elif order.post_only and (reach := order.book.within_reach(order)):
            if any(not each.is_unusual and each.trader != order.trader for each in reach):
                self._check_may_stay(order, "post-only-crossing", "it is post-only and would take")
            self._slide(order, reach[0])
        else:
            bench.follower.rest(order, order.price, entered, repriced or order.id in outcome.reduced)
            if order.peak is not None and order.id in outcome.reduced:
                order.shown = None

    def _check_may_stay(self, order: Order, point: str, why: str) -> None:
        if (contract := order.book.figures.contract).rule(point) == "killed":
            self.bench.fault(order.book, contract.clause_of(point), f"{order.id} should be killed, since {why}.")

    def _slide(self, order: Order, best: Order) -> None:
        """It crossed and is still live. Beside some orders it may also have stayed at its own price."""
        assert best.price is not None
        told = new_prices(self.bench.events).get(order.id) if order.peg is None else None
        if best.is_unusual or (order.trader is not None and best.trader == order.trader):
            self.bench.strand(order, partial(self._check_it_slid, order))
            return
        order.price = order.book.figures.next_price(best.price, -TOWARDS[order.side])
        if told and not best.accepts(told[-1]):
            order.price = told[-1]
        self.bench.follower.rest(order, order.price, order.remaining, repriced=True)

    def _check_it_slid(self, order: Order, entries: list[Entry]) -> None:
        """Wherever it went, it does not cross an order that it could have traded with."""
        book = order.book
        others = (each for each in book.within_reach(order) if not each.all_or_none and each.trader != order.trader)
        other, known = next(others, None), book.sides[order.side].levels
        for entry in entries if other is not None else ():
            is_it = entry.id == order.id or (entry.id is None and entry.price not in known)
            if other is not None and is_it and other.accepts(entry.price):
                self.bench.fault(book, POST_ONLY, f"{order.id} is post-only, but rests where it crosses {other.id}.")
        self.bench.strand(order)
