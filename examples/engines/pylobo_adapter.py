"""An adapter for pylobo, a price-time engine with icebergs, from PyPI.

    matchproof run --engine python:examples.engines.pylobo_adapter:create

The engine counts prices in whole ticks, and shows depth without order ids. It has a status for a trader but
none for an order, so each order is given a trader of its own.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from uuid import UUID, uuid4

from lobo import Book, Reports
from lobo.levels import levels_lazy
from lobo.orders import IcebergOrder, LimitOrder, MarketOrder, Side

from .common import Message, Translator, accepted, cancelled, refusal, text, trade

SIDES = {"buy": Side.Buy, "sell": Side.Sell}
REPORTS = Reports(include_fills=True, include_summary=True)


@dataclass
class Known:
    """How the engine knows an order."""

    book: Book
    trader: UUID = field(default_factory=uuid4)
    id: UUID = field(default_factory=uuid4)


def fits(number: Decimal, bits: int) -> bool:
    return number == int(number) and 0 <= number < 2**bits


class Adapter(Translator):
    package = "pylobo"
    capabilities = ("price-time", "iceberg", "market-orders", "order-status")

    def reset(self, request: Message) -> Message:
        self.ticks = {each["symbol"]: Decimal(each["tick"]) for each in request["instruments"]}
        self.books = {symbol: Book() for symbol in self.ticks}
        self.known: dict[str, Known] = {}
        self.names: dict[UUID, str] = {}
        return {"events": []}

    def submit(self, request: Message) -> Message:
        name, side, tick = request["id"], request["side"], self.ticks[request["symbol"]]
        ticks, lots = Decimal(request.get("price", 0)) / tick, Decimal(request["quantity"])
        visible = Decimal(request.get("visible", lots))
        market = request.get("type") == "market"
        if name in self.known:
            return {"unsupported": "pylobo makes its own ids, so none can be reused"}
        if not fits(ticks, 32):
            return {"unsupported": "pylobo takes a price as an unsigned 32-bit number of ticks"}
        if not (fits(visible, 64) and fits(lots - visible, 64)):
            return {"unsupported": "pylobo takes visible and hidden quantities as unsigned integers"}
        if market and "visible" in request:
            return {"unsupported": "pylobo's icebergs all have a limit"}
        known = Known(self.books[request["symbol"]])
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
            events.append(trade(side, name, self.names[fill.maker_order_id], fill.price * tick, fill.fill_quantity))
        if market and result.remaining_order_id is None:  # its way of saying that the rest is dropped
            events.append(cancelled(name, lots - result.report.summary.filled_quantity))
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
        return {"events": [cancelled(name, left)]}

    def book(self, request: Message) -> Message:
        tick, orders = self.ticks[request["symbol"]], self.books[request["symbol"]].orders
        return {
            name: [
                {"price": text(level["price"] * tick), "quantity": text(level["quantity"])}
                for level in levels_lazy(side).collect().iter_rows(named=True)
            ]
            for name, side in (("bids", orders.bids), ("offers", orders.asks))
        }

    def order(self, request: Message) -> Message:
        known = self.find(request["id"])
        summary = known.book.get_user_order_summary(known.trader)
        return {"remaining": text(summary.quantity), "visible": text(summary.visible_quantity)}


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
