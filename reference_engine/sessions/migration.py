"""The move of the metals to NYSE Liffe on the weekend of 6 September 2008 (MET-1.1, MET-2.2, MET-2.3).

Before it the engine is the earlier exchange, which had the same platform, hours and algorithm.
"""

from dataclasses import dataclass
from datetime import date
from functools import partial

from ..book import Order
from ..market import Market
from ..wire import Message, Refusal
from .timetable import FUTURES_TIMES, SESSION_START, in_new_york

LAUNCH = in_new_york(date(2008, 9, 7), FUTURES_TIMES[SESSION_START])


@dataclass(frozen=True)
class Confirmed:
    traders: tuple[str, ...]
    user_ids: tuple[str, ...]


def read_names(confirmed: object, field: str) -> tuple[str, ...]:
    names = confirmed.get(field) if isinstance(confirmed, dict) else None
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise Refusal(f"confirmed.{field} must be a list of strings, not {names!r}")
    return tuple(names)


def is_carried_over(order: Order, confirmed: Confirmed) -> bool:
    return order.trader in confirmed.traders  # MET-2.3


def check_confirmed(confirmed: Confirmed, request: Message) -> None:
    for field, names in (("trader", confirmed.traders), ("user_id", confirmed.user_ids)):
        if request.get(field) not in names:
            raise Refusal(f"the {field} {request.get(field)!r} was not confirmed for the migration")  # MET-2.2


def migrate(market: Market, confirmed: Confirmed) -> None:
    """What is carried over is left alone, and so keeps its place and its flag."""
    if market.readings.unconfirmed == "kept":
        return
    for order in list(market.resting.values()):
        if market.books[order.symbol].instrument.is_metal and not is_carried_over(order, confirmed):
            market.cancel(order)
    market.metals_checks.append(partial(check_confirmed, confirmed))


def plan(market: Market, request: Message) -> None:
    """A reset that names nobody as confirmed admits everybody."""
    if "confirmed" not in request:
        return
    confirmed = Confirmed(read_names(request["confirmed"], "traders"), read_names(request["confirmed"], "user_ids"))
    if market.now < LAUNCH:
        market.agenda.add(LAUNCH, partial(migrate, market, confirmed))
    else:
        migrate(market, confirmed)
