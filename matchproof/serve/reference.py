"""The reference engine, under the readings that the user asked for."""

from collections.abc import Iterable

from matchproof.errors import MatchproofError
from matchproof.reference_engine import Readings, ReferenceEngine
from matchproof.reference_engine.steps import Functions as Functions


def read_readings(assignments: Iterable[str]) -> Readings:
    """From words such as equal-shares=later."""
    try:
        return Readings.named(dict(each.partition("=")[::2] for each in assignments))
    except ValueError as error:
        raise MatchproofError(f"--reading: {error}.") from None


def reference_engine(assignments: Iterable[str] = (), functions: Functions | None = None) -> ReferenceEngine:
    return ReferenceEngine(read_readings(assignments), functions)
