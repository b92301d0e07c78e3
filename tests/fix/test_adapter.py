"""The fix:// adapter against venues that are not ours, each with its own habits."""

import shutil
import ssl
import subprocess
import threading
import time

import pytest

from matchproof.engines.fix.adapter import fix_connector
from matchproof.engines.target import Target
from matchproof.errors import EngineError, GatewayStop, MatchproofError
from matchproof.protocol.outcome import Outcome
from tests.fix.support import Venue, adapter, fix_server, needs, order, pick, report


def accepts(peer, message):
    if message[35] == "D":
        peer.send("8", report(message[11], "0"))
    elif message[35] != "4":
        peer.send("j", f"45={message[34]}|372={message[35]}|380=3")


def answering(*reports):
    """Accepts every order but S, for which it sends these."""

    def script(peer, message):
        for each in reports if message.get(11) == "S" else ():
            peer.send("8", each)
        if message.get(11) != "S":
            accepts(peer, message)

    return script


def events_of(script, *requests, query=""):
    with Venue(script) as venue, adapter(f"fix://{venue.address}?{query}") as engine:
        return [engine.handle(each) for each in requests][-1]["events"]


def fills(events):
    return {
        (buy, sell, str(price.normalize())): str(lots) for (buy, sell, price), lots in Outcome.of(events).fills.items()
    }


@pytest.mark.parametrize(
    ("version", "expected"),
    [
        ("5.0SP2", {8: "FIXT.1.1", 1138: "4", 582: "4", 528: "A", 529: "5", 448: "T", 452: "12"}),
        ("4.4", {8: "FIX.4.4", 111: "4", 582: "4", 528: "A", 529: "5", 448: "T", 1138: None}),
        ("4.2", {8: "FIX.4.2", 111: "4", 9702: "4", 204: "0", 47: "E", 109: "T", 21: "1"}),
    ],
)
def test_an_order_on_the_wire(version, expected):
    terms = {"visible": "4", "split_the_spread": True, "market_maker": True, "trader": "T", "time_in_force": "gtc"}
    with Venue(accepts, version) as venue, adapter(f"fix://{venue.address}?version={version}") as engine:
        engine.handle(order("A", **terms, user_id="U1", account="AC", cti="4", origin="1"))
    expected |= {
        11: "A",
        55: "X",
        54: "1",
        38: "10",
        40: "2",
        44: "98",
        59: "1",
        388: "4",
        389: None,
        50: "U1",
        1: "AC",
    }
    (sent,) = venue.got("D")
    assert {tag: sent.get(tag) for tag in expected} == expected
    assert len(venue.got("5")) == 1
    assert venue.got("UMP") == []


def test_tags_can_be_remapped_and_added():
    query = "tag.visible=210&tag.trader=none&value.discretion=0&value.discretion_offset=0.125&order.1=OURS&header.57=G"
    with Venue(accepts) as venue, adapter(f"fix://{venue.address}?{query}&tag.market_maker=none") as engine:
        engine.handle(order("A", visible="4", split_the_spread=True, trader="T", account="AC"))
        assert "tag.market_maker is none" in engine.handle(order("B", market_maker=True))["unsupported"]
    (sent,) = venue.got("D")
    assert pick(sent, 210, 1138, 453, 388, 389, 1, 57) == ("4", None, None, "0", "0.125", "OURS", "G")


def test_credentials_go_in_the_logon(monkeypatch):
    monkeypatch.setenv("DESK", "from the environment")
    with Venue(accepts) as venue:
        for spec in ("me:p%40ss@{}", "{}?username=me&password_env=DESK", "me:pw@{}?tag.password=96&tag.username=none"):
            with adapter("fix://" + spec.format(venue.address)) as engine:
                engine.handle(order("A"))
    assert [pick(each, 553, 554, 95, 96, 141, 1137) for each in venue.got("A")] == [
        ("me", "p@ss", None, None, "Y", "9"),
        ("me", "from the environment", None, None, "Y", "9"),
        (None, None, "2", "pw", "Y", "9"),
    ]


def test_one_report_of_the_aggressor_may_cover_several_fractional_fills():
    script = answering(
        report("S", "A"),
        report("S", "F", "32=10.5|31=98"),
        report("A", "F", "32=10|31=98.00"),
        report("B", "1", "32=.5|31=98"),
    )
    events = events_of(script, order("A"), order("B"), order("S", "sell", "10.5"))
    assert events[0] == {"event": "accepted", "id": "S"}
    assert fills(events) == {("A", "S", "98"): "10", ("B", "S", "98"): "1/2"}


