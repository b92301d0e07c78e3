"""An engine behind FIX. Sessions share one market, but one that sends a reset gets a market of its own."""

import asyncio
import socket
import ssl
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import count

from matchproof.engines.fix import control
from matchproof.engines.fix.dialect import APPL_VER_50SP2, BEGIN_STRINGS, FIX_50SP2, version_of
from matchproof.engines.fix.framing import FrameReader
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_wire, shown
from matchproof.engines.fix.names import Kind, Tag
from matchproof.engines.fix.session import Session, SessionError
from matchproof.engines.fix.settings import Table
from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Engine, Message
from matchproof.serve.fix_gateway import Gateway, Member

LOGON_SECONDS = 10
MOST_SESSIONS = 256
MOST_KEPT_REPORTS = 10_000  # for each session, to resend
MOST_UNREAD_BYTES = 64 * 2**20
_IGNORED = (Kind.Heartbeat, Kind.Reject, Kind.BusinessMessageReject)


class FixServer:
    def __init__(
        self,
        new_engine: Callable[[], Engine],
        reset: Message,
        host: str,
        port: int,
        remapping: Iterable[tuple[str, str]] = (),
        tls: ssl.SSLContext | None = None,
        log: Callable[[str], None] = lambda line: None,
    ) -> None:
        self.new_engine, self.log, self._tls = new_engine, log, tls
        table = Table(remapping)
        self._dialects = {version: table.dialect(version) for version in BEGIN_STRINGS}
        self.shared = Gateway(new_engine())
        if "error" in (reply := self.shared.open(reset)):
            raise MatchproofError(f"Cannot open the market: {reply['error']}.")
        self._members: dict[tuple[str, str, str], Member] = {}
        self._prefixes = (f"\x01{number}\x01" for number in count())  # no ClOrdID can hold the separator
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._listener = socket.create_server((host, port), family=family)
        except OSError as error:
            raise MatchproofError(f"Cannot listen on {host} port {port}: {error.strerror}.") from None
        self.url = f"fix://{f'[{host}]' if ':' in host else host}:{self._listener.getsockname()[1]}"
        self._loop = asyncio.new_event_loop()
        self.links: set[Link] = set()

    def serve_forever(self) -> None:
        loop = self._loop
        server = loop.run_until_complete(loop.create_server(lambda: Link(self), sock=self._listener, ssl=self._tls))
        try:
            loop.run_forever()
        finally:
            server.close()
            for link in list(self.links):
                link.log_out("the server is stopping")
            loop.run_until_complete(asyncio.sleep(0.01))
            loop.close()

    def shutdown(self) -> None:
        """From another thread, once the server is answering."""
        self._loop.call_soon_threadsafe(self._loop.stop)

    def member(self, logon: FixMessage) -> Member:
        """Any CompIDs will do. A session is known again by them and its version."""
        key = (logon[Tag.BeginString], logon[Tag.TargetCompID], logon[Tag.SenderCompID])
        if (version := version_of(key[0])) is None:
            raise SessionError(f"BeginString (8) should be one of {', '.join(BEGIN_STRINGS.values())}")
        if version == FIX_50SP2 and logon.get(Tag.DefaultApplVerID) != APPL_VER_50SP2:
            raise SessionError(f"DefaultApplVerID (1137) should be {APPL_VER_50SP2}, for FIX 5.0 SP2")
        if key not in self._members:
            if len(self._members) >= MOST_SESSIONS:
                away = next((each for each, member in self._members.items() if member.session.write is None), None)
                if away is None:
                    raise SessionError(f"{MOST_SESSIONS} sessions are logged on already")
                del self._members[away]
            session = Session(*key, keep=MOST_KEPT_REPORTS)
            self._members[key] = Member(session, self._dialects[version], self.shared, next(self._prefixes))
        if self._members[key].session.write is not None:
            raise SessionError("this session is logged on already; give each client a SenderCompID of its own")
        return self._members[key]


