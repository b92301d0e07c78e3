"""Who holds the priority flag, wherever a contract has one."""

from .book import Book, Level, Order, Side
from .contracts import Instrument
from .readings import Readings


def betters_market(order: Order, level: Level, book: Book, readings: Readings) -> bool:
    """Whether an order that has just rested set a new best price (TPR-2.4-collar, MET-7.4iii)."""
    side = book.sides[order.side]
    if side.best() is not level or len(level.queue) > 1:
        return False
    if len(side.levels) == 1 and book.instrument.is_metal:
        return readings.empty_side == "betters"
    return True


def large_enough(size: int, instrument: Instrument) -> bool:
    return instrument.threshold is not None and size >= instrument.threshold  # MET-7.2-threshold


def earned_before_open(readings: Readings) -> bool:
    """The notice gives out the flag after the opening, and is silent on the time before (MET-7.4iii)."""
    return readings.flag_before_open == "can-earn"


def offer_flag(order: Order, entered: int, level: Level, book: Book, readings: Readings) -> None:
    """Give the flag to an order that has just rested, if it earns it."""
    size = order.shown if book.instrument.steps or readings.qualifying_size == "shown" else entered
    if large_enough(size, book.instrument) and betters_market(order, level, book, readings):
        level.holder = order
        order.priority_taken = 0


def on_new_best(side: Side, instrument: Instrument, readings: Readings) -> None:
    """The metals keep a holder under a better price (MET-7.4iv); nothing else says."""
    if not instrument.is_metal and readings.holder_under_better_price == "loses":
        for level in list(side)[1:2]:
            level.holder = None


def on_refill(order: Order, level: Level, book: Book, readings: Readings) -> None:
    if level.holder is order and readings.refilled_holder != "keeps":
        level.holder = None
    if readings.refilled_holder == "earns-if-alone":
        offer_flag(order, order.remaining, level, book, readings)


def on_resize(order: Order, level: Level, grew: bool, readings: Readings) -> None:
    reading = readings.revised_holder
    if level.holder is order and (reading == "always-loses" or (grew and reading == "reduction-keeps")):
        level.holder = None


def passed_over(holder: Order, instrument: Instrument, readings: Readings) -> bool:
    """The metals' threshold can also be read as a test at each match (MET-7.4i)."""
    return instrument.is_metal and not large_enough(holder.shown, instrument) and readings.small_holder == "loses"


def allowance(holder: Order, instrument: Instrument, readings: Readings) -> int | None:
    """What is left of the holder's cap."""
    if instrument.cap is None or (not instrument.steps and readings.cap_span == "each-order"):
        return instrument.cap
    return instrument.cap - holder.priority_taken
