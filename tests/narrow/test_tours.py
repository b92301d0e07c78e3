"""Tours catch the sample faults, shrink them and save them; and they are fair."""

import random
from datetime import date
from functools import partial

import pytest

from benchmarks.narrow_faults import samples
from matchproof.engines.target import Target
from matchproof.referee import Referee
from matchproof.reference_engine import Readings, ReferenceEngine
from matchproof.reference_engine.wire import Refusal
from matchproof.rulebook.calendar import is_ordinary
from matchproof.rulebook.venue import Venue
from matchproof.runner.depth import depth_for
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault, around
from matchproof.selftest.faults.freedoms import FREEDOMS, Variety
from tests.narrow.support import PRICE_TIME, Claiming, check_saved, examine

SAMPLES = {each.id: each for each in samples.FAULTS}
# The tour that must catch each, the clauses that it may be laid to, and the most lines that it may be shrunk to.
CAUGHT = {
    "exponent-at-start-up": ("trading/time-pro-rata", "TPR", 14),
    "first-settlement-price-again": ("market/metals-settlement", "MET-14", 12),
    "options-after-an-early-close": ("market/days", "MET-4.1", 8),
    "entry-fields-on-sales": ("borderline/priority-pro-rata", "MET-9.1", 4),
    "contingent-entry-fields": ("market/borderline", "MET-9.1", 14),
    "revised-maker": ("market/days", "MET", 18),
    "tenth-with-a-price": ("borderline/price-time", "RQ-2.6", 8),
    "raised-visible-unused": ("trading/price-time", "RQ", 12),
    "visible-part-of-a-lot": ("borderline/price-time", "FND-quantity", 8),
    "ghost-of-a-reused-id": ("borderline/price-time", "FND", 12),
    "reused-id-trades": ("borderline/price-time", "FND", 8),
    "only-256-share": ("extremes/time-pro-rata", "TPR-3.1", 10),
    "fixed-pool": ("extremes/price-time", "FND-large", 10),
    "revision-wraps": ("extremes/price-time", "FND-large", 8),
    "far-stop-blocks": ("trading/price-time", "ORD-stop", 16),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CAUGHT)
def test_a_sample_is_caught_shrunk_and_saved(name, tmp_path):
    tour, clause, most_lines = CAUGHT[name]
    (result,) = examine(SAMPLES[name].engine, f"property-{tour}", out=tmp_path)
    assert result.status == "failed"
    assert result.clauses[0].startswith(clause)
    assert len(result.steps) <= most_lines, result.steps
    check_saved(result, SAMPLES[name].engine, tmp_path)


@pytest.mark.parametrize(
    ("fault", "more"),
    [
        (SAMPLES["cancel-hides-the-rest"], []),
        (SAMPLES["far-stop-blocks"], ["stop-orders"]),
        (faults()["ord-stop-never"], ["stop-orders"]),
        (faults()["ord-stop-no-cancel"], ["stop-orders"]),
    ],
    ids=lambda each: getattr(each, "id", ""),
)
def test_an_engine_with_only_price_time_is_held_to_as_much(fault, more, tmp_path):
    (result,) = examine(partial(Claiming, fault.engine, ["price-time", *more]), "property-trading/price", out=tmp_path)
    assert (result.status, result.basis) == ("failed", "derived")


def test_the_time_of_skipped_rules_goes_into_depth():
    everything = frozenset(ReferenceEngine().handle({"op": "hello"})["capabilities"])
    assert [depth_for(each, Target()) for each in (everything, frozenset(PRICE_TIME))] == [1, 8]
    assert depth_for(frozenset(PRICE_TIME), Target("http://127.0.0.1:1")) == 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("tours", [("property-trading", "property-borderline", "property-odd"), ("property-market",)])
def test_tours_are_fair_at_other_seeds_under_any_readings(tours, seed, tmp_path):
    chance = random.Random(seed)
    readings = tuple((point, chance.choice(each)) for point, each in Readings.choices().items())
    variety = Variety(readings, tuple(chance.sample(sorted(FREEDOMS), 2)))
    results = examine(variety.engine, *tours, out=tmp_path, seed=seed, examples=20)
    assert {each.id: each.message for each in results if each.status != "passed"} == {}


def refusing_above(bound, then=lambda market, order: None):
    def accept(original, market, order):
        if order.remaining >= bound:
            then(market, order)
            raise Refusal("too large")
        original(market, order)

    return Fault("limited", "FND-large", "has a limit", around("orders:accept", accept))


def test_a_clean_refusal_at_an_extreme_is_a_limit_and_the_least_is_told(tmp_path):
    (result,) = examine(refusing_above(2**31).engine, "property-extremes/pro-rata", out=tmp_path, require=("FND",))
    assert (result.status, result.declined) == ("passed", {})
    assert list(result.limits) == ["it refused 2,147,483,648 lots in an order"]


def test_a_refusal_at_an_extreme_must_leave_nothing_behind(tmp_path):
    def rest_it(market, order):
        order.shown = order.remaining
        market.add(order, order.price)

    (result,) = examine(refusing_above(2**31, rest_it).engine, "property-extremes/pro-rata", out=tmp_path)
    assert (result.status, result.clauses) == ("failed", ["FND-large"])


def test_a_small_order_is_no_extreme(tmp_path):
    (result,) = examine(refusing_above(5).engine, "property-extremes/pro-rata", out=tmp_path)
    assert result.status == "failed"


def test_invalid_requests_steer_round_a_waiver_and_find_what_lies_behind_it(tmp_path):
    lax = next(each for each in faults().values() if each.says == "accepts prices between ticks")
    both = Fault("both", "FND-id", "has two faults", *lax.changes, *SAMPLES["reused-id-trades"].changes)
    tour = "property-borderline/price-time"
    assert examine(lax.engine, tour, out=tmp_path)[0].clauses == ["FND-tick"]
    assert examine(lax.engine, tour, out=tmp_path, waived=["FND-tick"])[0].status == "passed"
    assert examine(both.engine, tour, out=tmp_path, waived=["FND-tick"])[0].status == "failed"


@pytest.mark.parametrize(
    "holiday",
    ["2013-03-29", "2013-04-01", "2014-05-26", "2015-07-03", "2016-08-29", "2019-11-29", "2023-06-19", "2025-04-18"],
)
def test_no_real_holiday_or_short_day_is_taken_for_an_ordinary_one(holiday):
    assert not is_ordinary(date.fromisoformat(holiday))
    assert is_ordinary(date.fromisoformat(holiday).replace(2013, 8, 6))


def test_an_iceberg_that_arrives_by_slices_may_cost_a_small_holder_its_flag():
    chosen = (("iceberg-entry", "by-slices"), ("small-holder", "loses"), ("pro-rata-rounding", "largest-remainder"))
    engine, venue = Variety(chosen).engine(), Venue.usual("gold", date(2021, 3, 8), month="2021-12")
    referee = Referee()
    bids = [venue.order(1, "buy", -1, 1), venue.order(2, "buy", 0, 10), venue.order(3, "buy", 0, 10)]
    for request in (venue.reset(), *bids, venue.order(4, "sell", 0, 2) | {"visible": "1"}):
        reply = engine.handle(request)
        assert referee.observe(request, reply) is None
    assert [each["buy"] for each in reply["events"] if each["event"] == "trade"] == ["N2", "N3"]
