"""The laws of split the spread."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal

from matchproof.protocol.values import EXACT, Quantity, show
from matchproof.referee.breach import Breach
from matchproof.referee.model import Level, Order

MISSED_SPLIT = (
    "STS-halves",
    "STS-size",
    "STS-types",
    "STS-date",
    "STS-both",
    "STS-one-tick",
    "STS-tick",
    "STS-best",
    "STS-odd",
)


def _one_tick_apart(order: Order, price: Decimal) -> bool:
    return order.price is not None and abs(EXACT.subtract(order.price, price)) == order.book.figures.tick


def check_split(one: Order, other: Order, fills: Mapping[Decimal, Quantity], reached: Counter[str]) -> None:
    """Two orders that do not cross have traded: that must be a proper split."""
    pair = f"{one.id} and {other.id}"
    if not (one.flagged and other.flagged):
        message = f"{pair} traded across the spread, but are not both flagged, large enough and in date."
        raise Breach(("STS-both", "STS-size", "STS-date", "STS-ordinary", "FND-limit"), message)
    if other.price is None or not _one_tick_apart(one, other.price):
        raise Breach(("STS-one-tick", "STS-tick"), f"{pair} split, but are not one tick apart.")
    matched = sum(fills.values())
    if set(fills) != {one.price, other.price} or len(set(fills.values())) > 1 or matched.denominator != 1:
        parts = " and ".join(f"{show(lots)} at {show(price)}" for price, lots in fills.items())
        message = f"{pair} should trade equal halves at the bid and at the offer, but traded {parts}."
        raise Breach(("STS-halves", "STS-odd"), message)
    reached["split"] += 1
    reached["odd split"] += matched % 2 == 1


def _surely_willing(order: Order, lots: Quantity) -> bool:
    least = order.book.figures.split_minimum
    return order.flagged and least is not None and min(lots, order.peak or lots) >= least and order.peak_is_known


def splits_due(arriving: Order, lots: Quantity, level: Level | None) -> dict[Order, Quantity]:
    """The orders at the best rate that `lots` must split with under every reading, and the least that each matches."""
    due: dict[Order, Quantity] = {}
    if level is None or not _one_tick_apart(arriving, level.price) or not level.order_is_known():
        return due
    is_alone = arriving.price not in arriving.book.sides[arriving.side].levels
    for order in level.orders.values() if is_alone else ():
        if not (_surely_willing(arriving, lots) and order.shown and _surely_willing(order, order.remaining)):
            break
        due[order] = min(lots, arriving.peak or lots, order.shown)
        lots -= due[order]
        if arriving.peak is not None or order.hides:
            break
    return due
