"""Order flow from a plain seeded generator, which is far quicker than Hypothesis.

It never looks at a reply, so requests can be sent ahead. Some cancels and revisions therefore find their order
gone, as real ones do.
"""

import random
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain

from matchproof.generators.mix import Mix, telling_sizes
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.venue import Venue

BOOK_EVERY = 100  # requests
USUAL_DEPTH = 60  # orders that the flow tries to keep open
MOST_DRIFT = 20  # ticks from the middle
BACKSTOP_TICKS, BACKSTOP_LOTS = 40, 100_000  # so that no market order outruns the book, which is left open
SIZES = (1, 1, 2, 3, 5, 5, 9, 10, 10, 11, 20, 25, 40, 50, 51, 75, 100, 101, 150, 200, 500)
STRETCH = 500  # orders of a life that are sent at a time
SPOILS, SPOILT = ("FND-tick", "FND-quantity", "FND-id"), 0.01  # clauses, and the share of requests that break one
DEEP_SCALE = 500
AWAY = (0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 5, 8)


class Flow:
    """It is the Chance that the terms' generators draw on, too. `spoils` are those of SPOILS that it is to break."""

    def __init__(self, venue: Venue, mix: Mix, seed: str, spoils: Sequence[str] = ()) -> None:
        self._spoils, self._keeps_track = spoils, False
        self._venue, self._uses, self._immediate = venue, mix.uses, mix.immediate
        self._generators = [term.generate for term in mix.terms if term.generate]
        self._random = random.Random(seed).random
        self._sent = self._drift = 0
        self.now = usual_time(venue.day)
        self._open: list[Message] = []
        self._sizes = [size * (DEEP_SCALE if mix.deep else 1) for size in SIZES]
        if not venue.contract.by_name:
            self._sizes += [size for edge in telling_sizes(venue) for size in (edge - 1, edge, 3 * edge) if size]

    def takes(self, rate: float) -> bool:
        return self._random() < rate

    def between(self, least: int, most: int) -> int:
        return least + self._below(most - least + 1)

    def _below(self, limit: int) -> int:
        return int(self._random() * limit)

    def _size(self) -> int:
        draw = self._random
        if self._venue.figures.lot != 1 and draw() < 0.08:  # some of these do not survive a binary float
            return self.between(1, 2100)
        return self._sizes[int(draw() * len(self._sizes))] if draw() < 0.7 else 1 + int(draw() * 120)

    def _ticks(self, side: str, away: int) -> int:
        return self._drift - away if side == "buy" else self._drift + 1 + away

    def _order(self, side: str, ticks: int | None, lots: int) -> Message:
        self._sent += 1
        return self._venue.order(self._sent, side, ticks, lots)

    def _submit(self) -> Message:
        chance = self._random
        side, lots = "buy" if chance() < 0.5 else "sell", self._size()
        crossing = chance() < 0.12
        term = None
        if crossing and self._immediate and chance() < 0.5:
            term = self._immediate[self._below(len(self._immediate))]
            if term is None:
                return self._order(side, None, min(lots, 50))
        away = -1 - self._below(3) if crossing else AWAY[int(chance() * len(AWAY))]
        order = self._order(side, self._ticks(side, away), lots)
        if term is not None:
            order |= term.fixed_fields
        for generate in self._generators:
            generate(order, self._venue, self, term is None)
        if term is not None:
            return order
        if not crossing or chance() < 0.2 or self._keeps_track:
            self._open.append(order)
        return order

    def _new_orders(self, most: int) -> list[Message]:
        """The next order, with any requests that go with it."""
        return [self._submit()]

    def _change(self) -> Message:
        place = int(self._random() * len(self._open))
        order = self._open[place]
        if "revise" not in self._uses or self._random() < 0.75 or "type" in order or "oco" in order:
            self._open[place] = self._open[-1]
            self._open.pop()
            return {"op": "cancel", "id": order["id"]}
        if self._random() < 0.5:
            return {"op": "revise", "id": order["id"], "quantity": self._venue.quantity(self._size())}
        ticks = self._ticks(order["side"], self._below(5) - 1)
        return {"op": "revise", "id": order["id"], "price": self._venue.price(ticks)}

    def _backstops(self) -> list[Message]:
        return [self._order(side, self._ticks(side, BACKSTOP_TICKS), BACKSTOP_LOTS) for side in ("buy", "sell")]

    def _spoilt(self) -> Message:
        """An order that must be refused: off the tick, for part of a lot, or with the id of an earlier one."""
        side, spoil = "buy" if self.takes(0.5) else "sell", self._spoils[self._below(len(self._spoils))]
        order = self._order(side, self._ticks(side, self._below(4) - 2), self._size())
        if spoil == "FND-id":
            return order | {"id": self._open[-1]["id"]}
        field, unit = (
            ("price", self._venue.figures.tick) if spoil != "FND-quantity" else ("quantity", self._venue.instrument.lot)
        )
        return order | {field: show(Decimal(order[field]) + unit / 2)}

    def _stretch(self, orders: int) -> Iterator[Message]:
        """Up to so many new orders in all, with their cancels and revisions, and looks at the book."""
        draw, count = self._random, 0
        while self._sent < orders:
            chance = draw()
            if chance < 0.02:
                self._drift = max(-MOST_DRIFT, min(MOST_DRIFT, self._drift + (1 if chance < 0.01 else -1)))
            if chance > 1 - SPOILT and self._spoils and self._open:
                yield self._spoilt()
                count += 1
            depth = len(self._open)
            if draw() * (depth + 2 * USUAL_DEPTH) < depth:
                yield self._change()
                count += 1
            elif self._sent < orders:
                for request in self._new_orders(orders - self._sent):
                    yield request
                    count += 1
            if count % BOOK_EVERY == 0:
                yield self._venue.book()
                count += 1
        yield self._venue.book()

    def moves(self, orders: int) -> tuple[list[Message], Iterator[Message]]:
        """A reset, and then so many orders, each made as it is needed."""
        backstops = self._backstops() if "market-orders" in self._uses and orders > 2 else []
        return [self._venue.reset()], chain(backstops, self._stretch(orders))

    def episode(self, orders: int) -> list[Message]:
        """The same, as one list."""
        return list(chain(*self.moves(orders)))

    def life(self, orders: int | None) -> Iterator[list[Message]]:
        """The same in stretches, without end if there is no count. Every order is cancelled in time, if it rests."""
        self._keeps_track = True
        yield [self._venue.reset()]
        backstops: list[Message] = []
        while orders is None or self._sent < orders:
            renewed = [{"op": "cancel", "id": each["id"]} for each in backstops]
            goal = self._sent + STRETCH if orders is None else min(orders, self._sent + STRETCH)
            backstops = self._backstops() if "market-orders" in self._uses and goal > self._sent + 2 else []
            yield [*backstops, *renewed, *self._stretch(goal)]
