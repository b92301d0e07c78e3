"""What a reply amounts to, with the engine's own ways of reporting it set aside."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from matchproof.protocol.engine import Message
from matchproof.protocol.values import Quantity, read_price, read_quantity

_NUMBER = re.compile(r"-?[0-9]{1,80}(\.[0-9]{1,80})?")

Fills = dict[tuple[str, str, Decimal], Quantity]  # by buyer, seller and price


def is_like_ours(event: Message, number: str) -> bool:
    """An engine without the capability may have an event of the same name, in a form of its own."""
    return isinstance(event.get("id"), str) and bool(_NUMBER.fullmatch(str(event.get(number))))


def new_prices(events: Iterable[Message]) -> dict[str, list[Decimal]]:
    """Those that each pegged order was given."""
    prices: dict[str, list[Decimal]] = {}
    for event in events:
        if event["event"] == "repriced" and is_like_ours(event, "price"):
            prices.setdefault(event["id"], []).append(read_price(event["price"]))
    return prices


@dataclass(slots=True)
class Outcome:
    accepted: set[str]
    revised: set[str]
    rejected: dict[str, str]  # with the reason
    cancelled: dict[str, Quantity]
    fills: Fills
    reduced: dict[str, Quantity] = field(default_factory=dict)  # by self-trade prevention

    @classmethod
    def of(cls, events: Iterable[Message]) -> "Outcome":
        outcome = cls(set(), set(), {}, {}, {}, {})
        for event in events:
            kind = event["event"]
            if kind == "accepted":
                outcome.accepted.add(event["id"])
            elif kind == "trade" and (lots := read_quantity(event["quantity"])):
                key = (event["buy"], event["sell"], read_price(event["price"]))
                outcome.fills[key] = outcome.fills.get(key, 0) + lots
            elif kind == "cancelled" and (lots := read_quantity(event["quantity"])):
                outcome.cancelled[event["id"]] = outcome.cancelled.get(event["id"], 0) + lots
            elif kind == "revised":
                outcome.revised.add(event["id"])
            elif kind == "rejected":
                outcome.rejected[event["id"]] = event["reason"]
            elif kind == "reduced" and is_like_ours(event, "quantity") and (lots := read_quantity(event["quantity"])):
                outcome.reduced[event["id"]] = outcome.reduced.get(event["id"], 0) + lots
        return outcome


class Entry(NamedTuple):
    """A line of the public book. It has no id where the engine only knows depth."""

    id: str | None
    price: Decimal
    lots: Quantity


def read_side(entries: Iterable[Message]) -> list[Entry]:
    return [Entry(each.get("id"), read_price(each["price"]), read_quantity(each["quantity"])) for each in entries]


def by_price(entries: Iterable[Entry]) -> list[Entry]:
    levels = groupby(entries, key=lambda entry: entry.price)
    return [Entry(None, price, sum(entry.lots for entry in level)) for price, level in levels]


def comparable(one: list[Entry], other: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Two views of a side, both by price if either lacks ids."""
    if any(entry.id is None for entry in (*one, *other)):
        return by_price(one), by_price(other)
    return one, other
