"""`matchproof smoke` finds a gateway's habits, and the settings that it prints work."""

import re
import tomllib

import pytest

from tests.conftest import invoke
from tests.fix.gateway import Gateway
from tests.fix.gateway_config import CAPABILITIES, describe
from tests.fix.gateway_faults import WRONG_REPORTS

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("run")]  # the fixture, for its empty folder


def smoke(habits, settings=None, capabilities=CAPABILITIES):
    with Gateway(**habits) as gateway:
        describe(gateway, settings, capabilities)
        result = invoke("smoke")
    result.left = gateway.resting()
    return result


def printed_settings(result):
    table = re.search(r"^ +\[fix\]\n(?: +.+\n)+", result.output, re.MULTILINE)
    assert table, result.output
    return dict(flattened(tomllib.loads(table[0])["fix"]))


def flattened(table, prefix=""):
    for key, value in table.items():
        yield from flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]


def assert_they_work(run, habits, settings, capabilities, *ids):
    with Gateway(**habits) as gateway:
        describe(gateway, settings, capabilities)
        result = run(*(word for each in ids for word in ("--only", each)))
    assert result.exit_code == 0 and set(result.statuses.values()) == {"passed"}, result.output


@pytest.mark.parametrize(
    ("habits", "remark"),
    [
        ({"version": "4.2"}, "snapshot by order"),
        ({"version": "5.0SP2", "books": "price", "fragments": "total"}, "snapshot by price, in fragments"),
        ({"streams": True, "lag": 0.01}, "subscription by order"),
        ({"queue": "shuffled"}, "queue=listed"),
        ({"books": None, "resets_after": 5}, "execution reports"),
        ({"own_ids": "ours", "cuts_order_qty": True}, "OrigClOrdID"),
    ],
    ids=["fix-4.2", "fragments", "subscription", "unnumbered", "no-market-data", "own-ids"],
)
def test_habits_that_need_no_setting_are_described(habits, remark):
    result = smoke(habits)
    assert result.exit_code == 0 and remark in result.output and "[fix]" not in result.output, result.output
    assert not result.left


def test_a_gateway_whose_replace_is_the_total_gets_no_advice_about_open_ones():
    result = smoke({})
    assert result.exit_code == 0 and "replace_quantity" not in result.output, result.output


@pytest.mark.parametrize(
    ("habits", "keys"),
    [
        ({"uuids": True}, {"cl_ord_id"}),
        ({"no_day": True}, {"time_in_force"}),
        ({"replace": "open"}, {"replace_quantity"}),
        ({"required": {"D": 21, "G": 21}}, {"new.21", "replace.21"}),
        ({"validates": True}, {"cancel.38"}),
        (
            {"version": "4.2", "uuids": True, "no_day": True, "validates": True, "replace": "open-afresh"},
            {"cl_ord_id", "time_in_force", "cancel.38", "replace_quantity"},
        ),
    ],
    ids=["uuids", "no-day", "open-replace", "required-tags", "validation", "several"],
)
def test_the_printed_settings_work(run, habits, keys):
    result = smoke(habits)
    settings = printed_settings(result)
    assert (result.exit_code, set(settings), result.left) == (1, keys, []), result.output
    assert_they_work(run, habits, settings, CAPABILITIES, "fnd-time", "fnd-revise-after-fill/less/price-time")


def test_with_its_settings_a_gateway_is_ready():
    habits = {"uuids": True, "no_day": True, "replace": "open"}
    result = smoke(habits, printed_settings(smoke(habits)))
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize(
    ("habits", "key"),
    [({"rate": 10, "throttle": "text"}, "rate"), ({"late_fills": 0.03}, "quiet")],
    ids=["rate", "quiet"],
)
def test_it_finds_the_pace(run, habits, key):
    result = smoke(habits, capabilities=["price-time"])
    settings = printed_settings(result)
    assert (result.exit_code, set(settings), result.left) == (1, {key}, []), result.output
    assert_they_work(run, habits, settings, ["price-time"], "fnd-time/mirrored")


@pytest.mark.parametrize(
    ("habits", "setting"),
    [
        ({"trader": "DESK"}, "sender"),
        ({"account": "AC1"}, "order.1"),
        ({"required": {"D": 100}}, "new.100"),
        ({"names": "security-id"}, "instrument."),
        ({"names": "security-id", "books": None}, "instrument."),
        ({"amends": True}, "replace_message"),
        ({"prevents_self_trades": True}, "sell.sender"),
        ({"password": "another"}, "password"),
    ],
    ids=["sender", "account", "tag", "instrument", "instrument-of-an-order", "amend", "two-sessions", "password"],
)
def test_what_it_cannot_guess_is_named(habits, setting):
    result = smoke(habits)
    assert result.exit_code != 0 and setting in result.output, result.output
    assert not result.left


def test_a_refused_cancel_is_no_strangers_order():
    result = smoke({"refuses_cancels": True})
    assert result.exit_code != 0 and "suite's own" in result.output and "someone else" not in result.output


@pytest.mark.parametrize(("name", "field"), [("side", "Side (54)"), ("cum-qty-is-the-last-fill", "CumQty (14)")])
def test_a_wrong_report_is_shown(name, field):
    result = smoke({"fault": WRONG_REPORTS[name][1]})
    assert result.exit_code == 1 and field in result.output and "[fix]" not in result.output, result.output
