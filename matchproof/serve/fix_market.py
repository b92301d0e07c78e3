"""The market that the FIX server opens for clients that send no reset."""

from datetime import UTC, date, datetime
from pathlib import Path

from matchproof.errors import MatchproofError
from matchproof.protocol.codec import decode
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.rulebook.contracts import CONTRACTS, usual_time

USUAL_DAY = date(2015, 10, 20)  # all five notices are in force
# The notices leave these to the exchange's contract terms; they are examples.
_LONDON = {"tick": "0.005", "collar": "50", "cap": "500"}
_TERMS: dict[str, Message] = {"short-sterling": _LONDON, "euroswiss": _LONDON, "euribor": _LONDON}
_TENORS = (2, 3, 5, 7, 10, 30)


def usual_instruments(day: date) -> list[Message]:
    """One of each contract, named after it in capitals. The swaps come in several tenors."""
    instruments = []
    for name, contract in CONTRACTS.items():
        if contract.is_swap:
            instruments += [contract.instrument(f"{name.upper()}-{each}Y", day) | {"tenor": each} for each in _TENORS]
        else:
            instruments.append(contract.instrument(name.upper(), day) | _TERMS.get(name, {}))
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
