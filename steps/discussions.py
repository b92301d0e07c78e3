"""Pre-discussed trades: as records for a surveillance tool, and as orders for an engine."""

from dataclasses import dataclass, field, replace
from datetime import timedelta
from decimal import Decimal

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol import Message
from matchproof.protocol.codec import excerpt
from matchproof.protocol.placed import Placed
from matchproof.protocol.values import show_time
from matchproof.rulebook.contracts import Contract
from matchproof.scenario import Row, World, given, then, when
from matchproof.scenario.kinds import KINDS, choice

from .orders import new_order

KINDS.update(
    party=choice({"first": "first", "second": "second"}),
    principal=choice(
        {
            "a customer who consents": {"origin": "1", "consent": True},
            "a customer who does not consent": {"origin": "1", "consent": False},
            "a customer who was not asked": {"origin": "1"},
            "its own account": {"origin": "2"},
        }
    ),
    permitted=choice({"permitted": True, "not permitted": False}),
)


@dataclass
class Discussion:
    """The pre-discussed trade in hand. The next record or order after a verdict starts another."""

    number: int = 1
    question: Message | None = None
    refusals: list[str] = field(default_factory=list)


@given(
    "this record of a pre-discussed trade in {contract}:", table="party, second of entry:number, acting for:principal"
)
def on_record(world: World, contract: Contract, rows: list[Row]) -> None:
    """A row for each party. Seconds count from five minutes before the scenario's clock."""
    if world.now is None:
        raise MatchproofError("no clock is running yet: start with a step such as 'Given the time is ...'")
    if sorted(row["party"] for row in rows) != ["first", "second"]:
        raise MatchproofError("the table needs one row for the first party and one for the second")
    question: Message = {"op": "review-discussion", "contract": contract.name}
    for row in rows:
        entered = world.now + timedelta(minutes=-5, microseconds=int(Decimal(row["second of entry"]).scaleb(6)))
        question[row["party"]] = {"time": show_time(entered), **row["acting for"]}
    world.state(Discussion).question = question


@when("{order}, the {party} party, {side:buys} {lots} at {price} for {principal}")
def discussed_order(world: World, order: str, party: str, side: str, lots: str, price: str, principal: Message) -> None:
    """Enters one order of a pre-discussed trade. If the engine refuses it, that is its verdict."""
    discussion = world.state(Discussion)
    name = f"D{discussion.number}"
    discussion.question = {"op": "discussion", "discussion": name}
    request = new_order(world, order, side, lots, price, {"discussion": name, "party": party, **principal})
    action = world.act(request | {"op": "submit-discussed"}, watch_books=True)
    if order in action.outcome.rejected:
        action.endings_stated.add(order)
        world.orders.setdefault(order, replace(Placed.entered_by(request), remaining=0))  # a step may expect its fills
        discussion.refusals.append(f"{order} was refused: {action.outcome.rejected[order]}")
    elif order not in action.outcome.accepted:
        raise Mismatch(f"Order {order} was neither accepted nor rejected.")


@then("the pre-discussed trade is {permitted}")
def verdict_is(world: World, permitted: bool) -> None:
    """The engine's verdict. Where the trade is not permitted, the engine may refuse an order or let it trade."""
    discussion = world.state(Discussion)
    if discussion.question is None:
        raise MatchproofError("no pre-discussed trade has been recorded or entered")
    if discussion.refusals:
        reply: Message = {"permitted": False, "reason": discussion.refusals[0]}
    else:
        reply = world.ask(discussion.question)
    if permitted and not reply["permitted"]:
        reason = excerpt(reply.get("reason", "it gives no reason"))
        raise Mismatch(f"The pre-discussed trade keeps to the rules, but the engine objects: {reason}")
    if not permitted and reply["permitted"]:
        raise Mismatch("The pre-discussed trade breaks the rules, but the engine permits it.")
    if not permitted and "discussion" in world.last.request and not world.last.outcome.rejected:
        world.last.fills_stated = True
    discussion.number, discussion.question, discussion.refusals = discussion.number + 1, None, []
