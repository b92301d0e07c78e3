"""Acme's matching engine: one future, by Acme's rulebook. Run it to speak Matchproof's protocol on stdio."""

import json
import sys
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

Message = dict[str, Any]

CONTRACT = "acme-btc"
CAPABILITIES = [
    "acme",
    "acme-maker-only",
    "acme-volume",
    "revise",
    "order-status",
    "market-orders",
    "gtc",
    "ioc",
    "fok",
]
# Inside the engine a price is a count of ticks and a quantity a count of lots, so all arithmetic is exact.
TICK, LOT = "0.5", "0.001"
TOP_MINIMUM, TOP_CAP, TIME_PERCENT, SHARE_MINIMUM = 5, 20, 40, 2
OPPOSITE = {"buy": "sell", "sell": "buy"}


class Refused(Exception):
    """Raised before anything has changed, since a rejected request must leave no trace."""


def count(value: str, unit: str) -> int:
    units = Fraction(value) / Fraction(unit)
    if units.denominator != 1:
        raise Refused(f"{value} is not a multiple of {unit}")
    return units.numerator


def lots_in(quantity: str) -> int:
    lots = count(quantity, LOT)
    if lots <= 0:
        raise Refused("the quantity is not above zero")
    return lots


def text(units: int, unit: str) -> str:
    # Built from its digits, because Decimal's multiplication rounds at 28 of them.
    whole, _, places = unit.partition(".")
    return f"{Decimal(f'{units * int(whole + places)}e-{len(places)}'):f}"


@dataclass(eq=False)
class Order:
    id: str
    symbol: str
    side: str
    price: int | None  # None for a market order
    left: int
    maker_only: bool
    top: bool = False
    filled: int = 0  # since it came to rest, which is what the top order's cap counts


