"""Every order term, declared once. Steps, saved features, FIX, CSV, generated flow and the referee all read this."""

from functools import lru_cache

from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_quantity
from matchproof.rulebook import icebergs
from matchproof.rulebook.common_terms import COMMON_TERMS
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.entry_fields import ENTRY_FIELDS
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.further_terms import FURTHER_TERMS
from matchproof.rulebook.term import Chance, Fix, Law, Term
from matchproof.rulebook.venue import Venue

CORE_FIELDS = frozenset({"op", "id", "symbol", "side", "price", "quantity"})
CORE_TYPES = ("limit", "market")
ORD_TYPE, TIME_IN_FORCE = 40, 59


def _good_till_cancelled(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    if passive and chance.takes(0.1):
        order["time_in_force"] = "gtc"


def _flag_to_split(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    least = venue.figures.split_minimum
    if least is not None and chance.takes(0.4):
        order["split_the_spread"] = True
        order["quantity"] = venue.quantity(venue.lots(order["quantity"]) + int(least) - 1)


def _flag_near_the_minimum(order: Message, venue: Venue, chance: Chance) -> None:
    if (least := venue.figures.split_minimum) is not None:
        order |= {"split_the_spread": True, "quantity": venue.quantity(int(least) - chance.between(0, 1))}


def _may_split(order: Message, figures: Figures) -> bool:
    shown = read_quantity(order.get("visible") or order["quantity"])
    return "price" in order and figures.split_minimum is not None and shown >= figures.split_minimum


def _is_flagged(order: Message, figures: Figures) -> Message:
    least = figures.split_minimum
    return {"flagged": least is not None and read_quantity(order["quantity"]) >= least}


def _from_a_maker(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    if venue.contract.market_makers and chance.takes(0.2):
        order["market_maker"] = True


def _entry_field(phrase: str, field: str, fix: Fix) -> Term:
    return Term(
        phrase=phrase, field=field, fix=fix, borderline=ENTRY_FIELDS[field].at_a_limit, law=ENTRY_FIELDS[field].law
    )


_OF_A_TRADER = Law(marks=lambda order, _: {"trader": order["trader"]})

TERMS = [
    Term(
        phrase="for the day",
        field="time_in_force",
        value="day",
        fix=Fix(TIME_IN_FORCE, "0"),
        csv=("gfd",),
        law=Law(),
    ),
    Term(
        phrase="good till cancelled",
        field="time_in_force",
        value="gtc",
        capability="gtc",
        clauses=("FND-gtc",),
        goes_with_any=True,
        fix=Fix(TIME_IN_FORCE, "1"),
        csv=("goodtillcancelled", "goodtillcancel"),
        generate=_good_till_cancelled,
        law=Law(marks=lambda order, _: {"outlives_the_day": True}),
    ),
    Term(
        phrase="fill or kill",
        field="time_in_force",
        value="fok",
        capability="fok",
        clauses=("FND-fok",),
        immediate=True,
        fix=Fix(TIME_IN_FORCE, "4"),
        csv=("fillorkill",),
        law=Law(),
    ),
    Term(
        phrase="immediate or cancel",
        field="time_in_force",
        value="ioc",
        capability="ioc",
        clauses=("FND-ioc",),
        immediate=True,
        fix=Fix(TIME_IN_FORCE, "3"),
        csv=("immediateorcancel", "fak"),
        law=Law(),
    ),
    Term(
        phrase="split the spread",
        field="split_the_spread",
        value=True,
        capability="split-the-spread",
        fix=Fix(388, "4", setting="discretion"),  # DiscretionInst: related to the midpoint
        csv=("split",),
        generate=_flag_to_split,
        borderline=_flag_near_the_minimum,
        law=Law(_may_split, ("STS-size", "STS-tick"), marks=_is_flagged),
    ),
    Term(
        phrase="showing {lots}",
        field="visible",
        kind="lots",
        capability="iceberg",
        clauses=("RQ-1.2", "RQ-3.1-algorithm", "RQ-3.2-refill", "RQ-3.2-time"),
        revisable=True,
        fix=Fix(1138, older_tags={"4.4": 111, "4.2": 111}),  # DisplayQty; MaxFloor
        csv=("display qty", "display quantity", "visible quantity", "max floor"),
        generate=icebergs.hide_a_part,
        borderline=icebergs.at_a_limit,
        law=Law(
            icebergs.is_plain,
            ("RQ-2.2", "RQ-2.4-tenth", "RQ-2.4-less"),
            icebergs.is_on_offer,
            icebergs.flaw,
            lambda order, _: {"peak": read_quantity(order["visible"])},
        ),
    ),
    Term(
        phrase="as a market maker",
        field="market_maker",
        value=True,
        capability="market-makers",
        fix=Fix(529, "5", older_tags={"4.2": 47}, older_codes={"4.2": "E"}),  # OrderRestrictions; Rule80A
        csv=("mm", "dmm"),
        generate=_from_a_maker,
        law=Law(marks=lambda order, _: {"maker": order.get("trader", order["id"])}),
    ),
    # PartyID, in a group of one; ClientID
    Term(phrase="for trader {order}", field="trader", fix=Fix(448, older_tags={"4.2": 109}), csv=(), law=_OF_A_TRADER),
    _entry_field("with user ID {text}", "user_id", Fix(50)),  # SenderSubID
    _entry_field("with account {text}", "account", Fix(1)),
    # CustOrderCapacity. FIX 4.2 has none, so there it takes a user-defined tag.
    _entry_field("with CTI {text}", "cti", Fix(582, older_tags={"4.2": 9702})),
    # OrderCapacity; CustomerOrFirm
    _entry_field("with origin {text}", "origin", Fix(528, older_tags={"4.2": 204})),
    Term(
        phrase="on the open", field="type", value="market-on-open", capability="market-on-open", fix=Fix(ORD_TYPE, "1")
    ),
    Term(phrase="in clips of {lots}", field="clip_size", kind="lots", order_type="clip", capability="clip-orders"),
    Term(phrase="as a block trade with {order}", field="counterparty", order_type="block", capability="block-trades"),
    *COMMON_TERMS,
    *FURTHER_TERMS,
]


_ALWAYS_DECLARED = CORE_FIELDS | {term.field for term in TERMS if term.value is None and not term.order_type}


@lru_cache(maxsize=4096)
def _terms_with(fields: tuple[str, ...]) -> list[tuple[Term, str, object]]:
    """Those that a request with these fields may have, each with a field that tells at a glance if it does not."""
    terms = (term for term in TERMS if term.field in fields)
    return [(term, "type", term.order_type) if term.order_type else (term, term.field, term.value) for term in terms]


def terms_on(request: Message) -> list[Term]:
    likely = _terms_with(tuple(request))
    return [
        term for term, field, value in likely if value is None or (request.get(field) == value and term.is_on(request))
    ]


def may_be_refused_together(request: Message) -> bool:
    """Venues differ on which terms go together."""
    terms = [term for term in terms_on(request) if term.capability and not term.goes_with_any]
    kinds = {term.capability for term in terms} | ({"market"} if request.get("type") == "market" else set())
    return len(kinds - {"market"} if "funds" in request else kinds) > 1 and any(term.stands_alone for term in terms)


def is_immediate(request: Message) -> bool:
    return any(term.immediate for term in terms_on(request))


def undeclared(request: Message, contract: Contract | None = None) -> list[str]:
    """The fields of an order or a revision that no term, and no field of its contract, accounts for."""
    if request.keys() <= _ALWAYS_DECLARED:
        return []
    known = {*CORE_FIELDS, *(contract.field_patterns if contract else ())}
    for term in terms_on(request):
        known |= {term.field, "type"} if request.get("type") == term.order_type else {term.field}
    if request.get("type") in CORE_TYPES:
        known.add("type")
    return [name for name, value in request.items() if name not in known and value is not False]
