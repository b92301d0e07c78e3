"""Databento's records as CSV or JSON Lines, raw or pretty."""

import csv
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from typing import Any

from matchproof.audit.feeds.dbn import OTHER_RECORD
from matchproof.audit.ordering import Ordering
from matchproof.inputs import Column, Lines, TableOptions, read_number
from matchproof.inputs.headers import find_header
from matchproof.inputs.json_rows import object_in
from matchproof.protocol.values import EXACT

NO_PRICE, PRICE_PLACES = 2**63 - 1, 9
NEEDED = ("ts_event", "order_id", "price", "size", "flags", "action", "side")
_OPTIONAL = ("publisher_id", "instrument_id", "symbol")
_COLUMNS = [*map(Column, NEEDED), *(Column(name, required=False) for name in _OPTIONAL)]
_ACTIONS = {letter: ord(letter) for letter in "ACMRTFN"}
_SIDES = {letter: ord(letter) for letter in "ABN"}
_LEAST_RAW_PRICE = 10**6  # a whole number below this is a pretty price that has lost its zeros, such as 4800
ROWS_IN_A_BLOCK = 4096
Cells = tuple[str, ...]  # as NEEDED and then _OPTIONAL


@lru_cache(maxsize=2**14)
def _price(text: str) -> int:
    if not text:
        return NO_PRICE
    if text.lstrip("-").isdecimal() and len(text) <= 20 and abs(int(text)) >= _LEAST_RAW_PRICE:
        return int(text)
    try:
        return int(EXACT.scaleb(read_number(text, "," if text.rfind(",") > text.rfind(".") else "."), PRICE_PLACES))
    except ValueError as error:
        raise ValueError(f"price {error}") from None


def _whole(name: str, text: str) -> int:
    """Of a cell that may have been through a spreadsheet."""
    if name == "order_id" and "e+" in text.lower():
        raise ValueError(f"a spreadsheet has rounded the order ids, as in '{text[:40]}'. Audit the original file")
    try:
        return int(read_number(text.strip(" '=\"") or "0", "."))
    except ValueError as error:
        raise ValueError(f"{name} {error}") from None


def _letter(name: str, text: str, letters: dict[str, int]) -> int:
    if text.strip().upper() not in letters:
        raise ValueError(f"{name} '{text[:40]}' is none of {', '.join(letters)}")
    return letters[text.strip().upper()]


class TextRecords:
    """In the order of a DBN record's fields. Times, publishers and instruments stay as text."""

    def __init__(self, lines: Lines, options: TableOptions) -> None:
        self._lines, self.first_line = lines, 1
        self.symbols: dict[Any, str] = {}
        is_json = next((text.lstrip()[0] for text in lines.peek(100) if text.strip()), "") == "{"
        self._rows = self._from_json() if is_json else self._from_csv(options)

    def _from_json(self) -> Iterator[Cells | None]:
        for line, text in self._lines:
            found = object_in(self._lines, line, text) if text.strip() else {}
            found |= found["hd"] if isinstance(found.get("hd"), dict) else {}
            yield tuple(str(found.get(name) or "") for name in (*NEEDED, *_OPTIONAL)) if "action" in found else None

    def _from_csv(self, options: TableOptions) -> Iterator[Cells | None]:
        header = find_header(self._lines, _COLUMNS, options.mapping, options.separator)
        self.first_line, width = header.line + 1, len(header.cells)
        pick = itemgetter(*(header.places.get(name, width) for name in (*NEEDED, *_OPTIONAL)))
        rows = csv.reader(islice(self._lines.texts(), header.line, None), delimiter=header.separator)

        def picked() -> Iterator[Cells | None]:
            try:
                for row in rows:
                    if len(row) == width:
                        row.append("")
                        yield pick(row)
                    elif any(row[width:]) or (len(row) < width and any(map(str.strip, row))):
                        raise csv.Error(f"the row has {len(row)} cells and the header {width}")
                    else:
                        yield pick([*row[:width], ""]) if len(row) > width else None
            except csv.Error as error:
                raise self._lines.error(header.line + rows.line_num, f"{error}.") from None

        return picked()

    def _carefully(self, line: int, cells: Cells) -> tuple[Any, ...] | None:
        time, name, price, size, flags, action, side, publisher, instrument, symbol = map(str.strip, cells)
        if not any(map(str.strip, cells)) or action.lower() == "action":  # files joined end to end keep their headers
            return None
        try:
            numbers = _whole("order_id", name), _price(price), _whole("size", size), _whole("flags", flags)
            letters = _letter("action", action, _ACTIONS), _letter("side", side, _SIDES)
        except ValueError as error:
            raise self._lines.error(line, f"{error}.") from None
        return publisher, instrument or symbol, time, *numbers, *letters

    def blocks(self) -> Iterator[list[tuple[Any, ...]]]:
        """A line that is no record comes as OTHER_RECORD."""
        line, symbols, ordering = self.first_line, self.symbols, Ordering(self._lines)
        while rows := list(islice(self._rows, ROWS_IN_A_BLOCK)):
            if line == self.first_line:
                for time, *_ in filter(None, rows):
                    ordering.note_time(time)
                ordering.check()
            records: list[tuple[Any, ...]] = []
            for cells in rows:
                if cells is None:
                    records.append(OTHER_RECORD)
                    continue
                time, name, price, size, flags, action, side, publisher, instrument, symbol = cells
                try:
                    numbers = int(name), _price(price), int(size), int(flags), _ACTIONS[action], _SIDES[side]
                    records.append((publisher, instrument or symbol, time, *numbers))
                except (ValueError, KeyError):
                    records.append(self._carefully(line + len(records), cells) or OTHER_RECORD)
                if instrument not in symbols and symbol:
                    symbols[instrument or symbol] = symbol.strip()
            line += len(rows)
            yield records
