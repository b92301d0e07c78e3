"""Reportable levels (MET-11.1-report)."""

from collections.abc import Sequence
from fractions import Fraction

from ..readings import Readings
from .holdings import Holding, futures_equivalent, totals

LEVELS = {"silver": 150, "silver-options": 150, "gold": 200, "gold-options": 200, "mini-silver": 750, "mini-gold": 600}


def reaches(size: Fraction, level: int, readings: Readings) -> bool:
    return size >= level if readings.reportable_from == "at-level" else size > level


def largest_position(holdings: Sequence[Holding], readings: Readings) -> Fraction:
    """The size that one contract's level is held against. Counted in lots, calls and puts stay apart."""
    in_lots, by_month = readings.reportable_options == "lots", readings.reportable_months == "each-month"
    nets = totals(
        (
            (each.series.month if by_month else "") + (each.series.kind if in_lots else ""),
            Fraction(each.lots) if in_lots else futures_equivalent(each),
        )
        for each in holdings
    )
    return max(map(abs, nets.values()))


def reportable(holdings: Sequence[Holding], readings: Readings) -> list[str]:
    """The contracts in which an account must be reported. Futures and their options each have a level."""
    return [
        contract
        for contract, level in LEVELS.items()
        if (held := [each for each in holdings if each.series.contract == contract])
        and reaches(largest_position(held, readings), level, readings)
    ]
