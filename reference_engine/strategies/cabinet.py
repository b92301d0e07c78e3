"""Cabinet orders: an option traded at $1 a contract (MET-8.4)."""

from decimal import Decimal

from ..book import SELL, Order
from ..contracts import Instrument
from ..market import Market
from ..wire import Message, Refusal

PREMIUM = Decimal(1)  # dollars a contract (MET-8.4-cab)
OUNCES = {"gold-options": 100, "silver-options": 5000}
RELATED_FUTURE = {"gold-options": "gold", "silver-options": "silver"}


def cabinet_price(instrument: Instrument) -> Decimal:
    """Prices are in dollars an ounce, so this one may lie below the first tick."""
    if not instrument.is_option:
        raise Refusal("a cabinet price is for options only")
    return PREMIUM / OUNCES[instrument.contract]


def has_one_option_leg(strategy: Instrument) -> bool:
    return len(strategy.legs) == 2


def hedged_in_related_future(market: Market, strategy: Instrument) -> bool:
    return market.books[strategy.legs[-1].symbol].instrument.contract == RELATED_FUTURE[strategy.contract]


def strategy_takes_cabinet(market: Market, strategy: Instrument) -> bool:
    """The one exception of MET-8.4-strategy. Only a delta neutral strategy has a future beside its options."""
    return has_one_option_leg(strategy) and hedged_in_related_future(market, strategy)


def read_cabinet_price(market: Market, request: Message, instrument: Instrument) -> Decimal:
    price = cabinet_price(instrument)
    if "price" in request:
        raise Refusal("a cabinet order has no price of its own")
    if instrument.legs and not strategy_takes_cabinet(market, instrument):
        raise Refusal("a cabinet price is for outrights, and for one option traded delta neutral against its future")
    return price


def limit_offer(market: Market, order: Order) -> None:
    """The notice speaks of cabinet bids alone. Under one reading a sale may only hit one."""
    if order.side == SELL and market.readings.cabinet_offer == "cancelled" and order.time_in_force != "fok":
        order.time_in_force = "ioc"
