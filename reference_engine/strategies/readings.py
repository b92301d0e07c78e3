"""This topic's open points."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class StrategyReadings:
    implied_tie: Literal["explicit-first", "implied-first"] = "explicit-first"
    implied_on_implied: Literal["none", "second-generation"] = "none"
    implied_out_of: Literal["every-strategy", "two-legs"] = field(default="every-strategy", kw_only=True)
    implied_off_tick: Literal["rounded", "none"] = "rounded"
    odd_body_lot: Literal["pairs-up", "waits"] = "pairs-up"
    cabinet_offer: Literal["rests", "cancelled"] = "rests"
