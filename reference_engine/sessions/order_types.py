"""Which types of order a contract takes (MET-8.1, MET-13.1)."""

from ..book import ON_OPEN, ON_STOP
from ..contracts import Instrument
from ..wire import Message, Refusal, read_choice

STOPS = (ON_STOP, "stop-limit", "trailing-stop", "protected-stop")
TYPES = ("limit", "market", ON_OPEN, *STOPS, "pegged", "market-to-limit", "protected-market", "clip", "block")


def check_type_available(kind: str, instrument: Instrument) -> None:
    if kind == ON_OPEN and instrument.is_option:
        raise Refusal("market-on-open orders are for futures only")  # MET-8.1i
    if kind == "clip":
        raise Refusal(f"{instrument.contract} takes no clip orders")  # MET-8.1iii
    if kind == "block":
        raise Refusal(f"{instrument.contract} is not eligible for block trades")  # MET-13.1


def read_type(request: Message, instrument: Instrument) -> str:
    kind = read_choice(request, "type", TYPES, "limit")
    check_type_available(kind, instrument)
    return kind
