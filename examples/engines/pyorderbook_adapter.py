"""An adapter for pyorderbook, a price-time engine from PyPI.

    matchproof run --engine python:examples.engines.pyorderbook_adapter:create

It translates, and nothing else: every fill, refusal and book entry is the engine's own.
"""

import logging
from decimal import Decimal
from typing import Any
from uuid import UUID

from pyorderbook import Book, Order, Side

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, trade

SIDES = {"buy": Side.BID, "sell": Side.ASK}


class Adapter(Translator):
    package = "pyorderbook"
    capabilities = ("price-time", "gtc", "order-status")

    def reset(self, request: Message) -> Message:
        self.engine = Book()
        self.orders: dict[str, Order] = {}  # the engine makes its own ids, and cancels by object
        self.names: dict[UUID, str] = {}
        return {"events": []}

    def submit(self, request: Message) -> Message:
        name, side, lots = request["id"], request["side"], Decimal(request["quantity"])
        if name in self.orders:
            return {"unsupported": "pyorderbook makes its own ids, so none can be reused"}
        if lots != int(lots):
            return {"unsupported": "pyorderbook takes quantities as integers"}
        price: Any = request["price"]  # it reads the price through str(), so a string stays exact
        try:
            order = Order(SIDES[side], request["symbol"], price, int(lots))
        except ValueError as error:
            return refusal(name, error)
        self.orders[name], self.names[order.id] = order, name
        trades = [
            trade(side, name, self.names[fill.standing_order_id], fill.fill_price, fill.fill_quantity)
            for fill in self.engine.match(order).trades
        ]
        return {"events": [accepted(name), *trades]}

    def cancel(self, request: Message) -> Message:
        name = request["id"]
        order = self.orders.get(name) or Order(Side.BID, "", 1, 1)  # one that the engine has never seen
        try:
            self.engine.cancel(order)
        except KeyError:
            return refusal(name, "no such order")
        return {"events": [cancelled(name, order.quantity)]}

    def book(self, request: Message) -> Message:
        levels = self.engine.levels[request["symbol"]]  # a heap for each side, in the engine's own ranking
        return {
            name: [
                entry(self.names[order.id], level.price, order.quantity)
                for level in sorted(levels[side])
                for order in level.orders.values()
            ]
            for name, side in (("bids", Side.BID), ("offers", Side.ASK))
        }

    def order(self, request: Message) -> Message:
        known = self.orders.get(request["id"])
        resting = self.engine.get_order(known.id) if known else None
        return status(resting.quantity if resting else 0)


def create() -> Adapter:
    logging.disable(logging.ERROR)  # it logs each refused cancel
    return Adapter()


if __name__ == "__main__":
    create().serve()
