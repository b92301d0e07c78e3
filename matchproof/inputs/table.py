"""The rows of a CSV file, by column name."""

import csv
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain, islice
from typing import Protocol, TypeVar

from matchproof.errors import MatchproofError
from matchproof.inputs.headers import Column, find_header, plain_name
from matchproof.inputs.lines import Lines
from matchproof.inputs.numbers import LONGEST_NUMBER, meanings, read_number

ROWS_AHEAD = 1000  # searched for a number that shows the decimal mark
SIDES = {
    **dict.fromkeys(["buy", "b", "bid", "bids", "bought", "bot", "buyer"], "buy"),
    **dict.fromkeys(["sell", "s", "offer", "offers", "ask", "asks", "sold", "sld", "seller", "sellshort"], "sell"),
    "1": "buy",
    "2": "sell",
    "-1": "sell",  # FIX's codes, and a sign
}
FLAGS = {
    **dict.fromkeys(["yes", "y", "true", "t", "1", "x", "ja", "oui", "wahr", "vrai"], True),
    **dict.fromkeys(["no", "n", "false", "f", "0", "", "-", "nein", "non", "falsch", "faux"], False),
}

Meaning = TypeVar("Meaning")


@dataclass(frozen=True)
class TableOptions:
    """What the user said about a file."""

    mapping: Mapping[str, str] = field(default_factory=dict)  # our name for a column, to the file's
    decimal: str | None = None  # "." or ","
    separator: str | None = None
    usual: Mapping[str, str] = field(default_factory=dict)  # as `mapping`, for any file that has such a header

    def usual_for(self, columns: Sequence[Column]) -> dict[str, str]:
        return {each.name: self.usual[each.name] for each in columns if each.name in self.usual}


class Source(Protocol):
    """What a row needs of the file that it is in."""

    lines: Lines
    places: dict[str, int]

    def __hash__(self) -> int: ...
    def __contains__(self, column: str) -> bool: ...
    def number(self, column: str, text: str, line: int) -> Decimal: ...


class Table:
    """Iterating gives each row below the header, once. Only blank rows and repeats of the header are passed over."""

    def __init__(self, lines: Lines, columns: Sequence[Column], options: TableOptions | None = None) -> None:
        options = options or TableOptions()
        self.lines = lines
        self.header = find_header(lines, columns, options.mapping, options.separator, options.usual_for(columns))
        self.places = self.header.places
        self.unread = [cell for at, cell in enumerate(self.header.cells) if cell and at not in self.places.values()]
        self.title = [text for text in lines.peek(self.header.line - 1) if plain_name(text) not in ("", "sep")]
        self._kinds = {column.name: column.kind for column in columns}
        self._mark, self._settled_by = options.decimal, "--decimal"
        self._assumed: tuple[int, str] | None = None
        self._rows = self._read()
        self._ahead: list[Row] = []

    def __contains__(self, column: str) -> bool:
        return column in self.places

    def __iter__(self) -> Iterator["Row"]:
        size = 0
        for row in islice(self._rows, ROWS_AHEAD if self._mark is None else 0):
            self._ahead.append(row)
            for name in self.places:
                if self._kinds[name] != "text":
                    self._learn(row.text(name), row.line)
            size += sum(map(len, row.cells))
            if self._mark or size > 2**22:
                break
        return chain(self._ahead, self._rows)

    def _read(self) -> Iterator["Row"]:
        header = self.header
        width = max(at for at, cell in enumerate(header.cells) if cell) + 1
        below = (text + "\n" for text in islice(self.lines.texts(), header.line, None))
        reader = csv.reader(below, delimiter=header.separator, skipinitialspace=True, strict=True)
        line = header.line + 1
        try:
            for written in reader:
                cells = [cell.rstrip("\0").strip() for cell in written]  # fixed-width exports pad with NUL
                if any(cells[width:]):
                    raise self.lines.error(
                        line,
                        f"the row has {len(cells)} cells and the header {width}. "
                        f"Put quotes around a value that holds {header.separator!r}.",
                    )
                if any(cells) and cells != header.cells:
                    yield Row(self, line, cells + [""] * (width - len(cells)))
                line = header.line + reader.line_num + 1
        except csv.Error as error:
            raise self.lines.error(line, f"a quote is out of place, or a cell is too long ({error}).") from None

    def _learn(self, text: str, line: int) -> None:
        if self._mark is None and len(found := meanings(text)) == 1:
            (mark,) = found
            if mark == "," and self._assumed:
                raise self.lines.error(
                    line,
                    f"'{text}' has a decimal comma, but '{self._assumed[1]}' on line {self._assumed[0]} was read "
                    "with a decimal point. Say which with --decimal point or --decimal comma.",
                )
            self._mark, self._settled_by = mark, f"'{text}' on line {line}"

    def number(self, column: str, text: str, line: int) -> Decimal:
        """One decimal mark holds for a whole file: the user's, or that of the first number which can have only one.

        Until then, a file separated by commas is taken at its word for a price of 98.125 and for "1,500" lots.
        """
        self._learn(text, line)
        mark = self._mark
        usual = "," if self._kinds[column] == "lots" else "."
        if mark is None and self.header.separator == "," and usual in text:
            mark, self._assumed = ".", self._assumed or (line, text)
        try:
            return read_number(text, mark)
        except ValueError as error:
            why = f", which {self._settled_by} set for the file" if self._mark and meanings(text) else ""
            raise self.lines.error(line, f"{column} {error}{why}.") from None


@dataclass(slots=True)
class Row:
    table: Source
    line: int
    cells: list[str]

    def error(self, message: str) -> MatchproofError:
        return self.table.lines.error(self.line, message)

    def text(self, column: str) -> str:
        """A cell, trimmed; empty if it is blank or the file has no such column."""
        place = self.table.places.get(column)
        if place is None:
            return ""
        text = self.cells[place]
        if not text.isascii():
            text = unicodedata.normalize("NFC", text)
        return text[2:-1] if text.startswith('="') and text.endswith('"') else text  # Excel's way to keep zeros

    def required(self, column: str) -> str:
        if text := self.text(column):
            return text
        raise self.error(f"{column} is blank.")

    def number(self, column: str) -> Decimal:
        text = self.required(column)
        if text.isdigit() and text.isascii() and len(text) <= LONGEST_NUMBER:
            return Decimal(text)
        return self.table.number(column, text, self.line)

    def lots(self, column: str) -> int:
        """A whole number, zero or more."""
        value = self.number(column)
        if value < 0 or value != int(value):
            raise self.error(f"{column} '{self.text(column)}' is not a whole number of lots.")
        return int(value)

    def choice(self, column: str, words: Mapping[str, Meaning]) -> Meaning:
        """The meaning of a word. Keys are in lower case, with no spaces, hyphens or underscores inside."""
        text = self.text(column)
        for key in (text.lower(), plain_name(text) if text[:1].isalpha() else text):
            if key in words:
                return words[key]
        usual = {meaning: word for word, meaning in reversed(list(words.items()))}
        raise self.error(f"{column} '{self.required(column)[:40]}' is none of {', '.join(sorted(usual.values()))}.")

    def side(self, column: str) -> str:
        """Either "buy" or "sell"."""
        return self.choice(column, SIDES)

    def flag(self, column: str) -> bool:
        """Yes or no; a blank is no."""
        return self.choice(column, FLAGS)
