"""The terms of the common order types. `terms` adds them to the rest, and `common_values` makes up their values."""

from datetime import datetime
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, read_price, read_quantity
from matchproof.rulebook import common_values as values
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.term import Fix, Flaw, Footing, Law, Term

NEWEST, OLDEST, BOTH, DECREMENT = "cancel-newest", "cancel-oldest", "cancel-both", "decrement"
STOP_TYPES = {"stop-market": "ORD-stop", "stop-limit": "ORD-stop-limit", "trailing-stop": "ORD-trailing"}
EXEC_INST, TIME_IN_FORCE, STOP_PX, PEG_OFFSET_VALUE, PEGGED = 18, 59, 99, 211, "P"
# PegMoveType
_STAYS = Fix(835, "1", "peg_move", {"4.2": 0}, code_setting="peg_stays")
_FOLLOWS = Fix(835, "0", "peg_move", {"4.2": 0}, code_setting="peg_follows", is_assumed=True)


def _pegged_to(name: str, code: str, older_codes: dict[str, str], *beside: Fix) -> Fix:
    """PegPriceType, which took over from ExecInst."""
    older_tags = {"4.4": EXEC_INST, "4.2": EXEC_INST}
    return Fix(1094, code, "peg", older_tags, older_codes, f"peg_{name}", PEGGED, beside)


_PRIMARY, _MARKET = ("primary", "5", {"4.4": "R", "4.2": "R"}), ("market", "4", {"4.4": "P", "4.2": "P"})
CLAUSE_OF_TYPE = STOP_TYPES | {"pegged": "ORD-peg"}
FIELDS_OF_TYPE = {
    "stop-market": ("stop_price",),
    "stop-limit": ("stop_price", "price"),
    "trailing-stop": ("trail",),
    "pegged": ("peg",),
}


def _has_a_limit(order: Message, figures: Figures) -> bool:
    return "price" in order


def _flag(phrase: str, field: str, capability: str, clause: str, fix: Fix | None, *csv: str) -> Term:
    return Term(
        phrase=phrase,
        field=field,
        value=True,
        capability=capability,
        clauses=(clause,),
        may_kill=field == "post_only",
        stands_alone=True,
        is_occasional=True,
        fix=fix,
        csv=csv,
        generate=values.setting(field, True),
        law=Law(_has_a_limit, (clause,), marks=lambda order, _: {field: True}),
    )


def _prevention(phrase: str, mode: str, code: str, *csv: str) -> Term:
    return Term(
        phrase=f"on a self-trade {phrase}",
        field="self_trade",
        value=mode,
        capability=f"stp-{mode}",
        clauses=("ORD-stp",),
        may_kill=True,
        goes_with_any=True,
        is_occasional=True,
        fix=Fix(2964, code, code_setting=mode.replace("-", "_")),  # SelfMatchPreventionInstruction
        csv=csv,
        generate=values.setting("self_trade", mode),
        law=Law(refusal_breaks=("ORD-stp",), marks=lambda order, _: {"self_trade": mode}),
    )


def _flaw_in_stop(order: Message, footing: Footing) -> Flaw | None:
    if order.get("type") in STOP_TYPES and not footing.figures.is_on_tick(read_price(order["stop_price"])):
        return Flaw(STOP_TYPES[order["type"]], "its stop price is not a whole number of ticks")
    return None


def _is_plain_stop(order: Message, figures: Figures) -> bool:
    """Some venues want the limit to be at the stop price or beyond it."""
    stop = read_price(order["stop_price"])
    limit = read_price(order.get("price") or order["stop_price"])
    is_short = limit < stop if order["side"] == "buy" else limit > stop
    is_usable = stop > 0 and figures.is_on_tick(stop) and figures.is_in_band(stop)
    return (
        is_usable
        and (not is_short or bool(order.get("if_touched")))
        and ("price" in order) == (order["type"] == "stop-limit")
    )


