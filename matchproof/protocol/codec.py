"""Messages as bytes, for the transports. msgspec does the usual ones; json does the rest, and explains."""

import json
from contextlib import suppress
from typing import Any, NoReturn

import msgspec.json

from matchproof.protocol.engine import Message

MOST_MESSAGE_BYTES = 16 * 2**20
MOST_NESTING = 32
MOST_CONTAINERS = 500_000  # each takes some twenty times its bytes in memory


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a JSON number")


def _finite(text: str) -> float:
    number = float(text)
    if abs(number) == float("inf"):
        raise ValueError(f"the number {excerpt(text, 40)} is out of range")
    return number


_ENCODER = json.JSONEncoder(separators=(",", ":"), allow_nan=False, check_circular=False)
_DECODER = json.JSONDecoder(parse_constant=_refuse_constant, parse_float=_finite)


# Nearly every message is an object of values and lists of flat objects. One that fits this cannot be too deep.
_Value = str | int | float | bool | None
_Shallow = dict[str, _Value | list[_Value | dict[str, _Value]]]
_QUICK_ENCODER, _decode_shallow = msgspec.json.Encoder(), msgspec.json.Decoder(_Shallow).decode


def encode(message: Message) -> bytes:
    """A TypeError or a ValueError says that it holds more than JSON data."""
    return _ENCODER.encode(message).encode("ascii")


def encode_lines(messages: list[Message]) -> bytes:
    """The same, a line for each, and quicker, for messages that are known to hold JSON data alone."""
    with suppress(UnicodeEncodeError):  # half of a surrogate pair
        if (data := _QUICK_ENCODER.encode_lines(messages)).isascii():
            return data
    return b"".join(encode(each) + b"\n" for each in messages)


def excerpt(data: bytes | str, most: int = 200) -> str:
    text = data[:most] if isinstance(data, str) else data[:most].decode("utf-8", "backslashreplace")
    return text.strip() + ("..." if len(data) > most else "")


def _too_deep(message: Message) -> bool:
    layer: list[Any] = [message]
    for _ in range(MOST_NESTING):
        inner = (each.values() if isinstance(each, dict) else each for each in layer)
        layer = [item for items in inner for item in items if isinstance(item, dict | list)]
        if not layer:
            return False
    return True


def _containers(data: bytes) -> int:
    return data.count(b"[") + data.count(b"{")


def decode(data: bytes) -> Message:
    """Parse one message. A ValueError says what it is instead."""
    if len(data) > MOST_CONTAINERS and _containers(data) > MOST_CONTAINERS:
        raise ValueError(f"over the limit of {MOST_CONTAINERS:,} objects and arrays: {excerpt(data, 60)}")
    try:
        return _decode_shallow(data)
    except (msgspec.DecodeError, ValueError):
        pass
    try:
        message = _DECODER.decode(data.decode("utf-8").removeprefix("\ufeff"))
    except UnicodeDecodeError:
        raise ValueError(f"not UTF-8: {excerpt(data)}") from None
    except RecursionError:
        raise ValueError(f"nested more than {MOST_NESTING} deep") from None
    except ValueError as error:
        raise ValueError(f"not JSON ({error}): {excerpt(data) or 'an empty line'}") from None
    if not isinstance(message, dict):
        raise ValueError(f"not a JSON object: {excerpt(data)}")
    if _containers(data) > MOST_NESTING and _too_deep(message):
        raise ValueError(f"nested more than {MOST_NESTING} deep")
    return message
