"""An arrival in a book that may hold market orders, or that bounds the prices of its trades."""

from collections.abc import Callable
from itertools import takewhile

from ..book import Book, Order
from ..common import meeting
from ..market import Market
from . import market_orders, ranges
from .rules import Bounds

Arrive = Callable[[Market, Book, Order], bool]  # returns whether what is left may rest


def is_plain(order: Order) -> bool:
    return not (order.post_only or order.all_or_none or order.minimum or order.funds or order.self_trade)


def can_fill(book: Book, order: Order, bounds: Bounds) -> bool:
    levels = takewhile(lambda level: bounds.hold(level.price), meeting.levels_in_reach(book, order))
    there = sum(each.remaining for level in levels for each in level.queue.values())
    return there + market_orders.lots_facing(book, order) >= order.remaining


def within_bounds(market: Market, book: Book, order: Order, bounds: Bounds, arrive: Arrive) -> bool:
    levels, limit = list(meeting.levels_in_reach(book, order)), order.price
    inside = list(takewhile(lambda level: bounds.hold(level.price), levels))
    if len(inside) == len(levels) or order.post_only:
        return arrive(market, book, order)
    if inside:
        order.price = inside[-1].price
        goes_on = arrive(market, book, order)
        order.price = limit
        if not (goes_on and order.remaining):
            return goes_on
    return ranges.halt(book, order)


def arrive_under_house_rules(market: Market, book: Book, order: Order, arrive: Arrive) -> bool:
    bounds = ranges.bounds_for(market, book)
    if market_orders.lots_facing(book, order):
        price = market_orders.price_against(market, book, order)
        is_short = order.time_in_force == "fok" and not can_fill(book, order, bounds or Bounds())
        if price is None or is_short or not is_plain(order):
            return False
        if bounds and not bounds.hold(price):
            return ranges.halt(book, order)
        market_orders.meet(market, book, order, price)
    if not order.remaining and order.funds is None:
        return True
    return within_bounds(market, book, order, bounds, arrive) if bounds else arrive(market, book, order)
