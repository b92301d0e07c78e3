from uuid import uuid4

from lobo import Book, Reports
from lobo.orders import IcebergOrder, LimitOrder, Side

from . import Reproduction, show


def arriving_iceberg_loses_volume() -> Reproduction:
    """The lots traded and the lots left, when an iceberg of 50, showing 10, meets an offer of 20."""
    book = Book()
    book.fill(LimitOrder(price=9800, quantity=20, trader=uuid4(), side=Side.Sell))
    iceberg = IcebergOrder(price=9800, quantity=10, trader=uuid4(), side=Side.Buy, hidden_quantity=40)
    traded = book.fill(iceberg, Reports(include_summary=True)).report.summary.filled_quantity
    return (20, 30), (traded, book.orders.bids.visible_quantity + book.orders.bids.hidden_quantity)


def zero_quantity() -> Reproduction:
    """The answer to an order for no lots."""
    order = LimitOrder(price=9800, quantity=0, trader=uuid4(), side=Side.Sell)
    return "an error", type(Book().fill(order)).__name__


if __name__ == "__main__":
    show(arriving_iceberg_loses_volume, zero_quantity)
