"""Self-trade prevention (ORD-stp)."""

from ..book import Level, Order
from ..market import Market
from ..readings import Readings

NEWEST, OLDEST, BOTH, DECREMENT = "cancel-newest", "cancel-oldest", "cancel-both", "decrement"
MODES = (NEWEST, OLDEST, BOTH, DECREMENT)


def mode_of(arriving: Order, readings: Readings) -> str | None:
    """The arriving order decides. What happens if it does not say is open."""
    if arriving.self_trade is None and readings.self_trade_unmarked != "trades":
        return readings.self_trade_unmarked
    return arriving.self_trade


def is_own(arriving: Order, resting: Order, readings: Readings) -> bool:
    """Whether the two must not trade."""
    return arriving.trader is not None and arriving.trader == resting.trader and bool(mode_of(arriving, readings))


def report_reduced(market: Market, order: Order, lots: int) -> None:
    market.events.append({"event": "reduced", "id": order.id, "quantity": market.quantity(order, lots)})


def shrink(market: Market, level: Level, resting: Order, lots: int) -> None:
    """An iceberg loses its reserve first."""
    resting.remaining -= lots
    resting.shown = min(resting.shown, resting.remaining)
    market.changed[resting] = None
    report_reduced(market, resting, lots)
    if market.readings.decremented_place == "loses":
        level.send_back(resting)


def decrement(market: Market, level: Level, arriving: Order, resting: Order) -> bool:
    lots = min(arriving.remaining, resting.remaining)
    if lots == resting.remaining:
        market.cancel(resting)
    else:
        shrink(market, level, resting, lots)
    if lots == arriving.remaining:
        return False
    arriving.remaining -= lots
    if arriving.funds is None:
        report_reduced(market, arriving, lots)
    return True


def prevent(market: Market, level: Level, arriving: Order, resting: Order) -> bool:
    """Act on two own orders that have met. Returns whether the arriving one goes on."""
    mode = mode_of(arriving, market.readings)
    if mode == DECREMENT:
        return decrement(market, level, arriving, resting)
    if mode in (OLDEST, BOTH):
        market.cancel(resting)
    return mode == OLDEST
