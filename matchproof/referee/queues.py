"""The laws of one price: who trades when an order takes only part of what rests there."""

from collections import Counter, deque
from collections.abc import Mapping
from itertools import takewhile

from matchproof.protocol.values import Quantity, show
from matchproof.referee import exact_shares, shares
from matchproof.referee.breach import LEFT_OPEN, Breach, against_queue
from matchproof.referee.contenders import among_contenders
from matchproof.referee.model import Level, Order
from matchproof.rulebook.figures import Figures

Got = Mapping[str, Quantity]


def in_turn(level: Level, lots: Quantity) -> dict[str, Quantity]:
    """Price-time, with each refill going to the back. The keys are in the order of their last fill."""
    due: dict[str, Quantity] = {}
    waiting = iter(level.orders.values())
    refilled: deque[Order] = deque()
    while lots:
        order = next(waiting, None) or refilled.popleft()
        before = due.pop(order.id, 0)
        part = (order.peak if before else order.shown) or order.remaining
        due[order.id] = before + min(part, order.remaining - before, lots)
        lots -= due[order.id] - before
        if due[order.id] < order.remaining:
            refilled.append(order)
    return due


def _overtaken(level: Level, got: Got) -> tuple[Order, Order] | None:
    """An order left waiting, and one that traded though it was certainly behind."""
    last = max((level.orders[name] for name in got), key=lambda order: order.earliest)
    ahead = takewhile(lambda order: order is not last, level.orders.values())
    left = (order for order in ahead if got.get(order.id, 0) < order.remaining)
    return next(((order, last) for order in left if order.latest < last.earliest), None)


def check_by_time(level: Level, figures: Figures, got: Got, lots: Quantity, reached: Counter[str]) -> None:
    due = in_turn(level, lots)
    if due == got:
        reached["time priority"] += len(level.orders) > 1
        return
    clauses: tuple[str, ...] = ("FND-time",)
    if level.hides:
        if not (level.slices_are_known() and level.order_is_known()):
            reached[LEFT_OPEN] += 1
            return
        clauses = ("RQ-3.2-time", "RQ-3.1-algorithm", "RQ-3.1-time", *clauses)
    elif pair := _overtaken(level, got):
        clauses = tuple(dict.fromkeys([*(order.history for order in pair if order.history), *clauses]))
        clauses += ("RQ-3.1-time",) * any(order.peak for order in pair)
    else:
        return
    if clauses == ("FND-time",):
        clauses = (*figures.blame.shares, *clauses)
    raise Breach(clauses, f"The orders at {show(level.price)} traded out of turn.", against_queue(level, due, got))


def _last_round(level: Level, lots: Quantity) -> tuple[dict[str, Quantity], dict[str, Quantity]]:
    """All that shows trades before any refill. Returns what whole rounds took, and what then shows."""
    taken: dict[str, Quantity] = dict.fromkeys(level.orders, 0)
    showing = {name: order.shown or 0 for name, order in level.orders.items()}
    while lots >= (visible := sum(showing.values())):
        lots -= visible
        for name, order in level.orders.items():
            taken[name] += showing[name]
            showing[name] = min(order.peak or 0, order.remaining - taken[name])
    return taken, showing


def _check_priority(arriving: Order, level: Level, figures: Figures, got: Got, lots: Quantity) -> None:
    """However icebergs make the shares go, an order that surely has priority comes first."""
    holder = level.holders[0] if len(level.holders) == 1 and figures.steps[0].kind == "top" else None
    if holder is not None and holder.shown is not None:
        due = min(holder.shown, lots, lots if figures.cap is None else figures.cap - holder.filled)
        if arriving.peak is not None and figures.threshold:  # between two slices, it may fall too small for its flag
            due = min(due, max(0, holder.shown - figures.threshold) + figures.lot)
        if got.get(holder.id, 0) < due:
            message = f"{holder.id} has priority at {show(level.price)}, but did not fill first."
            clauses = (*figures.blame.top, *figures.blame.shares)
            raise Breach(clauses, message, against_queue(level, {holder.id: due}, got, exact=False))


def check_shared(arriving: Order, level: Level, got: Got, lots: Quantity, reached: Counter[str]) -> None:
    """Every allocation but price-time."""
    figures = arriving.book.figures
    contested = len(level.orders) > 1
    if figures.has_own_lot and (figures.threshold is not None or any(e.minimum or e.at_least for e in figures.steps)):
        reached[LEFT_OPEN] += contested
        return  # the rule's figures may count lots, or whole units
    level = among_contenders(level, figures, got, lots)
    if arriving.peak is not None or level.hides:
        _check_priority(arriving, level, figures, got, lots)
    if arriving.peak is not None or not level.slices_are_known():
        reached[LEFT_OPEN] += contested
        return  # an iceberg may arrive slice by slice
    if not level.holders or any(
        holder and holder.hides and got.get(holder.id, 0) >= (holder.shown or 0) for holder in level.holders
    ):
        reached[LEFT_OPEN] += contested
        return  # a flagged iceberg may refill in the middle of the share-out
    taken, showing = _last_round(level, lots)
    last = {name: got.get(name, 0) - before for name, before in taken.items()}
    if any(not 0 <= last[name] <= showing[name] for name in last):
        message = f"Hidden volume at {show(level.price)} traded before all that was showing had."
        raise Breach("RQ-3.1-algorithm", message, against_queue(level, taken, got, exact=False))
    refilled = any(taken.values())
    by_size_alone = figures.contract.odd_lots_are_open and figures.exponent == 1
    if figures.steps[0].kind == "unchecked" or (refilled and not by_size_alone):
        reached[LEFT_OPEN] += contested
    elif any(last.values()) and not figures.contract.odd_lots_are_open:
        exact_shares.check_shares(level, figures, showing, last, reached, arriving.group)
    elif any(last.values()):
        shares.check_shares(level, figures, showing, last, reached)
        if contested and not refilled and arriving.book.odd_lots is not None:
            arriving.book.odd_lots.judge(level, figures, showing, last, reached)
