"""What holds of any trades, even where the rules do not say who goes first."""

from collections.abc import Mapping

from matchproof.protocol.outcome import Fills
from matchproof.protocol.values import Quantity, show
from matchproof.referee.bench import Bench
from matchproof.referee.breach import Breach
from matchproof.referee.model import Order

Filled = dict[Order, Quantity]


def filled_by(fills: Fills, bench: Bench, others: Mapping[str, Order]) -> Filled:
    """What each order traded. `others` are those that may trade without resting."""
    filled: Filled = {}
    for (buyer, seller, price), lots in fills.items():
        for name, side in ((buyer, "buy"), (seller, "sell")):
            order = others.get(name) or bench.follower.resting.get(name)
            if order is None or order.side != side:
                raise Breach("FND-gone", f"{name} traded, but is no live order to {side}.")
            if not order.accepts(price):
                raise Breach("FND-limit", f"{name} traded at {show(price)}, beyond its limit.")
            filled[order] = filled.get(order, 0) + lots
    return filled


def check_filled(filled: Filled, bench: Bench, clause: str) -> None:
    """Nobody is overfilled, and no resting order trades while a better price is left."""
    for order, lots in filled.items():
        if lots > order.remaining or not order.book.figures.is_whole(lots):
            message = f"{order.id} traded {show(lots)} lots, of {show(order.remaining)}."
            raise Breach((clause, "FND-quantity"), message)
        if bench.follower.resting.get(order.id) is not order:
            continue
        for level in order.book.sides[order.side]:
            if level.price == order.price:
                break
            unfilled = (each for each in level.orders.values() if filled.get(each, 0) < each.remaining)
            if left := next((each for each in unfilled if not each.all_or_none), None):
                message = f"{order.id} traded, though {left.id} is left at a better price."
                raise Breach((clause, "FND-best-price"), message)


def follow(filled: Filled, bench: Bench) -> None:
    of_resting: Fills = {}
    for order, lots in filled.items():
        if bench.follower.resting.get(order.id) is order and order.price is not None:
            of_resting[order.id, "", order.price] = lots
        else:
            order.remaining -= lots
    bench.follower.apply_fills(of_resting, None)
