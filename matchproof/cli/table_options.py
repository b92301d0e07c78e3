"""The options that settle how a CSV file is read. The messages of `matchproof.inputs` name them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from matchproof.audit.columns import COLUMNS as OF_A_LOG
from matchproof.engines.config import configured_words
from matchproof.explain.books import COLUMNS as OF_A_BOOK
from matchproof.inputs import TableOptions
from matchproof.inputs.headers import SEPARATORS
from matchproof.inputs.numbers import MARKS

_SAME = {"lots": "quantity", "quantity": "lots"}  # in a book, and in a log


def _read_mapping(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    mapping: dict[str, str] = {}
    for value in values:
        name, _, header = (part.strip() for part in value.partition("="))
        if not name or not header:
            raise click.BadParameter(f"write '{value}' as NAME=HEADER, such as price=LimitPx")
        if mapping.setdefault(name, header) != header:
            raise click.BadParameter(f"{name} is given twice")
    return mapping


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds --column, --decimal and --separator, which reach the command as `table: TableOptions`."""

    @click.option(
        "--column",
        multiple=True,
        metavar="NAME=HEADER",
        callback=_read_mapping,
        help="Your file's name for a column.",
    )
    @click.option("--decimal", type=click.Choice(list(MARKS)), help="The CSV file's decimal mark, if it is in doubt.")
    @click.option("--separator", type=click.Choice(list(SEPARATORS)), help="The CSV file's separator, if in doubt.")
    @wraps(command)
    def with_table(*args: Any, column: dict[str, str], decimal: str, separator: str, **others: Any) -> Any:
        known = dict.fromkeys(each.name for each in (*OF_A_LOG, *OF_A_BOOK))
        usual = configured_words("columns", known, others.get("config"), others.get("no_config", False))
        usual = {ours: usual[other] for ours, other in _SAME.items() if other in usual} | usual
        table = TableOptions(column, MARKS.get(decimal), SEPARATORS.get(separator), usual)
        return command(*args, table=table, **others)

    return with_table
