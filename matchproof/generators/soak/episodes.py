"""A soak is a row of episodes. Each starts from a reset and has its own seed, so they can run anywhere.

Without resets there is one episode for each family, as long as the soak allows.
"""

import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, count, islice, takewhile

from matchproof.engines.client import Client
from matchproof.errors import EngineError, MatchproofError, Unsupported, nearest
from matchproof.generators.blends import OF_AN_INSTRUMENT, usable_in
from matchproof.generators.mix import ORDER_CAPABILITIES, Mix, holds_in
from matchproof.generators.settings import Generation
from matchproof.generators.soak.blended import BlendedFlow, blend_for
from matchproof.generators.soak.flow import SPOILS, Flow
from matchproof.generators.trial import Failure, Trial, narrow
from matchproof.protocol.engine import Message
from matchproof.referee import Referee
from matchproof.referee.breach import LEFT_OPEN, Breach
from matchproof.rulebook.house_rules import FURTHER_TYPES
from matchproof.rulebook.library import shelf
from matchproof.rulebook.order_types import ORDER_TYPES

EPISODE_ORDERS = 2000
DEEP_EVERY = 5  # episodes of a pro rata algorithm
STARTED_AGAIN = "resets, each after an outcome that is left open or waived"
_OF_COMPETING = ("time priority", "shares", LEFT_OPEN)
Moves = Iterable[Iterable[Message]]  # the requests of each may be sent ahead


