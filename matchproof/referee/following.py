"""Keeping the model in step with what the engine says happened, right or wrong."""

from collections import Counter, deque
from decimal import Decimal

from matchproof.protocol.outcome import Fills
from matchproof.protocol.values import Quantity
from matchproof.referee import top_orders
from matchproof.referee.model import Level, Order, Side
from matchproof.referee.queues import in_turn
from matchproof.rulebook.house_rules import BEFORE_REFILL, RESERVES, TOP_ORDER, WHOLE_BY_TIME

Place = tuple[Side, Decimal]


class Follower:
    def __init__(self, reached: Counter[str]) -> None:
        self.resting: dict[str, Order] = {}
        self.moment = 0
        # Where what shows may have changed. It keeps none, unless someone who wants to know gives it another.
        self.touched: deque[Place] = deque(maxlen=0)
        self._reached = reached

    def next_moment(self, span: int = 1) -> int:
        self.moment += span
        return self.moment - span + 1

    def remove(self, order: Order) -> None:
        assert order.price is not None, "only priced orders rest"
        side = order.book.sides[order.side]
        side.remove(order, side.levels[order.price])
        self.touched.append((side, order.price))
        del self.resting[order.id]

    def rest(self, order: Order, price: Decimal, entered: Quantity, repriced: bool) -> None:
        self._reached["resting order"] += 1
        order.shown, order.filled = order.remaining, 0
        book = order.book
        if order.peak is not None:
            into_slice = (entered - order.remaining) % order.peak
            is_settled = book.figures.contract.rule("shown-after-entry") == "rest-of-slice" and not repriced
            is_known = order.peak_is_known and (is_settled or not into_slice)
            order.shown = min(order.peak - into_slice, order.remaining) if is_known else None
        order.earliest = order.latest = order.reserve_since = self.moment = self.moment + 1
        side = book.sides[order.side]
        level = side.add(order, price)
        self.resting[order.id] = order
        self.touched.append((side, price))
        if book.figures.threshold is None:
            return
        if side.unusual:
            _doubt_flags(order, level)
        elif TOP_ORDER in book.figures.contract.rules:
            top_orders.on_rest(order, level, is_sure=not repriced)
        elif len(level.orders) == 1:
            _note_flag(order, level, entered, repriced)

    def rest_together(self, orders: list[Order], since: int) -> None:
        """They came to rest, at their prices, in some order that is not known, after that moment."""
        for order in orders:
            assert order.price is not None
            self.rest(order, order.price, order.remaining, repriced=True)
        for order in orders:
            order.earliest, order.latest, order.reserve_since = since, self.moment, None
            order.shown = order.shown if order.peak is None else None
            order.book.level_of(order).holders = () if order.book.figures.threshold is not None else (None,)
            if TOP_ORDER in order.book.figures.contract.rules:  # it may have been at the best price for a while
                order.book.level_of(order).has_had_top = None
                for level in order.book.sides[order.side]:
                    level.doubt_holder()

    def reduce(self, order: Order, lots: Quantity) -> None:
        """It may or may not keep its place, and an iceberg may lose what shows or its reserve."""
        self.resize(order, order.remaining - lots, order.peak)
        order.latest, order.reserve_since = self.next_moment(), None
        order.shown = order.shown if order.peak is None else None

    def resize(self, order: Order, total: Quantity, peak: Quantity | None) -> None:
        level = order.book.level_of(order)
        self.touched.append((order.book.sides[order.side], level.price))
        before, level.volume = order.shown, level.volume + total - order.remaining
        keeps_place = total < order.remaining and peak == order.peak
        keeps_place = keeps_place and order.book.figures.contract.rule("reduction") == "keeps-place"
        order.reserve_since = order.reserve_since if keeps_place else None
        _note_resized_holder(order, level, total, peak)
        note_peak(order)
        if peak is None:
            order.shown = total
        elif peak != order.peak or before is None:
            order.shown = None
        else:
            order.shown = min(before, total)
        order.peak_is_known = peak is None or (total > peak and (order.peak_is_known or peak != order.peak))
        if peak is None and total > order.remaining:
            level.send_back(order, self.next_moment())
            order.history = "FND-revise-priority"
        elif not keeps_place and (order.shown is None or order.shown != before or total == order.remaining):
            order.latest = self.next_moment()  # it may or may not have kept its place
        order.remaining, order.peak = total, peak
        level.note(order)

    def apply_fills(self, fills: Fills, arriving: Order | None) -> None:
        totals: dict[str, Quantity] = {}
        for (buyer, seller, _), lots in fills.items():
            totals[buyer] = totals.get(buyer, 0) + lots
            totals[seller] = totals.get(seller, 0) + lots
        if arriving is not None:
            arriving.remaining -= min(arriving.remaining, _plain(totals.pop(arriving.id, 0)))
        by_level: dict[Level, dict[str, Quantity]] = {}
        for name, lots in totals.items():
            if (order := self.resting.get(name)) is not None:
                by_level.setdefault(order.book.level_of(order), {})[name] = _plain(lots)
        for level, got in by_level.items():
            self._fill_level(level, got)

    def _fill_level(self, level: Level, got: dict[str, Quantity]) -> None:
        filled = [level.orders[name] for name in got]
        may_refill = any(
            each.peak is not None and (each.shown or 0) <= got[each.id] < each.remaining for each in filled
        )
        moment = 0  # zero while the order of refills is known
        if any(order.peak is not None for order in filled):
            lots = sum(got.values())
            among = level.with_only(sorted(filled, key=lambda order: order.earliest))
            known = filled[0].book.figures.by_time and among.order_is_known() and among.slices_are_known()
            turns = in_turn(level, lots) if known and lots <= level.volume else {}
            if turns == got and not filled[0].book.figures.contract.rule(RESERVES):
                filled.sort(key=lambda order: _last_refill(order, got[order.id]))
            else:
                moment = self.next_moment()
        for order in filled:
            self.fill(order, level, got[order.id], moment)
        figures = filled[0].book.figures
        may_earn = figures.threshold is not None and figures.contract.rule("refilled-holder") != "loses"
        if len(level.orders) == 1 and may_refill and may_earn:
            level.holders = ()  # a refill that is alone may earn the flag

    def fill(self, order: Order, level: Level, lots: Quantity, moment: int = 0) -> None:
        """`moment` is when it refills, if it shares that with others."""
        if lots >= order.remaining:
            self.remove(order)
            return
        self.touched.append((order.book.sides[order.side], level.price))
        order.remaining -= lots
        order.filled += lots
        level.volume -= lots
        if order.shown is not None and lots < order.shown:
            order.shown -= lots
            order.history = "FND-partial"
            if order in level.holders and _may_be_passed_over(order):
                level.doubt_holder()
            return
        assert order.peak is not None
        contract = order.book.figures.contract
        if contract.rule("refilled-holder") == "loses" and order.shown is not None:
            top_orders.depose(order, level)
        elif order in level.holders:
            level.doubt_holder()  # a refill may keep the flag
        if order.shown is None:
            order.latest = self.next_moment()
            return
        self._reached["refill"] += 1
        into_slice = (lots - order.shown) % order.peak
        is_known = order.peak_is_known and (contract.rule(RESERVES) != WHOLE_BY_TIME or lots == order.shown)
        into_slice = 0 if contract.rule(RESERVES) == BEFORE_REFILL else into_slice
        order.shown = min(order.peak - into_slice, order.remaining) if is_known else None
        order.history = "RQ-3.2-time"
        level.send_back(order, moment or self.next_moment())


