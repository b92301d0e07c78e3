"""The common order types over FIX. The tags expected here are the standard's, as QuickFIX's dictionaries have them."""

import pytest

from matchproof.engines.spec import open_client
from matchproof.engines.target import Target
from matchproof.runner.loading import rulebook_scenarios
from matchproof.selftest.faults.catalogue import faults
from tests.conftest import invoke
from tests.fix.support import Peer, Venue, adapter, examine, fix_server, order, pick, report

TIME = "2015-10-20T14:00:00.250Z"
PEGGED = {"type": "pegged", "price": None}


def sent(terms, version="5.0SP2", query=""):
    """The reply, and the NewOrderSingles that an engine with no control message got."""

    def accept(peer, message):
        peer.send("8", report(message[11], "0", "39=0|14=0"))

    request = {name: value for name, value in (order("A") | terms).items() if value is not None}
    with Venue(accept, version) as venue:
        with adapter(f"fix://{venue.address}?control=false&quiet=0&version={version}{query}") as engine:
            reply = engine.handle(request)
        return reply, venue.got("D")


@pytest.mark.parametrize(
    ("terms", "version", "tags"),
    [
        ({"post_only": True}, "4.2", {18: "6"}),
        ({"post_only": True, "all_or_none": True}, "5.0SP2", {18: "6 G"}),
        ({"hidden": True}, "5.0SP2", {1084: "4"}),
        ({"min_quantity": "4"}, "4.4", {110: "4"}),
        ({"trader": "X", "self_trade": "cancel-newest"}, "5.0SP2", {2362: "X", 2964: "1"}),
        ({"trader": "X", "self_trade": "cancel-oldest"}, "5.0SP2", {2964: "2"}),
        ({"trader": "X", "self_trade": "cancel-both"}, "5.0SP2", {2964: "3"}),
        ({"trader": "X"}, "5.0SP2", {2362: None}),
        ({"type": "stop-market", "stop_price": "99", "price": None}, "4.2", {40: "3", 99: "99", 44: None}),
        ({"type": "stop-limit", "stop_price": "97"}, "4.2", {40: "4", 99: "97", 44: "98"}),
        ({"type": "trailing-stop", "trail": "2", "price": None}, "5.0SP2", {40: "P", 1094: "8", 211: "2"}),
        ({"type": "trailing-stop", "trail": "2", "price": None, "side": "sell"}, "4.4", {18: "a", 211: "-2"}),
        ({"time_in_force": "gtd", "expires": TIME}, "4.2", {59: "6", 126: "20151020-14:00:00.250"}),
        (PEGGED | {"peg": "primary", "peg_offset": "1"}, "5.0SP2", {40: "P", 1094: "5", 835: "1", 211: "-1"}),
        (PEGGED | {"peg": "market"}, "4.4", {18: "P", 835: "1"}),
        (PEGGED | {"peg": "following"}, "4.2", {18: "R", 835: None}),
        ({"type": "market", "funds": "500", "price": None, "quantity": None}, "4.2", {40: "1", 152: "500", 38: None}),
    ],
)
def test_each_term_has_its_standard_tags(terms, version, tags):
    _, (message,) = sent(terms, version)
    assert {tag: message.get(tag) for tag in tags} == tags


@pytest.mark.parametrize(
    ("terms", "version", "setting", "value", "tag"),
    [
        ({"trader": "X", "self_trade": "decrement"}, "5.0SP2", "value.decrement", "100", (2964, "100")),
        ({"hidden": True}, "4.4", "tag.hidden", "9001", (9001, "4")),
        (PEGGED | {"peg": "primary"}, "4.2", "tag.peg_move", "9002", (9002, "1")),
    ],
)
def test_a_term_with_no_standard_tag_names_its_setting(terms, version, setting, value, tag):
    reply, messages = sent(terms, version)
    assert (setting in reply["unsupported"], messages) == (True, [])
    _, (message,) = sent(terms, version, f"&{setting}={value}")
    assert tag in message["pairs"]


def test_the_feed_is_out_of_reach_and_smoke_leaves_it_out():
    with fix_server() as url:
        with open_client(Target(url)) as client:
            assert ("post-only" in client.usable, "depth-feed" in client.claims) == (True, False)
        (result,) = examine(url, [next(each for each in rulebook_scenarios() if "ORD-feed" in each.clauses)])
        smoke = invoke("smoke", "--engine", url)
    assert (result.status, result.message, result.unclaimed) == ("skipped", "FIX carries no depth feed", [])
    assert (smoke.exit_code, "pegged-orders" in smoke.output, "depth-feed" in smoke.output) == (0, True, False)


@pytest.mark.parametrize(
    "name",
    [
        "ord-post-only-ignored",
        "ord-stp-ignored",
        "ord-hidden-shown",
        "ord-minimum-ignored",
        "ord-aon-ignored",
        "ord-stop-limit-market",
        "ord-trailing-fixed",
        "ord-gtd-never",
        "ord-peg-offset-sign",
        "ord-following-stays",
        "ord-funds-rounds-up",
        "ord-oco-ignored",
        "ord-auction-call-ignored",
        "ord-lot-truncated",
    ],
)
def test_a_fault_in_an_order_type_fails_through_fix(name):
    fault = faults()[name]
    own = (each for each in rulebook_scenarios() if each.binding and fault.clause in each.clauses)
    with fix_server(fault.engine) as url:
        assert any(examine(url, [each])[0].status == "failed" for each in own)


def test_a_member_is_told_of_a_peg_and_of_a_reduction():
    def new(name, side, lots, more):
        return f"11={name}|55=PLAIN|54={side}|38={lots}|60=20151020-14:00:00|{more}"

    with fix_server(remapping=[("value.decrement", "100")]) as url, Peer.connect(url) as firm:
        firm.log_on()
        firm.ask("D", new("A", 1, 10, "40=2|44=98|2362=X"))
        pegged = firm.ask("D", new("P", 1, 5, "40=P|1094=5|211=-1"))
        prevented = firm.ask("D", new("S", 2, 4, "40=2|44=98|2362=X|2964=100"))
    assert [(each[150], float(each.get(839, 0))) for each in pegged] == [("0", 0), ("D", 97)]
    assert {pick(each, 11, 150, 151) for each in prevented[1:]} == {("A", "D", "6"), ("S", "4", "0")}
