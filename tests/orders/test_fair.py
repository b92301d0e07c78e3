"""An engine that was model-written from the pages alone, and makes other choices than ours, conforms."""

from functools import partial

import pytest

from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.runner import examiner
from tests.engines import outsider
from tests.narrow.support import examine

TOURS = [f"property-market/{each}" for each in ORDER_TYPES]
SEEDS = range(10)


def wrong(results):
    assert sum(each.status == "passed" for each in results) >= len(TOURS) - 1
    return {each.id: each.message for each in results if each.status in ("failed", "errored")}


@pytest.fixture(autouse=True)
def at_the_usual_depth(monkeypatch):
    monkeypatch.setattr(examiner, "depth_for", lambda *_: 1)


def test_the_seeds_take_every_choice():
    taken = {each for seed in SEEDS for each in outsider.create(seed).choices.items()}
    assert taken == {(name, option) for name, options in outsider.CHOICES.items() for option in options}


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_it_passes_the_scenarios(seed, tmp_path):
    assert wrong(examine(partial(outsider.create, seed), "ord-", out=tmp_path, seed=seed, quick=seed > 1)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 13, 20, 28])
def test_it_passes_the_tours(seed, tmp_path):
    assert wrong(examine(partial(outsider.create, seed), *TOURS, out=tmp_path, seed=seed)) == {}
