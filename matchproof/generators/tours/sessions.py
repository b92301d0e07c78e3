"""The metals through several trading days, and their calendar over many years."""

from collections.abc import Generator, Iterator
from datetime import date, datetime, time, timedelta

from matchproof.generators.tours.accounts import Accounts
from matchproof.generators.tours.borderline import borderline
from matchproof.generators.tours.doors import Doors
from matchproof.generators.tours.floor import LAST_YEAR, SECOND, Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import CYCLES, LEVELS, LIMITS, METALS, METALS_TIMES, metal_of
from matchproof.referee.topics.timetable import FIRST_TRADE_DATE, in_new_york
from matchproof.rulebook.calendar import DAY, ordinary_day
from matchproof.rulebook.common_values import TOWARDS
from matchproof.rulebook.contracts import ICEBERG_DAY, usual_time
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue

# The eves of Thanksgiving, Christmas and New Year, of the first icebergs, and of a leap day.
EVES = (date(2008, 11, 26), date(2008, 12, 24), date(2008, 12, 31), date(2013, 7, 26), date(2012, 2, 28))
MOST_CONFIRMED = 90


def friday_before_the_clocks_change(year: int, month: int, first_sunday_from: int) -> date:
    earliest = date(year, month, first_sunday_from)
    return earliest + DAY * ((6 - earliest.weekday()) % 7 - 2)


def first_day(floor: Floor) -> date:
    year = floor.between(2009, LAST_YEAR)
    changes = [friday_before_the_clocks_change(year, *each) for each in ((3, 8), (11, 1))]
    return floor.in_turn([*EVES, *changes, *(floor.day_from(ICEBERG_DAY) for _ in range(3)), FIRST_TRADE_DATE])


def trade_dates(first: date, sessions: int) -> Iterator[date]:
    """So many with a session, and the days between them, as far as the notice says what they are."""
    day = first
    while sessions:
        if timetable.is_known(day):
            sessions -= timetable.has_a_session(day)
            yield day
        day += DAY


def _venues(floor: Floor, accounts: Accounts, day: date, spoils: bool, count: int = 0) -> list[Venue]:
    """So many of: a future, two series of an option, any further contract, and the other option."""
    future = floor.in_turn(list(LIMITS))
    metal = floor.pick(METALS) if floor.takes(0.2) else metal_of(future)
    option, other_option = (f"{each}-options" for each in sorted(METALS, key=lambda each: each != metal))
    names = [future, option, option, floor.pick(list(LEVELS)), other_option][: count or floor.pick((2, 3, 4))]
    venues: list[Venue] = []
    for place, name in enumerate(names):
        contract = shelf().contracts[name]
        is_any_month = spoils and place == 3 and floor.claims("listed-months-only")
        taken = {each.instrument.month for each in venues if each.contract == contract}
        months = [f"{day.year + 1}-12"] * 3 + [f"{day.year + 1}-{each:02d}" for each in contract.months[1:] if place]
        month = floor.pick([each for each in months if each not in taken])
        month = f"{day.year + 3}-{floor.between(1, 12):02d}" if is_any_month else month
        instrument = accounts.with_delta(Instrument.usual(contract, "LMNPQ"[place], day).with_fields({"month": month}))
        venues.append(Venue(instrument, day, contract.price))
    return venues