def _stop(phrase: str, kind: str, capability: str, fix: Fix | None) -> Term:
    return Term(
        phrase=phrase,
        field="stop_price",
        kind="price",
        order_type=kind,
        capability=capability,
        clauses=(STOP_TYPES[kind],),
        stands_alone=True,
        is_occasional=True,
        fix=fix,
        csv=("stop px", "trigger price"),
        generate=values.stop_of(kind),
        borderline=values.spoil_stop,
        law=Law(_is_plain_stop, (STOP_TYPES[kind],), flaw=_flaw_in_stop),
    )


def _is_plain_distance(text: str, figures: Figures) -> bool:
    """Under a table, it is not said which tick a distance is to be a multiple of."""
    return not figures.ticks and not EXACT.remainder(Decimal(text), figures.tick)


def _flaw_in_trail(order: Message, footing: Footing) -> Flaw | None:
    is_off_the_tick = not footing.figures.ticks and not _is_plain_distance(order["trail"], footing.figures)
    if Decimal(order["trail"]) <= 0 or is_off_the_tick:
        return Flaw("ORD-trailing", "its trail is not a whole number of ticks, one or more")
    return None


def _flaw_in_minimum(order: Message, footing: Footing) -> Flaw | None:
    least = read_quantity(order["min_quantity"])
    if least > read_quantity(order.get("quantity") or order["min_quantity"]):
        return Flaw("ORD-minimum", "its minimum is above its size")
    if least < 0 or not footing.figures.is_whole(least):
        return Flaw("ORD-minimum", "its minimum is not a whole number of lots")
    return None


def _is_plain_minimum(order: Message, figures: Figures) -> bool:
    least = read_quantity(order["min_quantity"])
    return 0 < least <= read_quantity(order.get("quantity", "0")) and figures.is_whole(least)


def _flaw_in_expiry(order: Message, footing: Footing) -> Flaw | None:
    if order.get("time_in_force") != "gtd":
        return None
    if "expires" not in order:
        return Flaw("ORD-gtd", "it is good till a date, but gives none")
    has_passed = footing.now is not None and datetime.fromisoformat(order["expires"]) < footing.now
    return Flaw("ORD-gtd", "its time has passed") if has_passed else None


def _flaw_in_funds(order: Message, footing: Footing) -> Flaw | None:
    return Flaw("ORD-funds", "its funds are not above zero") if Decimal(order["funds"]) <= 0 else None


def _flaw_in_offset(order: Message, footing: Footing) -> Flaw | None:
    return Flaw("ORD-peg", "its offset is below zero") if Decimal(order["peg_offset"]) < 0 else None


def _peg(phrase: str, peg: str, capability: str, clause: str, fix: Fix) -> Term:
    return Term(
        phrase=phrase,
        field="peg",
        value=peg,
        order_type="pegged",
        capability=capability,
        clauses=(clause,),
        stands_alone=True,
        is_occasional=True,
        fix=fix,
        csv=(),
        generate=values.peg_of(peg),
        law=Law(lambda order, _: "price" not in order, (clause,), marks=lambda order, _: {"peg": peg}),
    )


