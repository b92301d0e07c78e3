"""The session layer's rules for duplicates, resets and clocks, at the server and at the suite's end."""

from datetime import UTC, datetime, timedelta

import pytest

from matchproof.errors import GatewayStop
from tests.fix.support import Peer, Venue, adapter, fix_server, order, pick, report


def stamp(seconds=0):
    return (datetime.now(UTC) + timedelta(seconds=seconds)).strftime("%Y%m%d-%H:%M:%S")


@pytest.fixture
def peer():
    with fix_server() as url, Peer.connect(url) as peer:
        assert peer.log_on()[35] == "A"
        yield peer


def test_a_duplicate_gap_fill_that_is_too_low_is_ignored(peer):
    peer.send("4", f"43=Y|122={stamp(-1)}|123=Y|36=20", number=1)
    assert peer.ask("0", "") == []


@pytest.mark.parametrize("fields", ["36=1", "123=N|36=1"])
def test_a_reset_that_goes_back_is_rejected_and_the_session_goes_on(peer, fields):
    peer.send("4", fields, number=0)
    assert pick(peer.read(), 35, 45, 371, 372, 373) == ("3", "0", "36", "4", "5")
    assert peer.ask("0", "") == []


def test_a_gap_fill_that_fills_nothing_is_rejected_and_counted(peer):
    (reject,) = peer.ask("4", "123=Y|36=2")
    assert pick(reject, 35, 45, 373) == ("3", "2", "5")


def test_a_logon_in_mid_session_resets_both_numbers(peer):
    for _ in range(3):
        peer.ask("0", "")
    peer.number = 1
    assert pick(peer.log_on(), 35, 34, 141) == ("A", "1", "Y")
    peer.send("1", "112=AGAIN")
    assert pick(peer.read(), 35, 34, 112) == ("0", "2", "AGAIN")


@pytest.mark.parametrize("seconds", [-125, 125])
def test_a_sending_time_that_is_off_gets_a_reject_and_a_logout(peer, seconds):
    peer.clock = stamp(seconds)
    peer.send("0")
    assert [pick(peer.read(), 35, 45, 373) for _ in range(2)] == [("3", "2", "10"), ("5", None, None)]


def test_one_that_is_nearly_off_is_taken(peer):
    peer.clock = stamp(-100)
    assert peer.ask("0", "") == []


def test_a_duplicate_cannot_have_been_sent_later_than_now(peer):
    peer.send("0", f"43=Y|122={stamp(10)}", number=1)
    assert [pick(peer.read(), 35, 373) for _ in range(2)] == [("3", "10"), ("5", None)]


def test_a_logon_from_another_day_is_turned_away():
    with fix_server() as url, Peer.connect(url) as peer:
        peer.clock = "20010101-00:00:00"
        answer = peer.log_on()
    assert answer[35] == "5"
    assert "SendingTime" in answer[58]


def accepted(script, query=""):
    """What the venue received, once the suite has had two orders accepted."""
    with Venue(script) as venue, adapter(f"fix://{venue.address}?control=false&{query}") as engine:
        for name in "AB":
            assert engine.handle(order(name))["events"] == [{"event": "accepted", "id": name}]
    return venue


def after_the_first(misbehave):
    def script(peer, message):
        if message[35] == "D":
            if message[11] == "A":
                misbehave(peer)
            peer.send("8", report(message[11], "0"))

    return script


def test_the_suite_ignores_a_duplicate_gap_fill():
    accepted(after_the_first(lambda peer: peer.send("4", "43=Y|123=Y|36=50", number=1)))


def test_the_suite_rejects_a_reset_that_goes_back():
    (reject,) = accepted(after_the_first(lambda peer: peer.send("4", "36=1", number=0))).got("3")
    assert pick(reject, 371, 373) == ("36", "5")


def test_the_suite_answers_a_reset_in_mid_session():
    def reset(peer):
        peer.number = 1
        peer.send("A", "98=0|108=30|141=Y")

    def on_logon(peer, message):
        if message is peer.received[0]:
            peer.send("A", "98=0|108=30")

    with Venue(after_the_first(reset), on_logon=on_logon) as venue, adapter(f"fix://me:pw@{venue.address}") as engine:
        assert [engine.handle(order(name))["events"][0]["event"] for name in "AB"] == ["accepted"] * 2
    assert [pick(each, 34, 141, 554) for each in venue.got("A")] == [("1", "Y", "pw")] * 2


def test_a_gateway_with_another_clock_needs_a_setting():
    script = after_the_first(lambda peer: setattr(peer, "clock", "20130603-14:00:00"))
    with pytest.raises(GatewayStop, match="clock_skew=none"):
        accepted(script)
    accepted(script, "clock_skew=none")
