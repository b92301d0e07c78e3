"""Prices, quantities and times, compared by value and never as floats."""

from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeVar

Quantity = int | Fraction
Value = TypeVar("Value")
MOST_REMEMBERED = 8192

# Wide enough for sums of any numbers that the schemas let through.
EXACT = Context(prec=200)


class _Memo(dict[str, Value]):
    """A function's recent results. Its `__getitem__` takes half as long as a call through lru_cache."""

    def __init__(self, function: Callable[[str], Value]) -> None:
        self._function = function

    def __missing__(self, text: str) -> Value:
        if len(self) >= MOST_REMEMBERED:
            self.clear()
        return self.setdefault(text, self._function(text))


def _as_quantity(text: str) -> Quantity:
    if text.isascii() and text.isdigit():
        return int(text)
    value = Fraction(text)
    return value.numerator if value.denominator == 1 else value


read_price: Callable[[str], Decimal] = _Memo(Decimal).__getitem__
read_quantity: Callable[[str], Quantity] = _Memo(_as_quantity).__getitem__


def show(value: Decimal | Quantity) -> str:
    """A number as a plain decimal."""
    if isinstance(value, int):
        return str(value)
    return format(value if isinstance(value, Decimal) else EXACT.divide(value.numerator, value.denominator), "f")


def show_time(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat().replace("+00:00", "Z")
