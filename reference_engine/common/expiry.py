"""Orders that are good till a given time (ORD-gtd)."""

from datetime import datetime, timedelta
from functools import partial

from ..book import Order
from ..market import Market
from ..wire import Message, Refusal, read_time, write_time

TURN = -1  # before an opening at the same moment


def ending(market: Market, expires: datetime) -> datetime:
    """The first moment at which the order is no longer live."""
    return expires + timedelta(microseconds=market.readings.expiry_instant == "rests")


def read_expiry(market: Market, request: Message) -> datetime:
    expires = read_time(request, "expires")
    if ending(market, expires) <= market.now:
        raise Refusal(f"the order would expire at {write_time(expires)}, which has passed")
    return expires


def expire(market: Market, order: Order) -> None:
    if market.is_live(order):
        market.cancel(order, "expired")


def schedule(market: Market, order: Order) -> None:
    assert order.expires is not None
    market.agenda.add(ending(market, order.expires), partial(expire, market, order), TURN)