@dataclass(frozen=True)
class Plan:
    options: Generation
    families: tuple[str, ...]
    uses: frozenset[str]
    orders: int | None  # None runs until the time is up
    shard: tuple[int, int] = (1, 1)
    sends_invalid: bool = False
    lifetime: float | None = None  # without resets: the seconds that each family may have
    are_types_named: bool = False  # if so, every episode has some of the common order types; if not, every other one

    @classmethod
    def choose(
        cls,
        options: Generation,
        claimed: frozenset[str],
        wanted: frozenset[str],
        orders: int | None,
        shard: tuple[int, int],
    ) -> "Plan":
        """Use the capabilities wanted, or else all that are claimed; with no algorithm among them, each claimed one."""
        needs = {family: contracts[0].capability for family, contracts in shelf().families.items()}
        algorithms = dict.fromkeys(needs.values())
        for name in sorted(wanted):
            if name not in (known := {*ORDER_CAPABILITIES, *ORDER_TYPES, *FURTHER_TYPES, *algorithms}):
                raise MatchproofError(f"The soak has no flow for {name}.{nearest(name, known)}")
            if name not in claimed:
                raise MatchproofError(f"The engine does not claim {name}.")
        allowed = wanted if wanted & algorithms.keys() else claimed
        families = tuple(each for each in needs if needs[each] in allowed and Mix().venues(each, options.target.venues))
        if not families:
            raise MatchproofError(f"The soak needs a market in one of {', '.join(algorithms)}; the engine has none.")
        offered = (wanted or claimed) & ORDER_CAPABILITIES
        waived = dict(options.target.waivers)
        uses = frozenset().union(*(Mix().adding(offered, shelf().families[each][0], waived).uses for each in families))
        contracts = (shelf().families[each][0] for each in families)
        types = {name for each in contracts for name in usable_in(each, wanted or claimed, waived)}
        return cls(options, families, uses | types, orders, shard, are_types_named=bool(wanted & types))

    @property
    def _length(self) -> int:
        """Short soaks have short episodes, so that they still visit every algorithm."""
        return min(EPISODE_ORDERS, max(20, (self.orders or 10**9) // 10))

    def episodes(self) -> Iterator[tuple[int, int]]:
        """This shard's episodes, each as its number and its count of orders. A life of 0 has no count."""
        shard, shards = self.shard
        if self.lifetime is not None:
            lives = len(self.families) * shards
            for number in range((shard - 1) * len(self.families), shard * len(self.families)):
                if self.orders is None or number < self.orders:
                    yield number, len(range(number, self.orders or 0, lives))
            return
        for number in count(shard - 1, shards):
            left = self._length if self.orders is None else self.orders - number * self._length
            if left <= 0:
                return
            yield number, min(left, self._length)


@dataclass
class Tally:
    orders: int = 0
    requests: int = 0
    unjudged: int = 0
    reached: Counter[str] = field(default_factory=Counter)
    unsupported: Counter[str] = field(default_factory=Counter)
    failure: Failure | None = None
    misplaced: Failure | None = None  # the first odd lots that fit no known reading
    readings: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # that odd lots fit, by family
    declined_in: set[str] = field(default_factory=set)  # families
    shared_in: set[str] = field(default_factory=set)  # those in which orders that competed were judged
    waived: set[str] = field(default_factory=set)  # the clauses that were broken, and excused

    def add(self, other: "Tally") -> None:
        self.orders += other.orders
        self.requests += other.requests
        self.unjudged += other.unjudged
        self.reached += other.reached
        self.unsupported += other.unsupported
        self.failure = self.failure or other.failure
        self.misplaced = self.misplaced or other.misplaced
        for family, readings in other.readings.items():
            narrow(self.readings.setdefault(family, {}), readings)
        self.declined_in |= other.declined_in
        self.shared_in |= other.shared_in
        self.waived |= other.waived


def _flow(client: Client, plan: Plan, number: int, life: int = 0) -> Flow:
    turn, place = divmod(number, len(plan.families))
    family = plan.families[place]
    contract = shelf().families[family][0]
    deep = "deep-books" in contract.aims and turn % DEEP_EVERY == DEEP_EVERY - 1
    mix = Mix(deep=deep).adding(
        (plan.uses - {*ORDER_TYPES, *FURTHER_TYPES}) | contract.brings | {contract.capability}, contract
    )
    venues = mix.venues(family, plan.options.target.venues)
    random.Random(f"{plan.options.seed} {family}").shuffle(venues)
    spoils = [each for each in SPOILS if each not in client.waivers.clauses and holds_in([each], contract)]
    venue, seed = venues[turn % len(venues)], f"{plan.options.seed} {number}" + f" {life}" * bool(life)
    offered = (plan.uses & client.usable) - {"depth-feed"} - (OF_AN_INSTRUMENT if plan.options.target.venues else set())
    types = usable_in(contract, offered, client.waivers.clauses)
    if types and (plan.are_types_named or turn % 2):
        return BlendedFlow(venue, mix, seed, spoils * plan.sends_invalid, blend_for(types, client.usable, seed))
    return Flow(venue, mix, seed, spoils * plan.sends_invalid)


def _send(
    trial: Trial, referee: Referee, moves: Callable[[], Moves], tally: Tally, goes_on: Callable[[object], bool] = bool
) -> Failure | None:
    """Nothing is kept as it goes. After a failure the moves are made again from their seed, to be shrunk."""

    def note(request: Message) -> None:
        tally.requests += 1
        if request["op"] == "submit":
            tally.orders += 1

    def so_far() -> list[Message]:
        return list(islice(chain.from_iterable(moves()), tally.requests))

    try:
        with closing(trial.exchange(takewhile(goes_on, moves()), referee, note)) as exchanges:
            error: Breach | EngineError | None = None
            for _, error in exchanges:
                if referee.misplaced and (misplaced := referee.take_misplaced()) and trial.misplaced is None:
                    trial.misplaced = Failure(so_far(), [], misplaced)
                if error:
                    break
    except EngineError as crash:
        error = crash
    trial.take_stock(referee)
    return Failure(so_far(), [], error) if error else None


def _live(trial: Trial, flow: Callable[[], Flow], orders: int, deadline: float, tally: Tally) -> Failure | None:
    referee = trial.referee()

    def goes_on(_: object) -> bool:
        is_followed = not any(book.lost for book in referee.books.values())
        return is_followed and (tally.orders == 0 or time.monotonic() < deadline)

    return _send(trial, referee, lambda: flow().life(orders or None), tally, goes_on)


def _lives(trial: Trial, flow: Callable[[int], Flow], orders: int, seconds: float, tally: Tally) -> Failure | None:
    """One, unless the referee cannot follow an outcome. Only a reset lets it judge again."""
    deadline = time.monotonic() + seconds
    for life in count():
        own = Tally()
        try:
            failure = _live(trial, partial(flow, life), orders and orders - tally.orders, deadline, own)
        finally:
            tally.add(own)
        if failure or not own.orders or 0 < orders <= tally.orders or time.monotonic() >= deadline:
            break
        trial.reached[STARTED_AGAIN] += 1
    return failure


def run_episode(client: Client, plan: Plan, number: int, orders: int) -> Tally:
    family, flow = plan.families[number % len(plan.families)], partial(_flow, client, plan, number)
    trial, tally = Trial(client, watches_odd_lots=True), Tally()
    client.start_afresh()
    try:
        if plan.lifetime is None:
            failure = _send(trial, trial.referee(), lambda: flow().moves(orders), tally)
        else:
            failure = _lives(trial, flow, orders, plan.lifetime, tally)
    except Unsupported as reason:
        declined = len(flow().episode(orders)) if plan.lifetime is None else tally.requests
        return Tally(unsupported=Counter({str(reason): declined}), declined_in={family})
    tally.reached, tally.failure = trial.reached, failure
    if failure is None:
        tally.unjudged, tally.unsupported, tally.waived = trial.unjudged, client.declined, client.waivers.used
        tally.misplaced, tally.readings = trial.misplaced, {family: trial.readings}
        tally.declined_in = {family} if client.declined else set()
        tally.shared_in = {family} if any(trial.reached[rule] for rule in _OF_COMPETING) else set()
    return tally
