"""The common order types in a busy book: a trader's usual moves with terms on their orders, nights and crowds."""

from datetime import timedelta
from decimal import Decimal

from matchproof.generators.blends import OF_A_STOP, REGULARS
from matchproof.generators.tours.books import next_day
from matchproof.generators.tours.stage import MOST_STOPS, Stage
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.referee.model import OPPOSITE
from matchproof.referee.validity import is_plainly_valid
from matchproof.rulebook.common_values import LIVES, TOWARDS

CROWDS, LADDER = (12, 20, 40, 70), 24  # orders, and the most prices that they take up


class Blender:
    def __init__(self, stage: Stage) -> None:
        self.stage, self.floor, self.trader, self.blend = stage, stage.floor, stage.trader, stage.blend

    def _dressed(self, plain: Message) -> Message:
        floor, stage, order = self.floor, self.stage, dict(plain)
        is_passive = "price" in order and not stage.reach(order["side"], stage.venue.ticks(Decimal(order["price"])))
        self.blend.dress(order, stage.venue, floor, is_passive)
        if not OF_A_STOP.isdisjoint(order):
            is_wanted = len(stage.waiting()) < MOST_STOPS and not stage.laws.may_refuse(order, stage.book)
            return order if is_wanted else plain
        if "self_trade" in order and is_passive and "type" not in order and floor.takes(0.25):
            del order["self_trade"]  # a resting order needs none
            self.trader.left_alone.add(order["id"])
        return order

    def _each(self, requests: Requests, dressing: bool = True) -> Requests:
        for request in requests:
            assert isinstance(request, dict)
            if request["op"] == "submit" and dressing and is_plainly_valid(request, self.stage.venue.figures):
                yield from self.stage.enter(self._dressed(request))
            else:
                yield from self.stage.send(request)

    def move(self) -> Requests:
        return self._each(self.trader.move())

    def night(self) -> Requests:
        floor, trader = self.floor, self.trader
        for hours in (2, 30, 24 * 100) if "gtd" in self.blend.uses else ():
            side = trader.side()
            order = self.stage.dress(trader.plain(side, trader.resting_ticks(side), trader.size()), to_rest=True)
            dated = {"time_in_force": "gtd", "expires": show_time(floor.now + timedelta(hours=hours, minutes=7))}
            yield from self.stage.send(order | dated)
        yield from self._each(next_day(floor, [trader]), dressing=False)

    def crowd(self) -> Requests:
        """Many of one term at once, each at the next price or the same. A sweep or the clock then takes them all."""
        floor, trader, stage, venue, side = self.floor, self.trader, self.stage, self.stage.venue, self.trader.side()
        terms = [each for each in self.blend.terms if each.capability == self.blend.focus] or self.blend.terms
        term, step = floor.pick(terms) if terms else None, floor.pick((0, 1, 1))
        count, start = floor.pick(CROWDS), trader.resting_ticks(side)
        for place in range(count):
            ticks = start - TOWARDS[side] * (step * place % LADDER)
            order = trader.plain(side, ticks, floor.between(2, 4))
            if term in self.blend.stops:  # each trades the next price, and so sets off the next
                stop = trader.plain(OPPOSITE[side], ticks, venue.lots(order["quantity"]))
                self.blend.add(term, stop, venue, floor, passive=False)
                yield from () if stage.laws.may_refuse(stop, trader.book) else stage.send(stop)
            elif term in self.blend.modes:
                self.blend.give_to_a_regular(order, venue, floor, REGULARS[0])
            elif term is not None and term.field not in ("funds", "min_quantity"):
                self.blend.add(term, order, venue, floor, passive=True)
            yield from stage.send(order)
        if "gtd" in self.blend.uses and floor.takes(0.7):
            yield from self._each(floor.advance(floor.now + timedelta(milliseconds=max(LIVES) + 1)))
        yield venue.book()
        taker = trader.plain(OPPOSITE[side], start - TOWARDS[side] * LADDER, floor.pick((9, 3 * count)))
        if self.blend.modes:
            self.blend.give_to_a_regular(taker, venue, floor, REGULARS[0])
        yield from stage.send(taker)
        yield venue.book()
