"""QuickFIX's ordermatch example fails just what its findings explain, and each shows over raw FIX without the suite."""

import json
import re
import shutil
import subprocess
import tomllib
from contextlib import contextmanager
from pathlib import Path

import pytest

from examples.engines.ordermatch.ordermatch_process import HERE, ordermatch
from tests.fix.support import Peer, needs

FINDINGS = tomllib.loads((HERE.parent / "findings/ordermatch.toml").read_text())["findings"]
BUY, SELL = 1, 2


@pytest.fixture(autouse=True)
def packages():
    source = Path("/usr/share/doc/libquickfix-doc/examples/ordermatch")
    present = shutil.which("g++") and Path("/usr/include/quickfix").is_dir() and source.is_dir()
    needs(present, "g++, libquickfix-dev and libquickfix-doc")


@contextmanager
def session():
    with ordermatch() as port, Peer.connect(f":{port}", "MATCHPROOF", "4.2") as peer:
        peer.target = "ORDERMATCH"
        assert peer.log_on()[35] == "A"
        yield peer


def enter(peer, name, side, lots, price):
    return peer.ask("D", f"11={name}|21=1|55=X|54={side}|38={lots}|40=2|44={price}|60=20151020-14:00:00")


def cancel(peer, name):
    return peer.ask("F", f"11=C|41={name}|55=X|54={BUY}|60=20151020-14:00:00")


def trades_at_the_offer(peer):
    enter(peer, "A", BUY, 10, "98.5")
    assert {each.get(31) for each in enter(peer, "S", SELL, 4, 98)} == {None, "98"}


def silent_cancel(peer):
    enter(peer, "A", BUY, 10, 98)
    assert [each[150] for each in cancel(peer, "A")] == ["4"]
    assert cancel(peer, "A") == cancel(peer, "Z") == []


def negative_quantity_trades(peer):
    enter(peer, "A", BUY, 10, 98)
    fill = next(each for each in enter(peer, "S", SELL, -1, 98) if each[11] == "A")
    assert (fill[32], fill[151]) == ("-1", "11")


def any_quantity(peer):
    assert enter(peer, "A", BUY, 0, 98)[0][150] == "0"
    assert [(each[150], each[38]) for each in enter(peer, "B", BUY, "1.5", 98)] == [("0", "1")]


def no_tick(peer):
    assert enter(peer, "A", BUY, 10, "98.005")[0][150] == "0"


def any_id(peer):
    assert [enter(peer, "A", BUY, 10, 98)[0][150] for _ in range(2)] == ["0", "0"]
    assert [len(cancel(peer, "A")) for _ in range(3)] == [1, 1, 0]
    assert enter(peer, "A", BUY, 10, 98)[0][150] == "0"


def float_prices(peer):
    enter(peer, "A", BUY, 10, "90071992.54740001")
    assert [each[150] for each in enter(peer, "S", SELL, 10, "90071992.54740002")] == ["0", "2", "2"]


@pytest.mark.parametrize("finding", FINDINGS)
def test_a_finding_shows_over_raw_fix(finding):
    with session() as peer:
        globals()[finding.replace("-", "_")](peer)


def test_the_findings_explain_every_failure(tmp_path):
    file = tmp_path / "report.json"
    done = subprocess.run(
        [HERE / "run", "--quick", "--json", file], cwd=tmp_path, capture_output=True, text=True, timeout=900
    )
    assert done.returncode == 1, done.stderr
    report = json.loads(file.read_text())
    generated = "|".join(finding["generated"] for finding in FINDINGS.values() if "generated" in finding)
    failing = {
        f"{each['id']}/"
        for each in report["scenarios"]
        if each["status"] not in ("passed", "skipped")
        and not (each["id"].startswith("property-") and re.search(generated, each["message"]))
    }
    named = {f"{check}/" for finding in FINDINGS.values() for check in finding["checks"]}
    assert {each for each in failing if not each.startswith(tuple(named))} == set()
    assert {name for name in named if not any(each.startswith(name) for each in failing)} == set()
    assert report["summary"]["passed"] > 30
