"""matchproof serve"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from io import BufferedIOBase
from pathlib import Path
from typing import Any, cast

import click

from matchproof.cli.parameters import rulebook_option
from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Engine
from matchproof.serve.reference import Functions, reference_engine
from matchproof.serve.stdio import serve_stdio

PORT = click.IntRange(0, 65535)
FILE = click.Path(dir_okay=False, path_type=Path)


def _functions_of(rulebooks: tuple[str, ...]) -> Functions:
    """Puts those that are named in use. The bundled ones have no functions, and are slow to load."""
    if not rulebooks:
        return {}
    from matchproof.cli.rulebook_options import use_rulebooks
    from matchproof.rulebook.library import shelf

    use_rulebooks(rulebooks)
    return shelf().functions


def _serve_http(engine: Engine, host: str, port: int) -> None:
    from matchproof.serve.http import EngineServer

    with EngineServer(engine, host, port) as server:
        click.echo(f"Serving the reference engine at {server.url}", err=True)
        server.serve_forever()


def _say(line: str) -> None:
    with suppress(OSError):  # nobody may be reading
        click.echo(line, err=True)


def _serve_fix(
    make_engine: Callable[[], Engine],
    host: str,
    port: int,
    date: str | None,
    market: Path | None,
    remap: tuple[str, ...],
    tls_cert: Path | None,
    verbose: bool,
) -> None:
    import ssl

    from matchproof.serve.fix import FixServer
    from matchproof.serve.fix_market import opening_reset

    if not all(each.startswith(("tag.", "value.")) and "=" in each for each in remap):
        raise click.UsageError("Write --remap as tag.NAME=NUMBER or value.NAME=TEXT.")
    tls = None
    if tls_cert is not None:
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        try:
            tls.load_cert_chain(tls_cert, password="")
        except OSError as error:
            raise MatchproofError(f"Cannot read a certificate and its key from {tls_cert}: {error.strerror}.") from None
    reset = opening_reset(date, market)
    pairs = [each.partition("=")[::2] for each in remap]
    server = FixServer(make_engine, reset, host, port, pairs, tls)
    _say(f"Serving the reference engine at {server.url}{'?tls=true' if tls else ''}")
    _say(f"The clock stands at {reset['time']}. Symbols: {', '.join(each['symbol'] for each in reset['instruments'])}")
    if verbose:
        server.log = _say
    server.serve_forever()


@click.command("serve", short_help="Put the reference engine behind a transport.")
@click.option("--stdio", is_flag=True, help="One JSON request a line on standard input.")
@click.option("--http", "http_port", type=PORT, metavar="PORT", help="One JSON request a POST. 0 takes a free port.")
@click.option("--fix", "fix_port", type=PORT, metavar="PORT", help="FIX 5.0 SP2, 4.4 and 4.2, with any CompIDs.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--reading", "readings", multiple=True, metavar="POINT=READING", help="Take another open reading.")
@click.option("--date", metavar="DATE", help="FIX: the market's date, or its time in UTC.  [default: 2015-10-20]")
@click.option("--market", type=FILE, metavar="FILE", help='FIX: JSON with the "instruments" to list.')
@click.option("--remap", multiple=True, metavar="KEY=VALUE", help="FIX: another tag or value, as tag.visible=111.")
@click.option("--tls-cert", type=FILE, metavar="FILE", help="FIX: use TLS, with this PEM certificate and key.")
@click.option("--verbose", is_flag=True, help="FIX: say who logs on and off, and why.")
@rulebook_option
def command(
    rulebooks: tuple[str, ...],
    stdio: bool,
    http_port: int | None,
    fix_port: int | None,
    host: str,
    readings: tuple[str, ...],
    **fix: Any,
) -> None:
    """Put the reference engine behind a transport. It has no authentication. It takes one client at a time, except
    over FIX, where sessions share a market."""
    if stdio + (http_port is not None) + (fix_port is not None) != 1:
        raise click.UsageError("Choose one of --stdio, --http PORT and --fix PORT.")
    if fix_port is None and (given := [name for name, value in fix.items() if value]):
        raise click.UsageError(f"--{given[0].replace('_', '-')} goes with --fix.")
    make_engine = partial(reference_engine, readings, _functions_of(rulebooks))
    with suppress(KeyboardInterrupt):
        if fix_port is not None:
            _serve_fix(make_engine, host, fix_port, **fix)
        elif http_port is not None:
            _serve_http(make_engine(), host, http_port)
        else:
            serve_stdio(make_engine(), cast(BufferedIOBase, sys.stdin.buffer), sys.stdout.buffer)
