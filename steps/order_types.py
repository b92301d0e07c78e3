"""Market making batches."""

from dataclasses import replace
from decimal import Decimal

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol import Message
from matchproof.protocol.values import EXACT, show
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.instrument import Instrument
from matchproof.scenario import Row, World, given, then, when
from matchproof.scenario.kinds import KINDS, choice
from matchproof.scenario.world import Action

from .orders import next_number

KINDS["standing"] = choice({"market maker": True, "ordinary member": False})
LADDER_MIDDLE = Decimal(20)


def send_batch(world: World, trader: str, batch: str, orders: list[Message]) -> Action:
    fields = world.instrument(orders[0]["symbol"] if orders else None).contract.order_fields(next_number(world))
    request = {"op": "batch", "id": batch, "trader": trader, **fields, "orders": orders}
    action = world.act(request, watch_books=True)
    outcome = action.outcome
    if batch in outcome.rejected:
        action.endings_stated |= {order["id"] for order in orders}  # an engine may also refuse each by name
        return action
    if batch not in outcome.accepted:
        raise Mismatch(f"Batch {batch} was neither reported as accepted nor rejected.")
    return action


def ladder(instrument: Instrument, batch: str, side: str, count: int) -> list[Message]:
    """Orders of 5 lots a tick apart, bids below 20 and offers above."""
    step = (instrument.tick or instrument.contract.tick) * (-1 if side == "buy" else 1)
    return [
        {
            "id": f"{batch}{side[0].upper()}{place}",
            "symbol": instrument.symbol,
            "side": side,
            "price": show(EXACT.fma(step, place, LADDER_MIDDLE)),
            "quantity": "5",
        }
        for place in range(1, count + 1)
    ]


@given("{count} series of it in all")
def further_series(world: World, count: int) -> None:
    """Lists more markets like the first, named L2, L3 and so on, each a month later than the one before."""
    first = world.instrument()
    if first.month is None:
        raise MatchproofError(f"{first.contract.title} has no months to tell its series apart")
    year, month = map(int, first.month.split("-"))
    for later in range(1, count):
        years, index = divmod(month - 1 + later, 12)
        symbol = f"{first.symbol}{later + 1}"
        world.list_instrument(replace(first, symbol=symbol, month=f"{year + years}-{index + 1:02d}"))


@when("{designated:standing} {firm:order} asks to enable {trader:order} for batches in {contract}")
def enable_batches(world: World, designated: bool, firm: str, trader: str, contract: Contract) -> None:
    """The answer is not judged, since an engine may say no here or when the batch comes."""
    name = f"ENABLE{next_number(world)}"
    request = {"op": "enable-batches", "id": name, "firm": firm, "trader": trader, "contract": contract.name}
    world.act(request | {"market_maker": designated}).endings_stated.add(name)


@when("{trader:order} sends batch {batch:order} of {bids:count} bid[s] and {offers:count} offer[s][ in {symbol}]")
def ladder_batch(world: World, trader: str, batch: str, bids: int, offers: int, symbol: str | None = None) -> None:
    """Orders of 5 lots a tick apart, bids below 20 and offers above. Batch Q names them QB1, QS1 and so on."""
    instrument = world.instrument(symbol)
    send_batch(world, trader, batch, ladder(instrument, batch, "buy", bids) + ladder(instrument, batch, "sell", offers))


@when("{trader:order} sends batch {batch:order} of {bids:count} bid[s] and {offers:count} offer[s], a series to each")
def batch_across_series(world: World, trader: str, batch: str, bids: int, offers: int) -> None:
    """The same orders, with the first bid and the first offer in the first market, the second in the next and so on."""
    if max(bids, offers) > len(world.instruments):
        raise MatchproofError(f"this batch needs {max(bids, offers)} markets, as in 'Given 66 series of it in all'")
    orders = [
        order | {"symbol": symbol}
        for side, count in (("buy", bids), ("sell", offers))
        for order, symbol in zip(ladder(world.instrument(), batch, side, count), world.instruments, strict=False)
    ]
    send_batch(world, trader, batch, orders)


@when("{trader:order} sends batch {batch:order}:", table="order, side:bid, price, lots, [market:symbol]")
def listed_batch(world: World, trader: str, batch: str, rows: list[Row]) -> None:
    """A batch of these orders."""
    orders = [
        {
            "id": row["order"],
            "symbol": world.instrument(row.get("market")).symbol,
            "side": row["side"],
            "price": row["price"],
            "quantity": row["lots"],
        }
        for row in rows
    ]
    send_batch(world, trader, batch, orders)


@then("just one of {first:order} and {second:order} can send a batch")
def one_can_send(world: World, first: str, second: str) -> None:
    """Each sends a batch of one bid. One is taken and the other refused; which is left open."""
    taken = 0
    for trader in (first, second):
        batch = f"BATCH{next_number(world)}"
        action = send_batch(world, trader, batch, ladder(world.instrument(), batch, "buy", 1))
        action.endings_stated.add(batch)
        taken += batch not in action.outcome.rejected
    if taken != 1:
        raise Mismatch(f"Just one of {first} and {second} should be able to send a batch, but {taken} could.")
