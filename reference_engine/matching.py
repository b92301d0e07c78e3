"""Trading an arriving order against a book."""

from dataclasses import replace

from . import iceberg, priority, split
from .allocation import Queue, allocate
from .book import Book, Level, Order
from .contracts import PRICE_TIME, SPLIT_THE_SPREAD, TIME_PRO_RATA, Instrument, exponent
from .house import reserves
from .house.rules import with_settled
from .market import Market
from .readings import Readings
from .steps import Step
from .strategies import implied
from .strategies.legs import report_leg

Fills = list[tuple[Order, int]]
BY_TIME = (Step("time"),)
WHOLE_BY_TIME = (Step("time"),)  # the same, where each order counts at its whole size
AS_LISTED = Readings()  # listed steps leave no rounding open


def by_time(instrument: Instrument, readings: Readings) -> bool:
    if instrument.algorithm == SPLIT_THE_SPREAD:
        return readings.swap_allocation == "price-time"
    return instrument.algorithm == PRICE_TIME or instrument.steps == BY_TIME


def earliest_first(level: Level, lots: int) -> Fills:
    """Price-time: each order's visible part in turn (FND-time)."""
    fills = []
    for order in level.queue.values():
        if not lots:
            break
        taken = min(order.shown, lots)
        fills.append((order, taken))
        lots -= taken
    return fills


def queue_at(level: Level, instrument: Instrument, readings: Readings) -> Queue:
    """Only the visible parts take part in an allocation (RQ-3.1-algorithm)."""
    orders = list(level.queue.values())
    sizes = [order.shown for order in orders]
    makers = [order.maker for order in orders]
    if level.holder is None or priority.passed_over(level.holder, instrument, readings):
        return Queue(sizes, makers=makers)
    return Queue(sizes, orders.index(level.holder), priority.allowance(level.holder, instrument, readings), makers)


def steps_in_force(market: Market, instrument: Instrument) -> tuple[Step, ...]:
    """The notices' pro rata algorithms are the priority order, then any market makers, then passes."""
    if by_time(instrument, market.readings):
        return BY_TIME
    if instrument.steps:
        return instrument.steps
    power = instrument.exponent or 1
    if instrument.algorithm == TIME_PRO_RATA and not instrument.is_configured:
        power = exponent(instrument.contract, market.now.date(), market.environment)
    for_makers = [Step("makers", share=instrument.maker_share)] if instrument.maker_share else []
    return (Step("top"), *for_makers, Step("passes", exponent=power))


def readings_of_steps(instrument: Instrument, readings: Readings) -> Readings:
    if not instrument.house.later_steps:
        return AS_LISTED if instrument.steps else readings
    return with_settled(AS_LISTED, (("pro_rata_sizes", readings.pro_rata_sizes), ("capped_top", readings.capped_top)))


def share_level(market: Market, book: Book, level: Level, lots: int) -> Fills:
    """Who at a level would get how much of so many lots."""
    instrument, readings = book.instrument, market.readings
    is_by_time = by_time(instrument, readings)
    goes_whole = instrument.house.reserves and reserves.goes_whole(level, lots, instrument, is_by_time, readings)
    if is_by_time and market.on_allocation is None and not goes_whole:
        return earliest_first(level, lots)  # it need not look at the whole queue
    queue, steps = queue_at(level, instrument, readings), steps_in_force(market, instrument)
    if goes_whole:
        queue, steps = replace(queue, sizes=[order.remaining for order in level.queue.values()]), WHOLE_BY_TIME
    elif market.arriving_group is not None:
        queue = replace(queue, mates=[order.group == market.arriving_group for order in level.queue.values()])
    allocation = allocate(queue, lots, steps, readings_of_steps(instrument, readings))
    if market.on_allocation is not None:
        market.on_allocation(level, allocation)
    if level.holder is not None and queue.holder is not None:
        towards_cap = allocation.fills if instrument.steps else allocation.given_by("top")
        level.holder.priority_taken += towards_cap[queue.holder]
    return [fill for fill in zip(level.queue.values(), allocation.fills, strict=True) if fill[1]]


def deplete(market: Market, book: Book, level: Level, resting: Order, lots: int) -> None:
    """Take traded lots from a resting order. A part fill keeps its place (FND-partial)."""
    resting.remaining -= lots
    resting.shown = max(0, resting.shown - lots)
    market.changed[resting] = None
    if not resting.remaining:
        market.remove(resting)
    elif resting.peak is not None and iceberg.used_up(resting):
        if book.instrument.house.reserves == reserves.BEFORE_REFILL:
            reserves.expose(market, level, resting)
        else:
            iceberg.refill(resting, level)
        priority.on_refill(resting, level, book, market.readings)


