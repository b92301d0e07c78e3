import subprocess
import sys

import liquibook
from liquibook import DepthOrderBook, SimpleOrder

from . import Reproduction, show

BUY, SELL = True, False
ALL_OR_NONE, IOC, FOK = liquibook.oc_all_or_none, liquibook.oc_immediate_or_cancel, liquibook.oc_fill_or_kill


class Listener(liquibook.OrderListener):  # type: ignore[misc]
    """Keeps each order up to date, as Liquibook's own SimpleOrderBook does, and notes what it is told."""

    def __init__(self) -> None:
        super().__init__()
        self.fills: list[tuple[int, int]] = []  # lots and price
        self.cancels = 0

    def on_accept(self, order: SimpleOrder) -> None:
        order.accept()

    def on_fill(self, order: SimpleOrder, other: SimpleOrder, lots: int, price: int) -> None:
        order.fill(lots, 0, 0)
        other.fill(lots, 0, 0)
        self.fills.append((lots, price))

    def on_replace(self, order: SimpleOrder, change: int, price: int) -> None:
        order.replace(change, price)

    def on_cancel(self, order: SimpleOrder) -> None:
        order.cancel()
        self.cancels += 1

    def on_trigger_stop(self, order: SimpleOrder) -> None:
        pass


class Market:
    """A book and its listener. A price of 0 is a market order."""

    def __init__(self, last_price: int = 0) -> None:
        self.book, self.listener = DepthOrderBook(), Listener()
        self.book.set_order_listener(self.listener)
        self.book.set_market_price(last_price)

    def add(self, side: bool, lots: int, price: int, stop: int = 0, conditions: int = 0) -> SimpleOrder:
        order = SimpleOrder(side, price, lots, stop, conditions)
        self.book.add(order, conditions)
        return order

    def bids(self) -> list[tuple[int, int]]:
        return [(each.open_qty(), key.price()) for key, each in self.book.bids().items()]

    def bid_depth(self) -> list[tuple[int, int]]:
        return [(each.aggregate_qty(), each.price()) for each in self.book.depth().get_bid_levels() if each.price()]


def far_stop_blocks_near() -> Reproduction:
    """The fills, when 1 lot trades at 102 with buy stops for 5 waiting at 110 and 101."""
    market = Market(last_price=100)
    market.add(BUY, 5, 0, stop=110)
    market.add(BUY, 5, 0, stop=101)
    market.add(SELL, 20, 102)
    market.add(BUY, 1, 102)
    return [(1, 102), (5, 102)], market.listener.fills


def revised_order_trades_at_old_price() -> Reproduction:
    """The fills of an all-or-none offer of 10 at 100, when a bid is moved from 90 to 100 to make up its size."""
    market = Market()
    market.add(SELL, 10, 100, conditions=ALL_OR_NONE)
    market.add(BUY, 5, 100)
    market.book.replace(market.add(BUY, 5, 90), 0, 100)
    return [(5, 100), (5, 100)], market.listener.fills


def stop_fill_unreported() -> Reproduction:
    """The fills, when a stop-limit bid for 5 goes off and clears a price, with two small offers behind it."""
    market = Market(last_price=100)
    market.add(BUY, 5, 102, stop=101)
    for lots, price in ((6, 102), (1, 103), (1, 103)):
        market.add(SELL, lots, price)
    market.add(BUY, 1, 102)
    return [(1, 102), (5, 102)], market.listener.fills


def large_reduction_wraps() -> Reproduction:
    """The bids, after one for 3,000,000,000 is reduced by 1."""
    market = Market()
    market.book.replace(market.add(BUY, 3_000_000_000, 100), -1, 0)
    return [(2_999_999_999, 100)], market.bids()


def large_reduction_aborts() -> Reproduction:
    """The exit status of a process that reduces an order for 2^31 by 1."""
    script = (
        "from liquibook import DepthOrderBook, SimpleOrder\n"
        "book, order = DepthOrderBook(), SimpleOrder(True, 100, 2**31)\n"
        "book.add(order)\n"
        "book.replace(order, -1, 0)"
    )
    return 0, subprocess.run([sys.executable, "-c", script], capture_output=True).returncode


def large_fill_or_kill_fills_in_part() -> Reproduction:
    """The fills of a fill-or-kill sale of 2^32 + 10, to bids of 2^32 + 1 and 9."""
    market = Market()
    market.add(BUY, 2**32 + 1, 100)
    market.add(BUY, 9, 100)
    market.add(SELL, 2**32 + 10, 100, conditions=FOK)
    return [(2**32 + 1, 100), (9, 100)], market.listener.fills


