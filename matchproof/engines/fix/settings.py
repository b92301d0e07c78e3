"""How to reach a FIX engine. A URL's query and the `[fix]` table of matchproof.toml have the same keys."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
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
from matchproof.engines.fix.session import USUAL_CLOCK_SKEW
from matchproof.engines.target import Target
from matchproof.errors import MatchproofError, nearest

# docs/fix.md says what each means. A further session may have its own of the first kind.
_OF_A_SESSION = (
    *("sender", "target", "username", "password_env", "logon_hook", "tls", "client_cert", "client_key"),
    *("heartbeat", "sequence", "clock_skew"),
)
KEYS = (
    *_OF_A_SESSION,
    *("version", "quiet", "rate", "book", "queue", "control", "cl_ord_id", "time_in_force"),
    *("replace_quantity", "replace_message", "replace_reject"),
)
MAIN, SELLING, MARKET_DATA = "", "sell", "md"  # the sessions
ORDER_MESSAGES = ("new", "cancel", "replace")
MESSAGES = (*ORDER_MESSAGES, "status", "md_request")
LEFT_OUT = "none"
_FURTHER_KEYS = {
    SELLING: ("host", "port", *_OF_A_SESSION),
    MARKET_DATA: ("host", "port", "quiet", *_OF_A_SESSION),
}
_BY_TAG = (
    *("order", "header", "logon", "instrument", *MESSAGES),
    *(f"{SELLING}.{each}" for each in ("order", "header", "logon", *ORDER_MESSAGES, "status")),
    *(f"{MARKET_DATA}.{each}" for each in ("header", "logon")),
)
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"[1-9][0-9]{0,8}")
# The session and the order itself need these: neither a remapped term nor a fixed field may take one.
_RESERVED = {8, 9, 10, 11, 34, 35, 38, 40, 41, 43, 44, 49, 52, 54, 55, 56, 59, 60, 97, 98, 108, 141}
_OF_THE_SESSION = {8, 9, 10, 34, 35, 43, 49, 52, 56, 97}
_NEVER_LEFT_OUT = {"new": {11, 38, 44, 54}, "md_request": {262, 263}}
_SETTABLE = {"cancel": {40, 44, 59}, "status": {40, 59}}  # of the reserved tags: these messages have no use for them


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
    role: str = MAIN
    logon_hook: str = ""
    clock_skew: int | None = USUAL_CLOCK_SKEW
    rate: float | None = None
    is_listed_by_queue: bool = False
    cl_ord_id: str = "text"
    time_in_force: str = "day"
    replace_message: str = "G"
    replace_reject: str = "9"
    message_fields: Mapping[str, Mapping[int, str]] = field(default_factory=dict)  # by the message's name
    instruments: Mapping[str, Mapping[int, str]] = field(default_factory=dict)  # by symbol
    market_data_quiet: float | None = None
    others: Mapping[str, "FixSettings"] = field(default_factory=dict)  # the further sessions, by role

    def key(self, name: str) -> str:
        """The setting as it is written for this session."""
        return f"{self.role}.{name}" if self.role else name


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
            *(f"{role}.{key}" for role, keys in _FURTHER_KEYS.items() for key in keys),
            *(f"tag.{name}" for name in standard_tags(FIX_50SP2)),
            *(f"value.{name}" for name in standard_values(FIX_50SP2)),
        ]
        for key, value in self._values.items():
            if key.rpartition(".")[2] == "password" and not key.startswith("tag."):
                raise MatchproofError("Put the FIX password in an environment variable, and name that in password_env.")
            if key not in named and not key.startswith(tuple(f"{each}." for each in _BY_TAG)):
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

    def message_fields(self, name: str) -> dict[int, str]:
        """Those of one kind of message. A tag that the adapter fills can only be left out."""
        fields = {}
        for text, value in self.under(name).items():
            tag = int(text) if _NUMBER.fullmatch(text) else 0
            may_go = value == LEFT_OUT and tag not in _OF_THE_SESSION | _NEVER_LEFT_OUT.get(name, set())
            if tag == Tag.TimeInForce and name in ("new", "replace") and not may_go:
                raise MatchproofError(f"The FIX setting {name}.{tag} would change every order. Set time_in_force.")
            if tag in _NEVER_LEFT_OUT.get(name, ()):
                raise MatchproofError(f"The FIX setting {name}.{tag} names a tag that the adapter sets itself.")
            fields[tag if tag and (may_go or tag in _SETTABLE.get(name, ())) else _tag(f"{name}.{text}", text)] = value
        return fields

    def instruments(self) -> dict[str, dict[int, str]]:
        found: dict[str, dict[int, str]] = {}
        for key, value in self.under("instrument").items():
            symbol, _, tag = key.rpartition(".")
            if not symbol:
                raise _wrong(f"instrument.{key}", "written as instrument.SYMBOL.TAG")
            found.setdefault(symbol, {})[Tag.Symbol if tag == "55" else _tag(f"instrument.{key}", tag)] = value
        for symbol, fields in found.items():
            if fields.get(Tag.Symbol) == LEFT_OUT and len(fields) == 1:
                raise _wrong(f"instrument.{symbol}.55", "none only beside another field, such as SecurityID (48)")
        return found

    def message_type(self, key: str, default: str) -> str:
        if not re.fullmatch(r"[A-Za-z0-9]{1,8}", text := self.text(key, default)):
            raise _wrong(key, "a MsgType, such as XAK")
        return text

    def rate(self) -> float | None:
        if (text := self.text("rate")) and not (re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", text) and float(text) >= 0.01):
            raise _wrong("rate", "a number of requests a second, 0.01 or more")
        return float(text) if text else None

    def dialect(self, version: str | None = None) -> Dialect:
        """`version` is for a reader of messages, which name their own."""
        named = self.text("version", FIX_50SP2).upper().removeprefix("FIX").lstrip(".").replace(" ", "")
        if named not in BEGIN_STRINGS:
            raise _wrong("version", f"one of {', '.join(BEGIN_STRINGS)}")
        tags = {
            name: NOT_SENT if text == "none" else _tag(f"tag.{name}", text) for name, text in self.under("tag").items()
        }
        dialect = Dialect.standard(version or named).remapped(tags, self.under("value"))
        dialect = replace(dialect, replaces_open_size=self.choice("replace_quantity", "total", "open") == "open")
        fixed = {*self.fields("order"), *self.fields("header"), *self.message_fields("new")}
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


def _session(target: Target, table: Table, host: str, port: int, username: str, password: str) -> FixSettings:
    certificates = bool(target.ca_bundle or table.text("client_cert"))
    resets = table.text("sequence", "reset") == "reset"
    if table.text("client_key") and not table.text("client_cert"):
        raise _wrong("client_key", "given with client_cert")
    checks_clock = table.text("clock_skew") != LEFT_OUT
    return FixSettings(
        host=host,
        port=port,
        timeout=target.timeout,
        dialect=table.dialect(),
        sender=table.text("sender", "MATCHPROOF"),
        target=table.text("target", "ENGINE"),
        username=username,
        password=_password(table, target, username, password),
        tls=table.switch("tls", certificates),
        ca_bundle=target.ca_bundle,
        client_cert=table.text("client_cert") or None,
        client_key=table.text("client_key") or None,
        heartbeat=table.whole("heartbeat", "30", "a whole number of seconds, 1 or more"),
        sequence=None if resets else table.whole("sequence", "", "reset, or a sequence number"),
        quiet=table.seconds("quiet", below=target.timeout),
        book=table.choice("book", "auto", "market-data", "subscription", "reports"),
        control=table.switch("control", True),
        order_fields=table.fields("order"),
        header_fields=table.fields("header"),
        logon_fields=table.fields("logon"),
        logon_hook=table.text("logon_hook"),
        clock_skew=table.whole("clock_skew", str(USUAL_CLOCK_SKEW), "whole seconds, or none") if checks_clock else None,
        rate=table.rate(),
        is_listed_by_queue=table.choice("queue", "numbered", "listed") == "listed",
        cl_ord_id=table.choice("cl_ord_id", "text", "uuid", "number"),
        time_in_force=table.choice("time_in_force", "day", "gtc", LEFT_OUT),
        replace_message=table.message_type("replace_message", "G"),
        replace_reject=table.message_type("replace_reject", "9"),
        message_fields={name: table.message_fields(name) for name in MESSAGES},
        instruments=table.instruments(),
    )


def _further(target: Target, main: FixSettings, pairs: list[tuple[str, str]], role: str) -> FixSettings:
    """It has the first session's settings, but for those that are given for it."""
    whole = Table(pairs)
    own = whole.under(role)
    host, port = own.pop("host", main.host), whole.whole(f"{role}.port", str(main.port), "a port number")
    if port > 65535:
        raise _wrong(f"{role}.port", "a port number")
    own.pop("port", None)
    password = "" if "password_env" in own else main.password
    found = _session(target, Table([*pairs, *own.items()]), host, port, own.get("username", main.username), password)
    if (host, port, found.sender, found.target) == (main.host, main.port, main.sender, main.target):
        raise MatchproofError(f"The {role} session would be the first one again. Give it {role}.sender or {role}.port.")
    return replace(found, role=role)


def read_settings(target: Target, overrides: Mapping[str, str] | None = None) -> FixSettings:
    """The URL's query overrides the configuration's table."""
    try:
        url = urlsplit(target.spec)
        host, port = url.hostname, url.port
    except ValueError:
        host = port = None
    if not host or not port or url.path.strip("/") or url.fragment:
        raise MatchproofError("That is not a FIX address. Write fix://HOST:PORT, and any settings as ?KEY=VALUE&...")
    query = [pair.partition("=") for pair in url.query.split("&") if pair]
    pairs = [*target.fix, *((unquote(key), unquote(value)) for key, _, value in query), *(overrides or {}).items()]
    table = Table(pairs)
    username = unquote(url.username or "") or table.text("username")
    main = _session(target, table, host, port, username, unquote(url.password or ""))
    roles = [role for role in _FURTHER_KEYS if table.under(role).keys() - {"quiet"}]
    others = {role: _further(target, main, pairs, role) for role in roles}
    return replace(main, others=others, market_data_quiet=table.seconds(f"{MARKET_DATA}.quiet", below=target.timeout))
