"""What a settlement system is told: trades, quotes, official closes and the exchange's own prices."""

from datetime import date, time

from matchproof.errors import MatchproofError
from matchproof.protocol import Message
from matchproof.protocol.values import show_time
from matchproof.scenario import Row, World, when
from matchproof.scenario.kinds import KINDS, choice

from ..clock import advance_to, moment_at
from .listing import LONDON, Settled, listing_of, zone_of
from .prices import nothing_published, request_refused

KINDS["report_answer"] = choice({"taken": True, "refused": False})
KINDS["grounds"] = choice(
    {
        "the day's activity": "market-activity",
        "spread quotations": "spread-quotes",
        "other months": "other-months",
        "a related market": "related-market",
        "cash market values": "cash-market",
        "the clearing house's objection": "clearing-house",
        "option bids and offers": "option-quotes",
    }
)


def send(world: World, op: str, symbol: str, fields: Message) -> None:
    settled = world.state(Settled)
    settled.requests += 1
    world.act({"op": op, "id": f"Report{settled.requests}", "symbol": symbol, **fields})


def report_in(row: Row) -> tuple[str, Message]:
    quote: Message = {side: row[side] for side in ("bid", "offer") if side in row}
    if "price" not in row and "lots" not in row:
        return "report-quote", quote
    if quote or "price" not in row or "lots" not in row:
        raise MatchproofError("a row is a trade, with a price and lots, or else a quote")
    return "report-trade", {"price": row["price"], "quantity": row["lots"]}


@when(
    "the market reports[ on {day:date}]:",
    table="time:clock, [market:symbol], [price], [lots], [bid:price], [offer:price], [answer:report_answer]",
)
def market_reports(world: World, rows: list[Row], day: date | None = None) -> None:
    """Each row is a trade, or else the best bid and offer, at the market's own local time. The clock moves with
    them, and no price may be published meanwhile."""
    for row in rows:
        listing = listing_of(world, row.get("market"))
        moment, (op, fields) = moment_at(world, row["time"], day, zone_of(listing)), report_in(row)
        send(world, op, listing["symbol"], {"time": show_time(moment), **fields})
        if row.get("answer", True):
            nothing_published(world)
            world.now = moment
        else:
            request_refused(world)


@when(
    "the official close for {symbol} is {price}"
    "[, with interest at {rate:yearly_rate} for {days:count} days][ and dividends of {dividends:number}]"
)
def official_close(world: World, symbol: str, price: str, rate: str = "0", days: int = 0, dividends: str = "0") -> None:
    """The stock exchange's close for the share or the index. Unless stated, it costs nothing to carry."""
    fields = {"price": price, "rate": rate, "days": str(days), "dividends": dividends}
    send(world, "report-official-close", listing_of(world, symbol)["symbol"], fields)


@when("the exchange sets {symbol} to {price} in view of {grounds}")
def exchange_sets(world: World, symbol: str, price: str, grounds: str) -> None:
    """An official sets or amends a settlement price."""
    send(world, "amend-settlement", listing_of(world, symbol)["symbol"], {"price": price, "grounds": grounds})


@when("London time reaches {clock}[ on {day:date}]")
def london_time_reaches(world: World, clock: time, day: date | None = None) -> None:
    """Moves the virtual clock on, on the same date unless another is given."""
    advance_to(world, moment_at(world, clock, day, LONDON))
