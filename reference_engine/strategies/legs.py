"""Reporting an implied trade: one event for each leg, and each pair of orders in it."""

from ..book import Order
from ..market import Market
from .implied import Quote


def report_leg(market: Market, quote: Quote, givers: list[tuple[Order, int]], takers: list[tuple[Order, int]]) -> None:
    """Pair off the orders behind a quote with those that take it. Both lists hold the same number of lots."""
    waiting = iter(takers)
    taker, wanted = next(waiting)
    for giver, lots in givers:
        # A strategy order appears in the leg's market, on the side that it has there.
        in_leg = Order(giver.id, quote.book.instrument.symbol, quote.side, quote.price, lots)
        while in_leg.remaining:
            if not wanted:
                taker, wanted = next(waiting)
            traded = min(in_leg.remaining, wanted)
            market.report_trade(in_leg, taker, quote.price, str(traded))
            in_leg.remaining -= traded
            wanted -= traded
