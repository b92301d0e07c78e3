"""Odd lots are held to one reading: bindingly where it is pinned, and otherwise as advice."""

import json
from functools import partial

import pytest

from matchproof.referee import Referee
from matchproof.reference_engine import Readings, ReferenceEngine, create_engine
from matchproof.rulebook.venue import Venue
from matchproof.selftest.faults.fault import Fault, around
from tests.conftest import ROOT, invoke
from tests.narrow.support import check_saved, examine

PINS = (("pro-rata-rounding", "passes"), ("equal-shares", "earlier"))
TOUR = "property-odd-lots/pro-rata"


def to_the_last(share_level, market, book, level, lots):
    """Every order has its share rounded down, and the newest have the odd lots."""
    orders = list(level.queue.values())
    total = sum(each.shown for each in orders)
    fills = {each: each.shown * min(lots, total) // total for each in orders}
    for order in reversed(orders):
        fills[order] += min(order.shown - fills[order], min(lots, total) - sum(fills.values()))
    return [each for each in fills.items() if each[1]]


TO_THE_LAST = Fault(
    "to-the-last", "FND-pro-rata", "gives odd lots to the newest", around("matching:share_level", to_the_last)
)
create = TO_THE_LAST.engine
SPEC = "python:tests.narrow.test_odd_lots:create"


def judged(referee, sizes, sale, fills):
    venue = Venue.usual("plain-pro-rata")
    referee.observe(venue.reset(), {"events": []})
    for number, lots in enumerate(sizes, 1):
        referee.observe(venue.order(number, "buy", 0, lots), {"events": [{"event": "accepted", "id": f"N{number}"}]})
    trades = [
        {"event": "trade", "buy": f"N{number}", "sell": "N9", "price": "98", "quantity": str(lots)}
        for number, lots in enumerate(fills, 1)
    ]
    return referee.observe(venue.order(9, "sell", 0, sale), {"events": [{"event": "accepted", "id": "N9"}, *trades]})


# 7 lots among 10, 30 and 60 are shares of 0.7, 2.1 and 4.2.
@pytest.mark.parametrize(
    ("fills", "fitting"),
    [([1, 2, 4], ["passes", "largest-remainder", "earliest-first"]), ([0, 2, 5], None), ([0, 3, 4], None)],
)
def test_the_exact_fills_of_each_reading(fills, fitting):
    referee = Referee(pins={})
    assert judged(referee, [10, 30, 60], 7, fills) is None
    assert (referee.take_misplaced() is None) == bool(fitting)


def test_an_engine_may_not_change_its_reading():
    """5 among 25, 36 and 39 are 1.25, 1.8 and 1.95. The two odd lots go by remainder, and then to the earliest."""
    referee = Referee(pins={})
    judged(referee, [25, 36, 39], 5, [1, 2, 2])
    assert referee.take_misplaced() is None
    assert "earliest-first" not in referee.readings["pro-rata-rounding"]
    judged(referee, [25, 36, 39], 5, [3, 1, 1])
    assert "that the earlier fills fit" in str(referee.take_misplaced())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "point"),
    [
        *(("time-pro-rata", each) for each in ("later-volumes", "filled-orders", "later-ranking", "holder-weight")),
        *(("pro-rata", each) for each in ("pro-rata-rounding", "equal-shares")),
        *(("priority-pro-rata", each) for each in ("cap-span", "maker-rounding", "maker-weight")),
    ],
)
def test_each_reading_is_told_from_the_others(family, point, tmp_path):
    reading = Readings.choices()[point][-1]
    engine = partial(create_engine, **{point: reading})
    (result,) = examine(engine, f"property-odd-lots/{family}", out=tmp_path, examples=200)
    assert (result.status, result.readings[point]) == ("passed", [reading])


def test_a_misplaced_lot_is_an_advisory_with_its_smallest_case(tmp_path):
    (result,) = examine(create, TOUR, out=tmp_path)
    assert result.status == "advisory"
    assert "fit no known reading" in result.message
    assert len(result.steps) <= 12
    check_saved(result, create, tmp_path)


@pytest.mark.parametrize("check", [TOUR, "property-allocation/pro-rata", "property-trading/pro-rata"])
def test_with_readings_pinned_it_fails(check, tmp_path):
    statuses = [examine(each, check, out=tmp_path, pins=PINS)[0].status for each in (create, ReferenceEngine)]
    assert statuses == ["failed", "passed"]


def test_the_soak_and_the_audit_advise_until_a_reading_is_pinned(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    monkeypatch.chdir(tmp_path)
    soak = ("soak", "--engine", SPEC, "--capability", "pro-rata", "--orders", 600)
    soaked = invoke(*soak, "--trace", "trace.jsonl")
    assert (soaked.exit_code, "ADVISORY FND-pro-rata  Odd lots fit no known reading" in soaked.stdout) == (0, True)
    audited = invoke("audit", "trace.jsonl", "--json", "audit.json")
    assert (audited.exit_code, "fit no known reading" in audited.stdout) == (0, True)
    assert len(json.loads((tmp_path / "audit.json").read_text())["advisories"]) == 1
    assert invoke("audit", "trace.jsonl", "--reading", "pro-rata-rounding=passes").exit_code == 1
    assert "is one of passes" in invoke("audit", "trace.jsonl", "--reading", "pro-rata-rounding=up").stderr
    (tmp_path / "matchproof.toml").write_text('[readings]\npro-rata-rounding = "passes"\n')
    assert [invoke(*words).exit_code for words in (soak, ("audit", "trace.jsonl"))] == [1, 1]
