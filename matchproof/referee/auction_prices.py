"""The price of an auction, where a contract settles how ties are broken. Worked under each reading that is left."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product

from matchproof.protocol.values import EXACT, Quantity
from matchproof.referee.model import Order
from matchproof.rulebook.figures import Figures
from matchproof.rulebook.readings import readings_in

TIE, BY_SURPLUS = "auction-tie", "surplus-then-reference"
POINTS = ("auction-candidates", "auction-surpluses", "auction-reference", "auction-midway")
Way = tuple[str, ...]  # a reading of each of those


def ways(figures: Figures) -> Iterator[Way]:
    return product(*(readings_in(figures.contract, point) for point in POINTS))


def _sizes_at(price: Decimal, orders: Sequence[Order]) -> tuple[Quantity, Quantity]:
    """What would buy there, and what would sell."""
    willing = [each for each in orders if each.accepts(price)]
    buying = sum(each.remaining for each in willing if each.side == "buy")
    return buying, sum(each.remaining for each in willing) - buying


def _tried(orders: Sequence[Order], reference: Decimal, figures: Figures, every_tick: bool) -> list[Decimal]:
    limits = sorted({each.price for each in orders if each.price is not None})
    if not (limits and every_tick):
        return limits or [reference]
    # Between two limits nothing changes, so only the ends of each stretch and the reference can win.
    others = [figures.next_price(limit, way) for limit in limits for way in (1, -1)]
    others += [reference] * figures.is_on_tick(reference)
    return sorted({*limits, *(each for each in others if limits[0] <= each <= limits[-1])})


def most_volume(orders: Sequence[Order]) -> Quantity:
    prices = {each.price for each in orders if each.price is not None} or {Decimal(0)}
    return max(min(_sizes_at(price, orders)) for price in prices)


def price_by(way: Way, orders: Sequence[Order], reference: Decimal, figures: Figures) -> Decimal | None:
    candidates, surpluses, between, midway = way
    sizes = {price: _sizes_at(price, orders) for price in _tried(orders, reference, figures, candidates == "ticks")}
    merit = {
        price: (min(buying, selling), min(buying - selling, selling - buying))
        for price, (buying, selling) in sizes.items()
    }
    if not (best := max(merit.values()))[0]:
        return None
    tied = [price for price in sizes if merit[price] == best]
    to_buy, to_sell = ([price for price in tied if sizes[price][at] > sizes[price][1 - at]] for at in (0, 1))
    if to_buy == tied:
        return tied[-1]
    if to_sell == tied:
        return tied[0]
    if to_buy and surpluses == "narrowed":
        tied = [to_buy[-1], to_sell[0]]
    if between == "itself" and tied[0] <= reference <= tied[-1]:
        return reference
    return min(tied[:: -1 if midway == "higher" else 1], key=lambda price: abs(EXACT.subtract(price, reference)))


def allowed_prices(orders: Sequence[Order], reference: Decimal, figures: Figures) -> set[Decimal | None]:
    allowed = {price_by(way, orders, reference, figures) for way in ways(figures)}
    at_market = min(_sizes_at(reference, [each for each in orders if each.price is None]))
    # Where only market orders trade, it is open whether a limit that does not can set their price.
    return allowed | {reference} if at_market and at_market == most_volume(orders) else allowed
