"""Reading the text files that users hand us, and writing ours safely."""

import codecs
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.resources import files
from pathlib import Path

from matchproof.errors import MatchproofError

MOST_TEXT_BYTES = 256 * 2**20
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


_inputs: ContextVar[dict[tuple[int, int], Path]] = ContextVar("inputs")


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Within this, no file that has been read is written over, by any of its names."""
    token = _inputs.set({})
    try:
        yield
    finally:
        _inputs.reset(token)


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) else None


def note_input(path: Path) -> None:
    if identity := _identity(path):
        _inputs.get({})[identity] = path


def _check_not_an_input(path: Path) -> None:
    if (identity := _identity(path)) and (read := _inputs.get({}).get(identity)):
        also = f", as {read}" if read != path else ""
        raise MatchproofError(f"{path} would be overwritten, but this command reads it{also}. Choose another name.")


def package_folder(name: str) -> Path:
    """Where one of our data packages is installed, such as "features"."""
    return Path(str(files(f"matchproof.{name}")))


def encoding_of(start: bytes) -> str:
    """The encoding that a file's first bytes show."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if start[0:4:2] == b"\0\0" else "utf-8"


def read_text(path: Path) -> str:
    """A file's text with plain newlines, whichever Unicode encoding and line ends it was saved with."""
    note_input(path)
    try:
        with path.open("rb") as file:
            data = file.read(MOST_TEXT_BYTES + 1)
    except OSError as error:
        raise MatchproofError(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > MOST_TEXT_BYTES:
        raise MatchproofError(f"{path} is over the limit of {MOST_TEXT_BYTES // 2**20} MiB.")
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise MatchproofError(f"{path}:{line}: this is not {encoding} text. Save the file as UTF-8.") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def check_writable(path: Path, updating: bool = False) -> None:
    """Refuse a bad output path before the work is done. Only a file that is being updated may be an input."""
    if not updating:
        _check_not_an_input(path)
    try:
        if path.is_dir():
            raise MatchproofError(f"Cannot write {path}: it is a folder.")
        existing = next(folder for folder in path.absolute().parents if folder.exists())
    except OSError as error:
        raise MatchproofError(f"Cannot write {path}: {error.strerror}.") from None
    if not existing.is_dir():
        raise MatchproofError(f"Cannot write {path}: {existing} is not a folder.")
    if not os.access(path if path.exists() else existing, os.W_OK):
        raise MatchproofError(f"Cannot write {path}: permission denied.")


def write_text(path: Path, text: str, updating: bool = False) -> None:
    """Write atomically: a reader sees the old file or the new one, never half of either."""
    if not updating:
        _check_not_an_input(path)
    data = text.encode("utf-8", "backslashreplace")
    try:
        if path.exists() and not path.is_file():  # such as /dev/stdout
            path.write_bytes(data)
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name[:40]}.{os.getpid()}.tmp")
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise MatchproofError(f"Cannot write {path}: {error.strerror}.") from None


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """One process at a time. The lock is on the folder, since a write replaces the file."""
    import fcntl  # the tools that start no engine work where there is none

    folder = path.resolve().parent
    folder.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)
