"""A configuration file as data that fits schemas/config.json, able to say on which line a value stands."""

import json
import re
import tomllib
from bisect import bisect_left
from datetime import date, time
from decimal import Decimal
from pathlib import Path
from typing import Any

from matchproof.errors import MatchproofError, nearest
from matchproof.files import package_folder, read_text
from matchproof.protocol.codec import excerpt

FORMAT_VERSION = 1
MOST_CHARACTERS = 2**20
Place = tuple[str | int, ...]

_TYPES = {"object": "a table", "array": "a list", "boolean": "true or false, without quotes"}
_RUN_FLAGS = {"clause", "clauses", "only", "skip", "exclude", "require", "strict", "baseline", "seed", "examples"}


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


class Document:
    def __init__(self, path: Path) -> None:
        self.path = path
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
                try:
                    return _holds(tomllib.loads("\n".join(self._lines[:end])), place)
                except tomllib.TOMLDecodeError:
                    continue  # the statement goes on
            return True

        return max(1, bisect_left(range(len(self._lines) + 1), True, key=given_by))

    def error(self, place: Place, cause: str) -> MatchproofError:
        return MatchproofError(f"{self.path}:{self.line_of(place)}: {cause}")

    def _check_against_schema(self) -> None:
        import jsonschema  # slow to import, and most runs have no file

        schema = json.loads((package_folder("schemas") / "config.json").read_text("utf-8"))
        errors = jsonschema.Draft202012Validator(schema).iter_errors(self.data)
        # A misspelt key is also a missing one, and its spelling is the cause.
        error: Any = min(errors, key=lambda each: each.validator != "additionalProperties", default=None)
        if error is None:
            return
        place = tuple(error.absolute_path)
        if error.validator == "additionalProperties":
            key = next(key for key in error.instance if key not in error.schema["properties"])
            raise self.error((*place, key), _unknown_key(key, place, error.schema, schema))
        raise self.error(place, _breach(error, place))


def _unknown_key(key: str, place: Place, table: Any, schema: Any) -> str:
    cause = f"{_name((*place, key))} is not a setting."
    if key in _RUN_FLAGS:
        return f"{cause} The file describes the engine; what runs is chosen on the command line."
    for name, each in schema["properties"].items():
        if key in each.get("items", each).get("properties", ()):
            return f"{cause} {key} belongs under {f'[[{name}]]' if 'items' in each else f'[{name}]'}."
    if place and key in schema["properties"]:
        return f"{cause} {key} belongs outside every table."
    return cause + nearest(key, table["properties"])


def _breach(error: Any, place: Place) -> str:
    name, expected = _name(place), error.validator_value
    if error.validator == "required":
        return f"this entry of {name} needs a {next(key for key in expected if key not in error.instance)}."
    if error.validator == "minItems":
        return f"{name} is empty."
    if place in (("instruments",), ("engine",)):
        hint = "[[instruments]]" if place == ("instruments",) else '[engine], with spec = "..." below it'
        return f"{name} should be written as {hint}."
    shown = "" if "headers" in place or "spec" in place else f", but is {excerpt(json.dumps(error.instance), 60)}"
    if error.validator in ("enum", "const"):
        choices = expected if error.validator == "enum" else [expected]
        return f"{name} should be {' or '.join(map(json.dumps, choices))}{shown}."
    described = error.schema.get("description", "")
    wanted = described if described[:1].islower() else _TYPES.get(str(expected), "text in quotes")
    return f"{name} should be {wanted}{shown}."
