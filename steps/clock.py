"""Times of day on New York's clocks, and setting or moving the virtual clock to one."""

import re
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from matchproof.errors import MatchproofError
from matchproof.protocol.values import read_quantity, show_time
from matchproof.scenario import World, given, when
from matchproof.scenario.kinds import KINDS, Kind, read_date, show_date
from matchproof.scenario.world import Action

NEW_YORK = ZoneInfo("America/New_York")


def read_clock(text: str) -> time:
    """A time with no zone, from "7.16pm" or "7.15.59pm". One such as "23:16 UTC" keeps its zone."""
    hour, minute, second = [*map(int, re.findall(r"[0-9]+", text)), 0][:3]
    in_utc = text.endswith("UTC")
    if minute > 59 or second > 59 or hour not in (range(24) if in_utc else range(1, 13)):
        raise ValueError(f"{text} is not a time of day")
    if in_utc:
        return time(hour, minute, second, tzinfo=UTC)
    return time(hour % 12 + 12 * text.endswith("pm"), minute, second)


def show_clock(clock: time) -> str:
    if clock.tzinfo is not None:
        return f"{clock:%H:%M:%S} UTC".replace(":00 ", " ")
    seconds = f".{clock.second:02d}" if clock.second else ""
    return f"{clock.hour % 12 or 12}.{clock.minute:02d}{seconds}{'pm' if clock.hour >= 12 else 'am'}"


KINDS["clock"] = Kind(
    r"[0-9]{1,2}(?:\.[0-9]{2}){1,2}[ap]m|[0-9]{2}(?::[0-9]{2}){1,2} UTC",
    "a time of day, such as 7.16pm or 7.15.59pm in New York, or 23:16 UTC",
    read_clock,
    show_clock,
)


def read_moment(text: str) -> datetime:
    clock_text, _, day = text.partition(" on ")
    clock = read_clock(clock_text)
    return datetime.combine(read_date(day), clock, clock.tzinfo or NEW_YORK).astimezone(UTC)


KINDS["moment"] = Kind(
    f"(?:{KINDS['clock'].pattern}) on {KINDS['date'].pattern}", "such as 7.16pm on 7 September 2008", read_moment
)


def moment_at(world: World, clock: time, day: date | None = None, zone: ZoneInfo = NEW_YORK) -> datetime:
    """A time of day on a date; without one, on the date that the scenario's clock shows in that zone."""
    if day is None:
        if world.now is None:
            raise MatchproofError("no clock is running yet: give a date, or set up a market first")
        day = world.now.astimezone(clock.tzinfo or zone).date()
    return datetime.combine(day, clock, clock.tzinfo or zone).astimezone(UTC)


def after(moment: datetime, seconds: Decimal) -> datetime:
    return moment + timedelta(microseconds=int(seconds * 10**6))


def states_expiries(world: World) -> bool:
    """A scenario about sessions or dated orders must state each expiry. Any other lets an engine keep its hours."""
    return "sessions" in world.capabilities or "expires" in world.orders.fields


def show_moment(moment: datetime) -> str:
    """A moment in New York, as features spell it."""
    local = moment.astimezone(NEW_YORK)
    return f"{show_clock(local.time())} on {show_date(local.date())}"


def note_expiries(world: World, action: Action) -> None:
    if not states_expiries(world):
        return
    for event in action.events:
        if event["event"] == "expired":
            order, cancelled = event["id"], action.outcome.cancelled
            cancelled[order] = cancelled.get(order, 0) + read_quantity(event["quantity"])


def advance_to(world: World, moment: datetime) -> Action:
    """Move the clock on. Later steps must state whatever that causes."""
    if world.now is None:
        raise MatchproofError("no clock is running yet: set up a market first")
    if moment < world.now:
        raise MatchproofError(f"the clock cannot go back from {show_moment(world.now)} to {show_moment(moment)}")
    action = world.act({"op": "advance", "time": show_time(moment)}, watch_books=True)
    world.now = moment
    note_expiries(world, action)
    return action


@given("the time is {clock}[ on {day:date}]")
def time_is(world: World, clock: time, day: date | None = None) -> None:
    """Before anything is sent, sets the time at which the scenario starts. Afterwards, moves the clock on."""
    moment = moment_at(world, clock, day)
    if world.opened:
        advance_to(world, moment)
    else:
        world.now = moment


@when("the clock reaches {clock}[ on {day:date}]")
def clock_reaches(world: World, clock: time, day: date | None = None) -> None:
    """Moves the virtual clock on to a time of day, on the same date unless another is given."""
    advance_to(world, moment_at(world, clock, day))
