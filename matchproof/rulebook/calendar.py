"""Which days are surely ordinary. The notices list few holidays, and an engine may keep other years' too."""

from datetime import date, timedelta
from functools import lru_cache

DAY = timedelta(days=1)
MONDAY, THURSDAY, FRIDAY = 0, 3, 4
# As (month, first day, last day): Juneteenth, Independence Day, Veterans Day, Christmas and New Year.
_BY_DATE = ((6, 18, 20), (7, 2, 6), (11, 10, 12), (12, 22, 31), (1, 1, 4))
_MONDAYS = ((1, 15, 21), (2, 15, 21), (5, 1, 8), (5, 25, 31), (8, 25, 31), (9, 1, 7), (10, 8, 14))
_EASTER, _THANKSGIVING = ((3, 19, 31), (4, 1, 27)), ((11, 22, 29),)
_ONE_OFF = frozenset(
    map(
        date.fromisoformat,
        (
            *("2011-04-29", "2012-06-04", "2012-06-05", "2012-10-29", "2012-10-30", "2018-12-05", "2020-05-08"),
            *("2022-06-02", "2022-06-03", "2022-09-19", "2025-01-09"),
        ),
    )
)


def is_weekday(day: date) -> bool:
    return day.weekday() <= FRIDAY


@lru_cache(maxsize=4096)
def may_be_a_holiday(day: date) -> bool:
    """Or a short day, in New York or London. It errs towards yes."""

    def within(spans: tuple[tuple[int, int, int], ...], *weekdays: int) -> bool:
        in_a_span = any(day.month == month and first <= day.day <= last for month, first, last in spans)
        return in_a_span and (not weekdays or day.weekday() in weekdays)

    movable = within(_MONDAYS, MONDAY) or within(_EASTER, THURSDAY, FRIDAY, MONDAY)
    return movable or within(_BY_DATE) or within(_THANKSGIVING, THURSDAY, FRIDAY) or day in _ONE_OFF


def is_ordinary(day: date) -> bool:
    """A weekday with the usual hours. The day after a holiday may open late."""
    return is_weekday(day) and not may_be_a_holiday(day) and not may_be_a_holiday(day - DAY)


def ordinary_day(day: date, step: timedelta = DAY) -> date:
    """This day if it is ordinary, or else the first that is, in steps from it."""
    while not is_ordinary(day):
        day += step
    return day
