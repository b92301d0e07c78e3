"""What the latest action traded."""

from decimal import Decimal
from fractions import Fraction

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.comparing import ONLY_FRACTIONS, expect_fills, table_of
from matchproof.protocol.outcome import Fills
from matchproof.protocol.values import read_price, read_quantity, show
from matchproof.scenario import Row, World, then


def stated_fills(world: World) -> Fills:
    """The latest action's fills, which the calling step answers for."""
    action = world.last
    world.check_not_refused()
    action.fills_stated = True
    symbol = world.orders[action.subject].symbol if action.subject in world.orders else None
    for event in action.events:
        if event["event"] == "trade" and symbol and event.get("symbol", symbol) != symbol:
            raise Mismatch(f"A trade of {action.subject} names the symbol {event['symbol']!r}, not {symbol}.")
    return action.outcome.fills


def against_subject(world: World, order: str, price: str) -> tuple[str, str, Decimal]:
    """The buyer, seller and price of a fill between a resting order and the one that has just acted."""
    subject = world.last.subject
    if subject not in world.orders:
        raise MatchproofError("no order has just acted: name both parties with 'the only trades are:'")
    parties = (subject, order) if world.orders[subject].side == "buy" else (order, subject)
    return (*parties, read_price(price))


def expect_exactly(world: World, got: Fills, rows: list[tuple[tuple[str, str, Decimal], str]]) -> None:
    expected: Fills = {}
    for key, lots in rows:
        if read_quantity(lots):
            expected[key] = expected.get(key, 0) + read_quantity(lots)
    expect_fills(expected, got, world.last.subject, world.size_before, "The fills differ.")


@then("the only fills are:", table="order, price, lots")
def only_fills(world: World, rows: list[Row]) -> None:
    """The order that has just acted traded with these, and with no other."""
    got = stated_fills(world)
    expect_exactly(world, got, [(against_subject(world, row["order"], row["price"]), row["lots"]) for row in rows])


@then("the only fill is {lots} with {order} at {price}")
def only_fill(world: World, lots: str, order: str, price: str) -> None:
    """The same, for one fill."""
    only_fills(world, [{"order": order, "price": price, "lots": lots}])


@then("the only trades are:", table="buyer:order, seller:order, price, lots")
def only_trades(world: World, rows: list[Row]) -> None:
    """The same, naming both parties."""
    got = stated_fills(world)
    expect_exactly(world, got, [((row["buyer"], row["seller"], read_price(row["price"])), row["lots"]) for row in rows])


@then("nothing trades")
def nothing_trades(world: World) -> None:
    """The latest action caused no trade."""
    action = world.last
    expect_fills({}, action.outcome.fills, action.subject, world.size_before, "Nothing should trade.")


@then("{lots} lots trade, within these bounds:", table="order, price, at least:lots, at most:lots")
def fills_within(world: World, lots: str, rows: list[Row]) -> None:
    """For fills that depend on an open reading: whole lots, this total, these orders and no other."""
    got = stated_fills(world)
    bounds = {against_subject(world, row["order"], row["price"]): (row["at least"], row["at most"]) for row in rows}
    table, lot = [], read_quantity(show(world.instrument(world.orders[world.last.subject].symbol).lot))
    for key in dict.fromkeys([*bounds, *got]):
        (least, most), filled = bounds.get(key, ("0", "0")), got.get(key, 0)
        allowed = read_quantity(least) <= filled <= read_quantity(most) and not filled % lot
        order = key[key[0] == world.last.subject]
        table.append([str(order), show(key[2]), least, most, show(filled), "" if allowed else "outside"])
    total = sum(got.values())
    if total != read_quantity(lots) or any(row[-1] for row in table):
        header = ["order", "price", "at least", "at most", "got", ""]
        message = f"{lots} lots should trade within these bounds; {show(total)} did."
        pairs = [(got.get(key, 0), *map(read_quantity, each)) for key, each in bounds.items()]
        is_near = got.keys() <= bounds.keys() and all(least - lot < each < most + lot for each, least, most in pairs)
        if (
            is_near
            and round(Fraction(total, lot)) * lot == read_quantity(lots)
            and any(each % lot for each in got.values())
        ):
            raise Mismatch(f"{message} {ONLY_FRACTIONS}", table_of(header, table), "FND-quantity")
        raise Mismatch(message, table_of(header, table))


@then("every resting order fills wholly at its own price")
def all_fill(world: World) -> None:
    """For deep books: each order on the other side traded in full."""
    got = stated_fills(world)
    arriving = world.orders[world.last.subject]
    expect_exactly(
        world,
        got,
        [
            (against_subject(world, name, show(placed.price)), world.size_before(name))
            for name, placed in world.orders.items()
            if placed.side != arriving.side and placed.symbol == arriving.symbol and placed.price is not None
        ],
    )


@then("the average price is {price}")
def average_price(world: World, price: str) -> None:
    """The latest action's trades average to this, weighted by size."""
    fills = world.last.outcome.fills
    if not fills:
        raise Mismatch(f"The average price should be {price}, but nothing traded.")
    average = sum(Fraction(key[2]) * lots for key, lots in fills.items()) / Fraction(sum(fills.values()))
    if average != Fraction(price):
        raise Mismatch(f"The average price should be {price}, but is {show(round(average, 12))}.")
