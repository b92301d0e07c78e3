"""The public book: from a market data snapshot, or else from the order states that the engine has reported."""

from collections import defaultdict
from decimal import Decimal

from matchproof.engines.fix.ledger import Ledger
from matchproof.engines.fix.message import Field, FixMessage, as_wire
from matchproof.engines.fix.names import Tag
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show

ENTRY_TYPES = {"bids": "0", "offers": "1"}
SNAPSHOT = "0"


def snapshot_request(request_id: str, symbol: str) -> list[Field]:
    """The whole depth of both sides, order by order."""
    return [
        (Tag.MDReqID, request_id),
        (Tag.SubscriptionRequestType, SNAPSHOT),
        (Tag.MarketDepth, "0"),
        (Tag.AggregatedBook, "N"),
        (Tag.NoMDEntryTypes, "2"),
        *((Tag.MDEntryType, code) for code in ENTRY_TYPES.values()),
        (Tag.NoRelatedSym, "1"),
        (Tag.Symbol, as_wire(symbol)),
    ]


def _entry(entry: FixMessage, ledger: Ledger) -> Message:
    order = ledger.id_of(entry.get(Tag.OrderID)) or ledger.id_of(entry.get(Tag.MDEntryID))
    terms = {"price": entry.decimal(Tag.MDEntryPx), "quantity": entry.decimal(Tag.MDEntrySize)}
    return {"id": order, **terms} if order else terms


def read_snapshot(message: FixMessage, ledger: Ledger) -> Message:
    """FIX sets no order for the entries, so they are sorted by price, then by any position, then as they came."""
    entries, book = message.group(Tag.NoMDEntries), {}
    for name, code in ENTRY_TYPES.items():
        side = [each for each in entries if each.get(Tag.MDEntryType) == code and Tag.MDEntryPx in each]
        if all(Tag.MDEntryPositionNo in each for each in side):
            side.sort(key=lambda each: each.whole(Tag.MDEntryPositionNo))
        lines = [_entry(each, ledger) for each in side]
        shown = [line for line in lines if Decimal(line["quantity"])]  # some engines show an empty side as size 0
        book[name] = sorted(shown, key=lambda line: Decimal(line["price"]), reverse=name == "bids")
    return book


def reported_book(ledger: Ledger, symbol: str) -> Message:
    """Depth only: reports give each order's price and size, but not its place in the queue."""
    depth: dict[str, dict[Decimal, Decimal]] = {"buy": defaultdict(Decimal), "sell": defaultdict(Decimal)}
    for order in ledger.live_orders():
        if order.terms["symbol"] == symbol and "price" in order.terms and not order.terms.get("hidden"):
            if order.may_be_waiting:
                return {"unsupported": "without market data, FIX does not say whether a stop has gone off"}
            if "visible" in order.terms:
                return {"unsupported": "without market data, FIX does not say how much of an iceberg shows"}
            side, price = depth[order.terms["side"]], Decimal(order.terms["price"])
            side[price] = EXACT.add(side[price], order.leaves)
    return {
        name: [
            {"price": show(price), "quantity": show(lots)}
            for price, lots in sorted(depth[side].items(), reverse=side == "buy")
        ]
        for side, name in (("buy", "bids"), ("sell", "offers"))
    }
