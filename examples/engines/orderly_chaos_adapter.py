"""An adapter for orderly-chaos, a price-time engine in C++, from PyPI.

    matchproof run --engine python:examples.engines.orderly_chaos_adapter:create

A book holds one instrument, counts in whole ticks and lots, and shows depth without order ids. Its only revision
is a reduction.
"""

from decimal import Decimal

from orderly_chaos import LimitOrderBook, OrderBookError, Trade

from .common import Message, Translator, accepted, cancelled, refusal, status, text, trade
from .integers import is_whole

NOT_INTEGERS = {"unsupported": "orderly-chaos takes ticks and lots as integers"}
NEVER_SENT = 2**62


class Adapter(Translator):
    package = "orderly-chaos"
    capabilities = ("price-time", "revise", "market-orders", "order-status")

    def reset(self, request: Message) -> Message:
        self.ticks = {each["symbol"]: Decimal(each["tick"]) for each in request["instruments"]}
        self.fills: list[Trade] = []
        self.books = {symbol: LimitOrderBook(on_trade=self.fills.append) for symbol in self.ticks}
        self.ids: dict[str, tuple[str, int]] = {}
        self.names: list[str] = []  # an order's number is its place here
        return {"events": []}

    def find(self, name: str) -> tuple[str, int]:
        return self.ids.get(name, (next(iter(self.books)), NEVER_SENT))

    def submit(self, request: Message) -> Message:
        name, symbol, side = request["id"], request["symbol"], request["side"]
        book, tick = self.books[symbol], self.ticks[symbol]
        ticks, lots = Decimal(request.get("price", 0)) / tick, Decimal(request["quantity"])
        if not (is_whole(ticks) and is_whole(lots)):
            return NOT_INTEGERS
        if name not in self.ids:
            self.ids[name] = (symbol, len(self.names))
            self.names.append(name)
        first_symbol, number = self.ids[name]
        if first_symbol != symbol:
            return {"unsupported": "an orderly-chaos book knows nothing of another's ids"}
        market = request.get("type") == "market"
        self.fills.clear()
        try:
            filled = book.market(side, number, int(lots)) if market else book.limit(side, number, int(lots), int(ticks))
        except OrderBookError as error:
            return refusal(name, error)
        events = [accepted(name)]
        for fill in self.fills:
            taker, maker = self.names[fill.taker_id], self.names[fill.maker_id]
            events.append(trade(fill.taker_side.name.lower(), taker, maker, fill.price * tick, fill.quantity))
        if market:
            events.append(cancelled(name, lots - filled))
        return {"events": events}

    def cancel(self, request: Message) -> Message:
        name, (symbol, number) = request["id"], self.find(request["id"])
        left = self.left(symbol, number)
        try:
            self.books[symbol].cancel(number)
        except OrderBookError as error:
            return refusal(name, error)
        return {"events": [cancelled(name, left)]}

    def revise(self, request: Message) -> Message:
        name, (symbol, number) = request["id"], self.find(request["id"])
        book = self.books[symbol]
        try:
            order = book.get(number)
            price, lots = order.price * self.ticks[symbol], Decimal(request.get("quantity", order.quantity))
            if Decimal(request.get("price", price)) != price or lots >= order.quantity:
                return {"unsupported": "the only revision in orderly-chaos is a reduction"}
            if not is_whole(lots):
                return NOT_INTEGERS
            book.reduce(number, order.quantity - int(lots))
        except OrderBookError as error:
            return refusal(name, error)
        return {"events": [{"event": "revised", "id": name} if book.has(number) else cancelled(name, order.quantity)]}

    def book(self, request: Message) -> Message:
        book, tick = self.books[request["symbol"]], self.ticks[request["symbol"]]
        return {
            name: [
                {"price": text(level.price * tick), "quantity": text(level.volume)}
                for level in book.depth(side, levels=book.count())
            ]
            for name, side in (("bids", "buy"), ("offers", "sell"))
        }

    def left(self, symbol: str, number: int) -> int:
        book = self.books[symbol]
        return int(book.get(number).quantity) if book.has(number) else 0

    def order(self, request: Message) -> Message:
        return status(self.left(*self.find(request["id"])))


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
