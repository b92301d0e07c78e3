"""The laws of submitting, cancelling and revising an order."""

from collections.abc import Callable

from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Fills, Outcome
from matchproof.protocol.values import Quantity, read_price, read_quantity, show
from matchproof.referee import arrivals, splits, validity
from matchproof.referee.bench import Bench
from matchproof.referee.breach import Breach
from matchproof.referee.following import note_peak
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.referee.plain_orders import as_plain
from matchproof.referee.topic import Topic
from matchproof.rulebook.house_rules import UNFILLED_MARKET_ORDERS
from matchproof.rulebook.term import Flaw
from matchproof.rulebook.terms import TERMS, is_immediate, terms_on

MARKET_REMAINDER = "market-remainder"
_OF_BAD_TERMS = {"ORD-band", *(clause for term in TERMS if term.is_occasional for clause in term.clauses)}


class OrderLaws:
    """Unless `judges_validity`, an engine may take or refuse any order."""

    def __init__(self, bench: Bench, judges_validity: bool, lawless: list[str]) -> None:
        self.bench, self._judges_validity, self._lawless = bench, judges_validity, lawless
        self.topics: list[Topic] = []  # those that have a say in orders
        self.types: dict[str, Callable[[Message, Book, Outcome], None]] = {}  # the topics' own types of order

    def _plain(self, request: Message, book: Book) -> Message:
        """Generated flow asks about orders as they would be sent."""
        return as_plain(request, book, self.bench)[0] if request["op"] == "submit" else request

    def flaw_in(self, request: Message, book: Book, order: Order | None = None) -> Flaw | None:
        if not self._judges_validity:
            return None
        request = self._plain(request, book)
        if order is None and self.bench.live(request["id"]):
            return Flaw("FND-id", "an order with that id is resting")
        flaw = validity.flaw_in(request, self.bench.footing(book), order)
        for topic in self.topics:
            flaw = flaw or topic.flaw_in(request, book)
        return flaw

    def may_refuse(self, request: Message, book: Book) -> bool:
        """Whatever its size, price and terms."""
        request = self._plain(request, book)
        is_reuse = request["op"] == "submit" and self.bench.was_used(request["id"])
        return not self._judges_validity or is_reuse or any(each.excuses_refusal(request, book) for each in self.topics)

    def _needed_by_a_market_order(self, request: Message, book: Book) -> Quantity:
        """What becomes of one that outruns the book is open, unless its contract says."""
        if self.bench.lets_market_orders_rest(book) and not is_immediate(request):
            return 0
        is_cancelled = book.figures.contract.rule(MARKET_REMAINDER) == "cancelled"
        return book.figures.lot if is_cancelled else read_quantity(request["quantity"])

    def must_take(self, request: Message, book: Book, order: Order | None = None) -> bool:
        is_market = request.get("type") == "market" and "quantity" in request
        if is_market and _volume_for(request, book) < self._needed_by_a_market_order(request, book):
            return False
        if self.may_refuse(request, book):
            return False
        if request["op"] == "cancel":
            return True
        is_valid = validity.must_be_taken(self._plain(request, book), self.bench.footing(book), order)
        return is_valid and not self.flaw_in(request, book, order)

    def wrongly_taken(self, request: Message, book: Book, order: Order | None = None) -> bool:
        """Of a request that was not refused. What an engine then does with it cannot be followed."""
        if flaw := self.flaw_in(request, book, order):
            subject = f"The revision of {request['id']}" if order else request["id"]
            self.bench.fault(book, flaw.clause, f"{subject} should be refused, since {flaw.why}; it was not.")
            book.lost = True
        return flaw is not None

    def _check_laws_apply(self, request: Message, book: Book) -> None:
        if fields := validity.beyond_the_laws(request, book.figures):
            self._lawless += fields
            book.lost = True

    def submit(self, request: Message, reply: Message) -> None:
        book = self.bench.books.get(request["symbol"])
        if book is None:
            self.bench.unjudged += 1
            return
        self._enter(request, book, Outcome.of(reply["events"]))
        if self._judges_validity:
            self.bench.note_id(request["id"])

    def _is_killed_for_a_flaw(self, request: Message, book: Book, outcome: Outcome) -> bool:
        """An order that could not rest anyway, or that has a bad term, may be accepted and wholly cancelled."""
        if outcome.fills or request["id"] not in outcome.cancelled or not (flaw := self.flaw_in(request, book)):
            return False
        of_its_venue = (each.clause for each in book.figures.contract.rules.values())
        return is_immediate(request) or flaw.clause in _OF_BAD_TERMS or flaw.clause in of_its_venue

    def _may_be_a_kill(self, request: Message, book: Book, outcome: Outcome) -> bool:
        """Whether a refusal is to be judged as an order that arrived, and could neither trade nor rest."""
        if not any(term.immediate or term.may_kill for term in terms_on(request)):
            return False
        has_met_its_own = "self_trade" in request and bool(outcome.cancelled or outcome.reduced)
        return self.must_take(request, book) or (has_met_its_own and not self.flaw_in(request, book))

    def refused(self, request: Message, book: Book, outcome: Outcome) -> None:
        """A new order was rejected."""
        if self.must_take(request, book):
            reason = excerpt(outcome.rejected[request["id"]])
            self.bench.fault(book, validity.refusal_clauses(request), f"{request['id']} was refused: {reason}")
        self.bench.reached["refusal"] += 1
        self.no_side_effects(book, outcome, "")

    def _enter(self, request: Message, book: Book, outcome: Outcome) -> None:
        bench, name, lasting = self.bench, request["id"], request.get("time_in_force")
        immediate = lasting in ("ioc", "fok")
        is_refused = name in outcome.rejected
        if not is_refused and self._is_killed_for_a_flaw(request, book, outcome):
            self.no_side_effects(book, outcome, name)
            return
        if not is_refused and self.wrongly_taken(request, book):
            return
        if enter := self.types.get("funds" if "funds" in request else request.get("type", "")):
            enter(request, book, outcome)
            return
        if is_refused and not self._may_be_a_kill(request, book, outcome):
            self.refused(request, book, outcome)
            return
        self._check_laws_apply(request, book)
        order = read_order(request, book)
        if name in bench.follower.resting:
            bench.fault(book, "FND-id", f"{name} was accepted, though an order with that id is resting.")
            bench.follower.remove(bench.follower.resting[name])
        if order.remaining <= 0 or (order.peak is not None and order.peak <= 0):
            bench.fault(book, "FND-quantity" if order.remaining <= 0 else "RQ-2.4-one", f"{name} is for no lots.")
            book.lost = True
            return
        self.arrive(order, outcome, lasting if immediate else None, repriced=False)

    def arrive(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> None:
        for topic in self.topics:
            if topic.arrives(order, outcome, immediate, repriced):
                return
        book, entered = order.book, order.remaining
        best = book.facing(order).best()
        if self.topics and any(topic.trades(order, outcome, immediate) for topic in self.topics):
            repriced = repriced or not outcome.fills  # it came before the open, so it is not sure of priority
        elif outcome.fills or immediate or (best is not None and (order.flagged or order.accepts(best.price))):
            self.bench.judge(book, self._check_arrival, order, outcome.fills, immediate == "fok")
            if immediate == "ioc" and self.bench.breach is not None:
                self.bench.breach.clauses += ("FND-ioc",)
            self.bench.follower.apply_fills(outcome.fills, order)
        cancelled = outcome.cancelled.pop(order.id, 0)
        if order.id in outcome.rejected and order.remaining == entered:
            cancelled = entered
        if outcome.cancelled:
            self.no_side_effects(book, Outcome(set(), set(), {}, outcome.cancelled, {}), "")
        if order.price is None and order.remaining and not immediate and self._is_settled(order, cancelled):
            return
        if immediate or (order.price is None and cancelled):
            if cancelled != order.remaining:
                message = f"{show(order.remaining)} lots of {order.id} should be cancelled, but {show(cancelled)} were."
                self.bench.fault(book, f"FND-{immediate or 'market'}", message)
            self.bench.reached["immediate remainder"] += bool(cancelled)
        elif cancelled:
            self.bench.fault(
                book, "FND-rests", f"{show(cancelled)} lots of {order.id} were cancelled, but should rest."
            )
        if order.remaining and not cancelled:
            if order.price is None:
                book.lost = True  # where a market order's remainder may rest is open
            else:
                self.bench.follower.rest(order, order.price, entered, repriced)

    def _is_settled(self, order: Order, cancelled: Quantity) -> bool:
        """Judge and follow what is left of a market order, if its contract says what becomes of that."""
        bench, contract = self.bench, order.book.figures.contract
        if bench.lets_market_orders_rest(order.book):
            if cancelled:
                clause = contract.clause_of(UNFILLED_MARKET_ORDERS)
                bench.fault(order.book, clause, f"What is left of {order.id} should rest, as a market order.")
            else:
                bench.rest_at_market(order)
            return True
        if contract.rule(MARKET_REMAINDER) == "cancelled" and not cancelled:
            bench.fault(
                order.book, contract.clause_of(MARKET_REMAINDER), f"The rest of {order.id} should be cancelled."
            )
        return False

    def _check_arrival(self, order: Order, fills: Fills, all_or_none: bool) -> None:
        arrivals.check_arrival(
            order, arrivals.counterparts(order, fills, self.bench.follower.resting), all_or_none, self.bench.reached
        )

    def no_side_effects(self, book: Book | None, outcome: Outcome, subject: str) -> None:
        """Nothing trades or is cancelled here, but for a split that an open reading lets a cancel uncover."""
        if outcome.fills:
            first = self.bench.follower.resting.get(next(iter(outcome.fills))[0])
            if first is not None and first.flagged:
                self.bench.judge(first.book, self._check_uncovered, outcome.fills)
            else:
                self.bench.fault(book, "FND-limit", "Orders traded, though nothing had crossed the book.")
            self.bench.follower.apply_fills(outcome.fills, None)
        for name in outcome.cancelled:
            if name != subject:
                self.bench.fault(
                    book, ("FND-cancel", "FND-rests"), f"{name} was cancelled, though nobody asked for that."
                )
                if order := self.bench.live(name):
                    self.bench.end(order)

    def _check_uncovered(self, fills: Fills) -> None:
        for buyer, seller in {key[:2] for key in fills}:
            if buyer not in self.bench.follower.resting or seller not in self.bench.follower.resting:
                raise Breach("FND-gone", f"{buyer} bought from {seller}, but they are not both resting.")
            parts = {key[2]: lots for key, lots in fills.items() if key[:2] == (buyer, seller)}
            splits.check_split(
                self.bench.follower.resting[buyer], self.bench.follower.resting[seller], parts, self.bench.reached
            )

    def cancel(self, request: Message, reply: Message) -> None:
        outcome = Outcome.of(reply["events"])
        if (order := self._subject(request, outcome)) is None:
            return
        cancelled = outcome.cancelled.get(order.id, 0)
        if cancelled != order.remaining:
            message = f"{order.id} had {show(order.remaining)} lots left, but {show(cancelled)} were cancelled."
            self.bench.fault(
                order.book, ("RQ-1.2", "FND-cancel") if order.hides else ("FND-cancel", "FND-revise"), message
            )
        self.bench.reached["cancel"] += 1
        self.bench.end(order)
        self.no_side_effects(order.book, outcome, order.id)

    def revise(self, request: Message, reply: Message) -> None:
        outcome = Outcome.of(reply["events"])
        if (order := self._subject(request, outcome)) is None:
            return
        if order.id not in outcome.revised:
            self.bench.fault(order.book, "FND-revise", f"The revision of {order.id} was neither taken nor refused.")
        self.bench.reached["revision"] += 1
        self._check_laws_apply(request, order.book)
        total = read_quantity(request["quantity"]) if "quantity" in request else order.remaining
        peak = read_quantity(request["visible"]) if "visible" in request else order.peak
        price = read_price(request["price"]) if "price" in request else order.price
        may_all_show = peak is not None and (order.shown or max(peak, order.largest_peak)) >= order.remaining
        if may_all_show and "visible" not in request and total < order.remaining:
            order.peak_is_known = False  # RQ-2.7 lowers it
        if total <= 0 or (peak is not None and peak <= 0):
            order.book.lost = True
        elif price == order.price:
            self.bench.follower.resize(order, total, peak)
            self.no_side_effects(order.book, outcome, "")
        else:
            self.bench.follower.remove(order)
            note_peak(order)
            # Whether an iceberg that moves starts a fresh slice is not said.
            fresh = peak is None or (order.shown == peak == order.peak and total > peak)
            order.price, order.remaining, order.peak, order.history = price, total, peak, "FND-revise-priority"
            order.peak_is_known = order.peak_is_known and (peak is None or total > peak)
            self.arrive(order, outcome, None, repriced=True)
            if not fresh and order.remaining:
                order.shown = None
            if self.bench.breach is not None:
                self.bench.breach.clauses = (*self.bench.breach.clauses, "FND-revise")

    def _subject(self, request: Message, outcome: Outcome) -> Order | None:
        """The order that a cancel or a revision acted on. None if it was refused, or cannot be followed."""
        name, op = request["id"], request["op"]
        order = self.bench.live(name)
        if order is None:
            self.bench.reached["order gone"] += 1
            if name not in outcome.rejected:
                self.bench.fault(None, "FND-gone", f"{name} is not resting, so the {op} should be refused.")
        elif name in outcome.rejected:
            is_held = name in self.bench.held
            if (op == "cancel" or not is_held) and self.must_take(request, order.book, order):
                clause = "RQ-2.6" if op == "revise" and order.peak is not None else f"FND-{op}"
                message = f"The {op} of {name} was refused: {excerpt(outcome.rejected[name])}"
                self.bench.fault(order.book, clause, message)
            self.bench.reached["refusal"] += 1
        elif op == "revise" and (name in self.bench.held or self.wrongly_taken(request, order.book, order)):
            order.book.lost = True
            return None
        else:
            return order
        self.no_side_effects(order.book if order else None, outcome, name if order is None else "")
        return None


def _volume_for(request: Message, book: Book) -> Quantity:
    """The lots that a market order can surely trade with."""
    facing, trader = book.sides[OPPOSITE[request["side"]]], request.get("trader")
    if not facing.unusual and trader not in facing.traders:
        return facing.volume_within(None)
    orders = (each for level in facing for each in level.orders.values() if not each.all_or_none)
    return sum(each.remaining for each in orders if trader is None or each.trader != trader)


def read_order(request: Message, book: Book) -> Order:
    price = read_price(request["price"]) if "price" in request and request.get("type") != "market" else None
    marks: Message = {"account": request.get("account")}
    for term in terms_on(request):
        if term.law is not None:
            marks |= term.law.marks(request, book.figures)
    return Order(request["id"], book, request["side"], price, read_quantity(request.get("quantity", "0")), **marks)
