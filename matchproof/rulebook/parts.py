"""What a rulebook's folder holds, once it is read."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from matchproof.rulebook.code import Code
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.document import Document, Place

STEPS_FILE = "steps.py"


@dataclass(frozen=True)
class Clause:
    id: str
    notice: str  # the prefix that its id starts with
    kind: str  # rule, example, judgement or note
    text: str
    source: str
    paragraph: str = ""
    reason: str = ""  # why a note has nothing to test
    title: str = ""

    @property
    def testable(self) -> bool:
        return self.kind != "note"


@dataclass(frozen=True)
class Definition:
    """A term of a glossary."""

    name: str
    also: tuple[str, ...]  # what else the trade calls it
    means: str
    clause: str = ""


@dataclass(frozen=True)
class Notice:
    prefix: str
    rulebook: str
    position: int
    title: str
    name: str
    dates: str
    clauses: tuple[Clause, ...]
    glossary: tuple[Definition, ...] = ()
    contracts: str = ""  # in words
    zone: str = ""


@dataclass(frozen=True)
class OpenPoint:
    id: str
    question: str
    clauses: list[str]
    readings: dict[str, str]  # each reading in words, the default first

    @property
    def default(self) -> str:
        return next(iter(self.readings))


@dataclass(frozen=True, eq=False, kw_only=True)
class Rulebook:
    name: str
    title: str
    edition: str  # of the venue's own rules, where it is our reading of those
    description: str
    folder: Path
    shown_as: str  # the folder, as locations and messages give it
    includes: tuple[str, ...]  # as written: names, or folders
    excepts: tuple[str, ...]  # clauses, capabilities and scenarios
    strict: bool
    default: bool
    capabilities: Mapping[str, str]
    notice: Notice
    contracts: tuple[Contract, ...]
    open_points: Mapping[str, OpenPoint]
    code: Code
    document: Document  # its rulebook.toml, for errors that show only beside other rulebooks
    cited: list[tuple[Document, Place, str]]  # the clauses that its open points name, which may be another's
    stated: list[tuple[Place, str, str]]  # the rules of its contracts, each with its choice

    def __repr__(self) -> str:
        return f"Rulebook({self.name!r})"

    @property
    def disclaimer(self) -> str:
        """What goes with each of its pages and verdicts."""
        return f"{self.title}, by {self.edition}. This is our reading, and no certification." if self.edition else ""

    @property
    def has_steps(self) -> bool:
        return (self.folder / STEPS_FILE).is_file()

    def feature_files(self) -> list[Path]:
        """Hidden folders, and the failures that a run saves, are not part of a rulebook."""
        found = (path.relative_to(self.folder) for path in sorted(self.folder.rglob("*.feature")))
        passed_over = (".", "matchproof-failures")
        return [self.folder / each for each in found if not any(part.startswith(passed_over) for part in each.parts)]
