"""The command line. Each module in `commands` is one subcommand, and defines `command`."""

import gc
import importlib
import os
import pkgutil
import signal
import sys
import traceback
from contextlib import suppress
from types import FrameType
from typing import Any

import click

from matchproof import __version__
from matchproof.cli import commands
from matchproof.errors import MatchproofError
from matchproof.files import guarding_inputs
from matchproof.text import printable

NO_VERDICT, INTERRUPTED = 2, 130
TRACEBACK_VARIABLE = "MATCHPROOF_TRACEBACK"


def _in_words(error: BaseException) -> str:
    from concurrent.futures import BrokenExecutor  # slow to import

    if isinstance(error, MatchproofError):
        return str(error)
    if isinstance(error, BrokenExecutor):
        return "A worker process ended before its work was done, so there is no verdict. Was it killed?"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.strerror}{f': {error.filename}' if error.filename else ''}."
    return (
        f"Matchproof itself failed, so there is no verdict. {type(error).__name__}: {error}\n"
        f"Set {TRACEBACK_VARIABLE}=1 to see where."
    )


def _tell(error: BaseException) -> None:
    with suppress(OSError):
        if os.environ.get(TRACEBACK_VARIABLE):
            traceback.print_exception(error)
        click.echo(f"Error: {printable(_in_words(error))}", err=True)


# Young garbage is freed while it is still in the processor's cache, and what lives long is seldom looked at.
COLLECTION_THRESHOLDS = (5000, 20, 100)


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
            with guarding_inputs():
                try:
                    return super().invoke(ctx)
                finally:
                    sys.stdout.flush()  # now, so that a full disk is told like any other failure
        except (click.ClickException, click.exceptions.Exit, SystemExit):
            raise
        except (KeyboardInterrupt, click.Abort):
            click.echo("\nInterrupted.", err=True)
            ctx.exit(INTERRUPTED)
        except BaseException as error:  # noqa: BLE001 - Python's own status, 1, would say "does not conform"
            _tell(error)
            ctx.exit(NO_VERDICT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="matchproof")
def cli() -> None:
    """Test a matching engine, clause by clause, against five exchange notices or a rulebook of your own.

    The suite sends real orders: point it at test systems only.
    """


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt


def main() -> None:
    gc.set_threshold(*COLLECTION_THRESHOLDS)
    for number in (signal.SIGTERM, signal.SIGHUP):  # unwind as for Ctrl-C, so that no engine outlives us
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _interrupt)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="matchproof")
    except Exception as error:  # noqa: BLE001 - such as a dependency that cannot be imported for --help
        _tell(error)
        sys.exit(NO_VERDICT)
    finally:
        gc.freeze()  # Python would go through every object as it ends
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except OSError:  # it has been told; Python would try again as it ends, and change the status
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
