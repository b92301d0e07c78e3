"""Prices, quantities and times, compared by value and never as floats."""

from datetime import UTC, datetime
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

Quantity = int | Fraction

# Wide enough for sums of any numbers that the schemas let through.
EXACT = Context(prec=200)


@lru_cache(maxsize=8192)
def read_price(text: str) -> Decimal:
    return Decimal(text)


@lru_cache(maxsize=8192)
def read_quantity(text: str) -> Quantity:
    if text.isascii() and text.isdigit():
        return int(text)
    value = Fraction(text)
    return value.numerator if value.denominator == 1 else value


def show(value: Decimal | Quantity) -> str:
    """A number as a plain decimal."""
    if isinstance(value, int):
        return str(value)
    return format(value if isinstance(value, Decimal) else EXACT.divide(value.numerator, value.denominator), "f")


def show_time(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat().replace("+00:00", "Z")
