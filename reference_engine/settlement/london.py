"""Daily settlement under London Notice 3192."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

from ..readings import Readings
from .arithmetic import weighted_average
from .listing import CLEARING_PRICE, Listing

LONDON = ZoneInfo("Europe/London")
NEW_PROCEDURE_FROM = date(2009, 9, 21)  # DSP-1
EARLIER_RANGE, EARLIER_WINDOW = timedelta(minutes=2), timedelta(seconds=30)  # DSP-2
WINDOW = timedelta(minutes=1)  # DSP-3
DISPLAY_PERIOD = timedelta(minutes=5)  # DSP-2.2.5
REVISION_PERIOD = timedelta(minutes=3)  # DSP-2.2.6
OVERNIGHT_RUN = time(6)  # under one reading: DSP-2.2.7 sets no time

RANGE_MINUTES = {  # DSP-ranges
    "eurodollar": 10,
    "eonia-swap-index": 10,
    "one-month-eonia": 10,
    "euribor": 10,
    "euroyen": 10,
    "short-sterling": 10,
    "euroswiss": 10,
    "long-gilt": 2,
    "euro-swapnote-2": 2,
    "euro-swapnote-5": 2,
    "euro-swapnote-10": 2,
    "dollar-swapnote-2": 2,
    "dollar-swapnote-5": 2,
    "dollar-swapnote-10": 2,
    "ftseurofirst-300": 2,
    "ftse-100-dividend": 2,
    "ftse-250": 2,
    "ftse-100": 2,
    "ftse-eurotop-100": 2,
    "psi": 2,
    "msci-pan-euro": 2,
    "msci-euro": 2,
    "cocoa": 10,
    "robusta-coffee": 10,
    "feed-wheat": 10,
    "white-sugar": 10,
}
BY_OFFICIAL_CLOSE = ("stock-future", "index-future")  # DSP-2.2.1


def range_length(contract: str, day: date) -> timedelta:
    return timedelta(minutes=RANGE_MINUTES[contract]) if day >= NEW_PROCEDURE_FROM else EARLIER_RANGE


def window_length(contract: str, day: date) -> timedelta:
    """The last part of the range, which sets the price (DSP-2, DSP-3). It is the same in every contract."""
    return WINDOW if day >= NEW_PROCEDURE_FROM else EARLIER_WINDOW


def is_within(moment: datetime, end: datetime, length: timedelta, readings: Readings) -> bool:
    if moment == end - length:
        return readings.window_start == "included"
    if moment == end:
        return readings.window_end == "included"
    return end - length < moment < end


def london_time(day: date, clock: time) -> datetime:
    return datetime.combine(day, clock, LONDON).astimezone(UTC)


@dataclass(eq=False, kw_only=True)
class LondonListing(Listing):
    settlement_time: time
    closing_time: time
    trades: list[tuple[datetime, Decimal, int]] = field(init=False)  # those in the day's settlement range
    fair_value: Fraction | None = field(init=False)  # from the day's official close
    open_until: datetime | None = None  # while a displayed price has yet to go to the clearing house
    revised: bool = False

    @property
    def uses_order_book(self) -> bool:
        return self.contract not in BY_OFFICIAL_CLOSE

    @property
    def settles_at(self) -> datetime:
        return london_time(self.day, self.settlement_time)

    def start_of(self, day: date) -> datetime:
        return london_time(day, time.min)

    def plan_day(self) -> None:
        self.trades, self.fair_value = [], None
        if self.day.weekday() >= 5:
            return
        self.at(self.settles_at, self.settle)
        if self.settlement_time < self.closing_time or self.market.readings.closing_after_hours == "posted":
            self.at(london_time(self.day, self.closing_time), self.post_closing_price)  # DSP-2.2.9

    def note_trade(self, price: Decimal, lots: int) -> None:
        """The feed is taken over the whole range (DSP-2.2.2)."""
        super().note_trade(price, lots)
        now, readings = self.market.now, self.market.readings
        if self.uses_order_book and is_within(now, self.settles_at, range_length(self.contract, self.day), readings):
            self.trades.append((now, price, lots))

    def window_trades(self) -> list[tuple[Decimal, int]]:
        end, length, readings = self.settles_at, window_length(self.contract, self.day), self.market.readings
        return [(price, lots) for moment, price, lots in self.trades if is_within(moment, end, length, readings)]

    def order_book_price(self) -> Decimal | None:
        """Trades in the window come before quotes (DSP-2.2.3)."""
        trades = self.window_trades()
        return self.rounded(weighted_average(trades)) if trades else self.price_from_quotes()

    def official_close_price(self) -> Decimal | None:
        """With no official close there is none, until the exchange sets one (DSP-2.2.4)."""
        if self.fair_value is not None:
            return self.rounded(self.fair_value)
        return self.price if self.market.readings.missing_close == "previous-price" else None

    def settle(self) -> None:
        self.display(self.order_book_price() if self.uses_order_book else self.official_close_price())

    def display(self, price: Decimal | None) -> None:
        """Show the day's first price (DSP-2.2.5)."""
        self.publish(price)
        self.revised = False
        if price is not None:
            self.keep_open(DISPLAY_PERIOD)

    def revise(self, price: Decimal) -> None:
        """Show a revised price (DSP-2.2.6)."""
        self.publish(price)
        if not self.revised or self.market.readings.further_revision == "new-period":
            self.keep_open(REVISION_PERIOD)
        self.revised = True

    def keep_open(self, period: timedelta) -> None:
        until = self.market.now + period * (2 if self.market.readings.review_periods == "doubled" else 1)
        if self.market.readings.clearing_time == "at-close":
            until = max(until, london_time(self.day, self.closing_time))
        elif self.market.readings.clearing_time == "overnight":
            until = max(until, london_time(self.day + timedelta(days=1), OVERNIGHT_RUN))
        self.open_until = max(until, self.open_until or until)
        self.at(until, self.end_period)

    def end_period(self) -> None:
        if self.market.now == self.open_until:
            self.open_until = None
            self.transmit()

    def transmit(self) -> None:
        """DSP-2.2.7."""
        self.announce(CLEARING_PRICE, self.price)

    def amend_transmitted(self, price: Decimal, grounds: str) -> None:
        """DSP-2.2.7-amend."""
        if grounds != "clearing-house":
            self.refuse_untimely("it has gone to the clearing house, which has not objected")
        self.publish(price)
        self.transmit()

    def take_amendment(self, price: Decimal, grounds: str) -> None:
        if self.price is None:
            self.display(price)
        elif self.open_until is not None:
            self.revise(price)
        else:
            self.amend_transmitted(price, grounds)
