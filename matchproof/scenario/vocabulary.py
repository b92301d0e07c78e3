"""The register of step definitions. Modules in steps/ fill it as they are imported."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, lru_cache, partial
from typing import Any, TypeVar

from matchproof.rulebook.checks import Step
from matchproof.rulebook.library import shelf
from matchproof.rulebook.shelf import Shelf
from matchproof.scenario.kinds import KINDS, Kind
from matchproof.scenario.phrases import Change, Phrase, changed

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


def _header_of(table: Table) -> list[str]:
    return [" ".join(name.lower().split()) for name in table[0]]


@dataclass(frozen=True, eq=False)
class Definition:
    role: str  # given, when or then
    phrase: Phrase
    columns: tuple[Column, ...]
    function: Callable[..., None]

    @property
    def meaning(self) -> str:
        return " ".join((self.function.__doc__ or "").split())

    def rows(self, table: Table) -> list[Row]:
        header = _header_of(table)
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


def _respellings(text: str) -> Iterator[str]:
    """The text with one unknown word changed to a like one that steps use."""
    known = {word for each in DEFINITIONS for word in re.findall(r"[a-z]{2,}", each.phrase.pattern.pattern)}
    spellings = known | {f"{word}s" for word in known}
    for found in re.finditer(r"\b[a-z]{2,}\b", text):
        for word in get_close_matches(found[0], spellings, 5, 0.7) if found[0] not in known else ():
            yield text[: found.start()] + word + text[found.end() :]


def _nearest_phrase(text: str) -> str:
    """The title of a contract, a phrase that fits once a word is respelt, or the one that shares most words."""
    if titles := get_close_matches(text, [each.title for each in shelf().contracts.values()], 1, 0.75):
        return titles[0]
    for respelt in _respellings(text):
        if fitting := definitions_fitting(respelt):
            return f"{fitting[0].phrase.shown}, as in {respelt!r}"
    typed = re.findall(r"[a-z]+", text)

    def likeness(definition: Definition) -> tuple[float, int]:
        words = re.findall(r"[a-z]+", definition.phrase.shown)
        spellings = [*words, *re.findall(r"[A-Za-z]{3,}", definition.phrase.pattern.pattern)]
        shared = sum(bool(get_close_matches(word, spellings, 1, 0.8)) for word in typed)
        return shared - len(words) / 10, -len(spellings)

    return max(DEFINITIONS, key=likeness).phrase.shown


@lru_cache(maxsize=8)
def _patterns(rulebooks: Shelf, defined: int) -> list[tuple[Definition, re.Pattern[str]]]:
    return [(definition, definition.phrase.pattern) for definition in DEFINITIONS]


@lru_cache(maxsize=16384)
def _fitting(text: str, rulebooks: Shelf) -> tuple[Definition, ...]:
    return tuple(each for each, pattern in _patterns(rulebooks, len(DEFINITIONS)) if pattern.fullmatch(text))


def definitions_fitting(text: str) -> tuple[Definition, ...]:
    return _fitting(text, shelf())


def definition_of(text: str) -> Definition:
    found = definitions_fitting(text)
    if len(found) > 1:
        raise ValueError(f"{text!r} fits several steps: {'; '.join(each.phrase.shown for each in found)}")
    if not found:
        raise ValueError(f"no step reads {text!r}. Nearest: {_nearest_phrase(text)}")
    return found[0]


def bind(text: str, table: Table) -> "partial[None]":
    """A step, ready to be called with the world. A ValueError says why it cannot be read."""
    return _bind(text, table, shelf())


@lru_cache(maxsize=16384)
def _bind(text: str, table: Table, rulebooks: Shelf) -> "partial[None]":
    definition = definition_of(text)
    arguments = definition.phrase.read(text) or {}
    if bool(table) != bool(definition.columns):
        raise ValueError(f"{text!r} {'needs a' if definition.columns else 'takes no'} table")
    if table:
        arguments["rows"] = definition.rows(table)
    return partial(definition.function, **arguments)


@cache
def _definition_with(function: Callable[..., None]) -> Definition:
    return next(each for each in DEFINITIONS if each.function is function)


def step_of(keyword: str, function: Callable[..., None], rows: Any = None, **values: Any) -> Step:
    """The step that calls a function with these values. None, and empty lists of terms, are left out."""
    definition = _definition_with(function)
    text = definition.phrase.write({name: value for name, value in values.items() if value not in (None, {})})
    if rows is None:
        return Step(keyword, text)
    columns = [each for each in definition.columns if each.required or any(row.get(each.name) for row in rows)]
    cells = (tuple(KINDS[c.kind].write(row[c.name]) if c.name in row else "" for c in columns) for row in rows)
    return Step(keyword, text, (tuple(column.name for column in columns), *cells))


def rewritten(step: Step, change: Change) -> Step:
    """A step with each blank and cell changed by its declared kind. A rulebook's own step declares none."""
    if step.owner:
        return step
    definition = definition_of(step.text)
    text = definition.phrase.rewritten(step.text, change)
    if not step.table:
        return step if text == step.text else replace(step, text=text)
    by_name = {column.name: column.kind for column in definition.columns}
    kinds = [by_name[name] for name in _header_of(step.table)]
    body = (
        tuple(changed(kind, cell, change) if cell else cell for kind, cell in zip(kinds, row, strict=True))
        for row in step.table[1:]
    )
    return replace(step, text=text, table=(step.table[0], *body))


def values_in(steps: Iterable[Step], measure: str) -> list[str]:
    """What fills each blank and cell of one measure, such as every price."""
    return [text for kind, text in kinds_and_values(steps) if kind.measure == measure]


def kinds_and_values(steps: Iterable[Step]) -> list[tuple[Kind, str]]:
    rulebooks = shelf()
    return [each for step in steps for each in _values_of(step, rulebooks)]


@lru_cache(maxsize=16384)
def _values_of(step: Step, rulebooks: Shelf) -> list[tuple[Kind, str]]:
    found = []

    def note(kind: Kind, text: str) -> str:
        found.append((kind, text))
        return text

    rewritten(step, note)
    return found
