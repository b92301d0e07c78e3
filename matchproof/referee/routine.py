"""The commonest exchanges, known at a glance: a plain order that rests, and a cancel.

This finds no breach. Whatever is not plainly right is left to the laws, which would find nothing in the rest.
"""

from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_price, read_quantity
from matchproof.referee.bench import Bench
from matchproof.referee.model import OPPOSITE, Order

_FIELDS = frozenset({"op", "id", "symbol", "side", "price", "quantity", "trader"})


def follows(bench: Bench, request: Message, event: Message) -> bool:
    """Whether a reply of this one event is plainly right. If it is, the model has followed it."""
    kind, op = event["event"], request["op"]
    if op == "submit":
        return kind == "accepted" and event["id"] == request["id"] and _rests(bench, request)
    if op != "cancel" or kind not in ("cancelled", "rejected") or event["id"] != request["id"]:
        return False
    order = bench.live(request["id"])
    if order is None and kind == "rejected":
        bench.reached["order gone"] += 1
        return True
    if order is not None and kind == "cancelled" and read_quantity(event["quantity"]) == order.remaining:
        bench.reached["cancel"] += 1
        bench.end(order)
        return True
    return False


def _rests(bench: Bench, request: Message) -> bool:
    name, book = request["id"], bench.books.get(request["symbol"])
    if book is None or request.keys() != _FIELDS or bench.live(name):
        return False
    figures, price, lots = book.figures, read_price(request["price"]), read_quantity(request["quantity"])
    if figures.contract.rules or figures.contract.field_patterns or figures.band:
        return False
    if lots <= 0 or not figures.is_whole(lots) or not figures.is_on_tick(price):
        return False
    order = Order(name, book, request["side"], price, lots)
    order.trader, facing = request["trader"], book.sides[OPPOSITE[order.side]]
    best = facing.best()
    if facing.unusual or order.trader in facing.traders or (best is not None and order.accepts(best.price)):
        return False
    bench.follower.rest(order, price, lots, False)
    bench.note_id(name)
    return True
