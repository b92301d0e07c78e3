"""The laws of the public book, and of an order's status."""

from itertools import groupby

from matchproof.errors import Mismatch
from matchproof.protocol.comparing import expect_side
from matchproof.protocol.outcome import Entry
from matchproof.protocol.values import Quantity, show
from matchproof.referee.breach import Breach
from matchproof.referee.model import Level, Order, Side


def shows(order: Order) -> tuple[Quantity, Quantity]:
    """The least and the most that an order may show."""
    if order.hidden:
        return 0, 0
    if order.shown is not None:
        return order.shown, order.shown
    most = max(order.peak, order.largest_peak) if order.peak and order.peak_is_known else order.remaining
    return order.book.figures.lot, min(most, order.remaining)


def _level_fits(level: Level, entries: list[Entry]) -> bool:
    if any(entry.id is None for entry in entries):
        lows, highs = zip(*map(shows, level.orders.values()), strict=True)
        return bool(sum(lows) <= sum(entry.lots for entry in entries) <= sum(highs))
    if len(entries) != len(level.orders) or {entry.id for entry in entries} != level.orders.keys():
        return False
    newest = 0
    for entry in entries:
        order = level.orders[entry.id or ""]
        least, most = shows(order)
        if not least <= entry.lots <= most or (order.latest < newest and not order.all_or_none):
            return False
        newest = max(newest, 0 if order.all_or_none else order.earliest)
    return True


def _on_show(side: Side) -> list[Level]:
    if not side.unusual:
        return list(side)
    levels = (level.with_only(order for order in level.orders.values() if not order.hidden) for level in side)
    return [level for level in levels if level.orders]


def _blame(levels: list[Level], entries: list[Entry]) -> tuple[str, ...]:
    known = {name: order for level in levels for name, order in level.orders.items()}
    listed = {entry.id: entry for entry in entries}
    if None not in listed and listed.keys() - known.keys():
        return ("FND-gone", "FND-cancel", "FND-ioc")
    if None in listed or listed.keys() != known.keys():
        return ("FND-rests", "FND-cancel", *["RQ-1.2"] * any(order.peak for order in known.values()))
    wrong = [
        order for name, order in known.items() if listed[name][1:] != (order.price, order.shown or listed[name].lots)
    ]
    if any(order.peak for order in wrong):
        return ("RQ-1.2", "RQ-3.2-refill", "RQ-4")
    if wrong:
        return ("FND-revise", "FND-rests", "FND-exact") if wrong[0].history else ("FND-rests", "FND-exact")
    moved = (order for order, entry in zip(known.values(), entries, strict=False) if order.id != entry.id)
    return (*dict.fromkeys(order.history for order in moved if order.history), "FND-time", "FND-best-price")


def check_side(side: Side, entries: list[Entry], name: str) -> None:
    """The book shows each resting order's visible part, best price first, then by time."""
    listed = [(price, list(level)) for price, level in groupby(entries, key=lambda entry: entry.price)]
    levels = _on_show(side)
    if [price for price, _ in listed] == [level.price for level in levels] and all(
        _level_fits(level, each) for level, (_, each) in zip(levels, listed, strict=True)
    ):
        return
    expected = [
        Entry(order.id, level.price, order.shown or min(order.peak or order.remaining, order.remaining))
        for level in levels
        for order in level.orders.values()
    ]
    message = f"The {name} do not agree with the orders and fills so far."
    try:
        expect_side(expected, entries, message)
    except Mismatch as difference:
        hidden = {name for level in side for name, order in level.orders.items() if order.hidden}
        shows_hidden = not hidden.isdisjoint(entry.id for entry in entries)
        raise Breach(
            "ORD-hidden" if shows_hidden else _blame(levels, entries), message, difference.comparison
        ) from None


def learn_side(side: Side, entries: list[Entry], moment: int) -> None:
    """A book that lists orders settles what the readings left open: sizes shown, and places."""
    for place, entry in enumerate(entries):
        level = side.levels.get(entry.price)
        if level is not None and entry.id in level.orders:
            order = level.orders[entry.id]
            if order.peak is not None and 0 < entry.lots <= order.remaining:
                order.shown = entry.lots
            if not (side.unusual and any(each.is_unusual for each in level.orders.values())):
                level.send_back(order, moment + place)


def check_status(name: str, order: Order | None, remaining: Quantity, visible: Quantity) -> None:
    left, (least, most) = (order.remaining, shows(order)) if order else (0, (0, 0))
    if remaining != left or not least <= visible <= most:
        showing = f", showing {show(least)}" if least == most else ""
        message = (
            f"{name} should have {show(left)} lots left{showing}, but has {show(remaining)}, showing {show(visible)}."
        )
        if order and order.hidden and remaining == left:
            raise Breach("ORD-hidden", message)
        raise Breach(("RQ-3.2-refill", "FND-status") if order and order.peak else "FND-status", message)
