"""An engine that takes every order, but misbehaves at the one called BAD.

As a script it speaks stdio, as a factory it returns an object, and `HttpServer` puts it on loopback. The variable
UNRULY names the misbehaviour. Each request is noted in requests.log.
"""

import json
import os
import signal
import socket
import socketserver
import struct
import sys
import threading
import time
import zlib
from contextlib import suppress
from decimal import Decimal
from functools import reduce
from itertools import chain, repeat

TAKEN = b'{"events": [{"event": "accepted", "id": "BAD"}]}'


def with_extra(value):
    """A proper reply but for one field, which the suite would otherwise ignore."""
    return TAKEN[:-1] + b', "extra": ' + value + b"}"


def answer(request):
    """The proper reply, or None where it is time to misbehave."""
    with open("requests.log", "a") as log:  # noqa: PTH123 - pathlib is slow to import
        print(request["op"], request.get("id", ""), file=log)
    if request.get("id") == "BAD":
        return None
    if request["op"] == "hello":
        return {"protocol": 1, "name": "unruly", "version": "1", "capabilities": ["price-time"]}
    if request["op"] == "book":
        return {"bids": [], "offers": []}
    return {"events": [{"event": "accepted", "id": request["id"]}] if "id" in request else []}


def drip(piece):
    while True:
        time.sleep(0.05)
        yield piece


def flood_stderr(times=None):
    for _ in repeat(None) if times is None else range(times):
        os.write(2, b"noise\n" * 10_000)


def quantity(value):
    return b'{"events": [{"event": "cancelled", "id": "BAD", "quantity": ' + value + b"}]}"


BODIES = {
    "invalid-utf-8": lambda: with_extra(b'"\xff\xfe"'),
    "half-a-character": lambda: b'{"events": [{"event": "rejected", "id": "\\ud800", "reason": ""}]}',
    "control-characters": lambda: b"\x1b[2J\x00\x08",
    "nesting": lambda: with_extra(b"[" * 40 + b"]" * 40),
    "bottomless-nesting": lambda: with_extra(b"[" * 200_000 + b"]" * 200_000),
    "countless-objects": lambda: with_extra(b"[" + b"{}," * 5_000_000 + b"{}]"),
    "nan": lambda: with_extra(b"NaN"),
    "huge-float": lambda: with_extra(b"1e999999"),
    "huge-integer": lambda: with_extra(b"9" * 1_000_000),
    "nan-lots": lambda: quantity(b'"NaN"'),
    "exponent-lots": lambda: quantity(b'"1e999999"'),
    "long-lots": lambda: quantity(b'"' + b"9" * 1_000_000 + b'"'),
    "empty": lambda: b"",
}


def write(pieces):
    for piece in pieces:
        sys.stdout.buffer.write(piece)
        sys.stdout.buffer.flush()


OVER_STDIO = {name: lambda body=body: write([body() + b"\n"]) for name, body in BODIES.items()} | {
    "death-in-mid-reply": lambda: (write([TAKEN[:20]]), os._exit(3)),
    "killed": lambda: os.kill(os.getpid(), signal.SIGKILL),
    "closed-output": lambda: (os.close(1), time.sleep(600)),
    "silence": lambda: time.sleep(600),
    "drip": lambda: write(drip(b" ")),
    "endless": lambda: write(repeat(b" " * 2**16)),
    "stderr-flood": flood_stderr,
    "log-line": lambda: write([b"INFO order taken\n" + TAKEN + b"\n"]),
    "json-log-line": lambda: write([b'{"level": "info"}\n' + TAKEN + b"\n"]),
    "endless-log-lines": lambda: write(repeat(b"INFO still here\n" * 1000)),
    "two-replies": lambda: write([TAKEN + b"\n" + TAKEN + b"\n"]),
    "only-noisy": lambda: (flood_stderr(500), write([TAKEN + b"\n"])),
}


def taken(**extra):
    return json.loads(TAKEN) | extra


def nested(depth):
    return reduce(lambda inner, _: [inner], range(depth), [])


def crash_with_a_thread_left():
    threading.Thread(target=time.sleep, args=(600,)).start()
    raise RuntimeError("out of cheese")


