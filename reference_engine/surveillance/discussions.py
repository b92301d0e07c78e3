"""Trades that were discussed before they were entered (MET-12.1)."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from ..contracts import OPTIONS
from ..wire import Message, read_choice, read_flag

FIRST, SECOND = "first", "second"
CUSTOMER, NON_CUSTOMER = "1", "2"  # MET-9.1iv
FUTURES_WAIT = timedelta(seconds=5)  # MET-12.1iii
OPTIONS_WAIT = timedelta(seconds=15)


class Entry(NamedTuple):
    """One party's order."""

    contract: str
    time: datetime
    for_customer: bool
    consent: bool


def read_entry(message: Message, contract: str, time: datetime) -> Entry:
    origin = read_choice(message, "origin", (CUSTOMER, NON_CUSTOMER))
    return Entry(contract, time, origin == CUSTOMER, read_flag(message, "consent"))


def lacks_consent(entry: Entry) -> bool:
    """Only a customer has consent to give (MET-12.1i)."""
    return entry.for_customer and not entry.consent


def wait_in(contract: str) -> timedelta:
    return OPTIONS_WAIT if contract in OPTIONS else FUTURES_WAIT


def out_of_turn(first: Entry | None, second: Entry) -> bool:
    """The second party did not wait for the first party's order (MET-12.1iv)."""
    return first is None or second.time < first.time


def too_soon(first: Entry, second: Entry) -> bool:
    """The whole wait must pass, and no more is needed (MET-12.1iii)."""
    return abs(second.time - first.time) < wait_in(second.contract)


def objection(entries: Mapping[str, Entry]) -> str | None:
    """What is wrong with the orders entered so far, by party, if anything is."""
    for party, entry in entries.items():
        if lacks_consent(entry):
            return f"the {party} party's customer has not consented"
    if SECOND not in entries:
        return None
    first, second = entries.get(FIRST), entries[SECOND]
    if out_of_turn(first, second):
        return "the second party's order went in first"
    if first is not None and too_soon(first, second):
        return f"the orders are less than {wait_in(second.contract).seconds} seconds apart"
    return None
