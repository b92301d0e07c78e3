"""The [[instruments]] of a configuration, as venues."""

from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal

from matchproof.rulebook.document import Document
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT
from matchproof.rulebook.contracts import CONTRACTS, ICEBERG_DAY
from matchproof.rulebook.figures import OWN_NUMBERS
from matchproof.rulebook.venue import USUAL_PRICE, Venue

ROOM_BELOW = 100  # ticks that generated flow needs between its middle and zero
_LIMITS = ("lowest_price", "highest_price", "max_quantity")
_ALWAYS = ("symbol", "contract", "tick", "price", *_LIMITS)
_BY_ALGORITHM = {"time-pro-rata": ("collar", "cap"), "priority-pro-rata": ("month",), "split-the-spread": ("tenor",)}


def _day(document: Document) -> date | None:
    environment = document.data.get("environment", {})
    text = environment.get("date", "today" if environment.get("fixed") else None)
    if text is None:
        return None
    try:
        return datetime.now(UTC).date() if text == "today" else date.fromisoformat(text)
    except ValueError:
        raise document.error(("environment", "date"), f"there is no such date as {text}.") from None


def _check_fields(document: Document, place: int, entry: Message) -> None:
    contract = CONTRACTS[entry["contract"]]
    allowed = {*_ALWAYS, *_BY_ALGORITHM.get(contract.algorithm, ()), *OWN_NUMBERS.get(contract.algorithm, ())}
    fixed = document.data.get("environment", {}).get("fixed")
    for key in entry:
        if key not in allowed:
            raise document.error(("instruments", place, key), f"the contract {contract.name} has no {key}.")
        if key in _LIMITS and not fixed:
            raise document.error(("instruments", place, key), f"{key} needs fixed = true under [environment].")
    if (needed := "tenor" if contract.is_swap else "tick") not in entry:
        raise document.error(("instruments", place), f"{entry['symbol']} needs a {needed}.")
    if "cap" in entry and "collar" not in entry and not contract.is_metal:
        raise document.error(("instruments", place, "cap"), "a cap needs a collar, or no order has priority.")


def _middle(venue: Venue) -> Decimal:
    """A price on the tick for a market that names none: the middle of its band, or else the usual one."""
    tick, lowest, highest = venue.figures.tick, venue.lowest_price, venue.highest_price
    room = tick * ROOM_BELOW
    price = max(USUAL_PRICE, room, (lowest or 0) + room)
    if highest is not None and (lowest is not None or price > highest - room):
        price = (max(lowest or 0, 0) + highest) / 2
    return EXACT.multiply(EXACT.divide_int(price, tick), tick)


def _venue(document: Document, place: int, entry: Message, day: date | None) -> Venue:
    _check_fields(document, place, entry)
    contract = CONTRACTS[entry["contract"]]
    day = day or max(contract.usual_day, ICEBERG_DAY)
    listing = {
        key: value if key in ("tenor", "exponent") else str(value)
        for key, value in entry.items()
        if key not in ("price", *_LIMITS)
    }
    price, lowest, highest = (Decimal(entry[key]) if key in entry else None for key in ("price", *_LIMITS[:2]))
    venue = Venue(
        contract.instrument(entry["symbol"], day) | listing,
        day,
        environment=document.data.get("environment", {}).get("timetable", "live"),
        lowest_price=lowest,
        highest_price=highest,
        most_lots=int(entry["max_quantity"]) if "max_quantity" in entry else None,
    )
    middle = price or _middle(venue)
    if EXACT.remainder(middle, venue.figures.tick):
        raise document.error(("instruments", place, "price"), f"{price} is not on the tick of {venue.figures.tick}.")
    if middle <= 0 or not venue.within_band(middle):
        key = "price" if price else "highest_price"
        raise document.error(("instruments", place, key), "price should lie between lowest_price and highest_price.")
    return replace(venue, middle=middle)


def read_venues(document: Document) -> tuple[Venue, ...]:
    venues: dict[str, Venue] = {}
    day = _day(document)
    for place, entry in enumerate(document.data.get("instruments", ())):
        if entry["symbol"] in venues:
            raise document.error(("instruments", place, "symbol"), f"the symbol {entry['symbol']} is listed twice.")
        venues[entry["symbol"]] = _venue(document, place, entry, day)
    if not venues and any(document.data.get("environment", {}).values()):
        raise document.error(("environment",), "an environment needs at least one [[instruments]] entry.")
    return tuple(venues.values())
