"""A FIX gateway with the habits of real ones, in front of any engine.

It is written with simplefix from the FIX specification, and shares nothing with the product's FIX code. It has no
control message, so the suite tests it as a fixed environment.
"""

import base64
import hmac
import socket
import threading
import time
import uuid
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from queue import SimpleQueue

import simplefix

from matchproof.reference_engine import ReferenceEngine
from tests.fix.gateway_market_data import MarketData
from tests.fix.gateway_orders import Desk

BEGIN = {"5.0SP2": "FIXT.1.1", "4.4": "FIX.4.4", "4.2": "FIX.4.2"}
SECURITY_IDS = {"FUT": "118", "OTHER": "119"}
MATURITIES = {"FUT": "202612", "OTHER": "202703"}

ENVELOPE = {8, 9, 10, 34, 35, 43, 49, 52, 56, 122, 1128}
INSTRUMENT = {22, 48, 55, 167, 200}
TERMS = {1, 21, 38, 40, 44, 59, 111, 1138}
DEFINED = {
    "D": {11, 54, 60, 100, 448, 447, 452, 453, 109} | TERMS | INSTRUMENT,
    "F": {11, 37, 41, 54, 60} | INSTRUMENT,
    "G": {11, 37, 41, 54, 60, 448, 447, 452, 453, 109} | TERMS | INSTRUMENT,
    "XAK": {11, 37, 41, 38, 55},
}


@dataclass
class Habits:
    version: str = "4.4"

    # Who and what gets as far as the engine.
    signature: tuple | None = None  # ("hmac", secret) or ("ed25519", public key)
    password: str | None = None
    echoes_logon: bool = False  # a refusal quotes the password and the signature
    rate: int | None = None  # orders, cancels and replaces in each `window` of seconds
    window: float = 0.25
    throttle: str = "business"  # or "text", in an ordinary refusal
    trader: str | None = None  # the one SenderCompID that may trade
    account: str | None = None
    required: dict = field(default_factory=dict)  # a tag for each MsgType
    validates: bool = False  # each message may have only the tags in DEFINED
    uuids: bool = False
    no_day: bool = False
    names: str = "symbol"  # or "security-id", or "maturity"
    refuses_cancels: bool = False
    prevents_self_trades: bool = False  # by session
    resets_after: int | None = None  # requests, after which it resets the sequence numbers, again and again

    # Orders and their reports.
    replace: str = "total"  # or "open", or "open-afresh", where CumQty starts again
    amends: bool = False  # XAK and XAR in place of G and 9
    cuts_order_qty: bool = False
    own_ids: str | None = None  # the id that a cancel must cite: "its" or "ours"
    late_fills: float = 0
    fault: object = None  # changes an ExecutionReport's fields, given those and the order

    # Market data.
    books: str | None = "order"  # or "price", or None for no market data
    queue: str = "numbered"  # or "listed", or "shuffled"
    fragments: str | None = None  # "last", "total" or "unmarked"
    streams: bool = False  # subscriptions only
    lag: float = 0
    market_data_port: bool = False


class Session:
    def __init__(self, connection, version):
        self.connection, self.version = connection, version
        self.name, self.number, self.expected, self.requests = None, 1, 1, 0
        self.resetting = False

    def send(self, kind, fields=()):
        message = simplefix.FixMessage()
        for tag, value in {8: BEGIN[self.version], 35: kind, 49: "ENGINE", 56: self.name, 34: self.number}.items():
            message.append_pair(tag, value)
        message.append_utc_timestamp(52)
        for tag, value in fields.items() if isinstance(fields, dict) else fields:
            if value is not None:
                message.append_pair(tag, value)
        self.number += 1
        with suppress(OSError):
            self.connection.sendall(message.encode())

    def log_on(self, reset):
        self.send("A", {98: 0, 108: 30, 141: "Y" if reset else None, 1137: 9 if self.version == "5.0SP2" else None})

    def reject(self, message, reason, tag, text):
        self.send("3", {45: message[34], 371: tag, 372: message[35], 373: reason, 58: text})

    def business_reject(self, message, reason, text):
        self.send("j", {45: message[34], 372: message[35], 379: message.get(11), 380: reason, 58: text})

    def messages(self):
        parser = simplefix.FixParser()
        while data := self.connection.recv(65536):
            parser.append_buffer(data)
            while (message := parser.get_message()) is not None:
                yield {int(tag): value.decode() for tag, value in message.pairs}


