"""Engines that are told their algorithm and numbers, and venues with numbers of their own."""

from functools import partial
from pathlib import Path

import pytest

from matchproof.engines import spec
from matchproof.engines.in_process import InProcessEngine
from matchproof.protocol.schema import checker, documents
from matchproof.reference_engine import configurable
from matchproof.rulebook.figures import with_figures
from matchproof.runner.loading import rulebook_scenarios
from matchproof.runner.replaying import replay
from tests.conftest import invoke

OWN = """
[engine]
spec = "reference"
[[instruments]]
symbol = "RATE"
contract = "euribor"
tick = 0.25
exponent = 3
[[instruments]]
symbol = "OPT"
contract = "gold-options"
tick = 0.1
threshold = 25
cap = 40
maker_share = 0.2
[[instruments]]
symbol = "SWAP"
contract = "usd-swap"
tenor = 5
tick = 0.05
split_minimum = 30
"""
# With an exponent of 3, the first of two equal orders gets 1 - (1/2)^3 = 7/8.
FEATURE = """
Feature: Our own
  Scenario: Seven eighths
    Given {market}
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 80 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   70 |
      | B     | 98.00 |   10 |
"""


class Vendor:
    """Knows no dates, and no contract but for the metals' entry rules. It may mishear some numbers."""

    def __init__(self, **misheard):
        self.inner, self.misheard = configurable.create_engine(), misheard

    def handle(self, request):
        if request["op"] == "reset":
            assert checker("reset-request", frozenset({"configurable"})).breach(request) is None
            listings = [self._as_understood(each) for each in request["instruments"]]
            request = {"op": "reset", "time": "2014-01-06T14:00:00Z", "instruments": listings}
        reply = {"events": []} if request["op"] == "advance" else self.inner.handle(request)
        if request["op"] == "hello":
            reply["capabilities"].remove("gtd")  # it has no clock
        return reply

    def _as_understood(self, listing):
        kept = {field: self.misheard.get(field, value) for field, value in listing.items() if field != "month"}
        return kept if listing["algorithm"] == "priority-pro-rata" else kept | {"contract": "plain"}


@pytest.fixture
def use(run, monkeypatch):
    Path("matchproof.toml").write_text(OWN)
    return lambda factory: monkeypatch.setattr(spec, "connector", lambda target: partial(InProcessEngine, factory))


def test_a_reset_carries_the_numbers_of_the_notices():
    def given(day, **listing):
        reset = {"op": "reset", "time": f"{day}T14:00:00Z", "instruments": [{"symbol": "L", **listing}]}
        carried = with_figures(reset)["instruments"][0]
        return {field: value for field, value in carried.items() if field not in ("symbol", *listing)}

    sterling = {"contract": "short-sterling", "tick": "0.01", "collar": "50", "cap": "100"}
    assert given("2013-05-28", **sterling) == {"algorithm": "time-pro-rata", "exponent": 2, "threshold": "51"}
    assert given("2013-05-29", **sterling)["exponent"] == 4
    assert given("2008-09-15", contract="gold-options", tick="0.1") == {
        "algorithm": "priority-pro-rata",
        "exponent": 1,
        "threshold": "10",
        "cap": "100",
        "maker_share": "0.08",
    }
    swap = {"algorithm": "split-the-spread", "tick": "0.125"}
    assert given("2015-10-19", contract="usd-swap", tenor=3) == swap | {"split_minimum": "300"}
    assert given("2015-10-16", contract="usd-swap", tenor=3) == swap


def test_an_engine_that_knows_no_dates_passes_all_but_the_constants():
    claimed = documents()["core"]["x-capabilities"].keys() - {"reserved-quantity"}  # that policy names contracts
    scenarios = [each for each in rulebook_scenarios() if each.capabilities <= claimed and not each.mirrored]
    scenarios = [each for each in scenarios if "FND-deep" not in each.clauses]
    statuses = {each.id: each.status for each in replay(scenarios, Vendor)}
    assert statuses == {each.id: "skipped" if "constant" in each.tags else "passed" for each in scenarios}


def test_no_scenario_is_skipped_for_a_table_that_the_suite_does_not_supply():
    tables = {"position-limits", "reportable-levels", "session-calendar"}
    assert [each.id for each in rulebook_scenarios() if "constant" in each.tags and each.capabilities & tables] == []


def test_the_soak_holds_an_engine_to_the_venues_numbers(use):
    use(Vendor)
    result = invoke("soak", "--orders", 900)
    assert result.exit_code == 0
    assert "RATE is held to its own numbers, not the notice's: exponent 3" in result.output


@pytest.mark.parametrize(
    ("check", "misheard", "saved"),
    [
        ("allocation/time-pro-rata", {"exponent": 2}, "an exponent of 3"),
        ("priority/priority-pro-rata", {"cap": "20"}, "a threshold of 25"),
        ("market-makers/priority-pro-rata", {"maker_share": "0.08"}, "a market makers' share of 0.2"),
        ("splits/split-the-spread", {"split_minimum": "200"}, "a minimum split size of 30"),
    ],
)
def test_a_saved_failure_replays_with_the_venues_numbers(use, run, check, misheard, saved):
    use(partial(Vendor, **misheard))
    assert run("--only", f"property-{check}").exit_code == 1
    (file,) = Path("matchproof-failures").iterdir()
    assert saved in file.read_text()
    assert set(run("--no-config", file).statuses.values()) == {"failed"}
    use(Vendor)
    assert set(run("--no-config", file).statuses.values()) == {"passed"}


@pytest.mark.parametrize("market", ['the configured market "RATE"', "Euribor with an exponent of 3"])
def test_a_venues_own_feature_runs_on_its_numbers(use, run, market):
    Path("own.feature").write_text(FEATURE.format(market=market))
    use(Vendor)
    assert run("own.feature").exit_code == 0
    use(partial(Vendor, exponent=2))
    assert run("own.feature").exit_code == 1


def test_an_engine_that_cannot_be_given_a_number_is_not_failed_for_it(run):
    Path("own.feature").write_text(FEATURE.format(market="Euribor with an exponent of 3"))
    assert set(run("own.feature").statuses.values()) == {"skipped"}


@pytest.mark.parametrize(
    ("market", "cause"),
    [('the configured market "RAT"', "Nearest: RATE"), ("gold with an exponent of 3", "only time-pro-rata")],
)
def test_a_market_that_cannot_be_is_an_error_in_the_feature(use, run, market, cause):
    Path("own.feature").write_text(FEATURE.format(market=market))
    result = run("own.feature")
    assert (result.exit_code, cause in result.output) == (2, True)
