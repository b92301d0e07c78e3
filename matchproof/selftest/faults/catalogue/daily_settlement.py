"""Mistakes in daily settlement under London Notice 3192."""

from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Any

from matchproof.reference_engine.settlement import london
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.fault import Change, Fault, around, entries, ignoring, on_reply, setting

LONDON, LISTING = "settlement.london:", "settlement.listing:Listing."
MONTH = LONDON + "LondonListing."
ARITHMETIC = "settlement.arithmetic:"
Trades = list[tuple[Decimal, int]]


def seconds(count: int) -> timedelta:
    return timedelta(seconds=count)


def averaging(rule: Callable[[Trades], Any]) -> Change:
    return setting(ARITHMETIC + "weighted_average", lambda trades: Fraction(rule(trades)))


def rounding(rule: Callable[[Fraction, Decimal], int]) -> Change:
    """`rule` gives a whole number of ticks."""
    return setting(ARITHMETIC + "to_tick", lambda value, tick, half_tick="up": rule(value, tick) * tick)


def rounding_after(first: Callable[[Fraction, Decimal], Fraction]) -> Change:
    """Spoil a value, and then round it properly."""
    return around(ARITHMETIC + "to_tick", lambda to_tick, value, tick, *rule: to_tick(first(value, tick), tick, *rule))


def through_doubles(value: Fraction, tick: Decimal) -> Fraction:
    return Fraction(float(value) / float(tick)) * Fraction(tick)


def unannounced(event: str) -> Change:
    def rewrite(request: Any, reply: Any) -> Any:
        return {"events": [each for each in reply["events"] if each["event"] != event]} if "events" in reply else reply

    return on_reply(rewrite)


def refusing(grounds: str) -> Change:
    def amend(original: Any, listing: Any, price: Decimal, given: str) -> None:
        if given == grounds:
            raise Refusal("the calculated price stands")
        original(listing, price, given)

    return around(LISTING + "amend", amend)


def window_of(contract: str, length: timedelta) -> Change:
    return around(LONDON + "window_length", lambda usual, name, day: length if name == contract else usual(name, day))


def times_moved(field: str, by: timedelta) -> Change:
    def read(original: Any, entry: Any, name: str) -> Any:
        moment = datetime.combine(date(2009, 1, 1), original(entry, name), UTC)
        return (moment + by if name == field else moment).time()

    return around("settlement.desk:read_time_of_day", read)


def quotes_unless_several(original: Any, listing: Any) -> Any:
    return original(listing) if len(dict(listing.window_trades())) > 1 else listing.price_from_quotes()


def last_trade_in_range(original: Any, listing: Any) -> Any:
    return listing.trades[-1][1] if listing.trades and not listing.window_trades() else original(listing)


def restarting(listing: Any, period: timedelta) -> None:
    listing.open_until = listing.market.now + period
    listing.at(listing.open_until, listing.end_period)


def revising_for_display(original: Any, listing: Any, price: Decimal) -> None:
    calculated = listing.price
    original(listing, price)
    listing.price = calculated


def keeping_trades(original: Any, listing: Any) -> None:
    earlier = getattr(listing, "trades", [])
    original(listing)
    listing.trades = [(moment + timedelta(days=1), *trade) for moment, *trade in earlier]


