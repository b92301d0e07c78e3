"""Bad settlement input is refused by name and changes nothing; settlement costs nothing where none is set up."""

import pytest

from matchproof.reference_engine import ReferenceEngine

GILT = {"symbol": "R", "contract": "long-gilt", "month": "2009-12", "tick": "0.01", "half_tick": "up"}
GILT |= {"settlement_time": "16:15:00", "closing_time": "18:00:00"}
STOCK = GILT | {"symbol": "S", "contract": "stock-future"}
GOLD = {"symbol": "G", "contract": "gold", "month": "2009-12", "tick": "0.1"}
CALL = GOLD | {"symbol": "C", "contract": "gold-options", "right": "call", "strike": "800", "expiry": "2009-11-20"}
CALL |= {"volatility": "0.3", "rate": "0.02"}
BOOK = {"symbol": "L", "contract": "plain", "tick": "0.01", "settled_as": "B"}
RESET = {"op": "reset", "time": "2009-09-22T14:00:00Z", "instruments": [BOOK]}
RESET |= {"daily_settlement": [GILT, STOCK, GILT | {"symbol": "B"}], "metals_settlement": [GOLD]}
RESET |= {"options_settlement": [CALL]}

LATER = "2009-09-22T15:14:40Z"
TRADE = {"op": "report-trade", "id": "X", "symbol": "R", "time": LATER, "price": "119", "quantity": "5"}
QUOTE = {"op": "report-quote", "id": "X", "symbol": "G", "time": LATER, "bid": "900", "offer": "901"}
CLOSE = {"op": "report-official-close", "id": "X", "symbol": "S", "price": "13", "rate": "0", "days": "0"}
CLOSE |= {"dividends": "0"}
AMEND = {"op": "amend-settlement", "id": "X", "symbol": "R", "price": "120", "grounds": "other-months"}


def rest_of_the_day(*requests):
    """The replies to some requests, and all that is published after them."""
    engine = ReferenceEngine()
    for request in (RESET, CLOSE | {"price": "12"}, QUOTE | {"time": "2009-09-22T15:00:00Z", "bid": "800"}):
        assert engine.handle(request) == {"events": []}
    replies = [engine.handle(request) for request in requests]
    assert engine.handle(TRADE | {"time": "2009-09-22T15:14:30Z", "price": "118"}) == {"events": []}
    return replies, engine.handle({"op": "advance", "time": "2009-09-22T23:00:00Z"})["events"]


BAD_REQUESTS = [
    (TRADE | {"symbol": "Z"}, "'Z'"),
    (TRADE | {"symbol": "B"}, "book of L"),
    (TRADE | {"price": 119.5}, "price"),
    (TRADE | {"quantity": "0"}, "quantity"),
    (TRADE | {"quantity": "1.5"}, "quantity"),
    (TRADE | {"time": "2009-09-22T14:59:59Z"}, "too late"),
    (TRADE | {"time": "2009-09-22T15:14:40"}, "no zone"),
    (QUOTE | {"bid": "902"}, "above the offer"),
    (QUOTE | {"offer": None}, "offer"),
    (CLOSE | {"symbol": "G"}, "not a London contract"),
    (CLOSE | {"price": "0"}, "price"),
    (CLOSE | {"rate": "5"}, "rate"),
    (CLOSE | {"days": "-1"}, "days"),
    (CLOSE | {"days": "3661"}, "days"),
    (CLOSE | {"dividends": "14"}, "dividends"),
    (AMEND, "has not come yet"),
    (AMEND | {"price": "120.001"}, "tick"),
    (AMEND | {"grounds": "whim"}, "grounds"),
    ({"op": "settlement-range", "symbol": "S"}, "no settlement range"),
    ({"op": "settlement-range", "symbol": "G"}, "not a London contract"),
    (RESET | {"daily_settlement": "R"}, "daily_settlement"),
    *(
        (RESET | {"instruments": [], "daily_settlement": [GILT | {field: value}]}, field)
        for field, value in (
            ("contract", "bund"),
            ("month", "2009-13"),
            ("tick", "0"),
            ("half_tick", None),
            ("settlement_time", "24:00:00"),
            ("closing_time", "18:00:00Z"),
        )
    ),
    *(
        (RESET | {"options_settlement": [CALL | {field: value}]}, field)
        for field, value in (
            ("contract", "gold"),
            ("right", "both"),
            ("strike", "0"),
            ("expiry", "2009-02-30"),
            ("volatility", "30"),
            ("rate", "-0.01"),
        )
    ),
    (RESET | {"options_settlement": [CALL | {"month": "2010-02"}]}, "gold for 2010-02, which is not listed"),
    (RESET | {"metals_settlement": [GOLD, GOLD | {"symbol": "M", "contract": "mini-silver"}]}, "silver for 2009-12"),
    (RESET | {"metals_settlement": [GOLD, GOLD | {"symbol": "H"}]}, "listed twice"),
    (RESET | {"metals_settlement": [GOLD | {"symbol": "R"}]}, "listed twice"),
    (RESET | {"instruments": [BOOK | {"settled_as": "Z"}]}, "'Z'"),
    (RESET | {"instruments": [BOOK, BOOK | {"symbol": "M"}]}, "two books"),
    (RESET | {"instruments": [BOOK | {"contract": "usd-swap"}]}, "swap"),
]


@pytest.mark.parametrize(("bad", "cause"), BAD_REQUESTS)
def test_bad_input_is_refused_by_name_and_changes_nothing(bad, cause):
    (reply,), published = rest_of_the_day(bad)
    (reason,) = [reply["error"]] if "error" in reply else [event["reason"] for event in reply["events"]]
    assert cause in reason
    assert published == rest_of_the_day()[1]
    assert {event["symbol"] for event in published} == {"R", "S", "G", "C"}


def test_trading_is_not_watched_unless_a_book_is_settled():
    watchers = []
    for instrument in (BOOK, {name: value for name, value in BOOK.items() if name != "settled_as"}):
        engine = ReferenceEngine()
        engine.handle(RESET | {"instruments": [instrument]})
        watchers.append(len(engine.market.trade_watchers))
    assert watchers[0] == watchers[1] + 1


def test_an_advance_over_years_settles_each_weekday_once():
    engine = ReferenceEngine()
    engine.handle(RESET)
    for side, price in (("buy", "118.10"), ("sell", "118.16")):
        order = {"id": side, "symbol": "L", "side": side, "price": price, "quantity": "1", "time_in_force": "gtc"}
        engine.handle({"op": "submit", **order})
    events = engine.handle({"op": "advance", "time": "2014-09-16T00:00:00Z"})["events"]  # 260 weeks on
    assert [event["price"] for event in events if event["event"] == "settlement-price"] == ["118.13"] * 260 * 5
