"""Which prices an instrument takes: its tick or its table of ticks, and its band."""

from decimal import Decimal

from ..book import BUY
from ..contracts import Instrument
from ..readings import Readings
from ..wire import EXACT, Refusal, on_tick


def tick_at(price: Decimal, instrument: Instrument) -> Decimal:
    """A band includes its lower edge (ORD-ticks)."""
    if not instrument.ticks:
        return instrument.tick
    return next((tick for start, tick in reversed(instrument.ticks) if price >= start), instrument.ticks[0][1])


def check_on_tick(price: Decimal, instrument: Instrument, name: str = "") -> None:
    if not on_tick(price, tick := tick_at(price, instrument) if instrument.ticks else instrument.tick):
        raise Refusal(f"{name}{price} is not a multiple of the tick, {tick}")  # FND-tick


def check_in_band(price: Decimal, side: str, instrument: Instrument, readings: Readings) -> None:
    if instrument.band is None:
        return
    low, high = instrument.band
    is_too_keen = price > high if side == BUY else price < low
    if is_too_keen or (not low <= price <= high and readings.beyond_band == "refused"):
        raise Refusal(f"{price} is outside the band from {low} to {high}")  # ORD-band


def check_price(price: Decimal, side: str, instrument: Instrument, readings: Readings) -> None:
    """For a price that the engine works out itself."""
    check_on_tick(price, instrument)
    check_in_band(price, side, instrument, readings)
    if price <= 0:
        raise Refusal("the price would be zero or less")


def less_keen(price: Decimal, side: str, amount: Decimal) -> Decimal:
    return EXACT.subtract(price, amount) if side == BUY else EXACT.add(price, amount)


def one_tick_short(price: Decimal, side: str, instrument: Instrument) -> Decimal:
    """The next price that is less keen for this side. Just below an edge, the lower band's tick counts."""
    return less_keen(price, side, tick_at(EXACT.next_minus(price) if side == BUY else price, instrument))
