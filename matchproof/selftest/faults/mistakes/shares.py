"""Ways in which a share-out, or the priority flag, goes wrong."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from matchproof.reference_engine import contracts, matching, sharing
from matchproof.reference_engine.readings import Readings
from matchproof.selftest.faults.fault import Change, around, entries, setting

DAY = timedelta(days=1)


def exponent_is(rule: Callable[[str, date, str], int]) -> Change:
    return setting("contracts:exponent", rule)


def first_passes(count: int) -> Change:
    """Make only so many passes, and give whatever is left to nobody."""

    def passes(original: Any, *args: Any) -> Iterator[sharing.Pass]:
        return (each for each, _ in zip(original(*args), range(count), strict=False))

    return around("sharing:passes", passes)


def first_pass_rounded_down(
    passes: Any, volumes: Sequence[int], room: Sequence[int], lots: int, exponent: int, readings: Readings
) -> Iterator[sharing.Pass]:
    weights = sharing.queue_weights(volumes, exponent)
    whole = sum(weights)
    given = [min(left, weight * lots // whole) for weight, left in zip(weights, room, strict=True)]
    yield sharing.Pass(lots, weights, whole, given)
    room = [left - got for left, got in zip(room, given, strict=True)]
    yield from passes(room, room, lots - sum(given), exponent, readings)


def stopping_short() -> Change:
    """An order that has been shared out once does not come back for more."""

    def sweep(original: Any, market: Any, book: Any, order: Any) -> None:
        for level in list(book.facing(order)):
            if order.remaining and order.accepts(level.price):
                matching.trade_at(market, book, level, order)

    return around("matching:sweep", sweep)


def computed(share: Callable[[int, int, int, int, int], float | Fraction]) -> Change:
    """Work out each share as `share(volume from it on, volume after it, total, lots, exponent)`."""

    def passes(
        volumes: Sequence[int], room: Sequence[int], lots: int, exponent: int, readings: Readings
    ) -> Iterator[sharing.Pass]:
        while lots:
            total = behind = sum(room)
            shares = []
            for volume in room:
                shares.append(share(behind, behind - volume, total, lots, exponent))
                behind -= volume
            wanted = [max(1, int(each)) for each in shares]
            turns = sorted(range(len(room)), key=shares.__getitem__, reverse=True)
            given = sharing.hand_out(wanted, room, lots, turns)
            yield sharing.Pass(lots, room, total, given)
            lots -= sum(given)
            room = [left - got for left, got in zip(room, given, strict=True)]

    return setting("sharing:passes", passes)


def wrapped(bits: int, signed: bool, product_only: bool = False) -> Change:
    def fit(value: int) -> int:
        offset = 2 ** (bits - 1) if signed else 0
        return int((value + offset) % 2**bits - offset)

    def share(before: int, after: int, total: int, lots: int, k: int) -> Fraction:
        if product_only:
            return Fraction(fit((before**k - after**k) * lots), total**k)
        return Fraction(fit(before**k - after**k) * lots, fit(total**k) or 1)

    return computed(share)


DOUBLES: dict[str, Callable[[int, int, int, int, int], float]] = {
    "ratio": lambda a, b, total, lots, k: (float(a) ** k - float(b) ** k) / float(total) ** k * lots,
    "normalised": lambda a, b, total, lots, k: ((a / total) ** k - (b / total) ** k) * lots,
    "complement": lambda a, b, total, lots, k: ((1 - (total - a) / total) ** k - (1 - (total - b) / total) ** k) * lots,
    "product-first": lambda a, b, total, lots, k: (float(a) ** k - float(b) ** k) * lots / float(total) ** k,
    "reciprocal": lambda a, b, total, lots, k: (float(a) ** k - float(b) ** k) * (lots / float(total) ** k),
}


def instrument_with(change: Callable[[contracts.Instrument], contracts.Instrument]) -> Change:
    return around("contracts:read_instrument", lambda read, listing: change(read(listing)))


def london_cap(by: int | None) -> Change:
    def change(each: contracts.Instrument) -> contracts.Instrument:
        if each.is_metal or each.cap is None:
            return each
        return replace(each, cap=None if by is None else each.cap + by)

    return instrument_with(change)


def no_priority_under(power: int) -> Change:
    def allocate(original: Any, queue: Any, lots: int, steps: Any, readings: Any) -> Any:
        return original(replace(queue, holder=None) if steps[-1].exponent == power else queue, lots, steps, readings)

    return around("allocation:allocate", allocate)


def flag_when(earns: Callable[..., bool]) -> Change:
    return setting("priority:betters_market", earns)


def flag_passes_on(remove: Any, side: Any, order: Any, level: Any) -> None:
    held = level.holder is order
    remove(side, order, level)
    if held and level.queue:
        level.holder = level.first()


def flag_lost_on_fill(deplete: Any, market: Any, book: Any, level: Any, resting: Any, lots: int) -> None:
    deplete(market, book, level, resting, lots)
    if level.holder is resting:
        level.holder = None


def without_size_limit(wanted: Sequence[int], room: Sequence[int], lots: int, turns: Sequence[int]) -> list[int]:
    return HAND_OUT(wanted, [left and lots for left in room], lots, turns)


class BestEver(dict[tuple[str, str], Any]):
    """The best price that each side has ever had."""


def must_beat_best_ever(enter: Any, market: Any, book: Any, order: Any, can_earn_flag: bool = True) -> None:
    record, key = market.state(BestEver), (order.symbol, order.side)
    better = order.price is not None and (
        key not in record or (order.accepts(record[key]) and order.price != record[key])
    )
    if better:
        record[key] = order.price
    enter(market, book, order, can_earn_flag and better)


def overshoot_in_time_order(wanted: Sequence[int], room: Sequence[int], lots: int, turns: Sequence[int]) -> list[int]:
    first_pass = lots > len(room)
    return HAND_OUT(wanted, room, lots, range(len(room)) if first_pass else turns)


BEST_EVER = around("orders:enter", must_beat_best_ever)
HAND_OUT = sharing.hand_out
ROUND_TO_NEAREST = setting("sharing:whole_lots", lambda top, bottom: top and max(1, (2 * top + bottom) // (2 * bottom)))
JOINER_FLAGGED = flag_when(lambda order, level, book, _: book.sides[order.side].best() is level and not level.holder)
ANY_LEVEL_FLAGGED = flag_when(lambda order, level, *_: len(level.queue) == 1)
FLAG_PASSES_ON = around("book:Side.remove", flag_passes_on)
FLAG_LOST_ON_FILL = around("matching:deplete", flag_lost_on_fill)
NEVER_UPDATED = exponent_is(lambda *_: 2)
IN_TIME_ORDER = setting("sharing:largest_first", lambda weights, _: list(range(len(weights))))


def start_date(environment: str, by: timedelta) -> Change:
    return entries("contracts:UPDATED_FROM", {environment: contracts.UPDATED_FROM[environment] + by})


def carries_flag(revise: Any, market: Any, request: Any) -> None:
    order = market.resting_order(request["id"])
    book = market.books[order.symbol]
    held = book.level_of(order).holder is order
    revise(market, request)
    if held and order.id in market.resting:
        book.level_of(order).holder = order


def kill_clears_flag(can_fill: Any, market: Any, book: Any, order: Any) -> bool:
    enough = bool(can_fill(market, book, order))
    for level in () if enough else book.facing(order):
        level.holder = None
    return enough


FLAG_CARRIED = around("orders:revise", carries_flag)
FLAG_UNSEEN = around("matching:queue_at", lambda queue_at, *rest: replace(queue_at(*rest), holder=None))
