"""An engine behind HTTP."""

import socket
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from matchproof.errors import MatchproofError
from matchproof.protocol.codec import MOST_MESSAGE_BYTES, encode
from matchproof.protocol.engine import Engine
from matchproof.serve.stdio import TOO_LONG, answer


class EngineServer(ThreadingHTTPServer):
    """Threads keep an idle connection from shutting others out; the engine takes one request at a time."""

    def __init__(self, engine: Engine, host: str, port: int) -> None:
        self.engine = engine
        self.turn = threading.Lock()
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), _Handler)
        except OSError as error:
            raise MatchproofError(f"Cannot listen on {host} port {port}: {error.strerror}.") from None
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{self.server_port}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a client that goes away is no error of ours
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    wbufsize = -1  # headers and body in one packet
    server: EngineServer

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if not (length.isascii() and length.isdigit()):
            self._reply(411, encode({"error": "the request needs a Content-Length"}))
        elif len(length) > 10 or int(length) > MOST_MESSAGE_BYTES:
            self._reply(413, encode(TOO_LONG))
        else:
            request = self.rfile.read(int(length))
            with self.server.turn:
                reply = answer(self.server.engine, request)
            self._reply(200, reply)

    def do_GET(self) -> None:
        self._reply(405, encode({"error": 'POST a request, such as {"op": "hello", "protocol": 1}'}))

    def handle_expect_100(self) -> bool:
        super().handle_expect_100()
        self.wfile.flush()
        return True

    def _reply(self, status: int, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        if status != 200:
            self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """A run makes thousands of requests."""
