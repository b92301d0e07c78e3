"""This topic's open points. Each is asked about only under the house rule that raises it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class HouseReadings:
    pro_rata_sizes: Literal["remaining", "after-top", "all-after-top"] = "remaining"
    displaced_top: Literal["lost", "returns"] = "lost"
    capped_top: Literal["shares", "sits-out"] = "shares"
    whole_level_from: Literal["shown", "total"] = "shown"
    whole_level_by_time: Literal["no", "yes"] = "no"
