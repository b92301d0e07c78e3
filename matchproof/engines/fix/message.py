"""One FIX message: its fields in order, and its values as the protocol writes them."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime

import simplefix
from simplefix.data import RAW_DATA

from matchproof.engines.fix.names import Tag, tag_name
from matchproof.protocol.codec import excerpt

Field = tuple[int, str]
SOH = "\x01"
# A byte is a character here, so that lengths count right and no byte is an error.
ENCODING = "latin-1"
DATA_AFTER: dict[int, int] = dict(RAW_DATA)  # a data field follows its length, and may hold anything
_NUMBER = re.compile(r"(-?)([0-9]{0,39})(?:\.([0-9]{0,39}))?")
_CREDENTIALS = re.compile(r"(^|\x01)(96|554|925|1402|1404)=[^\x01]*")
_TIME = re.compile(r"([0-9]{8}-[0-9]{2}:[0-9]{2}):([0-9]{2})(?:\.([0-9]{1,12}))?")


class FixError(ValueError):
    """A message, or a stream of them, breaks FIX. `tag` is the field at fault, where there is one."""

    def __init__(self, text: str, tag: int | None = None, missing: bool = False) -> None:
        super().__init__(text)
        self.tag, self.missing = tag, missing


class FixMessage:
    __slots__ = ("_first", "fields")

    def __init__(self, fields: Iterable[Field]) -> None:
        self.fields = list(fields)
        self._first = dict(reversed(self.fields))

    def __contains__(self, tag: int) -> bool:
        return tag in self._first

    def __getitem__(self, tag: int) -> str:
        if not (value := self._first.get(tag)):
            raise FixError(f"{tag_name(tag)} is missing", tag, missing=True)
        return value

    def __repr__(self) -> str:
        return f"FixMessage({shown(join(self.fields))!r})"

    @property
    def kind(self) -> str:
        return self.get(Tag.MsgType)

    def get(self, tag: int, default: str = "") -> str:
        return self._first.get(tag, default)

    def flag(self, tag: int) -> bool:
        return self.get(tag) == "Y"

    def whole(self, tag: int) -> int:
        if not is_whole(value := self[tag]):
            raise FixError(f"{tag_name(tag)} is not a whole number", tag)
        return int(value)

    def decimal(self, tag: int) -> str:
        """A price or a quantity as a plain decimal. FIX also allows such forms as .5 and 5."""
        match = _NUMBER.fullmatch(self[tag])
        if not match or not (match[2] or match[3]):
            raise FixError(f"{tag_name(tag)} is not a plain decimal", tag)
        return f"{match[1]}{match[2].lstrip('0') or '0'}{f'.{match[3]}' if match[3] else ''}"

    def time(self, tag: int) -> datetime:
        """A UTCTimestamp, to the microsecond. A leap second is read as the second before it."""
        try:
            if not (match := _TIME.fullmatch(self[tag])) or int(match[2]) > 60:
                raise ValueError
            minute = datetime.strptime(match[1], "%Y%m%d-%H:%M").replace(tzinfo=UTC)
        except ValueError:
            raise FixError(f"{tag_name(tag)} is not a UTC timestamp", tag, missing=tag not in self) from None
        return minute.replace(second=min(int(match[2]), 59), microsecond=int((match[3] or "")[:6].ljust(6, "0")))

    def group(self, count: int) -> list["FixMessage"]:
        """The entries of a repeating group. With no dictionary to end it, the last runs to the message's end."""
        if not (size := self.whole(count)):
            return []
        rest = self.fields[[tag for tag, _ in self.fields].index(count) + 1 :]
        starts = [place for place, (tag, _) in enumerate(rest) if tag == rest[0][0]]
        if len(starts) != size or rest[0][0] == Tag.CheckSum:
            raise FixError(f"{tag_name(count)} does not count the entries that follow it", count)
        return [FixMessage(rest[start:end]) for start, end in zip(starts, [*starts[1:], len(rest)], strict=True)]


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 18


def split_fields(text: str, separator: str = SOH) -> list[Field]:
    """Read tag=value pairs. The last need not end with the separator."""
    fields: list[Field] = []
    place, data_tag, data_size = 0, None, 0
    while place < len(text):
        equals = text.find("=", place, place + 10)
        if equals < 0 or not is_whole(digits := text[place:equals]):
            raise FixError(f"field {len(fields) + 1} is not tag=value")
        tag = int(digits)
        if tag == data_tag:
            end = equals + 1 + data_size
            if end != len(text) and not text.startswith(separator, end):
                raise FixError(f"{tag_name(tag)} is not as long as the field before it says", tag)
        elif (end := text.find(separator, equals + 1)) < 0:
            end = len(text)
        value = text[equals + 1 : end]
        fields.append((tag, value))
        data_tag = DATA_AFTER.get(tag) if tag in DATA_AFTER and is_whole(value) else None
        data_size = int(value) if data_tag else 0
        place = end + len(separator)
    return fields


def join(fields: Iterable[Field]) -> str:
    return "".join([f"{tag:d}={value}{SOH}" for tag, value in fields])


def encode(begin_string: str, kind: str, fields: list[Field]) -> bytes:
    """A whole frame, with its length and checksum."""
    message = simplefix.FixMessage()
    message.append_pair(Tag.BeginString.value, begin_string)
    # The body goes in as one piece: simplefix copies all that it has for each field, and a deep book has many.
    message.append_pair(Tag.MsgType.value, f"{kind}{SOH}{join(fields)}"[:-1].encode(ENCODING))
    return bytes(message.encode())


def as_wire(text: str) -> str:
    """Text as its UTF-8 bytes, with nothing that could end a field."""
    return text.replace(SOH, "|").encode("utf-8", "backslashreplace").decode(ENCODING)


def as_text(value: str) -> str:
    return value.encode(ENCODING, "backslashreplace").decode("utf-8", "backslashreplace")


def timestamp(moment: datetime | None = None) -> str:
    return (moment.astimezone(UTC) if moment else datetime.now(UTC)).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]


def shown(text: str, most: int = 200) -> str:
    """Wire text for an error message, without the fields that hold passwords."""
    return excerpt(as_text(_CREDENTIALS.sub(r"\1\2=[hidden]", text[: 8 * most])).replace(SOH, "|"), most)
