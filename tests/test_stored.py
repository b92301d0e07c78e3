"""What users have stored must open in every later release. Add files to tests/stored; never change one."""

from datetime import date

import pytest

from matchproof.gate.baseline import Entry, read_baseline
from matchproof.reports.reading import read_report
from matchproof.runner.coverage import Coverage
from tests.conftest import ROOT, invoke

STORED = ROOT / "tests/stored"


@pytest.mark.parametrize("name", ["report-1.json", "report-1-least.json"])
def test_a_report_of_format_1_opens(name, run):
    stored = read_report(STORED / name)
    assert stored.summary == {"passed": 2, "failed": 2, "errored": 0, "skipped": 0, "advisory": 0}
    assert Coverage.of(stored.results, stored.in_suite).broken == ["TPR-3.3-updated"]
    assert Coverage.of(stored.results, stored.in_suite).verified == ["TPR-3.3-previous"]
    run("--clause", "TPR-3.3")
    assert "0 worse, 2 better" in invoke("compare", STORED / name, "report.json").stdout


def test_a_baseline_of_format_1_opens_and_its_ids_still_exist(run):
    path = STORED / "baseline-1.json"
    assert read_baseline(path).entries["tpr-example-updated"] == Entry("failed", "The old formula", date(2999, 1, 31))
    findings = run("--clause", "TPR-3.3", "--baseline", path).report["baseline"]["findings"]
    assert [each["kind"] for each in findings] == ["stale", "stale"]
