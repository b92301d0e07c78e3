"""`serve --fix`, for a member's own client and for the suite."""

import json

import pytest

from matchproof.runner.loading import rulebook_scenarios
from matchproof.runner.replaying import replay
from matchproof.selftest.faults.catalogue import faults
from tests.conftest import invoke, serving
from tests.fix.support import Peer, examine, fix_server, not_passed, pick

STS_FIX = [each for each in rulebook_scenarios() if "STS-fix" in each.clauses]


@pytest.fixture
def url():
    with fix_server() as url:
        yield url


@pytest.fixture
def firm(url):
    with Peer.connect(url) as peer:
        peer.log_on()
        yield peer


def limit(name, side, lots, price, more="55=PLAIN"):
    return f"11={name}|54={side}|38={lots}|40=2|44={price}|60=20151020-14:00:00|{more}"


@pytest.mark.slow
def test_the_command_serves_the_suite_with_no_configuration(run):
    with serving("--fix", "0") as url:
        result = run("--engine", url, "--clause", "STS", "--clause", "MET-8.1", "--strict")
    assert result.exit_code == 0
    assert set(result.statuses.values()) == {"passed"}


@pytest.mark.slow
def test_every_scenario_passes_over_fix(url):
    results = examine(url, rulebook_scenarios())
    assert not_passed(results) == []


FAULTS = [each for each in faults().values() if each.clause != "ORD-feed" and not each.clause.startswith("FIX-")]


@pytest.mark.parametrize("fault", FAULTS[::25], ids=lambda fault: fault.id)
def test_a_fault_is_caught_through_fix_as_it_is_directly(fault):
    own = [each for each in rulebook_scenarios() if each.binding and fault.clause in each.clauses]
    catching = next(each for each in own if next(iter(replay([each], fault.engine))).status != "passed")
    with fix_server(fault.engine) as url:
        assert examine(url, [catching], timeout=2)[0].status in ("failed", "errored")


@pytest.mark.parametrize(
    ("settings", "status"),
    [
        ({}, "passed"),
        ({"value.discretion": "0", "value.discretion_offset": "0.125"}, "passed"),
        ({"tag.discretion": "9001"}, "failed"),
    ],
)
def test_sts_fix_passes_only_in_the_discretion_tags(settings, status):
    query = "&".join(f"{key}={value}" for key, value in settings.items())
    examples = [each for each in rulebook_scenarios() if "STS-example-10y" in each.clauses]
    with fix_server(remapping=settings.items()) as url:
        assert {each.status for each in examine(f"{url}?{query}", examples)} == {"passed"}
        assert {each.status for each in examine(f"{url}?{query}", STS_FIX)} == {status}


@pytest.mark.slow
@pytest.mark.parametrize("version", ["4.4", "4.2"])
def test_the_older_versions_carry_each_clause(url, version):
    scenarios = {clause: each for each in rulebook_scenarios() for clause in each.clauses}
    results = examine(
        f"{url}?version={version}", [scenarios[each] for each in scenarios.keys() - {"STS-fix", "FND-deep"}]
    )
    assert not_passed(results) == []


def test_sts_fix_is_not_shown_by_an_older_version(url):
    assert {each.status for each in examine(f"{url}?version=4.4", STS_FIX)} == {"skipped"}


def test_two_members_split_the_spread(url, firm):
    flagged = "55=USD-SWAP-SPREAD-10Y|388=4|389=0"
    firm.ask("D", limit("1", 1, 101, "7.25", flagged))
    with Peer.connect(url, "OTHER", "4.2") as other:
        other.log_on()
        theirs = other.ask("D", limit("1", 2, 101, "7.5", flagged))
    ours = firm.ask("0", "")
    assert [pick(each, 150, 39, 32, 151) for each in ours] == [("F", "1", "50.5", "50.5"), ("F", "2", "50.5", "0.0")]
    assert ({each[31] for each in ours}, float(ours[-1][6])) == ({"7.25", "7.5"}, 7.375)
    assert [each[150] for each in theirs] == ["0", "1", "2"]


