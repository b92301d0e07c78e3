"""What a route knows of a scenario, and the changes that it can make to one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import IntEnum
from functools import cached_property
from typing import Any

from matchproof.engines.client import Client
from matchproof.generators.mix import holds_in
from matchproof.protocol.client import Exchange
from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.placed import orders_in
from matchproof.protocol.values import EXACT, read_quantity, show
from matchproof.referee.topics import timetable
from matchproof.referee.topics.listings import possible_listings
from matchproof.rulebook.checks import Scenario, Step
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.figures import Figures, figures_for
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.scenario.vocabulary import bind, definition_of
from matchproof.scenario.world import World

Steps = tuple[Step, ...]
# With only these, a scenario is about orders in outright books, and its words are all of kinds that can be changed.
OF_THE_BOOK = frozenset(
    {"revise", "market-orders", "gtc", "ioc", "fok", "order-status", "iceberg", "reserved-quantity", "market-makers"}
    | {"order-entry", "clip-orders", "block-trades", "stop-orders", "market-on-open", "sessions"}
    | (ORDER_TYPES.keys() - {"funds-orders"})
)


class Turn(IntEnum):
    """The order of steps that go in at one place."""

    LISTING = 0
    CLOCK = 1
    ORDERS = 2
    CROWD = 3
    INSTEAD = 4  # of the step that is there


@dataclass(frozen=True)
class Edit:
    at: int
    steps: Steps
    turn: Turn = Turn.ORDERS


@dataclass(frozen=True)
class Change:
    """Some steps put in, or else all of them rewritten. A failure is shrunk by leaving changes out."""

    edits: tuple[Edit, ...] = ()
    rewrite: Callable[[Steps], Steps] | None = None
    rests_on: str = ""  # a clause that its own steps test. An engine that breaks it fails elsewhere, not by this.
    capabilities: frozenset[str] = frozenset()


def inserted(at: int, *steps: Step, turn: Turn = Turn.ORDERS, rests_on: str = "") -> Change:
    return Change((Edit(at, steps, turn),), rests_on=rests_on)


@dataclass
class Outline:
    """A scenario that has just passed, with what it sent."""

    scenario: Scenario
    world: World
    exchanges: Sequence[Exchange]
    client: Client = field(init=False)

    def __post_init__(self) -> None:
        self.client, self.steps, self.first_action = self.world.client, self.scenario.steps, self.world.opened_at
        self.reset, self.instruments = self.exchanges[0].request, list(self.world.instruments.values())
        self.start = datetime.fromisoformat(self.reset["time"])
        self.requests = [each.request for each in self.exchanges]
        self.needs = self.scenario.capabilities - {each.contract.capability for each in self.instruments}
        self._figures: dict[tuple[str, Contract, date], Figures] = {}
        self.calls = [bind(step.text, step.table) for step in self.steps]

    def claims(self, *capabilities: str) -> bool:
        return self.client.claims.issuperset(capabilities)

    def can_use(self, capability: str, *clauses: str) -> bool:
        """Whether the engine has something, and the clauses hold for it here."""
        is_waived = not self.client.waivers.clauses.isdisjoint(clauses)
        holds = all(holds_in(clauses, each.contract) for each in self.instruments)
        return (not capability or self.claims(capability)) and holds and not is_waived

    def calls_to(self, *functions: Callable[..., None]) -> Iterator[tuple[int, dict[str, Any]]]:
        return ((at, call.keywords) for at, call in enumerate(self.calls) if call.func in functions)

    def role_at(self, place: int) -> str:
        return definition_of(self.steps[place].text).role if place < len(self.steps) else ""

    @cached_property
    def moments(self) -> list[datetime]:
        return [datetime.fromisoformat(each["time"]) for each in self.requests if "time" in each]

    @property
    def clock_moves(self) -> bool:
        return len(self.moments) > 1

    @cached_property
    def orders(self) -> list[Message]:
        """All that it sent, in turn."""
        return [order for request in self.requests if request["op"] != "revise" for order in orders_in(request)]

    def has(self, field: str) -> bool:
        return any(field in each for each in self.requests)

    @property
    def is_of_the_book(self) -> bool:
        is_outright = all(not each.legs and not each.further for each in self.instruments)
        return (
            bool(self.instruments) and self.needs <= OF_THE_BOOK and is_outright and self.reset.keys() <= _PLAIN_RESET
        )

    def figures(self, instrument: Instrument, moment: datetime | None = None) -> Figures:
        key = instrument.symbol, instrument.contract, (moment or self.start).date()
        if key not in self._figures:
            self._figures[key] = figures_for(instrument, key[2], self.reset.get("environment", "live"))
        return self._figures[key]

    @property
    def main(self) -> Instrument:
        return self.instruments[0]

    def is_open(self, moment: datetime) -> bool:
        """Whether each of its markets surely takes and trades orders then."""
        timetabled = [each for each in self.instruments if timetable.has_timetable(each.contract)]
        are_open = all(timetable.phases_at(each.contract, moment) == {"open"} for each in timetabled)
        return bool(self.instruments) and are_open and self.are_listed(moment) and "confirmed" not in self.reset

    def are_listed(self, moment: datetime, contract: str = "") -> bool:
        futures = (each for each in self.instruments if each.contract.months and each.contract.kind == "future")
        return all(
            each.month in listed
            for each in futures
            if each.month and timetable.has_timetable(each.contract)
            for listed in possible_listings(contract or each.contract.name, moment)
        )

    @cached_property
    def prices(self) -> list[Decimal]:
        """Those that it sent, in any market, lowest first."""
        fields = (each for request in (*self.requests, *self.orders) for each in (request, *request.get("legs", ())))
        return sorted({Decimal(each[name]) for each in fields for name in ("price", "stop_price") if name in each})

    @cached_property
    def usual_price(self) -> Decimal | None:
        """One that it sent to its main market, with room for a few ticks either way."""
        tick = self.figures(self.main).tick
        own = (Decimal(each["price"]) for each in self.orders if "price" in each and each["symbol"] == self.main.symbol)
        figures = self.figures(self.main)
        return next(
            (each for each in own if each > 5 * tick and figures.is_on_tick(each) and figures.is_in_band(each)), None
        )

    def behind_all(self, side: str, tick: Decimal, ticks: int) -> Decimal:
        """A price so many ticks worse, for this side, than any that it sent."""
        edge = self.prices[0 if side == "buy" else -1]
        return EXACT.multiply(EXACT.divide_int(edge, tick) + (-ticks if side == "buy" else ticks + 1), tick)

    def lots(self, count: int) -> str:
        return show(EXACT.multiply(self.main.lot, count))

    def is_wholly_filled(self, name: str) -> bool:
        """On entry."""
        sent = [each for each in self.exchanges if each.request["op"] == "submit" and each.request["id"] == name]
        if len(sent) != 1 or sent[0].reply is None:
            return False
        fills = Outcome.of(sent[0].reply["events"]).fills
        own = all(name in key[:2] for key in fills)
        return own and sum(fills.values()) == read_quantity(sent[0].request["quantity"]) > 0


_PLAIN_RESET = {"op", "time", "instruments", "environment", "scenario"}
