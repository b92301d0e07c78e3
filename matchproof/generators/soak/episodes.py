"""A soak is a row of episodes. Each starts from a reset and has its own seed, so they can run anywhere."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from matchproof.engines.client import Client
from matchproof.errors import MatchproofError, Unsupported, nearest
from matchproof.generators.mix import ORDER_CAPABILITIES, Mix
from matchproof.generators.settings import Generation
from matchproof.generators.soak.flow import Flow
from matchproof.generators.trial import Failure, Trial
from matchproof.referee.breach import LEFT_OPEN
from matchproof.rulebook.library import shelf

EPISODE_ORDERS = 2000
DEEP_EVERY = 5  # episodes of a pro rata algorithm
_OF_COMPETING = ("time priority", "shares", LEFT_OPEN)


@dataclass(frozen=True)
class Plan:
    options: Generation
    families: tuple[str, ...]
    uses: frozenset[str]
    orders: int | None  # None runs until the time is up
    shard: tuple[int, int] = (1, 1)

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
            if name not in (known := {*ORDER_CAPABILITIES, *algorithms}):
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
        return cls(options, families, uses, orders, shard)

    @property
    def _length(self) -> int:
        """Short soaks have short episodes, so that they still visit every algorithm."""
        return min(EPISODE_ORDERS, max(20, (self.orders or 10**9) // 10))

    def episodes(self) -> Iterator[tuple[int, int]]:
        """This shard's episodes, each as its number and its count of orders."""
        shard, shards = self.shard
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
        self.declined_in |= other.declined_in
        self.shared_in |= other.shared_in
        self.waived |= other.waived


def run_episode(client: Client, plan: Plan, number: int, orders: int) -> Tally:
    turn, place = divmod(number, len(plan.families))
    family, seed = plan.families[place], f"{plan.options.seed} {number}"
    contract = shelf().families[family][0]
    deep = "deep-books" in contract.aims and turn % DEEP_EVERY == DEEP_EVERY - 1
    mix = Mix(deep=deep).adding(plan.uses | contract.brings | {contract.capability}, contract)
    venues = mix.venues(family, plan.options.target.venues)
    random.Random(f"{plan.options.seed} {family}").shuffle(venues)
    requests = Flow(venues[turn % len(venues)], mix, seed).episode(orders)
    trial = Trial(client)
    client.start_afresh()
    try:
        failure = trial.attempt(requests)
    except Unsupported as reason:
        return Tally(unsupported=Counter({str(reason): len(requests)}), declined_in={family})
    if failure is not None:
        return Tally(failure.orders, len(failure.requests), reached=trial.reached, failure=failure)
    tally = Tally(orders, len(requests), trial.unjudged, trial.reached, client.declined, waived=client.waivers.used)
    tally.declined_in = {family} if client.declined else set()
    tally.shared_in = {family} if any(trial.reached[rule] for rule in _OF_COMPETING) else set()
    return tally
