"""Bad input to sessions, listings and order types; and steps that must fail when they should."""

from datetime import UTC, date, datetime, time, timedelta

import pytest

from matchproof.protocol.schema import checker
from matchproof.reference_engine import ReferenceEngine
from matchproof.runner.loading import rulebook_scenarios
from matchproof.runner.replaying import replay
from matchproof.steps.clock import read_clock, read_moment
from tests.conftest import entry_fields

GOLD = {"symbol": "G", "contract": "gold", "tick": "0.1", "month": "2008-12"}
OPTION = {"symbol": "O", "contract": "gold-options", "tick": "0.1"}
UNLISTED = {"symbol": "U", "contract": "gold", "tick": "0.1", "month": "2008-08"}
RESET = {"op": "reset", "time": "2008-09-15T14:00:00Z", "instruments": [GOLD, OPTION, UNLISTED]}
ENABLE = {"op": "enable-batches", "id": "E", "firm": "F", "trader": "T", "contract": "gold-options"}
QUOTE = {"id": "Q1", "symbol": "O", "side": "buy", "price": "5", "quantity": "1"}
BATCH = {"op": "batch", "id": "Q", "trader": "T", **entry_fields(2), "orders": [QUOTE]}
OWN_FILES = ("metals/sessions/", "metals/listings/", "order_types")


def order(name, **fields):
    request = {"op": "submit", "id": name, "symbol": "G", "side": "buy", "price": "800", "quantity": "5"}
    return request | entry_fields(1) | fields


def all_that_shows(engine):
    books = [engine.handle({"op": "book", "symbol": symbol}) for symbol in "GOU"]
    return books, engine.market.now, set(engine.market.resting), set(engine.market.used_ids)


@pytest.fixture
def engine():
    engine = ReferenceEngine()
    engine.handle(RESET)
    for request in (order("A", time_in_force="gtc"), ENABLE | {"market_maker": True}):
        assert engine.handle(request)["events"] == [{"event": "accepted", "id": request["id"]}]
    return engine


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ({"op": "session", "contract": "platinum"}, "'platinum'"),
        ({"op": "session", "contract": "euribor"}, "contract must be one of gold"),
        ({"op": "session"}, "contract must be"),
        ({"op": "listings", "contract": "gold-options"}, "'gold-options'"),
        ({"op": "listings", "contract": ["gold"]}, "contract must be"),
        ({"op": "advance", "time": "2008-09-15T13:59:59Z"}, "cannot go back"),
        ({"op": "advance", "time": "2008-09-16T14:00:00"}, "names no zone"),
        ({"op": "advance", "time": "5.00pm"}, "RFC 3339"),
        (RESET | {"time": "2008-09-16T14:00:00"}, "names no zone"),
        (RESET | {"instruments": [GOLD | {"month": "2008-13"}]}, "YYYY-MM"),
        (RESET | {"instruments": [GOLD | {"contract": "platinum"}]}, "'platinum'"),
        (RESET | {"confirmed": ["T"]}, "confirmed.traders"),
        (RESET | {"confirmed": {"traders": ["T"], "user_ids": [7]}}, "confirmed.user_ids"),
        (order("B", symbol="U"), "2008-08 is not a listed month of gold"),
        (order("B", type="fill-or-wait"), "type must be one of"),
        (order("B", type="stop-market"), "stop_price must be"),
        (order("B", type="stop-market", stop_price="800.05"), "tick"),
        (order("B", type="market-on-open"), "before the open"),
        (ENABLE | {"contract": "platinum"}, "'platinum'"),
        (ENABLE | {"market_maker": "yes"}, "true or false"),
        (BATCH | {"orders": []}, "at least one"),
        (BATCH | {"orders": "Q1"}, "list of objects"),
        (BATCH | {"orders": [QUOTE, QUOTE]}, "same id"),
        (BATCH | {"orders": [QUOTE, {"side": []}]}, "id must be"),
        (BATCH | {"orders": [QUOTE, QUOTE | {"id": "A"}]}, "order A: the id A is taken"),
        (BATCH | {"orders": [QUOTE, QUOTE | {"id": "Q2", "symbol": "X"}]}, "'X'"),
        (BATCH | {"orders": [QUOTE, QUOTE | {"id": "Q2", "quantity": "0"}]}, "order Q2: quantity"),
        (BATCH | {"account": ""}, "account"),
    ],
)
def test_bad_input_is_refused_with_its_cause_and_changes_nothing(engine, request_, cause):
    before = all_that_shows(engine)
    reply = engine.handle(request_)
    if "id" in request_:
        [event] = reply["events"]
        assert (event["event"], event["id"]) == ("rejected", request_["id"])
        assert cause in event["reason"]
    else:
        assert cause in reply["error"]
    assert all_that_shows(engine) == before
    assert [event["event"] for event in engine.handle(BATCH)["events"]] == ["accepted", "accepted"]


