"""The public book: from market data, or else from the order states that the engine has reported."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import count

from matchproof.engines.fix.ledger import Ledger
from matchproof.engines.fix.message import Field, FixError, FixMessage, as_wire
from matchproof.engines.fix.names import Tag
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show

ENTRY_TYPES = {"bids": "0", "offers": "1"}
SNAPSHOT, SUBSCRIBE, UNSUBSCRIBE = "0", "1", "2"  # SubscriptionRequestType
_INCREMENTS, _CHANGE, _DELETE = "1", "1", "2"  # MDUpdateType, and two of MDUpdateAction


def snapshot_request(request_id: str, symbol: str, kind: str = SNAPSHOT, by_price: bool = False) -> list[Field]:
    """The whole depth of both sides."""
    return [
        (Tag.MDReqID, request_id),
        (Tag.SubscriptionRequestType, kind),
        (Tag.MarketDepth, "0"),
        *([(Tag.MDUpdateType, _INCREMENTS)] if kind == SUBSCRIBE else []),
        (Tag.AggregatedBook, "Y" if by_price else "N"),
        (Tag.NoMDEntryTypes, "2"),
        *((Tag.MDEntryType, code) for code in ENTRY_TYPES.values()),
        (Tag.NoRelatedSym, "1"),
        (Tag.Symbol, as_wire(symbol)),
    ]


@dataclass
class _Line:
    side: str
    price: str
    lots: str
    names: tuple[str, str]  # its OrderID and its MDEntryID
    position: int | None = None


def _id_of(entry: FixMessage) -> str:
    return entry.get(Tag.MDEntryID) or entry.get(Tag.OrderID)


@dataclass
class Picture:
    """One instrument's book, as a snapshot's fragments and the increments since have drawn it."""

    _lines: dict[object, _Line] = field(default_factory=dict)  # by side and id, or else by side and price
    _spare_keys: "count[int]" = field(default_factory=count)

    def add_fragment(self, message: FixMessage) -> None:
        for entry in message.group(Tag.NoMDEntries):
            if (side := entry.get(Tag.MDEntryType)) in ENTRY_TYPES.values() and Tag.MDEntryPx in entry:
                price = entry.decimal(Tag.MDEntryPx)
                line = _Line(side, price, entry.decimal(Tag.MDEntrySize), (entry.get(Tag.OrderID), _id_of(entry)))
                line.position = entry.whole(Tag.MDEntryPositionNo) if Tag.MDEntryPositionNo in entry else None
                key = (side, _id_of(entry) or Decimal(price))
                self._lines[next(self._spare_keys) if key in self._lines else key] = line

    def apply(self, entry: FixMessage) -> None:
        """One entry of an increment. The numbers of the positions no longer hold after it."""
        sides = [entry[Tag.MDEntryType]] if Tag.MDEntryType in entry else list(ENTRY_TYPES.values())
        if sides[0] not in ENTRY_TYPES.values():
            return
        price = [Decimal(entry.decimal(Tag.MDEntryPx))] if Tag.MDEntryPx in entry else []
        names: list[object] = [*filter(None, [entry.get(Tag.MDEntryRefID), _id_of(entry)]), *price]
        key: object = next(((side, name) for name in names for side in sides if (side, name) in self._lines), None)
        action, earlier = entry[Tag.MDUpdateAction], self._lines.get(key)
        if earlier is None and not _id_of(entry) and price:  # by price, though the snapshot gave ids
            same = (k for k, each in self._lines.items() if each.side in sides and Decimal(each.price) == price[0])
            earlier = self._lines.get(key := next(same, None))
        for line in self._lines.values():
            line.position = None
        if action == _DELETE:
            self._lines.pop(key, None)
            return
        if earlier is None and len(sides) > 1:
            raise FixError("MDEntryType (269) is missing from an entry that is not in the book", Tag.MDEntryType)
        line = _Line(
            earlier.side if earlier else sides[0],
            earlier.price if earlier and not price else entry.decimal(Tag.MDEntryPx),
            earlier.lots if earlier and Tag.MDEntrySize not in entry else entry.decimal(Tag.MDEntrySize),
            (entry.get(Tag.OrderID) or (earlier.names[0] if earlier else ""), _id_of(entry)),
        )
        own = (line.side, _id_of(entry) or Decimal(line.price))
        if action != _CHANGE or own != key:
            self._lines.pop(key, None)
        self._lines[own] = line

    def book(self, ledger: Ledger, is_listed_by_queue: bool = True) -> Message:
        """FIX sets no order for the entries. A side whose queues they do not number is given without ids."""
        book = {}
        for name, code in ENTRY_TYPES.items():
            # Some engines show an empty side as size 0.
            side = [each for each in self._lines.values() if each.side == code and Decimal(each.lots)]
            queues = Counter(Decimal(each.price) for each in side)
            places = {(Decimal(each.price), each.position) for each in side if each.position is not None}
            is_numbered = len(places) == len(side)
            if is_numbered:
                side.sort(key=lambda each: each.position or 0)
            side.sort(key=lambda each: Decimal(each.price), reverse=name == "bids")
            is_in_turn = is_numbered or is_listed_by_queue or len(queues) == len(side)
            book[name] = [_entry(each, ledger if is_in_turn else None) for each in side]
        return book


def _entry(line: _Line, ledger: Ledger | None) -> Message:
    order = ledger and (ledger.id_of(line.names[0]) or ledger.id_of(line.names[1]))
    return {**({"id": order} if order else {}), "price": line.price, "quantity": line.lots}


def read_snapshot(message: FixMessage, ledger: Ledger) -> Message:
    """One that is whole, and listed by queue."""
    picture = Picture()
    picture.add_fragment(message)
    return picture.book(ledger)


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
