"""Bad input for strategies, contingent and cabinet orders, and what holds for any run of implied trades."""

import random
from collections import Counter
from decimal import Decimal

import pytest

from matchproof.protocol.schema import checker
from matchproof.reference_engine import Readings, ReferenceEngine
from tests.conftest import entry_fields

MONTHS = {"M1": "2014-02", "M2": "2014-04", "M3": "2014-06", "M4": "2014-08"}
OUTRIGHTS = [
    *({"symbol": name, "contract": "gold", "tick": "1", "month": month} for name, month in MONTHS.items()),
    {"symbol": "SI", "contract": "silver", "tick": "1", "month": "2014-07"},
    {"symbol": "OG", "contract": "gold-options", "tick": "1", "month": "2014-02"},
    {"symbol": "OG2", "contract": "gold-options", "tick": "1", "month": "2014-04"},
    {"symbol": "UNDATED", "contract": "gold", "tick": "1"},
]


def strategy(symbol, kind, contract="gold", **ratios):
    legs = [{"symbol": leg, "ratio": ratio} for leg, ratio in ratios.items()]
    return {"symbol": symbol, "contract": contract, "tick": "1", "strategy": kind, "legs": legs}


STRATEGIES = [
    strategy("SP", "calendar-spread", M1=1, M2=-1),
    strategy("SP2", "calendar-spread", M2=1, M3=-1),
    strategy("SP3", "calendar-spread", M3=1, M4=-1),
    strategy("FLY", "butterfly", M1=1, M2=-2, M3=1),
    strategy("CON", "condor", M1=1, M2=-1, M3=-1, M4=1),
]
LEGS = {each["symbol"]: {leg["symbol"]: leg["ratio"] for leg in each["legs"]} for each in STRATEGIES}


def reset(*more):
    return {"op": "reset", "time": "2013-08-05T14:00:00Z", "instruments": [*STRATEGIES, *OUTRIGHTS, *more]}


def order(name, symbol, side, price, lots, **terms):
    fields = {"symbol": symbol, "side": side, "price": str(price), "quantity": str(lots)}
    return {"op": "submit", "id": name, **fields, **entry_fields(1), **terms}


def books(engine):
    return {each["symbol"]: engine.handle({"op": "book", "symbol": each["symbol"]}) for each in reset()["instruments"]}


@pytest.fixture
def engine():
    engine = ReferenceEngine()
    assert engine.handle(reset()) == {"events": []}
    engine.handle(order("A", "M1", "sell", 20, 5))
    engine.handle(order("B", "SI", "buy", 30, 5))
    return engine


SPREAD = strategy("BAD", "calendar-spread", M1=1, M2=-1)


