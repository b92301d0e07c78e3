"""Messages as bytes, for the transports. msgspec does the usual ones; json does the rest, and explains."""

import json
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


_encode_quickly, _decode_quickly = msgspec.json.Encoder().encode, msgspec.json.Decoder(dict).decode


def encode(message: Message) -> bytes:
    """A TypeError or a ValueError says that it holds more than JSON data."""
    return _ENCODER.encode(message).encode("ascii")


def encode_data(message: Message) -> bytes:
    """The same, and quicker, for a message that is known to hold JSON data alone."""
    try:
        data = _encode_quickly(message)
    except UnicodeEncodeError:  # half of a surrogate pair
        return encode(message)
    return data if data.isascii() else encode(message)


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


def _is_flat(data: bytes, containers: int) -> bool:
    """Of a long list of small objects, such as a book: each that opens as another closes goes no deeper."""
    return containers - data.count(b"},{") - data.count(b"}, {") <= MOST_NESTING


def decode(data: bytes) -> Message:
    """Parse one message. A ValueError says what it is instead."""
    containers = data.count(b"[") + data.count(b"{")
    if containers <= MOST_NESTING or (containers <= MOST_CONTAINERS and _is_flat(data, containers)):
        try:
            return _decode_quickly(data)
        except (msgspec.DecodeError, ValueError):
            pass
    if containers > MOST_CONTAINERS:
        raise ValueError(f"over the limit of {MOST_CONTAINERS:,} objects and arrays: {excerpt(data, 60)}")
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
    if containers > MOST_NESTING and _too_deep(message):
        raise ValueError(f"nested more than {MOST_NESTING} deep")
    return message