COMMON_TERMS = [
    _flag("post only", "post_only", "post-only", "ORD-post-only", Fix(EXEC_INST, "6"), "maker only"),
    _flag("hidden", "hidden", "hidden-orders", "ORD-hidden", Fix(1084, "4", older_tags={"4.4": 0, "4.2": 0})),
    _flag("all or none", "all_or_none", "all-or-none", "ORD-all-or-none", Fix(EXEC_INST, "G"), "aon"),
    _prevention("cancel the newest", NEWEST, "1", "cn", "canceltaker"),
    _prevention("cancel the oldest", OLDEST, "2", "co", "cancelmaker"),
    _prevention("cancel both", BOTH, "3", "cb"),
    _prevention("decrement", DECREMENT, "", "dc"),
    _stop("with a stop at {price}", "stop-market", "stop-orders", Fix(STOP_PX, ord_type="3")),
    _stop("triggered at {price}", "stop-limit", "stop-limit", Fix(STOP_PX, ord_type="4")),
    Term(
        phrase="trailing by {distance}",
        field="trail",
        kind="distance",
        order_type="trailing-stop",
        capability="trailing-stops",
        clauses=("ORD-trailing",),
        stands_alone=True,
        is_occasional=True,
        fix=Fix(
            PEG_OFFSET_VALUE,
            setting="peg_offset",
            ord_type=PEGGED,
            beside=(_pegged_to("trailing", "8", {"4.4": "a", "4.2": ""}),),
            negative_for="sell",
        ),
        csv=("trail amount",),
        generate=values.trail,
        borderline=values.spoil_trail,
        law=Law(
            lambda order, figures: Decimal(order["trail"]) > 0 and _is_plain_distance(order["trail"], figures),
            ("ORD-trailing",),
            flaw=_flaw_in_trail,
        ),
    ),
    Term(
        phrase="in pair {order}",
        field="oco",
        capability="one-cancels-other",
        clauses=("ORD-oco",),
        stands_alone=True,
        is_occasional=True,
        csv=("oco group", "oco id"),
        law=Law(refusal_breaks=("ORD-oco",), marks=lambda order, _: {"oco": order["oco"]}),
    ),
    Term(
        phrase="with a minimum of {lots}",
        field="min_quantity",
        kind="lots",
        capability="min-quantity",
        clauses=("ORD-minimum",),
        may_kill=True,
        stands_alone=True,
        is_occasional=True,
        fix=Fix(110, lapses=True),  # MinQty
        csv=("min qty", "minimum quantity"),
        generate=values.minimum,
        borderline=values.spoil_minimum,
        law=Law(
            _is_plain_minimum,
            ("ORD-minimum",),
            flaw=_flaw_in_minimum,
            marks=lambda order, _: {"minimum": read_quantity(order["min_quantity"])},
        ),
    ),
    Term(
        phrase="good till date",
        field="time_in_force",
        value="gtd",
        capability="gtd",
        clauses=("ORD-gtd",),
        goes_with_any=True,
        is_occasional=True,
        fix=Fix(TIME_IN_FORCE, "6"),
        csv=("goodtilldate",),
        generate=values.expiry,
        borderline=values.spoil_expiry,
        law=Law(
            lambda order, _: "expires" in order and order.get("type") != "market",
            ("ORD-gtd",),
            flaw=_flaw_in_expiry,
            marks=lambda order, _: {"outlives_the_day": True},
        ),
    ),
    Term(
        phrase="expiring at {instant}",
        field="expires",
        kind="time",
        capability="gtd",
        goes_with_any=True,
        fix=Fix(126),  # ExpireTime
        csv=("expire time",),
        law=Law(
            lambda order, _: order.get("time_in_force") == "gtd",
            marks=lambda order, _: {"expires": datetime.fromisoformat(order["expires"])},
        ),
    ),
    _peg(
        "pegged to its own side",
        "primary",
        "pegged-orders",
        "ORD-peg",
        _pegged_to(*_PRIMARY, _STAYS),
    ),
    _peg(
        "pegged to the other side",
        "market",
        "pegged-orders",
        "ORD-peg",
        _pegged_to(*_MARKET, _STAYS),
    ),
    _peg(
        "following its own side",
        "following",
        "following-pegs",
        "ORD-peg-following",
        _pegged_to(*_PRIMARY, _FOLLOWS),
    ),
    Term(
        phrase="offset by {distance}",
        field="peg_offset",
        kind="distance",
        fix=Fix(PEG_OFFSET_VALUE, negative_for="buy"),
        csv=(),
        law=Law(flaw=_flaw_in_offset, marks=lambda order, _: {"peg_offset": Decimal(order["peg_offset"])}),
    ),
    Term(
        phrase="for a sum of {money}",
        field="funds",
        kind="money",
        capability="funds-orders",
        clauses=("ORD-funds",),
        stands_alone=True,
        is_occasional=True,
        fix=Fix(152),  # CashOrderQty
        csv=("cash order qty",),
        generate=values.funds,
        borderline=values.spoil_funds,
        law=Law(
            lambda order, _: order.get("type") == "market" and "quantity" not in order and Decimal(order["funds"]) > 0,
            ("ORD-funds",),
            flaw=_flaw_in_funds,
        ),
    ),
]
