"""A FIX engine that misbehaves gives a clear error, in time and in bounded memory, and gets each order once."""

import json
import socket
import time
import tracemalloc
from itertools import count

import pytest

from matchproof.errors import EngineError, EngineSilent
from matchproof.reference_engine import ReferenceEngine
from tests.fix.support import Venue, adapter, free_port, order, report

ACK = report("A", "0")


def raw(change):
    return lambda peer, _: peer.socket.sendall(change(peer.frame("8", ACK)))


def sends(*messages):
    return lambda peer, _: [peer.send(*each) for each in messages]


def drips(peer, _):
    for byte in peer.frame("8", ACK + "|58=" + "x" * 999):
        peer.socket.sendall(bytes([byte]))
        time.sleep(0.02)


def endless(start, fields=None, kind="B"):
    def script(peer, _):
        peer.socket.sendall(start(peer))
        while True:
            peer.socket.sendall(peer.frame(kind, fields) if fields else b"x" * 65536)

    return script


def skips_a_number(peer):
    peer.number += 1
    return b""


def dies(after):
    def script(peer, _):
        peer.socket.sendall(peer.frame("8", ACK)[:after])
        peer.socket.shutdown(socket.SHUT_WR)
        peer.socket.recv(999)
        raise EOFError

    return script


def asks_again(peer, message):
    if message[35] == "D":
        peer.send("2", f"7={message[34]}|16=0")


def wrong_name(peer, _):
    peer.sender = "OTHER"
    peer.send("8", ACK)


CASES = {
    "bad checksum": (raw(lambda frame: frame.replace(b"37=OA", b"37=OB")), "its checksum is"),
    "short length": (raw(lambda frame: frame.replace(b"37=OA", b"37=OAA")), r"not where its BodyLength \(9\)"),
    "long length": (raw(lambda frame: frame.replace(b"\x019=", b"\x019=9")), "a message that did not end"),
    "garbage": (raw(lambda _: b"HTTP/1.1 400 \xff\xfe"), "does not begin with BeginString.*HTTP/1.1 400"),
    "silence": (lambda *_: time.sleep(3), "No whole reply within 1 s: waited for the answer to the NewOrderSingle"),
    "no answer": (lambda *_: None, "answers test requests, but sent no answer to the NewOrderSingle for A"),
    "drip": (drips, "a message that did not end"),
    "endless header": (endless(lambda _: b"8=FIX"), "does not begin"),
    "endless message": (endless(lambda _: b"8=FIXT.1.1\x019=99999999999\x01"), "over the limit of 4194304 bytes"),
    "endless chatter": (endless(lambda _: b"", "58=chatter"), "No whole reply"),
    "endless gap": (endless(skips_a_number, "58=x"), "is missing, and was not resent|never resent"),
    "dropped": (dies(0), "closed the connection|connection failed"),
    "dropped midway": (dies(30), "in the middle of a message|connection failed"),
    "logout": (sends(("5", "58=going home")), "logged out: going home"),
    "number too low": (sends(("8", ACK, 1)), "too low: expected 3 but received 1"),
    "wrong name": (wrong_name, r"SenderCompID \(49\) should be ENGINE"),
    "not a number": (sends(("8", report("A", "F", "32=NaN|31=98"))), r"LastQty \(32\) is not a plain decimal"),
    "huge number": (sends(("8", report("A", "F", "32=1|31=1e999999"))), r"LastPx \(31\) is not a plain decimal"),
    "no exec type": (sends(("8", "11=A")), r"ExecType \(150\) is missing"),
    "half a trade": (sends(("8", report("A", "F", "32=4|31=98"))), "A traded 4 at 98, but .* no fill of the other"),
    "busted trade": (sends(("8", report("A", "H"))), "corrects or cancels a trade"),
    "asks for the order again": (asks_again, "never sends a request twice"),
}


