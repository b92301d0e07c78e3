"""A price-time engine written from the protocol pages alone, which varies whatever they leave open.

It tests that the suite is fair: under every combination of CHOICES it keeps to all that the pages bind.
Prices, quantities and times are integers, in units of 1 / SCALE.
"""

import heapq
import itertools
import os
import random
import re
from bisect import bisect_left, bisect_right, insort
from collections import OrderedDict
from dataclasses import dataclass, field
from datetime import datetime

CAPABILITIES = (
    *("price-time", "revise", "order-status", "market-orders", "gtc", "ioc", "fok", "iceberg", "lot-size"),
    *("tick-table", "price-bands", "post-only", "stp-cancel-newest", "stp-cancel-oldest", "stp-cancel-both"),
    *("stp-decrement", "stop-orders", "stop-limit", "trailing-stops", "one-cancels-other", "min-quantity"),
    *("all-or-none", "hidden-orders", "gtd", "pegged-orders", "following-pegs", "funds-orders", "call-auction"),
    *("depth-feed", "recovery"),
)

CHOICES = {
    # The form of a reply.
    "event_order": ("as-caused", "reversed", "trades-first"),
    "fills": ("as-matched", "merged", "split"),
    "trade_symbol": ("absent", "present"),
    "numbers": ("shortest", "padded"),
    "book_view": ("orders", "depth"),
    "feed": ("changes", "every-step", "repeats-best"),
    "empty_cancel": ("absent", "after-funds"),
    "revised_when_ended": ("present", "absent"),
    # The core.
    "kill": ("cancelled", "rejected"),
    "unfilled_ioc": ("cancelled", "rejected"),
    "unfilled_fok": ("cancelled", "rejected"),
    "market_remainder": ("cancelled", "rejected-if-whole", "rests-at-last-fill"),
    "finished_id": ("refused", "reusable"),
    "price_of_zero_or_less": ("taken", "refused"),
    "most_lots_or_ticks": (None, 2**63 - 1, 10**18),
    "day_orders": ("stay", "expire-at-midnight"),
    "smaller_quantity": ("keeps-place", "loses-place"),
    "iceberg_after_arrival": ("whole-part", "rest-of-part"),
    "new_visible": ("smaller-at-once", "at-next-refill", "at-once"),
    "visible_for_ordinary": ("taken", "refused"),
    # Terms together, and bands.
    "two_terms": ("taken", "common-pairs", "refused"),
    "far_side_of_band": ("taken", "refused"),
    "stop_and_band": ("unchecked", "on-entry", "on-going-off"),
    # Post-only.
    "post_only_entry": ("killed", "slides"),
    "post_only_revision": ("refused", "ends", "slides"),
    "post_only_immediate": ("refused", "killed"),
    "post_only_in_call": ("rests", "refused", "as-usual"),
    "post_only_against_own": ("crosses", "prevention-first"),
    "slide_beside_unusual": ("short-of-it", "killed"),
    # Self-trade prevention.
    "orders_ahead_of_own": ("trade", "stay"),
    "reduced_place": ("keeps-place", "loses-place"),
    "reduced_iceberg": ("reserve-first", "shown-first"),
    "own_orders_on_kill": ("stay", "end"),
    "default_self_trade": (None, "cancel-newest", "cancel-oldest"),
    "self_trade_in_call": ("no-effect", "refused"),
    # Stops.
    "trade_at_stop_price": ("sets-off", "waits"),
    "stop_order": ("by-entry", "by-stop-price", "buys-first"),
    "stop_goes_in": ("afterwards", "between-prices"),
    "revise_waiting_stop": ("refused", "taken"),
    "waiting_stop_status": ("unseen", "whole", "nothing"),
    "stop_before_first_trade": ("taken", "refused"),
    "passed_stop": ("taken", "refused-by-last-trade", "refused-by-quote"),
    "limit_short_of_stop": ("taken", "refused"),
    "trail_starts": ("last-trade", "next-trade"),
    "trail_under_table": ("finest-tick", "tick-of-last-trade", "refused"),
    # One cancels the other.
    "oco_third": ("refused", "joins", "stands-alone"),
    "oco_one_side": ("taken", "refused"),
    "oco_crossing": ("refused", "trades", "both-end"),
    "oco_in_call": ("taken", "refused"),
    "oco_both_expire": ("one-cancelled", "both-expired"),
    "oco_in_sweep": ("order-first", "first-reached"),
    # Minimums, all or none, hidden orders and expiry.
    "unmet_minimum": ("killed", "rests-with-minimum", "rests-unless-crossing"),
    "all_or_none_turn": ("by-time", "last"),
    "all_or_none_later": ("waits", "gathers"),
    "all_or_none_in_call": ("sits-out", "refused", "cancelled-at-uncross"),
    "hidden_rank": ("by-time", "last"),
    "expiry_instant": ("expired", "alive"),
    # Pegs and funds.
    "peg_without_best": ("stays", "cancelled"),
    "revise_peg_price": ("refused", "becomes-limit", "until-next-move"),
    "peg_in_call": ("priced", "refused"),
    "funds_last_lot": ("within", "nearest"),
    "unfilled_funds": ("accepted", "rejected"),
    # Auctions.
    "auction_price": ("nearest-reference", "least-surplus", "highest"),
    "auction_reserve": ("with-its-order", "after-shown"),
    "iceberg_after_auction": ("refills-as-usual", "whole-part-in-place"),
    "auction_pairing": ("by-priority", "largest-first"),
    "market_in_call": ("killed", "joins-auction"),
    "ioc_in_call": ("killed", "joins-auction"),
    "minimum_in_call": ("killed", "sits-out"),
}

