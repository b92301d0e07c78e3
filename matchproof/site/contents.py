"""What the rulebook says under each clause, and where each thing is found."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from matchproof.generators.properties import properties
from matchproof.rulebook.checks import Check, Scenario
from matchproof.rulebook.clauses import Clause, Notice, clauses, notices
from matchproof.rulebook.contracts import ALGORITHMS
from matchproof.rulebook.readings import OpenPoint, open_points
from matchproof.runner.loading import bundled_scenarios
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault


def page_of(notice: Notice) -> str:
    return f"{notice.folder.replace('_', '-')}.html"


def link_to(clause: str, anchor: str = "") -> str:
    """The address of a clause, or of something on its page."""
    return f"{page_of(notices()[clauses()[clause].notice])}#{anchor or clause}"


def in_words(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _algorithms_of(cases: Iterable[Check]) -> list[str]:
    needed = {capability for case in cases for capability in case.capabilities}
    return [each.replace("-", " ").replace("price time", "price-time") for each in ALGORITHMS if each in needed]


@dataclass(frozen=True)
class Entry:
    """One written scenario, with all the cases that it is run as."""

    cases: list[Scenario]

    @property
    def first(self) -> Scenario:
        return self.cases[0]

    @property
    def home(self) -> str:
        """The clause that it is printed under. Its other clauses link to it."""
        return self.first.clauses[0]

    @property
    def link(self) -> str:
        return link_to(self.home, self.first.slug)

    @property
    def title(self) -> str:
        return self.first.written.name

    @property
    def repeats(self) -> str:
        ways = []
        if rows := sum(len(table) - 1 for table in self.first.written.examples):
            ways.append(f"for each of the {rows} examples" if rows > 1 else "for its one example")
        if self.first.algorithms:
            ways.append(f"under {in_words(_algorithms_of(self.cases))}")
        if any(case.mirrored for case in self.cases):
            ways.append("as written and with bids and offers swapped")
        advisory = [case for case in self.cases if self.first.binding and not case.binding]
        caveat = f" Under {in_words(_algorithms_of(advisory))} it is an interpretation." if advisory else ""
        return f"Run as {len(self.cases)} cases: {'; '.join(ways)}.{caveat}" if len(self.cases) > 1 else ""


@dataclass(frozen=True)
class Law:
    """A property, in those algorithms where it speaks for one clause."""

    cases: list[Check]

    @property
    def slug(self) -> str:
        return self.cases[0].slug

    @property
    def title(self) -> str:
        name = self.cases[0].name
        return name.rpartition(", in ")[0] if self.cases[0].algorithms and ", in " in name else name

    @property
    def algorithms(self) -> list[str]:
        return _algorithms_of(self.cases)


@dataclass(frozen=True)
class Planted:
    """A fault, and the same one confined to a side or a contract."""

    fault: Fault
    confined: list[str] = field(default_factory=list)  # such as "for buy orders only"


@dataclass
class Section:
    clause: Clause
    entries: list[Entry] = field(default_factory=list)  # wherever they are printed
    laws: list[Law] = field(default_factory=list)
    planted: list[Planted] = field(default_factory=list)
    points: list[OpenPoint] = field(default_factory=list)

    @property
    def own(self) -> list[Entry]:
        """Those printed here, with the interpretations last."""
        own = (entry for entry in self.entries if entry.home == self.clause.id)
        return sorted(own, key=lambda entry: not entry.first.binding)

    @property
    def elsewhere(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.home != self.clause.id]

    @property
    def fault_count(self) -> int:
        return sum(1 + len(each.confined) for each in self.planted)

    def plant(self, fault: Fault) -> None:
        for each in self.planted:
            confinement = fault.says.removeprefix(f"{each.fault.says}, ")
            if confinement != fault.says and fault.only is not None and fault.id.startswith(each.fault.id):
                each.confined.append(confinement)
                return
        self.planted.append(Planted(fault))


@cache
def entries() -> dict[str, Entry]:
    by_slug = defaultdict(list)
    for scenario in bundled_scenarios():
        by_slug[scenario.slug].append(scenario)
    return {slug: Entry(cases) for slug, cases in by_slug.items()}


@cache
def sections() -> dict[str, Section]:
    found = {clause.id: Section(clause) for clause in clauses().values()}
    for entry in entries().values():
        for clause in dict.fromkeys(clause for case in entry.cases for clause in case.clauses):
            found[clause].entries.append(entry)
    laws: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for each in properties():
        for clause in each.clauses:
            laws[clause, each.slug].append(each)
    for (clause, _), cases in laws.items():
        found[clause].laws.append(Law(cases))
    for fault in faults().values():
        found[fault.clause].plant(fault)
    for point in open_points().values():
        for clause in point.clauses:
            found[clause].points.append(point)
    return found


def points_by_notice() -> dict[Notice, list[OpenPoint]]:
    """Each open point under the notice of its first clause."""
    grouped: dict[Notice, list[OpenPoint]] = {notice: [] for notice in notices().values()}
    for point in open_points().values():
        grouped[notices()[clauses()[point.clauses[0]].notice]].append(point)
    return {notice: points for notice, points in grouped.items() if points}


def entries_showing(point: OpenPoint) -> list[Entry]:
    return [entry for entry in entries().values() if any(point.id in case.open_points for case in entry.cases)]


# The one thing that we rebuilt rather than read. The site and the manual both say so in these words.
RECONSTRUCTION = (
    "The time pro rata formula is a reconstruction: our copy of London Notice 3714 has lost its formula images. "
    "It reproduces all 16 allocations that the notice prints."
)
FORMULA = "share = min(v, L * ((TV - VP)^k - (TV - VP - v)^k) / TV^k)"
FORMULA_TERMS = (
    "L is the incoming volume, TV the total at the price, v the order's own volume and VP the volume ahead of it. "
    "k is 2 in the earlier formula and 4 in the updated one."
)
