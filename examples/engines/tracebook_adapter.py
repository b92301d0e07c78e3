"""An adapter for the order book in tracebook-conformance, from PyPI.

    matchproof run --engine python:examples.engines.tracebook_adapter:create

A book holds one instrument, takes floats, and gives a replaced order a new id. It has one self-trade policy for all
its orders, and is given the first that an order names. Its replies leave out what that policy ends, so the adapter
reads that from the book.
"""

from decimal import Decimal

from tracebook.core.matching_engine import EPSILON
from tracebook.core.order import NO_OWNER, Order, OrderSide, SelfTradePolicy
from tracebook.core.orderbook import OrderBook, OrderResult
from tracebook.core.replay import EventLog, replay

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, trade

SIDES = {"buy": OrderSide.BUY, "sell": OrderSide.SELL}
ALGORITHMS = {"plain": "fifo", "plain-pro-rata": "pro_rata"}
POLICIES = {"cancel-newest": SelfTradePolicy.CANCEL_INCOMING, "cancel-oldest": SelfTradePolicy.CANCEL_RESTING}
NEVER_ISSUED = 2**62


def at_risk(book: OrderBook) -> list[Order]:
    """The resting orders that self-trade prevention might end."""
    orders: list[Order] = book.get_resting_orders() if book.self_trade_policy == SelfTradePolicy.CANCEL_RESTING else []
    return orders


class Adapter(Translator):
    package = "tracebook-conformance"
    capabilities = (
        *("price-time", "pro-rata", "revise", "market-orders", "gtc", "ioc", "fok", "order-status"),
        *("lot-size", "stp-cancel-newest", "stp-cancel-oldest", "recovery"),
    )

    def reset(self, request: Message) -> Message:
        self.books = {
            each["symbol"]: OrderBook(each["symbol"], ALGORITHMS[each["contract"]], float(each["tick"]))
            for each in request["instruments"]
        }
        self.logs = {symbol: book.start_recording() for symbol, book in self.books.items()}
        self.ids: dict[str, tuple[str, int]] = {}  # an order's symbol, and the engine's id for it
        self.names: dict[tuple[str, int], str] = {}
        self.owners: dict[str, int] = {}
        return {"events": []}

    def restart(self, request: Message) -> Message:
        if not self.logs:
            return {"unsupported": "a book that tracebook has replayed cannot record again"}
        self.books = {symbol: replay(EventLog.from_json(log.to_json())) for symbol, log in self.logs.items()}
        self.logs = {}
        return {"events": []}

    def find(self, name: str) -> tuple[str, OrderBook, int]:
        symbol, number = self.ids.get(name, (next(iter(self.books)), NEVER_ISSUED))
        return symbol, self.books[symbol], number

    def takes_policy(self, symbol: str, policy: SelfTradePolicy) -> bool:
        book = self.books[symbol]
        if book.self_trade_policy == SelfTradePolicy.NONE:
            book.self_trade_policy = book.matching_engine.self_trade_policy = policy
            if self.logs:
                self.logs[symbol].self_trade_policy = int(policy)
        return bool(book.self_trade_policy == policy)

    def submit(self, request: Message) -> Message:
        name, symbol, book = request["id"], request["symbol"], self.books[request["symbol"]]
        side, lots = SIDES[request["side"]], float(request["quantity"])
        lifetime, is_market = request.get("time_in_force", "day"), request.get("type") == "market"
        if name in self.ids:
            return {"unsupported": "tracebook makes its own ids, so none can be reused"}
        if is_market and lifetime == "fok":
            return {"unsupported": "tracebook's fill-or-kill orders all have a limit"}
        if "self_trade" in request and not self.takes_policy(symbol, POLICIES[request["self_trade"]]):
            return {"unsupported": "tracebook has one self-trade policy for a whole book"}
        owner = self.owners.setdefault(request["trader"], len(self.owners) + 1) if "trader" in request else NO_OWNER
        before = at_risk(book)
        if is_market:
            result = book.submit_market_order(side, lots, owner)
        else:
            enter = {"ioc": book.submit_ioc_order, "fok": book.submit_fok_order}.get(lifetime, book.submit_limit_order)
            result = enter(side, float(request["price"]), lots, owner)
        return self.report(accepted(name), symbol, result, before)

    def revise(self, request: Message) -> Message:
        revised, (symbol, book, number) = {"event": "revised", "id": request["id"]}, self.find(request["id"])
        price, lots = (float(request[field]) if field in request else None for field in ("price", "quantity"))
        order = book.get_order(number)
        if order and lots and price in (None, order.price) and 0 < lots < order.remaining_quantity:
            book.reduce_order(number, float(Decimal(str(order.remaining_quantity)) - Decimal(request["quantity"])))
            return {"events": [revised]}
        before = [each for each in at_risk(book) if each.order_id != number]
        return self.report(revised, symbol, book.replace_order(number, price, lots), before)

    def report(self, taken: Message, symbol: str, result: OrderResult, before: list[Order]) -> Message:
        name, book, order = taken["id"], self.books[symbol], result.order
        if not result.accepted or order is None:
            return refusal(name, result.rejected_reason)
        self.ids[name] = key = (symbol, order.order_id)
        self.names[key] = name
        events = [taken]
        for fill in result.trades:
            buyer, seller = self.names[symbol, fill.buy_order_id], self.names[symbol, fill.sell_order_id]
            events.append(trade("buy", buyer, seller, fill.price, fill.quantity))
        traded = {number for fill in result.trades for number in (fill.buy_order_id, fill.sell_order_id)}
        ended = (each for each in before if each.order_id not in traded and not book.get_order(each.order_id))
        events += [cancelled(self.names[symbol, each.order_id], each.remaining_quantity) for each in ended]
        unfilled = order.quantity - sum(fill.quantity for fill in result.trades)
        if result.cancelled:
            events.append(cancelled(name, order.remaining_quantity))
        elif book.self_trade_policy == SelfTradePolicy.CANCEL_INCOMING and not result.rested and unfilled > EPSILON:
            events.append(cancelled(name, unfilled))
        return {"events": events}

    def cancel(self, request: Message) -> Message:
        name, (_, book, number) = request["id"], self.find(request["id"])
        order = book.get_order(number)
        if not book.cancel_order(number):
            return refusal(name, "no such order")
        return {"events": [cancelled(name, order.remaining_quantity if order else 0)]}

    def book(self, request: Message) -> Message:
        symbol = request["symbol"]
        return {
            name: [
                entry(self.names[symbol, order.order_id], order.price, order.remaining_quantity)
                for order in self.books[symbol].get_resting_orders(side)
            ]
            for name, side in (("bids", OrderSide.BUY), ("offers", OrderSide.SELL))
        }

    def order(self, request: Message) -> Message:
        _, book, number = self.find(request["id"])
        order = book.get_order(number)
        return status(order.remaining_quantity if order else 0)


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
