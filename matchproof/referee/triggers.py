"""A stop that waits: which trades must set it off, and which may."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from matchproof.protocol.values import EXACT
from matchproof.referee.model import Order
from matchproof.rulebook.common_values import TOWARDS


@dataclass(eq=False)
class Trigger:
    order: Order
    clause: str
    immediate: str | None
    # Its stop price lies between these two. They differ where it is open from which trade a trailing stop starts.
    farthest: Decimal | None = None
    nearest: Decimal | None = None
    trail: Decimal | None = None
    is_passed: bool = False  # by the last trade before its entry, so that it may go off at any time until the next
    is_set_off_at_its_price: bool = False  # where a contract settles that
    if_touched: bool = False  # its stop price, or its activation price, is reached from the other side
    trail_share: Decimal | None = None
    activation: Decimal | None = None  # until a trade reaches it

    @property
    def trails(self) -> bool:
        return self.trail is not None or self.trail_share is not None

    def beyond(self, stop_price: Decimal, price: Decimal) -> Decimal:
        """How far a price lies past a stop price; below zero, short of it."""
        way = TOWARDS[self.order.side] * (-1 if self.if_touched and not self.trails else 1)
        return EXACT.multiply(EXACT.subtract(price, stop_price), way)

    def activates(self, price: Decimal) -> bool:
        way = TOWARDS[self.order.side] * (-1 if self.if_touched else 1)
        return self.activation is not None and EXACT.subtract(price, self.activation) * way >= 0

    def _counting(self, prices: list[Decimal], in_sequence: bool) -> tuple[list[Decimal], list[Decimal]]:
        """Of some trades, those that it surely sees and those that it may."""
        if self.activation is None:
            return prices, prices
        if not (reaching := list(filter(self.activates, prices))):
            return [], []
        if in_sequence:
            return prices[prices.index(reaching[0]) :], prices[prices.index(reaching[0]) :]
        return [max(reaching) if self.order.side == "buy" else min(reaching)], prices

    def _trailed(self, stop_price: Decimal | None, prices: Iterable[Decimal]) -> Decimal | None:
        for price in prices if self.trails else ():
            distance = self.trail or EXACT.multiply(price, self.trail_share or 0)
            behind = EXACT.fma(distance, TOWARDS[self.order.side], price)
            stop_price = behind if stop_price is None or self.beyond(behind, stop_price) > 0 else stop_price
        return stop_price

    def _furthest_past(self, stop_price: Decimal | None, prices: list[Decimal], trails: bool) -> Decimal:
        furthest = Decimal(-1)
        for price in prices:
            furthest = furthest if stop_price is None else max(furthest, self.beyond(stop_price, price))
            stop_price = self._trailed(stop_price, [price]) if trails else stop_price
        return furthest

    def must_go(self, prices: list[Decimal], in_sequence: bool) -> bool:
        past = self._furthest_past(self.farthest, self._counting(prices, in_sequence)[0], trails=in_sequence)
        return past > 0 or (past == 0 and self.is_set_off_at_its_price)

    def may_go(self, prices: list[Decimal], in_sequence: bool) -> bool:
        prices = self._counting(prices, in_sequence)[1]
        nearest = self.nearest if in_sequence else self._trailed(self.nearest, prices)
        return self.is_passed or self._furthest_past(nearest, prices, trails=True) >= 0

    def may_start_from(self, prices: list[Decimal]) -> None:
        self.nearest = self._trailed(self.nearest, prices if self.activation is None else [])

    def follow(self, prices: list[Decimal], in_sequence: bool) -> None:
        sure, possible = self._counting(prices, in_sequence)
        self.is_passed, self.activation = False, None if sure else self.activation
        self.farthest, self.nearest = self._trailed(self.farthest, sure), self._trailed(self.nearest, possible)
