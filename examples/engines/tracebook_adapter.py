"""An adapter for the pro rata book in tracebook-conformance, from PyPI.

    matchproof run --engine python:examples.engines.tracebook_adapter:create

A book holds one instrument, takes floats, and gives a replaced order a new id.
"""

from tracebook.core.order import OrderSide
from tracebook.core.orderbook import OrderBook, OrderResult

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, trade

SIDES = {"buy": OrderSide.BUY, "sell": OrderSide.SELL}
NEVER_ISSUED = 2**62


class Adapter(Translator):
    package = "tracebook-conformance"
    capabilities = ("pro-rata", "revise", "market-orders", "gtc", "ioc", "fok", "order-status")

    def reset(self, request: Message) -> Message:
        self.books = {
            each["symbol"]: OrderBook(each["symbol"], "pro_rata", float(each["tick"]))
            for each in request["instruments"]
        }
        self.ids: dict[str, tuple[OrderBook, int]] = {}
        self.names: dict[tuple[OrderBook, int], str] = {}
        return {"events": []}

    def find(self, name: str) -> tuple[OrderBook, int]:
        return self.ids.get(name, (next(iter(self.books.values())), NEVER_ISSUED))

    def submit(self, request: Message) -> Message:
        name, book = request["id"], self.books[request["symbol"]]
        side, lots = SIDES[request["side"]], float(request["quantity"])
        lifetime = request.get("time_in_force", "day")
        if name in self.ids:
            return {"unsupported": "tracebook makes its own ids, so none can be reused"}
        if request.get("type") != "market":
            enter = {"ioc": book.submit_ioc_order, "fok": book.submit_fok_order}.get(lifetime, book.submit_limit_order)
            return self.report(name, book, enter(side, float(request["price"]), lots), accepted(name))
        if lifetime == "fok":
            return {"unsupported": "tracebook's fill-or-kill orders all have a limit"}
        return self.report(name, book, book.submit_market_order(side, lots), accepted(name))

    def revise(self, request: Message) -> Message:
        name, (book, number) = request["id"], self.find(request["id"])
        price, lots = (float(request[field]) if field in request else None for field in ("price", "quantity"))
        return self.report(name, book, book.replace_order(number, price, lots), {"event": "revised", "id": name})

    def report(self, name: str, book: OrderBook, result: OrderResult, taken: Message) -> Message:
        if not result.accepted or result.order is None:
            return refusal(name, result.rejected_reason)
        self.ids[name] = key = (book, result.order.order_id)
        self.names[key] = name
        events = [taken]
        for fill in result.trades:
            buyer, seller = self.names[book, fill.buy_order_id], self.names[book, fill.sell_order_id]
            events.append(trade("buy", buyer, seller, fill.price, fill.quantity))
        if result.cancelled:
            events.append(cancelled(name, result.order.remaining_quantity))
        return {"events": events}

    def cancel(self, request: Message) -> Message:
        name, (book, number) = request["id"], self.find(request["id"])
        order = book.get_order(number)
        if not book.cancel_order(number):
            return refusal(name, "no such order")
        return {"events": [cancelled(name, order.remaining_quantity if order else 0)]}

    def book(self, request: Message) -> Message:
        book = self.books[request["symbol"]]
        return {
            name: [
                entry(self.names[book, order.order_id], order.price, order.remaining_quantity)
                for order in book.get_resting_orders(side)
            ]
            for name, side in (("bids", OrderSide.BUY), ("offers", OrderSide.SELL))
        }

    def order(self, request: Message) -> Message:
        book, number = self.find(request["id"])
        order = book.get_order(number)
        return status(order.remaining_quantity if order else 0)


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
