"""The [[instruments]] of a configuration, as venues."""

from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal

from matchproof.errors import nearest
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT
from matchproof.rulebook.contracts import ICEBERG_DAY, ROOM_BELOW, Contract
from matchproof.rulebook.document import Document
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue

_LIMITS = ("lowest_price", "highest_price", "max_quantity")
_NOT_LISTED = ("symbol", "contract", "price", *_LIMITS)


def _day(document: Document) -> date | None:
    environment = document.data.get("environment", {})
    text = environment.get("date", "today" if environment.get("fixed") else None)
    if text is None:
        return None
    try:
        return datetime.now(UTC).date() if text == "today" else date.fromisoformat(text)
    except ValueError:
        raise document.error(("environment", "date"), f"there is no such date as {text}.") from None


def _contract(document: Document, place: int, name: str) -> Contract:
    contracts = shelf().contracts
    if name not in contracts:
        cause = f'instruments.contract should be a known contract, but is "{name}".{nearest(name, contracts)}'
        raise document.error(("instruments", place, "contract"), cause)
    return contracts[name]


def _check_fields(document: Document, place: int, entry: Message, contract: Contract) -> None:
    allowed = {*_NOT_LISTED, "tick", *contract.settings, *contract.own_numbers}
    fixed = document.data.get("environment", {}).get("fixed")
    for key in entry:
        if key not in allowed:
            raise document.error(("instruments", place, key), f"the contract {contract.name} has no {key}.")
        if key in _LIMITS and not fixed:
            raise document.error(("instruments", place, key), f"{key} needs fixed = true under [environment].")
    for needed in ("tenor", "tick"):
        if contract.by_name and needed in contract.settings and needed not in entry:
            raise document.error(("instruments", place), f"{entry['symbol']} needs a {needed}.")
    if "cap" in entry and "collar" not in entry and "collar" in contract.settings:
        raise document.error(("instruments", place, "cap"), "a cap needs a collar, or no order has priority.")


def _middle(venue: Venue) -> Decimal:
    """A price on the tick for a market that names none: the middle of its band, or else the usual one."""
    tick, lowest, highest = venue.figures.tick, venue.lowest_price, venue.highest_price
    room = tick * ROOM_BELOW
    price = max(venue.contract.price, room, (lowest or 0) + room)
    if highest is not None and (lowest is not None or price > highest - room):
        price = (max(lowest or 0, 0) + highest) / 2
    return EXACT.multiply(EXACT.divide_int(price, tick), tick)


def _venue(document: Document, place: int, entry: Message, day: date | None) -> Venue:
    contract = _contract(document, place, entry["contract"])
    _check_fields(document, place, entry, contract)
    day = day or max(contract.usual_day, ICEBERG_DAY)
    listing = {key: value for key, value in entry.items() if key not in _NOT_LISTED}
    price, lowest, highest = (Decimal(entry[key]) if key in entry else None for key in ("price", *_LIMITS[:2]))
    venue = Venue(
        Instrument.usual(contract, entry["symbol"], day).with_fields(listing),
        day,
        contract.price,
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
