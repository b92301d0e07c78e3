"""An adapter for Liquibook, a price-time engine in C++, through its Python binding from PyPI.

    matchproof run --engine python:examples.engines.liquibook_adapter:create

The engine counts prices in whole ticks, and 0 stands for no price. It reports through listeners, and leaves it to
them to keep each order object up to date, as its own SimpleOrderBook does. The binding cannot use that class.
"""

from decimal import Decimal
from typing import Any

import liquibook
from liquibook import DepthOrderBook, SimpleOrder

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, text, trade
from .integers import SIGNED_64, UNSIGNED_64, holds

CONDITIONS = {"ioc": liquibook.oc_immediate_or_cancel, "fok": liquibook.oc_fill_or_kill}
PRICES = ("price", "stop_price")
TICKS = UNSIGNED_64[1:]
BAD_PRICE = {"unsupported": "Liquibook takes a price as an unsigned 64-bit number of ticks, and 0 means none"}
BAD_SIZE = {"unsupported": "Liquibook takes a size, or a change of size, as a 64-bit integer"}


class Listener(liquibook.OrderListener):  # type: ignore[misc]
    """Turns one book's callbacks into events."""

    def __init__(self, tick: Decimal) -> None:
        super().__init__()
        self.tick = tick
        self.names: dict[int, str] = {}
        self.events: list[Message] = []

    def on_accept(self, order: SimpleOrder) -> None:
        order.accept()
        self.events.append(accepted(self.names[order.order_id_]))

    def on_fill(self, order: SimpleOrder, other: SimpleOrder, lots: int, ticks: int) -> None:
        for each in (order, other):
            each.fill(lots, 0, 0)
        names = self.names[order.order_id_], self.names[other.order_id_]
        self.events.append(trade("buy" if order.is_buy() else "sell", *names, ticks * self.tick, lots))

    def on_cancel(self, order: SimpleOrder) -> None:
        self.events.append(cancelled(self.names[order.order_id_], order.open_qty()))
        order.cancel()

    def on_replace(self, order: SimpleOrder, change: int, ticks: int) -> None:
        order.replace(change, ticks)
        self.events.append({"event": "revised", "id": self.names[order.order_id_]})

    def on_reject(self, order: SimpleOrder, reason: str) -> None:
        self.events += refusal(self.names[order.order_id_], reason)["events"]

    on_cancel_reject = on_replace_reject = on_reject

    def on_trigger_stop(self, order: SimpleOrder) -> None:
        """The protocol has no event for this."""


class Market:
    """One instrument's book."""

    def __init__(self, symbol: str, tick: Decimal) -> None:
        self.symbol, self.tick = symbol, tick
        self.book, self.listener = DepthOrderBook(symbol), Listener(tick)
        self.book.set_order_listener(self.listener)
        self.published: dict[tuple[str, int], int] = {}

    def new_order(self, name: str, *terms: int) -> SimpleOrder:
        order = SimpleOrder(*terms)
        self.listener.names[order.order_id_] = name
        return order

    def reply(self) -> Message:
        events, self.listener.events = self.listener.events, []
        return {"events": events, "depth": self.depth_changes()}

    def depth_changes(self) -> list[Message]:
        """The engine publishes its best five prices whole, and the protocol wants what has changed."""
        depth = self.book.depth()
        sides = (("buy", depth.get_bid_levels()), ("sell", depth.get_ask_levels()))
        now = {(side, each.price()): each.aggregate_qty() for side, levels in sides for each in levels if each.price()}
        before, self.published = self.published, now
        return [
            {"symbol": self.symbol, "side": side, "price": text(ticks * self.tick), "quantity": text(lots)}
            for (side, ticks), lots in (dict.fromkeys(before, 0) | now).items()
            if before.get((side, ticks)) != lots
        ]

    def entries(self, side: Any) -> list[Message]:
        names = self.listener.names
        return [
            entry(names[each.ptr().order_id_], key.price() * self.tick, each.open_qty()) for key, each in side.items()
        ]


class Adapter(Translator):
    package = "liquibook"
    capabilities = (
        *("price-time", "revise", "order-status", "market-orders", "gtc", "ioc", "fok"),
        *("all-or-none", "stop-orders", "stop-limit", "depth-feed"),
    )

    def reset(self, request: Message) -> Message:
        self.markets = {
            each["symbol"]: Market(each["symbol"], Decimal(each["tick"])) for each in request["instruments"]
        }
        self.orders: dict[str, tuple[Market, SimpleOrder]] = {}
        return {"events": []}

    def find(self, name: str) -> tuple[Market, SimpleOrder]:
        if name in self.orders:
            return self.orders[name]
        market = next(iter(self.markets.values()))
        return market, market.new_order(name, True, 1, 0)  # one that the engine has never seen

    def submit(self, request: Message) -> Message:
        name, market, lots = request["id"], self.markets[request["symbol"]], Decimal(request["quantity"])
        kind = request.get("type", "limit")
        ticks = {field: Decimal(request[field]) / market.tick for field in PRICES if field in request}
        if name in self.orders:
            return {"unsupported": "Liquibook makes its own ids, so none can be reused"}
        if kind.endswith("limit") != ("price" in ticks) or kind.startswith("stop") != ("stop_price" in ticks):
            return {"unsupported": "Liquibook tells an order's type by the prices that it has"}
        if not all(holds(TICKS, each) for each in ticks.values()):
            return BAD_PRICE
        if not holds(UNSIGNED_64, lots):
            return BAD_SIZE
        conditions = CONDITIONS.get(request.get("time_in_force", "day"), liquibook.oc_no_conditions)
        if request.get("all_or_none"):
            conditions |= liquibook.oc_all_or_none
        limit, stop = (int(ticks.get(field, 0)) for field in PRICES)
        order = market.new_order(name, request["side"] == "buy", limit, int(lots), stop, conditions)
        self.orders[name] = market, order
        market.book.add(order, conditions)
        return market.reply()

    def revise(self, request: Message) -> Message:
        market, order = self.find(request["id"])
        ticks = Decimal(request.get("price", 0)) / market.tick
        change = Decimal(request.get("quantity", order.open_qty())) - order.open_qty()
        if "price" in request and not holds(TICKS, ticks):
            return BAD_PRICE
        if not holds(SIGNED_64, change):
            return BAD_SIZE
        market.book.replace(order, int(change), int(ticks))
        return market.reply()

    def cancel(self, request: Message) -> Message:
        market, order = self.find(request["id"])
        market.book.cancel(order)
        return market.reply()

    def book(self, request: Message) -> Message:
        market = self.markets[request["symbol"]]
        return {"bids": market.entries(market.book.bids()), "offers": market.entries(market.book.asks())}

    def order(self, request: Message) -> Message:
        _, order = self.find(request["id"])
        return status(order.open_qty() if order.state() == liquibook.os_accepted else 0)


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
