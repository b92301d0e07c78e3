"""The protocol's contracts as the suite sets them up."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time

from matchproof.protocol.engine import Message

USUAL_TIME = time(14, tzinfo=UTC)  # every market is open then
USUAL_TICK = "0.01"
USUAL_TENOR = 10
ICEBERG_DAY = date(2013, 8, 5)  # the Monday after reserved quantity's first


@dataclass(frozen=True)
class Contract:
    name: str
    title: str  # as features spell it
    algorithm: str  # the capability that brings it
    usual_day: date  # near its notice, since an exchange may have changed the rule again

    @property
    def is_metal(self) -> bool:
        return self.algorithm == "priority-pro-rata"

    @property
    def is_swap(self) -> bool:
        return self.algorithm == "split-the-spread"

    @property
    def has_iceberg_policy(self) -> bool:
        """Whether the reserved quantity notice's limits apply. London and the swaps are other venues."""
        return self.algorithm not in ("time-pro-rata", "split-the-spread")

    def instrument(self, symbol: str, day: date) -> Message:
        """An instrument of this contract with the usual values."""
        if self.is_swap:
            return {"symbol": symbol, "contract": self.name, "tenor": USUAL_TENOR}
        listing = {"symbol": symbol, "contract": self.name, "tick": USUAL_TICK}
        if self.is_metal:  # a December that is listed, and is not the spot month
            listing["month"] = f"{day.year + (day.month >= 11)}-12"
        return listing


_LONDON, _METALS, _SWAPS = date(2013, 6, 3), date(2008, 9, 15), date(2015, 10, 20)
CONTRACTS = {
    contract.name: contract
    for contract in (
        Contract("plain", "a price-time future", "price-time", _LONDON),
        Contract("plain-pro-rata", "a pro rata future", "pro-rata", _LONDON),
        Contract("short-sterling", "Short Sterling", "time-pro-rata", _LONDON),
        Contract("euroswiss", "Euroswiss", "time-pro-rata", _LONDON),
        Contract("euribor", "Euribor", "time-pro-rata", _LONDON),
        Contract("gold", "gold", "priority-pro-rata", _METALS),
        Contract("mini-gold", "mini gold", "priority-pro-rata", _METALS),
        Contract("silver", "silver", "priority-pro-rata", _METALS),
        Contract("mini-silver", "mini silver", "priority-pro-rata", _METALS),
        Contract("gold-options", "gold options", "priority-pro-rata", _METALS),
        Contract("silver-options", "silver options", "priority-pro-rata", _METALS),
        Contract("usd-swap", "a USD swap", "split-the-spread", _SWAPS),
        Contract("usd-swap-spread", "a USD swap spread", "split-the-spread", _SWAPS),
    )
}
# The first contract of each algorithm stands for it where a rule holds under them all.
ALGORITHMS = {
    algorithm: next(contract for contract in CONTRACTS.values() if contract.algorithm == algorithm)
    for algorithm in dict.fromkeys(contract.algorithm for contract in CONTRACTS.values())
}


def usual_time(day: date) -> datetime:
    return datetime.combine(day, USUAL_TIME)


def entry_fields(number: int) -> Message:
    """Valid mandatory fields for a metals order, different for each number (MET-9.1)."""
    return {"user_id": f"U{number:010d}", "account": f"AC{number}", "cti": "4", "origin": "1"}
