"""What must happen, where the notices do not say exactly when."""

from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.comparing import table_of
from matchproof.protocol.values import read_price, show
from matchproof.scenario import Row, World, then, when

from ..clock import advance_to, moment_at
from .listing import LONDON, Settled, listing_of, zone_of
from .prices import Bounds, clearing_house_sent, prices_sent
from .reports import exchange_sets

SECOND, HOUR = timedelta(seconds=1), timedelta(hours=1)


@dataclass
class Review:
    """The settlement prices that went out while the exchange set its own, by symbol and in turn."""

    published: dict[str, list[Decimal]] = field(default_factory=dict)

    def note(self, world: World) -> None:
        for event in world.last.events:
            if event["event"] == "settlement-price":
                self.published.setdefault(event["symbol"], []).append(read_price(event["price"]))

    def stands(self, symbol: str, price: str) -> bool:
        return self.published.get(symbol, [])[-1:] == [read_price(price)]


@when("the exchange sets {symbol} to {price} in view of {grounds}, before or after publication at {clock}")
def exchange_adjusts(world: World, symbol: str, price: str, grounds: str, clock: time) -> None:
    """Offers the price a second before that time, at it and a second after, until it has been published. An engine
    may refuse it at any of those moments that do not suit its procedure."""
    due, review = moment_at(world, clock, zone=zone_of(listing_of(world, symbol))), world.state(Review)
    review.published.clear()
    for moment in (due - SECOND, due, due + SECOND):
        advance_to(world, moment)
        review.note(world)
        if not review.stands(symbol, price):
            exchange_sets(world, symbol, price, grounds)
            world.last.endings_stated.add(world.last.subject)
            review.note(world)


@then("the settlement prices end as:", table="market:symbol, settlement:price, [calculated:price]")
def prices_end_as(world: World, rows: list[Row]) -> None:
    """After that step: the last price published for each market. Only its calculated price may have come before."""
    published, expected = world.state(Review).published, {row["market"]: row for row in rows}
    table = []
    for symbol in dict.fromkeys([*expected, *published]):
        row, prices = expected.get(symbol, {}), published.get(symbol, [])
        allowed = [read_price(row[name]) for name in ("settlement", "calculated") if name in row]
        right = prices[-1:] == allowed[:1] and set(prices) <= set(allowed)
        got = ", then ".join(map(show, prices)) or "none"
        table.append([symbol, row.get("settlement", "none"), got, "" if right else "differs"])
    if any(each[-1] for each in table):
        message = "The settlement prices differ, after the exchange offered its own before, at and after the time."
        raise Mismatch(message, table_of(["market", "expected", "got", ""], table))


def next_settlement(world: World, symbol: str) -> datetime:
    listing = listing_of(world, symbol)
    if "settlement_time" not in listing:
        raise MatchproofError(f"only a London price goes to the clearing house, and {symbol} is not one")
    assert world.now is not None
    day, clock = world.now.astimezone(LONDON).date(), time.fromisoformat(listing["settlement_time"])
    while day.weekday() >= 5 or moment_at(world, clock, day, LONDON) <= world.now:
        day += timedelta(days=1)
    return moment_at(world, clock, day, LONDON)


@then("in due course the clearing house is sent {bounds:price_bounds} for {symbol}")
def sent_in_due_course(world: World, bounds: Bounds, symbol: str) -> None:
    """Unless the latest action sent something, moves the clock on by the hour until something is sent. That must be
    before the next settlement time, and no new settlement price may be published meanwhile."""
    deadline = next_settlement(world, symbol) - SECOND
    standing = {name: price for (name, _), price in world.state(Settled).standing.items()}
    assert world.now is not None
    while not prices_sent(world, "clearing") and world.now < deadline:
        advance_to(world, min(world.now + HOUR, deadline))
        for name, prices in prices_sent(world, "settlement").items():
            if prices != [standing.get(name)]:
                raise Mismatch(f"No new price should be published, but {name} had {', '.join(map(show, prices))}.")
    clearing_house_sent(world, bounds, symbol)
