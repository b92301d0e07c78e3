"""Mistakes in the settlement of the metals."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from operator import eq, gt
from typing import Any

from matchproof.reference_engine import clock
from matchproof.selftest.faults.catalogue.daily_settlement import LISTING, refusing, seconds, unannounced
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, setting

METALS = "settlement.metals:"
MONTH = METALS + "MetalsListing."
OPTION_VALUE = "settlement.option_model:option_value"
CHRISTMAS_EVE = date(2008, 12, 24)
FUTURES = (("gold", "MET-14.3"), ("silver", "MET-14.4"))


def moved(function: str, by: timedelta, contract: str | None = None) -> Change:
    def moment(original: Any, name: str, *rest: Any) -> Any:
        return original(name, *rest) + (by if contract in (None, name) else timedelta())

    return around(METALS + function, moment)


def fixed_offset(hours: int) -> Change:
    zone = timezone(timedelta(hours=hours))
    return setting("sessions.timetable:in_new_york", lambda day, local: datetime.combine(day, local, zone))


def preferring_trades(metal: str) -> Change:
    return around(
        LISTING + "price_from_quotes",
        lambda usual, listing: (listing.contract == metal and listing.last_trade) or usual(listing),
    )


def from_own_book(mini: str) -> Change:
    return around(
        MONTH + "price_from_future",
        lambda usual, listing, future: (listing.contract == mini and listing.midpoint()) or usual(listing, future),
    )


def follower_priced(contract: str, price: Decimal | None) -> Change:
    return around(
        MONTH + "price_from_future",
        lambda usual, listing, future: price if listing.contract == contract else usual(listing, future),
    )


def nearest_month_for_all(original: Any, metals: list[Any]) -> None:
    for each in metals:
        if each.contract not in ("gold", "silver"):
            each.month = metals[0].month
    original(metals)


def option_changed(**fields: Any) -> Change:
    return around(OPTION_VALUE, lambda value, option, *rest: value(replace(option, **fields), *rest))


def dearer_puts(value: Any, option: Any, *rest: Any) -> Any:
    return value(replace(option, volatility=option.volatility * (2 if option.right == "put" else 1)), *rest)


def volatility_raised(factor: str, where: Callable[[Decimal, Decimal], bool]) -> Change:
    """`where` is given the strike and the future."""

    def value(original: Any, option: Any, future: Decimal, *rest: Any) -> Any:
        if where(option.strike, future):
            option = replace(option, volatility=option.volatility * Decimal(factor))
        return original(option, future, *rest)

    return around(OPTION_VALUE, value)


def settling_every_weekday(original: Any, listing: Any) -> None:
    original(listing)
    if listing.day in clock.HOLIDAYS:
        listing.at(listing.start_of(listing.day), listing.settle)


def in_each_metal() -> Iterator[Fault]:
    for metal, clause in FUTURES:
        for name, by in (("early", -1), ("late", 2)):
            change = moved("settlement_moment", seconds(by), metal)
            yield Fault(f"met-{metal}-settles-{name}", clause, f"settles {metal} a moment {name}", change)
        yield Fault(f"met-{metal}-last-trade", clause, f"settles {metal} at its last trade", preferring_trades(metal))
        says = f"settles mini {metal} from its own book"
        yield Fault(f"met-mini-{metal}-own-book", clause, says, from_own_book(f"mini-{metal}"))
        says = f"does not publish {metal} options with their future"
        yield Fault(f"met-{metal}-options-held", "MET-14.1", says, follower_priced(f"{metal}-options", None))
    for name, by in (("early", -1), ("late", 2)):
        says = f"publishes the closing price a moment {name}"
        yield Fault(f"met-closing-{name}", "MET-14.2", says, moved("closing_moment", seconds(by)))
    for name, hours in (("summer", -4), ("winter", -5)):
        yield Fault(f"met-settles-in-{name}-time", "MET-14.3", f"settles by {name} time all year", fixed_offset(hours))


FAULTS = [
    *in_each_metal(),
    Fault("met-settlement-unpublished", "MET-14.1", "publishes no settlement price", unannounced("settlement-price")),
    Fault(
        "met-settles-on-holidays",
        "MET-14.1",
        "publishes prices on holidays",
        around(MONTH + "plan_day", settling_every_weekday),
    ),
    Fault("met-no-closing-price", "MET-14.2", "publishes no closing price", unannounced("closing-price")),
    Fault(
        "met-closing-mini-silver-late",
        "MET-14.2",
        "publishes the closing price at 5.30pm, in mini silver only",
        moved("closing_moment", timedelta(minutes=30), "mini-silver"),
    ),
    Fault(
        "met-closing-price-on-short-day",
        "MET-14.2",
        "publishes no closing price on Christmas Eve",
        around(LISTING + "post_closing_price", lambda post, listing: listing.day == CHRISTMAS_EVE or post(listing)),
    ),
    Fault(
        "met-silver-settles-with-gold",
        "MET-14.4",
        "settles silver at 1.30pm",
        entries(METALS + "SETTLEMENT_TIMES", {"silver": time(13, 30)}),
    ),
    Fault(
        "met-minis-from-nearest-month",
        "MET-14.3",
        "settles every mini from the nearest month",
        around("settlement.desk:link_to_futures", nearest_month_for_all),
    ),
    Fault(
        "met-midpoint-is-final", "MET-14.3-regard", "ignores the exchange's price", ignoring(MONTH + "take_amendment")
    ),
    Fault("met-no-regard-to-spreads", "MET-14.3-regard", "refuses a price set by spreads", refusing("other-months")),
    Fault("met-options-not-adjusted", "MET-14.5", "refuses to adjust an option's price", refusing("option-quotes")),
    Fault("met-options-intrinsic", "MET-14.5", "gives options no time value", option_changed(volatility=Decimal(0))),
    Fault("met-options-hump", "MET-14.5", "has a hump in its curve at the money", volatility_raised("2", eq)),
    Fault("met-options-steep-skew", "MET-14.5", "prices higher calls above lower ones", volatility_raised("3", gt)),
    Fault("met-puts-as-calls", "MET-14.5", "prices puts as calls", option_changed(right="call")),
    Fault("met-options-parity", "MET-14.5", "prices calls and puts on two curves", around(OPTION_VALUE, dearer_puts)),
    Fault(
        "met-options-from-nearest-month",
        "MET-14.5",
        "prices every option from the nearest future",
        around("settlement.desk:link_to_futures", nearest_month_for_all),
    ),
]
