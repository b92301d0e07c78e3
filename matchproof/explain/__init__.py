"""Who gets what from an incoming order, and why, by the reference engine's own code. See docs/explain.md.

>>> allocate([50, 100, 100, 200, 200, 200, 1000, 1500], 250, contract="short-sterling", date="2013-06-03")
[14, 28, 24, 43, 35, 28, 68, 10]
"""

import datetime
from collections.abc import Iterable, Mapping
from decimal import Decimal

from matchproof.explain.question import Question, Resting
from matchproof.explain.working import work

__all__ = ["Resting", "allocate"]


def allocate(
    resting: Iterable[int | Resting],
    incoming: int,
    *,
    contract: str,
    date: datetime.date | str | None = None,
    environment: str = "live",
    cap: int | None = None,
    collar: int | None = None,
    side: str | None = None,
    limit: Decimal | None = None,
    readings: Mapping[str, str] | None = None,
) -> list[int]:
    """The lots that each resting order gets from an incoming one, in the order given.

    `resting` is earliest first: sizes, or `Resting` for an order with priority, a market maker, a hidden part or
    a price. `cap` and `collar` belong to a time pro rata priority order. `side` and `limit` are the incoming
    order's, for a book of several prices. `readings` chooses on open points, as in {"equal-shares": "later"}.
    `date` is needed only for Short Sterling and Euroswiss, whose formula changed.
    Bad input raises `matchproof.errors.MatchproofError`.
    """
    question = Question.of(resting, incoming, contract, date, environment, cap, collar, side, limit, readings)
    return work(question).fills
