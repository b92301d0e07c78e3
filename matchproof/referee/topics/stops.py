"""Stops of every kind: which ones a reply set off, and under which laws they then arrive."""

from decimal import Decimal
from functools import partial

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Entry, Outcome, is_like_ours
from matchproof.protocol.values import read_price, read_quantity
from matchproof.referee import opening_stops
from matchproof.referee.model import Book, Order
from matchproof.referee.orders import OrderLaws, read_order
from matchproof.referee.public_view import shows
from matchproof.referee.together import arrive_together
from matchproof.referee.topic import Topic
from matchproof.referee.triggers import Trigger
from matchproof.rulebook import house_rules as house
from matchproof.rulebook.common_terms import STOP_TYPES
from matchproof.rulebook.term import Flaw

# Each of these needs the last price.
CAPABILITIES = (
    *("stop-orders", "stop-limit", "trailing-stops"),
    *(house.PROTECTED, house.TRAIL_BY_SHARE, house.RESTING_MARKET, house.CORRIDOR),
)
OF_A_STOP = frozenset({"stop_price", "trail", "trail_share"})
PASSED = "stop-passed"


def _parties(event: Message) -> tuple[str, ...]:
    """An event for no lots has none."""
    if event["event"] == "trade":
        return (event["buy"], event["sell"]) if read_quantity(event["quantity"]) else ()
    is_removal = event["event"] in ("cancelled", "reduced") and is_like_ours(event, "quantity")
    return (event["id"],) if is_removal and read_quantity(event["quantity"]) else ()


def _is_whole_stop(request: Message) -> bool:
    if request.get("type") == "trailing-stop":
        return not request.keys().isdisjoint(("trail", "trail_share"))
    return request.get("type") in STOP_TYPES and "stop_price" in request


def _best_prices(order: Order) -> list[Decimal]:
    """Any of these may count as the best opposite price, since hidden and all-or-none orders need not."""
    prices = []
    for level in order.book.facing(order):
        prices.append(level.price)
        if not all(each.is_unusual for each in level.orders.values()):
            break
    return prices


