"""How to reach a FIX engine. A URL's query and the `[fix]` table of matchproof.toml have the same keys."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from matchproof.engines.fix.dialect import (
    BEGIN_STRINGS,
    COMMON_TAGS,
    FIX_50SP2,
    NOT_SENT,
    Dialect,
    standard_tags,
    standard_values,
)
from matchproof.engines.fix.names import Tag
from matchproof.engines.target import Target
from matchproof.errors import MatchproofError, nearest

KEYS = {
    "version": "5.0SP2 (the default), 4.4 or 4.2.",
    "sender": "The suite's SenderCompID. MATCHPROOF by default.",
    "target": "The engine's CompID. ENGINE by default.",
    "username": "Sent at logon.",
    "password_env": "The environment variable that holds the password.",
    "tls": "true to use TLS.",
    "client_cert": "A PEM file with the suite's certificate, for TLS.",
    "client_key": "A PEM file with its key, unless client_cert holds that too.",
    "heartbeat": "HeartBtInt in seconds. 30 by default.",
    "sequence": "reset (the default), or the suite's first MsgSeqNum.",
    "quiet": "The seconds of silence that end a reply.",
    "book": "auto (the default), market-data or reports.",
    "control": "false never to send Matchproof's control message.",
}
PREFIXES = {
    "tag": f"tag.NAME is a tag number, or none. NAME is one of {', '.join(standard_tags(FIX_50SP2))}.",
    "value": f"value.NAME is what is sent for one of {', '.join(standard_values(FIX_50SP2))}.",
    "order": "order.TAG is a fixed field of every order, cancel and replace.",
    "header": "header.TAG is a fixed field of every header.",
    "logon": "logon.TAG is a fixed field of the logon.",
}
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"[1-9][0-9]{0,8}")
# The session and the order itself need these: neither a remapped term nor a fixed field may take one.
_RESERVED = {8, 9, 10, 11, 34, 35, 38, 40, 41, 43, 44, 49, 52, 54, 55, 56, 59, 60, 97, 98, 108, 141}


@dataclass(frozen=True)
class FixSettings:
    host: str
    port: int
    timeout: float
    dialect: Dialect
    sender: str
    target: str
    username: str
    password: str = field(repr=False)
    tls: bool
    ca_bundle: Path | None
    client_cert: str | None
    client_key: str | None
    heartbeat: int
    sequence: int | None  # None resets both sides' numbers at each logon
    quiet: float | None  # None leaves it to the adapter
    book: str
    control: bool
    order_fields: Mapping[int, str]
    header_fields: Mapping[int, str]
    logon_fields: Mapping[int, str] = field(repr=False)


def _wrong(key: str, wanted: str) -> MatchproofError:
    return MatchproofError(f"The FIX setting {key} should be {wanted}.")  # the value may be a secret


def _tag(key: str, text: str) -> int:
    if not _NUMBER.fullmatch(text):
        raise _wrong(key, "given a tag number")
    if int(text) in _RESERVED:
        raise MatchproofError(f"The FIX setting {key} names tag {text}, which the adapter sets itself.")
    return int(text)


class Table:
    """Keys and values, with every key known. A later pair replaces an earlier one."""

    def __init__(self, pairs: Iterable[tuple[str, object]]) -> None:
        self._values = {key: str(value).lower() if isinstance(value, bool) else str(value) for key, value in pairs}
        named = [
            *KEYS,
            *(f"tag.{name}" for name in standard_tags(FIX_50SP2)),
            *(f"value.{name}" for name in standard_values(FIX_50SP2)),
        ]
        for key, value in self._values.items():
            if key == "password":
                raise MatchproofError("Put the FIX password in an environment variable, and name that in password_env.")
            if key not in named and not key.startswith(("order.", "header.", "logon.")):
                raise MatchproofError(f"{key!r} is not a FIX setting.{nearest(key, named)}")
            if not (value and value.isprintable()):
                raise _wrong(key, "printable text, and not empty")

    def text(self, key: str, default: str = "") -> str:
        return self._values.get(key, default)

    def choice(self, key: str, *choices: str) -> str:
        if (text := self.text(key, choices[0])) not in choices:
            raise _wrong(key, f"one of {', '.join(choices)}")
        return text

    def switch(self, key: str, default: bool) -> bool:
        if (text := self.text(key, str(default)).lower()) not in _SWITCH:
            raise _wrong(key, "true or false")
        return _SWITCH[text]

    def whole(self, key: str, default: str, wanted: str) -> int:
        if not _NUMBER.fullmatch(text := self.text(key, default)):
            raise _wrong(key, wanted)
        return int(text)

    def seconds(self, key: str, below: float) -> float | None:
        if not (text := self.text(key)):
            return None
        if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]+)?", text) or float(text) >= below:
            raise _wrong(key, f"a number of seconds below the timeout of {below:g}")
        return float(text)

    def under(self, prefix: str) -> dict[str, str]:
        return {key.partition(".")[2]: value for key, value in self._values.items() if key.startswith(f"{prefix}.")}

    def fields(self, prefix: str) -> dict[int, str]:
        return {_tag(f"{prefix}.{tag}", tag): value for tag, value in self.under(prefix).items()}

    def dialect(self, version: str | None = None) -> Dialect:
        """`version` is for a reader of messages, which name their own."""
        named = self.text("version", FIX_50SP2).upper().removeprefix("FIX").lstrip(".").replace(" ", "")
        if named not in BEGIN_STRINGS:
            raise _wrong("version", f"one of {', '.join(BEGIN_STRINGS)}")
        tags = {
            name: NOT_SENT if text == "none" else _tag(f"tag.{name}", text) for name, text in self.under("tag").items()
        }
        dialect = Dialect.standard(version or named).remapped(tags, self.under("value"))
        fixed = {*self.fields("order"), *self.fields("header")}
        unset = COMMON_TAGS - tags.keys()
        displaced = {name for name in unset if dialect.tags[name] in fixed or _rivals(name, dialect) & tags.keys()}
        if dialect.tags["self_trade_id"] in fixed:  # every order would be the same trader's
            displaced |= unset & {"self_trade"}
        dialect = dialect.remapped(dict.fromkeys(displaced, NOT_SENT), {})
        for name, tag in tags.items():
            if others := _rivals(name, dialect):
                raise MatchproofError(f"The FIX settings tag.{name} and tag.{min(others)} are both tag {tag}.")
        return dialect


def _rivals(name: str, dialect: Dialect) -> set[str]:
    """The other names with its tag. ExecInst can hold the codes of several order types at once."""
    tag = dialect.tags[name]
    others = {each for each, same in dialect.tags.items() if tag and same == tag and each != name}
    return others - COMMON_TAGS if tag == Tag.ExecInst and name in COMMON_TAGS else others


def _password(table: Table, target: Target, username: str, in_url: str) -> str:
    variable = table.text("password_env") or target.token_variable
    if in_url or not variable:
        password = in_url or (target.token if username else "")
    elif not (password := os.environ.get(variable, "").strip()):
        raise MatchproofError(f"The environment variable {variable} holds no password.")
    if not (username + password).isprintable():
        raise MatchproofError("The FIX username or password holds a control character.")
    return password


def read_settings(target: Target) -> FixSettings:
    """The URL's query overrides the configuration's table."""
    try:
        url = urlsplit(target.spec)
        host, port = url.hostname, url.port
    except ValueError:
        host = port = None
    if not host or not port or url.path.strip("/") or url.fragment:
        raise MatchproofError("That is not a FIX address. Write fix://HOST:PORT, and any settings as ?KEY=VALUE&...")
    query = [pair.partition("=") for pair in url.query.split("&") if pair]
    table = Table([*target.fix, *((unquote(key), unquote(value)) for key, _, value in query)])
    username = unquote(url.username or "") or table.text("username")
    certificates = bool(target.ca_bundle or table.text("client_cert"))
    resets = table.text("sequence", "reset") == "reset"
    if table.text("client_key") and not table.text("client_cert"):
        raise _wrong("client_key", "given with client_cert")
    return FixSettings(
        host=host,
        port=port,
        timeout=target.timeout,
        dialect=table.dialect(),
        sender=table.text("sender", "MATCHPROOF"),
        target=table.text("target", "ENGINE"),
        username=username,
        password=_password(table, target, username, unquote(url.password or "")),
        tls=table.switch("tls", certificates),
        ca_bundle=target.ca_bundle,
        client_cert=table.text("client_cert") or None,
        client_key=table.text("client_key") or None,
        heartbeat=table.whole("heartbeat", "30", "a whole number of seconds, 1 or more"),
        sequence=None if resets else table.whole("sequence", "", "reset, or a sequence number"),
        quiet=table.seconds("quiet", below=target.timeout),
        book=table.choice("book", "auto", "market-data", "reports"),
        control=table.switch("control", True),
        order_fields=table.fields("order"),
        header_fields=table.fields("header"),
        logon_fields=table.fields("logon"),
    )
