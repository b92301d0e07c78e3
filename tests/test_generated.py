"""The properties and the soak: what they reach, what they find, and what they save."""

import re
from datetime import date
from functools import partial
from pathlib import Path

import pytest

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.generators.checking import explore
from matchproof.generators.properties import properties
from matchproof.generators.shrinking import shrink
from matchproof.generators.soak.episodes import Plan, Tally, run_episode
from matchproof.generators.trial import Trial
from matchproof.protocol.schema import checker
from matchproof.reference_engine import create_engine
from matchproof.rulebook.capabilities import needed_for
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.venue import Venue
from matchproof.runner import RunOptions
from matchproof.selftest.fair import trials
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.freedoms import FREEDOMS, Variety
from tests.conftest import invoke, matchproof, scripted, serving

pytestmark = pytest.mark.slow

TYPICAL_FAULTS = {
    "fnd-last-in-first": "price-time",
    "fnd-trades-at-own-limit-sell": "price-time",
    "fnd-part-fill-goes-back": "price-time",
    "fnd-cancel-middle-loses-rest": "price-time",
    "fnd-sweeps-past-limit": "price-time",
    "fnd-fok-beyond-limit": "price-time fok",
    "fnd-increase-keeps-place": "price-time revise",
    "rq-refill-keeps-place": "price-time iceberg",
    "tpr-earlier-formula": "time-pro-rata",
    "tpr-unsigned-overflow": "time-pro-rata",
    "met-cap-99": "priority-pro-rata",
    "met-no-preference": "priority-pro-rata market-makers",
    "sts-odd-lot-to-one-side": "split-the-spread",
}


def client_of(factory):
    client = Client(partial(InProcessEngine, factory))
    client.transcript = []
    return client


class Noting:
    def __init__(self):
        self.inner, self.requests = create_engine(), []

    def handle(self, request):
        self.requests.append(request)
        return self.inner.handle(request)


def requests_of(check, seed):
    engine = Noting()
    trial = Trial(client_of(lambda: engine), check.relation)
    assert explore(check, trial, RunOptions(seed=seed)) is None
    return engine.requests, trial.reached


@pytest.mark.parametrize("check", [each for each in properties() if not each.is_long], ids=lambda check: check.id)
def test_a_property_reaches_its_rules_with_valid_requests(check):
    requests, reached = requests_of(check, seed=1)
    assert all(reached[rule] for rule in check.must_reach)
    assert set(check.clauses) <= set(clauses())
    for request in requests:
        assert needed_for(request) <= check.capabilities | check.may_use
        assert checker(f"{request['op']}-request", check.capabilities).breach(request) is None


def test_the_properties_aim_at_every_hard_rule():
    aimed = {rule for check in properties() for rule in check.must_reach}
    assert {"priority order", "cap", "refill", "second pass", "split", "deep book", "market maker"} <= aimed


@pytest.mark.parametrize("name", ["property-priority/time-pro-rata", "property-state-machine/price-time"])
def test_a_seed_decides_the_examples(name):
    check = next(each for each in properties() if each.id == name)
    assert requests_of(check, 5)[0] == requests_of(check, 5)[0] != requests_of(check, 6)[0]


def test_a_property_that_never_reaches_its_rule_is_no_pass(run):
    result = run(
        "--engine",
        scripted("answer", "visible", '{"unsupported": "no icebergs"}'),
        "--only",
        "property-icebergs/pro-rata",
    )
    (only,) = result.report["scenarios"]
    assert (result.exit_code, only["status"]) == (2, "skipped")
    assert "never reached: refill" in only["message"]
    assert "no icebergs" in only["message"]


def assert_saved_file_tells_them_apart(run, spec, status="failed"):
    (file,) = Path("matchproof-failures").iterdir()
    assert "# Replay: matchproof run --engine" in file.read_text()
    assert set(run("--engine", spec, file).statuses.values()) == {status}
    assert set(run(file).statuses.values()) == {"passed"}
    return file.read_text()


@pytest.mark.parametrize(
    ("fault", "name"),
    [
        ("tpr-no-cap", "property-priority/time-pro-rata"),
        ("rq-hidden-shows", "property-icebergs/price-time"),
        ("fnd-cancels-gone", "property-state-machine/pro-rata"),
        ("fnd-one-book", "property-other-market/price-time"),
        ("fnd-ties-by-side", "property-mirror/pro-rata"),
    ],
)
def test_a_propertys_failure_is_saved_as_a_scenario(run, fault, name):
    result = run("--engine", scripted("fault", fault), "--only", name, "--examples", "400")
    assert (result.exit_code, result.statuses) == (1, {name: "failed"})
    assert_saved_file_tells_them_apart(run, scripted("fault", fault))


def test_a_settlement_outside_its_prices_is_saved_as_a_scenario(run):
    wrong = '{"events": [{"event": "settlement-price", "symbol": "DEC", "price": "1"}]}'
    spec = scripted("answer", "advance", wrong)
    assert run("--engine", spec, "--only", "property-settlement/daily-settlement").exit_code == 1
    assert_saved_file_tells_them_apart(run, spec)


