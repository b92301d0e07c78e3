"""From an engine SPEC to a client."""

import shlex
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from pkgutil import resolve_name

from matchproof.engines.client import Client
from matchproof.engines.fixed.engine import FixedEnvironment
from matchproof.engines.fixed.matching import out_of_reach
from matchproof.engines.greeter import Greeter
from matchproof.engines.in_process import InProcessEngine
from matchproof.engines.stdio import StdioEngine
from matchproof.engines.target import Target
from matchproof.engines.trace import traced
from matchproof.errors import MatchproofError
from matchproof.protocol import feed, reports
from matchproof.protocol.engine import Engine
from matchproof.rulebook.library import shelf

REFERENCE_FACTORY = "matchproof.reference_engine:ReferenceEngine"
FORMS = "reference, python:MODULE:FACTORY, stdio:COMMAND, http(s)://URL or fix://HOST:PORT"


def _python_command(rest: str, config: Path | None = None) -> list[str]:
    module, _, factory = rest.rpartition(":")
    if not module or not factory:
        raise MatchproofError(f"python:{rest} names no factory. Write python:MODULE:FACTORY.")
    host = Path(__file__).with_name("python_host.py")
    beside_config = [str(config.absolute().parent)] if config else []
    return [sys.executable, "-P", str(host), module, factory, *beside_config, *sys.path]


def _stdio_command(rest: str) -> list[str]:
    try:
        command = shlex.split(rest)
    except ValueError as error:
        raise MatchproofError(f"Cannot read the command after stdio: ({error}).") from None
    if not command:
        raise MatchproofError("stdio: names no command. Write stdio:COMMAND.")
    return command


def connector(target: Target) -> Callable[[], Engine]:
    """What starts, or starts again, the engine that a target names."""
    scheme, _, rest = target.spec.partition(":")
    if target.spec == "reference":
        return partial(InProcessEngine, partial(resolve_name(REFERENCE_FACTORY), functions=shelf().functions))
    if scheme == "python":
        return partial(StdioEngine, _python_command(rest, target.config), target.timeout)
    if scheme == "stdio":
        return partial(StdioEngine, _stdio_command(rest), target.timeout)
    if scheme in ("http", "https"):
        from matchproof.engines.http import HttpEngine  # requests is slow to import

        return partial(HttpEngine, target)
    if scheme == "fix":
        from matchproof.engines.fix.adapter import fix_connector

        return fix_connector(target)
    raise MatchproofError(f"{target.label!r} is not an engine. Write {FORMS}.")


def described_connector(target: Target, connect: Callable[[], Engine] | None = None) -> Callable[[], Engine]:
    """The connector, with the trace and the configured greeting where the target has them."""
    connect, greeting = connect or connector(target), target.greeting
    if target.trace:
        connect = traced(connect, target)
    if greeting and target.spec.startswith("fix:"):  # it carries no feed, and always has reports
        greeting = replace(greeting, capabilities=greeting.capabilities - {feed.CAPABILITY} | {reports.CAPABILITY})
    return partial(Greeter, connect, greeting) if greeting else connect


def open_client(target: Target, meanwhile: Callable[[], object] = lambda: None) -> Client:
    """A client whose engine has greeted. `meanwhile` is called each time that the engine is starting up."""
    waived, connect = dict(target.waivers), connector(target)
    described = described_connector(target, connect)

    def start() -> Engine:
        engine = described()
        meanwhile()
        return engine

    client = Client(start, target.label, target.venues, waived=waived, pins=target.pins)
    if target.fixed:
        environment = FixedEnvironment(client, target.redact)
        client = Client(lambda: environment, target.label, target.venues, fixed=True, waived=waived, pins=target.pins)
    try:
        _ = client.greeting
    except BaseException as error:
        client.close()
        if isinstance(error, MatchproofError):
            error.args = (target.redact(str(error)),)
        raise
    client.connector = connect
    client.out_of_reach |= getattr(connect, "out_of_reach", dict)()
    if target.fixed:
        client.out_of_reach |= out_of_reach(client.claims)
    return client
