"""Putting a mutant into the engine, in memory. No file is changed."""

import inspect
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cache, partial
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from matchproof import reference_engine
from matchproof.protocol.engine import Engine

from .mutants import Mutant

ROOT = Path(reference_engine.__file__).parent
PACKAGE = reference_engine.__name__
COPY = "mutated_engine"
Factory = Callable[..., Engine]  # takes the name of a module that has a create_engine, then the readings


def _create(package: str, front: str, **readings: str) -> Engine:
    engine: Engine = import_module(f"{package}.{front}").create_engine(**readings)
    return engine


unchanged: Factory = partial(_create, PACKAGE)


@cache
def _cached_functions() -> list[Any]:
    loaded = [module for name, module in sys.modules.items() if name.startswith(PACKAGE)]
    return [each for module in loaded for each in vars(module).values() if hasattr(each, "cache_clear")]


def clear_caches() -> None:
    for function in _cached_functions():
        function.cache_clear()


def _function(module: ModuleType, owner: str) -> Any:
    found: Any = module
    for name in owner.split("."):
        found = vars(found)[name]
    return inspect.unwrap(getattr(found, "fget", None) or getattr(found, "func", found))


def _rebuilt(mutant: Mutant, module: ModuleType) -> Any:
    """The changed function alone, without its decorators and annotations."""
    text = "from __future__ import annotations\n" + "if True:\n" * mutant.text.startswith(" ") + mutant.text
    made: dict[str, Any] = {}
    exec(compile(text, mutant.place, "exec"), vars(module), made)
    return made[mutant.owner.rpartition(".")[2]]


@contextmanager
def _in_function(mutant: Mutant) -> Iterator[Factory]:
    module = import_module(f"{PACKAGE}.{mutant.module}")
    function, changed = _function(module, mutant.owner), _rebuilt(mutant, module)
    kept = {name: getattr(function, name) for name in ("__code__", "__defaults__", "__kwdefaults__")}
    try:
        for name in kept:
            setattr(function, name, getattr(changed, name))
        clear_caches()
        yield partial(_create, PACKAGE)
    finally:
        for name, value in kept.items():
            setattr(function, name, value)
        clear_caches()


@cache
def _compiled(path: str) -> CodeType:
    return compile(Path(path).read_text("utf-8"), path, "exec")


class _CopyFinder:
    """Imports the engine afresh under another name, with one module changed."""

    def __init__(self, mutant: Mutant | None) -> None:
        self.changed = {}
        if mutant is not None:
            rows = ROOT.joinpath(*mutant.module.split(".")).with_suffix(".py").read_text("utf-8").splitlines(True)
            rows[mutant.owner_lines[0] - 1 : mutant.owner_lines[-1]] = [mutant.text]
            self.changed[f"{COPY}.{mutant.module}"] = compile("".join(rows), mutant.place, "exec")

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        first, *rest = name.split(".")
        if first != COPY:
            return None
        place = ROOT.joinpath(*rest)
        file = str(place / "__init__.py" if place.is_dir() else place.with_suffix(".py"))
        code = self.changed.get(name) or _compiled(file)

        class Loader(SourceFileLoader):
            def get_code(self, fullname: str) -> CodeType:
                return code

        return ModuleSpec(name, Loader(name, file), is_package=place.is_dir())


@contextmanager
def fresh_copy(mutant: Mutant | None = None) -> Iterator[Factory]:
    finder = _CopyFinder(mutant)
    sys.meta_path.insert(0, finder)
    try:
        yield partial(_create, COPY)
    finally:
        sys.meta_path.remove(finder)
        for name in [name for name in sys.modules if name.partition(".")[0] == COPY]:
            del sys.modules[name]


def planted(mutant: Mutant, at_import: bool) -> AbstractContextManager[Factory]:
    """A function's code is swapped in place. What runs at import, or needs its class, takes a fresh copy."""
    return fresh_copy(mutant) if at_import or "super()" in mutant.original else _in_function(mutant)
