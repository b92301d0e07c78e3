import signal
import subprocess
import sys

from limit_order_book import LimitOrderBook

from . import Reproduction, show


def ending_of(calls: str) -> str:
    """The signal that ends another process, which makes these calls on a new book."""
    script = f"from limit_order_book import LimitOrderBook; book = LimitOrderBook(); {calls}"
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True).returncode
    return signal.Signals(-ended).name if ended < 0 else "no signal"


def cancel_of_gone_order_aborts() -> Reproduction:
    """How a process ends that cancels an order which has been filled."""
    return "no signal", ending_of("book.limit_buy(1, 10, 9800); book.limit_sell(2, 10, 9800); book.cancel(1)")


def reused_id_aborts() -> Reproduction:
    """How a process ends that sends a bid, and then an offer with the same id and price."""
    return "no signal", ending_of("book.limit_buy(1, 10, 9800); book.limit_sell(1, 10, 9800)")


def reused_id_makes_volume() -> Reproduction:
    """The lots bid at 9800 and at 9750, after bids for 10 at the first and 5 at the second that share an id."""
    book = LimitOrderBook()
    book.limit_buy(order_id=1, quantity=10, price=9800)
    book.limit_buy(order_id=1, quantity=5, price=9750)
    return (10, 0), (book.volume_buy(9800), book.volume_buy(9750))


def volume_wraps() -> Reproduction:
    """The lots at a price that has three bids of 2,000,000,000."""
    book = LimitOrderBook()
    for order_id in (1, 2, 3):
        book.limit_buy(order_id, quantity=2_000_000_000, price=9800)
    return 6_000_000_000, book.volume_buy(9800)


def zero_quantity() -> Reproduction:
    """The best offer after an offer of no lots."""
    book = LimitOrderBook()
    book.limit_sell(order_id=1, quantity=0, price=9800)
    return 0, book.best_sell()


def finished_id() -> Reproduction:
    """Whether an order rests that has the id of a cancelled one."""
    book = LimitOrderBook()
    book.limit_buy(order_id=1, quantity=10, price=9800)
    book.cancel(1)
    book.limit_buy(order_id=1, quantity=5, price=9800)
    return False, book.has(1)


if __name__ == "__main__":
    show(
        cancel_of_gone_order_aborts, reused_id_aborts, reused_id_makes_volume, volume_wraps, zero_quantity, finished_id
    )
