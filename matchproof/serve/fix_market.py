"""The market that the FIX server opens for clients that send no reset."""

from datetime import UTC, date, datetime
from pathlib import Path

from matchproof.errors import MatchproofError
from matchproof.protocol.codec import decode
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf

USUAL_DAY = date(2015, 10, 20)  # all five notices are in force


def usual_instruments(day: date) -> list[Message]:
    """One of each contract, named after it in capitals. A swap comes in several tenors."""
    instruments = []
    for name, contract in shelf().contracts.items():
        for settings in contract.served:
            symbol = f"{name.upper()}-{settings['tenor']}Y" if "tenor" in settings else name.upper()
            instruments.append(Instrument.usual(contract, symbol, day).with_fields(settings).listing())
    return instruments


def read_moment(text: str | None) -> datetime:
    """A date means 14:00 UTC, when every market is open."""
    try:
        if text is None or len(text) <= len("YYYY-MM-DD"):
            return usual_time(USUAL_DAY if text is None else date.fromisoformat(text))
        moment = datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
    except (ValueError, OverflowError):
        raise MatchproofError(f"--date: {text!r} is neither YYYY-MM-DD nor a time such as 2013-05-28T09:00Z.") from None


def opening_reset(when: str | None, market_file: Path | None) -> Message:
    """The file holds the fields of a reset request."""
    try:
        given = decode(market_file.read_bytes()) if market_file else {}
    except OSError as error:
        raise MatchproofError(f"Cannot read {market_file}: {error.strerror}.") from None
    except ValueError as error:
        raise MatchproofError(f"{market_file} is {error}") from None
    if market_file and "instruments" not in given:
        raise MatchproofError(f'{market_file} lists no "instruments".')
    moment = read_moment(when or (str(given["time"]) if "time" in given else None))
    return {"instruments": usual_instruments(moment.date()), **given, "op": "reset", "time": show_time(moment)}