AS_FACTORY = {
    "exception": lambda: 1 / 0,
    "exception-with-a-thread-left": crash_with_a_thread_left,
    "exit": sys.exit,
    "killed": OVER_STDIO["killed"],
    "silence": OVER_STDIO["silence"],
    "stderr-flood": flood_stderr,
    "endless-log-lines": OVER_STDIO["endless-log-lines"],
    "reads-stdin": input,
    "nothing": lambda: None,
    "endless": lambda: taken(extra=" " * 2**25),
    "generator": lambda: {"events": drip({})},
    "invalid-utf-8": lambda: taken(extra=b"\xff"),
    "nesting": lambda: taken(extra=nested(40)),
    "bottomless-nesting": lambda: taken(extra=nested(50_000)),
    "nan": lambda: taken(extra=float("nan")),
    "huge-float": lambda: taken(extra=1e999999),
    "decimal": lambda: taken(extra=Decimal("1e999999")),
    "only-noisy": lambda: (flood_stderr(500), write([b"INFO \xff\n"]), taken())[-1],
}


class Engine:
    def handle(self, request):
        return answer(request) or AS_FACTORY[os.environ["UNRULY"]]()


def head(status=200, *headers):
    return "\r\n".join([f"HTTP/1.1 {status} Status", *headers, "", ""]).encode()


def response(body, status=200, *headers):
    return head(status, f"Content-Length: {len(body)}", *headers) + body


def bomb():
    """128 MiB of spaces, packed twice into a few hundred bytes."""
    packer = zlib.compressobj(wbits=31)
    return zlib.compress(b"".join(packer.compress(b" " * 2**20) for _ in range(128)) + packer.flush(), wbits=31)


CHUNKED = "Transfer-Encoding: chunked"
OVER_HTTP = {name: lambda body=body: [response(body())] for name, body in BODIES.items()} | {
    "death-in-mid-reply": lambda: [response(TAKEN)[:-10]],
    "death-in-mid-chunk": lambda: [head(200, CHUNKED), b"ff\r\n{"],
    "dropped": list,
    "reset": list,
    "silence": lambda: drip(b""),
    "drip": lambda: chain([head(200, "Content-Length: 1000000")], drip(b" ")),
    "drip-until-close": lambda: chain([head(200, "Connection: close")], drip(b" ")),
    "dripping-head": lambda: chain([b"HTTP/1.1 200 OK\r\nX-Slow: "], drip(b"a")),
    "endless": lambda: chain([head(200, CHUNKED)], repeat(b"10000\r\n" + b" " * 2**16 + b"\r\n")),
    "endless-head": lambda: chain([b"HTTP/1.1 200 OK\r\n"], repeat(b"X-More: yes\r\n")),
    "endless-continue": lambda: drip(head(100)),
    "not-http": lambda: [b"INFO order taken\r\n"],
    "log-line": lambda: [response(b"INFO order taken\n" + TAKEN)],
    "status-500": lambda: [response(b"out of cheese", 500)],
    "status-503": lambda: [response(TAKEN, 503, "Retry-After: 0")],
    "endless-500": lambda: chain([head(500)], repeat(b"sorry " * 1000)),
    "redirect": lambda: [response(b"", 307, "Location: /again")],
    "endless-redirect": lambda: chain([head(302, "Location: /again")], repeat(b" " * 2**16)),
    "bomb": lambda: [response(bomb(), 200, "Content-Encoding: gzip, gzip")],
}


class HttpHandler(socketserver.StreamRequestHandler):
    def handle(self):
        with suppress(OSError):
            while lines := list(iter(lambda: self.rfile.readline().strip().lower(), b"")):
                length = next(int(line.split()[1]) for line in lines if line.startswith(b"content-length:"))
                reply = answer(json.loads(self.rfile.read(length)))
                if reply is None:
                    return self.misbehave(os.environ["UNRULY"])
                self.wfile.write(response(json.dumps(reply).encode()))
        return None

    def misbehave(self, how):
        try:
            for piece in OVER_HTTP[how]():
                if piece:
                    self.wfile.write(piece)
                elif not self.rfile.read(1):  # silent until the client hangs up
                    break
            if how == "reset":
                self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
                self.connection.close()
        finally:
            self.server.released.set()


class HttpServer(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), HttpHandler)
        self.url = f"http://127.0.0.1:{self.server_address[1]}/"
        self.released = threading.Event()  # it has finished misbehaving, or the client has hung up


if __name__ == "__main__":
    for line in sys.stdin:
        if reply := answer(json.loads(line)):
            print(json.dumps(reply), flush=True)
        else:
            OVER_STDIO[os.environ["UNRULY"]]()
