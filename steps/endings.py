"""Orders that are taken, refused or cancelled."""

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.values import read_quantity, show
from matchproof.scenario import World, then
from matchproof.scenario.world import Action

from .books import book_agrees, book_unchanged
from .clock import note_expiries
from .fills import nothing_trades


def latest_about(world: World, order: str) -> Action:
    if world.last.subject != order:
        raise MatchproofError(f"the latest action was not about {order}")
    return world.last


@then("{order} is accepted")
def accepted(world: World, order: str) -> None:
    """The order, or its revision or cancel, was taken."""
    latest_about(world, order)
    world.check_not_refused()


@then("{order} is refused")
def refused(world: World, order: str) -> None:
    """The order, or its revision or cancel, was rejected. Nothing traded, and no book changed."""
    action = latest_about(world, order)
    if order not in action.outcome.rejected:
        raise Mismatch(f"{action.about(order)} should be refused, but was not.")
    if order in action.outcome.revised or order in action.outcome.cancelled:
        raise Mismatch(f"{order} was reported as rejected, but also as revised or cancelled.")
    action.endings_stated.add(order)
    nothing_trades(world)
    book_unchanged(world)


@then("{lots} lot[s] of {order} (is|are) cancelled")
def lots_cancelled(world: World, lots: str, order: str) -> None:
    """The latest action ended the order with so much unfilled, hidden volume included."""
    world.check_not_refused()
    world.last.endings_stated.add(order)
    cancelled = world.last.outcome.cancelled.get(order, 0)
    if cancelled != read_quantity(lots):
        raise Mismatch(f"{lots} lots of {order} should be reported as cancelled, but {show(cancelled)} were.")


@then("{order} is killed")
def killed(world: World, order: str) -> None:
    """The order was rejected or wholly cancelled. Nothing traded, and no book changed."""
    action = latest_about(world, order)
    nothing_trades(world)
    note_expiries(world, action)
    if "funds" not in action.request and order not in action.outcome.rejected:
        parts = action.request.get("legs", [action.request])
        lots_cancelled(world, show(sum(read_quantity(part.get("quantity", "0")) for part in parts)), order)
    action.endings_stated.add(order)
    book_unchanged(world)


@then("{order} is killed or waits")
def killed_or_waits(world: World, order: str) -> None:
    """For an order that cannot trade yet. Nothing traded; if it waits, it need not show in the book."""
    outcome = latest_about(world, order).outcome
    if order in outcome.rejected or order in outcome.cancelled:
        killed(world, order)
    else:
        nothing_trades(world)


@then("{order} has ended by now")
def has_ended(world: World, order: str) -> None:
    """The latest action, or an earlier one, reported the end of the order."""
    action = world.last
    action.endings_stated.add(order)
    left = world.orders[order].remaining if order in world.orders else 0
    if left and order not in action.outcome.rejected:
        raise Mismatch(f"{order} should have ended, but {show(left)} lots were never reported as cancelled.")


@then("{order} rests or is refused")
def rests_or_refused(world: World, order: str) -> None:
    """For orders that an engine need not take. Either way, nothing traded."""
    if order in latest_about(world, order).outcome.rejected:
        refused(world, order)
    else:
        nothing_trades(world)
        world.settle()
        book_agrees(world)
