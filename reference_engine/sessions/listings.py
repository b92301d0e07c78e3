"""The delivery months of the metals futures (MET-5.1)."""

from calendar import monthrange
from datetime import date

from ..clock import is_business_day
from ..readings import Readings

Month = tuple[int, int]  # the year, and the month from 1

# How many of the coming occurrences of each month of the year are listed.
GOLD_CYCLE = {2: 2, 4: 2, 8: 2, 10: 2, 6: 5, 12: 5}  # MET-5.1-gold
SILVER_CYCLE = {1: 2, 3: 2, 5: 2, 9: 2, 7: 5, 12: 5}  # MET-5.1-silver
CYCLES = {"gold": GOLD_CYCLE, "mini-gold": GOLD_CYCLE, "silver": SILVER_CYCLE, "mini-silver": SILVER_CYCLE}
NEAREST_MONTHS = 3


def months_on(month: Month, count: int) -> Month:
    years, index = divmod(month[1] - 1 + count, 12)
    return month[0] + years, index + 1


def last_listed_day(month: Month, readings: Readings) -> date:
    days = [date(*month, day + 1) for day in range(monthrange(*month)[1])]
    return days[-1] if readings.month_roll == "month-end" else list(filter(is_business_day, days))[-3]


def front_month(day: date, readings: Readings) -> Month:
    month = (day.year, day.month)
    return month if day <= last_listed_day(month, readings) else months_on(month, 1)


def cycle_months(contract: str, front: Month) -> set[Month]:
    return {
        (front[0] + (month < front[1]) + later, month)
        for month, years in CYCLES[contract].items()
        for later in range(years)
    }


def nearest_months(front: Month, readings: Readings) -> set[Month]:
    months = (months_on(front, count) for count in range(NEAREST_MONTHS))
    return {month for month in months if month[0] == front[0] or readings.year_end_months == "run-on"}


def listed_months(contract: str, day: date, readings: Readings) -> dict[str, Month]:
    """The months of a trade date by their names, nearest first."""
    front = front_month(day, readings)
    months = sorted(cycle_months(contract, front) | nearest_months(front, readings))
    return {f"{year}-{month:02d}": (year, month) for year, month in months}
