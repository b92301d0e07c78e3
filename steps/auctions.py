"""Call auctions."""

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.comparing import difference, table_of
from matchproof.protocol.values import Quantity, read_price, read_quantity, show
from matchproof.scenario import Row, World, then, when


@when("a call starts[ in {symbol}]")
def call(world: World, symbol: str | None = None) -> None:
    """Nothing trades in the market until the call ends."""
    world.act({"op": "call", "symbol": world.instrument(symbol).symbol}, watch_books=True)


@when("the call[ in {symbol}] ends, with a reference price of {price}")
def uncross(world: World, price: str, symbol: str | None = None) -> None:
    """Holds the auction."""
    world.act({"op": "uncross", "symbol": world.instrument(symbol).symbol, "reference_price": price}, watch_books=True)


@then("the auction fills these, at ({price}|one price from {first:price} to {last:price}):", table="order, lots")
def auction_fills(world: World, rows: list[Row], price: str = "", first: str = "", last: str = "") -> None:
    """Each order's lots in all, on both sides, whoever it is paired with. No other order trades."""
    action = world.last
    if action.request["op"] != "uncross":
        raise MatchproofError("this step follows the end of a call")
    action.fills_stated = True
    expected = {row["order"]: read_quantity(row["lots"]) for row in rows}
    got: dict[str, Quantity] = {}
    for (buyer, seller, _), lots in action.outcome.fills.items():
        for name, side in ((buyer, "buy"), (seller, "sell")):
            if name in world.orders and world.orders[name].side != side:
                raise Mismatch(f"{name} is not an order to {side}, but a trade says so.")
            got[name] = got.get(name, 0) + lots
    if got != {name: lots for name, lots in expected.items() if lots}:
        pairs = {name: (expected.get(name, 0), got.get(name, 0)) for name in expected | got}
        table = [[name, world.size_before(name), *map(show, each), difference(*each)] for name, each in pairs.items()]
        raise Mismatch("The auction's fills differ.", table_of(["order", "resting", "expected", "got", ""], table))
    prices = sorted({key[2] for key in action.outcome.fills})
    low, high = sorted(map(read_price, (first or price, last or price)))
    if len(prices) > 1 or not all(low <= each <= high for each in prices):
        wanted = price or f"one price from {show(low)} to {show(high)}"
        raise Mismatch(f"The auction should trade at {wanted}, but did at {' and '.join(map(show, prices))}.")