def note_peak(order: Order) -> None:
    """Before a revision: under some readings what shows now goes on showing."""
    is_known = order.peak is not None and order.peak_is_known
    order.largest_peak = max(order.largest_peak, order.peak if order.peak and is_known else order.remaining)


def _plain(lots: Quantity) -> Quantity:
    """Two halves make an int again, which is much quicker than a Fraction."""
    return lots.numerator if lots.denominator == 1 else lots


def _last_refill(order: Order, lots: Quantity) -> tuple[Quantity, int]:
    """Under price-time, refills go round the queue in turn: more of them puts an order further back."""
    if order.peak is None or order.shown is None or lots < order.shown:
        return 0, order.earliest
    return 1 + (lots - order.shown) // order.peak, order.earliest


def _may_be_passed_over(holder: Order) -> bool:
    """Some rules can be read as testing the threshold at each match, not on entry alone."""
    figures = holder.book.figures
    return figures.contract.top_below_minimum_is_open and (holder.shown or 0) < (figures.threshold or 0)


def _note_resized_holder(order: Order, level: Level, total: Quantity, peak: Quantity | None) -> None:
    figures = order.book.figures
    is_settled = figures.contract.rule("revised-holder") == "reduction-keeps" and peak == order.peak
    if is_settled and total > order.remaining:
        top_orders.depose(order, level)
    elif order in level.holders and not (is_settled and (figures.threshold or 0) <= total < order.remaining):
        level.doubt_holder()
        if order.filled and total > order.remaining and _may_be_passed_over(order):
            level.holders = ()  # it is not known how much of its cap it has used
    if TOP_ORDER in figures.contract.rules and total >= (figures.threshold or 0):
        top_orders.may_earn(order, level)  # whether it is large enough may be asked again


def _doubt_flags(order: Order, level: Level) -> None:
    """Beside hidden or all-or-none orders, it is open which order has bettered the market."""
    if all(each is order or each.is_unusual for each in level.orders.values()):
        for other in order.book.sides[order.side]:
            other.doubt_holder()
        level.holders = ()


def _note_flag(order: Order, level: Level, entered: Quantity, repriced: bool) -> None:
    """An order has opened a level: work out whether it must, may or cannot hold the priority flag."""
    figures, side = order.book.figures, order.book.sides[order.side]
    if side.best() is not level:
        return
    if not figures.contract.top_outlasts_better_price:
        for other in side.levels.values():
            if other is not level:
                other.doubt_holder()
    assert figures.threshold is not None
    # A top step goes by the size that shows. The notices may mean the size that was entered.
    if (entered if figures.contract.by_name else order.shown or entered) >= figures.threshold:
        betters = len(side.levels) > 1 or not figures.contract.top_in_empty_side_is_open
        sure = not repriced and (order.shown or 0) >= figures.threshold and betters
        level.holders = (order,) if sure else (order, None)
