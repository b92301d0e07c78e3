"""Asking a gateway for its book in a form that it serves, and following what it then sends."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from matchproof.engines.fix import books, rejects
from matchproof.engines.fix.counterparty import Counterparty
from matchproof.engines.fix.exchange import Exchange, Unanswered
from matchproof.engines.fix.message import FixMessage
from matchproof.engines.fix.names import Kind, Tag
from matchproof.engines.fix.settings import MARKET_DATA
from matchproof.engines.fix.shaping import fixed_fields, shaped, symbol_in
from matchproof.errors import GatewayStop
from matchproof.protocol.engine import Message

LONGEST_LAG = 1.0  # seconds that a feed is given to catch up with the execution reports, unless md.quiet is more
LONGEST_SILENCE = 5.0  # from a gateway that has never answered a request for its book
_UNKNOWN_SYMBOL, _NO_PERMISSION, _WRONG_DEPTH = "0", "3", "5"  # MDReqRejReason
_ONLY_REPORTS = [{"book": "reports"}]


class Form(NamedTuple):
    kind: str
    by_price: bool

    def __str__(self) -> str:
        what = "a snapshot" if self.kind == books.SNAPSHOT else "a subscription"
        return f"{what} by {'price' if self.by_price else 'order'}"


FORMS = [Form(kind, by_price) for kind in (books.SNAPSHOT, books.SUBSCRIBE) for by_price in (False, True)]


@dataclass
class _Watch:
    symbol: str
    form: Form
    picture: books.Picture = field(default_factory=books.Picture)
    fragments: int = 0
    is_whole: bool = False
    is_opening: bool = True  # while so, a further snapshot is a further fragment

    def add(self, snapshot: FixMessage) -> None:
        if self.is_whole and not self.is_opening:
            self.picture, self.fragments = books.Picture(), 0
        self.picture.add_fragment(snapshot)
        self.fragments += 1
        due = snapshot.whole(Tag.TotNumReports) if Tag.TotNumReports in snapshot else 1
        last = snapshot.get(Tag.LastFragment)
        self.is_whole = last == "Y" or (last != "N" and self.fragments >= due)


def _depth(book: Message) -> Counter[tuple[str, Decimal]]:
    totals: Counter[tuple[str, Decimal]] = Counter()
    for side in books.ENTRY_TYPES:
        for each in book[side]:
            totals[side, Decimal(each["price"])] += Decimal(each["quantity"])  # type: ignore[assignment]
    return totals


class MarketData:
    """One for each logon, since a subscription ends with its session."""

    def __init__(self, party: Counterparty, exchange: Callable[[], Exchange]) -> None:
        self._party, self._exchange = party, exchange
        self._watches: dict[str, _Watch] = {}  # by MDReqID

    def take(self, message: FixMessage) -> bool:
        """Whether it was market data that we asked for."""
        if message.kind == Kind.MarketDataSnapshot and (watch := self._watch_for(message, message)):
            watch.add(message)
            return True
        watch = None
        for entry in message.group(Tag.NoMDEntries) if message.kind == Kind.MarketDataIncrement else ():
            is_named = Tag.Symbol in entry or Tag.SecurityID in entry
            if watch := (self._watch_for(message, entry if is_named else message) if is_named or not watch else watch):
                watch.picture.apply(entry)
        return watch is not None

    def _watch_for(self, message: FixMessage, naming: FixMessage) -> _Watch | None:
        if Tag.MDReqID in message:
            return self._watches.get(message[Tag.MDReqID])
        symbol = symbol_in(self._party.settings, naming)
        return next((each for each in reversed(self._watches.values()) if symbol in ("", each.symbol)), None)

    def unsubscribe(self) -> None:
        """Before a reset, after which the books are others."""
        watches, self._watches = self._watches, {}
        for request_id, watch in watches.items():
            self._send(request_id, watch.symbol, Form(books.UNSUBSCRIBE, watch.form.by_price)).complete(paired=False)

    def _send(self, request_id: str, symbol: str, form: Form) -> Exchange:
        settings = self._party.settings
        self._party.wait_for_turn()
        exchange = self._exchange()
        exchange.is_answer = lambda each: (
            each.kind == Kind.MarketDataRequestReject and each.get(Tag.MDReqID, request_id) == request_id
        )
        fixed = frozenset(fixed_fields(settings, "md_request")) - {Tag.MarketDepth}
        what = f"the request for the book of {symbol}"
        exchange.sent = rejects.Sent(exchange.connection.settings, "md_request", what, {"symbol": symbol}, fixed)
        fields = shaped(settings, "md_request", books.snapshot_request(request_id, symbol, *form))
        exchange.send(Kind.MarketDataRequest, fields, request_id)
        return exchange

    def _ask(self, symbol: str, form: Form) -> _Watch | tuple[FixMessage, str]:
        """The answer, or else the refusal and its reason."""
        party = self._party
        watch = self._watches[request_id := party.new_id()] = _Watch(symbol, form)
        exchange = self._send(request_id, symbol, form)
        exchange.quiet = party.quiet if party.has_fragments else 0
        if party.form is None:
            exchange.patience = LONGEST_SILENCE
        try:
            exchange.complete("the request for a book", lambda: watch.is_whole or bool(exchange.answer), paired=False)
        except Unanswered as error:
            if party.form is not None or watch.fragments:
                raise
            raise GatewayStop(f"{error} If it has no market data, set book=reports.", _ONLY_REPORTS) from None
        party.expect_no_events(exchange)
        watch.is_opening = False
        party.has_fragments |= watch.fragments > 1
        if form.kind == books.SNAPSHOT or not watch.is_whole:
            del self._watches[request_id]
        refusal = exchange.answer or exchange.refusal
        return watch if watch.is_whole or refusal is None else (refusal, exchange.connection.reason(refusal))

    def _open(self, symbol: str) -> _Watch | Message:
        """Until one form has been served, each is tried in turn."""
        party, reasons = self._party, []
        is_wanted = [form for form in FORMS if party.settings.book != "subscription" or form.kind == books.SUBSCRIBE]
        for form in is_wanted if party.form is None else [Form(*party.form)]:
            if isinstance(answer := self._ask(symbol, form), _Watch):
                party.form = form
                return answer
            refusal, reason = answer
            rejects.check_not_throttled(refusal, reason, party.settings)
            code = refusal.get(Tag.MDReqRejReason)
            if rejects.is_of_unknown_type(refusal) and party.settings.book == "auto":
                party.has_market_data = False
                return books.reported_book(party.ledger, symbol)
            if code == _UNKNOWN_SYMBOL and not party.has_control:
                advice = f"Check the symbol, or name the instrument with instrument.{symbol}.TAG."
                reason = f"{reason}. {advice}"
            if party.form is not None or code == _UNKNOWN_SYMBOL or rejects.is_of_unknown_type(refusal):
                return {"error": f"the market data request was refused: {reason}"}
            reasons.append((code, reason))
        codes, said = {code for code, _ in reasons}, "; ".join(dict.fromkeys(reason for _, reason in reasons))
        advice = "Give the fields that it wants as md_request.TAG, its own session as md.port, or set book=reports."
        if _WRONG_DEPTH in codes:
            advice = "Give the greatest depth that it takes as md_request.264."
        remedies = [*rejects.DEPTHS * (_NO_PERMISSION not in codes), *_ONLY_REPORTS]
        raise GatewayStop(f"The gateway refused each form of request for a book ({said}). {advice}", remedies)

    def _latest(self, symbol: str) -> _Watch | Message:
        watch = next((each for each in self._watches.values() if each.symbol == symbol), None)
        if watch is None:
            return self._open(symbol)
        exchange = self._exchange()
        exchange.complete("the rest of a snapshot", lambda: watch.is_whole, paired=False)
        self._party.expect_no_events(exchange)
        return watch

    def book(self, symbol: str, with_ids: bool = False) -> Message:
        """A feed that runs apart from the execution reports is given time to agree with them."""
        party, settings, was_behind = self._party, self._party.settings, False
        quiet = party.quiet if settings.market_data_quiet is None else settings.market_data_quiet
        while isinstance(watch := self._latest(symbol), _Watch):
            book = watch.picture.book(party.ledger, with_ids or settings.is_listed_by_queue)
            most = settings.message_fields["md_request"].get(Tag.MarketDepth, "0")
            if most.isdecimal() and 0 < int(most) <= max(Counter(side for side, _ in _depth(book)).values(), default=0):
                return {"unsupported": f"market data shows no more than {most} prices a side"}
            if watch.form.kind == books.SNAPSHOT and MARKET_DATA not in settings.others:
                return book
            reported, waited = books.reported_book(party.ledger, symbol), time.monotonic() - party.last_command_at
            can_tell = "unsupported" not in reported
            if can_tell and _depth(reported) == _depth(book):
                party.feed_lag = max(party.feed_lag, waited if was_behind else 0)
                return book
            if waited >= max(quiet, LONGEST_LAG if can_tell else 2 * party.feed_lag):
                return book
            was_behind = True
            time.sleep(0.01 if watch.form.kind == books.SUBSCRIBE else 0.05)
        return watch
