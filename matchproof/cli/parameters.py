"""Options, and kinds of value, that several commands take."""

import re

import click

_UNITS = {"": 1, "s": 1, "m": 60, "h": 3600}

rulebook_option = click.option(
    "--rulebook",
    "rulebooks",
    multiple=True,
    metavar="NAME|DIR",
    help="A bundled rulebook, or a folder of your own. Repeatable.  [default: the five notices and the common rules]",
)


def read_shard(ctx: click.Context, option: click.Parameter, value: str | None) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", value or "1/1")
    if found is None or not 1 <= int(found[1]) <= int(found[2]):
        raise click.BadParameter("write it as I/N, with I from 1 to N, such as 2/4")
    return int(found[1]), int(found[2])


def read_duration(ctx: click.Context, option: click.Parameter, value: str | None) -> float | None:
    if value is None:
        return None
    found = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?)([smh]?)", value)
    if found is None or not float(found[1]):
        raise click.BadParameter("write it as seconds, minutes or hours, such as 90s, 10m or 2h")
    return float(found[1]) * _UNITS[found[2]]
