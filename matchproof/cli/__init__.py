"""The command line. Each module in `commands` is one subcommand, and defines `command`."""

import importlib
import pkgutil
import signal
import sys
from types import FrameType
from typing import Any

import click

from matchproof import __version__
from matchproof.cli import commands
from matchproof.errors import MatchproofError
from matchproof.text import printable

INTERRUPTED = 130


class _Commands(click.Group):
    """Imports only the subcommand that is used, so that `serve` starts quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(
            (module.name for module in pkgutil.iter_modules(commands.__path__)), key=lambda name: name != "run"
        )

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except MatchproofError as error:
            click.echo(f"Error: {printable(str(error))}", err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="matchproof")
def cli() -> None:
    """Test a matching engine, clause by clause, against five exchange notices.

    The suite sends real orders: point it at test systems only.
    """


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt


def main() -> None:
    for number in (signal.SIGTERM, signal.SIGHUP):  # unwind as for Ctrl-C, so that no engine outlives us
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _interrupt)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="matchproof")
