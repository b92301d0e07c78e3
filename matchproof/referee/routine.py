"""The commonest exchanges, known at a glance: a plain order that rests or trades in turn, a cancel, and a plain book.

This finds no breach. Whatever is not plainly right is left to the laws, which would find nothing in the rest.
Each function says whether a reply is plainly right, and only if it is has the model followed it.
"""

from matchproof.protocol.engine import Message
from matchproof.protocol.values import Quantity, read_price, read_quantity
from matchproof.referee.bench import Bench
from matchproof.referee.model import OPPOSITE, Book, Level, Order, Side

_FIELDS = frozenset({"op", "id", "symbol", "side", "price", "quantity", "trader"})


def follows(bench: Bench, request: Message, reply: Message) -> bool:
    op, events = request["op"], reply.get("events")
    if not events or len(reply) > 1 + ("depth" in reply):
        return False
    if op == "submit":
        return _enters(bench, request, events)
    if op != "cancel" or len(events) > 1:
        return False
    event, name = events[0], request["id"]
    kind, order = event["event"], bench.follower.resting.get(name)
    if order is None:
        if kind != "rejected" or event["id"] != name or name in bench.held:
            return False
        bench.reached["order gone"] += 1
        return True
    if kind != "cancelled" or event["id"] != name or read_quantity(event["quantity"]) != order.remaining:
        return False
    bench.reached["cancel"] += 1
    bench.follower.remove(order)
    return True


def _enters(bench: Bench, request: Message, events: list[Message]) -> bool:
    name, book = request["id"], bench.books.get(request["symbol"])
    if events[0]["event"] != "accepted" or events[0]["id"] != name:
        return False
    if book is None or request.keys() != _FIELDS or name in bench.follower.resting or name in bench.held:
        return False
    figures, price, lots = book.figures, read_price(request["price"]), read_quantity(request["quantity"])
    if figures.contract.rules or figures.contract.field_patterns or figures.band:
        return False
    if lots <= 0 or lots % figures.lot or not figures.is_on_tick(price):
        return False
    order = Order(name, book, request["side"], price, lots)
    order.trader, facing = request["trader"], book.sides[OPPOSITE[order.side]]
    if facing.unusual or order.trader in facing.traders:
        return False
    best = facing.best()
    if best is not None and order.accepts(best.price):
        if not _trades(bench, order, facing, request["symbol"], events):
            return False
    elif len(events) > 1:
        return False
    if order.remaining:
        bench.follower.rest(order, price, lots, False)
    bench.note_id(name)
    return True


def _trades(bench: Bench, order: Order, facing: Side, symbol: str, events: list[Message]) -> bool:
    """After its acceptance, each event is the whole of the next fill that is due by price and time."""
    book, left, most = order.book, order.remaining, len(events) - 1
    if book.lost or not book.figures.by_time or book.figures.contract.split:
        return False
    if len(bench.books) > 1 and bench.has_strategies:
        return False
    own, opposite = order.side, OPPOSITE[order.side]
    fills: list[tuple[Order, Level, Quantity]] = []
    prices, is_contested = 0, False
    for level in facing:
        if not left or not order.accepts(level.price):
            break
        if level.special:
            return False
        prices, is_contested = prices + 1, left < level.volume and len(level.orders) > 1
        for other in level.orders.values():
            if len(fills) == most:
                return False
            event, lots = events[len(fills) + 1], other.remaining if other.remaining < left else left
            if event["event"] != "trade" or event[own] != order.id or event[opposite] != other.id:
                return False
            if read_price(event["price"]) != level.price or read_quantity(event["quantity"]) != lots:
                return False
            if event.get("symbol", symbol) != symbol or lots % book.figures.lot:
                return False
            fills.append((other, level, lots))
            if not (left := left - lots):
                break
    if len(fills) != most:
        return False
    order.remaining, reached = left, bench.reached
    for other, level, lots in fills:
        bench.follower.fill(other, level, lots)
    if bench.keeps_last_prices:
        book.last_prices = [fills[-1][1].price]
    reached["trade"] += 1
    reached["sweep"] += prices > 1
    if is_contested:
        reached["time priority"] += 1
    return True


def shows(bench: Bench, book: Book, reply: Message) -> bool:
    """Each side lists all of each order, as the model has them. That settles their places."""
    orders: list[Order] = []
    for side, entries in ((book.sides["buy"], reply["bids"]), (book.sides["sell"], reply["offers"])):
        queued = [order for level in side for order in level.orders.values()]
        if book.lost or side.unusual or len(entries) != len(queued):
            return False
        for order, entry in zip(queued, entries, strict=True):
            if entry.get("id") != order.id or order.peak is not None:
                return False
            if read_price(entry["price"]) != order.price or read_quantity(entry["quantity"]) != order.remaining:
                return False
        orders += queued
    for moment, order in enumerate(orders, bench.follower.next_moment(len(orders))):
        order.earliest = order.latest = moment
    return True
