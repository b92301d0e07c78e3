"""JSON Lines as the rows of a table. Each line has its own fields, which may be nested."""

import json
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

from matchproof.inputs.headers import Column, checked_mapping, plain_name
from matchproof.inputs.lines import Lines
from matchproof.inputs.numbers import LONGEST_NUMBER, read_number
from matchproof.inputs.table import Row, TableOptions

DEEPEST = 8  # levels of nesting that are read
MOST_UNREAD = 20
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)  # a number keeps its digits
_WORDS: dict[Any, str] = {None: "", True: "yes", False: "no"}


def object_in(lines: Lines, line: int, text: str) -> dict[str, Any]:
    """Numbers come as their text. A logger's prefix before the object is passed over."""
    try:
        found, end = _DECODER.raw_decode(text, max(text.find("{"), 0))
    except ValueError as error:
        raise lines.error(line, f"this is not JSON ({error}). Each line holds one whole object.") from None
    except RecursionError:
        raise lines.error(line, "this JSON is nested too deeply.") from None
    if type(found) is not dict or (end < len(text) and text[end:].strip(" \t,]")):
        raise lines.error(line, "each line holds one JSON object, and nothing after it.")
    return found


def _flatten(node: dict[str, Any], prefix: str, into: dict[str, str], lists: dict[str, list[Any]]) -> None:
    for key, value in node.items():
        if type(value) is str:
            into[prefix + key] = value
        elif type(value) is list:
            lists[key] = value
        elif type(value) is not dict:
            into[prefix + key] = _WORDS[value]
        elif prefix.count(".") < DEEPEST:
            _flatten(value, f"{prefix}{key}.", into, lists)


def _names_of(path: str) -> list[str]:
    """`data.maker.id` may be meant as data maker id, maker id or id."""
    parts = path.split(".")
    return [plain_name("".join(parts[at:])) for at in range(len(parts))]


class Shape:
    """The lines that have the same fields. It stands in for a table."""

    def __init__(self, lines: Lines, places: dict[str, int]) -> None:
        self.lines, self.places = lines, places

    def __contains__(self, column: str) -> bool:
        return column in self.places

    def number(self, column: str, text: str, line: int) -> Decimal:
        try:
            if len(text) <= LONGEST_NUMBER and (value := Decimal(text)).is_finite() and abs(value.adjusted()) < 40:
                return Decimal(f"{value:f}")
        except ArithmeticError:
            pass
        try:
            return read_number(text)
        except ValueError as error:
            raise self.lines.error(line, f"{column} {error}.") from None


class JsonRows:
    def __init__(self, lines: Lines, columns: Sequence[Column], options: TableOptions) -> None:
        self._lines, self._columns = lines, columns
        self._mapped = [*checked_mapping(columns, options.mapping).items(), *options.usual_for(columns).items()]
        self._known: dict[str, tuple[bool, int, str]] = {}  # by a name: is it a last resort, its rank, its column
        for is_a_last_resort in (False, True):
            for each in columns:
                names = each.last_resorts if is_a_last_resort else (each.name, *each.aliases)
                for rank, name in enumerate(map(plain_name, names)):
                    self._known.setdefault(name, (is_a_last_resort, rank, each.name))
        self._shape_of = lru_cache(maxsize=1024)(self._shape)
        self.unread: dict[str, None] = {}

    def _shape(self, paths: tuple[str, ...]) -> Shape:
        """The user's mapping comes first. Any other path means what the longest known end of it does."""
        places: dict[str, int] = {}
        for column, wanted in self._mapped:
            if found := [at for at, path in enumerate(paths) if plain_name(path) == plain_name(wanted)]:
                places.setdefault(column, found[0])
        ends = {at: end for at, path in enumerate(paths) if (end := next(filter(self._known.get, _names_of(path)), ""))}
        for each in (each for each in self._columns if each.required and each.name not in places):
            # It may take a name that is another column's, as `type` is.
            names = list(map(plain_name, (each.name, *each.aliases, *each.last_resorts)))
            if claims := [(names.index(end), paths[at].count("."), at) for at, end in ends.items() if end in names]:
                places[each.name] = min(claims)[2]
        for at in sorted(ends, key=lambda at: (self._known[ends[at]][0], paths[at].count("."), self._known[ends[at]])):
            if at not in places.values():
                places.setdefault(self._known[ends[at]][2], at)
        for at, path in enumerate(paths):
            if at not in places.values() and len(self.unread) < MOST_UNREAD:
                self.unread[path] = None
        return Shape(self._lines, places)

    def row(self, line: int, node: dict[str, Any]) -> tuple[Row, dict[str, list[Any]]]:
        """With its lists, by their own names."""
        cells: dict[str, str] = {}
        lists: dict[str, list[Any]] = {}
        _flatten(node, "", cells, lists)
        return Row(self._shape_of(tuple(cells)), line, list(cells.values())), lists

    def objects(self) -> Iterator[tuple[int, dict[str, Any]]]:
        for line, text in self._lines:
            if text.strip(" \t[],"):  # it may be an array, with an element on each line
                yield line, object_in(self._lines, line, text)
