"""This topic's open points."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class SurveillanceReadings:
    mini_positions: Literal["separate", "added"] = "separate"
    spot_options: Literal["counted", "left-out"] = "counted"
    reportable_from: Literal["at-level", "above-level"] = "at-level"
    reportable_months: Literal["each-month", "all-months"] = "each-month"
    reportable_options: Literal["lots", "futures-equivalents"] = "lots"
    order_over_limit: Literal["accepted", "refused"] = "accepted"
    improper_discussion: Literal["accepted", "refused"] = "accepted"