def test_a_match_id_decides_who_traded_with_whom():
    sides = [("A", 1), ("B", 2), ("S", 2), ("T", 1)]
    script = answering(*(report(name, "F", f"32=10|31=98|880={match}") for name, match in sides))
    events = events_of(script, order("A"), order("B"), order("T", "sell"), order("S", "sell"))
    assert fills(events) == {("A", "T", "98"): "10", ("B", "S", "98"): "10"}


@pytest.mark.parametrize(
    "ending",
    [
        [report("S", "F", "32=4|31=98|39=4|14=4|151=0")],
        [report("S", "F", "32=4|31=98"), report("S", "C", "38=10|14=4|151=0")],
        [report("S", "1", "32=4|31=98"), report("S", "4", "38=0|151=0")],
    ],
)
def test_the_ways_to_end_an_immediate_order(ending):
    script = answering(report("A", "F", "32=4|31=98"), *ending)
    events = events_of(script, order("A", lots="4"), order("S", "sell", time_in_force="ioc"))
    assert events[-1] == {"event": "cancelled", "id": "S", "quantity": "6"}


def test_a_fill_below_zero_is_not_hidden():
    script = answering(report("A", "F", "32=-1|31=98"), report("S", "F", "32=-1|31=98"))
    assert events_of(script, order("A"), order("S", "sell", "-1"))[-1]["quantity"] == "-1"


def test_a_resent_report_counts_once():
    bought, sold = report("A", "F", "17=1|32=4|31=98"), report("S", "F", "17=2|32=4|31=98")
    events = events_of(answering(bought, sold, f"97=Y|{bought}", f"97=Y|{sold}"), order("A"), order("S", "sell", "4"))
    assert fills(events) == {("A", "S", "98"): "4"}


@pytest.mark.parametrize(("kind", "fields"), [("3", "45={}|371=44|373=5"), ("j", "45={}|380=0"), ("j", "379=A|380=2")])
def test_a_reject_of_the_order_refuses_it(kind, fields):
    (event,) = events_of(lambda peer, sent: peer.send(kind, fields.format(sent[34]) + "|58=no good"), order("A"))
    assert (event["event"], event["id"], event["reason"][-7:]) == ("rejected", "A", "no good")


@pytest.mark.parametrize(("kind", "fields"), [("j", "45={}|380=4"), ("3", "45={}|373=10"), ("3", "45=1|373=5")])
def test_a_reject_that_is_no_verdict_on_the_order_is_an_error(kind, fields):
    with pytest.raises(EngineError, match="no good"):
        events_of(lambda peer, sent: peer.send(kind, fields.format(sent[34]) + "|58=no good"), order("A"))


@pytest.mark.parametrize(
    ("terms", "fields", "advice"),
    [
        ({}, "371=1|373=1", "new.1=VALUE"),
        ({}, "371=48|373=1", "instrument.X.48"),
        ({}, "371=57|373=1", "header.57"),
        ({}, "371=11|373=6", "cl_ord_id"),
        ({}, "371=59|373=5", "time_in_force"),
        ({"trader": "T"}, "371=453|373=2", "tag.trader"),
        ({"user_id": "U", "cti": "4", "origin": "1"}, "371=1|373=1", None),
        ({"type": "stop-limit"}, "371=99|373=1", None),
        ({"time_in_force": "fok"}, "371=59|373=5", None),
    ],
)
def test_a_session_reject_is_a_refusal_only_where_the_order_may_be_its_cause(terms, fields, advice):
    def script(peer, sent):
        peer.send("3", f"45={sent[34]}|{fields}")

    if advice is None:
        assert events_of(script, order("A", **terms))[0]["event"] == "rejected"
    else:
        with pytest.raises(GatewayStop, match=advice):
            events_of(script, order("A", **terms))


def test_what_a_setting_leaves_out_is_not_asked_for_in_silence():
    with Venue(accepts) as venue, adapter(f"fix://{venue.address}?new.59=none&replace.44=none") as engine:
        engine.handle(order("A"))
        assert "new.59 is none" in engine.handle(order("B", time_in_force="ioc"))["unsupported"]
        assert "replace.44 is none" in engine.handle({"op": "revise", "id": "A", "price": "97"})["unsupported"]
    assert ([each.get(59) for each in venue.got("D")], venue.got("G")) == ([None], [])


