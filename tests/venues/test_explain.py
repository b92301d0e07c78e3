"""`explain` on the published examples of CME and Xetra."""

import json

import jsonschema
import pytest

from tests.conftest import ROOT, invoke

BOOK = "5,9,57,4,28,300"


def explained(*words):
    result = invoke("explain", "--no-config", *words, "--json", "-")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    ("contract", "words", "fills"),
    [
        ("cme-f", [], [5, 9, 36, 0, 0, 0]),
        ("cme-c", [], [3, 0, 7, 0, 3, 37]),
        ("cme-k-0", [], [1, 1, 7, 1, 3, 37]),
        ("cme-k-0", ["--market-maker", "T2=Lead5", "--market-maker", "T3=Lead6"], [1, 3, 9, 1, 3, 33]),
        ("cme-v", ["--same-group", "T4", "--same-group", "T5"], [5, 9, 4, 4, 28, 0]),
    ],
)
def test_it_works_the_steps_of_an_algorithm(contract, words, fills):
    found = explained("--rulebook", "cme", "--contract", contract, "--resting", BOOK, "--incoming", 50, *words)
    jsonschema.validate(found, json.loads((ROOT / "schemas/explanation.json").read_text()))
    assert list(map(int, found["allocation"])) == fills


@pytest.mark.parametrize(
    ("reference", "bids", "offers", "price"),
    [
        (197, "200@202,200@201,300@200", "100@200,200@198,400@197", "200"),
        (198, "400@202,200@201", "300@199,200@198", "201"),
        (202, "300@202,200@201", "400@199,200@198", "199"),
        (201, "300@market,150@199", "200@198,300@market", "198"),
        (200, "80@200", "80@201", None),
    ],
)
def test_it_works_the_price_of_an_auction(reference, bids, offers, price):
    found = explained("--rulebook", "xetra", "--auction", reference, "--bids", bids, "--offers", offers)
    jsonschema.validate(found, json.loads((ROOT / "schemas/auction.json").read_text()))
    assert found["price"] == price


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--auction", "200", "--bids", "10", "--offers", "10@200"], "LOTS@PRICE"),
        (["--auction", "200", "--bids", "10@200.005", "--offers", "10@200"], "tick"),
        (["--auction", "200", "--bids", "0@200", "--offers", "10@200"], "lots"),
        (["--auction", "soon", "--bids", "10@200", "--offers", "10@200"], "soon"),
        (["--auction", "200"], "--bids"),
        (["--bids", "10@200", "--offers", "10@200"], "--auction"),
    ],
)
def test_a_bad_auction_is_refused_with_its_cause(words, cause):
    result = invoke("explain", "--no-config", "--rulebook", "xetra", *words)
    assert (result.exit_code, cause in result.output) == (2, True), result.output
