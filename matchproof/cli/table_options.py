"""The options that settle how a CSV file is read. The messages of `matchproof.inputs` name them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from matchproof.inputs import TableOptions
from matchproof.inputs.headers import SEPARATORS
from matchproof.inputs.numbers import MARKS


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
        help="Your CSV file's name for a column.",
    )
    @click.option("--decimal", type=click.Choice(list(MARKS)), help="The CSV file's decimal mark, if it is in doubt.")
    @click.option("--separator", type=click.Choice(list(SEPARATORS)), help="The CSV file's separator, if in doubt.")
    @wraps(command)
    def with_table(*args: Any, column: dict[str, str], decimal: str, separator: str, **others: Any) -> Any:
        return command(*args, table=TableOptions(column, MARKS.get(decimal), SEPARATORS.get(separator)), **others)

    return with_table
