"""Reading messages, and the reference engine's answer to bad ones."""

import json

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.protocol.codec import decode, encode
from matchproof.protocol.outcome import Outcome
from matchproof.protocol.schema import checker, documents
from matchproof.reference_engine import create_engine

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=6,
)
RESET = {
    "op": "reset",
    "time": "2013-08-05T14:00:00Z",
    "instruments": [{"symbol": "L", "contract": "plain", "tick": "1"}],
}
ORDER = {"op": "submit", "id": "A", "symbol": "L", "side": "buy", "price": "98", "quantity": "50", "visible": "10"}
BOOK = {"op": "book", "symbol": "L"}


@pytest.mark.parametrize("name", documents())
def test_each_schema_is_a_valid_schema(name):
    jsonschema.Draft202012Validator.check_schema(documents()[name])


@given(st.dictionaries(st.text(), JSON))
def test_a_message_survives_the_wire(message):
    assert decode(encode(message)) == message


@given(st.binary(max_size=40))
def test_any_bytes_are_a_message_or_a_clear_error(data):
    try:
        assert isinstance(decode(data), dict)
    except ValueError as error:
        assert str(error).startswith("not ")


@pytest.mark.parametrize(
    "data", [b'{"a": NaN}', b'{"a": 1e999999}', b'{"a": "\xff"}', b"[" * 100_000, b'{"a":' * 40 + b"1" + b"}" * 40]
)
def test_what_json_cannot_carry_is_refused(data):
    with pytest.raises(ValueError, match=r"^(not|nested)"):
        decode(data)


@pytest.mark.parametrize("price", ["1e2", "98.", ".5", "+1", " 1", "1\n", "NaN", "\u0661", 98, None, "9" * 81])
def test_a_price_is_a_plain_decimal_string(price):
    assert checker("book-reply").breach({"bids": [{"price": "-98.50", "quantity": "1"}], "offers": []}) is None
    assert checker("book-reply").breach({"bids": [{"price": price, "quantity": "1"}], "offers": []})


def test_unknown_fields_and_events_are_ignored():
    reply = {"events": [{"event": "weather", "id": 7}, {"event": "accepted", "id": "A", "more": []}], "more": 1}
    assert checker("submit-reply").breach(reply) is None
    assert Outcome.of(reply["events"]).accepted == {"A"}


def test_fills_are_totals_by_value():
    trade = {"event": "trade", "buy": "A", "sell": "S"}
    pieces = [{**trade, "price": "98.0", "quantity": "1.50"}, {**trade, "price": "98", "quantity": "2.5"}]
    assert Outcome.of(pieces).fills == Outcome.of([{**trade, "price": "98.000", "quantity": "4"}]).fills


@given(
    st.sampled_from([RESET, {**ORDER, "id": "B"}, {"op": "revise", "id": "A", "quantity": "40"}, BOOK]),
    st.sampled_from([*RESET, *ORDER, "type", "time_in_force", "market_maker", "split_the_spread", "environment"]),
    JSON,
)
def test_the_reference_engine_refuses_a_damaged_request_and_loses_nothing(sound, field, value):
    engine = create_engine()
    engine.handle(RESET)
    engine.handle(ORDER)
    before = engine.handle(BOOK)
    reply = engine.handle({**sound, field: value})
    if "error" in reply or "rejected" in json.dumps(reply):
        assert engine.handle(BOOK) == before
