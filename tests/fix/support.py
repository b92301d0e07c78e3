"""Servers and a raw client for the FIX tests. Their messages are written and read by simplefix alone."""

import os
import socket
import threading
from contextlib import contextmanager, suppress
from datetime import UTC, datetime

import pytest
import simplefix

from matchproof.engines.fix.adapter import fix_connector
from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.reference_engine import ReferenceEngine
from matchproof.runner.examiner import Examiner
from matchproof.runner.options import RunOptions
from matchproof.serve.fix import FixServer
from matchproof.serve.fix_market import opening_reset

BEGIN = {"5.0SP2": "FIXT.1.1", "4.4": "FIX.4.4", "4.2": "FIX.4.2"}


def needs(present, what):
    if not present:
        give_up = pytest.fail if os.environ.get("MATCHPROOF_NO_SKIP") == "1" else pytest.skip
        give_up(f"needs {what}; .ci/install-quickfix installs it")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def fix_server(new_engine=ReferenceEngine, date=None, **keywords):
    """The product's server, in a thread. Yields its URL."""
    server = FixServer(new_engine, opening_reset(date, None), "127.0.0.1", 0, **keywords)
    thread = threading.Thread(target=server.serve_forever, daemon=True)
    thread.start()
    try:
        with Peer.connect(server.url, sender="PROBE") as probe, suppress(OSError):
            probe.socket.sendall(b"is it up?")
            probe.socket.recv(1)
        yield server.url
    finally:
        server.shutdown()
        thread.join(5)


class Peer:
    """One end of a FIX connection, driven by hand. Fields are written as 11=A|55=X."""

    def __init__(self, connection, sender, target, version="5.0SP2"):
        self.socket, self.sender, self.target, self.version = connection, sender, target, version
        self.socket.settimeout(5)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.number = 1
        self.clock = None  # a SendingTime to use in place of the real one
        self.received = []
        self._parser = simplefix.FixParser()

    @classmethod
    def connect(cls, url, sender="FIRM", version="5.0SP2"):
        return cls(socket.create_connection(("127.0.0.1", int(url.rpartition(":")[2]))), sender, "EXCHANGE", version)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def frame(self, kind, fields="", number=None):
        if number is None:
            number, self.number = self.number, self.number + 1
        message = simplefix.FixMessage()
        head = f"8={BEGIN[self.version]}|35={kind}|49={self.sender}|56={self.target}|34={number}"
        message.append_strings(head.split("|"))
        message.append_pair(52, self.clock or datetime.now(UTC).strftime("%Y%m%d-%H:%M:%S.%f")[:-3])
        message.append_strings(filter(None, fields.split("|")))
        return message.encode()

    def send(self, kind, fields="", number=None):
        self.socket.sendall(self.frame(kind, fields, number))

    def read(self):
        """The next message as a dict, with all its fields under "pairs". EOFError once the other end has gone."""
        while (message := self._parser.get_message()) is None:
            if not (data := self.socket.recv(65536)):
                raise EOFError
            self._parser.append_buffer(data)
        pairs = [(int(tag), value.decode()) for tag, value in message.pairs]
        self.received.append({**dict(pairs), "pairs": pairs})
        return self.received[-1]

    def log_on(self, fields="98=0|108=30|141=Y"):
        self.send("A", fields + ("|1137=9" if self.version == "5.0SP2" else ""))
        return self.read()

    def ask(self, kind, fields):
        """Send a message, and return all that it causes."""
        self.send(kind, fields)
        self.send("1", "112=DONE")
        return list(iter(lambda: (each := self.read()).get(112) != "DONE" and each, False))


def pick(message, *tags):
    return tuple(message.get(tag) for tag in tags)


class Venue:
    """Somebody else's engine. It logs on, answers test requests and logouts, and leaves the rest to `script`."""

    def __init__(self, script, version="5.0SP2", **special):
        self.peers = []
        self._script, self._version, self._special = script, version, special
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def got(self, kind):
        return [message for peer in self.peers for message in peer.received if message[35] == kind]

    def _accept(self):
        with suppress(OSError):
            while True:
                self.peers.append(Peer(self._listener.accept()[0], "ENGINE", "MATCHPROOF", self._version))
                threading.Thread(target=self._serve, args=[self.peers[-1]], daemon=True).start()

    def _serve(self, peer):
        usual = {
            "A": self._special.get("on_logon", lambda peer, message: peer.send("A", "98=0|108=30")),
            "1": self._special.get("on_test", lambda peer, message: peer.send("0", f"112={message[112]}")),
            "5": lambda peer, message: peer.send("5"),
            "0": lambda peer, message: None,
        }
        with peer, suppress(OSError, EOFError):
            while True:
                message = peer.read()
                usual.get(message[35], self._script)(peer, message)


@contextmanager
def adapter(spec, timeout=5, **keywords):
    engine = fix_connector(Target(spec, timeout, **keywords))()
    try:
        yield engine
    finally:
        engine.close()


def examine(spec, scenarios, timeout=10, quick=True):
    options = RunOptions(Target(spec, timeout), quick=quick)
    with open_client(options.target) as client:
        examiner = Examiner(client, options)
        return [examiner.examine_directly(each) for each in scenarios]


def not_passed(results):
    """But for the depth feed, which FIX cannot carry."""
    unexplained = (each for each in results if (each.status, each.message) != ("skipped", "FIX carries no depth feed"))
    return [(each.id, each.message) for each in unexplained if each.status != "passed"]


def order(name, side="buy", lots="10", price="98", **terms):
    return {"op": "submit", "id": name, "symbol": "X", "side": side, "quantity": lots, "price": price, **terms}


def report(name, kind, rest=""):
    return f"37=O{name}|11={name}|150={kind}|{rest}"
