"""Contingent multiple orders: two outrights in different contracts, both filled or neither (MET-8.3)."""

from .. import matching, orders
from ..book import Order
from ..market import Market
from ..wire import Message, Refusal, read_objects

APPROVED_PAIRS = frozenset(
    map(
        frozenset,
        (
            ("mini-gold", "mini-silver"),
            ("mini-gold", "gold"),
            ("mini-gold", "silver"),
            ("mini-gold", "gold-options"),
            ("mini-silver", "gold"),
            ("mini-silver", "silver"),
            ("mini-silver", "silver-options"),
            ("gold", "silver"),
            ("gold", "gold-options"),
            ("silver", "silver-options"),
        ),
    )
)
LEG_FIELDS = ("symbol", "side", "price", "quantity")
SHARED_FIELDS = ("id", "trader", "user_id", "account", "cti", "origin")


def check_pair(one: str, other: str) -> None:
    if {one, other} not in APPROVED_PAIRS:
        raise Refusal(f"{one} with {other} is not an approved pair for a contingent multiple order")


def read_leg(market: Market, request: Message, leg: Message) -> Order:
    fields = {field: request.get(field) for field in SHARED_FIELDS} | {field: leg.get(field) for field in LEG_FIELDS}
    order = orders.read_order(market, fields | {"time_in_force": "fok"})
    if order.waits_for:
        raise Refusal("the legs cannot trade together before the open")
    if market.books[order.symbol].instrument.legs:
        raise Refusal(f"the leg {order.symbol} is a strategy, not an outright")
    return order


def read_legs(market: Market, request: Message) -> list[Order]:
    legs = [read_leg(market, request, leg) for leg in read_objects(request, "legs")]
    if len(legs) != 2:
        raise Refusal(f"a contingent multiple order has two legs, not {len(legs)}")
    check_pair(*(market.books[leg.symbol].instrument.contract for leg in legs))
    return legs


def all_can_fill(market: Market, legs: list[Order]) -> bool:
    """Legs in different contracts never draw on the same orders, so each can be tried alone."""
    return all(matching.can_fill(market, market.books[leg.symbol], leg) for leg in legs)


def submit_contingent(market: Market, request: Message) -> None:
    legs = read_legs(market, request)
    market.used_ids.add(request["id"])
    market.events.append({"event": "accepted", "id": request["id"]})
    fills = all_can_fill(market, legs)
    for leg in legs:
        if fills:
            orders.enter(market, market.books[leg.symbol], leg)
        else:
            market.report_cancelled(leg)
