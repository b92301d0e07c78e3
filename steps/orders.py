"""Entering, cancelling and revising orders."""

from dataclasses import dataclass
from decimal import Decimal

from matchproof.errors import Mismatch
from matchproof.protocol import Message
from matchproof.protocol.values import EXACT, show, show_time
from matchproof.rulebook.terms import TERMS as DECLARED_TERMS
from matchproof.scenario import Row, World, given, when
from matchproof.scenario.kinds import KINDS, choice
from matchproof.scenario.phrases import PhraseList
from matchproof.scenario.transposing import QUARTERS

from .clock import after

KINDS["field"] = choice({"user ID": "user_id", "account": "account", "CTI": "cti", "origin": "origin"})

KINDS["stop"] = choice({"stop": "stop-market", "stop-limit": "stop-limit", "trailing stop": "trailing-stop"})

TERMS = PhraseList("terms", "an order's terms", joined=", ".join)
CHANGES = PhraseList("changes", "what a revision changes")
CHANGES.add_field("{lots} lot[s]", "quantity")
CHANGES.add_field("a price of {price}", "price")
CHANGES.add_field("the account {text}", "account")
# Before "good till date", which would otherwise be written for half of it.
TERMS.add_field("good for {seconds} second[s]", "expires", {"time_in_force": "gtd"})
for term in DECLARED_TERMS:
    TERMS.add_field(term.phrase, term.field, term.fixed_fields)
    if term.revisable:
        CHANGES.add_field(term.phrase, term.field, term.fixed_fields)
TERMS.add("as a {stop} order", lambda stop: {"type": stop})
TERMS.add_field("in {symbol}", "symbol")
TERMS.add("with no {field}", lambda field: {field: None})
TERMS.add_any_field("with the field {name} set to {value}")
CHANGES.add_any_field("the field {name} set to {value}")


@dataclass
class Numbering:
    """Gives each order an account and a user of its own, so that self-trade prevention never applies."""

    orders: int = 0


def next_number(world: World) -> int:
    numbering = world.state(Numbering)
    numbering.orders += 1
    return numbering.orders


def new_order(world: World, name: str, side: str, lots: str, price: str | None, terms: Message | None) -> Message:
    terms = terms or {}
    instrument = world.instrument(terms.get("symbol"))
    request = {"op": "submit", "id": name, "symbol": instrument.symbol, "side": side, "quantity": lots}
    request |= {"type": "market"} if price is None else {"price": price}
    request["trader"] = name
    if instrument.contract.field_patterns:
        request |= instrument.contract.order_fields(next_number(world))
    if isinstance(life := terms.get("expires"), Decimal) and world.now is not None:
        terms = terms | {"expires": show_time(after(world.now, life))}
    return {field: value for field, value in (request | terms).items() if value is not None}


@given("these {side:bids}, in order of entry:", table="order, price, lots, [terms]")
def resting_orders(world: World, side: str, rows: list[Row]) -> None:
    """Enters orders that must each be taken, and must not trade."""
    world.act_quietly(
        [new_order(world, row["order"], side, row["lots"], row["price"], row.get("terms")) for row in rows]
    )


def ladder(world: World, count: int, side: str, start: str) -> list[str]:
    """Prices a tick apart, which get worse as they go."""
    tick = world.instrument().tick or QUARTERS.tick
    return [show(EXACT.fma(-tick if side == "buy" else tick, place, Decimal(start))) for place in range(count)]


@given(
    "{count} {side:bids} of {lots} lot[s] each (at {price}|one tick apart from {start:price})"
    "[, numbered from {first:count}]"
)
def many_orders(
    world: World, count: int, side: str, lots: str, price: str = "", start: str = "", first: int = 1
) -> None:
    """Enters many orders, N1, N2 and so on. Those a tick apart get worse as they go."""
    prices = [price] * count if price else ladder(world, count, side, start)
    world.act_quietly([new_order(world, f"N{n}", side, lots, each, None) for n, each in enumerate(prices, first)])


@when("{order} {side:buys} {lots} at ({price}|market)[, {terms}]")
def submit(
    world: World, order: str, side: str, lots: str, price: str | None = None, terms: Message | None = None
) -> None:
    """Enters an order."""
    world.act(new_order(world, order, side, lots, price, terms), watch_books=True)


@when("{order} {side:buys} {lots}, {terms}")
def submit_unpriced(world: World, order: str, side: str, lots: str, terms: Message) -> None:
    """Enters an order whose terms say how it is priced, such as a pegged one."""
    submit(world, order, side, lots, None, terms)


@when("{order} {side:buys} {funds:money} worth at market[, {terms}]")
def submit_for_funds(world: World, order: str, side: str, funds: str, terms: Message | None = None) -> None:
    """Enters a market order that is sized in money. A cancellation of what it does not spend need not be stated."""
    submit(world, order, side, "", None, {"quantity": None, "funds": funds} | (terms or {}))
    if order not in world.last.outcome.rejected:
        world.last.endings_stated.add(order)
        world.last.changes_stated.add(order)


@when("{order} cancels")
def cancel(world: World, order: str) -> None:
    """Cancels an order. Unless that is refused, all that was left must be reported as cancelled."""
    left = world.orders[order].remaining if order in world.orders else 0
    action = world.act({"op": "cancel", "id": order}, watch_books=True)
    if order in action.outcome.rejected:
        return
    action.endings_stated.add(order)
    cancelled = action.outcome.cancelled.get(order, 0)
    if not left:
        raise Mismatch(f"{order} is not resting, so its cancel should be refused; it was not.")
    if cancelled != left:
        raise Mismatch(f"{order} had {show(left)} lots left, but {show(cancelled)} were reported as cancelled.")


@when("{order} revises to {changes}")
def revise(world: World, order: str, changes: Message) -> None:
    """Revises an order. The lots are its new remaining total."""
    world.act({"op": "revise", "id": order, **changes}, watch_books=True)
