import time
from decimal import Decimal
from unittest import mock

from fastlob import Orderbook, OrderParams, OrderSide, OrderType

from . import Reproduction, show

BID, ASK = OrderSide.BID, OrderSide.ASK


def refusal(price: float) -> str | None:
    try:
        OrderParams(BID, price, 10)
    except ValueError as error:
        return str(error)
    return None


def filled_order_stays_live() -> Reproduction:
    """Of bids for 7 and 10, a sale of 7 fills the first. Whether it can then be cancelled, and the lots then bid."""
    with Orderbook() as book:
        first = book(OrderParams(BID, 98, 7)).orderid()
        book(OrderParams(BID, 98, 10))
        book(OrderParams(ASK, 98, 7))
        return (False, 10), (book.cancel(first).success(), int(book.bids_volume()))


def rounds_prices() -> Reproduction:
    """The lots that a bid of 98.006 buys from an offer of 98.01."""
    with Orderbook() as book:
        book(OrderParams(ASK, Decimal("98.01"), 10))
        book(OrderParams(BID, Decimal("98.006"), 4))
        return 0, 10 - book.asks_volume()


def increase_keeps_place() -> Reproduction:
    """What the second of two bids for 10 has left, after the first grows to 11 and 5 are sold."""
    with Orderbook() as book:
        first, second = (book(OrderParams(BID, 98, 10)).orderid() for _ in range(2))
        book.update(first, 11)
        book(OrderParams(ASK, 98, 5))
        return 5, book.get_status(second)[1]


def whole_seconds() -> Reproduction:
    """The lots bid 0.3 seconds after the only bid was due to expire. The engine looks every 0.1 seconds."""
    with mock.patch("time.time", return_value=1000) as clock, Orderbook() as book:
        book(OrderParams(BID, 98, 7, OrderType.GTD, expiry=1060))
        clock.return_value = 1060.3
        time.sleep(0.3)
        return 0, book.bids_volume()


def fractional_lots() -> Reproduction:
    """The lots bid after an order for 1.5."""
    with Orderbook() as book:
        book(OrderParams(BID, 98, 1.5))
        return 0, book.bids_volume()


def highest_price() -> Reproduction:
    """Why a bid at 10^12 is refused."""
    return None, refusal(10**12)


def positive_prices() -> Reproduction:
    """Why a bid at -0.5 is refused."""
    return None, refusal(-0.5)


if __name__ == "__main__":
    show(
        filled_order_stays_live,
        rounds_prices,
        increase_keeps_place,
        whole_seconds,
        fractional_lots,
        highest_price,
        positive_prices,
    )
