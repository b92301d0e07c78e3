"""One contract month's day, and the settlement prices that it allows (DSP, MET-14)."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from zoneinfo import ZoneInfo

from matchproof.protocol.engine import Message
from matchproof.protocol.values import Quantity
from matchproof.referee.model import Book
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import GOLD, METALS_TIMES, TEN_MINUTE_RANGES, metal_of
from matchproof.rulebook.calendar import is_ordinary, is_weekday

LONDON = ZoneInfo("Europe/London")
NEW_PROCEDURE = date(2009, 9, 21)  # DSP-1
BY_OFFICIAL_CLOSE = ("stock-future", "index-future")  # DSP-2.2.1
Prices = set[Fraction]


@dataclass
class Day:
    date: date
    trades: list[tuple[datetime, Decimal, Quantity]] = field(default_factory=list)
    quote: tuple[Decimal | None, Decimal | None] = (None, None)
    official_close: Message | None = None
    stood_at: list[Decimal] = field(default_factory=list)  # every price of the day


@dataclass(eq=False)
class Listing:
    terms: Message
    in_london: bool
    day: Day = field(init=False)
    book: Book | None = None
    future: "Listing | None" = None  # the full-size month that a mini or an option follows
    standing: Decimal | None = None  # the latest settlement price
    unsent: Decimal | None = None  # one that has yet to go to the clearing house
    open_until: datetime | None = None  # an amendment must be taken before this
    revised: bool = False
    lost: bool = False

    @property
    def metal(self) -> str:
        return metal_of(self.terms["contract"])

    @property
    def clause(self) -> str:
        if not self.in_london:
            return "MET-14.5" if "strike" in self.terms else "MET-14.3" if self.metal == GOLD else "MET-14.4"
        if self.terms["contract"] in BY_OFFICIAL_CLOSE:
            return "DSP-2.2.4"
        prices = {
            price for moment, price, _ in self.day.trades if moment > self.settles_on(self.day.date) - self.window
        }
        return ("DSP-2.2.3c", "DSP-2.2.3a", "DSP-2.2.3b")[min(2, len(prices))]

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(LONDON).date() if self.in_london else timetable.trade_date(moment)

    def is_usual(self, day: date) -> bool | None:
        """Whether a day has prices at the usual times. None where that is open."""
        if self.in_london:
            return True if is_ordinary(day) else None if is_weekday(day) else False
        if not timetable.is_known(day) or day in timetable.SHORT_DAYS:
            return None
        return timetable.has_a_session(day)

    def _at(self, day: date, term: str, in_new_york: time) -> datetime:
        if not self.in_london:
            return timetable.in_new_york(day, in_new_york)
        return datetime.combine(day, time.fromisoformat(self.terms[term]), LONDON).astimezone(UTC)

    def settles_on(self, day: date) -> datetime:
        return self._at(day, "settlement_time", METALS_TIMES[self.metal])

    def closes_on(self, day: date) -> datetime:
        return self._at(day, "closing_time", timetable.CLOSE)

    @property
    def window(self) -> timedelta:
        return timedelta(seconds=60 if self.day.date >= NEW_PROCEDURE else 30)  # DSP-3, DSP-2

    @property
    def range(self) -> timedelta:
        is_long = self.day.date >= NEW_PROCEDURE and self.terms["contract"] in TEN_MINUTE_RANGES
        return timedelta(minutes=10 if is_long else 2)

    def trades_within(self, length: timedelta) -> list[tuple[Decimal, Quantity]] | None:
        """Up to the settlement time. None if one is on an edge, which is open."""
        end = self.settles_on(self.day.date)
        if any(moment in (end - length, end) for moment, _, _ in self.day.trades):
            return None
        return [(price, lots) for moment, price, lots in self.day.trades if end - length < moment < end]

    def _to_a_tick(self, value: Fraction) -> Prices:
        tick = Fraction(self.terms["tick"])
        down, up = ceil(value / tick - Fraction(1, 2)), floor(value / tick + Fraction(1, 2))
        by_rule = {"up": {up}, "down": {down}, "even": {up if up % 2 == 0 else down}}
        return {ticks * tick for ticks in by_rule.get(self.terms.get("half_tick", ""), {down, up})}

    def allowed(self) -> Prices | None:
        """The day's price under each reading, from what it holds so far. None where any may be, or none."""
        if self.terms["contract"] in BY_OFFICIAL_CLOSE:
            close = self.day.official_close
            costs_nothing = close and not Fraction(close["rate"]) * Fraction(close["days"]) + Fraction(
                close["dividends"]
            )
            return self._to_a_tick(Fraction(close["price"])) if close and costs_nothing else None
        trades = self.trades_within(self.window) if self.in_london else []
        if trades is None:
            return None
        if trades:
            value = sum(Fraction(price) * lots for price, lots in trades) / Fraction(sum(lots for _, lots in trades))
            return self._to_a_tick(value)
        bid, offer = self.day.quote
        return None if bid is None or offer is None else self._to_a_tick((Fraction(bid) + Fraction(offer)) / 2)

    def allowed_beside(self, future: Decimal) -> Prices | None:
        """For a mini or an option, once its future has this price."""
        if "strike" not in self.terms:
            return {Fraction(future)}
        if Fraction(self.terms["volatility"]) or Fraction(self.terms["rate"]):
            return None
        gain = Fraction(future) - Fraction(self.terms["strike"])
        return self._to_a_tick(max(Fraction(0), gain if self.terms["right"] == "call" else -gain))
