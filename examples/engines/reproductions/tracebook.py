from tracebook.core.order import OrderSide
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
    """The best bid after a bid at 98.006, and after a bid is replaced at 98.256, with a tick of 0.01."""
    book = book_of_bids(10)
    book.replace_order(book.get_active_order_ids()[0], price=98.256)
    return (None, 98), (book_of_bids(10, price=98.006).get_best_bid(), book.get_best_bid())


def float_prices() -> Reproduction:
    """The lots traded between a bid and an offer that is one tick above it."""
    return [], shares(book_of_bids(10, price=90071992.54740001, tick=1e-8), 10, price=90071992.54740002)


def positive_prices() -> Reproduction:
    """Why a bid at -0.5 is refused."""
    return None, book_of_bids().submit_limit_order(OrderSide.BUY, -0.5, 10).rejected_reason


if __name__ == "__main__":
    show(inexact_shares, fractional_lots, rounds_prices, float_prices, positive_prices)
