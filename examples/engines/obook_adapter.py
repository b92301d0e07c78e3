"""An adapter for obook, the Python binding of a price-time engine in Go, from PyPI.

    matchproof run --engine python:examples.engines.obook_adapter:create

A book holds one instrument, counts in whole ticks and lots, and gives a replaced order a new id. An event for a
cancellation has no quantity, so that is read from the book beforehand.
"""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from itertools import count

import obook
from obook import Book, EventKind, Order, Result, Status

from .common import Message, Translator, accepted, cancelled, entry, refusal, trade
from .integers import SIGNED_64, holds

SIDES = {"buy": obook.BUY, "sell": obook.SELL}
LIFETIMES = {"day": obook.GTC, "gtc": obook.GTC, "ioc": obook.IOC, "fok": obook.FOK}
NEVER_ISSUED = 2**62
# Stands in for an order that is not in the book, so that the engine is the one to refuse a request about it.
ABSENT = Order(NEVER_ISSUED, user=0, side=obook.BUY, price=1, qty=1, filled=0)
NOT_INTEGERS = {"unsupported": "obook takes ticks and lots as signed 64-bit integers"}


@dataclass
class Known:
    """How the engine knows an order, and the one term that a replacement must state and the book does not show."""

    symbol: str
    user: int
    post_only: bool = False
    id: int = NEVER_ISSUED


class Adapter(Translator):
    package = "obook"
    capabilities = ("price-time", "revise", "market-orders", "gtc", "ioc", "fok", "post-only", "stp-cancel-newest")

    def reset(self, request: Message) -> Message:
        self.ticks = {each["symbol"]: Decimal(each["tick"]) for each in request["instruments"]}
        self.books = {symbol: Book() for symbol in self.ticks}
        self.new_users = count(1)
        self.users: dict[str, int] = defaultdict(self.new_users.__next__)
        self.known: dict[str, Known] = {}
        self.names: dict[tuple[str, int], str] = {}
        return {"events": []}

    def submit(self, request: Message) -> Message:
        name, symbol = request["id"], request["symbol"]
        ticks, lots = Decimal(request.get("price", 0)) / self.ticks[symbol], Decimal(request["quantity"])
        if name in self.known:
            return {"unsupported": "obook makes its own ids, so none can be reused"}
        if not (holds(SIGNED_64, ticks) and holds(SIGNED_64, lots)):
            return NOT_INTEGERS
        user = self.users[request["trader"]] if "trader" in request else next(self.new_users)
        known = Known(symbol, user, request.get("post_only", False))
        kind = obook.MARKET if request.get("type") == "market" else obook.LIMIT
        terms = (kind, LIFETIMES[request.get("time_in_force", "day")], known.post_only)
        try:
            result = self.books[symbol].submit(user, SIDES[request["side"]], int(ticks), int(lots), *terms)
        except RuntimeError as error:  # its way of refusing a price or a quantity of zero or less
            return refusal(name, error)
        if result.status == Status.REJECTED:
            self.books[symbol].events()
            return refusal(name, result.reason.name)
        return {"events": [accepted(name), *self.arrival(name, known, result, int(lots))]}

    def arrival(self, name: str, known: Known, result: Result, lots: int) -> list[Message]:
        """What became of a new order or a replacement."""
        known.id = result.order_id
        self.known[name], self.names[known.symbol, known.id] = known, name
        events = []
        for event in self.books[known.symbol].events():
            if event.kind == EventKind.TRADE:
                taker, maker = self.names[known.symbol, event.taker_id], self.names[known.symbol, event.maker_id]
                side = "buy" if event.aggressor == obook.BUY else "sell"
                events.append(trade(side, taker, maker, event.price * self.ticks[known.symbol], event.qty))
                lots -= event.qty
        if result.status in (Status.CANCELLED, Status.REJECTED):
            events.append(cancelled(name, lots))
        return events

    def find(self, name: str) -> tuple[Book, Known, Order]:
        known = self.known.get(name) or Known(next(iter(self.books)), user=0)
        book = self.books[known.symbol]
        return book, known, next((each for each in book.book() if each.order_id == known.id), ABSENT)

    def cancel(self, request: Message) -> Message:
        name, (book, known, order) = request["id"], self.find(request["id"])
        result = book.cancel(known.id, known.user)
        book.events()
        if result.status == Status.REJECTED:
            return refusal(name, result.reason.name)
        return {"events": [cancelled(name, order.qty - order.filled)]}

    def revise(self, request: Message) -> Message:
        name, (book, known, order) = request["id"], self.find(request["id"])
        left = order.qty - order.filled
        ticks = Decimal(request["price"]) / self.ticks[known.symbol] if "price" in request else Decimal(order.price)
        lots = Decimal(request.get("quantity", left))
        if not (holds(SIGNED_64, ticks) and holds(SIGNED_64, lots)):
            return NOT_INTEGERS
        if order is not ABSENT and ticks == order.price and lots == left:
            return {"unsupported": "obook can reduce an order or replace it, but not leave it as it is"}
        revised = {"event": "revised", "id": name}
        if ticks == order.price and lots < left:
            result = book.reduce(known.id, order.filled + int(lots), known.user)
            book.events()
            return refusal(name, result.reason.name) if result.status == Status.REJECTED else {"events": [revised]}
        try:
            result = book.replace(known.id, known.user, order.side, int(ticks), int(lots), post_only=known.post_only)
        except RuntimeError as error:
            return refusal(name, error)
        if not result.order_id:
            return refusal(name, result.reason.name)
        return {"events": [revised, *self.arrival(name, known, result, int(lots))]}

    def book(self, request: Message) -> Message:
        symbol = request["symbol"]
        reply: Message = {"bids": [], "offers": []}
        for order in self.books[symbol].book():
            row = entry(self.names[symbol, order.order_id], order.price * self.ticks[symbol], order.qty - order.filled)
            reply["bids" if order.side == obook.BUY else "offers"].append(row)
        return reply


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
