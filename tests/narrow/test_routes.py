"""Each route catches a fault of its kind through a written scenario, names itself, and is shrunk and saved."""

import shutil
from dataclasses import dataclass
from datetime import date

import pytest

from benchmarks.narrow_faults import samples
from matchproof.reference_engine import ReferenceEngine
from matchproof.reference_engine.wire import Refusal
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault, around
from tests.conftest import ROOT, invoke, scripted, serving
from tests.narrow.support import PRICE_TIME, Claiming, check_saved, examine

SAMPLES = {each.id: each for each in samples.FAULTS}
QUEUE = """
Feature: Ours
  Scenario: Oldest first
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | B     | 98.00 |   10 |
      | A     | 98.00 |   10 |
    When S sells 15 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   10 |
      | A     | 98.00 |    5 |
"""


@dataclass
class Past:
    first_day: date | None = None
    cancels: int = 0


def newest_first_when(is_wrong):
    """Time priority is reversed, but only in some markets."""

    def share(original, market, book, level, lots):
        if is_wrong(market, book):
            level.send_back(level.first())
        return original(market, book, level, lots)

    def submit(original, market, request):
        market.state(Past).first_day = market.state(Past).first_day or market.now.date()
        original(market, request)

    def cancel(original, market, request):
        market.state(Past).cancels += 1
        original(market, request)

    changes = around("matching:share_level", share), around("orders:submit", submit), around("orders:cancel", cancel)
    return Fault("newest-first", "FND-time", "goes wrong at times", *changes)


FAULTS = {
    "every contract, both sides": newest_first_when(lambda market, book: bool(book.sides["sell"].levels)),
    "by the clock": newest_first_when(lambda market, book: market.now.year > 2020),
    "second day": newest_first_when(
        lambda market, book: (
            (market.now.date() - market.state(Past).first_day).days in range(1, 5) and market.state(Past).cancels
        )
    ),
    "by another door": newest_first_when(
        lambda market, book: any(each["event"] == "revised" for each in market.events)
    ),
    "after debris": newest_first_when(lambda market, book: market.state(Past).cancels == 3),
    "in a crowd": newest_first_when(lambda market, book: len(market.books) > 1),
    "at scale": newest_first_when(lambda market, book: any(each.remaining > 2**15 for each in book.orders())),
    "restarted": faults()["ord-recovery-by-id"],
}


@pytest.fixture
def feature(tmp_path):
    (path := tmp_path / "queue.feature").write_text(QUEUE)
    return path


def claiming(fault):
    return lambda: Claiming(fault.engine, [*PRICE_TIME, "recovery"])


@pytest.mark.parametrize("route", FAULTS)
def test_a_users_scenario_gains_from_each_route(route, feature, tmp_path):
    engine = claiming(FAULTS[route])
    assert examine(engine, paths=[feature], out=tmp_path, quick=True)[0].status == "passed"
    results = [examine(engine, paths=[feature], out=tmp_path, seed=seed)[0] for seed in range(8)]
    result = next(each for each in results if each.route == route)
    assert result.status == "failed"
    assert len(result.steps) <= 30
    check_saved(result, engine, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "scenarios", "route"),
    [
        ("exponent-at-start-up", "tpr-", ("by the clock", "second day")),
        ("revised-maker", "met-", ("by another door",)),
        ("entry-fields-on-sales", "met-entry", ("every contract, both sides",)),
        ("first-settlement-price-again", "met-", ("second day",)),
    ],
)
def test_routes_alone_catch_these_samples(name, scenarios, route, tmp_path):
    result = examine(SAMPLES[name].engine, scenarios, out=tmp_path, until_wrong=True)[-1]
    assert (result.status, result.route in route) == ("failed", True), result.route


def test_no_route_is_taken_where_the_scenario_fails_as_written(feature, tmp_path):
    (result,) = examine(newest_first_when(lambda *_: True).engine, paths=[feature], out=tmp_path)
    assert (result.status, result.route, result.routes) == ("failed", "", {})


def test_a_route_that_the_reference_engine_fails_is_left_out_and_told(feature, tmp_path):
    """The scenario holds only for as long as no order has come before."""
    first_account = 'Then account "AC1" is reportable in gold'
    feature.write_text(
        "Feature: Ours\n Scenario: The first account\n  Given gold\n"
        '  And account "AC1" holds:\n   | contract | month | position |\n   | gold | December 2008 | long 150 |\n'
        "  When A buys 100 at 20\n  And S sells 100 at 20\n  Then the only fill is 100 with A at 20\n"
        f"  {first_account}\n"
    )
    results = [examine(ReferenceEngine, paths=[feature], out=tmp_path, seed=seed)[0] for seed in range(3)]
    assert {each.status for each in results} == {"passed"}
    assert any("the reference engine does not pass it" in why for each in results for why in each.routes_left_out)


