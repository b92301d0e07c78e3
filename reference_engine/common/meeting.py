"""A sweep that may meet own, hidden or all-or-none orders, or that must first count what it can reach."""

from collections import OrderedDict
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from .. import matching
from ..book import Book, Level, Order
from ..market import Market
from ..readings import Readings
from . import self_trade


def levels_in_reach(book: Book, order: Order) -> Iterator[Level]:
    return takewhile(lambda level: order.accepts(level.price), book.facing(order))


def orders_in_reach(book: Book, order: Order) -> Iterator[Order]:
    return (resting for level in levels_in_reach(book, order) for resting in level.queue.values())


def is_unusual(order: Order) -> bool:
    return order.hidden or order.all_or_none


def needs_care(market: Market, book: Book, order: Order) -> bool:
    """Whether the ordinary sweep will not do."""
    if order.minimum or order.all_or_none:
        return True
    if book.has_had_unusual and any(map(is_unusual, orders_in_reach(book, order))):
        return True
    if book.instrument.implied_through or order.trader not in book.facing(order).traders:
        return False
    return any(self_trade.is_own(order, each, market.readings) for each in orders_in_reach(book, order))


def comes_last(resting: Order, by_time: bool, readings: Readings) -> bool:
    """Whether it waits until the ordinary orders at its price have traded, reserves and all."""
    if resting.hidden:
        return not by_time or readings.hidden_rank == "behind"
    return resting.all_or_none and (not by_time or readings.all_or_none_rank == "behind")


def in_turn(market: Market, book: Book, level: Level, order: Order) -> tuple[list[Order], list[Order]]:
    """The orders at a level as this one meets them: those before any refill, and those that come last."""
    readings, by_time = market.readings, matching.by_time(book.instrument, market.readings)
    queue = list(level.queue.values())
    own = [] if by_time else [each for each in queue if self_trade.is_own(order, each, readings)]
    first = [each for each in queue if each not in own and not comes_last(each, by_time, readings)]
    last = [each for each in queue if each not in own and comes_last(each, by_time, readings)]
    return (own + first, last) if own and readings.self_trade_sharing == "own-first" else (first, last + own)


def fits(resting: Order, lots: int) -> bool:
    """An all-or-none order is passed over by one that cannot take all of it (ORD-all-or-none)."""
    return not resting.all_or_none or resting.remaining <= lots


class Forecast(NamedTuple):
    lots: int  # that would trade
    ended_by: Order | None  # the own order at which it would be cancelled


def forecast(market: Market, book: Book, order: Order) -> Forecast:
    """What a sweep would do. Changes nothing."""
    left, traded, readings = order.remaining, 0, market.readings
    for level in levels_in_reach(book, order):
        first, last = in_turn(market, book, level, order)
        others = [each for each in first if not self_trade.is_own(order, each, readings)]
        turns = [(each, each.shown) for each in first] + [(each, each.remaining - each.shown) for each in others]
        for resting, offered in turns + [(each, each.remaining) for each in last]:
            if not left:
                return Forecast(traded, None)
            if not fits(resting, left):
                continue
            if not self_trade.is_own(order, resting, readings):
                traded, left = traded + min(left, offered), left - min(left, offered)
            elif (mode := self_trade.mode_of(order, readings)) == self_trade.DECREMENT:
                left -= min(left, resting.remaining)
            elif mode != self_trade.OLDEST:
                return Forecast(traded, resting)
    return Forecast(traded, None)


def trade_with(market: Market, book: Book, level: Level, order: Order, fills: matching.Fills) -> None:
    for resting, lots in fills:
        market.report_trade(order, resting, level.price, lots)
        order.remaining -= lots
        matching.deplete(market, book, level, resting, lots)


def share_among_others(market: Market, book: Book, level: Level, order: Order) -> matching.Fills:
    """By the contract's algorithm, as if no own or unusual order were there."""
    queue = level.queue.values()
    sharing = [each for each in queue if not is_unusual(each) and not self_trade.is_own(order, each, market.readings)]
    holder = level.holder if level.holder in sharing else None
    ordinary = Level(level.price, OrderedDict((each.id, each) for each in sharing), holder)
    return matching.share_level(market, book, ordinary, order.remaining)


def meet_level(market: Market, book: Book, level: Level, order: Order) -> bool:
    """Returns whether the order goes on."""
    while order.remaining:
        first, last = in_turn(market, book, level, order)
        resting = next((each for each in first + last if fits(each, order.remaining)), None)
        if resting is None:
            break
        if self_trade.is_own(order, resting, market.readings):
            if not self_trade.prevent(market, level, order, resting):
                return False
        elif is_unusual(resting) or matching.by_time(book.instrument, market.readings):
            trade_with(market, book, level, order, [(resting, min(resting.shown, order.remaining))])
        else:
            trade_with(market, book, level, order, share_among_others(market, book, level, order))
    return True


def lots_needed(order: Order) -> int:
    """The least that it may trade, if it trades at all (FND-fok, ORD-minimum, ORD-all-or-none)."""
    return order.remaining if order.time_in_force == "fok" or order.all_or_none else order.minimum or 0


def fall_short(market: Market, book: Book, order: Order) -> bool:
    """Too few lots are there, so nothing trades. Returns whether the order may rest."""
    reached = list(orders_in_reach(book, order))
    if order.time_in_force == "fok" and order.self_trade == self_trade.OLDEST:
        for resting in reached if market.readings.self_trade_killed == "own-end" else ():
            if self_trade.is_own(order, resting, market.readings):
                market.cancel(resting)
    return order.all_or_none or (not reached and market.readings.minimum_unmet == "rests")


def sweep(market: Market, book: Book, order: Order) -> bool:
    """Trade an order as far as it goes. Returns whether what is left may rest."""
    expected = forecast(market, book, order)
    if expected.lots < lots_needed(order):
        return fall_short(market, book, order)
    if expected.ended_by is not None and market.readings.self_trade_earlier_fills == "none":
        return self_trade.prevent(market, book.level_of(expected.ended_by), order, expected.ended_by)
    return all(meet_level(market, book, level, order) for level in list(levels_in_reach(book, order)))
