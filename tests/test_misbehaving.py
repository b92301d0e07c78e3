"""Engines that misbehave, over each transport: a clear error, in bounded time and memory, and no order sent twice."""

import json
import shlex
import sys
import threading
import time
import tracemalloc
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.errors import EngineError
from matchproof.protocol.codec import MOST_MESSAGE_BYTES, MOST_NESTING, decode, encode, encode_lines
from tests.conftest import ROOT
from tests.engines import unruly

SHORT_TIMEOUT, LONG_TIMEOUT = 1.5, 30
TIMED_OUT = f"No whole reply within {SHORT_TIMEOUT} s"
TOO_LONG = "longer than the limit of 16 MiB"
BAD_ORDER = {"op": "submit", "id": "BAD", "symbol": "L", "side": "buy", "price": "1", "quantity": "1"}

BAD_BODIES = {
    "invalid-utf-8": "not UTF-8",
    "half-a-character": "breaks the protocol",
    "control-characters": "not JSON",
    "nesting": "nested more than 32 deep",
    "bottomless-nesting": "nested more than 32 deep",
    "countless-objects": "over the limit of 500,000 objects and arrays",
    "nan": "NaN is not a JSON number",
    "huge-float": "1e999999 is out of range",
    "huge-integer": "not JSON",
    "nan-lots": "events[0].quantity should be a plain decimal",
    "exponent-lots": "events[0].quantity should be a plain decimal",
    "long-lots": "events[0].quantity should be at most 80 characters",
    "empty": "an empty line",
}
MESSAGES = {
    "stdio": BAD_BODIES
    | {
        "death-in-mid-reply": "exited with status 3 in the middle of a reply",
        "killed": "was ended by signal 9",
        "closed-output": "closed its output",
        "silence": TIMED_OUT,
        "drip": TIMED_OUT,
        "endless": TOO_LONG,
        "stderr-flood": TIMED_OUT,
        "log-line": "INFO order taken\nEach line on stdout must be one whole reply; logs go to stderr",
        "json-log-line": "a line that answers no request",
        "endless-log-lines": "logs go to stderr",
        "two-replies": "a line that answers no request",
    },
    "python": {
        "exception": "ZeroDivisionError: division by zero (raised at",
        "exception-with-a-thread-left": "RuntimeError: out of cheese",
        "exit": "exited with status 0",
        "killed": "was ended by signal 9",
        "silence": TIMED_OUT,
        "stderr-flood": TIMED_OUT,
        "endless-log-lines": TIMED_OUT,
        "reads-stdin": "EOFError",
        "nothing": "should return a dict, but returned NoneType",
        "endless": TOO_LONG,
        "generator": "not JSON data",
        "invalid-utf-8": "not JSON data",
        "nesting": "nested more than 32 deep",
        "bottomless-nesting": "nested",
        "nan": "not JSON data",
        "huge-float": "not JSON data",
        "decimal": "prices and quantities go in strings",
    },
    "http": BAD_BODIES
    | {
        "death-in-mid-reply": "dropped in the middle of a reply",
        "death-in-mid-chunk": "dropped in the middle of a reply",
        "dropped": "dropped without a reply",
        "reset": "The connection failed",
        "silence": TIMED_OUT,
        "drip": TIMED_OUT,
        "drip-until-close": TIMED_OUT,
        "dripping-head": TIMED_OUT,
        "endless": TOO_LONG,
        "endless-head": "more than 100 headers",
        "endless-continue": TIMED_OUT,
        "not-http": "the answer is not HTTP: INFO order taken",
        "log-line": "not JSON",
        "status-500": "HTTP status 500; every protocol reply has status 200. out of cheese",
        "status-503": "HTTP status 503",
        "endless-500": "HTTP status 500",
        "redirect": "Redirects are not followed",
        "endless-redirect": "Redirects are not followed",
        "bomb": "The reply is compressed (gzip, gzip)",
    },
}


