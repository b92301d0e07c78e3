"""This topic's open points."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class SettlementReadings:
    # London
    window_start: Literal["excluded", "included"] = "excluded"
    window_end: Literal["included", "excluded"] = "included"
    fair_value: Literal["simple-interest", "continuous"] = "simple-interest"
    missing_close: Literal["no-price", "previous-price"] = "no-price"
    unused_close: Literal["ignored", "refused"] = field(default="ignored", kw_only=True)
    review_periods: Literal["minimum", "doubled"] = "minimum"
    further_revision: Literal["same-period", "new-period"] = "same-period"
    clearing_time: Literal["after-review", "at-close", "overnight"] = field(default="after-review", kw_only=True)
    closing_after_hours: Literal["none", "posted"] = "none"

    # Both venues
    one_sided_book: Literal["no-price", "quoted-side"] = "no-price"
    empty_book: Literal["no-price", "previous-price"] = "no-price"
    untimely_amendment: Literal["refused", "accepted"] = "refused"
    off_tick_amendment: Literal["refused", "accepted"] = "refused"
    impossible_report: Literal["refused", "ignored"] = "refused"
    closing_price: Literal["last-trade", "midpoint"] = "last-trade"

    # Metals
    metals_half_tick: Literal["up", "down", "even"] = "up"
    metals_adjustment: Literal["after-publication", "before-publication"] = field(
        default="after-publication", kw_only=True
    )
    amended_future: Literal["followed", "alone"] = "followed"
    early_close_settlement: Literal["at-close", "usual-time"] = "at-close"
    early_closing_price: Literal["at-close", "usual-time"] = field(default="at-close", kw_only=True)
    option_model: Literal["black-76", "bachelier"] = "black-76"
