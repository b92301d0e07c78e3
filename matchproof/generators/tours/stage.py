"""One market in a tour of the common order types: how an order gets its terms, and the doors by which it arrives."""

from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial

from matchproof.generators.blends import REGULARS, Blend
from matchproof.generators.mix import SPLITS
from matchproof.generators.tours.borderline import spoilers
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show, show_time
from matchproof.referee.model import OPPOSITE, Order
from matchproof.rulebook import house_rules as house
from matchproof.rulebook import icebergs
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.order_types import BANDS, CALLS, TICKS
from matchproof.rulebook.term import Term
from matchproof.rulebook.terms import is_immediate, terms_on
from matchproof.rulebook.venue import Venue

Trait = Callable[[Message], None]  # it changes a limit order
MOST_STOPS = 5  # that wait at once
_NOT_AT_REST = ("min-quantity", "funds-orders")
_IN_A_CALL = ("hidden-orders", "gtd")  # the part of any other in an auction is open


class Stage:
    def __init__(self, floor: Floor, venue: Venue, blend: Blend) -> None:
        self.floor, self.blend, self.bench, self.laws = floor, blend, floor.referee.bench, floor.referee.laws
        self.trader = Trader(floor, venue, without=frozenset({SPLITS, "stop-orders"}))
        self.trader.has_regulars = False
        self.book, self.uses = self.trader.book, self.trader.mix.uses | blend.uses
        self.sent: dict[str, Message] = {}  # each order with terms, as it was entered
        self._has_icebergs = "iceberg" in self.uses and venue.takes_icebergs and floor.takes(0.7)

    @property
    def venue(self) -> Venue:
        return self.trader.venue

    def waiting(self) -> list[Order]:
        return [each for each in self.bench.held.values() if each.book is self.book and not each.is_at_market]

    def live(self) -> list[Order]:
        return self.book.orders() + self.waiting()

    def expiries(self) -> list[datetime]:
        """Of the orders that have ended too, but not those that are a night or more away."""
        times = (datetime.fromisoformat(each["expires"]) for each in self.sent.values() if "expires" in each)
        return sorted(each for each in times if timedelta(0) < each - self.floor.now < timedelta(hours=1))

    def ticks(self, order: Order) -> int:
        """Its price in steps. If it lies between two, the one at which an opposing order would reach it."""
        ticks = self.venue.ticks(order.price or self.venue.middle)
        return ticks if order.accepts(Decimal(self.venue.price(ticks))) else ticks - TOWARDS[order.side]

    def best(self, side: str) -> int | None:
        level = self.book.sides[side].best()
        return None if level is None else self.ticks(next(iter(level.orders.values())))

    def last(self) -> int:
        return self.venue.ticks(self.book.last_prices[-1]) if self.book.last_prices else 0

    def short_of_crossing(self, side: str, ticks: int) -> int:
        """That price, or else the keenest at which an order would rest. In a call any would."""
        facing, keener = None if self.book.in_call else self.best(OPPOSITE[side]), TOWARDS[side]
        return ticks if facing is None or (facing - ticks) * keener > 0 else facing - keener

    def reach(self, side: str, ticks: int) -> list[Order]:
        return self.book.within_reach(Order("", self.book, side, Decimal(self.venue.price(ticks)), 0))

    # Terms

    def add(self, term: Term, order: Message) -> None:
        if self.blend.suits(term, order):
            self.blend.add(term, order, self.venue, self.floor, passive=False)
        if term.capability == "gtd" and "expires" in order and (times := self.expiries()) and self.floor.takes(0.25):
            order["expires"] = show_time(self.floor.pick(times))

    def _show_a_part(self, order: Message) -> None:
        if self.blend.may_show_a_part(order) and (lots := self.venue.lots(order["quantity"])) > 1:
            least = icebergs.least_slice(lots)
            order["visible"] = self.venue.quantity(self.floor.between(least, max(least, lots // 2)))

    @staticmethod
    def _make_immediate(term: Term | None, order: Message) -> None:
        if "price" in order and order.keys().isdisjoint(("time_in_force", "visible", "type", "hidden", "post_only")):
            order |= term.fixed_fields if term else {"type": "market"}
            if term is None:
                del order["price"]

    def _traits(self, to_rest: bool) -> list[Trait]:
        terms = [each for each in self.blend.terms if each not in self.blend.modes + self.blend.stops]
        if self.book.in_call:
            terms = [each for each in terms if each.capability in _IN_A_CALL]
        elif to_rest:
            terms = [e for e in terms if e.capability not in _NOT_AT_REST and e.value != "market" and e.field != "type"]
        else:
            terms = [each for each in terms if each.value not in ("primary", "following")]
        terms += [each for each in terms if each.capability == self.blend.focus]
        traits: list[Trait] = [partial(self.add, each) for each in terms]
        traits += [self._show_a_part] * self._has_icebergs
        if not to_rest and not self.book.in_call:
            ways = self.trader.mix.immediate
            traits += [partial(self._make_immediate, each) for each in ways if self.floor.takes(0.6)]
        return traits

    def dress(self, order: Message, to_rest: bool, rather: str | None = None, rate: float = 0.7) -> Message:
        """With a term or two, and perhaps as one of the traders who are on both sides: `rather`, if it is one."""
        floor, traits = self.floor, self._traits(to_rest)
        while traits and floor.takes(rate):
            traits.pop(floor.between(0, len(traits) - 1))(order)
            rate *= self.blend.stacking
        if to_rest and "gtc" in self.uses and floor.takes(0.15):
            order.setdefault("time_in_force", "gtc")
        if self.blend.modes and floor.takes(0.6):
            self.blend.give_to_a_regular(order, self.venue, floor, rather if floor.takes(0.7) else None)
        return order

    # Sending

    def _at_an_edge(self, trader: Trader, request: Message) -> None:
        """A price beside an edge of the table or the band, by any of the ticks."""
        floor, figures = self.floor, self.venue.figures
        edges = [*(start for start, _ in figures.ticks[1:]), *(figures.band or ())]
        tick = floor.pick([figures.tick, *(tick for _, tick in figures.ticks)])
        fields = [each for each in ("price", "stop_price") if each in request]
        if fields or request["op"] == "revise":
            price = EXACT.fma(tick, floor.pick((-2, -1, -1, 0, 0, 1, 1, 2)), floor.pick(edges))
            request[floor.pick(fields or ["price"])] = show(price)

    def spoilt(self, request: Message) -> Message | None:
        """The same but for one thing, which an engine must refuse or else must take."""
        floor, twin, order = self.floor, dict(request), self.bench.live(request["id"])
        ways: list[Callable[[Trader, Message], None]] = []
        ways += [] if self.uses.isdisjoint({TICKS, BANDS}) else [self._at_an_edge] * 3
        ways += spoilers(self.trader) if "funds" not in request else []
        of_terms = [each.borderline for each in terms_on(request) if each.borderline] * (order is None)
        twin["id"] = f"{request['id']}x" if order is None else order.id
        if of_terms and floor.takes(0.4):
            floor.pick(of_terms)(twin, self.venue, floor)
        elif ways:
            floor.pick(ways)(self.trader, twin)
        if flaw := self.laws.flaw_in(twin, self.book, order):
            return twin if floor.judges([flaw.clause], self.venue.contract) else None
        return twin if self.laws.must_take(twin, self.book, order) else None

    def send(self, request: Message) -> Requests:
        """Then settle any order whose place is open, so that the episode can go on."""
        order = self.bench.live(request.get("id", ""))
        if (
            request["op"] == "revise"
            and order is not None
            and "price" in request
            and not self._may_move(request, order)
        ):
            request = {field: value for field, value in request.items() if field != "price"}
        if request["op"] == "revise" and self.venue.contract.rule(house.REVISIONS) and self.floor.takes(0.7):
            request = {field: value for field, value in request.items() if field != "price"}
        if self.floor.is_lost or (request["op"] == "revise" and request.keys() == {"op", "id"}):
            return
        yield request
        if request["op"] == "submit" and any(each.is_occasional for each in terms_on(request)):
            self.sent[request["id"]] = request
        if any(self.bench.strays.values()):
            yield self.venue.book()
        for stray in list(self.bench.strays):
            yield {"op": "cancel", "id": stray.id}

    def _may_move(self, revision: Message, order: Order) -> bool:
        """A following peg's price is not its owner's to give, and a pair must not cross itself."""
        reach = self.book.within_reach(Order("", self.book, order.side, Decimal(revision["price"]), 0))
        return order.peg != "following" and not (order.oco and any(each.oco == order.oco for each in reach))

    def enter(self, request: Message) -> Requests:
        """Now and then a borderline twin goes first, so that bad input is tried wherever good input is."""
        is_about_limits = not self.uses.isdisjoint({TICKS, BANDS, "lot-size"})
        if self.floor.takes(0.2 if is_about_limits else 0.04) and (twin := self.spoilt(request)):
            yield from self.send(twin)
            yield from self.trader.look(0.4)
        yield from self.send(request)

    def cancel(self, orders: list[Order]) -> Requests:
        for order in orders:
            if self.bench.live(order.id) is order:
                yield from self.send({"op": "cancel", "id": order.id})

    def revise(self, order: Order, ticks: int | None, lots: int | None) -> Requests:
        if "revise" not in self.uses or order.id in self.trader.left_alone or order.id in self.bench.held:
            return
        request = {"op": "revise", "id": order.id} | ({} if ticks is None else {"price": self.venue.price(ticks)})
        if lots is not None and order.peak is not None:
            request |= self.trader.new_sizes(order)
        elif lots is not None:
            request["quantity"] = self.venue.quantity(lots)
        yield from self.enter(request)

    # Doors

    def stop(self, order: Message, term: Term | None = None, away: int = 0) -> Message:
        """Made into a stop, so many steps beyond the nearest price that an engine must take."""
        if "type" in order:
            return order
        floor, side, keener = self.floor, order["side"], TOWARDS[order["side"]]
        passed = [*map(self.venue.ticks, self.book.last_prices), self.best(OPPOSITE[side])]
        nearest = keener * max((keener * each for each in passed if each is not None), default=0)
        ticks, limit = nearest + keener * (away - 2 * floor.takes(0.04)), order["price"]
        order["price"] = self.venue.price(ticks)
        self.blend.add(term or floor.pick(self.blend.stops), order, self.venue, floor, passive=False)
        if order.get("if_touched"):
            order["stop_price"] = self.venue.price(self.last() - keener * (away + 1 - floor.takes(0.1)))
        elif "stop_price" in order:
            order["stop_price"] = self.venue.price_beside(ticks, keener)
        elif "activation_price" in order and house.IF_TOUCHED in self.uses and floor.takes(0.5):
            order |= {"activation_price": self.venue.price(self.last() - keener * (away + 1)), "if_touched": True}
        if "price" in order:
            least = ticks + keener * floor.pick((1, 1, 2))
            order["price"] = self.venue.price(keener * max(keener * least, keener * self.venue.ticks(Decimal(limit))))
        return order

    def deliver(self, order: Message) -> Requests:
        """An order that is to meet the book comes as a new one, as a revision, or as a stop that goes off."""
        floor, side = self.floor, order["side"]
        is_a_limit = "price" in order and "type" not in order
        may_rest = is_a_limit and not is_immediate(order) and "min_quantity" not in order
        if may_rest and "revise" in self.uses and floor.takes(0.2):
            ticks = self.short_of_crossing(side, self.venue.ticks(Decimal(order["price"])) - TOWARDS[side])
            yield from self.send(order | {"price": self.venue.price(ticks)})
            if resting := self.bench.live(order["id"]):
                yield from self.revise(resting, self.venue.ticks(Decimal(order["price"])), None)
        elif is_a_limit and self.blend.stops and len(self.waiting()) < MOST_STOPS and floor.takes(0.15):
            yield from self._as_a_stop(order)
        else:
            yield from self.enter(order)

    def _as_a_stop(self, order: Message) -> Requests:
        """Two small trades, ahead of what it is aimed at, make room for it and then set it off."""
        side, other, plain = order["side"], OPPOSITE[order["side"]], self.trader.plain
        if (best := self.best(other)) is None or self.book.in_call:
            return
        near, nearer = best - TOWARDS[side], best - 2 * TOWARDS[side]
        yield from self.cancel(self.reach(other, nearer))
        for request in (plain(other, nearer, 2), plain(side, nearer, 1), plain(other, near, 1)):
            yield from self.send(request)
        yield from self.enter(self.stop(order))
        yield from self.send(plain(side, near, 2))

    def call_or_uncross(self) -> Requests:
        """Orders whose part in an auction is open are cancelled before it."""
        symbol = self.venue.symbol
        if CALLS not in self.uses or not self.book.in_call:
            yield from self.send({"op": "call", "symbol": symbol}) if CALLS in self.uses else ()
            return
        crossed = [each for each in self.book.orders() if self.book.within_reach(each)]
        sellers = {each.trader for each in crossed if each.side == "sell"}.intersection(REGULARS)
        own = [each for each in crossed if each.side == "buy" and each.trader in sellers]
        yield from self.cancel([each for each in crossed if each.post_only or each.all_or_none or each.oco] + own)
        reference = self.venue.price(self.last() + self.floor.between(-3, 3))
        yield from self.send({"op": "uncross", "symbol": symbol, "reference_price": reference})
