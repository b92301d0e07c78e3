"""The common terms in generated flow. Each generator changes a plain limit order; a spoiler makes its term invalid."""

from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal

from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show, show_time
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.house_rules import PEG_LEVELS
from matchproof.rulebook.term import Chance
from matchproof.rulebook.venue import Venue

Generate = Callable[[Message, Venue, Chance, bool], None]
TOWARDS = {"buy": 1, "sell": -1}  # the way in which an order's price gets keener
LIVES = (3, 20, 400, 999, 1500, 8000, 70_000)  # milliseconds
HALF = Decimal("0.5")


def setting(field: str, value: object) -> Generate:
    return lambda order, venue, chance, passive: order.update({field: value})


def stop_of(kind: str) -> Generate:
    """Where orders keep to every other tick, the stop price falls between them, so that no trade is exactly at it."""

    def generate(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
        keener = TOWARDS[order["side"]]
        ticks = venue.ticks(Decimal(order.pop("price"))) + keener * chance.between(0, 3 if passive else 1)
        order |= {"type": kind, "stop_price": venue.price_beside(ticks, keener * (2 * chance.between(0, 1) - 1))}
        if kind == "stop-limit":
            order["price"] = venue.price(ticks + keener * chance.between(-1 if chance.takes(0.2) else 1, 2))

    return generate


def spoil_stop(order: Message, venue: Venue, chance: Chance) -> None:
    if chance.takes(0.5):
        stop = Decimal(order["stop_price"])
        order["stop_price"] = show(EXACT.fma(venue.figures.tick_at(stop), HALF, stop))
    else:
        del order["price" if "price" in order and chance.takes(0.5) else "stop_price"]


def trail(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    ticks, limit = venue.spacing * chance.between(0, 2) + 1, venue.ticks(Decimal(order.pop("price")))
    order |= {"type": "trailing-stop", "trail": show(EXACT.multiply(venue.figures.tick, ticks))}
    if chance.takes(0.3):
        order["price"] = venue.price(limit + TOWARDS[order["side"]] * chance.between(0, 3))


def spoil_trail(order: Message, venue: Venue, chance: Chance) -> None:
    spoilt = ("0", f"-{order['trail']}", show(EXACT.fma(venue.figures.tick, HALF, Decimal(order["trail"]))), None)
    order["trail"] = spoilt[chance.between(0, len(spoilt) - 1)]
    if order["trail"] is None:
        del order["trail"]


def minimum(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    """Sizes are aimed at what is there, so a minimum at the size, or just under it, is at that edge too."""
    lots = venue.lots(order["quantity"])
    if chance.takes(0.5):
        order["quantity"] = venue.quantity(lots + chance.between(1, 20))
    order["min_quantity"] = venue.quantity(lots if chance.takes(0.6) else chance.between(1, lots))


def spoil_minimum(order: Message, venue: Venue, chance: Chance) -> None:
    lots, lot = venue.lots(order["quantity"]), venue.instrument.lot
    spoilt = (venue.quantity(lots + 1), venue.quantity(-1), show(EXACT.fma(lot, -HALF, Decimal(order["quantity"]))))
    order["min_quantity"] = spoilt[chance.between(0, len(spoilt) - 1)]


def _from_now(milliseconds: int, venue: Venue, chance: Chance) -> str:
    return show_time((chance.now or usual_time(venue.day)) + timedelta(milliseconds=milliseconds))


def expiry(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    longest = LIVES[chance.between(0, len(LIVES) - 1)]
    life = longest if chance.takes(0.3) else chance.between(2, longest)
    order |= {"time_in_force": "gtd", "expires": _from_now(life, venue, chance)}


def spoil_expiry(order: Message, venue: Venue, chance: Chance) -> None:
    if chance.takes(0.2):
        del order["expires"]
    else:
        order["expires"] = _from_now(-LIVES[chance.between(0, len(LIVES) - 1)] // 3, venue, chance)


def peg_of(peg: str) -> Generate:
    def generate(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
        del order["price"]
        order |= {"type": "pegged", "peg": peg}
        if PEG_LEVELS not in venue.contract.rules and chance.takes(0.4):
            order["peg_offset"] = show(EXACT.multiply(venue.figures.tick, venue.spacing * chance.between(0, 2)))

    return generate


def funds(order: Message, venue: Venue, chance: Chance, passive: bool) -> None:
    """What the order would cost at its limit: exactly, or a little more or less."""
    price, lot = Decimal(order.pop("price")), venue.instrument.lot
    odd = (0, 0, -venue.figures.tick * lot, price * lot * Decimal("0.3"), price * lot * Decimal("0.7"))
    worth = EXACT.fma(price, Decimal(order.pop("quantity")), odd[chance.between(0, len(odd) - 1)])
    order |= {"type": "market", "funds": show(worth)}


def spoil_funds(order: Message, venue: Venue, chance: Chance) -> None:
    order["funds"] = "0" if chance.takes(0.5) else f"-{order['funds']}"
