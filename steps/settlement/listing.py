"""Listing contracts for settlement."""

from dataclasses import dataclass, field
from datetime import date, time
from decimal import Decimal
from zoneinfo import ZoneInfo

from matchproof.errors import MatchproofError
from matchproof.protocol import Message
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.contracts import USUAL_TICK, usual_time
from matchproof.scenario import Row, World, given
from matchproof.scenario.kinds import KINDS, MONTHS, Kind, choice
from matchproof.scenario.phrases import PhraseList

from ..clock import NEW_YORK, moment_at

LONDON = ZoneInfo("Europe/London")
LONDON_DAY, LONDON_MORNING = date(2009, 9, 22), time(7)
LONDON_TERMS = {"half_tick": "up", "settlement_time": "16:15:00", "closing_time": "18:00:00"}
LONDON_CONTRACTS = {
    "Eurodollar": "eurodollar",
    "Eonia Swap Index": "eonia-swap-index",
    "One Month Eonia": "one-month-eonia",
    "Euribor": "euribor",
    "Euroyen": "euroyen",
    "Short Sterling": "short-sterling",
    "Euroswiss": "euroswiss",
    "Long Gilt": "long-gilt",
    **{f"{years} Year Euro Swapnote": f"euro-swapnote-{years}" for years in (2, 5, 10)},
    **{f"{years} Year Dollar Swapnote": f"dollar-swapnote-{years}" for years in (2, 5, 10)},
    "FTSEurofirst 300": "ftseurofirst-300",
    "FTSE 100 Dividend": "ftse-100-dividend",
    "FTSE 250": "ftse-250",
    "FTSE 100": "ftse-100",
    "FTSE Eurotop 100": "ftse-eurotop-100",
    "PSI": "psi",
    "MSCI Pan-Euro": "msci-pan-euro",
    "MSCI Euro": "msci-euro",
    "Cocoa": "cocoa",
    "Robusta Coffee": "robusta-coffee",
    "Feed Wheat": "feed-wheat",
    "White Sugar": "white-sugar",
    "a stock future": "stock-future",
    "an index future": "index-future",
}
METALS = {name.replace("-", " "): name for name in ("gold", "mini-gold", "silver", "mini-silver")}
METALS_DAY = date(2008, 9, 15)

KINDS.update(
    settled_contract=choice(LONDON_CONTRACTS | METALS, "a London or a metals future"),
    settled_month=Kind(
        rf"(?:{'|'.join(MONTHS)}) [0-9]{{4}}",
        "such as December 2009",
        lambda text: f"{text[-4:]}-{MONTHS.index(text[:-5]) + 1:02d}",
    ),
    half_tick=choice({"up": "up", "down": "down", "to even": "even"}),
    option_right=choice({"call": "call", "put": "put"}),
    yearly_rate=Kind(
        r"[0-9]{1,3}(?:\.[0-9]{1,6})?%", "such as 2.5%", lambda text: show(EXACT.divide(Decimal(text[:-1]), 100))
    ),
)


def london_clock(clock: time) -> str:
    if clock.tzinfo is not None:
        raise ValueError("a contract's times are London times, such as 4.15pm")
    return clock.isoformat()


TERMS = PhraseList("settlement_terms", "what the notices leave to each contract")
TERMS.add_field("a tick of {tick}", "tick")
TERMS.add("delivery in {month:settled_month}", lambda month: {"month": month})
TERMS.add("half ticks rounded {half_tick}", lambda half_tick: {"half_tick": half_tick})
TERMS.add("settlement at {clock}", lambda clock: {"settlement_time": london_clock(clock)})
TERMS.add("a close at {clock}", lambda clock: {"closing_time": london_clock(clock)})
TERMS.add("the book of {symbol}", lambda symbol: {"book": symbol})


@dataclass
class Settled:
    """What a scenario has listed. The first is the one that a report is about unless it names another."""

    listings: dict[str, Message] = field(default_factory=dict)
    standing: dict[tuple[str, date], Decimal] = field(default_factory=dict)  # each day's latest settlement price
    requests: int = 0


def listing_of(world: World, symbol: str | None) -> Message:
    listings = world.state(Settled).listings
    symbol = symbol or next(iter(listings), "any market")
    if symbol not in listings:
        raise MatchproofError(f"no step lists {symbol} for settlement, as in 'Given DEC is settled as Long Gilt'")
    return listings[symbol]


def zone_of(listing: Message) -> ZoneInfo:
    return LONDON if listing["contract"] in LONDON_CONTRACTS.values() else NEW_YORK


def add_listing(world: World, reset_field: str, listing: Message) -> None:
    listings = world.state(Settled).listings
    if world.opened or listing["symbol"] in listings:
        raise MatchproofError("each market is listed for settlement once, before anything is sent")
    listings[listing["symbol"]] = listing
    world.reset_fields.setdefault(reset_field, []).append(listing)


@given("{symbol} is settled as {contract:settled_contract}[ on {day:date}][, with {terms:settlement_terms}]")
def settled_as(world: World, symbol: str, contract: str, day: date | None = None, terms: Message | None = None) -> None:
    """Lists a December future for settlement, with a tick of 0.01. A London one starts at 7.00am, settles at 4.15pm,
    closes at 6.00pm and rounds half ticks up; a metal starts at 14:00 UTC. The date is near the notice unless given."""
    metal, terms = contract in METALS.values(), dict(terms or {})
    if metal and not terms.keys().isdisjoint(LONDON_TERMS):
        raise MatchproofError("only a London contract takes times or a rounding convention")
    if day is not None or world.now is None:
        day = day or (METALS_DAY if metal else LONDON_DAY)
        world.now = usual_time(day) if metal else moment_at(world, LONDON_MORNING, day, LONDON)
    month = f"{world.now.year + (world.now.month >= 11)}-12"
    listing = {"symbol": symbol, "contract": contract, "month": month, "tick": USUAL_TICK}
    if "book" in terms:
        instrument = world.instrument(terms.pop("book"))
        world.instruments[instrument.symbol] = instrument.with_fields({"settled_as": symbol})
        listing |= {name: value for name, value in instrument.settings.items() if name in ("month", "tick")}
    usual = {} if metal else LONDON_TERMS
    add_listing(world, "metals_settlement" if metal else "daily_settlement", listing | usual | terms)


@given(
    "these options on {symbol} are settled, expiring on {expiry:date}, with interest at {rate:yearly_rate}:",
    table="market:symbol, right:option_right, strike:price, volatility:yearly_rate, [tick]",
)
def options_settled(world: World, symbol: str, expiry: date, rate: str, rows: list[Row]) -> None:
    """Lists option series on a gold or a silver future. Their tick is the future's unless given."""
    future = listing_of(world, symbol)
    if future["contract"] not in ("gold", "silver"):
        raise MatchproofError(f"options are on full-size gold or silver, which {symbol} is not")
    shared = {"contract": f"{future['contract']}-options", "month": future["month"], "tick": future["tick"]}
    for row in rows:
        series = {"symbol" if name == "market" else name: value for name, value in row.items()}
        add_listing(world, "options_settlement", shared | {"expiry": expiry.isoformat(), "rate": rate} | series)
