"""An adapter for the matching engine of NautilusTrader's simulated venue, from PyPI.

    matchproof run --engine python:examples.engines.nautilus_trader_adapter:create

nautilus_trader_market.py plays the market, and findings/nautilus-trader.toml says what that leaves to the engine.
"""

from datetime import datetime
from decimal import Decimal

from nautilus_trader.cache.cache import Cache
from nautilus_trader.common.component import MessageBus, TestClock
from nautilus_trader.common.factories import OrderFactory
from nautilus_trader.config import RiskEngineConfig
from nautilus_trader.core.datetime import dt_to_unix_nanos
from nautilus_trader.core.uuid import UUID4
from nautilus_trader.execution.messages import CancelOrder, ModifyOrder, SubmitOrder
from nautilus_trader.model import events
from nautilus_trader.model.enums import OrderSide, TimeInForce
from nautilus_trader.model.identifiers import AccountId, ClientOrderId, StrategyId, TraderId
from nautilus_trader.model.orders import Order
from nautilus_trader.portfolio.portfolio import Portfolio
from nautilus_trader.risk.engine import RiskEngine

from .common import Message, Translator, accepted, cancelled, entry, refusal, status, text
from .nautilus_trader_market import Market

TRADER, STRATEGY, ACCOUNT = TraderId("SUITE-1"), StrategyId("SUITE-1"), AccountId("SIM-1")
REFUSALS = (events.OrderDenied, events.OrderRejected, events.OrderModifyRejected, events.OrderCancelRejected)
MOST_OPEN_ORDERS = 1500
UNTHROTTLED = RiskEngineConfig(max_order_submit_rate="1000000/00:00:01", max_order_modify_rate="1000000/00:00:01")


def nanoseconds(time: str) -> int:
    return int(dt_to_unix_nanos(datetime.fromisoformat(time)))


