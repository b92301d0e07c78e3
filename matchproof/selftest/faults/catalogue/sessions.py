"""Mistakes in the metals' hours, in what each phase allows, and in the 2008 migration."""

from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Any

from matchproof.reference_engine import clock
from matchproof.reference_engine.sessions import phases, timetable
from matchproof.reference_engine.sessions.timetable import CLOSE, DAY, OPEN, PHASES, SESSION_CLOSE, TIMES
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, setting
from matchproof.selftest.faults.scopes import and_each_contract

SHIFTS = {"early": -timedelta(seconds=1), "late": timedelta(seconds=1)}
LAUNCH_DAY = date(2008, 9, 8)


def shifted(when: time, shift: timedelta) -> time:
    return (datetime.combine(LAUNCH_DAY, when) + shift).time()


def phase_moved(phase: str, shift: timedelta, *contracts: str) -> Change:
    moved = {each: TIMES[each] | {phase: shifted(TIMES[each][phase], shift)} for each in contracts}
    return entries("sessions.timetable:TIMES", moved)


def wrong_times() -> Iterator[Fault]:
    for word, shift in SHIFTS.items():
        for phase in PHASES:
            says = f"begins the {phase} phase a second {word}"
            yield Fault(f"met-{phase}-{word}", "MET-3.1", says, phase_moved(phase, shift, *TIMES))
            for each in TIMES if phase in (OPEN, CLOSE) else ():
                only = phase_moved(phase, shift, each)
                yield Fault(f"met-{phase}-{word}-{each}", "MET-3.1", f"{says}, in {each} only", only)


def without_session(lacks: Callable[[str, date], bool]) -> Change:
    return around(
        "sessions.timetable:timetable",
        lambda original, contract, day, readings: {} if lacks(contract, day) else original(contract, day, readings),
    )


def also_trading_on(extra: Callable[[date], bool]) -> Change:
    return around("clock:is_business_day", lambda original, day: original(day) or extra(day))


def closed_on(closed: date) -> Change:
    return setting("clock:HOLIDAYS", clock.HOLIDAYS | {closed})


def wrong_holidays() -> Iterator[Fault]:
    for day in sorted(clock.HOLIDAYS):
        yield Fault(
            f"met-open-on-{day}", "MET-4.1", f"trades on {day}", setting("clock:HOLIDAYS", clock.HOLIDAYS - {day})
        )
        for other in (day - DAY, day + DAY):
            yield Fault(f"met-closed-on-{other}", "MET-4.1", f"is closed on {other}", closed_on(other))
    for edge, name in ((CLOSE, "EARLY_CLOSES"), (OPEN, "LATE_OPENS")):
        target, table = f"sessions.timetable:{name}", getattr(timetable, name)
        for day, when in table.items():
            rest = {other: each for other, each in table.items() if other != day}
            yield Fault(f"met-usual-{edge}-{day}", "MET-4.1", f"keeps the usual {edge} on {day}", setting(target, rest))
            for word, shift in SHIFTS.items():
                moved = entries(target, {day: shifted(when, shift)})
                yield Fault(f"met-{edge}-{word}-{day}", "MET-4.1", f"has the {edge} a second {word} on {day}", moved)


def usual_hours_in(only: str) -> Change:
    def times(original: Any, contract: str, day: date, readings: Any) -> Any:
        if contract != only or not clock.is_business_day(day):
            return original(contract, day, readings)
        return {phase: timetable.usual_start(phase, when, day) for phase, when in TIMES[contract].items()}

    return around("sessions.timetable:timetable", times)


def clocks_fixed_at(hours: int) -> Change:
    zone = timezone(timedelta(hours=hours))
    return setting("sessions.timetable:in_new_york", lambda day, at: datetime.combine(day, at, zone).astimezone(UTC))


def calendar_dated(original: Any, contract: str, now: datetime, readings: Any) -> Any:
    session = original(contract, now, readings)
    return session._replace(trade_date=session.trade_date and now.astimezone(clock.NEW_YORK).date())


def taking_orders_in(extra: str) -> Change:
    return around(
        "sessions.phases:takes_orders", lambda takes, phase, readings: phase == extra or takes(phase, readings)
    )


def at_migration(spoil: Callable[[Any], None], *contracts: str) -> Change:
    """Do something to each price level as the orders are carried over."""

    def migrate(original: Any, market: Any, confirmed: Any) -> None:
        original(market, confirmed)
        for book in market.books.values():
            for side in book.sides.values() if book.instrument.contract in contracts else ():
                for level in side:
                    spoil(level)

    return around("sessions.migration:migrate", migrate)


def lose_flag(level: Any) -> None:
    level.holder = None


def flag_first(level: Any) -> None:
    level.holder = level.first()


def reverse_queue(level: Any) -> None:
    for order in reversed(list(level.queue.values())):
        level.send_back(order)


def only_first_confirmed(field: str) -> Change:
    return around(
        "sessions.migration:read_names",
        lambda original, confirmed, name: original(confirmed, name)[: 1 if name == field else None],
    )


def launching_late(contract: str) -> Fault:
    late = without_session(lambda each, day: each == contract and day <= LAUNCH_DAY)
    return Fault(f"met-launch-without-{contract}", "MET-1.1", f"starts {contract} a day late", late)


