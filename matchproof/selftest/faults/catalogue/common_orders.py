"""Mistakes in the common order types."""

from typing import Any

from matchproof.reference_engine.market import Market
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Fault, around, setting


def only_from_the_book(cancel: Any, market: Market, request: Any) -> None:
    if market.resting_order(request["id"]).waits_for:
        raise Refusal("it is not in the book")
    cancel(market, request)


def sorted_by_id(load: Any, market: Market) -> Market:
    loaded: Market = load(market)
    for level in (level for book in loaded.books.values() for side in book.sides.values() for level in side):
        for name in sorted(level.queue):
            level.queue.move_to_end(name)
    return loaded


FAULTS = [
    Fault(
        "ord-stop-never", "ORD-stop", "never sets off a stop", setting("sessions.stops:is_triggered", lambda *_: False)
    ),
    Fault(
        "ord-stop-any-trade",
        "ORD-stop",
        "sets off a stop at any trade",
        setting("sessions.stops:is_triggered", lambda order, *_: order.stop_price is not None),
    ),
    Fault(
        "ord-stop-no-cancel", "ORD-stop", "cannot cancel a stop that waits", around("orders:cancel", only_from_the_book)
    ),
    Fault(
        "ord-recovery-by-id",
        "ORD-recovery",
        "loads each queue in the order of its ids",
        around("engine:saved_and_loaded", sorted_by_id),
    ),
]
