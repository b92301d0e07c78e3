"""Where odd lots are open: the least that each order is due, whichever reading the engine takes."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor
from typing import TypeVar

from matchproof.protocol.values import Quantity, show
from matchproof.referee.breach import LEFT_OPEN, Breach, against_queue
from matchproof.referee.model import Level, Order
from matchproof.rulebook.figures import Figures

Lots = Mapping[str, Quantity]
Size = TypeVar("Size", int, Quantity)
EARLIER_EXPONENT, UPDATED_EXPONENT = 2, 4  # TPR-2.2, TPR-3.1
DEEP_BOOK = 65_536  # lots, from which the fourth power overflows 64 bits


@dataclass(frozen=True)
class Due:
    """One reading's lower bounds. They add up to the total only where the notice fixes every fill."""

    least: Lots
    rules: frozenset[str]  # those that took part

    def fits(self, got: Lots) -> bool:
        return all(got[name] >= lots for name, lots in self.least.items())


def weights_of(volumes: Mapping[str, Size], exponent: int, left_out: Size) -> dict[str, Size]:
    """Each order's share, times the total volume to that power."""
    weights, behind = {}, sum(volumes.values()) + left_out
    for name, volume in volumes.items():
        weights[name] = behind**exponent - (behind - volume) ** exponent
        behind -= volume
    return weights


def _first_pass(level: Level, volumes: Lots, room: Lots, lots: Quantity, figures: Figures, round_up: bool) -> Due:
    if not lots:
        return Due(dict.fromkeys(room, 0), frozenset())
    lot = figures.lot
    whole = (sum(volumes.values()) + level.left_out) ** figures.exponent * lot
    scaled = {name: each * lots for name, each in weights_of(volumes, figures.exponent, level.left_out).items()}
    least = {name: min(room[name], share // whole * lot) for name, share in scaled.items()}
    rules = {"shares"}
    small = [name for name, share in scaled.items() if 0 < share < whole and room[name]]
    # TPR-2.3-up binds where there are lots enough for every small share.
    if round_up and small and sum(least.values()) + len(small) * lot <= lots:
        least |= dict.fromkeys(small, lot)
        rules.add("rounding up")
    if sum(least.values()) < lots:
        rules.add("second pass")
    return Due(least, frozenset(rules))


def _preferences(makers: Mapping[str, str], room: Lots, lots: Quantity, share: Fraction) -> Iterator[Lots]:
    """MET-7.3-dmm under each rounding. Nothing where the case is one that the notice leaves open."""
    present = {name: maker for name, maker in makers.items() if room[name]}
    if not present:
        yield {}
        return
    for due in dict.fromkeys((floor(share * lots), ceil(share * lots))):
        if len(set(present.values())) < len(present) or len(present) * max(Fraction(due), share * lots) > lots:
            raise _Open
        yield {name: min(room[name], due) for name in present}


class _Open(Exception):
    pass


def _dues(
    level: Level, figures: Figures, sizes: Lots, lots: Quantity, holder: Order | None, round_up: bool = True
) -> Iterator[Due]:
    """The bounds under each reading of the cap, the market makers' rounding and the weights."""
    by_place = figures.exponent > 1
    makers = {name: order.maker for name, order in level.orders.items() if order.maker and figures.maker_share}
    allowances: list[Quantity] = [0]
    if holder is not None:
        allowances = [lots] if figures.cap is None else [max(0, figures.cap - holder.filled), figures.cap]
    for allowance in dict.fromkeys(allowances):
        first = {holder.id: min(allowance, sizes[holder.id], lots)} if holder else {}
        after_flag = {name: size - first.get(name, 0) for name, size in sizes.items()}
        base = lots - sum(first.values())
        rules = {"priority order"} if any(first.values()) and len(sizes) > 1 else set()
        if rules and holder and after_flag[holder.id] and base:
            rules.add("cap")
        for preferred in _preferences(makers, after_flag, base, figures.maker_share):
            room = {name: size - preferred.get(name, 0) for name, size in after_flag.items()}
            weightings = [room]
            if any(preferred.values()):
                weightings.append({name: room[name] and size for name, size in after_flag.items()})
                rules.add("market maker")
            if by_place and holder and room[holder.id] and sum(room.values()) > room[holder.id]:
                weightings += [{**room, holder.id: weight} for weight in (sizes[holder.id], 0)]
            for volumes in weightings:
                left = base - sum(preferred.values())
                shared = _first_pass(level, volumes, room, left, figures, round_up and by_place)
                least = {name: sizes[name] - room[name] + shared.least[name] for name in sizes}
                yield Due(least, shared.rules | rules)


def _other_formula(figures: Figures) -> Figures:
    return replace(figures, exponent=EARLIER_EXPONENT if figures.exponent > EARLIER_EXPONENT else UPDATED_EXPONENT)


def _blame(level: Level, figures: Figures, sizes: Lots, got: Lots) -> tuple[str, ...]:
    """The clauses at fault, judged by which single change of rule would explain the fills."""
    lots = sum(got.values())
    holder = next((each for each in level.holders if each), None)

    def explains(changed: Figures, holder: Order | None, round_up: bool = True) -> bool:
        return any(due.fits(got) for due in _dues(level, changed, sizes, lots, holder, round_up))

    blame = figures.blame
    blamed: list[str] = []
    try:
        if explains(figures, holder, round_up=False):
            blamed += blame.rounding_up
        if figures.exponent > 1 and explains(_other_formula(figures), holder):
            blamed += [*blame.shares[:1], *blame.formula]
        if figures.threshold and any(explains(figures, other) for other in (None, *list(level.orders.values())[:8])):
            blamed += blame.top
        if any(order.maker for order in level.orders.values()):
            blamed += blame.makers
    except _Open:
        pass
    if level.hides:
        blamed.append("RQ-3.1-algorithm")
    return tuple(dict.fromkeys([*blamed, *(blame.cap if holder else ()), *blame.shares]))


def check_shares(level: Level, figures: Figures, sizes: Lots, got: Lots, reached: Counter[str]) -> None:
    """Hold the fills of one round to the bounds of some reading."""
    if figures.exponent > 1 and not level.order_is_known():
        reached[LEFT_OPEN] += 1
        return
    lots = sum(got.values())
    first = None
    try:
        for holder in level.holders:
            for due in _dues(level, figures, sizes, lots, holder):
                if due.fits(got):
                    if len(level.holders) == 1 and len(sizes) > 1:
                        reached.update(due.rules)
                        reached["deep book"] += sum(sizes.values()) + level.left_out >= DEEP_BOOK
                    return
                first = first or due
    except _Open:
        reached[LEFT_OPEN] += 1
        return
    assert first is not None
    exact = sum(first.least.values()) == lots
    message = f"No reading of the notice shares {show(lots)} lots at {show(level.price)} like this."
    raise Breach(_blame(level, figures, sizes, got), message, against_queue(level, first.least, got, exact))