@pytest.fixture
def server():
    with unruly.HttpServer() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def spec(transport, how, server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("UNRULY", how)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.syspath_prepend(ROOT)
    script = shlex.join([sys.executable, "-S", unruly.__file__])
    return {"stdio": f"stdio:{script}", "python": "python:tests.engines.unruly:Engine", "http": server.url}[transport]


def run_orders(run, spec, orders, *words):
    """Run a scenario for each order, and check that both reports are written and can be read."""
    scenarios = (
        f"Scenario: Number {number}\nGiven a price-time future\nWhen {order} buys 1 at 98\nThen {order} is accepted"
        for number, order in enumerate(orders)
    )
    Path("orders.feature").write_text("\n".join(["Feature: Orders", *scenarios]))
    result = run("--engine", spec, "--junit", "junit.xml", *words, "orders.feature")
    assert len(ElementTree.parse("junit.xml").findall(".//testcase")) == len(orders)
    return result, [each["status"] for each in result.report["scenarios"]]


def requests_seen():
    return [line.strip() for line in Path("requests.log").read_text().splitlines() if not line.startswith("book")]


def test_every_misbehaviour_is_tested():
    known = {"stdio": unruly.OVER_STDIO, "python": unruly.AS_FACTORY, "http": unruly.OVER_HTTP}
    assert {name: each.keys() - {"only-noisy"} for name, each in known.items()} == {
        name: each.keys() for name, each in MESSAGES.items()
    }


@pytest.mark.slow
@pytest.mark.parametrize(("transport", "how"), [(name, how) for name, each in MESSAGES.items() for how in each])
def test_it_is_errored_and_the_run_goes_on(run, spec, server, transport, how):
    expected = MESSAGES[transport][how]
    began = time.monotonic()
    timeout = SHORT_TIMEOUT if expected == TIMED_OUT else LONG_TIMEOUT
    result, statuses = run_orders(run, spec, ["BAD", "GOOD"], "--timeout", timeout)
    assert time.monotonic() - began < LONG_TIMEOUT
    assert (result.exit_code, statuses) == (1, ["errored", "passed"])
    message = result.report["scenarios"][0]["message"]
    assert expected in message
    assert '"id": "BAD"' in message
    assert len(message) < 4000
    assert Path("report.json").stat().st_size < 50_000
    assert not {"\x1b", "\x00"} & set(result.output)
    assert requests_seen() == ["hello", "reset", "submit BAD", "hello", "reset", "submit GOOD"]
    assert transport != "http" or server.released.wait(10), "the connection was left open"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("transport", "how"),
    [
        *((transport, "endless") for transport in MESSAGES),
        *(("stdio", how) for how in ("stderr-flood", "endless-log-lines", "countless-objects")),
        *(("http", how) for how in ("bomb", "endless-500", "endless-redirect")),
    ],
)
def test_memory_stays_bounded(spec, how):
    with open_client(Target(spec, SHORT_TIMEOUT if how == "stderr-flood" else LONG_TIMEOUT)) as client:
        tracemalloc.start()
        try:
            with pytest.raises(EngineError):
                client.ask(BAD_ORDER)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
    assert peak < (4 * MOST_MESSAGE_BYTES if how in ("endless", "countless-objects") else 2**22)


@pytest.mark.parametrize("how", ["only-noisy"])
@pytest.mark.parametrize("transport", ["stdio", "python"])
def test_an_engine_that_logs_a_great_deal_but_answers_passes(run, spec):
    assert run_orders(run, spec, ["BAD"])[1] == ["passed"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("transport", "how"), [("stdio", "killed"), ("python", "exception"), ("http", "dropped"), ("http", "status-500")]
)
def test_the_run_stops_after_twelve_errors_in_a_row_and_writes_its_reports(run, spec):
    result, statuses = run_orders(run, spec, ["BAD"] * 14)
    assert (result.exit_code, statuses) == (1, ["errored"] * 12 + ["skipped"] * 2)
    assert "stopped after 12 errors in a row" in result.stdout
    assert requests_seen() == ["hello", "reset", "submit BAD"] * 12


