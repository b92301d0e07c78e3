from obook import BUY, FOK, MARKET, SELL, Book, EventKind

from . import Reproduction, show


def traded(book: Book) -> int:
    return sum(event.qty for event in book.events() if event.kind == EventKind.TRADE)


def market_fill_or_kill_fills_part() -> Reproduction:
    """The lots traded when a fill-or-kill market order for 11 meets a bid of 10."""
    book = Book()
    book.submit(user=1, side=BUY, price=9800, qty=10)
    book.submit(user=2, side=SELL, price=0, qty=11, type=MARKET, tif=FOK)
    return 0, traded(book)


def killed_order_reorders_queue() -> Reproduction:
    """The queue of orders 1, 2 and 3, after a fill-or-kill order of order 2's user has been rejected."""
    book = Book()
    for user in (1, 2, 3):
        book.submit(user=user, side=SELL, price=10000, qty=5)
    book.submit(user=2, side=BUY, price=10000, qty=6, tif=FOK)
    return [1, 2, 3], [order.order_id for order in book.book()]


def post_only_revision_ends() -> Reproduction:
    """The bids left after a post-only bid is replaced at the price of an offer."""
    book = Book()
    book.submit(user=1, side=SELL, price=10025, qty=9)
    bid = book.submit(user=2, side=BUY, price=10000, qty=5, post_only=True)
    book.replace(bid.order_id, user=2, side=BUY, price=10025, qty=5, post_only=True)
    return [10000], [order.price for order in book.book() if order.side == BUY]


def oversized_revision_ends() -> Reproduction:
    """The bids left after one for 5 is replaced by one for 2^60."""
    book = Book()
    bid = book.submit(user=1, side=BUY, price=10000, qty=5)
    book.replace(bid.order_id, user=1, side=BUY, price=10000, qty=2**60)
    return [5], [order.qty for order in book.book()]


def always_prevents_self_trades() -> Reproduction:
    """The lots traded between two plain orders of one user."""
    book = Book()
    book.submit(user=1, side=SELL, price=10000, qty=9)
    book.submit(user=1, side=BUY, price=10000, qty=5)
    return 5, traded(book)


def positive_prices() -> Reproduction:
    """The answer to a bid at -50 ticks."""
    try:
        return "NEW", Book().submit(user=1, side=BUY, price=-50, qty=10).status.name
    except RuntimeError as error:
        return "NEW", repr(error)


if __name__ == "__main__":
    show(
        market_fill_or_kill_fills_part,
        killed_order_reorders_queue,
        post_only_revision_ends,
        oversized_revision_ends,
        always_prevents_self_trades,
        positive_prices,
    )
