"""The clock: what each phase allows, what expires, and the rules that change with the date."""

from collections.abc import Mapping
from datetime import date, datetime

from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import Quantity, read_quantity, show, show_time
from matchproof.referee.model import Book, Order
from matchproof.referee.orders import OrderLaws, read_order
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import metal_of
from matchproof.referee.topics.opening import follow_opening
from matchproof.referee.topics.timetable import SHUT, TRADING, Phases, trade_date
from matchproof.rulebook.figures import CONFIGURABLE, figures_for
from matchproof.rulebook.library import shelf
from matchproof.rulebook.term import Flaw

ON_OPEN = "market-on-open"
OPEN = frozenset({"open"})
NOT_AVAILABLE = {"clip": Flaw("MET-8.1iii", "it is a clip order"), "block": Flaw("MET-13.1", "it is a block trade")}
LAST_SURE_DAY = 20  # of a delivery month; its orders may go on any later one


def clause_of_hours(day: date) -> str:
    special = (*timetable.HOLIDAYS, *timetable.SHORT_DAYS, *timetable.LATE_DAYS)
    return "MET-4.1" if day in special else "MET-3.1" if day.weekday() < 5 else "MET-3.1-week"


class Sessions(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        books = self.bench.books.values()
        self._timetabled = {each for each in books if timetable.has_timetable(each.figures.contract)}
        self._keeps_hours = "sessions" in self.bench.claims
        if self._timetabled:
            laws.types |= {ON_OPEN: self._on_open, **dict.fromkeys(NOT_AVAILABLE, self._not_available)}
        self._confirmed: Message | None = reset.get("confirmed")
        self._unconfirmed: set[str] = set()  # the orders of those who were not; what becomes of them is open

    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {"advance": self._advance, "session": self._session}

    @property
    def concerns_orders(self) -> bool:
        return bool(self._timetabled)

    def _phases(self, book: Book) -> Phases:
        if book not in self._timetabled:
            return OPEN
        phases = timetable.phases_at(book.figures.contract, self.bench.now)
        return phases if self._keeps_hours or phases == OPEN else timetable.ANY_PHASE

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        if self._confirmed is not None and "user_id" in request and not self.bench.live(request["id"]):
            is_confirmed = request.get("trader") in self._confirmed["traders"]
            if not is_confirmed or request["user_id"] not in self._confirmed["user_ids"]:
                self._unconfirmed |= {request["id"], *(each["id"] for each in request.get("orders", ()))}
        return events

    def flaw_in(self, request: Message, book: Book) -> Flaw | None:
        if self._phases(book) <= SHUT:
            return Flaw(clause_of_hours(trade_date(self.bench.now)), "the market is closed")
        if request.get("type") == ON_OPEN and book.figures.contract.kind == "option":
            return Flaw("MET-8.1i", "an option takes no market-on-open order")
        return NOT_AVAILABLE.get(request.get("type", "")) if book in self._timetabled else None

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        phases = self._phases(book)
        if request["id"] in self._unconfirmed:
            return True
        if phases == {"pre-open"}:
            return request.get("type") == "market" or request.get("time_in_force") in ("ioc", "fok")
        return phases != OPEN

    def trades(self, order: Order, outcome: Outcome, immediate: str | None) -> bool:
        phases = self._phases(order.book)
        if phases <= TRADING or (phases & TRADING and outcome.fills):
            return False
        if outcome.fills:
            clause = clause_of_hours(trade_date(self.bench.now))
            self.bench.fault(order.book, clause, f"{order.id} traded before the open.")
        waits = (immediate or order.price is None) and order.id not in (*outcome.cancelled, *outcome.rejected)
        order.book.lost |= bool(outcome.fills or waits or phases & TRADING)
        self.bench.reached["order before the open"] += 1
        return True

    def _not_available(self, request: Message, book: Book, outcome: Outcome) -> None:
        book.lost |= request["id"] not in outcome.rejected
        self.laws.no_side_effects(book, outcome, "")

    def _on_open(self, request: Message, book: Book, outcome: Outcome) -> None:
        name, is_in_time = request["id"], self._phases(book) == {"pre-open"}
        as_a_limit = request | {"type": "limit", "price": show(book.figures.tick)}
        if name in outcome.rejected:
            is_plain = book.figures.contract.kind != "option" and "visible" not in request
            if is_in_time and is_plain and self.laws.must_take(as_a_limit, book):
                self.bench.fault(book, "MET-8.1i", f"{name} was refused: {excerpt(outcome.rejected[name])}")
        elif is_in_time:
            self.bench.held[name] = read_order(request, book)
        else:
            book.lost = True
        self.laws.no_side_effects(book, outcome, "")

    def _session(self, request: Message, reply: Message) -> None:
        now, contract = self.bench.now, shelf().contracts[request["contract"]]
        phases, day = timetable.phases_at(contract, now), trade_date(now)
        subject, clause = f"At {show_time(now)}, {contract.title}", clause_of_hours(day)
        if reply["phase"] not in phases:
            wanted = " or ".join(sorted(phases))
            self.bench.fault(None, clause, f"{subject} should be in the phase {wanted}, not {reply['phase']}.")
        elif "session-close" not in phases and reply.get("trade_date") != day.isoformat():
            got = reply.get("trade_date", "none")
            self.bench.fault(None, clause, f"{subject} should have the trade date {day}, not {got}.")
        self.bench.reached["phase"] += len(phases) == 1

    def _advance(self, request: Message, reply: Message) -> None:
        bench, events = self.bench, reply["events"]
        before, after = bench.now, datetime.fromisoformat(request["time"])
        trades = [(bench.book_of(each), each) for each in events if each["event"] == "trade"]
        waiting = set(bench.held)
        for book in bench.books.values():
            fills = Outcome.of(each for its_book, each in trades if its_book is book).fills
            opens = book in self._timetabled and self._keeps_hours
            has_opened = timetable.opening_by(book.figures.contract, before, after) if opens else False
            if has_opened or (has_opened is None and fills):
                cancelled = Outcome.of(events).cancelled
                follow_opening(bench, book, fills, cancelled)
            elif fills and not opens:
                self.laws.no_side_effects(book, Outcome(set(), set(), {}, {}, fills), "")
            elif fills or (has_opened is None and book.is_crossed):
                if fills and not bench.has_strategies:
                    bench.fault(book, "MET-3.1", "Orders traded, though the market had not just opened.")
                book.lost = True
        if any(book is None for book, _ in trades):
            bench.fault(None, "FND-gone", "Orders that are not resting traded.")
        for event in events:
            if event["event"] in ("expired", "cancelled") and read_quantity(event["quantity"]):
                if event["id"] in waiting and not bench.live(event["id"]):
                    continue  # the opening has accounted for it
                self._ended(event["id"], read_quantity(event["quantity"]), before, after)
        self._check_day_orders_went(before, after)
        if self._keeps_hours and "listed-months-only" in bench.claims:
            self._check_months_went(after)
        bench.now = after
        if after.date() != before.date() and CONFIGURABLE not in bench.claims:
            for book, instrument in bench.instruments.items():
                book.figures = figures_for(instrument, after.date(), bench.environment)

    def _may_end(self, order: Order, before: datetime, after: datetime) -> bool:
        instrument = self.bench.instruments[order.book]
        if order.id in self._unconfirmed:
            return True
        if order.book not in self._timetabled:
            return not order.outlives_the_day and after.date() > before.date()
        legs = [self.bench.instruments[self.bench.books[leg.symbol]] for leg in instrument.legs]
        months = [each.month for each in (instrument, *legs) if each.month]
        if any(trade_date(after).isoformat() > f"{month}-{LAST_SURE_DAY}" for month in months):
            return True
        day = trade_date(before)
        return not order.outlives_the_day and (after >= timetable.close_of(day) or not timetable.is_known(day))

    def _ended(self, name: str, lots: Quantity, before: datetime, after: datetime) -> None:
        order = self.bench.live(name)
        if order is None:
            self.bench.fault(None, "FND-gone", f"{name} expired, but was not resting.")
            return
        clause = "MET-3.1" if order.book in self._timetabled else "FND-rests"
        if not self._may_end(order, before, after):
            clause = "FND-gtc" if order.outlives_the_day else clause
            self.bench.fault(order.book, clause, f"{name} expired by {show_time(after)}, before its time.")
        elif lots != order.remaining:
            message = f"{name} had {show(order.remaining)} lots left, but {show(lots)} expired."
            self.bench.fault(order.book, clause, message)
        self.bench.reached["expiry"] += 1
        self.bench.end(order)

    def _check_months_went(self, after: datetime) -> None:
        for book in self._timetabled:
            month, contract = self.bench.instruments[book].month, book.figures.contract
            has_gone = month and contract.kind == "future" and trade_date(after).isoformat()[:7] > month
            for order in book.orders() if has_gone else ():
                clause = f"MET-5.1-{metal_of(contract.name)}"
                self.bench.fault(book, clause, f"{order.id} still rests, though its month, {month}, has gone.")

    def _check_day_orders_went(self, before: datetime, after: datetime) -> None:
        day = trade_date(before)
        is_over = self._keeps_hours and timetable.is_known(day)
        if is_over and after >= timetable.in_new_york(day, timetable.SESSION_CLOSE):
            stops = (each for each in self.bench.held.values() if each.is_stop)
            for order in (*self.bench.follower.resting.values(), *stops):
                if order.book in self._timetabled and not order.outlives_the_day:
                    message = f"{order.id} is for the day, but had not expired by {show_time(after)}."
                    self.bench.fault(order.book, clause_of_hours(day), message)
