"""What the rulebook says under each clause, and where each thing is found."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

from matchproof.generators.properties import family_in_words, properties
from matchproof.rulebook.checks import Check, Scenario
from matchproof.rulebook.clauses import clauses, notices
from matchproof.rulebook.house_rules import FURTHER_TYPES, HOUSE_RULES
from matchproof.rulebook.library import bundled, shelf
from matchproof.rulebook.parts import Clause, Notice, OpenPoint, Rulebook
from matchproof.rulebook.shelf import Shelf
from matchproof.runner.loading import rulebook_scenarios
from matchproof.runner.scope import clauses_in_use, notices_in_use
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault
from matchproof.text import in_words

_OTHER_PAGES = ("index", "glossary", "compare", "readings", "results", "search", "steps")
_OTHER_CONTRACTS = "No scenario of it applies to these contracts."


def page_of(notice: Notice) -> str:
    name = notice.rulebook
    return f"{name}-rules.html" if name.lower() in _OTHER_PAGES else f"{name}.html"


def rulebook_of(notice: Notice) -> Rulebook:
    return next(each for each in shelf().known if each.name == notice.rulebook)


def contracts_in_words(notice: Notice) -> str:
    titles = [each.title for each in rulebook_of(notice).contracts]
    words = notice.contracts or (in_words(titles) if titles else "")
    return words[:1].upper() + words[1:]


def not_printed(notice: Notice) -> list[tuple[Clause, str]]:
    """The clauses of an included rulebook that do not hold here, each with the reason."""
    leaving_out = {name: each for each in shelf().chosen for name in shelf().left_out_by(each)}
    absent = (clause for clause in rulebook_of(notice).notice.clauses if clause not in notice.clauses)
    return [
        (clause, f"{leaving_out[clause.id].title} leaves it out." if clause.id in leaving_out else _OTHER_CONTRACTS)
        for clause in absent
    ]


def link_to(clause: str, anchor: str = "") -> str:
    """The address of a clause, or of something on its page."""
    return f"{page_of(notices()[clauses()[clause].notice])}#{anchor or clause}"


def _algorithms_of(cases: Iterable[Check]) -> list[str]:
    parts = {part for case in cases for part in case.id.split("/")[1:]}
    return [family_in_words(first) for family, (first, *_) in shelf().families.items() if family in parts]


@dataclass(frozen=True)
class Entry:
    """One written scenario, with all the cases that it is run as."""

    cases: list[Scenario]

    @property
    def first(self) -> Scenario:
        return self.cases[0]

    @property
    def clauses(self) -> list[str]:
        in_use = clauses_in_use()
        return list(dict.fromkeys(clause for case in self.cases for clause in case.clauses if clause in in_use))

    @property
    def home(self) -> str:
        """The clause that it is printed under. Its other clauses link to it."""
        return self.clauses[0]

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
        if scaled := [case for case in self.cases if case.scaled]:
            caveat += f" In {in_words(_algorithms_of(scaled))}, prices are moved tick for tick and sizes lot for lot."
        return f"Run as {len(self.cases)} cases: {'; '.join(ways)}.{caveat}" if len(self.cases) > 1 else caveat.strip()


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


def entries() -> dict[str, Entry]:
    return _entries(shelf())


def sections() -> dict[str, Section]:
    return _sections(shelf())


@lru_cache(maxsize=2)
def _entries(rulebooks: Shelf) -> dict[str, Entry]:
    by_slug = defaultdict(list)
    for scenario in rulebook_scenarios():
        by_slug[scenario.slug].append(scenario)
    return {slug: Entry(cases) for slug, cases in by_slug.items()}


@lru_cache(maxsize=2)
def _sections(rulebooks: Shelf) -> dict[str, Section]:
    found = {clause.id: Section(clause) for clause in clauses_in_use().values()}
    for entry in entries().values():
        for clause in entry.clauses:
            found[clause].entries.append(entry)
    laws: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for each in properties():
        for clause in each.clauses:
            laws[clause, each.slug].append(each)
    for (clause, _), cases in laws.items():
        found[clause].laws.append(Law(cases))
    # The self-test shows a catalogued fault to be caught in its own rulebook's contracts, not in those of another.
    whole = {clause.id for each in rulebooks.chosen if each in bundled().values() for clause in each.notice.clauses}
    for fault in faults().values():
        if fault.clause in whole:
            found[fault.clause].plant(fault)
    for point in points_in_use().values():
        for clause in point.clauses:
            found[clause].points.append(point)
    return found


def rule_in_words(name: str, choice: str) -> str:
    """One of a contract's rules."""
    if name in HOUSE_RULES:
        return HOUSE_RULES[name].choices[choice]
    if name in FURTHER_TYPES:
        return FURTHER_TYPES[name].words
    point = next(each.open_points[name] for each in bundled().values() if name in each.open_points)
    return f"{point.question} {point.readings[choice]}"


def points_in_use() -> dict[str, OpenPoint]:
    """The open points of the clauses that are printed, each with only those clauses."""
    in_use, found = clauses_in_use(), {}
    for name, point in (item for rulebook in shelf().in_use for item in rulebook.open_points.items()):
        is_settled = all(contract.rule(name) for contract in shelf().traded) and bool(shelf().traded)
        if not is_settled and (printed := [clause for clause in point.clauses if clause in in_use]):
            found[name] = replace(point, clauses=printed)
    return found


def points_by_notice() -> dict[Notice, list[OpenPoint]]:
    """Each open point under the notice of its first clause."""
    grouped: dict[Notice, list[OpenPoint]] = {notice: [] for notice in notices_in_use().values()}
    for point in points_in_use().values():
        grouped[notices_in_use()[clauses()[point.clauses[0]].notice]].append(point)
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
    "k is 2 in the earlier formula, and 4 in the updated one of 29 May 2013."
)
