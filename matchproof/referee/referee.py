"""The referee: one exchange in, and a breach or nothing out."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Fills, Outcome, read_side
from matchproof.protocol.values import read_price, read_quantity, show
from matchproof.referee import arrivals, public_view, splits
from matchproof.referee.breach import LEFT_OPEN, Breach
from matchproof.referee.following import Follower
from matchproof.referee.model import OPPOSITE, Book, Order
from matchproof.referee.validity import beyond_the_laws, is_plainly_valid, refusal_clauses
from matchproof.rulebook.figures import day_and_environment, figures_for
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.terms import terms_on
from matchproof.rulebook.waivers import Waivers


class Referee:
    """With `orders_are_valid`, refusing a plainly valid order is a breach; without, the engine may refuse any."""

    def __init__(self, orders_are_valid: bool = True, waivers: Waivers | None = None) -> None:
        self.reached: Counter[str] = Counter()  # how often each rule decided an outcome that was judged
        self.unjudged = 0
        self.lawless: list[str] = []  # fields that were taken, and that no law speaks of
        self._orders_are_valid, self._waivers = orders_are_valid, waivers
        self._books: dict[str, Book] = {}
        self._follower = Follower(self.reached)
        self._breach: Breach | None = None
        self._book_at_fault: Book | None = None
        self._handlers = {
            "reset": self._reset,
            "submit": self._submit,
            "cancel": self._cancel,
            "revise": self._revise,
            "book": self._book,
            "order": self._status,
        }

    @property
    def resting(self) -> dict[str, Order]:
        return self._follower.resting

    @property
    def books(self) -> dict[str, Book]:
        """By symbol. For a log that has no reset, add them here."""
        return self._books

    @property
    def left_open(self) -> int:
        """How often the lots at a price added up, but no law said who should get them."""
        return self.reached[LEFT_OPEN]

    def forget(self, order: Order) -> None:
        """Take a resting order out of the model, with no judgement."""
        self._follower.remove(order)

    def observe(self, request: Message, reply: Message) -> Breach | None:
        """Judge a reply that fits the schemas. The model then follows it, so one fault is one breach."""
        self._breach = None
        if "unsupported" not in reply and "error" not in reply:
            self._handlers.get(request["op"], self._other)(request, reply)
        return self._unless_excused(self._breach) if self._breach else None

    def _unless_excused(self, breach: Breach) -> Breach | None:
        """What an engine does in the place of a clause that is waived or left out is not known, so is not followed."""
        excused = [book for book in self._books.values() if book.excuses(breach.clauses[0])]
        if not excused or (self._book_at_fault and self._book_at_fault not in excused):
            return breach
        for book in [self._book_at_fault] if self._book_at_fault else excused:
            book.lost = True
        self.unjudged += 1
        return None

    def _note(self, book: Book | None, breach: Breach) -> None:
        if self._breach is None:
            self._breach, self._book_at_fault = breach, book

    def _check_laws_apply(self, request: Message, book: Book) -> None:
        if fields := beyond_the_laws(request, book.figures):
            self.lawless += fields
            book.lost = True

    def _judge(self, book: Book, law: Callable[..., None], *arguments: Any) -> None:
        if book.lost:
            self.unjudged += 1
            return
        try:
            law(*arguments)
        except Breach as breach:
            self._note(book, breach)

    def _fault(self, book: Book | None, clauses: str | tuple[str, ...], message: str) -> None:
        if not (book.lost if book else any(each.lost for each in self._books.values())):
            self._note(book, Breach(clauses, message))

    def _must_take(self, request: Message, book: Book) -> bool:
        if request.get("type") == "market":  # what becomes of one that outruns the book is open
            volume = sum(level.volume for level in book.sides[OPPOSITE[request["side"]]])
            if volume < read_quantity(request["quantity"]):
                return False
        return self._orders_are_valid and is_plainly_valid(request, book.figures)

    def _reset(self, request: Message, reply: Message) -> None:
        known = filter(None, map(Instrument.read, request["instruments"]))
        when = day_and_environment(request)
        self._books = {each.symbol: Book(figures_for(each, *when), self._waivers) for each in known}
        self._follower = Follower(self.reached)

    def _submit(self, request: Message, reply: Message) -> None:
        book = self._books.get(request["symbol"])
        if book is None:
            self.unjudged += 1
            return
        outcome, name = Outcome.of(reply["events"]), request["id"]
        lasting = request.get("time_in_force")
        immediate = lasting in ("ioc", "fok")
        if name in outcome.rejected and not (immediate and self._must_take(request, book)):
            if self._must_take(request, book):
                self._fault(book, refusal_clauses(request), f"{name} was refused: {excerpt(outcome.rejected[name])}")
            self._no_side_effects(book, outcome, "")
            return
        self._check_laws_apply(request, book)
        order = _read_order(request, book)
        if name in self.resting:
            self._fault(book, "FND-id", f"{name} was accepted, though an order with that id is resting.")
            self._follower.remove(self.resting[name])
        if order.remaining <= 0 or (order.peak is not None and order.peak <= 0):
            self._fault(book, "FND-quantity" if order.remaining <= 0 else "RQ-2.4-one", f"{name} is for no lots.")
            book.lost = True
            return
        self._arrive(order, outcome, lasting if immediate else None, repriced=False)

    def _arrive(self, order: Order, outcome: Outcome, immediate: str | None, repriced: bool) -> None:
        book, entered = order.book, order.remaining
        best = book.facing(order).best()
        if outcome.fills or immediate or (best is not None and (order.flagged or order.accepts(best.price))):
            self._judge(book, self._check_arrival, order, outcome.fills, immediate == "fok")
            if immediate == "ioc" and self._breach is not None:
                self._breach.clauses += ("FND-ioc",)
            self._follower.apply_fills(outcome.fills, order)
        cancelled = outcome.cancelled.pop(order.id, 0)
        if order.id in outcome.rejected and order.remaining == entered:
            cancelled = entered
        if outcome.cancelled:
            self._no_side_effects(book, Outcome(set(), set(), {}, outcome.cancelled, {}), "")
        if immediate or (order.price is None and cancelled):
            if cancelled != order.remaining:
                message = f"{show(order.remaining)} lots of {order.id} should be cancelled, but {show(cancelled)} were."
                self._fault(book, f"FND-{immediate or 'market'}", message)
            self.reached["immediate remainder"] += bool(cancelled)
        elif cancelled:
            self._fault(book, "FND-rests", f"{show(cancelled)} lots of {order.id} were cancelled, but should rest.")
        if order.remaining and not cancelled:
            if order.price is None:
                book.lost = True  # where a market order's remainder may rest is open
            else:
                self._follower.rest(order, order.price, entered, repriced)

    def _check_arrival(self, order: Order, fills: Fills, all_or_none: bool) -> None:
        arrivals.check_arrival(order, arrivals.counterparts(order, fills, self.resting), all_or_none, self.reached)

    def _no_side_effects(self, book: Book | None, outcome: Outcome, subject: str) -> None:
        """Nothing trades or is cancelled here, but for a split that an open reading lets a cancel uncover."""
        if outcome.fills:
            first = self.resting.get(next(iter(outcome.fills))[0])
            if first is not None and first.flagged:
                self._judge(first.book, self._check_uncovered, outcome.fills)
            else:
                self._fault(book, "FND-limit", "Orders traded, though nothing had crossed the book.")
            self._follower.apply_fills(outcome.fills, None)
        for name in outcome.cancelled:
            if name != subject:
                self._fault(book, ("FND-cancel", "FND-rests"), f"{name} was cancelled, though nobody asked for that.")
                if name in self.resting:
                    self._follower.remove(self.resting[name])

    def _check_uncovered(self, fills: Fills) -> None:
        for buyer, seller in {key[:2] for key in fills}:
            if buyer not in self.resting or seller not in self.resting:
                raise Breach("FND-gone", f"{buyer} bought from {seller}, but they are not both resting.")
            parts = {key[2]: lots for key, lots in fills.items() if key[:2] == (buyer, seller)}
            splits.check_split(self.resting[buyer], self.resting[seller], parts, self.reached)

    def _subject(self, request: Message, outcome: Outcome) -> Order | None:
        """The order that a cancel or a revision acted on. None if it was refused, or is not resting."""
        name, op = request["id"], request["op"]
        order = self.resting.get(name)
        if order is None:
            self.reached["order gone"] += 1
            if name not in outcome.rejected:
                self._fault(None, "FND-gone", f"{name} is not resting, so the {op} should be refused.")
        elif name in outcome.rejected:
            plain = op == "cancel" or (order.peak is None and "visible" not in request)
            if plain and self._must_take(request, order.book):
                self._fault(
                    order.book, f"FND-{op}", f"The {op} of {name} was refused: {excerpt(outcome.rejected[name])}"
                )
        else:
            return order
        self._no_side_effects(order.book if order else None, outcome, name if order is None else "")
        return None

    def _cancel(self, request: Message, reply: Message) -> None:
        outcome = Outcome.of(reply["events"])
        if (order := self._subject(request, outcome)) is None:
            return
        cancelled = outcome.cancelled.get(order.id, 0)
        if cancelled != order.remaining:
            message = f"{order.id} had {show(order.remaining)} lots left, but {show(cancelled)} were cancelled."
            self._fault(order.book, ("RQ-1.2", "FND-cancel") if order.hides else ("FND-cancel", "FND-revise"), message)
        self.reached["cancel"] += 1
        self._follower.remove(order)
        self._no_side_effects(order.book, outcome, order.id)

    def _revise(self, request: Message, reply: Message) -> None:
        outcome = Outcome.of(reply["events"])
        if (order := self._subject(request, outcome)) is None:
            return
        if order.id not in outcome.revised:
            self._fault(order.book, "FND-revise", f"The revision of {order.id} was neither taken nor refused.")
        self.reached["revision"] += 1
        self._check_laws_apply(request, order.book)
        total = read_quantity(request["quantity"]) if "quantity" in request else order.remaining
        peak = read_quantity(request["visible"]) if "visible" in request else order.peak
        price = read_price(request["price"]) if "price" in request else order.price
        if total <= 0 or (peak is not None and peak <= 0):
            order.book.lost = True
        elif price == order.price:
            self._follower.resize(order, total, peak)
            self._no_side_effects(order.book, outcome, "")
        else:
            self._follower.remove(order)
            # Whether an iceberg that moves starts a fresh slice is not said.
            fresh = peak is None or (order.shown == peak == order.peak and total > peak)
            order.price, order.remaining, order.peak, order.history = price, total, peak, "FND-revise-priority"
            order.peak_is_known = order.peak_is_known and (peak is None or total > peak)
            self._arrive(order, outcome, None, repriced=True)
            if not fresh:
                order.shown = None
            if self._breach is not None:
                self._breach.clauses = (*self._breach.clauses, "FND-revise")

    def _book(self, request: Message, reply: Message) -> None:
        if (book := self._books.get(request["symbol"])) is None:
            return
        self.reached["book"] += not book.lost
        for side, name in (("buy", "bids"), ("sell", "offers")):
            entries = read_side(reply[name])
            self._judge(book, public_view.check_side, book.sides[side], entries, name)
            public_view.learn_side(book.sides[side], entries, self._follower.next_moment(len(entries)))

    def _status(self, request: Message, reply: Message) -> None:
        order = self.resting.get(request["id"])
        numbers = (read_quantity(reply["remaining"]), read_quantity(reply["visible"]))
        try:
            public_view.check_status(request["id"], order, *numbers)
        except Breach as breach:
            self._fault(order.book if order else None, breach.clauses, str(breach))

    def _other(self, request: Message, reply: Message) -> None:
        self._no_side_effects(None, Outcome.of(reply.get("events", ())), "")


def _read_order(request: Message, book: Book) -> Order:
    price = read_price(request["price"]) if "price" in request and request.get("type") != "market" else None
    marks: Message = {}
    for term in terms_on(request):
        if term.law is not None:
            marks |= term.law.marks(request, book.figures)
    return Order(request["id"], book, request["side"], price, read_quantity(request["quantity"]), **marks)
