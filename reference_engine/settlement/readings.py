"""This topic's open points."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SettlementReadings:
    pass
