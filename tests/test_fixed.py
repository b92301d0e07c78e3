"""The suite against an engine that cannot be reset: fair to a right one, sharp with a wrong one, and tidy."""

from collections import Counter
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from pathlib import Path

import pytest

from matchproof.engines import spec
from matchproof.engines.config import build_target
from matchproof.engines.in_process import InProcessEngine
from matchproof.errors import EngineError, GatewayStop, MatchproofError
from matchproof.protocol.schema import documents
from matchproof.reference_engine import create_engine
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.readings import open_points
from matchproof.runner.examiner import Examiner
from matchproof.runner.loading import load_checks, rulebook_scenarios
from matchproof.runner.options import RunOptions
from matchproof.runner.replaying import replay
from matchproof.selftest.faults.catalogue import faults
from tests.conftest import invoke
from tests.engines.fixed_venue import FixedVenue

HEAD = f"""
[engine]
spec = "reference"
capabilities = {list(known_capabilities())}
[environment]
fixed = true
"""


def market(symbol, contract, **settings):
    lines = [f"{key} = {value}" for key, value in settings.items()]
    return "\n".join(["[[instruments]]", f'symbol = "{symbol}"', f'contract = "{contract}"', *lines, ""])


ENVIRONMENTS = {
    "like the scenarios": "date = 2026-03-02\n"
    + market("FUT-1", "plain", tick=0.01)
    + market("FUT-2", "plain", tick=0.01)
    + market("PRO", "plain-pro-rata", tick=0.01)
    + market("STG", "short-sterling", tick=0.005, collar=50, cap=100)
    + market("STG-0", "short-sterling", tick=0.005)
    + market("ERB", "euribor", tick=0.005)
    + market("GLD", "gold", tick=0.1)
    + market("GLO", "gold-options", tick=0.1)
    + market("SW10", "usd-swap", tenor=10),
    "unlike them": "date = 2026-03-02\n"
    + market("FUT-1", "plain", tick=0.25, price=5000, lowest_price=4900, highest_price=5100, max_quantity=5000)
    + market("FUT-2", "plain", tick=0.03)
    + market("STG", "short-sterling", tick=0.005, collar=30, cap=70, lowest_price=95, highest_price=96)
    + market("ERB", "euribor", tick=0.005, collar=5, cap=20)
    + market("GLD", "gold", tick=0.1, lowest_price=2500, highest_price=2700)
    + market("SW5", "usd-swap", tenor=5, lowest_price=3, highest_price=12),
    "before the notices": "date = 2013-04-10\n"
    + market("FUT-1", "plain", tick=5)
    + market("STG", "short-sterling", tick=0.01)
    + market("SW10", "usd-swap", tenor=10),
    "with numbers of its own": "date = 2026-03-02\n"
    + market("STG", "short-sterling", tick=0.01, exponent=3)
    + market("GLO", "gold-options", tick=0.1, maker_share=0.15)
    + market("GLD", "gold", tick=0.1, threshold=25, cap=40)
    + market("SW10", "usd-swap", tenor=10, split_minimum=30),
}
ORDER = {"op": "submit", "id": "A", "symbol": "FUT-1", "side": "buy", "price": "98", "quantity": "5"}


@pytest.fixture
def environment(tmp_path, monkeypatch):
    """Writes the configuration, and puts a venue behind it that outlives every connection."""
    monkeypatch.chdir(tmp_path)

    def environment(name="like the scenarios", inner=None):
        (tmp_path / "matchproof.toml").write_text(HEAD + ENVIRONMENTS[name])
        venue = FixedVenue(build_target().venues, inner)
        monkeypatch.setattr(spec, "connector", lambda target: partial(InProcessEngine, lambda: venue))
        return venue

    return environment


def examine(wanted):
    examiner = Examiner.open(RunOptions(build_target(), examples=8, quick=True))
    with examiner.client:
        checks = (each for each in load_checks() if "FND-deep" not in each.clauses and wanted(each))
        return {check.id: examiner.examine_directly(check) for check in checks}


def is_scenario(check):
    return not check.id.startswith("property-")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "least"), list(zip(ENVIRONMENTS, (950, 570, 300, 220), strict=True)))
def test_a_right_engine_fails_nothing_and_is_left_empty(environment, name, least):
    venue = environment(name)
    results = examine(lambda check: is_scenario(check) or check.slug in ("property-allocation", "property-priority"))
    assert [(each.id, each.message) for each in results.values() if each.status not in ("passed", "skipped")] == []
    assert Counter(each.status for each in results.values())["passed"] >= least
    assert all(each.message for each in results.values() if each.status == "skipped")
    assert venue.resting() == []
    assert {request["op"] for request in venue.requests} <= {"hello", "submit", "cancel", "revise", "book", "order"}


