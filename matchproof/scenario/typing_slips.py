"""Slips in a typed feature file: the harmless ones are mended, and those that Gherkin would hide are reported."""

import re
from collections.abc import Iterator

from matchproof.scenario.vocabulary import DEFINITIONS

_STEP = re.compile(r"\s*(Given|When|Then|And|But|\*) ")
_OUTSIDE_QUOTES = r'(?=(?:[^"]*"[^"]*")*[^"]*$)'
_MARKDOWN_RULE = re.compile(r"\s*(\|\s*:?-{3,}:?\s*)+\|\s*")


def _tidied_line(line: str) -> str:
    if _MARKDOWN_RULE.fullmatch(line):
        return ""
    return re.sub(rf"\s+{_OUTSIDE_QUOTES}", " ", line.strip()).removesuffix(".") if _STEP.match(line) else line


def _lines(text: str) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it is within a doc string."""
    fence = ""
    for line in text.split("\n"):
        if line.strip().startswith(fence or ('"""', "```")):
            fence = "" if fence else line.strip()[:3]
        yield line, bool(fence)


def tidied(text: str) -> str:
    """Without doubled spaces and full stops in steps, or Markdown's rule under a header. Lines keep their numbers."""
    return "\n".join(line if quoted else _tidied_line(line) for line, quoted in _lines(text))


def hidden_slips(text: str, file: str, step_lines: set[int]) -> Iterator[str]:
    """Gherkin drops what follows a row's last bar, and takes a step with a misspelt keyword for description."""
    for number, line in enumerate(("" if quoted else each.strip() for each, quoted in _lines(text)), start=1):
        if line.startswith("|") and not line.endswith("|"):
            yield f"{file}:{number}: the row must end with |; what follows its last one would be dropped"
        elif number not in step_lines and not line.startswith(("#", "@", "|")):
            first, _, rest = line.partition(" ")
            if not first.endswith(":") and any(each.phrase.pattern.fullmatch(rest) for each in DEFINITIONS):
                yield f"{file}:{number}: this step would not run; check its keyword, and the Scenario: line above it"
