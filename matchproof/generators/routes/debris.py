"""After debris, and in a crowd: orders and markets that come first, or stand by, and do not matter."""

from collections.abc import Iterator
from decimal import Decimal
from random import Random

from matchproof.generators.blends import OF_A_STOP
from matchproof.generators.routes.outline import Change, Outline, Turn, inserted
from matchproof.protocol.engine import Message
from matchproof.protocol.values import EXACT, show
from matchproof.referee.model import OPPOSITE, SIDES
from matchproof.rulebook.checks import Step
from matchproof.scenario.vocabulary import step_of
from matchproof.steps import crowds, endings, fills, laws, orders, strategies

CROWDS = (*[18] * 6, *[34] * 3, 70, 70, 270)


def _submit(name: str, side: str, lots: str, price: Decimal, terms: Message | None = None) -> Step:
    return step_of("When", orders.submit, order=name, side=side, lots=lots, price=show(price), terms=terms)


def _cancel(name: str) -> Step:
    return step_of("When", orders.cancel, order=name)


def _has_stops(outline: Outline) -> bool:
    return any(map(outline.has, OF_A_STOP))


def _may_trade_first(outline: Outline) -> bool:
    """An earlier trade could set off a stop, or count towards a settlement price."""
    return not _has_stops(outline) and "settlement-from-book" not in outline.needs


def a_trade(outline: Outline, chance: Random, prefix: str) -> list[Step]:
    """A lone order at one of the scenario's prices is part filled, past any cap, and cancelled."""
    price, side = outline.usual_price if outline.instruments else None, chance.choice(SIDES)
    if price is None or not _may_trade_first(outline):
        return []
    lots = chance.choice((3, 60, 130))
    return [
        _submit(f"{prefix}1", side, outline.lots(lots + 20), price),
        _submit(f"{prefix}2", OPPOSITE[side], outline.lots(lots), price),
        step_of("Then", fills.only_fill, lots=outline.lots(lots), order=f"{prefix}1", price=show(price)),
        _cancel(f"{prefix}1"),
    ]


def _first(outline: Outline, chance: Random, price: Decimal) -> Iterator[Change]:
    at, side, tick = outline.first_action, chance.choice(SIDES), outline.figures(outline.main).tick
    keener = tick if side == "buy" else -tick
    if trade := a_trade(outline, chance, "Past"):
        yield inserted(at, *trade)
    names = [f"Best{ticks}" for ticks in range(3)]
    made = [_submit(name, side, outline.lots(15), EXACT.fma(keener, ticks, price)) for ticks, name in enumerate(names)]
    yield inserted(at, *made, *map(_cancel, chance.sample(names, 3)))
    if outline.can_use("", "FND-id", "FND-gone") and outline.is_of_the_book:
        once = (_submit("Twice", side, outline.lots(12), price), _cancel("Twice"))
        judged = step_of("Then", laws.within_the_rules)
        yield inserted(at, *once, once[0], judged, once[1], judged, rests_on="FND-id")
    if outline.can_use("fok", "FND-fok"):
        killed = _submit("Killed", side, outline.lots(40), price, {"time_in_force": "fok"})
        yield inserted(at, killed, step_of("Then", endings.killed, order="Killed"), rests_on="FND-fok")


def _among_them(outline: Outline, chance: Random) -> Iterator[Change]:
    """Just after a table of resting orders, and about one of them."""
    for at, values in outline.calls_to(orders.resting_orders, strategies.orders_in_markets):
        name = chance.choice(values["rows"])["order"]
        order = next(each for each in outline.orders if each["id"] == name)
        if (
            outline.role_at(at + 1) == "then"
            or "price" not in order
            or "type" in order
            or outline.has("split_the_spread")
        ):
            continue
        price, instrument = Decimal(order["price"]), outline.world.instruments[order["symbol"]]
        terms = {} if instrument is outline.main else {"symbol": instrument.symbol}
        refused = step_of("Then", endings.refused, order=name)
        yield inserted(
            at + 1, _submit(f"Join{at}", order["side"], order["quantity"], price, terms), _cancel(f"Join{at}")
        )
        if outline.can_use("", "FND-id"):
            twin = _submit(name, chance.choice(SIDES), order["quantity"], price, terms)
            yield inserted(at + 1, twin, refused, rests_on="FND-id")
        if outline.can_use("revise", "FND-tick", "FND-revise"):
            off_tick = show(EXACT.fma(outline.figures(instrument).tick, Decimal("0.5"), price))
            revision = step_of("When", orders.revise, order=name, changes={"price": off_tick})
            yield inserted(at + 1, revision, refused, rests_on="FND-tick")


def debris(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    price = outline.usual_price if outline.is_open(outline.start) else None
    changes = [*(_first(outline, chance, price) if price else ()), *_among_them(outline, chance)]
    yield from chance.sample(changes, min(2, len(changes)))


def crowd(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    if not outline.instruments or outline.client.venues:
        return
    at, count, side, one = outline.first_action, chance.choice(CROWDS), chance.choice(SIDES), outline.lots(1)
    price, tick = outline.usual_price if outline.is_open(outline.start) else None, outline.figures(outline.main).tick
    is_unbounded = any("price" not in each for each in outline.orders)  # such an order would reach them
    kind = chance.choice(("markets", "markets", "markets", "by", "by", "gone"))
    if kind == "markets" or price is None:
        yield inserted(
            at,
            step_of("And", crowds.idle_markets, count=70 if count >= 70 else chance.randint(1, 4)),
            turn=Turn.LISTING,
        )
    elif kind == "by" and outline.is_of_the_book and not is_unbounded and not outline.clock_moves:
        # An engine may refuse a stop once the best opposite price is beyond it.
        if outline.prices[0] > (count + 20) * tick and not _has_stops(outline):
            start = show(outline.behind_all(side, tick, 10))
            yield inserted(
                at, step_of("And", crowds.stand_by, count=count, side=side, lots=one, start=start), turn=Turn.CROWD
            )
    else:
        fate = chance.choice(("cancel", "submit")) if _may_trade_first(outline) else "cancel"
        step = step_of("And", crowds.come_and_go, count=count, side=side, lots=one, price=show(price), fate=fate)
        yield inserted(at, step)
