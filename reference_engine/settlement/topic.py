"""What this topic adds to the protocol."""

from collections.abc import Callable
from datetime import datetime, timedelta

from ..core import advance
from ..market import Market
from ..topic import Topic
from ..wire import Message, Refusal, read_choice, read_decimal, read_text, read_time, read_whole, write_time
from .arithmetic import fair_value
from .desk import Desk, on_reset, read_positive, read_up_to
from .listing import Listing
from .london import LondonListing, range_length

GROUNDS = (
    "market-activity",  # DSP-2.2.2-day
    "spread-quotes",  # DSP-2.2.3def, MET-14.3-regard
    "other-months",
    "related-market",
    "cash-market",  # DSP-2.2.4-missing
    "clearing-house",  # DSP-2.2.7-amend
    "option-quotes",  # MET-14.5
)
MOST_DAYS = 3660

Command = Callable[[Market, Message], None]


def named_listing(market: Market, request: Message) -> Listing:
    return market.state(Desk).listing(read_text(request, "symbol"))


def fed_listing(market: Market, request: Message) -> Listing:
    listing = named_listing(market, request)
    if listing.book is not None:
        raise Refusal(f"{listing.symbol} takes its trades and quotes from the book of {listing.book.instrument.symbol}")
    return listing


def move_up_to(market: Market, moment: datetime) -> None:
    """Move the clock, but leave what is due at that very moment until after the report."""
    if moment < market.now:
        raise Refusal(f"a report for {write_time(moment)} is too late: it is {write_time(market.now)}")
    if moment > market.now:
        advance(market, {"time": write_time(moment - timedelta.resolution)})
    market.now = moment


def report_trade(market: Market, request: Message) -> None:
    listing, price, lots = fed_listing(market, request), read_decimal(request, "price"), read_whole(request, "quantity")
    move_up_to(market, read_time(request))
    listing.note_trade(price, lots)


def report_quote(market: Market, request: Message) -> None:
    listing = fed_listing(market, request)
    bid, offer = (read_decimal(request, side) if side in request else None for side in ("bid", "offer"))
    if bid is not None and offer is not None and bid > offer:
        raise Refusal(f"the bid, {bid}, is above the offer, {offer}")
    move_up_to(market, read_time(request))
    listing.reported_quote = bid, offer


def screened(report: Command) -> Command:
    """Whether an impossible report is refused or dropped in silence is open. It never changes anything."""

    def take(market: Market, request: Message) -> None:
        try:
            report(market, request)
        except Refusal:
            if market.readings.impossible_report == "refused":
                raise

    return take


def london_listing(market: Market, request: Message) -> LondonListing:
    listing = named_listing(market, request)
    if not isinstance(listing, LondonListing):
        raise Refusal(f"{listing.symbol} is not a London contract")
    return listing


def report_official_close(market: Market, request: Message) -> None:
    """A contract that settles from its order book makes no use of it (DSP-2.2.1)."""
    listing, close = london_listing(market, request), read_positive(request, "price")
    if listing.uses_order_book and market.readings.unused_close == "refused":
        raise Refusal(f"{listing.symbol} settles from its order book, not from an official close")
    rate, dividends = read_up_to(request, "rate", 1), read_up_to(request, "dividends", close)
    days = read_whole(request, "days", least=0)
    if days > MOST_DAYS:
        raise Refusal(f"days must be at most {MOST_DAYS}, not {days}")
    listing.fair_value = fair_value(close, rate, days, dividends, market.readings.fair_value)


def amend_settlement(market: Market, request: Message) -> None:
    named_listing(market, request).amend(read_decimal(request, "price"), read_choice(request, "grounds", GROUNDS))


def settlement_range(market: Market, request: Message) -> Message:
    listing = london_listing(market, request)
    if not listing.uses_order_book:
        raise Refusal(f"{listing.symbol} settles from an official close, and has no settlement range")
    end = listing.settles_at
    return {
        "start": write_time(end - range_length(listing.contract, listing.day)),
        "end": write_time(end),
        "quantity": str(sum(lots for _, _, lots in listing.trades)),
    }


TOPIC = Topic(
    capabilities=("settlement", "daily-settlement", "metals-settlement", "options-settlement", "settlement-from-book"),
    commands={
        "report-trade": screened(report_trade),
        "report-quote": screened(report_quote),
        "report-official-close": report_official_close,
        "amend-settlement": amend_settlement,
    },
    queries={"settlement-range": settlement_range},
    on_reset=on_reset,
)
