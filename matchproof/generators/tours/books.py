"""Tours of one family's books: each of its contracts and variations in turn, over several days."""

from datetime import date, timedelta

from matchproof.generators.mix import Mix
from matchproof.generators.soak.flow import Flow
from matchproof.generators.tours.borderline import borderline
from matchproof.generators.tours.floor import SECOND, Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.rulebook.calendar import DAY, is_weekday, ordinary_day
from matchproof.rulebook.contracts import ICEBERG_DAY, ICEBERGS_FROM, Contract, usual_time
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue

MOVES = 80  # in an episode
LIFE = 1500  # orders, at a depth of one; a book by time alone gets several times as many


def _first_days(contract: Contract) -> list[tuple[date, str]]:
    """The days on which its rules change, each with the environment."""
    days = [(day, environment) for each in contract.changes for environment, day in each.first_day.items()]
    days += [(contract.split.first_day, "live")] if contract.split else []
    return days + [(ICEBERGS_FROM, "live")] * contract.has_iceberg_policy


def _settings(floor: Floor, contract: Contract, day: date, ahead: int) -> dict[str, object]:
    turn = floor.turn // len(shelf().families[contract.family]) + ahead
    settings = dict(contract.variations[turn % len(contract.variations)])
    if contract.split:
        tenors = sorted(contract.split.minimums)
        settings["tenor"] = floor.pick(tenors[:9] if floor.takes(0.7) else tenors) if ahead else floor.in_turn(tenors)
    if "month" in contract.settings:
        settings["month"] = f"{day.year + 2 + ahead}-12"
    if contract.by_name and "tick" in contract.settings and floor.takes(0.3):
        settings["tick"] = floor.pick(("0.005", "0.25", "0.1", "0.05", "0.0025"))
    return settings


def venues_in_turn(floor: Floor, family: str, count: int = 1, on_the_eve: bool = False) -> list[Venue]:
    """The engine's own markets if it has given them. Else the rulebook's, on some day or on the eve of a change."""
    if own := floor.client.venues:
        return [floor.in_turn(Mix().venues(family, own))]
    contracts = shelf().families[family]
    first, environment = floor.in_turn(contracts), "live"
    day = floor.day_from(max(first.usual_day, ICEBERG_DAY)) if floor.takes(0.85) else first.usual_day
    if on_the_eve and (changes := _first_days(first)):
        day, environment = floor.pick(changes)
        day = next(day - DAY * back for back in (1, 2, 3) if is_weekday(day - DAY * back))
    venues: list[Venue] = []
    settings: dict[str, object] = {}  # two contracts often have the same, in case an engine files them by those
    for ahead, symbol in enumerate("LMN"[:count]):
        contract = first if floor.takes(0.5) or not ahead else floor.pick(contracts)
        is_new = all(each.contract != contract for each in venues)
        settings = settings if ahead and is_new and floor.takes(0.6) else _settings(floor, contract, day, ahead)
        instrument = Instrument.usual(contract, symbol, day).with_fields(settings)
        venues.append(Venue(instrument, day, contract.price, environment))
    return venues


def opening(floor: Floor, venues: list[Venue]) -> Requests:
    floor.now = usual_time(venues[0].day)
    yield venues[0].reset() | {"instruments": [each.instrument.listing() for each in venues]}


def next_day(floor: Floor, traders: list[Trader]) -> Requests:
    today = floor.now.date()
    later = ordinary_day(today + timedelta(days=floor.pick((1, 1, 1, 3, 30))))
    changes = [day for day, _ in _first_days(traders[0].venue.contract) if today < day <= today + 3 * DAY]
    for trader in traders:
        yield from trader.cancel_stops()
        yield from trader.stir() if floor.takes(0.5) else ()
    yield from floor.advance(usual_time(min([later, *changes])))
    for trader in traders:
        trader.follow_the_date()
        yield from trader.look()
        yield from trader.meet_the_hero()


def trading(floor: Floor, family: str, borderline_rate: float = 0) -> Requests:
    on_the_eve = floor.takes(0.25)
    venues = venues_in_turn(floor, family, floor.pick((1, 1, 2, 3)), on_the_eve)
    yield from opening(floor, venues)
    traders = [Trader(floor, each) for each in venues]
    for trader in traders if borderline_rate else ():  # a check may be skipped for one who has passed it before
        trader.has_regulars = floor.takes(0.7)
    nights = () if floor.client.venues else (MOVES // 3,) if on_the_eve else floor.pick(((), (30,), (25, 50)))
    for number in range(MOVES):
        if floor.is_lost:
            return
        if number in nights:
            yield from next_day(floor, traders)
        elif floor.takes(0.02):
            yield from floor.advance(floor.now + SECOND * floor.pick((1, 33, 66, 300)))
        trader = traders[0] if floor.takes(0.6) else floor.pick(traders)
        yield from borderline(trader) if number > 5 and floor.takes(borderline_rate) else trader.move()
        yield from floor.perhaps_restart(0.005)
    for trader in traders:
        yield from trader.sweep_clean()


def at_the_borderline(floor: Floor, family: str) -> Requests:
    return trading(floor, family, borderline_rate=0.35)


def sharing(floor: Floor, family: str) -> Requests:
    """Queues and small orders that take from them, with nothing that leaves the queue's order in doubt."""
    (venue,) = venues_in_turn(floor, family)
    yield from opening(floor, [venue])
    trader = Trader(floor, venue, without=frozenset({"iceberg", "revise", "stop-orders"}))
    for _ in range(MOVES):
        yield from () if floor.is_lost else trader.move()


def long_life(floor: Floor, family: str) -> Requests:
    """The soak's flow, with no reset."""
    (venue,) = venues_in_turn(floor, family)
    orders = LIFE * floor.depth * (6 if venue.figures.by_time and not floor.is_sparing else 1)
    for chunk in Flow(venue, Trader(floor, venue).mix, str(floor.random.random())).life(orders):
        yield chunk
        if floor.is_lost or floor.has_slowed():
            return
