"""Both ends against real QuickFIX, with dictionary validation on. relay.cpp says how."""

import os
import shutil
import subprocess
import threading
import xml.etree.ElementTree as ElementTree
from contextlib import contextmanager
from pathlib import Path

import pytest

from matchproof.errors import GatewayStop
from matchproof.runner.loading import rulebook_scenarios
from tests.fix.support import BEGIN, adapter, examine, fix_server, free_port, needs, not_passed, order

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
DICTIONARIES = Path(os.environ.get("MATCHPROOF_FIX_DICTIONARIES") or CACHE / "matchproof/quickfix-1.15.1")
FILES = {"5.0SP2": "FIX50SP2.xml", "4.4": "FIX44.xml", "4.2": "FIX42.xml"}
EVERY = int(os.environ.get("MATCHPROOF_FIX_EVERY", "12"))  # 1 relays the whole suite
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def relay_program(tmp_path_factory):
    needs(shutil.which("g++") and Path("/usr/include/quickfix").is_dir(), "g++ and libquickfix-dev")
    needs((DICTIONARIES / "FIXT11.xml").exists(), "QuickFIX's dictionaries")
    program = tmp_path_factory.mktemp("quickfix") / "relay"
    source = Path(__file__).with_name("relay.cpp")
    subprocess.run(["g++", "-std=c++14", "-w", source, "-o", program, "-lquickfix", "-pthread"], check=True)
    return program


def dictionary(name, folder):
    """The standard one, with the control message, the later tags of self-match prevention, and FIX 4.2's CTI."""
    tree = ElementTree.parse(DICTIONARIES / name)
    add, fields = ElementTree.SubElement, tree.find("fields")
    add(fields.find("field[@name='MsgType']"), "value", enum="UMP", description="CONTROL")
    if name != "FIXT11.xml":
        control = add(tree.find("messages"), "message", name="Control", msgtype="UMP", msgcat="app")
        add(control, "field", name="Text", required="Y")
    if name == "FIX42.xml":
        add(fields, "field", number="9702", name="Cti", type="STRING")
        for kind in "DG":
            add(tree.find(f"messages/message[@msgtype='{kind}']"), "field", name="Cti", required="N")
    if name != "FIXT11.xml":
        for number, field in (("2362", "SelfMatchPreventionID"), ("2964", "SelfMatchPreventionInstruction")):
            add(fields, "field", number=number, name=field, type="STRING")
            for kind in "DG":
                add(tree.find(f"messages/message[@msgtype='{kind}']"), "field", name=field, required="N")
    tree.write(folder / name)
    return folder / name


@contextmanager
def relaying(program, folder, version, *words):
    """Yields the spec that reaches the server through QuickFIX, and the lines that QuickFIX has printed."""
    files = f"DataDictionary={dictionary(FILES[version], folder)}"
    if version == "5.0SP2":
        files = f"App{files}\nTransportDataDictionary={dictionary('FIXT11.xml', folder)}\nDefaultApplVerID=FIX.5.0SP2"
    shared = (
        f"[DEFAULT]\nBeginString={BEGIN[version]}\nUseDataDictionary=Y\n{files}\nStartTime=00:00:00\nEndTime=00:00:00\n"
        "ValidateFieldsOutOfOrder=Y\nValidateFieldsHaveValues=Y\nValidateUserDefinedFields=Y\nSocketNodelay=Y\n"
    )
    port, lines = free_port(), []
    with fix_server() as url:
        (folder / "acceptor.cfg").write_text(
            f"{shared}[SESSION]\nConnectionType=acceptor\nSenderCompID=ENGINE\nTargetCompID=MATCHPROOF\n"
            f"SocketAcceptPort={port}\n"
        )
        (folder / "initiator.cfg").write_text(
            f"{shared}[SESSION]\nConnectionType=initiator\nSenderCompID=FIRM\nTargetCompID=EXCHANGE\nHeartBtInt=30\n"
            f"SocketConnectHost=127.0.0.1\nSocketConnectPort={url.rpartition(':')[2]}\n"
        )
        command = [program, folder / "acceptor.cfg", folder / "initiator.cfg", *words]
        with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as relay:
            watchdog = threading.Timer(30, relay.kill)
            watchdog.start()
            first = relay.stdout.readline()
            watchdog.cancel()
            assert first == "ready\n"
            reader = threading.Thread(target=lambda: lines.extend(each.strip() for each in relay.stdout))
            reader.start()
            try:
                yield f"fix://127.0.0.1:{port}?version={version}", lines
            finally:
                relay.kill()
                reader.join()


