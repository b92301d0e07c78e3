"""matchproof serve"""

import sys
from contextlib import suppress
from io import BufferedIOBase
from typing import cast

import click

from matchproof.protocol.engine import Engine
from matchproof.serve.reference import reference_engine
from matchproof.serve.stdio import serve_stdio

PORT = click.IntRange(0, 65535)


def _serve_http(engine: Engine, host: str, port: int) -> None:
    from matchproof.serve.http import EngineServer

    with EngineServer(engine, host, port) as server:
        click.echo(f"Serving the reference engine at {server.url}", err=True)
        server.serve_forever()


@click.command("serve", short_help="Put the reference engine behind a transport.")
@click.option("--stdio", is_flag=True, help="One JSON request a line on standard input.")
@click.option("--http", "http_port", type=PORT, metavar="PORT", help="One JSON request a POST. 0 takes a free port.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--reading", "readings", multiple=True, metavar="POINT=READING", help="Take another open reading.")
def command(stdio: bool, http_port: int | None, host: str, readings: tuple[str, ...]) -> None:
    """Put the reference engine behind a transport. It has no authentication, and one client at a time."""
    if stdio + (http_port is not None) != 1:
        raise click.UsageError("Choose one of --stdio and --http PORT.")
    engine = reference_engine(readings)
    with suppress(KeyboardInterrupt):
        if http_port is not None:
            _serve_http(engine, host, http_port)
        else:
            serve_stdio(engine, cast(BufferedIOBase, sys.stdin.buffer), sys.stdout.buffer)
