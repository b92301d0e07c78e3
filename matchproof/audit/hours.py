"""When a metals book matches continuously, whichever reading of MET-3.1 and MET-4.1 an engine takes."""

from datetime import date, datetime, time
from zoneinfo import ZoneInfo

NEW_YORK = ZoneInfo("America/New_York")
PRE_CLOSE, LATEST_OPEN = time(16, 58), time(19, 18)
EARLY_CLOSES, EARLY_PRE_CLOSE = (date(2008, 11, 28), date(2008, 12, 24)), time(12, 58)
LATE_OPENS, LATEST_LATE_OPEN = (date(2008, 12, 26), date(2009, 1, 2)), time(6, 2)


def metals_surely_match(moment: datetime) -> bool:
    """Weekends and holidays count too: a book that is closed takes no orders, so it gives nothing to misjudge."""
    if not 1 < moment.year < 9999:
        return False
    local = moment.astimezone(NEW_YORK)
    day, clock = local.date(), local.time()
    if any((day == late and clock < LATEST_LATE_OPEN) or (late - day).days == 1 for late in LATE_OPENS):
        return False
    return not (EARLY_PRE_CLOSE if day in EARLY_CLOSES else PRE_CLOSE) <= clock < LATEST_OPEN
