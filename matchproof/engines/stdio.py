"""An engine in a child process: a JSON line in, a JSON line out."""

import atexit
import os
import select
import signal
import subprocess
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from matchproof.errors import EngineError, EngineSilent
from matchproof.protocol.codec import MOST_MESSAGE_BYTES, decode, encode_lines, excerpt
from matchproof.protocol.engine import Message

STDERR_BYTES = 4096
STDERR_LINES = 10
REQUESTS_AHEAD = 256
EXIT_GRACE = 2.0  # seconds to leave after the end of input
_CHUNK = 2**16


def _guard(group: int) -> "subprocess.Popen[bytes]":
    """Ends an engine's processes if we die with no chance to: its input then closes."""
    command = ["/bin/sh", "-c", f"read _; kill -s KILL -- -{group}"]
    quiet = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True)


class StdioEngine:
    def __init__(self, command: list[str], timeout: float) -> None:
        self._timeout = timeout
        self._unsent = bytearray()
        self._partial = bytearray()
        self._lines: deque[bytes] = deque()
        self._stderr = b""
        self._stuck = False  # it owes a reply or has spoken out of turn, so may not notice the end of input
        pipe = subprocess.PIPE
        try:
            # A session of its own, so that its children can be ended with it.
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0, start_new_session=True
            )
        except OSError as error:
            raise EngineError(f"Cannot start {command[0]}: {error.strerror}.") from None
        self._guard = _guard(self._process.pid)
        atexit.register(self.close)
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self._pipes = (self._process.stdin, self._process.stdout, self._process.stderr)
        self._in, self._out, self._err = (pipe.fileno() for pipe in self._pipes)
        for descriptor in (self._in, self._out, self._err):
            os.set_blocking(descriptor, False)
        self._readable = [self._out, self._err]

    @property
    def last_stderr(self) -> list[str]:
        lines = self._stderr.decode("utf-8", "backslashreplace").splitlines()
        return [excerpt(line, 300) for line in lines if line.strip()][-STDERR_LINES:]

    def handle(self, request: Message) -> Message:
        self._send([request])
        reply = self._next_reply()
        self._expect_no_more()
        return reply

    def handle_many(self, requests: Iterable[Message]) -> Iterator[Message]:
        return chain.from_iterable(self.handle_in_batches(requests))

    def handle_in_batches(self, requests: Iterable[Message]) -> Iterator[list[Message]]:
        """The replies that have come together. One that may be at fault starts a batch, so it is told in its turn."""
        upcoming = iter(requests)
        awaited = 0
        while True:
            if awaited <= REQUESTS_AHEAD:
                awaited += self._send(list(islice(upcoming, REQUESTS_AHEAD)))
            if not awaited:
                return
            batch = [self._next_reply()]
            with suppress(ValueError):
                while self._lines and len(batch) < awaited - 1:
                    batch.append(decode(self._lines[0]))
                    self._lines.popleft()
            awaited -= len(batch)
            if not awaited:
                self._expect_no_more()
            yield batch

    def _send(self, requests: list[Message]) -> int:
        if requests:
            self._unsent += encode_lines(requests)
            self._write()
        return len(requests)

    def _write(self) -> None:
        try:
            del self._unsent[: os.write(self._in, self._unsent)]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self._unsent.clear()  # the end of its output will tell us why

    def _expect_no_more(self) -> None:
        if self._lines:
            self._stuck = True
            raise EngineError(f"The engine wrote a line that answers no request: {excerpt(self._lines[0])}")

    def _next_reply(self) -> Message:
        if not self._lines:
            self._wait_for_line()
        line = self._lines.popleft()
        try:
            return decode(line)
        except ValueError as error:
            self._stuck = True
            stray = not line.startswith(b"{") or not line.rstrip().endswith(b"}")
            advice = "\nEach line on stdout must be one whole reply; logs go to stderr." if stray else ""
            raise EngineError(f"The reply is {error}{advice}") from None

    def _wait_for_line(self) -> None:
        self._stuck = True
        deadline = time.monotonic() + self._timeout
        while not self._lines:
            left = deadline - time.monotonic()
            if left <= 0:
                begun = f" It had begun: {excerpt(bytes(self._partial[:201]))}" if self._partial else ""
                raise EngineSilent(f"No whole reply within {self._timeout:g} s. Is the line flushed?{begun}")
            readable, writable, _ = select.select(self._readable, [self._in] if self._unsent else [], [], left)
            if writable:
                self._write()
            if self._err in readable:
                self._read_stderr()
            if self._out in readable:
                self._read_stdout()
        self._stuck = False

    def _read_stderr(self) -> None:
        chunk = os.read(self._err, _CHUNK)
        self._stderr = (self._stderr + chunk)[-STDERR_BYTES:]
        if not chunk and self._err in self._readable:
            self._readable.remove(self._err)

    def _read_stdout(self) -> None:
        chunk = os.read(self._out, _CHUNK)
        if not chunk:
            midway = " in the middle of a reply" if self._partial else ""
            raise EngineError(f"The engine {self._ending()}{midway}.")
        self._partial += chunk
        if len(self._partial) > MOST_MESSAGE_BYTES and self._partial.find(b"\n", 0, MOST_MESSAGE_BYTES + 1) < 0:
            raise EngineError(f"The reply is longer than the limit of {MOST_MESSAGE_BYTES // 2**20} MiB.")
        if b"\n" in chunk:
            *lines, rest = bytes(self._partial).split(b"\n")
            self._lines.extend(lines)
            self._partial = bytearray(rest)

    def _ending(self) -> str:
        try:
            status = self._process.wait(min(EXIT_GRACE, self._timeout))
        except subprocess.TimeoutExpired:
            return "closed its output"
        return f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"

    def close(self) -> None:
        if self._pipes[1].closed:
            return
        try:
            self._pipes[0].close()
            if not self._stuck:
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(EXIT_GRACE)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._guard.kill()  # before the engine is reaped, after which its number may be another's
            self._guard.communicate()
            self._process.wait()
            with suppress(BlockingIOError):
                self._read_stderr()
            for pipe in self._pipes:
                pipe.close()
            atexit.unregister(self.close)