def numbers_and_dates() -> Iterator[Fault]:
    for name, day in (("early", date(2009, 9, 18)), ("late", date(2009, 9, 22))):
        change = setting(LONDON + "NEW_PROCEDURE_FROM", day)
        yield Fault(f"dsp-change-{name}", "DSP-1", f"changes its settlement procedure a trading day {name}", change)
    for name, constant, clause, what, wrong in (
        ("old-window", "EARLIER_WINDOW", "DSP-2", "prices from the last {} seconds before the change", (29, 32, 60)),
        ("old-range", "EARLIER_RANGE", "DSP-2", "has a range of {} seconds before the change", (119, 121, 600)),
        ("window", "WINDOW", "DSP-3", "prices from the last {} seconds", (30, 59, 62)),
        ("display", "DISPLAY_PERIOD", "DSP-2.2.5", "keeps a displayed price open for {} seconds", (180, 299)),
        ("revision", "REVISION_PERIOD", "DSP-2.2.6", "keeps a revised price open for {} seconds", (0, 179)),
    ):
        for count in wrong:
            yield Fault(f"dsp-{name}-{count}s", clause, what.format(count), setting(LONDON + constant, seconds(count)))
    for contract, minutes in london.RANGE_MINUTES.items():
        change = entries(LONDON + "RANGE_MINUTES", {contract: 12 - minutes})
        yield Fault(f"dsp-range-{contract}", "DSP-ranges", f"gives {contract} a {12 - minutes} minute range", change)
    for contract, minutes in (("euribor", 9), ("cocoa", 11), ("long-gilt", 1), ("psi", 3)):
        change = entries(LONDON + "RANGE_MINUTES", {contract: minutes})
        yield Fault(f"dsp-range-{contract}-{minutes}", "DSP-ranges", f"gives {contract} {minutes} minutes", change)
    for contract in ("euroyen", "white-sugar"):
        says = f"still prices from the last 30 seconds, in {contract} only"
        yield Fault(f"dsp-window-{contract}", "DSP-3", says, window_of(contract, seconds(30)))
    for field, clause, what in (("settlement", "DSP-2.2.2", "settles"), ("closing", "DSP-2.2.9", "posts the close")):
        for name, by in (("early", -1), ("late", 2)):
            change = times_moved(f"{field}_time", seconds(by))
            yield Fault(f"dsp-{field}-{name}", clause, f"{what} a moment {name}", change)


PRICES = [
    Fault(
        "dsp-whole-range",
        "DSP-3",
        "averages the whole settlement range",
        setting(LONDON + "window_length", london.range_length),
    ),
    Fault("dsp-no-summer-time", "DSP-2.2.2", "takes London time to be UTC all year", setting(LONDON + "LONDON", UTC)),
    Fault(
        "dsp-one-price-ignored",
        "DSP-2.2.3a",
        "takes the midpoint unless several prices traded",
        around(MONTH + "order_book_price", quotes_unless_several),
    ),
    Fault(
        "dsp-plain-average",
        "DSP-2.2.3b",
        "averages prices without their lots",
        averaging(lambda trades: sum(Fraction(price) for price, _ in trades) / len(trades)),
    ),
    Fault("dsp-last-price", "DSP-2.2.3b", "settles at the last trade", averaging(lambda trades: trades[-1][0])),
    Fault(
        "dsp-alike-trades-merged",
        "DSP-2.2.3b",
        "takes trades that look alike for one",
        around(MONTH + "window_trades", lambda trades, listing: list(set(trades(listing)))),
    ),
    Fault(
        "dsp-book-trades-unseen",
        "DSP-2.2.3b",
        "leaves its own trades out of the settlement price",
        ignoring("settlement.desk:Desk.watch"),
    ),
    Fault(
        "dsp-settles-at-bid",
        "DSP-2.2.3c",
        "settles at the bid",
        setting(ARITHMETIC + "midway", lambda bid, offer: Fraction(bid)),
    ),
    Fault(
        "dsp-stale-trade",
        "DSP-2.2.3c",
        "prefers an earlier trade in the range to the midpoint",
        around(MONTH + "order_book_price", last_trade_in_range),
    ),
    Fault(
        "dsp-yesterdays-trades",
        "DSP-2.2.3c",
        "never clears the day's trades",
        around(MONTH + "plan_day", keeping_trades),
    ),
    Fault("dsp-rounds-down", "DSP-2.2.3b", "rounds down", rounding(lambda value, tick: floor(value / Fraction(tick)))),
    Fault("dsp-rounds-up", "DSP-2.2.3b", "rounds up", rounding(lambda value, tick: ceil(value / Fraction(tick)))),
    *(
        Fault(
            f"dsp-half-tick-{way}",
            "DSP-2.2.3-round",
            f"rounds every half tick by one convention, {way}",
            around(ARITHMETIC + "to_tick", lambda to_tick, value, tick, _="", way=way: to_tick(value, tick, way)),
        )
        for way in ("up", "down", "even")
    ),
    Fault("dsp-doubles", "DSP-2.2.3-round", "counts ticks in doubles", rounding_after(through_doubles)),
    Fault(
        "dsp-rounds-twice",
        "DSP-2.2.3-round",
        "rounds to six places before it rounds to the tick",
        rounding_after(lambda value, tick: round(value, 6)),
    ),
    Fault(
        "dsp-rounds-to-places",
        "DSP-2.2.3-round",
        "rounds to the tick's decimal places, not to the tick",
        around(
            ARITHMETIC + "to_tick",
            lambda to_tick, value, tick, *rule: to_tick(value, Decimal(1).scaleb(tick.as_tuple().exponent), *rule),
        ),
    ),
]

