"""Who may be the top order, where a house rule gives each side one at most."""

from datetime import datetime, timedelta

from matchproof.referee.model import Book, Level, Order

SATURDAY = 5


def _others(order: Order, level: Level) -> list[Level]:
    return [each for each in order.book.sides[order.side] if each is not level]


def may_earn(order: Order, level: Level) -> None:
    """Some reading makes it the top order now."""
    if order.book.sides[order.side].best() is level and level.has_had_top is not True:
        level.holders = level.holders and tuple(dict.fromkeys([*level.holders, order]))
        level.holders = () if order.filled else level.holders  # it is not known what counts towards its cap
        level.has_had_top = None
        for other in _others(order, level):
            other.doubt_holder()


def on_rest(order: Order, level: Level, is_sure: bool) -> None:
    """It is not sure of an order that came by a revision, as a stop or in a call."""
    threshold = order.book.figures.threshold or 0
    if (order.shown or order.remaining) < threshold or order.book.sides[order.side].best() is not level:
        return
    if is_sure and order.shown is not None and level.has_had_top is False:
        level.holders, level.has_had_top = (order,), True
        for other in _others(order, level):
            if order.book.figures.contract.rule("displaced-top") == "lost":
                other.holders = (None,)
            else:
                other.doubt_holder()
    else:
        may_earn(order, level)


def depose(order: Order, level: Level) -> None:
    if order in level.holders:
        level.holders = tuple(dict.fromkeys(None if each is order else each for each in level.holders))


def spans_a_weekend(start: datetime, end: datetime) -> bool:
    noons = (start.replace(hour=12, minute=0, second=0, microsecond=0) + timedelta(days=days) for days in range(8))
    return any(noon.weekday() == SATURDAY and start < noon <= end for noon in noons)


def after_a_weekend(book: Book) -> None:
    for side in book.sides.values():
        for level in side:
            level.holders, level.has_had_top = (None,), level.has_had_top and None
