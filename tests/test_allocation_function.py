"""Testing a bare allocation function."""

import runpy
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from functools import partial

import pytest

from matchproof.allocation import check_allocation
from matchproof.allocation.calling import BadAllocation, fills_from
from matchproof.errors import MatchproofError
from matchproof.explain import allocate as reference
from matchproof.runner.allocation_scope import RULES
from tests.conftest import ROOT

pytestmark = pytest.mark.slow

EXAMPLE = ROOT / "examples/allocation_function.py"
allocate = runpy.run_path(str(EXAMPLE))["allocate"]
check = partial(check_allocation, examples=10)


def earliest_first(sizes, lots):
    for size in sizes:
        yield min(size, lots)
        lots -= min(size, lots)


def rounded_down_once(sizes, lots):
    """The right shares, but the odd lots go to the front of the queue."""
    total = sum(sizes)
    behind = [total - sum(sizes[:at]) for at in range(len(sizes))]
    fills = [min(v, lots * (b**4 - (b - v) ** 4) // total**4) for v, b in zip(sizes, behind, strict=True)]
    odd = earliest_first([size - fill for size, fill in zip(sizes, fills, strict=True)], lots - sum(fills))
    return [fill + extra for fill, extra in zip(fills, odd, strict=True)]


RIGHT = {
    "price-time": earliest_first,
    "pro-rata": partial(allocate, exponent=1),
    "time-pro-rata-earlier": partial(allocate, exponent=2),
    "time-pro-rata-updated": allocate,
}


@pytest.mark.parametrize("rule", RULES)
def test_a_right_function_meets_its_own_clauses_and_no_other(rule):
    verdict = check(RIGHT[rule], rule)
    verdict.assert_conforms()
    assert verdict.clauses == sorted(RULES[rule].clauses)
    assert {clause for result in verdict.results for clause in result.clauses} == set(verdict.clauses)
    assert f"property-allocation/{RULES[rule].algorithm}" in [result.id for result in verdict.results]
    assert "says nothing of any other clause" in str(verdict)


@pytest.mark.parametrize("rule", RULES)
def test_no_check_passes_on_the_strength_of_our_book(rule):
    """This one is right whenever there is nothing to decide."""

    def backwards(sizes, lots):
        return list(earliest_first(sizes[::-1], lots))[::-1]

    verdict = check(backwards, rule)
    assert (bool(verdict), verdict.clauses) == (False, [])
    assert {result.status for result in check(lambda sizes, lots: None, rule).results} == {"errored"}


def test_the_wrong_formula_fails_with_the_notices_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError, match=r"(?s)DOES NOT CONFORM.*TPR-3.3-updated.*T1 .* 14 +7 +-7"):
        check(RIGHT["time-pro-rata-earlier"], "time-pro-rata-updated").assert_conforms()
    assert list(tmp_path.iterdir()) == []


def test_wrong_rounding_fails_its_clause():
    verdict = check(rounded_down_once, "time-pro-rata-updated")
    assert "TPR-2.3-up" in {clause for result in verdict.failures for clause in result.clauses}


@pytest.mark.parametrize(
    ("rule", "contract", "readings"),
    [
        ("pro-rata", "plain-pro-rata", {"pro-rata-rounding": "largest-remainder"}),
        ("time-pro-rata-earlier", "euribor", {"equal-shares": "later", "later-volumes": "original"}),
        ("time-pro-rata-updated", "euroswiss", {"filled-orders": "counted", "later-ranking": "first-share"}),
    ],
)
def test_another_reading_conforms(rule, contract, readings):
    check(partial(reference, contract=contract, date="2013-06-03", readings=readings), rule).assert_conforms()


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        ([3, 3], "too much: 6 lots of 5"),
        ([2, 2], "too little: 4 lots of 5"),
        ([2.0, 3.0], "the float 2.0"),
        ([Fraction(5, 2)] * 2, "the Fraction"),
        ([Decimal("NaN"), 5], "the Decimal"),
        ([True, 4], "the bool"),
        ([5], "too few fills"),
        (iter(int, 1), "too many fills"),
        ([5, 0], "order 1 a fill of 5, and its size is 4"),
        ([-1, 6], "order 1 a fill of -1"),
        ({0: 2, 1: 3}, "returned dict"),
        (None, "returned NoneType"),
    ],
)
def test_what_is_no_allocation_is_named_with_the_call(returned, message):
    with pytest.raises(BadAllocation, match=rf"{message}.*called with \(\[4, 6\], 5\)"):
        fills_from(lambda sizes, lots: returned, [4, 6], 5)


def test_exact_whole_numbers_of_any_type_will_do_and_the_sizes_may_be_changed():
    sizes = [4, 6]
    assert fills_from(lambda sizes, lots: sizes.clear() or (Decimal(2), Fraction(3)), sizes, 5) == [2, 3]
    assert sizes == [4, 6]


def test_an_exception_and_a_wrong_rule_are_told_plainly():
    assert "  The function raised ZeroDivisionError" in str(check(lambda sizes, lots: 1 // 0, "price-time"))
    with pytest.raises(MatchproofError, match="time-pro-rata-earlier, time-pro-rata-updated"):
        check(allocate, "time-pro-rata")


def test_the_example_passes_without_the_reference_engine(tmp_path):
    code = f"import runpy, sys; runpy.run_path({str(EXAMPLE)!r})['test_allocate'](); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "matchproof.allocation.engine" in loaded.stdout
    assert "reference_engine" not in loaded.stdout


def test_a_run_of_the_factory_counts_only_the_functions_clauses(run, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLE.parent)
    result = run("--engine", "python:allocation_function:create_engine", "--examples", 10)
    passed = [each for each in result.report["scenarios"] if each["status"] == "passed"]
    assert result.exit_code == 0
    assert {clause for each in passed for clause in each["clauses"]} == set(RULES["time-pro-rata-updated"].clauses)
