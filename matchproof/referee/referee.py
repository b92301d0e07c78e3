"""The referee: one exchange in, and a breach or nothing out."""

from collections import Counter
from collections.abc import Mapping
from datetime import datetime

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, read_side
from matchproof.protocol.values import read_quantity
from matchproof.referee import public_view
from matchproof.referee.bench import Bench
from matchproof.referee.breach import LEFT_OPEN, Breach
from matchproof.referee.limits import Limits
from matchproof.referee.model import Book, Order
from matchproof.referee.odd_lots import Misplaced, OddLots
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics import TOPICS
from matchproof.rulebook.figures import day_and_environment, figures_for
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.waivers import Waivers


class Referee:
    """With `orders_are_valid`, taking an invalid order or refusing a valid one is a breach; without, neither is.

    With `pins`, even if there are none, odd lots are held to one reading. `at_extremes` lets an engine refuse what
    is very large, and notes that in `limits`.
    """

    def __init__(
        self,
        orders_are_valid: bool = True,
        waivers: Waivers | None = None,
        *,
        claims: frozenset[str] = frozenset(),
        pins: Mapping[str, str] | None = None,
        at_extremes: bool = False,
    ) -> None:
        self.reached: Counter[str] = Counter()  # how often each rule decided an outcome that was judged
        self.lawless: list[str] = []  # fields that were taken, and that no law speaks of
        self.limits: dict[str, int] = {}  # the least of each measure at which the engine refused
        self._orders_are_valid, self._waivers, self._pins = orders_are_valid, waivers, pins
        self._at_extremes, self._unjudged_before = at_extremes, 0
        self._odd_lots: dict[str, OddLots] = {}  # by family
        self._start(Bench(claims, self.reached), None)

    def _start(self, bench: Bench, reset: Message | None) -> None:
        self.bench = bench
        self.laws = laws = OrderLaws(bench, self._orders_are_valid, self.lawless)
        self._topics: list[Topic] = [each(laws, reset) for each in TOPICS] if reset else []
        if reset and self._at_extremes:
            self._topics.insert(0, Limits(laws, reset, self.limits))
        laws.topics = [each for each in self._topics if each.concerns_orders]
        self._handlers: dict[str, Handler] = {
            "reset": self._reset,
            "book": self._book,
            "order": self._status,
            "submit": laws.submit,
            "cancel": laws.cancel,
            "revise": laws.revise,
            **{op: handler for each in self._topics for op, handler in each.handlers.items()},
        }

    @property
    def resting(self) -> dict[str, Order]:
        return self.bench.follower.resting

    @property
    def books(self) -> dict[str, Book]:
        """By symbol. For a log that has no reset, add them here."""
        return self.bench.books

    @property
    def unjudged(self) -> int:
        return self._unjudged_before + self.bench.unjudged

    @property
    def left_open(self) -> int:
        """How often the lots at a price added up, but no law said who should get them."""
        return self.reached[LEFT_OPEN]

    @property
    def readings(self) -> dict[str, list[str]]:
        """For each point that odd lots have told of, the readings that they fit."""
        return {point: each for family in self._odd_lots.values() for point, each in family.readings.items()}

    def odd_lots_in(self, family: str) -> OddLots | None:
        return None if self._pins is None else self._odd_lots.setdefault(family, OddLots(self._pins))

    def take_misplaced(self) -> Misplaced | None:
        """Odd lots since the last call that fit no known reading. They are no breach, since there may be others."""
        for family in self._odd_lots.values():
            if family.misplaced is not None:
                misplaced, family.misplaced = family.misplaced, None
                return misplaced
        return None

    def forget(self, order: Order) -> None:
        """Take a resting order out of the model, with no judgement."""
        self.bench.follower.remove(order)

    def observe(self, request: Message, reply: Message) -> Breach | None:
        """Judge a reply that fits the schemas. The model then follows it, so one fault is one breach."""
        bench, topics = self.bench, self.laws.topics
        bench.breach = None
        if "unsupported" in reply and self._at_extremes and isinstance(limits := next(iter(topics), None), Limits):
            limits.note_declined(request)
        if "unsupported" in reply or "error" in reply:
            return None
        seen = reply
        if "events" in reply:
            bench.events = reply["events"]
            for topic in topics:
                seen = {"events": topic.before(request, seen["events"])}
        self._handlers.get(request["op"], self._other)(request, seen)
        for topic in topics if "events" in reply else ():
            topic.after(request, reply)
        return self._unless_excused(bench.breach) if bench.breach else None

    def _unless_excused(self, breach: Breach) -> Breach | None:
        """What an engine does in the place of a clause that is waived or left out is not known, so is not followed."""
        clause, at_fault = breach.clauses[0], self.bench.book_at_fault
        excused = [book for book in self.books.values() if book.excuses(clause)]
        is_waived_with_no_book = not self.books and self._waivers is not None and self._waivers.excuse(clause)
        if not is_waived_with_no_book and (not excused or (at_fault and at_fault not in excused)):
            return breach
        for book in [at_fault] if at_fault else excused:
            book.lost = True
        self.bench.unjudged += 1
        return None

    def _reset(self, request: Message, reply: Message) -> None:
        self._unjudged_before = self.unjudged
        bench, when = Bench(self.bench.claims, self.reached), day_and_environment(request)
        bench.now, bench.environment = datetime.fromisoformat(request["time"]), when[1]
        for instrument in filter(None, map(Instrument.read, request["instruments"])):
            book = Book(figures_for(instrument, *when), self._waivers, self.odd_lots_in(instrument.contract.family))
            bench.books[instrument.symbol], bench.instruments[book] = book, instrument
        self._start(bench, request)

    def _book(self, request: Message, reply: Message) -> None:
        if (book := self.books.get(request["symbol"])) is None:
            return
        self.reached["book"] += not book.lost
        for side, name in (("buy", "bids"), ("sell", "offers")):
            entries = read_side(reply[name])
            self.bench.judge(book, public_view.check_side, book.sides[side], entries, name)
            public_view.learn_side(book.sides[side], entries, self.bench.follower.next_moment(len(entries)))

    def _status(self, request: Message, reply: Message) -> None:
        if request["id"] in self.bench.held:
            return
        order = self.resting.get(request["id"])
        numbers = (read_quantity(reply["remaining"]), read_quantity(reply["visible"]))
        try:
            public_view.check_status(request["id"], order, *numbers)
        except Breach as breach:
            self.bench.fault(order.book if order else None, breach.clauses, str(breach))

    def _other(self, request: Message, reply: Message) -> None:
        self.laws.no_side_effects(None, Outcome.of(reply.get("events", ())), "")
