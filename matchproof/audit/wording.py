"""A referee's breach as a finding: what was expected, and what the log shows."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice

from matchproof.audit.findings import Finding
from matchproof.protocol.codec import excerpt
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome, new_prices
from matchproof.protocol.values import EXACT, show
from matchproof.referee import Breach
from matchproof.rulebook.clauses import clauses

MOST_PARTS = 12


def scaled_price(price: int, places: int) -> str:
    """Of a feed that writes prices as whole numbers. It keeps two places, or as many as it needs."""
    whole, _, part = show(EXACT.scaleb(Decimal(price), -places)).partition(".")
    return f"{whole}.{part[:2]}{part[2:].rstrip('0')}"


def _listed(parts: Iterable[str], otherwise: str) -> str:
    first = list(islice(parts, MOST_PARTS + 1))
    return "; ".join(first[:MOST_PARTS] + ["..."] * (len(first) > MOST_PARTS)) or otherwise


def _happenings(reply: Message) -> Iterator[str]:
    if "remaining" in reply:
        yield f"{reply['remaining']} lots left, showing {reply.get('visible')}"
    outcome = Outcome.of(reply.get("events", ()))
    for (buyer, seller, price), lots in outcome.fills.items():
        yield f"{buyer} bought {show(lots)} from {seller} at {show(price)}"
    yield from (f"{show(lots)} of {name} cancelled" for name, lots in outcome.cancelled.items())
    yield from (f"{show(lots)} taken off {name}" for name, lots in outcome.reduced.items())
    yield from (f"{name} priced at {show(each[-1])}" for name, each in new_prices(reply.get("events", ())).items())
    yield from (f"{each['id']} expired" for each in reply.get("events", ()) if each["event"] == "expired")
    yield from (f"{name} revised" for name in outcome.revised)


def _expected_and_actual(breach: Breach, reply: Message) -> tuple[str, str]:
    header, rows = (breach.comparison.header, breach.comparison.rows) if breach.comparison else ([], [])
    if header[:3] == ["order", "price", "resting"]:
        least = "at least " * (header[3] != "expected")
        due = (f"{row[0]} {least}{row[3]} at {row[1]}" for row in rows if row[3] not in ("", "0"))
        got = (f"{row[0]} {row[4]} at {row[1]}" for row in rows if row[4] not in ("", "0"))
        return _listed(due, "no fill for the orders listed"), _listed(got, "no fill for the orders listed")
    if header[:1] == ["place"]:
        expected, actual = (_listed((row[at] for row in rows if row[at].strip("-")), "no orders") for at in (1, 2))
        return expected, actual
    return clauses()[breach.clauses[0]].text, _listed(_happenings(reply), "accepted, with no trade and no cancel")


def finding_of(breach: Breach, reply: Message, line: int, last_line: int) -> Finding:
    expected, actual = _expected_and_actual(breach, reply)
    return Finding(line, last_line, breach.clauses, excerpt(str(breach), 1000), expected, actual, breach.comparison)
