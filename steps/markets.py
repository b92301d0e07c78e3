"""Setting up markets, and moving the clock."""

from datetime import date, timedelta

from matchproof.errors import MatchproofError
from matchproof.protocol import Message
from matchproof.protocol.contracts import ICEBERG_DAY, Contract, usual_time
from matchproof.scenario import World, given, when
from matchproof.scenario.phrases import PhraseList

from .clock import advance_to

MAIN_SYMBOL = "L"

SETTINGS = PhraseList("settings", "values that the notices leave open")
SETTINGS.add("a tick of {price}", lambda price: {"tick": price})
SETTINGS.add("a collar of {lots}", lambda lots: {"collar": lots})
SETTINGS.add("a cap of {lots}", lambda lots: {"cap": lots})
SETTINGS.add("a tenor of {count} year[s]", lambda count: {"tenor": count})


@given("{contract}[ on {day:date}][ with {settings}]")
def main_market(world: World, contract: Contract, day: date | None = None, settings: Message | None = None) -> None:
    """Opens an empty market, L, at 14:00 UTC. The date is near the contract's notice unless given."""
    if day is None:
        day = max(contract.usual_day, ICEBERG_DAY) if "iceberg" in world.capabilities else contract.usual_day
    world.list_instrument(contract.instrument(MAIN_SYMBOL, day) | (settings or {}))
    world.now = usual_time(day)


@given("another market, {symbol}, in {contract}[ with {settings}]")
def another_market(world: World, symbol: str, contract: Contract, settings: Message | None = None) -> None:
    """Lists a further instrument."""
    world.instrument()
    assert world.now is not None
    world.list_instrument(contract.instrument(symbol, world.now.date()) | (settings or {}))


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
