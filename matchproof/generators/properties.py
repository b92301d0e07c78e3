"""The properties: what each one generates, the clauses that it speaks for, and the rules that it must reach."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from matchproof.generators.mix import ORDER_CAPABILITIES, SPLITS, Mix
from matchproof.generators.tours.catalogue import OF_A_FAMILY, OF_ORDER_TYPES, OF_THE_MARKET, Tour, of_a_further_type
from matchproof.rulebook.checks import Check
from matchproof.rulebook.contracts import Aim, Contract, Icebergs
from matchproof.rulebook.library import shelf
from matchproof.rulebook.shelf import Shelf
from matchproof.scenario.relations import RELATIONS, Relation
from matchproof.scenario.topic_laws import TOPIC_LAWS, TopicLaw
from matchproof.steps import vocabulary

_OF_ANY_SWEEP = ("FND-rests", "FND-best-price", "FND-trade-price", "FND-limit")


@dataclass(frozen=True, kw_only=True)
class Property(Check):
    """Every reply to a property's orders is held to all the laws, not only to those that it is aimed at."""

    family: str = ""
    must_reach: tuple[str, ...] = ()
    mix: Mix = field(default_factory=Mix)
    relation: Relation | None = None
    is_machine: bool = False
    is_flow: bool = False  # the soak's, in a few episodes
    topic_law: TopicLaw | None = None
    tour: Tour | None = None
    may_use: frozenset[str] = frozenset()  # further capabilities, where they are claimed


@dataclass(frozen=True)
class _Law:
    slug: str
    name: str
    mix: Mix = field(default_factory=Mix)
    aim: Aim | None = None  # the same in every contract; without one, each contract gives its own or has none
    relation: Relation | None = None
    is_machine: bool = False
    is_flow: bool = False

    def aim_in(self, contract: Contract) -> Aim | None:
        if self.is_flow and contract.by_name:  # it stands in for the notices' many scenarios
            return None
        slug = "allocation" if self.is_flow and self.aim is None else self.slug
        own = contract.aims.get(slug)
        if slug == "allocation":
            own = own or Aim((), ("sweep",))
            return replace(own, clauses=(*own.clauses, *_OF_ANY_SWEEP, *["FND-partial"] * self.is_flow))
        if "iceberg" in self.mix.uses and contract.icebergs == Icebergs.OPEN:
            return None
        return self.aim or own


_LAWS = (
    _Law(
        "allocation",
        "Volume is conserved, within limits, in whole lots, and nobody gets less than they are due",
        Mix(priority=False),
    ),
    _Law("deep-books", "Shares hold in books of over 65,536 lots", Mix(priority=False, deep=True)),
    _Law("priority", "The priority order comes first, and stops at the cap", Mix(priority=True)),
    _Law(
        "market-makers", "Market makers get their share, where a contract gives one", Mix(frozenset({"market-makers"}))
    ),
    _Law(
        "icebergs",
        "Hidden volume never shows, counts or vanishes",
        Mix(frozenset({"iceberg"})),
        Aim(("RQ-1.2", "RQ-3.1-algorithm", "RQ-3.2-refill"), ("refill",)),
    ),
    _Law(
        "fill-or-kill",
        "A fill-or-kill order fills wholly or not at all",
        Mix(frozenset({"fok"})),
        Aim(("FND-fok",), ("fill-or-kill filled", "fill-or-kill killed")),
    ),
    _Law("splits", "A split is two equal halves that average to the midpoint", Mix(frozenset({SPLITS}))),
    *(_Law(each.name, each.law, aim=Aim((each.clause,), ("trade",)), relation=each) for each in RELATIONS),
    _Law(
        "state-machine",
        "Any sequence of submits, cancels, revisions and advances keeps to the rules",
        aim=Aim(("FND-cancel", "FND-gone", "FND-rests"), ("trade", "cancel", "order gone", "book")),
        is_machine=True,
    ),
    _Law("flow", "Long order flow keeps to the rules", is_flow=True),
    _Law(
        "revisions",
        "A new price or a larger size costs an order its place",
        Mix(frozenset({"revise"})),
        Aim(("FND-revise-priority",), ("revision", "trade")),
        is_flow=True,
    ),
)


def family_in_words(contract: Contract) -> str:
    if not contract.by_name and contract.family == contract.name:
        return contract.title
    return contract.family.replace("-", " ").replace("price time", "price-time")


