"""Settlement over several days: each contract in turn, with windows of no trades, few and very many."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from matchproof.generators.tours.books import venues_in_turn
from matchproof.generators.tours.floor import LAST_YEAR, SECOND, Floor
from matchproof.generators.tours.sessions import first_day, friday_before_the_clocks_change, trade_dates
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show, show_time
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import METALS, METALS_TIMES
from matchproof.referee.topics.settlement_prices import BY_OFFICIAL_CLOSE, LONDON, NEW_PROCEDURE, Listing
from matchproof.rulebook.calendar import DAY, is_ordinary, ordinary_day
from matchproof.rulebook.library import shelf
from matchproof.rulebook.venue import Venue
from matchproof.steps.settlement.listing import LONDON_CONTRACTS

Timed = tuple[datetime, Message]  # a request without a time of its own is sent once the clock has got there
TICKS = ("0.01", "0.005", "0.25", "0.5", "1", "0.1", "0.0025", "0.05")
LOOK: Message = {}  # only moves the clock
MANY_TRADES = 1100
OBJECTION = "clearing-house"
GROUNDS = ("market-activity", "spread-quotes", "other-months", "related-market")


def _send(floor: Floor, timed: list[Timed]) -> Requests:
    published: dict[str, list[str]] = {}
    cleared: set[str] = set()  # since their latest prices
    for moment, request in sorted(timed, key=lambda each: each[0]):
        for event in (each for each in floor.referee.bench.events if each["event"] == "settlement-price"):
            published.setdefault(event["symbol"], []).append(event["price"])
            cleared.discard(event["symbol"])
        cleared |= {
            each["symbol"] for each in floor.referee.bench.events if each["event"] == "clearing-price"
        } & published.keys()
        named = request | {"id": f"R{floor.number()}"}
        if request.get("op") in ("report-trade", "report-quote"):
            floor.now = moment
            yield named | {"time": show_time(moment)}
        else:
            yield from floor.advance(moment)
            if request.get("grounds") == OBJECTION and request["symbol"] not in cleared:
                continue
            if request.get("op") == "amend-settlement" and (earlier := published.get(request["symbol"])):
                named |= {"price": floor.pick(earlier)} if floor.takes(0.35) else {}  # back to what it was
            yield from floor.perhaps_restart(0.01)
            yield from [request if request["op"] == "settlement-range" else named] if request else ()


class _Feed:
    """One listing's reports for a day, around a price of that day's own."""

    def __init__(self, floor: Floor, terms: Message) -> None:
        self._floor, self.terms = floor, terms
        self._middle = floor.pick(
            (floor.between(200, 2000), floor.between(9000, 12_000), floor.between(100_000, 900_000))
        )

    def price(self, ticks: int) -> str:
        return show(Decimal(self.terms["tick"]) * (self._middle + ticks))

    def request(self, op: str, **fields: str) -> Message:
        return {"op": op, "symbol": self.terms["symbol"], **fields}

    def trade(self, ticks: int, lots: int) -> Message:
        return self.request("report-trade", price=self.price(ticks), quantity=str(lots))

    def quotes(self, moments: list[datetime]) -> Iterator[Timed]:
        """A side is sometimes withdrawn, but is back by the last."""
        floor = self._floor
        for moment in sorted(moments):
            bid = floor.between(-20, 20)
            sides = {"bid": self.price(bid), "offer": self.price(bid + floor.pick((1, 1, 2, 2, 3, 4, 9, 60)))}
            if moment < max(moments) and floor.takes(0.25):
                del sides[floor.pick(("bid", "offer"))]
            yield moment, self.request("report-quote", **sides)

    def window(self, many: bool) -> list[Message]:
        floor = self._floor
        if many:  # the price drifts, so that losing either end of them shows
            return [self.trade(at // 20 + floor.between(-2, 2), floor.between(1, 90)) for at in range(MANY_TRADES)]
        lots, ticks = floor.pick((1, 7, 500, 40_000)), floor.between(-9, 9)
        near_a_half = [self.trade(ticks, lots), self.trade(ticks + floor.pick((1, 1, 3)), lots + floor.pick((0, 0, 1)))]
        few = [self.trade(floor.between(-15, 15), floor.between(1, 2 * lots)) for _ in range(floor.pick((1, 3, 6, 20)))]
        return floor.pick(([], [], near_a_half, near_a_half[::-1], few, few, few + few))


def _before(floor: Floor, end: datetime, least: float, most: float) -> datetime:
    """Some seconds before, never a whole number, so that it is on no edge."""
    return end - SECOND * floor.pick((least + 0.001, most - 0.001, floor.between(int(least), int(most) - 1) + 0.5))


def _london_day(floor: Floor, listing: Listing, day: date, many: bool) -> Iterator[Timed]:
    feed, end = _Feed(floor, listing.terms), listing.settles_on(day)
    window = 60 if day >= NEW_PROCEDURE else 30
    if listing.terms["contract"] in BY_OFFICIAL_CLOSE:
        for back in range(floor.between(1, 2), 0, -1):
            close = feed.request("report-official-close", price=feed.price(back * 7), rate="0", days="0", dividends="0")
            carry = {"rate": "0.05", "dividends": show(Decimal(listing.terms["tick"]) * 9)}
            carry = floor.pick(({}, carry, {"rate": "0.05"}, {"dividends": carry["dividends"]}))
            yield (
                end - SECOND * 90 * back,
                close | {"days": floor.pick(("0", "30"))} | (carry if back > 1 or floor.takes(0.3) else {}),
            )
    else:
        yield from feed.quotes(
            [_before(floor, end, *floor.pick(((0, 60), (60, 600), (600, 9000)))) for _ in range(floor.between(1, 4))]
        )
        for edges in ((window, 120), (120, 600), (600, 5000)):
            if floor.takes(0.6):
                yield _before(floor, end, *edges), feed.trade(floor.pick((-80, 80)), floor.between(1, 900))
        trades = feed.window(many)
        yield from zip(sorted(_before(floor, end, 0, window) for _ in trades), trades, strict=True)
        yield from [(end - SECOND / 2000, feed.request("settlement-range"))] if floor.takes(0.7) else ()
        yield from [(end + SECOND * floor.pick((2, 100, 250)), feed.trade(90, 50))] if floor.takes(0.5) else ()
    yield from ((end + SECOND * by, LOOK) for by in (1, *floor.pick(((), (299,), (299, 478)))))
    first = floor.pick((2, 100, 200, 299))
    for later in floor.pick(((), (), (0,), (0, 20), (0, 179), (0, 60, 179))):
        amendment = feed.request(
            "amend-settlement", price=feed.price(floor.between(-30, 30)), grounds=floor.pick(GROUNDS)
        )
        yield end + SECOND * (first + later), amendment
    if floor.takes(0.25):
        yield end + 1300 * SECOND, LOOK
        yield end + 1301 * SECOND, feed.request("amend-settlement", price=feed.price(35), grounds=OBJECTION)
    yield from ((listing.closes_on(day) + SECOND * by, LOOK) for by in (-1, 1) if floor.takes(0.8))


def _london_days(floor: Floor) -> list[date]:
    year = floor.between(2010, LAST_YEAR)
    changes = [friday_before_the_clocks_change(year, *each) for each in ((10, 25), (3, 8), (3, 25))]
    starts = [NEW_PROCEDURE - 3 * DAY, floor.day_from(NEW_PROCEDURE), floor.pick(changes), NEW_PROCEDURE - 4 * DAY]
    days = [ordinary_day(floor.in_turn([*starts, floor.day_from(NEW_PROCEDURE, 2010)]), -DAY)]
    for _ in range(floor.between(1, 2)):
        days.append(ordinary_day(days[-1] + DAY))
    return days


def _london_terms(floor: Floor, symbol: str, contract: str, day: date, place: int) -> Message:
    return {
        "symbol": symbol,
        "contract": contract,
        "month": f"{day.year + 1}-{3 * place + 3:02d}",
        "tick": floor.pick(TICKS),
        "half_tick": floor.pick(("up", "down", "even")),
        "settlement_time": floor.pick(("16:15:00", "16:15:00", "16:30:00", "12:00:00", "17:30:00")),
        "closing_time": floor.pick(("18:00:00", "21:00:00")),
    }


def _in_london(day: date, hour: int) -> datetime:
    return datetime.combine(day, time(hour), LONDON)


def london(floor: Floor) -> Requests:
    days, names = _london_days(floor), list(LONDON_CONTRACTS.values())
    contracts = [names[(2 * floor.turn + ahead) % len(names)] for ahead in (0, 1, floor.pick((0, 9)))]
    contracts[2] = floor.pick((contracts[2], *BY_OFFICIAL_CLOSE[: 1 + floor.turn % 2]))
    terms = [
        _london_terms(floor, f"F{at + 1}", name, days[0], contracts[:at].count(name))
        for at, name in enumerate(contracts)
    ]
    yield floor.reset(_in_london(days[0], 7), daily_settlement=terms)
    listings = [Listing(each, in_london=True) for each in terms]
    for day in days:
        crowded = listings[0] if floor.turn % 14 == 1 and day == days[-1] and not floor.is_sparing else None
        busy = [each for each in listings if each is crowded or floor.takes(0.92)]
        yield from _send(floor, [each for one in busy for each in _london_day(floor, one, day, one is crowded)])
    last = ordinary_day(days[-1] + DAY)
    yield from floor.advance(_in_london(last, 22)) if is_ordinary(days[-1] + DAY) else ()


def from_a_london_book(floor: Floor) -> Requests:
    """The book's own trades and best prices, by every kind of order, up to and past the settlement time."""
    usable = (name for name, (first, *_) in shelf().families.items() if floor.claims(first.capability))
    families = [each for each in usable if each in ("price-time", "time-pro-rata")]
    if not families or floor.client.venues:
        return
    days, (venue,) = _london_days(floor), venues_in_turn(floor, floor.in_turn(families))
    name = venue.contract.name if venue.contract.name in LONDON_CONTRACTS.values() else "long-gilt"
    terms = _london_terms(floor, "F1", name, days[0], 0) | {"tick": venue.instrument.settings["tick"]}
    venue = Venue(venue.instrument.with_fields({"settled_as": "F1"}), days[0], venue.middle)
    yield floor.reset(_in_london(days[0], 9), [venue.instrument.listing()], daily_settlement=[terms])
    trader, listing = Trader(floor, venue), Listing(terms, in_london=True)
    for day in days[:2]:
        for seconds, moves in ((-700, 12), (-100, 5), (-45, floor.pick((0, 4))), (-10, floor.pick((0, 2, 8))), (1, 3)):
            yield from floor.advance(listing.settles_on(day) + SECOND * seconds)
            trader.follow_the_date()
            for _ in range(moves * (not floor.is_lost)):
                yield from trader.move()
            yield from [{"op": "settlement-range", "symbol": "F1"}] if seconds == -10 else ()
        yield from trader.cancel_stops()


