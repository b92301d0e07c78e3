"""The depth feed: the new shown total at each price that a request changed (ORD-feed)."""

from dataclasses import dataclass, field
from decimal import Decimal

from ..book import Order
from ..market import Market
from ..wire import Message, write_decimal, write_lots

Place = tuple[str, str, Decimal]  # a symbol, a side and a price


@dataclass
class Feed:
    """Totals are kept, since adding up a long queue at each request would be slow."""

    totals: dict[Place, int] = field(default_factory=dict)


def on_show(market: Market, order: Order) -> tuple[Decimal, int] | None:
    if order.hidden or order.waits_for or order.price is None or not market.is_live(order):
        return None
    return order.price, order.shown


def differences(market: Market) -> dict[Place, int]:
    found: dict[Place, int] = {}
    for order in market.changed:
        if before := order.published:
            place = order.symbol, order.side, before[0]
            found[place] = found.get(place, 0) - before[1]
        order.published = now = on_show(market, order)
        if now:
            place = order.symbol, order.side, now[0]
            found[place] = found.get(place, 0) + now[1]
    market.changed.clear()
    return found


def updates(market: Market) -> list[Message]:
    totals, entries = market.state(Feed).totals, []
    for place, difference in differences(market).items():
        if difference:
            if total := totals.pop(place, 0) + difference:
                totals[place] = total
            symbol, side, price = place
            quantity = write_lots(total, market.books[symbol].instrument.lot)
            entries.append({"symbol": symbol, "side": side, "price": write_decimal(price), "quantity": quantity})
    return entries
