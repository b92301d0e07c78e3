"""Checking messages against schemas/protocol. jsonschema-rs gives the verdict; jsonschema explains it."""

import json
from collections.abc import Iterable
from functools import cache, cached_property
from typing import Any

import jsonschema_rs

from matchproof.files import package_folder
from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.events_by_kind import by_kind


@cache
def documents() -> dict[str, Message]:
    """Each protocol schema by its file's stem: the core, and one for each further topic."""
    paths = sorted((package_folder("schemas") / "protocol").glob("*.json"))
    return {path.stem: json.loads(path.read_text("utf-8")) for path in paths}


@cache
def is_defined(name: str) -> bool:
    return any(name in document["$defs"] for document in documents().values())


def _rebased(node: Any, stem: str) -> Any:
    if isinstance(node, list):
        return [_rebased(each, stem) for each in node]
    if not isinstance(node, dict):
        return node
    rebased = {key: _rebased(value, stem) for key, value in node.items()}
    if "$ref" in node:
        file, _, pointer = node["$ref"].partition("#")
        rebased["$ref"] = f"#/$defs/{file.removesuffix('.json') or stem}{pointer}"
    return rebased


@cache
def _bundle() -> Message:
    """All the files as one document, so that neither validator has to fetch a reference."""
    return {stem: {"$defs": _rebased(document["$defs"], stem)} for stem, document in documents().items()}


class Checker:
    """Holds a message to every definition of a name, in the core and in the claimed topics."""

    def __init__(self, name: str, capabilities: frozenset[str]) -> None:
        claimed = {
            stem: document["$defs"]
            for stem, document in documents().items()
            if stem == "core" or not capabilities.isdisjoint(document["x-capabilities"])
        }
        if any(each.get(name, {}).get("$ref", "").endswith("/events-reply") for each in claimed.values()):
            name = "events-reply"  # any claimed topic may add events to any command's reply
        references = [f"#/$defs/{stem}/$defs/{name}" for stem in claimed if name in claimed[stem]]
        if not references:
            raise LookupError(f"no schema of a claimed capability defines {name}")
        self._schema: Message = {"allOf": [{"$ref": each} for each in references], "$defs": _bundle()}
        quickest = self._schema
        if name == "events-reply":
            definitions = [_bundle()[stem]["$defs"][name] for stem in claimed if name in claimed[stem]]
            quickest = self._schema | {"allOf": by_kind(definitions)}
        self._is_valid = jsonschema_rs.Draft202012Validator(quickest).is_valid

    @cached_property
    def _validator(self) -> jsonschema_rs.Draft202012Validator:
        return jsonschema_rs.Draft202012Validator(self._schema)

    def breach(self, message: object) -> str | None:
        """The field at fault and what was expected, or None if the message is valid."""
        try:
            if self._is_valid(message):
                return None
        except ValueError as error:
            return f"it holds a value that JSON cannot carry ({excerpt(str(error))})"
        path = next(self._validator.iter_errors(message)).instance_path
        if isinstance(message, dict) and len(path) > 1 and isinstance(path[0], str) and isinstance(path[1], int):
            name, place = path[0], path[1]  # explaining is slow, so leave out the rest of a long list
            alone = explain(self._schema, {**message, name: [message[name][place]]})
            if alone.startswith(f"{name}[0]"):
                return alone.replace("[0]", f"[{place}]", 1)
        return explain(self._schema, message)


@cache
def checker(name: str, capabilities: frozenset[str] = frozenset()) -> Checker:
    return Checker(name, capabilities)


def field_name(path: Iterable[str | int]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def explain(schema: Message, value: object) -> str:
    """Say where a value first breaks a schema."""
    import jsonschema  # slow to import, and only failures need it

    error = next(jsonschema.Draft202012Validator(schema).iter_errors(value), None)
    if error is None:
        return "a string holds a line break where none is allowed"  # all that the two validators differ on
    expected: Any = error.validator_value
    if error.validator == "required":
        missing = next(field for field in expected if field not in error.instance)
        return f"{field_name([*error.absolute_path, missing])} is missing"
    field = field_name(error.absolute_path) or "the message"
    described = error.schema.get("description", "") if isinstance(error.schema, dict) else ""
    if error.validator == "maxLength":
        wanted = f"at most {expected} characters"
    elif described[:1].islower():  # the schemas describe a kind of value in lower case, a field in a sentence
        wanted = described
    elif error.validator == "type":
        wanted = f"a JSON {expected if isinstance(expected, str) else ' or '.join(expected)}"
    elif error.validator in ("const", "enum"):
        wanted = " or ".join(map(json.dumps, expected if error.validator == "enum" else [expected]))
    else:
        return f"{field}: {excerpt(error.message)}"
    return f"{field} should be {wanted}, but is {excerpt(json.dumps(error.instance, default=repr), 80)}"
