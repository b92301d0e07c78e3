"""Position limits (MET-11.1)."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import NamedTuple

from ..clock import NEW_YORK, is_business_day
from ..readings import Readings
from .holdings import Holding, futures_equivalent, totals

SPOT_MONTH, SINGLE_MONTH, ALL_MONTHS = "spot-month", "single-month", "all-months"
LIMITS = {  # MET-11.1-limits
    "silver": {SPOT_MONTH: 1500, SINGLE_MONTH: 6000, ALL_MONTHS: 6000},
    "gold": {SPOT_MONTH: 3000, SINGLE_MONTH: 6000, ALL_MONTHS: 6000},
    "mini-silver": {SPOT_MONTH: 1500, SINGLE_MONTH: 1500, ALL_MONTHS: 3000},
    "mini-gold": {SPOT_MONTH: 4000, SINGLE_MONTH: 4000, ALL_MONTHS: 6000},
}
SPOT_LEAD_DAYS = 2  # MET-11.1-spot
CLOSE = time(17)  # MET-3.1
MINIS = {"gold": ("mini-gold", Fraction(1, 3)), "silver": ("mini-silver", Fraction(1, 5))}  # ours, by size


class Breach(NamedTuple):
    contract: str
    limit: str
    month: str | None
    net: Fraction


def spot_start(month: str) -> datetime:
    """When a month's spot limit starts (MET-11.1-spot).

    No business day lies between the 1st and the month's first trading day, so the count can start at the 1st.
    """
    day = date.fromisoformat(f"{month}-01")
    for _ in range(SPOT_LEAD_DAYS):
        day -= timedelta(days=1)
        while not is_business_day(day):
            day -= timedelta(days=1)
    return datetime.combine(day, CLOSE, NEW_YORK)


def month_limit(month: str, now: datetime) -> str:
    return SPOT_MONTH if now >= spot_start(month) else SINGLE_MONTH


def exceeds(net: Fraction, limit: int) -> bool:
    """Long or short. A position at its limit is no breach."""
    return abs(net) > limit


def counted_towards(future: str, holding: Holding, readings: Readings) -> Fraction:
    """What a holding adds to the net position in a future."""
    if holding.series.future == future:
        return futures_equivalent(holding)
    if readings.mini_positions == "added" and future in MINIS:
        mini, size = MINIS[future]
        if holding.series.contract == mini:
            return holding.lots * size
    return Fraction(0)


def net_positions(future: str, holdings: Sequence[Holding], now: datetime, readings: Readings) -> Iterator[Breach]:
    """Each net position that has a limit, whether it is over or not."""
    counted = [(each.series, counted_towards(future, each, readings)) for each in holdings]
    by_month = totals((series.month, amount) for series, amount in counted)
    for month, net in by_month.items():
        limit = month_limit(month, now)
        if limit == SPOT_MONTH and readings.spot_options == "left-out":
            net -= sum(amount for series, amount in counted if series.month == month and series.kind != "future")
        yield Breach(future, limit, month, net)
    yield Breach(future, ALL_MONTHS, None, Fraction(sum(by_month.values())))


def breaches(holdings: Sequence[Holding], now: datetime, readings: Readings) -> list[Breach]:
    return [
        position
        for future, limits in LIMITS.items()
        for position in net_positions(future, holdings, now, readings)
        if exceeds(position.net, limits[position.limit])
    ]


def worsens(holdings: Sequence[Holding], added: Sequence[Holding], now: datetime, readings: Readings) -> bool:
    """Whether further holdings would start a breach or deepen one."""
    before = {(each.contract, each.month): abs(each.net) for each in breaches(holdings, now, readings)}
    after = breaches([*holdings, *added], now, readings)
    return any(abs(each.net) > before.get((each.contract, each.month), 0) for each in after)
