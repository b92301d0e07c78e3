"""Everything that a reset lists for settlement."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, time
from decimal import Decimal

from ..clock import trade_date
from ..contracts import SPLIT_THE_SPREAD
from ..market import Market
from ..wire import Message, Refusal, read_choice, read_decimal, read_month, read_objects, read_text
from .arithmetic import HALF_TICK_RULES
from .listing import Listing
from .london import BY_OFFICIAL_CLOSE, LONDON, RANGE_MINUTES, LondonListing
from .metals import MINIS, OPTIONS, SETTLEMENT_TIMES, MetalsListing
from .option_model import Option


@dataclass
class Desk:
    """Everything that is settled."""

    listings: dict[str, Listing] = field(default_factory=dict)
    by_book: dict[str, Listing] = field(default_factory=dict)

    def listing(self, symbol: str) -> Listing:
        if symbol not in self.listings:
            raise Refusal(f"nothing is listed for settlement as {symbol!r}")
        return self.listings[symbol]

    def watch(self, trade: Message) -> None:
        if listing := self.by_book.get(trade["symbol"]):
            listing.note_trade(Decimal(trade["price"]), int(trade["quantity"]))


def read_positive(message: Message, name: str) -> Decimal:
    value = read_decimal(message, name)
    if value <= 0:
        raise Refusal(f"{name} must be above zero, not {value}")
    return value


def read_up_to(message: Message, name: str, most: int | Decimal) -> Decimal:
    value = read_decimal(message, name)
    if not 0 <= value <= most:
        raise Refusal(f"{name} must be from 0 to {most}, not {value}")
    return value


def read_time_of_day(message: Message, name: str) -> time:
    text = read_text(message, name)
    if not re.fullmatch(r"([01][0-9]|2[0-3])(:[0-5][0-9]){2}", text):
        raise Refusal(f"{name} must be a London time as HH:MM:SS, not {text!r}")
    return time.fromisoformat(text)


def read_option(entry: Message) -> Option:
    text = read_text(entry, "expiry")
    try:
        expiry = date.fromisoformat(text)
    except ValueError:
        raise Refusal(f"expiry must be a date as YYYY-MM-DD, not {text!r}") from None
    right, strike = read_choice(entry, "right", ("call", "put")), read_positive(entry, "strike")
    return Option(right, strike, expiry, read_up_to(entry, "volatility", 5), read_up_to(entry, "rate", 1))


def read_london(market: Market, entry: Message) -> LondonListing:
    read_month(entry)
    return LondonListing(
        market=market,
        symbol=read_text(entry, "symbol"),
        contract=read_choice(entry, "contract", (*RANGE_MINUTES, *BY_OFFICIAL_CLOSE)),
        tick=read_positive(entry, "tick"),
        half_tick=read_choice(entry, "half_tick", HALF_TICK_RULES),
        settlement_time=read_time_of_day(entry, "settlement_time"),
        closing_time=read_time_of_day(entry, "closing_time"),
    )


def read_metal(market: Market, entry: Message, contracts: tuple[str, ...]) -> MetalsListing:
    contract = read_choice(entry, "contract", contracts)
    return MetalsListing(
        market=market,
        symbol=read_text(entry, "symbol"),
        contract=contract,
        tick=read_positive(entry, "tick"),
        half_tick=market.readings.metals_half_tick,
        month=read_month(entry),
        option=read_option(entry) if contract in OPTIONS else None,
    )


def entries(request: Message, name: str) -> list[Message]:
    return read_objects(request, name) if name in request else []


def link_to_futures(metals: list[MetalsListing]) -> None:
    """Minis and options settle from the full-size future of their own month (MET-14.3 to MET-14.5)."""
    futures: dict[tuple[str, str], MetalsListing] = {}
    for each in metals:
        if each.contract in SETTLEMENT_TIMES and futures.setdefault((each.contract, each.month), each) is not each:
            raise Refusal(f"{each.contract} for {each.month} is listed twice")
    for each in metals:
        if metal := (MINIS | OPTIONS).get(each.contract):
            if (metal, each.month) not in futures:
                raise Refusal(f"{each.symbol} settles from {metal} for {each.month}, which is not listed")
            futures[metal, each.month].followers.append(each)


def read_listings(market: Market, request: Message) -> Iterator[tuple[Listing, date]]:
    """Each listing, with the day that it starts in."""
    for entry in entries(request, "daily_settlement"):
        yield read_london(market, entry), market.now.astimezone(LONDON).date()
    metals = [read_metal(market, each, (*SETTLEMENT_TIMES, *MINIS)) for each in entries(request, "metals_settlement")]
    metals += [read_metal(market, each, tuple(OPTIONS)) for each in entries(request, "options_settlement")]
    link_to_futures(metals)
    for listing in metals:
        yield listing, trade_date(market.now)


def connect_book(market: Market, instrument: Message) -> None:
    desk = market.state(Desk)
    listing, book = desk.listing(read_text(instrument, "settled_as")), market.book(instrument["symbol"])
    if listing.book is not None:
        raise Refusal(f"{listing.symbol} is settled from two books")
    if book.instrument.algorithm == SPLIT_THE_SPREAD:
        raise Refusal(f"{book.instrument.symbol} is a swap, and neither notice settles swaps")
    if book.instrument.lot != 1:
        raise Refusal(f"{book.instrument.symbol} trades in parts of a contract, which neither notice settles")
    listing.book = book
    desk.by_book[book.instrument.symbol] = listing


def on_reset(market: Market, request: Message) -> None:
    desk = market.state(Desk)
    for listing, day in read_listings(market, request):
        if desk.listings.setdefault(listing.symbol, listing) is not listing:
            raise Refusal(f"the symbol {listing.symbol} is listed twice for settlement")
        listing.begin_day(day)
    for instrument in request["instruments"]:
        if "settled_as" in instrument:
            connect_book(market, instrument)
    if desk.by_book:
        market.trade_watchers.append(desk.watch)
