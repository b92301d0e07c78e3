"""What this topic adds to the protocol."""

from .. import orders
from ..market import Market
from ..topic import Topic
from ..wire import Message, read_text, write_decimal
from . import cabinet, contingent, listing


def submit_cabinet(market: Market, request: Message) -> None:
    book = market.book(read_text(request, "symbol"))
    price = cabinet.read_cabinet_price(market, request, book.instrument)
    # In all but its price, which need not be on a tick, it is a limit order.
    order = orders.read_order(market, request | {"type": "limit", "price": write_decimal(book.instrument.tick)})
    order.price = price
    cabinet.limit_offer(market, order)
    orders.accept(market, order)


def submit(market: Market, request: Message) -> None:
    if request.get("type") == "cabinet":
        submit_cabinet(market, request)
    else:
        orders.submit(market, request)


TOPIC = Topic(
    capabilities=("strategies", "implied-trading", "strips", "delta-neutral", "contingent-orders", "cabinet"),
    commands={"submit": submit, "submit-contingent": contingent.submit_contingent},
    on_reset=listing.list_strategies,
)
