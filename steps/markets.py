"""Setting up markets, and moving the clock."""

from datetime import date, timedelta

from matchproof.engines.fixed.matching import NOTES
from matchproof.errors import MatchproofError, Unsupported, nearest
from matchproof.protocol import Message
from matchproof.rulebook.contracts import ICEBERG_DAY, Contract, usual_time
from matchproof.rulebook.figures import CONFIGURABLE, OWN_NUMBERS, own_numbers
from matchproof.rulebook.venue import sibling
from matchproof.scenario import World, given, when
from matchproof.scenario.phrases import PhraseList

from .clock import advance_to

MAIN_SYMBOL = "L"

SETTINGS = PhraseList("settings", "values that the notices leave open")
SETTINGS.add("a tick of {price}", lambda price: {"tick": price})
SETTINGS.add("a collar of {lots}", lambda lots: {"collar": lots})
SETTINGS.add("a cap of {lots}", lambda lots: {"cap": lots})
SETTINGS.add("a tenor of {count} year[s]", lambda count: {"tenor": count})
SETTINGS.add("an exponent of {count}", lambda count: {"exponent": count})
SETTINGS.add("a threshold of {lots}", lambda lots: {"threshold": lots})
SETTINGS.add("a market makers' share of {price}", lambda price: {"maker_share": price})
SETTINGS.add("a minimum split size of {lots}", lambda lots: {"split_minimum": lots})


def _check_own_numbers(world: World, instrument: Message) -> None:
    """An engine has numbers other than the notices' only if it takes them from a reset, or is said to have them."""
    own, contract = own_numbers(instrument), instrument["contract"]
    for field in sorted(instrument.keys() & {"exponent", "threshold", "maker_share", "split_minimum"} - own.keys()):
        algorithm = next(each for each, fields in OWN_NUMBERS.items() if field in fields)
        raise MatchproofError(f"only {algorithm} contracts have the setting {field}, and {contract} is not one")
    described = [own_numbers(each.instrument) for each in world.client.venues if each.contract.name == contract]
    if own and own not in described and not (world.client.fixed or world.claims(CONFIGURABLE)):
        raise Unsupported(f"the engine does not claim {CONFIGURABLE}, so it cannot be given its {', '.join(own)}")


def _list_market(world: World, instrument: Message, named: Message) -> None:
    _check_own_numbers(world, instrument | named)
    world.list_instrument(instrument | named)
    if world.client.fixed:  # a real market can stand in for whatever the scenario does not name
        notes = world.reset_fields.setdefault(NOTES, {"needs": sorted(world.capabilities), "named": {}})
        notes["named"][instrument["symbol"]] = sorted(named)


@given("{contract}[ on {day:date}][ with {settings}]")
def main_market(world: World, contract: Contract, day: date | None = None, settings: Message | None = None) -> None:
    """Opens an empty market, L, at 14:00 UTC. The date is near the contract's notice unless given."""
    if day is None:
        day = max(contract.usual_day, ICEBERG_DAY) if "iceberg" in world.capabilities else contract.usual_day
    _list_market(world, contract.instrument(MAIN_SYMBOL, day), settings or {})
    world.now = usual_time(day)


@given("the configured market {text}")
def configured_market(world: World, text: str) -> None:
    """Opens the market that has this symbol in matchproof.toml, with its own date and numbers."""
    venues = {each.symbol: each for each in world.client.venues}
    if text not in venues:
        raise MatchproofError(f"the configuration has no instrument with the symbol {text}.{nearest(text, venues)}")
    venue = venues[text]
    _list_market(world, venue.instrument, venue.instrument)
    world.now = usual_time(venue.day)
    if venue.environment != "live":
        world.reset_fields["environment"] = venue.environment


@given("another market, {symbol}, in {contract}[ with {settings}]")
def another_market(world: World, symbol: str, contract: Contract, settings: Message | None = None) -> None:
    """Lists a further instrument. In a contract that is already listed, it has another month or tenor."""
    world.instrument()
    assert world.now is not None
    instrument = contract.instrument(symbol, world.now.date())
    listed = [each for each in world.instruments.values() if each["contract"] == contract.name]
    for field in instrument.keys() & {"month", "tenor"}:
        while any(each.get(field) == instrument[field] for each in listed) and instrument.get("tenor") != 30:
            instrument = sibling(instrument, symbol)
    _list_market(world, instrument, settings or {})


@given("the exchange's test environment")
def in_test_environment(world: World) -> None:
    """Uses the test environment, not the live market."""
    if world.opened:
        raise MatchproofError("the environment is chosen before the first order")
    world.reset_fields["environment"] = "test"


@when("{count} second[s] pass[es]")
def seconds_pass(world: World, count: int) -> None:
    """Moves the virtual clock on."""
    if world.now is None:
        raise MatchproofError("no clock is running yet: set up a market first")
    advance_to(world, world.now + timedelta(seconds=count))
