"""The suite's end of a FIX session over a socket, with a deadline on everything."""

import select
import socket
import ssl
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress

from matchproof.engines.fix.framing import FrameReader, Garbled
from matchproof.engines.fix.ledger import reason_in
from matchproof.engines.fix.logon import Logon
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_text, join, shown, timestamp
from matchproof.engines.fix.names import Kind, Tag
from matchproof.engines.fix.rejects import check_not_throttled
from matchproof.engines.fix.session import Session, WrongTime
from matchproof.engines.fix.settings import FixSettings
from matchproof.errors import EngineError, EngineSilent, GatewayStop, MatchproofError
from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message

MOST_REPLY_BYTES = 16 * 2**20
LOGOUT_SECONDS = 1.0
_FREE_TEXT = ("reason", "error", "unsupported", "name", "version")


def tls_context(settings: FixSettings) -> ssl.SSLContext | None:
    if not settings.tls:
        return None
    bundle = settings.ca_bundle
    try:
        if bundle is not None and bundle.is_dir():
            context = ssl.create_default_context(capath=bundle)
        else:
            context = ssl.create_default_context(cafile=bundle)
    except OSError as error:
        raise MatchproofError(f"Cannot read the CA bundle {bundle}: {error.strerror}.") from None
    try:
        if settings.client_cert:
            context.load_cert_chain(settings.client_cert, settings.client_key, password="")
    except OSError as error:
        raise MatchproofError(f"Cannot read client_cert and its unencrypted key: {error.strerror}.") from None
    return context


