"""Extremes: sizes, totals and prices on both sides of each integer's end; crowds; long waits; long ids."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import partial

from matchproof.generators.tours.books import opening, venues_in_turn
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT
from matchproof.referee.limits import BITS
from matchproof.referee.model import OPPOSITE, SIDES
from matchproof.rulebook.calendar import ordinary_day
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.icebergs import least_slice

CHUNK = 500  # orders sent ahead, or swept, at a time
WAITS = (1, 25, 50, 200)  # days; a 32-bit count of milliseconds ends at 24.9 or 49.7
EVE_OF_2038 = date(2038, 1, 14)


def _clear(trader: Trader) -> Requests:
    for order in trader.book.orders():
        yield {"op": "cancel", "id": order.id}


def _one_size(trader: Trader, side: str, lots: int) -> Requests:
    """On entry and by revision."""
    quantity, other = trader.venue.quantity, OPPOSITE[side]
    small, large = trader.plain(side, 0, 7), trader.plain(side, 0, lots)
    yield from (small, large)
    if "revise" in trader.mix.uses:
        yield from ({"op": "revise", "id": large["id"], "quantity": quantity(lots - 1)}, trader.venue.book())
    yield from (trader.plain(other, 0, 11), trader.venue.book())
    if "revise" in trader.mix.uses:
        yield {"op": "revise", "id": large["id"], "quantity": quantity(lots)}
        yield (later := trader.plain(side, 0, 5))
        yield {"op": "revise", "id": later["id"], "quantity": quantity(lots)}
        yield from trader.look()
    yield trader.plain(other, 0, lots // 2 + 1)
    yield trader.plain(other, 0, lots)
    yield trader.venue.book()
    yield from _clear(trader)


def _totals(trader: Trader, side: str, bound: int) -> Requests:
    """Each order fits below the bound, and together they do not."""
    other = OPPOSITE[side]
    for lots in (bound // 2 - 1, bound // 3, bound // 2 - 3, 9):
        yield trader.plain(side, 0, lots)
    yield trader.plain(other, 0, trader.floor.between(100, 999))
    yield trader.plain(other, 0, bound // 5)
    fill_or_kill: Message = {"time_in_force": "fok"} if "fok" in trader.mix.uses else {}
    yield trader.plain(other, 0, bound // 2 - 1) | fill_or_kill
    yield trader.venue.book()
    yield from _clear(trader)


def _with_each_term(trader: Trader, side: str, bound: int) -> Requests:
    venue, other = trader.venue, OPPOSITE[side]
    if "iceberg" in trader.mix.uses and venue.takes_icebergs:
        for lots in (bound - 1, bound + 1):
            yield trader.plain(side, 0, lots) | {
                "visible": venue.quantity(trader.floor.pick((least_slice(lots), lots // 2)))
            }
        yield trader.plain(other, 0, bound // 3 * 2)
        yield from trader.look()
        yield from _clear(trader)
    if "split-the-spread" in trader.mix.uses and venue.figures.split_minimum:
        yield trader.plain(side, 0, bound + 1) | {"split_the_spread": True}
        yield trader.plain(other, TOWARDS[side], bound + 3) | {"split_the_spread": True}
    for _ in range(3):
        yield trader.with_terms(trader.plain(side, 0, bound - trader.floor.between(1, 99)), passive=True)
    yield trader.plain(other, 0, bound - 1)
    yield from _clear(trader)


def _sizes(bits: int, trader: Trader, side: str) -> Requests:
    yield from _totals(trader, side, 2**bits)
    for by in (-1, 0, 1):
        yield from _one_size(trader, side, 2**bits + by)
    yield from _with_each_term(trader, side, 2**bits)


def _prices(trader: Trader, side: str) -> Requests:
    """Around each bound, counted in ticks and in whole units; and with an order as far away as can be."""
    tick, usual = trader.venue.figures.tick, trader.venue
    bounds = {EXACT.multiply(2**bits, tick) for bits in BITS} | {Decimal(2**bits) // tick * tick for bits in BITS[:5]}
    for bound in sorted(bounds):
        trader.venue = replace(usual, middle=bound)
        lowest = 1 - int(EXACT.divide(bound, tick))
        yield trader.plain("buy", lowest, 2)
        orders = [trader.plain(side, ticks, 3) for ticks in (1, -1, 0, -256 * TOWARDS[side], -1024 * TOWARDS[side])]
        yield from orders
        if "revise" in trader.mix.uses:
            yield {"op": "revise", "id": orders[-1]["id"], "price": trader.venue.price(2 * TOWARDS[side])}
        yield from (usual.book(), trader.plain(OPPOSITE[side], 0, 13), trader.plain("sell", lowest, 30), usual.book())
        yield from _clear(trader)


def _crowd(count: int, trader: Trader, side: str, ticks_of: Callable[[int], int]) -> Requests:
    """Many orders of a lot each and then a large one, taken apart from both ends."""
    other, floor, names = OPPOSITE[side], trader.floor, list[str]()
    while len(names) < count and not floor.has_slowed():
        orders = [trader.plain(side, ticks_of(len(names) + at), 1) for at in range(min(CHUNK, count - len(names)))]
        names += [each["id"] for each in orders]
        yield orders
    last = ticks_of(len(names))
    yield from (trader.plain(side, last, 10_000), trader.plain(other, last, 200))
    yield [
        {"op": "cancel", "id": names[at]}
        for at in (-1, len(names) // 2, *(2**bits for bits in (8, 10, 12, 14, 16)))
        if at < len(names)
    ]
    yield trader.venue.book()
    for _ in range(4):
        yield trader.plain(other, last, CHUNK)


def _queue(trader: Trader, side: str) -> Requests:
    depth = trader.floor.depth
    count = min(66_000, 20_000 * depth) if trader.venue.figures.by_time else 2100 * min(depth, 2)
    return _crowd(count, trader, side, lambda _: 0)


def _ladder(trader: Trader, side: str) -> Requests:
    count = 2100 * min(trader.floor.depth, 4) if trader.venue.figures.by_time else 300 * trader.floor.depth
    trader.venue = replace(trader.venue, middle=EXACT.fma(count, trader.venue.figures.tick, trader.venue.middle))
    return _crowd(count, trader, side, lambda at: -at * TOWARDS[side])


def _waits(trader: Trader, side: str) -> Requests:
    """Orders that join a queue days and months apart."""
    floor = trader.floor
    if "gtc" not in trader.mix.uses or floor.client.venues:
        return
    for days in WAITS:
        yield trader.plain(side, 0, floor.between(20, 90)) | {"time_in_force": "gtc"}
        yield from floor.advance(usual_time(ordinary_day(floor.now.date() + timedelta(days=days))))
        yield trader.plain(side, 0, floor.between(20, 90)) | {"time_in_force": "gtc"}
        yield from (trader.plain(OPPOSITE[side], 0, 17), trader.venue.book())


def _ids(trader: Trader, side: str) -> Requests:
    """As long as the protocol allows, and told apart only by their ends, their case or a leading zero."""
    names = [
        "Z" * 19 + "2",
        "Z" * 19 + "1",
        "Y" + "Z" * 18 + "1",
        "ab",
        "AB",
        "10",
        "9",
        "09",
        "0",
        "9" * 20,
        "9" * 19 + "8",
    ]
    for name in names:
        yield trader.plain(side, 0, 5) | {"id": name}
    yield from ({"op": "cancel", "id": name} for name in names[1::3])
    yield from (trader.venue.book(), trader.plain(OPPOSITE[side], 0, 18), trader.venue.book())


Probe = Callable[[Trader, str], Requests]
CROWDS: list[Probe] = [_queue, _ladder]
PROBES: list[Probe] = [_ids, _waits, *(partial(_sizes, bits) for bits in BITS), _prices, *CROWDS]


def extremes(floor: Floor, family: str) -> Requests:
    probe = floor.in_turn(PROBES)
    if probe in CROWDS and (floor.turn >= len(PROBES) or floor.is_sparing):
        return
    (venue,) = venues_in_turn(floor, family)
    if probe is _prices and not floor.judges(["FND-exact"], venue.contract):
        return
    if probe is _waits and not floor.client.venues:
        month = {"month": "2040-12"} if venue.instrument.month else {}
        venue = replace(venue, day=EVE_OF_2038, instrument=venue.instrument.with_fields(month))
    yield from opening(floor, [venue])
    yield from probe(Trader(floor, venue), SIDES[(floor.turn + floor.turn // len(PROBES)) % 2])
