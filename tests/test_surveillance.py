"""Surveillance in the reference engine: bad input, and the readings that no scenario spells out."""

import pytest

from matchproof.reference_engine.engine import create_engine
from tests.conftest import entry_fields

NOW = "2008-09-30T14:00:00Z"
INSTRUMENTS = [
    {"symbol": "G", "contract": "gold", "tick": "1", "month": "2008-10"},
    {"symbol": "S", "contract": "silver", "tick": "1", "month": "2008-12"},
    {"symbol": "NODELTA", "contract": "gold-options", "tick": "1", "month": "2008-12"},
    {"symbol": "P", "contract": "plain", "tick": "1"},
]
FUTURE = {"contract": "gold", "month": "2008-10", "quantity": "3001"}
OPTION = {**FUTURE, "contract": "gold-options", "right": "put", "delta": "0.5"}
PARTY = {"time": NOW, "origin": "2"}
REVIEW = {"op": "review-discussion", "contract": "gold", "first": PARTY, "second": PARTY}


def positions(*holdings):
    return {"op": "positions", "account": "FUND", "holdings": list(holdings)}


def order(id, side, quantity="1", **fields):
    op = "submit-discussed" if "discussion" in fields else "submit"
    request = {"op": op, "id": id, "symbol": "G", "side": side, "price": "800", "quantity": quantity}
    return request | entry_fields(1) | fields


def opened(*holdings, **readings):
    engine = create_engine(**readings)
    assert engine.handle({"op": "reset", "time": NOW, "instruments": INSTRUMENTS}) == {"events": []}
    assert engine.handle(positions(*holdings)) == {"events": []}
    return engine


def nets(engine):
    breaches = engine.handle({"op": "limit-breaches", "account": "FUND"})["breaches"]
    return {(each["contract"], each["limit"]): each["net"] for each in breaches}


def everything(engine):
    books = [engine.handle({"op": "book", "symbol": each["symbol"]}) for each in INSTRUMENTS]
    return nets(engine), books, [engine.handle({"op": "discussion", "discussion": name}) for name in ("D", "E")]


def refusal(reply):
    return reply["error"] if "error" in reply else reply["events"][0].get("reason")


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (positions(OPTION, FUTURE | {"contract": "euribor"}), "contract must be one of"),
        (positions(FUTURE | {"month": "2008-13"}), "month must be a month"),
        (positions(FUTURE | {"month": "0000-01"}), "outside the years"),
        (positions(FUTURE | {"quantity": "1.5"}), "whole number of lots"),
        (positions(FUTURE | {"quantity": 5}), "quantity must be a plain decimal"),
        (positions(FUTURE | {"delta": "1"}), "takes no delta"),
        (positions(FUTURE | {"contract": "gold-options"}), "delta must be a plain decimal"),
        (positions(OPTION | {"delta": "-0.5"}), "delta must be from 0 to 1"),
        (positions(OPTION | {"delta": "1.01"}), "delta must be from 0 to 1"),
        (positions(OPTION | {"right": "future"}), "right must be one of"),
        (positions("gold"), "holdings must be a list of objects"),
        (positions() | {"account": ""}, "account must be a string"),
        ({"op": "limit-breaches", "account": "FUNDS"}, "'FUNDS' is not watched"),
        ({"op": "reportable", "account": "FUNDS"}, "'FUNDS' is not watched"),
        ({"op": "discussion", "discussion": "E"}, "no order has named"),
        (REVIEW | {"contract": "plain"}, "contract must be one of"),
        (REVIEW | {"second": None}, "second must be an object"),
        (REVIEW | {"first": PARTY | {"time": "2008-09-30T14:00:00"}}, "names no zone"),
        (REVIEW | {"first": PARTY | {"origin": "3"}}, "origin must be one of"),
        (REVIEW | {"first": PARTY | {"consent": "yes"}}, "consent must be true or false"),
        (order("B", "sell", discussion="D"), "party must be one of"),
        (order("B", "sell", discussion="", party="first"), "discussion must be a string"),
        (order("B", "sell", discussion="D", party="first"), "has an order already"),
        (order("B", "sell", discussion="D", party="second", symbol="S"), "is not in silver"),
        (order("B", "sell", discussion="E", party="first", symbol="P"), "for the metals contracts"),
        (order("B", "sell", discussion="D", party="second", price="800.5"), "not a multiple of the tick"),
        (order("B", "sell", discussion="E", party="first", quantity="0"), "quantity must be"),
        (order("B", "sell", account="FUND", symbol="NODELTA"), "cannot count towards a position"),
        ({"op": "reset", "time": NOW, "instruments": [INSTRUMENTS[2] | {"delta": "2"}]}, "delta must be from 0 to 1"),
    ],
)
def test_bad_input_is_refused_with_its_cause_and_changes_nothing(request_, cause):
    engine = opened(FUTURE)
    engine.handle(order("A", "buy", discussion="D", party="first", consent=True))
    before = everything(engine)
    assert cause in refusal(engine.handle(request_))
    assert everything(engine) == before


def test_a_refused_twin_of_a_resting_order_does_not_take_over_its_account():
    engine = opened(FUTURE)
    engine.handle(order("A", "buy", "4", account="FUND"))
    assert "is taken" in refusal(engine.handle(order("A", "buy", account="OTHER")))
    engine.handle(order("B", "sell", "4"))
    assert nets(engine) == {("gold", "spot-month"): "3005"}


def test_a_trade_counts_once_however_often_positions_are_sent():
    engine = opened()
    engine.handle(positions(FUTURE))
    engine.handle(order("A", "buy", "4", account="FUND"))
    engine.handle(order("B", "sell", "4"))
    assert nets(engine) == {("gold", "spot-month"): "3005"}


def test_part_of_a_lot_over_the_limit_is_a_breach():
    engine = opened(FUTURE, OPTION | {"quantity": "1"})
    assert nets(engine) == {("gold", "spot-month"): "3000.5"}


@pytest.mark.parametrize(("metal", "limit", "minis"), [("gold", 3000, 3), ("silver", 1500, 5)])
def test_added_minis_count_by_size(metal, limit, minis):
    full = FUTURE | {"contract": metal, "quantity": str(limit)}
    engine = opened(full, FUTURE | {"contract": f"mini-{metal}", "quantity": str(minis)}, mini_positions="added")
    assert nets(engine) == {(metal, "spot-month"): str(limit + 1)}


@pytest.mark.parametrize(
    ("held", "side", "lots", "taken"),
    [("2999", "buy", "1", True), ("2999", "buy", "2", False), ("3005", "buy", "1", False), ("3005", "sell", "1", True)],
)
def test_an_engine_that_enforces_limits_refuses_what_starts_or_deepens_a_breach(held, side, lots, taken):
    engine = opened(FUTURE | {"quantity": held}, order_over_limit="refused")
    assert (refusal(engine.handle(order("A", side, lots, account="FUND"))) is None) == taken


def test_no_order_or_trade_is_watched_until_an_account_is():
    engine = create_engine()
    engine.handle({"op": "reset", "time": NOW, "instruments": INSTRUMENTS})
    assert engine.market.trade_watchers == engine.market.metals_checks == []