def test_a_replace_counts_what_has_traded_and_follows_the_chain_of_ids():
    trade = answering(report("A", "F", "32=4|31=98|14=4"), report("S", "F", "32=4|31=98"))

    def script(peer, message):
        if message[35] == "D":
            return trade(peer, message)
        kind = "5" if message[35] == "G" else "4"
        return peer.send("8", f"37=OA|11={message[11]}|41={message[41]}|150={kind}|38={message[38]}|14=4")

    with Venue(script) as venue, adapter(f"fix://{venue.address}") as engine:
        engine.handle(order("A", visible="2"))
        engine.handle(order("S", "sell", "4"))
        assert engine.handle({"op": "revise", "id": "A", "quantity": "5"})["events"][0]["event"] == "revised"
        assert engine.handle({"op": "cancel", "id": "A"})["events"][0]["quantity"] == "5"
    (replace,), (cancel,) = venue.got("G"), venue.got("F")
    assert pick(replace, 41, 37, 38, 44, 1138) == ("A", "OA", "9", "98", "2")
    assert cancel[41] == replace[11] != cancel[11]


def test_an_ignored_cancel_is_an_error_only_while_the_order_lives():
    with Venue(lambda peer, sent: sent[35] == "D" and accepts(peer, sent)) as venue:  # noqa: SIM117
        with adapter(f"fix://{venue.address}", timeout=1) as engine:
            engine.handle(order("A"))
            assert engine.handle({"op": "cancel", "id": "B"}) == {"events": []}
            with pytest.raises(EngineError, match="no answer to the OrderCancelRequest for A"):
                engine.handle({"op": "cancel", "id": "A"})


def later(seconds, peer, *reports):
    threading.Timer(seconds, lambda: [peer.send("8", each) for each in reports]).start()


def test_an_answer_from_another_thread_is_waited_for():
    events = events_of(lambda peer, message: later(0.1, peer, report("A", "0")), order("A"), query="quiet=0")
    assert events == [{"event": "accepted", "id": "A"}]


def test_a_straggler_needs_the_quiet_period_and_is_never_lost():
    def script(peer, message):
        accepts(peer, message)
        later(0.2, peer, report("A", "4"))

    assert events_of(script, order("A", time_in_force="ioc"), query="quiet=0.5")[-1]["event"] == "cancelled"
    with Venue(script) as venue, adapter(f"fix://{venue.address}?quiet=0") as engine:
        engine.handle(order("A", time_in_force="ioc"))
        time.sleep(0.5)
        with pytest.raises(EngineError, match=r"for A came after the reply.*quiet"):
            engine.handle(order("B"))
    assert len(venue.got("D")) == 1


def test_a_gap_is_filled_before_the_reply_is_complete():
    def script(peer, message):
        if message[35] == "D":
            peer.number += 1
            peer.send("8", report("A", "4"))
        else:
            first = int(message[7])
            peer.send("8", "43=Y|" + report("A", "0"), number=first)
            peer.send("8", "43=Y|" + report("A", "4"), number=first + 1)
            peer.send("4", f"43=Y|123=Y|36={peer.number}", number=first + 2)

    assert [each["event"] for each in events_of(script, order("A"))] == ["accepted", "cancelled"]


def test_numbers_can_go_on_from_an_earlier_run_and_over_a_reconnection():
    def on_logon(peer, message):
        peer.number = 70 if len(venue.peers) == 1 else venue.peers[0].number
        peer.send("A", "98=0|108=30")

    with Venue(accepts, on_logon=on_logon) as venue:
        connect = fix_connector(Target(f"fix://{venue.address}?sequence=40", 5))
        for name in "AB":
            engine = connect()
            assert engine.handle(order(name))["events"] == [{"event": "accepted", "id": name}]
            engine.close()
    numbers = [int(each[34]) for peer in venue.peers for each in peer.received]
    assert numbers == list(range(40, 40 + len(numbers)))
    assert [each.get(141) for each in venue.got("A")] == [None, None]


def test_an_idle_session_is_kept_alive():
    with Venue(accepts) as venue, adapter(f"fix://{venue.address}?heartbeat=1") as engine:
        engine.handle(order("A"))
        venue.peers[0].send("1", "112=THERE")
        deadline = time.monotonic() + 5
        while len(venue.got("0")) < 2 and time.monotonic() < deadline:
            time.sleep(0.05)
    assert [each.get(112) for each in venue.got("0")][:2] == ["THERE", None]


