"""The options that say which engine to test, for every command that talks to one."""

import math
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from matchproof.cli.parameters import rulebook_option
from matchproof.cli.rulebook_options import use_rulebooks
from matchproof.engines.config import FILE_NAME, build_target, configured_rulebooks, description
from matchproof.engines.spec import FORMS
from matchproof.engines.target import DEFAULT_TIMEOUT, TOKEN_VARIABLE
from matchproof.files import note_input
from matchproof.text import printable

FILE = click.Path(dir_okay=False, path_type=Path)
_FIELDS = {  # of a Target, by flag
    "engine": "spec",
    "timeout": "timeout",
    "header": "headers",
    "token_env": "token_variable",
    "ca_bundle": "ca_bundle",
    "trace": "trace",
    "rulebooks": "rulebooks",
}


def _read_headers(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    pairs = [value.partition(":") for value in values]
    if not all(name.strip() and colon for name, colon, _ in pairs):
        raise click.BadParameter("write it as 'Name: value'")  # the value may be a secret: do not repeat it
    return tuple((name.strip(), value.strip()) for name, _, value in pairs)


def _read_timeout(ctx: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not (math.isfinite(value) and 0 < value <= 86_400):
        raise click.BadParameter("give a number of seconds above 0, up to 86400")
    return value


_OPTIONS = [
    rulebook_option,
    click.option("--engine", metavar="SPEC", help=f"{FORMS}.  [default: reference]"),
    click.option("--config", type=FILE, help=f"Describes the engine; flags override it.  [default: ./{FILE_NAME}]"),
    click.option("--no-config", is_flag=True, help=f"Ignore ./{FILE_NAME}."),
    click.option(
        "--timeout",
        type=float,
        callback=_read_timeout,
        metavar="SECONDS",
        help=f"The time allowed for each request.  [default: {DEFAULT_TIMEOUT:g}]",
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
    click.option("--trace", type=FILE, help="Record every request and reply, as JSON Lines."),
]


def engine_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options to a command, which receives them as one `target`."""

    @wraps(command)
    def with_target(config: Path | None, no_config: bool, **others: Any) -> None:
        use_rulebooks(others["rulebooks"] or configured_rulebooks(config, no_config))
        target = build_target(config, no_config, **{field: others.pop(flag) for flag, field in _FIELDS.items()})
        for path in target.files():
            note_input(path)
        for line in description(target):
            click.echo(printable(line), err=True)
        command(target=target, **others)

    decorated: Callable[..., None] = with_target
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
