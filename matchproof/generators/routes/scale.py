"""At scale, and restarted."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from random import Random

from matchproof.generators.routes.outline import Change, Outline, Steps, Turn, inserted
from matchproof.protocol.values import EXACT, show
from matchproof.referee.limits import BITS
from matchproof.rulebook.contracts import usual_time
from matchproof.scenario.vocabulary import rewritten, step_of, values_in
from matchproof.steps import crowds, markets, orders

WAITS = (33, 66, 2148, 4295)  # seconds: past 15 and 16 bits of milliseconds, and 31 and 32 of microseconds
SPREADS = (1, 1, 257, 65_537)  # none has a factor of ten, so what was off the tick stays off it


def _each(measure: str, change: Callable[[Decimal], Decimal], steps: Steps) -> Steps:
    return tuple(
        rewritten(step, lambda kind, text: show(change(Decimal(text))) if kind.measure == measure else text)
        for step in steps
    )


def larger_sizes(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    """Only where no share is rounded and no size is a threshold: by time alone, and in a weighted average."""
    by_time = outline.is_of_the_book and all(outline.figures(each).by_time for each in outline.instruments)
    is_averaged = not outline.instruments and outline.has("quantity") and "settlement" in outline.needs
    if not by_time and not is_averaged:
        return
    bound = 2 ** chance.choice(BITS) * (outline.main.lot if by_time else 1)

    def rewrite(steps: Steps) -> Steps:
        largest = max((abs(Decimal(each)) for each in values_in(steps, "lots")), default=0) or 1
        factor = int(EXACT.divide_int(bound, largest)) // 10 * 10 + 11  # so that part of a lot stays part of one
        return _each("lots", lambda lots: EXACT.multiply(lots, factor), steps)

    yield Change(rewrite=rewrite)


def higher_prices(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    ticks = {outline.figures(each).tick for each in outline.instruments}
    if not outline.is_of_the_book or len(ticks) > 1 or not outline.prices or outline.prices[0] <= 0:
        return
    (tick,), bound = ticks, 2 ** chance.choice(BITS)
    counts_ticks = outline.has("split_the_spread") or any(outline.calls_to(orders.many_orders))
    spread = 1 if counts_ticks else chance.choice(SPREADS)

    def rewrite(steps: Steps) -> Steps:
        prices = sorted(map(Decimal, values_in(steps, "price")))
        pivot = EXACT.multiply(EXACT.divide_int(prices[0 if spread > 1 else len(prices) // 2], tick), tick)
        goal = max(pivot, EXACT.multiply(bound, tick))
        steps = _each("distance", lambda distance: EXACT.multiply(distance, spread), steps)
        return _each("price", lambda price: EXACT.fma(EXACT.subtract(price, pivot), spread, goal), steps)

    yield Change(rewrite=rewrite)


def _actions(outline: Outline) -> list[int]:
    return [at for at in range(outline.first_action + 1, len(outline.steps)) if outline.role_at(at) == "when"]


def longer_waits(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    is_any_time = not outline.clock_moves and outline.start == usual_time(outline.start.date())
    if (
        is_any_time
        and outline.instruments
        and "discussed-orders" not in outline.needs
        and (places := _actions(outline))
    ):
        wait = step_of("When", markets.seconds_pass, count=chance.choice(WAITS))
        yield inserted(chance.choice(places), wait, turn=Turn.CROWD)


def restarted(outline: Outline, chance: Random, turn: int) -> Iterator[Change]:
    if outline.claims("recovery") and (places := _actions(outline)):
        place = places[-1] if chance.random() < 0.6 else chance.choice(places)
        yield inserted(place, step_of("When", crowds.restart), turn=Turn.CROWD)
