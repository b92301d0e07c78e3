"""The opening. Where orders meet at one price it is fixed; otherwise its price is open."""

from collections.abc import Mapping

from matchproof.protocol.outcome import Fills
from matchproof.protocol.values import Quantity, show
from matchproof.referee import crossing
from matchproof.referee.arrivals import check_level
from matchproof.referee.bench import Bench
from matchproof.referee.breach import Breach
from matchproof.referee.model import OPPOSITE, Book, Order

CLAUSE = "MET-3.1"


def _check_at_one_price(
    bench: Bench, book: Book, fills: Fills, filled: crossing.Filled, waiting: Mapping[str, Order]
) -> None:
    levels = {side: next(iter(orders)) for side, orders in book.sides.items()}
    lots = min(level.volume for level in levels.values())
    for side, level in levels.items():
        joining = [each for each in waiting.values() if each.side == OPPOSITE[side]]
        if sum(each.remaining for each in joining) <= level.volume - lots:
            for order in joining:
                at_the_price = sum(n for key, n in fills.items() if order.id in key[:2] and key[2] == level.price)
                if at_the_price != order.remaining:
                    raise Breach(
                        "MET-8.1i", f"{order.id} should fill wholly at the opening price, {show(level.price)}."
                    )
                bench.reached["market on open"] += 1
        if not waiting:
            opposite = Order("The opening", book, OPPOSITE[side], level.price, lots)
            got = {order.id: each for order, each in filled.items() if order.side == side}
            try:
                check_level(opposite, level, got, lots, bench.reached)
            except Breach as breach:
                raise Breach((CLAUSE, *breach.clauses), f"At the open: {breach}", breach.comparison) from None


def _check_and_follow(bench: Bench, book: Book, fills: Fills, cancelled: Mapping[str, Quantity]) -> None:
    waiting = {name: order for name, order in bench.held.items() if order.book is book and not order.is_stop}
    filled = crossing.filled_by(fills, bench, waiting)
    crossing.check_filled(filled, bench, CLAUSE)
    bid, offer = book.best_prices()
    if bid is not None and bid == offer:
        _check_at_one_price(bench, book, fills, filled, waiting)
    crossing.follow(filled, bench)
    if book.is_crossed:
        raise Breach(CLAUSE, "The market has opened, but the book is still crossed.")
    bench.reached["opening"] += bool(fills)
    prices = {key[2] for key in fills}
    for name, order in waiting.items():
        del bench.held[name]
        if order.remaining and name not in cancelled and len(prices) == 1:
            order.price = prices.copy().pop()  # under one reading, what is left becomes a limit order
            bench.follower.rest(order, order.price, order.remaining, repriced=True)
            order.earliest = 0
            book.lost |= book.is_crossed
        elif cancelled.get(name, 0) != order.remaining:
            book.lost = True


def follow_opening(bench: Bench, book: Book, fills: Fills, cancelled: Mapping[str, Quantity]) -> None:
    """How strategies, stops, and hidden or all-or-none orders take part is open."""
    has_strategies = bench.has_strategies
    has_stops = any(order.book is book and order.is_stop for order in bench.held.values())
    book.lost |= bool(fills) and (has_strategies or has_stops)
    book.lost |= book.is_crossed and any(side.unusual for side in book.sides.values())
    bench.judge(book, _check_and_follow, bench, book, fills, cancelled)