@pytest.mark.parametrize(("transport", "how"), [("http", "silence")])
def test_timeouts_in_a_row_stop_the_run_even_if_the_engine_once_answered(run, spec):
    words = ("--timeout", SHORT_TIMEOUT, "--max-errors", 2)
    assert run_orders(run, spec, ["A", "BAD", "BAD", "B"], *words)[1] == ["passed", "errored", "errored", "skipped"]


@pytest.mark.parametrize("how", ["death-in-mid-reply", "log-line", "silence"])
@pytest.mark.parametrize("transport", ["stdio"])
def test_requests_sent_ahead_are_not_sent_again_after_an_error(spec):
    orders = [BAD_ORDER | {"id": name} for name in ("A", "BAD", *(f"N{number}" for number in range(2000)))]
    with open_client(Target(spec, SHORT_TIMEOUT)) as client:
        replies = client.ask_many(orders)
        assert next(replies)["events"][0]["id"] == "A"
        with pytest.raises(EngineError, match='"id": "BAD"'):
            next(replies)
        assert client.ask(BAD_ORDER | {"id": "LATER"})["events"][0]["id"] == "LATER"
    submitted = [line for line in requests_seen() if line != "hello"]
    assert len(submitted) == len(set(submitted))


ALL_AT_ONCE = """
import json, sys
sys.stdin.readline()
print(json.dumps({"protocol": 1, "name": "n", "version": "1", "capabilities": []}), flush=True)
names = [json.loads(sys.stdin.readline())["id"] for _ in range(9)]
lines = [sys.argv[1] if each == "N4" else json.dumps({"events": [{"event": "accepted", "id": each}]}) for each in names]
sys.stdout.write("\\n".join(lines) + "\\n")
"""


@pytest.mark.parametrize(
    "fifth", ['{"events": [{"event": "accepted"}]}', '{"events": []}', "oops", '{"unsupported": "no"}']
)
def test_among_replies_that_come_together_a_bad_one_is_laid_to_its_own_request(fifth):
    orders = [BAD_ORDER | {"id": f"N{number}"} for number in range(9)]
    with open_client(Target("stdio:" + shlex.join([sys.executable, "-c", ALL_AT_ONCE, fifth]))) as client:
        replies = client.ask_many(iter(orders), pass_unsupported=True)
        assert [each["events"][0]["id"] for each in islice(replies, 4)] == ["N0", "N1", "N2", "N3"]
        if "unsupported" in fifth:
            assert "unsupported" in next(replies)
            assert [each["events"][0]["id"] for each in replies] == ["N5", "N6", "N7", "N8"]
            assert (client.sent, client.declined.total()) == (9, 1)
        else:
            with pytest.raises(EngineError, match='"id": "N4"'):
                next(replies)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=8,
)


@given(st.dictionaries(st.text(), JSON, max_size=3), st.integers(0, 200), st.binary(max_size=3))
def test_a_message_survives_the_codec_and_a_damaged_one_is_read_or_refused(message, place, damage):
    data = encode(message)
    assert decode(data) == json.loads(encode_lines([message]).decode("ascii")) == message
    damaged = data[:place] + damage + data[place + 1 :]
    try:
        decoded = decode(damaged)
    except ValueError as error:
        assert str(error).startswith("not ")
    else:
        assert decoded == json.loads(damaged)


def test_the_limit_on_nesting_is_exact():
    assert decode(encode({"a": unruly.nested(MOST_NESTING - 2), "b": [[]] * 40}))
    with pytest.raises(ValueError, match="nested more than 32 deep"):
        decode(encode({"a": unruly.nested(MOST_NESTING - 1)}))
    with pytest.raises(ValueError, match="nested more than 32 deep"):
        decode(encode({"a": unruly.nested(MOST_NESTING - 1), "b": [{}] * 40, "c": "},{" * 40}))