@pytest.mark.parametrize(("script", "problem"), CASES.values(), ids=list(CASES))
def test_a_clear_error_in_time_and_one_order(script, problem):
    with Venue(script) as venue, adapter(f"fix://{venue.address}?quiet=0", timeout=1) as engine:
        began = time.monotonic()
        with pytest.raises(EngineError, match=problem):
            engine.handle(order("A"))
        assert time.monotonic() - began < 3
        with pytest.raises(EngineError):
            engine.handle(order("A"))
    assert len(venue.got("D")) == 1


def test_a_flood_is_cut_off_in_bounded_memory():
    def flood(peer, _):
        for number in count(peer.number):
            head = f"35=B\x0149=ENGINE\x0156=MATCHPROOF\x0134={number}\x0158={'@' * 2**18}\x01".encode()
            start = b"8=FIXT.1.1\x019=%d\x01" % len(head) + head
            peer.socket.sendall(start + b"10=%03d\x01" % (sum(start.replace(b"@", b"")) % 256))

    with Venue(flood) as venue, adapter(f"fix://{venue.address}", timeout=30) as engine:
        tracemalloc.start()
        try:
            with pytest.raises(EngineError, match="longer than the limit of 16 MiB"):
                engine.handle(order("A"))
            assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
        finally:
            tracemalloc.stop()


def test_no_listener_and_no_logon():
    with adapter(f"fix://127.0.0.1:{free_port()}") as engine, pytest.raises(EngineError, match="refused"):
        engine.handle(order("A"))
    with Venue(None, on_logon=lambda *_: None) as venue, adapter(f"fix://{venue.address}", timeout=0.2) as engine:
        with pytest.raises(EngineSilent, match="the answer to the logon"):
            engine.handle(order("A"))
        assert venue.got("D") == []


def greets_then(misbehave):
    def script(peer, message):
        if message[35] == "UMP":
            reply = ReferenceEngine().handle(json.loads(message[58]))
            peer.send("UMP", f"58={json.dumps(reply)}")
        elif message[35] == "V":
            peer.send("W", f"262={message[262]}|268=0")
        else:
            misbehave(peer, message)

    return script


def test_a_run_goes_on_after_a_drop_and_repeats_no_order(run):
    with Venue(greets_then(dies(0))) as venue:
        result = run("--engine", f"fix://{venue.address}", "--only", "sts-fix-discretion")
    assert (result.exit_code, list(result.statuses.values())) == (1, ["errored", "errored"])
    assert [[each[54] for each in peer.received if each[35] == "D"] for peer in venue.peers[-2:]] == [["1"], ["2"]]


SECRET = "correct-horse-battery"
ECHOES = {
    "logout": {"on_logon": lambda peer, logon: peer.send("5", f"58=bad password {logon[554]}")},
    "garbled": {"on_logon": lambda peer, logon: peer.socket.sendall(b"x" * 190 + logon[554].encode())},
    "reason": {"script": greets_then(lambda peer, _: peer.send("8", report("A", "8", f"58={'x' * 190}{SECRET}")))},
    "control": {"script": lambda peer, _: peer.send("UMP", f'58={{"error": "{SECRET}"}}')},
}


@pytest.mark.parametrize("login", [f"me:{SECRET}@{{}}", "{}?username=me&password_env=DESK_PASSWORD"])
@pytest.mark.parametrize("echo", ECHOES.values(), ids=list(ECHOES))
def test_an_echoed_password_reaches_no_report(run, monkeypatch, login, echo):
    monkeypatch.setenv("DESK_PASSWORD", SECRET)
    with Venue(**{"script": None, **echo}) as venue:
        result = run("--engine", "fix://" + login.format(venue.address), "--only", "sts-fix-discretion/mirrored")
    assert result.exit_code in (1, 2)
    assert venue.got("A")[0][554] == SECRET
    assert SECRET[:7] not in result.output + json.dumps(result.report)
