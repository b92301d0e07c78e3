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
    is_passed: bool = False  # by the last trade before its entry, so that it may go off at any time

    def beyond(self, stop_price: Decimal, price: Decimal) -> Decimal:
        """How far a price lies past a stop price; below zero, short of it."""
        return EXACT.multiply(EXACT.subtract(price, stop_price), TOWARDS[self.order.side])

    def _trailed(self, stop_price: Decimal | None, prices: Iterable[Decimal]) -> Decimal | None:
        for price in prices if self.trail is not None else ():
            behind = EXACT.fma(self.trail or 0, TOWARDS[self.order.side], price)
            stop_price = behind if stop_price is None or self.beyond(behind, stop_price) > 0 else stop_price
        return stop_price

    def _furthest_past(self, stop_price: Decimal | None, prices: list[Decimal], trails: bool) -> Decimal:
        furthest = Decimal(-1)
        for price in prices:
            furthest = furthest if stop_price is None else max(furthest, self.beyond(stop_price, price))
            stop_price = self._trailed(stop_price, [price]) if trails else stop_price
        return furthest

    def must_go(self, prices: list[Decimal], in_sequence: bool) -> bool:
        return self._furthest_past(self.farthest, prices, trails=in_sequence) > 0

    def may_go(self, prices: list[Decimal], in_sequence: bool) -> bool:
        nearest = self.nearest if in_sequence else self._trailed(self.nearest, prices)
        return self.is_passed or self._furthest_past(nearest, prices, trails=True) >= 0

    def may_start_from(self, prices: list[Decimal]) -> None:
        self.nearest = self._trailed(self.nearest, prices)

    def follow(self, prices: list[Decimal]) -> None:
        self.farthest, self.nearest = self._trailed(self.farthest, prices), self._trailed(self.nearest, prices)
