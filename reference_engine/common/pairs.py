"""One cancels the other (ORD-oco)."""

from dataclasses import dataclass, field

from ..book import Order
from ..market import Market
from ..wire import Refusal
from . import self_trade


@dataclass
class Pairs:
    groups: dict[tuple[str, str | None], list[Order]] = field(default_factory=dict)  # by symbol and name
    members: dict[str, Order] = field(default_factory=dict)  # by id
    events_seen: int = 0  # of the request in hand


def check_joins(market: Market, order: Order) -> None:
    others = market.state(Pairs).groups.get((order.symbol, order.oco), [])
    if len(others) > 1:
        raise Refusal(f"{order.oco} is already a pair")
    if others and others[0].side == order.side and not (order.waits_for or others[0].waits_for):
        raise Refusal("a pair is a bid and an offer, or an order and a stop")
    if others and market.books[order.symbol].instrument.house.pairs:
        check_matched(others[0], order)


def check_matched(first: Order, second: Order) -> None:
    if (first.side, first.remaining) != (second.side, second.remaining) or not (first.waits_for or second.waits_for):
        raise Refusal("a pair is an order and a stop, of one side and one size")


def match_size(market: Market, order: Order, total: int) -> None:
    """The other of a matched pair is reduced with it."""
    pairs = market.state(Pairs)
    for other in pairs.groups[order.symbol, order.oco] if pairs.members.get(order.id) is order else ():
        if other is not order and other.remaining > total:
            self_trade.report_reduced(market, other, other.remaining - total)
            other.remaining = total


def join(market: Market, order: Order) -> None:
    pairs = market.state(Pairs)
    pairs.groups.setdefault((order.symbol, order.oco), []).append(order)
    pairs.members[order.id] = order


def cancel_other(market: Market, order: Order) -> None:
    """The order has traded, gone off or ended. It is then on its own."""
    pairs = market.state(Pairs)
    if pairs.members.get(order.id) is not order:
        return
    for member in pairs.groups.pop((order.symbol, order.oco)):
        del pairs.members[member.id]
        if member is not order and market.is_live(member):
            market.cancel(member)


def settle(market: Market, is_final: bool = False) -> None:
    """Act on the events that have not been looked at yet."""
    pairs = market.state(Pairs)
    for event in market.events[pairs.events_seen :] if pairs.members else ():
        if event["event"] in ("trade", "cancelled", "expired"):
            for name in (event.get("id"), event.get("buy"), event.get("sell")):
                if name in pairs.members:
                    cancel_other(market, pairs.members[name])
    pairs.events_seen = 0 if is_final else len(market.events)
