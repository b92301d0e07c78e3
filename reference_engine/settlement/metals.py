"""Settlement of the precious metals, under paragraph 14 of NYSE Liffe Notice 1/2008."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from ..clock import SESSION_START, is_business_day
from ..readings import Readings
from ..sessions.timetable import CLOSE, EARLY_CLOSES, TIMES, in_new_york
from ..wire import Refusal
from .arithmetic import to_tick
from .listing import Listing
from .option_model import Option, option_value

SETTLEMENT_TIMES = {"gold": time(13, 30), "silver": time(13, 25)}  # MET-14.3, MET-14.4
MINIS = {"mini-gold": "gold", "mini-silver": "silver"}
OPTIONS = {"gold-options": "gold", "silver-options": "silver"}  # MET-14.5


def closing_moment(contract: str, day: date, readings: Readings) -> datetime:
    """MET-14.2 names both the end of the session and 5.00pm, which differ on a short day."""
    usual = TIMES[contract][CLOSE]
    return in_new_york(day, EARLY_CLOSES.get(day, usual) if readings.early_closing_price == "at-close" else usual)


def settlement_moment(contract: str, day: date, readings: Readings) -> datetime:
    usual = SETTLEMENT_TIMES[contract]
    return in_new_york(day, EARLY_CLOSES.get(day, usual) if readings.early_close_settlement == "at-close" else usual)


@dataclass(eq=False, kw_only=True)
class MetalsListing(Listing):
    month: str
    option: Option | None = None
    followers: list["MetalsListing"] = field(default_factory=list)  # a full-size month's minis and options
    settled_on: date | None = None
    adjusted: Decimal | None = None  # the exchange's own price, while it waits for the settlement time

    @property
    def adjusts_first(self) -> bool:
        return self.market.readings.metals_adjustment == "before-publication"

    def start_of(self, day: date) -> datetime:
        return in_new_york(day - timedelta(days=1), SESSION_START)

    def plan_day(self) -> None:
        if not is_business_day(self.day):
            return
        if self.contract in SETTLEMENT_TIMES:
            self.at(settlement_moment(self.contract, self.day, self.market.readings), self.settle)
        self.at(closing_moment(self.contract, self.day, self.market.readings), self.post_closing_price)

    def publish(self, price: Decimal | None) -> None:
        super().publish(price if self.adjusted is None else self.adjusted)
        self.settled_on, self.adjusted = self.day, None

    def settle(self) -> None:
        """From the best bid and offer, whatever has traded (MET-14.3, MET-14.4)."""
        self.publish(self.price_from_quotes())
        self.settle_followers()

    def settle_followers(self) -> None:
        """Minis and options go out with their future (MET-14.1)."""
        for follower in self.followers:
            follower.publish(None if self.price is None else follower.price_from_future(self.price))

    def price_from_future(self, future: Decimal) -> Decimal | None:
        if self.option is None:
            return future
        if self.day > self.option.expiry:
            return None
        value = option_value(self.option, future, self.day, self.market.readings.option_model)
        return to_tick(Fraction(value), self.tick)

    def check_timely(self) -> None:
        if not self.adjusts_first:
            super().check_timely()
        elif self.settled_on == self.day and self.price is not None:
            raise Refusal(f"the settlement price of {self.symbol} has been published, and is final")

    def take_amendment(self, price: Decimal, grounds: str) -> None:
        """MET-14.3-regard, MET-14.5."""
        if self.adjusts_first and self.settled_on != self.day:
            self.adjusted = price
            return
        self.publish(price)
        if self.market.readings.amended_future == "followed":
            self.settle_followers()
