"""Mistakes in the depth feed."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine.book import Order
from matchproof.reference_engine.common.feed import Feed
from matchproof.reference_engine.market import Market
from matchproof.selftest.faults.fault import Change, Fault, around, on_reply

MOST_ENTRIES = 10


def rewritten(change: Callable[[list[Message]], list[Message]]) -> Change:
    return on_reply(lambda _, reply: reply | {"depth": change(reply["depth"])} if "depth" in reply else reply)


def silent_on(op: str) -> Change:
    return on_reply(lambda request, reply: reply | {"depth": []} if request["op"] == op and "depth" in reply else reply)


def unnoticed(target: str) -> Change:
    """What the target changes is left out of the feed, until the order next changes."""

    def quietly(original: Any, market: Market, *rest: Any) -> Any:
        noticed = dict(market.changed)
        result = original(market, *rest)
        market.changed = noticed
        return result

    return around(target, quietly)


def publishing(applies: Callable[[Order], object]) -> Change:
    """All that some orders have left is published."""

    def on_show(original: Any, market: Market, order: Order) -> Any:
        is_leaked = applies(order) and order.price is not None and market.is_live(order)
        return (order.price, order.remaining) if is_leaked else original(market, order)

    return around("common.feed:on_show", on_show)


def noticed_while_held(hold: Any, market: Market, order: Order) -> None:
    hold(market, order)
    market.changed[order] = None


def as_differences(updates: Any, market: Market) -> Any:
    market.state(Feed).totals.clear()
    return [each | {"quantity": each["quantity"].lstrip("-")} for each in updates(market)]


def totals_not_saved(load: Any, market: Market) -> Market:
    loaded: Market = load(market)
    for order in loaded.resting.values():
        order.published = None
    loaded.state(Feed).totals.clear()
    return loaded


def under_the_first_symbol(updates: Any, market: Market) -> list[Message]:
    return [each | {"symbol": next(iter(market.books))} for each in updates(market)]


def published_on_arrival(kind: str) -> Change:
    """An order that ends with an event of this kind has been published all the same."""

    def rewrite(request: Message, reply: Message) -> Message:
        has_ended = any(each["event"] == kind and each["id"] == request.get("id") for each in reply.get("events", ()))
        if request["op"] != "submit" or not has_ended or "price" not in request:
            return reply
        entry = {name: request[name] for name in ("symbol", "side", "price", "quantity")}
        return reply | {"depth": [*reply.get("depth", ()), entry]}

    return on_reply(rewrite)


def fault(name: str, says: str, *changes: Change) -> Fault:
    return Fault(f"ord-feed-{name}", "ORD-feed", says, *changes)


FAULTS = [
    fault("differences", "publishes changes in place of totals", around("common.feed:updates", as_differences)),
    fault(
        "no-removal",
        "does not publish that a price has gone",
        rewritten(lambda entries: [each for each in entries if Decimal(each["quantity"])]),
    ),
    fault("ten-entries", "publishes at most ten prices in a reply", rewritten(lambda entries: entries[:MOST_ENTRIES])),
    fault("one-symbol", "publishes all depth under one symbol", around("common.feed:updates", under_the_first_symbol)),
    fault("no-cancel", "publishes no depth for a cancel", silent_on("cancel")),
    fault("no-revision", "publishes no depth for a revision", silent_on("revise")),
    fault("no-expiry", "publishes no depth when orders expire", silent_on("advance")),
    fault("no-auction", "publishes no depth for an auction", silent_on("uncross")),
    fault("no-decrement", "publishes no depth for a decrement", unnoticed("common.self_trade:shrink")),
    fault("no-peg-move", "publishes no depth when a peg moves", unnoticed("common.pegs:move")),
    fault("no-stop", "publishes no depth for a stop that goes off", unnoticed("sessions.stops:go_off")),
    fault("reserve", "publishes an iceberg's reserve", publishing(lambda order: order.peak)),
    fault("hidden", "publishes hidden orders", publishing(lambda order: order.hidden)),
    fault(
        "waiting-stop",
        "publishes a stop-limit order that waits",
        publishing(lambda order: order.waits_for),
        around("market:Market.hold", noticed_while_held),
    ),
    fault("refused", "publishes an order that it refuses", published_on_arrival("rejected")),
    fault("immediate", "publishes an order that is cancelled on arrival", published_on_arrival("cancelled")),
    fault(
        "restart", "starts its depth totals afresh at a restart", around("engine:saved_and_loaded", totals_not_saved)
    ),
]
