"""The glossaries of the rulebooks on the site, and the links to them."""

import re
from collections.abc import Iterator
from functools import lru_cache

from matchproof.rulebook.library import shelf
from matchproof.rulebook.parts import Definition, Notice
from matchproof.rulebook.shelf import Shelf
from matchproof.runner.scope import notices_in_use

PAGE = "glossary.html"
_TOO_COMMON = {
    "at least",
    "queue",
    "quantity",
    "refuse",
    "increase",
    "revision",
    "resting order",
    "tick",
    "midway",
    "set off",
}


def anchor_of(notice: Notice, term: Definition) -> str:
    return f"{notice.prefix}-term-{notice.glossary.index(term) + 1 if not term.name.isascii() else _slug(term.name)}"


def _slug(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")


def terms() -> list[tuple[Notice, Definition]]:
    return [(notice, term) for notice in notices_in_use().values() for term in notice.glossary]


def synonyms() -> list[list[str]]:
    """Sets of phrases that mean the same. Two terms that share a phrase are one."""
    groups: list[dict[str, None]] = []
    for _, term in terms():
        phrases = dict.fromkeys(each.lower() for each in (term.name, *term.also))
        alike = [each for each in groups if not each.keys().isdisjoint(phrases)]
        merged = {phrase: None for each in (*alike, phrases) for phrase in each}
        groups = [*(each for each in groups if each not in alike), merged]
    return [list(each) for each in groups]


@lru_cache(maxsize=32)
def _links(rulebooks: Shelf, prefix: str) -> tuple[re.Pattern[str], dict[str, tuple[str, str]]]:
    """By a term's slug, its address and its meaning. A notice's own terms come before others'."""
    own_last = sorted(terms(), key=lambda each: each[0].prefix == prefix)
    found = {
        _slug(term.name): (f"{PAGE}#{anchor_of(notice, term)}", term.means)
        for notice, term in own_last
        if term.name not in _TOO_COMMON and term.name.isascii() and _slug(term.name)
    }
    names = "|".join(each.replace("-", "[- ]") for each in sorted(found, key=len, reverse=True)) or "(?!)"
    return re.compile(rf"(?<![\w-])({names})s?(?![\w-])", re.IGNORECASE), found


def linked(text: str, notice: Notice) -> Iterator[tuple[str, str, str]]:
    """The parts of a text. The first use of each term comes with its address and its meaning."""
    (pattern, links), at, seen = _links(shelf(), notice.prefix), 0, set()
    for found in pattern.finditer(text):
        if (slug := _slug(found[1])) in links and slug not in seen:
            yield text[at : found.start()], "", ""
            yield found[0], *links[slug]
            at = found.end()
            seen.add(slug)
    yield text[at:], "", ""
