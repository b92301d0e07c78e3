"""Mistakes in time pro rata."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from matchproof.faults.fault import Change, Fault, around, entries, ignoring, setting
from matchproof.faults.scopes import and_each_contract, and_each_side
from matchproof.reference_engine import contracts, matching, sharing
from matchproof.reference_engine.readings import Readings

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
    def allocate(original: Any, queue: Any, lots: int, exponent: int, *rest: Any) -> Any:
        return original(replace(queue, holder=None) if exponent == power else queue, lots, exponent, *rest)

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


FAULTS = [
    Fault(
        "tpr-earlier-formula",
        "TPR-3.1",
        "allocates with the formula in force before 29 May 2013",
        NEVER_UPDATED,
    ),
    Fault(
        "tpr-euroswiss-left-out",
        "TPR-1.3",
        "leaves Euroswiss on the earlier formula",
        setting("contracts:UPDATED_CONTRACTS", {"short-sterling"}),
    ),
    Fault(
        "tpr-sterling-left-out",
        "TPR-1.3",
        "leaves Short Sterling on the earlier formula",
        setting("contracts:UPDATED_CONTRACTS", {"euroswiss"}),
    ),
    Fault(
        "tpr-euribor-updated",
        "TPR-2.5",
        "gives Euribor the updated formula",
        setting("contracts:UPDATED_CONTRACTS", {"short-sterling", "euroswiss", "euribor"}),
    ),
    Fault(
        "tpr-always-updated",
        "TPR-3.3-previous",
        "uses the updated formula before its start date",
        entries("contracts:UPDATED_FROM", dict.fromkeys(("live", "test"), date.min)),
    ),
    Fault("tpr-live-early", "TPR-1.4", "changes the live formula a day early", start_date("live", -DAY)),
    Fault("tpr-live-late", "TPR-1.4", "changes the live formula a day late", start_date("live", DAY)),
    Fault(
        "tpr-test-early",
        "TPR-1.4",
        "changes the test environment's formula a day early",
        start_date("test", -DAY),
    ),
    Fault(
        "tpr-test-late",
        "TPR-1.4",
        "changes the test environment's formula a day late",
        start_date("test", DAY),
    ),
    Fault(
        "tpr-test-as-live",
        "TPR-1.4",
        "gives the test environment the live market's start date",
        start_date("test", 29 * DAY),
    ),
    Fault(
        "tpr-live-as-test",
        "TPR-1.4",
        "gives the live market the test environment's start date",
        start_date("live", -29 * DAY),
    ),
    *and_each_side(
        Fault("tpr-size-only", "TPR-2.1", "shares by size alone, ignoring the queue", exponent_is(lambda *_: 1))
    ),
    Fault(
        "tpr-time-only",
        "TPR-2.1",
        "fills in order of entry, with no sharing",
        setting("matching:by_time", lambda *_: True),
    ),
    *and_each_side(
        Fault(
            "tpr-queue-reversed",
            "TPR-2.1",
            "weights the queue from its back",
            around("sharing:queue_weights", lambda weights, volumes, k: weights(volumes[::-1], k)[::-1]),
        )
    ),
    Fault(
        "tpr-earlier-exponent-1",
        "TPR-2.2",
        "uses exponent 1 in the earlier formula",
        setting("contracts:EARLIER_EXPONENT", 1),
    ),
    Fault(
        "tpr-earlier-exponent-3",
        "TPR-2.2",
        "uses exponent 3 in the earlier formula",
        setting("contracts:EARLIER_EXPONENT", 3),
    ),
    Fault(
        "tpr-updated-exponent-3",
        "TPR-3.1",
        "uses exponent 3 in the updated formula",
        setting("contracts:UPDATED_EXPONENT", 3),
    ),
    Fault(
        "tpr-updated-exponent-5",
        "TPR-3.1",
        "uses exponent 5 in the updated formula",
        setting("contracts:UPDATED_EXPONENT", 5),
    ),
    Fault(
        "tpr-overfills",
        "TPR-2.2",
        "gives an order its share even where that is more than its volume",
        setting("sharing:hand_out", without_size_limit),
    ),
    Fault("tpr-one-pass", "TPR-2.3", "makes only one pass", first_passes(1), stopping_short()),
    Fault("tpr-two-passes", "TPR-2.3", "stops after the second pass", first_passes(2), stopping_short()),
    Fault(
        "tpr-odd-lots-by-time",
        "TPR-3.3-updated",
        "hands lots out in order of entry, not largest share first",
        IN_TIME_ORDER,
    ),
    Fault("tpr-rounds-to-nearest", "TPR-2.3-down", "rounds shares to the nearest lot", ROUND_TO_NEAREST),
    Fault(
        "tpr-rounds-up",
        "TPR-2.3-down",
        "rounds every share up",
        setting("sharing:whole_lots", lambda top, bottom: -(-top // bottom)),
    ),
    Fault(
        "tpr-drops-small-shares",
        "TPR-2.3-up",
        "drops shares below one lot in the first pass",
        around("sharing:passes", first_pass_rounded_down),
    ),
    Fault(
        "tpr-signed-overflow",
        "TPR-3.1",
        "overflows signed 64-bit integers in a deep book",
        wrapped(64, signed=True),
    ),
    Fault(
        "tpr-unsigned-overflow",
        "TPR-3.1",
        "overflows unsigned 64-bit integers in a deep book",
        wrapped(64, signed=False),
    ),
    Fault(
        "tpr-product-overflow",
        "TPR-2.2",
        "overflows 64 bits when it multiplies a factor by the incoming lots",
        wrapped(64, signed=True, product_only=True),
    ),
    *(
        Fault(
            f"tpr-doubles-{name}",
            "TPR-2.3-down",
            "works out shares in floating point, and misrounds whole ones",
            computed(share),
        )
        for name, share in DOUBLES.items()
    ),
    *and_each_side(
        Fault("tpr-no-priority", "TPR-2.4-collar", "gives no order priority", ignoring("priority:offer_flag"))
    ),
    *and_each_contract(
        Fault(
            "tpr-collar-inclusive",
            "TPR-2.4-collar",
            "treats the collar as inclusive",
            setting("contracts:least_above", lambda collar: collar),
        ),
        "euribor",
        "short-sterling",
    ),
    Fault(
        "tpr-collar-high",
        "TPR-2.4-collar",
        "wants two lots more than the collar",
        setting("contracts:least_above", lambda collar: collar + 2),
    ),
    Fault(
        "tpr-joiner-flagged",
        "TPR-2.4-collar",
        "gives priority to an order that only joins the best price",
        JOINER_FLAGGED,
    ),
    Fault(
        "tpr-any-level-flagged",
        "TPR-2.4-collar",
        "gives priority to the first order at any price",
        ANY_LEVEL_FLAGGED,
    ),
    Fault(
        "tpr-empty-side-unflagged",
        "TPR-2.4-collar",
        "gives no priority to the first order into an empty side",
        around(
            "priority:betters_market",
            lambda betters, order, level, book, readings: (
                len(book.sides[order.side].levels) > 1 and betters(order, level, book, readings)
            ),
        ),
    ),
    Fault("tpr-flag-passes-on", "TPR-2.4-collar", "passes priority on to the next order", FLAG_PASSES_ON),
    Fault("tpr-flag-lost-on-fill", "TPR-2.4-cap", "ends priority at the first fill", FLAG_LOST_ON_FILL),
    Fault("tpr-cap-low", "TPR-2.4-cap", "stops priority one lot short of the cap", london_cap(-1)),
    Fault("tpr-cap-high", "TPR-2.4-cap", "lets priority run one lot past the cap", london_cap(1)),
    Fault("tpr-no-cap", "TPR-2.4-cap", "ignores the cap", london_cap(None)),
    Fault(
        "tpr-updated-no-priority",
        "TPR-3.2",
        "gives no priority under the updated formula",
        no_priority_under(4),
    ),
    Fault("tpr-best-ever", "TPR-2.4-collar", "gives priority only for a price better than any seen before", BEST_EVER),
    Fault(
        "tpr-round-ups-crowd-out",
        "TPR-2.3-down",
        "lets rounded-up shares take whole lots from a later order",
        setting("sharing:hand_out", overshoot_in_time_order),
    ),
]
