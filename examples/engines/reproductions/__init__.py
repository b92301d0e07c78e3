"""Each finding in findings/, shown on the engine's own API with no adapter and no Matchproof.

From the repository's root: examples/engines/.venv/bin/python -m examples.engines.reproductions.pylobo
"""

import sys
from collections.abc import Callable

Reproduction = tuple[object, object]  # what the rule expects, and what the engine gives


def show(*findings: Callable[[], Reproduction]) -> None:
    """Print each finding. Exit with 1 if the engine has stopped showing one."""
    results = {finding.__name__.replace("_", "-"): finding() for finding in findings}
    for name, (expected, got) in results.items():
        print(f"{name}: expected {expected}; got {got}")
    sys.exit(any(expected == got for expected, got in results.values()))
