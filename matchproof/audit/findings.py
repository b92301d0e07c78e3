"""What an audit finds, in bounded memory."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from matchproof.audit.ladders import Queue
from matchproof.errors import Comparison
from matchproof.protocol.engine import Message
from matchproof.runner.results import CONFORMS, DOES_NOT_CONFORM, NO_VERDICT

MOST_FINDINGS = 1000
MOST_SAVED = 20
MOST_DRAWN = 200


@dataclass(slots=True)
class Finding:
    line: int
    last_line: int  # of what the request on `line` caused
    clauses: tuple[str, ...]  # the likeliest first
    message: str
    expected: str
    actual: str
    comparison: Comparison | None = None
    requests: list[Message] = field(default_factory=list)  # from a reset, to meet the same case again
    scenario: str = ""  # the file that it was saved as
    symbol: str = ""
    time: str = ""
    orders: list[int | str] = field(default_factory=list)  # those that it is about
    before: list[Queue] = field(default_factory=list)
    after: list[Queue] = field(default_factory=list)


@dataclass(slots=True)
class Count:
    count: int
    first_line: int


def _add(counts: dict[str, Count], reason: str, line: int, count: int) -> None:
    seen = counts.get(reason) or counts.setdefault(reason, Count(0, line))
    seen.count += count
    seen.first_line = min(seen.first_line, line)


class Tally:
    """Every finding is counted, but only the earliest are kept. Reasons come from fixed lists."""

    def __init__(self, most_findings: int = MOST_FINDINGS, saving: bool = False, only: frozenset[int] = frozenset()):
        self.most_findings, self.saving, self.only = most_findings, saving, only
        self.drawing = False  # findings are to have their queues
        self.place = "line"  # what a finding's line counts
        self.unit = "orders, cancels, revisions and queries, each with all that it caused"
        self.checked = 0
        self.pins: dict[str, str] = {}  # the readings that odd lots are bound to
        self.misplaced = 0  # of those checked: allocations whose odd lots fit no known reading
        self.smallest_misplaced: Finding | None = None
        self.bounds_only = 0  # of those checked: allocations whose odd lots could have gone to anyone
        self.trades_checked = self.trades_unverifiable = False
        self.by_clause: Counter[str] = Counter()
        self.unverifiable: dict[str, Count] = {}
        self.passed_over: dict[str, Count] = {}
        self.notes: list[str] = []  # what was assumed or left unread
        self._breakdown = ""
        self._kept: list[Finding] = []

    def cannot_judge(self, reason: str, line: int, trades: bool = False, count: int = 1) -> None:
        _add(self.unverifiable, reason, line, count)
        self.trades_unverifiable |= trades

    def broke_off(self, how: str) -> None:
        """The engine itself gave out. That is no finding under any clause, but the log cannot then be called clean."""
        self._breakdown = self._breakdown or how

    def pass_over(self, what: str, line: int) -> None:
        """Something that the notices give no way to get wrong."""
        _add(self.passed_over, what, line, 1)

    def will_save(self, line: int) -> bool:
        """Whether a finding here would need its requests."""
        return self.saving and (line in self.only if self.only else self.found < MOST_SAVED)

    def will_draw(self, line: int, held_back: int = 0) -> bool:
        return self.drawing and (line in self.only if self.only else self.found + held_back < MOST_DRAWN)

    def add_checked(self, findings: list[Finding], counts: Mapping[str, int] | None = None) -> None:
        """Findings not yet counted as checked. `counts` go by clause, and include some that were not kept."""
        listed = Counter(finding.clauses[0] for finding in findings)
        self.checked += Counter(counts or listed).total()
        self.by_clause += Counter(counts) - listed
        for finding in findings:
            self.add(finding)

    def add(self, finding: Finding) -> None:
        self.by_clause[finding.clauses[0]] += 1
        if not self.only or finding.line in self.only:
            self._kept.append(finding)
            if len(self._kept) > 2 * self.most_findings:
                self._kept = self.findings

    def advise(self, misplaced: Finding) -> None:
        def size(finding: Finding) -> int:
            return len(finding.comparison.rows) if finding.comparison else 0

        self.misplaced += 1
        self.smallest_misplaced = min(self.smallest_misplaced or misplaced, misplaced, key=size)

    @property
    def found(self) -> int:
        return self.by_clause.total()

    @property
    def findings(self) -> list[Finding]:
        return sorted(self._kept, key=lambda finding: finding.line)[: self.most_findings]

    @property
    def why_no_verdict(self) -> str:
        if self.found:
            return ""
        if self._breakdown:
            return self._breakdown
        if not self.checked:
            return "nothing in the log could be judged"
        return "none of the log's trades could be judged" * (self.trades_unverifiable and not self.trades_checked)

    @property
    def exit_status(self) -> int:
        return DOES_NOT_CONFORM if self.found else NO_VERDICT if self.why_no_verdict else CONFORMS
