"""Putting one run of requests to an engine, before the referee."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import tee

from matchproof.engines.client import Client
from matchproof.errors import EngineError, Mismatch, Unsupported
from matchproof.protocol import feed
from matchproof.protocol.engine import Message
from matchproof.referee import Breach, Referee
from matchproof.referee.breach import Suspicion
from matchproof.rulebook.checks import Step
from matchproof.scenario.relations import Relation

Requests = Iterator[Message | list[Message]]  # those in a list may be sent ahead of their replies


@dataclass
class Failure:
    requests: list[Message]  # up to the one that went wrong
    replies: list[Message]
    error: Breach | EngineError
    relation: Relation | None = None  # where that is what broke

    @property
    def orders(self) -> int:
        return sum(request["op"] == "submit" for request in self.requests)

    def __len__(self) -> int:
        return len(self.requests)


@dataclass
class FailedSteps:
    """The failure of an example that was generated as a scenario."""

    steps: list[Step]
    error: Mismatch | EngineError

    def __len__(self) -> int:
        return sum(len(step.lines()) for step in self.steps)


def narrow(readings: dict[str, list[str]], further: dict[str, list[str]]) -> None:
    """Keep, of each point, the readings that both allow."""
    for point, fitting in further.items():
        readings[point] = [each for each in readings.get(point, fitting) if each in fitting]


@dataclass
class Trial:
    client: Client
    relation: Relation | None = None
    at_extremes: bool = False
    holds_to_a_reading: bool = False  # odd lots that fit no known reading are then a failure
    watches_odd_lots: bool = False  # or else the first such are only kept, as `misplaced`
    misplaced: Failure | None = None
    reached: Counter[str] = field(default_factory=Counter)
    unjudged: int = 0
    limits: dict[str, int] = field(default_factory=dict)
    readings: dict[str, list[str]] = field(default_factory=dict)

    def referee(self) -> Referee:
        client = self.client
        pins = client.pins if client.pins or self.holds_to_a_reading or self.watches_odd_lots else None
        claims = client.usable - ({feed.CAPABILITY} if feed.CLAUSE in client.waivers.clauses else set())
        return Referee(waivers=client.waivers, claims=claims, pins=pins, at_extremes=self.at_extremes)

    def attempt(self, requests: Sequence[Message]) -> Failure | None:
        """The requests start with a reset. Unsupported is raised if the adapter cannot set that market up."""
        return self.follow(lambda _: iter([requests[0], list(requests[1:])]))

    def follow(self, flow: Callable[[Referee], Requests]) -> Failure | None:
        """The same, for flow that looks at the referee's model before each of its moves."""
        failure = self._follow(flow)
        if failure is not None and isinstance(failure.error, Suspicion):
            reset, *rest = *failure.requests[:-1], failure.error.question
            return self._follow(lambda _: iter([reset, rest])) or failure
        return failure

    def _follow(self, flow: Callable[[Referee], Requests]) -> Failure | None:
        referee, sent, replies = self.referee(), list[Message](), list[Message]()
        if self.client.transcript is not None:
            self.client.transcript.clear()
        watches = self.holds_to_a_reading or self.watches_odd_lots
        try:
            with closing(self.exchange(flow(referee), referee, sent.append)) as exchanges:
                for reply, breach in exchanges:
                    if "unsupported" in reply:
                        sent.pop()  # the client has counted it
                        continue
                    replies.append(reply)
                    if watches and (misplaced := referee.take_misplaced()):
                        self.misplaced = self.misplaced or Failure(list(sent), list(replies), misplaced)
                        breach = breach or (misplaced if self.holds_to_a_reading else None)
                    if breach:
                        self.reached += referee.reached
                        return Failure(sent, replies, breach)
        except EngineError as error:
            return Failure(sent, replies, error)
        failure = self._related(sent, replies)  # if that is unsupported, nothing has been reached
        self.take_stock(referee)
        return failure

    def exchange(
        self, flow: Iterable[Message | Iterable[Message]], referee: Referee, on_request: Callable[[Message], object]
    ) -> Generator[tuple[Message, Breach | None], None, None]:
        """Each reply, with the referee's verdict on it."""
        for move in flow:
            if isinstance(move, dict):
                on_request(move)
                try:
                    reply = self.client.ask(move)
                except Unsupported as reason:
                    if move["op"] == "reset":
                        raise
                    reply = {"unsupported": str(reason)}
                yield reply, referee.observe(move, reply)
                continue
            is_reset = isinstance(move, list) and bool(move) and move[0]["op"] == "reset"
            requests, ahead = tee(move)
            with closing(self.client.ask_many(ahead, pass_unsupported=not is_reset)) as answers:
                for request in requests:
                    on_request(request)
                    reply = next(answers)
                    yield reply, referee.observe(request, reply)

    def take_stock(self, referee: Referee) -> None:
        self.reached += referee.reached
        self.unjudged += referee.unjudged
        narrow(self.readings, referee.readings)
        for measure, least in referee.limits.items():
            self.limits[measure] = min(least, self.limits.get(measure, least))

    def _related(self, requests: list[Message], replies: list[Message]) -> Failure | None:
        try:
            if self.relation is not None:
                self.relation.check(self.client, requests, replies)
        except (Breach, EngineError) as error:
            return Failure(requests, replies, error, self.relation)
        return None
