"""The term `visible`: how it is generated, and when it is valid."""

from datetime import date, timedelta
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, Quantity, read_quantity, show
from matchproof.rulebook.contracts import ICEBERGS_FROM, Icebergs
from matchproof.rulebook.figures import CONFIGURABLE, Figures
from matchproof.rulebook.term import Chance, Flaw, Footing
from matchproof.rulebook.venue import Venue

MOST_SLICES = 10  # RQ-2.4-tenth
POLICY = "reserved-quantity"
_LAST_DAY_WITHOUT: date = ICEBERGS_FROM - timedelta(days=3)  # the Friday


def _rests(order: Message) -> bool:
    return order.get("time_in_force", "day") in ("day", "gtc", "gtd")


def least_slice(lots: int) -> int:
    return -(-lots // MOST_SLICES)


def hide_a_part(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    lots = venue.lots(order["quantity"])
    if venue.takes_icebergs and lots > 1 and _rests(order) and "price" in order and chance.takes(0.12):
        order["visible"] = venue.quantity(chance.between(least_slice(lots), lots - 1))


def at_a_limit(order: Message, venue: Venue, chance: Chance) -> None:
    lots = max(3, venue.lots(order["quantity"]))
    edges = [least_slice(lots), least_slice(lots) - 1, lots - 1, lots, lots + 1, 0, -1]
    part_of_a_lot = show(EXACT.multiply(venue.instrument.lot, Decimal(lots) - Decimal("1.5")))
    choices = [*map(venue.quantity, edges), part_of_a_lot, part_of_a_lot]
    order |= {"quantity": venue.quantity(lots), "visible": choices[chance.between(0, len(choices) - 1)]}


def is_within_limits(shown: Quantity, total: Quantity, figures: Figures) -> bool:
    return figures.is_whole(shown) and shown < total <= MOST_SLICES * shown


def is_plain(order: Message, figures: Figures) -> bool:
    shown, total = read_quantity(order["visible"]), read_quantity(order.get("quantity", "0"))
    return "price" in order and _rests(order) and is_within_limits(shown, total, figures)


def is_on_offer(footing: Footing) -> bool:
    icebergs = footing.figures.contract.icebergs
    return icebergs == Icebergs.PLAIN or (icebergs == Icebergs.POLICY and footing.day >= ICEBERGS_FROM)


def is_under_policy(footing: Footing) -> bool:
    return POLICY in footing.claims and footing.figures.contract.has_iceberg_policy


def flaw(order: Message, footing: Footing) -> Flaw | None:
    """Of a new order, or of a revision that has been given the price and the total that it leaves."""
    shown, total = read_quantity(order["visible"]), read_quantity(order["quantity"])
    if not footing.figures.is_whole(shown):
        return Flaw("FND-quantity", "its visible quantity is not a whole number of lots")
    if not is_under_policy(footing):
        return None
    if footing.figures.contract.icebergs == Icebergs.REFUSED:
        return Flaw("RQ-1.1-futures", "an option cannot have a visible quantity")
    if footing.day <= _LAST_DAY_WITHOUT and CONFIGURABLE not in footing.claims:
        return Flaw("RQ-1.1-date", "it has a visible quantity before the first day of those")
    if "price" not in order:
        return Flaw("RQ-2.3", "only a limit order can have a visible quantity")
    revising = order["op"] == "revise"
    if shown <= 0:
        return Flaw("RQ-2.6" if revising else "RQ-2.4-one", "it shows nothing")
    if shown > total or (shown == total and not revising):
        return Flaw("RQ-2.5-greater" if revising else "RQ-2.4-less", "its visible quantity is not below its total")
    if total > MOST_SLICES * shown:
        return Flaw("RQ-2.6" if revising else "RQ-2.4-tenth", "it shows less than a tenth of its total")
    return None
