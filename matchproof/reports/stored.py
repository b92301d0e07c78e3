"""Opening a JSON file in one of our stored formats. Whatever is wrong with it is told with its line."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, cast

import jsonschema_rs

from matchproof.errors import MatchproofError, nearest
from matchproof.files import package_folder, read_text
from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.schema import explain

Place = tuple[str | int, ...]  # the keys and indexes that lead to a value
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[{}\[\],:]|[^\s{}\[\],:"]+')
_LAST_COMMA = re.compile(r",\s*[}\]]")
_CONFLICT = re.compile(r"^(?:<{7}|={7}|>{7})", re.MULTILINE)


def _places(text: str) -> Iterator[tuple[Place, int]]:
    """Each value in valid JSON, with the offset at which it starts. The json module keeps no positions."""
    place: list[str | int] = []
    awaits_key = False
    for found in _TOKEN.finditer(text):
        token = found[0]
        if token in ("}", "]"):
            place.pop()
            awaits_key = False
        elif token == ",":
            if isinstance(place[-1], int):
                place[-1] += 1
            else:
                awaits_key = True
        elif awaits_key:
            place[-1], awaits_key = json.loads(token), False
        elif token != ":":
            yield tuple(place), found.start()
            if token in ("{", "["):
                awaits_key = token == "{"
                place.append("" if awaits_key else 0)


class _RepeatedKey(Exception):
    pass


def _without_repeats(pairs: list[tuple[str, Any]]) -> Message:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise _RepeatedKey
    return found


def _error(path: Path, text: str, offset: int, problem: str) -> MatchproofError:
    line = text.count("\n", 0, offset) + 1
    return MatchproofError(f"{path}:{line}: {problem}")


def _repeat_error(path: Path, text: str) -> MatchproofError:
    seen: set[Place] = set()
    for place, offset in _places(text):
        if place in seen:
            return _error(path, text, offset, f"{excerpt(str(place[-1]), 80)} appears twice. Keep one.")
        seen.add(place)
    raise AssertionError("the json module saw a repeated key")


def _parse(path: Path, text: str, kind: str) -> Any:
    if not text.strip():
        raise _error(path, text, 0, f"the file is empty, so it is not a Matchproof {kind}.")
    try:
        try:
            return json.loads(text, object_pairs_hook=_without_repeats)
        except _RepeatedKey:
            json.loads(text)  # only valid JSON can be searched for the place
            raise _repeat_error(path, text) from None
    except json.JSONDecodeError as error:
        if conflict := _CONFLICT.search(text):
            raise _error(path, text, conflict.start(), "a merge conflict is still marked here.") from None
        if comma := _LAST_COMMA.match(text, len(text[: error.pos + 1].rstrip("}]").rstrip()) - 1):
            raise _error(path, text, comma.start(), "JSON allows no comma after the last item. Remove it.") from None
        problem = f"this is not JSON ({error.msg.removesuffix(' at')} at column {error.colno})."
        raise _error(path, text, error.pos, problem) from None
    except (RecursionError, ValueError):
        raise _error(path, text, 0, "this JSON is nested too deeply, or holds too long a number.") from None


@cache
def _schema(kind: str) -> Message:
    schema: Message = json.loads((package_folder("schemas") / f"{kind}.json").read_text("utf-8"))
    return schema


def _newest(versions: Message) -> int:
    return int(max(versions.get("enum") or [versions["const"]]))


@dataclass(frozen=True)
class StoredFile:
    path: Path
    text: str
    data: Any

    def error(self, place: Sequence[str | int], problem: str) -> MatchproofError:
        wanted = tuple(place)
        offset = next((offset for each, offset in _places(self.text) if each == wanted), 0)
        return _error(self.path, self.text, offset, problem)

    def _check(self, schema: Message) -> None:
        try:
            if jsonschema_rs.Draft202012Validator(schema).is_valid(self.data):
                return
        except ValueError:
            pass  # such as half of a surrogate pair, which the other validator takes
        import jsonschema  # slow to import, and only failures need it

        breach = next(jsonschema.Draft202012Validator(schema).iter_errors(self.data), None)
        if breach is None:
            return
        if breach.validator == "additionalProperties" and isinstance(breach.schema, dict):
            known = breach.schema["properties"]
            name = next(name for name in cast(Message, breach.instance) if name not in known)
            problem = f'"{excerpt(name, 80)}" is not a known field.{nearest(name, known, 1)}'
            raise self.error([*breach.absolute_path, name], problem)
        raise self.error(breach.absolute_path, f"{explain(schema, self.data)}.")

    @classmethod
    def open(cls, path: Path, kind: str) -> "StoredFile":
        """A file that is valid by schemas/KIND.json."""
        text = read_text(path)
        file, schema = cls(path, text, _parse(path, text, kind)), _schema(kind)
        if not isinstance(file.data, dict) or file.data.get("format") != f"matchproof-{kind}":
            raise file.error(["format"], f'this is not a Matchproof {kind}: it lacks "format": "matchproof-{kind}".')
        version, newest = file.data.get("format_version"), _newest(schema["properties"]["format_version"])
        if isinstance(version, int) and version > newest:
            problem = f"this {kind} is in format {version}, and this release reads up to {newest}. Upgrade Matchproof."
            raise file.error(["format_version"], problem)
        file._check(schema)
        return file