@pytest.mark.parametrize("fault", TYPICAL_FAULTS)
def test_the_soak_shrinks_a_fault_to_six_orders_or_fewer(run, fault):
    wanted = [word for name in TYPICAL_FAULTS[fault].split() for word in ("--capability", name)]
    result = invoke("soak", "--engine", scripted("fault", fault), "--orders", "20000", *wanted)
    assert result.exit_code == 1
    text = assert_saved_file_tells_them_apart(run, scripted("fault", fault))
    assert len(re.findall(r"(?m)^ +(?:\| [A-Z] |When \w+ (?:buys|sells))", text)) <= 6
    assert faults()[fault].clause[:3] in text


def test_a_crash_in_a_soak_is_saved_too(run):
    spec = scripted("crash", "cancel")
    result = invoke("soak", "--engine", spec, "--orders", "200", "--capability", "price-time")
    assert (result.exit_code, "last words" in result.stdout) == (1, True)
    assert_saved_file_tells_them_apart(run, spec, "errored")


class Brittle:
    """Crashes on a cancel. Like many adapters, it also crashes on whatever comes while it has no market."""

    def __init__(self):
        self.inner, self.markets = create_engine(), []

    def handle(self, request):
        self.markets = request.get("instruments", self.markets)
        if request["op"] not in ("hello", "reset") and not self.markets:
            raise LookupError("no market")
        if request["op"] == "cancel":
            raise LookupError("the true cause")
        return self.inner.handle(request)


def test_the_state_machine_asks_nothing_more_after_a_crash():
    check = next(each for each in properties() if each.id == "property-state-machine/price-time")
    for seed in range(3):
        assert "the true cause" in str(explore(check, Trial(client_of(Brittle)), RunOptions(seed=seed)).error)


def test_a_crash_is_not_shrunk_to_an_engine_with_no_market():
    trial = Trial(client_of(Brittle))
    venue = Venue.usual("plain", date(2013, 6, 3))
    failure = trial.attempt([venue.reset(), {"op": "cancel", "id": "A"}])
    assert "the true cause" in str(shrink(failure, trial).error)


def soak(variety, shard=(1, 1), orders=1500):
    client, total = client_of(variety.engine), Tally()
    plan = Plan.choose(RunOptions(), client.greeting.capabilities, frozenset(), orders, shard)
    for episode in plan.episodes():
        total.add(run_episode(client, plan, *episode))
    return total


@pytest.mark.parametrize(
    "trial", [each for each in trials(7, 12) if each.kind == "combination"], ids=lambda each: each.name
)
def test_the_soak_is_fair_to_any_readings_and_freedoms(trial):
    tally = soak(trial.variety)
    assert (tally.failure, tally.orders) == (None, 1500)
    assert tally.reached["shares"]


def test_shards_add_up_to_the_whole_soak():
    variety = Variety(freedoms=tuple(FREEDOMS))
    whole, one, two = (soak(variety, shard) for shard in [(1, 1), (1, 2), (2, 2)])
    assert (one.orders + two.orders, one.reached + two.reached) == (1500, whole.reached)


def test_jobs_reach_the_same_rules_and_find_the_same_failure(tmp_path):
    def lines(*words):
        output = matchproof("soak", "--orders", "2000", *words, cwd=tmp_path).stdout
        return [line for line in output.splitlines() if "orders a second" not in line]

    assert lines("--jobs", "2") == lines()
    faulty = ("--engine", scripted("fault", "met-cap-99"), "--orders", "20000", "--valid-only")
    assert lines(*faulty, "--jobs", "2") == lines(*faulty)
    assert len(list((tmp_path / "matchproof-failures").iterdir())) == 1


def test_a_duration_ends_the_soak():
    result = invoke("soak", "--duration", "0.01s")
    assert (result.exit_code, "2,000 orders in" in result.stdout) == (0, True)


def test_the_soak_runs_over_http_but_not_in_parallel():
    with serving("--http", "0") as url:
        assert invoke("soak", "--engine", url, "--orders", "200").exit_code == 0
        assert "share one book" in invoke("soak", "--engine", url, "--jobs", "2").stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--capability", "price-tiem"], "Nearest: price-time"),
        (["--engine", scripted("claims", "price-time"), "--capability", "fok"], "does not claim fok"),
        (["--engine", scripted("claims", "listings")], "needs a market"),
        (["--engine", scripted("answer", "submit", '{"unsupported": "no"}'), "--orders", "50"], "no verdict"),
        (["--shard", "3/2"], "I from 1 to N"),
        (["--duration", "soon"], "such as 90s"),
    ],
)
def test_a_soak_that_cannot_judge_gives_no_verdict(words, message):
    result = invoke("soak", *words)
    assert (result.exit_code, message in result.stderr) == (2, True)
