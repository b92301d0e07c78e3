"""An engine on standard input and output."""

from collections.abc import Iterator
from io import BufferedIOBase
from typing import BinaryIO

from matchproof.protocol.codec import MOST_MESSAGE_BYTES, decode, encode_lines
from matchproof.protocol.engine import Engine, Message

MOST_TAKEN_AT_ONCE = 2**12  # bytes: the client has nothing to check until their replies are written
TOO_LONG = {"error": f"the request is longer than the limit of {MOST_MESSAGE_BYTES // 2**20} MiB"}


def _reply_to(engine: Engine, data: bytes) -> Message:
    if len(data) > MOST_MESSAGE_BYTES:
        return TOO_LONG
    try:
        request = decode(data)
    except ValueError as error:
        return {"error": f"the request is {error}"}
    return engine.handle(request)


def answer(engine: Engine, data: bytes) -> bytes:
    return encode_lines([_reply_to(engine, data)]).rstrip()


def _arrivals(requests: BufferedIOBase) -> Iterator[list[bytes]]:
    """The lines that have arrived together. Of an overlong one only enough is kept to refuse it."""
    partial = bytearray()  # which grows in place
    while chunk := requests.read1(MOST_TAKEN_AT_ONCE):
        if b"\n" in chunk:
            *lines, rest = (bytes(partial) + chunk).split(b"\n")
            partial = bytearray(rest)
            yield lines
        elif len(partial) <= MOST_MESSAGE_BYTES:
            partial += chunk
    yield [bytes(partial)]


def serve_stdio(engine: Engine, requests: BufferedIOBase, replies: BinaryIO) -> None:
    """Answer each line until the input ends. Requests that were sent ahead share one write."""
    for lines in _arrivals(requests):
        replies.write(encode_lines([_reply_to(engine, line) for line in lines if line.strip()]))
        replies.flush()
