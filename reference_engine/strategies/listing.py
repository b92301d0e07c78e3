"""The strategies that a reset lists, and which of them have implied trading."""

from dataclasses import replace
from itertools import pairwise

from ..contracts import Instrument, Leg
from ..market import Market
from ..wire import Message, Refusal, read_choice, read_objects, read_text

CALENDAR_SPREAD, BUTTERFLY, CONDOR = "calendar-spread", "butterfly", "condor"
STRIP, DELTA_NEUTRAL = "strip", "delta-neutral"
RATIOS = {CALENDAR_SPREAD: (1, -1), BUTTERFLY: (1, -2, 1), CONDOR: (1, -1, -1, 1)}

IMPLIED_STRATEGIES = frozenset({CALENDAR_SPREAD, BUTTERFLY, CONDOR})  # MET-10.3
IMPLIED_CONTRACTS = frozenset({"gold", "mini-gold", "silver", "mini-silver"})  # MET-10.3, MET-10.4


def has_implied_trading(strategy: Instrument) -> bool:
    return strategy.strategy in IMPLIED_STRATEGIES and strategy.contract in IMPLIED_CONTRACTS


def read_leg(leg: Message, outrights: dict[str, Instrument]) -> Leg:
    symbol, ratio = read_text(leg, "symbol"), leg.get("ratio")
    if symbol not in outrights:
        raise Refusal(f"the leg {symbol!r} is not a listed outright")
    if type(ratio) is not int or not ratio:
        raise Refusal(f"ratio must be a whole number other than zero, not {ratio!r}")
    return Leg(symbol, ratio)


def check_months(strategy: Instrument, legs: list[Instrument]) -> None:
    """All but a delta neutral strategy lie in one contract, in a fixed shape."""
    ratios = tuple(leg.ratio for leg in strategy.legs)
    wanted = RATIOS.get(strategy.strategy or "", (1,) * len(legs))
    if ratios != wanted:
        raise Refusal(f"a {strategy.strategy} has the ratios {list(wanted)}, not {list(ratios)}")
    if any(leg.contract != strategy.contract for leg in legs):
        raise Refusal(f"every leg must be in {strategy.contract}")
    if not all(near.month and far.month and near.month < far.month for near, far in pairwise(legs)):
        raise Refusal("the legs must be different months, the nearest first")


def check_hedged(strategy: Instrument, legs: list[Instrument]) -> None:
    *options, hedge = legs
    if not strategy.is_option or any(leg.contract != strategy.contract for leg in options):
        raise Refusal("a delta neutral strategy is listed in an option contract, and starts with its options")
    if hedge.is_option or not hedge.is_metal:
        raise Refusal("a delta neutral strategy ends with a metals future")


def read_strategy(listing: Message, instrument: Instrument, outrights: dict[str, Instrument]) -> Instrument:
    kind = read_choice(listing, "strategy", (*RATIOS, STRIP, DELTA_NEUTRAL))
    legs = tuple(read_leg(leg, outrights) for leg in read_objects(listing, "legs"))
    if not instrument.is_metal:
        raise Refusal("strategies are for the metals contracts")
    if len(legs) < 2 or len({leg.symbol for leg in legs}) < len(legs):
        raise Refusal("a strategy has two legs or more, all different")
    strategy = replace(instrument, strategy=kind, legs=legs, month=None)
    check = check_hedged if kind == DELTA_NEUTRAL else check_months
    check(strategy, [outrights[leg.symbol] for leg in legs])
    return strategy


def link(market: Market, strategy: Instrument) -> None:
    for symbol in (strategy.symbol, *(leg.symbol for leg in strategy.legs)):
        book = market.books[symbol]
        book.instrument = replace(book.instrument, implied_through=(*book.instrument.implied_through, strategy.symbol))


def list_strategies(market: Market, request: Message) -> None:
    listings = {each["symbol"]: each for each in request["instruments"] if "strategy" in each or "legs" in each}
    outrights = {symbol: book.instrument for symbol, book in market.books.items() if symbol not in listings}
    for symbol, listing in listings.items():
        book = market.books[symbol]
        try:
            book.instrument = read_strategy(listing, book.instrument, outrights)
        except Refusal as refusal:
            raise Refusal(f"the strategy {symbol} is malformed: {refusal}") from None
        if has_implied_trading(book.instrument):
            link(market, book.instrument)
