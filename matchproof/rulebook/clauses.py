"""The notices and clauses of the rulebooks that are known."""

from collections.abc import Iterable

from matchproof.rulebook.library import shelf
from matchproof.rulebook.parts import Clause, Notice


def notices() -> dict[str, Notice]:
    return shelf().notices


def clauses() -> dict[str, Clause]:
    """Every clause, in the order of the rulebooks."""
    return shelf().clauses


def clauses_under(prefix: str, ids: Iterable[str]) -> set[str]:
    """The ids that start with a prefix. A number is taken whole: MET-1 is not the start of MET-10."""
    size = len(prefix)
    return {
        each
        for each in ids
        if prefix
        and each.lower().startswith(prefix.lower())
        and not (prefix[-1].isdigit() and each[size : size + 1].isdigit())
    }
