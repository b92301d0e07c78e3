"""Steps that hold an outcome to the rules instead of to stated figures. Saved failures are written in them."""

from dataclasses import dataclass

from matchproof.errors import MatchproofError
from matchproof.protocol import feed, reports
from matchproof.protocol.client import Exchange
from matchproof.protocol.outcome import new_prices
from matchproof.referee import Referee
from matchproof.scenario import World, then
from matchproof.scenario.kinds import KINDS, choice
from matchproof.scenario.relations import RELATIONS, Relation

KINDS["change"] = choice({relation.phrase: relation for relation in RELATIONS})


@dataclass
class Judging:
    referee: Referee | None = None
    exchanges_seen: int = 0


def exchanges(world: World) -> list[Exchange]:
    if world.client.transcript is None or not world.opened:
        raise MatchproofError("nothing has been sent yet that this step could be about")
    return world.client.transcript


def judge_so_far(world: World) -> Referee:
    judging, client = world.state(Judging), world.client
    if judging.referee is None:
        claims = client.claims - {feed.CAPABILITY, reports.CAPABILITY}  # the world follows these itself
        judging.referee = Referee(claims=claims, pins=client.pins, at_extremes=client.at_extremes)
    for request, reply in exchanges(world)[judging.exchanges_seen :]:
        judging.exchanges_seen += 1
        if breach := judging.referee.observe(request, reply or {}):
            raise breach
        if fields := judging.referee.lawless:
            raise MatchproofError(f"no rule that the suite knows says what {fields[0]} does: state the outcome instead")
    return judging.referee


@then("the outcome is within the rules")
def within_the_rules(world: World) -> None:
    """The latest action's outcome, and the book after it, are ones that some reading of the notices allows."""
    action = world.last
    action.fills_stated = True
    action.endings_stated |= {*action.outcome.rejected, *action.outcome.cancelled}
    action.changes_stated |= {*action.outcome.reduced, *new_prices(action.events)}
    judge_so_far(world)
    for symbol in world.instruments:
        world.book(symbol)
    if world.claims("order-status") and len(world.orders) <= 26:
        for name in world.orders:
            world.ask({"op": "order", "id": name})
    judge_so_far(world)


@then("the odd lots fit one known reading")
def odd_lots_fit(world: World) -> None:
    """After that step: one reading of the open points gives every pro rata fill so far, to the lot."""
    if misplaced := judge_so_far(world).take_misplaced():
        raise misplaced


@then("the outcome is the same {change}")
def same_outcome(world: World, change: Relation) -> None:
    """Plays the whole scenario again with this change, and compares. It comes last."""
    world.settle()
    requests, replies = zip(*((each.request, each.reply or {}) for each in exchanges(world)), strict=True)
    world.feed = None  # it does not see the second playing
    change.check(world.client, requests, replies)
