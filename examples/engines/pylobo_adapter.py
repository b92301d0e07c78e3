"""An adapter for pylobo, a price-time engine with icebergs, from PyPI.

    matchproof run --engine python:examples.engines.pylobo_adapter:create

The engine counts prices in whole ticks and sizes in whole lots, and shows depth without order ids. It has a status for
a trader but none for an order, so each order is given a trader of its own.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from uuid import UUID, uuid4

from lobo import Book, Reports
from lobo.levels import levels_lazy
from lobo.orders import IcebergOrder, LimitOrder, MarketOrder, Side

from .common import Message, Translator, accepted, cancelled, refusal, text, trade
from .integers import UNSIGNED_32, UNSIGNED_64, holds

SIDES = {"buy": Side.Buy, "sell": Side.Sell}
REPORTS = Reports(include_fills=True, include_summary=True)


@dataclass
class Known:
    """How the engine knows an order."""

    book: Book
    lot: Decimal = Decimal(1)
    trader: UUID = field(default_factory=uuid4)
    id: UUID = field(default_factory=uuid4)


class Adapter(Translator):
    package = "pylobo"
    capabilities = ("price-time", "iceberg", "market-orders", "gtc", "order-status", "lot-size")

    def reset(self, request: Message) -> Message:
        self.ticks = {each["symbol"]: Decimal(each["tick"]) for each in request["instruments"]}
        self.lots = {each["symbol"]: Decimal(each.get("lot", 1)) for each in request["instruments"]}
        self.books = {symbol: Book() for symbol in self.ticks}
        self.known: dict[str, Known] = {}
        self.names: dict[UUID, str] = {}
        return {"events": []}

    def submit(self, request: Message) -> Message:
        name, side, tick = request["id"], request["side"], self.ticks[request["symbol"]]
        lot = self.lots[request["symbol"]]
        ticks, lots = Decimal(request.get("price", 0)) / tick, Decimal(request["quantity"]) / lot
        visible = Decimal(request["visible"]) / lot if "visible" in request else lots
        market = request.get("type") == "market"
        if name in self.known:
            return {"unsupported": "pylobo makes its own ids, so none can be reused"}
        if not holds(UNSIGNED_32, ticks):
            return {"unsupported": "pylobo takes a price as an unsigned 32-bit number of ticks"}
        if not (holds(UNSIGNED_64, visible) and holds(UNSIGNED_64, lots - visible)):
            return {"unsupported": "pylobo takes visible and hidden quantities as unsigned integers"}
        if market and "visible" in request:
            return {"unsupported": "pylobo's icebergs all have a limit"}
        known = Known(self.books[request["symbol"]], lot)
        terms = (int(visible), known.trader, SIDES[side])
        if market:
            result = known.book.fill(MarketOrder(*terms), REPORTS)
        elif "visible" in request:
            result = known.book.fill(IcebergOrder(int(ticks), *terms, int(lots - visible)), REPORTS)
        else:
            result = known.book.fill(LimitOrder(int(ticks), *terms), REPORTS)
        assert result.report and result.report.summary
        known.id = result.remaining_order_id or result.report.summary.order_id
        self.known[name], self.names[known.id] = known, name
        events = [accepted(name)]
        for fill in result.report.fills or ():
            maker = self.names[fill.maker_order_id]
            events.append(trade(side, name, maker, fill.price * tick, fill.fill_quantity * lot))
        if market and result.remaining_order_id is None:  # its way of saying that the rest is dropped
            events.append(cancelled(name, (lots - result.report.summary.filled_quantity) * lot))
        return {"events": events}

    def find(self, name: str) -> Known:
        return self.known.get(name) or Known(next(iter(self.books.values())))  # one that the engine has never seen

    def cancel(self, request: Message) -> Message:
        name, known = request["id"], self.find(request["id"])
        left = known.book.get_user_order_summary(known.trader).quantity
        try:
            known.book.cancel(known.id)
        except RuntimeError as error:
            return refusal(name, error)
        return {"events": [cancelled(name, left * known.lot)]}

    def book(self, request: Message) -> Message:
        symbol = request["symbol"]
        tick, lot, orders = self.ticks[symbol], self.lots[symbol], self.books[symbol].orders
        return {
            name: [
                {"price": text(level["price"] * tick), "quantity": text(level["quantity"] * lot)}
                for level in levels_lazy(side).collect().iter_rows(named=True)
            ]
            for name, side in (("bids", orders.bids), ("offers", orders.asks))
        }

    def order(self, request: Message) -> Message:
        known = self.find(request["id"])
        summary = known.book.get_user_order_summary(known.trader)
        return {"remaining": text(summary.quantity * known.lot), "visible": text(summary.visible_quantity * known.lot)}


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
