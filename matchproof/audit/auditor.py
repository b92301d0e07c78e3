"""Puts each request and its outcome before the referee, and keeps from it what a log leaves unknown.

An order that the referee cannot follow (older than the log, a stop, a strategy) is "unseen". Whatever it takes
part in is followed but not judged, and so are the shares at any price where it may rest.
"""

from collections import OrderedDict
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from matchproof.audit import reasons
from matchproof.audit.findings import Tally
from matchproof.audit.market import Market
from matchproof.audit.options import AuditOptions, day_for
from matchproof.audit.scenarios import requests_to_repeat
from matchproof.audit.wording import finding_of
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.schema import checker
from matchproof.protocol.values import read_quantity
from matchproof.referee import Referee
from matchproof.referee.model import Book, Order
from matchproof.referee.odd_lots import EXACTLY
from matchproof.referee.validity import beyond_the_laws
from matchproof.rulebook.figures import figures_for
from matchproof.rulebook.instrument import Instrument

ORDER_OPS = ("submit", "cancel", "revise")
JUDGED_OPS = (*ORDER_OPS, "book", "order")
STRANGER = ""  # the other side of a fill, where the log does not have it
REMEMBERED = 20_000  # finished orders; one that finished before these counts as never seen


def _symbols_in(node: Any) -> Iterator[str]:
    if isinstance(node, dict) and isinstance(node.get("symbol"), str):
        yield node["symbol"]
    if isinstance(node, dict | list):
        for each in node.values() if isinstance(node, dict) else node:
            yield from _symbols_in(each)


def _outright(listing: Message) -> Instrument | None:
    """None for a strategy, or an instrument whose rules are not known."""
    if "legs" in listing or checker("instrument").breach(listing):
        return None
    try:
        instrument = Instrument.read(listing)
    except (ArithmeticError, TypeError, ValueError):
        return None
    return (
        instrument
        if instrument and (instrument.tick is not None or "tick" not in instrument.contract.settings)
        else None
    )


