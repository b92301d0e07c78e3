"""A complete matching engine for the five notices: exact arithmetic, no wall clock, no imports of ours."""

from .engine import ReferenceEngine, create_engine
from .readings import Readings

__all__ = ["Readings", "ReferenceEngine", "create_engine"]
