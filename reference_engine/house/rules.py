"""What a listing says of its venue's own rules."""

from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any, Literal, NamedTuple, cast, get_args

from ..readings import Readings
from ..wire import EXACT, Message, Refusal, Unknown, read_decimal


class Bounds(NamedTuple):
    """Both are inside. Either may be absent."""

    low: Decimal | None = None
    high: Decimal | None = None

    def hold(self, value: Decimal) -> bool:
        return (self.low is None or value >= self.low) and (self.high is None or value <= self.high)


NO_BOUNDS = Bounds()


@dataclass(frozen=True)
class HouseRules:
    """Each is empty where the common rule holds."""

    reserves: Literal["", "before-refill", "whole-by-time"] = ""
    least_slice: Literal["", "over-a-tenth"] = ""
    top_order: Literal["", "one-per-side"] = ""
    later_steps: Literal["", "sizes-are-open"] = ""
    prevention: Literal["", "partly-open"] = ""
    revisions: Literal["", "reduce-only"] = ""
    pairs: Literal["", "matched"] = ""
    unfilled_market_orders: Literal["", "rest"] = ""
    stops_in_an_auction: Literal["", "join"] = ""


@dataclass(frozen=True)
class Safeguards:
    protection: Decimal | None = None
    price: Bounds = NO_BOUNDS
    quantity: Bounds = NO_BOUNDS
    value: Bounds = NO_BOUNDS
    range: Bounds | None = None  # of the prices at which an order may take
    corridor: Decimal | None = None  # the share of the last price by which a trade may differ from it


Settled = tuple[tuple[str, str], ...]  # open points, by their fields' names, each with its reading
_HOUSE_CHOICES = {each.name: get_args(each.type)[1:] for each in fields(HouseRules)}
_READINGS = {point.replace("-", "_"): readings for point, readings in Readings.choices().items()}


class _WithSettled:
    """It asks the engine's own readings only about the points that are still open."""

    def __init__(self, own: Readings, settled: Settled) -> None:
        vars(self).update(settled, _own=own)

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self)["_own"], name)


def with_settled(own: Readings, settled: Settled) -> Readings:
    return cast(Readings, _WithSettled(own, settled)) if settled else own


def _read_object(listing: Message, field: str) -> Message:
    if not isinstance(value := listing.get(field, {}), dict):
        raise Refusal(f"{field} must be an object")
    return value


def read_rules(listing: Message) -> tuple[HouseRules, Settled]:
    chosen: Message = {}
    for name, choice in _read_object(listing, "rules").items():
        field = name.replace("-", "_")
        if choice not in (_HOUSE_CHOICES | _READINGS).get(field, ()):
            raise Unknown(f"the reference engine has no rule {name} = {choice}")
        chosen[field] = choice
    house = HouseRules(**{field: choice for field, choice in chosen.items() if field in _HOUSE_CHOICES})
    return house, tuple(each for each in chosen.items() if each[0] in _READINGS)


def _optional(message: Message, field: str) -> Decimal | None:
    return read_decimal(message, field) if field in message else None


def _read_bounds(message: Message, field: str) -> Bounds:
    edges = _read_object(message, field)
    return Bounds(_optional(edges, "low"), _optional(edges, "high"))


def _read_range(listing: Message) -> Bounds | None:
    if "range" not in listing:
        return None
    reference = read_decimal(_read_object(listing, "range"), "reference")
    return Bounds(
        *(None if each is None else EXACT.multiply(each, reference) for each in _read_bounds(listing, "range"))
    )


def read_safeguards(listing: Message) -> Safeguards:
    limits = _read_object(listing, "limits")
    price, quantity, value = (_read_bounds(limits, each) for each in ("price", "quantity", "value"))
    protection, corridor = _optional(listing, "protection"), _optional(listing, "corridor")
    return Safeguards(protection, price, quantity, value, _read_range(listing), corridor)