def sample(version):
    every = [each for each in rulebook_scenarios() if version == "5.0SP2" or "STS-fix" not in each.clauses]
    first_of_each_clause = {clause: each for each in reversed(every) for clause in each.clauses}
    gets_a_reject = [each for each in every if each.id == "ord-trailing-refused/none/price-time"]
    chosen = {each.id: each for each in [*every[::EVERY], *first_of_each_clause.values(), *gets_a_reject]}
    return [each for each in chosen.values() if EVERY == 1 or "FND-deep" not in each.clauses]


@pytest.mark.parametrize("version", FILES)
def test_the_suite_passes_through_quickfix(relay_program, tmp_path, version):
    with relaying(relay_program, tmp_path, version) as (spec, lines):
        results = examine(spec, sample(version))
    assert not_passed(results) == []
    assert {line[6:] for line in lines if line.startswith("valid ")} == {"D", "F", "G", "V", "8", "9", "W", "UMP"}
    # Some scenarios send a wrong CTI or origin on purpose.
    rejects = [line for line in lines if line.startswith("reject ")]
    assert [line for line in rejects if not any(f"\x01371={tag}\x01" in line for tag in (582, 528, 204))] == []


@pytest.mark.parametrize("version", FILES)
def test_a_members_rehearsal_is_valid_too(relay_program, tmp_path, version):
    """No control message; and the messages that a passing run never has: a status, and a refused snapshot."""
    with relaying(relay_program, tmp_path, version) as (spec, lines), adapter(f"{spec}&control=false") as engine:
        engine.handle(order("A", symbol="PLAIN", visible="4"))
        assert engine.handle({"op": "order", "id": "A"}) == {"remaining": "10", "visible": "4"}
        assert engine.handle({"op": "order", "id": "B"}) == {"remaining": "0", "visible": "0"}
        assert "no instrument" in engine.handle({"op": "book", "symbol": "NONE"})["error"]
    assert {"valid H", "valid Y"} <= set(lines)
    assert [line for line in lines if line.startswith("reject ")] == []


def test_quickfix_does_validate(relay_program, tmp_path):
    with relaying(relay_program, tmp_path, "4.4") as (spec, _), adapter(f"{spec}&tag.visible=1138") as engine:  # noqa: SIM117
        with pytest.raises(GatewayStop, match=r"DisplayQty \(1138\): Invalid tag number.*Set tag.visible"):
            engine.handle(order("A", symbol="PLAIN", visible="4"))


def test_a_field_of_orders_alone_and_a_named_instrument_are_valid(relay_program, tmp_path):
    """HandlInst is defined for an order and a replace, and not for a cancel."""
    habits = "control=false&cl_ord_id=uuid&time_in_force=gtc&instrument.PLAIN.48=118&instrument.PLAIN.22=8&order.21=1"
    revise, cancel = {"op": "revise", "id": "A", "quantity": "4"}, {"op": "cancel", "id": "A"}
    with relaying(relay_program, tmp_path, "4.4") as (spec, lines):
        with adapter(f"{spec}&{habits}&cancel.21=none") as engine:
            replies = [engine.handle(each) for each in (order("A", symbol="PLAIN"), revise)]
            assert engine.handle({"op": "book", "symbol": "PLAIN"})["bids"] == [
                {"id": "A", "price": "98", "quantity": "4"}
            ]
            replies.append(engine.handle(cancel))
        assert [each["events"][0]["event"] for each in replies] == ["accepted", "revised", "cancelled"]
        assert [line for line in lines if line.startswith("reject ")] == []
        with adapter(f"{spec}&{habits}") as engine:
            engine.handle(order("A", symbol="PLAIN"))
            with pytest.raises(GatewayStop, match=r"cancel\.21=none"):
                engine.handle(cancel)


@pytest.mark.parametrize("version", ["5.0SP2", "4.2"])
def test_gaps_are_mended_at_both_ends(relay_program, tmp_path, version):
    scenarios = [each for each in rulebook_scenarios() if each.file.endswith("foundation/revise.feature")][::10]
    with relaying(relay_program, tmp_path, version, "gaps") as (spec, lines):
        results = examine(spec, scenarios)
    assert not_passed(results) == []
    assert {"suite asked for a resend", "server asked for a resend", "server resent"} <= set(lines)
    assert [line for line in lines if line.startswith("reject ")] == []
