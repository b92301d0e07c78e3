"""Mistakes of a FIX gateway in reading the Discretion tags, as the engine behind it would show them."""

from dataclasses import dataclass
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.selftest.faults.fault import Fault, around
from matchproof.selftest.faults.mistakes.books import with_field
from matchproof.selftest.faults.scopes import and_each_side


@dataclass
class Flagged:
    seen: bool = False


def flag_lingers(read_order: Any, market: Any, request: Message) -> Any:
    """A gateway that reuses its message buffer, and does not clear the tags."""
    flagged = market.state(Flagged)
    flagged.seen = flagged.seen or bool(request.get("split_the_spread"))
    return read_order(market, request | {"split_the_spread": flagged.seen})


FAULTS = [
    *and_each_side(
        Fault(
            "sts-fix-tags-ignored",
            "STS-fix",
            "ignores the Discretion tags",
            with_field("split_the_spread", lambda _: None),
        )
    ),
    Fault(
        "sts-fix-tags-linger",
        "STS-fix",
        "applies one order's Discretion tags to the orders after it",
        around("orders:read_order", flag_lingers),
    ),
]
