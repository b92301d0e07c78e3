"""The properties: what each one generates, the clauses that it speaks for, and the rules that it must reach."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

from matchproof.generators.mix import ORDER_CAPABILITIES, Mix
from matchproof.rulebook.checks import Check
from matchproof.rulebook.contracts import ALGORITHMS
from matchproof.scenario.relations import RELATIONS, Relation

PRICE_TIME, PRO_RATA, TIME_PRO_RATA, PRIORITY_PRO_RATA, SWAPS = ALGORITHMS


@dataclass(frozen=True, kw_only=True)
class Property(Check):
    """Every reply to a property's orders is held to all the laws, not only to those that it is aimed at."""

    algorithm: str = ""
    must_reach: tuple[str, ...] = ()
    mix: Mix = field(default_factory=Mix)
    relation: Relation | None = None
    kind: str = "cases"  # or "machine", or the capability of a settlement procedure
    may_use: frozenset[str] = frozenset()  # further capabilities, where they are claimed


def _in_each(
    slug: str,
    name: str,
    aims: dict[str, tuple[str, str]],
    mix: Mix,
    relation: Relation | None = None,
    kind: str = "cases",
) -> Iterator[Property]:
    """`aims` gives, for each algorithm, its clauses and the rules to reach."""
    for algorithm, (clauses, rules) in aims.items():
        yield Property(
            id=f"property-{slug}/{algorithm}",
            name=f"{name}, in {algorithm.replace('-', ' ').replace('price time', 'price-time')}",
            clauses=tuple(clauses.split()),
            basis="derived",
            capabilities=mix.uses | {algorithm},
            algorithms=frozenset(aims),
            algorithm=algorithm,
            must_reach=tuple(rules.split(", ")),
            mix=replace(mix, splits=True) if kind == "machine" and algorithm == SWAPS else mix,
            may_use=ORDER_CAPABILITIES | {"order-status"} if kind == "machine" else frozenset(),
            relation=relation,
            kind=kind,
        )


def _all() -> Iterator[Property]:
    every = "FND-rests FND-best-price FND-trade-price FND-limit"
    yield from _in_each(
        "allocation",
        "Volume is conserved, within limits, in whole lots, and nobody gets less than they are due",
        {
            PRICE_TIME: (f"FND-time {every}", "sweep, time priority"),
            PRO_RATA: (f"FND-pro-rata {every}", "sweep, shares, second pass"),
            TIME_PRO_RATA: (f"TPR-2.1 TPR-2.2 TPR-2.3 TPR-2.3-up TPR-3.1 {every}", "shares, second pass, rounding up"),
            PRIORITY_PRO_RATA: (f"MET-7.2-share MET-7.2-price {every}", "sweep, shares, second pass"),
            SWAPS: (f"STS-ordinary {every}", "sweep"),
        },
        Mix(priority=False),
    )
    deep = {PRO_RATA: "FND-pro-rata", TIME_PRO_RATA: "TPR-3.1 TPR-2.2", PRIORITY_PRO_RATA: "MET-7.2-share"}
    yield from _in_each(
        "deep-books",
        "Shares hold in books of over 65,536 lots",
        {algorithm: (clauses, "deep book") for algorithm, clauses in deep.items()},
        Mix(priority=False, deep=True),
    )
    yield from _in_each(
        "priority",
        "The priority order comes first, and stops at the cap",
        {
            TIME_PRO_RATA: ("TPR-2.4-cap TPR-2.4-collar", "priority order, cap"),
            PRIORITY_PRO_RATA: ("MET-7.2-cap MET-7.2-threshold MET-7.4i", "priority order, cap"),
        },
        Mix(priority=True),
    )
    yield from _in_each(
        "market-makers",
        "Market makers get their 8% in options, and nothing extra in futures",
        {PRIORITY_PRO_RATA: ("MET-7.3-dmm MET-7.3-rest MET-7.3-options", "market maker")},
        Mix(frozenset({"market-makers"})),
    )
    yield from _in_each(
        "icebergs",
        "Hidden volume never shows, counts or vanishes",
        {each: ("RQ-1.2 RQ-3.1-algorithm RQ-3.2-refill", "refill") for each in ALGORITHMS if each != TIME_PRO_RATA},
        Mix(frozenset({"iceberg"})),
    )
    yield from _in_each(
        "fill-or-kill",
        "A fill-or-kill order fills wholly or not at all",
        dict.fromkeys(ALGORITHMS, ("FND-fok", "fill-or-kill filled, fill-or-kill killed")),
        Mix(frozenset({"fok"})),
    )
    yield from _in_each(
        "splits",
        "A split is two equal halves that average to the midpoint",
        {SWAPS: ("STS-halves STS-odd STS-both STS-one-tick", "split, odd split")},
        Mix(splits=True),
    )
    for relation in RELATIONS:
        yield from _in_each(
            relation.name, relation.law, dict.fromkeys(ALGORITHMS, (relation.clause, "trade")), Mix(), relation
        )
    yield from _in_each(
        "state-machine",
        "Any sequence of submits, cancels, revisions and advances keeps to the rules",
        dict.fromkeys(ALGORITHMS, ("FND-cancel FND-gone FND-rests", "trade, cancel, order gone, book")),
        Mix(),
        kind="machine",
    )
    for procedure, clauses, rules in (
        ("daily-settlement", ("DSP-2.2.3b", "DSP-2.2.3a", "DSP-2.2.3c"), ("average", "one price", "midpoint")),
        ("metals-settlement", ("MET-14.3", "MET-14.4"), ("midpoint",)),
    ):
        yield Property(
            id=f"property-settlement/{procedure}",
            name=f"A settlement price lies within the prices that made it, in {procedure.replace('-', ' ')}",
            clauses=clauses,
            basis="derived",
            capabilities=frozenset({"settlement", procedure}),
            must_reach=rules,
            kind=procedure,
        )


@cache
def properties() -> list[Property]:
    return list(_all())
