"""An engine to test, and how to reach it."""

import os
import re
import shlex
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote

from matchproof.errors import MatchproofError
from matchproof.protocol.engine import Greeting
from matchproof.rulebook.venue import Venue

DEFAULT_TIMEOUT = 30.0
TOKEN_VARIABLE = "MATCHPROOF_TOKEN"
HIDDEN = "[hidden]"
_SHORTEST_SECRET = 4  # hiding anything shorter would garble prices and ids
_FIX_SECRET = re.compile(r"(\w+\.)?(logon\.|password=)")  # of the first session, or of a further one
_URL_SECRETS = re.compile(r"^\w+://(?:(?P<login>[^/?#]*)@)?[^?#]*(?:\?(?P<query>[^#]*))?")


@dataclass(frozen=True)
class Target:
    spec: str = "reference"
    timeout: float = DEFAULT_TIMEOUT  # seconds for each request
    headers: tuple[tuple[str, str], ...] = ()
    token_variable: str | None = None  # names the environment variable that holds a bearer token
    ca_bundle: Path | None = None
    venues: tuple[Venue, ...] = ()  # the engine's own markets for generated orders; none for the notices'
    pins: tuple[tuple[str, str], ...] = ()  # open points, each with the reading that binds this engine
    fix: tuple[tuple[str, str], ...] = field(default=(), repr=False)  # the [fix] table; a URL's query overrides it
    greeting: Greeting | None = None  # for an engine that cannot greet
    fixed: bool = False  # the venues are all that there is, and nothing can be reset
    trace: Path | None = None
    config: Path | None = None  # the file that was read
    from_config: frozenset[str] = frozenset()  # the fields that it gave and no flag overrode
    ignores_config: bool = False
    rulebooks: tuple[str, ...] = ()  # names and folders; none for the default ones
    waivers: tuple[tuple[str, str], ...] = ()  # clauses whose failures are advisory, each with the reason

    def files(self) -> list[Path]:
        """Those that reaching the engine may read: its program and arguments, its module, and certificates."""
        scheme, _, rest = self.spec.partition(":")
        words = [value for _, value in self.fix] + [value for _, value in parse_qsl(rest.partition("?")[2])]
        words += [word.rpartition(":")[0] for word in words if ".py:" in word]  # a logon hook
        if scheme == "stdio":
            with suppress(ValueError):
                words += [word.rpartition("=")[2] for word in shlex.split(rest)]
        if scheme == "python":
            module = rest.rpartition(":")[0]
            words += [module, f"{module.replace('.', '/')}.py"]
        beside = [self.config.parent / word for word in words] if self.config else []
        return [*map(Path, words), *beside, *filter(None, [self.ca_bundle])]

    def command_words(self) -> list[str]:
        """The flags that reach the same engine. Secrets are left out."""
        flags = {
            "spec": ["--engine", self.label],
            "timeout": ["--timeout", f"{self.timeout:g}"] * (self.timeout != DEFAULT_TIMEOUT or bool(self.config)),
            "headers": [word for name, _ in self.headers for word in ("--header", f"{name}: ...")],
            "token_variable": ["--token-env", self.token_variable] if self.token_variable else [],
            "ca_bundle": ["--ca-bundle", str(self.ca_bundle)] if self.ca_bundle else [],
            "rulebooks": [word for each in self.rulebooks for word in ("--rulebook", each)],
        }
        words = ["--config", str(self.config)] if self.config else ["--no-config"] * self.ignores_config
        return words + [word for name, each in flags.items() if name not in self.from_config for word in each]

    @property
    def token(self) -> str:
        return os.environ.get(self.token_variable or TOKEN_VARIABLE, "").strip()

    @property
    def has_one_book(self) -> bool:
        """Whether every client would reach the same engine, not one of its own."""
        return self.fixed or self.spec.partition(":")[0] not in ("reference", "python", "stdio")

    @property
    def is_slow(self) -> bool:
        """Whether each request crosses a network and waits for its reply."""
        return self.has_one_book

    def check_jobs(self, jobs: int) -> None:
        if jobs > 1 and self.has_one_book:
            raise MatchproofError(
                f"Parallel workers would share one book at {self.label}. Run one job, or --shard over several engines."
            )
        if jobs > 1 and self.trace:
            raise MatchproofError("--trace records one engine's messages in order, so it needs one job.")

    def secrets(self) -> list[str]:
        """Whatever may be a credential, longest first: the token, headers, FIX logon, a URL's login and query."""
        found = [self.token]
        for _, value in self.headers:
            found += [value, value.rpartition(" ")[2]]
        fix_settings = list(self.fix)
        if url := _URL_SECRETS.match(self.spec):
            login, query = url["login"] or "", url["query"] or ""
            parts = [login.partition(":")[2] or login]
            if self.spec.startswith("fix:"):  # its query holds settings, which a replay command needs
                fix_settings += parse_qsl(query)
                parts += [pair.partition("=")[2] for pair in query.split("&") if _FIX_SECRET.match(pair)]
            else:
                parts += [query, *(pair.rpartition("=")[2] for pair in query.split("&"))]
            found += [login, *parts, *map(unquote, parts)]
        for key, value in fix_settings:
            found += [os.environ.get(value, "").strip()] * key.endswith("password_env")
            found += [value] * bool(_FIX_SECRET.match(key))
        return sorted({each for each in found if len(each) >= _SHORTEST_SECRET}, key=lambda each: -len(each))

    def redact(self, value: Any) -> Any:
        """Text, or JSON data, with the secrets hidden. An engine may echo them."""
        secrets = self.secrets()
        return _without(value, re.compile("|".join(map(re.escape, secrets)))) if secrets else value

    @property
    def label(self) -> str:
        """The spec as it may be shown."""
        url = _URL_SECRETS.match(self.spec)
        shown = self.spec.replace(f"{url['login']}@", "", 1) if url and url["login"] else self.spec
        return str(self.redact(shown))


def _without(value: Any, secrets: re.Pattern[str]) -> Any:
    if isinstance(value, str):
        return secrets.sub(HIDDEN, value)
    if isinstance(value, list | tuple):
        return [_without(each, secrets) for each in value]
    if isinstance(value, dict):
        return {key: _without(each, secrets) for key, each in value.items()}
    return value
