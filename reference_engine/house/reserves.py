"""An iceberg's reserve, where it trades without first being shown."""

from dataclasses import dataclass, field

from .. import iceberg
from ..book import Level, Order
from ..contracts import Instrument
from ..market import Market
from ..readings import Readings

BEFORE_REFILL, WHOLE_BY_TIME = "before-refill", "whole-by-time"


@dataclass
class Exposed:
    """The icebergs whose slices the order in hand has used up."""

    orders: list[Order] = field(default_factory=list)


def in_hidden_queue(orders: list[Order]) -> list[Order]:
    return sorted(orders, key=lambda each: each.rested)


def expose(market: Market, level: Level, order: Order) -> None:
    """Its whole reserve waits behind all that shows, among the other reserves."""
    order.shown = order.remaining
    exposed = market.state(Exposed).orders
    exposed.append(order)
    for each in in_hidden_queue([each for each in exposed if level.queue.get(each.id) is each]):
        level.send_back(each)


def show_again(market: Market) -> None:
    """The match is over."""
    exposed = market.state(Exposed).orders
    for order in exposed:
        order.shown = iceberg.next_slice(order)
    exposed.clear()


def goes_whole(level: Level, lots: int, instrument: Instrument, is_by_time: bool, readings: Readings) -> bool:
    """Whether the level fills by time, with each order at its whole size."""
    orders = level.queue.values()
    if instrument.house.reserves != WHOLE_BY_TIME or all(each.shown == each.remaining for each in orders):
        return False
    if lots < sum(each.shown for each in orders) or (is_by_time and readings.whole_level_by_time == "no"):
        return False
    return readings.whole_level_from == "shown"
