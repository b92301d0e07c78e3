"""Positions: accounts that trade near their limits, and holdings that are simply reported."""

from datetime import date, timedelta
from decimal import Decimal

from matchproof.generators.tours.floor import SECOND, Floor
from matchproof.generators.tours.trader import Trader
from matchproof.generators.trial import Requests
from matchproof.protocol.engine import Message
from matchproof.referee.model import SIDES
from matchproof.referee.topics.contract_tables import LEVELS, LIMITS, METALS
from matchproof.referee.topics.positions import spot_from
from matchproof.referee.topics.timetable import FIRST_TRADE_DATE
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.instrument import Instrument

QUESTIONS = {"position-limits": "limit-breaches", "reportable-levels": "reportable"}
DELTAS = ("1", "0.5", "0.25", "0.35", "0.07", "0.29", "0.58", "0")


def ask_about(floor: Floor, account: str) -> Requests:
    return ({"op": op, "account": account} for capability, op in QUESTIONS.items() if floor.claims(capability))


class Accounts:
    """Each is for one side of one market, so that none trades with itself."""

    def __init__(self, floor: Floor) -> None:
        self._floor, self._opened = floor, dict[str, Message]()
        self.are_kept = floor.claims("positions", "position-keeping") and floor.takes(0.6)

    def with_delta(self, instrument: Instrument) -> Instrument:
        if not self.are_kept or instrument.contract.kind != "option":
            return instrument
        return instrument.with_fields(
            {"right": self._floor.pick(("call", "put")), "delta": self._floor.pick(("1", "1", "0.5"))}
        )

    def open(self, instrument: Instrument, month: str) -> tuple[str, Message]:
        """An account near a limit or a level, or so far over that its breach tells every lot."""
        floor, future = self._floor, instrument.contract.name.removesuffix("-options")
        lots = floor.pick((LIMITS[future][1] - 3, LEVELS[future] - 3, *[2 * LIMITS[future][2]] * 3))
        holding = {"contract": future, "month": month, "quantity": str(lots * floor.pick((1, -1)))}
        name = f"W{floor.number()}"
        self._opened[name] = {"op": "positions", "account": name, "holdings": [holding]}
        return name, self._opened[name]

    def watch(self, trader: Trader, month: str) -> Requests:
        names = {}
        for side in SIDES if self.are_kept else ():
            names[side], request = self.open(trader.venue.instrument, month)
            yield request
        if names:
            trader.label = lambda order: order | {"account": names[order["side"]]} if self._floor.takes(0.4) else order

    def ask(self, rate: float) -> Requests:
        for name, opening in self._opened.items():
            if self._floor.takes(rate):
                yield from ask_about(self._floor, name)
                yield from [opening] if self._floor.takes(0.1) else ()  # while its orders rest


def _month_after(day: date, months: int) -> str:
    count = day.year * 12 + day.month - 1 + months
    return f"{count // 12}-{count % 12 + 1:02d}"


def _holdings_for(floor: Floor, future: str, month: str, net: int) -> list[Message]:
    """Futures and options that come to so many futures."""
    holdings = []
    for _ in range(floor.pick((0, 0, 1, 2, 5)) * (f"{future}-options" in LEVELS)):
        right, delta = floor.pick(("call", "put")), floor.pick(DELTAS)
        lots = 100 * floor.between(-30, 30) if floor.takes(0.7) else 100 * floor.between(-2, 2)
        holdings.append(
            {"contract": f"{future}-options", "month": month, "quantity": str(lots), "right": right, "delta": delta}
        )
        net -= int(lots * Decimal(delta)) * (1 if right == "call" else -1)
    holdings.append({"contract": future, "month": month, "quantity": str(net)})
    return [each for each in holdings if each["quantity"] != "0"]


def _holdings(floor: Floor, today: date) -> list[Message]:
    """Each month, and the total, is apt to be within a lot of some limit or level."""
    holdings = []
    for metal in floor.pick((METALS[:1], METALS[1:], METALS)):
        future, total = floor.pick((metal, f"mini-{metal}")), 0
        edges = [*LIMITS[future], LEVELS[future]]
        months = sorted(
            {1, *(floor.between(0, 26) for _ in range(floor.pick((0, 1, 2, 12))))} - {0} if today.day > 15 else {0, 1}
        )
        for ahead in months:
            net = floor.pick((1, -1)) * (
                floor.pick(edges) + floor.between(-1, 1) if floor.takes(0.7) else floor.between(1, 900)
            )
            net -= total if ahead == months[-1] and floor.takes(0.5) else 0
            holdings += _holdings_for(floor, future, _month_after(today, ahead), net)
            total += net
    floor.random.shuffle(holdings)
    return holdings


def positions(floor: Floor) -> Requests:
    """Accounts are asked about again as the next month becomes the spot month."""
    day = floor.day_from(FIRST_TRADE_DATE) if floor.turn > 3 else date(2008, 9 + floor.turn, 16)
    day = day.replace(
        month=floor.turn % 12 + 1 if floor.turn > 3 and day.year > 2009 else day.month, day=floor.pick((16, 16, 12))
    )
    yield floor.reset(usual_time(day))
    names = ["FUND", "fund", "FUND2", "HOUSE12345"]
    for name in [*names, *names[:2]]:
        yield {"op": "positions", "account": name, "holdings": _holdings(floor, day) if floor.takes(0.95) else []}
        yield from ask_about(floor, name)
    yield from floor.perhaps_restart(0.3)
    start = spot_from(_month_after(day, 1))
    if start is not None and floor.claims("position-limits"):
        for moment in (start - timedelta(days=1), start - SECOND, start, start + timedelta(days=floor.between(1, 12))):
            yield from floor.advance(moment)
            yield from ({"op": "limit-breaches", "account": name} for name in names)