class Auditor:
    """With `options`, the log may start at any moment and its markets are the user's. Without, a reset lists them."""

    def __init__(self, tally: Tally, options: AuditOptions | None = None) -> None:
        self.tally = tally
        self.suspended = ""  # a reason to follow without judging, for now
        self._start(options)
        self._lost = "" if options else reasons.NO_RESET

    def _start(self, options: AuditOptions | None) -> None:
        self._options, self._day = options, options.day if options else None
        self._referee = Referee(orders_are_valid=False, pins=self.tally.pins)
        self._markets: dict[str, Market] = {}
        self._by_book: dict[Book, Market] = {}
        self._legs: dict[str, list[str]] = {}
        self._finished: OrderedDict[str, None] = OrderedDict()
        self._unseen = reasons.OLDER if options else ""  # why an order that we do not know may still be real
        self._lost = ""
        self._now: datetime | None = None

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
                for order in list(market.orders()):
                    self._referee.forget(order)
                self._admit(market, reason, more_may_come=False)
                market.unseen = reason
                market.horizon.clear()
        self._unseen = reason
        self._finished.clear()

    def set_day(self, day: date) -> None:
        self._day = day
        for symbol, market in self._markets.items():
            figures, market.day = figures_for(market.instrument, day, market.environment), day
            if figures != market.book.figures:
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
        if not self.tally.saving:
            market.history = None
        return market

    def _reset(self, request: Message) -> None:
        self._start(None)
        self._now = now = datetime.fromisoformat(request["time"])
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

    def enter_unseen(self, symbol: str, reason: str) -> None:
        """From now on orders that the referee does not know may trade in this symbol, or in its legs."""
        self._admit(self._market(symbol), reason)
        for leg in self._legs.get(symbol, ()):
            self._admit(self._markets.get(leg), reasons.STRATEGY)

    def _follow(self, reply: Message, outcome: Outcome) -> None:
        """Keep the books in step with an outcome that is not judged."""
        known = self._known_in(outcome)
        self._referee.observe({"op": "unjudged"}, {"events": reply.get("events", ())})
        self._settle(known, reply, judged=False)

    def _known_in(self, outcome: Outcome) -> dict[str, Order]:
        names = [*outcome.cancelled, *outcome.revised, *(name for key in outcome.fills for name in key[:2])]
        return {name: order for name in names if (order := self.resting.get(name))}

    def _settle(self, involved: dict[str, Order], reply: Message, judged: bool) -> None:
        for event in reply.get("events", ()):
            if event["event"] == "expired" and (expired := self.resting.get(str(event.get("id")))):
                self._referee.forget(expired)
                self._by_book[expired.book].history = None
        for name in involved:
            if (order := self.resting.get(name)) is None:
                self._finish(name)
            elif not judged:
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
        return bool(self._unseen) and name not in self.resting and name not in self._finished

    def _unknown_party(self, market: Market | None, outcome: Outcome, arriving: str | None) -> str:
        names = {name for key in outcome.fills for name in key[:2]}
        if STRANGER in names:
            # Others trade in this market unseen, unless a gap or the start of the log cut a trade in two.
            whole = not self.suspended and any(name == arriving or name in self.resting for name in names)
            self._admit(market, reasons.ONE_SIDED, more_may_come=whole)
            return reasons.ONE_SIDED
        if any(name != arriving and self._is_unseen(name) for name in (*names, *outcome.cancelled)):
            self._admit(market, self._unseen, more_may_come=False)
            return market.unseen if market else self._unseen
        return ""

    def _why_not_followed(self, request: Message, market: Market | None, order: Order | None) -> str:
        """Why the referee must not be shown this request at all."""
        if market is None and "symbol" in request and (request["op"] in ("submit", "book") or self._options):
            return reasons.STRATEGY if request["symbol"] in self._legs else reasons.NO_CONTRACT
        if request["op"] == "book":
            return market.unseen if market else ""
        if request["op"] != "submit" and order is None:
            return ((market and market.unseen) or self._unseen) if self._is_unseen(request["id"]) else ""
        if market and request["op"] in ("submit", "revise") and beyond_the_laws(request, market.book.figures):
            return reasons.ORDER_TYPE
        peak = read_quantity(request["visible"]) if "visible" in request else order and order.peak
        lots = read_quantity(request["quantity"]) if "quantity" in request else order and order.remaining
        return reasons.SLICES if peak and lots and 0 < peak * reasons.MOST_SLICES < lots else ""

    def _request(self, line: int, last_line: int, request: Message, reply: Message) -> None:
        op, name, outcome = request["op"], request.get("id", ""), Outcome.of(reply.get("events", ()))
        order = self.resting.get(name) if op in ("cancel", "revise", "order") else None
        market = self._by_book[order.book] if order else None
        if market is None and (op in ("submit", "book") or (self._options and "symbol" in request)):
            market = self._market(request["symbol"])
        if name in outcome.rejected and not (outcome.fills or outcome.cancelled) and (order or op == "submit"):
            self.tally.pass_over("refused requests", line)
        elif why := self._why_not_followed(request, market, order):
            self.tally.cannot_judge(why, line, bool(outcome.fills))
            if op in ORDER_OPS and name not in outcome.rejected:
                self._leave_unseen(request, market, order, why)
            self._follow(reply, outcome)
        else:
            self._judge(line, last_line, request, reply, outcome, market)

    def _leave_unseen(self, request: Message, market: Market | None, order: Order | None, why: str) -> None:
        if request["op"] == "submit":
            self._finished.pop(request["id"], None)
            self.enter_unseen(request["symbol"], why)
        elif order is not None:
            self._referee.forget(order)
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
        why, involved = self._why_not_judged(request, outcome, market), self._known_in(outcome)
        beside = [
            each for each in involved.values() if market and outcome.fills and market.may_hide_orders_beside(each)
        ]
        for order in beside:
            order.book.level_of(order).holders = ()
        repeat = None
        if market and not why and self.tally.will_save(line):
            repeat = requests_to_repeat(market, request, self.resting.get(request.get("id", "")), involved.values())
        unjudged = self._referee.unjudged
        left_open, second_passes = self._referee.left_open, self._referee.reached["second pass"]
        placed = self._referee.reached[EXACTLY]
        if market is not None:
            market.book.odd_lots = None if why else self._referee.odd_lots_in(market.instrument.contract.family)
        breach = self._referee.observe(request, reply)
        misplaced = self._referee.take_misplaced()
        if not why and breach is None and self._referee.unjudged > unjudged:
            why = reasons.LEFT_OUT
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
                finding = finding_of(breach, reply, line, last_line)
                finding.requests = repeat() if repeat else []
                self.tally.add(finding)
        self._settle(involved, reply, judged=not why)
        if market is None:
            return
        if request["op"] in ORDER_OPS:
            self._after_order(request, outcome, market, why, breach.clauses[0] if breach else "")
        elif breach and self._referee.observe(request, reply):  # a book may only have had its queue out of order
            self.forget_orders(reasons.AFTER_A_FINDING, market.instrument.symbol)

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
