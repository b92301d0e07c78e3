"""Mistakes in position limits, reportable levels and pre-discussed trades."""

from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta, timezone
from fractions import Fraction
from typing import Any

from matchproof.reference_engine.surveillance import discussions, holdings, limits, reporting
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, on_reply, setting
from matchproof.selftest.faults.scopes import on_side

SECOND = timedelta(seconds=1)


def wrong_limits() -> Iterator[Fault]:
    for future, row in limits.LIMITS.items():
        for limit, size in row.items():
            for name, step in (("low", -1), ("high", 1)):
                yield Fault(
                    f"met-limit-{future}-{limit}-{name}",
                    "MET-11.1-limits",
                    f"sets the {limit} limit of {future} at {size + step}",
                    entries("surveillance.limits:LIMITS", {future: {**row, limit: size + step}}),
                )


def wrong_levels() -> Iterator[Fault]:
    """Reporting from one lot above the level is a reading, so the nearest mistake on that side is two."""
    for contract, level in reporting.LEVELS.items():
        for name, step in (("low", -1), ("high", 2)):
            yield Fault(
                f"met-report-{contract}-{name}",
                "MET-11.1-report",
                f"reports {contract} from {level + step} lots",
                entries("surveillance.reporting:LEVELS", {contract: level + step}),
            )


def wrong_waits() -> Iterator[Fault]:
    for kind, wait in (("futures", discussions.FUTURES_WAIT), ("options", discussions.OPTIONS_WAIT)):
        for name, step in (("short", -SECOND), ("long", SECOND)):
            yield Fault(
                f"met-talk-{kind}-wait-{name}",
                "MET-12.1iii",
                f"asks for {(wait + step).seconds} seconds between pre-discussed orders in {kind}",
                setting(f"surveillance.discussions:{kind.upper()}_WAIT", wait + step),
            )


def exceeds_when(rule: Callable[[Fraction, int], bool]) -> Change:
    return setting("surveillance.limits:exceeds", rule)


def spot_moved(by: timedelta) -> Change:
    return around("surveillance.limits:spot_start", lambda start, month: start(month) + by)


def business_days(rule: Callable[[Any], bool]) -> Change:
    return setting("surveillance.limits:is_business_day", rule)


def equivalent(rule: Callable[[Fraction, holdings.Holding], Fraction | int]) -> Change:
    """`rule` is given the right futures-equivalent and the holding."""
    return around("surveillance.holdings:futures_equivalent", lambda right, each: Fraction(rule(right(each), each)))


def is_option(holding: holdings.Holding) -> bool:
    return holding.series.kind != "future"


def all_months_from(counted: Callable[[limits.Breach], Fraction | int]) -> Change:
    def net_positions(original: Any, *args: Any) -> list[limits.Breach]:
        *months, whole = original(*args)
        return [*months, whole._replace(net=Fraction(sum(map(counted, months))))]

    return around("surveillance.limits:net_positions", net_positions)


def spot_ends_on_the_first(original: Any, month: str, now: datetime) -> Any:
    return limits.SINGLE_MONTH if f"{now:%Y-%m}" >= month else original(month, now)


def in_whole_seconds(original: Any, *pair: discussions.Entry) -> Any:
    return original(*(each._replace(time=each.time.replace(microsecond=0)) for each in pair))


def consent_of(party: str) -> Change:
    def objection(original: Any, given: dict[str, discussions.Entry]) -> Any:
        return original({name: each if name == party else each._replace(consent=True) for name, each in given.items()})

    return around("surveillance.discussions:objection", objection)


def booking_one_side(side: str) -> Change:
    return around(
        "surveillance.desk:traded", lambda traded, one_lot, each, lots: traded(one_lot, each, lots * (each == side))
    )


def of(clause: str, prefix: str, *mistakes: tuple[str, str, Change]) -> list[Fault]:
    return [Fault(f"{prefix}-{name}", clause, says, change) for name, says, change in mistakes]