def test_a_snapshot_is_put_in_order_and_names_only_our_orders():
    def script(peer, message):
        if message[35] != "V":
            return accepts(peer, message)
        entries = (
            "269=0|270=97|271=1|290=3|269=2|270=5|271=5|269=0|270=98|271=7|37=X|290=2|269=0|270=98|271=10|37=OA|290=1"
        )
        return peer.send("W", f"262={message[262]}|55=X|268=5|{entries}|269=1|270=0|271=0")

    with Venue(script) as venue, adapter(f"fix://{venue.address}") as engine:
        engine.handle(order("A"))
        book = engine.handle({"op": "book", "symbol": "X"})
    assert [tuple(each.values()) for each in book["bids"]] == [("A", "98", "10"), ("98", "7"), ("97", "1")]
    assert book["offers"] == []


def test_without_market_data_the_book_is_what_the_engine_reported():
    book = {"op": "book", "symbol": "X"}
    with Venue(answering(report("S", "0", "151=3"))) as venue:
        with adapter(f"fix://{venue.address}") as engine:
            for each in (order("A"), order("B", price="99"), order("C"), order("S", "sell", price="100")):
                engine.handle(each)
            assert engine.handle(book) == {
                "bids": [{"price": "99", "quantity": "10"}, {"price": "98", "quantity": "20"}],
                "offers": [{"price": "100", "quantity": "3"}],
            }
            engine.handle(order("I", visible="1"))
            assert "iceberg" in engine.handle(book)["unsupported"]
        with adapter(f"fix://{venue.address}?book=market-data") as engine:
            assert "refused" in engine.handle(book)["error"]


@pytest.mark.parametrize("script", [accepts, lambda peer, message: None], ids=["refuses", "ignores"])
def test_an_engine_need_not_know_the_control_message(script):
    with Venue(script) as venue, adapter(f"fix://{venue.address}") as engine:
        assert "matchproof.toml" in engine.handle({"op": "hello", "protocol": 1})["error"]
        assert "advance" in engine.handle({"op": "advance", "time": "2013-06-03T14:00:00Z"})["unsupported"]
        assert "cabinet" in engine.handle(order("A", type="cabinet"))["unsupported"]
    assert (len(venue.got("UMP")), venue.got("D")) == (1, [])


def test_tls_checks_the_certificate(tmp_path):
    needs(shutil.which("openssl"), "openssl")
    pem = tmp_path / "both.pem"
    words = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext"
    command = ["openssl", *words.split(), "subjectAltName=IP:127.0.0.1", "-keyout", "-"]
    pem.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=pem)
    context.load_cert_chain(pem)
    context.verify_mode = ssl.CERT_REQUIRED
    with fix_server(tls=context) as url:
        with adapter(f"{url}?client_cert={pem}", ca_bundle=pem) as engine:
            assert engine.handle(order("A", symbol="PLAIN"))["events"] == [{"event": "accepted", "id": "A"}]
        with adapter(f"{url}?tls=true") as engine, pytest.raises(EngineError, match="CERTIFICATE_VERIFY_FAILED"):
            engine.handle(order("A"))
        with adapter(url, ca_bundle=pem) as engine, pytest.raises(EngineError, match="connection"):
            engine.handle(order("A"))


@pytest.mark.parametrize(
    ("rest", "problem"),
    [
        ("", "fix://HOST:PORT"),
        (":99999", "fix://HOST:PORT"),
        (":1?verison=4.2", "Nearest: version"),
        (":1?version=4.3", "one of 5.0SP2, 4.4, 4.2"),
        (":1?password=hunter2", "password_env"),
        (":1?password_env=NO_SUCH_VARIABLE", "holds no password"),
        (":1?quiet=nan", "below the timeout"),
        (":1?quiet=30", "below the timeout"),
        (":1?heartbeat=0", "whole number"),
        (":1?sender=a%01b", "printable"),
        (":1?tag.visible=44", "sets itself"),
        (":1?tag.visible=388", "both tag 388"),
        (":1?order.x=1", "tag number"),
        (":1?cancel.34=none", "sets itself"),
        (":1?new.38=none", "sets itself"),
        (":1?new.59=1", "Set time_in_force"),
        (":1?rate=0", "requests a second"),
        (":1?replace_quantity=left", "one of total, open"),
        (":1?instrument.48=1", "instrument.SYMBOL.TAG"),
        (":1?instrument.X.55=none", "beside another field"),
        (":1?sell.sendr=B", "Nearest: sell.sender"),
        (":1?sell.order.1=B", "first one again"),
        (":1?md.port=70000", "port number"),
        (":1?md.password=hunter2", "password_env"),
        (":1?client_cert=no-such.pem", "Cannot read client_cert"),
    ],
)
def test_a_wrong_setting_is_named_before_any_connection(rest, problem):
    with pytest.raises(MatchproofError, match=problem):
        fix_connector(Target(f"fix://127.0.0.1{rest}"))
