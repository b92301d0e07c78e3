"""What an order's execution reports say."""

from matchproof.errors import MatchproofError, Mismatch, Unsupported
from matchproof.protocol import reports
from matchproof.protocol.engine import Message
from matchproof.protocol.values import read_quantity
from matchproof.scenario import World, given, then
from matchproof.scenario.kinds import KINDS, choice

KINDS["figure"] = choice({"CumQty": "cum_qty", "LeavesQty": "leaves_qty"})
KINDS["status"] = choice({each: each.replace(" ", "-") for each in ("new", "partially filled", "filled", "cancelled")})


@given("execution reports are asked for")
def ask_for_reports(world: World) -> None:
    """Each reply will list them. Over FIX they come anyway."""
    world.reset_fields["reports"] = True


def _given(world: World, name: str, order: str | None = None) -> Message:
    """The latest report, on one order or on any, which must have a field."""
    if not world.reset_fields.get("reports"):
        raise MatchproofError("a scenario that reads reports starts with 'And execution reports are asked for'")
    world.check_not_refused()
    own = [each for each in world.reports if order in (None, each["id"])]
    if not world.reports and world.client.fixed:
        raise Unsupported("a fixed environment cannot be asked for execution reports, and gave none")
    if not own:
        raise Mismatch(f"There has been no execution report{f' on {order}' if order else ''}.")
    if name not in own[-1]:
        raise Unsupported(f"the gateway's reports leave out {reports.FIELDS[name]}")
    return own[-1]


def _expect_kept(world: World, clause: str, name: str) -> None:
    _given(world, name)
    if clause in world.misreports:
        raise world.misreports[clause]


@then("{order} is reported with a {figure} of {lots}")
def reported_with(world: World, order: str, figure: str, lots: str) -> None:
    """In the latest report on it."""
    clause = reports.CUM if figure == "cum_qty" else reports.LEAVES
    _expect_kept(world, clause, "id")
    if read_quantity(got := _given(world, figure, order)[figure]) != read_quantity(lots):
        raise Mismatch(f"The latest report on {order} gives {reports.FIELDS[figure]} as {got}, not {lots}.")


@then("{order} is reported as {status}")
def reported_as(world: World, order: str, status: str) -> None:
    """The OrdStatus of the latest report on it. An order that came by a replace may be reported as replaced."""
    _expect_kept(world, reports.STATUS, "id")
    if (got := _given(world, "ord_status", order)["ord_status"]) not in (status, "replaced" * (status == "new")):
        raise Mismatch(f"The latest report on {order} gives OrdStatus (39) as {got}, not {status}.")


@then("each report gives its order's side, instrument and size")
def reports_are_of_their_orders(world: World) -> None:
    """So far. OrderQty counts what has traded."""
    _expect_kept(world, reports.ORDER, "side")


@then("each report gives its order's average price")
def reports_give_averages(world: World) -> None:
    """So far, and to the last digit given."""
    _expect_kept(world, reports.AVERAGE, "id")
    if not any(read_quantity(each.get("avg_px", "0")) for each in world.reports):
        raise Unsupported("the gateway's reports leave out AvgPx (6), or give it as 0")


@then("no two reports on an order share an ExecID")
def exec_ids_differ(world: World) -> None:
    """So far."""
    _expect_kept(world, reports.EXEC_ID, "exec_id")
