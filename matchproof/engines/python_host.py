"""Runs a user's Python factory behind stdio, as a script: python_host.py MODULE FACTORY [PATH]...

A process of its own lets the suite survive an engine that hangs, exits or crashes the interpreter, and
keeps the engine's project from changing the suite.
"""

import importlib
import json
import os
import sys
from pathlib import Path
from typing import Any


def load(module_name: str, factory_name: str) -> Any:
    try:
        factory = importlib.import_module(module_name)
    except ModuleNotFoundError as error:
        sys.exit(f"Cannot import {module_name} from {Path.cwd()} or the Python path: {error}")
    for part in factory_name.split("."):
        if not hasattr(factory, part):
            sys.exit(f"The module {module_name} has no {factory_name}")
        factory = getattr(factory, part)
    if not callable(factory):
        sys.exit(f"{factory_name} is not a factory: it cannot be called")
    engine = factory()
    if not callable(getattr(engine, "handle", None)):
        sys.exit(f"{factory_name}() returned {type(engine).__name__}, which has no handle(request) method")
    return engine


def as_line(reply: object) -> str:
    if not isinstance(reply, dict):
        sys.exit(f"handle() should return a dict, but returned {type(reply).__name__}")
    try:
        return json.dumps(reply, allow_nan=False) + "\n"
    except RecursionError:
        sys.exit("The reply is nested too deep to be written as JSON.")
    except (TypeError, ValueError) as error:
        sys.exit(f"The reply is not JSON data; prices and quantities go in strings. {error}")


def main(module_name: str, factory_name: str, *paths: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # what the engine reads must not swallow a request
    os.dup2(2, 1)  # what it prints must not pass for a reply
    sys.stdout = sys.stderr
    sys.path[:] = dict.fromkeys([str(Path.cwd()), *paths, *sys.path])
    with replies:  # closing it tells the suite of a crash, even if the engine's threads keep the process alive
        engine = load(module_name, factory_name)
        try:
            for line in requests:
                replies.write(as_line(engine.handle(json.loads(line))))
                replies.flush()
        finally:
            if hasattr(engine, "close"):
                engine.close()


def show_crash(kind: type[BaseException], error: BaseException, trace: Any) -> None:
    """The error and the place that raised it say enough."""
    while trace.tb_next is not None:
        trace = trace.tb_next
    place = f"{trace.tb_frame.f_code.co_filename}:{trace.tb_lineno}"
    print(f"{kind.__name__}: {error} (raised at {place})", file=sys.stderr)


if __name__ == "__main__":
    sys.excepthook = show_crash
    main(*sys.argv[1:])