def resting_from_pre_open(fit: Any, market: Any, book: Any, order: Any) -> None:
    if not phases.is_trading(market, book) and order.time_in_force in ("ioc", "fok"):
        order.time_in_force = "day"
    fit(market, book, order)


FAULTS = [
    Fault(
        "met-pre-open-immediate-rests",
        "MET-3.1",
        "lets an immediate order from the pre-open rest after the open",
        around("sessions.phases:fit_to_phase", resting_from_pre_open),
    ),
    Fault(
        "met-launch-late",
        "MET-1.1",
        "starts with trade date 9 September 2008",
        without_session(lambda _, day: day <= LAUNCH_DAY),
    ),
    Fault(
        "met-launch-early",
        "MET-1.1",
        "starts with trade date 7 September 2008",
        also_trading_on(lambda day: day == LAUNCH_DAY - DAY),
    ),
    *map(launching_late, TIMES),
    Fault(
        "met-evening-trade-date",
        "MET-1.1",
        "gives an evening its calendar date, not the next day's",
        around("sessions.timetable:session_at", calendar_dated),
    ),
    Fault("met-traders-lost", "MET-2.2", "carries over only the first trader", only_first_confirmed("traders")),
    Fault("met-user-ids-lost", "MET-2.2", "carries over only the first user ID", only_first_confirmed("user_ids")),
    Fault(
        "met-migration-drops-orders",
        "MET-2.3",
        "cancels every order at the migration",
        setting("sessions.migration:is_carried_over", lambda order, confirmed: False),
    ),
    Fault("met-migration-drops-flag", "MET-2.3", "carries orders over unflagged", at_migration(lose_flag, *TIMES)),
    *(
        Fault(
            f"met-migration-drops-flag-{each}",
            "MET-2.3",
            f"carries orders over unflagged, in {each} only",
            at_migration(lose_flag, each),
        )
        for each in TIMES
    ),
    Fault("met-migration-new-flag", "MET-2.3", "flags the oldest order carried over", at_migration(flag_first, *TIMES)),
    Fault("met-migration-reorders", "MET-2.3", "reloads orders newest first", at_migration(reverse_queue, *TIMES)),
    *wrong_times(),
    Fault(
        "met-options-open-with-futures",
        "MET-3.1",
        "opens options at 7.16pm",
        phase_moved(OPEN, -timedelta(minutes=2), "gold-options", "silver-options"),
    ),
    Fault("met-always-summer-time", "MET-3.1", "keeps summer time all year", clocks_fixed_at(-4)),
    Fault("met-always-winter-time", "MET-3.1", "keeps winter time all year", clocks_fixed_at(-5)),
    *and_each_contract(
        Fault(
            "met-trades-in-pre-open",
            "MET-3.1",
            "matches orders in the pre-open",
            setting("sessions.phases:is_trading", lambda market, book: True),
        ),
        "mini-gold",
        "silver-options",
    ),
    *and_each_contract(
        Fault("met-orders-after-close", "MET-3.1", "takes orders after the close", taking_orders_in(CLOSE)),
        "mini-silver",
        "gold-options",
    ),
    Fault("met-no-uncross", "MET-3.1", "opens with a crossed book", ignoring("sessions.opening:uncross")),
    Fault(
        "met-day-orders-stay",
        "MET-3.1",
        "never expires a day order",
        setting("sessions.phases:outlives_the_day", lambda order: True),
    ),
    Fault(
        "met-gtc-orders-expire",
        "MET-3.1",
        "expires good-till-cancelled orders at the close",
        setting("sessions.phases:outlives_the_day", lambda order: False),
    ),
    Fault("met-friday-evening", "MET-3.1-week", "opens on Friday evening", also_trading_on(lambda d: d.weekday() == 5)),
    Fault(
        "met-saturday-evening",
        "MET-3.1-week",
        "opens on Saturday evening",
        also_trading_on(lambda day: day.weekday() == 6),
    ),
    Fault(
        "met-no-sunday-evening",
        "MET-3.1-week",
        "does not open on Sunday evening",
        without_session(lambda _, day: day.weekday() == 0),
    ),
    Fault("met-no-friday", "MET-3.1-week", "ends its week on Thursday", without_session(lambda _, d: d.weekday() == 4)),
    Fault("met-weekend-orders", "MET-3.1-week", "takes orders at the weekend", taking_orders_in(SESSION_CLOSE)),
    *wrong_holidays(),
    Fault(
        "met-short-new-years-eve",
        "MET-4.1",
        "closes at 1pm on New Year's Eve",
        entries("sessions.timetable:EARLY_CLOSES", {date(2008, 12, 31): time(13)}, adding=True),
    ),
    Fault(
        "met-late-after-thanksgiving",
        "MET-4.1",
        "opens at 6.00am after Thanksgiving",
        entries("sessions.timetable:LATE_OPENS", {date(2008, 11, 28): time(6)}, adding=True),
    ),
    *(
        Fault(f"met-no-short-days-{each}", "MET-4.1", f"has no short days in {each}", usual_hours_in(each))
        for each in TIMES
    ),
    Fault(
        "rq-date-by-calendar",
        "RQ-1.1-date",
        "starts reserved quantity at midnight, not with the Sunday evening session",
        setting("clock:trade_date", lambda now: now.astimezone(clock.NEW_YORK).date()),
    ),
]
