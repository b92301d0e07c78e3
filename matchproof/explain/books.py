"""A book from the command line's words, or from a CSV file."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from matchproof.errors import MatchproofError, nearest
from matchproof.explain.question import Amount, Resting
from matchproof.inputs import LONGEST_NUMBER, Column, Row, Table, TableOptions, open_lines, plain_name, with_fractions
from matchproof.inputs.table import FLAGS
from matchproof.text import counted

MOST_ORDERS = 10_000
COLUMNS = (
    Column("order", ("id", "order id", "name", "cl ord id"), required=False),
    Column("lots", ("quantity", "qty", "size", "volume", "resting", "remaining", "order qty"), kind="lots"),
    Column("price", ("px", "limit price", "rate"), required=False, kind="number"),
    Column("side", ("buy/sell", "b/s", "direction"), required=False),
    Column("priority", ("priority order", "priority flag"), required=False),
    Column("priority_taken", required=False, kind="lots"),
    Column("market_maker", ("maker", "dmm", "mm"), required=False),
    Column("visible", ("visible quantity", "visible qty", "peak", "display qty"), required=False, kind="lots"),
    Column("showing", ("shown",), required=False, kind="lots"),
)
_TOTALS = {"total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt"}
_NOBODY = {"na", "none", "null", "nan"}


def read_lots(text: str, flag: str, in_parts: bool = False) -> Amount:
    """`in_parts` is for a contract whose lot is a fraction."""
    if len(text) > LONGEST_NUMBER:
        raise MatchproofError(f"{flag}: a number is over the limit of {LONGEST_NUMBER} characters.")
    if in_parts:
        if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", text.strip()):
            raise MatchproofError(f"{flag}: '{text}' is not a quantity such as 0.25, with a decimal point.")
        return Decimal(text)
    if not re.fullmatch(r"[1-9][0-9]*", text.strip()):
        raise MatchproofError(
            f"{flag}: '{text}' is not a whole number of lots above zero, with no thousands separator."
        )
    return int(text)


def book_from_sizes(text: str, in_parts: bool = False) -> list[Resting]:
    sizes = re.split(r"\s*[,;]\s*|\s+", text.strip())
    return [Resting(read_lots(size, "--resting", in_parts), name=f"T{at}") for at, size in enumerate(sizes, start=1)]


def side_from_words(text: str, side: str, in_parts: bool = False) -> list[Resting]:
    """Such as 300@202,100@market. Bids are called B1, B2 and so on, and offers S1 and S2."""
    flag, letter = ("--bids", "B") if side == "buy" else ("--offers", "S")
    orders = []
    for at, word in enumerate(re.split(r"\s*[,;]\s*", text.strip()), start=1):
        lots, _, price = (each.strip() for each in word.partition("@"))
        if not re.fullmatch(r"(?i)market|-?[0-9]{1,20}(\.[0-9]{1,20})?", price):
            raise MatchproofError(f"{flag}: write '{word}' as LOTS@PRICE or LOTS@market, such as 300@201.5.")
        limit = None if price.lower() == "market" else Decimal(price)
        orders.append(Resting(read_lots(lots, flag, in_parts), name=f"{letter}{at}", price=limit, side=side))
    return orders


def _maker(row: Row, name: str) -> str | None:
    """A yes makes the order its own market maker. Any other word names one, who may have several orders."""
    text = row.text("market_maker")
    if text.lower() in FLAGS:
        return name if row.flag("market_maker") else None
    return None if plain_name(text) in {"", *_NOBODY} else text


def _resting(row: Row, place: int, in_parts: bool) -> Resting:
    if not _TOTALS.isdisjoint(map(plain_name, row.cells)):
        raise row.error("this looks like a row of totals, not an order. Take it out.")
    name = row.required("order") if "order" in row.table else f"T{place}"
    read = row.number if in_parts else row.lots
    lots: dict[str, Any] = {
        column: read(column) for column in ("priority_taken", "visible", "showing") if row.text(column)
    }
    if not read("lots"):
        raise row.error("an order needs one lot or more.")
    return Resting(
        read("lots"),
        name=name,
        priority=row.flag("priority"),
        market_maker=_maker(row, name),
        price=row.number("price") if "price" in row.table else None,
        side=row.side("side") if "side" in row.table else None,
        **lots,
    )


def book_from_file(path: str | Path, options: TableOptions, in_parts: bool = False) -> tuple[list[Resting], str]:
    """The orders, earliest first, and a sentence on what was read and what was not."""
    orders: list[Resting] = []
    first_seen: dict[str, int] = {}
    with open_lines(path) as lines:
        table = Table(lines, with_fractions(COLUMNS) if in_parts else COLUMNS, options)
        for row in table:
            if len(orders) == MOST_ORDERS:
                raise row.error(f"the book is over the limit of {MOST_ORDERS:,} orders.")
            orders.append(order := _resting(row, len(orders) + 1, in_parts))
            if (line := first_seen.setdefault(order.name, row.line)) != row.line:
                raise row.error(f"the order {order.name} is also on line {line}.")
    if not orders:
        raise lines.error(table.header.line, "there is no order below the header.")
    said = f"Read {counted(len(orders), 'order')} from {lines.name}, taking the first row as the earliest."
    said += f" Passed over {counted(len(table.title), 'line')} above the header." * bool(table.title)
    said += f" Columns not used: {', '.join(table.unread)}." * bool(table.unread)
    return orders, said


def _change(orders: list[Resting], flag: str, word: str, **changes: Any) -> None:
    """Change the order that a word names: by its name, or else by its place from 1."""
    places = {str(at + 1): at for at in range(len(orders))} | {order.name: at for at, order in enumerate(orders)}
    if word not in places:
        names = [order.name for order in orders[:1000]]
        raise MatchproofError(f"{flag}: no order is called {word!r}.{nearest(word, names)}")
    orders[places[word]] = replace(orders[places[word]], **changes)


def marked(
    orders: Sequence[Resting],
    priority: str | None,
    taken: Amount | None,
    makers: Sequence[str],
    visible: Sequence[str],
    in_parts: bool = False,
    same_group: Sequence[str] = (),
) -> list[Resting]:
    """A book with what the flags say of its orders."""
    book = list(orders)
    if priority is not None:
        _change(book, "--priority", priority, priority=True, **({} if taken is None else {"priority_taken": taken}))
    elif taken is not None:
        raise MatchproofError("--priority-taken goes with --priority.")
    for word in makers:
        name, _, maker = word.partition("=")
        _change(book, "--market-maker", name, market_maker=maker or name)
    for word in same_group:
        _change(book, "--same-group", word, same_group=True)
    for word in visible:
        name, equals, lots = word.rpartition("=")
        if not equals:
            raise MatchproofError(f"--visible: write '{word}' as ORDER=LOTS, such as T1=10.")
        _change(book, "--visible", name, visible=read_lots(lots, "--visible", in_parts))
    return book
