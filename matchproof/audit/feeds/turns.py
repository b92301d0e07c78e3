"""A trade as a feed tells it, and whether its fills came in turn."""

from collections import OrderedDict
from collections.abc import Callable, Collection, Container, Mapping
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from matchproof.audit import reasons
from matchproof.audit.feeds.book import Book, Name, Number, Order


class Fill(NamedTuple):
    """Of a resting order."""

    line: int
    id: Name
    price: Number
    lots: Number


@dataclass(slots=True)
class Trade:
    """What one arriving order took."""

    time: Callable[[], str]
    fills: list[Fill] = field(default_factory=list)
    is_in_order: bool = True  # the fills are listed as they were made
    excuse: str = ""  # why none of it can be judged
    shares_excuse: str = ""
    prices_are_sure: bool = False  # an order can trade at no other price than the one that it shows
    has_reserves: bool = True  # an order can trade more than it shows
    limit: Number = None  # the arriving order's, where the feed shows that
    most: Number = None  # its size
    ranks_by_number: bool = False  # an order may show later than it came, and its number tells when that was
    withdrawn: Collection[Name] = ()  # cancelled or moved in the same event
    unchanged: Container[Name] = ()  # filled, but left in the book as they were
    spent: Container[Name] = ()  # all that they showed had traded earlier in the event


def _excuse(ahead: Order, order: Order, got: Mapping[Order, Number], trade: Trade) -> str:
    """How an order could lawfully trade before one that seems to be ahead."""
    if ahead.id in trade.withdrawn and ahead not in got and order.id not in trade.unchanged:
        return reasons.PREVENTED
    if ahead.rank == order.rank:
        if ahead.latest >= order.earliest:
            return reasons.PLACE_UNKNOWN
        if trade.ranks_by_number and int(order.id) < int(ahead.id):
            return reasons.SHOWN_LATE
    return ""


def overtaking(book: Book, got: Mapping[Order, Number], trade: Trade, by_time: bool) -> dict[Order, Order | str]:
    """Each filled order that was not in turn, with one that it passed over, or else with why that proves nothing.

    They are all of one side. It looks no further than the fills reach.
    """
    turns = {order: turn for turn, order in enumerate(got)}
    due = OrderedDict(turns)
    found: dict[Order, Order | str] = {}
    for ahead in book.in_turn(next(iter(got)).side):
        due.pop(ahead, None)
        if not due:
            break
        traded_first: list[Order] = []
        if got.get(ahead, 0) < ahead.remaining:
            traded_first = list(due)
        elif trade.is_in_order and by_time:
            traded_first = list(takewhile(lambda order: turns[order] < turns[ahead], due))  # noqa: B023
        for order in traded_first:
            if order.rank == ahead.rank and not by_time:
                del due[order]
            elif excuse := _excuse(ahead, order, got, trade):
                found.setdefault(order, excuse)
            else:
                found[order] = ahead
                del due[order]
    return found
