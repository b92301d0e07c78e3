"""Puts each request and its outcome before the referee, and keeps from it what a log leaves unknown.

An order that the referee cannot follow (older than the log, a block trade, a strategy) is "unseen". Whatever it takes
part in is followed but not judged, and so are the shares at any price where it may rest.
"""

from collections import ChainMap, OrderedDict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from matchproof.audit import blame, order_types, reasons
from matchproof.audit.drawing import Drawing
from matchproof.audit.findings import Finding, Tally
from matchproof.audit.market import Market
from matchproof.audit.options import AuditOptions, day_for
from matchproof.audit.ordering import time_in_words
from matchproof.audit.scenarios import requests_to_repeat
from matchproof.audit.upkeep import Upkeep
from matchproof.audit.wording import finding_of
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, new_prices
from matchproof.protocol.schema import checker
from matchproof.protocol.values import read_quantity, show, show_time
from matchproof.referee import Breach, Referee
from matchproof.referee.bench import Bench
from matchproof.referee.model import Book, Order
from matchproof.referee.odd_lots import EXACTLY
from matchproof.referee.orders import read_order
from matchproof.referee.validity import beyond_the_laws
from matchproof.rulebook.common_terms import STOP_TYPES
from matchproof.rulebook.figures import Figures, figures_for
from matchproof.rulebook.instrument import Instrument

ORDER_OPS = ("submit", "cancel", "revise")
CALL_OPS = ("call", "uncross")
JUDGED_OPS = (*ORDER_OPS, *CALL_OPS, "book", "order")
_NAMING_A_SYMBOL = ("submit", "book", *CALL_OPS)
_BY_VOLUME = ("ORD-minimum", "ORD-all-or-none", "ORD-auction", "FND-fok")
ANY_PRICE = Decimal("1e-40")  # the tick of a market whose own is not known
STRANGER = ""  # the other side of a fill, where the log does not have it
REMEMBERED = 20_000  # finished orders; one that finished before these counts as never seen
_NO_LOT = "Some orders are for parts of a lot, and no --lot was given, so sizes are not held to a step."


def _symbols_in(node: Any) -> Iterator[str]:
    if isinstance(node, dict) and isinstance(node.get("symbol"), str):
        yield node["symbol"]
    if isinstance(node, dict | list):
        for each in node.values() if isinstance(node, dict) else node:
            yield from _symbols_in(each)


def _outright(listing: Message) -> Instrument | None:
    """None for a strategy, or an instrument whose rules are not known."""
    if "legs" in listing or checker("instrument", order_types.CAPABILITIES).breach(listing):
        return None
    try:
        instrument = Instrument.read(listing)
    except (ArithmeticError, TypeError, ValueError):
        return None
    if instrument and (instrument.lot <= 0 or any(Decimal(row["tick"]) <= 0 for row in listing.get("ticks", ()))):
        return None
    return (
        instrument
        if instrument and (instrument.tick is not None or "tick" not in instrument.contract.settings)
        else None
    )


def _figures(market: Market) -> Figures:
    figures = figures_for(market.instrument, market.day, market.environment)
    is_usable = figures.tick > 0 and (market.knows_its_tick or not market.has_order_types)
    return figures if is_usable else replace(figures, tick=ANY_PRICE)


