"""Virtual time, and the trade date that it falls in."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

NEW_YORK = ZoneInfo("America/New_York")
SESSION_START = time(18, 25)  # MET-3.1
HOLIDAYS = frozenset({date(2008, 11, 27), date(2008, 12, 25), date(2009, 1, 1)})  # MET-4.1


def is_business_day(day: date) -> bool:
    return day.weekday() < 5 and day not in HOLIDAYS


@lru_cache(maxsize=64)
def trade_date(now: datetime) -> date:
    """A New York evening belongs to the next day's trading (MET-1.1, MET-3.1)."""
    local = now.astimezone(NEW_YORK)
    return local.date() + timedelta(days=local.time() >= SESSION_START)
