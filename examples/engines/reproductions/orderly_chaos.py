from orderly_chaos import InvalidPriceError, LimitOrderBook

from . import Reproduction, show


def finished_id() -> Reproduction:
    """Whether an order rests that has the id of a cancelled one."""
    book = LimitOrderBook()
    book.limit_buy(order_id=1, quantity=10, price=9800)
    book.cancel(1)
    book.limit_buy(order_id=1, quantity=5, price=9800)
    return False, book.has(1)


def positive_prices() -> Reproduction:
    """The lots that a bid at -50 ticks fills in an empty book."""
    try:
        return 0, LimitOrderBook().limit_buy(order_id=1, quantity=10, price=-50)
    except InvalidPriceError as error:
        return 0, repr(error)


if __name__ == "__main__":
    show(finished_id, positive_prices)
