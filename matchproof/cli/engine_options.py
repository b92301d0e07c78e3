"""The options that say which engine to test, for every command that talks to one."""

import math
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from matchproof.adapters.spec import FORMS
from matchproof.adapters.target import DEFAULT_TIMEOUT, TOKEN_VARIABLE, Target

FILE = click.Path(dir_okay=False, path_type=Path)


def _read_headers(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    pairs = [value.partition(":") for value in values]
    if not all(name.strip() and colon for name, colon, _ in pairs):
        raise click.BadParameter("write it as 'Name: value'")  # the value may be a secret: do not repeat it
    return tuple((name.strip(), value.strip()) for name, _, value in pairs)


def _read_timeout(ctx: click.Context, option: click.Parameter, value: float) -> float:
    if not (math.isfinite(value) and 0 < value <= 86_400):
        raise click.BadParameter("give a number of seconds above 0, up to 86400")
    return value


_OPTIONS = [
    click.option("--engine", default="reference", show_default=True, metavar="SPEC", help=f"{FORMS}."),
    click.option(
        "--timeout",
        default=DEFAULT_TIMEOUT,
        callback=_read_timeout,
        show_default=True,
        metavar="SECONDS",
        help="The time allowed for each request.",
    ),
    click.option(
        "--header",
        multiple=True,
        callback=_read_headers,
        metavar="'NAME: VALUE'",
        help="An HTTP header to send. Repeatable.",
    ),
    click.option("--token-env", metavar="VARIABLE", help=f"Holds an HTTP bearer token.  [default: {TOKEN_VARIABLE}]"),
    click.option("--ca-bundle", type=click.Path(path_type=Path), metavar="FILE", help="The certificates to trust."),
]


def engine_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options to a command, which receives them as one `target`."""

    @wraps(command)
    def with_target(
        engine: str, timeout: float, header: Any, token_env: str | None, ca_bundle: Path | None, **others: Any
    ) -> None:
        command(target=Target(engine, timeout, header, token_env, ca_bundle), **others)

    decorated: Callable[..., None] = with_target
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