@pytest.mark.parametrize(("date", "to_first"), [("2013-05-28", "24"), ("2013-05-29", "30")])
def test_the_date_chooses_the_rule(date, to_first):
    """Two bids of 32 share 32 lots: 1 - (1/2)^2 of them to the first before the change, 1 - (1/2)^4 after."""
    with fix_server(date=date) as url, Peer.connect(url) as firm:
        firm.log_on()
        for name in "AB":
            firm.ask("D", limit(name, 1, 32, 98, "55=SHORT-STERLING"))
        reports = firm.ask("D", limit("S", 2, 32, 98, "55=SHORT-STERLING"))
    assert [each[14] for each in reports if each[11] == "A"][-1] == to_first
    assert reports[0][60].startswith(date.replace("-", ""))


def test_an_orders_life(firm):
    firm.ask("D", limit("A", 1, 10, 98))
    firm.ask("D", limit("B", 1, 5, 98))
    firm.ask("D", limit("S", 2, 4, 98))
    (replaced,) = firm.ask("G", "41=A|" + limit("A2", 1, 7, 98))
    assert pick(replaced, 150, 11, 41, 38, 14, 151) == ("5", "A2", "A", "7", "4", "3")
    (snapshot,) = firm.ask("V", "262=1|263=0|264=1|266=Y|267=1|269=0|146=1|55=PLAIN")
    assert pick(snapshot, 268, 270, 271, 37) == ("1", "98", "8", None)
    assert pick(firm.ask("H", "11=A2|55=PLAIN|54=1")[0], 150, 39, 151) == ("I", "1", "3")
    assert pick(firm.ask("F", "11=A3|41=A2|55=PLAIN|54=1")[0], 150, 41, 151) == ("4", "A2", "0")
    assert pick(firm.ask("F", "11=A4|41=A3|55=PLAIN|54=1")[0], 35, 39, 102, 434) == ("9", "4", "0", "1")


