"""Messages as bytes, for the transports."""

import json
from typing import Any, NoReturn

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


def encode(message: Message) -> bytes:
    return _ENCODER.encode(message).encode("ascii")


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


def decode(data: bytes) -> Message:
    """Parse one message. A ValueError says what it is instead."""
    containers = data.count(b"[") + data.count(b"{")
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