def trade_at(market: Market, book: Book, level: Level, order: Order) -> None:
    """One round at one level, at the resting orders' price (FND-trade-price)."""
    by_slices = order.peak is not None and market.readings.iceberg_entry == "by-slices"
    lots = iceberg.next_slice(order) if by_slices else order.remaining
    for resting, filled in share_level(market, book, level, lots):
        market.report_trade(order, resting, level.price, filled)
        order.remaining -= filled
        deplete(market, book, level, resting, filled)


def stops_cut_in(market: Market, book: Book, order: Order) -> bool:
    """Under one reading, stops go in between the prices of a sweep by an order that has no terms to keep."""
    if market.readings.stop_timing != "between-prices" or book.has_had_unusual or book.instrument.implied_through:
        return False
    return not (order.time_in_force == "fok" or order.is_set_off or order.self_trade or order.oco or order.may_split)


def sweep(market: Market, book: Book, order: Order) -> None:
    """Trade at each acceptable price, through all of its refills, before the next."""
    facing = book.facing(order)
    while order.remaining and (level := facing.best()) and order.accepts(level.price):
        trade_at(market, book, level, order)
        if market.follow_ups and not level.queue and order.remaining and stops_cut_in(market, book, order):
            market.follow_up()


def split_spread(market: Market, book: Book, order: Order) -> int:
    """Split with the best opposing orders where the rule allows. Returns the lots matched."""
    level = book.facing(order).best()
    if level is None or order.price is None:
        return 0
    matches = split.plan(order, order.remaining, level, book, market.readings)
    for resting_id, lots in matches:
        resting = market.resting[resting_id]
        for price, quantity in split.halves(lots, level.price, order.price):
            market.report_trade(order, resting, price, quantity)
        deplete(market, book, level, resting, lots)
    return sum(lots for _, lots in matches)


def take_resting(market: Market, source: implied.Resting, lots: int) -> Fills:
    """Fill so many lots at a level by its own market's priority, through any refills (MET-10.1, MET-10.2)."""
    fills = []
    while lots:
        for resting, filled in share_level(market, source.book, source.level, lots):
            deplete(market, source.book, source.level, resting, filled)
            fills.append((resting, filled))
            lots -= filled
    return fills


def trade_leg(market: Market, quote: implied.Quote, units: int, takers: Fills) -> None:
    """Trade a quote with the orders that take it, each for so many units, and with it all that it rests on."""
    if isinstance(quote, implied.Resting):
        givers = take_resting(market, quote, units * quote.lots)
    else:
        strategy_orders = takers if quote.strategy is None else take_resting(market, quote.strategy, units)
        for leg in quote.legs:
            trade_leg(market, leg, units, strategy_orders)
        if quote.strategy is None:  # implied in: the legs are the whole trade
            market.last_prices[quote.book.instrument.symbol] = quote.price
            return
        givers = [(order, filled * quote.lots) for order, filled in strategy_orders]
    report_leg(market, quote, givers, [(order, filled * quote.lots) for order, filled in takers])


def sweep_with_implieds(market: Market, book: Book, order: Order) -> None:
    for quote, units in implied.plan(market, book, order):
        if isinstance(quote, implied.Resting):
            while order.remaining and quote.level.queue:
                trade_at(market, book, quote.level, order)
        else:
            order.remaining -= units * quote.lots
            trade_leg(market, quote, units, [(order, units)])


def match(market: Market, book: Book, order: Order) -> None:
    if book.instrument.implied_through:
        sweep_with_implieds(market, book, order)
        return
    sweep(market, book, order)
    if order.may_split:
        order.remaining -= split_spread(market, book, order)


def volume_at(level: Level) -> int:
    return sum(order.remaining for order in level.queue.values())


def can_fill(market: Market, book: Book, order: Order) -> bool:
    """Whether the whole order would trade: hidden volume and splits count (FND-fok, STS-types)."""
    needed = order.remaining
    if book.instrument.implied_through:
        return needed == sum(units * quote.lots for quote, units in implied.plan(market, book, order))
    for level in book.facing(order):
        if not order.accepts(level.price):
            return needed == sum(lots for _, lots in split.plan(order, needed, level, book, market.readings))
        needed -= volume_at(level)
        if needed <= 0:
            return True
    return False


def split_uncovered(market: Market, book: Book, side: str) -> None:
    """Under one reading, flagged orders that a cancel brings to the top split there and then."""
    while (level := book.sides[side].best()) and (order := level.first()).may_split:
        matched = split_spread(market, book, order)
        if not matched:
            return
        while matched:
            taken = min(matched, order.shown)
            deplete(market, book, level, order, taken)
            matched -= taken
