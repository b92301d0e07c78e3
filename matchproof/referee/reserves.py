"""The laws of one price, where a house rule lets an iceberg's reserve trade without first being shown."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import accumulate

from matchproof.protocol.values import Quantity, show
from matchproof.referee.breach import LEFT_OPEN, Breach, against_queue
from matchproof.referee.model import Level, Order
from matchproof.referee.public_view import shows
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.house_rules import BEFORE_REFILL, RESERVES

Got = Mapping[str, Quantity]


def _in_turn(offers: Iterable[tuple[Order, Quantity]], lots: Quantity) -> dict[str, Quantity]:
    due: dict[str, Quantity] = {}
    for order, offered in offers:
        if taken := min(offered, lots):
            due[order.id] = due.get(order.id, 0) + taken
            lots -= taken
    return due


def _check_before_refill(level: Level, figures: Figures, got: Got, lots: Quantity, reached: Counter[str]) -> None:
    orders = list(level.orders.values())
    shown = [(each, shows(each)[0]) for each in orders]
    icebergs = sorted((each for each in orders if each.hides), key=lambda each: each.reserve_since or 0)
    is_known = all(each.shown is not None and each.reserve_since is not None for each in icebergs)
    if is_known:
        due = _in_turn([*shown, *((each, each.remaining - shows(each)[0]) for each in icebergs)], lots)
    else:
        due = _in_turn(shown, lots)
    if any(got.get(name, 0) < each for name, each in due.items()):
        message = f"At {show(level.price)}, all that shows should trade and then each reserve in turn."
        raise Breach(figures.contract.clause_of(RESERVES), message, against_queue(level, due, got, is_known))
    reached["reserve" if is_known else LEFT_OPEN] += len(orders) > 1


def is_settled_by_a_house_rule(arriving: Order, level: Level, got: Got, reached: Counter[str]) -> bool:
    """Judge the fills if they go beyond what shows. Returns whether the usual laws have nothing to add."""
    lots, orders, figures = sum(got.values()), level.orders.values(), arriving.book.figures
    if not level.hides or any(lots < shown for shown in accumulate(shows(each)[0] for each in orders)):
        return False
    if figures.contract.rule(RESERVES) == BEFORE_REFILL:
        if lots < sum(shows(each)[1] for each in orders):
            return False
        _check_before_refill(level, figures, got, lots, reached)
        return True
    if arriving.peak is not None or not level.order_is_known():  # each slice that arrives may meet the rule afresh
        reached[LEFT_OPEN] += 1
        return True
    is_whole = got == _in_turn(((each, each.remaining) for each in orders), lots)
    reached["price filled whole by time"] += is_whole and len(orders) > 1
    return is_whole  # from which size the rule holds is open, so the usual fills may be right too
