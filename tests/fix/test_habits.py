"""`matchproof run` against gateways with the habits of real ones, set up as docs/fix.md says."""

import base64
import json
import re

import pytest

from tests.conftest import ROOT
from tests.fix.gateway import Gateway
from tests.fix.gateway_config import BY_MATURITY, BY_SECURITY_ID, describe
from tests.fix.gateway_faults import WRONG_REPORTS, HidesTheLastOrder, LastInFirstOut

pytestmark = pytest.mark.slow


def only(*ids):
    return [word for each in ids for word in ("--only", each)]


QUEUE = only("fnd-time")
SAMPLE = QUEUE + only(
    "fnd-cancel-after-fill/price-time/mirrored",
    "fnd-gone-cancel/filled/price-time/mirrored",
    "fnd-revise-after-fill/less/price-time/mirrored",
    "fnd-ioc-part/price-time/mirrored",
    "fnd-quantity/zero/price-time/mirrored",
    "fix-leaves-replaced/price-time/mirrored",
)
REPORTS = only(
    *(
        f"fix-{name}/price-time/mirrored"
        for name in ("order", "order-replaced", "cum", "leaves", "leaves-replaced", "status", "average", "exec-id")
    )
)
AMEND = {"replace_message": "XAK", "replace_reject": "XAR", "replace_quantity": "open"}
BARE_AMEND = AMEND | {f"replace.{tag}": "none" for tag in (40, 44, 54, 59, 60)} | {"tag.trader": "none"}

# What the gateway does, and the settings for it.
HABITS = {
    "none": ({}, {}),
    "fix-4.2": ({"version": "4.2"}, {}),
    "fix-5.0": ({"version": "5.0SP2"}, {}),
    "one-trader": ({"trader": "DESK"}, {"sender": "DESK"}),
    "account": ({"account": "AC1"}, {"order.1": "AC1"}),
    "required-tags": ({"required": {"D": 100, "F": 1, "G": 21}}, {"new.100": "X", "cancel.1": "A", "replace.21": 1}),
    "validation": ({"validates": True, "required": {"D": 100}}, {"new.100": "X", "cancel.38": "none"}),
    "open-replace": ({"replace": "open"}, {"replace_quantity": "open"}),
    "open-replace-afresh": ({"replace": "open-afresh"}, {"replace_quantity": "open"}),
    "cut-order-qty": ({"cuts_order_qty": True}, {}),
    "own-ids-cite-its": ({"own_ids": "its"}, {}),
    "own-ids-cite-ours": ({"own_ids": "ours"}, {}),
    "no-market-data": ({"books": None}, {}),
    "by-price": ({"books": "price"}, {}),
    "listed": ({"queue": "listed"}, {"queue": "listed"}),
    "shuffled": ({"queue": "shuffled"}, {}),
    "last-fragment": ({"fragments": "last"}, {}),
    "counted-fragments": ({"fragments": "total", "version": "5.0SP2"}, {}),
    "unmarked-fragments": ({"fragments": "unmarked"}, {}),
    "increments-by-order": ({"streams": True}, {}),
    "increments-by-price": ({"streams": True, "books": "price"}, {"book": "subscription"}),
    "lagging-by-order": ({"streams": True, "lag": 0.02}, {"book": "subscription"}),
    "lagging-by-price": ({"streams": True, "books": "price", "lag": 0.02}, {}),
    "security-id": ({"names": "security-id"}, BY_SECURITY_ID),
    "maturity": ({"names": "maturity", "version": "4.2"}, BY_MATURITY),
    "uuids": ({"uuids": True}, {"cl_ord_id": "uuid"}),
    "no-day": ({"no_day": True}, {"time_in_force": "gtc"}),
    "amend": ({"amends": True, "replace": "open"}, AMEND),
    "bare-amend": ({"amends": True, "replace": "open", "validates": True}, BARE_AMEND | {"cancel.38": "none"}),
    "self-trade-prevention": ({"prevents_self_trades": True}, {"sell.sender": "SELLER"}),
    "sequence-resets": ({"resets_after": 3}, {}),
}
SLOW_HABITS = {
    "throttle": ({"rate": 10, "version": "5.0SP2"}, {"rate": 20}),
    "throttle-in-text": ({"rate": 10, "throttle": "text"}, {"rate": 20}),
    "late-fills": ({"late_fills": 0.02}, {"quiet": 0.15}),
}


def assert_conforms(result):
    assert result.exit_code == 0, result.output
    assert set(result.statuses.values()) == {"passed"}, result.output


def assert_fails(result):
    assert result.exit_code == 1, result.output
    assert "failed" in result.statuses.values() and "errored" not in result.statuses.values(), result.output


def assert_no_verdict(result, *words):
    assert result.exit_code == 2, result.output
    assert "DOES NOT CONFORM" not in result.output and "failed" not in result.statuses.values(), result.output
    assert all(word in result.output for word in words), result.output


