"""What is to be explained: a book, an incoming order and the rules in force, checked for sense."""

import datetime
import operator
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, replace
from decimal import Decimal
from typing import Any, Self

from matchproof.errors import MatchproofError, nearest
from matchproof.inputs import LONGEST_NUMBER, plain_name
from matchproof.reference_engine import Readings, contracts, reserved_quantity
from matchproof.reference_engine.book import OPPOSITE
from matchproof.reference_engine.contracts import TIME_PRO_RATA, Instrument
from matchproof.reference_engine.wire import Refusal
from matchproof.rulebook.contracts import CONTRACTS, ICEBERG_DAY, usual_time

_CONTRACTS = {plain_name(name): name for name in contracts.ALGORITHMS}


@dataclass(frozen=True)
class Resting:
    """An order in the book."""

    lots: int  # all that it has left, hidden volume included
    _: KW_ONLY
    name: str = ""  # T1, T2 and so on unless given
    priority: bool = False  # whether it holds the priority flag at its price
    priority_taken: int = 0  # what it has already traded with priority
    market_maker: str | None = None  # the designated market maker who sent it
    visible: int | None = None  # an iceberg's visible quantity, as set
    showing: int | None = None  # what is left of its present slice; all of it unless given
    price: Decimal | None = None
    side: str | None = None  # "buy" or "sell"


def _whole(value: Any, what: str, least: int = 1) -> int:
    with suppress(TypeError):
        if abs(operator.index(value)) >= 10**LONGEST_NUMBER:
            raise MatchproofError(f"{what} is over the limit of {LONGEST_NUMBER} digits.")
        if value >= least and not isinstance(value, bool):
            return operator.index(value)
    raise MatchproofError(f"{what} must be a whole number of lots, {least} or more, not {value!r}.")


def _price(value: Any, what: str) -> None:
    if value is not None and not (isinstance(value, Decimal | int) and Decimal(value).is_finite()):
        raise MatchproofError(f"{what} must be a Decimal, not {value!r}.")


def _side(value: str | None, what: str) -> None:
    if value is not None and value not in OPPOSITE:
        raise MatchproofError(f"{what} is buy or sell, not {value!r}.")


def _day(date: datetime.date | str) -> datetime.date:
    try:
        day = datetime.date.fromisoformat(date) if isinstance(date, str) else date
        return datetime.date(day.year, day.month, day.day)
    except (ValueError, AttributeError):
        raise MatchproofError(f"{date!r} is not a date. Write it as YYYY-MM-DD, such as 2013-06-03.") from None


def _stand_in_day(contract: str, orders: list[Resting]) -> datetime.date:
    """A day on which the book could stand, where the allocation is the same on any."""
    if contract in contracts.UPDATED_CONTRACTS:
        raise MatchproofError(f"The formula of {contract} depends on the date (TPR-1.4). Give --date YYYY-MM-DD.")
    day = CONTRACTS[contract].usual_day
    return max(day, ICEBERG_DAY) if any(order.visible is not None for order in orders) else day


def _suggestion(contract: str) -> str:
    known = contracts.ALGORITHMS
    if using := [name for name, algorithm in known.items() if plain_name(algorithm) == plain_name(contract)]:
        return f"That is an algorithm. Name a contract that uses it: {', '.join(using)}."
    return f"{nearest(contract, known, 1)} All: {', '.join(known)}.".lstrip()


def _order(given: int | Resting, place: int) -> Resting:
    order = given if isinstance(given, Resting) else Resting(given)
    name = order.name or f"T{place + 1}"
    lots = _whole(order.lots, f"The size of {name}")
    taken = _whole(order.priority_taken, f"What {name} has taken with priority", least=0)
    if taken and not order.priority:
        raise MatchproofError(f"{name} has taken lots with priority, but is not marked as the priority order.")
    visible = None if order.visible is None else _whole(order.visible, f"The visible quantity of {name}")
    showing = None if order.showing is None else _whole(order.showing, f"What {name} shows")
    if showing is not None and not (showing <= min(visible, lots) if visible else showing == lots):
        raise MatchproofError(f"{name} cannot show {showing} of {lots} with a visible quantity of {visible or lots}.")
    _price(order.price, f"The price of {name}")
    _side(order.side, f"The side of {name}")
    return replace(order, name=name, lots=lots, priority_taken=taken, visible=visible, showing=showing)


def _instrument(contract: str, cap: int | None, collar: int | None) -> Instrument:
    name = _CONTRACTS.get(plain_name(contract))
    if name is None:
        raise MatchproofError(f"No contract is called {contract!r}. {_suggestion(contract)}")
    listing = {"symbol": "L", "contract": name, "tick": "1"}
    if contracts.ALGORITHMS[name] == TIME_PRO_RATA:
        listing["collar"] = str(_whole(collar or 0, "The collar", least=0))
        listing |= {} if cap is None else {"cap": str(_whole(cap, "The cap", least=0))}
    elif cap is not None or collar is not None:
        raise MatchproofError(f"A cap and a collar are settings of the time pro rata contracts, and {name} is not one.")
    try:
        return contracts.read_instrument(listing)
    except Refusal as refusal:
        raise MatchproofError(f"{refusal}.") from None