METHODS = [
    Fault(
        "dsp-book-for-all",
        "DSP-2.2.1",
        "settles stock and index futures from their own trades",
        setting(MONTH + "official_close_price", lambda listing: listing.last_trade),
    ),
    Fault(
        "dsp-close-for-all",
        "DSP-2.2.1",
        "prefers an official close to the order book wherever it has one",
        around(MONTH + "order_book_price", lambda usual, listing: listing.official_close_price() or usual(listing)),
    ),
    *(
        Fault(f"dsp-fair-value-{name}", "DSP-2.2.4", says, around(ARITHMETIC + "fair_value", wrapper))
        for name, says, wrapper in (
            ("no-interest", "leaves out interest", lambda f, close, rate, *rest: f(close, 0, *rest)),
            ("whole-year", "adds a year's interest", lambda f, close, rate, days, *rest: f(close, rate, 365, *rest)),
            ("dividends-added", "adds dividends", lambda f, c, r, d, dividends, way: f(c, r, d, -dividends, way)),
        )
    ),
]

PROCEDURE = [
    *(
        Fault(f"dsp-refuses-{grounds}", clause, f"refuses a price set on grounds of {grounds}", refusing(grounds))
        for grounds, clause in (
            ("market-activity", "DSP-2.2.2-day"),
            ("spread-quotes", "DSP-2.2.3def"),
            ("other-months", "DSP-2.2.3def"),
            ("related-market", "DSP-2.2.3def"),
            ("cash-market", "DSP-2.2.4-missing"),
            ("clearing-house", "DSP-2.2.7-amend"),
        )
    ),
    Fault(
        "dsp-revision-shortens",
        "DSP-2.2.5",
        "lets an early revision cut the five minutes short",
        setting(MONTH + "keep_open", restarting),
    ),
    Fault("dsp-revision-unseen", "DSP-2.2.6", "does not display a revised price", ignoring(MONTH + "revise")),
    Fault("dsp-never-sent", "DSP-2.2.7", "sends nothing to the clearing house", ignoring(MONTH + "transmit")),
    Fault(
        "dsp-calculated-price-sent",
        "DSP-2.2.7",
        "displays a revised price, but sends the calculated one",
        around(MONTH + "revise", revising_for_display),
    ),
    Fault(
        "dsp-objection-not-sent",
        "DSP-2.2.7-amend",
        "publishes a price amended after an objection, but does not send it",
        setting(MONTH + "amend_transmitted", lambda listing, price, grounds: listing.publish(price)),
    ),
    Fault("dsp-unpublished", "DSP-2.2.8", "publishes no settlement price", unannounced("settlement-price")),
    Fault("dsp-no-closing-price", "DSP-2.2.9", "posts no closing price", unannounced("closing-price")),
    Fault(
        "dsp-closing-is-settlement",
        "DSP-2.2.9",
        "posts the settlement price again as the closing price",
        setting(LISTING + "post_closing_price", lambda listing: listing.announce("closing-price", listing.price)),
    ),
    Fault(
        "dsp-closing-traded-months",
        "DSP-2.2.9",
        "posts a closing price only for months that traded",
        setting(LISTING + "post_closing_price", lambda listing: listing.announce("closing-price", listing.last_trade)),
    ),
]

FAULTS = [*numbers_and_dates(), *PRICES, *METHODS, *PROCEDURE]
