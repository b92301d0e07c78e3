"""Which orders an engine must take, and which it must refuse, whatever its reading of the rules."""

from collections.abc import Callable
from functools import lru_cache

from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_price, read_quantity, show
from matchproof.referee.model import Order
from matchproof.rulebook import icebergs
from matchproof.rulebook.common_terms import CLAUSE_OF_TYPE, FIELDS_OF_TYPE
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.term import Flaw, Footing
from matchproof.rulebook.terms import TERMS, may_be_refused_together, terms_on, undeclared


def beyond_the_laws(request: Message, figures: Figures) -> list[str]:
    """The fields of an order or a revision that no law speaks of. Nothing can be said of what they do."""
    return [term.field for term in terms_on(request) if term.law is None] + undeclared(request, figures.contract)


def is_plainly_valid(request: Message, figures: Figures) -> bool:
    """For a submit or a revise, in a market that takes icebergs if the request has a visible quantity."""
    lots = read_quantity(request["quantity"]) if "quantity" in request else figures.lot
    price = read_price(request["price"]) if "price" in request else None
    if lots <= 0 or not figures.is_whole(lots):
        return False
    if price is not None and not (price > 0 and figures.is_on_tick(price) and figures.is_in_band(price)):
        return False
    laws = (term.law for term in terms_on(request) if term.law)
    return not beyond_the_laws(request, figures) and all(law.is_valid(request, figures) for law in laws)


def _as_revised(request: Message, order: Order) -> Message:
    return {"price": show(order.price or 0), "quantity": show(order.remaining)} | request


def must_be_taken(request: Message, footing: Footing, order: Order | None = None) -> bool:
    """`order` is the one that a revision is of."""
    if order is not None and order.is_unusual and "visible" in request:
        return False
    if order is not None and order.peak is not None and "visible" not in request:
        lowers_all_that_is_left = order.shown == order.remaining > read_quantity(request.get("quantity", "0"))  # RQ-2.7
        if "quantity" in request and not lowers_all_that_is_left:
            if not order.peak_is_known:
                return False
            request = {"visible": show(order.peak)} | _as_revised(request, order)
    elif order is not None and "visible" in request:
        if order.peak is None or not order.peak_is_known:
            return False  # whether an ordinary order can be given one is open
        request = _as_revised(request, order)
    on_offer = all(term.law.is_on_offer(footing) for term in terms_on(request) if term.law)
    has_fields = order is not None or request.keys() >= footing.figures.contract.field_patterns.keys()
    is_usual = on_offer and has_fields and not may_be_refused_together(request)
    return is_usual and is_plainly_valid(request, footing.figures)


@lru_cache(maxsize=4096)
def _checks_of(fields: tuple[str, ...]) -> list[Callable[[Message, Footing], Flaw | None]]:
    return [term.law.flaw for term in TERMS if term.field in fields and term.law and term.law.flaw]


def _flaw_in_price(request: Message, figures: Figures, side: str | None) -> Flaw | None:
    price = read_price(request["price"])
    if not figures.is_on_tick(price):
        return Flaw("ORD-ticks" if figures.ticks else "FND-tick", f"{request['price']} is not a whole number of ticks")
    if figures.band is None or request.get("type", "limit") != "limit":
        return None
    is_beyond = price > figures.band[1] if side == "buy" else price < figures.band[0]
    return Flaw("ORD-band", f"{request['price']} is beyond the band") if is_beyond else None


def flaw_in(request: Message, footing: Footing, order: Order | None = None) -> Flaw | None:
    figures = footing.figures
    if "price" in request and (flaw := _flaw_in_price(request, figures, order.side if order else request.get("side"))):
        return flaw
    for field in FIELDS_OF_TYPE.get(request.get("type", ""), ()):
        if field not in request and not (field == "trail" and "trail_share" in request):
            return Flaw(CLAUSE_OF_TYPE[request["type"]], f"it is a {request['type']} order with no {field}")
    lots = read_quantity(request["quantity"]) if "quantity" in request else figures.lot
    if not figures.is_whole(lots) or (lots <= 0 and order is None):  # a revision to nothing may be taken for a cancel
        clause = "ORD-lot" if figures.has_own_lot else "FND-quantity"
        return Flaw(clause, f"{request['quantity']} is not a whole number of lots, one or more")
    if order is not None:
        is_too_large = order.peak is not None and order.peak_is_known and lots > icebergs.MOST_SLICES * order.peak
        if is_too_large and order.peak is not None and "visible" not in request:
            request = request | {"visible": show(order.peak)}
        request = _as_revised(request, order)
    for check in _checks_of((*request, *figures.contract.field_patterns)):
        if flaw := check(request, footing):
            return flaw
    return None


def refusal_clauses(request: Message) -> tuple[str, ...]:
    """The clauses that refusing a valid order breaks."""
    of_terms = (term.law.refusal_breaks for term in terms_on(request) if term.law)
    return next(filter(None, of_terms), ("FND-rests", "FND-tick"))
