"""The protocol's fixed core."""

from . import orders, views
from .common import pairs
from .contracts import ALGORITHMS, LISTED_STEPS
from .house import top
from .market import Market
from .topic import Topic
from .wire import Message, Refusal, read_time, write_time


def advance(market: Market, request: Message) -> None:
    moment = read_time(request)
    if moment < market.now:
        raise Refusal(f"the clock cannot go back from {write_time(market.now)} to {write_time(moment)}")
    top.on_advance(market, moment)
    for due, happen in market.agenda.due_by(moment):
        market.now = due
        happen()
        pairs.settle(market)
    market.now = moment


TOPIC = Topic(
    capabilities=(
        *dict.fromkeys(ALGORITHMS.values()),
        *("market-makers", "iceberg", "reserved-quantity", "order-entry"),
        *("revise", "market-orders", "gtc", "ioc", "fok", "order-status"),
        LISTED_STEPS,
    ),
    commands={"submit": orders.submit, "cancel": orders.cancel, "revise": orders.revise, "advance": advance},
    queries={"book": views.public_book, "order": views.order_status},
)
