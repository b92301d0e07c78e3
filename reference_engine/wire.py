"""Reading and writing the protocol's values."""

import re
from datetime import UTC, datetime
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

Message = dict[str, Any]

ONE = Decimal(1)
EXACT = Context(prec=200)
_DECIMAL = re.compile(r"-?[0-9]{1,40}(\.[0-9]{1,40})?")


class Refusal(Exception):
    """A request that breaks a rule. Raised before anything changes; the message is the reason."""


class Unknown(Exception):
    """A request that is sound, but names something that this engine lacks."""


@lru_cache(maxsize=8192)
def _parse_decimal(text: str) -> Decimal | None:
    return Decimal(text) if _DECIMAL.fullmatch(text) else None


def read_decimal(message: Message, field: str) -> Decimal:
    text = message.get(field)
    value = _parse_decimal(text) if isinstance(text, str) else None
    if value is None:
        raise Refusal(f"{field} must be a plain decimal in a string, not {text!r}")
    return value


@lru_cache(maxsize=8192)
def _in_lots(value: Decimal, lot: Decimal) -> int | None:
    lots, left_over = EXACT.divmod(value, lot)
    return None if left_over else int(lots)


def read_whole(message: Message, field: str, least: int = 1, lot: Decimal = ONE) -> int:
    """A number, counted in lots."""
    value = read_decimal(message, field)
    whole = _in_lots(value, lot)
    if whole is None or whole < least:
        of_lots = "" if lot == ONE else f" of lots of {write_decimal(lot)}"
        raise Refusal(f"{field} must be a whole number{of_lots}, {least} or more, not {value}")
    return whole


def read_text(message: Message, field: str) -> str:
    text = message.get(field)
    if not isinstance(text, str) or not text:
        raise Refusal(f"{field} must be a string that is not empty, not {text!r}")
    return text


def read_choice(message: Message, field: str, choices: tuple[str, ...], default: str | None = None) -> str:
    choice = message.get(field, default)
    if choice not in choices:
        raise Refusal(f"{field} must be one of {', '.join(choices)}, not {choice!r}")
    return str(choice)


def read_flag(message: Message, field: str) -> bool:
    flag = message.get(field, False)
    if not isinstance(flag, bool):
        raise Refusal(f"{field} must be true or false, not {flag!r}")
    return flag


def read_objects(message: Message, field: str) -> list[Message]:
    objects = message.get(field)
    if not isinstance(objects, list) or not all(isinstance(each, dict) for each in objects):
        raise Refusal(f"{field} must be a list of objects")
    return objects


def read_month(message: Message, field: str = "month") -> str:
    text = read_text(message, field)
    if not re.fullmatch(r"[0-9]{4}-(0[1-9]|1[0-2])", text):
        raise Refusal(f"{field} must be a month as YYYY-MM, not {text!r}")
    return text


def read_time(message: Message, field: str = "time") -> datetime:
    text = read_text(message, field)
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise Refusal(f"{field} must be an RFC 3339 time, not {text!r}") from None
    if moment.tzinfo is None:
        raise Refusal(f"{field} {text!r} names no zone; end it with Z")
    if not 1900 <= moment.year <= 2200:
        raise Refusal(f"{field} {text!r} is outside the years 1900 to 2200")
    return moment.astimezone(UTC)


def write_decimal(value: Decimal) -> str:
    text = str(value)  # quicker than format(), but it may have an exponent
    return format(value, "f") if "E" in text else text


def write_lots(lots: int | str, lot: Decimal) -> str:
    return f"{lots}" if lot == ONE else write_decimal(EXACT.multiply(Decimal(lots), lot))


def write_time(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat().replace("+00:00", "Z")


@lru_cache(maxsize=8192)
def on_tick(price: Decimal, tick: Decimal) -> bool:
    return Fraction(price) % Fraction(tick) == 0
