"""Connects a matching engine to Matchproof. It sends orders: connect test systems only.

As written it works, with a stand-in for the engine. Replace StandIn with calls to yours, then run
`matchproof smoke` and `matchproof run`. Pass on what the engine says: an adapter never checks or matches an order
itself. Answer {"unsupported": "why"} to a request that you cannot put to the engine.
"""

from bisect import insort
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

Message = dict[str, Any]

# Add each one as you connect it: revise, ioc, fok, gtc, market-orders, iceberg, time-pro-rata and so on.
CAPABILITIES = ["price-time"]


class Adapter:
    def __init__(self) -> None:
        self.engine = StandIn({})

    def handle(self, request: Message) -> Message:
        """One request in, and one reply out with all that it caused. Prices and quantities are strings."""
        match request["op"]:
            case "hello":
                return {"protocol": 1, "name": "Stand-in engine", "version": "0", "capabilities": CAPABILITIES}
            case "reset":  # all earlier state must go
                self.engine = StandIn({each["symbol"]: Decimal(each["tick"]) for each in request["instruments"]})
                return {"events": []}
            case "advance":  # move the engine's clock to request["time"], if it has one
                return {"events": []}
            case "submit":
                return {"events": self.submit(request)}
            case "cancel":
                return {"events": self.cancel(request["id"])}
            case "book":
                return {"bids": self.side(request["symbol"], "buy"), "offers": self.side(request["symbol"], "sell")}
        return {"error": f"unknown op {request['op']}"}

    def submit(self, request: Message) -> list[Message]:
        name = request["id"]
        order = Order(name, request["symbol"], request["side"], Decimal(request["price"]), Decimal(request["quantity"]))
        try:
            fills = self.engine.enter(order)
        except Refused as refusal:
            return [{"event": "rejected", "id": name, "reason": str(refusal)}]
        events = [{"event": "accepted", "id": name}]
        for other, price, lots in fills:
            buy, sell = (name, other) if order.side == "buy" else (other, name)
            events.append({"event": "trade", "buy": buy, "sell": sell, "price": f"{price:f}", "quantity": f"{lots:f}"})
        return events

    def cancel(self, name: str) -> list[Message]:
        try:
            return [{"event": "cancelled", "id": name, "quantity": f"{self.engine.cancel(name):f}"}]
        except Refused as refusal:
            return [{"event": "rejected", "id": name, "reason": str(refusal)}]

    def side(self, symbol: str, side: str) -> list[Message]:
        """Best price first, then by time. An engine that only knows depth gives one entry a price, with no id."""
        queue = self.engine.queue(symbol, side)
        return [{"id": each.id, "price": f"{each.price:f}", "quantity": f"{each.lots:f}"} for each in queue]


# Everything below stands in for your engine. Delete it once yours is connected.


class Refused(Exception):
    pass


@dataclass(eq=False)
class Order:
    id: str
    symbol: str
    side: str
    price: Decimal
    lots: Decimal

    def rank(self) -> Decimal:
        return self.price.copy_negate() if self.side == "buy" else self.price


class StandIn:
    def __init__(self, ticks: dict[str, Decimal]) -> None:
        self.ticks = ticks
        self.resting: dict[str, Order] = {}
        self.used_ids: set[str] = set()
        self.queues: dict[tuple[str, str], list[Order]] = {}

    def queue(self, symbol: str, side: str) -> list[Order]:
        return self.queues.setdefault((symbol, side), [])

    def enter(self, order: Order) -> list[tuple[str, Decimal, Decimal]]:
        if order.id in self.used_ids or order.lots < 1 or order.lots % 1 or order.price % self.ticks[order.symbol]:
            raise Refused("the id, the quantity or the price is not valid")
        self.used_ids.add(order.id)
        fills = []
        facing = self.queue(order.symbol, "sell" if order.side == "buy" else "buy")
        while facing and order.lots:
            other = facing[0]
            if order.price < other.price if order.side == "buy" else order.price > other.price:
                break
            lots = min(order.lots, other.lots)
            fills.append((other.id, other.price, lots))
            order.lots -= lots
            other.lots -= lots
            if not other.lots:
                self.cancel(other.id)
        if order.lots:
            self.resting[order.id] = order
            insort(self.queue(order.symbol, order.side), order, key=Order.rank)
        return fills

    def cancel(self, name: str) -> Decimal:
        if name not in self.resting:
            raise Refused("the order is not resting")
        order = self.resting.pop(name)
        self.queue(order.symbol, order.side).remove(order)
        return order.lots
