from datetime import UTC, datetime

from loguru import logger
from order_matching.enums import Side
from order_matching.matching_engine import MatchingEngine
from order_matching.order import LimitOrder, MarketOrder
from order_matching.orders import Orders

from . import Reproduction, show

NOW = datetime(2013, 6, 3, tzinfo=UTC).replace(tzinfo=None)


def enter(
    engine: MatchingEngine, name: str, side: Side, size: float, price: float | None, places: int = 2
) -> list[tuple[float, float]]:
    """The size and price of each trade that an order makes."""
    if price is None:
        order = MarketOrder(side=side, size=size, timestamp=NOW, order_id=name, trader_id=name)
    else:
        order = LimitOrder(
            side=side,
            size=size,
            timestamp=NOW,
            order_id=name,
            trader_id=name,
            price=price,
            price_number_of_digits=places,
        )
    engine.place(Orders([order]))
    return [(trade.size, trade.price) for trade in engine.match(NOW).trades]


def negative_quantity_trades() -> Reproduction:
    """The trades of a bid for 5, after an offer for -1 was entered; and the size that the bid then rests with."""
    engine = MatchingEngine()
    enter(engine, "S", Side.SELL, -1, 98)
    trades = enter(engine, "B", Side.BUY, 5, 98)
    return ([], [(98, 5)]), (trades, engine.unprocessed_orders.bids_depth)


def market_remainder_rests() -> Reproduction:
    """The trades of an offer at 99, after a market purchase of 14 has met one offer of 10 at 98."""
    engine = MatchingEngine()
    enter(engine, "X", Side.SELL, 10, 98)
    enter(engine, "B", Side.BUY, 14, None)
    return [], enter(engine, "Y", Side.SELL, 4, 99)


def any_quantity() -> Reproduction:
    """The bids, after bids for 0 and for 1.5."""
    engine = MatchingEngine()
    enter(engine, "A", Side.BUY, 0, 98)
    enter(engine, "B", Side.BUY, 1.5, 97)
    return [], engine.unprocessed_orders.bids_depth


def rounds_prices() -> Reproduction:
    """The trades of a bid with a limit of 98.006, when the only offer is at 98.01 and prices have two places."""
    engine = MatchingEngine()
    enter(engine, "S", Side.SELL, 10, 98.01)
    return [], enter(engine, "A", Side.BUY, 10, 98.006)


def float_prices() -> Reproduction:
    """The trades between a bid and an offer that is one tick above it."""
    engine = MatchingEngine()
    enter(engine, "A", Side.BUY, 10, 90071992.54740001, places=8)
    return [], enter(engine, "S", Side.SELL, 10, 90071992.54740002, places=8)


def float_sizes() -> Reproduction:
    """The trades of a bid for 0.2, after an offer of 0.3 has sold 0.1."""
    engine = MatchingEngine()
    enter(engine, "S", Side.SELL, 0.3, 98)
    enter(engine, "A", Side.BUY, 0.1, 98)
    return [(0.2, 98)], enter(engine, "B", Side.BUY, 0.2, 98)


def finished_id() -> Reproduction:
    """The bids, after a bid that has a cancelled order's id."""
    engine = MatchingEngine()
    enter(engine, "A", Side.BUY, 10, 98)
    engine.cancel_order("A")
    enter(engine, "A", Side.BUY, 5, 98)
    return [], engine.unprocessed_orders.bids_depth


if __name__ == "__main__":
    logger.disable("order_matching")
    show(
        negative_quantity_trades,
        market_remainder_rests,
        any_quantity,
        rounds_prices,
        float_prices,
        float_sizes,
        finished_id,
    )