def _in_each_family(law: _Law, rulebooks: Shelf) -> list[Property]:
    found = []
    for family, (contract, *_) in rulebooks.families.items():
        aim = law.aim_in(contract)
        clauses = tuple(name for name in aim.clauses if rulebooks.rulebooks_asking(contract, [name])) if aim else ()
        if aim and clauses:
            uses_all = law.is_machine or (law.is_flow and not law.mix.uses)
            may_use = ORDER_CAPABILITIES | {"order-status", SPLITS} if uses_all else frozenset()
            found.append(
                Property(
                    id=f"property-{law.slug}/{family}",
                    name=f"{law.name}, in {family_in_words(contract)}",
                    clauses=clauses,
                    basis="derived",
                    capabilities=(law.mix.uses - contract.brings) | {contract.capability},
                    rulebooks=tuple(each.name for each in rulebooks.rulebooks_asking(contract, clauses)),
                    family=family,
                    must_reach=aim.reach,
                    mix=law.mix,
                    may_use=may_use,
                    relation=law.relation,
                    is_machine=law.is_machine,
                    is_flow=law.is_flow,
                )
            )
    capabilities = frozenset(rulebooks.families[each.family][0].capability for each in found)
    return [replace(each, algorithms=capabilities) for each in found]


def _of_topics(rulebooks: Shelf) -> Iterator[Property]:
    vocabulary()
    for law in TOPIC_LAWS:
        if asking := tuple(each.name for each in rulebooks.chosen if rulebooks.clauses_of(each) >= set(law.clauses)):
            yield Property(
                id=law.id,
                name=law.name,
                clauses=law.clauses,
                basis="derived",
                capabilities=law.capabilities,
                rulebooks=asking,
                must_reach=law.must_reach,
                topic_law=law,
            )


def _on_tour(tour: Tour, rulebooks: Shelf, contract: Contract | None = None) -> Property | None:
    clauses, needs = tour.clauses, frozenset(tour.capabilities)
    if contract is None:
        asking = [each for each in rulebooks.chosen if rulebooks.clauses_of(each) >= set(clauses)]
        names = f"property-market/{tour.slug}", tour.name
    else:
        clauses = contract.blame.shares[:1] * contract.odd_lots_are_open if tour.of_odd_lots else clauses
        clauses = tuple(name for name in clauses if rulebooks.rulebooks_asking(contract, [name]))
        asking, needs = rulebooks.rulebooks_asking(contract, clauses), needs | {contract.capability}
        names = f"property-{tour.slug}/{contract.family}", f"{tour.name}, in {family_in_words(contract)}"
    if not asking:
        return None
    return Property(
        id=names[0],
        name=names[1],
        clauses=clauses,
        basis="interpretation" if tour.of_odd_lots else "derived",
        capabilities=needs,
        rulebooks=tuple(each.name for each in asking),
        is_long=True,
        family=contract.family if contract else "",
        tour=tour,
    )


def _of_further_types(rulebooks: Shelf) -> Iterator[Property]:
    """One tour for each capability, in every contract that has it."""
    clauses: dict[str, dict[str, None]] = {}
    for capability, clause in (each for contract in rulebooks.traded for each in contract.further_types.items()):
        clauses.setdefault(capability, {})[clause] = None
    for capability, own in clauses.items():
        tours = (_on_tour(of_a_further_type(capability, clause), rulebooks) for clause in own)
        if found := list(filter(None, tours)):
            asking = dict.fromkeys(name for each in found for name in each.rulebooks)
            yield replace(found[0], clauses=tuple(own), rulebooks=tuple(asking))


def _tours(rulebooks: Shelf) -> Iterator[Property]:
    in_families = (
        _on_tour(tour, rulebooks, first) for tour in OF_A_FAMILY for first, *_ in rulebooks.families.values()
    )
    of_the_market = (_on_tour(tour, rulebooks) for tour in (*OF_THE_MARKET, *OF_ORDER_TYPES))
    return filter(None, [*in_families, *of_the_market, *_of_further_types(rulebooks)])


@lru_cache(maxsize=4)
def _properties(rulebooks: Shelf) -> list[Property]:
    return [
        *(each for law in _LAWS for each in _in_each_family(law, rulebooks)),
        *_of_topics(rulebooks),
        *_tours(rulebooks),
    ]


def properties() -> list[Property]:
    """Those of the rulebooks in use."""
    return _properties(shelf())
