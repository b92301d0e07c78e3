"""The referee: one exchange in, and a breach or nothing out."""

from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from functools import partial
from itertools import product

from matchproof.protocol import reports
from matchproof.protocol.engine import Message
from matchproof.protocol.feed import totals_of
from matchproof.protocol.outcome import Entry, Outcome, read_side
from matchproof.protocol.values import read_quantity
from matchproof.referee import public_view, routine
from matchproof.referee.bench import Bench
from matchproof.referee.breach import LEFT_OPEN, Breach
from matchproof.referee.limits import Limits
from matchproof.referee.model import Book, Order
from matchproof.referee.odd_lots import Misplaced, OddLots
from matchproof.referee.orders import OrderLaws
from matchproof.referee.plain_orders import as_plain
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics import OF_ORDER_TYPES, TOPICS
from matchproof.rulebook.figures import day_and_environment, figures_for
from matchproof.rulebook.house_rules import FURTHER_TYPES
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.waivers import Waivers

SIDE_NAMES = {"buy": "bids", "sell": "offers"}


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
        self.misplaced: Misplaced | None = None  # the latest that do not bind, until someone takes them
        self._orders_are_valid, self._waivers, self._pins = orders_are_valid, waivers, pins
        self._at_extremes, self._unjudged_before = at_extremes, 0
        self._odd_lots: dict[str, OddLots] = {}  # by family
        self._start(Bench(claims, self.reached), None)

    def _start(self, bench: Bench, reset: Message | None) -> None:
        self.bench, self._reports = bench, reports.Reports()
        self.laws = laws = OrderLaws(bench, self._orders_are_valid, self.lawless)
        self._topics: list[Topic] = [each(laws, reset or {}) for each in (TOPICS if reset else OF_ORDER_TYPES)]
        if reset and self._at_extremes:
            self._topics.insert(0, Limits(laws, reset, self.limits))
        self._wake([each for each in self._topics if each.concerns_orders])
        self._handlers: dict[str, Handler] = {
            "reset": self._reset,
            "book": self._book,
            "order": self._status,
            "submit": laws.submit,
            "cancel": laws.cancel,
            "revise": laws.revise,
            **{op: handler for each in self._topics for op, handler in each.handlers.items()},
        }

    def _wake(self, topics: list[Topic]) -> None:
        """Only the topics that are awake cost anything."""
        awake = self.laws.topics = [each for each in self._topics if each in topics or each in self.laws.topics]
        self._waking_fields = {field for each in self._topics if each not in awake for field in each.woken_by}
        self._before, after, self._conclude = (
            [getattr(each, name) for each in awake if getattr(type(each), name) is not getattr(Topic, name)]
            for name in ("before", "after", "conclude")
        )
        self._after = after + self._conclude
        self.bench.keeps_last_prices = any(each.keeps_last_prices for each in awake)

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
        if self._pins is None:
            return None
        return self._odd_lots.setdefault(family, OddLots(self._pins, partial(setattr, self, "misplaced")))

    def take_misplaced(self) -> Misplaced | None:
        """Odd lots since the last call that fit no known reading. They are no breach, since there may be others."""
        misplaced, self.misplaced = self.misplaced, None
        return misplaced

    def forget(self, order: Order) -> None:
        """Take a resting order out of the model, with no judgement."""
        self.bench.follower.remove(order)

    def observe(self, request: Message, reply: Message) -> Breach | None:
        """Judge a reply that fits the schemas. The model then follows it, so one fault is one breach."""
        bench = self.bench
        bench.breach = None
        if bench.is_calm and routine.follows(bench, request, reply):
            for conclude in self._conclude:
                conclude(request, reply)
            return None
        breach = self._judge(request, reply)
        self.bench.is_calm = self._is_calm()
        return breach

    def _is_calm(self) -> bool:
        if not self._orders_are_valid or self.bench.strays or self.bench.suspects:
            return False
        for topic in self.laws.topics:  # noqa: SIM110 - all() takes three times as long
            if not topic.is_idle():
                return False
        return True

    def _judge(self, request: Message, reply: Message) -> Breach | None:
        bench, op = self.bench, request["op"]
        if op == "submit" and (book := bench.books.get(request["symbol"])):
            request = self._as_plain(request, book)
        if not self._waking_fields.isdisjoint(request) or op in self._waking_fields:
            self._wake([each for each in self._topics if not each.woken_by.isdisjoint({op, *request})])
        topics, afterwards = self.laws.topics, self._after
        if "unsupported" in reply and self._at_extremes and isinstance(limits := next(iter(topics), None), Limits):
            limits.note_declined(request)
        if "unsupported" in reply or "error" in reply:
            return None
        if bench.strays and op not in ("cancel", "book", "order", "restart"):
            bench.give_up_strays()
        seen = reply
        if "events" in reply:
            bench.events = reply["events"]
            for before in self._before:
                seen = {"events": before(request, seen["events"])}
        self._handlers.get(op, self._other)(request, seen)
        for after in afterwards if "events" in reply else ():
            after(request, reply)
        if bench.suspects:
            if bench.breach is not None and bench.breach.clauses[0] not in bench.suspects:
                is_of_a_venue = not bench.breach.clauses[0].startswith(("FND-", "ORD-", "RQ-"))  # that says more
                found, suspects = bench.breach.clauses, tuple(bench.suspects)
                bench.breach.clauses = found + suspects if is_of_a_venue else suspects + found
            bench.suspects = []
        breach = self._unless_excused(bench.breach) if bench.breach else None
        misreport = self._misreport(request, reply) if "reports" in reply else None
        return breach or misreport

    def _misreport(self, request: Message, reply: Message) -> Breach | None:
        """A wrong report leaves the model as it was, so a waiver of its clause costs nothing else."""
        found = self._reports.follow(request, reply) if reports.CAPABILITY in self.bench.claims else ()
        waived = self._waivers.clauses if self._waivers else ()
        return next((Breach(each.only_breaks, str(each)) for each in found if each.only_breaks not in waived), None)

    def _as_plain(self, request: Message, book: Book) -> Message:
        plain, used = as_plain(request, book, self.bench)
        if used:
            contract = book.figures.contract
            self.bench.suspects = [contract.clause_of(each) for each in used if each in contract.rules]
            self.reached.update(FURTHER_TYPES[each].reach for each in used if plain.get("type") != request.get("type"))
        return plain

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
        if not self.bench.strays and routine.shows(self.bench, book, reply):
            totals = {name: {level.price: level.volume for level in side} for name, side in book.sides.items()}
        else:
            shown = {side: read_side(reply[name]) for side, name in SIDE_NAMES.items()}
            self._judge_book(book, shown)
            totals = {side: totals_of(entries) for side, entries in shown.items()}
        for topic, side in product(self.laws.topics, totals):
            topic.sees_book(book, side, totals[side])

    def _judge_book(self, book: Book, shown: Mapping[str, list[Entry]]) -> None:
        bench = self.bench
        for stray, learn in list(bench.strays.items()):
            if stray.book is book and learn is not None:
                del bench.strays[stray]
                learn(shown[stray.side])
        for side, entries in shown.items() if not bench.has_strays(book) else ():
            bench.judge(book, public_view.check_side, book.sides[side], entries, SIDE_NAMES[side])
            public_view.learn_side(book.sides[side], entries, bench.follower.next_moment(len(entries)))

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
