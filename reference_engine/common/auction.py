"""Call auctions (ORD-auction)."""

from bisect import bisect_left, bisect_right
from collections import deque
from decimal import Decimal
from itertools import accumulate, groupby
from typing import NamedTuple

from .. import iceberg
from ..book import BUY, ON_UNCROSS, SELL, Book, Order
from ..market import Market
from ..matching import Fills
from ..readings import Readings
from ..wire import Message, Refusal, read_decimal, read_text
from . import pairs


class Candidate(NamedTuple):
    price: Decimal
    demand: int
    supply: int

    @property
    def volume(self) -> int:
        return min(self.demand, self.supply)

    @property
    def surplus(self) -> int:
        """Above zero on the buy side."""
        return self.demand - self.supply


def taking_part(book: Book, side: str) -> list[Order]:
    """By price and then time, market orders first. All-or-none orders sit the auction out."""
    at_market = [each for each in book.held.values() if each.waits_for == ON_UNCROSS and each.side == side]
    return at_market + [each for level in book.sides[side] for each in level.queue.values() if not each.all_or_none]


def candidates(bids: list[Order], offers: list[Order], reference: Decimal) -> list[Candidate]:
    """Each limit, lowest first, with the whole sizes that could trade there. With no limits, the reference price."""
    bid_limits = sorted(each.price for each in bids if each.price is not None)
    offer_limits = sorted(each.price for each in offers if each.price is not None)
    demand, supply = ([0, *accumulate(each.remaining for each in side)] for side in (bids, offers))
    return [
        Candidate(
            price,
            demand[len(bids) - bisect_left(bid_limits, price)],
            supply[len(offers) - len(offer_limits) + bisect_right(offer_limits, price)],
        )
        for price in sorted({*bid_limits, *offer_limits}) or [reference]
    ]


def break_tie(tied: list[Candidate], reference: Decimal, readings: Readings) -> Decimal:
    """The least surplus decides, then the side that it is on, and then the reference price."""
    if readings.auction_tie != "surplus-then-reference":
        return tied[0 if readings.auction_tie == "lowest" else -1].price
    least = min(abs(each.surplus) for each in tied)
    tied = [each for each in tied if abs(each.surplus) == least]
    lowest = max((each.price for each in tied if each.surplus > 0), default=tied[0].price)
    highest = min((each.price for each in tied if each.surplus < 0), default=tied[-1].price)
    return min(max(reference, lowest), highest)


def allot(orders: list[Order], lots: int, readings: Readings) -> Fills:
    fills = []
    for _, same_price in groupby(orders, key=lambda each: each.price):
        queue = list(same_price)
        turns = [(each, each.remaining) for each in queue]
        if readings.auction_reserve == "after-shown":
            turns = [(each, each.shown) for each in queue] + [(each, each.remaining - each.shown) for each in queue]
        for order, offered in turns:
            if taken := min(offered, lots):
                fills.append((order, taken))
                lots -= taken
    return fills


def take(market: Market, book: Book, order: Order, lots: int) -> None:
    """What is left keeps its place, unless an iceberg has to show a new part."""
    order.remaining -= lots
    order.shown = max(0, order.shown - lots)
    market.changed[order] = None
    if not order.remaining:
        market.remove(order)
    elif order.peak is not None and not order.shown:
        iceberg.refill(order, book.level_of(order))


def trade(market: Market, book: Book, price: Decimal, buys: Fills, sells: Fills) -> None:
    sellers = deque(sells)
    for buyer, wanted in buys:
        while wanted:
            seller, offered = sellers.popleft()
            lots = min(wanted, offered)
            market.report_trade(buyer, seller, price, lots)
            wanted -= lots
            if offered > lots:
                sellers.appendleft((seller, offered - lots))
    for order, lots in buys + sells:
        take(market, book, order, lots)


def call(market: Market, request: Message) -> None:
    book = market.book(read_text(request, "symbol"))
    if book.instrument.implied_through:
        raise Refusal("a book with implied prices has no call")
    book.in_call = True


def uncross(market: Market, request: Message) -> None:
    book, readings = market.book(read_text(request, "symbol")), market.readings
    reference = read_decimal(request, "reference_price")
    if not book.in_call:
        raise Refusal(f"{book.instrument.symbol} is not in a call")
    bids, offers = taking_part(book, BUY), taking_part(book, SELL)
    prices = candidates(bids, offers, reference)
    if most := max(each.volume for each in prices):
        price = break_tie([each for each in prices if each.volume == most], reference, readings)
        trade(market, book, price, allot(bids, most, readings), allot(offers, most, readings))
    for order in [each for each in book.held.values() if each.waits_for == ON_UNCROSS]:
        market.cancel(order)
    book.in_call = False
    pairs.settle(market)
    market.follow_up()
