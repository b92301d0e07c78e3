"""Outcomes of the common order types: prevention, post-only, pegs and the feed."""

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.comparing import expect_side
from matchproof.protocol.feed import CAPABILITY, totals_of
from matchproof.protocol.outcome import new_prices
from matchproof.protocol.values import read_price, read_quantity, show
from matchproof.referee.model import OPPOSITE
from matchproof.scenario import Row, World, given, then
from matchproof.scenario.world import SIDE_NAMES, require

from .books import book_unchanged
from .endings import latest_about
from .fills import nothing_trades, only_fill
from .orders import new_order, next_number


@given("the last trade[ in {symbol}] was at {price}")
def last_trade(world: World, price: str, symbol: str | None = None) -> None:
    """Two orders of one lot, Last1, Last2 and so on, trade at this price. No other order may be in their way."""
    instrument = world.instrument(symbol)
    bid, offer, lot = f"Last{next_number(world)}", f"Last{next_number(world)}", show(instrument.lot)
    world.act(new_order(world, bid, "buy", lot, price, {"symbol": instrument.symbol}))
    world.act(new_order(world, offer, "sell", lot, price, {"symbol": instrument.symbol}))
    only_fill(world, lot, bid, price)
    for name in (bid, offer):
        del world.orders[name]


@then("{lots} lot[s] (is|are) taken off {order}")
def taken_off(world: World, lots: str, order: str) -> None:
    """Self-trade prevention reduced the order by so much, and it goes on."""
    world.check_not_refused()
    world.last.changes_stated.add(order)
    reduced = world.last.outcome.reduced.get(order, 0)
    if reduced != read_quantity(lots):
        raise Mismatch(f"{order} should be reported as reduced by {lots} lots, but was by {show(reduced)}.")


@then("{order} ends with {lots} lot[s] unfilled")
def ends_unfilled(world: World, order: str, lots: str) -> None:
    """So much was cancelled, or taken off it first. A new order that traded nothing may be rejected instead."""
    action, outcome = world.last, world.last.outcome
    action.endings_stated.add(order)
    action.changes_stated.add(order)
    ended = outcome.cancelled.get(order, 0) + outcome.reduced.get(order, 0)
    if order in outcome.rejected and action.request["op"] == "submit" and not any(order in k for k in outcome.fills):
        ended = read_quantity(action.request.get("quantity", "0"))
    elif order not in outcome.cancelled:
        raise Mismatch(f"{order} should end with {lots} lots unfilled, but was not reported as cancelled.")
    if ended != read_quantity(lots):
        raise Mismatch(f"{order} should end with {lots} lots unfilled, but did with {show(ended)}.")


@then("{order} does not trade with {other:order}")
def does_not_trade_with(world: World, order: str, other: str) -> None:
    """For outcomes that are otherwise open. A later step must still state the fills."""
    if lots := sum(each for key, each in world.last.outcome.fills.items() if {order, other} == set(key[:2])):
        raise Mismatch(f"{order} should not trade with {other}, but they traded {show(lots)} lots.")


@then("{order} is kept from trading")
def kept_from_trading(world: World, order: str) -> None:
    """Nothing traded, and the other side is as it was. The order or its revision was refused, or it was cancelled, or
    it rests where it crosses nothing that shows."""
    action, outcome = latest_about(world, order), world.last.outcome
    nothing_trades(world)
    action.endings_stated.add(order)
    action.changes_stated.add(order)
    if order in outcome.rejected and order not in outcome.cancelled:
        book_unchanged(world)
        return
    placed = world.orders[order]
    book, other = world.book(placed.symbol), OPPOSITE[placed.side]
    expect_side(action.books_before[placed.symbol][other], book[other], f"The {SIDE_NAMES[other]} should not change.")
    if book["buy"] and book["sell"] and book["buy"][0].price >= book["sell"][0].price:
        raise Mismatch(f"{order} should not rest where it crosses the book.")
    sides = action.books_before[placed.symbol][placed.side], book[placed.side]
    before, after = (sum(totals_of(each).values()) for each in sides)
    was_listed, is_listed = (order in {entry.id for entry in each} for each in sides)
    is_new = action.request["op"] == "submit"
    if order in outcome.cancelled:
        if is_new:
            ends_unfilled(world, order, action.request["quantity"])
        if after > before or is_listed:
            raise Mismatch(f"{order} was reported as cancelled, but is in the book.")
    elif is_new and after <= before and not action.request.get("hidden"):
        raise Mismatch(f"{order} was accepted and not cancelled, but is not in the book.")
    elif was_listed and not is_listed:
        raise Mismatch(f"{order} was revised and not cancelled, but is not in the book.")


@then("{order} is priced at {price}")
def priced_at(world: World, order: str, price: str) -> None:
    """The latest action gave a pegged order this price."""
    world.check_not_refused()
    world.last.changes_stated.add(order)
    given_prices = new_prices(world.last.events).get(order, [])
    if read_price(price) not in given_prices:
        got = f"was at {show(given_prices[-1])}" if given_prices else "was not"
        raise Mismatch(f"{order} should be reported as repriced at {price}, but {got}.")


@then("the feed[ for {symbol}] shows:", table="side:bid, price, lots")
def feed_shows(world: World, rows: list[Row], symbol: str | None = None) -> None:
    """The depth feed, applied in turn since the reset, has these totals. A row of 0 lots says that a price has gone."""
    require([CAPABILITY], world.client.claims)
    if world.feed is None:
        raise MatchproofError("a scenario that states the feed needs the tag @depth-feed, and an action before it")
    symbol = world.instrument(symbol).symbol
    for side in OPPOSITE:
        stated = {read_price(row["price"]): read_quantity(row["lots"]) for row in rows if row["side"] == side}
        standing_by = totals_of(world.bystanders.get(symbol, {}).get(side, []))
        if mismatch := world.feed.mismatch(symbol, side, stated | standing_by):
            raise mismatch
