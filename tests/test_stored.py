"""What users have stored must open in every later release. Add files to tests/stored; never change one."""

import json
from datetime import date

import pytest

from matchproof.reports.gate import merging
from matchproof.reports.gate.baseline import Entry, read_baseline
from matchproof.reports.reading import read_report
from matchproof.runner.coverage import Coverage
from matchproof.runner.loading import load_checks
from tests.conftest import ROOT, invoke, scripted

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


def test_a_saved_failure_of_format_1_still_tells_the_engines_apart(run):
    path = STORED / "feature-1.feature"
    assert run(path).exit_code == 0
    assert run(path, "--engine", scripted("fault", "fnd-last-in-first")).exit_code == 1


def test_a_feature_of_a_later_format_is_refused(run, tmp_path):
    (tmp_path / "later.feature").write_text(
        (STORED / "feature-1.feature").read_text().replace("format: 1", "format: 2")
    )
    assert "is in feature format 2" in run("later.feature").stderr


def test_a_trace_of_format_1_audits_clean():
    assert invoke("audit", STORED / "trace-1.jsonl").exit_code == 0


def test_a_configuration_of_format_1_opens_and_its_pin_binds(run):
    result = run("--config", STORED / "config-1.toml", "--only", "tpr-open-equal-shares")
    assert result.statuses == {"tpr-open-equal-shares": "failed"}


def test_every_released_id_still_exists():
    """Baselines store ids. Add a list for each release: matchproof run --list | cut -d' ' -f1"""
    released = {name for path in STORED.glob("ids-*.txt") for name in path.read_text().split()}
    assert released
    assert released - {check.id for check in load_checks()} == set()


def test_shards_of_format_1_open_and_merge_with_the_features_that_they_ran(monkeypatch):
    shards = sorted(STORED.glob("shard-1-*.json"))
    assert "Merge with the release" in invoke("merge", *shards).stderr
    monkeypatch.setattr(merging, "features_digest", lambda checks: read_report(shards[0]).features_digest)
    result = invoke("merge", *shards)
    assert (result.exit_code, "4 passed, 0 failed" in result.stdout) == (0, True), result.output


def test_an_explanation_of_format_1_is_still_given():
    words = "--contract gold-options --resting 150,100,300,45 --incoming 217 --priority T1 --market-maker T2 --json -"
    now = json.loads(invoke("explain", *words.split()).stdout)
    stored = json.loads((STORED / "explanation-1.json").read_text())
    assert {name: now[name] for name in stored} == stored


def test_a_baseline_of_format_2_still_knows_its_failure(run):
    words = ("--only", "tpr-example-updated", "--baseline", STORED / "baseline-2.json", "--engine")
    assert run(*words, scripted("fault", "tpr-earlier-formula")).exit_code == 0
    assert run(*words, scripted("fault", "tpr-updated-exponent-3")).exit_code == 1
