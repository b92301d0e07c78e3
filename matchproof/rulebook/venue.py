"""A market to send generated orders to."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show, show_time
from matchproof.rulebook.contracts import CONTRACTS, ICEBERG_DAY, Contract, entry_fields, usual_time
from matchproof.rulebook.figures import Figures, figures_for

SYMBOL = "L"
USUAL_PRICE = Decimal(98)


@dataclass(frozen=True)
class Venue:
    instrument: Message  # as a reset lists it
    day: date
    middle: Decimal = USUAL_PRICE  # a price on the tick, around which orders are placed
    environment: str = "live"
    # What a fixed environment refuses for reasons of its own.
    lowest_price: Decimal | None = None
    highest_price: Decimal | None = None
    most_lots: int | None = None

    @classmethod
    def usual(cls, name: str, day: date | None = None, **settings: object) -> "Venue":
        contract = CONTRACTS[name]
        day = day or contract.usual_day
        return cls(contract.instrument(SYMBOL, day) | settings, day)

    @classmethod
    def of(cls, reset: Message) -> "Venue":
        day = datetime.fromisoformat(reset["time"]).date()
        return cls(reset["instruments"][0], day, environment=reset.get("environment", "live"))

    @property
    def symbol(self) -> str:
        return str(self.instrument["symbol"])

    def within_band(self, price: Decimal) -> bool:
        too_low = self.lowest_price is not None and price < self.lowest_price
        return not too_low and (self.highest_price is None or price <= self.highest_price)

    @cached_property
    def contract(self) -> Contract:
        return CONTRACTS[self.instrument["contract"]]

    @cached_property
    def figures(self) -> Figures:
        return figures_for(self.instrument, self.day, self.environment)

    @property
    def takes_icebergs(self) -> bool:
        """Whether the notices say so. They are silent on the London contracts."""
        if self.contract.has_iceberg_policy:
            return self.day >= ICEBERG_DAY and not self.contract.name.endswith("-options")
        return self.contract.is_swap

    def reset(self) -> Message:
        reset = {"op": "reset", "time": show_time(usual_time(self.day)), "instruments": [self.instrument]}
        return reset if self.environment == "live" else reset | {"environment": self.environment}

    def book(self) -> Message:
        return {"op": "book", "symbol": self.instrument["symbol"]}

    @cached_property
    def _prices(self) -> dict[int, str]:
        return {}

    def price(self, ticks: int) -> str:
        """The price so many ticks above the middle."""
        if ticks not in self._prices:
            self._prices[ticks] = show(EXACT.fma(self.figures.tick, ticks, self.middle))
        return self._prices[ticks]

    def order(self, number: int, side: str, ticks: int | None, lots: int) -> Message:
        """A valid order from a trader of its own. No ticks make it a market order."""
        name = f"N{number}"
        order = {"op": "submit", "id": name, "symbol": self.instrument["symbol"], "side": side, "quantity": str(lots)}
        order["trader"] = name
        if ticks is None:
            order["type"] = "market"
        else:
            order["price"] = self.price(ticks)
        return order | entry_fields(number) if self.contract.is_metal else order


def sibling(instrument: Message, symbol: str) -> Message:
    """Another instrument of the same contract: the next year's month, or a neighbouring tenor."""
    other = {**instrument, "symbol": symbol}
    if "month" in other:
        other["month"] = f"{int(other['month'][:4]) + 1}{other['month'][4:]}"
    if "tenor" in other:
        other["tenor"] += 1 if other["tenor"] < 30 else -1
    return other
