"""The formats of log, and telling them apart."""

import re
from collections.abc import Callable
from contextlib import suppress

from matchproof.audit.feeds import dbn
from matchproof.audit.feeds.coinbase import audit_coinbase
from matchproof.audit.feeds.databento import audit_databento
from matchproof.audit.feeds.itch import audit_itch, is_itch
from matchproof.audit.findings import Tally
from matchproof.audit.fix_log import audit_fix
from matchproof.audit.lobster import audit_lobster
from matchproof.audit.lobster_rows import cells_of, read_row
from matchproof.audit.options import AuditOptions
from matchproof.audit.orders_csv import audit_csv
from matchproof.audit.orders_jsonl import audit_jsonl
from matchproof.audit.trace import audit_trace
from matchproof.errors import MatchproofError
from matchproof.inputs import Lines
from matchproof.inputs.numbers import meanings

FORMATS = {
    "trace": audit_trace,
    "csv": audit_csv,
    "fix": audit_fix,
    "lobster": audit_lobster,
    "jsonl": audit_jsonl,
    "databento": audit_databento,
    "itch": audit_itch,
    "coinbase": audit_coinbase,
}
LINES_TO_DETECT = 200
SECONDS_IN_A_DAY = 86_400
_TRACE = re.compile(r'[\s\[{]*("request"\s*:|.{0,100}"matchproof-trace")')
_RESULT = re.compile(r'"format"\s*:\s*"matchproof-(?!trace")([a-z]+)"')
_RESULTS = {"report": "run report", "audit": "audit result", "selftest": "selftest result"}
_FIX = re.compile(r"8=FIXT?\.[0-9]")
_JSON = re.compile(r'(?:[^{",;]{0,100}\s)?\[?\{\s*"')  # perhaps after a logger's prefix
_COINBASE = re.compile(r'(?=.*"product_id")(?=.*"sequence").*"type"\s*:\s*"(received|open|done|match|change)"')
_DATABENTO = re.compile(r"(?i)(?=.*ts.?event)(?=.*order.?id)(?=.*flags).*action")


def _binary_format(lines: Lines) -> str | None:
    start = lines.start()
    return "databento" if start.startswith(dbn.MAGIC) and start[3:4] < b"\t" else "itch" if is_itch(start) else None


def _is_lobster_row(text: str, mark: str | None) -> bool:
    with suppress(ValueError):
        read_row(cells := cells_of(text), mark)
        return any(0 <= seconds < SECONDS_IN_A_DAY for seconds in meanings(cells[0]).values())
    return False


def _refuse_a_result(lines: Lines) -> None:
    head = "".join(lines.peek(LINES_TO_DETECT)).lstrip()
    if head.startswith("{") and not _TRACE.match(head) and (found := _RESULT.search(head)):
        raise MatchproofError(
            f"{lines.name} is a Matchproof {_RESULTS.get(found[1], found[1])}, not a log of orders. "
            "To record a log, add --trace FILE to matchproof run, and audit that file."
        )


def detect(lines: Lines, options: AuditOptions) -> str:
    if name := _binary_format(lines):
        return name
    texts = [text for text in lines.peek(LINES_TO_DETECT) if text.strip()]
    if not texts:
        raise MatchproofError(f"{lines.name} is empty, so there is nothing to judge.")
    if any(map(_TRACE.match, texts[:5])):
        return "trace"
    if any(map(_FIX.search, texts)):
        return "fix"
    heads = [text[:2000] for text in texts[:50]]
    if any(map(_DATABENTO.match, heads)):
        return "databento"
    if any(map(_JSON.match, heads[:2])):
        return "coinbase" if any(map(_COINBASE.match, heads)) else "jsonl"
    if texts[0].strip() in ("{", "["):
        raise MatchproofError(f"{lines.name} is JSON spread over many lines. Put each event on one, as jq -c does.")
    # Most rows, not all: the reader then names the one with a slip in it.
    if 2 * sum(_is_lobster_row(text, options.table.decimal) for text in texts) >= len(texts):
        return "lobster"
    if (
        options.table.mapping
        or options.table.usual
        or any(re.search(r"(?i)side|price|quantity|qty", text) for text in texts[:50])
    ):
        return "csv"
    raise MatchproofError(f"Cannot tell the format of {lines.name}. Name it with --format: {', '.join(FORMATS)}.")


def audit(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None] = lambda: None) -> str:
    """Audit a whole log into `tally`. Returns the name of its format."""
    if (binary := _binary_format(lines)) and options.format not in (None, binary):
        raise MatchproofError(f"{lines.name} is a binary file of the format {binary}, not {options.format}.")
    if not binary and options.format != "itch":
        _refuse_a_result(lines)
    name = options.format or detect(lines, options)
    FORMATS[name](lines, options, tally, on_block)
    return name
