"""What each allocation step is due to hand out, in whole lots. Written apart from the reference engine's steps."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, floor

from matchproof.rulebook.allocation import AllocationStep
from matchproof.rulebook.figures import Figures

Lots = dict[str, int]  # by order, in the order of the queue


@dataclass
class ShareOut:
    """One price while its steps are worked."""

    figures: Figures
    lots: int  # still to go
    room: Lots
    makers: dict[str, str]  # the market maker behind each order that has one
    top: str | None
    top_had: int  # since it came to rest
    mates: set[str] = field(default_factory=set)  # the orders of the arriving order's group
    readings: Collection[str] = ()  # of the sizes in pro rata
    left_out: int = 0  # the lots of the orders behind these, which can have no share
    top_took: int = 0
    got: Counter[str] = field(default_factory=Counter)
    passed_over: set[str] = field(default_factory=set)  # by the latest pro rata step
    rules: set[str] = field(default_factory=set)  # those that took part

    def give(self, name: str, most: int) -> int:
        lots = max(0, min(most, self.room[name], self.lots))
        self.room[name] -= lots
        self.got[name] += lots
        self.lots -= lots
        return lots

    def work(self, steps: Iterable[AllocationStep]) -> None:
        for step in steps:
            STEPS[step.kind](self, step)

    def in_lots(self, quantity: object) -> int:
        return int(Fraction(str(quantity or 0)) / self.figures.lot)

    @property
    def waiting(self) -> Lots:
        return {name: size for name, size in self.room.items() if size}


def _time(price: ShareOut, step: AllocationStep) -> None:
    due = price.lots if step.share is None else ceil(Fraction(step.share) * price.lots)
    for name in price.waiting:
        due -= price.give(name, due)


def _top(price: ShareOut, step: AllocationStep) -> None:
    if price.top is None:
        return
    due = price.lots if step.cap is None else price.in_lots(step.cap) - price.top_had - price.got[price.top]
    price.top_took = price.give(price.top, due)
    if price.top_took:
        price.rules.add("priority order")
        if price.lots and price.room[price.top]:
            price.rules.add("cap")


def _makers(price: ShareOut, step: AllocationStep) -> None:
    shares = dict.fromkeys(price.makers.values(), step.share or 0) | dict(step.shares)
    least = price.in_lots(step.at_least)
    due = {maker: max(least, floor(Fraction(share) * price.lots)) for maker, share in shares.items()}
    for name in price.waiting:
        if name in price.makers and (lots := price.give(name, due[price.makers[name]])):
            due[price.makers[name]] -= lots
            price.rules.add("market maker")


def _group(price: ShareOut, step: AllocationStep) -> None:
    for name in price.waiting:
        if name in price.mates and price.give(name, price.lots):
            price.rules.add("own group")


def _sizes_in_pro_rata(price: ShareOut) -> Lots:
    sizes = price.room if "all-after-top" in price.readings else price.waiting
    if "after-top" in price.readings or "all-after-top" in price.readings:
        sizes = {name: size + price.got[name] - price.top_took * (name == price.top) for name, size in sizes.items()}
    if "sits-out" in price.readings and price.top_took:
        sizes.pop(price.top or "", None)
    return sizes


def _pro_rata(price: ShareOut, step: AllocationStep) -> None:
    waiting, lots, least = _sizes_in_pro_rata(price), price.lots, max(1, price.in_lots(step.minimum))
    total = sum(waiting.values()) + price.left_out
    price.passed_over = set()
    for name, size in waiting.items():
        share = size and size * lots // total
        if share >= least:
            price.give(name, share)
        else:
            price.passed_over.add(name)


def _leveling(price: ShareOut, step: AllocationStep) -> None:
    for name in sorted((name for name in price.waiting if name in price.passed_over), key=lambda n: -price.room[n]):
        if price.give(name, 1):
            price.rules.add("leveling")


def _passes(price: ShareOut, step: AllocationStep) -> None:
    power = step.exponent or 1
    while price.lots:
        waiting, shares = price.waiting, {}
        total = behind = sum(waiting.values()) + price.left_out
        for name, size in waiting.items():
            shares[name] = Fraction(behind**power - (behind - size) ** power, total**power) * price.lots
            behind -= size
        for name in sorted(shares, key=lambda name: -shares[name]):
            price.give(name, max(1, floor(shares[name])))


def _function(price: ShareOut, step: AllocationStep) -> None:
    if price.lots:
        waiting, function = price.waiting, price.figures.contract.functions[step.function or ""]
        for name, lots in zip(waiting, function(list(waiting.values()), price.lots), strict=True):
            price.give(name, lots)


STEPS: dict[str, Callable[[ShareOut, AllocationStep], None]] = {
    "time": _time,
    "top": _top,
    "makers": _makers,
    "group": _group,
    "pro-rata": _pro_rata,
    "leveling": _leveling,
    "passes": _passes,
    "function": _function,
    "unchecked": lambda price, step: None,  # so the steps before it give each order's least
}
