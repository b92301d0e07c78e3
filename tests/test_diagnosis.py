"""Naming an engine's fault, and its readings."""

import pytest

from matchproof.runner import RunOptions, Target
from matchproof.selftest.faults.catalogue import faults
from matchproof.suite.running import run_suite
from tests.conftest import scripted


def diagnoses(result):
    return {each.get("fault") for each in result.report["scenarios"] if each["status"] in ("failed", "errored")}


@pytest.mark.parametrize(
    ("fault", "clause"),
    [
        ("tpr-earlier-formula", "TPR-1"),
        ("tpr-earlier-formula", "TPR-3.3"),
        ("tpr-euroswiss-left-out", "TPR-1"),
        ("tpr-collar-inclusive", "TPR-2.4-collar"),
        ("fnd-trades-at-own-limit-sell", "FND-trade-price"),
        ("met-cap-99", "MET-7.2-cap"),
        ("rq-tenth-exclusive", "RQ-2.4"),
        ("sts-minimum-7y-151", "STS-size"),
    ],
)
def test_a_known_fault_is_named_once(run, fault, clause):
    result = run("--engine", scripted("fault", fault), "--clause", clause, "--examples", "1")
    assert diagnoses(result) - {None} == {fault}
    assert result.stdout.count(f"an engine that {faults()[fault].says}.") == 1


def test_wrong_answers_that_fit_no_known_fault_get_no_name(run):
    trade = '{"event": "trade", "buy": "T3", "sell": "S", "price": "98", "quantity": "77"}'
    spec = scripted("answer", '"quantity":"250"', f'{{"events": [{{"event": "accepted", "id": "S"}}, {trade}]}}')
    result = run("--engine", spec, "--only", "tpr-example-updated")
    assert (result.exit_code, diagnoses(result)) == (1, {None})


def test_the_report_shows_the_reading_that_an_engine_takes(run):
    result = run(
        "--engine", scripted("reading", "holder_weight=original"), "--clause", "TPR-2.4-cap", "--examples", "1"
    )
    assert result.exit_code == 0
    assert (result.report["readings"]["holder-weight"], result.report["readings"]["cap-span"]) == (
        ["original"],
        ["life"],
    )
    assert "holder-weight = original" in result.stdout


def test_or_that_it_fits_none(run):
    spec = scripted("answer", '"id":"S"', '{"events": [{"event": "accepted", "id": "S"}]}')
    result = run("--engine", spec, "--only", "tpr-open-equal-shares")
    assert result.report["readings"] == {"equal-shares": []}
    assert "fits no known reading" in result.stdout


@pytest.mark.parametrize("taken", ["earlier", "later"])
@pytest.mark.parametrize("pinned", ["earlier", "later"])
def test_a_pinned_reading_binds(taken, pinned):
    target = Target(scripted("reading", f"equal_shares={taken}"), pins=(("equal-shares", pinned),))
    (result,) = run_suite(RunOptions(target, only=("tpr-open-equal-shares",))).results
    assert result.status == ("passed" if taken == pinned else "failed")
