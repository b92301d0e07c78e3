"""Small helpers for text that people read."""

import re
from collections.abc import Iterable, Sequence

from matchproof.errors import Comparison

# How a line of a job's log starts a command to GitHub Actions, Azure Pipelines or TeamCity.
_LOG_COMMAND = re.compile(r"(?m)^ *:(?=:)|#(?=#(?:vso|teamcity)?\[)")


def printable(text: str) -> str:
    """Whatever an engine says stays text: control characters and commands to a CI server are spelt out."""
    text = "".join(each if each.isprintable() or each == "\n" else ascii(each)[1:-1] for each in text)
    return _LOG_COMMAND.sub(lambda found: f"{found[0][:-1]}\\x{ord(found[0][-1]):x}", text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 3) -> str:
    return ", ".join(names[:most]) + (", ..." if len(names) > most else "")


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows as columns: the first to the left, the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows]


def comparison_lines(comparison: Comparison | None) -> list[str]:
    return [] if comparison is None else ["", *(f"  {line}" for line in aligned([comparison.header, *comparison.rows]))]


def in_words(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def masked(text: str) -> str:
    """Without its numbers and what it quotes, so that messages of one kind are equal."""
    return re.sub(r"-?[0-9][0-9.,:-]*|'[^']*'|\"[^\"]*\"", "#", text)
