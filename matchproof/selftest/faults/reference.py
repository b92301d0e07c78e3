"""The reference engine, able to run the contracts of the rulebooks in use."""

from matchproof.reference_engine import Readings, ReferenceEngine
from matchproof.rulebook.library import shelf


def reference(readings: Readings | None = None) -> ReferenceEngine:
    return ReferenceEngine(readings, shelf().functions)
