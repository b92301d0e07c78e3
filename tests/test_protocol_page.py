"""docs/protocol.md keeps in step with the schemas, and the engines that follow it pass."""

import json
import re
import shlex
import subprocess

import pytest

from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.protocol.outcome import Outcome, read_side
from matchproof.protocol.schema import checker, documents
from tests.conftest import ROOT
from tests.needs import need, need_program

PAGE = (ROOT / "docs/protocol.md").read_text()
COMMON_ORDER_TYPES = (ROOT / "docs/order-types.md").read_text().partition("\n## House rules\n")[0]
CORE = documents()["core"]
JAVASCRIPT = "stdio:" + shlex.join(["node", str(ROOT / "examples/javascript/engine.js")])


def conversation_in(page):
    blocks = re.findall(r"```json\n(.*?)```", page, re.S)
    messages = [json.loads(line) for block in blocks for line in block.splitlines() if line]
    return list(zip(messages[::2], messages[1::2], strict=True))


CONVERSATION = conversation_in(PAGE)


def words_of(node):
    """Every field that a schema defines, and every string that it lists as a value."""
    if isinstance(node, list):
        return {word for each in node for word in words_of(each)}
    if not isinstance(node, dict):
        return set()
    own = {*node.get("properties", ()), *node.get("enum", ()), node.get("const")}
    return {word for word in own if isinstance(word, str)} | words_of(list(node.values()))


def kinds(suffix):
    return {name.removesuffix(suffix) for name in CORE["$defs"] if name.endswith(suffix)}


def test_every_op_field_event_contract_and_capability_is_named():
    words = words_of(CORE["$defs"]) | CORE["x-capabilities"].keys()
    assert {"revise", "time_in_force", "cancelled", "mini-gold", "order-status"} <= words
    assert words - set(re.findall(r'`(?:\{")?([\w-]+)[`"]', PAGE)) == set()


@pytest.mark.parametrize(("heading", "suffix"), [("op", "-request"), ("event", "-event")])
def test_the_tables_hold_each_op_and_event_with_its_required_fields(heading, suffix):
    table = re.search(rf"^\| {heading} \| fields \|.*?\n\n", PAGE, re.S | re.M)[0]
    rows = dict(re.findall(r"^\| `(\w+)` \|([^|]*)\|", table, re.M))
    assert rows.keys() == kinds(suffix)
    for name, fields in rows.items():
        always = set(re.findall(r"`(\w+)`", fields.partition(";")[0]))
        assert always == set(CORE["$defs"][name + suffix]["required"]) - {heading}


def test_the_examples_are_valid_and_show_each_op_and_event():
    for request, reply in CONVERSATION:
        assert checker(f"{request['op']}-request").breach(request) is None
        assert checker(f"{request['op']}-reply").breach(reply) is None
    assert {request["op"] for request, _ in CONVERSATION} == kinds("-request")
    assert {event["event"] for _, reply in CONVERSATION for event in reply.get("events", ())} == kinds("-event")


def meaning(reply):
    if "events" in reply:
        outcome = Outcome.of(reply["events"])
        return outcome.accepted, outcome.revised, set(outcome.rejected), outcome.cancelled, outcome.fills
    return [read_side(reply[side]) for side in ("bids", "offers")] if "bids" in reply else reply


def test_the_reference_engine_answers_as_the_examples_do():
    with open_client(Target()) as client:
        for request, reply in CONVERSATION[1:]:
            assert meaning(client.ask(request)) == meaning(reply), request


def test_the_links_lead_somewhere_and_to_every_topic_page():
    linked = {(ROOT / "docs" / link).resolve() for link in re.findall(r"\]\(([^)#]+)", PAGE)}
    assert [path for path in linked if not path.exists()] == []
    topic_pages = {page for page in (ROOT / "docs").glob("*.md") if "adds capabilities to" in page.read_text()}
    assert {page.name for page in topic_pages} >= {"order-types.md", "market.md"}
    assert {page.resolve() for page in topic_pages} <= linked


def check_passes_all_that_it_claims(result):
    assert result.exit_code == 0, result.stdout
    claimed = set(result.report["engine"]["capabilities"])
    assert claimed >= {"price-time", "revise", "market-orders", "gtc", "ioc", "fok", "order-status"}
    assert result.statuses["fnd-exact/one-double/price-time"] == "passed"
    assert [each["id"] for each in result.report["scenarios"] if "the adapter says" in each.get("message", "")] == []


@pytest.mark.slow
def test_the_javascript_engine_passes(run):
    need_program("node")
    result = run("--engine", JAVASCRIPT, "--strict")
    check_passes_all_that_it_claims(result)
    assert result.statuses["rq-time-in-one-sale"] == "passed"
    order_types = {"lot-size", "post-only", "stop-orders", "stop-limit", "gtd", "hidden-orders", "depth-feed"}
    order_types |= {"stp-cancel-newest", "stp-cancel-oldest", "stp-cancel-both", "stp-decrement"}
    assert order_types <= set(result.report["engine"]["capabilities"])


@pytest.mark.slow
@pytest.mark.parametrize("capability", ["post-only", "stp-decrement", "stop-limit", "hidden-orders"])
def test_the_javascript_engine_passes_the_tours_of_its_order_types(run, capability):
    need_program("node")
    tour = f"property-market/{capability}"
    assert run("--engine", JAVASCRIPT, "--only", tour, "--examples", 10, whole=True).statuses == {tour: "passed"}


def test_the_javascript_engine_answers_as_the_page_of_order_types_does():
    need_program("node")
    with open_client(Target(JAVASCRIPT)) as client:
        for request, reply in conversation_in(COMMON_ORDER_TYPES):
            assert {"depth": []} | client.ask(request) == {"depth": []} | reply


@pytest.mark.slow
def test_the_cpp_engine_passes(run):
    need_program("g++")
    probe = subprocess.run(["g++", "-xc++", "-E", "-"], input=b"#include <nlohmann/json.hpp>", capture_output=True)
    need(probe.returncode == 0, "nlohmann/json")
    subprocess.run(["g++", "-std=c++17", "-Wall", "-o", "engine", ROOT / "examples/cpp/engine.cpp"], check=True)
    check_passes_all_that_it_claims(run("--engine", "stdio:./engine", "--strict"))