@pytest.mark.slow
def test_no_bundled_scenario_has_a_route_dropped_for_the_reference_engine(tmp_path):
    results = examine(ReferenceEngine, "fnd", "tpr", "met", "rq", "sts", "dsp", "ord", out=tmp_path, seed=1)
    assert {each.id: each.routes_left_out for each in results if each.routes_left_out or each.status != "passed"} == {}


def test_a_refusal_at_scale_is_a_limit(feature, tmp_path):
    def accept(original, market, order):
        if order.remaining > 30_000:
            raise Refusal("too large")
        original(market, order)

    limited = Fault("limited", "FND-large", "has a limit", around("orders:accept", accept))
    (result,) = examine(claiming(limited), paths=[feature], out=tmp_path)
    assert (result.status, list(result.limits)) == ("passed", ["at scale: it refused a very large size or price"])


def test_routes_steer_round_a_waiver(feature, tmp_path):
    engine = claiming(FAULTS["at scale"])
    assert examine(engine, paths=[feature], out=tmp_path)[0].only_breaks == "FND-large"
    assert examine(engine, paths=[feature], out=tmp_path, waived=["FND-large"])[0].status == "passed"


def test_debris_that_an_engine_fails_on_its_own_account_fails_no_other_rule(tmp_path):
    lax = next(each for each in faults().values() if each.says == "accepts prices between ticks")
    results = examine(claiming(lax), "fnd-time", "fnd-partial", out=tmp_path)
    assert "failed" not in {each.status for each in results}
    assert any("it rests on FND-tick" in why for each in results for why in each.routes_left_out)


def test_a_crash_on_debris_is_laid_to_the_rule_that_the_debris_tries(tmp_path):
    def submit(original, market, request):
        if request["id"] in market.resting:
            raise LookupError("that id again")
        original(market, request)

    brittle = Fault("brittle", "FND-id", "crashes on a resting order's id", around("orders:submit", submit))
    results = examine(claiming(brittle), "fnd-time", "fnd-partial", "fnd-cancel-place", out=tmp_path)
    assert {each.only_breaks for each in results if each.status == "errored"} == {"FND-id"}


def test_a_run_names_the_route_and_lays_all_its_failures_to_one_clause(run):
    words = ("--engine", scripted("fault", "ord-recovery-by-id"), "--only", "fnd-time", "--only", "fnd-revise-price")
    quick, whole = run(*words), run(*words, whole=True)
    assert (quick.exit_code, whole.exit_code) == (0, 1)
    assert "This was a quick run: routes and tours" in quick.stdout
    assert "by the route 'restarted'" in whole.stdout
    assert whole.report["coverage"]["broken"] == ["ORD-recovery"]
    assert "FND-time" in whole.report["coverage"]["blocked"]


def test_a_rulebook_lists_its_exceptions(run, tmp_path):
    shutil.copytree(ROOT / "tests/stored/rulebook-1", folder := tmp_path / "own")
    words = ("--rulebook", folder, "--only", "fnd-best-price-newest")

    def restarts():
        return sum(each.get("routes", {}).get("restarted", 0) for each in run(*words, whole=True).report["scenarios"])

    assert restarts()
    exception = (
        'format_version = 1\n[[exception]]\nscenarios = ["fnd-best-price-newest"]\nways = ["{}"]\nreason = "Slow"\n'
    )
    (folder / "routes.toml").write_text(exception.format("restart"))
    assert not restarts()
    (folder / "routes.toml").write_text(exception.format("restarts"))
    result = run(*words, whole=True)
    assert result.exit_code == 2
    assert "routes.toml:4: there is no way 'restarts'. Nearest: restart" in result.stderr
    assert ".feature" not in result.stderr


@pytest.mark.slow
def test_over_a_network_a_run_says_what_is_left_out_and_how_long_it_will_take(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with serving("--http", "0") as address:
        result = invoke("run", "--engine", address, "--clause", "FND-time", "--clause", "FND-best-price")
    assert result.exit_code == 0
    assert "ms a request, the rest will take about" in result.stderr
    assert "Over a network, each case is taken by routes once" in " ".join(result.stdout.split())
