"""What is to be explained: a book, an incoming order and the rules in force, checked for sense."""

import datetime
import operator
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Any, Self

from matchproof.errors import MatchproofError, nearest
from matchproof.inputs import LONGEST_NUMBER, plain_name
from matchproof.protocol.values import EXACT, show
from matchproof.reference_engine import Readings, contracts, reserved_quantity
from matchproof.reference_engine.book import OPPOSITE
from matchproof.reference_engine.contracts import TIME_PRO_RATA, Instrument
from matchproof.reference_engine.house import limits
from matchproof.reference_engine.wire import Refusal
from matchproof.rulebook import instrument as listed
from matchproof.rulebook.allocation import first_of
from matchproof.rulebook.contracts import ICEBERG_DAY, Contract, usual_time
from matchproof.rulebook.library import shelf
from matchproof.text import counted

Amount = int | Decimal  # a quantity: a whole number of its contract's lots


@dataclass(frozen=True)
class Resting:
    """An order in the book."""

    lots: Amount  # all that it has left, hidden volume included
    _: KW_ONLY
    name: str = ""  # T1, T2 and so on unless given
    priority: bool = False  # whether it holds the priority flag at its price
    priority_taken: Amount = 0  # what it has already traded with priority
    market_maker: str | None = None  # the designated market maker who sent it
    visible: Amount | None = None  # an iceberg's visible quantity, as set
    showing: Amount | None = None  # what is left of its present slice; all of it unless given
    price: Decimal | None = None
    side: str | None = None  # "buy" or "sell"
    same_group: bool = False  # as the incoming order


@dataclass(frozen=True)
class Queued:
    """A resting order that has been checked, with its sizes counted in lots."""

    name: str
    lots: int
    priority: bool
    priority_taken: int
    market_maker: str | None
    visible: int | None
    showing: int | None
    price: Decimal | None
    side: str | None
    same_group: bool = False


def _lots(value: Any, lot: Decimal, what: str, least: int = 1) -> int:
    """A quantity, counted in lots."""
    if lot == 1:
        return _whole(value, what, least)
    exact = isinstance(value, Decimal | int) and not isinstance(value, bool) and Decimal(value).is_finite()
    if exact and abs(value) < 10**LONGEST_NUMBER and value >= least * lot and not EXACT.remainder(value, lot):
        return int(EXACT.divide_int(value, lot))
    shown = value if exact else repr(value)
    raise MatchproofError(
        f"{what} must be a multiple of the lot, {show(lot)}, from {show(least * lot)} up, not {shown}."
    )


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


def _stand_in_day(contract: Contract, orders: list[Queued]) -> datetime.date:
    """A day on which the book could stand, where the allocation is the same on any."""
    if contract.changes:
        raise MatchproofError(f"The formula of {contract.name} depends on the date (TPR-1.4). Give --date YYYY-MM-DD.")
    day = contract.usual_day
    return max(day, ICEBERG_DAY) if any(order.visible is not None for order in orders) else day


def contract_called(word: str) -> Contract:
    known = shelf().contracts
    for contract in known.values():
        if plain_name(contract.name) == plain_name(word):
            return known.get(word, contract)
    if using := [
        name for name, each in known.items() if plain_name(word) in map(plain_name, (each.family, each.capability))
    ]:
        suggestion = f"That is an algorithm. Name a contract that uses it: {', '.join(using)}."
    else:
        suggestion = f"{nearest(word, known, 1)} All: {', '.join(known)}.".lstrip()
    raise MatchproofError(f"No contract is called {word!r}. {suggestion}")


def checked_order(given: Amount | Resting, place: int, lot: Decimal) -> Queued:
    order = given if isinstance(given, Resting) else Resting(given)
    name = order.name or f"T{place + 1}"
    lots = _lots(order.lots, lot, f"The size of {name}")
    taken = _lots(order.priority_taken, lot, f"What {name} has taken with priority", least=0)
    if taken and not order.priority:
        raise MatchproofError(f"{name} has taken lots with priority, but is not marked as the priority order.")
    visible = None if order.visible is None else _lots(order.visible, lot, f"The visible quantity of {name}")
    showing = None if order.showing is None else _lots(order.showing, lot, f"What {name} shows")
    if showing is not None and not (showing <= min(visible, lots) if visible else showing == lots):
        raise MatchproofError(
            f"{name} cannot show {order.showing} of {order.lots} with a visible quantity of "
            f"{order.visible or order.lots}."
        )
    _price(order.price, f"The price of {name}")
    _side(order.side, f"The side of {name}")
    return Queued(
        name,
        lots,
        order.priority,
        taken,
        order.market_maker,
        visible,
        showing,
        order.price,
        order.side,
        order.same_group,
    )


