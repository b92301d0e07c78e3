"""One request over FIX, and knowing when its reply is complete."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from matchproof.engines.fix.connection import Connection, next_from
from matchproof.engines.fix.ledger import Ledger
from matchproof.engines.fix.message import Field, FixError, FixMessage
from matchproof.engines.fix.names import Exec, Kind, Tag
from matchproof.engines.fix.rejects import Sent, check_not_throttled
from matchproof.errors import EngineError
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show


class Unanswered(EngineError):
    """The session is sound, but the engine has let a request pass in silence."""


@dataclass
class Exchange:
    """A reply is complete once the request has its answer, each fill has its other side, a test request sent after
    all that has come back on each session, and no report has come for the quiet period."""

    connection: Connection
    ledger: Ledger
    quiet: float = 0
    is_answer: Callable[[FixMessage], bool] = lambda _: False
    patience: float = math.inf  # for an answer, once a test request has come back
    others: list[Connection] = field(default_factory=list)  # the further sessions on which reports may come
    take_market_data: Callable[[FixMessage], bool] = lambda _: False
    sent: Sent | None = None
    events: list[Message] = field(default_factory=list)
    answer: FixMessage | None = None  # the message that `is_answer` picked
    refusal: FixMessage | None = None  # a session or business reject of the request
    cancel_reject: FixMessage | None = None
    _number: int = 0
    _kind: str = ""
    _reference: str = ""
    _test: str = ""  # the test request that is out
    _recoveries: int = 0
    _untested: list[Connection] = field(default_factory=list)  # no test has come back since their latest report
    _heard_from: bool = False
    _last_report: float = 0

    def send(self, kind: str, fields: list[Field], reference: str = "") -> None:
        """`reference` is the id by which a business reject may name the request."""
        self._kind, self._reference = kind, reference
        self._number = self.connection.send(kind, fields)

    def wait_for_answer(self, what: str) -> None:
        """For a query, whose answer is one message."""
        while self.answer is None and self.refusal is None:
            if (message := self.connection.next_message(self.connection.deadline)) is None:
                self._check_arrived()
                raise self.connection.silence(what)
            self.take(message)

    def complete(self, what: str = "", answered: Callable[[], bool] = lambda: True, paired: bool = True) -> None:
        """Sessions are tested in turn, so that what a request causes on another has been sent by then."""
        every = [self.connection, *self.others]
        self._untested, deadline = list(every), self.connection.deadline
        self._send_test()
        while True:
            settled = (self.refusal is not None or answered()) and (self.ledger.balanced or not paired)
            in_gap = any(each.session.in_gap for each in every)
            lost = self._test and self._recoveries != self._untested[0].session.recoveries
            if not in_gap and (lost or (settled and self._untested and not self._test)):
                self._send_test()
            done = settled and not self._untested and not in_gap
            until = self._last_report + self.quiet if done else time.monotonic() + 0.05
            if (got := next_from(every, min(until, deadline))) is not None:
                self.take(got[1], got[0])
            elif done and not any(each.session.in_gap for each in every) and until <= deadline:
                return
            self._check_arrived()
            is_idle = self._heard_from and not self._test and not settled
            if (is_idle and time.monotonic() - self._last_report > self.patience) or time.monotonic() >= deadline:
                raise self._late(what, self.refusal is not None or answered())

    def linger(self, seconds: float) -> bool:
        """Whether an event or a fill comes within so long, once the reply had seemed complete."""
        every, until, before = [self.connection, *self.others], time.monotonic() + seconds, self._news()
        for each in every:
            each.deadline = max(each.deadline, until)
        while self._news() == before and (got := next_from(every, until)) is not None:
            self.take(got[1], got[0])
        return self._news() != before

    def _news(self) -> tuple[int, int]:
        return len(self.events), len(self.ledger.fills)

    def _send_test(self) -> None:
        connection = self._untested[0]
        self._test, self._recoveries = f"T{connection.session.next_out}", connection.session.recoveries
        connection.send(Kind.TestRequest, [(Tag.TestReqID, self._test)])

    def _check_arrived(self) -> None:
        if self._number in self.connection.session.skipped and self.answer is None and not self.events:
            raise EngineError(
                f"The engine asked for message {self._number} again, which is this request. It was gap-filled, "
                "because the suite never sends a request twice."
            )

    def _late(self, what: str, answered: bool) -> EngineError:
        within = f"within {min(self.connection.settings.timeout, self.patience):g} s"
        if self._heard_from and not answered:
            return Unanswered(f"The engine answers test requests, but sent no answer to {what} {within}.")
        if self._heard_from and not self.ledger.balanced:
            self.ledger.trades()
            fill = self.ledger.fills[0]
            return EngineError(
                f"The engine reported that {fill.id} traded {show(fill.lots)} at {show(fill.price)}, but {within} "
                "no fill of the other side at that price. The suite must own both orders of every trade."
            )
        if self._heard_from and not self.connection.session.in_gap and not self._test:
            return EngineError(f"The engine did not fall quiet {within}.")
        return self.connection.silence("the answer to a test request" if answered else f"the answer to {what}")

    def take(self, message: FixMessage, connection: Connection | None = None) -> None:
        connection = connection or self.connection
        try:
            self._take(message, connection)
        except FixError as error:
            raise connection.broken_by(error, message) from None

    def _take(self, message: FixMessage, connection: Connection) -> None:
        is_news = False
        if message.kind == Kind.Heartbeat:
            if self._test and message.get(Tag.TestReqID) == self._test and connection is self._untested[0]:
                self._test, self._heard_from, self._last_report = "", True, time.monotonic()
                self._untested.pop(0)
        elif message.kind in (Kind.Reject, Kind.BusinessMessageReject):
            self._take_reject(message, connection)
        elif self.answer is None and self.is_answer(message):
            self.answer = message
        elif message.kind in (Kind.OrderCancelReject, connection.settings.replace_reject):
            self._check_reached(message, connection)
            self.events += self.ledger.take_cancel_reject(message)
            self.cancel_reject, is_news = message, True
        elif message.kind == Kind.ExecutionReport:
            if message.get(Tag.ExecType) == Exec.Rejected:
                self._check_reached(message, connection)
            self.events += self.ledger.received(message)
            is_news = True
        else:
            is_news = self.take_market_data(message) and self._kind == Kind.MarketDataRequest
        if is_news and connection not in self._untested:
            self._untested.append(connection)

    def _check_reached(self, reject: FixMessage, connection: Connection) -> None:
        if self.sent is not None and not self.events:
            self.sent.check(reject, connection.reason(reject))

    def _take_reject(self, message: FixMessage, connection: Connection) -> None:
        reason = connection.reason(message)
        if Tag.RefSeqNum in message:
            ours = message.whole(Tag.RefSeqNum) == self._number
        elif Tag.BusinessRejectRefID in message:
            ours = message[Tag.BusinessRejectRefID] == self._reference
        else:
            ours = message.get(Tag.RefMsgType, self._kind) == self._kind
        ours = ours and bool(self._kind) and connection is self.connection
        check_not_throttled(message, reason, connection.settings, was_taken=not ours)
        if not ours:
            if message.get(Tag.RefMsgType) == Kind.Control:  # a slow refusal of what we have stopped sending
                return
            raise EngineError(f"The engine rejected a message other than this request: {reason}")
        self._check_reached(message, connection)
        self.refusal = message
