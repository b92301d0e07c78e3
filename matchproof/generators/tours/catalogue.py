"""The tours: what each is for, and the rules that it must reach."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from matchproof.generators.tours import (
    accounts,
    books,
    cabinet,
    doors,
    extremes,
    order_types,
    sessions,
    settlement,
    strategies,
)
from matchproof.generators.trial import Requests
from matchproof.referee.topics.contract_tables import METALS
from matchproof.rulebook.house_rules import FURTHER_TYPES
from matchproof.rulebook.order_types import ORDER_TYPES


@dataclass(frozen=True)
class Tour:
    slug: str
    name: str
    script: Callable[..., Requests]  # takes the floor, and a family if it is a tour of one
    episodes: int  # at the default number of examples, and a depth of one
    clauses: tuple[str, ...]  # those that it is filed under; a failure goes under the one that was broken
    must_reach: tuple[str, ...] = ()
    capabilities: tuple[str, ...] = ()
    grows: bool = True  # whether depth gives it more episodes; if not, it makes longer ones
    at_extremes: bool = False
    of_odd_lots: bool = False


OF_A_FAMILY = (
    Tour("trading", "Days of trading keep to the rules", books.trading, 60, ("FND-rests",), ("trade", "cancel")),
    Tour(
        "borderline",
        "Invalid requests are refused, and leave nothing behind",
        books.at_the_borderline,
        24,
        ("FND-tick", "FND-quantity", "FND-id"),
        ("refusal",),
    ),
    Tour("odd-lots", "Odd lots go by one reading throughout", books.sharing, 12, (), of_odd_lots=True),
    Tour(
        "extremes",
        "What is taken at an extreme is handled rightly",
        extremes.extremes,
        len(extremes.PROBES),
        ("FND-large",),
        ("trade",),
        grows=False,
        at_extremes=True,
    ),
    Tour(
        "long-life",
        "A book that is never reset stays right",
        books.long_life,
        1,
        ("FND-rests",),
        ("trade",),
        grows=False,
    ),
)
_METALS = ("priority-pro-rata",)
OF_THE_MARKET = (
    Tour(
        "days",
        "The metals keep their rules from day to day",
        sessions.trading_days,
        33,
        ("MET-7.4i",),
        ("trade",),
        _METALS,
    ),
    Tour(
        "borderline",
        "An invalid metals order is refused at any time of day",
        sessions.at_the_borderline,
        11,
        ("MET-7.4i",),
        ("refusal",),
        _METALS,
    ),
    Tour(
        "openings",
        "Orders that meet before the open trade rightly at it",
        sessions.openings,
        120,
        ("MET-3.1",),
        ("opening",),
        (*_METALS, "sessions"),
    ),
    Tour(
        "doors",
        "An order is treated alike by every door",
        sessions.by_every_door,
        24,
        ("MET-7.4i",),
        ("trade",),
        _METALS,
    ),
    Tour(
        "migration",
        "Confirmed orders come through the migration as they were",
        sessions.migration,
        48,
        ("MET-2.3",),
        ("trade",),
        (*_METALS, "migration", "sessions", "gtc"),
    ),
    Tour(
        "cabinet",
        "Cabinet bids are orders like any others",
        cabinet.cabinet,
        12,
        ("MET-8.4-cab",),
        ("cabinet order",),
        (*_METALS, "cabinet"),
    ),
    Tour(
        "strategies",
        "Strategies that share legs trade at the best sure price",
        strategies.strategies,
        35,
        ("MET-10.1", "MET-10.2"),
        ("implied in", "implied out"),
        (*_METALS, "strategies", "implied-trading"),
    ),
    Tour(
        "calendar",
        "The phases follow the calendar of any year",
        sessions.calendar,
        22,
        ("MET-3.1", "MET-4.1"),
        ("phase",),
        ("session-calendar",),
    ),
    Tour(
        "listings",
        "The listed months follow the calendar of any year",
        sessions.listings,
        9,
        tuple(f"MET-5.1-{metal}" for metal in METALS),
        ("listed months",),
        ("listings",),
    ),
    Tour(
        "positions",
        "Any holdings get the right verdicts",
        accounts.positions,
        40,
        ("MET-11.1-limits",),
        ("position",),
        ("positions",),
    ),
    Tour(
        "discussions",
        "A pre-discussed trade is judged alike at any time of day",
        doors.reviews,
        8,
        ("MET-12.1iii",),
        ("pre-discussed trade",),
        ("discussion-review",),
    ),
    Tour(
        "london-settlement",
        "Each London contract settles rightly, day after day",
        settlement.london,
        28,
        ("DSP-2.2.3b",),
        ("settlement price", "amendment"),
        ("settlement", "daily-settlement"),
    ),
    Tour(
        "book-settlement",
        "A London book settles from its own trades and prices",
        settlement.from_a_london_book,
        12,
        ("DSP-2.2.2",),
        ("settlement price",),
        ("settlement", "daily-settlement", "settlement-from-book"),
    ),
    Tour(
        "metals-settlement",
        "Each metal settles rightly, day after day",
        settlement.metals,
        11,
        ("MET-14.3", "MET-14.4"),
        ("settlement price",),
        ("settlement", "metals-settlement"),
    ),
)

_REACHED_BY = {
    "post-only": ("post-only that crosses", "post-only that rests"),
    "hidden-orders": ("hidden order",),
    "all-or-none": ("all-or-none order", "too few lots"),
    "min-quantity": ("enough lots", "too few lots"),
    "one-cancels-other": ("pair",),
    "gtd": ("dated expiry",),
    "pegged-orders": ("pegged order",),
    "following-pegs": ("peg moved",),
    "funds-orders": ("order sized in money",),
    "call-auction": ("auction",),
    **dict.fromkeys(("stop-orders", "stop-limit", "trailing-stops"), ("stop",)),
    **{each: (f"prevention by {each.removeprefix('stp-')}",) for each in ORDER_TYPES if each.startswith("stp-")},
}
OF_ORDER_TYPES = tuple(
    Tour(
        capability,
        f"An engine keeps to {capability} beside each other order type that it has",
        partial(order_types.order_type, capability),
        order_types.EPISODES,
        (clause,),
        _REACHED_BY.get(capability, ("trade",)),
        (capability,),
    )
    for capability, clause in ORDER_TYPES.items()
)


def of_a_further_type(capability: str, clause: str) -> Tour:
    kind = FURTHER_TYPES[capability]
    name = f"An engine keeps to {capability} beside each other order type that it has"
    script = partial(order_types.order_type, capability)
    return Tour(capability, name, script, 2 * order_types.EPISODES, (clause,), (kind.reach,), (capability, *kind.needs))
