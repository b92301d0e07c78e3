"""A TOML file as data that fits one of schemas/, able to say on which line a value stands."""

import json
import re
import tomllib
from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema_rs

from matchproof.errors import MatchproofError, nearest
from matchproof.files import package_folder, read_text
from matchproof.protocol.codec import excerpt

FORMAT_VERSION = 1
MOST_CHARACTERS = 2**20
Place = tuple[str | int, ...]

_TYPES = {"object": "a table", "array": "a list", "boolean": "true or false, without quotes"}


def _exactly(text: str) -> str:
    """A TOML float as a plain decimal. One that has none is left for the schema to refuse."""
    return text if re.search(r"[eE][+-]?[0-9_]{3}", text) else format(Decimal(text), "f")


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_json(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_as_json(each) for each in value]
    return value.isoformat() if isinstance(value, date | time) else value


def _holds(data: Any, place: Place) -> bool:
    try:
        for part in place:
            data = data[part]
    except (LookupError, TypeError):
        return False
    return True


def _name(place: Place) -> str:
    return ".".join(part for part in place if isinstance(part, str))


@cache
def _schema(kind: str) -> Any:
    return json.loads((package_folder("schemas") / f"{kind}.json").read_text("utf-8"))


@cache
def _validator(kind: str) -> jsonschema_rs.Draft202012Validator:
    return jsonschema_rs.Draft202012Validator(_schema(kind))


class Document:
    """`hints` says more of some keys that people may expect the file to have."""

    def __init__(self, path: Path, kind: str, hints: Mapping[str, str] = {}) -> None:
        self.path, self._schema, self._hints = path, _schema(kind), hints
        self._validator = _validator(kind)
        text = read_text(path)
        if len(text) > MOST_CHARACTERS:
            raise MatchproofError(f"{path} is over the limit of {MOST_CHARACTERS:,} characters.")
        self._lines = text.split("\n")
        try:
            self.data: dict[str, Any] = _as_json(tomllib.loads(text, parse_float=_exactly))
        except RecursionError:
            raise MatchproofError(f"{path}: its lists or tables are nested too deeply.") from None
        except ValueError as error:
            raise self._not_toml(str(error)) from None
        version = self.data.get("format_version", FORMAT_VERSION)
        if type(version) is int and version > FORMAT_VERSION:
            raise self.error(("format_version",), f"version {version} of this file needs a newer Matchproof.")
        self._check_against_schema()

    def _not_toml(self, message: str) -> MatchproofError:
        cause, _, where = message.partition(" (at ")
        found = re.search(r"line ([0-9]+)", where)
        number = int(found[1]) if found else len("\n".join(self._lines).rstrip().split("\n"))
        line, hint = self._lines[number - 1], ""  # the line may hold a secret, so it is not repeated
        if re.search("[\u201c\u201d\u2018\u2019\u00a0\u200b\ufeff]", line):
            hint = " The line has a curly quote or an unusual space: type it again in a plain text editor."
        elif "\\" in line:
            hint = " Text with a backslash goes in 'single quotes'."
        elif re.search(r"=\s*[0-9]+,[0-9]", line):
            hint = " Write numbers with a decimal point and no commas."
        elif cause.startswith(("Invalid value", "Expected newline")):
            hint = ' Text goes in "quotes", a date is written 2026-03-31, and true and false are in lower case.'
        return MatchproofError(f"{self.path}:{number}: this is not TOML: {cause}.{hint}")

    def line_of(self, place: Place) -> int:
        """The first line of the statement that gives a value: with it, the file up to there holds the value."""

        def given_by(count: int) -> bool:
            for end in range(count, len(self._lines) + 1):
                for closing in ("", "]"):  # so that an item of a long list is found on its own line
                    with suppress(tomllib.TOMLDecodeError):  # the statement goes on
                        return _holds(tomllib.loads("\n".join([*self._lines[:end], closing])), place)
            return True

        return max(1, bisect_left(range(len(self._lines) + 1), True, key=given_by))

    def error(self, place: Place, cause: str) -> MatchproofError:
        return MatchproofError(f"{self.path}:{self.line_of(place)}: {cause}")

    def _check_against_schema(self) -> None:
        if self._validator.is_valid(self.data):
            return
        import jsonschema  # slow to import, and only failures need it

        errors = jsonschema.Draft202012Validator(self._schema).iter_errors(self.data)
        # A misspelt key is also a missing one, and its spelling is the cause.
        error: Any = min(errors, key=lambda each: each.validator != "additionalProperties", default=None)
        if error is None:
            raise MatchproofError(f"{self.path}: a text holds a line break where none is allowed.")
        place = tuple(error.absolute_path)
        if error.validator == "additionalProperties":
            key = next(key for key in error.instance if key not in error.schema["properties"])
            cause = f"{_name((*place, key))} is not a setting.{self._where_it_belongs(key, place, error.schema)}"
            raise self.error((*place, key), cause)
        raise self.error(place, _breach(error, place))

    def _where_it_belongs(self, key: str, place: Place, table: Any) -> str:
        if key in self._hints:
            return f" {self._hints[key]}"
        outermost = self._schema.get("properties", {})
        if place and key in outermost:
            return f" {key} belongs outside every table, at the top of the file."
        for name, each in outermost.items():
            inner = each.get("items", each)
            if "items" in each and "$ref" in inner:
                inner = self._schema["$defs"][inner["$ref"].rpartition("/")[2]]
            if key in inner.get("properties", ()):
                return f" {key} belongs under {f'[[{name}]]' if 'items' in each else f'[{name}]'}."
        return nearest(key, table["properties"])


def _breach(error: Any, place: Place) -> str:
    name, expected = _name(place) or "a name", error.validator_value
    if error.validator == "required":
        missing = next(key for key in expected if key not in error.instance)
        return f"this entry of {name} needs a {missing}." if place else f"the file needs a {missing}."
    if error.validator == "minItems" and expected == 1:
        return f"{name} is empty."
    if place in (("instruments",), ("contract",), ("clause",)):
        return f"{name} should be written as [[{name}]]."
    if place == ("engine",):
        return 'engine should be written as [engine], with spec = "..." below it.'
    shown = "" if "headers" in place or "spec" in place else f", but is {excerpt(json.dumps(error.instance), 60)}"
    if error.validator in ("enum", "const"):
        choices = expected if error.validator == "enum" else [expected]
        return f"{name} should be {' or '.join(map(json.dumps, choices))}{shown}."
    if error.validator in ("minItems", "maxItems"):
        return f"{name} should have {expected} items{shown}."
    described = error.schema.get("description", "")
    wanted = described if described[:1].islower() else _TYPES.get(str(expected), "text in quotes")
    return f"{name} should be {wanted}{shown}."
