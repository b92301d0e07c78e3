"""Putting one run of requests to an engine, before the referee."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from matchproof.engines.client import Client
from matchproof.errors import EngineError, Mismatch
from matchproof.protocol.engine import Message
from matchproof.referee import Breach, Referee
from matchproof.rulebook.checks import Step
from matchproof.scenario.relations import Relation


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


@dataclass
class Trial:
    client: Client
    relation: Relation | None = None
    reached: Counter[str] = field(default_factory=Counter)
    unjudged: int = 0

    def attempt(self, requests: Sequence[Message]) -> Failure | None:
        """The requests start with a reset. Unsupported is raised if the adapter cannot set that market up."""
        if self.client.transcript is not None:
            self.client.transcript.clear()
        referee, replies, sent = Referee(waivers=self.client.waivers), [], []
        try:
            replies.append(self.client.ask(requests[0]))
            sent.append(requests[0])
            referee.observe(requests[0], replies[0])
            answers = self.client.ask_many(requests[1:], pass_unsupported=True)
            for request in requests[1:]:
                sent.append(request)
                reply = next(answers)
                if "unsupported" in reply:
                    sent.pop()  # the client has counted it
                    continue
                replies.append(reply)
                if (breach := referee.observe(request, reply)) is not None:
                    answers.close()
                    self.reached += referee.reached
                    return Failure(sent, replies, breach)
            answers.close()
        except EngineError as error:
            return Failure(sent or [requests[0]], replies, error)
        failure = self._related(sent, replies)  # if that is unsupported, nothing has been reached
        self.reached += referee.reached
        self.unjudged += referee.unjudged
        return failure

    def _related(self, requests: list[Message], replies: list[Message]) -> Failure | None:
        try:
            if self.relation is not None:
                self.relation.check(self.client, requests, replies)
        except (Breach, EngineError) as error:
            return Failure(requests, replies, error, self.relation)
        return None
