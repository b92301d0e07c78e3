"""A market to send generated orders to."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, read_quantity, show, show_time
from matchproof.rulebook.contracts import ICEBERG_DAY, Contract, Icebergs, usual_time
from matchproof.rulebook.figures import Figures, day_and_environment, figures_for
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf

SYMBOL = "L"


@dataclass(frozen=True)
class Venue:
    instrument: Instrument
    day: date
    middle: Decimal  # a price on the tick, around which orders are placed
    environment: str = "live"
    # What a fixed environment refuses for reasons of its own.
    lowest_price: Decimal | None = None
    highest_price: Decimal | None = None
    most_lots: int | None = None
    spacing: int = 1  # the ticks from one price of generated orders to the next

    @classmethod
    def usual(cls, name: str, day: date | None = None, **settings: object) -> "Venue":
        contract = shelf().contracts[name]
        day = day or contract.usual_day
        return cls(Instrument.usual(contract, SYMBOL, day).with_fields(settings), day, contract.price)

    @classmethod
    def of(cls, reset: Message) -> "Venue":
        """The first market of a reset, whose contract must be a known one."""
        instrument, (day, environment) = Instrument.read(reset["instruments"][0]), day_and_environment(reset)
        if instrument is None:
            raise MatchproofError(f"no rulebook in use has the contract {reset['instruments'][0]['contract']}")
        return cls(instrument, day, instrument.contract.price, environment)

    @property
    def symbol(self) -> str:
        return self.instrument.symbol

    def within_band(self, price: Decimal) -> bool:
        too_low = self.lowest_price is not None and price < self.lowest_price
        return not too_low and (self.highest_price is None or price <= self.highest_price)

    @property
    def contract(self) -> Contract:
        return self.instrument.contract

    @cached_property
    def figures(self) -> Figures:
        return figures_for(self.instrument, self.day, self.environment)

    @property
    def takes_icebergs(self) -> bool:
        """Whether its rulebook says so."""
        if self.contract.icebergs == Icebergs.POLICY:
            return self.day >= ICEBERG_DAY
        return self.contract.icebergs == Icebergs.PLAIN

    def reset(self) -> Message:
        reset = {"op": "reset", "time": show_time(usual_time(self.day)), "instruments": [self.instrument.listing()]}
        return reset if self.environment == "live" else reset | {"environment": self.environment}

    def book(self) -> Message:
        return {"op": "book", "symbol": self.instrument.symbol}

    @cached_property
    def _prices(self) -> dict[int, str]:
        return {}

    def price(self, ticks: int) -> str:
        """The price so many steps above the middle. A step is a tick, unless prices are spaced out."""
        prices = self._prices
        if ticks not in prices:
            price, figures = self.middle, self.figures
            for _ in range(abs(ticks) * self.spacing if figures.ticks else 0):
                price = figures.next_price(price, 1 if ticks > 0 else -1)
            prices[ticks] = show(price if figures.ticks else EXACT.fma(figures.tick, ticks * self.spacing, price))
        return prices[ticks]

    def price_beside(self, ticks: int, direction: int) -> str:
        """One tick above that price, or with -1 below it."""
        return show(self.figures.next_price(Decimal(self.price(ticks)), direction))

    def ticks(self, price: Decimal) -> int:
        """The whole steps from the middle to a price."""
        if not self.figures.ticks:
            return int((price - self.middle) / (self.figures.tick * self.spacing))
        steps, direction = 0, 1 if price > self.middle else -1
        while (price - Decimal(self.price(steps + direction))) * direction >= 0:
            steps += direction
        return steps

    def quantity(self, lots: int) -> str:
        """So many lots, as a request gives them."""
        return f"{lots}" if self.figures.lot == 1 else show(EXACT.multiply(self.instrument.lot, lots))

    def lots(self, quantity: str) -> int:
        return int(read_quantity(quantity) // self.figures.lot)

    def order(self, number: int, side: str, ticks: int | None, lots: int) -> Message:
        """A valid order from a trader of its own. No ticks make it a market order."""
        name, instrument = f"N{number}", self.instrument
        symbol, quantity = instrument.symbol, self.quantity(lots)
        order = {"op": "submit", "id": name, "symbol": symbol, "side": side, "quantity": quantity, "trader": name}
        if ticks is None:
            order["type"] = "market"
        else:
            order["price"] = self.price(ticks)
        return order | instrument.contract.order_fields(number) if instrument.contract.field_patterns else order
