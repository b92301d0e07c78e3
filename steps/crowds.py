"""Orders and markets that should make no difference. Routes and saved failures use them."""

from dataclasses import replace

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol.outcome import Entry
from matchproof.protocol.values import read_price, read_quantity, show
from matchproof.referee.model import OPPOSITE
from matchproof.scenario import World, given, when
from matchproof.scenario.kinds import KINDS, choice

from .orders import ladder, new_order, next_number

KINDS["fate"] = choice({"cancelled": "cancel", "filled": "submit"})


@given("{count} idle market[s] listed before it")
def idle_markets(world: World, count: int) -> None:
    """Lists more markets like the first, named IDLE1, IDLE2 and so on, ahead of all others. Each has a later month,
    or others of the settings that its contract can have."""
    first = world.instrument()
    if world.opened:
        raise MatchproofError("each market is set up before the first order")
    latest = max((each.month or "" for each in world.instruments.values()), default="")
    for number in range(1, count + 1):
        month = f"{int(latest[:4]) + 1 + number // 12}-{number % 12 + 1:02d}" if first.month else None
        settings = first.contract.variations[number % len(first.contract.variations)]
        world.idle_markets.append(replace(first, symbol=f"IDLE{number}", month=month, further={}).with_fields(settings))


@given("{count} {side:bids} of {lots} lot[s] each stand by, one tick apart from {start:price}")
def stand_by(world: World, count: int, side: str, lots: str, start: str) -> None:
    """Enters orders behind all others. Later steps leave them out of the book, and fail if they change."""
    orders = [
        new_order(world, f"By{next_number(world)}", side, lots, each, None)
        for each in ladder(world, count, side, start)
    ]
    world.act_quietly(orders)
    entries = [Entry(each["id"], read_price(each["price"]), read_quantity(lots)) for each in orders]
    world.bystanders.setdefault(world.instrument().symbol, {}).setdefault(side, []).extend(entries)
    for order in orders:
        del world.orders[order["id"]]


@given("{count} {side:bids} of {lots} lot[s] each at {price} come and are {fate}")
def come_and_go(world: World, count: int, side: str, lots: str, price: str, fate: str) -> None:
    """Enters orders, Gone1, Gone2 and so on, and ends each before the next: by a cancel, or by a trade."""
    for _ in range(count):
        name, other = (f"Gone{next_number(world)}" for _ in range(2))
        world.act(new_order(world, name, side, lots, price, None))
        ending = new_order(world, other, OPPOSITE[side], lots, price, None)
        action = world.act({"op": "cancel", "id": name} if fate == "cancel" else ending)
        world.check_not_refused()
        ended = action.outcome.cancelled.get(name, 0) if fate == "cancel" else action.traded.get(name, 0)
        if ended != read_quantity(lots):
            raise Mismatch(f"{name} should have ended with {lots} lots, but did with {show(ended)}.")
        action.fills_stated, action.endings_stated = fate != "cancel", {name}
        for each in (name, other):
            world.orders.pop(each, None)


@when("the engine restarts")
def restart(world: World) -> None:
    """The engine saves all that it holds, stops, and loads it again."""
    world.act({"op": "restart"}, watch_books=True)
