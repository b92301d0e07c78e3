"""A fault is a few of the reference engine's names bound to something else, for one request at a time."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from matchproof.errors import MatchproofError
from matchproof.protocol import feed
from matchproof.protocol.engine import Message
from matchproof.reference_engine import Readings, ReferenceEngine
from matchproof.selftest.faults.reference import reference

PACKAGE = "matchproof.reference_engine"
Scope = Callable[[ReferenceEngine, Message], bool]


@cache
def _modules() -> list[ModuleType]:
    return [module for name, module in sys.modules.items() if name.startswith(f"{PACKAGE}.")]


@cache
def _cached_functions() -> list[Any]:
    """Those whose results could depend on a changed name. The wire module's depend on none."""
    found = {id(each): each for module in _modules() for each in vars(module).values() if hasattr(each, "cache_clear")}
    return [each for each in found.values() if each.__module__ != f"{PACKAGE}.wire"]


@dataclass(frozen=True)
class Change:
    target: str  # such as "sharing:whole_lots" or "book:Level.send_back"
    replacement: Callable[[Any], Any]  # made from the original

    def bindings(self) -> Iterator[tuple[Callable[[Any], None], Any, Any]]:
        """Each place that holds the target, as a setter with the original and the replacement."""
        module, _, path = self.target.partition(":")
        owner_path, _, name = path.rpartition(".")
        try:
            owner = resolve_name(f"{PACKAGE}.{module}:{owner_path}")
            original = vars(owner)[name]
        except (ImportError, AttributeError, KeyError):
            raise MatchproofError(f"A planted fault changes {self.target}, which the reference engine lacks.") from None
        changed = self.replacement(original)
        if not isinstance(owner, ModuleType):
            yield partial(setattr, owner, name), original, changed
            return
        for each in _modules():
            names = vars(each)
            if names.get(name) is original:
                yield partial(names.__setitem__, name), original, changed
            for table in (value for key, value in names.items() if key.isupper() and isinstance(value, dict)):
                for key in (key for key, value in table.items() if callable(value) and value is original):
                    yield partial(table.__setitem__, key), original, changed


def setting(target: str, value: Any) -> Change:
    """Replace a constant or a function."""
    return Change(target, lambda _: value)


def entries(target: str, changed: dict[Any, Any], adding: bool = False) -> Change:
    """Replace some entries of a table."""

    def replacement(table: dict[Any, Any]) -> dict[Any, Any]:
        if table.keys().isdisjoint(changed) and not adding:
            raise MatchproofError(f"A planted fault changes entries of {target} that it lacks: {list(changed)}.")
        return {**table, **changed}

    return Change(target, replacement)


def around(target: str, wrapper: Callable[..., Any]) -> Change:
    """Replace a function or a method with one that is handed the original first."""
    return Change(target, lambda original: lambda *args, **keywords: wrapper(original, *args, **keywords))


def ignoring(target: str) -> Change:
    """Make a check or a step do nothing."""
    return setting(target, lambda *args, **keywords: None)


def on_request(rewrite: Callable[[Message], Message]) -> Change:
    return around("engine:ReferenceEngine.handle", lambda handle, engine, request: handle(engine, rewrite(request)))


def on_reply(rewrite: Callable[[Message, Message], Message]) -> Change:
    """`rewrite` is given the request and the reply."""
    return around(
        "engine:ReferenceEngine.handle",
        lambda handle, engine, request: rewrite(request, handle(engine, request)),
    )


class Fault:
    """`says` completes "The engine ...". With `only`, the fault acts on some requests alone."""

    def __init__(self, id: str, clause: str, says: str, *changes: Change, only: Scope | None = None) -> None:
        self.id, self.clause, self.says, self.changes, self.only = id, clause, says, changes, only

    def __repr__(self) -> str:
        return f"Fault({self.id!r})"

    @cached_property
    def bindings(self) -> list[tuple[Callable[[Any], None], Any, Any]]:
        return [binding for change in self.changes for binding in change.bindings()]

    def engine(self, readings: Readings | None = None) -> "FaultyEngine":
        return FaultyEngine(self, readings)


class FaultyEngine:
    """Not for threads: while it handles a request, every reference engine in the process has its fault."""

    def __init__(self, fault: Fault, readings: Readings | None = None) -> None:
        self._fault, self._bindings = fault, fault.bindings  # now, or a target that has gone would pass for a crash
        self._engine = reference(readings)

    def handle(self, request: Message) -> Message:
        reply = self._with_the_fault(request)
        if request.get("op") == "hello" and self._fault.clause != feed.CLAUSE:
            # A fault that is patched in may spoil the feed by accident, and must be caught on its own account.
            reply["capabilities"] = [each for each in reply["capabilities"] if each != feed.CAPABILITY]
        return reply

    def _with_the_fault(self, request: Message) -> Message:
        fault = self._fault
        if fault.only is not None and not fault.only(self._engine, request):
            return self._engine.handle(request)
        self._bind(faulty=True)
        try:
            return self._engine.handle(request)
        finally:
            self._bind(faulty=False)

    def _bind(self, faulty: bool) -> None:
        for bind, original, changed in self._bindings:
            bind(changed if faulty else original)
        for function in _cached_functions():
            function.cache_clear()
