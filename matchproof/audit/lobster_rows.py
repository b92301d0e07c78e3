"""The rows of a LOBSTER message file: time, type, order number, size, price and side."""

import csv
import re

from matchproof.inputs import LONGEST_NUMBER, read_number
from matchproof.inputs.numbers import meanings

FIELDS = ("time", "type", "order number", "size", "price", "side")
_WHOLE = f"[0-9]{{1,{LONGEST_NUMBER // 2}}}"
# As LOBSTER writes a row. Later files have a seventh column, for the member.
PLAIN_ROW = re.compile(
    rf"[0-9]{{1,6}}(?:\.[0-9]{{1,20}})?,([1-7]),({_WHOLE}),({_WHOLE}),({_WHOLE}),(-?1)(?:,[a-zA-Z]*)?"
)


def cells_of(text: str) -> list[str]:
    separator = next((each for each in "\t;|" if text.count(each) >= len(FIELDS) - 1), ",")
    try:
        cells = [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])]
    except csv.Error as error:
        raise ValueError(f"a cell is too long ({error})") from None
    return [cell for cell in cells if cell.strip(";|")]  # a sheet may have empty columns; a missing value still shows


def is_heading(cells: list[str]) -> bool:
    """A title or a header, and not a row with a slip in it."""
    return sum(bool(meanings(cell)) for cell in cells) < len(FIELDS) // 2


def _whole(name: str, text: str, mark: str | None) -> int:
    wholes = {value for value in meanings(text).values() if value == int(value)}
    try:
        value = wholes.pop() if len(wholes) == 1 and mark is None else read_number(text, mark)
    except ValueError as error:
        raise ValueError(f"{name} {error}") from None
    if value != int(value):
        raise ValueError(f"{name} '{text}' is not a whole number")
    return int(value)


def read_row(cells: list[str], mark: str | None) -> tuple[int, int, int, int, int]:
    """All but the time, of a row that may have been through a spreadsheet. A ValueError says what is wrong."""
    if not len(FIELDS) <= len(cells) <= len(FIELDS) + 1 or (len(cells) > len(FIELDS) and meanings(cells[-1])):
        raise ValueError(f"the row has {len(cells)} cells, but a LOBSTER message has {', '.join(FIELDS)}")
    if not meanings(cells[0]):
        _whole("time", cells[0], mark)
    kind, number, size, price, side = (_whole(*pair, mark) for pair in zip(FIELDS[1:], cells[1:], strict=False))
    if not 1 <= kind <= 7:
        raise ValueError(f"type {kind} is not one of 1 to 7")
    if kind <= 4 and side not in (1, -1):
        raise ValueError(f"side {side} is neither 1 nor -1")
    if kind <= 4 and size < 0:
        raise ValueError(f"size {size} is below zero")
    return kind, number, size, price, side
