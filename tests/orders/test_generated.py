"""The common order types in tours, the soak and smoke."""

import json
from functools import partial
from itertools import combinations

import pytest

from matchproof.generators.tours import order_types
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.capabilities import needed_for
from matchproof.rulebook.order_types import ORDER_TYPES
from matchproof.runner.loading import load_checks
from matchproof.selftest.faults.catalogue import faults
from tests.conftest import invoke, scripted
from tests.narrow.support import Claiming, check_saved, examine

# For each capability, a planted fault that shows with that one and an algorithm alone.
FAULTS = {
    "post-only": "ord-post-only-ignored",
    "hidden-orders": "ord-hidden-shown",
    "min-quantity": "ord-minimum-ignored",
    "all-or-none": "ord-aon-ignored",
    "stp-cancel-newest": "ord-stp-ignored",
    "stp-cancel-oldest": "ord-stp-ignored",
    "stp-cancel-both": "ord-stp-ignored",
    "stp-decrement": "ord-stp-ignored",
    "stop-orders": "ord-stop-never",
    "stop-limit": "ord-stop-limit-market",
    "trailing-stops": "ord-trailing-fixed",
    "one-cancels-other": "ord-oco-ignored",
    "gtd": "ord-gtd-never",
    "pegged-orders": "ord-peg-wrong-side",
    "following-pegs": "ord-following-stays",
    "funds-orders": "ord-funds-best-price",
    "call-auction": "ord-auction-call-ignored",
    "lot-size": "ord-lot-truncated",
    "tick-table": "ord-ticks-ignored",
    "price-bands": "ord-band-ignored",
    "depth-feed": "ord-feed-no-removal",
    "recovery": "ord-recovery-by-id",
}


class Strict(Claiming):
    """It answers nothing that it did not claim."""

    def handle(self, request):
        unclaimed = needed_for(request) - set(self._capabilities)
        return {"error": f"{unclaimed} was not claimed"} if unclaimed else super().handle(request)


def own_checks(capability, algorithm):
    claims = {capability, algorithm}
    own = (each for each in load_checks(()) if each.binding and ORDER_TYPES[capability] in each.clauses)
    return [each.id for each in own if capability in each.capabilities and each.capabilities <= claims]


def test_each_capability_has_a_fault_here():
    assert FAULTS.keys() == ORDER_TYPES.keys()


@pytest.mark.parametrize("algorithm", ["price-time", "pro-rata"])
@pytest.mark.parametrize("capability", ORDER_TYPES)
def test_one_capability_and_one_algorithm_get_a_binding_verdict(capability, algorithm, tmp_path):
    ids = [each for each in own_checks(capability, algorithm) if not each.startswith("property-")]
    sound, faulty = (
        examine(partial(Strict, factory, [capability, algorithm]), *ids, out=tmp_path, quick=True)
        for factory in (ReferenceEngine, faults()[FAULTS[capability]].engine)
    )
    assert {each.status for each in sound} - {"skipped"} == {"passed"}
    assert "failed" in {each.status for each in faulty if each.binding}


@pytest.mark.slow
@pytest.mark.parametrize("capability", ORDER_TYPES)
def test_its_tour_needs_nothing_else_and_saves_a_short_failure(capability, tmp_path):
    tour, claims = f"property-market/{capability}", [capability, "price-time"]
    (sound,) = examine(partial(Strict, ReferenceEngine, claims), tour, out=tmp_path)
    assert sound.status == "passed", sound.message
    faulty = partial(Strict, faults()[FAULTS[capability]].engine, claims)
    (result,) = examine(faulty, tour, out=tmp_path)
    assert (result.status, result.clauses[0]) == ("failed", ORDER_TYPES[capability])
    assert len(result.steps) <= 14, result.steps
    check_saved(result, faulty, tmp_path)


@pytest.mark.slow
def test_the_tours_bring_every_pair_together(monkeypatch, tmp_path):
    met, blend = set(), order_types.Blend

    def noting(uses, *rest):
        met.update(combinations(sorted(uses), 2))
        return blend(uses, *rest)

    monkeypatch.setattr(order_types, "Blend", noting)
    examine(ReferenceEngine, *(f"property-market/{each}" for each in ORDER_TYPES), out=tmp_path)
    # The feed is no partner, since it is checked in every episode.
    assert met >= set(combinations(sorted(ORDER_TYPES.keys() - {"depth-feed"}), 2))


@pytest.mark.slow
@pytest.mark.parametrize("capability", ORDER_TYPES)
def test_the_soak_passes_a_sound_engine_and_stops_at_a_faulty_one(capability, tmp_path):
    words = ["soak", "--orders", 3000, "--capability", "price-time", "--capability", capability, "--out", tmp_path]
    assert invoke(*words).exit_code == 0
    result = invoke(*words, "--engine", scripted("fault", FAULTS[capability]))
    assert (result.exit_code, ORDER_TYPES[capability] in result.output) == (1, True), result.output


@pytest.mark.slow
@pytest.mark.parametrize("capability", ORDER_TYPES)
def test_smoke_names_the_capability_that_does_not_work(capability):
    result = invoke("smoke", "--no-config", "--engine", scripted("fault", FAULTS[capability]))
    assert result.exit_code == 1
    assert f"FAILED  It does what {capability} claims" in result.output


@pytest.mark.slow
def test_a_wrong_feed_fails_scenarios_on_other_subjects_and_takes_the_blame(run):
    result = run("--engine", scripted("fault", "ord-feed-no-cancel"), "--clause", "FND-cancel")
    assert "failed" in result.statuses.values()
    assert [each["clauses"] for each in result.report["causes"]] == [["ORD-feed"]], json.dumps(result.report["causes"])


def test_a_soak_without_resets_sends_all_its_orders_and_counts_the_resets_that_were_forced():
    claims = [word for each in ("price-time", "stop-limit", "trailing-stops") for word in ("--capability", each)]
    result = invoke("soak", "--no-reset", "--orders", 2000, "--capability", "stop-orders", *claims)
    assert result.exit_code == 0
    assert "\n2,000 orders in" in result.output
    assert "resets, each after an outcome that is left open" in result.output


def test_orders_sized_in_money_can_be_claimed_without_market_orders():
    assert needed_for({"op": "submit", "type": "market", "funds": "5"}) == {"funds-orders"}
