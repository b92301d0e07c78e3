"""The numbers that the notices fix, as the suite knows them. The reference engine has its own."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from matchproof.protocol.contracts import CONTRACTS
from matchproof.protocol.engine import Message

UPDATED_FORMULA_FROM = {"live": date(2013, 5, 29), "test": date(2013, 4, 30)}  # TPR-1.4
SPLITS_FROM = date(2015, 10, 19)  # STS-date
# STS-size: the longest tenor of each band, with its minimum. The shortest tenor is 2 years.
SPLIT_BANDS = ((2, 400), (3, 300), (6, 200), (9, 150), (12, 100), (30, 50))


@dataclass(frozen=True)
class Figures:
    algorithm: str
    tick: Decimal
    exponent: int = 1  # 1 shares by size alone
    threshold: int | None = None  # the least size that earns priority
    cap: int | None = None
    maker_share: Fraction = Fraction(0)
    split_minimum: int | None = None


def _whole(instrument: Message, field: str) -> int | None:
    return int(Decimal(instrument[field])) if field in instrument else None


def figures_for(instrument: Message, day: date, environment: str = "live") -> Figures:
    """What governs an instrument of a reset on a day."""
    name = instrument["contract"]
    algorithm = CONTRACTS[name].algorithm
    if algorithm == "split-the-spread":
        tenor = instrument.get("tenor", 0) if day >= SPLITS_FROM else 0
        minimum = next((least for longest, least in SPLIT_BANDS if 2 <= tenor <= longest), None)
        return Figures(algorithm, Decimal("0.125" if name == "usd-swap" else "0.25"), split_minimum=minimum)
    tick = Decimal(instrument["tick"])
    if algorithm == "time-pro-rata":
        updated = name != "euribor" and day >= UPDATED_FORMULA_FROM[environment]
        collar = _whole(instrument, "collar")
        threshold = None if collar is None else collar + 1
        return Figures(algorithm, tick, 4 if updated else 2, threshold, _whole(instrument, "cap"))
    if algorithm == "priority-pro-rata":
        share = Fraction(8, 100) if name.endswith("-options") else Fraction(0)
        return Figures(algorithm, tick, threshold=10, cap=100, maker_share=share)
    return Figures(algorithm, tick)