class _Market:
    def __init__(self, floor: Floor, traders: list[Trader], accounts: Accounts, spoils: bool) -> None:
        self.floor, self.traders, self.spoils = floor, traders, spoils
        self._doors, self.accounts = Doors(floor, traders, accounts, spoils), accounts
        for trader in traders if spoils else ():
            trader.has_regulars = floor.takes(0.7)

    def _before_the_open(self, trader: Trader) -> Requests:
        """Orders mostly meet at one price, where the opening is fixed."""
        floor, side = self.floor, self.floor.pick(("buy", "sell"))
        if not trader.book.is_crossed and floor.takes(0.8):
            yield from trader.queue_up()
            yield from trader.meet_the_hero()
            return
        meeting = trader.ticks(trader.levels("buy")[0].price) if trader.book.is_crossed else trader.resting_ticks(side)
        ticks = meeting + TOWARDS[side] * floor.pick((0, 0, 0, 0, -1, 1 if floor.turn % 5 == 4 else 0))
        may_wait = floor.claims("market-on-open") and floor.judges(["MET-8.1i"], trader.venue.contract)
        is_due = (
            self.spoils if trader.venue.contract.kind == "option" else trader.book.is_crossed and floor.turn % 3 == 0
        )
        if may_wait and is_due and floor.takes(0.25):
            yield trader.plain(side, None, floor.between(1, 9)) | {"type": "market-on-open"}
        elif floor.takes(0.15) and "revise" in trader.mix.uses:
            yield from trader.revise(meeting)
        elif floor.takes(0.1):
            yield from trader.cancel()
        else:
            yield trader.with_terms(trader.plain(side, ticks, trader.size()), passive=True)

    def _while_shut(self, trader: Trader) -> Requests:
        return self.floor.pick(
            (trader.rest, trader.take, trader.cancel, trader.revise if "revise" in trader.mix.uses else trader.take)
        )()

    def act(self, moves: int, door_rate: float = 0.22) -> Requests:
        floor = self.floor
        for _ in range(moves):
            if floor.is_lost:
                return
            trader = floor.pick(self.traders)
            phases = timetable.phases_at(trader.venue.contract, floor.now)
            if phases == {"pre-open"} and floor.takes(0.9):
                yield from self._before_the_open(trader)
            elif floor.takes(door_rate) and (phases <= timetable.TRADING | timetable.SHUT or phases == {"pre-open"}):
                yield from self._doors.any_door()
            elif phases <= timetable.SHUT:
                yield from self._while_shut(trader)
            elif phases <= timetable.TRADING:
                yield from borderline(trader) if self.spoils and floor.takes(0.2) else trader.move()

    def go_to(self, moment: datetime) -> Requests:
        floor, before = self.floor, self.floor.now
        is_far = timetable.trade_date(moment) != timetable.trade_date(before) or moment >= timetable.close_of(
            timetable.trade_date(before)
        )
        for trader in self.traders if is_far else ():
            is_open = timetable.phases_at(trader.venue.contract, before) == {"open"}
            yield from () if floor.claims("sessions") else trader.cancel_stops()
            yield from trader.stir() if is_open and floor.takes(0.4) else ()
            if is_open and floor.claims("sessions") and trader.has_stops and not floor.is_lost and floor.takes(0.3):
                yield from trader.stop()  # which must not outlive the day
        yield from floor.advance(moment)
        yield from floor.perhaps_restart(0.01)
        for trader in self.traders:
            trader.follow_the_date()
            yield from trader.look(0.3)
            if is_far and timetable.phases_at(trader.venue.contract, moment) == {"open"}:
                yield from trader.meet_the_hero()
        yield from self.accounts.ask(0.04)


def _stops_on(floor: Floor, day: date, settles: bool) -> list[tuple[datetime, int]]:
    """The moments of a trade date at which to act, each with a count of moves."""
    noon = [(in_new_york(day, time(10)), 10)]
    if not floor.claims("sessions"):
        stops = [(in_new_york(day, time(9)), 20), *noon] if timetable.has_a_session(day) else []
    elif not timetable.has_a_session(day):
        stops = [(in_new_york(day - DAY, time(19, 30)), 2), (noon[0][0], 2)]
    else:
        edges = sorted({moment for kind in ("future", "option") for moment, _ in timetable.edges(kind, day)})
        stops = [(moment - SECOND * back + SECOND * settles * (not back), 3) for moment in edges for back in (0, 1)]
        stops = [each for each in stops if floor.takes(0.6)]
        stops += [(in_new_york(day - DAY, time(19)), 14), (in_new_york(day - DAY, time(21)), 10), *noon]
        stops += [(in_new_york(day, time(15)), 10)] * (day in timetable.SHORT_DAYS)  # when it would usually be open
    if settles and timetable.has_a_session(day) and day not in timetable.SHORT_DAYS:
        stops += [(in_new_york(day, each) + SECOND * by, 2) for each in METALS_TIMES.values() for by in (-1, 1)]
    return sorted(stops)


def _settled(floor: Floor, venues: list[Venue]) -> Message:
    """Has the first market feed its own settlement, and its mini's, if it is a full-size future."""
    first = venues[0].instrument
    if first.contract.name not in METALS_TIMES or not floor.claims(
        "settlement", "metals-settlement", "settlement-from-book"
    ):
        return {}
    venues[0] = Venue(first.with_fields({"settled_as": "FULL"}), venues[0].day, venues[0].middle)
    terms = {"month": first.month, "tick": first.settings["tick"]}
    names = {"FULL": first.contract.name, "MINI": f"mini-{first.contract.name}"}
    return {"metals_settlement": [{"symbol": symbol, "contract": name, **terms} for symbol, name in names.items()]}