class Stops(Topic):
    woken_by, keeps_last_prices = OF_A_STOP, True

    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._waiting: dict[str, Trigger] = {}
        # Of the reply in hand:
        self._op = ""
        self._seen: list[Message] = []
        self._trades: dict[Book | None, list[Message]] = {}
        self._subject: tuple[str, str] = ("", "")  # the id and side of the order that arrives
        self._set_off: list[Trigger] = []
        self._afterwards: list[Message] | None = None  # the stops' events, where they can be judged apart
        laws.types |= dict.fromkeys(STOP_TYPES, self._enter)

    @property
    def concerns_orders(self) -> bool:
        """If not, the trades before the first stop go unseen."""
        return not self.bench.claims.isdisjoint(CAPABILITIES)

    def is_idle(self) -> bool:
        return not self._waiting

    def _read(self, request: Message, book: Book) -> Trigger:
        order, lasting = read_order(request, book), request.get("time_in_force")
        order.is_stop = True
        order.price = None if request["type"] == "stop-market" else order.price
        trigger = Trigger(order, STOP_TYPES[request["type"]], lasting if lasting in ("ioc", "fok") else None)
        contract = book.figures.contract
        trigger.is_set_off_at_its_price = contract.rule("stop-trigger") == "trade-at"
        if request.get("if_touched"):
            trigger.if_touched, trigger.clause = True, contract.clause_of(house.IF_TOUCHED)
        if "trail_share" in request:
            trigger.trail_share, trigger.clause = (
                Decimal(request["trail_share"]),
                contract.clause_of(house.TRAIL_BY_SHARE),
            )
            trigger.activation = read_price(request["activation_price"]) if "activation_price" in request else None
            trigger.may_start_from(book.last_prices)
        elif request["type"] == "trailing-stop":
            trigger.trail = Decimal(request["trail"])
            trigger.may_start_from(book.last_prices)
        else:
            trigger.farthest = trigger.nearest = read_price(request["stop_price"])
            trigger.is_passed = trigger.may_go(book.last_prices, in_sequence=False)
        trigger.is_passed |= not self.concerns_orders and not book.last_prices
        return trigger

    def flaw_in(self, request: Message, book: Book) -> Flaw | None:
        contract = book.figures.contract
        if contract.rule(PASSED) != "refused" or not _is_whole_stop(request) or not book.last_prices:
            return None
        trigger = self._read(request, book)
        if all(trigger.activates(each) or trigger.must_go([each], False) for each in book.last_prices):
            return Flaw(contract.clause_of(PASSED), "the last trade has reached its price")
        return None

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        if not _is_whole_stop(request):
            return False
        if not book.last_prices or self.bench.has_strategies or request.get("time_in_force", "day") in ("ioc", "fok"):
            return True
        trigger = self._read(request, book)
        if trigger.trails:
            return trigger.is_passed or any(map(trigger.activates, book.last_prices))
        return trigger.is_passed or trigger.must_go(_best_prices(trigger.order), False)

    def _enter(self, request: Message, book: Book, outcome: Outcome) -> None:
        bench, name = self.bench, request["id"]
        if name in outcome.rejected:
            self.laws.refused(request, book, outcome)
            return
        if not _is_whole_stop(request) or bench.live(name):
            book.lost = True
            return
        trigger = self._read(request, book)
        trigger.clause = next(iter(bench.suspects), trigger.clause)
        book.lost |= any(map(trigger.activates, book.last_prices))  # whether it has started is open
        if name in outcome.cancelled and not outcome.fills and not trigger.is_passed:
            self.laws.refused(request, book, Outcome(set(), set(), {name: "it was cancelled at once"}, {}, {}))
            self.laws.no_side_effects(book, outcome, name)
            return
        self._waiting[name], bench.held[name] = trigger, trigger.order
        events = [each for each in self._seen if _parties(each)]
        self._find_set_off(events, [trigger] if trigger.is_passed else [])
        if self._set_off:
            self._afterwards = events
        else:
            self.laws.no_side_effects(book, outcome, "")

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        bench = self.bench
        self._op = request["op"]
        self._seen, self._trades, self._set_off, self._afterwards = events, {}, [], None
        for trade in [each for each in events if each["event"] == "trade" and _parties(each)]:
            self._trades.setdefault(bench.book_of(trade), []).append(trade)
        order = bench.follower.resting.get(request["id"]) if request["op"] == "revise" else None
        self._subject = request.get("id", ""), order.side if order else request.get("side", "")
        if not self._waiting:
            return events
        self._waiting = {name: each for name, each in self._waiting.items() if bench.held.get(name) is each.order}
        prevents = order.self_trade if order else request.get("self_trade")
        if prevents and any(each["event"] in ("cancelled", "reduced") for each in events):
            for trigger in self._waiting.values():
                trigger.order.book.lost |= bool(trigger.order.book.figures.contract.rule(house.PREVENTION))
        if request["op"] == "uncross" and (book := bench.books.get(request["symbol"])):
            for order in opening_stops.joining(book, request, events, self._waiting.values(), bench):
                del bench.held[order.id], self._waiting[order.id]
        if request.get("type") in STOP_TYPES or not (self._trades or bench.gone_off):
            return events
        self._find_set_off(events, [])
        return self._set_apart(request, order, events) if self._set_off else events

    def _prices_for(self, trigger: Trigger, without: set[str]) -> tuple[list[Decimal], bool]:
        """Those of the trades in its book, but for some orders' own; and whether their sequence is known."""
        name, side = self._subject
        trades = [each for each in self._trades.get(trigger.order.book, ()) if without.isdisjoint(_parties(each))]
        prices = sorted({read_price(each["price"]) for each in trades}, reverse=side == "sell")
        is_one_sweep = all(
            each.get(side) == name and self._waiting.keys().isdisjoint(_parties(each)) for each in trades
        )
        is_one_sweep = is_one_sweep and not trigger.order.book.figures.contract.split
        return prices, len(prices) == 1 or (is_one_sweep and not self.bench.has_strategies)

    def _find_set_off(self, events: list[Message], new: list[Trigger]) -> None:
        """No event says that a stop went off. One that comes to rest without a trade is not even named."""
        bench, named = self.bench, {name for each in events for name in _parties(each)} | self.bench.gone_off
        for name, trigger in self._waiting.items():
            order, (prices, in_sequence) = trigger.order, self._prices_for(trigger, {name})
            if name in named or (order.price is not None and trigger.must_go(prices, in_sequence)):
                self._set_off.append(trigger)
            elif self._may_rest_at_market(order) and trigger.may_go(prices, in_sequence):
                order.book.lost = True  # no event and no book would tell
            elif trigger.must_go(prices, in_sequence):
                if order.book.facing(order).best() and not bench.has_strategies and self._op != "advance":
                    bench.fault(
                        order.book, trigger.clause, f"A trade went beyond the stop price of {name}, which still waits."
                    )
                order.book.lost = True
            elif order.price is not None and (prices or trigger in new) and trigger.may_go(prices, in_sequence):
                self._wonder_about(trigger, any(each["event"] != "trade" and _parties(each) for each in events))
        self._check_grounds()
        for trigger in self._set_off:
            limit, book = trigger.order.price, trigger.order.book
            book.lost |= limit is not None and not book.figures.is_in_band(limit)  # it may be tested only now
            del bench.held[trigger.order.id], self._waiting[trigger.order.id]
            trigger.order.is_stop, trigger.order.history = False, trigger.clause
            bench.reached["stop"] += not book.lost
            bench.reached["stop if touched"] += trigger.if_touched
            bench.reached["stop that trails by a share"] += trigger.trail_share is not None

    def _may_rest_at_market(self, stop: Order) -> bool:
        if stop.price is not None or not stop.book.figures.contract.rule(house.UNFILLED_MARKET_ORDERS):
            return False
        traded = sum(read_quantity(each["quantity"]) for each in self._trades.get(stop.book, ()))
        revised = self.bench.follower.resting.get(self._subject[0]) if self._op == "revise" else None
        return stop.book.facing(stop).volume_within(None) <= traded + (revised.remaining if revised else 0)

    def _check_grounds(self) -> None:
        """Each was set off by the order in hand, or by a stop that was. Two cannot set each other off."""
        ungrounded = {each.order.id: each for each in self._set_off}
        while found := [
            name for name, each in ungrounded.items() if each.may_go(*self._prices_for(each, set(ungrounded)))
        ]:
            ungrounded = {name: each for name, each in ungrounded.items() if name not in found}
        for name, trigger in ungrounded.items():
            message = f"{name} went off, though nothing traded at or beyond its price."
            self.bench.fault(trigger.order.book, trigger.clause, message)

    def _wonder_about(self, trigger: Trigger, has_removals: bool) -> None:
        """It may have gone off and come to rest, or may still wait. The next book tells."""
        order = trigger.order
        others = (each for each in self.bench.strays if each.book is order.book)
        is_beside_another = any(not each.is_stop or each.price == order.price for each in others)
        if order.hidden or order.post_only or order.minimum or is_beside_another or (order.self_trade and has_removals):
            order.book.lost = True
        else:
            self.bench.strand(order, partial(self._learn, trigger, self.bench.follower.next_moment()))

    def _learn(self, trigger: Trigger, since: int, entries: list[Entry]) -> None:
        order, at_its_price = trigger.order, [each for each in entries if each.price == trigger.order.price]
        level = order.book.sides[order.side].levels.get(order.price or Decimal(0))
        known = [shows(each) for each in level.orders.values()] if level else []
        order.book.lost |= any(each.id is None for each in at_its_price) and any(low != high for low, high in known)
        is_listed = any(each.id == order.id for each in at_its_price)
        if is_listed or sum(each.lots for each in at_its_price if each.id is None) > sum(high for _, high in known):
            del self.bench.held[order.id], self._waiting[order.id]
            order.is_stop = False
            self.bench.follower.rest_together([order], since)
            order.book.lost |= order.oco is not None or (order.book.is_crossed and not order.book.in_call)

    def _set_apart(self, request: Message, revised: Order | None, events: list[Message]) -> list[Message]:
        """Where the stops can have made no difference to what set them off, each is judged by its own laws."""
        op, (name, side), stops = request["op"], self._subject, [each.order for each in self._set_off]
        names = {each.id for each in stops}
        if op not in ("submit", "revise", "uncross") or self.bench.has_strategies or len({s.book for s in stops}) > 1:
            for book in self.bench.books.values():
                book.lost = True
            self._afterwards = []
            return events
        stops_prevent = any(each.self_trade for each in stops)
        own = [each for each in events if not names.isdisjoint(_parties(each))]
        removals = [e for e in events if e["event"] != "trade" and _parties(e) and e not in own and e["id"] != name]
        own += removals if stops_prevent else []
        if stops_prevent and op == "uncross":  # the auction itself may have let these go
            removed = filter(None, (self.bench.live(each["id"]) for each in removals))
            stops[0].book.lost |= any(each.all_or_none or each.post_only or each.peg for each in removed)
        if op != "uncross":
            first = Outcome.of(each for each in events if each not in own)
            size = read_quantity(request["quantity"]) if "quantity" in request else revised and revised.remaining
            is_filled = "funds" in request or sum(first.fills.values()) == size
            is_out_of_the_way = all(each.side != side for each in stops) and (is_filled or name in first.cancelled)
            prevents = revised.self_trade if revised else request.get("self_trade")
            is_tangled = any(name in _parties(each) for each in own) or (prevents and stops_prevent and removals)
            trader = revised.trader if revised else request.get("trader")
            is_tangled = is_tangled or any(each.self_trade and each.trader == trader for each in stops)
            if is_tangled or not (is_out_of_the_way or (is_filled and len(first.fills) == 1 and not removals)):
                return events
        self._afterwards = own
        return [each for each in events if each not in own]

    def arrives(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> bool:
        if not self._set_off or self._afterwards is not None:
            return False
        arriving = {order: immediate} | {each.order: each.immediate for each in self._set_off}
        arrive_together(arriving, outcome, self.bench, self._set_off[0].clause)
        self._afterwards = []
        self.bench.reached["stops together"] += 1
        self._set_off = []
        return True

    def _arrive_afterwards(self, outcome: Outcome) -> None:
        bench, (first, *more) = self.bench, self._set_off
        was_sound = bench.breach is None
        if more:
            arrive_together({each.order: each.immediate for each in self._set_off}, outcome, bench, first.clause)
            bench.reached["stops together"] += 1
        else:
            self.laws.arrive(first.order, outcome, first.immediate, repriced=True)
        if was_sound and bench.breach is not None and not bench.breach.clauses[0].startswith("ORD-"):
            bench.breach.clauses = (first.clause, *bench.breach.clauses)

    def after(self, request: Message, reply: Message) -> None:
        bench = self.bench
        if self._set_off and self._afterwards is not None:
            self._arrive_afterwards(Outcome.of(self._afterwards))
        elif self._set_off:  # the order that set them off could not be followed
            self._set_off[0].order.book.lost = True
        bench.gone_off.clear()
        for book, trades in self._trades.items():
            if book is not None:
                self._note_trades(book, trades)

    def _note_trades(self, book: Book, trades: list[Message]) -> None:
        name, side = self._subject
        prices = sorted({read_price(each["price"]) for each in trades}, reverse=side == "sell")
        is_one_sweep = self._afterwards is None and all(each.get(side) == name for each in trades)
        is_sure = is_one_sweep and not book.figures.contract.split and not self.bench.has_strategies
        book.last_prices = prices[-1:] if is_sure else prices
        for trigger in self._waiting.values():
            if trigger.order.book is book:
                trigger.follow(prices, is_sure)