@pytest.mark.parametrize(
    ("kind", "fields", "answer", "words"),
    [
        ("D", limit("B", 1, 10, "98.001"), "8", "multiple of the tick"),
        ("D", limit("A", 1, 10, 98), "8", "the id A is taken"),
        ("D", limit("B", 1, 10, 98, "55=GOLD"), "8", "user_id"),
        ("D", limit("B", 1, "1e3", 98), "3", "OrderQty (38) is not a plain decimal"),
        ("D", limit("B", 5, 1, 98), "3", "Side (54) should be one of 1, 2"),
        ("D", limit("B", 1, 1, 98, ""), "3", "Symbol (55) is missing"),
        ("D", limit("B", 1, 1, 98, "55=PLAIN|388=1"), "3", "should be 4"),
        ("D", limit("B", 1, 1, 98, "55=PLAIN|388=4|389=1"), "3", "absent or 0"),
        ("G", "41=A|" + limit("B", 2, 5, 98), "9", "cannot change Side"),
        ("F", "11=A|41=A", "9", "ClOrdID is taken"),
        ("F", "11=B|41=Z", "9", "no such order"),
        ("V", "262=1|263=1", "Y", "only snapshots"),
        ("V", "262=1|263=0|264=0|267=3|269=0|146=1|55=PLAIN", "3", "does not count"),
        ("R", "131=1", "j", "not served"),
        ("UMP", "58={", "3", "not JSON"),
        ("UMP", '58={"op": "cancel", "id": "A"}', "UMP", "travel as FIX"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(firm, kind, fields, answer, words):
    firm.ask("D", limit("A", 1, 10, 98))
    (reply,) = firm.ask(kind, fields)
    assert reply[35] == answer
    assert words in reply[58]
    assert pick(firm.ask("V", "262=1|263=0|264=0|267=2|269=0|269=1|146=1|55=PLAIN")[0], 268, 271) == ("1", "10")


def test_a_member_cannot_reach_anothers_order_and_a_suite_run_leaves_it_alone(url, firm):
    firm.ask("D", limit("A", 1, 10, 98))
    with Peer.connect(url, "OTHER") as other:
        other.log_on()
        assert other.ask("F", "11=B|41=A|55=PLAIN|54=1")[0][35] == "9"
    assert {each.status for each in examine(url, STS_FIX)} == {"passed"}
    assert firm.ask("H", "11=A|55=PLAIN|54=1")[0][151] == "10"


def test_fills_missed_while_away_are_resent(url, firm):
    firm.ask("D", limit("A", 1, 10, 98))
    firm.send("5")
    missed = int(firm.read()[34]) + 1
    with Peer.connect(url, "OTHER") as other, Peer.connect(url) as again:
        other.log_on()
        other.ask("D", limit("S", 2, 4, 98))
        again.number = firm.number
        assert int(again.log_on("98=0|108=30")[34]) == missed + 1
        fill, gap_fill = again.ask("2", f"7={missed}|16=0")
    assert pick(fill, 34, 43, 11, 32) == (str(missed), "Y", "A", "4")
    assert pick(gap_fill, 35, 123, 36) == ("4", "Y", str(missed + 2))


def test_orders_are_taken_once_and_in_order_across_a_gap(firm):
    firm.send("D", limit("B", 1, 1, 98), number=3)
    assert pick(firm.read(), 35, 7) == ("2", "2")
    for name, number in (("A", 2), ("B", 3)):
        firm.send("D", "43=Y|" + limit(name, 1, 1, 98), number=number)
    firm.number = 4
    assert [pick(each, 11, 150) for each in firm.ask("0", "")] == [("A", "0"), ("B", "0")]


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda firm: firm.send("0", number=1), "too low"),
        (lambda firm: firm.socket.sendall(firm.frame("0").replace(b"FIRM", b"FORM")), "checksum"),
        (lambda firm: firm.send("A", "98=0|108=30"), "second Logon"),
    ],
)
def test_a_broken_session_is_logged_out_with_the_reason(firm, mistake, words):
    mistake(firm)
    assert words in firm.read()[58]
    with pytest.raises(EOFError):
        firm.read()


def test_a_second_connection_does_not_displace_the_first(url, firm):
    with Peer.connect(url) as twin:
        assert "logged on already" in twin.log_on()[58]
    assert firm.ask("D", limit("A", 1, 10, 98))[0][150] == "0"


def test_a_silent_client_is_tested_and_then_logged_out(url):
    with Peer.connect(url) as firm:
        firm.log_on("98=0|108=1")
        kinds = list(iter(lambda: firm.read()[35], "5"))
    assert {"0", "1"} == set(kinds)


def test_a_market_can_come_from_a_file(tmp_path):
    file = tmp_path / "market.json"
    file.write_text(json.dumps({"instruments": [{"symbol": "Z", "contract": "plain", "tick": "5"}]}))
    with serving("--fix", "0", "--market", file, "--remap", "tag.visible=210") as url, Peer.connect(url) as firm:
        firm.log_on()
        assert [firm.ask("D", limit(price, 1, 9, price, "55=Z|210=2"))[0][150] for price in (98, 95)] == ["8", "0"]
        assert firm.ask("V", "262=1|263=0|264=0|267=1|269=0|146=1|55=Z")[0][271] == "2"


@pytest.mark.parametrize(
    ("words", "problem"),
    [
        ("--fix 0 --date 2013-02-30", "neither YYYY-MM-DD"),
        ("--fix 0 --market no-such.json", "Cannot read"),
        ("--fix 0 --remap visible=1", "tag.NAME=NUMBER"),
        ("--fix 0 --remap tag.visibel=1", "Nearest: tag.visible"),
        ("--fix 0 --tls-cert no-such.pem", "Cannot read a certificate"),
        ("--fix 0 --stdio", "Choose one"),
        ("--stdio --date 2013-06-03", "--date goes with --fix"),
    ],
)
def test_bad_usage(words, problem):
    result = invoke("serve", *words.split())
    assert result.exit_code == 2
    assert problem in result.output
