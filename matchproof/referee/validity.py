"""Which orders an engine must take, whatever its reading of the rules."""

from fractions import Fraction

from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_quantity
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.terms import terms_on, undeclared


def beyond_the_laws(request: Message, figures: Figures) -> list[str]:
    """The fields of an order or a revision that no law speaks of. Nothing can be said of what they do."""
    return [term.field for term in terms_on(request) if term.law is None] + undeclared(request, figures.contract)


def is_plainly_valid(request: Message, figures: Figures) -> bool:
    """For a submit or a revise, in a market that takes icebergs if the request has a visible quantity."""
    lots = read_quantity(request["quantity"]) if "quantity" in request else figures.lot
    price = Fraction(request.get("price", figures.tick))
    if lots <= 0 or not figures.is_whole(lots) or price <= 0 or price % Fraction(figures.tick):
        return False
    laws = (term.law for term in terms_on(request) if term.law)
    return not beyond_the_laws(request, figures) and all(law.is_valid(request, figures) for law in laws)


def refusal_clauses(request: Message) -> tuple[str, ...]:
    """The clauses that refusing a valid order breaks."""
    of_terms = (term.law.refusal_breaks for term in terms_on(request) if term.law)
    return next(filter(None, of_terms), ("FND-rests", "FND-tick"))
