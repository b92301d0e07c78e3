"""The sums behind a settlement price. All are exact, but for the exponential."""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from math import ceil, floor

EXACT = Context(prec=200)  # wide enough for any product of two numbers on the wire
HALF = Fraction(1, 2)
HALF_TICK_RULES = ("up", "down", "even")
DAYS_A_YEAR = 365


def to_tick(value: Fraction, tick: Decimal, half_tick: str = "up") -> Decimal:
    """The nearest tick. An exact half goes by the contract's own convention (DSP-2.2.3-round)."""
    ticks = value / Fraction(tick)
    nearest = {"up": floor(ticks + HALF), "down": ceil(ticks - HALF), "even": round(ticks)}
    return EXACT.multiply(nearest[half_tick], tick)


def weighted_average(trades: Sequence[tuple[Decimal, int]]) -> Fraction:
    """Of prices by their lots (DSP-2.2.3b). One price is its own average (DSP-2.2.3a)."""
    return Fraction(sum(Fraction(price) * lots for price, lots in trades), sum(lots for _, lots in trades))


def midway(bid: Decimal, offer: Decimal) -> Fraction:
    """DSP-2.2.3c, MET-14.3, MET-14.4."""
    return (Fraction(bid) + Fraction(offer)) / 2


def fair_value(close: Decimal, rate: Decimal, days: int, dividends: Decimal, formula: str) -> Fraction:
    """Cost of carry: the official close, with interest until expiry, less the dividends due by then (DSP-2.2.4)."""
    interest = Fraction(rate) * days / DAYS_A_YEAR
    growth = 1 + interest
    if formula == "continuous":
        growth = Fraction(EXACT.exp(EXACT.divide(interest.numerator, interest.denominator)))
    return Fraction(close) * growth - Fraction(dividends)
