"""Market making orders: many option bids and offers in one batch (MET-8.1ii)."""

from dataclasses import dataclass, field

from .. import orders
from ..book import BUY, SELL, Order
from ..contracts import OPTIONS
from ..entry_fields import REQUIRED
from ..market import Market
from ..wire import Message, Refusal, read_choice, read_flag, read_objects, read_text
from .timetable import TIMES

MOST_ORDERS = {BUY: 65, SELL: 65}
ORDER_FIELDS = ("id", "symbol", "side", "price", "quantity")


@dataclass
class Enabled:
    """Each market maker's one trader mnemonic in each contract (MET-8.1ii-itm)."""

    traders: dict[tuple[str, str], str] = field(default_factory=dict)  # by firm and contract


def check_eligible(contract: str, designated: bool) -> None:
    if contract not in OPTIONS:
        raise Refusal(f"batches are for options only, not for {contract}")
    if not designated:
        raise Refusal("batches are for designated market makers only")


def enable(market: Market, request: Message) -> None:
    request_id, firm, trader = (read_text(request, name) for name in ("id", "firm", "trader"))
    contract = read_choice(request, "contract", tuple(TIMES))
    check_eligible(contract, read_flag(request, "market_maker"))
    traders = market.state(Enabled).traders
    if traders.get((firm, contract), trader) != trader and market.readings.second_mnemonic == "refused":
        raise Refusal(f"{firm} has already enabled {traders[firm, contract]} for batches in {contract}")
    traders[firm, contract] = trader
    market.events.append({"event": "accepted", "id": request_id})


def check_enabled(market: Market, trader: str, contract: str) -> None:
    if not any((each, name) == (contract, trader) for (_, each), name in market.state(Enabled).traders.items()):
        raise Refusal(f"{trader} is not enabled for batches in {contract}")


def check_size(entries: list[Message]) -> None:
    if not entries:
        raise Refusal("a batch needs at least one order")
    for side, most in MOST_ORDERS.items():
        if sum(entry.get("side") == side for entry in entries) > most:
            raise Refusal(f"a batch holds at most {most} orders to {side}")


def as_submit(entry: Message, batch: Message) -> Message:
    """Each is a market maker's limit order for the day, with the batch's trader and mandatory fields."""
    shared = {name: batch.get(name) for name in ("trader", *REQUIRED)}
    return {name: entry.get(name) for name in ORDER_FIELDS} | shared | {"market_maker": True}


def read_orders(market: Market, request: Message, entries: list[Message]) -> list[Order]:
    read = []
    for entry in entries:
        try:
            read.append(orders.read_order(market, as_submit(entry, request)))
        except Refusal as refusal:
            if market.readings.bad_batch_order == "batch-refused":
                raise Refusal(f"order {entry['id']}: {refusal}") from None
            market.events.append({"event": "rejected", "id": entry["id"], "reason": str(refusal)})
    return read


def submit_batch(market: Market, request: Message) -> None:
    batch_id, trader = read_text(request, "id"), read_text(request, "trader")
    entries = read_objects(request, "orders")
    check_size(entries)
    if len({read_text(entry, "id") for entry in entries}) < len(entries):
        raise Refusal("two orders of the batch have the same id")
    quoted = {(read_text(entry, "symbol"), str(entry.get("side"))) for entry in entries}
    if len(quoted) < len(entries) and market.readings.batch_series == "one-a-side":
        raise Refusal("a batch holds at most one bid and one offer in each series")
    for entry in entries:
        check_enabled(market, trader, market.book(read_text(entry, "symbol")).instrument.contract)
    read = read_orders(market, request, entries)
    market.events.append({"event": "accepted", "id": batch_id})
    for order in read:
        orders.accept(market, order)
