import gzip
import json
import re
import shlex
import shutil

import jsonschema
import pytest

from tests.audit.feed_logs import WRITERS, Arrival
from tests.conftest import ROOT, invoke

SAMPLE = ROOT / "examples/audit/orders.csv"
SCHEMA = json.loads((ROOT / "schemas/audit.json").read_text())


@pytest.fixture
def audit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def audit(data, *words):
        result = invoke("audit", "-", "--contract", "plain", "--json", "audit.json", *words, input=data)
        result.report = json.loads((tmp_path / "audit.json").read_text())
        jsonschema.validate(result.report, SCHEMA)
        return result

    return audit


def test_the_sample_has_one_finding(audit):
    result = audit(SAMPLE.read_bytes())
    assert (result.exit_code, result.report["verdict"]) == (1, "does not conform")
    assert result.report["summary"] == {"checked": 9, "findings": 1, "unverifiable": 1, "passed_over": 0}
    (finding,) = result.report["findings"]
    assert (finding["line"], finding["clauses"][0]) == (9, "FND-revise-priority")


@pytest.mark.parametrize(("rows", "status"), [(1, 2), (7, 0)])
def test_exit_statuses(audit, rows, status):
    assert audit("".join(SAMPLE.read_text().splitlines(keepends=True)[:rows])).exit_code == status


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        (lambda text: gzip.compress(text.encode()), []),
        (lambda text: text.replace("\n", "\r\n").encode("utf-16"), []),
        (lambda text: text.replace(",", ";").replace(".", ",").replace("1500", "1.500"), []),
        (lambda text: text.replace("buy", "B").replace("sell", "Offer").replace("quantity", " QTY "), []),
        (lambda text: text.replace("price", "Preis"), ["--column", "price=Preis"]),
    ],
)
def test_the_sample_as_people_save_it(audit, saved, words):
    assert audit(saved(SAMPLE.read_text()), *words).report == audit(SAMPLE.read_text()).report


@pytest.mark.parametrize(
    "log", [SAMPLE.read_text(), "1.5,1,7,5,1001,-1\n1.5,1,8,5,1002,-1\n1.5,4,8,2,1002,-1\n"], ids=["csv", "lobster"]
)
def test_a_saved_finding_passes_on_the_reference_engine(audit, run, log):
    (finding,) = audit(log, "--out", "found").report["findings"]
    assert list(run(finding["scenario"]).statuses.values()) == ["passed"]


def test_a_saved_finding_does_not_insist_on_an_order_that_may_be_refused(audit, run):
    log = "event,order,side,price,quantity,visible\norder,A,buy,98,200,3\norder,S,sell,98,5,\n"
    (finding,) = audit(log, "--out", "found").report["findings"]
    assert list(run(finding["scenario"]).statuses.values()) == ["passed"]


def test_one_line_can_be_picked_out(audit):
    log = "1.5,1,7,5,100,1\n1.5,1,8,50,100,1\n" + "1.5,4,8,1,100,1\n" * 40
    report = audit(log, "--line", 33, "--most-findings", 2, "--out", "found").report
    assert report["summary"]["findings"] == 40
    assert [each["scenario"] for each in report["findings"]] == ["found/fnd-time-line-33.feature"]


@pytest.mark.parametrize(
    ("first", "second", "is_revised", "findings", "bounded"),
    [(5, 5, False, 0, 0), (6, 5, False, 0, 0), (6, 5, True, 0, 1), (7, 4, False, 1, 0)],
)
def test_it_says_how_many_allocations_were_held_to_bounds_only(tmp_path, first, second, is_revised, findings, bounded):
    rows = ["event,order,side,price,quantity,against", "order,A,buy,98,50,", "order,B,buy,98,50,"]
    rows += ["revise,A,buy,98,50,"] * is_revised  # which leaves the order of the queue open
    rows += [f"order,S,sell,98,{first + second},", f"fill,A,buy,98,{first},S", f"fill,B,buy,98,{second},S"]
    result = invoke("audit", "-", "--contract", "plain-pro-rata", "--json", tmp_path / "a", input="\n".join(rows))
    report = json.loads((tmp_path / "a").read_text())
    assert report["summary"] == {"checked": 3 + is_revised, "findings": findings, "unverifiable": 0, "passed_over": 0}
    for said in (" ".join(result.output.split()), " ".join(report["notes"])):
        assert re.findall(r"(\d+) pro rata allocations? could be held to bounds only", said) == ["1"] * bounded


@pytest.mark.parametrize("words", [[], ["--format", "trace"]])
@pytest.mark.parametrize(("name", "kind"), [("report-1", "run report"), ("baseline-1", "baseline")])
def test_a_result_is_not_taken_for_a_log(name, kind, words):
    result = invoke("audit", ROOT / f"tests/stored/{name}.json", *words)
    said = " ".join(result.stderr.split())
    assert result.exit_code == 2
    assert f"is a Matchproof {kind}, not a log" in said
    assert "--trace FILE" in said


def test_the_log_is_never_overwritten(tmp_path):
    log = shutil.copy(SAMPLE, tmp_path)
    assert invoke("audit", log, "--contract", "plain", "--json", log).exit_code == 2
    assert (tmp_path / SAMPLE.name).read_text() == SAMPLE.read_text()


def test_the_page_shows_what_the_command_prints(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/audit-a-log.md").read_text()
    command, output = re.findall(r"```\n\$ matchproof (.*?)\n(.*?)```", page, re.S)[0]
    assert invoke(*shlex.split(command)).output == output


JUMP = [Arrival(1, "buy", 100, 5, []), Arrival(2, "buy", 100, 7, []), Arrival(3, "sell", 100, 2, [(2, 100, 2, 5)])]
JUMPS = {name: write(JUMP) for name, write in WRITERS.items()} | {
    "lobster": "1.5,1,1,5,1000000,1\n1.5,1,2,7,1000000,1\n1.5,4,2,2,1000000,1\n",
    "csv": "event,order,side,price,quantity,against\norder,1,B,9,5\norder,2,B,9,7\norder,<i>,S,9,2\nfill,2,B,9,2,<i>",
}


@pytest.mark.parametrize("name", JUMPS)
def test_the_page_draws_the_queue_before_and_after(audit, run, tmp_path, name):
    (finding,) = audit(JUMPS[name], "--html", "audit.html", "--out", "found").report["findings"]
    page = (tmp_path / "audit.html").read_text()
    rungs = re.findall(r'<b>(\w+)</b> <small>(.*?)</small> <span class="lots">(?:0\.00)?(\d)', page)
    told = [(order.lstrip("o"), re.sub(r"0\.00|0+$", "", mark), lots) for order, mark, lots in rungs]
    assert told == [("1", "", "5"), ("2", "", "7"), ("1", "untouched", "5"), ("2", "was 7", "5")]
    assert "<i>" not in page and 'id="by-time"' in page and 'id="by-clause"' in page
    assert list(run(finding["scenario"]).statuses.values()) == ["passed"]
