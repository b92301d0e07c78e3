"""Order flow from a plain seeded generator, which is far quicker than Hypothesis.

It never looks at a reply, so requests can be sent ahead. Some cancels and revisions therefore find their order
gone, as real ones do.
"""

import random

from matchproof.generators.mix import Mix
from matchproof.protocol.engine import Message
from matchproof.rulebook.venue import Venue

BOOK_EVERY = 100  # requests
USUAL_DEPTH = 60  # orders that the flow tries to keep open
MOST_DRIFT = 20  # ticks from the middle
BACKSTOP_TICKS, BACKSTOP_LOTS = 40, 100_000  # so that no market order outruns the book, which is left open
SIZES = (1, 1, 2, 3, 5, 5, 9, 10, 10, 11, 20, 25, 40, 50, 51, 75, 100, 101, 150, 200, 500)
AWAY = (0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 5, 8)


class Flow:
    def __init__(self, venue: Venue, mix: Mix, seed: str) -> None:
        self._venue, self._uses = venue, mix.uses
        self._random = random.Random(seed).random
        self._sent = self._drift = 0
        self._open: list[Message] = []
        self._split_minimum = venue.figures.split_minimum if mix.splits else None
        self._icebergs = "iceberg" in mix.uses and venue.takes_icebergs
        self._makers = "market-makers" in mix.uses and venue.contract.is_metal
        self._immediate = [kind for kind in ("ioc", "fok", "market-orders") if kind in mix.uses]
        self._scale = 500 if mix.deep else 1

    def _below(self, limit: int) -> int:
        return int(self._random() * limit)

    def _size(self) -> int:
        return SIZES[self._below(len(SIZES))] * self._scale if self._random() < 0.7 else 1 + self._below(120)

    def _ticks(self, side: str, away: int) -> int:
        return self._drift - away if side == "buy" else self._drift + 1 + away

    def _order(self, side: str, ticks: int | None, lots: int) -> Message:
        self._sent += 1
        return self._venue.order(self._sent, side, ticks, lots)

    def _submit(self) -> Message:
        chance = self._random
        side, lots = "buy" if chance() < 0.5 else "sell", self._size()
        crossing = chance() < 0.12
        kind = (
            self._immediate[self._below(len(self._immediate))]
            if crossing and self._immediate and chance() < 0.5
            else ""
        )
        if kind == "market-orders":
            return self._order(side, None, min(lots, 50))
        flagged = self._split_minimum is not None and chance() < 0.4
        if flagged and self._split_minimum is not None:
            lots += self._split_minimum - 1
        order = self._order(
            side, self._ticks(side, -1 - self._below(3) if crossing else AWAY[self._below(len(AWAY))]), lots
        )
        if flagged:
            order["split_the_spread"] = True
        if kind:
            order["time_in_force"] = kind
            return order
        if self._icebergs and lots > 1 and chance() < 0.12:
            least = -(-lots // 10)
            order["visible"] = str(least + self._below((lots - least + 1) // 2))
        if self._makers and chance() < 0.2:
            order["market_maker"] = True
        if "gtc" in self._uses and chance() < 0.1:
            order["time_in_force"] = "gtc"
        if not crossing or chance() < 0.2:
            self._open.append(order)
        return order

    def _change(self) -> Message:
        place = self._below(len(self._open))
        order = self._open[place]
        if "revise" not in self._uses or self._random() < 0.75:
            self._open[place] = self._open[-1]
            self._open.pop()
            return {"op": "cancel", "id": order["id"]}
        if self._random() < 0.5:
            return {"op": "revise", "id": order["id"], "quantity": str(self._size())}
        ticks = self._ticks(order["side"], self._below(5) - 1)
        return {"op": "revise", "id": order["id"], "price": self._venue.price(ticks)}

    def episode(self, orders: int) -> list[Message]:
        """A reset, so many new orders with their cancels and revisions, and looks at the book."""
        requests = [self._venue.reset()]
        if "market-orders" in self._uses and orders > 2:
            requests += [
                self._order(side, self._ticks(side, BACKSTOP_TICKS), BACKSTOP_LOTS) for side in ("buy", "sell")
            ]
        while self._sent < orders:
            chance = self._random()
            if chance < 0.02:
                self._drift = max(-MOST_DRIFT, min(MOST_DRIFT, self._drift + (1 if chance < 0.01 else -1)))
            changing = self._random() * (len(self._open) + 2 * USUAL_DEPTH) < len(self._open)
            requests.append(self._change() if changing else self._submit())
            if len(requests) % BOOK_EVERY == 0:
                requests.append(self._venue.book())
        return [*requests, self._venue.book()]
