"""What generated flow may hold, and the markets that it goes to."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from matchproof.rulebook.contracts import CONTRACTS, ICEBERG_DAY
from matchproof.rulebook.venue import Venue

ORDER_CAPABILITIES = frozenset({"iceberg", "market-makers", "revise", "market-orders", "gtc", "ioc", "fok"})
COLLARS_AND_CAPS = (("50", "100"), ("5", "20"), ("10", "500"))
TENORS = (10, 2, 3, 5, 8, 13, 30)
BEFORE_THE_CHANGE = date(2013, 4, 18)


@dataclass(frozen=True)
class Mix:
    """The capabilities that flow may use, and what it is aimed at."""

    uses: frozenset[str] = frozenset()
    priority: bool | None = None  # whether a time pro rata market has a collar; None for either
    splits: bool = False
    deep: bool = False

    def venues(self, algorithm: str, own: Sequence[Venue] = ()) -> list[Venue]:
        """The markets to use: the engine's own if it has given them, else a spread of the notices'."""
        found = [each for each in own or self._usual(algorithm) if each.contract.algorithm == algorithm]
        if self.priority:
            found = [each for each in found if each.figures.threshold is not None]
        return found

    def _usual(self, algorithm: str) -> list[Venue]:
        names = [name for name, contract in CONTRACTS.items() if contract.algorithm == algorithm]
        if algorithm == "split-the-spread":
            return [Venue.usual(name, tenor=tenor) for tenor in TENORS for name in names]
        if algorithm != "time-pro-rata":
            return [Venue.usual(name, ICEBERG_DAY if "iceberg" in self.uses else None) for name in names]
        settings: list[dict[str, str]] = [] if self.priority else [{}]
        if self.priority is not False:
            settings += [{"collar": collar, "cap": cap} for collar, cap in COLLARS_AND_CAPS]
        markets = [*((name, None) for name in names), (names[0], BEFORE_THE_CHANGE)]
        return [Venue.usual(name, day, **each) for each in settings for name, day in markets]