DIGITS = 80
SCALE = 10**DIGITS
DAY = 86400 * SCALE
BUY, SELL = 1, -1
SIDES = {"buy": BUY, "sell": SELL}
STOPS = ("stop-market", "stop-limit", "trailing-stop")
MODES = ("cancel-newest", "cancel-oldest", "cancel-both", "decrement")
DECIMAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")
CORE_TERMS = {"market", "immediate", "iceberg"}
COMMON_PAIRS = (
    *({"minimum", "immediate"}, {"all-or-none", "immediate"}, {"stop", "immediate"}, {"funds", "immediate"}),
    *({"post-only", "iceberg"}, {"post-only", "hidden"}, {"post-only", "immediate"}, {"peg", "hidden"}),
)
IMPOSSIBLE_PAIRS = (
    *({"hidden", "iceberg"}, {"post-only", "market"}, {"stop", "funds"}),
    *({"funds", term} for term in ("post-only", "minimum", "all-or-none", "iceberg")),
)


class Refusal(Exception):
    """The request is turned down, and has changed nothing."""


def require(condition, reason):
    if not condition:
        raise Refusal(reason)


def number(text):
    require(isinstance(text, str) and len(text) <= DIGITS and DECIMAL.fullmatch(text), "a decimal is needed")
    whole, _, fraction = text.partition(".")
    return int(whole + fraction) * 10 ** (DIGITS - len(fraction))


def optional(request, name, default=None):
    return number(request[name]) if name in request else default


def instant(text):
    match = isinstance(text, str) and re.fullmatch(r"(.{19})(\.[0-9]+)?(Z|\+00:00)", text)
    require(match, "a time is needed")
    try:
        seconds = int(datetime.fromisoformat(match[1] + "+00:00").timestamp())
    except ValueError:
        raise Refusal("no such time") from None
    return seconds * SCALE + number("0" + (match[2] or ""))


@dataclass(eq=False, slots=True)
class Order:
    id: str
    book: "Book"
    sign: int
    entry: int
    state: str = "arriving"  # Or resting, waiting (a stop), held (for an auction) or done.
    rank: int = 0  # When it last joined a queue.
    price: int | None = None
    remaining: int = 0
    shown: int = 0
    peak: int | None = None
    time_in_force: str = "day"
    expires: int | None = None
    trader: str | None = None
    self_trade: str | None = None
    post_only: bool = False
    hidden: bool = False
    all_or_none: bool = False
    minimum: int = 0
    oco: str | None = None
    stop: int | None = None
    trail: int | None = None
    peg: str | None = None
    offset: int = 0
    funds: int | None = None

    @property
    def side(self):
        return self.book.sides[self.sign]

    @property
    def opposite(self):
        return self.book.sides[-self.sign]

    @property
    def threshold(self):
        """The fewest lots in which it will trade."""
        if self.all_or_none or self.time_in_force == "fok":
            return self.remaining
        return min(self.minimum, self.remaining)

    @property
    def sets_best(self):
        return not (self.hidden or self.all_or_none or self.peg == "following")

    def reaches(self, price):
        return self.price is None or self.sign * (self.price - price) >= 0

    def part(self, remaining):
        """What a fresh part shows, out of so many lots."""
        return 0 if self.hidden else min(self.peak or remaining, remaining)

    def crosses(self):
        best = self.opposite.best()
        return best is not None and self.reaches(best.price)

    def partners(self):
        return [other for other in self.book.groups.get(self.oco, ()) if other is not self]


@dataclass(eq=False, slots=True)
class Level:
    """The orders at one price. All of `front`, refills included, comes before `back`."""

    price: int
    front: OrderedDict = field(default_factory=OrderedDict)
    back: OrderedDict = field(default_factory=OrderedDict)
    shown: int = 0
    total: int = 0
    setters: int = 0

    def __iter__(self):
        return itertools.chain(self.front, self.back)


class Side:
    def __init__(self, symbol, name):
        self.symbol, self.name, self.sign = symbol, name, SIDES[name]
        self.levels = {}
        self.keys = []  # Signed prices, the best last.
        self.published = {}
        self.stops = []  # A heap, the nearest first.
        self.followers = {}
        self.anchor = None  # The best price that the followers last took.

    def __iter__(self):
        return (self.levels[self.sign * key] for key in reversed(self.keys))

    def best(self):
        return next(iter(self), None)

    def peg_price(self):
        return next((level.price for level in self if level.setters), None)

    def best_shown(self):
        return next((level.price for level in self if level.shown), None)


