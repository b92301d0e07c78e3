"""By the clock, and on a second day: the same moment, reached from an earlier one or in another year."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from random import Random

from matchproof.generators.routes.debris import a_trade
from matchproof.generators.routes.outline import Change, Edit, Outline, Steps, Turn
from matchproof.protocol.values import show
from matchproof.referee.topics import timetable
from matchproof.referee.topics.contract_tables import METALS_TIMES
from matchproof.referee.topics.settlement_prices import BY_OFFICIAL_CLOSE, LONDON, Listing
from matchproof.rulebook.calendar import DAY, is_ordinary, is_weekday, ordinary_day
from matchproof.rulebook.checks import Step
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.figures import CONFIGURABLE
from matchproof.scenario.kinds import KINDS, Kind, read_date, show_date
from matchproof.scenario.vocabulary import kinds_and_values, rewritten, step_of
from matchproof.steps import clock, markets, orders, raw, sessions, strategies
from matchproof.steps.settlement import reports

WEEK = 7 * DAY
MOST_WEEKS_LATER = 1500  # which takes the notices' days past 2038


def at_moment(keyword: str, moment: datetime) -> Step:
    """The step that starts the clock then, or else moves it there."""
    moment = moment.astimezone(UTC)
    function = clock.time_is if keyword == "Given" else clock.clock_reaches
    return step_of(keyword, function, clock=moment.timetz(), day=moment.date())


def can_start_at(outline: Outline, moment: datetime) -> bool:
    is_metals = any(timetable.has_timetable(each.contract) for each in outline.instruments)
    is_metals |= not outline.instruments and not outline.reset.get("daily_settlement")
    if moment >= outline.start or outline.start.microsecond or outline.client.venues or "confirmed" in outline.reset:
        return False
    if outline.claims(CONFIGURABLE) and any(
        outline.figures(e, moment) != outline.figures(e) for e in outline.instruments
    ):
        return False  # it keeps the figures that it is given at the reset
    return not is_metals or timetable.trade_date(moment) >= timetable.FIRST_TRADE_DATE


def day_before(outline: Outline) -> datetime:
    """14:00 UTC on the trade date before."""
    return usual_time(ordinary_day(outline.start.date() - DAY, -DAY))


def _starting_at(outline: Outline, moment: datetime, steps: list[Step], after: Steps = ()) -> Change:
    all_steps = (at_moment("Given", moment), *steps, at_moment("When", outline.start), *after)
    return Change((Edit(outline.first_action, all_steps, Turn.CLOCK),))


def earlier_start(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    """What an engine works out at start-up, or when first asked, must not outlast its day."""
    today = outline.start.date()
    days = [today - DAY * back for back in (1, today.weekday() + 3, 36, 200)]
    days = [ordinary_day(each, -DAY) for each in days]
    days += [timetable.FIRST_TRADE_DATE] * (today.year == timetable.FIRST_TRADE_DATE.year)
    moments = [each for each in map(usual_time, days) if can_start_at(outline, each)]
    if moments:
        moment = chance.choice(moments)
        asked = [each for each in outline.requests if each["op"] in ("session", "listings")][:1]
        warming = [step_of("And", raw.send_request, request=each) for each in asked]
        yield _starting_at(
            outline, moment, [*warming, *(a_trade(outline, chance, "Early") if outline.is_open(moment) else ())]
        )


def _settled_before(outline: Outline, day: date) -> list[Step]:
    """Quotes, a trade in the window and an amendment, all at other prices than the scenario's."""
    steps, rows = [], []
    listings = [
        Listing(terms, kind == "daily")
        for kind in ("daily", "metals")
        for terms in outline.reset.get(f"{kind}_settlement", ())
    ]
    fed_by_books = {each.further.get("settled_as") for each in outline.instruments}
    listings = [each for each in listings if each.terms["symbol"] not in fed_by_books]
    if len({each.in_london for each in listings}) != 1:
        return []

    def price(listing: Listing, ticks: int) -> str:
        tick = Decimal(listing.terms["tick"])
        return show(tick * (max(outline.prices, default=Decimal(100)) // tick + ticks))

    for listing in listings:
        symbol, contract = listing.terms["symbol"], listing.terms["contract"]
        if contract in BY_OFFICIAL_CLOSE:
            steps.append(step_of("And", reports.official_close, symbol=symbol, price=price(listing, 70)))
        elif listing.in_london or contract in METALS_TIMES:
            moment = time(15, 1) if listing.in_london else time(11, 30)  # after 14:00 UTC in any season
            rows.append({"time": moment, "market": symbol, "bid": price(listing, 60), "offer": price(listing, 64)})
    first = min(listings, key=lambda each: each.settles_on(day))
    if first.settles_on(day) <= usual_time(day) + timedelta(minutes=65):
        return steps
    if first.in_london and first.terms["contract"] not in BY_OFFICIAL_CLOSE:
        moment = (first.settles_on(day) - timedelta(seconds=20)).astimezone(LONDON).time()
        rows.append({"time": moment, "market": first.terms["symbol"], "price": price(first, 80), "lots": "700"})
    steps += [step_of("And", reports.market_reports, rows)] if rows else []
    if first.in_london:
        amendment = {"symbol": first.terms["symbol"], "price": price(first, 90), "grounds": "market-activity"}
        steps += [
            at_moment("And", first.settles_on(day) + timedelta(minutes=4)),
            step_of("And", reports.exchange_sets, **amendment),
        ]
    return steps


def second_day(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    moment = day_before(outline)
    if not can_start_at(outline, moment):
        return
    steps = [
        *(a_trade(outline, chance, "Eve") if outline.is_open(moment) else ()),
        *_settled_before(outline, moment.date()),
    ]
    if not steps:
        return
    has_hours = outline.is_of_the_book and timetable.has_timetable(outline.main.contract) and outline.claims("sessions")
    if has_hours and outline.is_open(moment) and outline.usual_price and not outline.clock_moves:
        left = {
            "order": "EveLeft",
            "side": chance.choice(("buy", "sell")),
            "lots": "30",
            "price": show(outline.usual_price),
        }
        expiry = step_of("Then", sessions.lots_expire, lots="30", order="EveLeft")
        change = _starting_at(outline, moment, [*steps, step_of("When", orders.submit, **left)], (expiry,))
        yield replace(change, capabilities=frozenset({"sessions"}))
    else:
        yield _starting_at(outline, moment, steps)


def _dates_in(steps: Steps) -> list[date]:
    return [read_date(text) for kind, text in kinds_and_values(steps) if kind is KINDS["date"]]


def another_year(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    """For a scenario that names no date, any later ordinary day will do."""
    first = outline.calls[0]
    names_a_time = outline.clock_moves or outline.start != usual_time(outline.start.date()) or _dates_in(outline.steps)
    names_a_month = any("delivery in" in step.text for step in outline.steps) or outline.has("holdings")
    if first.func not in (markets.main_market, strategies.strategy_market) or names_a_time or names_a_month:
        return
    if outline.client.venues or not is_weekday(outline.start.date()):
        return
    weeks = chance.randint(1, MOST_WEEKS_LATER)

    def rewrite(steps: Steps) -> Steps:
        days, later = [outline.start.date(), *_dates_in(steps)], weeks * WEEK
        for _ in range(12):  # in the same part of a later year, so that the same months are listed
            later = WEEK * round((later.days // 365 + 1) * 365.25 / 7)
            if all(is_ordinary(day + later) for day in days) and (days[0] + later).month == days[0].month:
                break
        else:
            return steps

        def shift(kind: Kind, text: str) -> str:
            return show_date(read_date(text) + later) if kind is KINDS["date"] else text

        head, *rest = (rewritten(step, shift) for step in steps)
        if first.func is strategies.strategy_market:
            return (at_moment("Given", outline.start + later), head, *rest)
        title, with_, settings = head.text.partition(" with ")
        return (replace(head, text=f"{title} on {show_date(days[0] + later)}{with_}{settings}"), *rest)

    yield Change(rewrite=rewrite)
