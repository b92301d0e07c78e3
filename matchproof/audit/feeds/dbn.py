"""Databento's binary encoding, versions 1 to 3. Records are unpacked a block at a time, as plain tuples."""

import struct
from collections.abc import Iterator
from itertools import chain

from matchproof.errors import MatchproofError
from matchproof.inputs import Lines

MAGIC, NEWEST_VERSION = b"DBN", 3
MOST_METADATA = 2**26  # bytes
BY_ORDER, _MIXED = 0, 0xFFFF  # schemas
_ORDER_RECORD, _ORDER_WORDS = 160, 14
# publisher_id, instrument_id, ts_event, order_id, price, size, flags, action, side
_RECORD = struct.Struct("<2xHIQQqIBxBB16x")
Record = tuple[int, int, int, int, int, int, int, int, int]
OTHER_RECORD: Record = (0,) * 9
_LEAST_RECORD = 16  # bytes


class _Metadata:
    def __init__(self, data: bytes, version: int) -> None:
        self._data, self._at = data, 100
        self.schema: int = struct.unpack_from("<H", data, 16)[0]
        self._width: int = 22 if version == 1 else struct.unpack_from("<H", data, 45)[0]
        self.is_by_id = data[50 if version == 1 else 42] == 0  # the request named instruments by their numbers

    def _number(self) -> int:
        self._at += 4
        return int(struct.unpack_from("<I", self._data, self._at - 4)[0])

    def _skip(self, size: int) -> None:
        self._at += size

    def _text(self) -> str:
        self._at += self._width
        return self._data[self._at - self._width : self._at].partition(b"\0")[0].decode("ascii", "backslashreplace")

    def symbols(self) -> dict[int, str]:
        self._skip(self._number())
        for _ in range(3):  # those asked for, those found in part, and those not found
            self._skip(self._number() * self._width)
        found = {}
        for _ in range(self._number()):
            asked = self._text()
            for _ in range(self._number()):
                self._number(), self._number()  # the first and the last day
                number, name = (asked, self._text()) if self.is_by_id else (self._text(), asked)
                if number.isdigit() and len(number) <= 10:
                    found[int(number)] = name
        return found


class Dbn:
    first_line = 1

    def __init__(self, lines: Lines) -> None:
        self._name, self._blocks, self._rest = lines.name, lines.chunks(), b""
        head = self._take(8)
        version, size = head[3], int.from_bytes(head[4:], "little")
        if not head.startswith(MAGIC) or not 1 <= version <= NEWEST_VERSION:
            raise MatchproofError(f"{self._name} is not a DBN file of version 1 to {NEWEST_VERSION}.")
        if size > MOST_METADATA:
            raise MatchproofError(f"{self._name} gives a wrong length for its metadata: {size:,} bytes.")
        try:
            metadata = _Metadata(self._take(size), version)
            self.symbols = metadata.symbols()
        except (struct.error, IndexError):
            raise MatchproofError(f"{self._name} has damaged metadata, or a wrong length for it.") from None
        if metadata.schema not in (BY_ORDER, _MIXED):
            raise MatchproofError(f"{self._name} does not show single orders. Ask Databento for the schema mbo.")

    def _take(self, size: int) -> bytes:
        parts, had = [self._rest], len(self._rest)
        while had < size:
            if not (block := next(self._blocks, b"")):
                raise MatchproofError(f"{self._name} is cut short: it ends within its metadata.")
            parts.append(block)
            had += len(block)
        data = b"".join(parts)
        self._rest = data[size:]
        return data[:size]

    def blocks(self) -> Iterator[list[Record]]:
        """A record of any other kind comes as OTHER_RECORD."""
        rest, done = b"", 0
        for block in chain([self._rest], self._blocks):
            data = rest + block
            count = len(data) // _RECORD.size
            end = count * _RECORD.size
            lengths, kinds = data[0 : end : _RECORD.size], data[1 : end : _RECORD.size]
            if count and lengths.count(_ORDER_WORDS) == count == kinds.count(_ORDER_RECORD):
                yield list(_RECORD.iter_unpack(data[:end]))
                data, done = data[end:], done + count
            records, rest = self._one_by_one(data, done)
            done += len(records)
            yield records
        if rest:
            raise MatchproofError(f"{self._name} is cut short: it ends within record {done + 1}.")

    def _one_by_one(self, data: bytes, done: int) -> tuple[list[Record], bytes]:
        records: list[Record] = []
        at = 0
        while at + 1 < len(data):
            size, is_an_order = 4 * data[at], data[at + 1] == _ORDER_RECORD
            if size not in (_RECORD.size, _RECORD.size + 8) if is_an_order else size < _LEAST_RECORD or size % 8:
                place = f"{self._name}, record {done + len(records) + 1}"
                raise MatchproofError(
                    f"{place}: a length of {size} bytes is wrong for a record of type {data[at + 1]}."
                )
            if at + size > len(data):
                break
            records.append(_RECORD.unpack_from(data, at) if is_an_order else OTHER_RECORD)
            at += size
        return records, data[at:]
