"""Expected against actual, for fills and for the book, in the form that failures show."""

from collections.abc import Callable
from itertools import zip_longest

from matchproof.errors import Comparison, Mismatch
from matchproof.protocol.outcome import Entry, Fills, comparable
from matchproof.protocol.values import Quantity, show

MOST_ROWS = 16


def table_of(header: list[str], rows: list[list[str]]) -> Comparison:
    """A row's last cell marks a difference. A long table keeps only the first rows that differ."""
    if len(rows) > MOST_ROWS:
        shown = [row for row in rows if row[-1]][:MOST_ROWS]
        rows = [*shown, [f"({len(rows) - len(shown)} more)", *[""] * (len(header) - 1)]]
    return Comparison(header, rows)


def difference(expected: Quantity, got: Quantity) -> str:
    return "" if got == expected else f"{'+' if got > expected else ''}{show(got - expected)}"


def expect_fills(expected: Fills, got: Fills, arriving: str, resting: Callable[[str], str], message: str) -> None:
    if got == expected:
        return
    rows = []
    for key in {**expected, **got}:
        buyer, seller, price = key
        other = seller if buyer == arriving else buyer
        name = other if arriving in (buyer, seller) else f"{buyer} buys from {seller}"
        wanted, lots = expected.get(key, 0), got.get(key, 0)
        rows.append([name, show(price), resting(name), show(wanted), show(lots), difference(wanted, lots)])
    raise Mismatch(message, table_of(["order", "price", "resting", "expected", "got", ""], rows))


def _entry_text(entry: Entry | None) -> str:
    return "-" if entry is None else f"{entry.id or ''} {show(entry.lots)} at {show(entry.price)}".strip()


def expect_side(expected: list[Entry], got: list[Entry], message: str) -> None:
    expected, got = comparable(expected, got)
    if got != expected:
        rows = [
            [str(place), _entry_text(wanted), _entry_text(seen), "" if wanted == seen else "differs"]
            for place, (wanted, seen) in enumerate(zip_longest(expected, got), start=1)
        ]
        raise Mismatch(message, table_of(["place", "expected", "got", ""], rows))
