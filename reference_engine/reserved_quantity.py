"""Where and how a visible quantity may be set: the NYSE Liffe US policy, and the little that holds elsewhere."""

from datetime import date, datetime

from .book import Order
from .clock import trade_date
from .contracts import TIME_PRO_RATA, Instrument
from .readings import Readings
from .wire import Refusal

FIRST_TRADE_DATE = date(2013, 7, 29)  # RQ-1.1-date
MOST_SLICES = 10  # RQ-2.4-tenth
MOST_SLICES_ELSEWHERE = 100_000  # our own limit: one order must not keep the engine busy for ever


def check_available(instrument: Instrument, now: datetime, readings: Readings) -> None:
    if instrument.is_option:
        raise Refusal("a visible quantity is for futures only")  # RQ-1.1-futures
    if instrument.has_iceberg_policy and trade_date(now) < FIRST_TRADE_DATE:
        raise Refusal(f"a visible quantity is available from trade date {FIRST_TRADE_DATE}")
    if instrument.algorithm == TIME_PRO_RATA and readings.london_icebergs == "refused":
        raise Refusal("this contract takes no visible quantity")


def check_order_type(order: Order, instrument: Instrument, readings: Readings) -> None:
    if order.price is None:
        raise Refusal("a visible quantity is for limit orders only")  # RQ-2.3
    immediate = order.time_in_force in ("ioc", "fok")
    if immediate and instrument.has_iceberg_policy and readings.immediate_iceberg == "refused":
        raise Refusal("a visible quantity is for day and good-till-cancelled orders")  # RQ-2.2


def check_tenth(peak: int, total: int, instrument: Instrument) -> None:
    slices = MOST_SLICES if instrument.has_iceberg_policy else MOST_SLICES_ELSEWHERE
    if peak * slices < total:
        raise Refusal(f"the visible quantity must be at least 1/{slices} of the total")


def check_below_total(peak: int, total: int, instrument: Instrument) -> None:
    if peak > total or (peak == total and instrument.has_iceberg_policy):
        raise Refusal("the visible quantity must be below the total")  # RQ-2.4-less


def check_entry(order: Order, peak: int, instrument: Instrument, now: datetime, readings: Readings) -> None:
    check_available(instrument, now, readings)
    check_order_type(order, instrument, readings)
    check_below_total(peak, order.remaining, instrument)
    check_tenth(peak, order.remaining, instrument)


def revised_peak(
    order: Order, total: int, visible: int | None, instrument: Instrument, now: datetime, readings: Readings
) -> int | None:
    """The visible quantity after a revision, which keeps to the limits of entry (RQ-2.6)."""
    peak = order.peak if visible is None else visible
    if peak is None:
        return None
    if order.peak is None:
        check_available(instrument, now, readings)
        if readings.visible_added == "refused":
            raise Refusal("a visible quantity cannot be added to a resting order")
    if visible is not None and visible > total:
        raise Refusal("the visible quantity cannot be set above the total")  # RQ-2.5-greater
    if visible is None and order.shown == order.remaining:
        peak = total if total < order.shown else peak  # RQ-2.7
    elif total <= peak and (visible is not None or total != order.remaining):
        check_total_at_visible(instrument, readings)
    check_tenth(peak, total, instrument)
    return peak


def check_total_at_visible(instrument: Instrument, readings: Readings) -> None:
    if instrument.has_iceberg_policy and readings.total_at_visible == "refused":
        raise Refusal("the total must stay above the visible quantity")
