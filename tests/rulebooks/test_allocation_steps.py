"""The engine's steps and the referee's, against published figures and against each other."""

from collections import Counter
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.referee import step_laws
from matchproof.reference_engine import allocation, create_engine
from matchproof.reference_engine import steps as engine_steps
from matchproof.rulebook.allocation import KINDS, AllocationStep
from matchproof.rulebook.figures import figures_for
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf

TIME, LEVELING = AllocationStep("time"), AllocationStep("leveling")


def step(kind, **figures):
    return AllocationStep(kind, **{name: Decimal(value) for name, value in figures.items()})


def instrument(steps, lot):
    contract = replace(shelf().contracts["plain"], name="any-name", by_name=False, allocation=tuple(steps), lot=lot)
    return Instrument("L", contract, Decimal(1))


def by_the_engine(steps, sizes, lots, makers=(), lot=Decimal(1)):
    engine = create_engine()
    reset = {"op": "reset", "time": "2025-06-02T14:00:00Z", "instruments": [instrument(steps, lot).listing()]}
    assert engine.handle(reset) == {"events": []}
    order = {"op": "submit", "symbol": "L", "price": "100"}
    for at, size in enumerate(sizes):
        engine.handle(order | {"id": str(at), "side": "buy", "quantity": str(size * lot), "market_maker": at in makers})
    fills = Counter()
    for trade in engine.handle(order | {"id": "S", "side": "sell", "quantity": str(lots * lot)})["events"][1:]:
        fills[trade["buy"]] += Decimal(trade["quantity"]) / lot
    return [fills[str(at)] for at in range(len(sizes))]


def by_the_referee(steps, sizes, lots, makers=(), lot=Decimal(1)):
    figures = figures_for(instrument(steps, lot), date(2025, 6, 2))
    top = "0" if figures.threshold is not None and sizes[0] * lot >= figures.threshold else None
    room = {str(at): size for at, size in enumerate(sizes)}
    price = step_laws.ShareOut(figures, lots, room, {str(at): str(at) for at in makers}, top, 0)
    for each in steps:
        step_laws.STEPS[each.kind](price, each)
    return [price.got[name] for name in room]


@pytest.mark.parametrize("share", [by_the_engine, by_the_referee])
@pytest.mark.parametrize(
    ("steps", "sizes", "lots", "makers", "fills"),
    [
        # CME's worked example: the top order's 100, then 42, 63 and 84 by size, and 2 by time.
        ([step("top"), step("pro-rata", minimum=2), TIME], [100, 200, 300, 400], 291, (), [100, 44, 63, 84]),
        ([step("pro-rata"), TIME], [10] * 6, 6, (), [1] * 6),
        ([step("pro-rata"), TIME], [10] * 6, 5, (), [5, 0, 0, 0, 0, 0]),
        # 40% of 49 is 19.6, so 20 go by time. The 29 left over 80 and 210 are 8 and 21.
        ([step("time", share="0.4"), step("pro-rata"), TIME], [100, 210], 49, (), [28, 21]),
        # Shares of 0.5, 1.5, 1.5 and 6.5: the four odd lots level three orders, and the last goes by time.
        ([step("pro-rata", minimum=2), LEVELING, TIME], [5, 15, 15, 65], 10, (), [2, 1, 1, 6]),
        ([step("pro-rata", minimum=2), LEVELING, TIME], [3, 6, 6, 85], 5, (), [0, 1, 0, 4]),
        ([step("top", minimum=5, cap=8), step("pro-rata"), TIME], [18, 30], 16, (), [10, 6]),
        ([step("top", minimum=5), step("pro-rata"), TIME], [4, 36], 10, (), [1, 9]),
        ([step("makers", share="0.05"), TIME], [100, 100, 100], 50, (1, 2), [46, 2, 2]),
        # Of 16, the first half of the queue weighs 1 - (1/2)^2.
        ([AllocationStep("passes", exponent=2)], [50, 50], 16, (), [12, 4]),
    ],
)
def test_worked_figures(share, steps, sizes, lots, makers, fills):
    assert share(steps, sizes, lots, makers) == fills


@st.composite
def step_lists(draw, lot):
    shares, amounts = st.sampled_from(["0", "0.05", "0.4", "0.75"]), st.integers(1, 12).map(lot.__mul__)
    runs = [
        [step("top", minimum=draw(amounts), cap=draw(amounts))],
        [step("time", share=draw(shares))],
        [step("makers", share=draw(shares))],
        [step("pro-rata", minimum=draw(amounts))] + [LEVELING] * draw(st.integers(0, 1)),
    ]
    chosen = draw(st.permutations(runs))[: draw(st.integers(0, 4))]
    last = draw(st.sampled_from([TIME, *(AllocationStep("passes", exponent=power) for power in (1, 2, 4))]))
    return [*(each for run in chosen for each in run), last]


@given(st.data(), st.lists(st.integers(1, 60), min_size=1, max_size=7), st.sampled_from(["1", "0.001", "25"]))
def test_the_two_agree_on_any_list_and_hand_out_everything(data, sizes, lot):
    steps, lots = data.draw(step_lists(Decimal(lot))), data.draw(st.integers(1, sum(sizes)))
    makers = data.draw(st.sets(st.integers(0, len(sizes) - 1)))
    fills = by_the_engine(steps, sizes, lots, makers, Decimal(lot))
    assert fills == by_the_referee(steps, sizes, lots, makers, Decimal(lot))
    assert sum(fills) == lots


def test_each_step_is_known_to_the_rulebook_the_engine_and_the_referee():
    assert KINDS.keys() == allocation.STEPS.keys() == step_laws.STEPS.keys()
    assert {name: kind.takes for name, kind in KINDS.items()} == engine_steps.FIELDS


@pytest.mark.parametrize(
    "steps", [[{"step": "lottery"}], [{"step": "time", "cap": "1"}], [{"step": "pro-rata"}], [], [{"step": "function"}]]
)
def test_the_engine_refuses_a_list_that_it_cannot_follow(steps):
    listing = instrument([TIME], Decimal(1)).listing() | {"allocation": steps}
    reply = create_engine().handle({"op": "reset", "time": "2025-06-02T14:00:00Z", "instruments": [listing]})
    assert reply.keys() & {"error", "unsupported"}
