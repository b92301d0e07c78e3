"""Mistakes in lots, tables of ticks and price bands."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine.book import BUY
from matchproof.reference_engine.contracts import Instrument
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import ONE, Refusal, read_decimal
from matchproof.selftest.faults.fault import Change, Fault, Scope, around, ignoring, setting
from matchproof.selftest.faults.scopes import in_contract

LOT, TICKS, BAND = "ORD-lot", "ORD-ticks", "ORD-band"
IN_BAND, TICK_AT = "common.prices:check_in_band", "common.prices:tick_at"


def having(field: str) -> Scope:
    return lambda _, request: field in request


def on_revision(engine: Any, request: Message) -> bool:
    return bool(request["op"] == "revise")


def counted(lots_in: Callable[[Decimal, Decimal], int], field: str = "quantity") -> Change:
    """`lots_in` is given a size and the lot."""

    def read(original: Any, message: Message, name: str, least: int = 1, lot: Decimal = ONE) -> Any:
        if name != field or lot == ONE:
            return original(message, name, least, lot)
        return max(least, lots_in(read_decimal(message, name), lot))

    return around("wire:read_whole", read)


def nearest(size: Decimal, lot: Decimal) -> int:
    return round(size / lot)


def by_float_remainder(size: Decimal, lot: Decimal) -> int:
    if float(size) % float(lot):
        raise Refusal("it is not a whole number of lots")
    return nearest(size, lot)


def shared_in_units(share: Any, market: Market, book: Any, level: Any, lots: int) -> Any:
    """Shares are rounded down to whole units, and the first order takes what that leaves."""
    per_unit = max(1, int(1 / book.instrument.lot))
    fills = {order: given // per_unit * per_unit for order, given in share(market, book, level, lots)}
    first = level.first()
    fills[first] = min(first.shown, fills.get(first, 0) + lots - sum(fills.values()))
    return [fill for fill in fills.items() if fill[1]]


def from_the_first_listing(field: str) -> Change:
    def open_market(original: Any, request: Message, *rest: Any) -> Any:
        first = {name: value for name, value in request["instruments"][0].items() if name == field}
        return original(request | {"instruments": [each | first for each in request["instruments"]]}, *rest)

    return around("engine:open_market", open_market)


def tick_by(choose: Callable[[Decimal, Instrument], Decimal]) -> Change:
    return around(TICK_AT, lambda tick_at, price, listed: (choose if listed.ticks else tick_at)(price, listed))


def above_the_start(price: Decimal, instrument: Instrument) -> Decimal:
    return next((tick for start, tick in reversed(instrument.ticks) if price > start), instrument.tick)


def by_the_old_price(revise: Any, market: Market, request: Message) -> None:
    order = market.resting_order(request["id"])
    book = market.books[order.symbol]
    listed = book.instrument
    book.instrument = replace(listed, ticks=tuple(each for each in listed.ticks if each[0] <= (order.price or 0))[-1:])
    try:
        revise(market, request)
    finally:
        book.instrument = listed


def band_widened(ticks: int) -> Change:
    def check(original: Any, price: Decimal, side: str, instrument: Instrument, readings: Any) -> None:
        if instrument.band is not None:
            (low, high), by = instrument.band, ticks * instrument.tick
            original(price, side, replace(instrument, band=(low - by, high + by)), readings)

    return around(IN_BAND, check)


def band_follows(report: Any, market: Market, one: Any, other: Any, price: Decimal, lots: int) -> None:
    book = market.books[one.symbol]
    if book.instrument.band is not None:
        half = (book.instrument.band[1] - book.instrument.band[0]) / 2
        book.instrument = replace(book.instrument, band=(price - half, price + half))
    report(market, one, other, price, lots)


FAULTS = [
    Fault(
        "ord-lot-truncated",
        LOT,
        "divides a size by the lot in a double, and truncates",
        counted(lambda size, lot: int(float(size) / float(lot))),
    ),
    Fault("ord-lot-float-check", LOT, "tests a size against the lot in a double", counted(by_float_remainder)),
    Fault(
        "ord-lot-double",
        LOT,
        "keeps a count of lots in a double",
        around("wire:read_whole", lambda read, *given, **named: int(float(read(*given, **named)))),
    ),
    Fault("ord-lot-rounded", LOT, "rounds a size to the lot instead of refusing it", counted(nearest)),
    Fault("ord-lot-revision", LOT, "rounds a revised size to the lot", counted(nearest), only=on_revision),
    Fault("ord-lot-shown-part", LOT, "rounds an iceberg's shown part to the lot", counted(nearest, "visible")),
    Fault(
        "ord-lot-six-places",
        LOT,
        "reports sizes to six decimal places",
        around("wire:write_lots", lambda write, lots, lot: f"{Decimal(write(lots, lot)):.6f}"),
    ),
    Fault(
        "ord-lot-unit-shares",
        LOT,
        "rounds pro rata shares to whole units, not to the lot",
        around("matching:share_level", shared_in_units),
        only=in_contract("plain-pro-rata"),
    ),
    Fault("ord-lot-shared", LOT, "gives every market the first one's lot", from_the_first_listing("lot")),
    Fault("ord-ticks-ignored", TICKS, "uses one tick at every price", tick_by(lambda _, listed: listed.tick)),
    Fault("ord-ticks-coarsest", TICKS, "uses the last band's tick", tick_by(lambda _, listed: listed.ticks[-1][1])),
    Fault("ord-ticks-edge", TICKS, "puts the start of a band in the band below", tick_by(above_the_start)),
    Fault(
        "ord-ticks-any-band",
        TICKS,
        "takes a price that is on any band's tick",
        tick_by(lambda price, listed: next((tick for _, tick in listed.ticks if not price % tick), listed.tick)),
    ),
    Fault(
        "ord-ticks-revision",
        TICKS,
        "holds a revision to the tick of the order's old price",
        around("orders:revise", by_the_old_price),
    ),
    Fault(
        "ord-ticks-stop",
        TICKS,
        "does not hold a stop price to the table",
        setting("orders:read_stop_price", lambda request, _: read_decimal(request, "stop_price")),
    ),
    Fault("ord-ticks-shared", TICKS, "gives every market the first one's table", from_the_first_listing("ticks")),
    Fault("ord-band-ignored", BAND, "ignores a price band", ignoring(IN_BAND)),
    Fault("ord-band-exclusive", BAND, "refuses a price at the edge of the band", band_widened(-1)),
    Fault("ord-band-a-tick-wide", BAND, "takes a price one tick outside the band", band_widened(1)),
    Fault(
        "ord-band-bids-only",
        BAND,
        "holds only bids to the band",
        around(IN_BAND, lambda check, price, side, *rest: side == BUY and check(price, side, *rest)),
    ),
    Fault("ord-band-revision", BAND, "lets a revision leave the band", ignoring(IN_BAND), only=on_revision),
    Fault(
        "ord-band-immediate",
        BAND,
        "holds only orders for the day to the band",
        ignoring(IN_BAND),
        only=having("time_in_force"),
    ),
    Fault("ord-band-moves", BAND, "centres the band on each trade", around("market:Market.report_trade", band_follows)),
    Fault("ord-band-shared", BAND, "gives every market the first one's band", from_the_first_listing("band")),
]
