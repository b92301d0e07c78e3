"""Positions, however they were built, against the limits and the reportable levels (MET-11.1)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from fractions import Fraction
from itertools import product
from operator import ge, gt
from typing import NamedTuple

from matchproof.protocol.engine import Message
from matchproof.protocol.placed import orders_in
from matchproof.protocol.values import read_quantity, show
from matchproof.referee.model import Book
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Handler, Topic
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import LEVELS, LIMITS
from matchproof.rulebook.calendar import DAY

Over = tuple[str, str, str, Fraction]  # the contract, the limit, the month and the net position


class Series(NamedTuple):
    contract: str
    month: str
    right: str  # empty for a future
    delta: Fraction

    @classmethod
    def of(cls, fields: Message) -> "Series":
        return cls(fields["contract"], fields["month"], fields.get("right", ""), Fraction(fields.get("delta", 1)))

    def in_futures(self, lots: int) -> Fraction:
        return lots * self.delta * (-1 if self.right == "put" else 1)


def spot_from(month: str) -> datetime | None:
    """The close two business days before the month's first trading day. None if a holiday may move it."""
    day, left = date.fromisoformat(f"{month}-01"), 2
    while left:
        day -= DAY
        if not timetable.is_known(day):
            return None
        left -= timetable.has_a_session(day)
    return timetable.in_new_york(day, timetable.CLOSE)


def _is_spot(month: str, now: datetime) -> bool | None:
    if (start := spot_from(month)) is not None and now.date().isoformat() < f"{month}-20":
        return now >= start
    days_to_go = (date.fromisoformat(f"{month}-01") - now.date()).days
    return False if days_to_go > 14 else True if -19 < days_to_go < 0 else None


def _over(held: Counter[Series], spot: set[str], spot_counts_options: bool) -> set[Over]:
    nets: dict[tuple[str, str, str], Fraction] = defaultdict(Fraction)
    for series, lots in held.items():
        future, is_spot = series.contract.removesuffix("-options"), series.month in spot
        nets[future, "all-months", ""] += series.in_futures(lots)
        if spot_counts_options or not (is_spot and series.right):
            nets[future, "spot-month" if is_spot else "single-month", series.month] += series.in_futures(lots)
    kinds = ("spot-month", "single-month", "all-months")
    return {(*key, net) for key, net in nets.items() if abs(net) > LIMITS[key[0]][kinds.index(key[1])]}


def _reportable(held: Counter[Series]) -> Iterator[set[str]]:
    for at_the_level, by_month, in_lots in product((True, False), repeat=3):
        nets: dict[tuple[str, str, str], Fraction] = defaultdict(Fraction)
        for series, lots in held.items():
            key = series.contract, series.month * by_month, series.right * in_lots
            nets[key] += lots if in_lots else series.in_futures(lots)
        reaches = ge if at_the_level else gt
        yield {key[0] for key, net in nets.items() if reaches(abs(net), LEVELS[key[0]])}


def _in_words(breaches: set[Over]) -> str:
    words = (" ".join(filter(None, [*each[:3], show(each[3])])) for each in sorted(breaches))
    return "; ".join(words) or "none"


class Positions(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self.accounts: dict[str, Counter[Series]] = {}
        self._owners: dict[str, str] = {}  # the account of each watched order
        listings = {each["symbol"]: each for each in reset["instruments"]}
        self._one_lot = {
            symbol: [(Series.of(listings[leg["symbol"]]), leg["ratio"]) for leg in legs]
            for symbol, each in listings.items()
            for legs in [each.get("legs", [{"symbol": symbol, "ratio": 1}])]
            if each["contract"] in LEVELS and all("month" in listings[leg["symbol"]] for leg in legs)
        }

    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {"positions": self._set, "limit-breaches": self._breaches, "reportable": self._report}

    @property
    def concerns_orders(self) -> bool:
        return bool(self._one_lot) and "positions" in self.bench.claims

    def excuses_refusal(self, request: Message, book: Book) -> bool:
        """An engine may keep an account within its limits."""
        return request["op"] != "cancel" and request.get("account", self._owners.get(request["id"])) in self.accounts

    def _set(self, request: Message, reply: Message) -> None:
        held = self.accounts[request["account"]] = Counter()
        for holding in request["holdings"]:
            held[Series.of(holding)] += int(read_quantity(holding["quantity"]))

    def before(self, request: Message, events: list[Message]) -> list[Message]:
        if not self.accounts:
            return events
        refused = {each["id"] for each in events if each["event"] == "rejected"}
        if request["op"] != "revise" and "account" in request and request.get("id") not in refused:
            for name in {request.get("id", ""), *(each["id"] for each in orders_in(request))} - refused:
                self._owners[name] = request["account"]
        for trade in (each for each in events if each["event"] == "trade"):
            book = self.bench.book_of(trade)
            for side, sign in (("buy", 1), ("sell", -1)):
                held = self.accounts.get(self._owners.get(trade[side], ""))
                if held is not None and book is not None:
                    for series, ratio in self._one_lot.get(self.bench.instruments[book].symbol, ()):
                        held[series] += sign * ratio * int(read_quantity(trade["quantity"]))
                    self.bench.reached["position traded"] += 1
        return events

    def _breaches(self, request: Message, reply: Message) -> None:
        held, now = self.accounts.get(request["account"], Counter()), self.bench.now
        spot = {series.month: _is_spot(series.month, now) for series in held}
        futures = {series.contract.removesuffix("-options") for series in held}
        mixes_sizes = any(f"mini-{each}" in futures for each in futures)  # what a mini then counts for is open
        may_be_rounded = any(series.in_futures(lots).denominator > 1 for series, lots in held.items())
        if None in spot.values() or mixes_sizes or may_be_rounded:
            return
        possible = [_over(held, {month for month in spot if spot[month]}, options) for options in (True, False)]
        got = [
            (
                each["contract"],
                each["limit"],
                each.get("month", "") * (each["limit"] != "all-months"),
                Fraction(each["net"]),
            )
            for each in reply["breaches"]
            if f"mini-{each['contract']}" not in futures
        ]
        if set(got) not in possible or len(set(got)) < len(got):
            clauses = ("MET-11.1-limits", "MET-11.1-net", "MET-11.1-spot")
            lines = (f"The breaches of {request['account']} differ.", f"Expected: {_in_words(possible[0])}")
            self.bench.fault(None, clauses, "\n".join([*lines, f"Got: {_in_words(set(got))}"]))
        self.bench.reached["position"] += bool(got)

    def _report(self, request: Message, reply: Message) -> None:
        possible, got = list(_reportable(self.accounts.get(request["account"], Counter()))), set(reply["contracts"])
        if not set.intersection(*possible) <= got <= set.union(*possible):
            wanted, found = (", ".join(sorted(each)) or "nothing" for each in (possible[0], got))
            message = f"{request['account']} should be reportable in {wanted}, but is reportable in {found}."
            self.bench.fault(None, "MET-11.1-report", message)
        self.bench.reached["position"] += bool(got)