@pytest.mark.parametrize(
    ("name", "check", "outcome"),
    [
        ("like the scenarios", "tpr-example-updated", "passed"),  # its date does not matter, and STG-0 has no collar
        ("like the scenarios", "tpr-example-previous", "exponent of 2"),
        ("like the scenarios", "tpr-date-live", "particular date"),  # even the case that would pass
        ("like the scenarios", "sts-date-from", "particular date"),
        ("like the scenarios", "tpr-cap-not-reached", "passed"),
        ("like the scenarios", "fnd-zero-bid/price-time", "passed"),
        ("like the scenarios", "met-launch-trading", "cannot be set up for sessions"),
        ("unlike them", "fnd-time", "passed"),
        ("unlike them", "fnd-revise-invalid", "passed"),
        ("unlike them", "met-cap-reached", "passed"),
        ("unlike them", "tpr-collar", "another collar and cap"),
        ("unlike them", "tpr-example-updated", "outside the band"),
        ("unlike them", "tpr-updated-size-limit", "would make one"),
        ("unlike them", "fnd-exact/price-time", "tick of"),
        ("unlike them", "fnd-time-one-queue", "prices as written"),
        ("unlike them", "sts-halves", "minimum split size"),
        ("unlike them", "fnd-pro-rata", "no market in plain-pro-rata"),
        ("before the notices", "rq-shows/price-time", "rule on icebergs"),
    ],
)
def test_a_scenario_runs_where_its_rule_holds_and_else_says_why_not(environment, name, check, outcome):
    environment(name)
    slug, _, variant = check.partition("/")
    results = examine(lambda each: each.slug == slug and (not variant or variant in each.capabilities))
    told = {each.message or each.status for each in results.values()}
    if outcome == "passed":
        assert "passed" in told
    else:
        assert "passed" not in told
        assert any(outcome in each for each in told), told


@pytest.mark.parametrize(
    ("clause", "fault"),
    [
        ("ORD-post-only", "ord-post-only-ignored"),
        ("ORD-stp", "ord-stp-ignored"),
        ("ORD-hidden", "ord-hidden-shown"),
        ("ORD-minimum", "ord-minimum-ignored"),
        ("ORD-all-or-none", "ord-aon-ignored"),
        ("ORD-feed", "ord-feed-no-removal"),
    ],
)
def test_the_order_types_of_the_book_are_tested_and_none_is_left_behind(environment, clause, fault):
    def wanted(check):
        return is_scenario(check) and clause in check.clauses and "price-time" in check.capabilities

    venue = environment()
    assert {each.status for each in examine(wanted).values()} - {"skipped"} == {"passed"}
    statuses = [venue.inner.handle({"op": "order", "id": name}) for name in venue.symbols]
    assert {Decimal(each["remaining"]) for each in statuses} == {0}  # no book shows a hidden one
    environment(inner=faults()[fault].engine())
    assert "failed" in {each.status for each in examine(wanted).values()}


def test_the_other_order_types_are_skipped_with_the_reason(environment):
    environment()
    results = examine(lambda check: is_scenario(check) and "ORD-gtd" in check.clauses)
    assert {(each.status, "cannot be set up for" in each.message) for each in results.values()} == {("skipped", True)}


def test_it_will_not_start_on_a_book_that_holds_another_order(environment):
    venue = environment()
    venue.inner.handle(ORDER | {"id": "THEIRS", "symbol": "PRO"})
    result = invoke("run", "--only", "fnd-time")
    assert result.exit_code == 2
    assert "PRO holds someone else's order (5 lots at 98" in result.output
    assert {request["op"] for request in venue.requests} == {"hello", "book"}
    assert venue.resting() == ["THEIRS"]


@contextmanager
def opened():
    with spec.open_client(build_target()) as client:
        client.ask(client.venues[0].reset())
        yield client


@pytest.mark.parametrize("then", [{"op": "book", "symbol": "FUT-1"}, ORDER | {"id": "B", "side": "sell"}, "reset"])
def test_an_order_that_arrives_during_the_run_ends_it_and_is_not_cancelled(environment, then):
    venue = environment()
    with pytest.raises(MatchproofError, match="someone else's"), opened() as client:
        client.ask(ORDER | {"price": "97"})
        venue.inner.handle(ORDER | {"id": "A", "quantity": "50"})  # the same id as the scenario's
        client.ask(client.venues[0].reset() if then == "reset" else then)
    assert venue.resting() == ["A"]


@pytest.mark.parametrize(("trouble", "seen"), [(KeyboardInterrupt, KeyboardInterrupt), (OSError, EngineError)])
def test_an_order_whose_reply_never_came_is_cancelled_too(environment, monkeypatch, trouble, seen):
    venue = environment()
    handle = venue.handle

    def losing_a_reply(request):
        reply = handle(request)
        if request.get("price") == "97":
            raise trouble
        return reply

    monkeypatch.setattr(venue, "handle", losing_a_reply)
    with pytest.raises(seen), opened() as client:
        client.ask(ORDER)
        client.ask(ORDER | {"id": "B", "price": "97"})
    assert sum(request["op"] == "submit" for request in venue.requests) == 2
    assert venue.resting() == []


