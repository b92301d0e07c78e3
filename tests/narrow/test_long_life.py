"""A soak without resets finds a fault of age, shrinks it, and keeps its book bounded."""

from pathlib import Path

import pytest

from matchproof.generators.mix import ORDER_CAPABILITIES, Mix
from matchproof.generators.soak.flow import Flow
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.venue import Venue
from matchproof.selftest.faults.fault import Fault, around
from tests.conftest import ROOT, invoke

AGE = 2**12


def to_the_front_when_old(execute, market, book, order, *more):
    execute(market, book, order, *more)
    if len(market.used_ids) > AGE and order.id in market.resting:
        book.level_of(order).queue.move_to_end(order.id, last=False)


create = Fault(
    "old", "FND-time", "has a sequence number that wraps", around("orders:execute", to_the_front_when_old)
).engine
ENGINE = ("--engine", "python:tests.narrow.test_long_life:create")


@pytest.mark.slow
def test_only_a_long_life_finds_it_and_the_saved_scenario_is_short(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    monkeypatch.chdir(tmp_path)
    soak = ("soak", *ENGINE, "--capability", "price-time", "--orders", 6000)
    assert [invoke(*soak, *more).exit_code for more in ((), ("--no-reset",))] == [0, 1]
    (saved,) = Path("matchproof-failures").iterdir()
    steps = saved.read_text().partition("Scenario:")[2].splitlines()
    assert len(steps) <= 12
    assert any("come and are cancelled" in each for each in steps)
    assert [invoke("run", "--quick", saved, *engine).exit_code for engine in (ENGINE, ())] == [1, 0]


def test_every_family_has_a_life_and_the_orders_add_up(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = invoke("soak", "--no-reset", "--orders", 3003, "--trace", "trace.jsonl")
    assert (result.exit_code, "3,003 orders" in result.stdout) == (0, True)
    assert Path("trace.jsonl").read_text().count('"reset"') == 5


def test_the_book_of_a_life_stays_bounded():
    venue, engine, most = Venue.usual("plain"), ReferenceEngine(), 0
    for stretch in Flow(venue, Mix().adding(ORDER_CAPABILITIES, venue.contract), "1").life(30_000):
        for request in stretch:
            engine.handle(request)
        most = max(most, len(engine.market.resting))
    assert 20 < most < 200
