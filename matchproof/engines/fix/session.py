"""The FIX session layer for either end, with no socket: numbering, gaps, resends and heartbeats."""

import time
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from matchproof.engines.fix.message import Field, FixError, FixMessage, encode, timestamp
from matchproof.engines.fix.names import Kind, Tag

MOST_HELD_FIELDS = 500_000  # of messages that wait behind a gap
USUAL_CLOCK_SKEW = 120  # seconds; the figure that the specification suggests
_VALUE_INCORRECT, _BAD_FORMAT, _SENDING_TIME = "5", "6", "10"  # SessionRejectReason
# The fields of the standard header that a caller may give among a body's.
HEADER_TAGS = frozenset({50, 57, 115, 116, 128, 129, 142, 143, 144, 145, 347, 369, 1128, 1129, 1156})


class SessionError(FixError):
    """The session cannot go on."""


class WrongTime(SessionError):
    """The two ends' clocks are too far apart."""


class Kept(NamedTuple):
    kind: str
    fields: list[Field]
    sent_at: str


class Session:
    """Only the last `keep` messages that were sent with `resendable` are ever sent again. All else is gap-filled."""

    def __init__(self, begin_string: str, sender: str, target: str, header: Iterable[Field] = (), keep: int = 0):
        self.begin_string, self.sender, self.target = begin_string, sender, target
        self.write: Callable[[bytes], None] | None = None  # None while the other end is away
        self.heartbeat = 0
        self.clock_skew: int | None = USUAL_CLOCK_SKEW  # by which a SendingTime may be off; None checks nothing
        self.logon_fields: Callable[[str], list[Field]] | None = None  # for a SendingTime, to answer a reset with
        self.next_out = 1
        self.next_in = 1
        self.recoveries = 0  # counts gaps in either direction: a test request or its answer may be lost in one
        self.skipped = range(0)  # the numbers that the latest resend request asked for
        self._header = dict(header)
        self._keep = keep
        self._kept: dict[int, Kept] = {}
        self._held: dict[int, FixMessage | None] = {}  # None where it has been acted on already
        self._held_fields = 0
        self._last_in = self._last_out = time.monotonic()
        self._tested = self._has_logon = False

    def attach(self, write: Callable[[bytes], None], heartbeat: int, reset: bool) -> None:
        """Begin a connection."""
        self.write, self.heartbeat = write, heartbeat
        self._last_in, self._tested, self._has_logon = time.monotonic(), False, False
        self._held, self._held_fields, self.skipped = {}, 0, range(0)
        if reset:
            self.next_in = self.next_out = 1
            self._kept.clear()

    @property
    def in_gap(self) -> bool:
        return bool(self._held)

    def send(self, kind: str, fields: Iterable[Field] = (), resendable: bool = False, sent_at: str = "") -> int:
        """Returns the message's number. `sent_at` is for a SendingTime that has been signed."""
        number, message = self.next_out, Kept(kind, list(fields), sent_at or timestamp())
        self.next_out += 1
        if resendable:
            self._kept[number] = message
            if len(self._kept) > self._keep:
                del self._kept[next(iter(self._kept))]
        self._transmit(number, message, again=False)
        return number

    def _transmit(self, number: int, message: Kept, again: bool) -> None:
        if self.write is None:
            return
        head: list[Field] = [(Tag.SenderCompID, self.sender), (Tag.TargetCompID, self.target)]
        head += [(Tag.MsgSeqNum, str(number)), (Tag.SendingTime, timestamp() if again else message.sent_at)]
        if again:
            head += [(Tag.PossDupFlag, "Y"), (Tag.OrigSendingTime, message.sent_at)]
        head += (self._header | {tag: value for tag, value in message.fields if tag in HEADER_TAGS}).items()
        body = [field for field in message.fields if field[0] not in HEADER_TAGS]
        self._last_out = time.monotonic()
        self.write(encode(self.begin_string, message.kind, head + body))

    def keep_alive(self) -> None:
        """Call at least once a second."""
        now = time.monotonic()
        if not self.heartbeat:
            return
        if (silence := now - self._last_in) > 2.4 * self.heartbeat + 1 and self._tested:
            raise SessionError(f"nothing came for {silence:.0f} s, not even the answer to a test request")
        if silence > 1.2 * self.heartbeat + 0.5 and not self._tested:
            self._tested = True
            self.send(Kind.TestRequest, [(Tag.TestReqID, "ALIVE")])
        elif now - self._last_out >= self.heartbeat:
            self.send(Kind.Heartbeat)

    def receive(self, message: FixMessage) -> Iterator[FixMessage]:
        """The messages that are now due, each once and in order."""
        self._last_in, self._tested = time.monotonic(), False
        if message.kind == Kind.Logout and Tag.MsgSeqNum in message:  # its Text may say what is wrong with the rest
            self.next_in += message.whole(Tag.MsgSeqNum) == self.next_in
            yield message
            return
        self._check_addressing(message)
        number = message.whole(Tag.MsgSeqNum)
        self._check_times(message)
        is_reset = message.kind == Kind.Logon and self._has_logon and message.flag(Tag.ResetSeqNumFlag)
        self._has_logon |= message.kind == Kind.Logon
        if is_reset and number == 1:
            self._answer_reset(message)
        elif message.kind == Kind.SequenceReset and not message.flag(Tag.GapFillFlag):
            self._skip_to(message)
        elif number > self.next_in:
            yield from self._hold(number, message)
        elif number == self.next_in:
            yield from self._take(message)
        elif not message.flag(Tag.PossDupFlag):
            raise SessionError(f"MsgSeqNum (34) is too low: expected {self.next_in} but received {number}")
        yield from self._release()

    def _check_addressing(self, message: FixMessage) -> None:
        wanted = {Tag.BeginString: self.begin_string, Tag.SenderCompID: self.target, Tag.TargetCompID: self.sender}
        for tag, value in wanted.items():
            if message.get(tag) != value:
                raise SessionError(f"{tag.name} ({tag}) should be {value}", tag)

    def _reject(self, message: FixMessage, tag: int, reason: str, text: str) -> None:
        about: list[Field] = [(Tag.RefSeqNum, message[Tag.MsgSeqNum]), (Tag.RefTagID, f"{tag:d}")]
        about += [(Tag.RefMsgType, message.kind), (Tag.SessionRejectReason, reason), (Tag.Text, text)]
        self.send(Kind.Reject, about, resendable=bool(self._keep))

    def _check_times(self, message: FixMessage) -> None:
        """A wrong time gets a Reject, and ends the session. A message that gives none is let pass."""
        if self.clock_skew is None or Tag.SendingTime not in message:
            return
        try:
            sent = message.time(Tag.SendingTime)
            if (off := abs(datetime.now(UTC) - sent)) > timedelta(seconds=self.clock_skew):
                limit = f"{off.total_seconds():.0f} s from this clock, over the limit of {self.clock_skew} s"
                raise WrongTime(f"SendingTime (52) is {limit}", Tag.SendingTime)
            is_resent = message.flag(Tag.PossDupFlag) and Tag.OrigSendingTime in message
            if is_resent and message.time(Tag.OrigSendingTime).replace(microsecond=0) > sent:
                raise SessionError("OrigSendingTime (122) is after SendingTime (52)", Tag.OrigSendingTime)
        except FixError as error:
            if self._has_logon:
                self.next_in += message.whole(Tag.MsgSeqNum) == self.next_in
                reason = _SENDING_TIME if isinstance(error, SessionError) else _BAD_FORMAT
                self._reject(message, error.tag or Tag.SendingTime, reason, str(error))
            raise

    def _answer_reset(self, logon: FixMessage) -> None:
        """Both ends number from 1 again, within one connection."""
        assert self.write is not None
        self.attach(self.write, self.heartbeat, reset=True)
        self.next_in, self._has_logon, now = 2, True, timestamp()
        self.recoveries += 1
        echoed = (Tag.EncryptMethod, Tag.HeartBtInt, Tag.ResetSeqNumFlag, Tag.DefaultApplVerID)
        fields: list[Field] = [(tag, logon[tag]) for tag in echoed if logon.get(tag)]
        own = dict(self.logon_fields(now) if self.logon_fields else fields) | {Tag.ResetSeqNumFlag: "Y"}
        self.send(Kind.Logon, own.items(), sent_at=own.pop(Tag.SendingTime, now))

    def _hold(self, number: int, message: FixMessage) -> Iterator[FixMessage]:
        """A logon and a resend request cannot wait for the gap to close: the other end may be waiting too."""
        first = not self._held
        if number in self._held:
            return
        self._held_fields += len(message.fields) + sum(len(value) for _, value in message.fields) // 64
        if self._held_fields > MOST_HELD_FIELDS:
            raise SessionError(f"message {self.next_in} was never resent, and too many others wait behind it")
        self._held[number] = None if message.kind in (Kind.Logon, Kind.ResendRequest) else message
        if message.kind == Kind.Logon:
            yield message
        elif message.kind == Kind.ResendRequest:
            self._resend(message)
        if first:
            self.recoveries += 1
            self.send(Kind.ResendRequest, [(Tag.BeginSeqNo, str(self.next_in)), (Tag.EndSeqNo, "0")])

    def _release(self) -> Iterator[FixMessage]:
        while self.next_in in self._held:
            if (message := self._held.pop(self.next_in)) is None:
                self.next_in += 1
            else:
                yield from self._take(message)
        if self._held and next(reversed(self._held)) < self.next_in:
            self._held.clear()
        if not self._held:
            self._held_fields = 0

    def _take(self, message: FixMessage) -> Iterator[FixMessage]:
        self.next_in += 1
        if message.kind == Kind.SequenceReset:
            self._skip_to(message)
        elif message.kind == Kind.ResendRequest:
            self._resend(message)
        elif message.kind == Kind.TestRequest:
            self.send(Kind.Heartbeat, [(Tag.TestReqID, message[Tag.TestReqID])])
        else:
            yield message

    def _skip_to(self, message: FixMessage) -> None:
        if (number := message.whole(Tag.NewSeqNo)) < self.next_in:
            text = f"NewSeqNo (36) goes back from {self.next_in} to {number}"
            self._reject(message, Tag.NewSeqNo, _VALUE_INCORRECT, text)
        else:
            self.next_in = number

    def _resend(self, request: FixMessage) -> None:
        last = min(request.whole(Tag.EndSeqNo) or self.next_out, self.next_out - 1)
        place = max(request.whole(Tag.BeginSeqNo), 1)
        self.recoveries += 1
        self.skipped = range(place, last + 1)
        for number in [*(each for each in self._kept if each in self.skipped), last + 1]:
            if number > place:
                fill: list[Field] = [(Tag.GapFillFlag, "Y"), (Tag.NewSeqNo, str(number))]
                self._transmit(place, Kept(Kind.SequenceReset, fill, timestamp()), again=True)
            if number <= last:
                self._transmit(number, self._kept[number], again=True)
            place = number + 1
