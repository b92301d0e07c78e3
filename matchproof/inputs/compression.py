"""Unpacking a stream a block at a time, so that a small file cannot fill the memory."""

import bz2
import lzma
import sys
import zlib
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any

BLOCK_BYTES = 2**16
_MOST_MEMORY = 2**28  # bytes, for the window of xz
INSTALL_FEEDS = "Install the extra feeds: pip install 'matchproof[feeds]'"


class NotUnpacked(Exception):
    """It says why, in a sentence."""


class _Gzip:
    """zlib's decompressor, in the manner of the others."""

    def __init__(self) -> None:
        self._member = zlib.decompressobj(wbits=31)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, most: int) -> bytes:
        member = self._member
        unpacked = member.decompress(member.unconsumed_tail + data, most)
        self.eof, self.unused_data = member.eof, member.unused_data
        self.needs_input = not member.unconsumed_tail and len(unpacked) < most
        return unpacked


def _zstandard() -> tuple[Callable[[], Any], type[Exception]]:
    try:
        zstd = import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")
    except ImportError:
        raise NotUnpacked(f"it is compressed with Zstandard. {INSTALL_FEEDS}, or unpack it.") from None
    return zstd.ZstdDecompressor, zstd.ZstdError


# By how a file starts: the name, and what gives a decompressor and the error that it raises.
_PACKINGS: dict[bytes, tuple[str, Callable[[], tuple[Callable[[], Any], type[Exception]]]]] = {
    b"\x1f\x8b": ("gzip", lambda: (_Gzip, zlib.error)),
    b"\xfd7zXZ": ("xz", lambda: (lambda: lzma.LZMADecompressor(memlimit=_MOST_MEMORY), lzma.LZMAError)),
    b"\x28\xb5\x2f\xfd": ("Zstandard", _zstandard),
    b"\x50\x2a\x4d\x18": ("Zstandard", _zstandard),  # a frame to skip, which pzstd puts first
    **{b"BZh%d1AY" % level: ("bzip2", lambda: (bz2.BZ2Decompressor, OSError)) for level in range(1, 10)},
}


def _members(blocks: Iterator[bytes], new_member: Callable[[], Any]) -> Iterator[bytes]:
    member = None
    for block in blocks:
        while block := block if member else block.lstrip(b"\0"):  # zeros may pad a member
            member = member or new_member()
            yield member.decompress(block, BLOCK_BYTES)
            while not (member.eof or member.needs_input):
                yield member.decompress(b"", BLOCK_BYTES)
            block, member = (member.unused_data, None) if member.eof else (b"", member)
    if member:
        raise EOFError("it ends too soon")


def unpacked(start: bytes, blocks: Iterator[bytes]) -> Iterator[bytes]:
    """`blocks` are all of a file, and `start` its first bytes. One that is not compressed comes as it is."""
    if (packing := next((each for mark, each in _PACKINGS.items() if start.startswith(mark)), None)) is None:
        yield from blocks
        return
    new_member, damage = packing[1]()
    try:
        yield from filter(None, _members(blocks, new_member))
    except (damage, EOFError) as error:
        raise NotUnpacked(f"the {packing[0]} data is damaged ({error}).") from None
