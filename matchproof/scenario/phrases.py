"""Phrases with typed blanks, such as "{order} {buys} {lots} at {price}"."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from matchproof.errors import nearest
from matchproof.rulebook.contracts import CONTRACTS

_BLANK = re.compile(r"\{(?:(\w+):)?(\w+)\}")
_NUMBER = r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?"
# Spelt out, since the calendar module's names follow the locale.
MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)


@dataclass(frozen=True)
class Kind:
    """What may fill a blank or a table cell. A ValueError from `read` says what is wrong with it."""

    pattern: str
    meaning: str
    read: Callable[[str], Any] = str


KINDS: dict[str, Kind] = {}


class Phrase:
    """A blank is {kind} or {name:kind}. A part in [square brackets] may be left out; (a|b) is a choice."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._kinds = {name or kind: KINDS[kind] for name, kind in _BLANK.findall(text)}
        grammar = {"[": "(?:", "]": ")?", "(": "(?:", ")": ")", "|": "|"}
        self.pattern = re.compile(
            "".join(
                self._blank(found) if (found := _BLANK.fullmatch(part)) else grammar.get(part, re.escape(part))
                for part in re.split(r"(\{[\w:]+\}|[][()|])", text)
            )
        )

    @staticmethod
    def _blank(found: re.Match[str]) -> str:
        return f"(?P<{found[1] or found[2]}>{KINDS[found[2]].pattern})"

    @property
    def shown(self) -> str:
        """The phrase as documents spell it."""
        return _BLANK.sub(lambda found: found[2].upper(), self.text)

    def read(self, text: str) -> dict[str, Any] | None:
        """The values in the blanks, or None if the text is not this phrase."""
        found = self.pattern.fullmatch(text)
        if found is None:
            return None
        return {name: self._kinds[name].read(value) for name, value in found.groupdict().items() if value is not None}


class PhraseList:
    """Small phrases that a blank strings together, such as an order's terms. Each one sets some fields."""

    def __init__(self, kind: str, meaning: str) -> None:
        self.kind = kind
        self.entries: list[tuple[Phrase, Callable[..., dict[str, Any]]]] = []
        KINDS[kind] = Kind(r".+?", meaning, self.read)
        LISTS[kind] = self

    def add(self, text: str, fields: Callable[..., dict[str, Any]]) -> None:
        self.entries.append((Phrase(text), fields))

    def read(self, text: str) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for part in re.split(r'(?:, and |, | and )(?=(?:[^"]*"[^"]*")*[^"]*$)', text):
            fields |= self._read_one(part)
        return fields

    def _read_one(self, part: str) -> dict[str, Any]:
        for phrase, fields in self.entries:
            if (values := phrase.read(part)) is not None:
                return fields(**values)
        known = [phrase.shown for phrase, _ in self.entries]
        raise ValueError(f"{part!r} is not among the {self.kind}.{nearest(part, known)}")


LISTS: dict[str, PhraseList] = {}


def choice(values: dict[str, Any], meaning: str = "") -> Kind:
    """A kind with a few spellings, each standing for a value."""
    pattern = "|".join(map(re.escape, sorted(values, key=lambda word: -len(word))))
    return Kind(pattern, meaning or " or ".join(values), values.__getitem__)


def read_date(text: str) -> date:
    day, month, year = text.split()[-3:]
    try:
        read = date(int(year), MONTHS.index(month) + 1, int(day))
    except ValueError:
        raise ValueError(f"{text} is not a date") from None
    weekday = ("Mon", "Tues", "Wednes", "Thurs", "Fri", "Satur", "Sun")[read.weekday()] + "day"
    if text[0].isalpha() and not text.startswith(weekday):
        raise ValueError(f"{day} {month} {year} is a {weekday}")
    return read


def show_date(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


_TITLES = {contract.title: contract for contract in CONTRACTS.values()}
KINDS.update(
    order=Kind(r"[A-Za-z0-9]{1,20}", "an order's name: up to 20 letters or digits"),
    symbol=Kind(r"[A-Z][A-Z0-9]*", "a market's name, in capitals"),
    price=Kind(_NUMBER, "a plain decimal"),
    lots=Kind(_NUMBER, "a plain decimal"),
    count=Kind(r"[0-9]{1,6}", "a whole number", int),
    text=Kind(r'"[^"]*"', "any text in double quotes", lambda text: text[1:-1]),
    date=Kind(r"(?:[A-Z][a-z]+day )?[0-9]{1,2} [A-Z][a-z]+ [0-9]{4}", "such as 3 June 2013", read_date),
    buys=choice({"buys": "buy", "sells": "sell"}),
    bids=choice({"bids": "buy", "offers": "sell"}),
    bid=choice({"bid": "buy", "offer": "sell"}),
    contract=choice(_TITLES, ", ".join(_TITLES)),
)