@pytest.fixture
def examine(run):
    """Run some scenarios on a new gateway. The result has that `gateway`."""

    def examine(scenarios, habits, settings=None, engine=None, more=""):
        with Gateway(engine, **habits) as gateway:
            port = {"md.port": gateway.market_data_port} if gateway.habits.market_data_port else {}
            describe(gateway, port | (settings or {}), more=more)
            result = run(*scenarios)
        result.gateway = gateway
        return result

    return examine


@pytest.mark.parametrize("name", HABITS | SLOW_HABITS)
def test_a_sound_engine_conforms(examine, name):
    result = examine(SAMPLE if name in HABITS else QUEUE, *(HABITS | SLOW_HABITS)[name])
    assert_conforms(result)
    assert not result.gateway.resting()


@pytest.mark.parametrize("name", HABITS | SLOW_HABITS)
def test_a_faulty_engine_does_not(examine, name):
    result = examine(only("fnd-time/mirrored"), *(HABITS | SLOW_HABITS)[name], engine=LastInFirstOut())
    assert_fails(result)
    assert not result.gateway.resting()


@pytest.mark.parametrize("streams", [False, True])
def test_market_data_on_its_own_port(examine, streams):
    habits = {"market_data_port": True, "streams": streams}
    result = examine(SAMPLE, habits)
    assert_conforms(result)
    assert bool(result.gateway.market_data.increments) == streams
    assert_fails(examine(only("fnd-time/mirrored"), habits, engine=LastInFirstOut()))


@pytest.mark.parametrize(
    "habits",
    [{"books": "price"}, {"queue": "shuffled"}, {"fragments": "unmarked"}, {"streams": True, "market_data_port": True}],
    ids=lambda habits: "-".join(habits),
)
def test_market_data_that_leaves_an_order_out_fails(examine, habits):
    assert_fails(
        examine(
            only("fnd-rests-apart/price-time/mirrored", "fnd-cancel-place/middle/price-time/mirrored"),
            habits,
            engine=HidesTheLastOrder(),
        )
    )


def test_entries_that_are_said_to_be_listed_in_queue_order_are_held_to_it(examine):
    assert_fails(examine(only("fnd-cancel-place"), {"queue": "shuffled"}, {"queue": "listed"}))


def test_a_total_replace_draws_no_advice_about_open_ones(examine):
    result = examine(only("fnd-revise-invalid", "fnd-revise-after-fill", "fnd-revise-crosses"), {})
    assert result.exit_code == 0 and "replace_quantity" not in result.output, result.output


UNSET = {
    "throttle": ({"rate": 2, "version": "5.0SP2"}, "rate"),
    "throttle-in-fix-4.4": ({"rate": 2}, "rate"),
    "throttle-in-text": ({"rate": 2, "throttle": "text"}, "rate"),
    "not-authorised": ({"trader": "DESK"}, "sender"),
    "unknown-account": ({"account": "AC1"}, "order.1"),
    "tag-of-an-order": ({"required": {"D": 100}}, "new.100"),
    "tag-of-a-replace": ({"required": {"G": 21}}, "replace.21"),
    "security-id": ({"names": "security-id"}, "instrument."),
    "maturity": ({"names": "maturity"}, "instrument."),
    "uuids": ({"uuids": True}, "cl_ord_id"),
    "no-day": ({"no_day": True}, "time_in_force"),
    "amend": ({"amends": True}, "replace_message"),
    "late-fills": ({"late_fills": 0.3}, "quiet"),
}


@pytest.mark.parametrize("name", UNSET)
def test_without_its_setting_a_habit_gives_no_verdict(examine, name):
    habits, setting = UNSET[name]
    result = examine(SAMPLE, habits)
    assert_no_verdict(result, setting)
    assert not result.gateway.resting()


@pytest.mark.parametrize(
    ("habits", "setting"),
    [
        ({"replace": "open"}, "replace_quantity=open"),
        ({"replace": "open-afresh"}, "replace_quantity=open"),
        ({"prevents_self_trades": True}, "sell.sender"),
    ],
    ids=["open-replace", "open-replace-afresh", "self-trade-prevention"],
)
def test_a_habit_that_looks_like_a_fault_has_its_setting_named(examine, habits, setting):
    result = examine(only("fnd-revise-after-fill/less/price-time/mirrored"), habits)
    assert result.exit_code != 0 and setting in result.output, result.output
    assert not result.gateway.resting()


def test_a_field_is_refused_where_it_is_not_defined(examine):
    result = examine(SAMPLE, {"validates": True}, {"new.100": "X", "replace.100": "X", "cancel.38": "none"})
    assert_no_verdict(result, "replace.100")
    assert not result.gateway.resting()


