"""The opening: orders that crossed in the pre-open trade at one price, then market-on-open orders join in."""

from collections import deque
from dataclasses import replace
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction
from itertools import accumulate, takewhile

from .. import matching
from ..book import AFTER_OPEN, BUY, ON_OPEN, SELL, Book, Order, Side
from ..market import Market
from ..matching import Fills
from ..readings import Readings

EXACT = Context(prec=MAX_PREC)


def volume_within(side: Side, price: Decimal) -> int:
    """The lots, hidden ones included, whose limits allow a trade at this price."""
    return sum(map(matching.volume_at, takewhile(lambda level: level.first().accepts(price), side)))


def busiest_prices(book: Book) -> list[Decimal]:
    """The limit prices at which the most limit volume would trade, lowest first."""
    bids, offers = book.sides[BUY].levels, book.sides[SELL].levels
    prices = sorted({*bids, *offers})
    supply = accumulate(matching.volume_at(offers[price]) if price in offers else 0 for price in prices)
    demand = accumulate(matching.volume_at(bids[price]) if price in bids else 0 for price in reversed(prices))
    volumes = list(map(min, supply, reversed(list(demand))))
    most = max(volumes, default=0)
    return [price for price, volume in zip(prices, volumes, strict=True) if volume and volume == most]


def opening_price(book: Book, readings: Readings) -> Decimal | None:
    prices = busiest_prices(book)
    if not prices:
        return None
    if readings.opening_price != "middle":
        return prices[0] if readings.opening_price == "lowest" else prices[-1]
    tick = book.instrument.tick
    ticks = (Fraction(prices[0]) + Fraction(prices[-1])) // (2 * Fraction(tick))
    return EXACT.multiply(ticks, tick)


def take(market: Market, book: Book, side: Side, lots: int) -> Fills:
    """Take so many lots from a side, as an incoming order would."""
    fills = []
    while lots and (level := side.best()):
        for order, filled in matching.share_level(market, book, level, lots):
            matching.deplete(market, book, level, order, filled)
            fills.append((order, filled))
            lots -= filled
    return fills


def uncross(market: Market, book: Book, price: Decimal) -> None:
    lots = min(volume_within(side, price) for side in book.sides.values())
    sellers = deque(take(market, book, book.sides[SELL], lots))
    for buyer, wanted in take(market, book, book.sides[BUY], lots):
        while wanted:
            seller, offered = sellers.popleft()
            traded = min(wanted, offered)
            market.report_trade(buyer, seller, price, str(traded))
            wanted -= traded
            if offered > traded:
                sellers.appendleft((seller, offered - traded))


def join_opening(market: Market, book: Book, order: Order, price: Decimal) -> None:
    """A market-on-open order trades at the opening price with whatever is left to meet it (MET-8.1i)."""
    facing = book.facing(order)
    for resting, lots in take(market, book, facing, min(order.remaining, volume_within(facing, price))):
        market.report_trade(order, resting, price, str(lots))
        order.remaining -= lots
    if order.remaining:
        order.shown = order.remaining
        market.add(order, price)


def without_price(market: Market, book: Book, order: Order) -> None:
    if market.readings.on_open_without_price == "market":
        matching.sweep(market, book, order)
    if order.remaining:
        market.report_cancelled(order)


def open_book(market: Market, book: Book) -> None:
    waiting = [order for order in book.held.values() if order.waits_for == ON_OPEN]
    if book.has_had_unusual and (waiting or busiest_prices(book)):  # the opening could fill one in part
        for order in [order for order in book.orders() if order.all_or_none and not order.waits_for]:
            market.cancel(order)
    price = opening_price(book, market.readings)
    if price is not None:
        uncross(market, book, price)
    for order in waiting:
        market.release(order)
        if price is None:
            without_price(market, book, order)
        else:
            join_opening(market, book, order, price)
    if market.readings.on_open_remainder == "cancelled":
        for order in waiting:
            if order.id in market.resting:
                market.cancel(order)


def trade_in_place(market: Market, book: Book, order: Order) -> None:
    """A resting order trades as if it had just arrived, and what is left of it keeps its place."""
    arriving = replace(order)
    matching.match(market, book, arriving)
    while traded := order.remaining - arriving.remaining:
        matching.deplete(market, book, book.level_of(order), order, min(traded, order.shown))


def try_immediate(market: Market, book: Book, order: Order) -> None:
    """An order that must trade at once, and that waited for the open, has its one chance."""
    market.release(order)
    if order.time_in_force == "ioc" or matching.can_fill(market, book, order):
        matching.match(market, book, order)
    if order.remaining:
        market.report_cancelled(order)


def finish_opening(market: Market, book: Book) -> None:
    """Once every book is uncrossed, strategy orders meet the prices that their legs imply, and stops go off."""
    if book.instrument.legs:
        for order in book.orders():
            if not order.waits_for:
                trade_in_place(market, book, order)
    for order in [order for order in book.held.values() if order.waits_for == AFTER_OPEN]:
        try_immediate(market, book, order)
    market.follow_up()
