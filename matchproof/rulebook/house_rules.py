"""What only some venues do, as a contract's `rules` name it: house rules, and further order types.

A rule may also settle an open point of a bundled rulebook. See docs/order-types.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

CAPABILITY = "house-rules"  # with allocation-steps, it stands for every contract that has rules


class Rule(NamedTuple):
    clause: str
    choice: str = ""  # a further order type has none


@dataclass(frozen=True)
class HouseRule:
    choices: Mapping[str, str]  # each in words
    capability: str = ""  # a further order type that it is claimed as


@dataclass(frozen=True)
class FurtherType:
    words: str
    reach: str  # the rule that generated flow must reach
    needs: tuple[str, ...] = ()  # the capabilities that it goes with
    apart: tuple[str, ...] = ()  # what it does beside these is open


RESERVES, BEFORE_REFILL, WHOLE_BY_TIME = "reserves", "before-refill", "whole-by-time"
LEAST_SLICE, TOP_ORDER, LATER_STEPS, REVISIONS, PAIRS = "least-slice", "top-order", "later-steps", "revisions", "pairs"
UNFILLED_MARKET_ORDERS, STOPS_IN_AN_AUCTION, PREVENTION = "unfilled-market-orders", "stops-in-an-auction", "prevention"

TO_LIMIT, PROTECTED, RESTING_MARKET = "market-to-limit", "protected-orders", "resting-market-orders"
IF_TOUCHED, TRAIL_BY_SHARE, PEG_LEVELS, TRANSFER = "if-touched", "trail-by-share", "peg-levels", "stp-transfer"
LIMITS, RANGE, CORRIDOR, ACCOUNTS = "order-limits", "price-range", "volatility-interruption", "account-revision"

HOUSE_RULES = {
    RESERVES: HouseRule(
        {
            BEFORE_REFILL: "Reserves trade once all that shows has. New slices show after the match.",
            WHOLE_BY_TIME: "An order that is large enough fills a price by time, and takes each iceberg whole.",
        }
    ),
    LEAST_SLICE: HouseRule({"over-a-tenth": "An iceberg shows over a tenth of its total."}),
    TOP_ORDER: HouseRule({"one-per-side": "A side has one top order at most, and a price has one in its life."}),
    LATER_STEPS: HouseRule({"sizes-are-open": "It is open how the earlier steps bear on the sizes in pro rata."}),
    PREVENTION: HouseRule({"partly-open": "It is open what prevention does beside fill-or-kill, icebergs and stops."}),
    REVISIONS: HouseRule({"reduce-only": "A revision can only make an order smaller."}),
    PAIRS: HouseRule({"matched": "A pair is an order and a stop of one side and size. A revision reduces both."}),
    UNFILLED_MARKET_ORDERS: HouseRule({"rest": "A market order rests, ahead of every limit."}, RESTING_MARKET),
    STOPS_IN_AN_AUCTION: HouseRule({"join": "A stop that the auction's price would set off takes part in it."}),
}

_STOPS = ("stop-orders", "stop-limit", "trailing-stops", IF_TOUCHED, TRAIL_BY_SHARE, PROTECTED)
_PREVENTION = ("stp-cancel-newest", "stp-cancel-oldest", "stp-cancel-both", "stp-decrement", TRANSFER)
_CONDITIONS = ("min-quantity", "all-or-none", "funds-orders", "one-cancels-other", "following-pegs")
_NOT_PLAIN = (*_STOPS, *_PREVENTION, *_CONDITIONS)

FURTHER_TYPES = {
    TO_LIMIT: FurtherType("An order that takes the best opposite price as its limit.", "market-to-limit order"),
    PROTECTED: FurtherType(
        "Market orders and stops whose limit lies the instrument's protection further on.", "protected order"
    ),
    RESTING_MARKET: FurtherType(
        "Market orders that rest.", "resting market order", ("market-orders",), (*_NOT_PLAIN, "post-only")
    ),
    IF_TOUCHED: FurtherType("Stops that wait for a better price.", "stop if touched", ("stop-limit",)),
    TRAIL_BY_SHARE: FurtherType("Stops that trail by a share of the price.", "stop that trails by a share"),
    PEG_LEVELS: FurtherType("Pegs so many of the book's prices back.", "peg some levels back", ("pegged-orders",)),
    TRANSFER: FurtherType("Self-trade prevention by transfer, which decrements.", "prevention by decrement"),
    LIMITS: FurtherType("Least and greatest prices, sizes and values.", "order beyond a limit"),
    RANGE: FurtherType("An order ends where it would trade out of a range.", "range", apart=_NOT_PLAIN),
    CORRIDOR: FurtherType(
        "A trade too far from the last starts a call instead.", "interruption", ("call-auction",), _NOT_PLAIN
    ),
    ACCOUNTS: FurtherType("A revision to another account loses the order's place.", "new account", ("revise",)),
}


def go_together(one: str, other: str) -> bool:
    pairs = ((one, other), (other, one))
    return not any(second in FURTHER_TYPES[first].apart for first, second in pairs if first in FURTHER_TYPES)
