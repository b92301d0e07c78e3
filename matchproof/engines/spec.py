"""From an engine SPEC to a client."""

import shlex
import sys
from collections.abc import Callable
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


def described_connector(target: Target) -> Callable[[], Engine]:
    """The connector, with the trace and the configured greeting where the target has them."""
    connect = traced(connector(target), target) if target.trace else connector(target)
    return partial(Greeter, connect, target.greeting) if target.greeting else connect


def open_client(target: Target) -> Client:
    """A client whose engine has greeted."""
    waived = dict(target.waivers)
    client = Client(described_connector(target), target.label, target.venues, waived=waived, pins=target.pins)
    if target.fixed:
        environment = FixedEnvironment(client, target.redact)
        client = Client(lambda: environment, target.label, target.venues, fixed=True, waived=waived, pins=target.pins)
    try:
        _ = client.greeting
    except BaseException as error:
        client.close()
        if isinstance(error, MatchproofError):
            raise MatchproofError(target.redact(str(error))) from None
        raise
    if target.fixed:
        client.out_of_reach |= out_of_reach(client.claims)
    return client
