"""The soak's flow with a few of the common order types. It sees no reply, so it keeps to what can be followed."""

import random
from collections.abc import Sequence
from datetime import timedelta

from matchproof.generators.blends import BANDS, CALLS, PAIRS, Blend
from matchproof.generators.mix import SPLITS, Mix
from matchproof.generators.soak.flow import BACKSTOP_TICKS, MOST_DRIFT, Flow
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.referee.model import OPPOSITE
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.venue import Venue

MOST_TYPES = 4  # in an episode
BAND_TICKS = BACKSTOP_TICKS + MOST_DRIFT + 1  # each way, so that it holds every valid order
_PREVENTION = tuple(f"stp-{mode}" for mode in ("cancel-newest", "cancel-oldest", "cancel-both", "decrement"))
# What these do together is open, or can be told only by a look at the book between two requests.
_KEPT_APART = {
    CALLS: {"post-only", "all-or-none", PAIRS, *_PREVENTION},
    "stop-limit": {"following-pegs", PAIRS},
    "trailing-stops": {"following-pegs", PAIRS},
    "post-only": {"hidden-orders", "all-or-none", *_PREVENTION},
}


def blend_for(offered: list[str], seed: str) -> Blend:
    chosen: set[str] = set()
    for name in random.Random(seed).sample(offered, len(offered)):
        clashes = any(name in _KEPT_APART.get(each, ()) or each in _KEPT_APART.get(name, ()) for each in chosen)
        if len(chosen) < MOST_TYPES and not clashes:
            chosen.add(name)
    return Blend(frozenset(chosen), rate=0.08)


class BlendedFlow(Flow):
    def __init__(self, venue: Venue, mix: Mix, seed: str, spoils: Sequence[str], blend: Blend) -> None:
        super().__init__(venue, Mix(mix.uses - {SPLITS}), seed, spoils)
        self._blend, self._venue = blend, blend.market(venue, self, BAND_TICKS)

    def _new_orders(self, most: int) -> list[Message]:
        uses = self._blend.uses
        if CALLS in uses and most > 12 and self.takes(0.01):
            return self._call(self.between(3, 12))
        if PAIRS in uses and most > 1 and self.takes(0.06):
            return self._pair()
        if BANDS in uses and self._spoils and self.takes(0.01):
            side = "buy" if self.takes(0.5) else "sell"
            return [self._order(side, TOWARDS[side] * (BAND_TICKS + 1), self._size())]
        order = self._submit()
        self._blend.dress(order, self._venue, self, passive=self._open[-1:] == [order])
        return [*self._restarts(), order, *self._settling(order)]

    def _restarts(self) -> list[Message]:
        return [{"op": "restart"}] if "recovery" in self._blend.uses and self.takes(0.002) else []

    def _settling(self, order: Message) -> list[Message]:
        """Whether an order with a minimum rests is open, and so is whether a stop has gone off at once."""
        requests = [{"op": "cancel", "id": order["id"]}] if "min_quantity" in order else []
        requests += [self._venue.book()] if "price" in order and order.get("type", "limit") != "limit" else []
        if "gtd" in self._blend.uses and self.takes(0.1):
            self.now += timedelta(milliseconds=self.between(1, 300))
            requests.append({"op": "advance", "time": show_time(self.now)})
        return requests

    def _resting(self, side: str, away: int) -> Message:
        return self._order(side, self._ticks(side, away), self._size())

    def _pair(self) -> list[Message]:
        side = "buy" if self.takes(0.5) else "sell"
        first, second = (self._resting(each, self.between(0, 3)) for each in (side, OPPOSITE[side]))
        orders = self._blend.pair(first, second, self._venue, self)
        self._open += orders
        return orders

    def _call(self, count: int) -> list[Message]:
        orders = [self._resting("buy" if self.takes(0.5) else "sell", self.between(-3, 1)) for _ in range(count)]
        self._open += orders
        symbol = self._venue.symbol
        uncross = {"op": "uncross", "symbol": symbol, "reference_price": self._venue.price(self._drift)}
        return [{"op": "call", "symbol": symbol}, *orders, uncross]