@pytest.mark.parametrize(
    ("habits", "words"),
    [({"refuses_cancels": True}, []), ({"required": {"F": 1}}, ["cancel.1"]), ({"validates": True}, ["cancel.38"])],
    ids=["switched-off", "required-tag", "undefined-tag"],
)
def test_orders_that_cannot_be_cancelled_are_named_as_the_suites_own(examine, habits, words):
    result = examine(only("fnd-rests-apart"), habits)
    left = [result.gateway.desk.orders[entry["id"]].cl_ord_id for entry in result.gateway.resting()]
    assert left
    assert_no_verdict(result, *words, *left)
    assert "someone else" not in result.output


def broken(result):
    return set(result.report["coverage"]["broken"])


@pytest.mark.parametrize("name", WRONG_REPORTS)
def test_a_wrong_report_fails_under_its_clause(examine, name):
    clause, fault = WRONG_REPORTS[name]
    result = examine(REPORTS, {"fault": fault})
    assert_fails(result)
    assert broken(result) == {clause}, result.output
    assert not result.gateway.resting()


@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("side", "4.2"),
        ("new-on-fills", "5.0SP2"),
        ("cum-qty-one-too-many", "4.4"),
        ("cum-qty-forgotten-on-a-cancel", "4.4"),
    ],
)
def test_a_wrong_report_fails_any_scenario_unless_its_clause_is_waived(examine, name, version):
    clause, fault = WRONG_REPORTS[name]
    habits, waiver = {"fault": fault, "version": version}, f'[waivers]\n{clause} = "Known"'
    scenario = only("fnd-cancel-after-fill/price-time/mirrored")
    result = examine(scenario, habits)
    assert_fails(result)
    assert broken(result) == {clause}, result.output
    waived = examine(scenario, habits, more=waiver)
    assert waived.exit_code == 0 and clause in waived.output, waived.output
    assert_fails(examine(QUEUE, habits, engine=LastInFirstOut(), more=waiver))


def test_the_rulebook_of_a_broken_clause_is_not_called_untested(examine):
    result = examine(QUEUE, {"fault": WRONG_REPORTS["side"][1]})
    assert not re.search("FIX execution reports +not tested", result.output), result.output


PASSPHRASE, SECRET = "open-sesame-2718", b"a secret of thirty-two bytes ...."


@pytest.fixture(params=["hmac", "ed25519"])
def signing(request, tmp_path, monkeypatch):
    """The habits of a gateway that wants a signed logon, and the settings that sign it."""
    monkeypatch.setenv("MATCHPROOF_TOKEN", PASSPHRASE)
    settings = {"username": "KEY", "logon_hook": f"{ROOT / 'examples/fix/logons.py'}:with_{request.param}"}
    if request.param == "hmac":
        monkeypatch.setenv("FIX_SECRET", base64.b64encode(SECRET).decode())
        return {"version": "5.0SP2", "signature": ("hmac", SECRET), "password": PASSPHRASE}, settings
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
    from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

    key = Ed25519PrivateKey.generate()
    (tmp_path / "key.pem").write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    monkeypatch.setenv("FIX_KEY_FILE", str(tmp_path / "key.pem"))
    return {"signature": ("ed25519", key.public_key())}, settings


def assert_keeps_secrets(result, trace):
    signatures = [message[96] for message in result.gateway.received if 96 in message]
    written = result.output + json.dumps(result.report) + (trace.read_text() if trace.exists() else "")
    assert signatures
    assert not [each for each in (PASSPHRASE, base64.b64encode(SECRET).decode(), *signatures) if each in written]


def test_a_signed_logon(examine, signing, tmp_path):
    trace = tmp_path / "trace.jsonl"
    sound = examine([*SAMPLE, "--trace", trace], *signing)
    assert_conforms(sound)
    assert_keeps_secrets(sound, trace)
    faulty = examine([*QUEUE, "--trace", trace, "-v"], *signing, engine=LastInFirstOut())
    assert_fails(faulty)
    assert_keeps_secrets(faulty, trace)


def test_each_session_signs_its_own_logon(examine, signing):
    habits, settings = signing
    habits |= {"prevents_self_trades": True, "market_data_port": True}
    assert_conforms(examine(QUEUE, habits, settings | {"sell.sender": "SELLER", "md.sender": "WATCHER"}))


def test_an_unsigned_logon_gives_no_verdict(examine, signing):
    assert_no_verdict(examine(QUEUE, signing[0], {"username": "KEY"}), "Invalid signature")


def test_secrets_that_a_refusal_echoes_are_hidden(examine, signing, tmp_path):
    (habits, settings), trace = signing, tmp_path / "trace.jsonl"
    result = examine([*QUEUE, "--trace", trace], habits | {"password": "another", "echoes_logon": True}, settings)
    assert_no_verdict(result, "Invalid signature")
    assert_keeps_secrets(result, trace)
