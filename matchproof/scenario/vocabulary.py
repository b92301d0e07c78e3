"""The register of step definitions. Modules in steps/ fill it as they are imported."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache, partial
from typing import Any, TypeVar

from matchproof.scenario.phrases import KINDS, Phrase

Row = dict[str, Any]
Table = tuple[tuple[str, ...], ...]
Function = TypeVar("Function", bound=Callable[..., None])


@dataclass(frozen=True)
class Column:
    name: str
    kind: str
    required: bool

    @classmethod
    def declared(cls, text: str) -> "Column":
        """From "name" or "name:kind", in square brackets if it may be left out or empty."""
        name, _, kind = text.strip("[]").partition(":")
        return cls(name, kind or name, not text.startswith("["))

    def read(self, cell: str) -> Any:
        kind = KINDS[self.kind]
        if not re.fullmatch(kind.pattern, cell):
            raise ValueError(f"{self.name} should be {kind.meaning}, not {cell!r}")
        return kind.read(cell)


@dataclass(frozen=True)
class Definition:
    role: str  # given, when or then
    phrase: Phrase
    columns: tuple[Column, ...]
    function: Callable[..., None]

    @property
    def meaning(self) -> str:
        return " ".join((self.function.__doc__ or "").split())

    def rows(self, table: Table) -> list[Row]:
        header = [" ".join(name.lower().split()) for name in table[0]]
        by_name = {column.name: column for column in self.columns}
        wanted = {column.name for column in self.columns if column.required}
        if not wanted <= set(header) <= set(by_name) or len(set(header)) < len(header):
            names = (column.name + ("" if column.required else " (optional)") for column in self.columns)
            raise ValueError(f"the table's columns should be {', '.join(names)}, not {', '.join(header)}")
        if len(table) == 1:
            raise ValueError("the table has no rows")
        return [
            {name: by_name[name].read(cell) for name, cell in zip(header, row, strict=True) if cell or name in wanted}
            for row in table[1:]
        ]


DEFINITIONS: list[Definition] = []


def _define(role: str, text: str, table: str = "") -> Callable[[Function], Function]:
    """A step function takes the world, a keyword for each blank, and `rows` if it declares a table."""

    def register(function: Function) -> Function:
        columns = tuple(map(Column.declared, table.split(", "))) if table else ()
        DEFINITIONS.append(Definition(role, Phrase(text), columns, function))
        return function

    return register


given = partial(_define, "given")
when = partial(_define, "when")
then = partial(_define, "then")


def _nearest_phrase(text: str) -> str:
    """The phrase that shares most of its fixed words with a step."""
    typed = re.findall(r"[a-z]+", text)

    def likeness(definition: Definition) -> tuple[float, int]:
        words = re.findall(r"[a-z]+", definition.phrase.shown)
        spellings = [*words, *re.findall(r"[A-Za-z]{3,}", definition.phrase.pattern.pattern)]
        return sum(bool(get_close_matches(word, spellings, 1, 0.8)) for word in typed) - len(words) / 10, -len(
            spellings
        )

    return max(DEFINITIONS, key=likeness).phrase.shown


@lru_cache(maxsize=16384)
def definition_of(text: str) -> Definition:
    found = [definition for definition in DEFINITIONS if definition.phrase.pattern.fullmatch(text)]
    if len(found) > 1:
        raise ValueError(f"{text!r} fits several steps: {'; '.join(each.phrase.shown for each in found)}")
    if not found:
        raise ValueError(f"no step reads {text!r}. Nearest: {_nearest_phrase(text)}")
    return found[0]


@lru_cache(maxsize=16384)
def bind(text: str, table: Table) -> Callable[..., None]:
    """A step, ready to be called with the world. A ValueError says why it cannot be read."""
    definition = definition_of(text)
    arguments = definition.phrase.read(text) or {}
    if bool(table) != bool(definition.columns):
        raise ValueError(f"{text!r} {'needs a' if definition.columns else 'takes no'} table")
    if table:
        arguments["rows"] = definition.rows(table)
    return partial(definition.function, **arguments)
