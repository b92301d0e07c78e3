"""The numbers that govern an instrument on a day, as the suite knows them. The reference engine has its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, Quantity, read_quantity, show
from matchproof.rulebook.allocation import AllocationStep, first_of, is_by_time
from matchproof.rulebook.contracts import Blame, Contract
from matchproof.rulebook.instrument import Instrument

CONFIGURABLE = "configurable"


@dataclass(frozen=True)
class Figures:
    contract: Contract
    steps: tuple[AllocationStep, ...]
    blame: Blame
    tick: Decimal
    lot: Quantity
    by_time: bool
    exponent: int = 1  # 1 shares by size alone
    threshold: Quantity | None = None  # the least size that earns priority
    cap: Quantity | None = None
    maker_share: Fraction = Fraction(0)
    split_minimum: Quantity | None = None
    ticks: tuple[tuple[Decimal, Decimal], ...] = ()  # where each band of a table starts, and its tick; lowest first
    band: tuple[Decimal, Decimal] | None = None
    protection: Decimal | None = None
    limits: Message | None = field(default=None, compare=False)  # as a reset lists them
    range: tuple[Decimal, Decimal] | None = None  # of prices
    corridor: Decimal | None = None

    @property
    def has_own_lot(self) -> bool:
        """Whether its instrument has another lot than its contract."""
        return self.lot != self.contract.lot

    def tick_at(self, price: Decimal) -> Decimal:
        for start, tick in reversed(self.ticks):
            if price >= start:
                return tick
        return self.ticks[0][1] if self.ticks else self.tick

    def is_on_tick(self, price: Decimal) -> bool:
        return not EXACT.remainder(price, self.tick_at(price) if self.ticks else self.tick)

    def is_in_band(self, price: Decimal) -> bool:
        return self.band is None or self.band[0] <= price <= self.band[1]

    def next_price(self, price: Decimal, direction: int) -> Decimal:
        """One tick up, or with -1 down."""
        return EXACT.fma(self.tick_at(price if direction > 0 else EXACT.next_minus(price)), direction, price)

    def is_whole(self, quantity: Quantity) -> bool:
        """Whether a quantity is a whole number of lots."""
        return not quantity % self.lot


def _quantity(number: Decimal | None) -> Quantity | None:
    return None if number is None else read_quantity(show(number))


def _safeguards(listed: Mapping[str, Any]) -> Message:
    found: Message = {name: Decimal(listed[name]) for name in listed.keys() & {"protection", "corridor"}}
    if given := listed.get("range"):
        edges = (Decimal(given.get("low", "-Infinity")), Decimal(given.get("high", "Infinity")))
        found["range"] = tuple(EXACT.multiply(Decimal(given["reference"]), each) for each in edges)
    return found | {"limits": listed.get("limits")}


def _by_the_rulebook(instrument: Instrument, day: date, environment: str) -> Figures:
    contract, lot = instrument.contract, read_quantity(show(instrument.lot))
    steps, blame = contract.rules_on(day, environment)
    tick = contract.tick if instrument.tick is None else instrument.tick
    figures = Figures(contract, steps, blame, tick, lot, is_by_time(steps), **_safeguards(instrument.further))
    if table := instrument.further.get("ticks"):
        figures = replace(figures, ticks=tuple(sorted((Decimal(row["from"]), Decimal(row["tick"])) for row in table)))
    if band := instrument.further.get("band"):
        figures = replace(figures, band=(Decimal(band["low"]), Decimal(band["high"])))
    if "collar" in contract.settings:  # the top step's figures are then the instrument's
        collar = _quantity(instrument.collar)
        figures = replace(figures, threshold=None if collar is None else collar + lot, cap=_quantity(instrument.cap))
    elif top := first_of("top", steps):
        figures = replace(figures, threshold=_quantity(top.minimum) or lot, cap=_quantity(top.cap))
    if makers := first_of("makers", steps):
        figures = replace(figures, maker_share=Fraction(makers.share or 0))
    if passes := first_of("passes", steps):
        figures = replace(figures, exponent=passes.exponent or 1)
    if contract.split and day >= contract.split.first_day:
        figures = replace(figures, split_minimum=contract.split.minimums.get(instrument.tenor or 0))
    return figures


def figures_for(instrument: Instrument, day: date, environment: str = "live") -> Figures:
    """Numbers that an instrument carries come before its rulebook's."""
    carried: Message = {
        "exponent": instrument.exponent or 1,
        "threshold": _quantity(instrument.threshold),
        "cap": _quantity(instrument.cap),
        "maker_share": Fraction(instrument.maker_share or 0),
        "split_minimum": _quantity(instrument.split_minimum),
    }
    if "algorithm" not in instrument.further:  # with it, an instrument carries them all
        carried = {name: carried[name] for name in carried.keys() & instrument.own_numbers}
    figures = _by_the_rulebook(instrument, day, environment)
    return replace(figures, **carried) if carried else figures


def day_and_environment(reset: Message) -> tuple[date, str]:
    return datetime.fromisoformat(reset["time"]).date(), reset.get("environment", "live")


def _as_fields(figures: Figures) -> Message:
    fields: Message = {"algorithm": figures.contract.family, "tick": show(figures.tick)}
    if first_of("passes", figures.steps):
        fields["exponent"] = figures.exponent
    if "maker_share" in figures.contract.own_numbers:
        fields["maker_share"] = show(figures.maker_share)
    lots = {"threshold": figures.threshold, "cap": figures.cap, "split_minimum": figures.split_minimum}
    return fields | {name: show(number) for name, number in lots.items() if number is not None}


def with_figures(request: Message) -> Message:
    """A request as a configurable engine gets it: each instrument of a reset carries its algorithm and numbers."""
    if request["op"] != "reset":
        return request

    def configured(listing: Message) -> Message:
        instrument = Instrument.read(listing)
        if instrument is None or not instrument.contract.by_name:
            return listing
        return listing | _as_fields(figures_for(instrument, *day_and_environment(request)))

    return request | {"instruments": list(map(configured, request["instruments"]))}
