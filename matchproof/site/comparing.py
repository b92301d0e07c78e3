"""The venues side by side: what each makes of the points that others leave open, and how each shares one book."""

from dataclasses import dataclass, replace
from fractions import Fraction

from matchproof.referee.step_laws import ShareOut
from matchproof.rulebook.allocation import AllocationStep, first_of
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.figures import figures_for
from matchproof.rulebook.house_rules import HOUSE_RULES, UNFILLED_MARKET_ORDERS
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.parts import OpenPoint, Rulebook
from matchproof.text import in_words

BOOK = {"A": 20, "B": 5, "C": 100, "D": 50, "E": 25}  # lots, in the order of the queue
TOP, MAKER, SALE = "A", "D", 70
SETTLED, OPEN, ABSENT = "settled", "open", "absent"
_SETTLED_BY = {"market-remainder": UNFILLED_MARKET_ORDERS}  # a house rule that takes the place of an open point


@dataclass(frozen=True)
class Answer:
    kind: str
    words: str
    clause: str = ""


@dataclass(frozen=True)
class Sharing:
    rulebook: Rulebook
    title: str
    steps: tuple[AllocationStep, ...]
    fills: list[int]


def venues() -> list[Rulebook]:
    """The rulebooks whose contracts settle something."""
    return [each for each in shelf().known if any(contract.rules for contract in each.contracts)]


def answer(venue: Rulebook, point: OpenPoint) -> Answer:
    settling = [each for each in venue.contracts if each.rule(point.id) in point.readings]
    rule = _SETTLED_BY.get(point.id, "")
    if own := next((each for each in venue.contracts if rule in each.rules), None):
        return Answer(SETTLED, HOUSE_RULES[rule].choices[own.rule(rule)], own.clause_of(rule))
    if not settling:
        applies = not shelf().clauses_of(venue).isdisjoint(point.clauses)
        return Answer(OPEN, "Left open") if applies else Answer(ABSENT, "Does not arise")
    readings = dict.fromkeys(point.readings[each.rule(point.id)] for each in settling)
    in_some = " In some of its contracts." * (len(settling) < len(venue.contracts))
    return Answer(SETTLED, " Or: ".join(readings) + in_some, settling[0].clause_of(point.id))


def points(kind: str) -> list[tuple[OpenPoint, list[Answer]]]:
    """Those that some venue settles; or else those that arise at one, and that none settles."""
    rows = [(point, [answer(venue, point) for venue in venues()]) for point in shelf().open_points.values()]
    best = (next((each for each in (SETTLED, OPEN) if each in {a.kind for a in answers}), "") for _, answers in rows)
    return [row for row, its in zip(rows, best, strict=True) if its == kind]


def _fills(contract: Contract, steps: tuple[AllocationStep, ...]) -> list[int]:
    figures = figures_for(Instrument.usual(contract, "", contract.usual_day), contract.usual_day)
    top = first_of("top", steps)
    has_top = top is not None and BOOK[TOP] * figures.lot >= Fraction(top.minimum or 0)
    price = ShareOut(figures, SALE, dict(BOOK), {MAKER: MAKER}, TOP if has_top else None, 0)
    price.work(steps)
    return [price.got[name] for name in BOOK]


def _eras(contract: Contract) -> list[tuple[str, tuple[AllocationStep, ...]]]:
    days = [each.first_day["live"] for each in contract.changes]
    dates = [f"{day.day} {day:%B %Y}" for day in days]
    first = f"{contract.title} before {dates[0]}" if dates else contract.title
    later = (
        (f"{contract.title} from {date}", each.allocation) for date, each in zip(dates, contract.changes, strict=True)
    )
    return [(first, contract.allocation), *later]


def sharings() -> list[Sharing]:
    """One for each way of sharing that a rulebook has. A rulebook's own code is not run for this."""
    found = []
    for rulebook in shelf().known:
        alike: dict[tuple[AllocationStep, ...], list[tuple[str, Contract]]] = {}
        for contract in rulebook.contracts:
            for title, steps in _eras(contract):
                if not (first_of("unchecked", steps) or first_of("function", steps)):
                    alike.setdefault(tuple(replace(each, clause="") for each in steps), []).append((title, contract))
        for steps, users in alike.items():
            found.append(Sharing(rulebook, in_words([title for title, _ in users]), steps, _fills(users[0][1], steps)))
    return found
