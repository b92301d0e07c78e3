"""matchproof smoke"""

import json
import shlex
import sys
import textwrap
from collections.abc import Callable, Iterator
from functools import partial

import click

from matchproof.cli.engine_options import engine_options
from matchproof.cli.starting import fix_habits
from matchproof.cli.starting.smoke import SmokeStep, Walk, venue_for
from matchproof.engines.client import Client
from matchproof.engines.fix.counterparty import Counterparty
from matchproof.engines.target import Target
from matchproof.errors import EngineError, MatchproofError, Mismatch, SettingNeeded, Unsupported, nearest
from matchproof.protocol.client import Exchange
from matchproof.protocol.codec import excerpt
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue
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
    except SettingNeeded as error:
        _say(target, "FAILED", step.title, str(error))
        return False
    else:
        _say(target, "ok", step.title, *step.seen())
    return True


def _needed(settings: fix_habits.Settings, before: fix_habits.Settings) -> list[str]:
    return [f"It needs {key}={value}." for key, value in settings.items() if before.get(key) != value]


def _steps(client: Client, venue: Venue, settings: fix_habits.Settings) -> Iterator[SmokeStep]:
    """Over FIX the gateway's habits come first, and the settings that they need are added to `settings`."""

    def seen(before: fix_habits.Settings, more: Callable[[], list[str]]) -> list[str]:
        return [*_needed(settings, before), *more()]

    if isinstance(client.connector, Counterparty):
        habits = fix_habits.Habits(client, client.connector, venue, settings)
        for each in habits.each():
            found = partial(seen, dict(settings), each.seen)
            yield SmokeStep(each.title, partial(habits.take, each), each.advice, each.essential, found)
    yield from Walk(client, venue).steps()


def _say_settings(settings: fix_habits.Settings) -> None:
    if settings:
        click.echo("\nAdd these settings to matchproof.toml, or to the address as ?KEY=VALUE&...\n")
        click.echo(textwrap.indent("\n".join(fix_habits.as_toml(settings)), "    "))


def _greet(target: Target, settings: fix_habits.Settings) -> Client:
    try:
        client = fix_habits.open_tuned(target, settings)
    except MatchproofError as error:
        if str(error).startswith("No greeting"):
            _say(target, "FAILED", "It greets", f"Mend: {_GREETING_ADVICE}")
        raise
    engine, known = client.greeting, known_capabilities()
    _say(target, "ok", f"It greets as {engine.name} {engine.version}".rstrip(), *_needed(settings, {}))
    for name in sorted(engine.capabilities - known.keys()):
        _say(target, "note", f"It claims {name}, which the suite does not know.{nearest(name, known, 1)}")
    return client


@click.command("smoke", short_help="Check an adapter step by step, and say what to mend.")
@engine_options
def command(target: Target) -> None:
    """Check that an adapter speaks the protocol, one step at a time. This is no verdict on the engine.

    Over FIX it first tries the gateway's habits, and prints the settings that they need.

    It sends real orders: point it at test systems only.

    Exit status: 0 ready for the suite, 1 something to mend or to set, 2 it could not be checked.
    """
    failures, settings = 0, fix_habits.Settings()
    try:
        with _greet(target, settings) as client:
            if (venue := venue_for(client)) is None:
                where = " for a market in the configuration" * target.fixed
                needed = ", ".join(dict.fromkeys(contract.capability for contract in shelf().traded))
                raise MatchproofError(f"To be sent orders, the engine must claim one of {needed}{where}.")
            for step in _steps(client, venue, settings):
                if not _take(target, client, step):
                    failures += 1
                    if step.essential:
                        click.echo("\nThe later steps build on that one. Mend it, and run this again.")
                        sys.exit(DOES_NOT_CONFORM)
    finally:
        _say_settings(settings)
    if failures:
        click.echo(f"\n{counted(failures, 'step')} to mend.")
        sys.exit(DOES_NOT_CONFORM)
    ready = "With those the gateway is ready" if settings else "The adapter is ready"
    click.echo(f"\n{ready}. Next: {shlex.join(['matchproof', 'run', *target.command_words()])}")
    sys.exit(DOES_NOT_CONFORM if settings else 0)
