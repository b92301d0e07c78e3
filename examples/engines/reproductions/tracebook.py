from tracebook.core.order import OrderSide, SelfTradePolicy
from tracebook.core.orderbook import OrderBook

from . import Reproduction, show


def book_of_bids(*sizes: float, price: float = 98, tick: float = 0.01) -> OrderBook:
    book = OrderBook("L", "pro_rata", tick)
    for size in sizes:
        book.add_limit_order(OrderSide.BUY, price, size)
    return book


def shares(book: OrderBook, sale: float, price: float = 98) -> list[float]:
    return [trade.quantity for trade in book.add_limit_order(OrderSide.SELL, price, sale)]


def inexact_shares() -> Reproduction:
    """The shares of a sale of 100 among bids of 58, 100 and 42."""
    return [29, 50, 21], shares(book_of_bids(58, 100, 42), 100)


def fractional_lots() -> Reproduction:
    """The fractions among the shares of a sale of 17 to bids of 10, 20 and 70, and of a sale to a bid of 1.5."""
    given = shares(book_of_bids(10, 20, 70), 17) + shares(book_of_bids(1.5), 2)
    return [], [share for share in given if share % 1]


def rounds_prices() -> Reproduction:
    """The prices that a sale with a limit of 98.004 trades at, when the only bid is at 98 and the tick is 0.01."""
    return [], [trade.price for trade in book_of_bids(10).add_limit_order(OrderSide.SELL, 98.004, 10)]


def float_prices() -> Reproduction:
    """The lots traded between a bid and an offer that is one tick above it."""
    return [], shares(book_of_bids(10, price=90071992.54740001, tick=1e-8), 10, price=90071992.54740002)


def float_sizes() -> Reproduction:
    """What a sale of 0.2 trades with a bid for 0.3 that has bought 0.1, and what rests of a bid for 2^53 + 1."""
    book = book_of_bids(0.3)
    shares(book, 0.1)
    (large,) = book_of_bids(2**53 + 1).get_resting_orders()
    return ([0.2], 2**53 + 1), (shares(book, 0.2), int(large.remaining_quantity))


def one_policy_for_a_book() -> Reproduction:
    """The lots traded between two orders of one owner. An order has no way to opt out of its book's policy."""
    book = OrderBook("L", self_trade_policy=SelfTradePolicy.CANCEL_INCOMING)
    book.add_limit_order(OrderSide.BUY, 98, 5, owner=1)
    return [5], [trade.quantity for trade in book.add_limit_order(OrderSide.SELL, 98, 5, owner=1)]


def positive_prices() -> Reproduction:
    """Why a bid at -0.5 is refused."""
    return None, book_of_bids().submit_limit_order(OrderSide.BUY, -0.5, 10).rejected_reason


if __name__ == "__main__":
    show(
        inexact_shares,
        fractional_lots,
        rounds_prices,
        float_prices,
        float_sizes,
        one_policy_for_a_book,
        positive_prices,
    )
