"""The prices that the latest action published."""

from datetime import datetime, time
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.codec import excerpt
from matchproof.protocol.comparing import table_of
from matchproof.protocol.values import read_price, read_quantity, show, show_time
from matchproof.scenario import Row, World, then
from matchproof.scenario.kinds import KINDS, Kind

from ..clock import moment_at
from .listing import LONDON, Settled, listing_of

PUBLISHED = ("settlement", "closing")


class Bounds(NamedTuple):
    least: Decimal
    most: Decimal
    optional: bool

    @classmethod
    def read(cls, text: str) -> "Bounds":
        least, _, most = text.removesuffix(" or none").partition(" to ")
        return cls(read_price(least), read_price(most or least), text.endswith("none"))

    def allow(self, prices: list[Decimal]) -> bool:
        return len(prices) == 1 and self.least <= prices[0] <= self.most if prices else self.optional

    def __str__(self) -> str:
        span = show(self.least) if self.least == self.most else f"{show(self.least)} to {show(self.most)}"
        return span + " or none" * self.optional


Expected = dict[tuple[str, str], Bounds]  # by symbol and kind of price

_PRICE = KINDS["price"].pattern
KINDS["price_bounds"] = Kind(
    f"{_PRICE}(?: to {_PRICE})?(?: or none)?",
    "a price, or bounds such as 10.00 to 10.50, perhaps with 'or none'",
    Bounds.read,
)


def prices_sent(world: World, kind: str) -> dict[str, list[Decimal]]:
    """The latest action's prices of one kind, by symbol. Saying one price twice is no fault."""
    action = world.last
    if "symbol" in action.request and action.subject in action.outcome.rejected.keys() - action.endings_stated:
        reason = excerpt(action.outcome.rejected[action.subject])
        raise Mismatch(f"The {action.request['op']} request should be taken, but was refused: {reason}")
    sent: dict[str, list[Decimal]] = {}
    for event in action.events:
        if event["event"] == f"{kind}-price" and read_price(event["price"]) not in sent.get(event["symbol"], ()):
            sent.setdefault(event["symbol"], []).append(read_price(event["price"]))
    return sent


def drop_repeats(world: World, expected: Expected, got: dict[tuple[str, str], list[Decimal]]) -> None:
    """An engine may display again the settlement price that already stands for the day."""
    assert world.now is not None
    standing, today = world.state(Settled).standing, world.now.date()
    for (symbol, kind), prices in got.items():
        if kind != "settlement":
            continue
        if prices[0] == standing.get((symbol, today)) and (len(prices) > 1 or (symbol, kind) not in expected):
            del prices[0]
        if prices:
            standing[symbol, today] = prices[-1]


def expect_prices(world: World, kinds: tuple[str, ...], expected: Expected, message: str) -> None:
    got = {(symbol, kind): each for kind in kinds for symbol, each in prices_sent(world, kind).items()}
    drop_repeats(world, expected, got)
    rows = []
    for key in dict.fromkeys([*expected, *got]):
        bounds, prices = expected.get(key), got.get(key, [])
        right = bounds.allow(prices) if bounds else not prices
        rows.append([*key, str(bounds or "none"), ", ".join(map(show, prices)) or "none", "" if right else "differs"])
    if any(row[-1] for row in rows):
        raise Mismatch(message, table_of(["market", "price", "expected", "got", ""], rows))


@then("the only prices published are:", table="market:symbol, [settlement:price_bounds], [closing:price_bounds]")
def only_published(world: World, rows: list[Row]) -> None:
    """The latest action published these settlement and closing prices, and no other."""
    expected = {(row["market"], kind): row[kind] for row in rows for kind in PUBLISHED if kind in row}
    expect_prices(world, PUBLISHED, expected, "The published prices differ.")


@then("{symbol} alone settles, at {bounds:price_bounds}")
def settles_at(world: World, symbol: str, bounds: Bounds) -> None:
    """The same, for one settlement price."""
    only_published(world, [{"market": symbol, "settlement": bounds}])


@then("no price is published")
def nothing_published(world: World) -> None:
    """The latest action published no settlement price and no closing price."""
    expect_prices(world, PUBLISHED, {}, "No price should be published.")


