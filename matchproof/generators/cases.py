"""Hypothesis strategies for short runs of orders, aimed so that they reach the rules."""

from collections.abc import Sequence
from functools import cache

from hypothesis import strategies as st

from matchproof.generators.mix import Mix
from matchproof.protocol.engine import Message
from matchproof.rulebook.venue import Venue

SIDES = st.sampled_from(("buy", "sell"))
_USUALLY = st.sampled_from((True, True, False))
_AWAY = st.sampled_from((0, 0, 0, 0, 1, 2))  # ticks from the best price, so that queues form
_PERCENT = st.integers(1, 110)


@cache
def _sizes(edges: tuple[int, ...], deep: bool) -> st.SearchStrategy[int]:
    if deep:
        return st.integers(10_000, 60_000)
    near = sorted({edge + by for edge in edges for by in (-1, 0, 1) if edge + by > 0})
    return st.one_of(st.integers(1, 30), st.integers(1, 3 * max(edges)), st.sampled_from(near))


class Desk:
    """Makes valid requests for one market, drawing each choice from Hypothesis."""

    def __init__(self, venue: Venue, mix: Mix) -> None:
        self.venue, self.mix = venue, mix
        self.sent: list[Message] = []
        figures = venue.figures
        edges = (figures.threshold or 10, min(figures.cap or 100, 10_000))
        self._sizes = _sizes((figures.split_minimum,) if mix.splits and figures.split_minimum else edges, mix.deep)

    def _new(self, side: str, ticks: int | None, lots: int) -> Message:
        """`ticks` counts towards the other side: 0 is this side's usual best price."""
        if ticks is not None:
            ticks = ticks if side == "buy" else 1 - ticks
        self.sent.append(self.venue.order(len(self.sent) + 1, side, ticks, lots))
        return self.sent[-1]

    def _with_terms(self, draw: st.DrawFn, order: Message) -> Message:
        uses, least = self.mix.uses, self.venue.figures.split_minimum
        if self.mix.splits and least is not None and draw(_USUALLY):
            order["split_the_spread"] = True
            order["quantity"] = str(max(int(order["quantity"]), least))
        lots, rests = int(order["quantity"]), order.get("time_in_force") not in ("ioc", "fok")
        if "iceberg" in uses and self.venue.takes_icebergs and rests and lots > 1 and draw(st.booleans()):
            order["visible"] = str(draw(st.integers(-(-lots // 10), lots - 1)))
        if "market-makers" in uses and self.venue.contract.is_metal and draw(st.booleans()):
            order["market_maker"] = True
        return order

    def passive(self, draw: st.DrawFn, side: str, away: int | None = None) -> Message:
        order = self._new(side, -(draw(_AWAY) if away is None else away), draw(self._sizes))
        if "gtc" in self.mix.uses and draw(st.booleans()):
            order["time_in_force"] = "gtc"
        return self._with_terms(draw, order)

    def aggressive(self, draw: st.DrawFn, side: str) -> Message:
        """An order sized by what has been sent to the other side, which it may or may not all reach."""
        facing = [int(each["quantity"]) for each in self.sent if each["side"] != side]
        edges = st.integers(-1, 1).map(lambda by: sum(facing) + by)
        lots = draw(st.one_of(_PERCENT.map(lambda percent: sum(facing) * percent // 100), self._sizes, edges))
        kinds = ["limit", *(kind for kind in ("fok", "ioc", "market-orders") if kind in self.mix.uses)]
        kind = draw(st.sampled_from(kinds))
        if kind == "market-orders":
            return self._new(side, None, max(1, lots // 4))
        reach = st.sampled_from((0, 0, 0, 1, 3) if self.mix.splits else (1, 3, 2))
        order = self._new(side, draw(reach), max(1, lots))
        if kind != "limit":
            order["time_in_force"] = kind
        return self._with_terms(draw, order)

    def cancel(self, draw: st.DrawFn) -> Message:
        return {"op": "cancel", "id": draw(st.sampled_from([each["id"] for each in self.sent]))}

    def revise(self, draw: st.DrawFn) -> Message:
        order = self.sent[draw(st.integers(0, len(self.sent) - 1))]
        fields = ["quantity", "price", *["visible"] * ("visible" in order)]
        request = {"op": "revise", "id": order["id"]}
        for field in draw(st.lists(st.sampled_from(fields), min_size=1, unique=True)):
            request[field] = self.venue.price(draw(st.integers(-2, 3))) if field == "price" else str(draw(self._sizes))
        return request


@st.composite
def cases(draw: st.DrawFn, venues: Sequence[Venue], mix: Mix) -> list[Message]:
    """A reset, a queue of orders on one side, a few actions against it, and a look at the book."""
    desk = Desk(venues[draw(st.integers(0, len(venues) - 1))], mix)
    side, other = draw(st.permutations(("buy", "sell")))
    requests = [desk.venue.reset()]
    if desk.venue.contract.is_metal:  # whether an order into an empty side betters the market is open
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
