"""An engine's depth feed, applied in turn, and held against what its book shows (ORD-feed)."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

from matchproof.errors import Mismatch
from matchproof.protocol.comparing import difference, table_of
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Entry
from matchproof.protocol.values import Quantity, read_price, read_quantity, show

CAPABILITY, CLAUSE = "depth-feed", "ORD-feed"
Totals = dict[Decimal, Quantity]  # by price


def totals_of(entries: list[Entry]) -> Totals:
    totals: Totals = {}
    for entry in entries:
        totals[entry.price] = totals.get(entry.price, 0) + entry.lots
    return totals


class Feed:
    """One for each reset."""

    def __init__(self) -> None:
        self.sides: defaultdict[tuple[str, str], Totals] = defaultdict(dict)  # by symbol and side

    def apply(self, reply: Message) -> None:
        for entry in reply.get("depth", ()):
            totals, price = self.sides[entry["symbol"], entry["side"]], read_price(entry["price"])
            if lots := read_quantity(entry["quantity"]):
                totals[price] = lots
            else:
                totals.pop(price, None)

    def mismatch(
        self, symbol: str, side: str, shown: Mapping[Decimal, Quantity], whole: bool = True
    ) -> Mismatch | None:
        """Unless `whole`, only the prices in `shown` are compared."""
        fed = self.sides[symbol, side]
        return mismatch_of(symbol, side, shown, fed if whole else {price: fed.get(price, 0) for price in shown})


def mismatch_of(symbol: str, side: str, shown: Mapping[Decimal, Quantity], fed: Totals) -> Mismatch | None:
    if shown == fed:
        return None
    pairs = {price: (shown.get(price, 0), fed.get(price, 0)) for price in shown.keys() | fed.keys()}
    if all(lots == told for lots, told in pairs.values()):
        return None
    rows = [[show(price), *map(show, pairs[price]), difference(*pairs[price])] for price in sorted(pairs)]
    message = f"The depth feed, applied in turn, differs from the {'bids' if side == 'buy' else 'offers'} in {symbol}."
    return Mismatch(message, table_of(["price", "expected", "got", ""], rows), CLAUSE)
