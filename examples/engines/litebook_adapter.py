"""An adapter for litebook, a price-time engine in Rust, from PyPI.

    matchproof run --engine python:examples.engines.litebook_adapter:create

A book holds one instrument and takes floats. It lists both sides from the lowest price up, in ticks.
"""

from decimal import Decimal

from litebook import OrderBook, OrderType

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, trade

SIDES = {"buy": OrderType.Buy, "sell": OrderType.Sell}
NEVER_ISSUED = "never issued"


class Adapter(Translator):
    package = "litebook"
    capabilities = ("price-time", "order-status")

    def reset(self, request: Message) -> Message:
        self.ticks = {each["symbol"]: Decimal(each["tick"]) for each in request["instruments"]}
        self.books = {symbol: OrderBook(tick_size=float(tick)) for symbol, tick in self.ticks.items()}
        self.ids: dict[str, tuple[OrderBook, str]] = {}
        self.names: dict[str, str] = {}
        return {"events": []}

    def find(self, name: str) -> tuple[OrderBook, str]:
        return self.ids.get(name, (next(iter(self.books.values())), NEVER_ISSUED))

    def submit(self, request: Message) -> Message:
        name, book = request["id"], self.books[request["symbol"]]
        if name in self.ids:
            return {"unsupported": "litebook makes its own ids, so none can be reused"}
        try:
            order = book.create_order(SIDES[request["side"]], float(request["price"]), float(request["quantity"]))
        except ValueError as error:
            return refusal(name, error)
        self.ids[name], self.names[order.id] = (book, order.id), name
        events = [accepted(name)]
        for fill in book.add(order):
            events.append(trade("buy", self.names[fill.buy_id], self.names[fill.sell_id], fill.price, fill.quantity))
        return {"events": events}

    def cancel(self, request: Message) -> Message:
        name, (book, key) = request["id"], self.find(request["id"])
        order = book.get_order(key)
        if not book.cancel(key):
            return refusal(name, "no such order")
        return {"events": [cancelled(name, order.quantity if order else 0)]}

    def book(self, request: Message) -> Message:
        book, tick = self.books[request["symbol"]], self.ticks[request["symbol"]]
        bids = sorted(book.buy_orders, key=lambda order: -order.price_in_ticks)  # stable, so each queue is kept
        return {
            name: [entry(self.names[order.id], order.price_in_ticks * tick, order.quantity) for order in orders]
            for name, orders in (("bids", bids), ("offers", book.sell_orders))
        }

    def order(self, request: Message) -> Message:
        book, key = self.find(request["id"])
        order = book.get_order(key)
        return status(order.quantity if order and order.is_open() else 0)


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