@pytest.mark.parametrize(
    ("listing", "reason"),
    [
        (strategy("BAD", "calendar-spread", M1=1, M9=-1), "'M9' is not a listed outright"),
        (strategy("BAD", "calendar-spread", M1=1, SP=-1), "'SP' is not a listed outright"),
        (strategy("BAD", "calendar-spread", M1=1, BAD=-1), "'BAD' is not a listed outright"),
        (strategy("BAD", "jelly-roll", M1=1, M2=-1), "strategy must be one of"),
        (strategy("BAD", "calendar-spread", M1=1), "two legs or more"),
        (strategy("BAD", "calendar-spread", M1=1, M2=1), "has the ratios [1, -1]"),
        (strategy("BAD", "butterfly", M1=1, M2=-1, M3=1), "has the ratios [1, -2, 1]"),
        (strategy("BAD", "condor", M1=1, M2=-2, M3=1), "has the ratios [1, -1, -1, 1]"),
        (strategy("BAD", "strip", M1=1, M2=-1), "has the ratios [1, 1]"),
        (strategy("BAD", "calendar-spread", M2=1, M1=-1), "the nearest first"),
        (strategy("BAD", "calendar-spread", M1=1, UNDATED=-1), "different months"),
        (strategy("BAD", "calendar-spread", M1=1, SI=-1), "every leg must be in gold"),
        (strategy("BAD", "calendar-spread", "plain", M1=1, M2=-1), "for the metals"),
        (strategy("BAD", "delta-neutral", M1=1, M2=-1), "in an option contract"),
        (strategy("BAD", "delta-neutral", "gold-options", M1=-1, OG=1), "starts with its options"),
        (strategy("BAD", "delta-neutral", "gold-options", OG=1, OG2=-1), "ends with a metals future"),
        *((strategy("BAD", "strip", M1=1, M2=ratio), "ratio must be") for ratio in (0, "1", 1.0, True, None)),
        (SPREAD | {"legs": [{"symbol": "M1", "ratio": 1}, {"symbol": "M1", "ratio": -1}]}, "all different"),
        (SPREAD | {"legs": "M1 M2"}, "legs must be a list"),
        (SPREAD | {"legs": [{"ratio": 1}]}, "symbol must be"),
        ({key: value for key, value in SPREAD.items() if key != "legs"}, "legs must be a list"),
        ({key: value for key, value in SPREAD.items() if key != "strategy"}, "strategy must be one of"),
    ],
)
def test_a_malformed_strategy_is_named_and_the_old_market_stays(engine, listing, reason):
    before = books(engine)
    error = engine.handle(reset(listing))["error"]
    assert "the strategy BAD is malformed" in error
    assert reason in error
    assert books(engine) == before


BUY_GOLD = {"symbol": "M1", "side": "buy", "price": "20", "quantity": "2"}
SELL_SILVER = {"symbol": "SI", "side": "sell", "price": "30", "quantity": "2"}
CONTINGENT = {"op": "submit-contingent", "id": "X", "legs": [BUY_GOLD, SELL_SILVER], **entry_fields(3)}
CABINET = {"op": "submit", "id": "X", "type": "cabinet", "symbol": "OG", "side": "buy", "quantity": "2"} | entry_fields(
    3
)


@pytest.mark.parametrize(
    ("valid", "change", "reason"),
    [
        (CONTINGENT, {"legs": None}, "legs must be a list"),
        (CONTINGENT, {"legs": [BUY_GOLD]}, "two legs, not 1"),
        (CONTINGENT, {"legs": [BUY_GOLD, SELL_SILVER, SELL_SILVER]}, "two legs, not 3"),
        (CONTINGENT, {"legs": [BUY_GOLD, BUY_GOLD]}, "gold with gold is not an approved pair"),
        (CONTINGENT, {"legs": [BUY_GOLD, SELL_SILVER | {"symbol": "NONE"}]}, "no instrument has the symbol 'NONE'"),
        (CONTINGENT, {"legs": [BUY_GOLD | {"symbol": "SP"}, SELL_SILVER]}, "SP is a strategy"),
        (CONTINGENT, {"legs": [BUY_GOLD, SELL_SILVER | {"quantity": "0"}]}, "quantity must be"),
        (CONTINGENT, {"legs": [BUY_GOLD, SELL_SILVER | {"price": None}]}, "price must be"),
        (CONTINGENT, {"cti": "9"}, "cti must be"),
        (CONTINGENT, {"id": "A"}, "the id A is taken"),
        (CABINET, {"price": "1"}, "no price of its own"),
        (CABINET, {"symbol": "M1"}, "for options only"),
        (CABINET, {"symbol": "NONE"}, "no instrument has the symbol 'NONE'"),
        (CABINET, {"quantity": "1.5"}, "quantity must be"),
        (CABINET, {"origin": "3"}, "origin must be"),
        (CABINET, {"id": "A"}, "the id A is taken"),
    ],
)
def test_a_bad_order_is_refused_with_its_cause_and_changes_nothing(engine, valid, change, reason):
    before = books(engine)
    (event,) = engine.handle(valid | change)["events"]
    assert event["event"] == "rejected"
    assert reason in event["reason"]
    assert books(engine) == before
    assert engine.handle(valid)["events"][0] == {"event": "accepted", "id": "X"}
    assert engine.handle(valid)["events"][0]["event"] == "rejected"


