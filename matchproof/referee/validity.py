"""Which orders an engine must take, whatever its reading of the notices."""

from fractions import Fraction

from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_quantity
from matchproof.rulebook.figures import Figures


def is_plainly_valid(request: Message, figures: Figures) -> bool:
    """For a submit or a revise, in a market that takes icebergs if the request has a visible quantity."""
    lots = read_quantity(request.get("quantity", "1"))
    price = Fraction(request.get("price", figures.tick))
    if lots < 1 or lots.denominator != 1 or price <= 0 or price % Fraction(figures.tick):
        return False
    shown = lots
    if "visible" in request:
        shown = read_quantity(request["visible"])
        rests = "price" in request and request.get("time_in_force") not in ("ioc", "fok")
        if not (rests and shown.denominator == 1 and shown < lots <= 10 * shown):
            return False
    if request.get("split_the_spread"):
        return "price" in request and figures.split_minimum is not None and shown >= figures.split_minimum
    return True


def refusal_clauses(request: Message) -> tuple[str, ...]:
    """The clauses that refusing a valid order breaks."""
    if "visible" in request:
        return ("RQ-2.2", "RQ-2.4-tenth", "RQ-2.4-less")
    return ("STS-size", "STS-tick") if request.get("split_the_spread") else ("FND-rests", "FND-tick")