class Auditor:
    """With `options`, the log may start at any moment and its markets are the user's. Without, a reset lists them."""

    def __init__(self, tally: Tally, options: AuditOptions | None = None) -> None:
        self.tally = tally
        self.suspended = ""  # a reason to follow without judging, for now
        # Of the request in hand, in a log that is not a trace:
        self.excuse = ""  # why a departure from the laws would prove nothing
        self.time: datetime | None = None
        self.stamp = ""  # its time as the log has it
        self._start(options)
        self._lost = "" if options else reasons.NO_RESET

    def _start(self, options: AuditOptions | None) -> None:
        self._options, self._day = options, options.day if options else None
        self._referee = Referee(orders_are_valid=False, pins=self.tally.pins)
        self._markets: dict[str, Market] = {}
        self._by_book: dict[Book, Market] = {}
        self._upkeep = Upkeep(self.bench, self._by_book, self._note_leaving)
        self._legs: dict[str, list[str]] = {}
        self._finished: OrderedDict[str, None] = OrderedDict()
        self._unseen = reasons.OLDER if options else ""  # why an order that we do not know may still be real
        self._lost = ""
        self._now: datetime | None = None
        self._has_order_types = self._has_stops = self._reports_moves = False

    @property
    def bench(self) -> Bench:
        return self._referee.bench

    def market_of(self, symbol: str) -> Market | None:
        return self._market(symbol)

    @property
    def resting(self) -> dict[str, Order]:
        return self._referee.resting

    def symbol_of(self, order: Order) -> str:
        return self._by_book[order.book].instrument.symbol

    def lose_track(self, reason: str) -> None:
        """Judge nothing more until a reset."""
        self._lost = self._lost or reason

    def forget_orders(self, reason: str, symbol: str | None = None) -> None:
        """The books may have changed unseen. Orders that arrive from here on are judged again."""
        for market in self._markets.values():
            if symbol in (None, market.instrument.symbol):
                for order in [*market.orders(), *self._upkeep.held_in(market)]:
                    self.bench.end(order)
                self._admit(market, reason, more_may_come=False)
                market.unseen = reason
                market.horizon.clear()
        self._unseen = reason
        self._finished.clear()

    def set_day(self, day: date) -> None:
        self._day = day
        for symbol, market in self._markets.items():
            market.day = day
            if (figures := _figures(market)) != market.book.figures:
                market.book.figures, market.history = figures, None
                if figures.contract.split:  # what a flag from before the start does is not said
                    self.forget_orders(reasons.NEW_DAY, symbol)

    def observe(self, line: int, request: Message, reply: Message, last_line: int = 0) -> None:
        """A request and a reply that fit the protocol's schemas, but for the spelling of ids."""
        op = request["op"]
        if op == "reset":
            self._reset(request)
        elif self._lost:
            if op in JUDGED_OPS:
                self.tally.cannot_judge(self._lost, line)
        elif op in JUDGED_OPS:
            self._request(line, last_line or line, request, reply)
        else:
            self._other(line, request, reply)

    def _list(self, instrument: Instrument, day: date, environment: str) -> Market:
        book = self._referee.books[instrument.symbol] = Book(figures_for(instrument, day, environment))
        market = self._markets[instrument.symbol] = self._by_book[book] = Market(instrument, day, environment, book)
        market.is_from_a_reset = self._options is None
        is_given = self._options is None or "tick" in self._options.settings
        market.knows_its_tick = (
            is_given or "tick" not in instrument.contract.settings or bool(instrument.contract.split)
        )
        book.figures = _figures(market)
        if not self.tally.saving:
            market.history = None
        return market

    def _reset(self, request: Message) -> None:
        self._start(None)
        self._now = self.bench.now = now = datetime.fromisoformat(request["time"])
        for listing in request["instruments"]:
            if instrument := _outright(listing):
                self._list(instrument, now.date(), request.get("environment", "live"))
            elif "legs" in listing:
                self._legs[str(listing.get("symbol"))] = list(_symbols_in(listing["legs"]))

    def _market(self, symbol: str) -> Market | None:
        options = self._options
        if symbol not in self._markets and options and (instrument := options.instrument(symbol)):
            market = self._list(instrument, day_for(instrument, self._day), options.environment)
            if options.partial or self._unseen != reasons.OLDER:
                market.admit_unseen(self._unseen, more_may_come=False)
        return self._markets.get(symbol)

    def _admit(self, market: Market | None, reason: str, more_may_come: bool = True) -> None:
        self._unseen = self._unseen or reason
        if market is not None:
            market.admit_unseen(reason, more_may_come)

    def _other(self, line: int, request: Message, reply: Message) -> None:
        """Time passing, or a request of some further capability."""
        outcome = Outcome.of(reply.get("events", ()))
        if request["op"] == "advance":
            self._now = datetime.fromisoformat(request["time"])
            self.set_day(self._now.date())
        if request["op"] in ("advance", "expire") and any(each.has_order_types for each in self._markets.values()):
            self._pass_time(line, request, reply.get("events", []))
            return
        if request["op"] == "advance":
            self.bench.now = datetime.fromisoformat(request["time"])
        elif (outcome.accepted or outcome.fills) and ("side" in request or "orders" in request or "legs" in request):
            for symbol in _symbols_in(request):
                self.enter_unseen(symbol, reasons.ORDER_TYPE)
            self._finished.clear()
            self.tally.cannot_judge(reasons.ORDER_TYPE, line, bool(outcome.fills))
            self._follow(reply, outcome)
            return
        if outcome.fills:
            why = self._unknown_party(self._market(request["symbol"]) if "symbol" in request else None, outcome, None)
            self.tally.cannot_judge(why or reasons.OUT_OF_HOURS, line, trades=True)
        self._follow(reply, outcome)

    def _pass_time(self, line: int, request: Message, events: list[Message]) -> None:
        """The laws of dated orders, and of the pairs and pegs that an expiry touches."""
        bench, outcome = self.bench, Outcome.of(events)
        known = self._known_in(outcome, events)
        before = {order: order.remaining for order in known.values()}
        expired = [order for each in events if each["event"] == "expired" and (order := known.get(each["id"]))]
        is_dated = any(each.expires for each in expired)
        if request["op"] == "expire" and self.time and is_dated:
            # Other orders may be due too, whose turn in the log has not come. So only an early end is put to the law.
            is_early = any(each.expires and each.expires - self.time > order_types.SLACK for each in expired)
            request = {"op": "advance", "time": show_time(self.time)} if is_early else request
        for order in (each for each in expired if request["op"] == "expire" or not each.expires):
            bench.end(order)
        self._upkeep.drop_strays()
        clock = bench.now
        breach = self._referee.observe(request, {"events": events})
        bench.now = self._now or clock
        why = reasons.OUT_OF_HOURS if outcome.fills else ""
        if breach and not why and breach.clauses[0].startswith("ORD-"):
            why = self._excuse_for(breach, None, outcome)
            if not why:
                self._add_finding(breach, {"events": events}, line, line)
        elif is_dated and not why and not (self.time or request["op"] == "advance"):
            self.tally.cannot_judge(reasons.NO_TIME, line)
        elif is_dated and not why:
            self.tally.checked += 1
        if why:
            self.tally.cannot_judge(why, line, bool(outcome.fills))
        self._settle(known, {"events": events}, judged=not (breach or outcome.fills))
        self._upkeep.after(request, events, before, None, why or (reasons.AFTER_A_FINDING if breach else ""))
        self._drop_overdue()

    def _drop_overdue(self) -> None:
        """So that one order that failed to expire is one finding."""
        for order in [*self.resting.values(), *self.bench.held.values()] if self._now else ():
            if self._now and order.expires and order.expires < self._now:
                order.expires = None

    def _check_none_overdue(self, line: int, last_line: int, involved: dict[str, Order], outcome: Outcome) -> None:
        """A log need not have an expiry on time, but the order must not trade after it."""
        traded = (involved.get(name) for key in outcome.fills for name in key[:2])
        late = [e for e in traded if e and e.expires and self.time and self.time - e.expires > order_types.SLACK]
        if late and self.time and not self.suspended:
            clock = self.bench.now
            breach = self._referee.observe({"op": "advance", "time": show_time(self.time)}, {"events": []})
            self.bench.now = clock
            for order in late:
                order.expires = None
            if breach:
                self._add_finding(breach, {"events": []}, line, last_line)

    def _add_finding(self, breach: Breach, reply: Message, line: int, last_line: int) -> None:
        self.tally.add_checked([self._finding(breach, reply, line, last_line)])

    def _finding(self, breach: Breach, reply: Message, line: int, last_line: int) -> Finding:
        finding = finding_of(breach, reply, line, last_line)
        finding.time = time_in_words(show_time(self._now) if self._now else self.stamp)
        return finding

    def _note_leaving(self, name: str, unseen: str) -> None:
        if unseen:
            self._finished.pop(name, None)
            self._unseen = self._unseen or unseen
        else:
            self._finish(name)

    def enter_unseen(self, symbol: str, reason: str) -> None:
        """From now on orders that the referee does not know may trade in this symbol, or in its legs."""
        self._admit(self._market(symbol), reason)
        for leg in self._legs.get(symbol, ()):
            self._admit(self._markets.get(leg), reasons.STRATEGY)

    def _follow(
        self, reply: Message, outcome: Outcome, request: Message | None = None, own: Market | None = None, why: str = ""
    ) -> None:
        """Keep the books in step with an outcome that is not judged."""
        events = reply.get("events", [])
        known = self._known_in(outcome, events)
        before = {order: order.remaining for order in known.values()}
        self._upkeep.drop_strays()
        self._referee.observe({"op": "unjudged"}, {"events": events})
        self._settle(known, reply, judged=False)
        self._note_last_prices(own, known, outcome)
        if self._has_order_types and events:
            self._upkeep.after(request or {"op": "other"}, events, before, own, why or reasons.LEFT_OPEN)

    def _note_last_prices(self, market: Market | None, known: dict[str, Order], outcome: Outcome) -> None:
        """The referee looks at these only from the first stop on."""
        if outcome.fills and not self._has_stops:
            for book in [market.book] if market else {each.book for each in known.values()}:
                book.last_prices = sorted({key[2] for key in outcome.fills})

    def _known_in(self, outcome: Outcome, events: list[Message]) -> dict[str, Order]:
        names = [*outcome.cancelled, *outcome.revised, *(name for key in outcome.fills for name in key[:2])]
        if self._has_order_types:
            names += [each["id"] for each in events if each["event"] == "expired"]
            names += [*outcome.reduced, *new_prices(events)]
        return {name: order for name in names if (order := self.bench.live(name))}

    def _settle(self, involved: dict[str, Order], reply: Message, judged: bool) -> None:
        for event in reply.get("events", ()):
            if event["event"] == "expired" and (expired := self.bench.live(str(event.get("id")))):
                self.bench.end(expired)
                self._by_book[expired.book].history = None
        for name in involved:
            if (order := self.bench.live(name)) is None:
                self._finish(name)
            elif not judged and name in self.resting:
                self._doubt(order)

    def _doubt(self, order: Order) -> None:
        """Who holds the flag at its price, and what it shows, are no longer known."""
        order.book.level_of(order).holders = ()
        self._by_book[order.book].history = None
        if order.peak is not None:
            order.shown = None

    def _finish(self, name: str) -> None:
        self._finished[name] = None
        if len(self._finished) > REMEMBERED:
            self._finished.popitem(last=False)

    def _is_unseen(self, name: str) -> bool:
        return bool(self._unseen) and not self.bench.live(name) and name not in self._finished

    def _unknown_party(self, market: Market | None, outcome: Outcome, arriving: str | None) -> str:
        names = {name for key in outcome.fills for name in key[:2]}
        if STRANGER in names:
            # Others trade in this market unseen, unless a gap or the start of the log cut a trade in two.
            whole = not self.suspended and any(name == arriving or name in self.resting for name in names)
            self._admit(market, reasons.ONE_SIDED, more_may_come=whole)
            return reasons.ONE_SIDED
        named = (*names, *outcome.cancelled, *outcome.reduced)
        if unseen := [name for name in named if name != arriving and self._is_unseen(name)]:
            if not (market and market.left_out and market.left_out.keys() >= set(unseen)):
                self._admit(market, self._unseen, more_may_come=False)
            return market.unseen if market else self._unseen
        return ""

    def _why_not_followed(self, request: Message, reply: Message, market: Market | None, order: Order | None) -> str:
        """Why the referee must not be shown this request at all."""
        if market is None and "symbol" in request and (request["op"] in _NAMING_A_SYMBOL or self._options):
            return reasons.STRATEGY if request["symbol"] in self._legs else reasons.NO_CONTRACT
        if request["op"] == "book":
            return market.unseen if market else ""
        if request["op"] in CALL_OPS:
            return ""
        if request["op"] != "submit" and order is None:
            return ((market and market.unseen) or self._unseen) if self._is_unseen(request["id"]) else ""
        if market and request["op"] in ("submit", "revise") and beyond_the_laws(request, market.book.figures):
            return self.excuse or reasons.ORDER_TYPE
        is_typed = market and market.has_order_types and request["op"] == "submit"
        if market and is_typed and (why := order_types.why_not_followed(request, reply["events"], market)):
            return why
        peak = read_quantity(request["visible"]) if "visible" in request else order and order.peak
        lots = read_quantity(request["quantity"]) if "quantity" in request else order and order.remaining
        return reasons.SLICES if peak and lots and 0 < peak * reasons.MOST_SLICES < lots else ""

    def _request(self, line: int, last_line: int, request: Message, reply: Message) -> None:
        op, name, outcome = request["op"], request.get("id", ""), Outcome.of(reply.get("events", ()))
        if self.bench.strays and op not in ("cancel", "book", "order"):
            self._upkeep.drop_strays()
        order = self.bench.live(name) if op in ("cancel", "revise", "order") else None
        market = self._by_book[order.book] if order else None
        if market is None and (op in _NAMING_A_SYMBOL or (self._options and "symbol" in request)):
            market = self._market(request["symbol"])
        elif market is None and self._has_order_types and self._is_unseen(name):
            market = next((each for each in self._markets.values() if name in (each.left_out or ())), None)
        is_refused = name in outcome.rejected and not (outcome.fills or outcome.cancelled or outcome.reduced)
        if (is_refused and (order or op == "submit")) or self._is_killed_instead(request, reply, outcome, market):
            self.tally.pass_over("refused requests", line)
            return
        if market and not market.has_order_types and (op in CALL_OPS or not order_types.FIELDS.isdisjoint(request)):
            market.has_order_types = self._has_order_types = True
            market.book.figures = _figures(market)
        if order and op == "revise" and "expires" in request:  # a log's revision may restate it, or put it off
            order.expires = order.expires and datetime.fromisoformat(request["expires"])
            request = {field: value for field, value in request.items() if field != "expires"}
        if market and "." in request.get("quantity", ""):
            self._learn_lot(market, request["quantity"])
        if why := self._why_not_followed(request, reply, market, order):
            self.tally.cannot_judge(why, line, bool(outcome.fills))
            is_listed = market and market.has_order_types and (op == "submit" or name in (market.left_out or ()))
            if op in ORDER_OPS and name not in outcome.rejected and not is_listed:
                self._leave_unseen(request, market, order, why)
            self._follow(reply, outcome, request, market, why)
        else:
            self._judge(line, last_line, request, reply, outcome, market)

    def _learn_lot(self, market: Market, quantity: str) -> None:
        """Where the user has given none, an order that the engine took shows how fine the lot must be."""
        figures = market.book.figures
        if self._options is None or "lot" in self._options.settings or figures.contract.split:
            return
        if not figures.is_whole(read_quantity(quantity)):
            places = max(len(each.partition(".")[2].rstrip("0")) for each in (quantity, show(figures.lot)))
            market.instrument = market.instrument.with_fields({"lot": show(Decimal(1).scaleb(-places))})
            market.book.figures, market.knows_its_lot = _figures(market), False
            self.tally.notes += [_NO_LOT] * (_NO_LOT not in self.tally.notes)

    def _is_killed_instead(self, request: Message, reply: Message, outcome: Outcome, market: Market | None) -> bool:
        """Of being refused."""
        if "expires" in request and request["op"] == "submit" and not (outcome.fills or outcome.reduced):
            ended = {each["id"] for each in reply["events"] if each["event"] in ("cancelled", "expired")}
            if ended == {request["id"]} and order_types.may_be_due(request, self._now or self.time):
                return True
        return bool(outcome.cancelled and market and order_types.is_a_refusal(request, outcome, market, self._now))

    def _leave_unseen(self, request: Message, market: Market | None, order: Order | None, why: str) -> None:
        if request["op"] == "submit":
            self._finished.pop(request["id"], None)
            self.enter_unseen(request["symbol"], why)
        elif order is not None:
            self.bench.end(order)
            self._admit(market, why)
        elif self._options:  # an order older than the log, whose book the log need not name
            for each in [market] if market else self._markets.values():
                self._admit(each, why, more_may_come=False)
                if request["op"] == "revise":
                    each.horizon.clear()

    def _why_not_judged(self, request: Message, outcome: Outcome, market: Market | None) -> str:
        if why := self._unknown_party(market, outcome, request["id"] if request["op"] == "submit" else None):
            return why
        if self.suspended:
            return self.suspended
        if market is None or request["op"] in ("cancel", "order"):
            return ""
        hours = market.instrument.contract.hours
        if hours and self._now and not hours.surely_match(self._now):
            return reasons.OUT_OF_HOURS
        order = self.resting.get(request.get("id", ""))
        if market.unseen and (request.get("split_the_spread") or (order and order.flagged)):
            return reasons.UNSEEN_SHARE  # an unseen order may stand between the two that would split
        return ""

    def _judge(
        self, line: int, last_line: int, request: Message, reply: Message, outcome: Outcome, market: Market | None
    ) -> None:
        events = reply.get("events", [])
        why, involved = self._why_not_judged(request, outcome, market), self._known_in(outcome, events)
        before = {order: order.remaining for order in involved.values()}
        resting = [each for each in involved.values() if each.id in self.resting] if outcome.fills else []
        beside = [each for each in resting if market and market.may_hide_orders_beside(each)]
        if market and market.has_order_types:
            self._has_stops |= "stop_price" in request or "trail" in request
            self._reports_moves |= bool(new_prices(events).keys() - {request.get("id")})
            self._check_none_overdue(line, last_line, involved, outcome)
        for order in beside:
            order.book.level_of(order).holders = ()
        repeat = None
        if market and not why and self.tally.will_save(line):
            repeat = requests_to_repeat(market, request, self.bench.live(request.get("id", "")), involved.values())
        drawing = Drawing(market, request, involved, self.bench) if market and self.tally.will_draw(line) else None
        unjudged = self._referee.unjudged
        left_open, second_passes = self._referee.left_open, self._referee.reached["second pass"]
        placed = self._referee.reached[EXACTLY]
        if market is not None:
            market.book.odd_lots = None if why else self._referee.odd_lots_in(market.instrument.contract.family)
        breach = self._referee.observe(request, reply)
        misplaced = self._referee.take_misplaced()
        is_typed = market is not None and market.has_order_types
        if not why and breach is None and self._referee.unjudged > unjudged:
            why = reasons.LEFT_OPEN if is_typed else reasons.LEFT_OUT
        if not why and breach is not None:
            why = self._excuse_for(breach, market, outcome) if is_typed else self.excuse
        if not why and (breach or misplaced) and market and not market.knows_its_lot:
            is_of_sizes = breach is not None and breach.clauses[0] in ("FND-quantity", "ORD-funds")
            why = reasons.NO_LOT * (is_of_sizes or not market.book.figures.by_time)
        if breach and market and not why:
            arrived = {request["id"]: read_order(request, market.book)} if request["op"] == "submit" else {}
            blame.widen(breach, market.book.figures, ChainMap(arrived, involved, self.resting).get)
        if not why and breach is None and self._referee.left_open > left_open:
            shared = beside and not beside[0].book.figures.by_time
            self.tally.cannot_judge(reasons.UNSEEN_SHARE if shared else reasons.OPEN_SHARES, line, trades=True)
        elif why:
            self.tally.cannot_judge(why, line, bool(outcome.fills))
        else:
            self.tally.checked += 1
            self.tally.trades_checked |= bool(outcome.fills)
            if breach is None and misplaced is not None:
                self.tally.advise(finding_of(misplaced, reply, line, last_line))
            elif breach is None:
                is_exact = self._referee.reached[EXACTLY] > placed
                self.tally.bounds_only += 0 if is_exact else self._referee.reached["second pass"] - second_passes
            else:
                finding = self._finding(breach, reply, line, last_line)
                finding.symbol = market.instrument.symbol if market else ""
                if drawing:
                    drawing.add_to(finding)
                needs_a_past = market and market.history is None and breach.clauses[0] in STOP_TYPES.values()
                finding.requests = repeat() if repeat and not needs_a_past else []
                self.tally.add(finding)
        self._settle(involved, reply, judged=not why)
        self._note_last_prices(market, involved, outcome)
        if market is None:
            return
        if is_typed and "events" in reply and not (breach and breach.clauses[0] == "FND-id"):
            # The laws of these orders assume that the laws before them held, so little is sure after a breach.
            market.book.lost |= breach is not None
            self._after_typed(request, events, market, why)
            trouble = why or (reasons.AFTER_A_FINDING if breach else "")
            self._upkeep.after(request, events, before, market, trouble)
        elif request["op"] in ORDER_OPS:
            self._after_order(request, outcome, market, why, breach.clauses[0] if breach else "")
        elif breach and self._referee.observe(request, reply):  # a book may only have had its queue out of order
            self.forget_orders(reasons.AFTER_A_FINDING, market.instrument.symbol)

    def _excuse_for(self, breach: Breach, market: Market | None, outcome: Outcome) -> str:
        """A lawful explanation, among the common order types, of what the referee took for a breach."""
        if breach.clauses[0] == "ORD-peg-following" and self._options and not self._reports_moves:
            return reasons.NO_PRICE
        has_removals = bool(outcome.cancelled or outcome.reduced)
        if market and market.unseen and (has_removals or breach.clauses[0] in _BY_VOLUME):
            return market.unseen  # such an order may have been crossed, or met, or have taken the lots that counted
        return self.excuse

    def _after_typed(self, request: Message, events: list[Message], market: Market, why: str) -> None:
        market.remember(request)
        market.horizon.clear()  # an order may now rest across others
        market.more_may_come |= bool(market.unseen)
        if (order := self.resting.get(request.get("id", ""))) is None:
            return
        if why:
            self._doubt(order)
        if order.post_only and (reason := order_types.why_slide_is_unknown(request, events, market, order)):
            self._upkeep.drop(order, order.remaining, reason)

    def _after_order(self, request: Message, outcome: Outcome, market: Market, why: str, broken: str) -> None:
        name, order = request["id"], self.resting.get(request["id"])
        market.remember(request)
        if market.book.lost or broken == "FND-id":
            market.book.lost = False
            lost_by = reasons.AFTER_A_FINDING if broken or order else reasons.MARKET_REMAINDER
            self._admit(market, why if why == reasons.LEFT_OUT else lost_by)
            self._finished.pop(name, None)
            if order is not None:
                self._referee.forget(order)
            return
        if order is None:
            self._finish(name)
        elif why:
            self._doubt(order)
        if request["op"] == "submit" and why != reasons.OUT_OF_HOURS and not broken:
            for price in [key[2] for key in outcome.fills] + ([order.price] if order and order.price else []):
                market.reached(request["side"], price)
