"""Hypothesis strategies for short runs of orders, aimed so that they reach the rules."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from hypothesis import strategies as st

from matchproof.generators.mix import SPLITS, Mix, telling_sizes
from matchproof.protocol.engine import Message
from matchproof.rulebook.terms import terms_on
from matchproof.rulebook.venue import Venue

SIDES = st.sampled_from(("buy", "sell"))
_USUALLY = st.sampled_from((True, True, False))
_AWAY = st.sampled_from((0, 0, 0, 0, 1, 2))  # ticks from the best price, so that queues form
Draw = Callable[[st.SearchStrategy[Any]], Any]
COMMON = 0.3  # of orders in a soak


@cache
def _sizes(edges: tuple[int, ...], deep: bool) -> st.SearchStrategy[int]:
    if deep:
        return st.integers(10_000, 60_000)
    near = sorted({edge + by for edge in edges for by in (-1, 0, 1) if edge + by > 0})
    return st.one_of(st.integers(1, 30), st.integers(1, 3 * max(edges)), st.sampled_from(near))


class _OfTheBook(NamedTuple):
    percent: int
    more: int


@cache
def _taking(sizes: st.SearchStrategy[int]) -> st.SearchStrategy[int | _OfTheBook]:
    """Made once, since Hypothesis is slow to check a new strategy."""
    part = st.integers(1, 110).map(lambda percent: _OfTheBook(percent, 0))
    return st.one_of(part, sizes, st.integers(-1, 1).map(lambda more: _OfTheBook(100, more)))


class Drawn:
    """Chance, as Hypothesis deals it: a common term comes two times in three, and a rare one every other time."""

    now: datetime | None = None

    def __init__(self, draw: Draw) -> None:
        self._draw = draw

    def takes(self, rate: float) -> bool:
        return bool(self._draw(_USUALLY if rate > COMMON else st.booleans()))

    def between(self, least: int, most: int) -> int:
        return int(self._draw(st.integers(least, most)))


class Desk:
    """Makes valid requests for one market, drawing each choice from Hypothesis."""

    def __init__(self, venue: Venue, mix: Mix) -> None:
        self.venue, self.mix = venue, mix
        self.sent: list[Message] = []
        least = venue.figures.split_minimum if SPLITS in mix.uses else None
        self._splits = least is not None
        self._sizes = _sizes((int(least),) if least else telling_sizes(venue), mix.deep)

    def _new(self, side: str, ticks: int | None, lots: int) -> Message:
        """`ticks` counts towards the other side: 0 is this side's usual best price."""
        if ticks is not None:
            ticks = ticks if side == "buy" else 1 - ticks
        self.sent.append(self.venue.order(len(self.sent) + 1, side, ticks, lots))
        return self.sent[-1]

    def _with_terms(self, draw: Draw, order: Message, passive: bool) -> Message:
        for term in self.mix.terms:
            assert term.generate is not None
            term.generate(order, self.venue, Drawn(draw), passive)
        return order

    def passive(self, draw: Draw, side: str, away: int | None = None) -> Message:
        order = self._new(side, -(draw(_AWAY) if away is None else away), draw(self._sizes))
        return self._with_terms(draw, order, passive=True)

    def aggressive(self, draw: Draw, side: str) -> Message:
        """An order sized by what has been sent to the other side, which it may or may not all reach."""
        facing = [self.venue.lots(each["quantity"]) for each in self.sent if each["side"] != side]
        size = draw(_taking(self._sizes))
        lots = size if isinstance(size, int) else sum(facing) * size.percent // 100 + size.more
        kind = draw(st.sampled_from(range(len(self.mix.immediate) + 1)))  # 0 is an ordinary limit order
        term = self.mix.immediate[kind - 1] if kind else None
        if kind and term is None:
            return self._new(side, None, max(1, lots // 4))
        reach = st.sampled_from((0, 0, 0, 1, 3) if self._splits else (1, 3, 2))
        order = self._new(side, draw(reach), max(1, lots))
        order |= term.fixed_fields if term else {}
        return self._with_terms(draw, order, passive=False)

    def cancel(self, draw: Draw) -> Message:
        return {"op": "cancel", "id": draw(st.sampled_from([each["id"] for each in self.sent]))}

    def revise(self, draw: Draw) -> Message:
        order = self.sent[draw(st.integers(0, len(self.sent) - 1))]
        fields = [
            "quantity",
            "price",
            *(term.field for term in terms_on(order) if term.revisable and term.kind == "lots"),
        ]
        request = {"op": "revise", "id": order["id"]}
        for field in draw(st.lists(st.sampled_from(fields), min_size=1, unique=True)):
            if field == "price":
                request[field] = self.venue.price(draw(st.integers(-2, 3)))
            else:
                request[field] = self.venue.quantity(draw(self._sizes))
        return request


@st.composite
def cases(draw: st.DrawFn, venues: Sequence[Venue], mix: Mix) -> list[Message]:
    """A reset, a queue of orders on one side, a few actions against it, and a look at the book."""
    desk = Desk(venues[draw(st.integers(0, len(venues) - 1))], mix)
    side, other = draw(st.permutations(("buy", "sell")))
    requests = [desk.venue.reset()]
    if desk.venue.contract.top_in_empty_side_is_open:
        requests.append(desk.passive(draw, side, away=3))
    requests += [desk.passive(draw, side) for _ in range(draw(st.integers(2, 7)))]
    actions = ["trade", "trade", "join", "cancel", *["revise"] * ("revise" in mix.uses)]
    for action in [*draw(st.lists(st.sampled_from(actions), max_size=3)), "trade"]:
        if action == "trade":
            requests.append(desk.aggressive(draw, other))
        elif action == "join":
            requests.append(desk.passive(draw, side))
        else:
            requests.append(desk.cancel(draw) if action == "cancel" else desk.revise(draw))
    return [*requests, desk.venue.book()]