def _incoming_side(orders: list[Resting], side: str | None, limit: Decimal | None) -> str | None:
    _side(side, "The incoming order's side")
    _price(limit, "The limit")
    prices, sides = {order.price for order in orders}, {order.side for order in orders}
    if None in prices and (len(prices) > 1 or limit is not None):
        unpriced = next(order.name for order in orders if order.price is None)
        raise MatchproofError(f"{unpriced} has no price. With a limit, or with any price, every order needs one.")
    if None in sides and len(sides) > 1:
        raise MatchproofError("Give every resting order a side, or none of them.")
    if side is None and len(sides) == 1 and (resting_side := next(iter(sides))):
        return OPPOSITE[resting_side]
    if side is None and (len(sides) > 1 or len(prices) > 1 or limit is not None):
        raise MatchproofError("Say whether the incoming order buys or sells: --side buy or --side sell.")
    return side


@dataclass(frozen=True)
class Question:
    orders: list[Resting]
    incoming: int
    instrument: Instrument
    day: datetime.date
    environment: str
    side: str | None  # None where it makes no difference
    limit: Decimal | None
    chosen: Mapping[str, str]  # the readings that the user took
    readings: Readings
    dated: bool = True  # whether the user gave the day

    @classmethod
    def of(
        cls,
        resting: Iterable[int | Resting],
        incoming: int,
        contract: str,
        date: datetime.date | str | None = None,
        environment: str = "live",
        cap: int | None = None,
        collar: int | None = None,
        side: str | None = None,
        limit: Decimal | None = None,
        readings: Mapping[str, str] | None = None,
    ) -> Self:
        if environment not in contracts.UPDATED_FROM:
            raise MatchproofError(f"The environment is live or test, not {environment!r}.")
        chosen = dict(readings or {})
        try:
            taken = Readings.named(chosen) if chosen else _DEFAULT_READINGS
        except ValueError as error:
            raise MatchproofError(f"Cannot take that reading: {error}.") from None
        orders = [_order(order, place) for place, order in enumerate(resting)]
        lots, instrument = _whole(incoming, "The incoming order"), _instrument(contract, cap, collar)
        side = _incoming_side(orders, side, limit)
        day = _stand_in_day(instrument.contract, orders) if date is None else _day(date)
        question = cls(orders, lots, instrument, day, environment, side, limit, chosen, taken, date is not None)
        question._check_book()
        return question

    @property
    def exponent(self) -> int:
        """That of the time pro rata formula in force; 1 for any other algorithm."""
        if self.instrument.algorithm != TIME_PRO_RATA:
            return 1
        return contracts.exponent(self.instrument.contract, self.day, self.environment)

    def _check_book(self) -> None:
        for name, count in Counter(order.name for order in self.orders).items():
            if count > 1:
                raise MatchproofError(f"{count} orders are called {name}. Give each its own name.")
        first: dict[tuple[str | None, Decimal | None], Resting] = {}
        for order in self.orders:
            ahead = first.setdefault((order.side, order.price), order)
            if order.priority:
                self._check_priority(order, ahead)
            if order.visible is not None and order.visible < order.lots:
                try:
                    reserved_quantity.check_available(self.instrument, usual_time(self.day), self.readings)
                    reserved_quantity.check_tenth(order.visible, order.lots, self.instrument)
                except Refusal as refusal:
                    raise MatchproofError(f"{order.name} could not be in the book: {refusal}.") from None

    def _check_priority(self, order: Resting, first: Resting) -> None:
        instrument = self.instrument
        if instrument.threshold is None:
            raise MatchproofError(f"{instrument.contract} has no priority order, so {order.name} cannot be it.")
        clause = "TPR-2.4-collar" if instrument.algorithm == TIME_PRO_RATA else "MET-7.2-threshold"
        if order is not first:
            raise MatchproofError(
                f"{order.name} cannot hold priority: {first.name} is ahead of it, and priority goes to the first "
                f"order at a price ({clause})."
            )
        if order.lots + order.priority_taken < instrument.threshold:
            raise MatchproofError(
                f"{order.name} cannot hold priority: that needs {instrument.threshold} lots or more ({clause}). "
                "If it was larger and has traded since, say how much with --priority-taken."
            )
        if instrument.cap is None:
            raise MatchproofError(
                "The notice leaves the priority order's cap to the exchange. Give it with --cap LOTS."
            )


_DEFAULT_READINGS = Readings()
