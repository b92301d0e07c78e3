"""One market of a contract, as a reset lists it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, Self

from matchproof.protocol.engine import Message
from matchproof.protocol.values import show
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.library import shelf

LONGEST_TENOR = 30
SETTINGS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("tick", "collar", "cap", "threshold", "maker_share", "split_minimum"), Decimal),
    "tenor": int,
    "exponent": int,
    "month": str,
}


class Leg(NamedTuple):
    symbol: str
    ratio: int


@dataclass(frozen=True)
class Instrument:
    symbol: str
    contract: Contract
    tick: Decimal | None = None  # None where the engine is to know it
    month: str | None = None
    tenor: int | None = None
    collar: Decimal | None = None
    cap: Decimal | None = None
    exponent: int | None = None
    threshold: Decimal | None = None
    maker_share: Decimal | None = None
    split_minimum: Decimal | None = None
    legs: tuple[Leg, ...] = ()
    further: Mapping[str, Any] = field(default_factory=dict)  # the fields of other topics, as they are sent

    @classmethod
    def usual(cls, contract: Contract, symbol: str, day: date) -> Self:
        tick = contract.tick if "tick" in contract.settings else None
        next_december = f"{day.year + (day.month >= 11)}-12"  # it is listed, and is not the spot month
        return cls(symbol, contract, tick, next_december if "month" in contract.settings else None, contract.tenor)

    @classmethod
    def read(cls, listing: Message) -> Self | None:
        """From a listing that fits the schema. None for a contract that no known rulebook has."""
        contract = shelf().contracts.get(listing["contract"])
        if contract is None or contract.by_name == ("allocation" in listing):
            return None
        from_the_contract = ("symbol", "contract", *(() if contract.by_name else ("lot", "allocation", "rules")))
        fields = {name: value for name, value in listing.items() if name not in from_the_contract}
        return cls(listing["symbol"], contract).with_fields(fields)

    def with_fields(self, fields: Message) -> Self:
        """With some more fields of a listing."""
        typed = {name: SETTINGS[name](value) for name, value in fields.items() if name in SETTINGS}
        if "legs" in fields:
            typed["legs"] = tuple(Leg(leg["symbol"], leg["ratio"]) for leg in fields["legs"])
        further = {name: value for name, value in fields.items() if name not in typed}
        return replace(self, **typed, further={**self.further, **further})

    @property
    def lot(self) -> Decimal:
        return Decimal(self.further["lot"]) if "lot" in self.further else self.contract.lot

    @property
    def settings(self) -> Message:
        """Those that it has, as a reset carries them."""
        given = {name: value for name in SETTINGS if (value := getattr(self, name)) is not None}
        return {name: show(value) if isinstance(value, Decimal) else value for name, value in given.items()}

    @property
    def own_numbers(self) -> Message:
        """What it carries that its rulebook would otherwise fix."""
        settings = self.settings
        return {name: settings[name] for name in self.contract.own_numbers if name in settings}

    def listing(self) -> Message:
        contract = self.contract
        listing = {"symbol": self.symbol, "contract": contract.name, **self.settings}
        if not contract.by_name:
            listing |= {"lot": show(contract.lot), "allocation": [step.listing() for step in contract.allocation]}
        if contract.choices:
            listing["rules"] = dict(contract.choices)
        if self.legs:
            listing["legs"] = [leg._asdict() for leg in self.legs]
        return {**listing, **self.further}

    def sibling(self, symbol: str) -> Self:
        """Another instrument of the same contract: the next year's month, or a neighbouring tenor."""
        other = replace(self, symbol=symbol)
        if self.month is not None:
            other = replace(other, month=f"{int(self.month[:4]) + 1}{self.month[4:]}")
        if self.tenor is not None:
            other = replace(other, tenor=self.tenor + 1 if self.tenor < LONGEST_TENOR else self.tenor - 1)
        return other