def trading_days(floor: Floor, spoils: bool = False) -> Requests:
    days, accounts = list(trade_dates(first_day(floor), floor.pick((2, 2, 3)))), Accounts(floor)
    venues = _venues(floor, accounts, days[0], spoils)
    settled = _settled(floor, venues)
    stops = [each for day in days for each in _stops_on(floor, day, bool(settled)) if floor.takes(0.9)]
    stops = [each for each in stops[floor.between(0, 5) :] if timetable.is_known(timetable.trade_date(each[0]))]
    if not stops:
        return
    yield floor.reset(stops[0][0], [each.instrument.listing() for each in venues], **settled)
    market = _Market(floor, [Trader(floor, each) for each in venues], accounts, spoils)
    for trader in market.traders:
        yield from accounts.watch(trader, trader.venue.instrument.month or "")
    for moment, moves in stops:
        if floor.is_lost:
            return
        yield from market.go_to(moment)
        yield from market.act(moves)
    yield from accounts.ask(1)
    if floor.claims("sessions") and floor.takes(0.4) and not settled and not floor.is_lost:
        for day in (date(days[0].year + 1, 12, 14), date(days[0].year + 2, 1, 6)):  # around the first market's end
            yield from market.go_to(usual_time(ordinary_day(day)))
            yield from market.act(4)


def _one_session(floor: Floor, count: int, spoils: bool) -> Generator[Message | list[Message], None, _Market]:
    """From the pre-open of a day that has icebergs."""
    day, accounts = floor.day_from(ICEBERG_DAY), Accounts(floor)
    venues = _venues(floor, accounts, day, spoils, count)
    start = in_new_york(day - DAY, time(19)) if floor.claims("sessions") else usual_time(day)
    yield floor.reset(start, [each.instrument.listing() for each in venues])
    market = _Market(floor, [Trader(floor, each) for each in venues], accounts, spoils)
    for trader in market.traders:
        yield from accounts.watch(trader, trader.venue.instrument.month or "")
    return market


def openings(floor: Floor) -> Requests:
    market = yield from _one_session(floor, floor.pick((1, 1, 2)), spoils=False)
    yield from market.act(floor.between(1, 4) * len(market.traders))
    yield from market.go_to(floor.now + timedelta(minutes=floor.pick((18, 19, 300))))
    yield from market.act(4)
    yield from market.accounts.ask(1)


def by_every_door(floor: Floor) -> Requests:
    """Continuous trading, much of it by batches, contingent orders and pre-discussed orders."""
    market = yield from _one_session(floor, 5, spoils=floor.turn % 3 == 2)
    yield from market.go_to(floor.now + timedelta(minutes=20))
    yield from market.act(20)
    yield from market.act(60, door_rate=0.5)
    yield from market.accounts.ask(1)


def migration(floor: Floor) -> Requests:
    """The earlier exchange's last day, and the launch."""
    day, numbers = timetable.EVE_OF_THE_MIGRATION, [each for each in range(1, MOST_CONFIRMED) if floor.takes(0.8)]
    venue = Venue.usual(floor.in_turn(list(LEVELS)), day, month="2009-12")
    users = [venue.contract.order_fields(number)["user_id"] for number in numbers]
    confirmed = {"traders": [f"N{number}" for number in numbers], "user_ids": users}
    yield floor.reset(usual_time(day), [venue.instrument.listing()], confirmed=confirmed)
    trader = Trader(floor, venue, without=frozenset({"stop-orders"}))
    trader.has_regulars = False
    trader.label = lambda order: order | {"time_in_force": "gtc"} if "price" in order and floor.takes(0.8) else order
    for moment in (usual_time(day), in_new_york(FIRST_TRADE_DATE - DAY, time(19, 30))):
        yield from floor.advance(moment)
        yield from trader.look()
        yield from trader.meet_the_hero()
        for _ in range(12):
            yield from () if floor.is_lost else trader.move()
        yield from trader.stir()


def at_the_borderline(floor: Floor) -> Requests:
    return trading_days(floor, spoils=True)


def calendar(floor: Floor) -> Requests:
    """Each edge of each phase, from a reset at any time."""
    days = list(trade_dates(first_day(floor), 3))
    edges = {moment for day in days for kind in ("future", "option") for moment, _ in timetable.edges(kind, day)}
    moments = {moment - SECOND * floor.pick((0, 0, 1, 0.001)) for moment in edges}
    moments |= {in_new_york(day, time(floor.between(0, 23), 30)) for day in days for _ in range(2)}
    first, *others = sorted(moments)[floor.between(0, 8) :]
    yield floor.reset(first)
    for moment in [first, *others]:
        yield from floor.advance(moment)
        yield from ({"op": "session", "contract": name} for name in floor.random.sample(list(LEVELS), 3))


def listings(floor: Floor) -> Requests:
    """A year of months, by one clock."""
    day = floor.day_from(FIRST_TRADE_DATE, 2008 if floor.turn % 3 == 0 else LAST_YEAR)
    yield floor.reset(usual_time(day))
    for _ in range(14):
        yield from ({"op": "listings", "contract": prefix + metal} for metal in CYCLES for prefix in ("", "mini-"))
        day = (day.replace(day=1) + timedelta(days=32 * floor.pick((1, 1, 1, 2)))).replace(
            day=floor.pick((1, 1, 9, 15))
        )
        yield from floor.advance(usual_time(ordinary_day(day)))
