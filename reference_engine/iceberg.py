"""What any iceberg does: how much shows, and how that is refilled."""

from .book import Level, Order
from .readings import Readings


def next_slice(order: Order) -> int:
    """The visible quantity, or whatever is left if that is less (RQ-1.2, RQ-3.2-refill, RQ-4)."""
    return order.remaining if order.peak is None else min(order.peak, order.remaining)


def first_slice(order: Order, traded: int, readings: Readings) -> int:
    """What shows once an order comes to rest, having traded so much on entry."""
    if order.peak is not None and readings.shown_after_entry == "rest-of-slice":
        return min(order.peak - traded % order.peak, order.remaining)
    return next_slice(order)


def used_up(order: Order) -> bool:
    """Nothing more is disclosed until the visible part has wholly traded (RQ-1.2)."""
    return order.shown == 0


def refill(order: Order, level: Level) -> None:
    """Show a new slice, at the back of the queue (RQ-3.1-time, RQ-3.2-time)."""
    order.shown = next_slice(order)
    level.send_back(order)


def shown_after_revision(order: Order, total: int, peak: int | None, readings: Readings) -> int:
    """A new total leaves the visible part alone unless it is smaller (RQ-2.7, RQ-2.8)."""
    if peak is None:
        return total
    if peak == order.peak or (order.peak is not None and readings.visible_change == "next-refill"):
        return min(order.shown, total)
    if readings.visible_change == "at-once":
        return min(peak, total)
    return min(order.shown, peak, total)
