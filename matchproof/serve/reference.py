"""The reference engine, under the readings that the user asked for."""

from collections.abc import Iterable

from matchproof.errors import MatchproofError
from matchproof.reference_engine import Readings, ReferenceEngine


def read_readings(assignments: Iterable[str]) -> Readings:
    """From words such as equal-shares=later."""
    try:
        return Readings.named(dict(each.partition("=")[::2] for each in assignments))
    except ValueError as error:
        raise MatchproofError(f"--reading: {error}.") from None


def reference_engine(assignments: Iterable[str] = ()) -> ReferenceEngine:
    return ReferenceEngine(read_readings(assignments))