class Adapter(Translator):
    package = "nautilus-trader"
    capabilities = (
        *("price-time", "revise", "order-status", "market-orders", "gtc", "ioc", "fok"),
        *("gtd", "post-only", "lot-size"),
    )

    def reset(self, request: Message) -> Message:
        self.clock, self.cache = TestClock(), Cache()
        self.clock.set_time(nanoseconds(request["time"]))
        self.factory = OrderFactory(TRADER, STRATEGY, self.clock)
        bus = MessageBus(TRADER, self.clock)
        bus.register("ExecEngine.process", self.hear)
        bus.register("ExecEngine.execute", self.send_to_venue)
        self.risk = RiskEngine(Portfolio(bus, self.cache, self.clock), bus, self.cache, self.clock, UNTHROTTLED)
        self.heard: list[events.OrderEvent] = []
        self.markets = {
            each["symbol"]: Market(number, each, self.cache, self.clock, bus)
            for number, each in enumerate(request["instruments"])
        }
        return {"events": []}

    def hear(self, event: events.OrderEvent) -> None:
        """The venue expects each event to be applied to its order at once, as Nautilus's execution engine does."""
        if order := self.cache.order(event.client_order_id):
            order.apply(event)
        self.heard.append(event)

    def send_to_venue(self, command: SubmitOrder | ModifyOrder) -> None:
        """The risk engine checks orders and revisions first, as in a backtest, and hands on those that pass."""
        if isinstance(command, ModifyOrder):
            self.find(command.client_order_id)[0].engine.process_modify(command, ACCOUNT)
            return
        name = command.order.client_order_id
        command.order.apply(
            events.OrderSubmitted(TRADER, STRATEGY, command.instrument_id, name, ACCOUNT, UUID4(), 0, 0)
        )
        self.find(name)[0].engine.process_order(command.order, ACCOUNT)

    def find(self, name: ClientOrderId) -> tuple[Market, Order | None]:
        order = self.cache.order(name)
        return next(each for each in self.markets.values() if not order or each.id == order.instrument_id), order

    def new_order(self, market: Market, request: Message) -> Order:
        terms = (market.id, OrderSide[request["side"].upper()], market.size(request["quantity"]))
        more = {
            "client_order_id": ClientOrderId(request["id"]),
            "time_in_force": TimeInForce[request.get("time_in_force", "day").upper()],
        }
        if request.get("type") == "market":
            return self.factory.market(*terms, **more)
        expires = datetime.fromisoformat(request["expires"]) if "expires" in request else None
        post_only = request.get("post_only", False)
        return self.factory.limit(
            *terms, market.price(request["price"]), expire_time=expires, post_only=post_only, **more
        )

    def submit(self, request: Message) -> Message:
        name, market = request["id"], self.markets[request["symbol"]]
        if request.get("type") == "market" and (request.get("post_only") or "expires" in request):
            return {"unsupported": "Nautilus's market orders cannot be post-only or have an expiry"}
        if len(market.engine.get_open_orders()) >= MOST_OPEN_ORDERS:
            return {"unsupported": f"each update goes through every open order, so at most {MOST_OPEN_ORDERS} are sent"}
        try:
            order = self.new_order(market, request)
            self.cache.add_order(order)
        except (KeyError, ValueError) as error:  # its own checks on an order, and on its id
            return refusal(name, error)
        self.risk.execute(SubmitOrder(TRADER, STRATEGY, order, UUID4(), 0))
        return self.reply(market, order, [accepted(name)])

    def revise(self, request: Message) -> Message:
        name = ClientOrderId(request["id"])
        market, order = self.find(name)
        filled = order.filled_qty.as_decimal() if order else 0
        if Decimal(request.get("quantity", 0)) < 0:
            return {"unsupported": "Nautilus revises an order's total, so cannot be asked to leave less than nothing"}
        try:
            total = market.size(Decimal(request["quantity"]) + filled) if "quantity" in request else None
            price = market.price(request["price"]) if "price" in request else None
        except ValueError as error:
            return refusal(name.value, error)
        command = ModifyOrder(TRADER, STRATEGY, market.id, name, None, total, price, None, UUID4(), 0)
        if order:
            self.risk.execute(command)
        else:  # the risk engine would only log it
            self.send_to_venue(command)
        return self.reply(market, order, [{"event": "revised", "id": name.value}])

    def cancel(self, request: Message) -> Message:
        name = ClientOrderId(request["id"])
        market, order = self.find(name)
        market.engine.process_cancel(CancelOrder(TRADER, STRATEGY, market.id, name, None, UUID4(), 0), ACCOUNT)
        return self.reply(market, order, [])

    def reply(self, market: Market, order: Order | None, told: list[Message]) -> Message:
        heard, self.heard = self.heard, []
        if heard and isinstance(heard[0], REFUSALS):
            return refusal(heard[0].client_order_id.value, heard[0].reason)
        assert order
        if fills := [each for each in heard if isinstance(each, events.OrderFilled)]:
            told += market.pass_on(fills)
        if any(isinstance(each, events.OrderCanceled) for each in heard):
            told.append(cancelled(order.client_order_id.value, order.leaves_qty.as_decimal()))
        market.publish(order)
        return {"events": told + self.expiries()}

    def expiries(self) -> list[Message]:
        heard, self.heard = self.heard, []
        told = []
        for name in (each.client_order_id for each in heard if isinstance(each, events.OrderExpired)):
            market, order = self.find(name)
            assert order
            market.publish(order)
            told.append({"event": "expired", "id": name.value, "quantity": text(order.leaves_qty.as_decimal())})
        return told

    def advance(self, request: Message) -> Message:
        for market in self.markets.values():
            market.engine.iterate(nanoseconds(request["time"]))
        return {"events": self.expiries()}

    def book(self, request: Message) -> Message:
        market = self.markets[request["symbol"]]
        return {
            name: [
                entry(order.client_order_id.value, data.price.as_decimal(), data.size.as_decimal())
                for order, data in market.queue(side)
            ]
            for name, side in (("bids", OrderSide.BUY), ("offers", OrderSide.SELL))
        }

    def order(self, request: Message) -> Message:
        _, order = self.find(ClientOrderId(request["id"]))
        return status(order.leaves_qty.as_decimal() if order and order.is_open else 0)


def create() -> Adapter:
    return Adapter()


if __name__ == "__main__":
    create().serve()
