"""matchproof smoke"""

import json
import shlex
import sys
import textwrap

import click

from matchproof.cli.engine_options import engine_options
from matchproof.cli.starting.smoke import SmokeStep, Walk, venue_for
from matchproof.engines.client import Client
from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.errors import EngineError, MatchproofError, Mismatch, Unsupported, nearest
from matchproof.protocol.client import Exchange
from matchproof.protocol.codec import excerpt
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.library import shelf
from matchproof.runner.results import DOES_NOT_CONFORM
from matchproof.text import counted, printable

_COLOURS = {"ok": "green", "FAILED": "red", "skipped": "yellow", "note": "yellow"}
_GREETING_ADVICE = (
    'The engine must be reachable, and answer {"op": "hello"} with {"protocol": 1, "name": "...", "version": "...", '
    '"capabilities": [...]}. On stdio, write each reply as one line and flush it, and log to stderr. '
    "If it cannot greet, give its capabilities in matchproof.toml."
)


def _say(target: Target, status: str, title: str, *details: str) -> None:
    click.echo(click.style(f"{status:8}", fg=_COLOURS[status]) + printable(target.redact(title)))
    for detail in details:
        click.echo(textwrap.indent(printable(target.redact(detail)), " " * 10))


def _last_exchange(target: Target, transcript: list[Exchange]) -> list[str]:
    pairs = zip(("Sent", "Got "), transcript[-1], strict=True) if transcript else ()
    return [f"{word} {excerpt(json.dumps(target.redact(each), default=repr), 400)}" for word, each in pairs if each]


def _take(target: Target, client: Client, step: SmokeStep) -> bool:
    """Whether nothing needs mending."""
    client.transcript = []
    try:
        step.take()
    except Unsupported as reason:
        _say(target, "skipped", step.title, str(reason))
        if step.essential:
            raise MatchproofError("Nearly every scenario needs that step, so nothing more can be checked.") from None
    except (Mismatch, EngineError) as error:
        cause = [line for line in str(error).splitlines() if not line.startswith("Request: ")]
        _say(target, "FAILED", step.title, *cause, *_last_exchange(target, client.transcript), f"Mend: {step.advice}")
        return False
    else:
        _say(target, "ok", step.title)
    return True


def _greet(target: Target) -> Client:
    try:
        client = open_client(target)
    except MatchproofError as error:
        if str(error).startswith("No greeting"):
            _say(target, "FAILED", "It greets", f"Mend: {_GREETING_ADVICE}")
        raise
    engine, known = client.greeting, known_capabilities()
    _say(target, "ok", f"It greets as {engine.name} {engine.version}".rstrip())
    for name in sorted(engine.capabilities - known.keys()):
        _say(target, "note", f"It claims {name}, which the suite does not know.{nearest(name, known, 1)}")
    return client


@click.command("smoke", short_help="Check an adapter step by step, and say what to mend.")
@engine_options
def command(target: Target) -> None:
    """Check that an adapter speaks the protocol, one step at a time. This is no verdict on the engine.

    It sends real orders: point it at test systems only.

    Exit status: 0 ready for the suite, 1 something to mend, 2 it could not be checked.
    """
    failures = 0
    with _greet(target) as client:
        if (venue := venue_for(client)) is None:
            where = " for a market in the configuration" * target.fixed
            needed = ", ".join(dict.fromkeys(contract.capability for contract in shelf().traded))
            raise MatchproofError(f"To be sent orders, the engine must claim one of {needed}{where}.")
        for step in Walk(client, venue).steps():
            if not _take(target, client, step):
                failures += 1
                if step.essential:
                    click.echo("\nThe later steps build on that one. Mend it, and run this again.")
                    sys.exit(DOES_NOT_CONFORM)
    if failures:
        click.echo(f"\n{counted(failures, 'step')} to mend.")
        sys.exit(DOES_NOT_CONFORM)
    click.echo(f"\nThe adapter is ready. Next: {shlex.join(['matchproof', 'run', *target.command_words()])}")
