from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

from . import Reproduction, show

MARKET = 0


def cancel_of_filled_order() -> Reproduction:
    """The answer to cancelling a filled order. Its other refusals are None."""
    engine = LightMatchingEngine()
    bid, _ = engine.add_order("L", 98, 10, Side.BUY)
    engine.add_order("L", 98, 10, Side.SELL)
    try:
        return None, engine.cancel_order(bid.order_id, "L")
    except AssertionError as error:
        return None, repr(error)


def market_remainder_rests() -> Reproduction:
    """The prices that a bid of 97 trades at, after a market sale of 14 has met one bid of 10 at 98."""
    engine = LightMatchingEngine()
    engine.add_order("L", 98, 10, Side.BUY)
    engine.add_order("L", MARKET, 14, Side.SELL)
    return set(), {trade.trade_price for trade in engine.add_order("L", 97, 4, Side.BUY)[1]}


def zero_means_market() -> Reproduction:
    """The lots that a bid at 0 buys from an offer at 98."""
    engine = LightMatchingEngine()
    engine.add_order("L", 98, 10, Side.SELL)
    return 0, engine.add_order("L", 0, 4, Side.BUY)[0].cum_qty


def any_quantity() -> Reproduction:
    """The quantities, of 0, -1 and 1.5, for which an order is made."""
    return [], [LightMatchingEngine().add_order("L", 98, lots, Side.BUY)[0].qty for lots in (0, -1, 1.5)]


def no_tick() -> Reproduction:
    """The bid prices after a bid at 98.005. The engine cannot be told that the tick is 0.01."""
    engine = LightMatchingEngine()
    engine.add_order("L", 98.005, 10, Side.BUY)
    return [], list(engine.order_books["L"].bids)


if __name__ == "__main__":
    show(cancel_of_filled_order, market_remainder_rests, zero_means_market, any_quantity, no_tick)
