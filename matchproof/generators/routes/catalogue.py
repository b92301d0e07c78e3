"""The routes, the ways that make up each, and which of those go together in one take of a scenario."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from random import Random

from matchproof.errors import nearest
from matchproof.generators.routes import debris, doors, earlier, elsewhere, scale
from matchproof.generators.routes.outline import Change, Outline
from matchproof.rulebook.document import Document
from matchproof.rulebook.house_rules import CORRIDOR, LIMITS, RANGE, RESTING_MARKET
from matchproof.rulebook.library import shelf
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.rulebook.shelf import Shelf

EVERYWHERE, CLOCK, SECOND_DAY, DOOR = "every contract, both sides", "by the clock", "second day", "by another door"
DEBRIS, CROWD, SCALE, RESTARTED = "after debris", "in a crowd", "at scale", "restarted"
ROUTES = (EVERYWHERE, CLOCK, SECOND_DAY, DOOR, DEBRIS, CROWD, SCALE, RESTARTED)
EXCEPTIONS_FILE = "routes.toml"


@dataclass(frozen=True)
class Way:
    name: str
    route: str
    changes: Callable[[Outline, Random, int], Iterator[Change]]  # none, where it does not apply
    rate: float  # how often a take has it
    takes_over: frozenset[str] = frozenset()  # two ways that take over the same thing do not go together
    suits_a_fixed_market: bool = False
    is_extreme: bool = False
    clauses: tuple[str, ...] = ()  # a failure by it alone breaks the first, whatever the scenario is about
    not_with: frozenset[str] = frozenset()  # capabilities beside which it could change the outcome


def _over(*things: str) -> frozenset[str]:
    return frozenset(things)


_SAFEGUARDS = frozenset({LIMITS, RANGE, CORRIDOR})  # a way's own orders may be refused or halted there
_GRIDS = frozenset({"tick-table", "price-bands"}) | _SAFEGUARDS  # its own prices may not be valid
_OPEN_AT_A_DOOR = frozenset(ORDER_TYPES.keys() - {"stop-orders", "recovery", "depth-feed"})
_OPEN_OVERNIGHT = frozenset({"gtd", "all-or-none", "one-cancels-other", "call-auction"})

# Steps are rewritten in this order: the contract last, since the others go by the tick of the one written.
WAYS = (
    Way("other-side", EVERYWHERE, elsewhere.other_side, 0.5, suits_a_fixed_market=True),
    Way("earlier-start", CLOCK, earlier.earlier_start, 0.4, _over("start"), not_with=_SAFEGUARDS),
    Way("second-day", SECOND_DAY, earlier.second_day, 0.4, _over("start"), not_with=_SAFEGUARDS),
    Way("another-year", CLOCK, earlier.another_year, 0.2),
    Way("overnight", DOOR, doors.overnight, 0.3, _over("start", "tables", "bystanders"), not_with=_OPEN_OVERNIGHT),
    Way(
        "opening",
        DOOR,
        doors.by_the_opening,
        0.4,
        _over("start", "first orders", "bystanders"),
        not_with=_OPEN_AT_A_DOOR,
    ),
    Way(
        "revision",
        DOOR,
        doors.by_revision,
        0.6,
        _over("tables", "taker"),
        suits_a_fixed_market=True,
        not_with=_GRIDS | {"following-pegs"},
    ),
    Way(
        "another-type",
        DOOR,
        doors.as_another_type,
        0.4,
        _over("taker"),
        suits_a_fixed_market=True,
        not_with=frozenset({RESTING_MARKET}),
    ),
    Way("batch", DOOR, doors.by_batch, 0.5, _over("tables"), not_with=_OPEN_AT_A_DOOR),
    Way(
        "contingent-order", DOOR, doors.by_contingent_order, 0.25, _over("taker", "contract"), not_with=_OPEN_AT_A_DOOR
    ),
    Way(
        "debris",
        DEBRIS,
        debris.debris,
        0.4,
        _over("first orders"),
        suits_a_fixed_market=True,
        not_with=_GRIDS | {"all-or-none"},
    ),
    Way("crowd", CROWD, debris.crowd, 0.22, _over("bystanders"), not_with=_SAFEGUARDS),
    Way("sizes", SCALE, scale.larger_sizes, 0.3, is_extreme=True, clauses=("FND-large",)),
    Way("prices", SCALE, scale.higher_prices, 0.15, is_extreme=True, clauses=("FND-large", "FND-exact")),
    Way("waits", SCALE, scale.longer_waits, 0.15, not_with=frozenset({"gtd"})),
    Way("another-contract", EVERYWHERE, elsewhere.another_contract, 1, _over("contract")),
    Way("restart", RESTARTED, scale.restarted, 0.25, clauses=("ORD-recovery",)),
)


@lru_cache(maxsize=4)
def _exceptions(rulebooks: Shelf) -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    names = [way.name for way in WAYS]
    for path in (each.folder / EXCEPTIONS_FILE for each in rulebooks.in_use):
        if not path.exists():
            continue
        document = Document(path, "routes")
        for at, entry in enumerate(document.data.get("exception", ())):
            for name in sorted(set(entry["ways"]) - set(names)):
                raise document.error(("exception", at, "ways"), f"there is no way {name!r}.{nearest(name, names)}")
            found |= {slug: found.get(slug, frozenset()) | set(entry["ways"]) for slug in entry["scenarios"]}
    return found


def exceptions() -> dict[str, frozenset[str]]:
    """The ways that each scenario is not taken by, as the rulebooks in use list them."""
    return _exceptions(shelf())
