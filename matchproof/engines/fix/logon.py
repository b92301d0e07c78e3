"""The fields of the suite's Logon, some of which a user's function may compute, and the secrets among them."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from matchproof.engines.fix.dialect import APPL_VER_50SP2, FIX_50SP2
from matchproof.engines.fix.message import DATA_AFTER, ENCODING, Field, as_text, as_wire, is_whole
from matchproof.engines.fix.names import Kind, Tag
from matchproof.engines.fix.settings import FixSettings
from matchproof.engines.target import HIDDEN
from matchproof.errors import MatchproofError, nearest
from matchproof.rulebook.code import Code, described

Hook = Callable[[dict[int, str]], object]
SHORTEST_SECRET = 8  # a shorter value is a code, such as 1 or Y
_LENGTH_OF = {data: length for length, data in DATA_AFTER.items()}
_OF_THE_FRAME = (Tag.BeginString, Tag.MsgType, Tag.SenderCompID, Tag.TargetCompID, Tag.MsgSeqNum)


def _without(text: str, secrets: Iterable[str]) -> str:
    for secret in sorted(filter(None, secrets), key=len, reverse=True):
        text = text.replace(secret, HIDDEN).replace(as_wire(secret), HIDDEN)
    return text


def _hook_error(key: str, text: str) -> MatchproofError:
    """A hook reads its keys from the environment, and its error may quote one."""
    values = (value.strip() for name, value in os.environ.items() if name not in ("PWD", "OLDPWD", "HOME"))
    return MatchproofError(f"The FIX {key} {_without(text, (each for each in values if len(each) >= SHORTEST_SECRET))}")


class Logon:
    def __init__(self, settings: FixSettings) -> None:
        self._settings, self._key = settings, settings.key("logon_hook")
        self._secrets = {settings.password}
        self._secrets.update(each for each in settings.logon_fields.values() if len(each) >= SHORTEST_SECRET)
        file, _, name = settings.logon_hook.rpartition(":")
        self._folder = Path(file).parent
        self._hook = self._load(Path(file), name) if settings.logon_hook else None

    def _load(self, file: Path, name: str) -> Hook:
        if file.suffix != ".py":
            raise MatchproofError(f"The FIX setting {self._key} should be written as FILE.py:FUNCTION.")
        try:
            names = vars(Code(self._folder).module(file.name))
        except MatchproofError as error:
            raise _hook_error(self._key, f"cannot be loaded. {error}") from None
        functions: dict[str, Hook] = {each: value for each, value in names.items() if callable(value)}
        if name not in functions:
            raise MatchproofError(f"The FIX {self._key} {file} has no function {name}.{nearest(name, functions)}")
        return functions[name]

    def hide(self, text: str) -> str:
        return _without(text, self._secrets)

    def fields(self, number: int, sent_at: str) -> list[Field]:
        """The body, and the SendingTime that it must go with."""
        settings, tags = self._settings, self._settings.dialect.tags
        body: dict[int, str] = {Tag.EncryptMethod: "0", Tag.HeartBtInt: str(settings.heartbeat)}
        if settings.sequence is None:
            body[Tag.ResetSeqNumFlag] = "Y"
        if settings.dialect.version == FIX_50SP2:
            body[Tag.DefaultApplVerID] = APPL_VER_50SP2
        body |= {tags["password"]: settings.password, tags["username"]: settings.username, **settings.logon_fields}
        body = {int(tag): as_wire(value) for tag, value in body.items() if tag and value} | {Tag.SendingTime: sent_at}
        frame = (settings.dialect.begin_string, Kind.Logon.value, settings.sender, settings.target, str(number))
        whole = dict[int, str](zip(_OF_THE_FRAME, frame, strict=True)) | dict(settings.header_fields) | body
        body |= self._computed({int(tag): as_text(as_wire(value)) for tag, value in whole.items()})
        fields: list[Field] = []
        for tag, value in body.items():
            if value and not body.get(DATA_AFTER.get(tag, 0)):  # a length goes just before its data
                fields += [*([(_LENGTH_OF[tag], str(len(value)))] if tag in _LENGTH_OF else []), (tag, value)]
        return fields

    def _computed(self, logon: dict[int, str]) -> dict[int, str]:
        if self._hook is None:
            return {}
        try:
            given = self._hook(dict(logon))
        except (Exception, SystemExit) as error:  # noqa: BLE001 - it is the user's code, and may raise anything
            raise _hook_error(self._key, f"failed. {self.hide(described(error, self._folder))}") from None
        if not isinstance(given, Mapping) or not all(is_whole(str(tag)) for tag in given):
            raise _hook_error(self._key, "should return a dict of the fields to add, by tag number.")
        fields = {int(tag): _on_the_wire(value, int(tag)) for tag, value in given.items()}
        fields = {tag: value for tag, value in fields.items() if value != logon.get(tag)}
        if taken := fields.keys() & {*_OF_THE_FRAME, Tag.BodyLength, Tag.CheckSum}:
            raise _hook_error(self._key, f"changes tag {min(taken)}, which the session sets itself.")
        if fields.get(Tag.SendingTime) == "":
            raise _hook_error(self._key, "leaves out SendingTime (52), which every message needs.")
        self._secrets.update(as_text(value) for value in fields.values() if len(value) >= SHORTEST_SECRET)
        return fields


def _on_the_wire(value: object, tag: int) -> str:
    """Only a data field may hold any bytes. None leaves a field out."""
    if isinstance(value, bytes):
        return value.decode(ENCODING) if tag in _LENGTH_OF else as_wire(as_text(value.decode(ENCODING)))
    return "" if value is None else as_wire(str(value))
