"""Cabinet bids among ordinary ones a few ticks above."""

from decimal import Decimal

from matchproof.generators.tours.borderline import spoilers
from matchproof.generators.tours.floor import Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.referee.topics.contract_tables import CABINET_PRICES, GOLD, metal_of
from matchproof.referee.topics.timetable import FIRST_TRADE_DATE
from matchproof.rulebook.calendar import DAY, ordinary_day
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue

MOVES = 60


def _at_cab(order: Message) -> Message:
    return order | {"type": "cabinet"}


def _move(floor: Floor, trader: Trader) -> Requests:
    bids, chance, venue = trader.levels("buy"), floor.random.random(), trader.venue
    if chance < 0.45:
        order = trader.with_terms(_at_cab(trader.plain("buy", None, trader.size())), passive=True)
        if floor.turn > 7 and floor.takes(0.3) and (usable := spoilers(trader)):
            floor.pick(usable)(trader, order)
        yield order
    elif chance < 0.55:
        yield trader.plain("buy", floor.between(0, 1), trader.size())
    elif chance < 0.62 and (resting := trader.some_order()):
        yield {"op": "cancel", "id": resting.id}
    elif chance < 0.72 and "revise" in trader.mix.uses and (resting := trader.some_order()):
        yield from ({"op": "revise", "id": resting.id, **trader.new_sizes(resting)}, venue.book())
    elif bids and bids[0].price == CABINET_PRICES[venue.contract.name]:
        yield _at_cab(trader.plain("sell", None, floor.between(1, trader.lots(bids[0].volume))))
    elif bids:
        yield (sale := trader.plain("sell", 0, trader.lots(bids[0].volume) + floor.between(0, 9)))
        yield {"op": "cancel", "id": sale["id"]}
    yield from trader.look(0.3)


def cabinet(floor: Floor) -> Requests:
    day, venues = floor.day_from(FIRST_TRADE_DATE), []
    for symbol, name in zip("LM", floor.random.sample(list(CABINET_PRICES), 2), strict=True):
        tick = Decimal(floor.pick(("0.05", "0.1", "0.25") if metal_of(name) == GOLD else ("0.001", "0.005", "0.01")))
        venues.append(Venue(Instrument(symbol, shelf().contracts[name], tick, f"{day.year + 2}-12"), day, tick))
    yield floor.reset(usual_time(day), [each.instrument.listing() for each in venues])
    traders = [Trader(floor, each) for each in venues]
    for number in range(MOVES):
        if number == MOVES // 2 and floor.takes(0.4):
            yield from floor.advance(usual_time(ordinary_day(day + DAY)))
        yield from () if floor.is_lost else _move(floor, floor.pick(traders))