def allocate(queue: list[Order], lots: int) -> list[int]:
    """Share lots among the orders at one price, which are given earliest first."""
    left = [order.left for order in queue]

    def give(at: int, most: int) -> int:
        nonlocal lots
        given = max(0, min(most, left[at], lots))
        left[at] -= given
        lots -= given
        return given

    def by_time(most: int) -> None:
        for at in range(len(queue)):
            most -= give(at, most)

    if queue[0].top:  # ACME-1. A top order opened its price, so it is the first in the queue.
        give(0, TOP_CAP - queue[0].filled)
    by_time((lots * TIME_PERCENT + 99) // 100)  # ACME-2
    pool, total = lots, sum(left)
    shares = [pool * size // total if size else 0 for size in left]  # ACME-3
    passed_over = []
    for at, share in enumerate(shares):
        if share >= SHARE_MINIMUM:
            give(at, share)
        else:
            passed_over.append(at)
    for at in sorted(passed_over, key=lambda at: (-left[at], at)):  # ACME-4
        give(at, 1)
    by_time(lots)
    return [order.left - size for order, size in zip(queue, left, strict=True)]


@dataclass
class Book:
    queues: dict[str, dict[int, list[Order]]] = field(default_factory=lambda: {"buy": {}, "sell": {}})
    volume: int = 0

    def prices(self, side: str) -> list[int]:
        return sorted(self.queues[side], reverse=side == "buy")

    def within(self, side: str, limit: int | None) -> list[int]:
        """The opposing prices at which an order of this side may trade, best first."""
        prices = self.prices(OPPOSITE[side])
        return [price for price in prices if limit is None or (price <= limit if side == "buy" else price >= limit)]


class Engine:
    def __init__(self) -> None:
        self.books: dict[str, Book] = {}
        self.resting: dict[str, Order] = {}
        self.used: set[str] = set()

    def handle(self, request: Message) -> Message:
        try:
            match request.get("op"):
                case "hello":
                    return {"protocol": 1, "name": "Acme", "version": "1.0", "capabilities": CAPABILITIES}
                case "reset":
                    if any(instrument["contract"] != CONTRACT for instrument in request["instruments"]):
                        return {"error": f"Acme lists only {CONTRACT}"}
                    self.books = {instrument["symbol"]: Book() for instrument in request["instruments"]}
                    self.resting, self.used = {}, set()
                    return {"events": []}
                case "submit":
                    return {"events": self.submit(request)}
                case "cancel":
                    order = self.find(request["id"])
                    self.remove(order)
                    return {"events": [{"event": "cancelled", "id": order.id, "quantity": text(order.left, LOT)}]}
                case "revise":
                    return {"events": self.revise(request)}
                case "book" | "volume" if request["symbol"] not in self.books:
                    return {"error": "unknown symbol"}
                case "book":
                    book = self.books[request["symbol"]]
                    return {"bids": self.listing(book, "buy"), "offers": self.listing(book, "sell")}
                case "volume":
                    return {"volume": text(self.books[request["symbol"]].volume, LOT)}
                case "order":
                    left = self.resting[request["id"]].left if request["id"] in self.resting else 0
                    return {"remaining": text(left, LOT), "visible": text(left, LOT)}
                case "advance":
                    return {"events": []}
                case _:
                    return {"error": "unknown op"}
        except Refused as refusal:
            return {"events": [{"event": "rejected", "id": request["id"], "reason": str(refusal)}]}

    def submit(self, request: Message) -> list[Message]:
        if request["id"] in self.used:
            raise Refused("the id has been used")
        if request["symbol"] not in self.books:
            raise Refused("unknown symbol")
        book, side, in_force = self.books[request["symbol"]], request["side"], request.get("time_in_force", "day")
        is_market = request.get("type") == "market"
        if not is_market and "price" not in request:
            raise Refused("a limit order needs a price")
        price = None if is_market else count(request["price"], TICK)
        lots = lots_in(request["quantity"])
        order = Order(request["id"], request["symbol"], side, price, lots, request.get("maker_only") is True)
        reach = book.within(side, price)
        if order.maker_only and reach:  # ACME-5
            raise Refused("a maker-only order would trade")
        if in_force == "fok" and sum(other.left for at in reach for other in book.queues[OPPOSITE[side]][at]) < lots:
            raise Refused("it cannot be filled wholly")
        self.used.add(order.id)
        return [{"event": "accepted", "id": order.id}, *self.enter(order, may_rest=in_force in ("day", "gtc"))]

    def revise(self, request: Message) -> list[Message]:
        order = self.find(request["id"])
        price = count(request["price"], TICK) if "price" in request else order.price
        lots = lots_in(request["quantity"]) if "quantity" in request else order.left
        # ACME-5 speaks only of entry, but a new price trades like an arriving order.
        if order.maker_only and self.books[order.symbol].within(order.side, price):
            raise Refused("a maker-only order would trade")
        events = [{"event": "revised", "id": order.id}]
        if price == order.price and lots <= order.left:
            order.left = lots
            return events
        self.remove(order)
        order.price, order.left = price, lots
        return events + self.enter(order, may_rest=True)

    def enter(self, order: Order, may_rest: bool) -> list[Message]:
        book, events = self.books[order.symbol], []
        for price in book.within(order.side, order.price):
            if not order.left:
                break
            queue = list(book.queues[OPPOSITE[order.side]][price])
            for other, lots in zip(queue, allocate(queue, order.left), strict=True):
                if lots:
                    events.append(self.trade(order, other, price, lots))
        if order.left and may_rest and order.price is not None:
            self.rest(order, order.price)
        elif order.left:
            events.append({"event": "cancelled", "id": order.id, "quantity": text(order.left, LOT)})
        return events

    def trade(self, order: Order, other: Order, price: int, lots: int) -> Message:
        order.left -= lots
        other.left -= lots
        other.filled += lots
        self.books[order.symbol].volume += lots  # ACME-6
        if not other.left:
            self.remove(other)
        parties = {order.side: order.id, other.side: other.id}
        return {"event": "trade", **parties, "price": text(price, TICK), "quantity": text(lots, LOT)}

    def rest(self, order: Order, price: int) -> None:
        book = self.books[order.symbol]
        queue = book.queues[order.side].setdefault(price, [])
        order.top = not queue and book.prices(order.side)[0] == price and order.left >= TOP_MINIMUM
        order.filled = 0
        queue.append(order)
        self.resting[order.id] = order

    def remove(self, order: Order) -> None:
        assert order.price is not None
        queues = self.books[order.symbol].queues[order.side]
        queues[order.price].remove(order)
        if not queues[order.price]:
            del queues[order.price]
        del self.resting[order.id]

    def find(self, order_id: str) -> Order:
        if order_id not in self.resting:
            raise Refused("not resting")
        return self.resting[order_id]

    def listing(self, book: Book, side: str) -> list[Message]:
        return [
            {"id": order.id, "price": text(price, TICK), "quantity": text(order.left, LOT)}
            for price in book.prices(side)
            for order in book.queues[side][price]
        ]


def create() -> Engine:
    return Engine()


if __name__ == "__main__":
    engine = create()
    for line in sys.stdin:
        print(json.dumps(engine.handle(json.loads(line))), flush=True)