class Connection:
    def __init__(self, settings: FixSettings, session: Session, tls: ssl.SSLContext | None, logon: Logon) -> None:
        self.settings, self.session, self._logon = settings, session, logon
        self._reader = FrameReader()
        self._due: deque[FixMessage] = deque()
        self._logged_on = False
        self.begin_request()
        try:
            self._socket = socket.create_connection((settings.host, settings.port), settings.timeout)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if tls is not None:
                self._socket = tls.wrap_socket(self._socket, server_hostname=settings.host)
        except TimeoutError:
            raise EngineSilent(f"No connection within {settings.timeout:g} s.") from None
        except (OSError, UnicodeError) as error:
            raise self._failed(error) from None

    def begin_request(self) -> None:
        self.deadline = time.monotonic() + self.settings.timeout
        self._bytes_left = MOST_REPLY_BYTES

    def hide(self, text: str) -> str:
        """An engine may echo what it was sent at logon."""
        return self._logon.hide(text)

    def hide_in(self, reply: Message) -> Message:
        """The same for the free text of a reply."""
        for part in [reply, *(events if isinstance(events := reply.get("events"), list) else ())]:
            if isinstance(part, dict):
                part |= {name: self.hide(part[name]) for name in _FREE_TEXT if isinstance(part.get(name), str)}
        return reply

    def reason(self, message: FixMessage) -> str:
        return excerpt(self.hide(reason_in(message)), 300)

    def broken_by(self, error: FixError, message: FixMessage) -> EngineError:
        text = shown(self.hide(join(message.fields[:60])), 300)
        return EngineError(f"The engine sent a FIX message that cannot be taken: {error}. It reads {text}")

    @staticmethod
    def _failed(error: OSError | UnicodeError) -> EngineError:
        return EngineError(f"The connection failed: {getattr(error, 'strerror', None) or error}.")

    def silence(self, awaited: str) -> EngineSilent:
        if self._reader.unfinished:
            awaited += f"; {self._reader.unfinished} bytes came of a message that did not end"
        if self.session.in_gap:
            awaited += f"; its message {self.session.next_in} is missing, and was not resent"
        return EngineSilent(f"No whole reply within {self.settings.timeout:g} s: waited for {awaited}.")

    def log_on(self) -> None:
        settings, session = self.settings, self.session
        session.attach(self._write, settings.heartbeat, reset=settings.sequence is None)
        session.clock_skew = settings.clock_skew
        session.logon_fields = lambda now: self._logon.fields(session.next_out, now)
        fields = dict(session.logon_fields(timestamp()))
        session.send(Kind.Logon, fields.items(), sent_at=fields.pop(Tag.SendingTime))
        answer = self.next_message(self.deadline)
        if answer is None:
            raise self.silence("the answer to the logon")
        if answer.kind != Kind.Logon:
            raise EngineError(f"The engine answered the logon with MsgType {shown(answer.kind)}: {self.reason(answer)}")
        self._logged_on = True

    def _write(self, data: bytes) -> None:
        try:
            self._socket.settimeout(max(self.deadline - time.monotonic(), 0.01))
            self._socket.sendall(data)
        except TimeoutError:
            raise self.silence("the engine to read") from None
        except OSError as error:
            raise self._failed(error) from None

    def send(self, kind: str, fields: list[Field]) -> int:
        return self.session.send(kind, fields)

    def next_message(self, until: float) -> FixMessage | None:
        """The next message in sequence, or None if there is none by then."""
        while not self._due:
            try:
                message = self._reader.next_message()
            except Garbled as error:
                text = shown(self.hide(error.data))
                raise EngineError(f"The engine sent a garbled FIX message: {error}. It reads {text}") from None
            if message is not None:
                self._take(message)
            elif time.monotonic() > self.deadline or (not self._read(until) and time.monotonic() >= until):
                return None
        message = self._due.popleft()
        if message.kind == Kind.Logout:
            if not self._logged_on:
                raise EngineError(f"The engine refused the logon: {self.reason(message)}")
            self._logged_on = False
            with suppress(EngineError):
                self.session.send(Kind.Logout)
            check_not_throttled(message, self.reason(message), self.settings, was_taken=True)
            raise EngineError(f"The engine logged out: {self.reason(message)}")
        return message

    def _take(self, message: FixMessage) -> None:
        try:
            if not self.session.next_in:  # the numbers go on from an earlier run, so the engine's are its to say
                self.session.next_in = message.whole(Tag.MsgSeqNum)
            self._due.extend(self.session.receive(message))
        except WrongTime as error:
            key, self._logged_on = self.settings.key("clock_skew"), True  # so that it is told with a Logout
            advice = f"Set the clocks right, or if the gateway's is simulated, set {key}=none."
            raise GatewayStop(f"The gateway's {error}. {advice}", [{key: "none"}], was_taken=True) from None
        except FixError as error:
            raise self.broken_by(error, message) from None

    def _read(self, until: float) -> bool:
        try:
            if self._logged_on:
                with suppress(FixError):  # silence is for the deadline to judge
                    self.session.keep_alive()
            self._socket.settimeout(min(max(until - time.monotonic(), 0), 0.25))
            data = self._socket.recv(2**16)
        except (TimeoutError, BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError):
            return False
        except OSError as error:
            raise self._failed(error) from None
        if not data:
            raise EngineError(f"The engine closed the connection{self._when_closed()}.")
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            raise EngineError(f"The reply is longer than the limit of {MOST_REPLY_BYTES // 2**20} MiB.")
        self._reader.feed(data)
        return True

    def fileno(self) -> int:
        return self._socket.fileno()

    def _when_closed(self) -> str:
        if self._reader.unfinished:
            return " in the middle of a message"
        if self._logged_on:
            return ""
        session = self.session
        names = as_text(f"{session.begin_string} from {session.sender} to {session.target}")
        return f" without answering a logon in {names}. Check version, sender, target, tls and the password"

    def close(self, politely: bool) -> None:
        """After silence the logout is sent, but its answer is not waited for."""
        with suppress(EngineError):
            if self._logged_on:
                self.deadline = time.monotonic() + (min(LOGOUT_SECONDS, self.settings.timeout) if politely else 0)
                self._logged_on = False
                self.session.send(Kind.Logout)
                self.session.write = None
                while self.next_message(self.deadline):
                    pass
        self.session.write = None
        self._socket.close()


def next_from(connections: Sequence[Connection], until: float) -> tuple[Connection, FixMessage] | None:
    """The next message of any of them, or None if there is none by then."""
    while True:
        for connection in connections:
            if (message := connection.next_message(until if len(connections) == 1 else 0)) is not None:
                return connection, message
        if len(connections) == 1 or (left := until - time.monotonic()) <= 0:
            return None
        select.select(connections, [], [], min(left, 0.05))
