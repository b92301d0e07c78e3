"""The times in a log, and whether it runs forwards."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from matchproof.errors import MatchproofError
from matchproof.inputs import Lines

ROWS_TO_TELL = 1000
_EPOCH, _NANOSECONDS = datetime(1970, 1, 1, tzinfo=UTC), 10**9
_NUMBER = re.compile(r"[0-9]{1,20}(\.[0-9]{1,12})?")
_CLOCK = re.compile(
    r"(?:(?P<day>[0-9]{4}-?[0-9]{2}-?[0-9]{2})[-T ])?"
    r"(?P<h>[0-9]{1,2}):(?P<m>[0-9]{2}):(?P<s>[0-9]{2}(?:[.,][0-9]{1,12})?)"
    r" ?(?P<zone>Z|UTC|[-+][0-9]{2}:?[0-9]{2})?"
)


def seconds_of(text: str) -> Decimal | None:
    """Since 1970, since midnight, or as counted. A large number may be in thousandths, millionths or billionths."""
    if _NUMBER.fullmatch(text):
        seconds = Decimal(text)
        while seconds >= 10**11:
            seconds /= 1000
        return seconds
    if found := _CLOCK.fullmatch(text):
        zone = (found["zone"] or "Z").replace("UTC", "Z")
        with suppress(ValueError):
            midnight = datetime.fromisoformat(f"{found['day'] or '19700101'}T00:00{zone}")
            whole = (midnight - _EPOCH) // timedelta(seconds=1) + 3600 * int(found["h"]) + 60 * int(found["m"])
            return whole + Decimal(found["s"].replace(",", "."))
    return None


def time_of_day(nanoseconds: int) -> str:
    seconds, part = divmod(nanoseconds, _NANOSECONDS)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}" + f".{part:09}".rstrip("0").rstrip(".")


def time_in_words(time: object) -> str:
    """With its date and zone, if it is a moment since 2001 in UTC. Any other stays as the log has it."""
    text = str(time).strip()
    has_no_zone = (found := _CLOCK.fullmatch(text)) is not None and not found["zone"]
    if has_no_zone or (seconds := seconds_of(text)) is None or not 10**9 <= seconds < 10**10:
        return text[:60]
    days, rest = divmod(int(seconds * _NANOSECONDS), 86_400 * _NANOSECONDS)
    return f"{(_EPOCH + timedelta(days=days)).date()} {time_of_day(rest)} UTC"


class Ordering:
    """Exports often put the newest row first, and a stream cannot be turned round."""

    def __init__(self, lines: Lines) -> None:
        self._name = lines.name
        self._rows = self._forwards = self._backwards = 0
        self._last: Decimal | None = None
        self._named: set[str] = set()  # orders that were filled or cancelled before they were known
        self._in_turn = self._late = 0

    @property
    def is_unsettled(self) -> bool:
        return self._rows <= ROWS_TO_TELL

    def note_time(self, text: str) -> None:
        """Once for each row, with its time or its number if it has one."""
        self._rows += 1
        if self._rows > ROWS_TO_TELL:
            self.check()
        elif (seconds := seconds_of(text)) is not None:
            self._forwards += self._last is not None and seconds > self._last
            self._backwards += self._last is not None and seconds < self._last
            self._last = seconds

    def note_order(self, name: str, arrives: bool, is_known: bool) -> None:
        if arrives:
            self._late += name in self._named
            self._named.discard(name)
        elif is_known:
            self._in_turn += 1
        else:
            self._named.add(name)

    def check(self) -> None:
        is_timed = self._forwards or self._backwards
        is_reversed = self._backwards > 2 * self._forwards if is_timed else self._late > 1 and not self._in_turn
        if is_reversed:
            raise MatchproofError(
                f"{self._name} has its newest rows first. An audit needs them in time order, the oldest first: "
                "reverse the rows, keeping any header on top."
            )
