"""Where a contract lists its steps, every fill is fixed. Only the top order and the queue's order can be in doubt."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from matchproof.protocol.values import Quantity, show
from matchproof.referee.breach import LEFT_OPEN, Breach, against_queue
from matchproof.referee.model import Level, Order
from matchproof.referee.shares import DEEP_BOOK
from matchproof.referee.step_laws import Lots, ShareOut
from matchproof.rulebook.allocation import AllocationStep, first_of
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.house_rules import LATER_STEPS
from matchproof.rulebook.readings import readings_in
from matchproof.text import listed

MOST_QUEUES = 500  # tried for one allocation; with more, it is left open
MOST_SUSPECTS = 8  # orders, and places for each, tried to say which clause is at fault
SENDING_BACK = ("FND-revise-priority", "RQ-3.2-time")
MOST_NAMED = 4  # orders, for each step in a message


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


@dataclass
class _Allocation:
    figures: Figures
    sizes: Lots
    left_out: int
    got: Lots
    group: str | None
    readings: Collection[str]

    def work(self, steps: Sequence[AllocationStep], queue: list[Order], top: Order | None) -> ShareOut:
        room = {order.id: self.sizes[order.id] for order in queue}
        makers = {order.id: order.maker for order in queue if order.maker}
        had = int(top.filled // self.figures.lot) if top else 0
        price = ShareOut(self.figures, sum(self.got.values()), room, makers, top.id if top else None, had)
        price.mates = {order.id for order in queue if order.group is not None and order.group == self.group}
        price.readings, price.left_out = self.readings, self.left_out
        price.work(steps)
        return price

    def fits(self, price: ShareOut) -> bool:
        """Unless a step is unchecked, the dues add up to the fills, so that no less than due is exactly due."""
        return all(self.got[name] >= lots for name, lots in price.got.items())

    def working(self, queue: list[Order], top: Order | None) -> Iterator[tuple[AllocationStep, Counter[str]]]:
        """What each step was due to give."""
        before: Counter[str] = Counter()
        for at, step in enumerate(self.figures.steps, 1):
            so_far = self.work(self.figures.steps[:at], queue, top).got
            yield step, so_far - before
            before = so_far

    def misplaced(self, queue: list[Order], top: Order | None) -> Iterator[str]:
        """The rule that sent an order back, if the fills are those of a queue in which it is further forward."""
        sent_back = [at for at, order in enumerate(queue) if order.history in SENDING_BACK]
        for at in sent_back[:MOST_SUSPECTS]:
            for place in range(min(at, MOST_SUSPECTS)):
                moved = [*queue[:place], queue[at], *queue[place:at], *queue[at + 1 :]]
                if any(self.fits(self.work(self.figures.steps, moved, each)) for each in (top, queue[at])):
                    yield queue[at].history

    def steps_at_fault(self, queue: list[Order], top: Order | None) -> list[AllocationStep]:
        """The first whose due was not given, and those whose absence, or that of their limits, would explain it."""
        steps = self.figures.steps
        short = next(step for at, step in enumerate(steps, 1) if not self.fits(self.work(steps[:at], queue, top)))
        explaining = []
        if (step := first_of("top", steps)) and self.fits(self.work(steps, queue, None if top else queue[0])):
            explaining.append(step)
        for at, step in enumerate(steps[:-1]):
            changes: tuple[list[AllocationStep], ...] = ([], [replace(step, minimum=None, cap=None)])
            if any(self.fits(self.work([*steps[:at], *each, *steps[at + 1 :]], queue, top)) for each in changes):
                explaining.append(step)
        return [short, *explaining] if short in explaining else [*explaining, short]


def _in_words(working: Iterable[tuple[AllocationStep, Counter[str]]], lot: Quantity) -> str:
    given = (
        f"{step.kind} gives {listed([f'{name} {show(lots * lot)}' for name, lots in due.items()], MOST_NAMED)}"
        for step, due in working
        if due
    )
    return "; ".join(given)


def _ways(figures: Figures) -> Iterable[tuple[str, ...]]:
    """The readings of the sizes in pro rata, where a contract leaves those open."""
    points = ("pro-rata-sizes", "capped-top") if figures.contract.rule(LATER_STEPS) else ()
    return product(*(readings_in(figures.contract, point) for point in points))


def check_shares(
    level: Level,
    figures: Figures,
    sizes: Mapping[str, Quantity],
    got: Mapping[str, Quantity],
    reached: Counter[str],
    group: str | None = None,
) -> None:
    """Hold the fills of one round to the contract's steps."""
    if not all(map(figures.is_whole, sizes.values())):  # a log may hold an order that should have been refused
        reached[LEFT_OPEN] += 1
        return
    lot, orders = figures.lot, list(level.orders.values())
    makers = [each.maker for each in orders if each.maker]
    if figures.contract.rule(LATER_STEPS) and len(set(makers)) < len(makers):
        reached[LEFT_OPEN] += 1  # so is the part of a market maker with several orders
        return
    shown, filled = ({name: int(each // lot) for name, each in lots.items()} for lots in (sizes, got))
    allocation, *others = (
        _Allocation(figures, shown, level.left_out // lot, filled, group, each) for each in _ways(figures)
    )
    queues = iter([orders]) if level.order_is_known() else possible_queues(orders)
    for queue in islice(queues, MOST_QUEUES):
        for way, top in product((allocation, *others), level.holders):
            if way.fits(due := way.work(figures.steps, queue, top)):
                if len(orders) > 1:
                    reached.update({"shares", *due.rules})
                    reached["deep book"] += sum(shown.values()) + allocation.left_out >= DEEP_BOOK
                    reached[LEFT_OPEN] += due.lots > 0
                return
    if next(queues, None) is not None:
        reached[LEFT_OPEN] += 1
        return
    top = level.holders[0]
    due = allocation.work(figures.steps, orders, top)
    clauses = [*allocation.misplaced(orders, top), *(step.clause for step in allocation.steps_at_fault(orders, top))]
    working = _in_words(allocation.working(orders, top), lot)
    message = f"{show(sum(got.values()))} at {show(level.price)} was shared wrongly. Step by step, {working}."
    table = against_queue(level, {name: lots * lot for name, lots in due.got.items()}, got, exact=not due.lots)
    raise Breach(tuple(dict.fromkeys(filter(None, [*clauses, *figures.blame.shares]))), message, table)
