"""What an account holds, and what that comes to in futures."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..contracts import OPTIONS
from ..wire import Message, Refusal, read_choice, read_decimal, read_month

FUTURES = ("gold", "mini-gold", "silver", "mini-silver")
UNDERLYING = {"gold-options": "gold", "silver-options": "silver"}
METALS = (*FUTURES, *UNDERLYING)
DIRECTIONS = {"future": 1, "call": 1, "put": -1}  # of a long lot (MET-11.1-net)


class Series(NamedTuple):
    """Something that can be held. Strikes matter only through their deltas."""

    contract: str
    month: str
    kind: str = "future"
    delta: Fraction = Fraction(1)

    @property
    def future(self) -> str:
        return UNDERLYING.get(self.contract, self.contract)


class Holding(NamedTuple):
    series: Series
    lots: int  # below zero if short


def futures_equivalent(holding: Holding) -> Fraction:
    """Long calls and short puts are long; long puts and short calls are short (MET-11.1-net)."""
    return holding.lots * DIRECTIONS[holding.series.kind] * holding.series.delta


def totals(amounts: Iterable[tuple[str, Fraction]]) -> dict[str, Fraction]:
    summed: dict[str, Fraction] = {}
    for key, amount in amounts:
        summed[key] = summed.get(key, 0) + amount
    return summed


def read_series(message: Message) -> Series:
    contract, month = read_choice(message, "contract", METALS), read_month(message)
    if not "1900" <= month[:4] <= "2200":
        raise Refusal(f"month {month} is outside the years 1900 to 2200")
    if contract not in OPTIONS:
        if "delta" in message:
            raise Refusal(f"{contract} is a future, so it takes no delta")
        return Series(contract, month)
    delta = read_decimal(message, "delta")
    if not 0 <= delta <= 1:
        raise Refusal(f"delta must be from 0 to 1, for a put too, not {delta}")
    return Series(contract, month, read_choice(message, "right", ("call", "put")), Fraction(delta))


def read_holding(message: Message) -> Holding:
    series, lots = read_series(message), read_decimal(message, "quantity")
    if lots != int(lots):
        raise Refusal(f"quantity must be a whole number of lots, not {lots}")
    return Holding(series, int(lots))
