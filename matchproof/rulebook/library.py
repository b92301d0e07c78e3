"""Finding rulebooks by name or folder, and the shelf of them that a command works with."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from matchproof.errors import MatchproofError, nearest
from matchproof.files import package_folder
from matchproof.rulebook.folder import FILE_NAME, read_folder
from matchproof.rulebook.house_rules import FURTHER_TYPES, HOUSE_RULES
from matchproof.rulebook.parts import Rulebook
from matchproof.rulebook.shelf import Shelf

_in_use: ContextVar[Shelf] = ContextVar("shelf")


@cache
def bundled() -> dict[str, Rulebook]:
    folders = (path.parent for path in sorted(package_folder("features").glob(f"*/{FILE_NAME}")))
    return {each.name: each for each in (read_folder(folder, f"features/{folder.name}") for folder in folders)}


def bundled_name(word: str) -> str | None:
    name = word.replace("_", "-")
    return name if name in bundled() else None


def as_folder(path: Path) -> str:
    """A folder in words that cannot be taken for a bundled rulebook's name."""
    return f"./{path}" if bundled_name(str(path)) else str(path)


def _names_in(rulebook: Rulebook) -> Iterator[str]:
    """All that two rulebooks cannot share."""
    yield from (f"the name {rulebook.name}", f"the prefix {rulebook.notice.prefix}")
    for contract in rulebook.contracts:
        yield from (f"the contract {contract.name}", f"the title {contract.title!r}", f"the family {contract.family}")
    yield from (f"the open point {name}" for name in rulebook.open_points)


def _clash(one: Rulebook, other: Rulebook) -> str:
    theirs = set(_names_in(other))
    return next((each for each in _names_in(one) if each in theirs), "")


class _Finder:
    def __init__(self) -> None:
        self.own: dict[Path, Rulebook] = {}
        self.includes: dict[Rulebook, tuple[Rulebook, ...]] = {}

    def read(self, folder: Path, may_run_code: bool) -> Rulebook:
        if folder.resolve() not in self.own:
            self.own[folder.resolve()] = read_folder(folder, folder.as_posix(), may_run_code)
        return self.own[folder.resolve()]

    def named(self, word: str) -> Rulebook:
        if name := bundled_name(word):
            return bundled()[name]
        path = Path(word)
        folder = path.parent if path.name == FILE_NAME else path
        if (folder / FILE_NAME).exists():
            return self.read(folder, may_run_code=True)
        if folder.is_dir():
            raise MatchproofError(f"{folder} has no {FILE_NAME}. `matchproof init --rulebook DIR` writes a rulebook.")
        raise MatchproofError(
            f"The rulebook {word} is neither a folder nor a bundled one.{nearest(word, bundled(), 1)} "
            f"The bundled ones are {', '.join(bundled())}."
        )

    def _included(self, rulebook: Rulebook, at: int) -> Rulebook:
        word = rulebook.includes[at]
        by_name = bundled() | {each.name: each for each in self.own.values() if each is not rulebook}
        if found := by_name.get(word) or by_name.get(bundled_name(word) or ""):
            return found
        if (rulebook.folder / word / FILE_NAME).exists():
            return self.read(rulebook.folder / word, may_run_code=False)
        cause = f"{word} is neither a rulebook's name nor a folder with a {FILE_NAME}.{nearest(word, by_name, 1)}"
        raise rulebook.document.error(("includes", at), cause)

    def follow(self, rulebook: Rulebook, through: tuple[Rulebook, ...] = ()) -> None:
        included = tuple(self._included(rulebook, at) for at in range(len(rulebook.includes)))
        self.includes[rulebook], path = included, (*through, rulebook)
        for at, each in enumerate(included):
            if each in path:
                circle = " includes ".join(step.name for step in (*path[path.index(each) :], each))
                raise rulebook.document.error(("includes", at), f"the includes go round in a circle: {circle}.")
            self.follow(each, path)


def _check_rules(rulebook: Rulebook) -> None:
    """An engine is told a contract's rules, so they can only be those that the protocol knows."""
    points = {name: point.readings for each in bundled().values() for name, point in each.open_points.items()}
    choices = points | {name: each.choices for name, each in HOUSE_RULES.items()}
    claimed_as = {each.capability for each in HOUSE_RULES.values()}
    types = [each for each in FURTHER_TYPES if each not in claimed_as]
    for place, name, choice in rulebook.stated:
        if name not in choices and name not in types:
            cause = f"{name} is no open point, house rule or further order type.{nearest(name, [*choices, *types])}"
        elif name in types and choice:
            cause = f"{name} is an order type, so it takes a clause and no choice."
        elif name in choices and choice not in choices[name]:
            cause = f"{name} needs is = one of {', '.join(choices[name])}."
        else:
            continue
        raise rulebook.document.error(place, cause)


def _check(found: Shelf) -> None:
    """The mistakes that show only beside other rulebooks."""
    users_last = sorted(found.in_use, key=lambda each: each not in bundled().values())
    for at, rulebook in enumerate(users_last):
        for other in users_last[:at]:
            if clash := _clash(rulebook, other):
                raise MatchproofError(f"{rulebook.shown_as} and {other.shown_as} both have {clash}. Change one.")
        _check_rules(rulebook)
        included = {name for each in found.includes[rulebook] for name in found.clauses_of(each)}
        for place, name in enumerate(rulebook.excepts):
            if name not in included and not name[0].islower():  # the others are checked as features are loaded
                cause = f"{name} is not a clause of an included rulebook.{nearest(name, included)}"
                raise rulebook.document.error(("except", place), cause)
        for document, where, name in rulebook.cited:
            # A bundled rulebook may cite another that has given way to a user's.
            if name not in found.clauses and rulebook not in bundled().values():
                raise document.error(where, f"{name} is not a clause.{nearest(name, found.clauses)}")


def open_shelf(words: Sequence[str] = ()) -> Shelf:
    """Each word is a bundled rulebook's name, or a folder. With none, the default rulebooks are chosen."""
    finder = _Finder()
    chosen = [finder.named(word) for word in words] or [each for each in bundled().values() if each.default]
    for rulebook in chosen:
        finder.follow(rulebook)
    # A bundled rulebook that is not in use gives way, so that a later release's cannot break a user's folder.
    used = list(finder.includes)
    idle = [each for each in bundled().values() if each not in used and not any(_clash(each, one) for one in used)]
    known = sorted([*used, *idle], key=lambda each: each.notice.position)
    found = Shelf(tuple(known), tuple(each for each in known if each in chosen), finder.includes, tuple(words))
    _check(found)
    return found


@cache
def _default_shelf() -> Shelf:
    return open_shelf()


def shelf() -> Shelf:
    """The rulebooks that the command in hand works with."""
    return _in_use.get(None) or _default_shelf()


@contextmanager
def using(words: Sequence[str]) -> Iterator[Shelf]:
    """Work with some rulebooks. With no words, or with those already in use, nothing changes."""
    if not words or tuple(words) == shelf().named:
        yield shelf()
        return
    token = _in_use.set(open_shelf(words))
    try:
        yield shelf()
    finally:
        _in_use.reset(token)
