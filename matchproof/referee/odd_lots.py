"""Odd lots: the exact fills under each reading that an engine's fills so far leave possible.

Written apart from the reference engine's passes. A point is asked about only when it comes up, so a set of readings
is held as a few partial ones, not as every combination.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import count
from math import ceil, floor

from matchproof.protocol.values import Quantity, show
from matchproof.referee.breach import Breach, against_queue
from matchproof.referee.model import Level, Order
from matchproof.referee.shares import weights_of
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.readings import open_points

Lots = dict[str, int]  # by order, in the order of the queue
Readings = dict[str, str]  # by open point; those not in it may be any
Ask = Callable[[str], str]
MOST_PASSES = 20  # after so many, what filled orders that keep their weight do is not known
_PINNED = "do not fit the pinned reading"
EXACTLY = "odd lots placed exactly"  # counted with the rules reached


class Misplaced(Breach):
    """Fills within the bounds that no one reading gives. It binds only where a reading is pinned."""

    @property
    def is_pinned(self) -> bool:
        return _PINNED in str(self)


class _Undecided(Exception):
    pass


class _Unknowable(Exception):
    pass


def _hand_out(due: Mapping[str, int], rank: Mapping[str, int], room: Lots, lots: int, ask: Ask) -> int:
    """The highest rank first, until the lots run out. Returns those that are left."""
    turns = sorted((name for name in room if due[name] and room[name]), key=lambda name: -rank[name])
    runs_out = sum(min(due[name], room[name]) for name in turns) > lots
    if runs_out and len({rank[name] for name in turns}) < len(turns) and ask("equal-shares") == "later":
        turns = sorted(turns, key=rank.__getitem__)[::-1]
    for name in turns:
        given = min(due[name], room[name], lots)
        room[name] -= given
        lots -= given
    return lots


def _in_passes(volumes: Lots, room: Lots, lots: int, exponent: int, left_out: int, ask: Ask) -> None:
    weights = rank = first = weights_of(volumes, exponent, left_out)
    for number in count():
        whole = sum(weights.values()) + left_out**exponent
        due = {name: max(1, weight * lots // whole) if weight else 0 for name, weight in weights.items()}
        if not (lots := _hand_out(due, rank, room, lots, ask)):
            return
        later = dict(room)
        if ask("later-volumes") == "original":
            later = {name: left and (volumes[name] or left) for name, left in room.items()}
        if any(volumes[name] and not left for name, left in room.items()) and ask("filled-orders") == "counted":
            if number + 1 >= MOST_PASSES:
                raise _Unknowable
            later = {name: each or volumes[name] for name, each in later.items()}
        weights = weights_of(later, exponent, left_out)
        rank = first if ask("later-ranking") == "first-share" else weights


def _rounded_down(volumes: Lots, room: Lots, lots: int, left_out: int, ask: Ask) -> None:
    while lots:
        whole, sharing = sum(volumes.values()) + left_out, lots
        for name, volume in volumes.items():
            given = min(volume * sharing // whole, room[name])
            room[name] -= given
            lots -= given
        if ask("pro-rata-rounding") == "largest-remainder":
            remainders = {name: volume * sharing % whole for name, volume in volumes.items()}
            lots = _hand_out(dict.fromkeys(room, 1), remainders, room, lots, ask)
        else:
            lots = _hand_out(dict(room), {name: -place for place, name in enumerate(room)}, room, lots, ask)
        volumes = dict(room)


def _prefer_makers(makers: Mapping[str, str], room: Lots, lots: int, share: Fraction, ask: Ask) -> Lots:
    """MET-7.3-dmm. Returns what each order got."""
    claims = {name: maker for name, maker in makers.items() if room[name]}
    if len(set(claims.values())) < len(claims) and ask("maker-orders") == "one-each":
        claims = {name: name for name in claims}
    claimants = len(set(claims.values()))
    if share * claimants > 1 and ask("many-makers") == "equal-parts":
        share = Fraction(1, claimants)
    exact, got = share * lots, {}
    each = floor(exact)
    if claims and exact != each:
        each = {"down": each, "nearest": floor(exact + Fraction(1, 2)), "up": ceil(exact)}[ask("maker-rounding")]
    owed = dict.fromkeys(claims.values(), each)
    for name, maker in claims.items():
        got[name] = min(owed[maker], room[name], lots)
        owed[maker] -= got[name]
        room[name] -= got[name]
        lots -= got[name]
    return got


def _exact_fills(level: Level, figures: Figures, sizes: Lots, total: int, holder: Order | None, ask: Ask) -> Lots:
    room = dict(sizes)
    if holder is not None:
        allowance = total if figures.cap is None else int(figures.cap)
        if figures.cap is not None and holder.filled and ask("cap-span") == "life":
            allowance = max(0, allowance - int(holder.filled))
        room[holder.id] -= min(allowance, total, room[holder.id])

    def left() -> int:
        return total - sum(sizes.values()) + sum(room.values())

    makers = {name: order.maker for name, order in level.orders.items() if order.maker and figures.maker_share}
    preferred = _prefer_makers(makers, room, left(), figures.maker_share, ask)
    volumes = dict(room)
    if left() and any(preferred.values()) and ask("maker-weight") == "original":
        volumes = {name: each and each + preferred.get(name, 0) for name, each in room.items()}
    if left() and figures.exponent > 1 and holder is not None and 0 < room[holder.id] < sum(room.values()):
        weights = {"remaining": room[holder.id], "original": sizes[holder.id], "nothing": 0}
        volumes[holder.id] = weights[ask("holder-weight")]
    if left() and (figures.exponent > 1 or ask("pro-rata-rounding") == "passes"):
        _in_passes(volumes, room, left(), figures.exponent, int(level.left_out), ask)
    elif left():
        _rounded_down(volumes, room, left(), int(level.left_out), ask)
    return {name: size - room[name] for name, size in sizes.items()}


def _outcomes(work: Callable[[Ask], Lots], readings: Readings, asked: set[str]) -> Iterator[tuple[Readings, Lots]]:
    """The fills under each way of settling the further points that come up, the default first."""

    def ask(point: str) -> str:
        asked.add(point)
        if point not in readings:
            raise _Undecided(point)
        return readings[point]

    try:
        yield readings, work(ask)
    except _Undecided as undecided:
        (point,) = undecided.args
        for reading in open_points()[point].readings:
            yield from _outcomes(work, readings | {point: reading}, asked)


class OddLots:
    """Holds one family of contracts to one reading throughout."""

    def __init__(self, pins: Mapping[str, str], on_misplaced: Callable[[Misplaced], None]) -> None:
        self._pins, self._on_misplaced = dict(pins), on_misplaced  # told of those that do not bind
        self._possible = [self._pins]

    @property
    def readings(self) -> dict[str, list[str]]:
        """For each point that the fills have narrowed, the readings that they still fit."""
        told = set.intersection(*map(set, self._possible)) - set(self._pins)
        fit = {point: {each[point] for each in self._possible} for point in sorted(told)}
        return {point: [each for each in open_points()[point].readings if each in fit[point]] for point in fit}

    def judge(
        self,
        level: Level,
        figures: Figures,
        sizes: Mapping[str, Quantity],
        got: Mapping[str, Quantity],
        reached: Counter[str],
    ) -> None:
        if figures.lot != 1 or not level.order_is_known() or not all(map(figures.is_whole, sizes.values())):
            return
        shown, total, asked = {name: int(each) for name, each in sizes.items()}, int(sum(got.values())), set[str]()

        def outcomes(readings: Readings, holder: Order | None) -> list[tuple[Readings, Lots]]:
            return list(_outcomes(lambda ask: _exact_fills(level, figures, shown, total, holder, ask), readings, asked))

        kept: list[Readings] = []
        try:
            for readings in self._possible:
                ways = [outcomes(readings, holder) for holder in level.holders]
                if any(all(fills == got for _, fills in way) for way in ways):
                    kept.append(readings)
                else:
                    kept += [fuller for way in ways for fuller, fills in way if fills == got and fuller not in kept]
        except _Unknowable:
            return
        if kept:
            self._possible = kept
            reached[EXACTLY] += 1
            return
        expected = outcomes(self._possible[0], level.holders[0])[0][1]
        pinned = ", ".join(f"{point} = {self._pins[point]}" for point in sorted(asked & self._pins.keys()))
        fits = "fit no known reading"
        if self._possible != [self._pins]:
            fits += " that the earlier fills fit"
        fits = f"{_PINNED} ({pinned})" if pinned else fits
        message = f"The odd lots of {show(total)} at {show(level.price)} {fits}."
        misplaced = Misplaced(figures.blame.shares, message, against_queue(level, expected, got))
        self._possible = [self._pins]
        if pinned:
            raise misplaced
        self._on_misplaced(misplaced)
