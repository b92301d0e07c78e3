"""The numbers that the notices fix, as the suite knows them. The reference engine has its own."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.protocol.values import show
from matchproof.rulebook.contracts import CONTRACTS

UPDATED_FORMULA_FROM = {"live": date(2013, 5, 29), "test": date(2013, 4, 30)}  # TPR-1.4
SPLITS_FROM = date(2015, 10, 19)  # STS-date
# STS-size: the longest tenor of each band, with its minimum. The shortest tenor is 2 years.
SPLIT_BANDS = ((2, 400), (3, 300), (6, 200), (9, 150), (12, 100), (30, 50))

CONFIGURABLE = "configurable"
# The numbers that a venue may set for itself in each algorithm, in place of the notice's.
OWN_NUMBERS = {
    "time-pro-rata": ("exponent",),
    "priority-pro-rata": ("threshold", "cap", "maker_share"),
    "split-the-spread": ("tick", "split_minimum"),
}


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


def _by_the_notices(instrument: Message, day: date, environment: str) -> Figures:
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


def own_numbers(instrument: Message) -> Message:
    """What an instrument carries that a notice would otherwise fix."""
    fields = OWN_NUMBERS.get(CONTRACTS[instrument["contract"]].algorithm, ())
    return {field: instrument[field] for field in fields if field in instrument}


def figures_for(instrument: Message, day: date, environment: str = "live") -> Figures:
    """What governs an instrument of a reset on a day. Numbers that it carries come before the notices'."""
    if "algorithm" in instrument:  # then it carries them all
        figures = Figures(instrument["algorithm"], Decimal(instrument["tick"]))
        fields = [field for field in vars(figures) if field in instrument and field != "algorithm"]
    else:
        figures, fields = _by_the_notices(instrument, day, environment), list(own_numbers(instrument))
    readers: dict[str, Any] = {"tick": Decimal, "maker_share": Fraction}
    numbers = {field: Decimal(str(instrument[field])) for field in fields}
    return replace(figures, **{field: readers.get(field, int)(number) for field, number in numbers.items()})


def _as_fields(figures: Figures) -> Message:
    fields: Message = {"algorithm": figures.algorithm, "tick": show(figures.tick)}
    if figures.algorithm.endswith("pro-rata"):
        fields["exponent"] = figures.exponent
    if figures.algorithm == "priority-pro-rata":
        fields["maker_share"] = show(figures.maker_share)
    lots = {"threshold": figures.threshold, "cap": figures.cap, "split_minimum": figures.split_minimum}
    return fields | {field: str(number) for field, number in lots.items() if number is not None}


def with_figures(request: Message) -> Message:
    """A request as a configurable engine gets it: each instrument of a reset carries its algorithm and numbers."""
    if request["op"] != "reset":
        return request
    day, environment = datetime.fromisoformat(request["time"]).date(), request.get("environment", "live")
    instruments = [
        each | _as_fields(figures_for(each, day, environment)) if each["contract"] in CONTRACTS else each
        for each in request["instruments"]
    ]
    return request | {"instruments": instruments}
