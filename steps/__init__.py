"""The Gherkin vocabulary, a module for each topic. Importing a module registers its steps and its laws."""

import importlib
import pkgutil
from functools import cache

from matchproof.scenario.vocabulary import DEFINITIONS, Definition


@cache
def vocabulary() -> list[Definition]:
    """Every step definition."""
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(module.name)
    return DEFINITIONS
