"""When each phase of a metals session begins (MET-3.1, MET-4.1)."""

from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from ..clock import NEW_YORK, is_business_day
from ..readings import Readings

PHASES = ("session-start", "pre-open", "open", "pre-close", "close", "session-close")
SESSION_START, PRE_OPEN, OPEN, PRE_CLOSE, CLOSE, SESSION_CLOSE = PHASES
EVENING_PHASES = (SESSION_START, PRE_OPEN, OPEN)  # these begin on the day before the trade date
DAY = timedelta(days=1)

FUTURES_TIMES = {
    SESSION_START: time(18, 25),
    PRE_OPEN: time(18, 30),
    OPEN: time(19, 16),
    PRE_CLOSE: time(16, 58),
    CLOSE: time(17),
    SESSION_CLOSE: time(17, 30),
}
OPTIONS_TIMES = {**FUTURES_TIMES, OPEN: time(19, 18)}
TIMES = {
    "gold": FUTURES_TIMES,
    "gold-options": OPTIONS_TIMES,
    "mini-gold": FUTURES_TIMES,
    "silver": FUTURES_TIMES,
    "silver-options": OPTIONS_TIMES,
    "mini-silver": FUTURES_TIMES,
}
EARLY_CLOSES = {date(2008, 11, 28): time(13), date(2008, 12, 24): time(13)}
LATE_OPENS = {date(2008, 12, 26): time(6), date(2009, 1, 2): time(6)}

Timetable = dict[str, datetime]  # when each phase begins, earliest first


class Session(NamedTuple):
    """Where a contract stands at one moment."""

    phase: str
    trade_date: date | None  # None between sessions
    timetable: Timetable
    until: datetime  # the phase lasts at least so long


def in_new_york(day: date, clock: time) -> datetime:
    return datetime.combine(day, clock, NEW_YORK).astimezone(UTC)


def usual_start(phase: str, clock: time, day: date) -> datetime:
    return in_new_york(day - DAY if phase in EVENING_PHASES else day, clock)


def opening_late(usual: Timetable, day: date, readings: Readings) -> Timetable:
    opens = in_new_york(day, LATE_OPENS[day])
    delay = opens - usual_start(OPEN, FUTURES_TIMES[OPEN], day)
    moved = EVENING_PHASES if readings.late_open == "all-move" else (OPEN,)
    late = usual | {phase: usual[phase] + delay for phase in moved}
    return late | {OPEN: opens} if readings.late_options_open == "with-futures" else late


def closing_early(usual: Timetable, day: date, readings: Readings) -> Timetable:
    closes = in_new_york(day, EARLY_CLOSES[day])
    if readings.early_close == "close-only":
        return usual | {PRE_CLOSE: closes, CLOSE: closes}
    return usual | {phase: usual[phase] - (usual[CLOSE] - closes) for phase in (PRE_CLOSE, CLOSE, SESSION_CLOSE)}


def timetable(contract: str, day: date, readings: Readings) -> Timetable:
    """The session of one trade date. A weekend or a holiday has none (MET-3.1-week)."""
    if not is_business_day(day):
        return {}
    times = {phase: usual_start(phase, clock, day) for phase, clock in TIMES[contract].items()}
    if day in LATE_OPENS:
        times = opening_late(times, day, readings)
    if day in EARLY_CLOSES:
        times = closing_early(times, day, readings)
    return times


def session_at(contract: str, now: datetime, readings: Readings) -> Session:
    today = now.astimezone(NEW_YORK).date()
    for day in (today, today + DAY):
        times = timetable(contract, day, readings)
        if times and now < times[SESSION_CLOSE]:
            begun = [phase for phase, start in times.items() if start <= now]
            until = min(start for start in times.values() if start > now)
            return Session(begun[-1], day, times, until) if begun else Session(SESSION_CLOSE, None, {}, until)
    return Session(SESSION_CLOSE, None, {}, in_new_york(today + DAY, time()))
