"""A log does not say who ended an order. This finds the cancels that the request before them may have caused.

Any cancel can be its trader's own, so one that is put down to a request never makes a finding by itself.
"""

from dataclasses import replace
from datetime import datetime

from matchproof.audit.market import Market
from matchproof.audit.order_types import may_be_due
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, new_prices
from matchproof.protocol.values import read_price, read_quantity
from matchproof.referee.bench import Bench
from matchproof.referee.meeting import Meeting, is_own
from matchproof.referee.model import Book, Order
from matchproof.referee.orders import read_order
from matchproof.rulebook.common_terms import BOTH, DECREMENT, NEWEST, OLDEST, STOP_TYPES


def arriving_order(request: Message, book: Book, bench: Bench, events: list[Message]) -> Order | None:
    """The order that a request brings to the book, as it is on arrival."""
    if request["op"] == "submit":
        order = read_order(request, book)
        order.is_stop = request.get("type") in STOP_TYPES
        order.price = next(iter(new_prices(events).get(order.id, ())), None) if order.peg else order.price
        if "funds" in request:
            order.remaining = book.facing(order).volume_within(None)
        return order
    if request["op"] != "revise" or "price" not in request or (known := bench.live(request["id"])) is None:
        return None
    lots = read_quantity(request["quantity"]) if "quantity" in request else known.remaining
    return replace(known, price=read_price(request["price"]), remaining=lots)


class Causes:
    """Of one request, with the books as they were before it. `events` are those put down to it so far.

    `priced` are the events that give its own order a price.
    """

    def __init__(
        self,
        request: Message,
        events: list[Message],
        market: Market,
        bench: Bench,
        now: datetime | None,
        priced: list[Message],
    ) -> None:
        self._request, self._events, self._bench, self._now = request, events, bench, now
        book, self._has_unseen = market.book, bool(market.unseen)
        self._order = order = arriving_order(request, book, bench, priced)
        self._fills = Outcome.of(events).fills
        self._traded = {name for key in self._fills for name in key[:2]}
        waiting = [each for each in bench.held.values() if each.is_stop and each.book is book] if self._fills else []
        self._stops = [*waiting, *([order] if order and order.is_stop and self._fills else [])]
        prevents = order is not None and order.self_trade and not order.is_stop
        self._met = Meeting(order, Outcome.of(()), None, bench).met if order and prevents else []

    @property
    def may_reduce(self) -> bool:
        return any(each and each.self_trade == DECREMENT for each in (self._order, *self._stops))

    @property
    def has_a_forbidden_trade(self) -> bool:
        """No cancel can explain one, whoever asked for it."""
        order, has_stop_traded = self._order, any(each.id in self._traded for each in self._stops)
        if order is None or order.id not in self._traded or has_stop_traded:
            return False
        others = filter(None, map(self._bench.live, self._traded - {order.id}))
        return order.post_only or any(is_own(order, each) for each in others)

    def _live(self, name: str) -> Order | None:
        return self._order if self._order and self._order.id == name else self._bench.live(name)

    def _told(self, *kinds: str) -> set[str]:
        return {each["id"] for each in self._events if each["event"] in kinds}

    def may_end(self, name: str, later: set[str]) -> bool:
        """`later` are the orders that the log ends next, with no request between."""
        if name in (ended := self._told("cancelled", "expired")):
            return False
        if (order := self._live(name)) is None:
            return bool(self._order and self._order.self_trade)
        if order.oco is not None and self._has_acted(order, ended | {self._request.get("id", "")}, later):
            return True
        if order in self._stops:
            return self._may_end_a_stop(order)
        if order is self._order and self._may_end_on_arrival(order):
            return True
        if any(self._may_meet(stop, order) or self._may_meet(order, stop) for stop in self._stops):
            return True
        return self._may_be_prevented(order, later)

    def may_concern(self, name: str) -> bool:
        """A far wider test: whether any of the terms in play could have a bearing on an order's end."""
        traders = {each.trader for each in (self._order, *self._stops) if each and each.self_trade}
        if (order := self._live(name)) is None:
            return bool(traders)
        return order.trader in traders or order in self._stops or (order.oco is not None and bool(self._fills))

    def _has_acted(self, order: Order, ended: set[str], later: set[str]) -> bool:
        """Whether the other of its pair may have."""
        is_asked = self._request["op"] == "cancel"
        names = self._traded | (ended if is_asked else self._told("cancelled", "expired"))
        others = [*filter(None, map(self._live, names)), *self._stops, *(e for e in self._met if e.id in later)]
        return any(each.oco == order.oco and each.id != order.id for each in others)

    def _may_end_a_stop(self, stop: Order) -> bool:
        has_run_out = stop.price is None and stop.book.facing(stop).volume_within(None) <= sum(self._fills.values())
        has_a_condition = bool(stop.self_trade or stop.post_only or stop.minimum)
        return (stop.id in self._traded and stop.price is None) or has_run_out or has_a_condition

    def _may_end_on_arrival(self, order: Order) -> bool:
        if order.id not in self._traded and (order.minimum or may_be_due(self._request, self._now)):
            return True
        if (order.post_only and order.book.within_reach(order)) or (order.self_trade and self._has_unseen):
            return True
        if order.self_trade == DECREMENT:
            return bool(self._met) and order.id not in self._told("reduced")
        return bool(self._met) and (order.self_trade != OLDEST or order.all_or_none)

    @staticmethod
    def _may_meet(arriving: Order, resting: Order) -> bool:
        is_reached = resting.price is None or arriving.accepts(resting.price)
        return is_own(arriving, resting) and arriving.side != resting.side and is_reached

    def _may_be_prevented(self, order: Order, later: set[str]) -> bool:
        if self._order is None or order not in self._met or self._order.self_trade == NEWEST:
            return False
        return self._order.self_trade != BOTH or self._order.id in later | self._told("cancelled")
