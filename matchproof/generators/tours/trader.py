"""Valid moves in one market, aimed at the edges of what rests there."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from matchproof.generators.mix import ORDER_CAPABILITIES, SPLITS, Mix, telling_sizes
from matchproof.generators.tours.floor import Floor
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import Quantity, show
from matchproof.referee.model import OPPOSITE, SIDES, Book, Level, Order
from matchproof.referee.topics.timetable import TRADING, has_timetable, phases_at
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.figures import CONFIGURABLE
from matchproof.rulebook.icebergs import MOST_SLICES, least_slice
from matchproof.rulebook.venue import Venue

REACH = 12  # ticks from the middle, within which orders stay


class Trader:
    """Each has tastes of its own, for sizes, terms and moves, so that some episodes are thick with any one of them."""

    def __init__(self, floor: Floor, venue: Venue, without: frozenset[str] = frozenset()) -> None:
        self.floor, self.venue, contract = floor, venue, venue.contract
        offered = (ORDER_CAPABILITIES | {"order-status", SPLITS}) & (floor.client.claims | contract.brings)
        self.mix = Mix().adding(offered - without, contract, floor.client.waivers.clauses)
        self.label: Callable[[Message], Message] = lambda order: order  # may give an order a watched account
        self.finished: list[str] = []  # ids that have been sent; some are still resting
        self.left_alone: set[str] = set()  # orders whose revision is left open
        self._tastes = [(term.generate, floor.pick((0, 1, 2, 3, 5))) for term in self.mix.terms if term.generate]
        self._largest = floor.pick((12, 40, 150, 150, 600, 5000))
        least = venue.figures.split_minimum
        self._edges = (int(least), 2 * int(least)) if least else telling_sizes(venue)
        self._favourite = floor.pick(SIDES)
        self._most_resting = floor.pick((4, 7, 18))
        self._loyalty = floor.pick((0.3, 0.6, 0.85))  # to one order, so that it comes by a long history
        self.has_regulars, self._regulars = floor.takes(0.3), 9000 + 4 * floor.number()  # traders with several orders
        self._hero: Order | None = None
        self._earlier: dict[str, list[Message]] = {}  # what each order has been revised from
        self.has_stops = (
            floor.claims("stop-orders") and "stop-orders" not in without and floor.judges(["ORD-stop"], contract)
        )
        self._weights = {
            self.rest: 4,
            self.queue_up: floor.pick((0.3, 0.8)) if venue.figures.by_time else 1,
            self.take: floor.pick((3, 4, 5)),
            self.cancel: floor.pick((0.3, 1, 2)),
            self.revise: floor.pick((0.5, 2, 4)) * ("revise" in self.mix.uses),
            self.empty: floor.pick((0, 0.2)),
            self.stop: floor.pick((0, 0, 0, 1, 2)) * self.has_stops,
        }

    @property
    def book(self) -> Book:
        return self.floor.referee.books[self.venue.symbol]

    @property
    def _is_trading(self) -> bool:
        contract = self.venue.contract
        return not has_timetable(contract) or phases_at(contract, self.floor.now) <= TRADING

    def follow_the_date(self) -> None:
        if not self.floor.claims(CONFIGURABLE):  # such an engine keeps the figures that it was given
            self.venue = replace(self.venue, day=self.floor.now.date())

    def lots(self, quantity: Quantity) -> int:
        return int(quantity // self.venue.figures.lot)

    def ticks(self, price: Decimal) -> int:
        return self.venue.ticks(price)

    def levels(self, side: str) -> list[Level]:
        return list(self.book.sides[side])

    def size(self) -> int:
        floor = self.floor
        if floor.takes(0.25):
            return max(1, floor.pick(self._edges) + floor.between(-1, 1))
        if floor.takes(0.15) and (orders := self.book.orders()):
            return max(1, self.lots(floor.pick(orders).remaining))
        return floor.between(1, self._largest if floor.takes(0.7) else 12)

    def side(self) -> str:
        return self._favourite if self.floor.takes(0.7) else OPPOSITE[self._favourite]

    def plain(self, side: str, ticks: int | None, lots: int) -> Message:
        order = self.venue.order(self.floor.number(), side, ticks, lots)
        if self.has_regulars and self.floor.takes(0.6):  # each keeps to one side of one market, so never meets itself
            number = self._regulars + 2 * self.floor.between(0, 1) + SIDES.index(side)
            order |= {"trader": f"R{number}", **self.venue.contract.order_fields(number)}
        self.finished.append(order["id"])
        return self.label(order)

    def with_terms(self, order: Message, passive: bool) -> Message:
        for generate, taste in self._tastes:
            self.floor.eagerness = taste
            generate(order, self.venue, self.floor, passive)
        self.floor.eagerness = 1
        return order

    def resting_ticks(self, side: str) -> int:
        """A price that does not cross: a queue's, a new best, or one behind."""
        floor, own, facing, keener = self.floor, self.levels(side), self.levels(OPPOSITE[side]), TOWARDS[side]
        best = self.ticks(own[0].price) if own else -2 * keener
        ticks = best + keener * floor.pick((0, 0, 0, 0, 0, 1, 1, -1, -1, -2))
        ticks = max(-REACH, min(REACH, ticks))
        if facing and (ticks - self.ticks(facing[0].price)) * keener >= 0:
            return self.ticks(facing[0].price) - keener
        return ticks

    def aim(self, side: str) -> tuple[int, int] | None:
        """A price that crosses, and a size at some edge of what it meets."""
        floor, facing = self.floor, self.levels(OPPOSITE[side])
        if not facing:
            return None
        reached = facing[: floor.pick((1, 1, 1, 1, 2, 3))]
        orders, ahead = list(reached[-1].orders.values()), sum(self.lots(each.volume) for each in reached[:-1])
        shown = [self.lots(each.shown or each.remaining) for each in orders]
        if floor.takes(0.6):
            lots = floor.between(1, max(1, sum(shown) // floor.pick((1, 1, 2, 5))))
        else:
            edges = (self.lots(reached[-1].volume), sum(shown), shown[0], len(orders), *self._edges)
            lots = floor.pick(edges) + floor.between(-1, 1)
        beyond = floor.pick((0, 0, 0, 1, 2)) * TOWARDS[side]
        return self.ticks(reached[-1].price) + beyond, max(1, ahead + lots)

    def look(self, rate: float = 1) -> Requests:
        if self.floor.takes(rate):
            yield self.venue.book()
        if "order-status" in self.mix.uses and self.finished and self.floor.takes(rate / 2):
            yield {"op": "order", "id": self.floor.pick(self.finished[-8:])}

    def rest(self) -> Requests:
        if len(self.book.orders()) >= self._most_resting:
            yield from self.cancel() if self.floor.takes(0.5) else self.take()
            return
        hero = self.hero()
        side = hero.side if hero and self.floor.takes(0.6) else self.side()
        joins = hero is not None and hero.side == side and not self.book.is_crossed
        ticks = self.ticks(hero.price) if joins and hero and hero.price else self.resting_ticks(side)
        lots = self.size() + int(self.venue.figures.split_minimum or 0) * self.floor.pick((0, 0, 2, 6))
        yield self.with_terms(self.plain(side, ticks, lots), passive=True)
        yield from self.look(0.05)

    def queue_up(self, terms: Message | None = None) -> Requests:
        """An order betters the market, large enough for priority and often for the cap, and others join it."""
        floor, side, figures = self.floor, self.side(), self.venue.figures
        if self.book.is_crossed:
            return
        for order in self.book.orders()[self._most_resting :]:
            yield {"op": "cancel", "id": order.id}
        if not self.levels(side):
            yield self.plain(side, self.resting_ticks(side) - 2 * TOWARDS[side], self.size()) | (terms or {})
        own = self.levels(side)
        ticks = self.ticks(own[0].price) + TOWARDS[side] if own else self.resting_ticks(side)
        for order in self.book.orders():
            if order.side != side and order.accepts(Decimal(self.venue.price(ticks))):
                yield {"op": "cancel", "id": order.id}
        if abs(ticks) > 2 * REACH or floor.is_lost:
            return
        least = self.lots(figures.threshold or figures.split_minimum or figures.lot)
        sizes = [least + floor.pick((0, self.size(), 2 * self.lots(figures.cap or 0) + self.size()))]
        sizes += [self.size() + floor.pick((0, least, 40)) for _ in range(floor.between(1, 4))]
        queue = [self.with_terms(self.plain(side, ticks, lots), passive=True) | (terms or {}) for lots in sizes]
        yield from queue
        self.aim_at(floor.pick([queue[0], queue[0], *queue])["id"])

    def aim_at(self, name: str) -> None:
        self._hero = self.floor.referee.resting.get(name)

    def meet_the_hero(self) -> Requests:
        """A limit order for part of its queue."""
        if (hero := self._hero) and hero.price is not None and self.floor.referee.resting.get(hero.id) is hero:
            lots = self.floor.between(1, -(-self.lots(self.book.level_of(hero).volume) // self.floor.pick((1, 2, 4))))
            yield self.plain(OPPOSITE[hero.side], self.ticks(hero.price), lots)

    def take(self, side: str | None = None, aimed: tuple[int, int] | None = None) -> Requests:
        floor, hero = self.floor, None if aimed else self.hero()
        side = side or OPPOSITE[hero.side if hero else self.side()]
        if hero is not None and hero.price is not None and hero.side != side:
            ahead = self.lots(self.book.sides[hero.side].volume_within(hero.price) - self.book.level_of(hero).volume)
            shown, left = self.lots(hero.shown or hero.remaining), self.lots(hero.remaining)
            level = self.book.level_of(hero)
            edges = (shown, shown + 1, floor.between(1, max(1, left - 1)), floor.between(1, self.lots(level.volume)))
            lots = floor.pick(edges) if floor.takes(0.7 if hero.peak else 0.3) else floor.between(1, -(-shown // 2))
            if (cap := self.venue.figures.cap) and hero in level.holders and floor.takes(0.5):
                lots = max(1, self.lots(cap - hero.filled) + floor.pick((-1, 1, 7, 30, 60)))
            aimed = self.ticks(hero.price), ahead + lots
        if (aimed := aimed or self.aim(side)) is None:
            return
        ticks, lots = aimed
        least, facing = self.venue.figures.split_minimum, self.levels(OPPOSITE[side])
        if least and facing and SPLITS in self.mix.uses and floor.takes(0.45):
            yield from self._split(side, self.ticks(facing[0].price) - TOWARDS[side], max(int(least), lots))
            return
        is_immediate = bool(self.mix.immediate) and floor.takes(0.35)
        term = floor.pick(self.mix.immediate) if is_immediate else None
        volume = self.lots(self.book.sides[OPPOSITE[side]].volume_within(None))
        if is_immediate and not term and (lots <= volume or floor.takes(0.2)):
            yield self.plain(side, None, lots)
        else:
            yield self.with_terms(self.plain(side, ticks, lots) | (term.fixed_fields if term else {}), passive=not term)
        yield from self.look(0.4)

    def _split(self, side: str, ticks: int, lots: int) -> Requests:
        terms = [each.fixed_fields for each in self.mix.immediate if each and self.floor.takes(0.25)]
        yield self.plain(side, ticks, lots) | {"split_the_spread": True} | (terms[0] if terms else {})
        yield from self.look(0.6)

    def hero(self) -> Order | None:
        """Now and then, the same order as before. A new one is chosen from those with most to them."""
        if not self.floor.takes(self._loyalty):
            return None
        if self._hero is None or self.floor.referee.resting.get(self._hero.id) is not self._hero:

            def interest(order: Order) -> float:
                has_terms = (
                    order.is_unusual or order.post_only or order.expires or order.oco or order.history.startswith("ORD")
                )
                traits = (
                    order.peak,
                    order.flagged,
                    order.maker,
                    has_terms,
                    order in order.book.level_of(order).holders,
                )
                return sum(map(bool, traits)) + 1.5 * self.floor.random.random()

            self._hero = max(self.book.orders(), key=interest, default=None)
        return self._hero

    def some_order(self) -> Order | None:
        """Often one at a best price, and often the first there."""
        floor, levels = self.floor, self.levels(self.side())
        if (hero := self.hero()) or not levels:
            return hero
        orders = list((levels[0] if floor.takes(0.7) else floor.pick(levels)).orders.values())
        return orders[0] if floor.takes(0.4) else floor.pick(orders)

    def cancel(self) -> Requests:
        floor, order = self.floor, self.some_order()
        if order is not None and order is self._hero and floor.takes(0.7):
            order = floor.pick(self.book.orders())
        if order is not None and floor.takes(0.85):
            yield {"op": "cancel", "id": order.id}
            yield from self._weigh(order)
            yield from self._succeed(order) if floor.takes(0.35) else ()
        elif self.finished:
            name = floor.pick(self.finished[-12:])
            revises = "revise" in self.mix.uses and not floor.referee.bench.live(name) and floor.takes(0.5)
            yield (
                {"op": "revise", "id": name, "quantity": self.venue.quantity(3)}
                if revises
                else {"op": "cancel", "id": name}
            )
        yield from self.look(0.2)

    def _weigh(self, changed: Order) -> Requests:
        """Fill-or-kill for one lot more than is there: it asks for the engine's own totals, and changes nothing."""
        if "fok" in self.mix.uses and changed.price is not None and self._is_trading and self.floor.takes(0.3):
            lots = self.lots(self.book.sides[changed.side].volume_within(changed.price)) + self.floor.pick((1, 1, 1, 0))
            yield self.plain(OPPOSITE[changed.side], self.ticks(changed.price), max(1, lots)) | {"time_in_force": "fok"}

    def _succeed(self, gone: Order) -> Requests:
        """An order with no terms takes the place of one that has gone, and must inherit nothing."""
        facing = self.book.facing(gone).best()
        if gone.price is not None and not (facing and gone.accepts(facing.price)):
            yield (heir := self.plain(gone.side, self.ticks(gone.price), max(self.size(), self.lots(gone.remaining))))
            self.aim_at(heir["id"])

    def empty(self) -> Requests:
        """Cancel all of one side, or of both."""
        sides = self.floor.pick((SIDES, SIDES, SIDES[:1], SIDES[1:]))
        yield from [{"op": "cancel", "id": each.id} for each in self.book.orders() if each.side in sides]

    def stir(self) -> Requests:
        """Before the night: a queue that stays, perhaps part filled, and perhaps out of the order of entry."""
        if "gtc" not in self.mix.uses or self.book.is_crossed or self.floor.is_lost:
            return
        yield from self.queue_up({"time_in_force": "gtc"})
        hero = self._hero and self.floor.referee.resting.get(self._hero.id)
        if isinstance(hero, Order) and hero.price is not None and self.floor.takes(0.7):
            yield self.plain(OPPOSITE[hero.side], self.ticks(hero.price), self.floor.between(1, 5))
            if hero.peak is None and "revise" in self.mix.uses and self.floor.takes(0.5):
                yield {"op": "revise", "id": hero.id, "quantity": self.venue.quantity(self.lots(hero.remaining) + 1)}
        yield self.venue.book()

    def new_sizes(self, order: Order) -> Message:
        floor, lots = self.floor, self.lots(order.remaining)
        total = max(1, floor.pick((lots - 1, lots + 1, lots // 2, lots * 2, self.size(), self.size())))
        if order.peak is None:
            return {"quantity": self.venue.quantity(total)}
        if floor.takes(0.4) and total > 1 and lots > 1:
            total = total if floor.takes(0.5) else lots
            shown = floor.pick((least_slice(total), total - 1, *[floor.between(least_slice(total), total - 1)] * 2))
            visible = {
                "visible": self.venue.quantity(min(shown, floor.pick((shown, max(least_slice(total), total // 4)))))
            }
            return visible | ({} if total == lots else {"quantity": self.venue.quantity(total)})
        return {"quantity": self.venue.quantity(min(total, MOST_SLICES * self.lots(order.peak)))}

    def revise(self, ticks: int | None = None) -> Requests:
        floor, order = self.floor, self.some_order()
        if order is None or order.id in self.left_alone or order.price is None:
            return
        request = {"op": "revise", "id": order.id}
        what = (
            "price" if ticks is not None else floor.pick(("size", "size", "size", "price", "both", "cross", "restate"))
        )
        if what in ("size", "both", "restate"):
            request |= self.new_sizes(order)
        if what == "cross" and (aimed := self.aim(order.side)):
            request["price"] = self.venue.price(aimed[0])
            request |= {"quantity": self.venue.quantity(aimed[1])} if order.peak is None and floor.takes(0.6) else {}
        elif what != "size":
            usual = self.ticks(order.price) if what == "restate" else self.resting_ticks(order.side)
            request["price"] = self.venue.price(usual if ticks is None else ticks)
        earlier = self._earlier.setdefault(order.id, [])
        if ticks is None and earlier and floor.takes(0.15):  # back to what it was
            request = {"op": "revise", "id": order.id} | floor.pick(earlier)
        sizes = [{"quantity": self.venue.quantity(self.lots(order.remaining))}] * (order.peak is None)
        earlier += [{"price": show(order.price)}, *sizes]
        yield request
        yield from self.look(0.8)
        yield from self._weigh(order)

    def stop(self) -> Requests:
        """A stop that the last trades have not passed, with enough behind it. Then perhaps a sweep across its price."""
        floor, side = self.floor, OPPOSITE[self.side()]
        if not (facing := self.levels(OPPOSITE[side])):
            return
        keener, lots, best = TOWARDS[side], floor.between(1, 30), self.ticks(facing[0].price)
        level = floor.pick([*facing[:3], *self.levels(side)[:3]])
        near = keener * self.ticks(level.price) + floor.pick((0, 1, -1, -1, 4))
        ticks = keener * max([near, *(keener * self.ticks(price) + 1 for price in self.book.last_prices)])
        behind = keener * (max(keener * ticks, keener * best) + floor.between(1, 2))
        yield self.plain(OPPOSITE[side], behind, lots + 2 * self._largest)
        yield self.plain(side, None, lots) | {"type": "stop-market", "stop_price": self.venue.price(ticks)}
        resting = self.book.sides[OPPOSITE[taker := side if level in facing else OPPOSITE[side]]]
        if floor.takes(0.5) and not floor.is_lost:
            across = ticks + 2 * TOWARDS[taker]
            if level not in facing:
                yield self.plain(side, across, 3)
            volume = self.lots(resting.volume_within(Decimal(self.venue.price(across))))
            yield self.plain(taker, across, floor.pick((1, max(1, volume - 1))))

    def cancel_stops(self) -> Requests:
        for order in list(self.floor.referee.bench.held.values()):
            if order.book is self.book and order.is_stop:
                yield {"op": "cancel", "id": order.id}

    def move(self) -> Requests:
        (chosen,) = self.floor.random.choices(list(self._weights), list(self._weights.values()))
        return chosen()

    def sweep_clean(self) -> Requests:
        """Trade out both sides, for what the book holds but does not show."""
        yield from self.cancel_stops()
        for side in SIDES:
            if facing := self.levels(OPPOSITE[side]):
                lots = sum(self.lots(each.volume) for each in facing) + 1
                last = self.plain(side, self.ticks(facing[-1].price) + TOWARDS[side], lots)
                yield last
                yield {"op": "cancel", "id": last["id"]}
        yield self.venue.book()
