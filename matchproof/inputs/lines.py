"""Numbered lines from a file or standard input, however it was compressed, encoded and ended."""

import codecs
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from matchproof.errors import MatchproofError
from matchproof.files import encoding_of, note_input
from matchproof.inputs.compression import BLOCK_BYTES, NotUnpacked, unpacked

LONGEST_LINE = 2**20  # characters
MOST_BLANKS = 2**20  # lines in a row: more than a spreadsheet has
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook. Unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook. Save the sheet as CSV",
    b"PAR1\x15": "a Parquet file. Export it as CSV",
    b"%PDF-": "a PDF document, not text",
}


def _with_start(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Enough bytes to know a file by, and all of the blocks again."""
    start = b""
    while len(start) < 8 and (block := next(blocks, b"")):
        start += block
    return start, chain([start], blocks)


class Lines:
    """Iterating gives (number, text), from 1, blank lines included and line ends removed. It can be read once.

    A byte that is not UTF-8 stays visible as an escape, such as \\xe9: no code page is guessed.
    """

    def __init__(self, file: BinaryIO, name: str) -> None:
        self.name = name
        self.bytes_read = 0  # as stored, so that it runs up to `size` in a compressed file too
        self.size: int | None = None  # unknown for a pipe
        with suppress(OSError):
            status = os.fstat(file.fileno())
            self.size = status.st_size if stat.S_ISREG(status.st_mode) else None
        self._file = file
        self._ahead: list[list[str]] = []
        self._blocks = self._split()
        self._done = 0  # lines

    def __iter__(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.texts(), start=1)

    def texts(self) -> Iterator[str]:
        """The lines without their numbers."""
        return chain.from_iterable(self.blocks())

    def blocks(self) -> Iterator[list[str]]:
        """The lines, about 64 KiB at a time: a cheap moment to move a progress bar."""
        while self._ahead:
            yield self._ahead.pop(0)
        yield from self._blocks

    def peek(self, count: int) -> list[str]:
        """Up to so many of the first lines, which stay to be read. It looks no further than a few MiB."""
        while sum(map(len, self._ahead)) < count and sum(map(len, chain(*self._ahead))) < 4 * LONGEST_LINE:
            if (block := next(self._blocks, None)) is None:
                break
            self._ahead.append(block)
        return list(islice(chain(*self._ahead), count))

    def start(self) -> bytes:
        """The first few bytes, unpacked, which stay to be read."""
        return self._head[0]

    def chunks(self) -> Iterator[bytes]:
        """A binary file's bytes, unpacked, in the place of its lines."""
        return self._head[1]

    @cached_property
    def _head(self) -> tuple[bytes, Iterator[bytes]]:
        return _with_start(self._unpacked())

    def error(self, line: int, message: str, place: str = "line") -> MatchproofError:
        return MatchproofError(f"{self.name}, {place} {line}: {message}")

    def _stored(self) -> Iterator[bytes]:
        while block := self._file.read(BLOCK_BYTES):
            self.bytes_read += len(block)
            yield block

    def _unpacked(self) -> Iterator[bytes]:
        try:
            yield from unpacked(*_with_start(self._stored()))
        except NotUnpacked as error:
            place = f", line {self._done + 1}" * bool(self._done)
            raise MatchproofError(f"{self.name}{place}: {error}") from None
        except OSError as error:
            raise MatchproofError(f"Cannot read {self.name}: {error.strerror}.") from None

    def _decoded(self) -> Iterator[str]:
        start, blocks = self.start(), self.chunks()
        for mark, what in _NOT_TEXT.items():
            if start.startswith(mark):
                raise MatchproofError(f"{self.name} is {what}.")
        decoder = codecs.getincrementaldecoder(encoding_of(start))("backslashreplace")
        yield from map(decoder.decode, blocks)
        yield decoder.decode(b"", final=True)

    def _split(self) -> Iterator[list[str]]:
        blanks, rest, after_return = 0, "", False
        for text in filter(None, self._decoded()):
            # A block may end between the two halves of CRLF.
            text, after_return = text.removeprefix("\n") if after_return else text, text.endswith("\r")
            if "\r" in text:
                text = text.replace("\r\n", "\n").replace("\r", "\n")
            text = rest + text
            lines = text.split("\n")
            if len(lines[0]) > LONGEST_LINE:  # the others are shorter than a block
                raise self.error(self._done + 1, f"the line is over the limit of {LONGEST_LINE:,} characters.")
            if "\ufeff" in text:  # files joined end to end keep their marks
                lines = [line.lstrip("\ufeff") for line in lines]
            rest = lines.pop()
            self._done += len(lines)
            blanks = 0 if text.strip(" \t\n,;") else blanks + len(lines)
            if blanks > MOST_BLANKS:
                raise self.error(self._done, f"this is over the limit of {MOST_BLANKS:,} blank lines in a row.")
            if lines:
                yield lines
        if rest := rest.removesuffix("\x1a"):  # the end-of-file mark of DOS
            yield [rest]


@contextmanager
def open_lines(path: str | Path) -> Iterator[Lines]:
    """The lines of a file, or of standard input for "-"."""
    if str(path) == "-":
        if sys.stdin is None:
            raise MatchproofError("Cannot read standard input: it is closed.")
        note_input(Path("/dev/stdin"))  # it may be a file
        yield Lines(sys.stdin.buffer, "standard input")
        return
    try:
        note_input(Path(path))
        file = Path(path).open("rb")  # noqa: SIM115 (the caller's own errors must not be caught here)
    except OSError as error:
        raise MatchproofError(f"Cannot read {path}: {error.strerror}.") from None
    with file:
        yield Lines(file, str(path))
