"""The terms of the further order types. `terms` adds them to the rest."""

from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, read_price, show
from matchproof.rulebook import common_values as values
from matchproof.rulebook import house_rules as house
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.term import Chance, Fix, Flaw, Footing, Law, Term
from matchproof.rulebook.venue import Venue

TO_LIMIT, PROTECTED_MARKET, PROTECTED_STOP = "market-to-limit", "protected-market", "protected-stop"
GROUPS = "priority-groups"
ORD_TYPE = 40


def _unpriced(kind: str) -> values.Generate:
    def generate(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
        del order["price"]
        order["type"] = kind

    return generate


def _protected_stop(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    values.stop_of(PROTECTED_STOP)(order, venue, chance, passive)


def _if_touched(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    ticks = venue.ticks(Decimal(order["price"])) - values.TOWARDS[order["side"]] * chance.between(0, 3)
    order |= {"type": "stop-limit", "stop_price": venue.price(ticks), "if_touched": True}


def share_for(ticks: int, venue: Venue) -> str:
    """About so many ticks, as a share of the usual price."""
    return show((venue.figures.tick * ticks / venue.middle).quantize(Decimal("1e-8")).normalize(EXACT))


def _trail_share(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    """Its limit is optional, like that of any trailing stop."""
    ticks = venue.ticks(Decimal(order["price"]))
    values.trail(order, venue, chance, passive)
    del order["trail"]
    order["trail_share"] = share_for(chance.between(1, 3), venue)
    if chance.takes(0.5):
        order["activation_price"] = venue.price(ticks + values.TOWARDS[order["side"]] * chance.between(1, 2))


def _spoil_share(order: Message, venue: Venue, chance: Chance) -> None:
    order["trail_share"] = "0" if chance.takes(0.5) else f"-{order['trail_share']}"


def _flaw_in_share(order: Message, footing: Footing) -> Flaw | None:
    clause = footing.figures.contract.clause_of(house.TRAIL_BY_SHARE)
    if Decimal(order["trail_share"]) <= 0:
        return Flaw(clause, "its trail is not above zero")
    if "activation_price" in order and not footing.figures.is_on_tick(read_price(order["activation_price"])):
        return Flaw(clause, "its activation price is not a whole number of ticks")
    return None


def _peg_levels(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    values.peg_of("market" if chance.takes(0.4) else "primary")(order, venue, chance, passive)
    order["peg_levels"] = str(chance.between(1, 3))


def _is_plain_level(order: Message, figures: Figures) -> bool:
    return order.get("peg") in ("primary", "market") and "peg_offset" not in order and order["peg_levels"].isdecimal()


def _in_a_group(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    if chance.takes(0.6):
        order["group"] = f"G{chance.between(1, 2)}"


def _is_a_stop(order: Message, figures: Figures) -> bool:
    return not order.keys().isdisjoint(("stop_price", "activation_price"))


FURTHER_TERMS = [
    Term(
        phrase="to limit",
        field="type",
        value=TO_LIMIT,
        capability=house.TO_LIMIT,
        stands_alone=True,
        is_occasional=True,
        fix=Fix(ORD_TYPE, "K"),
        generate=_unpriced(TO_LIMIT),
        law=Law(),
    ),
    Term(
        phrase="with protection",
        field="type",
        value=PROTECTED_MARKET,
        capability=house.PROTECTED,
        stands_alone=True,
        is_occasional=True,
        generate=_unpriced(PROTECTED_MARKET),
        law=Law(),
    ),
    Term(
        phrase="with a protected stop at {price}",
        field="stop_price",
        kind="price",
        order_type=PROTECTED_STOP,
        capability=house.PROTECTED,
        stands_alone=True,
        is_occasional=True,
        generate=_protected_stop,
        law=Law(),
    ),
    Term(
        phrase="if touched",
        field="if_touched",
        value=True,
        capability=house.IF_TOUCHED,
        goes_with_any=True,
        is_occasional=True,
        generate=_if_touched,
        law=Law(_is_a_stop),
    ),
    Term(
        phrase="trailing by a share of {number}",
        field="trail_share",
        order_type="trailing-stop",
        capability=house.TRAIL_BY_SHARE,
        stands_alone=True,
        is_occasional=True,
        generate=_trail_share,
        borderline=_spoil_share,
        law=Law(lambda order, _: 0 < Decimal(order["trail_share"]) < 1, flaw=_flaw_in_share),
    ),
    Term(
        phrase="once {price} trades",
        field="activation_price",
        kind="price",
        capability=house.TRAIL_BY_SHARE,
        law=Law(lambda order, _: "trail_share" in order),
        is_occasional=True,
    ),
    Term(
        phrase="{number} level[s] back",
        field="peg_levels",
        capability=house.PEG_LEVELS,
        goes_with_any=True,
        is_occasional=True,
        generate=_peg_levels,
        law=Law(_is_plain_level, marks=lambda order, _: {"peg_levels": max(0, int(Decimal(order["peg_levels"])))}),
    ),
    Term(
        phrase="on a self-trade transfer",
        field="self_trade",
        value="transfer",
        capability=house.TRANSFER,
        goes_with_any=True,
        is_occasional=True,
        generate=values.setting("self_trade", "transfer"),
        law=Law(),
    ),
    Term(
        phrase="in group {order}",
        field="group",
        capability=GROUPS,
        goes_with_any=True,
        csv=("institution group",),
        generate=_in_a_group,
        law=Law(marks=lambda order, _: {"group": order["group"]}),
    ),
]
