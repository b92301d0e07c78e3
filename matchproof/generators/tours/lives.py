"""The life of an order with terms, in a small book. Any event may follow any other, and each is aimed at that order.

A narrow fault needs a term, a history and a certain meeting. Small books and sizes make all three likely at once.
"""

from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal

from matchproof.generators.blends import OF_A_STOP
from matchproof.generators.tours.stage import MOST_STOPS, Stage
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.referee.model import OPPOSITE, SIDES, Order
from matchproof.rulebook import house_rules as house
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.order_types import CALLS, PAIRS

MOST_RESTING = 7
REACH = 3  # steps from the middle, beyond which new orders are drawn back
MILLISECOND = timedelta(milliseconds=1)
PAIR_NAMES = ("G1", "G2", "G3")


class Life:
    def __init__(self, stage: Stage) -> None:
        self.stage, self.floor, self.trader, self.blend = stage, stage.floor, stage.trader, stage.blend
        self.book, self.bench = stage.book, stage.bench
        self._hero: Order | None = None
        uses, revises = stage.uses, "revise" in stage.uses
        self._events: dict[Callable[[Order], Requests], float] = {
            self.join: 3,
            self.hit: 5,
            self.clear_the_way: 0.8,
            self.resize: 1.2 * revises,
            self.reprice: 1.5 * revises,
            self.drive: 2 * revises,
            self.end: 0.6,
            self.pass_time: 1.5 * ("gtd" in uses),
            self.restart: 2 * ("recovery" in uses),
            self.call: 2 * (CALLS in uses),
            self.trade_nearby: 3 * bool(self.blend.stops),
            self.another: 1.5,
            self.change_account: 2 * (house.ACCOUNTS in uses),
            self.outrun: 3 * (house.RESTING_MARKET in uses),
        }

    def _small(self) -> int:
        return self.floor.between(1, 9)

    def _is_live(self, order: Order | None) -> bool:
        return order is not None and self.bench.live(order.id) is order and not order.is_at_market

    # Births

    def _resting_price(self, side: str) -> int:
        best = self.stage.best(side)
        ticks = (-TOWARDS[side] if best is None else best) + self.floor.pick((-1, 0, 0, 0, 1))
        return self.stage.short_of_crossing(side, max(-REACH, min(REACH, ticks)))

    def _place(self, side: str, ticks: int, rather: str | None = None, rate: float = 0.6) -> Requests:
        order = self.trader.plain(side, self.stage.short_of_crossing(side, ticks), self._small())
        return self.stage.enter(self.stage.dress(order, True, rather, rate))

    def _partner(self, first: Message, ticks: int) -> Message:
        floor, stage, side = self.floor, self.stage, first["side"]
        if self.blend.stops and floor.takes(0.6):
            order = self.trader.plain(side if floor.takes(0.8) else OPPOSITE[side], ticks, self._small())
            if stage.venue.contract.rule(house.PAIRS):
                order |= {"side": side, "quantity": first.get("quantity", order["quantity"])}
            return stage.stop(stage.dress(order, True, rate=0.3), away=floor.between(0, 1))
        ticks = stage.short_of_crossing(OPPOSITE[side], ticks + TOWARDS[side] * floor.between(1, 3))
        return stage.dress(self.trader.plain(OPPOSITE[side], ticks, self._small()), True, rate=0.3)

    def birth(self) -> Requests:
        """A large order with the tour's own term, or with another of the episode's."""
        floor, stage, side = self.floor, self.stage, self.floor.pick(SIDES)
        terms = [each for each in self.blend.terms if each.capability == self.blend.focus and floor.takes(0.7)]
        term = floor.pick(terms or self.blend.terms) if self.blend.terms else None
        if term is not None and term.field == "peg":
            anchor = OPPOSITE[side] if term.value == "market" else side
            yield from self._place(anchor, self._resting_price(anchor), rate=0.2)
        ticks = self._resting_price(side)
        if term is not None and (term.field == "min_quantity" or floor.takes(0.15)):  # it trades before it rests
            yield from self._place(OPPOSITE[side], ticks + TOWARDS[side], rate=0.2)
            ticks = stage.best(OPPOSITE[side]) or 0
        order = self.trader.plain(side, ticks, floor.between(10, 30))
        if term is not None and term not in self.blend.modes + self.blend.stops and not self.book.in_call:
            stage.add(term, order)
            order |= {"min_quantity": stage.venue.quantity(floor.between(1, 6))} if "min_quantity" in order else {}
        stage.dress(order, "funds" not in order, rate=0.7 if term in self.blend.modes else self.blend.stacking)
        for dated in (each for each in self.blend.terms if each.capability == "gtd" and floor.takes(0.5)):
            stage.add(dated, order)
        if term in self.blend.modes:
            self.blend.give_to_a_regular(order, stage.venue, floor)
        elif term in self.blend.stops and len(stage.waiting()) < MOST_STOPS:
            stage.stop(order, term, floor.between(0, 1))
        yield from self._enter_perhaps_in_a_pair(order, ticks)
        self._hero = self.bench.live(order["id"]) or self._hero

    def _enter_perhaps_in_a_pair(self, order: Message, ticks: int) -> Requests:
        """A name serves again, and in each instrument."""
        floor, stage, orders = self.floor, self.stage, [order]
        free = sorted(set(PAIR_NAMES) - {each.oco for each in stage.live()})
        if PAIRS in stage.uses and free and not self.book.in_call and floor.takes(0.7):
            orders = [each | {"oco": free[0]} for each in (order, self._partner(order, ticks))]
        for place, each in enumerate(orders if floor.takes(0.6) else orders[::-1]):
            if not (place and OF_A_STOP.isdisjoint(each) and stage.laws.may_refuse(each, self.book)):
                yield from stage.enter(each)

    def another(self, hero: Order) -> Requests:
        yield from self.birth()
        self._hero = hero if self.floor.takes(0.5) else self._hero

    # Events

    def join(self, hero: Order) -> Requests:
        """At its price, or just beside it. Beside a stop it is another stop, or something for it to meet."""
        floor, stage, side = self.floor, self.stage, hero.side
        if not hero.is_stop:
            yield from self._place(side, stage.ticks(hero) + floor.pick((0, 0, 0, 1, -1)), hero.trader)
        elif len(stage.waiting()) < MOST_STOPS and floor.takes(0.5):
            order = stage.dress(self.trader.plain(side, stage.last(), self._small()), True, hero.trader, 0.3)
            yield from stage.enter(stage.stop(order, away=floor.between(0, 2)))
        else:
            ticks = self._stop_price(hero) + TOWARDS[side] * floor.between(1, 3)
            yield from self._place(OPPOSITE[side], ticks, hero.trader)

    def clear_the_way(self, hero: Order) -> Requests:
        """Cancel what is ahead of it, or all that shows its side's best price."""
        if not hero.is_stop:
            reach = self.stage.reach(OPPOSITE[hero.side], self.stage.ticks(hero))
            others = reach[: reach.index(hero)] if self.floor.takes(0.5) else [e for e in reach if e is not hero]
            yield from self.stage.cancel(others)

    def _telling_size(self, order: Message, target: Order, reach: list[Order]) -> int:
        """Just into the target, or just through; and for an order with a condition, about what it could have."""
        floor, lots = self.floor, self.trader.lots
        others = [each for each in reach if each.trader != order["trader"]]
        has_a_condition = order.get("time_in_force") == "fok" or not {"min_quantity", "all_or_none"}.isdisjoint(order)
        if has_a_condition and floor.takes(0.8):
            counted = [each for each in others if not each.all_or_none or floor.takes(0.4)]
            return max(1, sum(lots(each.remaining) for each in counted) + floor.pick((1, 1, 0)))
        ahead = reach[: reach.index(target)]
        passed = sum(lots(each.remaining) for each in ahead if each in others or order.get("self_trade") == "decrement")
        shown, left = lots(target.shown or target.remaining), lots(target.remaining)
        if floor.takes(0.5) and not target.all_or_none:
            return passed + floor.between(1, max(1, min(shown + 1, left // 2)))
        whole = sum(lots(each.remaining) for each in others) - passed
        return max(1, passed + floor.pick((shown, shown, left, whole, whole + 3)) + floor.pick((-1, 0, 0, 1)))

    def _resized(self, order: Message, lots: int, reach: list[Order]) -> Message:
        """An order that was dressed before its size was known."""
        floor, venue = self.floor, self.stage.venue
        if "funds" in order:
            prices = [
                each.price or venue.middle
                for each in reach
                if each.trader != order["trader"]
                for _ in range(self.trader.lots(each.remaining))
            ]
            worth = sum(prices[:lots], Decimal(0)) + venue.figures.tick * floor.pick((0, 0, -1, -1, 1))
            worth += venue.middle * floor.pick((0, 0, 0, 3, 7, 10 * (lots > len(prices)))) / 10
            return order | {"funds": show(EXACT.multiply(max(worth, venue.figures.tick), venue.instrument.lot))}
        if "min_quantity" in order:
            order["min_quantity"] = venue.quantity(lots if floor.takes(0.8) else floor.between(1, lots))
            lots += floor.pick((0, 0, 1, 5))
        if order.pop("visible", None) and lots > 1:
            order["visible"] = venue.quantity(max(-(-lots // 10), floor.between(1, lots // 2)))
        return order | {"quantity": venue.quantity(lots)}

    def hit(self, target: Order) -> Requests:
        floor, stage, side = self.floor, self.stage, OPPOSITE[target.side]
        if target.is_stop:
            yield from self.trade_nearby(target)
            return
        ticks = stage.ticks(target) + TOWARDS[side] * floor.pick((0, 0, 0, 1, 2))
        order = stage.dress(self.trader.plain(side, ticks, 9), False, target.trader, 0.65)
        if target in (reach := stage.reach(side, ticks)):
            yield from stage.deliver(self._resized(order, self._telling_size(order, target, reach), reach))

    def resize(self, hero: Order) -> Requests:
        lots = self.trader.lots(hero.remaining)
        return self.stage.revise(hero, None, max(1, lots + self.floor.pick((-1, 1, -lots // 2, 5))))

    def reprice(self, hero: Order) -> Requests:
        """Most often to the back of another order's queue."""
        floor, stage = self.floor, self.stage
        ticks = stage.short_of_crossing(hero.side, stage.ticks(hero) + floor.pick((-1, 1, -1, 1, 0)))
        if not hero.is_stop and floor.takes(0.5):
            yield from self._place(hero.side, ticks, hero.trader, 0.8)
        yield from stage.revise(hero, ticks, floor.between(5, 30) if floor.takes(0.25) else None)

    def drive(self, hero: Order) -> Requests:
        """It is revised to meet the other side, where something has often just been put for it."""
        floor, stage, other = self.floor, self.stage, OPPOSITE[hero.side]
        if hero.is_stop or hero.peg == "following":
            return
        if stage.best(other) is None or floor.takes(0.6):
            yield from self._place(other, stage.ticks(hero) + TOWARDS[hero.side], hero.trader, 0.8)
        if (best := stage.best(other)) is not None and self._is_live(hero):
            ticks = best + TOWARDS[hero.side] * floor.pick((0, 0, 0, 1))
            yield from stage.revise(hero, ticks, floor.between(1, 30) if floor.takes(0.25) else None)

    def end(self, hero: Order) -> Requests:
        """It or the other of its pair. Nothing of its terms may then stick to its id, which an engine may refuse."""
        floor, stage = self.floor, self.stage
        order = floor.pick([each for each in stage.live() if each is hero or (hero.oco and each.oco == hero.oco)])
        yield from stage.cancel([order])
        if floor.takes(0.5):
            ticks = self._resting_price(order.side) if order.is_stop else stage.ticks(order)
            heir = self.trader.plain(order.side, stage.short_of_crossing(order.side, ticks), floor.between(5, 20))
            yield from stage.send(heir | {"id": order.id} if floor.takes(0.7) else heir)
            self._hero = self.bench.live(order.id) or self.bench.live(heir["id"])

    def pass_time(self, hero: Order) -> Requests:
        """Until just before or just after an order expires, or would have."""
        floor = self.floor
        if times := self.stage.expiries():
            moment = floor.pick([times[0], *times, *[hero.expires or times[0]] * 2])
            for request in floor.advance(moment + MILLISECOND * floor.pick((-1, 1, 1))):
                assert isinstance(request, dict)
                yield from self.stage.send(request)

    def restart(self, hero: Order) -> Requests:
        return self.floor.perhaps_restart(1)

    def call(self, hero: Order) -> Requests:
        return self.stage.call_or_uncross()

    def change_account(self, hero: Order) -> Requests:
        if not hero.is_stop:
            yield from self.stage.send({"op": "revise", "id": hero.id, "account": f"AC{self.floor.number()}"})

    def outrun(self, hero: Order) -> Requests:
        """A market order for more than there is, and then orders of any price to meet what rests of it."""
        floor, stage, side = self.floor, self.stage, self.floor.pick(SIDES)
        there = self.trader.lots(self.book.sides[OPPOSITE[side]].volume_within(None))
        for lots in [there + floor.between(5, 20), self._small()][: floor.between(1, 2)]:
            yield from stage.send(self.trader.plain(side, None, lots))
        for _ in range(floor.between(1, 5)):
            whose, ticks = floor.pick((side, OPPOSITE[side], OPPOSITE[side])), stage.last() + floor.between(-3, 3)
            order = self.trader.plain(whose, ticks, self._small())
            yield from stage.send(stage.dress(order, to_rest=whose == side, rate=0.4))
        yield from stage.cancel(self.bench.at_market(self.book) if floor.takes(0.6) else [])

    def _stop_price(self, stop: Order) -> int:
        """The last step short of it. A trailing one is taken to be near the last trade."""
        sent = self.stage.sent.get(stop.id, {})
        if sent.get("if_touched") and "stop_price" in sent:
            return self.stage.venue.ticks(Decimal(sent["stop_price"])) - TOWARDS[stop.side]
        if price := sent.get("stop_price"):
            return self.stage.venue.ticks(self.book.figures.next_price(Decimal(price), -TOWARDS[stop.side]))
        return self.stage.last() + TOWARDS[stop.side] * self.floor.pick((-2, -1, 0, 0, 1))

    def trade_nearby(self, hero: Order) -> Requests:
        """Just short of a stop's price, or just beyond: a trade, or whatever the orders' terms make of one."""
        floor, stage = self.floor, self.stage
        if not (stops := stage.waiting()):
            yield from self.another(hero)
            return
        stop = hero if hero.is_stop else floor.pick(stops)
        ticks = self._stop_price(stop) + TOWARDS[stop.side] * floor.pick((0, 1, 1, 2))
        side = floor.pick([each for each in SIDES if stage.short_of_crossing(each, ticks) == ticks] or SIDES)
        maker = stage.dress(self.trader.plain(side, ticks, floor.between(1, 4)), True, rate=0.2)
        yield from stage.send(maker)
        if (target := self.floor.referee.resting.get(maker["id"])) is not None:
            yield from self.hit(target)
        if self.book.in_call and floor.takes(0.6):
            yield from stage.call_or_uncross()

    def move(self) -> Requests:
        floor, stage = self.floor, self.stage
        if not self._is_live(self._hero):
            heirs = [
                each for each in stage.live() if each.id in stage.sent and each.remaining > 3 * self.book.figures.lot
            ]
            self._hero = floor.pick(heirs) if heirs and floor.takes(0.4) else None
        if (hero := self._hero) is None:
            yield from self.birth()
            return
        others = [each for each in self.book.orders() if each is not hero]
        yield from stage.cancel([floor.pick(others) for _ in others[MOST_RESTING:]])
        subject = floor.pick(stage.live() or [hero]) if floor.takes(0.2) else hero
        if self._is_live(subject):
            (event,) = floor.random.choices(list(self._events), list(self._events.values()))
            yield from event(subject)
            yield from self.trader.look(0.35)
