"""Mistakes in the listed months."""

from collections.abc import Iterator
from typing import Any

from matchproof.reference_engine.sessions.listings import CYCLES, Month, months_on
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, setting

PRINTED = {"gold": "MET-5.2", "silver": "MET-5.3"}


def cycle_is(cycle: dict[int, int], *contracts: str) -> Change:
    return entries("sessions.listings:CYCLES", dict.fromkeys(contracts, cycle))


def by_calendar_year(contract: str, front: Month) -> set[Month]:
    months = {(front[0] + later, month) for month, years in CYCLES[contract].items() for later in range(years)}
    return {month for month in months if month >= front}


def front_moved(count: int) -> Change:
    return around("sessions.listings:front_month", lambda front, day, readings: months_on(front(day, readings), count))


def always_listed(original: Any, market: Any, book: Any, day: Any) -> None:
    original(market, book, day)
    book.listed = True


def wrong_months(metal: str, other: str) -> Iterator[Fault]:
    clause, cycle, mini = f"MET-5.1-{metal}", CYCLES[metal], f"mini-{metal}"
    for word, step in (("fewer", -1), ("more", 1)):
        for month, years in cycle.items():
            says = f"lists one year {word} of month {month} in {metal}"
            change = cycle_is(cycle | {month: years + step}, metal, mini)
            yield Fault(f"met-{metal}-month-{month}-{word}", clause, says, change)
        nearest = setting("sessions.listings:NEAREST_MONTHS", 3 + step)
        yield Fault(f"met-{metal}-nearest-{word}", clause, f"lists the {3 + step} nearest months", nearest)
    yield Fault(f"met-{mini}-cycle", clause, f"gives {mini} the months of {other}", cycle_is(CYCLES[other], mini))
    yield Fault(f"met-{metal}-spot-dropped", clause, "drops a month as it begins", front_moved(1))
    yield Fault(f"met-{metal}-spot-kept", clause, "lists a month for a month too long", front_moved(-1))
    yield Fault(
        f"met-{metal}-months-frozen",
        clause,
        "lists the printed months on every date",
        setting("sessions.listings:front_month", lambda day, readings: (2008, 8)),
    )
    yield Fault(
        f"met-{metal}-any-month",
        clause,
        "takes orders in a month that is not listed",
        around("sessions.phases:review_listing", always_listed),
    )
    yield Fault(
        f"met-{metal}-calendar-years",
        PRINTED[metal],
        "counts calendar years, not the next occurrences of each month",
        setting("sessions.listings:cycle_months", by_calendar_year),
    )
    yield Fault(
        f"met-{metal}-cycle-only",
        PRINTED[metal],
        "adds no months to make up the nearest three",
        setting("sessions.listings:NEAREST_MONTHS", 0),
    )


FAULTS = [
    *wrong_months("gold", "silver"),
    *wrong_months("silver", "gold"),
    Fault(
        "met-orders-outlive-month",
        "MET-5.1-silver",
        "keeps orders in a month that has gone",
        ignoring("sessions.phases:expire_month"),
    ),
]