FAULTS = [
    *wrong_limits(),
    *of(
        "MET-11.1-limits",
        "met-limit",
        ("at-limit", "calls a position at its limit a breach", exceeds_when(lambda net, limit: abs(net) >= limit)),
        ("long-only", "limits only long positions", exceeds_when(lambda net, limit: net > limit)),
        ("short-only", "limits only short positions", exceeds_when(lambda net, limit: -net > limit)),
        (
            "all-without-spot",
            "leaves the spot month out of all months",
            all_months_from(lambda each: each.net * (each.limit != limits.SPOT_MONTH)),
        ),
        (
            "first-breach-only",
            "stops at an account's first breach",
            on_reply(lambda _, reply: {"breaches": reply["breaches"][:1]} if "breaches" in reply else reply),
        ),
        (
            "metals-added",
            "adds every metal into one position",
            setting("surveillance.limits:counted_towards", lambda _, each, __: holdings.futures_equivalent(each)),
        ),
        ("trades-ignored", "never moves a position for a trade", ignoring("surveillance.desk:Desk.book_trade")),
        ("purchases-only", "moves positions for purchases alone", booking_one_side("buy")),
        ("sales-only", "moves positions for sales alone", booking_one_side("sell")),
    ),
    *of(
        "MET-11.1-spot",
        "met-spot",
        ("one-day", "starts the spot limit one business day ahead", setting("surveillance.limits:SPOT_LEAD_DAYS", 1)),
        ("three-days", "starts it three business days ahead", setting("surveillance.limits:SPOT_LEAD_DAYS", 3)),
        ("second-early", "starts the spot limit a second before the close", spot_moved(-SECOND)),
        ("second-late", "starts the spot limit a second after the close", spot_moved(SECOND)),
        ("from-midnight", "starts the spot limit when the day starts", setting("surveillance.limits:CLOSE", time(0))),
        ("calendar-days", "counts calendar days to the spot limit", business_days(lambda day: True)),
        ("no-holidays", "counts holidays as business days", business_days(lambda day: day.weekday() < 5)),
        (
            "summer-time",
            "keeps New York on summer time",
            setting("surveillance.limits:NEW_YORK", timezone(timedelta(hours=-4))),
        ),
        (
            "winter-time",
            "keeps New York on winter time",
            setting("surveillance.limits:NEW_YORK", timezone(timedelta(hours=-5))),
        ),
        (
            "ends-early",
            "drops the spot limit once the delivery month begins",
            around("surveillance.limits:month_limit", spot_ends_on_the_first),
        ),
    ),
    *of(
        "MET-11.1-net",
        "met-net",
        ("puts-long", "counts a long put as long", entries("surveillance.holdings:DIRECTIONS", {"put": 1})),
        ("calls-short", "counts a long call as short", entries("surveillance.holdings:DIRECTIONS", {"call": -1})),
        ("no-options", "leaves options out of positions", equivalent(lambda net, each: net * (not is_option(each)))),
        (
            "no-delta",
            "counts an option as a whole future",
            equivalent(lambda _, each: each.lots * holdings.DIRECTIONS[each.series.kind]),
        ),
        (
            "written-options",
            "leaves out short options",
            equivalent(lambda net, each: 0 if is_option(each) and each.lots < 0 else net),
        ),
        ("gross", "adds long and short months without netting", all_months_from(lambda each: abs(each.net))),
        (
            "first-leg-only",
            "counts only the first leg of a strategy",
            around("surveillance.desk:traded", lambda traded, one_lot, *args: traded(one_lot[:1], *args)),
        ),
        (
            "wrong-metal",
            "counts silver options towards gold",
            entries("surveillance.holdings:UNDERLYING", {"silver-options": "gold"}),
        ),
    ),
    *wrong_levels(),
    *of(
        "MET-11.1-report",
        "met-report",
        (
            "long-only",
            "reports only long positions",
            around(
                "surveillance.reporting:reportable",
                lambda original, held, readings: original([each for each in held if each.lots > 0], readings),
            ),
        ),
        (
            "first-only",
            "reports an account in one contract at most",
            around("surveillance.reporting:reportable", lambda original, *args: original(*args)[:1]),
        ),
    ),
    *of(
        "MET-12.1i",
        "met-talk",
        ("no-consent", "never asks for consent", ignoring("surveillance.discussions:lacks_consent")),
        ("first-consent", "checks only the first party's consent", consent_of("first")),
        ("second-consent", "checks only the second party's consent", consent_of("second")),
        (
            "house-consent",
            "wants consent where there is no customer",
            setting("surveillance.discussions:lacks_consent", lambda entry: not entry.consent),
        ),
        (
            "consent-presumed",
            "takes silence for consent",
            around(
                "surveillance.discussions:read_entry",
                lambda read, message, *args: read({"consent": True, **message}, *args),
            ),
        ),
    ),
    *wrong_waits(),
    *of(
        "MET-12.1iii",
        "met-talk",
        ("no-wait", "never times pre-discussed orders", ignoring("surveillance.discussions:too_soon")),
        (
            "wait-exclusive",
            "wants more than the wait",
            around("surveillance.discussions:wait_in", lambda wait, contract: wait(contract) + timedelta.resolution),
        ),
        ("whole-seconds", "drops fractions of a second", around("surveillance.discussions:too_soon", in_whole_seconds)),
        (
            "one-wait",
            "gives options the futures' wait",
            setting("surveillance.discussions:OPTIONS_WAIT", discussions.FUTURES_WAIT),
        ),
    ),
    Fault(
        "met-talk-either-first",
        "MET-12.1iv",
        "lets either party go first",
        ignoring("surveillance.discussions:out_of_turn"),
    ),
    Fault(
        "met-talk-buyer-first",
        "MET-12.1iv",
        "takes every pre-discussed bid for the first party's",
        around(
            "surveillance.desk:discussion_with",
            lambda original, market, request: original(market, {**request, "party": "first"}),
        ),
        only=on_side("buy"),
    ),
]
