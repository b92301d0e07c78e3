"""An adapter for limit-order-book, a price-time engine in C++, from PyPI.

    matchproof run --engine python:examples.engines.limit_order_book_adapter:create

A book holds one instrument and counts in whole ticks and lots. It reports no fills, so a fill is what a resting order
lost while another arrived, at the resting order's price. Orders are read with `get` of its C API, which its Python
class leaves out. A crash ends the process, so prefer stdio to the command above.
"""

import ctypes
from dataclasses import dataclass, field
from decimal import Decimal

from limit_order_book import LimitOrderBook
from limit_order_book.library import Library

from .common import Message, Translator, accepted, cancelled, status, text, trade
from .integers import UNSIGNED_32, UNSIGNED_64, holds

NEVER_SENT = 2**62


class Order(ctypes.Structure):
    """The start of what `get` points to."""

    _fields_ = (
        ("links", ctypes.c_void_p * 2),
        ("number", ctypes.c_uint64),
        ("is_bid", ctypes.c_bool),
        ("lots", ctypes.c_uint32),
        ("ticks", ctypes.c_uint64),
    )


@dataclass
class Market:
    tick: Decimal
    book: LimitOrderBook = field(default_factory=LimitOrderBook)
    numbers: set[int] = field(default_factory=set)  # the engine can say whether it has an order, but lists none

    def get(self, number: int) -> Order:
        return Order.from_buffer_copy(Order.from_address(Library.functions.get(self.book._book, number)))

    def left(self, number: int) -> int:
        return int(self.get(number).lots) if self.book.has(number) else 0

    def orders(self, is_bid: bool) -> list[Order]:
        self.numbers = {number for number in self.numbers if self.book.has(number)}
        return [order for order in map(self.get, self.numbers) if order.is_bid == is_bid]

    def reaches(self, is_bid: bool, ticks: int) -> bool:
        """Whether a limit meets the other side. If not, that side need not be read."""
        if is_bid:
            return bool(self.book.count_sell() and ticks >= self.book.best_sell())
        return bool(self.book.count_buy() and ticks <= self.book.best_buy())

    def depth(self, is_bid: bool) -> list[Message]:
        volume = self.book.volume_buy if is_bid else self.book.volume_sell
        prices = sorted({order.ticks for order in self.orders(is_bid)}, reverse=is_bid)
        return [{"price": text(ticks * self.tick), "quantity": text(volume(ticks))} for ticks in prices]


class Adapter(Translator):
    package = "limit-order-book"
    capabilities = ("price-time", "market-orders", "order-status")

    def reset(self, request: Message) -> Message:
        self.markets = {each["symbol"]: Market(Decimal(each["tick"])) for each in request["instruments"]}
        self.ids: dict[str, tuple[Market, int]] = {}
        self.names: list[str] = []  # an order's number is its place here
        return {"events": []}

    def find(self, name: str) -> tuple[Market, int]:
        return self.ids.get(name, (next(iter(self.markets.values())), NEVER_SENT))

    def submit(self, request: Message) -> Message:
        name, side, market = request["id"], request["side"], self.markets[request["symbol"]]
        ticks, lots = Decimal(request.get("price", 0)) / market.tick, Decimal(request["quantity"])
        if not (holds(UNSIGNED_64, ticks) and holds(UNSIGNED_32, lots)):
            return {"unsupported": "limit-order-book takes unsigned integers: 64 bits of ticks and 32 of lots"}
        if name not in self.ids:
            self.ids[name] = (market, len(self.names))
            self.names.append(name)
        first_market, number = self.ids[name]
        if first_market is not market:
            return {"unsupported": "a limit-order-book book knows nothing of another's ids"}
        is_bid, has_limit = side == "buy", request.get("type") != "market"
        opposite = market.orders(not is_bid) if not has_limit or market.reaches(is_bid, int(ticks)) else []
        if has_limit:
            market.book.limit(is_bid, number, int(lots), int(ticks))
            market.numbers.add(number)
        else:
            market.book.market(is_bid, number, int(lots))
        events = [accepted(name)]
        for order in opposite:
            if lost := order.lots - market.left(order.number):
                events.append(trade(side, name, self.names[order.number], order.ticks * market.tick, lost))
                lots -= lost
        if not has_limit:
            events.append(cancelled(name, lots))
        return {"events": events}

    def cancel(self, request: Message) -> Message:
        market, number = self.find(request["id"])
        left = market.left(number)
        market.book.cancel(number)
        return {"events": [cancelled(request["id"], left)]}

    def book(self, request: Message) -> Message:
        market = self.markets[request["symbol"]]
        return {"bids": market.depth(is_bid=True), "offers": market.depth(is_bid=False)}

    def order(self, request: Message) -> Message:
        market, number = self.find(request["id"])
        return status(market.left(number))


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
