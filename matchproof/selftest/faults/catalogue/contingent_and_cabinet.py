"""Mistakes in contingent multiple orders and cabinet orders."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import combinations
from typing import Any

from matchproof.reference_engine import matching
from matchproof.reference_engine.strategies import cabinet, contingent
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, setting
from matchproof.selftest.faults.scopes import and_each_contract, and_each_side

FUTURES, OPTIONS = ("gold", "mini-gold", "silver", "mini-silver"), ("gold-options", "silver-options")
PRICE, TAKES_CABINET = "strategies.cabinet:cabinet_price", "strategies.cabinet:strategy_takes_cabinet"


def wrong_pairs() -> Iterator[Fault]:
    for one, other in combinations((*FUTURES, *OPTIONS), 2):
        pair = frozenset((one, other))
        verb = "refuses" if pair in contingent.APPROVED_PAIRS else "takes"
        yield Fault(
            f"met-contingent-{verb}-{one}-with-{other}",
            "MET-8.3",
            f"{verb} a contingent multiple order in {one} and {other}",
            setting("strategies.contingent:APPROVED_PAIRS", contingent.APPROVED_PAIRS ^ {pair}),
        )


def trying_only(chosen: slice) -> Change:
    return around("strategies.contingent:all_can_fill", lambda can_fill, market, legs: can_fill(market, legs[chosen]))


def each_leg_needs(enough: Callable[[Any, list[Any]], bool]) -> Change:
    """`enough` is given a leg and the levels that face it. Whatever passes trades as far as it can."""

    def all_can_fill(market: Any, legs: list[Any]) -> bool:
        for leg in legs:
            leg.time_in_force = "ioc"
        return all(enough(leg, list(market.books[leg.symbol].facing(leg))) for leg in legs)

    return setting("strategies.contingent:all_can_fill", all_can_fill)


def within_limit(leg: Any, levels: list[Any]) -> list[Any]:
    return [order for level in levels if leg.accepts(level.price) for order in level.queue.values()]


def in_name_order(check_pair: Any, one: str, other: str) -> None:
    check_pair(one, other if one < other else one)


def cabinet_in(contract: str) -> Change:
    return around(
        PRICE, lambda price, instrument: Decimal("0.01") if instrument.contract == contract else price(instrument)
    )


FAULTS = [
    *wrong_pairs(),
    Fault("met-contingent-any-pair", "MET-8.3", "takes any pair", ignoring("strategies.contingent:check_pair")),
    Fault(
        "met-contingent-one-way",
        "MET-8.3",
        "knows each approved pair in one order only",
        around("strategies.contingent:check_pair", in_name_order),
    ),
    Fault("met-contingent-first-alone", "MET-8.3", "fills the first leg without the second", trying_only(slice(1))),
    Fault("met-contingent-second-alone", "MET-8.3", "fills the second leg without the first", trying_only(slice(1, 2))),
    *(
        Fault(f"met-contingent-{name}", "MET-8.3", says, each_leg_needs(enough))
        for name, says, enough in (
            (
                "one-short",
                "trades a contingent multiple order whose leg is one lot short",
                lambda leg, levels: sum(each.remaining for each in within_limit(leg, levels)) >= leg.remaining - 1,
            ),
            (
                "one-spare",
                "kills a contingent multiple order whose leg has exactly enough",
                lambda leg, levels: sum(each.remaining for each in within_limit(leg, levels)) > leg.remaining,
            ),
            (
                "beyond-limit",
                "counts volume beyond a leg's limit",
                lambda leg, levels: sum(map(matching.volume_at, levels)) >= leg.remaining,
            ),
            (
                "best-only",
                "counts only the best price for a leg",
                lambda leg, levels: sum(each.remaining for each in within_limit(leg, levels[:1])) >= leg.remaining,
            ),
            (
                "shown-only",
                "counts no hidden volume for a leg",
                lambda leg, levels: sum(each.shown for each in within_limit(leg, levels)) >= leg.remaining,
            ),
        )
    ),
    *(
        fault
        for name, says, price in (
            ("an-ounce", "at $1 an ounce", lambda instrument: Decimal(1)),
            ("one-tick", "at one tick", lambda instrument: instrument.tick),
            ("nothing", "for nothing", lambda instrument: Decimal(0)),
        )
        for fault in and_each_contract(
            Fault(f"met-cabinet-{name}", "MET-8.4-cab", f"trades a cabinet order {says}", setting(PRICE, price)),
            *OPTIONS,
        )
    ),
    *(
        Fault(
            f"met-cabinet-{name}",
            "MET-8.4-cab",
            f"trades a cabinet order at ${dollars} a contract",
            setting("strategies.cabinet:PREMIUM", Decimal(dollars)),
        )
        for name, dollars in (("more", "1.01"), ("less", "0.99"))
    ),
    *(
        Fault(
            f"met-cabinet-mini-size-{options}",
            "MET-8.4-cab",
            f"spreads the $1 over the mini contract's ounces in {options}",
            entries("strategies.cabinet:OUNCES", {options: ounces}),
        )
        for options, ounces in (("gold-options", Decimal("33.2")), ("silver-options", 1000))
    ),
    *(
        Fault(f"met-cabinet-in-{each}", "MET-8.4-cab", f"takes a cabinet bid in {each}", cabinet_in(each))
        for each in FUTURES
    ),
    *and_each_side(
        Fault(
            "met-cabinet-any-strategy",
            "MET-8.4-strategy",
            "takes a cabinet price in any option strategy",
            setting(TAKES_CABINET, lambda market, strategy: True),
        )
    ),
    *(
        fault
        for name, says, change in (
            ("no-exception", "refuses a cabinet price in every strategy", setting(TAKES_CABINET, lambda *_: False)),
            (
                "two-legs",
                "takes a cabinet price in any strategy of two legs",
                setting(TAKES_CABINET, lambda market, strategy: cabinet.has_one_option_leg(strategy)),
            ),
            (
                "two-options",
                "takes a cabinet price in a delta neutral strategy with two option legs",
                setting("strategies.cabinet:has_one_option_leg", lambda strategy: True),
            ),
            (
                "any-future",
                "takes a cabinet price against a future in the other metal",
                setting("strategies.cabinet:hedged_in_related_future", lambda *_: True),
            ),
        )
        for fault in and_each_contract(Fault(f"met-cabinet-{name}", "MET-8.4-strategy", says, change), *OPTIONS)
    ),
]
