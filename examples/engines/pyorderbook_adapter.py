"""An adapter for pyorderbook, a price-time engine from PyPI.

    matchproof run --engine python:examples.engines.pyorderbook_adapter:create

It translates, and nothing else: every fill, refusal and book entry is the engine's own.
"""

import logging
from decimal import Decimal
from typing import Any
from uuid import UUID

import pyorderbook
from pyorderbook import Book, Order, Side

Message = dict[str, Any]
SIDES = {"buy": Side.BID, "sell": Side.ASK}


def rejected(name: str, reason: object) -> Message:
    return {"events": [{"event": "rejected", "id": name, "reason": str(reason)}]}


class Adapter:
    def __init__(self) -> None:
        self.reset({})

    def handle(self, request: Message) -> Message:
        if request["op"] not in ("hello", "reset", "submit", "cancel", "book", "order", "advance"):
            return {"error": f"unknown op {request['op']}"}
        reply: Message = getattr(self, request["op"])(request)
        return reply

    def hello(self, request: Message) -> Message:
        capabilities = ["price-time", "order-status"]
        return {"protocol": 1, "name": "pyorderbook", "version": pyorderbook.__version__, "capabilities": capabilities}

    def reset(self, request: Message) -> Message:
        self.engine = Book()
        self.orders: dict[str, Order] = {}  # the engine makes its own ids, and cancels by object
        self.names: dict[UUID, str] = {}
        return {"events": []}

    def advance(self, request: Message) -> Message:
        return {"events": []}  # the engine has no clock

    def submit(self, request: Message) -> Message:
        name, lots = request["id"], Decimal(request["quantity"])
        if name in self.orders:
            return {"unsupported": "pyorderbook makes its own ids, so none can be reused"}
        if lots != int(lots):
            return {"unsupported": "pyorderbook takes quantities as integers"}
        price: Any = request["price"]  # it reads the price through str(), so a string stays exact
        try:
            order = Order(SIDES[request["side"]], request["symbol"], price, int(lots))
        except ValueError as refusal:
            return rejected(name, refusal)
        self.orders[name], self.names[order.id] = order, name
        events = [{"event": "accepted", "id": name}]
        for trade in self.engine.match(order).trades:
            other = self.names[trade.standing_order_id]
            buy, sell = (name, other) if request["side"] == "buy" else (other, name)
            fill = {"price": f"{trade.fill_price:f}", "quantity": str(trade.fill_quantity)}
            events.append({"event": "trade", "buy": buy, "sell": sell, **fill})
        return {"events": events}

    def cancel(self, request: Message) -> Message:
        name = request["id"]
        order = self.orders.get(name) or Order(Side.BID, "", 1, 1)  # one that the engine has never seen
        try:
            self.engine.cancel(order)
        except KeyError:
            return rejected(name, "no such order")
        return {"events": [{"event": "cancelled", "id": name, "quantity": str(order.quantity)}]}

    def book(self, request: Message) -> Message:
        levels = self.engine.levels[request["symbol"]]  # a heap for each side, in the engine's own ranking
        return {
            name: [
                {"id": self.names[order.id], "price": f"{level.price:f}", "quantity": str(order.quantity)}
                for level in sorted(levels[side])
                for order in level.orders.values()
            ]
            for name, side in (("bids", Side.BID), ("offers", Side.ASK))
        }

    def order(self, request: Message) -> Message:
        known = self.orders.get(request["id"])
        resting = self.engine.get_order(known.id) if known else None
        left = str(resting.quantity if resting else 0)
        return {"remaining": left, "visible": left}


def create() -> Adapter:
    logging.disable(logging.ERROR)  # it logs each refused cancel
    return Adapter()