@pytest.mark.parametrize("capability", ["strategies", "contingent-orders"])
def test_a_trade_must_name_its_market_once_there_can_be_several(capability):
    reply = {"events": [{"event": "trade", "buy": "A", "sell": "B", "price": "1", "quantity": "1"}]}
    assert checker("submit-reply", frozenset()).breach(reply) is None
    assert checker("submit-reply", frozenset({capability})).breach(reply) == "events[0].symbol is missing"


def test_under_the_other_reading_two_spreads_chain_through_the_month_that_they_share():
    engine = ReferenceEngine(Readings.named({"implied-on-implied": "second-generation"}))
    for request in (
        reset(),
        order("X", "SP", "buy", 2, 5),
        order("Y", "SP2", "buy", 1, 5),
        order("C", "M3", "buy", 20, 5),
    ):
        engine.handle(request)
    _, *trades = engine.handle(order("S", "M1", "sell", 22, 3))["events"]
    assert sorted(tuple(each[key] for key in ("symbol", "buy", "sell", "price", "quantity")) for each in trades) == [
        ("M1", "X", "S", "23", "3"),
        ("M2", "Y", "X", "21", "3"),
        ("M3", "C", "Y", "20", "3"),
    ]


def filled_within_limit(placed, trades):
    """The lots that an order traded, having checked that its legs are in ratio and add up within its limit."""
    sign = 1 if placed["side"] == "buy" else -1
    bought, paid = Counter(), Decimal(0)
    for trade in trades:
        lots = int(trade["quantity"]) * ((trade["buy"] == placed["id"]) - (trade["sell"] == placed["id"]))
        bought[trade["symbol"]] += lots * sign
        paid += lots * Decimal(trade["price"])
    filled = bought.pop(placed["symbol"], 0)
    ratios = LEGS.get(placed["symbol"], {})
    by_legs = bought[next(iter(ratios))] if ratios else 0
    assert bought == Counter({leg: ratio * by_legs for leg, ratio in ratios.items()})
    assert paid <= sign * (filled + by_legs) * Decimal(placed["price"])
    return filled + by_legs


@pytest.mark.parametrize(
    "readings",
    [
        {},
        {"implied-tie": "implied-first", "implied-on-implied": "second-generation"},
        {"implied-off-tick": "none", "odd-body-lot": "waits"},
    ],
)
def test_in_random_trading_legs_keep_their_ratio_and_no_lot_is_lost(readings):
    engine, chance, placed, left = ReferenceEngine(Readings.named(readings)), random.Random(4), {}, {}
    implied_trades = 0
    for number in range(1500):
        if number % 100 == 0:
            engine.handle(reset())
        symbol, lots = chance.choice([*MONTHS, *MONTHS, *LEGS]), chance.randint(1, 12)
        terms = chance.choice([{}, {}, {"time_in_force": "fok"}, {"visible": "3"} if lots > 3 else {}])
        price = (100 if symbol in MONTHS else 0) + chance.randint(-3, 3)
        request = order(f"N{number}", symbol, chance.choice(["buy", "sell"]), price, lots, **terms)
        placed[request["id"]], left[request["id"]] = request, lots
        events = engine.handle(request)["events"]
        assert events[0]["event"] == "accepted"
        trades = [event for event in events if event["event"] == "trade"]
        implied_trades += len({trade["symbol"] for trade in trades}) > 1
        for name in {trade[side] for trade in trades for side in ("buy", "sell")}:
            left[name] -= filled_within_limit(placed[name], trades)
            assert engine.handle({"op": "order", "id": name})["remaining"] == str(left[name])
        if "time_in_force" in terms:
            assert left[request["id"]] in (0, lots)
    assert implied_trades > 100
