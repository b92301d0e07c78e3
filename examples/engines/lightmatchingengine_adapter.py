"""An adapter for lightmatchingengine, a price-time engine from PyPI.

    matchproof run --engine python:examples.engines.lightmatchingengine_adapter:create

The engine takes any kind of number, so it is given decimals. Its market order is an order priced zero.
"""

from decimal import Decimal

from lightmatchingengine.lightmatchingengine import LightMatchingEngine, OrderBook, Side

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, trade

SIDES = {"buy": Side.BUY, "sell": Side.SELL}
NEVER_ISSUED = 0  # its ids start at 1


class Adapter(Translator):
    package = "lightmatchingengine"
    capabilities = ("price-time", "market-orders", "gtc", "order-status", "lot-size")

    def reset(self, request: Message) -> Message:
        self.engine = LightMatchingEngine()
        self.ids: dict[str, tuple[int, str]] = {}  # the engine's id for an order, and its symbol
        self.names: dict[int, str] = {}
        return {"events": []}

    def submit(self, request: Message) -> Message:
        name, side, symbol = request["id"], request["side"], request["symbol"]
        if name in self.ids:
            return {"unsupported": "lightmatchingengine makes its own ids, so none can be reused"}
        price, lots = Decimal(request.get("price", 0)), Decimal(request["quantity"])
        order, fills = self.engine.add_order(symbol, price, lots, SIDES[side])
        self.ids[name], self.names[order.order_id] = (order.order_id, symbol), name
        trades = [
            trade(side, name, self.names[fill.order_id], fill.trade_price, fill.trade_qty)
            for fill in fills
            if fill.order_id != order.order_id  # it reports each side of a trade by itself
        ]
        return {"events": [accepted(name), *trades]}

    def cancel(self, request: Message) -> Message:
        name = request["id"]
        if not self.engine.order_books:
            return {"unsupported": "lightmatchingengine cancels by instrument, and knows none before its first order"}
        order = self.engine.cancel_order(*self.ids.get(name, (NEVER_ISSUED, next(iter(self.engine.order_books)))))
        if order is None:
            return refusal(name, "no such order")
        return {"events": [cancelled(name, order.qty - order.cum_qty)]}

    def book(self, request: Message) -> Message:
        book = self.engine.order_books.get(request["symbol"], OrderBook())
        return {
            name: [
                entry(self.names[order.order_id], price, order.leaves_qty)
                for price in sorted(levels, reverse=name == "bids")
                for order in levels[price]
            ]
            for name, levels in (("bids", book.bids), ("offers", book.asks))
        }

    def order(self, request: Message) -> Message:
        number, symbol = self.ids.get(request["id"], (NEVER_ISSUED, ""))
        order = self.engine.order_books.get(symbol, OrderBook()).order_id_map.get(number)
        return status(order.leaves_qty if order else 0)


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
