"""matchproof explain"""

import json
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from matchproof.cli.rulebook_options import only_contract, rulebook_options
from matchproof.cli.table_options import table_options
from matchproof.explain.auction import auction_explanation
from matchproof.explain.books import book_from_file, book_from_sizes, marked, read_lots, side_from_words
from matchproof.explain.explanation import Data, explanation
from matchproof.explain.question import Amount, Question, Resting, contract_called
from matchproof.explain.text import as_text, auction_as_text
from matchproof.files import check_writable, write_text
from matchproof.inputs import TableOptions, read_number
from matchproof.rulebook.library import shelf
from matchproof.text import one_line

LOTS = click.IntRange(0)
OF_AN_ALLOCATION = {
    "--resting",
    "--incoming",
    "--side",
    "--limit",
    "--priority",
    "--priority-taken",
    "--cap",
    "--collar",
}
OF_AN_ALLOCATION |= {"--market-maker", "--visible", "--same-group", "--compare"}


def _read_limit(ctx: click.Context, option: click.Parameter, value: str | None) -> Decimal | None:
    if value is not None and "," in value:
        raise click.BadParameter("write it with a decimal point and no comma, such as 98.005")
    try:
        return None if value is None else read_number(value, ".")
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


def _orders(in_words: list[Resting], book: str | None, table: TableOptions, in_parts: bool, ways: str) -> list[Resting]:
    if bool(in_words) == (book is not None):
        raise click.UsageError(f"Give the resting orders with one of {ways} and --book FILE.")
    if book is None:
        if table != TableOptions():
            raise click.UsageError("--column, --decimal and --separator go with --book.")
        return in_words
    orders, said = book_from_file(book, table, in_parts)
    click.echo(one_line(said), err=True)
    return orders


def _refuse_options_of_an_allocation() -> None:
    context = click.get_current_context()
    for option in context.command.params:
        is_given = context.get_parameter_source(option.name or "") == click.core.ParameterSource.COMMANDLINE
        if is_given and option.opts[0] in OF_AN_ALLOCATION:
            raise click.UsageError(f"{option.opts[0]} does not go with --auction.")


def _write(data: Data, text: Callable[[Data], str], json_file: Path | None) -> None:
    if json_file == Path("-"):
        click.echo(json.dumps(data, indent=2))
        return
    if json_file is not None:
        check_writable(json_file)
        write_text(json_file, json.dumps(data, indent=2) + "\n")
    click.echo(text(data))


@click.command("explain", short_help="Work an allocation or an auction step by step.")
@click.option(
    "--contract", metavar="NAME", help="Such as short-sterling or gold. A rulebook's only one goes without saying."
)
@click.option("--date", metavar="YYYY-MM-DD", help="The day of the trade. Short Sterling and Euroswiss need it.")
@click.option("--resting", metavar="LOTS,LOTS,...", help="The orders at one price, earliest first: T1, T2 and so on.")
@click.option("--book", metavar="FILE", help="The resting orders from a CSV file instead; - for standard input.")
@click.option("--incoming", metavar="LOTS", help="The size of the incoming order.")
@click.option("--side", type=click.Choice(["buy", "sell"], case_sensitive=False), help="The incoming order's side.")
@click.option("--limit", metavar="PRICE", callback=_read_limit, help="Its limit, for a book with prices.")
@click.option("--priority", metavar="ORDER", help="The order that holds priority. None does unless you say so.")
@click.option("--priority-taken", metavar="LOTS", help="What it has already traded with priority.")
@click.option("--cap", type=LOTS, metavar="LOTS", help="Time pro rata: the most that it takes with priority.")
@click.option("--collar", type=LOTS, metavar="LOTS", help="Time pro rata: the size that it must be above.")
@click.option("--market-maker", multiple=True, metavar="ORDER[=FIRM]", help="A designated market maker's order.")
@click.option("--visible", multiple=True, metavar="ORDER=LOTS", help="An iceberg, and its visible quantity.")
@click.option("--same-group", multiple=True, metavar="ORDER", help="An order of the incoming order's own group.")
@click.option("--auction", metavar="PRICE", callback=_read_limit, help="Work an auction, with this reference price.")
@click.option("--bids", metavar="LOTS@PRICE,...", help="An auction's bids, earliest first. A price may be market.")
@click.option("--offers", metavar="LOTS@PRICE,...", help="Its offers.")
@click.option("--environment", type=click.Choice(["live", "test"]), default="live", show_default=True)
@click.option("--reading", multiple=True, metavar="POINT=READING", help="Take this reading of an open point.")
@click.option("--compare", is_flag=True, help="Put the two time pro rata formulas side by side.")
@table_options
@click.option(
    "--json",
    "json_file",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="Write the explanation as JSON; - prints it in place of the text.",
)
@rulebook_options
def command(
    resting: str | None,
    book: str | None,
    incoming: str | None,
    priority: str | None,
    priority_taken: str | None,
    market_maker: tuple[str, ...],
    visible: tuple[str, ...],
    same_group: tuple[str, ...],
    auction: Decimal | None,
    bids: str | None,
    offers: str | None,
    reading: tuple[str, ...],
    compare: bool,
    table: TableOptions,
    json_file: Path | None,
    **market: Any,
) -> None:
    """Say who gets what from an incoming order or an auction, and why, with the clause for each step.

    \b
    matchproof explain --contract short-sterling --date 2013-06-03 \\
        --resting 50,100,100,200,200,200,1000,1500 --incoming 250
    matchproof explain --rulebook xetra --auction 200 --bids 400@202,200@201 --offers 300@199,200@198
    """
    if market["contract"] is None:
        if (only := only_contract()) is None:
            raise click.UsageError(f"Missing option '--contract': one of {', '.join(c.name for c in shelf().traded)}.")
        market["contract"] = only.name
    contract, readings = contract_called(market["contract"]), dict(each.partition("=")[::2] for each in reading)
    in_parts = bool(contract.lot % 1)
    if auction is not None:
        _refuse_options_of_an_allocation()
        sides = (side_from_words(text, side, in_parts) for text, side in ((bids, "buy"), (offers, "sell")) if text)
        orders = _orders([each for side in sides for each in side], book, table, in_parts, "--bids with --offers,")
        if book is not None and any(each.price is None for each in orders):
            raise click.UsageError(
                "An auction's book needs a column of prices. Market orders go in --bids or --offers."
            )
        _write(auction_explanation(orders, contract, auction, readings), auction_as_text, json_file)
        return
    if bids or offers:
        raise click.UsageError("--bids and --offers go with --auction PRICE, which gives the reference price.")
    if incoming is None:
        raise click.UsageError("Missing option '--incoming'.")
    sizes = [] if resting is None else book_from_sizes(resting, in_parts)
    orders = _orders(sizes, book, table, in_parts, "--resting LOTS,LOTS,...")
    taken: Amount | None = None if priority_taken is None else 0
    if priority_taken not in (None, "0"):
        taken = read_lots(priority_taken or "", "--priority-taken", in_parts)
    orders = marked(orders, priority, taken, market_maker, visible, in_parts, same_group)
    question = Question.of(orders, read_lots(incoming, "--incoming", in_parts), readings=readings, **market)
    _write(explanation(question, compare), as_text, json_file)
