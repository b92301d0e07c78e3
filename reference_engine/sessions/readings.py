"""This topic's open points."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class SessionReadings:
    # The timetable
    early_close: Literal["all-move", "close-only"] = "all-move"
    late_open: Literal["all-move", "open-only"] = "all-move"
    late_options_open: Literal["with-futures", "two-minutes-later"] = "with-futures"

    # Orders in each phase
    session_start_orders: Literal["refused", "accepted"] = "refused"
    pre_close_orders: Literal["accepted", "refused"] = "accepted"
    cancel_when_closed: Literal["accepted", "refused"] = "accepted"
    day_expiry: Literal["close", "session-close"] = "close"
    flag_before_open: Literal["cannot-earn", "can-earn"] = "cannot-earn"
    market_before_open: Literal["refused", "waits"] = "refused"
    immediate_before_open: Literal["killed", "waits"] = field(default="killed", kw_only=True)

    # The opening
    opening_price: Literal["middle", "lowest", "highest"] = "middle"
    on_open_remainder: Literal["rests", "cancelled"] = "rests"
    on_open_without_price: Literal["pulled", "market"] = "pulled"
    on_open_after_open: Literal["refused", "market"] = "refused"

    # The migration and listings
    unconfirmed: Literal["dropped", "kept"] = "dropped"
    month_roll: Literal["month-end", "third-last-business-day"] = "month-end"
    year_end_months: Literal["stop-at-december", "run-on"] = "stop-at-december"

    # Stops and batches
    stop_trigger: Literal["trade-at", "trade-beyond"] = "trade-at"
    second_mnemonic: Literal["refused", "replaces"] = "refused"
    batch_series: Literal["any-number", "one-a-side"] = field(default="any-number", kw_only=True)
    bad_batch_order: Literal["batch-refused", "order-refused"] = "batch-refused"
