"""Mistakes in call auctions."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from matchproof.protocol.engine import Message
from matchproof.reference_engine.book import Book, Order
from matchproof.reference_engine.common import auction
from matchproof.reference_engine.market import Market
from matchproof.reference_engine.sessions import phases
from matchproof.selftest.faults.fault import Change, Fault, around, setting

AUCTION = "ORD-auction"
CANDIDATES, UNCROSS = "common.auction:candidates", "common.auction:uncross"
CALL_IGNORED = setting("orders:is_continuous", lambda market, book: phases.is_trading(market, book))


def price_with_the_least(measure: Callable[[auction.Candidate, Decimal], Any]) -> Change:
    """`measure` is given each price at which something can trade, and the reference price."""

    def candidates(original: Any, bids: list[Order], offers: list[Order], reference: Decimal) -> Any:
        found = original(bids, offers, reference)
        return sorted(found, key=lambda each: (not each.volume, measure(each, reference)))[:1]

    return around(CANDIDATES, candidates)


def shown_lots_counted(candidates: Any, bids: list[Order], offers: list[Order], reference: Decimal) -> Any:
    sides = ([replace(each, remaining=0 if each.hidden else each.shown) for each in side] for side in (bids, offers))
    return candidates(*sides, reference)


def filled_in_order_of(key: Callable[[Order], Any]) -> Change:
    """At each price."""

    def taking_part(original: Any, book: Book, side: str) -> list[Order]:
        orders: list[Order] = original(book, side)
        limits = [each.price for each in orders]
        return sorted(orders, key=lambda each: (limits.index(each.price), key(each)))

    return around("common.auction:taking_part", taking_part)


def at_the_buyers_limit(report: Any, market: Market, buyer: Order, seller: Order, price: Decimal, lots: int) -> None:
    report(market, buyer, seller, buyer.price or price, lots)


def sent_back(take: Any, market: Market, book: Book, order: Order, lots: int) -> None:
    take(market, book, order, lots)
    if market.is_live(order):
        book.level_of(order).send_back(order)


def everywhere(command: Any, market: Market, request: Message) -> None:
    command(market, request)
    for book in market.books.values():
        book.in_call = market.books[request["symbol"]].in_call


def until_it_trades(uncross: Any, market: Market, request: Message) -> None:
    uncross(market, request)
    market.books[request["symbol"]].in_call = not market.events


FAULTS = [
    Fault("ord-auction-call-ignored", AUCTION, "trades during a call", CALL_IGNORED),
    Fault(
        "ord-auction-revision",
        AUCTION,
        "lets a revision trade during a call",
        CALL_IGNORED,
        only=lambda _, request: request["op"] == "revise",
    ),
    Fault("ord-auction-every-market", AUCTION, "ends every market's call at once", around(UNCROSS, everywhere)),
    Fault("ord-auction-no-cross", AUCTION, "stays in a call if nothing crossed", around(UNCROSS, until_it_trades)),
    Fault(
        "ord-auction-near-reference",
        AUCTION,
        "holds an auction at the limit nearest the reference price",
        price_with_the_least(lambda each, reference: abs(each.price - reference)),
    ),
    Fault(
        "ord-auction-least-surplus",
        AUCTION,
        "puts the least surplus before the most lots",
        price_with_the_least(lambda each, _: abs(each.surplus)),
    ),
    Fault(
        "ord-auction-at-reference",
        AUCTION,
        "breaks a tie with the reference price, even beyond the limits",
        around(
            "common.auction:break_tie", lambda tie, tied, price, *rest: price if tied[1:] else tie(tied, price, *rest)
        ),
    ),
    Fault(
        "ord-auction-own-limits",
        AUCTION,
        "trades each buyer in an auction at its own limit",
        around("market:Market.report_trade", at_the_buyers_limit),
        only=lambda _, request: request["op"] == "uncross",
    ),
    Fault("ord-auction-shown", AUCTION, "counts only what shows in an auction", around(CANDIDATES, shown_lots_counted)),
    Fault(
        "ord-auction-largest-first",
        AUCTION,
        "fills the largest order at a price first in an auction",
        filled_in_order_of(lambda order: -order.remaining),
    ),
    Fault(
        "ord-auction-sent-back",
        AUCTION,
        "sends an order that an auction fills in part to the back",
        around("common.auction:take", sent_back),
    ),
]
