"""Failures are told by their causes."""

import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from matchproof.errors import Mismatch
from matchproof.protocol.comparing import expect_fills
from matchproof.selftest.faults.fault import Fault, setting
from tests.conftest import invoke
from tests.verdicts.engines import with_faults

FOUR = ("fnd-no-tick", "fnd-crashes-on-gone", "tpr-updated-exponent-3", "rq-refill-keeps-place")


def wrong(result):
    return sorted(name for name, status in result.statuses.items() if status in ("failed", "errored"))


@pytest.mark.slow
def test_an_unknown_exponent_is_one_cause_and_blocks_the_rest(use, run):
    use(Fault("unknown", "TPR-3.1", "", setting("contracts:UPDATED_EXPONENT", 7)).engine)
    result = run("--clause", "TPR", "--clause", "FND-best-price", "--html", "r.html")
    (cause,), coverage = result.report["causes"], result.report["coverage"]
    assert (cause["clauses"], sorted(cause["scenarios"])) == (["TPR-3.1"], wrong(result))
    assert (coverage["broken"], "FND-best-price" in coverage["blocked"]) == (["TPR-3.1"], True)
    assert "holder-weight" in result.report["untold"]
    assert ("could not be told" in result.stdout, "no known reading" in result.stdout) == (True, False)
    assert result.report["rulebooks"][0]["verdict"] == "no verdict"
    assert cause["says"] in Path("r.html").read_text()


@pytest.mark.slow
def test_four_faults_are_four_causes_by_harm_in_130_lines(use, run):
    use(with_faults, *FOUR)
    result = run()
    causes = result.report["causes"]
    # The last two both give wrong answers, since a peg follows the book off the tick. More scenarios show the first.
    assert [each["clauses"] for each in causes] == [["TPR-3.1"], ["FND-gone"], ["FND-tick"], ["RQ-3.2-time"]]
    assert sorted(name for each in causes for name in each["scenarios"]) == wrong(result)
    assert len(result.stdout.splitlines()) <= 130
    assert "notice and clause" not in result.stdout


def test_unknown_faults_with_nothing_in_common_are_not_run_together(use, run, monkeypatch):
    monkeypatch.setattr("matchproof.selftest.causes.diagnose", lambda *_: None)
    use(with_faults, "fnd-no-tick", "fnd-cancels-gone", "tpr-updated-exponent-3")
    result = run("--only", "fnd-tick", "--only", "fnd-gone-cancel", "--only", "tpr-deep")
    assert result.report["causes"][0]["clauses"] == ["TPR-3.1"]
    assert sorted(each["clauses"] for each in result.report["causes"]) == [["FND-gone"], ["FND-tick"], ["TPR-3.1"]]


def test_a_sound_engine_has_none_and_the_table_is_for_verbose(run):
    result = run("--clause", "FND-status", "--verbose")
    assert result.report["causes"] == result.report["coverage"]["blocked"] == []
    assert "notice and clause" in result.stdout


def mismatch(expected, got):
    with pytest.raises(Mismatch) as raised:
        expect_fills(expected, got, "S", lambda _: "", "The fills differ.")
    return raised.value


def test_a_table_shows_prices_one_way():
    found = mismatch({("A", "S", Decimal("98.00")): 5}, {("B", "S", Decimal("98.00000000")): 5})
    assert [row[1] for row in found.comparison.rows] == ["98.00", "98.00"]


@pytest.mark.parametrize(("got", "is_said"), [(Fraction(17, 10), True), (1, False), (Fraction(7, 2), False)])
def test_it_is_said_when_a_fraction_is_all_that_is_wrong(got, is_said):
    key = ("A", "S", Decimal(98))
    assert ("not whole lots" in str(mismatch({key: 2}, {key: got}))) == is_said


@pytest.mark.slow
def test_the_selftest_shows_what_each_fault_is_laid_to(tmp_path):
    result = invoke("selftest", "--clause", "FND-tick", "--only", "blame", "--jobs", 1, "--json", tmp_path / "m.json")
    assert "laid to a median of" in result.stdout
    blamed = {each["fault"]: each["blamed"] for each in json.loads((tmp_path / "m.json").read_text())["faults"]}
    assert [clauses[0] for clauses in blamed.values()] == ["FND-tick"] * 3
