from pyorderbook import Book, Order, Side

from . import Reproduction, show


def no_tick() -> Reproduction:
    """Orders resting after a bid at 98.005. A book cannot be told that its tick is 0.01."""
    book = Book()
    book.match(Order(Side.BID, "L", 98.005, 10))
    return 0, len(book.order_map)


if __name__ == "__main__":
    show(no_tick)
