from itertools import count
from typing import Any

from nautilus_trader.backtest.engine import BacktestEngine
from nautilus_trader.config import BacktestEngineConfig, LoggingConfig
from nautilus_trader.model.book import OrderBook
from nautilus_trader.model.currencies import EUR, USD
from nautilus_trader.model.data import BookOrder, OrderBookDelta, TradeTick
from nautilus_trader.model.enums import (
    AccountType,
    AggressorSide,
    BookAction,
    BookType,
    OmsType,
    OrderSide,
    TimeInForce,
    TriggerType,
)
from nautilus_trader.model.identifiers import InstrumentId, TradeId
from nautilus_trader.model.instruments import CurrencyPair
from nautilus_trader.model.objects import Money, Price, Quantity
from nautilus_trader.model.orders import Order
from nautilus_trader.trading.strategy import Strategy

from . import Reproduction, show

BUY, SELL = OrderSide.BUY, OrderSide.SELL
PAIR = InstrumentId.from_str("EURUSD.SIM")


class Backtest:
    """A whole backtest on order-by-order data, run a step at a time. The tick is 0.25 and the lot is 5."""

    def __init__(self) -> None:
        self.engine = BacktestEngine(BacktestEngineConfig(logging=LoggingConfig(bypass_logging=True)))
        self.engine.add_venue(
            PAIR.venue, OmsType.NETTING, AccountType.MARGIN, [Money(10**9, USD)], USD, book_type=BookType.L3_MBO
        )
        self.engine.add_instrument(
            CurrencyPair(PAIR, PAIR.symbol, EUR, USD, 2, 0, Price(0.25, 2), Quantity(5, 0), 0, 0)
        )
        self.strategy = Strategy()
        self.engine.add_strategy(self.strategy)
        self.times = count(1_700_000_000 * 10**9, 10**9)

    def run(self, data: Any) -> None:
        """Each step needs some book data, so it ends by deleting an order that was never there."""
        nothing = BookOrder(BUY, Price(1, 2), Quantity(5, 0), 999)
        self.engine.add_data([data])
        self.engine.add_data([OrderBookDelta(PAIR, BookAction.DELETE, nothing, 0, 0, data.ts_init, data.ts_init)])
        self.engine.run(streaming=True)
        self.engine.clear_data()

    def quote(self, number: int, side: OrderSide, lots: int, price: float, action: BookAction = BookAction.ADD) -> None:
        order, now = BookOrder(side, Price(price, 2), Quantity(lots, 0), number), next(self.times)
        self.run(OrderBookDelta(PAIR, action, order, 0, 0, now, now))

    def trade(self, price: float) -> None:
        now = next(self.times)
        self.run(TradeTick(PAIR, Price(price, 2), Quantity(5, 0), AggressorSide.BUYER, TradeId(str(now)), now, now))

    def buy(self, kind: str, lots: int, *prices: float, **terms: Any) -> Order:
        """A later trade at 99.50 moves the backtest on, so that the venue takes the order."""
        make = getattr(self.strategy.order_factory, kind)
        order = make(PAIR, BUY, Quantity(lots, 0), *(Price(each, 2) for each in prices), **terms)
        self.strategy.submit_order(order)
        self.trade(99.5)
        return order


def two_sided() -> Backtest:
    """A bid of 10 at 99 and an offer of 10 at 100."""
    backtest = Backtest()
    backtest.quote(1, BUY, 10, 99)
    backtest.quote(2, SELL, 10, 100)
    return backtest


def with_the_offer_gone() -> Backtest:
    backtest = two_sided()
    backtest.quote(2, SELL, 10, 100, BookAction.DELETE)
    return backtest


def immediate_order_rests() -> Reproduction:
    """An immediate-or-cancel bid at 100, after the only offer, at 100, has gone."""
    order = with_the_offer_gone().buy("limit", 5, 100, time_in_force=TimeInForce.IOC)
    return "CANCELED", order.status_string()


def post_only_refused_by_gone_price() -> Reproduction:
    """A post-only bid at 100, after the only offer, at 100, has gone."""
    return "ACCEPTED", with_the_offer_gone().buy("limit", 5, 100, post_only=True).status_string()


def market_remainder_stays_open() -> Reproduction:
    """A market purchase of 15 that finds 10, after more is offered and it is then cancelled."""
    backtest = two_sided()
    order = backtest.buy("market", 15)
    backtest.quote(3, SELL, 10, 100)
    backtest.strategy.cancel_order(order)
    backtest.trade(99.5)
    return "closed", "closed" if order.is_closed else f"{order.status_string()} with {order.leaves_qty} left"


def needs_both_sides() -> Reproduction:
    """The lots filled of a bid at 100 against an offer at 100, when the data has never had a bid."""
    backtest = Backtest()
    backtest.quote(1, SELL, 10, 100)
    return 5, int(backtest.buy("limit", 5, 100).filled_qty)


def stops_follow_quotes() -> Reproduction:
    """The lots filled of a buy stop on the last price, at 101, when a trade prints at 102."""
    backtest = two_sided()
    order = backtest.buy("stop_market", 5, 101, trigger_type=TriggerType.LAST_PRICE)
    backtest.trade(102)
    return 5, int(order.filled_qty)


def checks_only_places() -> Reproduction:
    """A bid for 7 at 98.10, which is off both the lot and the tick."""
    return "refused", two_sided().buy("limit", 7, 98.1).status_string()


def positive_prices() -> Reproduction:
    """A bid at 0."""
    return "ACCEPTED", two_sided().buy("limit", 5, 0).status_string()


def update_keeps_place() -> Reproduction:
    """The queue in its book, after the first of two bids grows."""
    book = OrderBook(PAIR, BookType.L3_MBO)
    for number in (1, 2):
        book.add(BookOrder(BUY, Price(99, 2), Quantity(10, 0), number), 0)
    book.update(BookOrder(BUY, Price(99, 2), Quantity(20, 0), 1), 0)
    return [2, 1], [each.order_id for each in book.bids()[0].orders()]


if __name__ == "__main__":
    show(
        immediate_order_rests,
        post_only_refused_by_gone_price,
        market_remainder_stays_open,
        needs_both_sides,
        stops_follow_quotes,
        checks_only_places,
        positive_prices,
        update_keeps_place,
    )
