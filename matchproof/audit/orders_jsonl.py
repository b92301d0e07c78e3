"""An engine's own events as JSON Lines, with the fields that a CSV file has as columns."""

from collections.abc import Callable, Iterator
from typing import Any

from matchproof.audit.columns import COLUMNS, EVENTS
from matchproof.audit.findings import Tally
from matchproof.audit.options import AuditOptions
from matchproof.audit.orders_csv import Reader
from matchproof.inputs import Lines, Row, plain_name
from matchproof.inputs.json_rows import JsonRows

_OF_FILLS = ("fills", "trades", "matches", "executions")


def _rows(source: JsonRows, line: int, node: dict[str, Any]) -> Iterator[Row]:
    """A line may also list the events, or the fills, that it caused."""
    row, lists = source.row(line, node)
    event, fields = next(iter(node.items()), ("", None))
    is_tagged = plain_name(event) in EVENTS and event != "order"  # its own fields may then hold a type
    if len(node) == 1 and isinstance(fields, dict) and (is_tagged or "event" not in row.table):  # {"Trade": {...}}
        row, lists = source.row(line, fields | {"event": event})
    if "event" in row.table:
        yield row
    elif "events" not in lists:
        raise row.error("no field says which event this is. Name yours with --column event=FIELD.")
    for each in (each for each in lists.get("events", ()) if isinstance(each, dict)):
        told = source.row(line, each)[0]
        lacks_its_taker = told.text("maker") and not told.text("taker") and row.text("order")
        yield source.row(line, each | {"taker": row.text("order")})[0] if lacks_its_taker else told
    for each in (each for name in _OF_FILLS for each in lists.get(name, ()) if isinstance(each, dict)):
        told = source.row(line, each)[0]
        other = told.text("maker") or told.text("against") or told.text("order")
        yield source.row(line, each | {"event": "fill", "order": row.required("order"), "against": other, "side": ""})[
            0
        ]


def audit_jsonl(lines: Lines, options: AuditOptions, tally: Tally, on_block: Callable[[], None]) -> None:
    source, reader = JsonRows(lines, COLUMNS, options.table), Reader(lines, options, tally)
    for line, node in source.objects():
        for row in _rows(source, line, node):
            reader.read(row)
        if not line % 1000:
            on_block()
    reader.finish()
    if source.unread:
        tally.notes.append(f"Fields not read: {', '.join(path[:40] for path in source.unread)}.")
