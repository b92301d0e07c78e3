"""What this topic adds to the protocol."""

from decimal import Context
from fractions import Fraction
from functools import partial

from .. import orders
from ..contracts import Leg
from ..market import Market
from ..topic import Topic
from ..wire import Message, Refusal, read_choice, read_objects, read_text, read_time, write_decimal
from . import discussions, limits, reporting
from .desk import Desk, discussion_with, note_order
from .discussions import FIRST, SECOND, Entry
from .holdings import FUTURES, METALS, Holding, read_holding, read_series

DIGITS = Context(prec=60)


def list_series(market: Market, request: Message) -> None:
    """A strategy counts as its legs."""
    outrights = {
        listing["symbol"]: read_series(listing)
        for listing in request["instruments"]
        if "delta" in listing or (listing["contract"] in FUTURES and "month" in listing)
    }
    for symbol, book in market.books.items():
        legs = book.instrument.legs or (Leg(symbol, 1),)
        if all(leg.symbol in outrights for leg in legs):
            market.state(Desk).one_lot[symbol] = [Holding(outrights[leg.symbol], leg.ratio) for leg in legs]


def set_positions(market: Market, request: Message) -> None:
    account, holdings = read_text(request, "account"), list(map(read_holding, read_objects(request, "holdings")))
    desk = market.state(Desk)
    if not desk.accounts:  # until an account is watched, orders and trades cost nothing more
        market.metals_checks.append(partial(note_order, market))
        market.trade_watchers.append(desk.book_trade)
    desk.accounts[account] = {}
    desk.add(account, holdings)


def submit_discussed(market: Market, request: Message) -> None:
    entries = discussion_with(market, request)
    orders.submit(market, request)
    market.state(Desk).discussions[request["discussion"]] = entries


def write_net(net: Fraction) -> str:
    return write_decimal(DIGITS.divide(net.numerator, net.denominator))


def limit_breaches(market: Market, request: Message) -> Message:
    holdings = market.state(Desk).holdings(read_text(request, "account"))
    return {
        "breaches": [
            {"contract": each.contract, "limit": each.limit, "net": write_net(each.net)}
            | ({"month": each.month} if each.month else {})
            for each in limits.breaches(holdings, market.now, market.readings)
        ]
    }


def reportable(market: Market, request: Message) -> Message:
    holdings = market.state(Desk).holdings(read_text(request, "account"))
    return {"contracts": reporting.reportable(holdings, market.readings)}


def verdict(entries: dict[str, Entry]) -> Message:
    reason = discussions.objection(entries)
    return {"permitted": True} if reason is None else {"permitted": False, "reason": reason}


def review_discussion(market: Market, request: Message) -> Message:
    contract = read_choice(request, "contract", METALS)
    entries = {}
    for party in (FIRST, SECOND):
        record = request.get(party)
        if not isinstance(record, dict):
            raise Refusal(f"{party} must be an object with that party's time and origin, not {record!r}")
        entries[party] = discussions.read_entry(record, contract, read_time(record))
    return verdict(entries)


def discussion(market: Market, request: Message) -> Message:
    name, known = read_text(request, "discussion"), market.state(Desk).discussions
    if name not in known:
        raise Refusal(f"no order has named the discussion {name!r}")
    return verdict(known[name])


TOPIC = Topic(
    capabilities=(
        *("positions", "position-limits", "reportable-levels", "position-keeping"),
        *("discussion-review", "discussed-orders"),
    ),
    commands={"positions": set_positions, "submit-discussed": submit_discussed},
    queries={
        "limit-breaches": limit_breaches,
        "reportable": reportable,
        "review-discussion": review_discussion,
        "discussion": discussion,
    },
    on_reset=list_series,
)
