"""The moves of a tour of the common order types."""

from datetime import timedelta
from decimal import Decimal

from matchproof.generators.blends import (
    BANDS,
    CALLS,
    OF_AN_INSTRUMENT,
    PAIRS,
    REGULARS,
    TICKS,
    Blend,
)
from matchproof.generators.mix import SPLITS
from matchproof.generators.tours.books import next_day
from matchproof.generators.tours.borderline import borderline
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show, show_time
from matchproof.referee.model import OPPOSITE, SIDES, Order
from matchproof.referee.validity import is_plainly_valid
from matchproof.rulebook.common_values import LIVES, TOWARDS
from matchproof.rulebook.terms import terms_on
from matchproof.rulebook.venue import Venue

MOST_STOPS = 6  # that wait at once
MILLISECOND = timedelta(milliseconds=1)
CROWDS, LADDER = (12, 20, 40, 70), 24  # orders, and the most prices that they take up
PAIR_NAMES = ("G1", "G2", "G3")
_CONDITIONS = ("post_only", "min_quantity", "all_or_none", "funds")


class Blender:
    """A trader's moves, with the blend's terms on their orders, and the moves that only those terms have."""

    def __init__(self, floor: Floor, venue: Venue, blend: Blend) -> None:
        self.floor, self.blend, self.bench = floor, blend, floor.referee.bench
        self._with_terms: list[str] = []  # ids
        self.trader = trader = Trader(floor, venue, without=frozenset({SPLITS, "stop-orders"}))
        trader.has_regulars = False
        uses = blend.uses
        self._weights = {
            self.usual: 10,
            self.borderline: 1.5 if uses & OF_AN_INSTRUMENT else 0.3,
            self.at_an_edge: 2 * bool(uses & {TICKS, BANDS}),
            self.pair: 2.5 * (PAIRS in uses),
            self.call: (1.5 if blend.focus == CALLS else 0.6) * (CALLS in uses),
            self.wait: 2 * ("gtd" in uses),
            self.sweep: 1.5 * bool(blend.stops),
            self.stop: (3 if blend.focus in {each.capability for each in blend.stops} else 1) * bool(blend.stops),
            self.cancel_a_stop: 0.3 * bool(blend.stops),
            self.probe: 3 * bool(blend.terms),
            self.reuse_an_id: 0.5 * bool(blend.terms),
        }

    @property
    def venue(self) -> Venue:
        return self.trader.venue

    def _waiting(self) -> list[Order]:
        return [each for each in self.bench.held.values() if each.book is self.trader.book]

    def _is_wanted(self, order: Message) -> bool:
        """Few stops are to be ones that an engine may refuse, or set off at once."""
        if order.keys().isdisjoint(("stop_price", "trail")):
            return "oco" not in order or not self.floor.referee.laws.may_refuse(order, self.trader.book)
        is_doubtful = self.floor.referee.laws.may_refuse(order, self.trader.book)
        return len(self._waiting()) < MOST_STOPS and (not is_doubtful or self.floor.takes(0.15))

    def _dressed(self, plain: Message) -> Message:
        floor, venue, order = self.floor, self.venue, dict(plain)
        facing = self.trader.book.sides[OPPOSITE[order["side"]]].best()
        is_passive = "price" in order and not (
            facing and next(iter(facing.orders.values())).accepts(Decimal(order["price"]))
        )
        terms = self.blend.dress(order, venue, floor, is_passive)
        if not self._is_wanted(order):
            return plain
        spoilers = [term.borderline for term in terms if term.borderline]
        if spoilers and floor.takes(0.08):
            floor.pick(spoilers)(order, venue, floor)
        if "self_trade" in order and is_passive and "type" not in order and floor.takes(0.25):
            del order["self_trade"]  # a resting order needs none
            self.trader.left_alone.add(order["id"])
        return order

    def send(self, request: Message) -> Requests:
        """Then settle any order whose place is open, so that the episode can go on."""
        order = self.bench.live(request.get("id", ""))
        is_tied = request["op"] == "revise" and order is not None and (order.peg == "following" or order.oco)
        if is_tied and self.floor.referee.laws.may_refuse(request, self.trader.book):
            request = {field: value for field, value in request.items() if field != "price"}
        if request.keys() != {"op", "id"} or request["op"] != "revise":
            yield request
        if request["op"] == "submit" and any(each.is_occasional for each in terms_on(request)):
            self._with_terms.append(request["id"])
            if request["id"] in self.floor.referee.resting and self.floor.takes(0.35):
                self.trader.aim_at(request["id"])
        if any(self.bench.strays.values()):
            yield self.venue.book()
        for stray in list(self.bench.strays):
            yield {"op": "cancel", "id": stray.id}

    def _each(self, requests: Requests, dressing: bool = True) -> Requests:
        for request in requests:
            assert isinstance(request, dict)
            is_new = request["op"] == "submit" and is_plainly_valid(request, self.venue.figures)
            yield from self.send(self._dressed(request) if is_new and dressing else request)

    def usual(self) -> Requests:
        return self._each(self.trader.move())

    def borderline(self) -> Requests:
        return self._each(borderline(self.trader), dressing=False)

    def probe(self) -> Requests:
        """To just the price of an order with terms, with about the lots that reach it or that are there to be had."""
        floor, trader, venue, resting = self.floor, self.trader, self.venue, self.floor.referee.resting
        targets = [resting[name] for name in self._with_terms if name in resting and resting[name].book is trader.book]
        if not targets or (target := floor.pick(targets)).price is None:
            return
        side, ticks = OPPOSITE[target.side], venue.ticks(target.price)
        reach = trader.book.within_reach(Order("", trader.book, side, target.price, 0))
        ahead = sum(each.remaining for each in reach[: reach.index(target)])
        whole = sum(each.remaining for each in reach)
        edges = (ahead, ahead + target.remaining, whole, whole, whole - target.remaining)
        lots = max(1, trader.lots(floor.pick(edges)) + floor.pick((-1, 0, 0, 1)))
        order = trader.plain(side, ticks, lots)
        conditions = [each for each in self.blend.terms if each.field in _CONDITIONS]
        if conditions and floor.takes(0.6):
            self.blend.add(floor.pick(conditions), order, venue, floor, passive=False)
        elif "fok" in trader.mix.uses and floor.takes(0.35):
            order["time_in_force"] = "fok"
        if self.blend.modes and floor.takes(0.7):
            self.blend.give_to_a_regular(order, venue, floor, target.trader)
        yield from self.send(order)
        yield from trader.look(0.5)

    def reuse_an_id(self) -> Requests:
        """Nothing of a finished order's terms may stick to its id. An engine is free to refuse it."""
        floor, trader, side = self.floor, self.trader, self.trader.side()
        if live := [name for name in self._with_terms[-4:] if self.bench.live(name)]:
            yield from self.send({"op": "cancel", "id": live[-1]})
        if ended := [name for name in self._with_terms[-4:] if not self.bench.live(name)]:
            name = live[-1] if live and live[-1] in ended else floor.pick(ended)
            yield from self.send(trader.plain(side, trader.resting_ticks(side), trader.size()) | {"id": name})

    def crowd(self) -> Requests:
        """Many of one term at once, each at the next price or the same. A sweep or the clock then takes them all."""
        floor, trader, venue, side = self.floor, self.trader, self.venue, self.trader.side()
        terms = [each for each in self.blend.terms if each.capability == self.blend.focus] or self.blend.terms
        term, step = floor.pick(terms) if terms else None, floor.pick((0, 1, 1))
        count, start = floor.pick(CROWDS), trader.resting_ticks(side)
        for place in range(count):
            ticks = start - TOWARDS[side] * (step * place % LADDER)
            order = trader.plain(side, ticks, floor.between(2, 4))
            if term in self.blend.stops:  # each trades the next price, and so sets off the next
                stop = trader.plain(OPPOSITE[side], ticks, venue.lots(order["quantity"]))
                self.blend.add(term, stop, venue, floor, passive=False)
                yield from () if floor.referee.laws.may_refuse(stop, trader.book) else self.send(stop)
            elif term in self.blend.modes:
                self.blend.give_to_a_regular(order, venue, floor, REGULARS[0])
            elif term is not None and term.field not in ("funds", "min_quantity"):
                self.blend.add(term, order, venue, floor, passive=True)
            yield from self.send(order)
        if "gtd" in self.blend.uses and floor.takes(0.7):
            yield from self._each(floor.advance(floor.now + timedelta(milliseconds=max(LIVES) + 1)))
        yield venue.book()
        taker = trader.plain(OPPOSITE[side], start - TOWARDS[side] * LADDER, floor.pick((9, 3 * count)))
        if self.blend.modes:
            self.blend.give_to_a_regular(taker, venue, floor, REGULARS[0])
        yield from self.send(taker)
        yield venue.book()

    def first_trade(self) -> Requests:
        """Some venues take no stop before one."""
        for side in SIDES:
            yield self.trader.plain(side, 0, 1)

    def at_an_edge(self) -> Requests:
        """A price beside an edge of the table or the band, by any of the ticks."""
        floor, figures, trader = self.floor, self.venue.figures, self.trader
        edges = [*(start for start, _ in figures.ticks[1:]), *(figures.band or ())]
        tick = floor.pick([figures.tick, *(tick for _, tick in figures.ticks)])
        price = {"price": show(EXACT.fma(tick, floor.pick((-2, -1, -1, 0, 0, 1, 1, 2)), floor.pick(edges)))}
        order = trader.some_order() if "revise" in trader.mix.uses and floor.takes(0.4) else None
        if order is not None and order.id not in trader.left_alone:
            yield from self.send({"op": "revise", "id": order.id} | price)
        else:
            request = trader.plain(floor.pick(SIDES), 0, trader.size())
            request = self._dressed(request) if floor.takes(0.5) else request
            field = "stop_price" if "stop_price" in request and floor.takes(0.6) else "price"
            yield from self.send(request | ({field: price["price"]} if field in request else {}))
        yield from trader.look(0.6)

    def pair(self) -> Requests:
        floor, trader, side = self.floor, self.trader, self.trader.side()
        first = trader.with_terms(trader.plain(side, trader.resting_ticks(side), trader.size()), passive=True)
        away = self.venue.ticks(Decimal(first["price"])) + TOWARDS[side] * floor.between(1, 3)
        second = trader.plain(OPPOSITE[side], away, trader.size())
        taken = {each.oco for each in (*trader.book.orders(), *self._waiting())}
        free = [name for name in PAIR_NAMES if name not in taken]  # a name serves again, and in each instrument
        for order in self.blend.pair(first, second, self.venue, floor, *free[:1]):
            further = [each for each in self.blend.terms if each.field in ("time_in_force", "hidden")]
            if further and "price" in order and floor.takes(0.3):
                self.blend.add(floor.pick(further), order, self.venue, floor, passive=True)
            if self.blend.modes and floor.takes(0.3):
                self.blend.give_to_a_regular(order, self.venue, floor)
            if self._is_wanted(order):
                yield from self.send(order)
        trader.aim_at(first["id"])

    def wait(self) -> Requests:
        """Until just before or just after an order expires."""
        floor, live = self.floor, (*self.trader.book.orders(), *self._waiting())
        times = sorted(each.expires for each in live if each.expires and each.expires - floor.now < timedelta(hours=1))
        if times:
            yield from self._each(floor.advance(floor.pick([times[0], *times]) + MILLISECOND * floor.pick((-1, 1, 1))))
            yield from self.trader.look(0.5)

    def night(self) -> Requests:
        floor, trader = self.floor, self.trader
        for hours in (2, 30, 24 * 100):
            side = trader.side()
            dated = {"time_in_force": "gtd", "expires": show_time(floor.now + timedelta(hours=hours, minutes=7))}
            yield trader.plain(side, trader.resting_ticks(side), trader.size()) | dated
        yield from self._each(next_day(floor, [trader]), dressing=False)

    def sweep(self) -> Requests:
        """Through a few prices, with some behind them for the stops that it sets off."""
        floor, trader, waiting = self.floor, self.trader, self._waiting()
        side = floor.pick(waiting).side if waiting and floor.takes(0.75) else floor.pick(SIDES)
        start = trader.resting_ticks(OPPOSITE[side])
        for away in range(floor.between(1, 4)):
            yield from self.send(trader.plain(OPPOSITE[side], start + TOWARDS[side] * away, floor.between(1, 25)))
        yield from self._each(trader.take(side))

    def stop(self) -> Requests:
        """One that is just out of reach of the market, on either side of the best opposite price."""
        floor, trader, side = self.floor, self.trader, self.trader.side()
        for away in range(3):
            order = trader.plain(side, trader.resting_ticks(side) + TOWARDS[side] * away, trader.size())
            self.blend.add(
                floor.pick(self.blend.stops), trader.with_terms(order, passive=True), self.venue, floor, True
            )
            self.blend.dress(order, self.venue, floor, passive=True)
            if self._is_wanted(order):
                yield from self.send(order)
                break
        yield from self.sweep() if floor.takes(0.3) else ()

    def cancel_a_stop(self) -> Requests:
        if waiting := self._waiting():
            yield {"op": "cancel", "id": self.floor.pick(waiting).id}

    def call(self) -> Requests:
        """Orders whose part in an auction is open are cancelled before it."""
        floor, trader, symbol = self.floor, self.trader, self.venue.symbol
        middle = trader.resting_ticks(floor.pick(SIDES))
        plainer = Blend(self.blend.uses & {"hidden-orders", "gtd"}, self.blend.rate)
        yield {"op": "call", "symbol": symbol}
        for _ in range(floor.between(2, 9)):
            side = floor.pick(SIDES)
            order = trader.plain(side, middle + TOWARDS[side] * floor.pick((-1, 0, 0, 0, 1, 1, 2)), trader.size())
            plainer.dress(trader.with_terms(order, passive=True), self.venue, floor, passive=True)
            yield from self.send(order)
            if "revise" in trader.mix.uses and floor.takes(0.2):
                yield from self._each(trader.revise(), dressing=False)
            yield from self._each(trader.cancel(), dressing=False) if floor.takes(0.1) else ()
            yield from self.wait() if "gtd" in self.blend.uses and floor.takes(0.1) else ()
            yield from floor.perhaps_restart(0.15 if "recovery" in self.blend.uses else 0.01)
        for each in [each for each in trader.book.orders() if trader.book.within_reach(each)]:
            is_own = each.side == "buy" and (each.trader or "").startswith("Own")
            if (each.post_only or each.all_or_none or each.oco or is_own) and self.bench.live(each.id):
                yield {"op": "cancel", "id": each.id}
        yield from trader.look(0.4)
        yield {"op": "uncross", "symbol": symbol, "reference_price": self.venue.price(middle + floor.between(-3, 3))}
        yield from self._each(trader.look())

    def move(self) -> Requests:
        (chosen,) = self.floor.random.choices(list(self._weights), list(self._weights.values()))
        return chosen()
