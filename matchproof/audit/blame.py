"""The clauses of the common order types that could explain a breach of the book's own laws."""

import re
from collections.abc import Callable

from matchproof.referee import Breach
from matchproof.referee.model import Order
from matchproof.rulebook.figures import Figures

_OF_MARKS = {
    "post_only": "ORD-post-only",
    "hidden": "ORD-hidden",
    "all_or_none": "ORD-all-or-none",
    "self_trade": "ORD-stp",
    "oco": "ORD-oco",
    "expires": "ORD-gtd",
}
_WORD = re.compile(r"\S*[^\s.,;]")


def widen(breach: Breach, figures: Figures, find: Callable[[str], Order | None]) -> None:
    """`find` gives an order by its id. A peg's price and place are its own clause's, so that one comes first."""
    if breach.clauses[0].startswith("ORD-"):
        return
    in_table = [row[0] for row in breach.comparison.rows if row[-1]] if breach.comparison else []
    orders = list(filter(None, map(find, [*_WORD.findall(str(breach)), *in_table])))
    first = ["ORD-peg-following" if each.peg == "following" else "ORD-peg" for each in orders if each.peg]
    last = [clause for mark, clause in _OF_MARKS.items() if any(getattr(each, mark) for each in orders)]
    if figures.has_own_lot:
        (first if breach.clauses[0] == "FND-quantity" else last).append("ORD-lot")
    breach.clauses = tuple(dict.fromkeys((*first, *breach.clauses, *last)))
