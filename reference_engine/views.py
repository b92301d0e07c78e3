"""What the engine shows: the public book, and the state of one order."""

from .book import BUY, SELL, Side
from .market import Market
from .wire import Message, read_text, write_decimal


def public_side(side: Side) -> list[Message]:
    """Visible quantities only (RQ-1.2), best price first, then by time."""
    return [
        {"id": order.id, "price": write_decimal(level.price), "quantity": str(order.shown)}
        for level in side
        for order in level.queue.values()
    ]


def public_book(market: Market, request: Message) -> Message:
    sides = market.book(read_text(request, "symbol")).sides
    return {"bids": public_side(sides[BUY]), "offers": public_side(sides[SELL])}


def order_status(market: Market, request: Message) -> Message:
    order = market.resting.get(read_text(request, "id"))
    if order is None:
        return {"remaining": "0", "visible": "0"}
    return {"remaining": str(order.remaining), "visible": str(order.shown)}