class Gateway:
    """Serves on loopback while it is open. One lock makes it synchronous, but for what a habit delays."""

    def __init__(self, engine=None, **habits):
        self.habits, self.engine = Habits(**habits), engine or ReferenceEngine()
        instruments = [{"symbol": symbol, "contract": "plain", "tick": "0.01"} for symbol in SECURITY_IDS]
        self.engine.handle({"op": "reset", "time": "2015-10-20T14:00:00Z", "instruments": instruments})
        self.desk, self.market_data = Desk(self), MarketData(self)
        self.sessions, self.received, self.crashes = {}, [], []
        self.throttled = self.resets = 0
        self._lock, self._delayed, self._recent = threading.RLock(), SimpleQueue(), deque()
        self._listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
        self.port, self.market_data_port = (each.getsockname()[1] for each in self._listeners)

    def __enter__(self):
        self._start(self._send_delayed)
        for listener in self._listeners:
            self._start(self._accept, listener)
        return self

    def __exit__(self, *_):
        self._delayed.put(None)
        for listener in self._listeners:
            with listener, suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)
        if self.crashes:
            raise self.crashes[0]

    def resting(self):
        with self._lock:
            books = [self.engine.handle({"op": "book", "symbol": symbol}) for symbol in SECURITY_IDS]
        return [entry for book in books for entry in book["bids"] + book["offers"]]

    def after(self, seconds, action):
        if seconds:
            self._delayed.put((time.monotonic() + seconds, action))
        else:
            action()

    def naming(self, symbol):
        """The fields that name an instrument."""
        return {
            "symbol": {55: symbol},
            "security-id": {48: SECURITY_IDS[symbol], 22: "8"},
            "maturity": {55: "ES", 167: "FUT", 200: MATURITIES[symbol]},
        }[self.habits.names]

    def symbol_in(self, message):
        return next((symbol for symbol in SECURITY_IDS if self.naming(symbol).items() <= message.items()), None)

    def _start(self, work, *arguments):
        def guarded():
            try:
                work(*arguments)
            except OSError:
                pass
            except Exception as crash:  # noqa: BLE001
                self.crashes.append(crash)

        threading.Thread(target=guarded, daemon=True).start()

    def _send_delayed(self):
        for due, action in iter(self._delayed.get, None):
            time.sleep(max(0, due - time.monotonic()))
            with self._lock:
                action()

    def _accept(self, listener):
        while True:
            self._start(self._serve, listener.accept()[0], listener is self._listeners[1])

    def _serve(self, connection, for_market_data):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        session = Session(connection, self.habits.version)
        with connection:
            for message in session.messages():
                with self._lock:
                    self.received.append(message)
                    if (farewell := self._handle(session, message, for_market_data)) is not None:
                        self.market_data.drop(session)
                        session.send("5", {58: farewell or None})
                        return

    def _handle(self, session, message, for_market_data):
        """Returns the Text of a Logout, if the session is over."""
        kind = message[35]
        session.name = session.name or message[49]
        if message[8] != BEGIN[self.habits.version]:
            return "Incorrect BeginString"
        if kind == "A":
            return self._log_on(session, message, for_market_data)
        if int(message[34]) != session.expected:
            return f"MsgSeqNum is {message[34]}, expecting {session.expected}"
        session.expected += 1
        if kind == "5":
            return ""
        if kind == "1":
            session.send("0", {112: message[112]})
        elif kind == "V" and self.habits.books and for_market_data == self.habits.market_data_port:
            self.market_data.request(session, message)
        elif kind in ("D", "F", "H", "XAK" if self.habits.amends else "G") and not for_market_data:
            self._request(session, message)
        elif kind not in ("0", "3", "j"):
            session.business_reject(message, 3, "Unsupported message type")
        return None

    def _log_on(self, session, logon, for_market_data):
        if session.resetting:
            session.resetting, session.expected = False, 2
            return None if (logon[34], logon.get(141)) == ("1", "Y") else "The reset was not confirmed"
        if not self._authentic(logon):
            quoted = f": 554={logon.get(554)} 96={logon.get(96)}" if self.habits.echoes_logon else ""
            return f"Invalid signature or password{quoted}"
        session.expected = int(logon[34]) + 1
        if not for_market_data:
            self.sessions[session.name] = session
        session.log_on(logon.get(141) == "Y")
        return None

    def _authentic(self, logon):
        if self.habits.password not in (None, logon.get(554)):
            return False
        if not self.habits.signature:
            return True
        if 96 not in logon or logon.get(95) != str(len(logon[96])):
            return False
        (scheme, key), signature = self.habits.signature, base64.b64decode(logon[96])
        tags = (52, 35, 34, 49, 56, 554) if scheme == "hmac" else (35, 49, 56, 34, 52)
        text = "\x01".join(logon[tag] for tag in tags).encode()
        if scheme == "hmac":
            return len(logon[52].partition(".")[2]) == 3 and signature == hmac.digest(key, text, "sha256")
        from cryptography.exceptions import InvalidSignature

        with suppress(InvalidSignature):
            return key.verify(signature, text) is None
        return False

    def _request(self, session, message):
        if self._admit(session, message):
            self.desk.handle(session, message)
            self.market_data.publish()
        session.requests += 1
        if self.habits.resets_after and session.requests % self.habits.resets_after == 0:
            session.number, session.resetting = 1, True
            session.log_on(reset=True)
            self.resets += 1

    def _admit(self, session, message):
        """Whether a request may go on to the engine. If not, it is refused here."""
        habits, kind = self.habits, message[35]
        undefined = set(message) - ENVELOPE - DEFINED.get(kind, set(message))
        if kind in habits.required and habits.required[kind] not in message:
            session.reject(message, 1, habits.required[kind], "Required tag missing")
        elif habits.validates and undefined:
            session.reject(message, 2, min(undefined), "Tag not defined for this message type")
        elif habits.uuids and not is_uuid(message[11]):
            session.reject(message, 6, 11, "Incorrect data format for value")
        elif habits.no_day and message.get(40) == "2" and message.get(59, "0") == "0":
            session.reject(message, 5, 59, "Value is incorrect (out of range) for this tag")
        elif habits.trader not in (None, session.name):
            session.business_reject(message, 6, "Not authorized")
        elif kind == "D" and habits.account not in (None, message.get(1)):
            self.desk.refuse(session, message, 15, "Unknown account")
        elif kind == "D" and not self.symbol_in(message):
            self.desk.refuse(session, message, 1, "Unknown symbol")
        elif kind == "F" and habits.refuses_cancels:
            self.desk.refuse(session, message, 2, "Cancels are switched off")
        elif not self._too_fast():
            return True
        elif habits.throttle == "business":
            session.business_reject(message, 8 if habits.version == "5.0SP2" else 0, "Throttle limit exceeded")
        else:
            self.desk.refuse(session, message, 99, "Too many requests; slow down")
        return False

    def _too_fast(self):
        now = time.monotonic()
        while self._recent and self._recent[0] < now - self.habits.window:
            self._recent.popleft()
        if self.habits.rate and len(self._recent) >= self.habits.rate:
            self.throttled += 1
            return True
        self._recent.append(now)
        return False


def is_uuid(text):
    with suppress(ValueError):
        return uuid.UUID(text).version == 4 and str(uuid.UUID(text)) == text
    return False
