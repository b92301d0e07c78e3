"""Putting text into Markdown so that it stays text."""

import re
from collections.abc import Iterable, Sequence

from matchproof.text import one_line, printable

MOST_CHARACTERS = 60_000  # a comment on GitHub holds 65,536
_MOST_IN_A_SPAN = 300


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def escaped(text: str) -> str:
    """For our own words and ids. What an engine says goes in a span or a block, where no host links it."""
    return re.sub(r"[\\`*_\[\]<>|&~#$!]", r"\\\g<0>", one_line(text))


def span(text: str) -> str:
    text = one_line(text)
    text = text if len(text) <= _MOST_IN_A_SPAN else f"{text[:_MOST_IN_A_SPAN]}..."
    fence, pad = _fence(text, 1), " " * ("`" in text or not text)
    return f"{fence}{pad}{text}{pad}{fence}"


def block(lines: Iterable[str]) -> str:
    text = printable("\n".join(lines))
    return f"{_fence(text, 3)}text\n{text}\n{_fence(text, 3)}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A column of names, then columns of numbers."""
    lines = [[escaped(str(cell)) for cell in row] for row in (header, *rows)]
    lines.insert(1, ["---", *["--:"] * (len(header) - 1)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def document(parts: Iterable[str]) -> str:
    """As many whole parts as fit in a comment."""
    text = ""
    for part in filter(None, parts):
        if len(text) + len(part) > MOST_CHARACTERS:
            return f"{text}The rest does not fit here. The JSON report holds it all.\n"
        text += f"{part}\n\n"
    return text[:-1]
