"""The clauses that a run speaks for."""

from dataclasses import replace
from functools import lru_cache

from matchproof.rulebook.library import shelf
from matchproof.rulebook.parts import Clause, Notice
from matchproof.rulebook.shelf import Shelf
from matchproof.runner.loading import load_checks


@lru_cache(maxsize=4)
def _notices_on(rulebooks: Shelf) -> dict[str, Notice]:
    holding = {name for each in rulebooks.chosen for name in rulebooks.clauses_of(each)}
    found = {}
    for rulebook in rulebooks.in_use:
        notice = rulebook.notice
        if rulebook not in rulebooks.chosen:
            applying = holding.intersection(name for check in load_checks() for name in check.clauses)
            notice = replace(notice, clauses=tuple(clause for clause in notice.clauses if clause.id in applying))
        found[notice.prefix] = notice
    return found


def notices_in_use() -> dict[str, Notice]:
    """Each chosen rulebook's, whole. An included one has only the clauses that are tested in the run's contracts."""
    return _notices_on(shelf())


def clauses_in_use() -> dict[str, Clause]:
    return {clause.id: clause for notice in notices_in_use().values() for clause in notice.clauses}
