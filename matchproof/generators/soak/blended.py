"""The soak's flow with a few of the common order types. It sees no reply, so it keeps to what can be followed."""

import random
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal

from matchproof.generators.blends import Blend, that_go_together, with_needs
from matchproof.generators.mix import SPLITS, Mix
from matchproof.generators.soak.flow import BACKSTOP_TICKS, MOST_DRIFT, Flow
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.referee.model import OPPOSITE
from matchproof.rulebook import house_rules as house
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.order_types import BANDS, CALLS, PAIRS
from matchproof.rulebook.venue import Venue

STOPS_WITH_A_LIMIT = ("stop-limit", "trailing-stop", "protected-stop")
MOST_TYPES = 4  # in an episode
OUTRUNNING_LOTS = 3000
KEEN_ORDERS_WATCHED = 4
BAND_TICKS = BACKSTOP_TICKS + MOST_DRIFT + 1  # each way, so that it holds every valid order
_PREVENTION = tuple(f"stp-{mode}" for mode in ("cancel-newest", "cancel-oldest", "cancel-both", "decrement"))
# What these do together is open, or can be told only by a look at the book between two requests.
_KEPT_APART = {
    CALLS: {"post-only", "all-or-none", PAIRS, *_PREVENTION},
    "stop-limit": {"following-pegs", PAIRS},
    "trailing-stops": {"following-pegs", PAIRS},
    house.TRAIL_BY_SHARE: {PAIRS},
    house.TO_LIMIT: {"hidden-orders", house.CORRIDOR},
    house.TRANSFER: {"post-only"},
    "post-only": {"hidden-orders", "all-or-none", *_PREVENTION},
}


def _clash(one: frozenset[str], other: frozenset[str]) -> bool:
    return any(b in _KEPT_APART.get(a, ()) or a in _KEPT_APART.get(b, ()) for a in one for b in other)


def blend_for(offered: list[str], claims: frozenset[str], seed: str) -> Blend:
    chosen: frozenset[str] = frozenset()
    for name in that_go_together(random.Random(seed).sample(offered, len(offered)), claims):
        if len(chosen) < MOST_TYPES and not _clash(with_needs([name]), chosen):
            chosen |= with_needs([name])
    return Blend(chosen, rate=0.08)


class BlendedFlow(Flow):
    def __init__(self, venue: Venue, mix: Mix, seed: str, spoils: Sequence[str], blend: Blend) -> None:
        super().__init__(venue, Mix(mix.uses - {SPLITS}), seed, spoils)
        self._blend, self._venue = blend, blend.market(venue, self, BAND_TICKS)
        # A stop that the last trade had passed may go off at the next, and rest unseen. Only the book can tell.
        self._keen_orders_to_watch = 0

    def _new_orders(self, most: int) -> list[Message]:
        uses = self._blend.uses
        if CALLS in uses and most > 12 and self.takes(0.01):
            return self._call(self.between(3, 12))
        if PAIRS in uses and most > 1 and self.takes(0.06):
            return self._pair()
        if BANDS in uses and self._spoils and self.takes(0.01):
            side = "buy" if self.takes(0.5) else "sell"
            return [self._order(side, TOWARDS[side] * (BAND_TICKS + 1), self._size())]
        if house.RESTING_MARKET in uses and self.takes(0.01):
            self._open.append(self._order("buy" if self.takes(0.5) else "sell", None, OUTRUNNING_LOTS))
            return self._open[-1:]
        order = self._submit()
        self._blend.dress(order, self._venue, self, passive=self._open[-1:] == [order])
        return [*self._restarts(), order, *self._settling(order)]

    def _backstops(self) -> list[Message]:
        """Where what is left of a market order is not open, it may outrun the book."""
        is_settled = house.RESTING_MARKET in self._blend.uses or self._venue.figures.limits
        return [] if is_settled else super()._backstops()

    def _restarts(self) -> list[Message]:
        return [{"op": "restart"}] if "recovery" in self._blend.uses and self.takes(0.002) else []

    def _is_keen(self, order: Message) -> bool:
        if "price" not in order:
            return True
        ticks = self._venue.ticks(Decimal(order["price"]))
        return (ticks - self._ticks(order["side"], 0)) * TOWARDS[order["side"]] >= 0

    def _change(self) -> Message:
        change = super()._change()
        if self._keen_orders_to_watch and "price" in change:
            return {"op": "revise", "id": change["id"], "quantity": self._venue.quantity(self._size())}
        return change

    def _settling(self, order: Message) -> list[Message]:
        """Whether an order with a minimum rests is open, and so is whether a stop has gone off at once."""
        requests = [{"op": "cancel", "id": order["id"]}] if "min_quantity" in order else []
        if order.get("type") in STOPS_WITH_A_LIMIT:
            self._keen_orders_to_watch = KEEN_ORDERS_WATCHED
            requests.append(self._venue.book())
        elif self._keen_orders_to_watch and self._is_keen(order):
            self._keen_orders_to_watch -= 1
            requests.append(self._venue.book())
        if house.ACCOUNTS in self._blend.uses and self._open and self.takes(0.05):
            requests.append({"op": "revise", "id": self._open[-1]["id"], "account": order["id"]})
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
        if self.takes(0.5):  # a few keen orders, so that several prices tie
            count, keenest = self.between(2, 4), -6
        else:
            keenest = -3
        orders = [self._resting("buy" if self.takes(0.5) else "sell", self.between(keenest, 1)) for _ in range(count)]
        self._open += orders
        symbol, reference = self._venue.symbol, self._venue.price(self._drift + self.between(-4, 4))
        uncross = {"op": "uncross", "symbol": symbol, "reference_price": reference}
        return [{"op": "call", "symbol": symbol}, *orders, uncross]
