"""Cutting a byte stream into FIX messages, in bounded memory."""

import re

from matchproof.engines.fix.message import ENCODING, FixError, FixMessage, split_fields
from matchproof.engines.fix.names import Tag

MOST_BODY_BYTES = 4 * 2**20
_START = re.compile(rb"8=FIXT?\.[0-9]\.[0-9]\x019=([0-9]{1,12})\x01")
_UNFINISHED_START = re.compile(
    rb"(8(=(F(I(X(T?(\.([0-9](\.([0-9](\x01(9(=[0-9]{0,12})?)?)?)?)?)?)?)?)?)?)?)?)?",
)
_TRAILER = re.compile(rb"\x0110=([0-9]{3})\x01")
_TRAILER_BYTES = len(b"10=000\x01")


class Garbled(FixError):
    """Bytes that are not a FIX message. `data` is how they begin, and may hold a password."""

    def __init__(self, text: str, data: bytes | bytearray) -> None:
        super().__init__(text)
        self.data = data[:2000].decode(ENCODING)


class FrameReader:
    """Where the stream is cut makes no difference. After an error it is of no further use."""

    def __init__(self, most_body_bytes: int = MOST_BODY_BYTES) -> None:
        self._buffer = bytearray()
        self._most = most_body_bytes

    @property
    def unfinished(self) -> int:
        """The bytes held of a message that has not ended."""
        return len(self._buffer)

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def next_message(self) -> FixMessage | None:
        buffer = self._buffer
        if not (start := _START.match(buffer)):
            if _UNFINISHED_START.fullmatch(buffer):
                return None
            raise Garbled("it does not begin with BeginString (8) and BodyLength (9)", buffer)
        if (length := int(start[1])) > self._most:
            raise Garbled(f"its BodyLength (9) is {length}, over the limit of {self._most} bytes", buffer)
        end = start.end() + length
        if len(buffer) < end + _TRAILER_BYTES:
            return None
        if not (trailer := _TRAILER.match(buffer, end - 1)):
            raise Garbled(f"CheckSum (10) is not where its BodyLength (9) of {length} says", buffer)
        frame = bytes(buffer[: trailer.end()])
        if int(trailer[1]) != (checksum := sum(frame[:end]) % 256):
            raise Garbled(f"its checksum is {trailer[1].decode()}, but its bytes add up to {checksum:03}", frame)
        del buffer[: len(frame)]
        try:
            fields = split_fields(frame.decode(ENCODING))
        except FixError as error:
            raise Garbled(str(error), frame) from None
        if fields[2][0] != Tag.MsgType or not fields[2][1] or fields[-1][0] != Tag.CheckSum:
            raise Garbled("MsgType (35) is not its third field, or CheckSum (10) not its last", frame)
        return FixMessage(fields)
