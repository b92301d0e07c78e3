"""One request over FIX, and knowing when its reply is complete."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from matchproof.engines.fix.connection import Connection
from matchproof.engines.fix.ledger import Ledger
from matchproof.engines.fix.message import Field, FixError, FixMessage
from matchproof.engines.fix.names import Kind, Tag
from matchproof.errors import EngineError
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show

_APPLICATION_NOT_AVAILABLE = "4"  # BusinessRejectReason
_SESSION_FAULTS = ("7", "8", "9", "10")  # SessionRejectReason: decryption, signature, CompID, SendingTime


class Unanswered(EngineError):
    """The session is sound, but the engine has let a request pass in silence."""


@dataclass
class Exchange:
    """A reply is complete once the request has its answer, each fill has its other side, a test request sent after
    all that has come back, and no report has come for the quiet period."""

    connection: Connection
    ledger: Ledger
    quiet: float = 0
    is_answer: Callable[[FixMessage], bool] = lambda _: False
    patience: float = math.inf  # for an answer, once a test request has come back
    events: list[Message] = field(default_factory=list)
    answer: FixMessage | None = None  # the message that `is_answer` picked
    refusal: FixMessage | None = None  # a session or business reject of the request
    _number: int = 0
    _kind: str = ""
    _reference: str = ""
    _test: str = ""  # the test request that is out
    _recoveries: int = 0
    _tested: bool = False  # one has come back, and no report has come since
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
        connection = self.connection
        self._send_test()
        while True:
            settled = (self.refusal is not None or answered()) and (self.ledger.balanced or not paired)
            lost = self._test and self._recoveries != connection.session.recoveries
            if not connection.session.in_gap and (lost or (settled and not self._tested and not self._test)):
                self._send_test()
            done = settled and self._tested and not connection.session.in_gap
            until = self._last_report + self.quiet if done else time.monotonic() + 0.05
            if (message := connection.next_message(min(until, connection.deadline))) is not None:
                self.take(message)
            elif done and not connection.session.in_gap and until <= connection.deadline:
                return
            self._check_arrived()
            ignored = self._tested and not settled and time.monotonic() - self._last_report > self.patience
            if ignored or time.monotonic() >= connection.deadline:
                raise self._late(what, self.refusal is not None or answered())

    def _send_test(self) -> None:
        session = self.connection.session
        self._test, self._tested, self._recoveries = f"T{session.next_out}", False, session.recoveries
        self.connection.send(Kind.TestRequest, [(Tag.TestReqID, self._test)])

    def _check_arrived(self) -> None:
        if self._number in self.connection.session.skipped and self.answer is None and not self.events:
            raise EngineError(
                f"The engine asked for message {self._number} again, which is this request. It was gap-filled, "
                "because the suite never sends a request twice."
            )

    def _late(self, what: str, answered: bool) -> EngineError:
        within = f"within {self.connection.settings.timeout:g} s"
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

    def take(self, message: FixMessage) -> None:
        try:
            self._take(message)
        except FixError as error:
            raise self.connection.broken_by(error, message) from None

    def _take(self, message: FixMessage) -> None:
        if message.kind == Kind.Heartbeat:
            if self._test and message.get(Tag.TestReqID) == self._test:
                self._test, self._tested, self._heard_from = "", True, True
                self._last_report = time.monotonic()
        elif message.kind in (Kind.Reject, Kind.BusinessMessageReject):
            self._take_reject(message)
        elif self.answer is None and self.is_answer(message):
            self.answer = message
        elif message.kind in (Kind.ExecutionReport, Kind.OrderCancelReject):
            self.events += self.ledger.received(message)
            self._tested = False

    def _take_reject(self, message: FixMessage) -> None:
        reason = self.connection.reason(message)
        if Tag.RefSeqNum in message:
            ours = message.whole(Tag.RefSeqNum) == self._number
        elif Tag.BusinessRejectRefID in message:
            ours = message[Tag.BusinessRejectRefID] == self._reference
        else:
            ours = message.get(Tag.RefMsgType) == self._kind
        if not ours or not self._kind:
            if message.get(Tag.RefMsgType) == Kind.Control:  # a slow refusal of what we have stopped sending
                return
            raise EngineError(f"The engine rejected a message other than this request: {reason}")
        unavailable = message.get(Tag.BusinessRejectReason) == _APPLICATION_NOT_AVAILABLE
        if unavailable or message.get(Tag.SessionRejectReason) in _SESSION_FAULTS:
            raise EngineError(f"The engine did not look at the request: {reason}")
        self.refusal = message