def test_orders_that_cannot_be_cancelled_are_named(environment, monkeypatch, capsys):
    venue = environment()
    with opened() as client:
        client.ask(ORDER)
        monkeypatch.setattr(venue, "handle", None)
    assert f"may still rest: {venue.resting()[0]}" in capsys.readouterr().err


def test_a_second_run_reuses_no_id(environment):
    environment()
    assert [invoke("run", "--only", "fnd-time").exit_code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize("name", ["unlike them", "with numbers of its own"])
def test_smoke_and_the_soak_use_the_engines_own_markets(environment, name):
    venue = environment(name)
    assert invoke("smoke").exit_code == 0
    assert invoke("soak", "--orders", 600).exit_code == 0
    assert len({request["symbol"] for request in venue.requests if request["op"] == "submit"}) >= 4
    assert venue.resting() == []
    assert "share one book" in invoke("soak", "--jobs", 2).output


def test_configuration_cannot_hide_what_an_engine_claims(tmp_path):
    (tmp_path / "c.toml").write_text('[engine]\nspec = "reference"\ncapabilities = ["price-time"]')
    result = invoke("run", "--config", tmp_path / "c.toml", "--only", "fnd-time")
    assert (result.exit_code, "greets for itself" in result.output) == (2, True)


def test_what_a_fault_fails_with_resets_it_never_passes_without(environment):
    core = documents()["core"]["x-capabilities"].keys()
    binding = [each for each in rulebook_scenarios() if each.binding and each.capabilities <= core]
    caught = 0
    for fault in [*list(faults().values())[::7], faults()["fnd-by-id"]]:
        own = [each for each in binding if fault.clause in each.clauses and "FND-deep" not in each.clauses][:6]
        if failing := {each.id for each in replay(own, fault.engine) if each.status == "failed"}:
            environment("unlike them", fault.engine())
            statuses = {each.status for each in examine(lambda check, ids=failing: check.id in ids).values()}
            assert "passed" not in statuses, fault
            caught += "failed" in statuses
    assert caught >= 10


def test_prices_that_a_scenario_shifts_are_shifted_in_the_real_market_too(environment):
    venue = environment("unlike them")
    results = examine(lambda check: check.id == "fnd-consistent/shifted/price-time")
    assert [each.status for each in results.values()] == ["passed"]
    bids = {Decimal(each["price"]) for each in venue.requests if each.get("side") == "buy"}
    assert max(bids) - min(bids) == 7 * Decimal("0.25")


def test_a_propertys_failure_is_saved_and_replays_in_the_environment(environment, run):
    environment("unlike them", next(each for each in faults().values() if each.clause == "FND-best-price").engine())
    assert run("--only", "property-allocation/price-time").exit_code == 1
    (file,) = Path("matchproof-failures").iterdir()
    assert set(run(file).statuses.values()) == {"failed"}
    environment("unlike them")
    assert set(run(file).statuses.values()) == {"passed"}


def test_an_engine_with_other_readings_fails_nothing(environment):
    last = {name.replace("-", "_"): list(point.readings)[-1] for name, point in open_points().items()}
    environment("unlike them", create_engine(**last))
    results = examine(lambda check: is_scenario(check) and check.binding and not check.mirrored)
    assert {each.status for each in results.values()} == {"passed", "skipped"}


def test_a_relation_that_needs_a_second_market_is_skipped_without_one(environment):
    environment("unlike them")
    results = examine(lambda check: check.slug == "property-other-market")
    assert results["property-other-market/price-time"].status == "passed"
    assert results["property-other-market/priority-pro-rata"].status == "skipped"


@pytest.mark.parametrize("status", [0, 1])
def test_its_trace_can_be_audited(environment, status):
    environment("unlike them", faults()["fnd-by-id"].engine() if status else None)
    assert invoke("run", "--only", "fnd-time", "--trace", "t.jsonl").exit_code == status
    assert invoke("audit", "t.jsonl").exit_code == status


def test_a_late_report_during_the_clearing_up_leaves_no_order_behind(environment, monkeypatch):
    venue, stops = environment(), [GatewayStop("A fill came late.", was_taken=True)] * 2

    class Late:
        def handle(self, request):
            if request["op"] == "cancel" and stops:
                raise stops.pop()
            return venue.handle(request)

    monkeypatch.setattr(spec, "connector", lambda target: Late)
    examine(lambda check: check.id == "fnd-time")
    assert (stops, venue.resting()) == ([], [])
