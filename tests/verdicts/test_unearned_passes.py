"""What an engine declines is not tested, and only a binding pass gives a verdict."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from matchproof.reference_engine import create_engine
from tests.conftest import ROOT, invoke
from tests.verdicts.engines import Declining, NeverTrading


def a_generated_order(request):
    return request["op"] == "submit" and request["id"] == "N3"


@pytest.mark.slow
@pytest.mark.parametrize("clause", ["FND-fok", "FND-cancel"])
def test_declined_orders_are_counted_and_leave_a_clause_verified_in_part(use, run, clause):
    assert clause in run("--clause", clause).report["coverage"]["verified"]
    use(Declining, a_generated_order)
    result = run("--clause", clause, "--html", "r.html", "--markdown", "r.md", "--junit", "r.xml")
    assert (result.exit_code, clause in result.report["coverage"]["partly"]) == (0, True)
    assert f"The engine declined {sum(result.report['declined'].values()):,} requests" in result.stdout
    files = (Path(f"r.{kind}").read_text() for kind in ("html", "md", "xml"))
    assert all("not today" in text for text in (result.stdout, *files))


def test_they_fail_require(use, run):
    use(Declining, a_generated_order)
    result = run("--clause", "FND-fok", "--require", "FND-fok")
    assert (result.exit_code, result.report["coverage"]["broken"][:1]) == (1, ["FND-fok"])


@pytest.mark.parametrize(("most", "status"), [(2**31, 0), (2**31 - 1, 1)])
def test_a_limit_met_at_an_extreme_does_not_fail_require(use, run, most, status):
    steps = "@FND-quantity\nScenario: {0}\nGiven a price-time future\nWhen A buys {0} at 98\nThen A is accepted\n"
    Path("sizes.feature").write_text("Feature: Sizes\n" + steps.format(1) + steps.format(most))
    use(Declining, lambda request: Decimal(request.get("quantity", 0)) >= most)
    result = run("sizes.feature", "--require", "FND-quantity")
    assert (result.exit_code, "Limits of the engine" in result.stdout) == (status, not status)


def test_a_soak_in_which_nothing_could_trade_has_no_verdict(use):
    use(NeverTrading)
    result = invoke("soak", "--capability", "price-time", "--orders", 1000)
    assert (result.exit_code, "no verdict" in result.stderr, "it would trade" in result.stdout) == (2, True, True)


def test_a_soak_says_how_much_was_declined(use):
    use(Declining, lambda request: request.get("quantity") == "25")
    result = invoke("soak", "--capability", "price-time", "--orders", 2000)
    assert (result.exit_code, "a pass in part" in result.stdout) == (0, True)


def test_interpretations_alone_give_no_verdict_unless_they_bind(use, run):
    assert run("--only", "tpr-open-equal-shares").exit_code == 2
    assert run("--only", "tpr-open-equal-shares", "--strict").exit_code == 0
    use(lambda: create_engine(equal_shares="later"))
    result = run("--only", "tpr-open-equal-shares")
    assert (result.exit_code, set(result.statuses.values())) == (2, {"advisory"})
    assert "NO VERDICT: no binding scenario passed" in result.stdout


@pytest.mark.parametrize("reply", [None, {"events": "none"}])
def test_a_trace_in_which_the_engine_gave_out_is_not_clean(tmp_path, reply):
    last = json.dumps({"request": {"op": "cancel", "id": "A"}, "reply": reply})
    (tmp_path / "trace.jsonl").write_text((ROOT / "tests/stored/trace-1.jsonl").read_text() + last + "\n")
    result = invoke("audit", tmp_path / "trace.jsonl")
    assert (result.exit_code, "No verdict: the engine" in result.stdout) == (2, True)
