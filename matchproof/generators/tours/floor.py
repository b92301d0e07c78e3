"""What the moves of one episode share: chance, the clock, the referee's model, and what the engine can be asked."""

import random
import time
from collections.abc import Collection, Sequence
from datetime import date, datetime, timedelta
from typing import TypeVar

from matchproof.engines.client import Client
from matchproof.generators.mix import holds_in
from matchproof.generators.settings import Generation
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.referee import Referee
from matchproof.rulebook.calendar import ordinary_day
from matchproof.rulebook.contracts import Contract

Item = TypeVar("Item")
SECOND = timedelta(seconds=1)
PATIENCE = 30  # seconds for one episode
LAST_YEAR = 2044  # past the end of a 32-bit count of seconds


class Floor:
    """It is the Chance that the terms' generators draw on, too."""

    def __init__(self, client: Client, referee: Referee, seed: str, turn: int, options: Generation) -> None:
        self.client, self.referee = client, referee
        self.turn = turn  # the number of the episode, by which each contract and table row takes its turn
        self.run_seed = options.seed
        self.depth, self.is_sparing = options.depth, options.target.is_slow
        self.random = random.Random(seed)
        self.eagerness = 1.0  # multiplies the rate of whatever is drawn next
        self.now = referee.bench.now
        self._numbers, self._started = 0, time.monotonic()

    def takes(self, rate: float) -> bool:
        return self.random.random() < rate * self.eagerness

    def between(self, least: int, most: int) -> int:
        return least + int(self.random.random() * (most - least + 1))

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def in_turn(self, items: Sequence[Item], ahead: int = 0) -> Item:
        return items[(self.turn + ahead) % len(items)]

    def day_from(self, first: date, last_year: int = LAST_YEAR) -> date:
        return ordinary_day(first + timedelta(days=self.between(0, max(1, last_year - first.year) * 365)))

    def number(self) -> int:
        self._numbers += 1
        return self._numbers

    def claims(self, *capabilities: str) -> bool:
        return self.client.claims.issuperset(capabilities)

    def judges(self, clauses: Collection[str], contract: Contract) -> bool:
        """Whether some rules hold in a contract. Flow steers round those that are waived or left out."""
        return self.client.waivers.clauses.isdisjoint(clauses) and holds_in(clauses, contract)

    @property
    def is_lost(self) -> bool:
        """Something has happened that is left open, so there is no use in going on."""
        return any(book.lost for book in self.referee.books.values())

    def has_slowed(self) -> bool:
        """A crowd can make a sound engine crawl. That is its limit, and the episode then goes on to its end."""
        if slowed := time.monotonic() - self._started > PATIENCE:
            self.client.limits[f"it took over {PATIENCE} s for one long episode, which was cut short"] = 1
        return slowed

    def reset(self, moment: datetime, listings: Sequence[Message] = (), **fields: object) -> Message:
        self.now = moment
        return {"op": "reset", "time": show_time(moment), "instruments": list(listings), **fields}

    def advance(self, moment: datetime) -> Requests:
        if moment > self.now:
            self.now = moment
            yield {"op": "advance", "time": show_time(moment)}

    def perhaps_restart(self, rate: float) -> Requests:
        if self.takes(rate) and self.claims("recovery") and "ORD-recovery" not in self.client.waivers.clauses:
            yield {"op": "restart"}
