"""The bundled rulebooks of living venues."""

import json
import re
from functools import partial
from pathlib import Path

import pytest

from examples.engines.catalogue import read_engines
from examples.engines.installation import HERE
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.house_rules import FURTHER_TYPES
from matchproof.rulebook.library import bundled, shelf, using
from matchproof.runner.loading import load_checks
from matchproof.selftest.faults.catalogue import faults
from tests.conftest import ROOT, invoke, scripted
from tests.narrow.support import Claiming, check_saved, examine
from tests.needs import need
from tests.orders.test_generated import Strict

VENUES = ("cme", "binance", "coinbase", "xetra")
ALGORITHMS = sorted({each.capability for each in bundled()["cme"].contracts})


def test_they_run_only_when_named():
    assert {each.name for each in bundled().values() if not each.default} == set(VENUES)
    assert {each.name for each in shelf().in_use}.isdisjoint(VENUES)


@pytest.mark.slow
@pytest.mark.parametrize("venue", VENUES)
def test_the_reference_engine_conforms_and_the_verdict_is_no_certification(run, venue):
    result = run("--rulebook", venue, "--strict", "--html", "report.html", whole=True)
    assert result.exit_code == 0, result.output
    assert {"failed", "errored", "advisory"}.isdisjoint(result.statuses.values())
    for words in (result.output, json.dumps(result.report), Path("report.html").read_text()):
        assert re.search(f"{bundled()[venue].edition}.*no certification", " ".join(words.split()))


@pytest.mark.parametrize("venue", VENUES)
def test_each_of_its_pages_names_the_edition(venue, tmp_path):
    assert invoke("rulebook", "--rulebook", venue, "--out", tmp_path).exit_code == 0
    pages = [" ".join(each.read_text().split()) for each in tmp_path.rglob("*.html")]
    assert len(pages) > 3
    assert all(bundled()[venue].edition in page and "no certification" in page for page in pages)


def test_no_code_that_matches_or_judges_names_a_venue():
    folders = ["reference_engine", "steps", *(f"matchproof/{each}" for each in ("referee", "generators", "rulebook"))]
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    named = re.compile(r"\b(cme|globex|binance|coinbase|xetra)\b", re.I)
    assert len(files) > 100
    assert [path for path in files if named.search(path.read_text())] == []


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_engine_can_claim_one_algorithm_alone(algorithm, tmp_path):
    with using(["cme"]):
        results = examine(partial(Claiming, ReferenceEngine, [algorithm]), "cme-", "fnd-", out=tmp_path, quick=True)
    assert {each.status for each in results} == {"passed", "skipped"}
    assert any(each.status == "passed" and each.binding and each.id.startswith("cme-") for each in results)


def further_types():
    for venue in VENUES:
        contract = bundled()[venue].contracts[0]
        yield from ((venue, contract, name) for name in contract.further_types)


def test_every_further_type_is_some_venues():
    assert {name for _, _, name in further_types()} == FURTHER_TYPES.keys()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("venue", "contract", "name"), [*further_types()], ids=lambda each: getattr(each, "name", each)
)
def test_an_engine_can_claim_one_further_type_alone(venue, contract, name, tmp_path):
    claims = {contract.capability, name, *FURTHER_TYPES[name].needs}
    with using([venue]):
        own = [each.id for each in load_checks(()) if name in each.capabilities and each.capabilities <= claims]
        results = examine(partial(Strict, ReferenceEngine, sorted(claims)), *own, out=tmp_path, examples=10)
    passed = {each.id for each in results if each.status == "passed" and each.binding}
    assert {each.status for each in results} <= {"passed", "skipped"}
    assert {each.startswith("property-") for each in passed} == {True, False}


CAUGHT_BY_GENERATED_FLOW = [
    ("cme", "cme-protection-twice", "protected-orders"),
    ("binance", "bin-peg-by-ticks", "peg-levels"),
    ("binance", "bin-range-rests", "price-range"),
    ("xetra", "xet-auction-any-surplus", "call-auction"),
    ("xetra", "xet-corridor-stays", "volatility-interruption"),
    ("xetra", "xet-market-at-limit", "resting-market-orders"),
]


@pytest.mark.parametrize(("venue", "fault", "tour"), CAUGHT_BY_GENERATED_FLOW)
def test_a_tour_finds_a_fault_and_saves_it_as_a_scenario(venue, fault, tour, tmp_path):
    with using([venue]):
        engine = faults()[fault].engine
        (result,) = examine(engine, f"property-market/{tour}", out=tmp_path)
        assert (result.status, faults()[fault].clause in result.clauses) == ("failed", True), result.clauses
        check_saved(result, engine, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("venue", "fault"),
    [
        ("cme", "cme-leveling-by-time"),
        ("binance", "bin-trailing-fixed-amount"),
        ("coinbase", "cb-hidden-latest-first"),
        ("xetra", "xet-auction-no-pressure"),
    ],
)
def test_the_soak_passes_the_reference_engine_and_stops_at_a_faulty_one(venue, fault, tmp_path):
    words = ["soak", "--no-config", "--rulebook", venue, "--out", tmp_path, "--orders"]
    result = invoke(*words, 5000)
    assert (result.exit_code, "no certification" in result.output) == (0, True), result.output
    assert invoke(*words, 100_000, "--engine", scripted("fault", fault, venue)).exit_code == 1


@pytest.mark.slow
def test_nodejs_order_book_follows_the_self_trade_scenarios_of_binance_whose_modes_it_has(run):
    need(read_engines()["nodejs-order-book"].installation.is_current, "nodejs-order-book at its pinned version")
    engine = f"stdio:node {HERE / 'nodejs_order_book_adapter.js'}"
    result = run("--rulebook", "binance", "--engine", engine, "--clause", "BIN-stp", "--clause", "BIN-transfer")
    assert {letter: result.statuses[f"bin-stp-{letter}"] for letter in "abcdefgh"} == {
        **dict.fromkeys("abcdef", "passed"),
        **dict.fromkeys("gh", "skipped"),
    }