@then("the clearing house is sent (nothing|{bounds:price_bounds} for {symbol})")
def clearing_house_sent(world: World, bounds: Bounds | None = None, symbol: str = "") -> None:
    """All that the latest action transmitted."""
    expected = {} if bounds is None else {(symbol, "clearing"): bounds}
    expect_prices(world, ("clearing",), expected, "What was sent to the clearing house differs.")


@then("the exchange's price is refused")
def request_refused(world: World) -> None:
    """The amendment was rejected. Nothing was published or transmitted."""
    action = world.last
    if action.subject not in action.outcome.rejected:
        raise Mismatch(f"The {action.request['op']} request should be refused, but was not.")
    action.endings_stated.add(action.subject)
    nothing_published(world)
    clearing_house_sent(world)


@then("the report is taken or refused")
def taken_or_refused(world: World) -> None:
    """For a report that an engine has no use for. Either way, no price was published."""
    world.last.endings_stated.add(world.last.subject)
    nothing_published(world)


@then("the settlement range of {symbol} runs from {start:clock} to {end:clock} and holds {lots} lot[s]")
def range_is(world: World, symbol: str, start: time, end: time, lots: str) -> None:
    """The day's range in London time, and the volume that has traded in it."""
    reply = world.ask({"op": "settlement-range", "symbol": symbol})
    try:
        got = [show_time(datetime.fromisoformat(reply[name])) for name in ("start", "end")]
    except ValueError:
        raise Mismatch(f"The range runs from {reply['start']} to {reply['end']}, which are not both times.") from None
    got.append(show(read_quantity(reply["quantity"])))
    expected = [*(show_time(moment_at(world, each, zone=LONDON)) for each in (start, end)), show(read_quantity(lots))]
    if got != expected:
        named = zip(("start", "end", "lots"), expected, got, strict=True)
        rows = [[name, one, other, "" if one == other else "differs"] for name, one, other in named]
        raise Mismatch(f"The settlement range of {symbol} differs.", table_of(["", "expected", "got", ""], rows))


def check_slopes(right: str, curve: dict[Fraction, Fraction], tick: Fraction) -> None:
    """Calls fall with the strike and puts rise, by no more than the strike does, along a convex curve."""
    points = sorted(curve.items(), reverse=right == "call")
    for (one, cheaper), (other, dearer) in pairwise(points):
        if not -tick <= dearer - cheaper <= abs(other - one) + tick:
            raise Mismatch(f"The spread between the {show(one)} and {show(other)} {right}s is an arbitrage.")
    for (low, at_low), (middle, price), (high, at_high) in zip(points, points[1:], points[2:], strict=False):
        if price > at_low + (at_high - at_low) * (middle - low) / (high - low) + tick:
            raise Mismatch(f"The {show(middle)} {right} is dearer than a mixture of its neighbours.")


@then("the options on {symbol} leave no arbitrage of more than a tick")
def no_arbitrage(world: World, symbol: str) -> None:
    """For one expiry with no interest: a call less its put is the future less the strike, and no spread or
    butterfly has a price that it could not pay."""
    future, prices = listing_of(world, symbol), prices_sent(world, "settlement")
    on_future = (f"{future['contract']}-options", future["month"])
    options = [
        each for each in world.state(Settled).listings.values() if (each["contract"], each["month"]) == on_future
    ]
    if len({each["expiry"] for each in options}) != 1 or any(Fraction(each["rate"]) for each in options):
        raise MatchproofError(f"this step needs options on {symbol} with one expiry and no interest")
    if missing := [each["symbol"] for each in (future, *options) if each["symbol"] not in prices]:
        raise Mismatch(f"No settlement price was published for {', '.join(missing)}.")
    tick = max(Fraction(each["tick"]) for each in options)
    curves: dict[str, dict[Fraction, Fraction]] = {"call": {}, "put": {}}
    for each in options:
        curves[each["right"]][Fraction(each["strike"])] = Fraction(prices[each["symbol"]][-1])
    for strike in sorted(curves["call"].keys() & curves["put"].keys()):
        gap, parity = curves["call"][strike] - curves["put"][strike], Fraction(prices[symbol][-1]) - strike
        if abs(gap - parity) > tick:
            raise Mismatch(f"The {show(strike)} call less its put should be {show(parity)}, but is {show(gap)}.")
    for right, curve in curves.items():
        check_slopes(right, curve, tick)
