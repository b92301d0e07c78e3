"""Call auctions (ORD-auction)."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate, groupby
from typing import NamedTuple

from .. import iceberg
from ..book import BUY, ON_UNCROSS, SELL, Book, Order
from ..contracts import Instrument
from ..house import opening_stops
from ..market import Market
from ..matching import Fills
from ..readings import Readings
from ..wire import EXACT, Message, Refusal, on_tick, read_decimal, read_text
from . import pairs, prices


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


def ticks_between(limits: set[Decimal], reference: Decimal, instrument: Instrument) -> set[Decimal]:
    """Those that could win. All the ticks between two limits have the same volume and surplus."""
    beside = {prices.one_tick_short(limit, side, instrument) for limit in limits for side in (BUY, SELL)}
    on_the_tick = {reference} if on_tick(reference, prices.tick_at(reference, instrument)) else set()
    return {price for price in beside | on_the_tick if limits and min(limits) < price < max(limits)}


def candidates(
    bids: list[Order], offers: list[Order], reference: Decimal, further: Iterable[Decimal] = ()
) -> list[Candidate]:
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
        for price in sorted({*bid_limits, *offer_limits, *further}) or [reference]
    ]


def least_surplus(tied: list[Candidate]) -> list[Candidate]:
    least = min(abs(each.surplus) for each in tied)
    return [each for each in tied if abs(each.surplus) == least]


def by_pressure(tied: list[Candidate], readings: Readings) -> list[Candidate]:
    """The highest with a surplus to buy, and the lowest with one to sell."""
    buying, selling = [each for each in tied if each.surplus > 0], [each for each in tied if each.surplus < 0]
    if not (buying or selling) or (buying and selling and readings.auction_surpluses == "all"):
        return tied
    return buying[-1:] + selling[:1]


def by_reference(tied: list[Candidate], reference: Decimal, readings: Readings) -> Decimal:
    if tied[0].price < reference < tied[-1].price and readings.auction_reference == "itself":
        return reference
    least = min(abs(EXACT.subtract(each.price, reference)) for each in tied)
    nearest = [each.price for each in tied if abs(EXACT.subtract(each.price, reference)) == least]
    return nearest[0] if len(nearest) > 1 and readings.auction_midway == "lower" else nearest[-1]


def break_tie(tied: list[Candidate], reference: Decimal, readings: Readings) -> Decimal:
    """The least surplus decides, then the side that it is on, and then the reference price."""
    if readings.auction_tie != "surplus-then-reference":
        return tied[0 if readings.auction_tie == "lowest" else -1].price
    return by_reference(by_pressure(least_surplus(tied), readings), reference, readings)


def all_candidates(book: Book, reference: Decimal, readings: Readings) -> list[Candidate]:
    bids, offers = taking_part(book, BUY), taking_part(book, SELL)
    limits = {each.price for each in bids + offers if each.price is not None}
    if len(limits) > 1 and readings.auction_candidates == "ticks":
        return candidates(bids, offers, reference, ticks_between(limits, reference, book.instrument))
    return candidates(bids, offers, reference)


def price_and_volume(book: Book, reference: Decimal, readings: Readings) -> tuple[Decimal | None, int]:
    found = all_candidates(book, reference, readings)
    most = max(each.volume for each in found)
    return break_tie([each for each in found if each.volume == most], reference, readings) if most else None, most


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
    if book.instrument.house.stops_in_an_auction:
        opening_stops.join(market, book, lambda: price_and_volume(book, reference, readings)[0])
    price, most = price_and_volume(book, reference, readings)
    if price is not None:
        trade(market, book, price, *(allot(taking_part(book, side), most, readings) for side in (BUY, SELL)))
    for order in [each for each in book.held.values() if each.waits_for == ON_UNCROSS]:
        if not book.instrument.house.unfilled_market_orders:
            market.cancel(order)
    book.in_call = False
    pairs.settle(market)
    market.follow_up()
