"""FIX messages as logs hold them: anywhere in a line, with any of the usual stand-ins for the separator."""

import re
from collections.abc import Iterable, Iterator

from matchproof.engines.fix.message import (
    DATA_AFTER,
    SOH,
    Field,
    FixError,
    FixMessage,
    as_wire,
    is_whole,
    join,
    split_fields,
)
from matchproof.engines.fix.names import Tag

SEPARATORS = (SOH, "^A", "\\x01", "\\u0001", "\\001", "<SOH>", "[SOH]", "␁", " | ", "|", "^", ";")
_START = re.compile(rf"(?<![0-9])8=FIXT?\.[0-9]\.[0-9]({'|'.join(map(re.escape, SEPARATORS))})")
_XML_DATA = re.compile(r"(?<![0-9])213=\s*(<[^<>]*>\s*)*$")


def messages_in(line: str, verify: bool = False) -> Iterator[FixMessage]:
    """Each message in a line; none if it holds other text. One that is cut short or malformed raises FixError.

    Logs are often masked or trimmed, so the length and the checksum count only with `verify`.
    """
    while start := _START.search(line):
        separator = start[1]
        end = re.compile(rf"{re.escape(separator)}10=[0-9]{{3}}(?![0-9])").search(line, start.start())
        if end is None:
            raise FixError("the message ends before its CheckSum (10)", Tag.CheckSum, missing=True)
        inner = _START.search(line, start.end(), end.start())
        if inner and not verify and _XML_DATA.search(line, start.start(), inner.start()):
            # A drop copy wraps each report in XML. The wrapping has the session's own numbers.
            yield FixMessage(_fields(line[start.start() : inner.start()], separator, verify))
            unwrapped = messages_in(line[inner.start() :])
            yield from (
                FixMessage(each for each in message.fields if each[0] != Tag.MsgSeqNum) for message in unwrapped
            )
            return
        message = FixMessage(_fields(line[start.start() : end.end()], separator, verify))
        if not message.kind:
            raise FixError("MsgType (35) is missing", Tag.MsgType, missing=True)
        if verify:
            _verify(message)
        yield message
        line = line[end.end() :].removeprefix(separator)


def _fields(text: str, separator: str, verify: bool) -> list[Field]:
    parts = [as_wire(each) for each in _rejoined(text.split(separator), separator)]
    try:
        return split_fields(SOH.join(parts))
    except FixError as error:
        if verify or error.tag not in DATA_AFTER.values():
            raise
    # Data that has been masked is no longer as long as the field before it says.
    return split_fields(SOH.join(each for each in parts if int(each.partition("=")[0]) not in DATA_AFTER))


def _rejoined(parts: list[str], separator: str) -> Iterator[str]:
    """A stand-in may also occur within a value, such as a Text. What is not tag=value belongs to the field before."""
    field = [parts[0]]
    for part in parts[1:]:
        tag, equals, _ = part.partition("=")
        if equals and is_whole(tag):
            yield separator.join(field)
            field = []
        field.append(part)
    yield separator.join(field)


def _verify(message: FixMessage) -> None:
    if message.whole(Tag.BodyLength) != (length := len(join(message.fields[2:-1]))):
        raise FixError(f"BodyLength (9) should be {length}", Tag.BodyLength)
    if message.whole(Tag.CheckSum) != (checksum := sum(map(ord, join(message.fields[:-1]))) % 256):
        raise FixError(f"CheckSum (10) should be {checksum:03}", Tag.CheckSum)


def read_log(lines: Iterable[str], verify: bool = False) -> Iterator[tuple[int, FixMessage]]:
    """Each message, with the number of its line. An error names the line."""
    for number, line in enumerate(lines, start=1):
        try:
            yield from ((number, message) for message in messages_in(line, verify))
        except FixError as error:
            raise FixError(f"line {number}: {error}", error.tag, error.missing) from None