class Link(asyncio.Protocol):
    """One connection."""

    def __init__(self, server: FixServer) -> None:
        self._server = server
        self._reader = FrameReader()
        self._member: Member | None = None
        self._own: Member | None = None  # the same session in a market of its own, for this connection
        self._answered_logon = False
        self._name = "A client"

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self._transport = transport
        transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._loop = asyncio.get_running_loop()
        self._logon_by = self._loop.time() + LOGON_SECONDS
        self._server.links.add(self)
        self._tick()

    def connection_lost(self, exc: Exception | None) -> None:
        self._server.links.discard(self)
        self._timer.cancel()
        self._leave("dropped the connection")

    def eof_received(self) -> None:
        self._leave("dropped the connection")

    def _leave(self, how: str) -> None:
        if self._member is not None:
            self._member.session.write = None
            self._member = self._own = None
            self._server.log(f"{self._name} {how}.")

    def _tick(self) -> None:
        self._timer = self._loop.call_later(0.25, self._tick)
        try:
            if self._member is not None:
                self._member.session.keep_alive()
            elif self._loop.time() > self._logon_by:
                self._transport.abort()
        except SessionError as error:
            self.log_out(str(error))

    def _write(self, data: bytes) -> None:
        if self._transport.get_write_buffer_size() > MOST_UNREAD_BYTES:
            self._leave("was dropped for not reading")
            self._transport.abort()
        elif not self._transport.is_closing():
            self._transport.write(data)

    def log_out(self, reason: str = "") -> None:
        if self._member is not None:
            self._member.session.send(Kind.Logout, [(Tag.Text, as_wire(reason))] if reason else [])
        elif reason and not self._transport.is_closing():
            self._server.log(f"{self._name} was turned away: {reason}.")
        self._leave(f"was logged out: {reason}" if reason else "logged out")
        self._transport.close()

    def data_received(self, data: bytes) -> None:
        self._reader.feed(data)
        try:
            while not self._transport.is_closing() and (message := self._reader.next_message()) is not None:
                member = self._member or self._admit(message)
                for due in member.session.receive(message):
                    if self._member is not None:
                        self._dispatch(self._own or member, due)
        except FixError as error:
            self.log_out(f"a message cannot be taken: {error}")

    def _admit(self, logon: FixMessage) -> Member:
        if logon.kind != Kind.Logon:
            raise SessionError("the first message must be a Logon")
        self._name = ascii(shown(logon[Tag.SenderCompID], 40))[1:-1]
        try:
            logon.time(Tag.SendingTime)
            heartbeat, member = logon.whole(Tag.HeartBtInt), self._server.member(logon)
        except FixError as error:
            with suppress(FixError):
                stranger = Session(logon[Tag.BeginString], logon[Tag.TargetCompID], logon[Tag.SenderCompID])
                stranger.write = self._write
                stranger.send(Kind.Logout, [(Tag.Text, str(error))])
            raise
        member.session.attach(self._write, heartbeat, logon.flag(Tag.ResetSeqNumFlag))
        self._member = member
        return member

    def _dispatch(self, member: Member, message: FixMessage) -> None:
        session, kind = member.session, message.kind
        about: list[Field] = [(Tag.RefSeqNum, str(message.whole(Tag.MsgSeqNum))), (Tag.RefMsgType, kind)]
        try:
            message.time(Tag.SendingTime)  # the session lets a message without one pass
            if kind == Kind.Logon:
                self._answer_logon(member, message)
            elif kind == Kind.Logout:
                self.log_out()
            elif kind == Kind.Control:
                self._control(member, control.unwrap(message))
            elif (handler := member.market.handler(kind)) is not None:
                handler(member, message)
            elif kind not in _IGNORED:
                unsupported = [(Tag.BusinessRejectReason, "3"), (Tag.Text, "this message type is not served")]
                session.send(Kind.BusinessMessageReject, [*about, *unsupported], resendable=True)
        except SessionError:
            raise
        except FixError as error:
            why = [(Tag.RefTagID, f"{error.tag:d}"), (Tag.SessionRejectReason, "1" if error.missing else "5")]
            session.send(Kind.Reject, [*about, *why, (Tag.Text, as_wire(str(error)))], resendable=True)

    def _answer_logon(self, member: Member, logon: FixMessage) -> None:
        if self._answered_logon:
            raise SessionError("a second Logon came on one connection")
        self._answered_logon = True
        echoed = (Tag.HeartBtInt, Tag.ResetSeqNumFlag, Tag.DefaultApplVerID)
        fields = [(tag, logon[tag]) for tag in echoed if logon.get(tag)]
        member.session.send(Kind.Logon, [(Tag.EncryptMethod, "0"), *fields])
        self._server.log(f"{self._name} logged on in FIX {member.dialect.version}.")

    def _control(self, member: Member, request: Message) -> None:
        if request.get("op") == "hello":
            reply = member.market.engine.handle(request) | {control.SYNCHRONOUS: True, control.PRIVATE: True}
        elif request.get("op") == "reset":
            market = Gateway(self._server.new_engine())
            if "events" in (reply := market.open(request)):
                self._own = Member(member.session, member.dialect, market)
        else:
            member.market.control(member, request)
            return
        member.session.send(Kind.Control, control.wrap(reply))
