"""The formats of log, and telling them apart."""

import re
from collections.abc import Callable
from contextlib import suppress

from matchproof.audit.findings import Tally
from matchproof.audit.fix_log import audit_fix
from matchproof.audit.lobster import audit_lobster
from matchproof.audit.lobster_rows import cells_of, is_heading, read_row
from matchproof.audit.options import AuditOptions
from matchproof.audit.orders_csv import audit_csv
from matchproof.audit.trace import audit_trace
from matchproof.errors import MatchproofError
from matchproof.inputs import Lines

FORMATS = {"trace": audit_trace, "csv": audit_csv, "fix": audit_fix, "lobster": audit_lobster}
LINES_TO_DETECT = 200
SECONDS_IN_A_DAY = 86_400
_TRACE = re.compile(r'\s*\{.*?("matchproof-trace"|"request"\s*:)')
_FIX = re.compile(r"8=FIXT?\.[0-9]")


def _is_lobster(texts: list[str], mark: str | None) -> bool:
    """Six numbers could be anything, so every row must be a message, and they must start with a time of day."""
    with suppress(ValueError):
        rows = [cells for text in texts if (cells := cells_of(text)) and not is_heading(cells)]
        seconds = (int(re.split("[.,]", cells[0])[0]) for cells in rows)
        return bool([read_row(cells, mark) for cells in rows]) and all(0 <= each < SECONDS_IN_A_DAY for each in seconds)
    return False


def detect(lines: Lines, options: AuditOptions) -> str:
    texts = [text for text in lines.peek(LINES_TO_DETECT) if text.strip()]
    if not texts:
        raise MatchproofError(f"{lines.name} is empty, so there is nothing to judge.")
    if _TRACE.match(texts[0]):
        return "trace"
    if any(map(_FIX.search, texts)):
        return "fix"
    if _is_lobster(texts, options.table.decimal):
        return "lobster"
    if options.table.mapping or any(re.search(r"(?i)side|price|quantity|qty", text) for text in texts[:50]):
        return "csv"
    raise MatchproofError(f"Cannot tell the format of {lines.name}. Name it with --format: {', '.join(FORMATS)}.")


def audit(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None] = lambda: None) -> str:
    """Audit a whole log into `tally`. Returns the name of its format."""
    name = options.format or detect(lines, options)
    FORMATS[name](lines, options, tally, on_block)
    return name
