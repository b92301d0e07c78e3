"""An adapter for fastlob, a price-time engine with expiring orders, from PyPI.

    matchproof run --engine python:examples.engines.fastlob_adapter:create

A book holds one instrument. Its tick is 0.01, so prices are scaled to make that the instrument's tick. It reports only
the lots traded at each price, so a fill is what an order in its queues lost while another arrived. It is given the
suite's clock, and `advance` does the work of its thread that looks for expired orders.
"""

import logging
from datetime import datetime
from decimal import Decimal
from types import SimpleNamespace

import fastlob.order.params
import fastlob.utils.utils
from fastlob import Orderbook, OrderParams, OrderSide, OrderStatus, OrderType
from fastlob.consts import TICK_SIZE_PRICE

from .common import Message, Translator, accepted, cancelled, refusal, status, text, trade

SIDES = {"buy": OrderSide.BID, "sell": OrderSide.ASK}
LIFETIMES = {"day": OrderType.GTC, "gtc": OrderType.GTC, "gtd": OrderType.GTD, "fok": OrderType.FOK}
NEVER_ISSUED = "never issued"


def seconds(time: str) -> float:
    return datetime.fromisoformat(time).timestamp()


def within_reach(book: Orderbook, params: OrderParams) -> dict[str, tuple[Decimal, Decimal]]:
    """The price and the lots of each queued order that an arriving one could trade with."""
    is_bid = params.side == OrderSide.BID
    found: dict[str, tuple[Decimal, Decimal]] = {}
    for limit in (book._askside if is_bid else book._bidside).limits():
        if limit.price() > params.price if is_bid else limit.price() < params.price:
            break
        found |= {order.id(): (order.price(), order.quantity()) for order in limit._orderqueue if order.valid()}
    return found


def left(book: Orderbook, key: str) -> Decimal:
    state, lots = book.get_status(key) or (OrderStatus.ERROR, 0)
    return Decimal(lots if state in OrderStatus.valid_states() else 0)


class Adapter(Translator):
    package = "fastlob"
    capabilities = ("price-time", "revise", "gtc", "gtd", "fok", "order-status")

    def reset(self, request: Message) -> Message:
        self.now = seconds(request["time"])
        fastlob.order.params.time = fastlob.utils.utils.time = SimpleNamespace(time=lambda: self.now)
        self.scales = {each["symbol"]: Decimal(each["tick"]) / TICK_SIZE_PRICE for each in request["instruments"]}
        self.books = {symbol: Orderbook(symbol) for symbol in self.scales}
        for book in self.books.values():
            book._alive = True  # what start() does, but for the thread
            book._logger.setLevel(logging.CRITICAL)
        self.ids: dict[str, tuple[Orderbook, str]] = {}
        self.names: dict[str, str] = {}
        return {"events": []}

    def find(self, name: str) -> tuple[Orderbook, str]:
        return self.ids.get(name, (next(iter(self.books.values())), NEVER_ISSUED))

    def submit(self, request: Message) -> Message:
        name, side = request["id"], request["side"]
        book, scale = self.books[request["symbol"]], self.scales[request["symbol"]]
        if name in self.ids:
            return {"unsupported": "fastlob makes its own ids, so none can be reused"}
        lifetime = LIFETIMES[request.get("time_in_force", "day")]
        expiry = seconds(request["expires"]) if "expires" in request else None
        try:
            params = OrderParams(
                SIDES[side], Decimal(request["price"]) / scale, Decimal(request["quantity"]), lifetime, expiry
            )
        except ValueError as error:
            return refusal(name, error)
        before = within_reach(book, params)
        result = book.process(params)
        if not result.success():
            return refusal(name, result.messages())
        self.ids[name], self.names[result.orderid()] = (book, result.orderid()), name
        after = within_reach(book, params)
        events = [accepted(name)]
        for key, (price, lots) in before.items():
            if lost := lots - (after[key][1] if key in after else 0):
                events.append(trade(side, name, self.names[key], price * scale, lost))
        return {"events": events}

    def cancel(self, request: Message) -> Message:
        name, (book, key) = request["id"], self.find(request["id"])
        lots = left(book, key)
        result = book.cancel(key)
        return {"events": [cancelled(name, lots)]} if result.success() else refusal(name, result.messages())

    def revise(self, request: Message) -> Message:
        name, (book, key) = request["id"], self.find(request["id"])
        if "price" in request:
            return {"unsupported": "fastlob revises only a quantity"}
        result = book.update(key, Decimal(request["quantity"]))
        return {"events": [{"event": "revised", "id": name}]} if result.success() else refusal(name, result.messages())

    def advance(self, request: Message) -> Message:
        self.now = seconds(request["time"])
        before = {name: left(*each) for name, each in self.ids.items()}
        for book in self.books.values():
            for _ in range(len(book._expirymap)):  # one look can pass over some times, and the thread looks again
                book._cancel_expired_orders()
        ended = [name for name, lots in before.items() if lots and not left(*self.ids[name])]
        return {"events": [{"event": "expired", "id": name, "quantity": text(before[name])} for name in ended]}

    def book(self, request: Message) -> Message:
        book, scale = self.books[request["symbol"]], self.scales[request["symbol"]]
        return {
            name: [{"price": text(price * scale), "quantity": text(lots)} for price, lots, _ in levels]
            for name, levels in (("bids", book.best_bids(book.n_bids())), ("offers", book.best_asks(book.n_asks())))
        }

    def order(self, request: Message) -> Message:
        return status(left(*self.find(request["id"])))


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