def test_a_jump_of_centuries_does_only_what_is_due(engine):
    engine.handle(order("DAY"))
    engine.handle(order("KEPT", symbol="O", time_in_force="gtc"))
    events = engine.handle({"op": "advance", "time": "2200-12-31T15:00:00Z"})["events"]
    assert [(event["event"], event["id"]) for event in events] == [("expired", "DAY"), ("expired", "A")]
    assert list(engine.market.agenda.due_by(datetime.max.replace(tzinfo=UTC))) == []
    assert set(engine.market.resting) == {"KEPT"}


def test_every_contract_is_open_at_the_core_scenarios_time():
    holidays = {date(2008, 11, 27), date(2008, 12, 25), date(2009, 1, 1)}
    engine = ReferenceEngine()
    for day in (date(2008, 1, 1) + timedelta(days=n) for n in range(8 * 365 + 2)):
        engine.handle({"op": "reset", "time": f"{day}T14:00:00Z", "instruments": []})
        shut = day.weekday() > 4 or day in holidays
        expected = {"phase": "session-close"} if shut else {"phase": "open", "trade_date": str(day)}
        for contract in ("mini-gold", "silver-options"):
            assert engine.handle({"op": "session", "contract": contract}) == expected


class Modest(ReferenceEngine):
    """Claims only some capabilities, and holds each request to their schemas."""

    def __init__(self, capabilities):
        super().__init__()
        self.capabilities = capabilities

    def handle(self, request):
        assert checker(f"{request['op']}-request", self.capabilities).breach(request) is None
        reply = super().handle(request)
        return reply | {"capabilities": sorted(self.capabilities)} if request["op"] == "hello" else reply


def test_a_scenario_passes_with_only_its_own_capabilities():
    own = {each.slug: each for each in rulebook_scenarios() if any(part in each.file for part in OWN_FILES)}
    assert any(each.capabilities == {"listings"} for each in own.values())
    for scenario in own.values():
        [result] = replay([scenario], lambda: Modest(scenario.capabilities))  # noqa: B023
        assert (result.id, result.status) == (scenario.id, "passed")


def test_an_expiry_that_no_step_states_fails_a_scenario_about_sessions():
    class Hasty(ReferenceEngine):
        def handle(self, request):
            reply = super().handle(request)
            if request["op"] == "advance":
                reply["events"].append({"event": "expired", "id": "W", "quantity": "1"})
            return reply

    scenario = next(each for each in rulebook_scenarios() if each.id == "met-session-long-jump")
    assert [result.status for result in replay([scenario], Hasty)] == ["failed"]


def test_times_of_day():
    assert [read_clock(text) for text in ("12.00am", "12.00pm", "7.15.59pm")] == [time(0), time(12), time(19, 15, 59)]
    assert read_moment("7.16pm on Sunday 2 November 2008") == datetime(2008, 11, 3, 0, 16, tzinfo=UTC)
    assert read_moment("23:16 UTC on 2 November 2008") == datetime(2008, 11, 2, 23, 16, tzinfo=UTC)


@pytest.mark.parametrize("text", ["13.00pm", "0.30am", "7.60pm", "7.15.60pm", "24:00 UTC"])
def test_a_time_that_no_clock_shows_is_refused(text):
    with pytest.raises(ValueError, match="not a time of day"):
        read_clock(text)
