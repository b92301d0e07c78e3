"""Session phases, trading hours, expiry and the 2008 migration."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol import Message
from matchproof.protocol.values import read_quantity, show
from matchproof.rulebook.contracts import Contract
from matchproof.scenario import Row, World, given, then
from matchproof.scenario.kinds import KINDS, choice, show_date

from .clock import advance_to, show_moment, states_expiries

PHASES = ("session-start", "pre-open", "open", "pre-close", "close", "session-close")
TRADING = ("open", "pre-close")
SECOND = timedelta(seconds=1)
BETWEEN_LOOKS = timedelta(hours=2)

KINDS["phase"] = choice({phase.replace("session-", "session "): phase for phase in PHASES})
KINDS["trading"] = choice({"trading": True, "not trading": False})


def moments_to_look(world: World, edges: Iterable[datetime]) -> list[datetime]:
    """Each edge, the second before it, and every two hours from now to the last."""
    moments = {moment for edge in edges for moment in (edge - SECOND, edge)}
    if world.now is None or min(moments) < world.now:
        raise MatchproofError("set the clock to before the table's first time, as in 'Given the time is 6.00pm on ...'")
    start = world.now
    return sorted(moments | {start + BETWEEN_LOOKS * n for n in range((max(moments) - start) // BETWEEN_LOOKS + 1)})


def session_at(world: World, contract: Contract, moment: datetime) -> Message:
    advance_to(world, moment)
    return world.ask({"op": "session", "contract": contract.name})


def expect_trade_date(session: Message, day: date, subject: str) -> None:
    if session.get("trade_date") != day.isoformat():
        got = session.get("trade_date", "missing")
        raise Mismatch(f"{subject} should be in the session for {show_date(day)}, but the trade date is {got}.")


@then("{contract} (pass|passes) through these phases:", table="phase, from:moment, [trade date:date]")
def passes_through(world: World, contract: Contract, rows: list[Row]) -> None:
    """Moves the clock through the table. Each phase begins on the second, and lasts until the next."""
    for moment in moments_to_look(world, [row["from"] for row in rows]):
        session, subject = session_at(world, contract, moment), f"At {show_moment(moment)}, {contract.title}"
        row = next((row for row in reversed(rows) if row["from"] <= moment), None)
        if row is None:
            if moment == rows[0]["from"] - SECOND and session["phase"] == rows[0]["phase"]:
                raise Mismatch(f"{subject} should not yet be in the phase {session['phase']}.")
        elif session["phase"] != row["phase"]:
            raise Mismatch(f"{subject} should be in the phase {row['phase']}, not {session['phase']}.")
        elif "trade date" in row:
            expect_trade_date(session, row["trade date"], subject)


@then(
    "until {end:moment}, the only trading hours of {contract} are:",
    table="trade date:date, open:moment, close:moment",
)
def only_hours(world: World, end: datetime, contract: Contract, rows: list[Row]) -> None:
    """Moves the clock to the end. The phase is open or pre-close in these hours, to the second, and in no others."""
    edges = [row[edge] for row in rows for edge in ("open", "close")]
    for moment in moments_to_look(world, [*edges, end]):
        session, subject = session_at(world, contract, moment), f"At {show_moment(moment)}, {contract.title}"
        row = next((row for row in rows if row["open"] <= moment < row["close"]), None)
        if (session["phase"] in TRADING) != bool(row):
            raise Mismatch(f"{subject} should {'' if row else 'not '}be trading, but the phase is {session['phase']}.")
        if row:
            expect_trade_date(session, row["trade date"], subject)


@then("{contract} (is|are) {state:trading}[ for trade date {day:date}]")
def is_trading(world: World, contract: Contract, state: bool, day: date | None = None) -> None:
    """Whether the phase is now open or pre-close."""
    session = world.ask({"op": "session", "contract": contract.name})
    assert world.now is not None
    subject = f"At {show_moment(world.now)}, {contract.title}"
    if (session["phase"] in TRADING) != state:
        raise Mismatch(f"{subject} should {'' if state else 'not '}be trading, but the phase is {session['phase']}.")
    if day:
        expect_trade_date(session, day, subject)


@then("{lots} lot[s] of {order} expire[s]")
def lots_expire(world: World, lots: str, order: str) -> None:
    """The latest move of the clock ended the order with so much unfilled, hidden volume included."""
    if not states_expiries(world):
        raise MatchproofError("a scenario that states an expiry needs the tag @sessions")
    world.last.endings_stated.add(order)
    expired = world.last.outcome.cancelled.get(order, 0)
    if expired != read_quantity(lots):
        raise Mismatch(f"{lots} lots of {order} should be reported as expired, but {show(expired)} were.")
    kinds = {each["event"] for each in world.last.events if each.get("id") == order}
    if "expires" in world.orders.fields and "expired" not in kinds:
        raise Mismatch(f"{order} should be reported as expired, but was reported as cancelled.")


@given("these are confirmed for the migration:", table="trader:order, user id:order")
def confirmed(world: World, rows: list[Row]) -> None:
    """The trader mnemonics and user IDs that are carried over to NYSE Liffe."""
    if world.opened:
        raise MatchproofError("traders are confirmed before the first order")
    world.reset_fields["confirmed"] = {
        "traders": list(dict.fromkeys(row["trader"] for row in rows)),
        "user_ids": list(dict.fromkeys(row["user id"] for row in rows)),
    }
