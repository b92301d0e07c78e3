"""Self-trade prevention in a log that gives no mode for it.

An arriving order seems to pass over an order, or to stop short, and a cancel follows. The order that was in its way is
taken to have gone first; or the arriving one is taken to have been for just what it traded.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import takewhile

from matchproof.audit.ordering import seconds_of
from matchproof.inputs import plain_name
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import Quantity
from matchproof.referee.bench import Bench
from matchproof.referee.model import Order

PREVENTED, ASKED = "prevented", "asked"  # what a log says of a cancel
LONGEST_EVENT = Decimal("0.01")  # seconds between an order and a cancel that it causes
_OF_PREVENTION = re.compile(r"self(trad|match|cross)|wash|internali[sz]|expiredinmatch|^(stp|smp)|(stp|smp)$")
_OF_A_REQUEST = re.compile(r"user|request|client|manual|trader|customer")


@lru_cache(maxsize=256)
def cause_in(reason: str) -> str:
    """Of the words that a log gives for a cancel."""
    words = plain_name(reason)
    is_prevented = _OF_PREVENTION.search(words) or re.search(r"(?i)\b(stp|smp)\b", reason)
    return PREVENTED if is_prevented else ASKED if _OF_A_REQUEST.search(words) else ""


@dataclass(frozen=True)
class Cancel:
    name: str
    cause: str = ""
    stamp: str = ""


@dataclass
class Explanation:
    first: set[str] = field(default_factory=set)  # the resting orders that went before the arriving one traded
    traded: Quantity | None = None  # where the arriving order was stopped: what it had traded
    is_possible: bool = False  # it may have acted, though the log does not show that it did


def _owner(order: Order) -> str | None:
    return order.trader or order.account


class Prevention:
    """Of one arriving order, with the book as it was before it."""

    def __init__(self, order: Order, events: list[Message], stamp: str, bench: Bench) -> None:
        self._order, self._stamp, self._bench = order, stamp, bench
        fills = [(key, lots) for key, lots in Outcome.of(events).fills.items() if order.id in key[:2]]
        self._traded = sum(lots for _, lots in fills)
        self._got: dict[str, Quantity] = {}
        for (buyer, seller, _), lots in fills:
            name = seller if buyer == order.id else buyer
            self._got[name] = self._got.get(name, 0) + lots
        self._filled = [each for each in map(bench.follower.resting.get, self._got) if each]

    def _evidence(self, cancel: Cancel, other: Order) -> bool | None:
        """True where the log shows that the two were kept apart, False where they may have been, and else None."""
        ours, theirs = _owner(self._order), _owner(other)
        if cancel.cause == ASKED or (ours and theirs and ours != theirs):
            return None
        if cancel.cause == PREVENTED or (ours and theirs):
            return True
        times = [each for each in map(seconds_of, (self._stamp, cancel.stamp)) if each is not None]
        return None if len(times) == 2 and abs(times[1] - times[0]) > LONGEST_EVENT else False

    def _was_in_the_way(self, other: Order) -> bool:
        if self._traded < self._order.remaining:
            return True
        at_its_price = [each for each in self._filled if each.price == other.price and other.book.figures.by_time]
        return any(map(other.is_keener_than, self._filled)) or any(other.earliest < e.latest for e in at_its_price)

    def _left_within_reach(self) -> Iterator[Order]:
        order = self._order
        for level in takewhile(lambda level: order.accepts(level.price), order.book.facing(order)):
            yield from (each for each in level.orders.values() if self._got.get(each.id, 0) < each.remaining)

    def explain(self, cancels: Iterable[Cancel], may_be_guessed: bool) -> Explanation:
        """`may_be_guessed`: the arriving order's own end needs no evidence, as an immediate order's does."""
        order, found = self._order, Explanation()
        by_order = {each.name: each for each in cancels}
        own = by_order.pop(order.id, None)
        for cancel in by_order.values():
            other = self._bench.follower.resting.get(cancel.name)
            if not other or other.book is not order.book or other.side == order.side or other.oco or not other.price:
                continue
            if other.id in self._got or not order.accepts(other.price):
                continue
            if (is_shown := self._evidence(cancel, other)) is None:
                continue
            if self._was_in_the_way(other) or cancel.cause == PREVENTED:
                found.first |= {other.id} if is_shown else set()
                found.is_possible |= not is_shown
            elif not order.book.figures.by_time:  # whether it had a part in the share-out cannot be told
                found.is_possible |= any(other.price == each.price for each in self._filled)
        if own is not None and self._traded < order.remaining:
            self._stop_short(own, found, may_be_guessed)
        return found

    def _stop_short(self, own: Cancel, found: Explanation, may_be_guessed: bool) -> None:
        if all(each.id in found.first for each in self._left_within_reach()):
            return  # nothing was left for it
        wanted, last = self._order.remaining - self._traded, None
        for other in self._left_within_reach():
            is_reached = wanted > 0 or (other.price == last and not other.book.figures.by_time)
            if (is_shown := self._evidence(own, other)) is not None:
                # Some engines stop an order that crosses one of its own, whether or not it would get so far.
                found.traded = self._traded if is_shown and is_reached else None
                found.is_possible |= found.traded is None and (not self._traded if is_shown else may_be_guessed)
                return
            if is_reached:
                wanted, last = wanted - (other.shown or 0) + self._got.get(other.id, 0), other.price
