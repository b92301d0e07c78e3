"""An adapter for order-matching, a price-time engine from PyPI.

    matchproof run --engine python:examples.engines.order_matching_adapter:create

An engine holds one instrument, and takes floats. It rounds prices to a number of places: it is told the tick's.
It reports no expiry, but marks the order as cancelled.
"""

from datetime import datetime
from decimal import Decimal

from loguru import logger
from order_matching.enums import Side, Status
from order_matching.matching_engine import MatchingEngine
from order_matching.order import LimitOrder, MarketOrder
from order_matching.orders import Orders

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, text, trade

SIDES = {"buy": Side.BUY, "sell": Side.SELL}


def moment(time: str) -> datetime:
    return datetime.fromisoformat(time).replace(tzinfo=None)  # its times have no zone


class Adapter(Translator):
    package = "order-matching"
    capabilities = ("price-time", "market-orders", "gtc", "gtd", "order-status", "lot-size")

    def reset(self, request: Message) -> Message:
        ticks = {each["symbol"]: Decimal(each["tick"]) for each in request["instruments"]}
        self.places = {symbol: -int(tick.as_tuple().exponent) for symbol, tick in ticks.items()}
        self.engines = {symbol: MatchingEngine(seed=1) for symbol in ticks}
        return self.advance(request)

    def advance(self, request: Message) -> Message:
        self.now = moment(request["time"])
        events = []
        for engine in self.engines.values():
            resting = [order for orders in engine.unprocessed_orders.orders_by_expiration.values() for order in orders]
            engine.match(self.now)
            ended = (order for order in resting if order.status == Status.CANCEL)
            events += [{"event": "expired", "id": order.order_id, "quantity": text(order.size)} for order in ended]
        return {"events": events}

    def submit(self, request: Message) -> Message:
        name, side, symbol = request["id"], request["side"], request["symbol"]
        terms: Message = {"side": SIDES[side], "size": float(request["quantity"]), "timestamp": self.now}
        terms |= {"order_id": name, "trader_id": request.get("trader", name)}
        if request.get("time_in_force") == "gtd":
            if "expires" not in request:
                return {"unsupported": "to order-matching, an order with no expiry is good till cancelled"}
            terms["expiration"] = moment(request["expires"])
        order = (
            MarketOrder(**terms)
            if request.get("type") == "market"
            else LimitOrder(**terms, price=float(request["price"]), price_number_of_digits=self.places[symbol])
        )
        try:
            self.engines[symbol].place(Orders([order]))
        except ValueError as error:
            return refusal(name, error)
        fills = self.engines[symbol].match(self.now).trades
        trades = [trade(side, name, fill.book_order_id, fill.price, fill.size) for fill in fills]
        ended = [cancelled(name, order.size)] if order.status == Status.CANCEL else []
        return {"events": [accepted(name), *trades, *ended]}

    def cancel(self, request: Message) -> Message:
        name, reason = request["id"], ""
        for engine in self.engines.values():
            order = engine.unprocessed_orders.find_order_by_id(name)
            try:
                engine.cancel_order(name)
            except ValueError as error:
                reason = str(error)
            else:
                return {"events": [cancelled(name, order.size if order else 0)]}
        return refusal(name, reason)

    def book(self, request: Message) -> Message:
        book = self.engines[request["symbol"]].unprocessed_orders
        sides = (("bids", book.bids, book.bids_depth), ("offers", book.offers, book.asks_depth))
        return {
            name: [entry(order.order_id, price, order.size) for price, _ in depth for order in levels[price]]
            for name, levels, depth in sides
        }

    def order(self, request: Message) -> Message:
        found = (engine.unprocessed_orders.find_order_by_id(request["id"]) for engine in self.engines.values())
        return status(next((order.size for order in found if order), 0))


def create() -> Adapter:
    logger.disable("order_matching")  # it logs each order
    return Adapter()


if __name__ == "__main__":
    create().serve()