def engines_instrument(contract: Contract, cap: int | None, collar: int | None) -> Instrument:
    listing = listed.Instrument.usual(contract, "L", contract.usual_day).listing()
    if "collar" in contract.settings:
        listing["collar"] = str(_whole(collar or 0, "The collar", least=0))
        listing |= {} if cap is None else {"cap": str(_whole(cap, "The cap", least=0))}
    elif cap is not None or collar is not None:
        raise MatchproofError(
            f"A cap and a collar are settings of the time pro rata contracts, and {contract.name} is not one."
        )
    try:
        if contract.by_name:
            return contracts.read_instrument(listing)
        return contracts.read_spelt_out(listing, shelf().functions)
    except Refusal as refusal:
        raise MatchproofError(f"{refusal}.") from None


def readings_named(chosen: Mapping[str, str], contract: Contract) -> Readings:
    for point, reading in chosen.items():
        if (settled := contract.rule(point)) not in ("", reading):
            raise MatchproofError(
                f"Cannot take that reading: {contract.clause_of(point)} settles {point} as {settled}."
            )
    try:
        return Readings.named(chosen) if chosen else _DEFAULT_READINGS
    except ValueError as error:
        raise MatchproofError(f"Cannot take that reading: {error}.") from None


def _incoming_side(orders: list[Queued], side: str | None, limit: Decimal | None) -> str | None:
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
    orders: list[Queued]
    incoming: int
    contract: Contract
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
        resting: Iterable[Amount | Resting],
        incoming: Amount,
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
        chosen, rules = dict(readings or {}), contract_called(contract)
        taken = readings_named(chosen, rules)
        orders = [checked_order(order, place, rules.lot) for place, order in enumerate(resting)]
        lots, instrument = _lots(incoming, rules.lot, "The incoming order"), engines_instrument(rules, cap, collar)
        side = _incoming_side(orders, side, limit)
        day = _stand_in_day(rules, orders) if date is None else _day(date)
        question = cls(orders, lots, rules, instrument, day, environment, side, limit, chosen, taken, date is not None)
        question._check_book()
        return question

    @property
    def exponent(self) -> int:
        """That of the time pro rata formula in force; 1 for any other algorithm."""
        if self.instrument.algorithm != TIME_PRO_RATA:
            return 1
        return contracts.exponent(self.instrument.contract, self.day, self.environment)

    def quantity(self, lots: int) -> str:
        return show(EXACT.multiply(self.contract.lot, lots))

    def amount(self, lots: int) -> str:
        """A quantity in a sentence."""
        return counted(lots, "lot") if self.contract.lot == 1 else self.quantity(lots)

    @property
    def priority_clause(self) -> str:
        top = first_of("top", self.contract.allocation)
        return next(
            filter(None, [top.clause if top else "", *self.contract.blame.top, *self.contract.blame.shares]), ""
        )

    def _check_book(self) -> None:
        for name, count in Counter(order.name for order in self.orders).items():
            if count > 1:
                raise MatchproofError(f"{count} orders are called {name}. Give each its own name.")
        first: dict[tuple[str | None, Decimal | None], Queued] = {}
        for order in self.orders:
            ahead = first.setdefault((order.side, order.price), order)
            if order.priority:
                self._check_priority(order, ahead)
            if order.visible is not None and order.visible < order.lots:
                try:
                    reserved_quantity.check_available(self.instrument, usual_time(self.day), self.readings)
                    reserved_quantity.check_tenth(order.visible, order.lots, self.instrument)
                    limits.check_slice(order.visible, order.lots, self.instrument)
                except Refusal as refusal:
                    raise MatchproofError(f"{order.name} could not be in the book: {refusal}.") from None

    def _check_priority(self, order: Queued, first: Queued) -> None:
        instrument = self.instrument
        if instrument.threshold is None:
            raise MatchproofError(f"{instrument.contract} has no priority order, so {order.name} cannot be it.")
        clause = self.priority_clause
        if order is not first and not instrument.house.top_order:
            raise MatchproofError(
                f"{order.name} cannot hold priority: {first.name} is ahead of it, and priority goes to the first "
                f"order at a price ({clause})."
            )
        if order.lots + order.priority_taken < instrument.threshold:
            raise MatchproofError(
                f"{order.name} cannot hold priority: that needs {self.amount(instrument.threshold)} or more "
                f"({clause}). If it was larger and has traded since, say how much with --priority-taken."
            )
        if instrument.cap is None and "cap" in self.contract.settings:
            raise MatchproofError(
                "The notice leaves the priority order's cap to the exchange. Give it with --cap LOTS."
            )


_DEFAULT_READINGS = Readings()
