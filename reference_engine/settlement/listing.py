"""A contract month that is settled, and what the procedures of the two venues have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial

from ..book import BUY, SELL, Book
from ..market import Market
from ..wire import Refusal, on_tick, write_decimal
from .arithmetic import midway, to_tick

SETTLEMENT_PRICE, CLOSING_PRICE, CLEARING_PRICE = "settlement-price", "closing-price", "clearing-price"
# Prices are taken before anything else that is due at the same moment, such as the expiry of day orders.
BEFORE_THE_SESSION = -100

Quote = tuple[Decimal | None, Decimal | None]  # the best bid and the best offer


@dataclass(eq=False, kw_only=True)
class Listing(ABC):
    market: Market
    symbol: str
    contract: str
    tick: Decimal
    half_tick: str
    book: Book | None = None  # where its trades and quotes come from, unless they are reported
    day: date = field(init=False)
    reported_quote: Quote = field(init=False)
    last_trade: Decimal | None = field(init=False)
    price: Decimal | None = None  # of the latest settlement
    has_settled: bool = False  # whether a settlement time has come, with or without a price

    @abstractmethod
    def start_of(self, day: date) -> datetime:
        """When a day's trading begins to count."""

    @abstractmethod
    def plan_day(self) -> None:
        """Put the day's settlement and close on the agenda."""

    @abstractmethod
    def take_amendment(self, price: Decimal, grounds: str) -> None:
        """Publish the exchange's own price."""

    def begin_day(self, day: date) -> None:
        self.day, self.reported_quote, self.last_trade = day, (None, None), None
        self.plan_day()
        following = day + timedelta(days=1)
        self.at(self.start_of(following), partial(self.begin_day, following))

    def at(self, moment: datetime, happen: Callable[[], None]) -> None:
        if moment >= self.market.now:
            self.market.agenda.add(moment, happen, BEFORE_THE_SESSION)

    def note_trade(self, price: Decimal, lots: int) -> None:
        self.last_trade = price

    def quote(self) -> Quote:
        if self.book is None:
            return self.reported_quote
        bid, offer = self.book.sides[BUY].best(), self.book.sides[SELL].best()
        return (bid.price if bid else None, offer.price if offer else None)

    def rounded(self, value: Fraction) -> Decimal:
        return to_tick(value, self.tick, self.half_tick)

    def midpoint(self) -> Decimal | None:
        bid, offer = self.quote()
        return None if bid is None or offer is None else self.rounded(midway(bid, offer))

    def price_from_quotes(self) -> Decimal | None:
        """Midway between the best bid and offer. What a book that lacks one gives is open."""
        quoted, readings = [price for price in self.quote() if price is not None], self.market.readings
        if not quoted and readings.empty_book == "previous-price":
            return self.price
        if len(quoted) == 1 and readings.one_sided_book == "quoted-side":
            return quoted[0]
        return self.midpoint()

    def announce(self, event: str, price: Decimal | None) -> None:
        if price is not None:
            self.market.events.append({"event": event, "symbol": self.symbol, "price": write_decimal(price)})

    def publish(self, price: Decimal | None) -> None:
        """A settlement price goes out as soon as it is set (DSP-2.2.8, MET-14.1)."""
        self.price, self.has_settled = price, True
        self.announce(SETTLEMENT_PRICE, price)

    def post_closing_price(self) -> None:
        """Neither notice says how it is found (DSP-2.2.9, MET-14.2)."""
        sources = [self.last_trade, self.midpoint(), self.price]
        if self.market.readings.closing_price == "midpoint":
            sources.insert(0, self.midpoint())
        self.announce(CLOSING_PRICE, next((price for price in sources if price is not None), None))

    def refuse_untimely(self, why: str) -> None:
        if self.market.readings.untimely_amendment == "refused":
            raise Refusal(f"the settlement price of {self.symbol} cannot be amended: {why}")

    def check_timely(self) -> None:
        if not self.has_settled:
            self.refuse_untimely("its settlement time has not come yet")

    def amend(self, price: Decimal, grounds: str) -> None:
        if not on_tick(price, self.tick) and self.market.readings.off_tick_amendment == "refused":
            raise Refusal(f"{price} is not a multiple of the tick, {self.tick}")
        self.check_timely()
        self.take_amendment(price, grounds)
