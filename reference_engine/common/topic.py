"""What this topic adds to the protocol."""

from ..market import Market
from ..topic import Topic
from ..wire import Message
from . import auction, feed, pairs, pegs, self_trade

TOPIC = Topic(
    capabilities=(
        *("lot-size", "tick-table", "price-bands", "post-only"),
        *(f"stp-{mode}" for mode in self_trade.MODES),
        *("stop-limit", "trailing-stops", "one-cancels-other", "min-quantity", "all-or-none", "hidden-orders", "gtd"),
        *("pegged-orders", "following-pegs", "funds-orders", "call-auction", "depth-feed"),
    ),
    commands={"call": auction.call, "uncross": auction.uncross},
)


def conclude(market: Market) -> Message:
    """What comes last in any command, and its reply."""
    pairs.settle(market, is_final=True)
    pegs.follow_all(market)
    depth = feed.updates(market)
    return {"events": market.events, "depth": depth} if depth else {"events": market.events}
