"""What the engine shows: the public book, and the state of one order."""

from decimal import Decimal

from .book import BUY, SELL, Side
from .market import Market
from .wire import Message, read_text, write_decimal, write_lots


def public_side(side: Side, lot: Decimal) -> list[Message]:
    """Visible quantities only (RQ-1.2), best price first, then by time."""
    return [
        {"id": order.id, "price": write_decimal(level.price), "quantity": write_lots(order.shown, lot)}
        for level in side
        for order in level.queue.values()
        if not order.hidden
    ]


def public_book(market: Market, request: Message) -> Message:
    book = market.book(read_text(request, "symbol"))
    sides, lot = book.sides, book.instrument.lot
    return {"bids": public_side(sides[BUY], lot), "offers": public_side(sides[SELL], lot)}


def order_status(market: Market, request: Message) -> Message:
    order = market.resting.get(read_text(request, "id"))
    if order is None:
        return {"remaining": "0", "visible": "0"}
    visible = 0 if order.hidden else order.shown
    return {"remaining": market.quantity(order, order.remaining), "visible": market.quantity(order, visible)}
