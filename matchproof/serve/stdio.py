"""An engine on standard input and output."""

from collections.abc import Iterator
from io import BufferedIOBase
from typing import BinaryIO

from matchproof.protocol.codec import MOST_MESSAGE_BYTES, decode, encode, encode_data
from matchproof.protocol.engine import Engine

TOO_LONG = {"error": f"the request is longer than the limit of {MOST_MESSAGE_BYTES // 2**20} MiB"}


def answer(engine: Engine, data: bytes) -> bytes:
    if len(data) > MOST_MESSAGE_BYTES:
        return encode(TOO_LONG)
    try:
        request = decode(data)
    except ValueError as error:
        return encode({"error": f"the request is {error}"})
    return encode_data(engine.handle(request))


def _arrivals(requests: BufferedIOBase) -> Iterator[list[bytes]]:
    """The lines that have arrived together. Of an overlong one only enough is kept to refuse it."""
    partial = b""
    while chunk := requests.read1(2**14):
        if b"\n" in chunk:
            *lines, partial = (partial + chunk).split(b"\n")
            yield lines
        elif len(partial) <= MOST_MESSAGE_BYTES:
            partial += chunk
    yield [partial]


def serve_stdio(engine: Engine, requests: BufferedIOBase, replies: BinaryIO) -> None:
    """Answer each line until the input ends. Requests that were sent ahead share one write."""
    for lines in _arrivals(requests):
        replies.write(b"".join([answer(engine, line) + b"\n" for line in lines if line.strip()]))
        replies.flush()
