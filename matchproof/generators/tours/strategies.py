"""Strategies that share legs, in each metals contract."""

from collections import Counter
from datetime import date, time
from decimal import Decimal
from itertools import product

from matchproof.generators.tours.accounts import Accounts
from matchproof.generators.tours.borderline import borderline
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.referee.model import OPPOSITE
from matchproof.referee.topics.contract_tables import LEVELS, LIMITS
from matchproof.referee.topics.implied import ImpliedTrading
from matchproof.referee.topics.timetable import FIRST_TRADE_DATE, in_new_york
from matchproof.rulebook.calendar import DAY, ordinary_day
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.contracts import ICEBERG_DAY, Contract, usual_time
from matchproof.rulebook.instrument import Instrument, Leg
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue

MOVES = 110
ABOVE_THE_LAST = (300, 160, 70, 20)  # each month's price, in ticks
RATIOS = {"calendar-spread": (1, -1), "butterfly": (1, -2, 1), "condor": (1, -1, -1, 1), "strip": (1, 1)}
SPREADS = ((0, 1), (1, 2), (0, 2), (2, 3), (0, 3), (1, 3))
_SPREAD, _FLY, _CONDOR, _STRIP = RATIOS
SHAPES: tuple[tuple[tuple[str, tuple[int, ...]], ...], ...] = (
    ((_SPREAD, (0, 1)),),
    ((_SPREAD, (0, 1)), (_SPREAD, (1, 2))),
    ((_FLY, (0, 1, 2)),),
    ((_SPREAD, (0, 1)), (_SPREAD, (0, 2)), (_STRIP, (0, 1))),
    ((_CONDOR, (0, 1, 2, 3)),),
    tuple((_SPREAD, each) for each in SPREADS),
    ((_FLY, (0, 1, 2)), (_SPREAD, (0, 1)), (_CONDOR, (0, 1, 2, 3))),
)


def _venues(floor: Floor, contract: Contract, day: date, accounts: Accounts) -> list[Venue]:
    shapes = [each for each in floor.in_turn(SHAPES) if each[0] != _STRIP or floor.claims("strips")]
    tick, coming = Decimal(floor.pick(("0.01", "0.1", "0.005"))), f"{day.year}-{day.month + 2:02d}"
    months = [f"{day.year + years}-{month:02d}" for years in (0, 1, 2) for month in contract.months]
    months = [each for each in months if each > coming][:4]
    legs, slope = [], floor.pick((1, 1, -1))  # if later months are dearer, strategies cost less than nothing
    for place in range(1 + max(max(places) for _, places in shapes)):
        instrument = accounts.with_delta(Instrument(f"M{place + 1}", contract, tick, months[place]))
        legs.append(Venue(instrument, day, contract.price + tick * slope * ABOVE_THE_LAST[place]))
    strategies = []
    for number, (kind, places) in enumerate(shapes, 1):
        parts = [(legs[place], ratio) for place, ratio in zip(places, RATIOS[kind], strict=True)]
        listed = tuple(Leg(venue.symbol, ratio) for venue, ratio in parts)
        instrument = Instrument(f"S{number}", contract, tick, legs=listed, further={"strategy": kind})
        strategies.append(Venue(instrument, day, sum((venue.middle * ratio for venue, ratio in parts), Decimal(0))))
    return [*legs, *strategies]


def _take_an_implied_price(floor: Floor, trader: Trader) -> Requests:
    side = floor.pick(("buy", "sell"))
    implied = next((each for each in floor.referee.laws.topics if isinstance(each, ImpliedTrading)), None)
    quotes = list(implied.sure_quotes(trader.book, side, Counter())) if implied else []
    if not quotes:
        yield from trader.take(side, (3 * TOWARDS[side], trader.size()))
        return
    quote = floor.pick(quotes)
    volume = min(trader.lots(level.volume) // lots for level, lots in quote.sources)
    lots = floor.pick((volume - 1, volume, volume + 1, 2 * volume, *(floor.between(1, volume) for _ in range(4))))
    yield from trader.take(
        side, (trader.ticks(quote.price) + TOWARDS[side] * floor.pick((0, 0, 0, 1, 3, -1)), max(1, lots))
    )


def _overnight(floor: Floor, traders: list[Trader], day: date) -> Requests:
    """Nothing trades before the open, at an implied price or any other."""
    if floor.claims("sessions"):
        yield from floor.advance(in_new_york(day - DAY, time(19)))
        for trader, side in product(traders, TOWARDS):
            yield (order := trader.plain(side, 30 * TOWARDS[side], 2))
            yield {"op": "cancel", "id": order["id"]}
    yield from floor.advance(usual_time(day))


def _set_off_a_stop(floor: Floor, traders: list[Trader]) -> Requests:
    """A leg's trade is a trade like any other. This comes last, since what the stop then does is not followed."""
    for trader in floor.random.sample(traders, len(traders)):
        for side in () if trader.venue.instrument.legs or floor.is_lost else TOWARDS:
            if levels := trader.levels(OPPOSITE[side]):
                ticks = trader.ticks(levels[0].price) - TOWARDS[side]
                if all((ticks - trader.ticks(last)) * TOWARDS[side] > 0 for last in trader.book.last_prices):
                    yield trader.plain(OPPOSITE[side], ticks + 9 * TOWARDS[side], 5)
                    yield trader.plain(side, None, 1) | {"type": "stop-market", "stop_price": trader.venue.price(ticks)}
    for trader in traders[::-1] * 2:
        yield from () if floor.is_lost else _take_an_implied_price(floor, trader)


def strategies(floor: Floor) -> Requests:
    contract = shelf().contracts[floor.in_turn([*LIMITS, *LEVELS])]
    day, accounts = floor.day_from(ICEBERG_DAY) if floor.takes(0.7) else FIRST_TRADE_DATE + 7 * DAY, Accounts(floor)
    venues = _venues(floor, contract, day, accounts)
    yield floor.reset(usual_time(day), [each.instrument.listing() for each in venues])
    traders = [Trader(floor, each, without=frozenset({"stop-orders"})) for each in venues]
    for trader in traders:
        months = {each.symbol: each.instrument.month for each in venues}
        legs = trader.venue.instrument.legs
        yield from accounts.watch(trader, months[floor.pick(legs).symbol if legs else trader.venue.symbol] or "")
    for number in range(MOVES):
        if floor.is_lost:
            return
        trader = floor.pick(traders)
        if number == MOVES // 2 and floor.takes(0.3):
            yield from _overnight(floor, traders, ordinary_day(day + DAY))
        if number > 4 * len(traders) and trader.venue.instrument.legs and floor.takes(0.08):
            yield from trader.empty()
            for each in traders:
                yield from _take_an_implied_price(floor, each) if not floor.is_lost else ()
        if number < 4 * len(traders):
            yield from trader.rest()
        elif floor.takes(0.25):
            yield from _take_an_implied_price(floor, trader)
            yield from floor.pick(traders).look(0.5)
        else:
            yield from borderline(trader) if floor.turn % 3 == 2 and floor.takes(0.2) else trader.move()
        yield from floor.perhaps_restart(0.003)
    yield from (each.book() for each in venues)
    yield from accounts.ask(1)
    if floor.claims("stop-orders") and floor.judges(["ORD-stop"], contract):
        yield from _set_off_a_stop(floor, traders)
