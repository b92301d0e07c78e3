"""Settlement: what is published and sent, and when. `settlement_prices` has the prices themselves."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.values import read_price, read_quantity, show, show_time
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import METALS_TIMES
from matchproof.referee.topics.settlement_prices import Day, Listing, Prices
from matchproof.rulebook.calendar import DAY

GRACE = timedelta(seconds=1)  # a price must be out so long after its time
DISPLAY, REDISPLAY = timedelta(minutes=5), timedelta(minutes=3)  # DSP-2.2.5, DSP-2.2.6
REPORTS = ("report-trade", "report-quote", "report-official-close")


def _shown(prices: list[Decimal] | Prices) -> str:
    return " or ".join(sorted(map(show, prices))) or "none"


class Settlement(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._listings = {
            terms["symbol"]: Listing(terms, in_london=kind == "daily")
            for kind in ("daily", "metals", "options")
            for terms in reset.get(f"{kind}_settlement", ())
        }
        by_month = {(each.terms["contract"], each.terms["month"]): each for each in self._listings.values()}
        for listing in self._listings.values():
            listing.day = Day(listing.day_of(self.bench.now))
            if not listing.in_london and listing.terms["contract"] not in METALS_TIMES:
                listing.future = by_month.get((listing.metal, listing.terms["month"]))
        for book, instrument in self.bench.instruments.items():
            if instrument.further.get("settled_as") in self._listings:
                self._listings[instrument.further["settled_as"]].book = book

    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {
            **dict.fromkeys(REPORTS, self._report),
            "amend-settlement": self._amend,
            "settlement-range": self._range,
        }

    @property
    def concerns_orders(self) -> bool:
        return bool(self._listings)

    def _fault(self, listing: Listing, clause: str, message: str) -> None:
        if not listing.lost and not (listing.book and listing.book.lost):
            self.bench.fault(None, clause, message)
        listing.lost = True

    def _prices(self, kind: str, listing: Listing) -> list[Decimal]:
        events = (each for each in self.bench.events if each["event"] == f"{kind}-price")
        return [read_price(each["price"]) for each in events if each["symbol"] == listing.terms["symbol"]]

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        """What is due on the way comes before whatever the request itself reports."""
        before = self.bench.now
        is_refused = any(each["event"] == "rejected" for each in events)
        after = datetime.fromisoformat(request["time"]) if "time" in request and not is_refused else before
        for listing in self._listings.values():
            if listing.book is not None and after > before:
                self._read_book(listing)
            if request["op"] != "amend-settlement":
                self._check_published(listing, before, after)
                self._check_closed(listing, before, after)
        for listing in self._listings.values():
            if request["op"] != "amend-settlement":
                self._follow_published(listing, before, after)
            if (day := listing.day_of(after)) != listing.day.date:
                listing.day = Day(day)
            for trade in (each for each in events if each["event"] == "trade" and listing.book):
                if self.bench.book_of(trade) is listing.book:
                    self._note_trade(listing, trade, before)
        return events

    def _read_book(self, listing: Listing) -> None:
        book, now = listing.book, self.bench.now
        assert book is not None
        contract = book.figures.contract
        is_trading = not timetable.has_timetable(contract) or timetable.phases_at(contract, now) <= timetable.TRADING
        listing.day.quote = book.best_prices() if is_trading else (None, None)
        listing.day.stood_at += filter(None, book.best_prices())

    def _note_trade(self, listing: Listing, trade: Message, moment: datetime) -> None:
        listing.day.trades.append((moment, read_price(trade["price"]), read_quantity(trade["quantity"])))
        listing.day.stood_at.append(read_price(trade["price"]))

    def _days_due(
        self, listing: Listing, due_on: Callable[[date], datetime], before: datetime, after: datetime
    ) -> list[date]:
        """The days on which something may have fallen due between two moments."""
        if after == before:
            return []
        first = listing.day_of(before)
        days = [first + DAY * later for later in range((listing.day_of(after) - first).days + 1)]
        listing.lost |= any(due_on(day) <= after < due_on(day) + GRACE for day in days)
        is_usual = listing.is_usual
        return [day for day in days if is_usual(day) is None or (is_usual(day) and before < due_on(day) <= after)]

    def _check_published(self, listing: Listing, before: datetime, after: datetime) -> None:
        days, got = self._days_due(listing, listing.settles_on, before, after), self._prices("settlement", listing)
        symbol, today = listing.terms["symbol"], listing.day.date
        if not days and set(got) - {listing.standing}:
            clause = "DSP-2.2.2" if listing.in_london else listing.clause
            self._fault(listing, clause, f"{symbol} settled at {_shown(got)} by {show_time(after)}, out of time.")
        if today not in days or not listing.is_usual(today):
            return
        allowed = listing.allowed()
        if listing.future is not None:
            of_future = set(self._prices("settlement", listing.future))
            is_live = listing.terms.get("expiry", "9999") > today.isoformat()
            if len(of_future) != 1 or len(days) > 1 or not is_live or listing.future.allowed() is None:
                return
            if (allowed := listing.allowed_beside(of_future.pop())) is None and not got:
                self._fault(listing, "MET-14.1", f"No price of {symbol} was published with its future's.")
        if allowed is not None:
            fits = [Fraction(price) in allowed for price in got]
            if not any(fits) or (len(days) == 1 and not all(fits)):
                message = f"{symbol} should settle at {_shown(allowed)} on {today}, but settled at {_shown(got)}."
                self._fault(listing, listing.clause, message)
            self.bench.reached["settlement price"] += 1

    def _check_closed(self, listing: Listing, before: datetime, after: datetime) -> None:
        days, got = self._days_due(listing, listing.closes_on, before, after), self._prices("closing", listing)
        symbol, day = listing.terms["symbol"], listing.day
        clause = "DSP-2.2.9" if listing.in_london else "MET-14.2"
        if got and not days:
            self._fault(listing, clause, f"{symbol} got a closing price by {show_time(after)}, out of time.")
        had_a_market = bool(day.trades) or (None not in day.quote and listing.book is None)
        is_due = (
            days == [day.date]
            and listing.is_usual(day.date)
            and listing.settles_on(day.date) < listing.closes_on(day.date)
        )
        if is_due and had_a_market and listing.future is None:
            stood_at = [*day.stood_at, *filter(None, [listing.standing]), *self._prices("settlement", listing)]
            if len(set(got)) != 1 or not min(stood_at) <= got[0] <= max(stood_at):
                span = f"from {show(min(stood_at))} to {show(max(stood_at))}"
                self._fault(listing, clause, f"{symbol} should close at one price {span}, not at {_shown(got)}.")
            self.bench.reached["closing price"] += 1

    def _follow_published(self, listing: Listing, before: datetime, after: datetime) -> None:
        days, published = (
            self._days_due(listing, listing.settles_on, before, after),
            self._prices("settlement", listing),
        )
        sent, symbol = self._prices("clearing", listing), listing.terms["symbol"]
        was_unsent, was_standing = listing.unsent, listing.standing
        is_plain = len(days) == 1 and listing.is_usual(days[0]) and len(set(published)) == 1
        if was_unsent in sent and (listing.open_until is None or after >= listing.open_until):
            sent, listing.unsent = [each for each in sent if each != was_unsent], None
            self.bench.reached["price sent to the clearing house"] += 1
        elif was_unsent is not None and any(map(listing.is_usual, days)):
            message = f"{show(was_unsent)} for {symbol} never went to the clearing house, which got {_shown(sent)}."
            self._fault(listing, "DSP-2.2.7", message)
        if days and published:
            listing.standing, listing.revised = published[-1], False
            listing.unsent = published[-1] if is_plain and listing.in_london and published[-1] not in sent else None
            listing.open_until = listing.settles_on(days[0]) + DISPLAY if is_plain else None
            listing.lost |= len(set(published)) > 1
        elif days:
            listing.standing, listing.open_until = None, None
        if listing.in_london and sent:
            is_early = listing.open_until is not None and after < listing.open_until
            if is_early and listing.standing in sent and (listing.standing != was_standing or not days):
                clause = "DSP-2.2.6" if listing.revised else "DSP-2.2.5"
                self._fault(listing, clause, f"{symbol} went to the clearing house while open to amendment.")
            elif was_standing is not None and set(sent) - {was_standing, *published}:
                self._fault(listing, "DSP-2.2.7", f"The clearing house got {_shown(sent)}, not the price of {symbol}.")

    def _report(self, request: Message, reply: Message) -> None:
        listing, refused = self._listings.get(request["symbol"]), Outcome.of(reply["events"]).rejected
        if listing is None:
            return
        if refused:
            is_of_use = (request["op"] == "report-official-close") == (listing.clause == "DSP-2.2.4")
            if is_of_use and listing.book is None and listing.future is None:
                self._fault(
                    listing, listing.clause, f"The {request['op']} was refused: {excerpt(refused[request['id']])}"
                )
        elif request["op"] == "report-official-close":
            listing.day.official_close = request
        else:
            self.bench.now = datetime.fromisoformat(request["time"])
            if request["op"] == "report-trade":
                self._note_trade(listing, request, self.bench.now)
            else:
                bid, offer = (read_price(request[side]) if side in request else None for side in ("bid", "offer"))
                listing.day.quote = bid, offer
                listing.day.stood_at += filter(None, (bid, offer))

    def _amend(self, request: Message, reply: Message) -> None:
        listing, price, now = self._listings[request["symbol"]], read_price(request["price"]), self.bench.now
        is_due = listing.in_london and listing.open_until is not None and now < listing.open_until
        is_taken = not Outcome.of(reply["events"]).rejected
        for other in (each for each in self._listings.values() if listing not in (each, each.future)):
            if moved := set(self._prices("settlement", other)) - {other.standing}:
                message = f"Amending {request['symbol']} moved {other.terms['symbol']} to {_shown(list(moved))}."
                self._fault(other, "DSP-2.2.6" if other.in_london else "MET-14.3-regard", message)
        was_sent = listing.open_until is not None and listing.unsent is None and listing.open_until.date() == now.date()
        if listing.in_london and was_sent and not is_due and request["grounds"] == "clearing-house":
            if not is_taken or price not in self._prices("settlement", listing):
                message = f"The clearing house objected, but {show(price)} was not published for {request['symbol']}."
                self._fault(listing, "DSP-2.2.7-amend", message)
            listing.standing, listing.unsent = price, None if price in self._prices("clearing", listing) else price
        elif is_due and (not is_taken or price not in self._prices("settlement", listing)):
            message = f"{request['symbol']} was open to amendment, but {show(price)} was not taken and displayed."
            self._fault(listing, "DSP-2.2.6" if listing.revised else "DSP-2.2.5", message)
        elif is_due and listing.open_until is not None:
            listing.standing = listing.unsent = price
            listing.open_until = listing.open_until if listing.revised else max(listing.open_until, now + REDISPLAY)
            listing.revised = True
            self.bench.reached["amendment"] += 1
        elif is_taken and not listing.in_london and price in self._prices("settlement", listing):
            for each in (each for each in self._listings.values() if listing in (each, each.future)):
                each.standing = next(reversed(self._prices("settlement", each)), each.standing)
        elif is_taken:
            for each in self._listings.values():
                each.lost |= listing in (each, each.future)

    def _range(self, request: Message, reply: Message) -> None:
        listing = self._listings[request["symbol"]]
        end, trades = listing.settles_on(listing.day.date), listing.trades_within(listing.range)
        if trades is None or not listing.is_usual(listing.day.date):
            return
        volume = sum(lots for _, lots in trades)
        wanted = f"from {show_time(end - listing.range)} to {show_time(end)}, holding {show(volume)}"
        try:
            start, stop = (show_time(datetime.fromisoformat(reply[edge])) for edge in ("start", "end"))
        except ValueError:
            start, stop = reply["start"], reply["end"]
        if (got := f"from {start} to {stop}, holding {show(read_quantity(reply['quantity']))}") != wanted:
            self._fault(listing, "DSP-ranges", f"The range of {request['symbol']} should run {wanted}, but runs {got}.")
        self.bench.reached["settlement range"] += 1
