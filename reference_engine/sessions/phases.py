"""What a book allows in each phase of its session, and what the open and the close do to it.

A book's phase is worked out only when an order needs it, and only then are its open and its close put on
the agenda. So an order costs one comparison, and the clock can jump over idle years.
"""

from datetime import UTC, date, datetime
from functools import partial

from ..book import AFTER_OPEN, ON_OPEN, Book, Order
from ..market import Market
from ..readings import Readings
from ..wire import Refusal, write_time
from . import listings, opening
from .timetable import (
    CLOSE,
    FUTURES_TIMES,
    OPEN,
    PRE_CLOSE,
    PRE_OPEN,
    SESSION_CLOSE,
    SESSION_START,
    in_new_york,
    session_at,
)

NEVER = datetime.max.replace(tzinfo=UTC)
TRADING_PHASES = (OPEN, PRE_CLOSE)
AFTER_EVERY_OPENING = 1
EXPIRY_TURN = 100  # after a closing price that is taken from the book at the same moment


def outlives_the_day(order: Order) -> bool:
    return order.time_in_force in ("gtc", "gtd")


def expire_day_orders(market: Market, book: Book) -> None:
    for order in book.orders():
        if not outlives_the_day(order):
            market.cancel(order, "expired")


def expire_month(market: Market, book: Book) -> None:
    for order in book.orders():
        market.cancel(order, "expired")


def review_listing(market: Market, book: Book, day: date) -> None:
    """Only futures are checked: the rules for option months are not public (MET-5.4)."""
    instrument = book.instrument
    if instrument.contract not in listings.CYCLES or instrument.month is None:
        return
    month = listings.listed_months(instrument.contract, day, market.readings).get(instrument.month)
    if month is not None and not book.listed:
        last_day = listings.last_listed_day(month, market.readings)
        ends = in_new_york(last_day, FUTURES_TIMES[SESSION_CLOSE])
        market.agenda.add(ends, partial(expire_month, market, book), EXPIRY_TURN)
    book.listed = month is not None


def review(market: Market, book: Book) -> None:
    if not book.instrument.is_metal:  # no other notice gives hours
        book.phase, book.phase_until = OPEN, NEVER
        return
    session = session_at(book.instrument.contract, market.now, market.readings)
    book.phase, book.phase_until = session.phase, session.until
    if session.trade_date is None or session.phase == CLOSE:
        return
    review_listing(market, book, session.trade_date)
    if session.phase not in TRADING_PHASES:
        market.agenda.add(session.timetable[OPEN], partial(opening.open_book, market, book))
        market.agenda.add(session.timetable[OPEN], partial(opening.finish_opening, market, book), AFTER_EVERY_OPENING)
    expiry = session.timetable[CLOSE if market.readings.day_expiry == "close" else SESSION_CLOSE]
    market.agenda.add(expiry, partial(expire_day_orders, market, book), EXPIRY_TURN)


def phase_of(market: Market, book: Book) -> str:
    if market.now >= book.phase_until:
        review(market, book)
    return book.phase


def is_trading(market: Market, book: Book) -> bool:
    """Whether orders that cross in this book trade now."""
    return phase_of(market, book) in TRADING_PHASES


def takes_orders(phase: str, readings: Readings) -> bool:
    if phase == SESSION_START:
        return readings.session_start_orders == "accepted"
    if phase == PRE_CLOSE:
        return readings.pre_close_orders == "accepted"
    return phase in (OPEN, PRE_OPEN)


def check_takes_orders(market: Market, book: Book) -> None:
    """New orders and revisions need a session that takes them (MET-3.1) and a listed month (MET-5.1)."""
    phase, instrument = phase_of(market, book), book.instrument
    if not takes_orders(phase, market.readings):
        raise Refusal(f"{instrument.contract} takes no orders at {write_time(market.now)}: its phase is {phase}")
    if book.listed is False:
        raise Refusal(f"{instrument.month} is not a listed month of {instrument.contract}")
    for leg in instrument.legs:
        check_takes_orders(market, market.books[leg.symbol])


def check_takes_cancels(market: Market, book: Book) -> None:
    if market.readings.cancel_when_closed == "refused" and phase_of(market, book) in (CLOSE, SESSION_CLOSE):
        raise Refusal(f"{book.instrument.contract} takes no cancels while it is closed")


def fit_to_phase(market: Market, book: Book, order: Order) -> None:
    """Refuse an order whose type makes no sense on this side of the open, or read it as the type that does."""
    readings = market.readings
    if is_trading(market, book):
        if order.waits_for == ON_OPEN:
            if readings.on_open_after_open == "refused":
                raise Refusal("a market-on-open order must come before the open")
            order.waits_for = None
    elif order.time_in_force in ("ioc", "fok") and order.stop_price is None:
        if readings.immediate_before_open == "killed" or order.price is None:
            raise Refusal("nothing can trade immediately before the open")
        order.waits_for = AFTER_OPEN
    elif order.price is None and order.waits_for is None:
        if readings.market_before_open == "refused" or book.instrument.is_option:
            raise Refusal("a market order must come after the open")
        order.waits_for = ON_OPEN
