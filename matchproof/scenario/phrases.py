"""Phrases with typed blanks, such as "{order} {buys} {lots} at {price}". One wording is both read and written."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from matchproof.errors import nearest
from matchproof.rulebook.library import shelf
from matchproof.rulebook.shelf import Shelf
from matchproof.scenario.kinds import KINDS, Kind
from matchproof.text import in_words

Change = Callable[[Kind, str], str]  # from what fills a blank to what should

_BLANK = re.compile(r"\{(?:(\w+):)?(\w+)\}")
_INNERMOST = re.compile(r"\[([^][()]*)\]|\(([^][()]*)\)")
_GRAMMAR = {"[": "(?:", "]": ")?", "(": "(?:", ")": ")", "|": "|"}
_JOINER = re.compile(r'"(?:[^"\\]|\\.)*"|[][{}]|(?P<joiner>, and |, | and )')


@lru_cache(maxsize=2048)
def _compiled(text: str, rulebooks: Shelf) -> re.Pattern[str]:
    """The rulebooks are part of the key, since they give the titles of contracts."""

    def as_pattern(part: str) -> str:
        if blank := _BLANK.fullmatch(part):
            return f"(?P<{blank[1] or blank[2]}>{KINDS[blank[2]].pattern})"
        return _GRAMMAR.get(part, re.escape(part))

    return re.compile("".join(map(as_pattern, re.split(r"(\{[\w:]+\}|[][()|])", text))))


@lru_cache(maxsize=2048)
def _wording(text: str, filled: tuple[str, ...]) -> str:
    """A phrase with its choices made, for the blanks that have values."""

    def can_fill(part: str) -> bool:
        return all((name or kind) in filled for name, kind in _BLANK.findall(part))

    def settled(found: re.Match[str]) -> str:
        if found[2] is not None:
            return next(filter(can_fill, found[2].split("|")))
        wanted = can_fill(found[1]) if _BLANK.search(found[1]) else found[1] == "s"
        return found[1] if wanted else ""

    while _INNERMOST.search(text):
        text = _INNERMOST.sub(settled, text)
    return text


def changed(kind: str, text: str, change: Change) -> str:
    """What fills a blank or a cell, changed by its kind."""
    return LISTS[kind].rewritten(text, change) if kind in LISTS else change(KINDS[kind], text)


class Phrase:
    """A blank is {kind} or {name:kind}. A part in [square brackets] may be left out; (a|b) is a choice."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.kinds = {name or kind: kind for name, kind in _BLANK.findall(text)}  # of each blank

    @property
    def pattern(self) -> re.Pattern[str]:
        return _compiled(self.text, shelf())

    @property
    def shown(self) -> str:
        """The phrase as documents spell it."""
        return _BLANK.sub(lambda found: found[2].upper(), self.text)

    def read(self, text: str) -> dict[str, Any] | None:
        """The values in the blanks, or None if the text is not this phrase."""
        found = self.pattern.fullmatch(text)
        if found is None:
            return None
        filled = {name: value for name, value in found.groupdict().items() if value is not None}
        return {name: KINDS[self.kinds[name]].read(value) for name, value in filled.items()}

    def write(self, values: Mapping[str, Any]) -> str:
        """With the first of each choice, and each optional part, whose blanks all have values. Nouns are plural."""

        text = _wording(self.text, tuple(values))
        return _BLANK.sub(lambda blank: KINDS[blank[2]].write(values[blank[1] or blank[2]]), text)

    def rewritten(self, text: str, change: Change) -> str:
        """A text that fits the phrase, with each blank changed."""
        found = self.pattern.fullmatch(text)
        assert found is not None
        for name in reversed(self.kinds):
            if found[name] is not None:
                text = (
                    text[: found.start(name)] + changed(self.kinds[name], found[name], change) + text[found.end(name) :]
                )
        return text


def _parts(text: str) -> Iterator[tuple[str, str]]:
    """The items of a list, each with the words that join it to the next. Quotes and JSON keep theirs."""
    start = depth = 0
    for found in _JOINER.finditer(text):
        if found["joiner"] and not depth:
            yield text[start : found.start()], found[0]
            start = found.end()
        elif found[0] in ("[", "{", "]", "}"):
            depth += 1 if found[0] in "[{" else -1
    yield text[start:], ""


Entry = tuple[Phrase, Callable[..., dict[str, Any]]]  # with what makes fields of its blanks


class PhraseList:
    """Small phrases that a blank strings together, such as an order's terms. Each one sets some fields."""

    def __init__(self, kind: str, meaning: str, joined: Callable[[list[str]], str] = in_words) -> None:
        self.kind, self._joined = kind, joined
        self.entries: list[Entry] = []
        self._written: list[tuple[Phrase, str, Mapping[str, Any]]] = []
        self._any_field: Phrase | None = None
        KINDS[kind] = Kind(r".+?", meaning, self.read, self.write)
        LISTS[kind] = self

    def add(self, text: str, fields: Callable[..., dict[str, Any]]) -> None:
        """A phrase that is only read."""
        self.entries.append((Phrase(text), fields))

    def add_field(self, text: str, field: str, fixed: Mapping[str, Any] = {}) -> None:
        """A phrase that sets `fixed`, and `field` to its blank if it has one. It is written too."""
        self.add(text, lambda **blank: {**fixed, **dict(zip([field], blank.values(), strict=False))})
        self._written.append((Phrase(text), field, fixed))

    def add_any_field(self, text: str) -> None:
        """The phrase, with {name} and {value}, for fields that have no words of their own."""
        self._any_field = Phrase(text)
        self.add(text, lambda name, value: {name: value})

    def _entry(self, part: str) -> Entry:
        if entry := _first_fitting(self, part, shelf()):
            return entry
        known = [phrase.shown for phrase, _ in self.entries]
        raise ValueError(f"{part!r} is not among the {self.kind}.{nearest(part, known)}")

    def read(self, text: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for part, _ in _parts(text):
            phrase, fields = self._entry(part)
            found |= fields(**phrase.read(part) or {})
        return found

    def write(self, fields: Mapping[str, Any]) -> str:
        """Every field is written: none is dropped for want of a phrase."""
        left, parts = dict(fields), []
        for phrase, field, fixed in self._written:
            if field in left and all(left.get(name) == value for name, value in fixed.items()):
                blanks = dict.fromkeys(phrase.kinds, left[field])
                if phrase.read(part := phrase.write(blanks)) == blanks:
                    parts.append(part)
                    left = {name: value for name, value in left.items() if name != field and name not in fixed}
        if left and self._any_field is None:
            raise LookupError(f"the {self.kind} have no phrase for {', '.join(left)}")
        if self._any_field is not None:
            parts += [self._any_field.write({"name": name, "value": value}) for name, value in left.items()]
        return self._joined(parts) if parts else ""

    def rewritten(self, text: str, change: Change) -> str:
        return "".join(self._entry(part)[0].rewritten(part, change) + joiner for part, joiner in _parts(text))


@lru_cache(maxsize=4096)
def _first_fitting(phrases: PhraseList, part: str, rulebooks: Shelf) -> Entry | None:
    return next((entry for entry in phrases.entries if entry[0].pattern.fullmatch(part)), None)


LISTS: dict[str, PhraseList] = {}
