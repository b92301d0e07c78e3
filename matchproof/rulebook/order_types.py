"""The order types that are claimed one by one, each with its clause."""

from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.terms import TERMS

LOTS, TICKS, BANDS, PAIRS, CALLS = "lot-size", "tick-table", "price-bands", "one-cancels-other", "call-auction"
# The common ones. A further one has the clause that its contract gives it.
ORDER_TYPES = {
    **{term.capability: term.clauses[0] for term in TERMS if term.is_occasional and term.clauses},
    LOTS: "ORD-lot",
    TICKS: "ORD-ticks",
    BANDS: "ORD-band",
    CALLS: "ORD-auction",
    "depth-feed": "ORD-feed",
    "recovery": "ORD-recovery",
}


def order_types_in(contract: Contract) -> dict[str, str]:
    return ORDER_TYPES | contract.further_types
