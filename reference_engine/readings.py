"""A setting for each point that the notices leave open. The readings.toml files in features/ describe them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, get_args

from .common.readings import CommonReadings
from .house.readings import HouseReadings
from .sessions.readings import SessionReadings
from .settlement.readings import SettlementReadings
from .strategies.readings import StrategyReadings
from .surveillance.readings import SurveillanceReadings


@dataclass(frozen=True)
class Readings(
    SessionReadings, StrategyReadings, SettlementReadings, SurveillanceReadings, CommonReadings, HouseReadings
):
    """A new point is keyword-only, so that the released ones keep their positions."""

    # Foundation
    reduction: Literal["keeps-place", "loses-place"] = "keeps-place"
    market_remainder: Literal["cancelled", "rests"] = "cancelled"
    nonpositive_price: Literal["accepted", "refused"] = "accepted"
    finished_id: Literal["refused", "reusable"] = "refused"
    pro_rata_rounding: Literal["passes", "largest-remainder", "earliest-first"] = "passes"

    # Time pro rata
    later_volumes: Literal["remaining", "original"] = "remaining"
    filled_orders: Literal["left-out", "counted"] = "left-out"
    later_ranking: Literal["current-share", "first-share"] = "current-share"
    equal_shares: Literal["earlier", "later"] = "earlier"

    # The priority order
    cap_span: Literal["life", "each-order"] = "life"
    holder_weight: Literal["remaining", "original", "nothing"] = "remaining"
    holder_under_better_price: Literal["keeps", "loses"] = "keeps"
    revised_holder: Literal["reduction-keeps", "always-loses", "resizing-keeps"] = "reduction-keeps"
    repriced_order: Literal["cannot-earn", "can-earn"] = "cannot-earn"
    qualifying_size: Literal["shown", "entered"] = "shown"
    refilled_holder: Literal["loses", "keeps", "earns-if-alone"] = "loses"
    small_holder: Literal["keeps", "loses"] = field(default="keeps", kw_only=True)
    empty_side: Literal["betters", "does-not"] = "betters"

    # Market makers
    maker_rounding: Literal["down", "nearest", "up"] = "down"
    many_makers: Literal["earliest-first", "equal-parts"] = "earliest-first"
    maker_orders: Literal["share-one", "one-each"] = "share-one"
    maker_weight: Literal["remaining", "original"] = "remaining"

    # Reserved quantity
    total_at_visible: Literal["refused", "accepted"] = "refused"
    iceberg_entry: Literal["whole", "by-slices"] = "whole"
    shown_after_entry: Literal["full-slice", "rest-of-slice"] = "full-slice"
    visible_change: Literal["smaller-at-once", "at-once", "next-refill"] = "smaller-at-once"
    visible_added: Literal["accepted", "refused"] = "accepted"
    immediate_iceberg: Literal["refused", "accepted"] = "refused"
    london_icebergs: Literal["accepted", "refused"] = "accepted"

    # Split the spread
    swap_allocation: Literal["price-time", "pro-rata"] = "price-time"
    idle_flag: Literal["ignored", "refused"] = "ignored"
    uncovered_split: Literal["none", "splits"] = "none"
    flag_behind: Literal["no-split", "arriving-splits", "either-splits"] = "no-split"
    small_remainder: Literal["stops", "continues"] = "stops"
    iceberg_minimum: Literal["total", "visible"] = "total"

    @classmethod
    def choices(cls) -> dict[str, tuple[str, ...]]:
        """Each open point by its public name, with its readings, the default first."""
        return {each.name.replace("_", "-"): get_args(each.type) for each in fields(cls)}

    @classmethod
    def named(cls, chosen: Mapping[str, str]) -> "Readings":
        """Build from public names, such as {"equal-shares": "later"}."""
        choices = cls.choices()
        for point, reading in chosen.items():
            if point not in choices:
                raise ValueError(f"no open point is called {point!r}; there are {', '.join(choices)}")
            if reading not in choices[point]:
                raise ValueError(f"{point} is one of {', '.join(choices[point])}, not {reading!r}")
        settings: dict[str, Any] = {point.replace("-", "_"): reading for point, reading in chosen.items()}
        return cls(**settings)
