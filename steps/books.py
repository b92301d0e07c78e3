"""What the public book and an order's status show."""

from functools import partial

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.comparing import expect_side
from matchproof.protocol.outcome import Entry
from matchproof.protocol.values import Quantity, read_price, read_quantity, show
from matchproof.scenario import Row, World, then
from matchproof.scenario.world import SIDE_NAMES


def expect_book_side(world: World, side: str, symbol: str | None, expected: list[Entry]) -> None:
    """Compare one side. The other must be empty too if, by the engine's own events, nothing rests there."""
    symbol = world.instrument(symbol).symbol
    book = world.book(symbol)
    world.check_not_refused()
    expect_side(expected, book[side], f"The {SIDE_NAMES[side]} differ.")
    other = "sell" if side == "buy" else "buy"
    if not any(each.remaining > 0 for each in world.orders.values() if (each.symbol, each.side) == (symbol, other)):
        expect_side([], book[other], f"There should be no {SIDE_NAMES[other]}.")


def expect_hidden_on_cancel(world: World, order: str, total: Quantity) -> None:
    outcome = world.act({"op": "cancel", "id": order}).outcome
    world.last.endings_stated.add(order)
    if outcome.cancelled.get(order) != total:
        found = show(outcome.cancelled.get(order, 0))
        raise Mismatch(f"{order} should have {show(total)} lots in all, but cancelling it returned {found}.")


@then("the {side:bids}[ in {symbol}] are:", table="order, price, lots, [hidden:lots]")
def side_is(world: World, side: str, rows: list[Row], symbol: str | None = None) -> None:
    """One whole side of the public book, best first. Hidden lots are read from the order's status, or else by
    cancelling the order after the last step."""
    entries = [Entry(row["order"], read_price(row["price"]), read_quantity(row["lots"])) for row in rows]
    expect_book_side(world, side, symbol, entries)
    for row in rows:
        if "hidden" in row:
            total = read_quantity(row["lots"]) + read_quantity(row["hidden"])
            if world.claims("order-status"):
                order_status(world, row["order"], show(total), row["lots"])
            else:
                world.closing_checks.append(partial(expect_hidden_on_cancel, world, row["order"], total))


@then("the only {side:bid} is {order} for {lots} at {price}")
def only_entry(world: World, side: str, order: str, lots: str, price: str) -> None:
    """The same, for a side with one order."""
    side_is(world, side, [{"order": order, "price": price, "lots": lots}])


@then("there are no {side:bids}[ in {symbol}]")
def side_is_empty(world: World, side: str, symbol: str | None = None) -> None:
    """One side of the public book is empty."""
    expect_book_side(world, side, symbol, [])


@then("the book[ in {symbol}] is empty")
def book_is_empty(world: World, symbol: str | None = None) -> None:
    """Both sides are empty."""
    for side, entries in world.book(world.instrument(symbol).symbol).items():
        expect_side([], entries, f"There should be no {SIDE_NAMES[side]}.")


@then("the book is unchanged")
def book_unchanged(world: World) -> None:
    """Every market's public book is as it was before the latest action."""
    if world.instruments and not world.last.books_before:
        raise MatchproofError("this step follows a When step")
    for symbol, before in world.last.books_before.items():
        for side, entries in world.book(symbol).items():
            expect_side(before[side], entries, f"The {SIDE_NAMES[side]} should not have changed.")


@then("the book shows what each order has left")
def book_agrees(world: World) -> None:
    """For fills that depend on an open reading: ordinary orders show their size less their fills, in turn."""
    for symbol in world.instruments:
        for side, entries in world.book(symbol).items():
            expected = [
                Entry(name, each.price, each.remaining)
                for name, each in world.orders.items()
                if (each.symbol, each.side) == (symbol, side) and each.remaining and each.price is not None
            ]
            expected.sort(key=lambda entry: entry.price, reverse=side == "buy")
            expect_side(expected, entries, f"The {SIDE_NAMES[side]} do not agree with the fills.")


@then("{order} has {lots} lot[s] left[, showing {visible:lots}]")
def order_status(world: World, order: str, lots: str, visible: str | None = None) -> None:
    """The order's status. Unless stated, all that is left shows."""
    reply = world.ask({"op": "order", "id": order})
    expected = [lots, visible or lots]
    got = [reply["remaining"], reply["visible"]]
    if list(map(read_quantity, got)) != list(map(read_quantity, expected)):
        raise Mismatch(
            "{} should have {} lots left, showing {}, but has {}, showing {}.".format(order, *expected, *got)
        )
