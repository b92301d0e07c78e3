"""Where a contract lists its steps, every fill is fixed. Only the top order and the queue's order can be in doubt."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from matchproof.protocol.values import Quantity, show
from matchproof.referee.breach import LEFT_OPEN, Breach, against_queue
from matchproof.referee.model import Level, Order
from matchproof.referee.shares import DEEP_BOOK
from matchproof.referee.step_laws import STEPS, Lots, ShareOut
from matchproof.rulebook.allocation import AllocationStep, first_of
from matchproof.rulebook.figures import Figures

MOST_QUEUES = 500  # tried for one allocation; with more, it is left open
MOST_SUSPECTS = 8  # tried as the top order, to say which clause is at fault


def possible_queues(orders: list[Order]) -> Iterator[list[Order]]:
    """Each order of the queue that the open readings allow, starting with the one in which all kept their places."""
    pending: list[tuple[list[Order], list[Order], int]] = [([], orders, 0)]
    while pending:
        ahead, behind, skipped = pending.pop()
        if not behind:
            yield ahead
            continue
        latest = min(order.latest for order in behind)
        may_be_next = [at for at, order in enumerate(behind) if order.earliest <= latest]
        if skipped + 1 < len(may_be_next):
            pending.append((ahead, behind, skipped + 1))
        at = may_be_next[skipped]
        pending.append(([*ahead, behind[at]], behind[:at] + behind[at + 1 :], 0))


class _Allocation:
    def __init__(self, figures: Figures, sizes: Lots, got: Lots) -> None:
        self.figures, self.sizes, self.got = figures, sizes, got

    def work(self, steps: Sequence[AllocationStep], queue: list[Order], top: Order | None) -> ShareOut:
        room = {order.id: self.sizes[order.id] for order in queue}
        makers = {order.id: order.maker for order in queue if order.maker}
        had = int(top.filled // self.figures.lot) if top else 0
        price = ShareOut(self.figures, sum(self.got.values()), room, makers, top.id if top else None, had)
        for step in steps:
            STEPS[step.kind](price, step)
        return price

    def fits(self, price: ShareOut) -> bool:
        """Unless a step is unchecked, the dues add up to the fills, so that no less than due is exactly due."""
        return all(self.got[name] >= lots for name, lots in price.got.items())

    def steps_at_fault(self, queue: list[Order], top: Order | None) -> Iterator[AllocationStep]:
        """Those whose absence, or a slip in whose figures, would explain the fills."""
        steps = self.figures.steps
        tops = [None, *queue[:MOST_SUSPECTS]]
        if (step := first_of("top", steps)) and any(self.fits(self.work(steps, queue, each)) for each in tops):
            yield step
        for at, step in enumerate(steps[:-1]):
            without_limits = replace(step, minimum=None, cap=None)
            for changed in ([], [without_limits]):
                if self.fits(self.work([*steps[:at], *changed, *steps[at + 1 :]], queue, top)):
                    yield step


def check_shares(
    level: Level, figures: Figures, sizes: Mapping[str, Quantity], got: Mapping[str, Quantity], reached: Counter[str]
) -> None:
    """Hold the fills of one round to the contract's steps."""
    if not all(map(figures.is_whole, sizes.values())):  # a log may hold an order that should have been refused
        reached[LEFT_OPEN] += 1
        return
    lot, orders = figures.lot, list(level.orders.values())
    shown, filled = ({name: int(each // lot) for name, each in lots.items()} for lots in (sizes, got))
    allocation = _Allocation(figures, shown, filled)
    queues = iter([orders]) if level.order_is_known() else possible_queues(orders)
    for queue in islice(queues, MOST_QUEUES):
        for top in level.holders:
            if allocation.fits(due := allocation.work(figures.steps, queue, top)):
                if len(orders) > 1:
                    reached.update({"shares", *due.rules})
                    reached["deep book"] += sum(shown.values()) >= DEEP_BOOK
                    reached[LEFT_OPEN] += due.lots > 0
                return
    if next(queues, None) is not None:
        reached[LEFT_OPEN] += 1
        return
    top = level.holders[0]
    due = allocation.work(figures.steps, orders, top)
    clauses = [step.clause for step in allocation.steps_at_fault(orders, top) if step.clause]
    message = f"The steps of {figures.contract.title} do not share {show(sum(got.values()))} at {show(level.price)} so."
    table = against_queue(level, {name: lots * lot for name, lots in due.got.items()}, got, exact=not due.lots)
    raise Breach(tuple(dict.fromkeys([*clauses, *figures.blame.shares])), message, table)
