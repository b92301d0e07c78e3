"""The kinds of value that fill a step's blanks and cells: how each is read, written, mirrored and scaled."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal

from matchproof.protocol.codec import decode
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.library import shelf

NUMBER = r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?"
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
    """A ValueError from `read` says what is wrong with a value."""

    form: str | Callable[[], str]  # a pattern, or what makes one from the rulebooks in use
    meaning: str
    read: Callable[[str], Any] = str
    write: Callable[[Any], str] = str
    measure: Literal["", "price", "distance", "lots", "tick", "side", "contract"] = ""

    @property
    def pattern(self) -> str:
        return self.form if isinstance(self.form, str) else self.form()


def _any_of(words: Mapping[str, Any]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


def choice(values: dict[str, Any], meaning: str = "", measure: Literal["", "side"] = "") -> Kind:
    """A kind with a few spellings, each standing for a value."""

    def write(value: Any) -> str:
        return next(word for word, each in values.items() if each == value)

    return Kind(_any_of(values), meaning or " or ".join(values), values.__getitem__, write, measure)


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


def read_instant(text: str) -> str:
    """It stays text, as a request carries it."""
    try:
        datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text} is not a time") from None
    return text


def _by_title() -> dict[str, Contract]:
    return {contract.title: contract for contract in shelf().contracts.values()}


def read_json(text: str) -> Any:
    if text.startswith("{"):
        return decode(text.encode())
    try:
        return decode(f'{{"value": {text}}}'.encode())["value"]
    except ValueError:
        raise ValueError(f'{text} is not JSON: write true, false, null, a number, "text", [...] or {{...}}') from None


KINDS: dict[str, Kind] = {
    "order": Kind(r"[A-Za-z0-9]{1,20}", "an order's name: up to 20 letters or digits"),
    "symbol": Kind(r"[A-Z][A-Z0-9]*", "a market's name, in capitals"),
    "price": Kind(NUMBER, "a plain decimal", measure="price"),
    "lots": Kind(NUMBER, "a plain decimal", measure="lots"),
    "tick": Kind(NUMBER, "a plain decimal", measure="tick"),
    "distance": Kind(NUMBER, "a plain decimal: the difference between two prices", measure="distance"),
    "money": Kind(NUMBER, "a plain decimal: a price times a quantity"),
    "seconds": Kind(r"-?[0-9]{1,9}(?:\.[0-9]{1,6})?", "a number of seconds, perhaps with a fraction", Decimal),
    "instant": Kind(r"[0-9-]{10}T[0-9:.]{8,18}Z", "a time in UTC, such as 2013-06-03T14:00:00.5Z", read_instant),
    "number": Kind(NUMBER, "a plain decimal"),
    "count": Kind(r"[0-9]{1,6}", "a whole number", int),
    "text": Kind(r'"[^"]*"', "any text in double quotes", lambda text: text[1:-1], '"{}"'.format),
    "name": Kind(r"[A-Za-z_][A-Za-z0-9_.-]*", "a field's name in the protocol"),
    "value": Kind(r".+", 'JSON, such as true or "0.5"', read_json, json.dumps),
    "message": Kind(r"\{.*\}", "a JSON object on one line", read_json, json.dumps),
    "date": Kind(r"(?:[A-Z][a-z]+day )?[0-9]{1,2} [A-Z][a-z]+ [0-9]{4}", "such as 3 June 2013", read_date, show_date),
    "buys": choice({"buys": "buy", "sells": "sell"}, measure="side"),
    "bids": choice({"bids": "buy", "offers": "sell"}, measure="side"),
    "bid": choice({"bid": "buy", "offer": "sell"}, measure="side"),
    "contract": Kind(
        lambda: _any_of(_by_title()),
        "a contract's title",
        lambda title: _by_title()[title],
        lambda contract: str(contract.title),
        "contract",
    ),
}
