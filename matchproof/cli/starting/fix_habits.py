"""Trying a FIX gateway's habits one at a time, and finding the settings that suit them."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from matchproof.engines.client import Client
from matchproof.engines.fix.counterparty import Counterparty
from matchproof.engines.fix.market_data import Form
from matchproof.engines.fix.rejects import OTHER_IDS, OTHER_TIMES_IN_FORCE
from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.errors import EngineError, Mismatch, SettingNeeded
from matchproof.protocol import reports
from matchproof.protocol.engine import Message
from matchproof.referee import Referee
from matchproof.rulebook.venue import Venue

Settings = dict[str, str]
MOST_TRIES = 30
LONGEST_BURST, BURST_SECONDS = 120, 3


def _untried(remedies: list[Settings], settings: Settings, tried: list[Settings]) -> Settings | None:
    return next((settings | each for each in remedies if settings | each not in tried), None)


def with_settings(target: Target, settings: Settings) -> Target:
    joint = "&" if "?" in target.spec else "?"
    return replace(target, spec=target.spec + joint + urlencode(settings)) if settings else target


def as_toml(settings: Settings) -> list[str]:
    return ["[fix]", *(f"{key} = {json.dumps(value)}" for key, value in settings.items())]


def open_tuned(target: Target, settings: Settings) -> Client:
    """A client that has greeted, which for a fixed environment takes a look at each book. It adds to `settings`."""
    tried = [dict(settings)]
    while True:
        try:
            return open_client(with_settings(target, settings))
        except SettingNeeded as error:
            keys = {key for each in error.stop.remedies for key in each}
            others = {key: value for key, value in settings.items() if key not in keys}
            if (better := _untried(error.stop.remedies, others, tried)) is None or len(tried) > MOST_TRIES:
                raise
            tried.append(better)
            settings.clear()
            settings |= better


@dataclass(frozen=True)
class Habit:
    title: str
    requests: Callable[[], list[Message]]  # after a reset
    advice: str
    guesses: list[Settings] = field(default_factory=list)  # for a failure that names no setting
    seen: Callable[[], list[str]] = list  # what the adapter found, and follows with no setting
    checks_reports: bool = False
    essential: bool = True


class Habits:
    """It keeps one client throughout, so that every order is taken back whatever the settings were when it went in."""

    def __init__(self, client: Client, party: Counterparty, venue: Venue, settings: Settings) -> None:
        self._client, self._party, self._venue, self.settings = client, party, venue, settings

    def take(self, habit: Habit) -> None:
        """Try it until some settings work, and keep those. The first failure that they do not mend is raised."""
        tried, guess, first = [dict(self.settings)], Settings(), None
        while True:
            try:
                self._play(habit, self.settings | guess)
            except SettingNeeded as error:
                if (better := _untried(error.stop.remedies, self.settings, tried)) is None or len(tried) > MOST_TRIES:
                    raise
                tried.append(better)
                self.settings |= better
            except (Mismatch, EngineError) as error:
                first = first or error
                if not (left := habit.guesses[habit.guesses.index(guess) + 1 :] if guess else habit.guesses):
                    self._party.try_settings(self.settings)
                    raise first from None
                guess = left[0]
            else:
                self.settings |= guess
                return

    def _play(self, habit: Habit, settings: Settings) -> None:
        self._party.try_settings(settings)
        claims = frozenset([reports.CAPABILITY] * habit.checks_reports)
        referee = Referee(waivers=self._client.waivers, claims=claims)
        for request in [self._venue.reset(), *habit.requests()]:
            if breach := referee.observe(request, self._client.ask(request)):
                raise breach

    def each(self) -> Iterator[Habit]:
        order, book, cancel = self._venue.order, self._venue.book(), {"op": "cancel", "id": "N1"}
        bid, sale = order(1, "buy", 0, 30), order(2, "sell", 0, 10)
        forms = [*OTHER_IDS, *OTHER_TIMES_IN_FORCE, *(a | b for a in OTHER_IDS for b in OTHER_TIMES_IN_FORCE)]
        yield Habit(
            "The gateway passes an order on",
            lambda: [bid],
            "Check the symbol, the tick and any price band. An instrument can be named by instrument.SYMBOL.TAG, and "
            "a further field given as new.TAG.",
            forms,
            self._ids_seen,
        )
        yield Habit(
            "It passes a cancel on",
            lambda: [bid, cancel],
            "Give a field that a cancel needs as cancel.TAG, or leave one out with cancel.TAG=none.",
        )
        yield Habit(
            "Its fills come in time",
            lambda: [bid, *(order(number, "sell", 0, 10) for number in (2, 3, 4))],
            "If it stops a session from trading with itself, give the sell orders one of their own with sell.sender. "
            "If fills come more than 2 s late, set quiet above that.",
        )
        queue = [order(number, "buy", -(number // 3), number) for number in range(1, 13)]
        yield Habit(
            "It shows its book",
            lambda: [*queue, order(13, "sell", 2, 5), book, cancel, order(14, "sell", 0, 1), book],
            "If its market data lags by more than 1 s, set md.quiet above that. Without any, set book=reports.",
            seen=self._book_seen,
        )
        if "revise" in self._client.claims:
            revise = {"op": "revise", "id": "N1", "quantity": self._venue.quantity(8)}
            yield Habit(
                "A replace leaves what it asks for",
                lambda: [bid, sale, revise, book, order(3, "sell", 0, 30)],
                "A message of the gateway's own is replace_message, and its reject replace_reject. "
                "Or stop claiming revise.",
                [{"replace_quantity": "total" if self._party.dialect.replaces_open_size else "open"}],
                essential=False,
            )
        yield Habit(
            "Its execution reports add up",
            lambda: [bid, order(3, "buy", 1, 3), order(4, "buy", 2, 4), sale, cancel],
            "No setting changes that: it is a fault of the gateway, and a run will name the clause.",
            checks_reports=True,
            essential=False,
        )
        yield Habit("It takes requests as fast as they come", self._burst, "Set rate, in requests a second.")

    def _burst(self) -> list[Message]:
        rate = self._party.settings.rate
        count = max(min(LONGEST_BURST, int(BURST_SECONDS * rate)), 4) if rate else LONGEST_BURST
        orders = [self._venue.order(number, "buy", 0, 1) for number in range(1, count // 2 + 1)]
        return [each for order in orders for each in (order, {"op": "cancel", "id": order["id"]})]

    def _ids_seen(self) -> list[str]:
        is_moved = any(order.given_id for order in self._party.ledger.live_orders())
        return ["It puts an id of its own in ClOrdID, and ours in OrigClOrdID."] * is_moved

    def _book_seen(self) -> list[str]:
        party = self._party
        if not party.has_market_data or party.form is None:
            return ["The book is worked out from execution reports, so no queue is seen."]
        form, bids = Form(*party.form), self._client.ask(self._venue.book())["bids"]
        seen = [f"It serves {form}{', in fragments' * party.has_fragments}."]
        if not form.by_price and not all("id" in each for each in bids):
            seen.append("Its queues are not numbered, so totals are checked. If it lists in turn, set queue=listed.")
        return seen + [f"Market data came up to {party.feed_lag:.2f} s after the reports."] * bool(party.feed_lag)
