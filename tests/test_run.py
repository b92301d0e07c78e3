"""`matchproof run`: filters, statuses, verdicts and reports."""

import json
import re
import shlex
from xml.etree import ElementTree

import jsonschema
import pytest

from tests.conftest import ROOT, invoke, scripted

EXAMPLE = "tpr-example-updated"


def test_the_worked_example_passes_on_both_sides(run):
    result = run("--clause", "TPR-3.3")
    assert result.exit_code == 0
    assert result.statuses == {
        f"tpr-example-{column}{side}": "passed" for column in ("updated", "previous") for side in ("", "/mirrored")
    }
    assert "which is not the whole rulebook" in result.stdout
    assert result.report["coverage"]["verified"] == ["TPR-3.3-updated", "TPR-3.3-previous"]


def test_a_failure_says_what_where_and_what_next(run):
    result = run("--engine", scripted("fault", "tpr-earlier-formula"), "--only", EXAMPLE, "--junit", "out/junit.xml")
    assert result.exit_code == 1
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert "FAILED TPR-3.3-updated The worked example under the updated formula" in lines
    assert "London Notice 3714, paragraph 3.3 features/time_pro_rata/worked_example.feature:6" in lines
    assert {"T1 98.000 50 14 7 -7", "T7 98.000 1000 68 90 +22"} <= set(lines)
    assert any(line.startswith("Run it alone: matchproof run --engine") and EXAMPLE in line for line in lines)
    assert "Traceback" not in result.output
    jsonschema.validate(result.report, json.loads((ROOT / "schemas/report.json").read_text()))
    assert len(ElementTree.parse("out/junit.xml").findall(".//testcase/failure")) == 2


def test_another_reading_is_advisory_unless_strict(run):
    words = ("--engine", scripted("reading", "equal_shares=later"), "--only", "tpr-open-equal-shares")
    lenient, strict = run(*words), run(*words, "--strict")
    assert (lenient.exit_code, list(lenient.statuses.values())) == (2, ["advisory"])
    assert (strict.exit_code, list(strict.statuses.values())) == (1, ["failed"])


def test_a_run_in_which_everything_is_skipped_has_no_verdict(run):
    result = run("--engine", scripted("claims", "price-time"), "--clause", "TPR-3.3")
    assert result.exit_code == 2
    assert {each["message"] for each in result.report["scenarios"]} == {"the engine does not claim time-pro-rata"}


def test_a_long_list_of_unclaimed_capabilities_is_cut_unless_all_is_asked_for(run):
    words = ("--engine", scripted("claims", "price-time"), "--clause", "ORD", "--quick")
    short, whole = (" ".join(run(*words, *more).stdout.split()) for more in ((), ("--verbose",)))
    shown, more = re.search(r"does not claim ([a-z, -]+), or (\d+) more, which --verbose lists", short).groups()
    every = re.search(r"does not claim ((?:[a-z-]+, ){12,}[a-z-]+)", whole)[1].split(", ")
    assert (every[:12], len(every)) == (shown.split(", "), 12 + int(more))


def test_require_turns_a_skip_into_a_failure(run):
    words = ("--engine", scripted("claims", "price-time"), "--only", EXAMPLE, "--only", "fnd-trade-price")
    assert run(*words).exit_code == 0
    required = run(*words, "--require", "TPR")
    assert (required.exit_code, required.statuses[EXAMPLE]) == (1, "failed")


def test_require_asks_for_a_rule_in_the_claimed_algorithms_only(run):
    words = ("--clause", "FND-ioc", "--require", "FND-ioc")
    result = run("--engine", scripted("claims", "price-time,ioc"), *words)
    assert (result.exit_code, result.report["coverage"]["verified"]) == (0, ["FND-ioc"])
    assert run("--engine", scripted("claims", "price-time"), *words).exit_code == 1
    assert run("--engine", scripted("claims", "ioc"), *words).exit_code == 1


def test_require_spares_another_rules_scenario_that_touches_on_the_foundation(run):
    words = ("--clause", "FND-fok", "--require", "FND-fok", "--examples", "1")
    result = run("--engine", scripted("claims", "price-time,fok"), *words)
    assert (result.exit_code, result.statuses["rq-fok/price-time"]) == (0, "skipped")
    assert result.report["coverage"]["verified"] == ["FND-fok"]


def test_unsupported_skips_with_the_adapters_reason(run):
    result = run("--engine", scripted("answer", "submit", '{"unsupported": "not today"}'), "--only", EXAMPLE)
    assert result.exit_code == 2
    assert "not today" in result.stdout


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--clause", "TPR-2.4-colar"], "Nearest: TPR-2.4-collar"),
        (["--only", "tpr-exmaple-updated"], f"Nearest: {EXAMPLE}"),
        (["--only", "TPR-3.3-updated"], "use --clause TPR-3.3-updated"),
        (["--engine", "stdio:python", __file__], "quote the whole command"),
        (["--require", "TRP"], "Nearest: TPR"),
        (["--clause", "TPR-1.5"], "TPR-1.5 is a note"),
        (["--clause", "FND", "--only", EXAMPLE], "No scenario matches both"),
        (["--clause", "FND-ioc", "--require", "TPR"], "--require TPR matches no scenario"),
        (["--engine", "ftp://somewhere"], "is not an engine"),
        (["--engine", "python:nothing"], "python:MODULE:FACTORY"),
        (["--engine", "stdio:'open"], "No closing quotation"),
        (["--timeout", "nan"], "above 0"),
        (["--junit", ROOT / "README.md" / "report.xml"], "is not a folder"),
    ],
)
def test_bad_usage_names_its_cause(run, words, message):
    result = run(*words)
    assert result.exit_code == 2
    assert message in result.stderr


def test_list_starts_no_engine():
    result = invoke("run", "--list", "--clause", "TPR-3.3-updated", "--engine", "stdio:no-such-program")
    assert [line.split()[0] for line in result.stdout.splitlines()] == [EXAMPLE, f"{EXAMPLE}/mirrored"]


def test_what_an_engine_says_stays_text(run):
    result = run("--engine", scripted("named", "\x1b[2J[red]evil\nCONFORMS"), "--only", EXAMPLE)
    assert result.stdout.startswith("\\x1b[2J[red]evil\\nCONFORMS")


@pytest.mark.parametrize(("claim", "clause"), [("post-only", "ORD-post-only"), ("stp-cancel-newest", "ORD-stp")])
def test_require_asks_for_one_order_type_and_not_for_those_that_it_meets(run, claim, clause):
    words = ("--clause", clause, "--require", clause)
    result = run("--engine", scripted("claims", f"price-time,{claim}"), *words)
    assert (result.exit_code, "skipped" in result.statuses.values()) == (0, True)
    assert clause in result.report["coverage"]["verified"]
    lacking = run("--engine", scripted("claims", "price-time"), *words)
    assert lacking.exit_code == 1
    alone = shlex.split(lacking.stdout.partition("Run it alone: matchproof run")[2].splitlines()[0])
    assert run(*alone).exit_code == 1
