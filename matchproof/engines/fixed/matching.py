"""Choosing real markets for a reset, or saying why there are none."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from matchproof.engines.fixed.market import Market
from matchproof.errors import Unsupported
from matchproof.protocol.engine import Message
from matchproof.protocol.schema import documents
from matchproof.rulebook.contracts import ICEBERG_DAY, usual_time
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue

NOTES = "scenario"  # a field of a reset, for the wrapper alone: the capabilities needed, and the settings named
_RESET_FIELDS = {"op", "time", "instruments", "environment", "reports", NOTES}
_CANNOT_SET_UP = "a fixed environment cannot be set up for"
# The common order types that need no clock, no earlier trade and no instrument made to order.
_OF_THE_BOOK = ("post-only", "stp-", "min-quantity", "all-or-none", "hidden-orders", "depth-feed", "fix-reports")


def out_of_reach(capabilities: Iterable[str]) -> dict[str, str]:
    """Those that need more than a real market's book, each with the reason."""
    plain = {*documents()["core"]["x-capabilities"], *(name for each in shelf().known for name in each.capabilities)}
    beyond = (name for name in capabilities if name not in plain and not name.startswith(_OF_THE_BOOK))
    return {name: f"{_CANNOT_SET_UP} {name}" for name in beyond}


def _check_date(wanted: Venue, real: Venue, from_a_scenario: bool) -> None:
    """Scenarios use a few ordinary days when the date is not their point. Any other date is."""
    ordinary = (wanted.contract.usual_day, ICEBERG_DAY, *wanted.contract.other_days)
    if from_a_scenario and wanted.day in ordinary and wanted.environment == "live":
        return
    if wanted.day != real.day:
        raise Unsupported(f"the scenario is about a particular date, and the environment's is {real.day}")
    if wanted.environment != real.environment:
        raise Unsupported(f"the scenario needs the {wanted.environment} timetable")


def _stand_in(wanted: Venue, real: Venue, named: Collection[str]) -> Market:
    ours, theirs, symbol = wanted.figures, real.figures, real.symbol
    if ours.tick != theirs.tick and ("tick" in named or wanted.instrument.tick is None):
        raise Unsupported(f"the scenario needs a tick of {ours.tick}, and {symbol} has {theirs.tick}")
    if ours.threshold is not None and (ours.threshold, ours.cap) != (theirs.threshold, theirs.cap):
        numbers = "collar and cap" if "collar" in wanted.contract.settings else "threshold and cap"
        raise Unsupported(f"the scenario needs another {numbers} than those of {symbol}")
    for field in ("tenor", "month"):
        if field in named and wanted.instrument.settings.get(field) != real.instrument.settings.get(field):
            raise Unsupported(f"the scenario needs another {field} than that of {symbol}")
    return Market(wanted, real, may_move="tick" not in named)


def _best(wanted: Venue, free: Sequence[Venue], named: Collection[str]) -> Market:
    for real in free:
        if real.instrument == wanted.instrument and real.day == wanted.day:  # asked for by its own listing
            return Market(wanted, real, may_move=False)
    fitting, reasons = [], []
    for real in free:
        try:
            fitting.append(_stand_in(wanted, real, named))
        except Unsupported as reason:
            reasons.append(reason)
    if not fitting:
        raise reasons[0]
    return min(fitting, key=lambda market: market.differences)


def markets_for(reset: Message, venues: Sequence[Venue]) -> dict[str, Market]:
    """A different real market for each instrument of a reset, by the scenario's symbol."""
    notes, moment = reset.get(NOTES, {}), datetime.fromisoformat(reset["time"])
    if beyond := sorted(out_of_reach(notes.get("needs", ()))):
        raise Unsupported(f"{_CANNOT_SET_UP} {', '.join(beyond)}")
    plain = all(each and not (each.legs or each.further) for each in map(Instrument.read, reset["instruments"]))
    if reset.keys() - _RESET_FIELDS or not plain or not reset["instruments"]:
        raise Unsupported("a fixed environment has only outright markets, and cannot be set up for more")
    if moment != usual_time(moment.date()):
        raise Unsupported("a fixed environment's clock cannot be set")
    markets: dict[str, Market] = {}
    for listing in reset["instruments"]:
        wanted = Venue.of(reset | {"instruments": [listing]})
        taken = {market.real.symbol for market in markets.values()}
        listed = [each for each in venues if each.contract == wanted.contract]
        if not (free := [each for each in listed if each.symbol not in taken]):
            raise Unsupported(f"the environment has no {'further ' * bool(listed)}market in {wanted.contract.name}")
        _check_date(wanted, free[0], bool(notes))
        markets[wanted.symbol] = _best(wanted, free, notes.get("named", {}).get(wanted.symbol, ()))
    return markets