def large_total_loses_cancel() -> Reproduction:
    """The cancels reported, when one of two bids for 2^63 at one price is cancelled."""
    market = Market()
    market.add(BUY, 2**63, 100)
    market.book.cancel(market.add(BUY, 2**63, 100))
    return 1, market.listener.cancels


def moved_order_miscounted() -> Reproduction:
    """The depth, when a bid for 10 has filled 4 and is then moved from 100 to 99."""
    market = Market()
    bid = market.add(BUY, 10, 100)
    market.add(SELL, 4, 100)
    market.book.replace(bid, 0, 99)
    return [(6, 99)], market.bid_depth()


def move_unreported() -> Reproduction:
    """The last fill, when a bid for 10 that has filled 4 is moved from 100 to 99, away from another, and is hit."""
    market = Market()
    bid = market.add(BUY, 10, 100)
    market.add(BUY, 1, 100)
    market.add(SELL, 4, 100)
    market.book.replace(bid, 0, 99)
    market.add(SELL, 3, 99)
    return (2, 99), market.listener.fills[-1]


def stop_miscounted() -> Reproduction:
    """The depth, when a stop-limit bid for 9 goes off and fills 2."""
    market = Market(last_price=100)
    market.add(BUY, 9, 103, stop=101)
    market.add(SELL, 3, 102)
    market.add(BUY, 1, 102)
    return [(7, 103)], market.bid_depth()


def killed_order_stays_in_depth() -> Reproduction:
    """The depth, after an immediate-or-cancel bid for 8 fills nothing at the price of a bid for 5."""
    market = Market()
    market.add(BUY, 5, 100)
    market.add(BUY, 8, 100, conditions=IOC)
    return [(5, 100)], market.bid_depth()


def immediate_stop_ends_unreported() -> Reproduction:
    """The cancels reported, when an immediate-or-cancel stop for 9 goes off and fills 2."""
    market = Market(last_price=100)
    market.add(BUY, 9, 103, stop=101, conditions=IOC)
    market.add(SELL, 3, 102)
    market.add(BUY, 1, 102)
    return 1, market.listener.cancels


def five_prices_of_depth() -> Reproduction:
    """The prices in the depth, with bids at six."""
    market = Market()
    for price in range(100, 106):
        market.add(BUY, 1, price)
    return 6, len(market.bid_depth())


def first_stop_goes_at_once() -> Reproduction:
    """The fills, when a buy stop at 110 meets an offer at 100 before any trade."""
    market = Market()
    market.add(SELL, 5, 100)
    market.add(BUY, 5, 0, stop=110)
    return [], market.listener.fills


def passed_stop_goes_at_once() -> Reproduction:
    """The fills, when a buy stop at 99 is entered after a trade at 100."""
    market = Market(last_price=100)
    market.add(SELL, 5, 100)
    market.add(BUY, 5, 0, stop=99)
    return [], market.listener.fills


def all_or_none_goes_first() -> Reproduction:
    """The fills of a fill-or-kill bid for 26, against an offer of 1 at 99 and an all-or-none offer of 26 at 100."""
    market = Market()
    market.add(SELL, 1, 99)
    market.add(SELL, 26, 100, conditions=ALL_OR_NONE)
    market.add(BUY, 26, 100, conditions=FOK)
    return [], market.listener.fills


def market_remainder_rests() -> Reproduction:
    """The bids, after a market purchase of 4 finds no offer."""
    market = Market()
    market.add(BUY, 4, 0)
    return [], market.bids()


def reduction_loses_place() -> Reproduction:
    """The bids, after the first of two for 10 is reduced to 6."""
    market = Market()
    first = market.add(BUY, 10, 100)
    market.add(BUY, 10, 100)
    market.book.replace(first, -4, 0)
    return [(6, 100), (10, 100)], market.bids()


def excess_reduction_cancels() -> Reproduction:
    """The bids, after one for 10 is reduced by 15."""
    market = Market()
    market.book.replace(market.add(BUY, 10, 100), -15, 0)
    return [(10, 100)], market.bids()


if __name__ == "__main__":
    show(
        far_stop_blocks_near,
        revised_order_trades_at_old_price,
        stop_fill_unreported,
        large_reduction_wraps,
        large_reduction_aborts,
        large_fill_or_kill_fills_in_part,
        large_total_loses_cancel,
        moved_order_miscounted,
        move_unreported,
        stop_miscounted,
        killed_order_stays_in_depth,
        immediate_stop_ends_unreported,
        five_prices_of_depth,
        first_stop_goes_at_once,
        passed_stop_goes_at_once,
        all_or_none_goes_first,
        market_remainder_rests,
        reduction_loses_place,
        excess_reduction_cancels,
    )
