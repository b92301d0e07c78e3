"""The phases that a metals contract may be in at a moment, under any reading (MET-1.1, MET-3.1, MET-4.1)."""

from datetime import UTC, date, datetime, time
from functools import lru_cache
from zoneinfo import ZoneInfo

from matchproof.rulebook.calendar import DAY, is_ordinary, is_weekday
from matchproof.rulebook.contracts import Contract

NEW_YORK = ZoneInfo("America/New_York")
FIRST_TRADE_DATE, LAST_DATE_GIVEN = date(2008, 9, 8), date(2009, 1, 2)
EVE_OF_THE_MIGRATION = date(2008, 9, 5)  # the earlier exchange's last trade date
HOLIDAYS = (date(2008, 11, 27), date(2008, 12, 25), date(2009, 1, 1))
SHORT_DAYS = (date(2008, 11, 28), date(2008, 12, 24))
LATE_DAYS = (date(2008, 12, 26), date(2009, 1, 2))
EVENING, CLOSE, SESSION_CLOSE = time(18, 25), time(17), time(17, 30)

Phases = frozenset[str]
TRADING = frozenset({"open", "pre-close"})
SHUT = frozenset({"close", "session-close"})
BEFORE_THE_OPEN = frozenset({"session-start", "pre-open"})
ANY_PHASE = TRADING | SHUT | BEFORE_THE_OPEN


def has_timetable(contract: Contract) -> bool:
    return contract.by_name and contract.hours is not None


def in_new_york(day: date, clock: time) -> datetime:
    return datetime.combine(day, clock, NEW_YORK).astimezone(UTC)


@lru_cache(maxsize=64)
def trade_date(moment: datetime) -> date:
    local = moment.astimezone(NEW_YORK)
    return local.date() + DAY * (local.time() >= EVENING)


def is_known(day: date) -> bool:
    """Whether the notice says what hours a trade date has, if any."""
    return day >= EVE_OF_THE_MIGRATION and (day <= LAST_DATE_GIVEN or is_ordinary(day) or not is_weekday(day))


def has_a_session(day: date) -> bool:
    """Of a trade date that is known."""
    return is_weekday(day) and day not in HOLIDAYS


@lru_cache(maxsize=512)
def edges(kind: str, day: date) -> tuple[tuple[datetime, Phases], ...]:
    """For futures or options on a trade date: each moment at which the possible phases change."""
    start = in_new_york(day - DAY, EVENING)
    if not is_known(day) or not has_a_session(day):
        return ((start, SHUT if is_known(day) else ANY_PHASE),)
    rows = [
        (start, {"session-start"}),
        (in_new_york(day - DAY, time(18, 30)), {"pre-open"}),
        (in_new_york(day - DAY, time(19, 18 if kind == "option" else 16)), {"open"}),
    ]
    if day in LATE_DAYS:
        rows = [(start, {"session-close", *BEFORE_THE_OPEN})]
        rows += [(in_new_york(day, time(6)), {"pre-open", "open"})] * (kind == "option")
        rows.append((in_new_york(day, time(6, 2 if kind == "option" else 0)), {"open"}))
    if day in SHORT_DAYS:
        rows += [(in_new_york(day, time(12, 58)), set(TRADING)), (in_new_york(day, time(13)), set(SHUT))]
    else:
        rows += [(in_new_york(day, time(16, 58)), {"pre-close"}), (in_new_york(day, CLOSE), {"close"})]
    rows.append((in_new_york(day, SESSION_CLOSE), {"session-close"}))
    return tuple((moment, frozenset(phases)) for moment, phases in rows)


def phases_at(contract: Contract, moment: datetime) -> Phases:
    return _phases_at(contract.kind, moment)


@lru_cache(maxsize=64)
def _phases_at(kind: str, moment: datetime) -> Phases:
    return next(phases for start, phases in reversed(edges(kind, trade_date(moment))) if start <= moment)


def close_of(day: date) -> datetime:
    return in_new_york(day, time(13) if day in SHORT_DAYS else CLOSE)


def opening_by(contract: Contract, before: datetime, after: datetime) -> bool | None:
    """Whether a market that had not surely opened has done so since. None if it may have."""
    rows = edges(contract.kind, trade_date(before))
    if phases_at(contract, before) <= TRADING | SHUT:
        return False
    begun = [phases for start, phases in rows if start <= after]
    return any(phases <= TRADING for phases in begun) or (None if begun[-1] & TRADING else False)
