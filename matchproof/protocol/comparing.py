"""Expected against actual, for fills and for the book, in the form that failures show."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from itertools import zip_longest

from matchproof.errors import Comparison, Mismatch
from matchproof.protocol.outcome import Entry, Fills, comparable
from matchproof.protocol.values import EXACT, Quantity, show

MOST_ROWS = 16
ONLY_FRACTIONS = "All that is wrong is that the fills are not whole lots."


def table_of(header: list[str], rows: list[list[str]], out_of: int = 0) -> Comparison:
    """A row's last cell marks a difference. A long table keeps only the first rows that differ."""
    if (out_of := out_of or len(rows)) > MOST_ROWS:
        shown = [row for row in rows if row[-1]][:MOST_ROWS]
        rows = [*shown, [f"({out_of - len(shown)} more)", *[""] * (len(header) - 1)]]
    return Comparison(header, rows)


def difference(expected: Quantity, got: Quantity) -> str:
    return "" if got == expected else f"{'+' if got > expected else ''}{show(got - expected)}"


def spelling(expected: Iterable[Decimal], got: Iterable[Decimal]) -> Callable[[Decimal], str]:
    """Shows each price of a table with the same decimal places: those written, or more where one needs them."""
    prices = [*expected, *(price.normalize(EXACT) for price in got)]
    places = max((len(show(price).partition(".")[2]) for price in prices), default=0)
    return lambda price: f"{price:.{places}f}"


def by_pair(fills: Fills) -> dict[tuple[str, str], Quantity]:
    totals: dict[tuple[str, str], Quantity] = {}
    for (buyer, seller, _), lots in fills.items():
        totals[buyer, seller] = totals.get((buyer, seller), 0) + lots
    return totals


def differ_by_fractions(expected: Fills, got: Fills) -> bool:
    pairs = [(expected.get(key, 0), got.get(key, 0)) for key in {**expected, **got}]
    is_near = all(wanted.denominator == 1 and wanted - 1 < lots < wanted + 1 for wanted, lots in pairs)
    return is_near and expected != got


def expect_fills(expected: Fills, got: Fills, arriving: str, resting: Callable[[str], str], message: str) -> None:
    if got == expected:
        return
    rows, spelt = [], spelling((key[2] for key in expected), (key[2] for key in got))
    for key in {**expected, **got}:
        buyer, seller, price = key
        other = seller if buyer == arriving else buyer
        name = other if arriving in (buyer, seller) else f"{buyer} buys from {seller}"
        wanted, lots = expected.get(key, 0), got.get(key, 0)
        rows.append([name, spelt(price), resting(name), show(wanted), show(lots), difference(wanted, lots)])
    table = table_of(["order", "price", "resting", "expected", "got", ""], rows)
    if expected and differ_by_fractions(expected, got):
        raise Mismatch(f"{message} {ONLY_FRACTIONS}", table, "FND-quantity")
    if by_pair(expected) == by_pair(got):
        raise Mismatch(f"{message} Only the prices are wrong.", table, "FND-trade-price")
    raise Mismatch(message, table)


def _entry_text(entry: Entry | None, spelt: Callable[[Decimal], str]) -> str:
    return "-" if entry is None else f"{entry.id or ''} {show(entry.lots)} at {spelt(entry.price)}".strip()


def expect_side(expected: list[Entry], got: list[Entry], message: str) -> None:
    expected, got = comparable(expected, got)
    if got != expected:
        spelt = spelling((each.price for each in expected), (each.price for each in got))
        rows = [
            [str(place), _entry_text(wanted, spelt), _entry_text(seen, spelt), "" if wanted == seen else "differs"]
            for place, (wanted, seen) in enumerate(zip_longest(expected, got), start=1)
        ]
        raise Mismatch(message, table_of(["place", "expected", "got", ""], rows))
