"""Who gets what from an incoming order, and why, by the reference engine's own code. See docs/read-the-rules.md.

>>> allocate([50, 100, 100, 200, 200, 200, 1000, 1500], 250, contract="short-sterling", date="2013-06-03")
[14, 28, 24, 43, 35, 28, 68, 10]
"""

import datetime
from collections.abc import Iterable, Mapping
from decimal import Decimal
from os import PathLike, fspath

from matchproof.explain.question import Amount, Question, Resting
from matchproof.explain.working import work
from matchproof.rulebook.library import using

__all__ = ["Resting", "allocate"]


def allocate(
    resting: Iterable[Amount | Resting],
    incoming: Amount,
    *,
    contract: str,
    date: datetime.date | str | None = None,
    environment: str = "live",
    cap: int | None = None,
    collar: int | None = None,
    side: str | None = None,
    limit: Decimal | None = None,
    readings: Mapping[str, str] | None = None,
    rulebook: str | PathLike[str] | None = None,
) -> list[Amount]:
    """The lots that each resting order gets from an incoming one, in the order given.

    `resting` is earliest first: sizes, or `Resting` for an order with priority, a market maker, a hidden part or
    a price. `cap` and `collar` belong to a time pro rata priority order. `side` and `limit` are the incoming
    order's, for a book of several prices. `readings` chooses on open points, as in {"equal-shares": "later"}.
    `date` is needed only for Short Sterling and Euroswiss, whose formula changed. `rulebook` is the folder
    of a contract that is not bundled. Where its lot is not 1, quantities go in and come out as `Decimal`.
    Bad input raises `matchproof.errors.MatchproofError`.
    """
    with using([fspath(rulebook)] if rulebook else []):
        question = Question.of(resting, incoming, contract, date, environment, cap, collar, side, limit, readings)
        fills = work(question).fills
    return [lots if question.contract.lot == 1 else Decimal(question.quantity(lots)) for lots in fills]
