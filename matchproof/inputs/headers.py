"""Finding a table's header, its separator and the place of each column."""

import csv
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from matchproof.errors import MatchproofError, nearest
from matchproof.inputs.lines import Lines

HEADER_WITHIN = 50  # lines
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|"}


@dataclass(frozen=True)
class Column:
    name: str
    aliases: tuple[str, ...] = ()
    required: bool = True  # in the header; whether a cell may be blank is the caller's to say
    kind: Literal["text", "number", "lots"] = "text"  # the last two help to settle the decimal mark
    # Names to take where it has no other, the likeliest first. A required column takes one even from another.
    last_resorts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Header:
    line: int
    separator: str
    cells: list[str]
    places: dict[str, int]


def plain_name(text: str) -> str:
    """A name without its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text.replace("\\xa0", "")).casefold()))


def _cells(text: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])]
    except csv.Error:
        return []


def _candidates(cells: list[str], columns: Sequence[Column], mapping: Mapping[str, str]) -> dict[str, list[int]]:
    """Where each column might be. The user's mapping comes first, then a column's own name, then its aliases."""
    names = [plain_name(cell) for cell in cells]
    found = {
        name: [place for place, cell in enumerate(cells) if cell == wanted]
        or [place for place, each in enumerate(names) if each and each == plain_name(wanted)]
        for name, wanted in mapping.items()
    }
    for by_alias in (False, True):
        taken = {place for places in found.values() for place in places}
        for column in columns:
            if column.name not in mapping and not found.get(column.name):
                known = set(map(plain_name, column.aliases if by_alias else [column.name]))
                found[column.name] = [at for at, name in enumerate(names) if name in known and at not in taken]
    for column in (each for each in columns if each.name not in mapping and not found.get(each.name)):
        held = {at for name, places in found.items() if name in mapping or not column.required for at in places}
        spare = (at for wanted in column.last_resorts for at, name in enumerate(names) if name == plain_name(wanted))
        if chosen := [at for at in spare if at not in held][:1]:
            found = {name: [at for at in places if at not in chosen] for name, places in found.items()}
            found[column.name] = chosen
    return {name: places for name, places in found.items() if places}


def checked_mapping(columns: Sequence[Column], mapping: Mapping[str, str]) -> dict[str, str]:
    own = {plain_name(column.name): column.name for column in columns}
    for name in mapping:
        if plain_name(name) not in own:
            raise MatchproofError(f"--column: there is no '{name}'. The columns are {', '.join(own.values())}.")
    return {own[plain_name(name)]: wanted for name, wanted in mapping.items()}


def _with_usual(cells: list[str], usual: Mapping[str, str], mapping: Mapping[str, str]) -> dict[str, str]:
    """A mapping that is kept for all files counts only in one that has the header."""
    names = set(map(plain_name, cells))
    return {name: wanted for name, wanted in usual.items() if plain_name(wanted) in names} | dict(mapping)


def find_header(
    lines: Lines,
    columns: Sequence[Column],
    mapping: Mapping[str, str],
    separator: str | None,
    usual: Mapping[str, str] | None = None,
) -> Header:
    """The first line that names every required column."""
    mapping = checked_mapping(columns, mapping)
    needed = [column.name for column in columns if column.required or column.name in mapping]
    closest: tuple[int, list[str], dict[str, list[int]]] | None = None
    for line, text in enumerate(lines.peek(HEADER_WITHIN), start=1):
        if declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\s]*', text, re.IGNORECASE):
            separator = separator or declared[1]
            continue
        splits = [(each, _cells(text, each)) for each in ([separator] if separator else SEPARATORS.values())]
        tries = [
            (each, cells, _candidates(cells, columns, _with_usual(cells, usual or {}, mapping)))
            for each, cells in splits
        ]
        chosen, cells, found = max(tries, key=lambda each: (len(each[2]), len(each[1])))
        if found and all(name in found for name in needed):
            for name, places in found.items():
                if len(places) > 1:
                    rivals = " or ".join(f"'{cells[place]}' (column {place + 1})" for place in places)
                    raise lines.error(line, f"{name} could be {rivals}. Rename one, or use --column {name}=HEADER.")
            if len(cells) == 1 and not separator and '"' not in "".join(lines.peek(1000)):
                chosen = ";"  # in a lone column, a comma outside quotes is part of the value
            return Header(line, chosen, cells, {name: places[0] for name, places in found.items()})
        if any(cells) and (closest is None or (len(found), len(cells)) > (len(closest[2]), len(closest[1]))):
            closest = line, cells, found
    if closest is None:
        raise MatchproofError(f"{lines.name} is empty. It needs a header that names {', '.join(needed)}.")
    line, cells, found = closest
    missing = [name for name in needed or [each.name for each in columns] if name not in found]
    wanted = ", ".join(f"'{mapping.get(name, name)}'" for name in missing)
    seen = ", ".join(cell[:40] for cell in cells[:20])
    raise lines.error(
        line,
        f"found no column {wanted} among: {seen}.{nearest(mapping.get(missing[0], missing[0]), cells[:100], 1)} "
        f"Put a header within the first {HEADER_WITHIN} lines, or name yours with --column {missing[0]}=HEADER.",
    )


def with_fractions(columns: Sequence[Column]) -> list[Column]:
    """For a contract whose lot is a fraction, where 1.500 is no likelier to be thousands than a price is."""
    return [replace(each, kind="number") if each.kind == "lots" else each for each in columns]
