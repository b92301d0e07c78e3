"""The catalogue. Each module here lists the faults of one topic as FAULTS."""

import importlib
import pkgutil
from functools import cache

from matchproof.selftest.faults.fault import Fault


@cache
def faults() -> dict[str, Fault]:
    found: dict[str, Fault] = {}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        for fault in importlib.import_module(module.name).FAULTS:
            if found.setdefault(fault.id, fault) is not fault:
                raise ValueError(f"two faults are called {fault.id}")
    return found