def _metals_terms(floor: Floor, day: date) -> tuple[list[Message], list[Message]]:
    futures, options = list[Message](), list[Message]()
    for metal in floor.pick((METALS[:1], METALS[1:], METALS)):
        tick = floor.pick(("0.1", "0.01", "0.005", "0.001"))
        for month in [f"{day.year + years}-12" for years in range(1, floor.between(2, 3))]:
            names = [metal, f"mini-{metal}"][: floor.pick((1, 2, 2))]
            futures += [{"contract": name, "month": month, "tick": tick} for name in names]
            for _ in range(floor.between(0, 3) * floor.claims("options-settlement")):
                strike = show(Decimal(tick) * floor.pick((1000, 10_000, 11_000, 500_000)))
                series = {"right": floor.pick(("call", "put")), "strike": strike, "expiry": f"{month[:4]}-11-15"}
                rates = {"volatility": floor.pick(("0", "0", "0.2")), "rate": "0"}
                options.append({"contract": f"{metal}-options", "month": month, "tick": tick} | series | rates)
    floor.random.shuffle(futures)
    for number, terms in enumerate([*futures, *options], 1):
        terms["symbol"] = f"F{number}"
    return futures, options


def _metals_day(floor: Floor, listing: Listing, day: date) -> Iterator[Timed]:
    feed, end = _Feed(floor, listing.terms), listing.settles_on(day)
    spans = ((0, 60), (60, 7200), (7200, 25_000 if day in timetable.LATE_DAYS else 64_000))
    yield from feed.quotes([_before(floor, end, *floor.pick(spans)) for _ in range(floor.between(1, 4))])
    yield from ((_before(floor, end, *floor.pick(spans)), trade) for trade in feed.window(many=False)[:3])
    yield from feed.quotes([end + SECOND * floor.pick((2, 200, 9000))]) if floor.takes(0.5) else ()
    if floor.takes(0.3):
        yield end + 3 * SECOND, feed.request("amend-settlement", price=feed.price(40), grounds="spread-quotes")
    for moment in (end, listing.closes_on(day)):
        yield from ((moment + SECOND * by, LOOK) for by in (-1, 1) if floor.takes(0.9))


def metals(floor: Floor) -> Requests:
    days = [each for each in trade_dates(first_day(floor), 3) if each not in timetable.SHORT_DAYS]
    futures, options = _metals_terms(floor, days[0])
    start = timetable.in_new_york(days[0] - DAY, time(18, 30))
    yield floor.reset(start, metals_settlement=futures, **({"options_settlement": options} if options else {}))
    for day in days:
        listings = [Listing(each, in_london=False) for each in futures if timetable.has_a_session(day)]
        fed = [each for each in listings if each.terms["contract"] in METALS_TIMES or floor.takes(0.5)]
        timed = [each for one in fed for each in _metals_day(floor, one, day)]
        for terms in (each for each in options if listings and floor.takes(0.2)):
            moment, feed = Listing(terms, in_london=False).settles_on(day) + 5 * SECOND, _Feed(floor, terms)
            timed.append((moment, feed.request("amend-settlement", price=feed.price(0), grounds="option-quotes")))
        evening = timetable.in_new_york(day - DAY, time(18, 26))
        yield from _send(floor, [(evening, LOOK), *timed, (evening + timedelta(hours=23), LOOK)])
