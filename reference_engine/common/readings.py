"""This topic's open points."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class CommonReadings:
    # Post-only
    post_only_crossing: Literal["killed", "slides"] = "killed"
    post_only_revision: Literal["refused", "cancelled"] = "refused"
    post_only_in_call: Literal["accepted", "refused"] = "accepted"
    # Self-trade prevention
    self_trade_earlier_fills: Literal["stand", "none"] = "stand"
    self_trade_sharing: Literal["own-first", "others-first"] = "own-first"
    self_trade_unmarked: Literal["trades", "cancel-newest", "cancel-oldest", "decrement"] = "trades"
    self_trade_killed: Literal["own-stay", "own-end"] = "own-stay"
    decremented_place: Literal["keeps", "loses"] = "keeps"
    # Stops
    stop_sequence: Literal["as-entered", "nearest-first"] = "as-entered"
    stop_timing: Literal["after-the-order", "between-prices"] = "after-the-order"
    stop_passed: Literal["waits", "refused", "goes-off"] = "waits"
    trail_start: Literal["last-trade", "next-trade"] = "last-trade"
    # Conditions and rank
    minimum_unmet: Literal["killed", "rests"] = "killed"
    hidden_rank: Literal["behind", "by-time"] = "behind"
    all_or_none_rank: Literal["by-time", "behind"] = "by-time"
    # Prices, sums and times
    beyond_band: Literal["refused", "rests"] = "refused"
    peg_alone: Literal["stays", "cancelled"] = "stays"
    funds_rounding: Literal["within", "nearest"] = "within"
    expiry_instant: Literal["expires", "rests"] = "expires"
    # Auctions
    auction_tie: Literal["surplus-then-reference", "lowest", "highest"] = "surplus-then-reference"
    auction_candidates: Literal["limits", "ticks"] = "limits"
    auction_surpluses: Literal["narrowed", "all"] = "narrowed"
    auction_reference: Literal["nearest", "itself"] = "nearest"
    auction_midway: Literal["higher", "lower"] = "higher"
    auction_reserve: Literal["with-its-order", "after-shown"] = "with-its-order"
    market_in_call: Literal["refused", "joins"] = "refused"
