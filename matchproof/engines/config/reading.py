"""From a configuration file and the flags that override it to a Target."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from matchproof.engines.config.instruments import read_venues
from matchproof.engines.target import DEFAULT_TIMEOUT, Target
from matchproof.errors import MatchproofError, nearest
from matchproof.protocol.engine import Greeting
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.document import Document, Place
from matchproof.rulebook.library import as_folder, bundled, bundled_name, using
from matchproof.rulebook.readings import open_points
from matchproof.text import one_line

FILE_NAME = "matchproof.toml"
LONGEST_TIMEOUT = 86_400
_FIX_FILES = ("client_cert", "client_key", "logon_hook")
_RUN_FLAGS = ("clause", "clauses", "only", "skip", "exclude", "require", "strict", "baseline", "seed", "examples")
_HINTS = dict.fromkeys(_RUN_FLAGS, "The file describes the engine; what runs is chosen on the command line.")


def _greeting(document: Document) -> Greeting | None:
    engine = document.data.get("engine", {})
    if "capabilities" not in engine:
        for key in sorted(engine.keys() & {"name", "version"}):
            raise document.error(("engine", key), f"{key} goes with capabilities, for an engine that cannot greet.")
        return None
    for name in engine["capabilities"]:
        if name not in (known := known_capabilities()):
            raise document.error(("engine", "capabilities"), f"{name} is not a capability.{nearest(name, known)}")
    return Greeting(engine.get("name", "Engine"), str(engine.get("version", "")), frozenset(engine["capabilities"]))


def _pins(document: Document) -> Iterator[tuple[str, str]]:
    for point, reading in document.data.get("readings", {}).items():
        if point not in (points := open_points()):
            raise document.error(("readings", point), f"{point} is not an open point.{nearest(point, points)}")
        if reading not in (readings := points[point].readings):
            cause = f"{point} has no reading {reading}. It has {', '.join(readings)}.{nearest(reading, readings, 1)}"
            raise document.error(("readings", point), cause)
        yield point, reading


def _waivers(document: Document, table: Any, place: Place = ("waivers",)) -> Iterator[tuple[str, str]]:
    """TOML reads `TPR-2.4-cap = "..."` as a table in a table."""
    for part, reason in table.items():
        at = (*place, part)
        name = ".".join(map(str, at[1:]))
        if isinstance(reason, dict) and reason:
            yield from _waivers(document, reason, at)
        elif name not in (testable := [each.id for each in clauses().values() if each.testable]):
            raise document.error(at, f"{name} is not a clause that is tested.{nearest(name, testable)}")
        elif not isinstance(reason, str) or not reason.strip():
            raise document.error(at, f'a waiver needs its reason, as in {name} = "Our gateway sees to that".')
        else:
            yield name, one_line(" ".join(reason.split()))


def _beside(document: Document, path: str) -> Path:
    return document.path.parent / path


def _fix_pairs(document: Document, value: Any, place: Place = ("fix",)) -> Iterator[tuple[str, str]]:
    """TOML reads `tag.visible = 111` as a table in a table; the adapter wants the dotted key."""
    if isinstance(value, dict):
        for part, each in value.items():
            yield from _fix_pairs(document, each, (*place, part))
        return
    from matchproof.engines.fix.settings import Table  # only FIX engines need it

    key = ".".join(map(str, place[1:]))
    if isinstance(value, list):
        raise document.error(place, f"fix.{key} should be one value, not a list.")
    try:
        text = Table([(key, value)]).text(key)
    except MatchproofError as error:
        raise document.error(place, str(error)) from None
    yield key, str(_beside(document, text)) if key.rpartition(".")[2] in _FIX_FILES else text


def _rulebooks(document: Document) -> tuple[str, ...]:
    """A folder is relative to the file."""
    given = document.data.get("rulebook", ())
    words = [given] if isinstance(given, str) else given
    for word in words:
        if not bundled_name(word) and not _beside(document, word).exists():
            cause = f"{word} is neither a bundled rulebook nor a folder beside this file.{nearest(word, bundled(), 1)}"
            raise document.error(("rulebook",), cause)
    return tuple(word if bundled_name(word) else as_folder(_beside(document, word)) for word in words)


def _read(document: Document) -> dict[str, Any]:
    """The fields of a Target that a file gives."""
    engine = document.data.get("engine", {})
    if (timeout := float(engine.get("timeout", DEFAULT_TIMEOUT))) > LONGEST_TIMEOUT:
        raise document.error(("engine", "timeout"), f"engine.timeout should be at most {LONGEST_TIMEOUT} seconds.")
    fields = {
        "spec": engine.get("spec", "").strip(),
        "timeout": timeout,
        "headers": tuple(engine.get("headers", {}).items()),
        "token_variable": engine.get("token_env"),
        "ca_bundle": _beside(document, engine["ca_bundle"]) if "ca_bundle" in engine else None,
        "greeting": _greeting(document),
        "venues": read_venues(document),
        "fixed": document.data.get("environment", {}).get("fixed"),
        "fix": tuple(_fix_pairs(document, document.data.get("fix", {}))),
        "pins": tuple(_pins(document)),
        "rulebooks": _rulebooks(document),
        "waivers": tuple(_waivers(document, document.data.get("waivers", {}))),
    }
    return {name: value for name, value in fields.items() if value}


def _file_to_read(config: Path | None, no_config: bool) -> Path | None:
    if config and no_config:
        raise MatchproofError("Give either --config or --no-config, not both.")
    found = Path(FILE_NAME)
    return config or (found if not no_config and (found.exists() or found.is_symlink()) else None)


def _document_with(key: str, config: Path | None, no_config: bool) -> Document | None:
    """For commands that reach no engine, which a file that says nothing of `key` must not get in the way of."""
    path = _file_to_read(config, no_config)
    if path is None or not (config or (path.is_file() and key.encode() in path.read_bytes().replace(b"\0", b""))):
        return None
    return Document(path, "config", _HINTS)


def configured_rulebooks(config: Path | None = None, no_config: bool = False) -> tuple[str, ...]:
    document = _document_with("rulebook", config, no_config)
    return () if document is None else _rulebooks(document)


def configured_pins(config: Path | None = None, no_config: bool = False) -> dict[str, str]:
    document = _document_with("readings", config, no_config)
    return {} if document is None else dict(_pins(document))


def configured_words(table: str, known: Collection[str], config: Path | None, no_config: bool) -> dict[str, str]:
    """`[columns]` or `[events]`. `known` are our words: keys in the one, values in the other."""
    if (document := _document_with(table, config, no_config)) is None:
        return {}
    words: dict[str, str] = document.data.get(table, {})
    for key, value in words.items():
        if (ours := key if table == "columns" else value) not in known:
            hint = nearest(ours, known) or f" They are {', '.join(known)}."
            raise document.error((table, key), f"{ours} is none of Matchproof's {table}.{hint}")
    return words


def build_target(config: Path | None = None, no_config: bool = False, **flags: Any) -> Target:
    """The engine that `config`, or else ./matchproof.toml, describes. `flags` are fields of a Target, None if unset."""
    given = {name: value for name, value in flags.items() if value not in (None, ())}
    path = _file_to_read(config, no_config)
    if path is None:
        return Target(**given, ignores_config=no_config)
    document = Document(path, "config", _HINTS)
    with using(given.get("rulebooks") or _rulebooks(document)):
        fields = _read(document)
    only_names_rulebooks = document.data.keys() - {"format_version", "columns", "events"} == {"rulebook"}
    if "spec" not in fields | given and not only_names_rulebooks:  # or the reference engine would pass in its place
        raise MatchproofError(f'{path} names no engine. Put spec = "..." under [engine], or give --engine.')
    return Target(**fields | given, config=path, from_config=frozenset(fields.keys() - given.keys()))
