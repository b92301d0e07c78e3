"""Setting up markets, and moving the clock."""

import json
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from matchproof.engines.fixed.matching import NOTES
from matchproof.errors import MatchproofError, Unsupported, nearest
from matchproof.protocol import Message
from matchproof.rulebook.contracts import ICEBERG_DAY, Contract, usual_time
from matchproof.rulebook.figures import CONFIGURABLE
from matchproof.rulebook.instrument import LONGEST_TENOR, Instrument
from matchproof.rulebook.instrument import SETTINGS as INSTRUMENT_SETTINGS
from matchproof.rulebook.library import shelf
from matchproof.scenario import Row, World, given, when
from matchproof.scenario.kinds import KINDS, choice
from matchproof.scenario.phrases import PhraseList

from .clock import advance_to, after

MAIN_SYMBOL = "L"

KINDS["measure"] = choice({each: each for each in ("price", "quantity", "value")})

SETTINGS = PhraseList("settings", "values that the notices leave open")
SETTINGS.add_field("a tick of {tick}", "tick")
SETTINGS.add_field("a collar of {lots}", "collar")
SETTINGS.add_field("a cap of {lots}", "cap")
SETTINGS.add_field("a tenor of {count} year[s]", "tenor")
SETTINGS.add_field("an exponent of {count}", "exponent")
SETTINGS.add_field("a threshold of {lots}", "threshold")
SETTINGS.add_field("a market makers' share of {number}", "maker_share")
SETTINGS.add_field("a minimum split size of {lots}", "split_minimum")
SETTINGS.add_field("a lot of {number}", "lot")
SETTINGS.add("a band from {low:price} to {high:price}", lambda **edges: {"band": _band(edges.values())})
SETTINGS.add_field("protection of {distance}", "protection")
SETTINGS.add_field("a corridor of {number}", "corridor")
SETTINGS.add("a range from {low:number} to {high:number} times {reference:price}", lambda **given: {"range": given})
SETTINGS.add_any_field("the field {name} set to {value}")

_FIXED_BY_A_RULEBOOK = {"exponent", "threshold", "maker_share", "split_minimum"}  # unless it lets an engine differ


def _band(edges: Iterable[str]) -> Message:
    """In either order, since a mirrored scenario swaps them."""
    return dict(zip(("low", "high"), sorted(edges, key=Decimal), strict=True))


def _with_settings(instrument: Instrument, named: Message) -> Instrument:
    contract = instrument.contract
    fixed = _FIXED_BY_A_RULEBOOK if contract.by_name else {*INSTRUMENT_SETTINGS, "lot", "allocation", "rules"}
    for field in sorted(named.keys() & {"symbol", "contract", *fixed} - {*contract.settings, *contract.own_numbers}):
        having = next((each.family for each in shelf().contracts.values() if field in each.own_numbers), None)
        if contract.by_name and having:
            raise MatchproofError(f"only {having} contracts have the setting {field}, and {contract.name} is not one")
        raise MatchproofError(f"the {field} of {contract.title} is for its rulebook to give, not a scenario")
    try:
        listed = instrument.with_fields(named)
        if listed.lot <= 0:
            raise ValueError
        return listed
    except (ArithmeticError, LookupError, TypeError, ValueError):
        raise MatchproofError(f"{json.dumps(named)} gives a setting a value that it cannot have") from None


def _check_own_numbers(world: World, instrument: Instrument) -> None:
    """An engine has numbers other than the notices' only if it takes them from a reset, or is said to have them."""
    own = instrument.own_numbers
    described = [each.instrument.own_numbers for each in world.client.venues if each.contract == instrument.contract]
    if own and own not in described and not (world.client.fixed or world.claims(CONFIGURABLE)):
        raise Unsupported(f"the engine does not claim {CONFIGURABLE}, so it cannot be given its {', '.join(own)}")


def _list_market(world: World, instrument: Instrument, named: Iterable[str]) -> None:
    _check_own_numbers(world, instrument)
    world.list_instrument(instrument)
    if world.client.fixed:  # a real market can stand in for whatever the scenario does not name
        notes = world.reset_fields.setdefault(NOTES, {"needs": sorted(world.capabilities), "named": {}})
        notes["named"][instrument.symbol] = sorted(named)


@given("{contract}[ on {day:date}][ with {settings}]")
def main_market(world: World, contract: Contract, day: date | None = None, settings: Message | None = None) -> None:
    """Opens an empty market, L, at 14:00 UTC. The date is the contract's usual one unless given."""
    if day is None:
        day = max(contract.usual_day, ICEBERG_DAY) if "iceberg" in world.capabilities else contract.usual_day
    _list_market(world, _with_settings(Instrument.usual(contract, MAIN_SYMBOL, day), settings or {}), settings or ())
    world.now = usual_time(day)


@given("the configured market {text}")
def configured_market(world: World, text: str) -> None:
    """Opens the market that has this symbol in matchproof.toml, with its own date and numbers."""
    venues = {each.symbol: each for each in world.client.venues}
    if text not in venues:
        raise MatchproofError(f"the configuration has no instrument with the symbol {text}.{nearest(text, venues)}")
    venue = venues[text]
    _list_market(world, venue.instrument, venue.instrument.settings)
    world.now = usual_time(venue.day)
    if venue.environment != "live":
        world.reset_fields["environment"] = venue.environment


@given("another market, {symbol}, in {contract}[ with {settings}]")
def another_market(world: World, symbol: str, contract: Contract, settings: Message | None = None) -> None:
    """Lists a further instrument. In a contract that is already listed, it has another month or tenor."""
    world.instrument()
    assert world.now is not None
    instrument = Instrument.usual(contract, symbol, world.now.date())
    taken = {(each.month, each.tenor) for each in world.instruments.values() if each.contract == contract}
    while (instrument.month, instrument.tenor) in taken - {(None, None), (None, LONGEST_TENOR)}:
        instrument = instrument.sibling(symbol)
    _list_market(world, _with_settings(instrument, settings or {}), settings or ())


def _latest_market(world: World, what: str) -> Instrument:
    world.instrument()
    if world.opened:
        raise MatchproofError(f"a market's {what} are set before the first order")
    return list(world.instruments.values())[-1]


@given("these limits on orders:", table="on:measure, [low:number], [high:number]")
def order_limits(world: World, rows: list[Row]) -> None:
    """For the market that was listed last. The edges are inside."""
    latest = _latest_market(world, "limits")
    limits = {row["on"]: {edge: value for edge, value in row.items() if edge != "on"} for row in rows}
    world.instruments[latest.symbol] = latest.with_fields({"limits": limits})


@given("this table of ticks:", table="from:number, tick:number")
def tick_table(world: World, rows: list[Row]) -> None:
    """For the market that was listed last. Each band includes its `from`."""
    latest = _latest_market(world, "ticks")
    finest = {"tick": min((row["tick"] for row in rows), key=Decimal)} if latest.tick is not None else {}
    world.instruments[latest.symbol] = latest.with_fields({"ticks": rows, **finest})


@given("the exchange's test environment")
def in_test_environment(world: World) -> None:
    """Uses the test environment, not the live market."""
    if world.opened:
        raise MatchproofError("the environment is chosen before the first order")
    world.reset_fields["environment"] = "test"


@when("{count:seconds} second[s] pass[es]")
def seconds_pass(world: World, count: Decimal) -> None:
    """Moves the virtual clock on."""
    if world.now is None:
        raise MatchproofError("no clock is running yet: set up a market first")
    advance_to(world, after(world.now, count))
