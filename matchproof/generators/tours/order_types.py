"""A tour for each of the common order types. Its episodes add each other one that the engine has, a few at a time."""

import random
from datetime import timedelta
from decimal import Decimal

from matchproof.errors import Unsupported
from matchproof.generators.blends import BANDS, CALLS, OF_AN_INSTRUMENT, ORDER_TYPES, PAIRS, TICKS, Blend, usable_in
from matchproof.generators.mix import SPLITS, Mix
from matchproof.generators.tours.books import next_day, opening, venues_in_turn
from matchproof.generators.tours.borderline import borderline
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show, show_time
from matchproof.referee.model import OPPOSITE, SIDES, Order
from matchproof.referee.validity import is_plainly_valid
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue

MOVES = 42  # in an episode
PARTNERS = 3  # in each episode
EPISODES = -(-(len(ORDER_TYPES) - 1) // PARTNERS)  # so that every pair meets, from each side
MOST_STOPS = 6  # that wait at once
MILLISECOND = timedelta(milliseconds=1)


class Blender:
    """A trader's moves, with the blend's terms on their orders, and the moves that only those terms have."""

    def __init__(self, floor: Floor, venue: Venue, blend: Blend) -> None:
        self.floor, self.blend, self.bench = floor, blend, floor.referee.bench
        self.trader = trader = Trader(floor, venue, without=frozenset({SPLITS, "stop-orders"}))
        trader.has_regulars = False
        uses = blend.uses
        self._weights = {
            self.usual: 10,
            self.borderline: 1.5 if uses & OF_AN_INSTRUMENT else 0.3,
            self.at_an_edge: 2 * bool(uses & {TICKS, BANDS}),
            self.pair: 2.5 * (PAIRS in uses),
            self.call: 0.7 * (CALLS in uses),
            self.wait: 2 * ("gtd" in uses),
            self.sweep: 1.5 * bool(blend.stops),
            self.cancel_a_stop: 0.3 * bool(blend.stops),
        }

    @property
    def venue(self) -> Venue:
        return self.trader.venue

    def _waiting(self) -> list[Order]:
        return [each for each in self.bench.held.values() if each.book is self.trader.book]

    def _is_wanted(self, order: Message) -> bool:
        """Few stops are to be ones that an engine may refuse, or set off at once."""
        if order.keys().isdisjoint(("stop_price", "trail")):
            return True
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
        if request["op"] == "revise" and order is not None and order.peg == "following":
            request = {field: value for field, value in request.items() if field != "price"}
        if request.keys() != {"op", "id"} or request["op"] != "revise":
            yield request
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
        for order in self.blend.pair(first, second, self.venue, floor):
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


def _family(floor: Floor, capability: str) -> str:
    """Mostly the first that the engine has, which is price-time if it has that; the others take turns."""
    claims, waived = floor.client.claims, floor.client.waivers.clauses
    families = [
        family
        for family, (first, *_) in shelf().families.items()
        if first.capability in claims and usable_in(first, [capability], waived)
        if not floor.client.venues or Mix().venues(family, floor.client.venues)
    ]
    if not families or (floor.client.venues and capability in OF_AN_INSTRUMENT):
        raise Unsupported(f"the engine has no market in which {capability} can be tried")
    others = families[1:] or families
    return others[(floor.turn // 3 + len(capability)) % len(others)] if floor.turn % 3 == 2 else families[0]


def _partners(floor: Floor, capability: str, family: str) -> list[str]:
    """Each round of episodes deals out all the others afresh."""
    offered = floor.client.usable - {capability} - (OF_AN_INSTRUMENT if floor.client.venues else set())
    others = usable_in(shelf().families[family][0], offered, floor.client.waivers.clauses)
    hands = -(-len(others) // PARTNERS) + (len(others) <= 2 * PARTNERS)  # with few, it also goes alone
    random.Random(f"{floor.run_seed} {capability} {floor.turn // hands}").shuffle(others)
    return others[floor.turn % hands * PARTNERS :][:PARTNERS]


def order_type(capability: str, floor: Floor) -> Requests:
    family = _family(floor, capability)
    uses = frozenset({capability, *_partners(floor, capability, family)})
    blend = Blend(uses, rate=floor.pick((0.15, 0.25, 0.4)), stacking=floor.pick((0.2, 0.6)))
    venues = [
        blend.market(each, floor, floor.between(3, 8))
        for each in venues_in_turn(floor, family, floor.pick((1, 1, 1, 2)))
    ]
    yield from opening(floor, venues)
    blenders = [Blender(floor, each, blend) for each in venues]
    for blender in blenders if blend.stops and floor.takes(0.85) else ():
        yield from blender.first_trade()
    night = MOVES // 2 if "gtd" in uses and not floor.client.venues and floor.takes(0.2) else None
    for number in range(MOVES):
        if floor.is_lost:
            return
        blender = floor.pick([blenders[0], *blenders])
        yield from blender.night() if number == night and len(blenders) == 1 else blender.move()
        yield from floor.perhaps_restart(0.12 if "recovery" in uses else 0.005)
    for blender in blenders:
        yield from () if floor.is_lost else blender.trader.sweep_clean()