class Book:
    def __init__(self, instrument):
        self.symbol = instrument["symbol"]
        self.lot = optional(instrument, "lot", SCALE)
        self.has_table = "ticks" in instrument
        table = instrument.get("ticks") or [{"from": "0", "tick": instrument.get("tick")}]
        self.starts = [number(row["from"]) for row in table]
        self.ticks = [number(row["tick"]) for row in table]
        band = instrument.get("band")
        self.band = band and {SELL: number(band["low"]), BUY: number(band["high"])}
        self.sides = {sign: Side(self.symbol, name) for name, sign in SIDES.items()}
        self.last = None
        self.in_call = False
        self.groups = {}
        self.trailing = {}
        self.held = {}
        self.all_or_none = {}

    def tick(self, price):
        return self.ticks[max(bisect_right(self.starts, price) - 1, 0)]

    def on_tick(self, price):
        return price % self.tick(price) == 0

    def short_of(self, price, sign):
        """The next price that is less keen for this side."""
        near = price - sign
        return sign * (sign * near // self.tick(near)) * self.tick(near)


@dataclass
class Plan:
    """What an arriving order would do. A step is (action, resting order, lots)."""

    left: int
    steps: list = field(default_factory=list)
    traded: int = 0
    ends: bool = False  # Prevention ends the arriving order.
    paused: bool = False  # It has more to do once stops have gone in.
    gone: set = field(default_factory=set)


class Engine:
    def __init__(self, choices, claims):
        self.choices = choices
        self.claims = claims
        self.prevents = any(claim.startswith("stp-") for claim in claims)
        self.counter = itertools.count(1)
        self.clear(0, {})

    def clear(self, now, books):
        self.now, self.books = now, books
        self.live, self.used = {}, set()
        self.deadlines, self.due = [], []
        self.events, self.depth, self.stirred = [], [], {}

    def picks(self, name, *options):
        return self.choices[name] in options

    # Requests

    def handle(self, request):
        op = request.get("op")
        method = getattr(self, f"on_{op}", None)
        if method is None:
            return {"error": f"unknown op: {op}"}
        self.events, self.depth, self.stirred = [], [], {}
        try:
            reply = method(request)
        except Refusal as refusal:
            if op not in ("submit", "cancel", "revise"):
                return {"error": str(refusal)}
            return {"events": [{"event": "rejected", "id": request.get("id"), "reason": str(refusal)}]}
        if reply is None:
            self.settle()
            reply = {"events": self.report()}
            if "depth-feed" in self.claims and (depth := self.feed()):
                reply["depth"] = depth
        return reply

    def on_hello(self, request):
        return {"protocol": 1, "name": "Outsider", "version": "1.0", "capabilities": list(self.claims)}

    def on_reset(self, request):
        self.clear(instant(request.get("time")), {item["symbol"]: Book(item) for item in request["instruments"]})

    def on_restart(self, request):
        """Nothing is lost, so there is nothing to load."""

    def on_submit(self, request):
        order = self.read_order(request)
        self.check_terms(order, request.get("type") == "market")
        self.check_pair(order)
        self.emit("accepted", order)
        self.live[order.id] = order
        if order.oco is not None:
            order.book.groups.setdefault(order.oco, []).append(order)
        try:
            self.enter(order)
        except Refusal:
            self.retire(order)
            raise
        self.used.add(order.id)
        if order.state != "done" and order.expires is not None:
            heapq.heappush(self.deadlines, (order.expires, order.entry, order))

    def on_cancel(self, request):
        self.end(self.find_order(request))

    def on_revise(self, request):
        order = self.find_order(request)
        price = optional(request, "price", order.price)
        quantity = optional(request, "quantity", order.remaining)
        peak = optional(request, "visible", order.peak)
        self.check_revision(order, request, price, quantity, peak)
        self.emit("revised", order)
        if order.state != "resting":
            order.price, order.remaining, order.peak = price, quantity, peak
        elif price == order.price:
            self.amend(order, quantity, peak)
        else:
            self.lift(order)
            order.price, order.remaining, order.peak = price, quantity, peak
            if order.peg and self.picks("revise_peg_price", "becomes-limit"):
                order.peg = None
                order.side.followers.pop(order, None)
            self.arrive(order, slides=self.picks("post_only_revision", "slides"))
            ended = any(event["event"] == "cancelled" and event["id"] == order.id for event in self.events)
            if ended and self.picks("revised_when_ended", "absent"):
                del self.events[0]

    def on_book(self, request):
        book = self.find_book(request)
        return {"bids": self.listing(book.sides[BUY]), "offers": self.listing(book.sides[SELL])}

    def on_order(self, request):
        order = self.live.get(request.get("id"))
        remaining, visible = (order.remaining, order.shown) if order else (0, 0)
        if order and order.state == "waiting":
            views = {"unseen": (remaining, 0), "whole": (remaining, order.part(remaining)), "nothing": (0, 0)}
            remaining, visible = views[self.choices["waiting_stop_status"]]
        return {"remaining": self.text(remaining), "visible": self.text(visible)}

    def on_advance(self, request):
        time = instant(request.get("time"))
        require(time >= self.now, "the clock only moves forward")
        self.now = time
        while self.deadlines and self.has_passed(self.deadlines[0][0]):
            order = heapq.heappop(self.deadlines)[-1]
            if order.state == "done":
                continue
            if self.picks("oco_both_expire", "both-expired"):
                for other in order.partners():
                    if self.has_passed(other.expires):
                        self.emit("expired", other, quantity=other.remaining)
                        self.retire(other)
            self.end(order, "expired")

    def on_call(self, request):
        self.find_book(request).in_call = True

    def on_uncross(self, request):
        book, reference = self.find_book(request), number(request.get("reference_price"))
        require(book.in_call, "not in a call")
        if self.picks("all_or_none_in_call", "cancelled-at-uncross"):
            self.end_all(book.all_or_none)
        self.auction(book, reference)
        self.end_all(book.held)
        book.in_call = False
        self.stirred[book] = None

    def find_book(self, request):
        require(request.get("symbol") in self.books, "unknown symbol")
        return self.books[request["symbol"]]

    def find_order(self, request):
        require(request.get("id") in self.live, "not resting")
        return self.live[request["id"]]

    def has_passed(self, time):
        return time is not None and (time < self.now or (time == self.now and self.picks("expiry_instant", "expired")))

    # Validity

    def read_order(self, request):
        book, name, kind = self.find_book(request), request.get("id"), request.get("type", "limit")
        require(isinstance(name, str) and name not in self.live, "the id is missing or in use")
        require(name not in self.used or self.picks("finished_id", "reusable"), "the id was used before")
        require(request.get("side") in SIDES, "unknown side")
        require(kind in ("limit", "market", "pegged", *STOPS), "unknown type")
        order = Order(name, book, SIDES[request["side"]], next(self.counter))
        order.trader, order.self_trade, order.oco = (request.get(key) for key in ("trader", "self_trade", "oco"))
        require(order.self_trade in (None, *MODES), "unknown self_trade")
        order.post_only, order.hidden = bool(request.get("post_only")), bool(request.get("hidden"))
        order.all_or_none = bool(request.get("all_or_none"))
        self.read_time(order, request)
        self.read_size(order, request, kind)
        order.price = optional(request, "price")
        if kind != "trailing-stop":
            require((order.price is not None) == (kind in ("limit", "stop-limit")), "the price does not suit the type")
        if order.price is not None:
            self.check_price(order, order.price, kind not in STOPS or self.picks("stop_and_band", "on-entry"))
        if kind in STOPS:
            require(book.last is not None or self.picks("stop_before_first_trade", "taken"), "no trade yet")
            (self.read_trail if kind == "trailing-stop" else self.read_stop)(order, request)
            order.state = "waiting"
        elif kind == "pegged":
            order.peg, order.offset = request.get("peg"), optional(request, "peg_offset", 0)
            require(order.peg in ("primary", "market", "following") and order.offset >= 0, "bad peg")
        return order

    def read_time(self, order, request):
        order.time_in_force = request.get("time_in_force", "day")
        require(order.time_in_force in ("day", "gtc", "gtd", "ioc", "fok"), "unknown time_in_force")
        if order.time_in_force == "gtd":
            order.expires = instant(request.get("expires"))
        elif order.time_in_force == "day" and self.picks("day_orders", "expire-at-midnight"):
            order.expires = (self.now // DAY + 1) * DAY

    def read_size(self, order, request, kind):
        order.peak, order.minimum = optional(request, "visible"), optional(request, "min_quantity", 0)
        order.funds = optional(request, "funds")
        if order.funds is None:
            order.remaining = number(request.get("quantity"))
            self.check_size(order.book, order.remaining)
        else:
            require(kind == "market" and "quantity" not in request and order.funds > 0, "bad funds")
            require(order.time_in_force != "fok", "funds cannot be filled wholly")
        if order.peak is not None:
            self.check_size(order.book, order.peak)
            require(order.peak <= order.remaining, "visible is above the quantity")
        require(0 <= order.minimum <= order.remaining and order.minimum % order.book.lot == 0, "bad minimum")

    def read_stop(self, order, request):
        order.stop = number(request.get("stop_price"))
        self.check_price(order, order.stop, self.picks("stop_and_band", "on-entry"))
        mark = None
        if self.picks("passed_stop", "refused-by-last-trade"):
            mark = order.book.last
        elif self.picks("passed_stop", "refused-by-quote"):
            mark = order.opposite.best_shown()
        require(mark is None or order.sign * (mark - order.stop) <= 0, "the stop price has been passed")
        require(order.reaches(order.stop) or self.picks("limit_short_of_stop", "taken"), "the limit is short")

    def read_trail(self, order, request):
        book = order.book
        order.trail = number(request.get("trail"))
        require(not (book.has_table and self.picks("trail_under_table", "refused")), "no trail under a tick table")
        tick = min(book.ticks)
        if book.last is not None and self.picks("trail_under_table", "tick-of-last-trade"):
            tick = book.tick(book.last)
        require(order.trail > 0 and order.trail % tick == 0, "the trail is not a whole number of ticks")
        if book.last is not None and self.picks("trail_starts", "last-trade"):
            order.stop = book.last + order.sign * order.trail

    def too_large(self, value, step):
        most = self.choices["most_lots_or_ticks"]
        return most is not None and abs(value) > most * step

    def check_size(self, book, quantity):
        require(quantity > 0 and quantity % book.lot == 0, "not a whole number of lots")
        require(not self.too_large(quantity, book.lot), "the size is too large")

    def check_price(self, order, price, banded=True):
        fault = self.price_fault(order, price, banded)
        require(fault is None, fault)

    def price_fault(self, order, price, banded=True):
        book = order.book
        if not book.on_tick(price):
            return "between ticks"
        if price <= 0 and self.picks("price_of_zero_or_less", "refused"):
            return "the price is not above zero"
        if self.too_large(price, book.tick(price)):
            return "the price is too large"
        if banded and book.band:
            edges = (BUY, SELL) if self.picks("far_side_of_band", "refused") else (order.sign,)
            if any(sign * (price - book.band[sign]) > 0 for sign in edges):
                return "outside the band"
        return None

    def check_terms(self, order, market=False, peak=None):
        present = {
            "market": market and order.funds is None,
            "immediate": order.time_in_force in ("ioc", "fok"),
            "iceberg": order.peak or peak,
            "post-only": order.post_only,
            "stop": order.state == "waiting",
            "oco": order.oco is not None,
            "minimum": order.minimum,
            "all-or-none": order.all_or_none,
            "hidden": order.hidden,
            "peg": order.peg,
            "funds": order.funds,
        }
        for pair in map(set, itertools.combinations([term for term in present if present[term]], 2)):
            reason = " does not go with ".join(sorted(pair))
            require(pair not in IMPOSSIBLE_PAIRS, reason)
            require(pair != {"post-only", "immediate"} or self.picks("post_only_immediate", "killed"), reason)
            if not (pair <= CORE_TERMS or pair == {"oco", "stop"} or self.picks("two_terms", "taken")):
                require(self.picks("two_terms", "common-pairs") and pair in COMMON_PAIRS, reason)
        require(not order.post_only or order.price is not None or order.peg, "post-only needs a limit")
        if order.book.in_call and order.state != "resting":
            for term in ("post_only", "self_trade", "oco", "all_or_none", "peg"):
                require(not (getattr(order, term) and self.picks(f"{term}_in_call", "refused")), f"{term} in a call")

    def check_pair(self, order):
        partners = order.partners()
        if len(partners) > 1:
            require(not self.picks("oco_third", "refused"), "the pair is complete")
            if self.picks("oco_third", "stands-alone"):
                order.oco = None
        if order.state != "waiting" and order.price is not None:
            alike = any(other.state == "resting" and other.sign == order.sign for other in order.partners())
            require(not alike or self.picks("oco_one_side", "taken"), "the pair is on one side")
            self.check_crossing_pair(order, order.price)

    def check_crossing_pair(self, order, price):
        for other in order.partners():
            crossing = other.state == "resting" and other.sign != order.sign and other.reaches(price)
            require(not (crossing and self.picks("oco_crossing", "refused")), "the pair crosses itself")

    def check_revision(self, order, request, price, quantity, peak):
        waiting = order.state == "waiting"
        require(not waiting or self.picks("revise_waiting_stop", "taken"), "the stop is waiting")
        self.check_size(order.book, quantity)
        require("quantity" not in request or quantity >= order.minimum, "below the minimum")
        if "visible" in request:
            self.check_size(order.book, peak)
            require(peak <= quantity, "visible is above the quantity")
            if order.peak is None:
                require(self.picks("visible_for_ordinary", "taken"), "not an iceberg")
                self.check_terms(order, peak=peak)
        if price == order.price:
            return
        require(order.price is not None, "the order has no limit")
        require(not (order.peg and self.picks("revise_peg_price", "refused")), "the price is pegged")
        self.check_price(order, price, not waiting or self.picks("stop_and_band", "on-entry"))
        if not waiting:
            self.check_crossing_pair(order, price)
            if self.picks("post_only_revision", "refused"):
                require(not self.would_take(order, price), "post-only would take")

    # The book

    def place(self, order, shown):
        side = order.side
        if order.price not in side.levels:
            side.levels[order.price] = Level(order.price)
            insort(side.keys, order.sign * order.price)
        level = side.levels[order.price]
        # A hidden order may not pass an all-or-none order that was showing, so it goes last whenever that does.
        last = (order.hidden or order.all_or_none) and self.picks("all_or_none_turn", "last")
        last = last or (order.hidden and self.picks("hidden_rank", "last"))
        (level.back if last else level.front)[order] = None
        level.total += order.remaining
        level.setters += order.sets_best
        order.state, order.rank = "resting", next(self.counter)
        if order.all_or_none:
            order.book.all_or_none[order] = None
        self.resize(order, order.remaining, shown)

    def lift(self, order):
        side, remaining = order.side, order.remaining
        level = side.levels[order.price]
        self.resize(order, 0, 0)
        del (level.front if order in level.front else level.back)[order]
        level.setters -= order.sets_best
        order.book.all_or_none.pop(order, None)
        order.state, order.remaining = "arriving", remaining
        if not (level.front or level.back):
            del side.levels[order.price]
            del side.keys[bisect_left(side.keys, order.sign * order.price)]

    def resize(self, order, remaining, shown):
        level = order.side.levels[order.price]
        level.total += remaining - order.remaining
        if shown != order.shown:
            level.shown += shown - order.shown
            self.depth.append((order.side, level.price, level.shown))
        order.remaining, order.shown = remaining, shown
        self.stirred[order.book] = None

    def requeue(self, order):
        level = order.side.levels[order.price]
        (level.front if order in level.front else level.back).move_to_end(order)
        order.rank = next(self.counter)

    def amend(self, order, quantity, peak):
        """Revises a resting order at its price."""
        smaller_loses = self.picks("smaller_quantity", "loses-place")
        if order.peak is None:
            loses = quantity > order.remaining or (quantity < order.remaining and smaller_loses)
            shown = order.part(quantity)
        else:
            loses = quantity < order.shown and smaller_loses
            shown = min(order.shown, quantity)
        if peak != order.peak:
            if self.picks("new_visible", "at-once"):
                loses = loses or peak > shown
                shown = peak
            elif order.peak is None or self.picks("new_visible", "smaller-at-once"):
                shown = min(shown, peak)
        order.peak = peak
        self.resize(order, quantity, shown)
        if loses:
            self.requeue(order)

    def retire(self, order):
        if order.state == "resting":
            self.lift(order)
        book = order.book
        order.state = "done"
        del self.live[order.id]
        for register in (book.trailing, book.held, order.side.followers):
            register.pop(order, None)
        if order in book.groups.get(order.oco, ()):
            book.groups[order.oco].remove(order)

    def end(self, order, event="cancelled"):
        if order.state == "done":
            return
        if order.funds is None or self.picks("empty_cancel", "after-funds"):
            self.emit(event, order, quantity=order.remaining)
        self.retire(order)
        self.cancel_partners(order)

    def end_all(self, orders):
        for order in list(orders):
            self.end(order)

    def cancel_partners(self, order, but=None):
        for other in order.partners():
            if other is not but:
                self.emit("cancelled", other, quantity=other.remaining)
                self.retire(other)

    def kill(self, order, new, choice="kill"):
        """Ends an order that has done nothing. Only a new one can be rejected."""
        require(not (new and self.picks(choice, "rejected", "rejected-if-whole")), "it can neither trade nor rest")
        self.end(order)

    # Arrival

    def enter(self, order):
        if self.has_passed(order.expires):
            self.kill(order, True)
        elif order.trail:
            order.book.trailing[order] = None
        elif order.state == "waiting":
            heapq.heappush(order.side.stops, (order.sign * order.stop, order.entry, order))
        elif order.peg and not self.take_peg(order):
            self.kill(order, True)
        else:
            self.arrive(order, new=True, slides=self.picks("post_only_entry", "slides"))

    def take_peg(self, order):
        best = (order.opposite if order.peg == "market" else order.side).peg_price()
        if best is None or self.price_fault(order, best - order.sign * order.offset):
            return False
        order.price = best - order.sign * order.offset
        self.emit("repriced", order, price=order.price)
        if order.peg == "following":
            side = order.side
            side.anchor = best if not side.followers or side.anchor == best else None
            side.followers[order] = None
        return True

    def mode(self, order):
        if order.trader is None or not self.prevents:
            return None
        return order.self_trade or self.choices["default_self_trade"]

    def would_take(self, order, price):
        """Whether a post-only order counts as crossing at this price."""
        if not order.post_only or (order.book.in_call and not self.picks("post_only_in_call", "as-usual")):
            return False
        crossed = itertools.takewhile(lambda level: order.sign * (price - level.price) >= 0, order.opposite)
        spares_own = self.mode(order) and self.picks("post_only_against_own", "prevention-first")
        return any(not (spares_own and other.trader == order.trader) for level in crossed for other in level)

    def slide(self, order):
        best = order.opposite.best()
        price = order.book.short_of(best.price, order.sign)
        unusual = all(other.hidden or other.all_or_none for other in best)
        if self.price_fault(order, price) or (unusual and self.picks("slide_beside_unusual", "killed")):
            return False
        order.price = price
        return True

    def arrive(self, order, new=False, slides=False, pauses=True):
        if self.would_take(order, order.price) and not (slides and self.slide(order)):
            self.kill(order, new)
        elif order.book.in_call:
            self.arrive_in_call(order, new)
        else:
            self.match(order, new, pauses and self.picks("stop_goes_in", "between-prices"))

    def arrive_in_call(self, order, new):
        market, ioc = order.price is None, order.time_in_force == "ioc"
        if (
            order.funds
            or order.time_in_force == "fok"
            or ((market or ioc) and (order.threshold or order.post_only))
            or (market and self.picks("market_in_call", "killed"))
            or (ioc and self.picks("ioc_in_call", "killed"))
            or (order.minimum and self.picks("minimum_in_call", "killed"))
        ):
            self.kill(order, new)
        elif market or ioc:
            order.state, order.rank = "held", next(self.counter)
            order.book.held[order] = None
        else:
            self.place(order, order.part(order.remaining))

    def match(self, order, new, pauses):
        # A condition is judged once, so nothing may disturb the plan that met it.
        firm = bool(order.threshold or order.funds)
        size, last = order.remaining, None
        while True:
            plan = self.plan(order, pauses and not firm)
            if plan.traded < order.threshold:
                return self.fall_short(order, plan, new)
            new = new and not plan.steps
            whole = self.carry_out(order, plan, firm)
            if plan.traded:
                last = order.book.last
            if order.state == "done":
                return None
            if whole and not plan.paused:
                return self.finish(order, new, size - order.remaining, last)
            if pauses:
                self.run_stops()
            if order.state == "done":
                return None

    def fall_short(self, order, plan, new):
        """Deals with an order whose minimum, or whole size, is not there."""
        rests = order.price is not None and order.time_in_force not in ("ioc", "fok") and not plan.ends
        if rests and not order.all_or_none and not self.picks("unmet_minimum", "rests-with-minimum"):
            rests = self.picks("unmet_minimum", "rests-unless-crossing") and not order.crosses()
            order.minimum = 0
        if rests:
            self.place(order, order.part(order.remaining))
            return
        own = [other for action, other, _ in plan.steps if action == "cancel"]
        if own and self.picks("own_orders_on_kill", "end"):
            self.end_all([*own, order])
        else:
            self.kill(order, new, "unfilled_fok" if order.time_in_force == "fok" else "kill")

    def finish(self, order, new, done, last):
        """Deals with what an arriving order has left, once it can trade no more."""
        if order.funds:
            self.kill(order, new, "unfilled_funds")
            return
        if order.time_in_force in ("ioc", "fok"):
            self.kill(order, new, "unfilled_ioc")
            return
        if order.price is None:
            if last is None or not self.picks("market_remainder", "rests-at-last-fill"):
                self.kill(order, new, "market_remainder")
                return
            order.price = last
            self.match(order, False, False)
            return
        shown = order.part(order.remaining)
        if order.peak and self.picks("iceberg_after_arrival", "rest-of-part"):
            shown = min(shown, order.peak - done % order.peak)
        self.place(order, shown)

    # Matching

    def plan(self, order, pauses=False):
        """Works out what an order would do, and changes nothing."""
        plan = Plan(order.remaining)
        funds = order.funds and order.funds * SCALE
        for level in order.opposite:
            if not order.reaches(level.price):
                break
            if order.funds:
                plan.left = self.affordable(order.book, level, funds)
            before, first = plan.left, len(plan.steps)
            self.plan_queue(order, plan, level.front)
            self.plan_queue(order, plan, level.back)
            if plan.ends:
                break
            if order.funds:
                funds -= (before - plan.left) * level.price
                if funds < 0 or (not plan.left and sum(step[2] for step in plan.steps[first:]) < level.total):
                    break
            elif not plan.left:
                break
            elif pauses and plan.traded and not self.looks_ahead(order):
                plan.paused = True
                break
        if plan.ends and self.looks_ahead(order):
            plan.steps, plan.traded = [step for step in plan.steps if step[0] != "trade"], 0
        return plan

    def looks_ahead(self, order):
        return self.mode(order) in ("cancel-newest", "cancel-both") and self.picks("orders_ahead_of_own", "stay")

    def affordable(self, book, level, funds):
        cost = level.price * book.lot
        if cost <= 0:
            return level.total
        lots, spare = divmod(funds, cost)
        return (lots + (2 * spare > cost and self.picks("funds_last_lot", "nearest"))) * book.lot

    def plan_queue(self, order, plan, queue):
        mode, reserves = self.mode(order), {}
        for other in queue:
            if plan.ends or not plan.left:
                return
            if other in plan.gone or plan.left < other.threshold:
                continue
            if mode and other.trader == order.trader:
                self.plan_prevention(order, plan, other, mode)
            elif order.oco is not None and other.oco == order.oco and not self.picks("oco_crossing", "trades"):
                self.plan_prevention(order, plan, other, "cancel-both")
            else:
                lots = min(plan.left, other.remaining if other.hidden or other.threshold else other.shown)
                if not plan.traded:
                    plan.gone.update(order.partners())
                plan.gone.update(other.partners())
                self.plan_trade(plan, other, lots)
                if lots < other.remaining:
                    reserves[other] = other.remaining - lots
        # Refills come round in turn. Whole rounds are taken together, as a reserve may be vast.
        while reserves and plan.left and not plan.ends:
            rounds = plan.left // sum(other.peak for other in reserves)
            rounds = max(1, min(rounds, *(left // other.peak for other, left in reserves.items())))
            for other, left in reserves.items():
                if lots := min(plan.left, left, rounds * other.peak):
                    self.plan_trade(plan, other, lots)
                    reserves[other] -= lots
            reserves = {other: left for other, left in reserves.items() if left}

    def plan_trade(self, plan, other, lots):
        plan.steps.append(("trade", other, lots))
        plan.left -= lots
        plan.traded += lots

    def plan_prevention(self, order, plan, other, mode):
        lots = other.remaining
        if mode == "decrement":
            lots = min(plan.left, lots)
            plan.left -= lots
            plan.steps.append(("decrement", other, lots))
        elif mode != "cancel-newest":
            plan.steps.append(("cancel", other, lots))
        plan.ends = mode in ("cancel-newest", "cancel-both")
        if mode != "cancel-newest" and lots == other.remaining:
            plan.gone.update(other.partners())
            plan.ends = plan.ends or order in plan.gone

    def carry_out(self, order, plan, firm):
        """Follows a plan. The result is false if a stop cancelled a resting order that the plan counted on."""
        for action, other, lots in plan.steps:
            if order.state == "done" or other.state == "done":
                return False
            if action == "trade":
                self.trade(order, other, other.price, lots)
                self.fill(other, lots)
                if order.funds is None:
                    self.fill(order, lots)
                self.watch(order.book, other.price, not firm and self.picks("oco_in_sweep", "first-reached"))
            elif action == "cancel":
                self.end(other)
            else:
                self.reduce(other, lots)
                self.reduce(order, lots)
        if plan.ends:
            self.end(order)
        return True

    def trade(self, one, other, price, lots):
        buy, sell = (one, other) if one.sign == BUY else (other, one)
        event = {"event": "trade", "buy": buy.id, "sell": sell.id, "price": price, "quantity": lots}
        if self.picks("trade_symbol", "present"):
            event["symbol"] = one.book.symbol
        half = lots // one.book.lot // 2 * one.book.lot
        pieces = (half, lots - half) if half and self.picks("fills", "split") else (lots,)
        self.events.extend({**event, "quantity": piece} for piece in pieces)
        self.cancel_partners(one, but=other)
        self.cancel_partners(other, but=one)

    def fill(self, order, lots, in_place=False):
        remaining, order.minimum = order.remaining - lots, 0
        if not remaining:
            self.retire(order)
        elif order.state != "resting":
            order.remaining = remaining
        elif order.peak is None or in_place:
            self.resize(order, remaining, order.part(remaining))
        elif lots < order.shown:
            self.resize(order, remaining, order.shown - lots)
        else:
            self.resize(order, remaining, min(remaining, order.peak - (lots - order.shown) % order.peak))
            self.requeue(order)

    def reduce(self, order, lots):
        if order.state == "done":
            return
        if lots == order.remaining:
            self.end(order)
            return
        self.emit("reduced", order, quantity=lots)
        remaining = max(order.remaining - lots, 0)
        if order.state != "resting":
            order.remaining = remaining
            return
        shown = min(order.shown, remaining)
        if order.peak and self.picks("reduced_iceberg", "shown-first"):
            shown = order.shown - lots if lots < order.shown else order.part(remaining)
        self.resize(order, remaining, shown)
        if self.picks("reduced_place", "loses-place"):
            self.requeue(order)

    # What a request goes on to cause

    def watch(self, book, price, cancels=False):
        """Notes a trade, and sets off the stops that it passes."""
        book.last = price
        margin = 0 if self.picks("trade_at_stop_price", "sets-off") else 1
        passed = []
        for side in book.sides.values():
            while side.stops and side.stops[0][0] + margin <= side.sign * price:
                passed.append(heapq.heappop(side.stops)[-1])
        for order in list(book.trailing):
            stop = price + order.sign * order.trail
            if order.stop is None or order.sign * (stop - order.stop) < 0:
                order.stop = stop
            elif order.sign * (price - order.stop) >= margin:
                passed.append(order)
                del book.trailing[order]
        for order in passed:
            if order.state != "waiting":
                continue
            keys = {"by-entry": 0, "by-stop-price": order.sign * order.stop, "buys-first": -order.sign}
            key = (keys[self.choices["stop_order"]], order.entry)
            if self.picks("stop_order", "by-stop-price"):
                key = (len(self.events), *key)
            heapq.heappush(self.due, (*key, order))
            if cancels:
                self.cancel_partners(order)

    def run_stops(self):
        while self.due:
            order = heapq.heappop(self.due)[-1]
            if order.state != "waiting":
                continue
            order.state = "arriving"
            self.cancel_partners(order)
            checked = order.price is not None and self.picks("stop_and_band", "on-going-off")
            if checked and self.price_fault(order, order.price):
                self.end(order)
            else:
                self.arrive(order, slides=self.picks("post_only_entry", "slides"), pauses=False)

    def settle(self):
        self.run_stops()
        while self.stirred:
            book, _ = self.stirred.popitem()
            while not book.in_call and (self.gather(book) or any(map(self.follow, book.sides.values()))):
                self.run_stops()

    def gather(self, book):
        """Fills one resting all-or-none order from the orders that have since come to rest."""
        if not book.all_or_none or self.picks("all_or_none_later", "waits"):
            return False
        for side in book.sides.values():
            for order in itertools.takewhile(Order.crosses, itertools.chain.from_iterable(side)):
                if order.all_or_none and not order.post_only:
                    plan = self.plan(order)
                    if plan.traded == order.remaining and all(step[0] == "trade" for step in plan.steps):
                        self.lift(order)
                        return self.carry_out(order, plan, True)
        return False

    def follow(self, side):
        """Moves the following pegs of one side, if their best price has changed."""
        if not side.followers:
            return False
        best = side.peg_price()
        if best is None:
            side.anchor = None
            cancels = self.picks("peg_without_best", "cancelled")
            if cancels:
                self.end_all(side.followers)
            return cancels
        if best == side.anchor:
            return False
        side.anchor = best
        for order in sorted(side.followers, key=lambda order: order.rank):
            price = best - order.sign * order.offset
            if order.state != "resting" or price == order.price:
                continue
            if not self.price_fault(order, price) and not self.would_take(order, price):
                self.lift(order)
                order.price = price
                self.emit("repriced", order, price=price)
                self.arrive(order, pauses=False)
        return True

    # Auctions

    def auction(self, book, reference):
        while True:
            bids, offers = self.interest(book.sides[BUY], book), self.interest(book.sides[SELL], book)
            pairs = pair_off(bids, offers)
            fills = {}
            for buy, sell, lots in pairs:
                for order in (buy, sell):
                    fills[order] = fills.get(order, 0) + lots
            # Only one order of a pair may trade: the later one gives way.
            later = [order for order in fills if any(p in fills and p.entry < order.entry for p in order.partners())]
            if not later:
                break
            for order in later:
                self.emit("cancelled", order, quantity=order.remaining)
                self.retire(order)
        if not pairs:
            return
        price = self.auction_price(book, bids, offers, pairs[-1], reference)
        if self.picks("auction_pairing", "largest-first"):
            ranked = sorted(fills.items(), key=lambda item: -item[1])
            pairs = pair_off(*([item for item in ranked if item[0].sign == sign] for sign in (BUY, SELL)))
        for buy, sell, lots in pairs:
            self.trade(buy, sell, price, lots)
        for order, lots in fills.items():
            self.fill(order, lots, self.picks("iceberg_after_auction", "whole-part-in-place"))
        self.watch(book, price)

    def interest(self, side, book):
        """The (order, lots) that one side brings to an auction, by priority."""
        entries = []
        held = (order for order in book.held if order.sign == side.sign)
        for order in itertools.chain(itertools.chain.from_iterable(side), held):
            if order.threshold:
                continue
            key = (0, 0) if order.price is None else (1, -order.sign * order.price)
            first = order.shown if order.shown and self.picks("auction_reserve", "after-shown") else order.remaining
            entries.append((key, 0, order.rank, order, first))
            if first < order.remaining:
                entries.append((key, 1, order.rank, order, order.remaining - first))
        return [entry[3:] for entry in sorted(entries)]

    def auction_price(self, book, bids, offers, last_pair, reference):
        """Picks among the prices within both limits of the last pair, at all of which the most lots trade."""
        prices = {order.price for order, _ in bids + offers if order.price is not None}
        if book.on_tick(reference):
            prices.add(reference)
        buy, sell, _ = last_pair
        prices = [price for price in prices if buy.reaches(price) and sell.reaches(price)] or [reference]
        if self.picks("auction_price", "highest"):
            return max(prices)
        if self.picks("auction_price", "least-surplus"):
            demand, supply = volumes(bids), volumes(offers)
            return min(prices, key=lambda price: (abs(demand(price) - supply(price)), abs(price - reference), price))
        return min(prices, key=lambda price: (abs(price - reference), price))

    # Replies

    def emit(self, event, order, **fields):
        self.events.append({"event": event, "id": order.id, **fields})

    def text(self, value):
        whole, fraction = divmod(abs(value), SCALE)
        digits = f"{fraction:0{DIGITS}}".rstrip("0") if fraction else ""
        if self.picks("numbers", "padded") and whole < 10**60:
            digits = digits.ljust(8, "0")
        return f"{'-' if value < 0 else ''}{whole}{'.' if digits else ''}{digits}"

    def listing(self, side):
        if self.picks("book_view", "depth"):
            return [{"price": self.text(at.price), "quantity": self.text(at.shown)} for at in side if at.shown]
        return [
            {"id": order.id, "price": self.text(order.price), "quantity": self.text(order.shown)}
            for order in itertools.chain.from_iterable(side)
            if order.shown
        ]

    def report(self):
        kept = {}
        for key, event in enumerate(self.events):
            if event["event"] == "repriced":
                key = event["id"]  # Only the last price is given, as the order of events says nothing.
            elif event["event"] == "trade" and self.picks("fills", "merged"):
                key = (event["buy"], event["sell"], event["price"])
                event["quantity"] += kept[key]["quantity"] if key in kept else 0
            kept[key] = event
        events = list(kept.values())
        for event in events:
            for name in event.keys() & {"price", "quantity"}:
                event[name] = self.text(event[name])
        if self.picks("event_order", "reversed"):
            events.reverse()
        elif self.picks("event_order", "trades-first"):
            events.sort(key=lambda event: event["event"] != "trade")
        return events

    def feed(self):
        totals = {(side, price): shown for side, price, shown in self.depth}
        entries = [(*key, shown) for key, shown in totals.items() if key[0].published.get(key[1], 0) != shown]
        for side, price, shown in entries:
            if shown:
                side.published[price] = shown
            else:
                del side.published[price]
        if self.picks("feed", "every-step"):
            entries = self.depth
        elif self.picks("feed", "repeats-best"):
            for side in dict.fromkeys(side for side, _ in totals):
                if (price := side.best_shown()) is not None:
                    entries.append((side, price, side.published[price]))
        return [
            {"symbol": side.symbol, "side": side.name, "price": self.text(price), "quantity": self.text(shown)}
            for side, price, shown in entries
        ]


def pair_off(bids, offers):
    """Pairs two lists of (order, lots) in turn, for as long as their limits allow."""
    pairs, bids, offers = [], iter(bids), iter(offers)
    (buy, wanted), (sell, offered) = next(bids, (None, 0)), next(offers, (None, 0))
    while buy and sell and (sell.price is None or buy.reaches(sell.price)):
        lots = min(wanted, offered)
        pairs.append((buy, sell, lots))
        wanted, offered = wanted - lots, offered - lots
        if not wanted:
            buy, wanted = next(bids, (None, 0))
        if not offered:
            sell, offered = next(offers, (None, 0))
    return pairs


def volumes(interest):
    """A function from a price to the lots that will trade at it, for (order, lots) given by priority."""
    totals = [0, *itertools.accumulate(lots for _, lots in interest)]
    return lambda price: totals[bisect_left(interest, True, key=lambda item: not item[0].reaches(price))]


def create(seed=0, claims=None, **overrides):
    """An engine whose choices the seed picks, but for those that `overrides` pins."""
    for name, option in overrides.items():
        if option not in CHOICES.get(name, ()):
            raise ValueError(f"no such choice: {name}={option!r}")
    # Each choice has its own generator, so that a new one leaves a seed's other picks alone.
    choices = {name: random.Random(f"{seed}/{name}").choice(options) for name, options in CHOICES.items()}
    return Engine({**choices, **overrides}, list(CAPABILITIES if claims is None else claims))


def create_from_env():
    """An engine set by OUTSIDER_SEED and OUTSIDER_CLAIMS, which is separated by commas."""
    claims = [claim.strip() for claim in os.environ.get("OUTSIDER_CLAIMS", "").split(",") if claim.strip()]
    return create(int(os.environ.get("OUTSIDER_SEED") or 0), claims or None)
