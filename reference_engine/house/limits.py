"""The orders and revisions that a venue's own limits refuse."""

from decimal import Decimal

from ..book import Book, Order
from ..contracts import Instrument
from ..wire import EXACT, Refusal
from .rules import Bounds

SLICES = 10


def check_within(name: str, value: Decimal | None, bounds: Bounds) -> None:
    if value is not None and not bounds.hold(value):
        raise Refusal(f"the {name} is outside the instrument's limits")


def check_limits(price: Decimal | None, lots: int, instrument: Instrument) -> None:
    if (limits := instrument.safeguards) is not None and lots:
        quantity = EXACT.multiply(instrument.lot, lots)
        check_within("price", price, limits.price)
        check_within("quantity", quantity, limits.quantity)
        check_within("value", None if price is None else EXACT.multiply(price, quantity), limits.value)


def check_slice(peak: int | None, total: int, instrument: Instrument) -> None:
    if peak is not None and instrument.house.least_slice and peak * SLICES <= total:
        raise Refusal("an iceberg must show over a tenth of its total")


def check_entry(order: Order, book: Book) -> None:
    check_limits(order.price, order.remaining, book.instrument)
    if (limits := book.instrument.safeguards) is not None:
        check_within("stop price", order.stop_price, limits.price)
    check_slice(order.peak, order.remaining, book.instrument)


def check_reduces(order: Order, price: Decimal | None, total: int) -> None:
    if price != order.price or total >= order.remaining:
        raise Refusal("a revision can only make an order smaller")


def check_revision(order: Order, book: Book, price: Decimal | None, total: int, peak: int | None) -> None:
    if book.instrument.house.revisions:
        check_reduces(order, price, total)
    check_limits(price, total, book.instrument)
    check_slice(peak, total, book.instrument)
