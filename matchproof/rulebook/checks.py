"""The things that a run checks: scenarios, and anything else that is reported beside them."""

from dataclasses import dataclass, field

from matchproof.rulebook.order_types import ORDER_TYPES

BASES = {
    "example": "A worked example or table, as printed.",
    "stated": "The notice says it.",
    "derived": "It follows from stated rules; the scenario says how.",
    "foundation": "What any order book does, and the notices assume.",
    "interpretation": "The notice is silent and we chose. A failure is advisory.",
}
FEATURE_FORMAT = 1  # of a saved feature file; one that states none is read as 1
_QUOTES = '"""'
OWN_BASIS = "stated"  # of a user's scenario with no basis tag: it binds


@dataclass(frozen=True, kw_only=True)
class Check:
    id: str
    name: str
    clauses: tuple[str, ...]
    basis: str
    capabilities: frozenset[str]
    location: str = ""
    open_points: tuple[str, ...] = ()
    algorithms: frozenset[str] = frozenset()  # those that it is repeated in, if it is; it needs one of them
    rulebooks: tuple[str, ...] = ()  # the chosen ones whose verdicts it counts for
    is_long: bool = False  # a quick run leaves it out; it can break a clause, but is not needed to verify one

    @property
    def binding(self) -> bool:
        return self.basis != "interpretation"

    def is_spare(self, claimed: frozenset[str], clause: str) -> bool:
        """Whether an engine can be said to meet a clause without running this check.

        It can where the check repeats a rule in an algorithm that the engine lacks, while it has another; and
        where the check is about another rule that the engine lacks, and only touches on a foundation clause; and
        where it joins two order types, of which the engine has only the clause's own.
        """
        if not self.capabilities <= claimed and any(ORDER_TYPES.get(each) == clause for each in claimed):
            return True
        if clause.startswith("FND") and not self.capabilities <= claimed:
            order_types = self.capabilities - self.algorithms if self.algorithms else frozenset()
            if clause != self.clauses[0] or (order_types & claimed and order_types - claimed):
                return True
        return bool(self.algorithms & claimed) and not self.algorithms & self.capabilities <= claimed

    @property
    def slug(self) -> str:
        """The id that all cases of one written scenario share."""
        return self.id.partition("/")[0]


@dataclass(frozen=True)
class Step:
    keyword: str
    text: str
    table: tuple[tuple[str, ...], ...] = ()
    line: int = 0
    doc_string: str | None = None
    owner: str = ""  # the rulebook whose steps.py defines it, unless it is one of ours

    def lines(self) -> list[str]:
        """The step as Gherkin, with numbers to the right of their columns."""
        cells = [[_escaped(cell) for cell in row] for row in self.table]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        rows = (" | ".join(_padded(*each) for each in zip(row, widths, strict=True)) for row in cells)
        lines = [f"{self.keyword} {self.text}", *(f"  | {row} |" for row in rows)]
        if self.doc_string is not None:
            quoted = self.doc_string.replace(_QUOTES, r"\"\"\"").split("\n")
            lines += [f"  {line}" for line in (_QUOTES, *quoted, _QUOTES)]
        return lines


def _escaped(cell: str) -> str:
    return cell.replace("\\", "\\\\").replace("|", "\\|").replace("\n", "\\n")


def _padded(cell: str, width: int) -> str:
    return cell.rjust(width) if cell.lstrip("-")[:1].isdigit() else cell.ljust(width)


@dataclass(frozen=True)
class Written:
    """A scenario as its file has it, before its blanks are filled or it is repeated."""

    name: str = ""
    steps: tuple[Step, ...] = ()
    examples: tuple[tuple[tuple[str, ...], ...], ...] = ()  # tables, each with its header


@dataclass(frozen=True, kw_only=True)
class Scenario(Check):
    """One runnable case: a row of an outline, in one contract, on one side of the book."""

    steps: tuple[Step, ...]
    file: str
    tags: tuple[str, ...] = ()
    description: str = ""
    rule: str = ""  # the Gherkin Rule, or else the Feature, that it stands under
    rule_description: str = ""
    feature_description: str = ""  # where it stands under a Rule
    mirrored: bool = False
    scaled: bool = False  # into another contract's ticks and lots
    cases: int = 1  # how many the written scenario is run as
    place: int = 0  # of this one among them
    written: Written = field(default=Written(), repr=False, compare=False)

    @property
    def has_own_steps(self) -> bool:
        return any(step.owner for step in self.steps)

    def lines(self) -> list[str]:
        return [line for step in self.steps for line in step.lines()]
