"""Which of two resting orders surely comes first, whatever the readings of hidden and all-or-none orders."""

from collections import Counter
from collections.abc import Mapping

from matchproof.protocol.values import Quantity, show
from matchproof.referee import arrivals
from matchproof.referee.breach import LEFT_OPEN, Breach
from matchproof.referee.model import Level, Order

Got = Mapping[Order, Quantity]


def is_earlier(one: Order, other: Order) -> bool:
    """At one price, by time."""
    return one.latest < other.earliest and not one.all_or_none and (other.hidden or not one.hidden)


def _comes_last(order: Order, other: Order) -> bool:
    """Where a contract settles that, a hidden order waits for every ordinary one, reserves and all."""
    return order.hidden and not other.is_unusual and order.book.figures.contract.rule("hidden-rank") == "behind"


def is_ahead(one: Order, other: Order) -> bool:
    """In continuous trading."""
    if one.price != other.price:
        return one.is_keener_than(other) and not one.all_or_none
    return one.book.figures.by_time and (is_earlier(one, other) or _comes_last(other, one))


def lots_ahead(one: Order, other: Order, in_an_auction: bool = False) -> Quantity:
    """Of an order that is ahead, the lots that surely are. A reserve goes behind the others at its price."""
    if one.peak is None or one.price != other.price or (_comes_last(other, one) and not in_an_auction):
        return one.remaining
    return one.shown or one.book.figures.lot


def clause_of(order: Order, otherwise: str) -> str:
    return "ORD-hidden" if order.hidden else "ORD-all-or-none" if order.all_or_none else otherwise


def check_none_overtaken(traded: Order, others: list[Order], got: Got, clause: str) -> None:
    for other in others:
        if is_ahead(other, traded) and got.get(other, 0) < lots_ahead(other, traded):
            message = f"{traded.id} traded, though {other.id} was ahead of it."
            raise Breach((clause_of(other, clause_of(traded, clause)), "FND-best-price"), message)


def check_whole_or_nothing(got: Got) -> None:
    for order, lots in got.items():
        if order.all_or_none and 0 < lots < order.remaining:
            message = f"{order.id} is all or none, but traded {show(lots)} lots of {show(order.remaining)}."
            raise Breach("ORD-all-or-none", message)


def check_turns(arriving: Order, level: Level, others: list[Order], got: Got, reached: Counter[str]) -> None:
    """`others` are those at a level that could trade. The ordinary ones share what they got as if they were alone."""
    ordinary = level.with_only(each for each in others if not each.is_unusual)
    theirs = {name: got[each] for name, each in ordinary.orders.items() if each in got}
    if theirs and (arriving.book.figures.by_time or len(ordinary.orders) == len(level.orders)):
        arrivals.check_level(arriving, ordinary, theirs, sum(theirs.values()), reached)
    elif theirs:
        reached[LEFT_OPEN] += len(ordinary.orders) > 1
    for order in others:
        if order.is_unusual and order in got:
            check_none_overtaken(order, others, got, "FND-time")
            reached["hidden order" if order.hidden else "all-or-none order"] += 1
