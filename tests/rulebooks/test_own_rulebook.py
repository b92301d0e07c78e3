"""A folder of one's own, on every command."""

import json
import re
import shutil
from pathlib import Path

import pytest

from tests.conftest import ROOT, invoke
from tests.rulebooks.conftest import edit

pytestmark = pytest.mark.slow

HALF_BY_TIME = '"share": "0.4"', '"share": "0.5"'
HALF_LOTS = '"lot": "0.001"', '"lot": "0.0005"'


def failed(result):
    return {name for name, status in result.statuses.items() if status in ("failed", "errored")}


def with_steps(own, steps):
    text = (own / "rulebook.toml").read_text()
    (own / "rulebook.toml").write_text(re.sub(r"(?s)allocation = \[\n.*?\n\]", f"allocation = [{steps}]", text))
    (own / "sharing.feature").unlink()


def test_what_init_writes_passes_with_the_foundation_in_its_own_ticks_and_lots(own, run):
    result = run("--rulebook", own, "--require", "OWN", "--trace", "trace.jsonl")
    assert result.exit_code == 0
    assert {"own-sharing/mirrored", "fnd-rests-empty-book/own-future"} <= result.statuses.keys()
    assert set(result.statuses.values()) == {"passed"}
    requests = [json.loads(line).get("request", {}) for line in Path("trace.jsonl").read_text().splitlines()]
    listed = [each for request in requests for each in request.get("instruments", ())]
    assert {(each["contract"], each["tick"], each["lot"]) for each in listed} == {("own-future", "0.5", "0.001")}
    assert listed[0].keys() == {"symbol", "contract", "tick", "lot", "allocation"}


def test_a_wrong_share_fails_the_scenario_the_property_the_soak_and_the_audit(own, run, misreading):
    wrong = ("--rulebook", own, "--engine", misreading(*HALF_BY_TIME))
    result = run(*wrong, "--clause", "OWN-1", "--trace", "trace.jsonl")
    assert {"own-sharing", "property-allocation/own-future"} <= failed(result)
    assert result.report["coverage"]["broken"] == ["OWN-1"]
    for command in (("soak", *wrong, "--orders", 500), ("audit", "trace.jsonl", "--rulebook", own)):
        found = invoke(*command)
        assert (found.exit_code, "OWN-1" in found.stdout) == (1, True)
    assert run("matchproof-failures", "--rulebook", own).exit_code == 0
    assert run("matchproof-failures", *wrong).exit_code == 1


@pytest.mark.parametrize(
    ("slip", "clause"), [(HALF_LOTS, "FND-quantity"), (('"tick": "0.5"', '"tick": "0.0001"'), "FND-tick")]
)
def test_the_foundation_holds_an_engine_to_the_contracts_units(own, run, misreading, slip, clause):
    assert run("--rulebook", own, "--engine", misreading(*slip), "--clause", clause).exit_code == 1


def test_a_sound_engine_soaks_smokes_and_audits_clean(own):
    assert invoke("smoke", "--rulebook", own).exit_code == 0
    assert invoke("soak", "--rulebook", own, "--orders", 2000, "--trace", "trace.jsonl").exit_code == 0
    assert invoke("audit", "trace.jsonl", "--rulebook", own).exit_code == 0


def test_explain_works_the_steps(own):
    result = invoke("explain", "--rulebook", own, "--resting", "0.010,0.030,0.068", "--incoming", "0.020")
    assert result.exit_code == 0
    assert re.search(r"(?s)T1 .*0\.009\b.*T2 .*0\.003\b.*T3 .*0\.008\b", result.stdout)
    assert "OWN-1" in result.stdout
    assert invoke("explain", "--rulebook", own, "--resting", "0.0105", "--incoming", "0.001").exit_code == 2


def test_the_site_prints_its_clauses_prose_and_results(own, run, misreading):
    run("--rulebook", own, "--engine", misreading(*HALF_BY_TIME), "--only", "own-sharing")
    assert invoke("rulebook", "--rulebook", own, "--out", "site", "--report", "report.json").exit_code == 0
    page = Path("site/own.html").read_text()
    for words in ('id="OWN-1"', "40% of an incoming order", "time gives 0.008 to A", "Not met"):
        assert words in page
    assert not Path("site/metals.html").exists()


def test_the_selftest_plants_faults_in_its_steps(own):
    result = invoke("selftest", "--rulebook", own, "--clause", "OWN")
    assert result.exit_code == 0
    assert re.search(r"[1-9]\d* (of \d+ )?(planted )?faults", result.stdout)


def test_its_total_says_how_many_clauses_are_included_ones(own, run):
    said = run("--rulebook", own, "--only", "own-sharing", "--quick").stdout
    its_own, total = (int(re.search(each, said)[1]) for each in (r"of its (\d+) clause", r"rulebook's (\d+) testable"))
    assert f"That counts {total - its_own} from the rulebooks that it includes." in said
    assert "That counts" not in run("--only", "fnd-trade-price", "--quick").stdout


def test_a_baseline_takes_its_ids(own, run, misreading):
    wrong = ("--rulebook", own, "--engine", misreading(*HALF_BY_TIME), "--only", "own-sharing", "--baseline", "b.json")
    run(*wrong, "--update-baseline")
    assert "own-sharing/mirrored" in Path("b.json").read_text()
    assert run(*wrong).exit_code == 0


def test_jobs_and_shards_give_the_same_results(own, run):
    chosen = ("--rulebook", own, "--clause", "OWN", "--clause", "FND-tick")
    whole = run(*chosen).statuses
    assert run(*chosen, "--jobs", 2).statuses == whole
    for shard in (1, 2):
        invoke("run", *chosen, "--quick", "--shard", f"{shard}/2", "--json", f"{shard}.json")
    assert invoke("merge", "1.json", "2.json", "--rulebook", own, "--json", "all.json").exit_code == 0
    assert {each["id"]: each["status"] for each in json.loads(Path("all.json").read_text())["scenarios"]} == whole


def test_the_configuration_names_it_from_its_own_folder(own, run):
    Path("conf").mkdir()
    Path("conf/matchproof.toml").write_text('format_version = 1\nrulebook = "../own"\n')
    assert "own-sharing" in run("--config", "conf/matchproof.toml", "--clause", "OWN").statuses


def test_each_rulebook_gets_its_own_verdict(own, run, misreading):
    both = ("--rulebook", own, "--rulebook", "foundation")
    result = run(*both, "--engine", misreading(*HALF_BY_TIME), "--clause", "OWN", "--clause", "FND-time")
    verdicts = {each["name"]: each["verdict"] for each in result.report["rulebooks"]}
    assert verdicts == {"foundation": "conforms", "own": "does not conform"}


def test_an_excepted_clause_is_left_out_and_said_to_be(own, run):
    edit(own / "rulebook.toml", "# except", "except")
    result = run("--rulebook", own, "--trace", "trace.jsonl")
    assert result.exit_code == 0
    assert "leaves out FND-revise" in result.stdout
    assert not any("FND-revise" in each["clauses"] for each in result.report["scenarios"])


def test_unchecked_lets_any_sharing_pass_and_nothing_else(own, run, misreading):
    with_steps(own, '{ step = "unchecked" }')
    assert run("--rulebook", own, "--engine", misreading("unchecked", "passes")).exit_code == 0
    assert run("--rulebook", own, "--engine", misreading(*HALF_LOTS), "--clause", "FND-quantity").exit_code == 1


def test_a_contract_inherits_no_fields_and_no_iceberg_policy(own, run):
    edit(own / "rulebook.toml", '["foundation"]', '["foundation", "reserved-quantity"]')
    result = run("--rulebook", own, "--trace", "trace.jsonl")
    assert result.exit_code == 0
    sent = Path("trace.jsonl").read_text()
    assert '"visible"' in sent
    assert '"user_id"' not in sent
    assert "RQ-2.4-tenth" not in result.report["coverage"]["verified"]


class TestAFunction:
    @pytest.fixture(autouse=True)
    def _latest_first(self, own):
        with_steps(own, '{ step = "function", function = "mine.py:share" }')
        (own / "mine.py").write_text(
            "def share(sizes, lots):\n"
            "    return [max(0, min(size, lots - sum(sizes[at + 1 :]))) for at, size in enumerate(sizes)]\n"
        )

    def test_it_is_the_rule(self, own, run, misreading):
        assert run("--rulebook", own, "--clause", "OWN").exit_code == 0
        by_time = misreading('"step": "function", "function": "mine.py:share"', '"step": "time"')
        assert run("--rulebook", own, "--clause", "OWN", "--engine", by_time).exit_code == 1

    @pytest.mark.parametrize(("body", "cause"), [("1 / 0", "ZeroDivisionError"), ("[0] * len(sizes)", "every lot")])
    def test_its_slips_are_not_the_engines(self, own, run, body, cause):
        (own / "mine.py").write_text(f"def share(sizes, lots): return {body}\n")
        result = run("--rulebook", own, "--clause", "OWN")
        assert result.exit_code == 2
        assert "own/mine.py:1:" in result.stderr
        assert cause in result.stderr


def test_a_folder_of_format_1_opens_and_passes(run):
    result = run("--rulebook", ROOT / "tests/stored/rulebook-1", "--clause", "KEPT")
    assert result.exit_code == 0
    assert {result.statuses[name] for name in ("kept-sharing", "kept-own-step", "kept-open")} == {"passed"}


def test_a_copy_of_a_bundled_rulebook_runs_as_a_users_does(run):
    shutil.copytree(ROOT / "features/split_the_spread", "swaps")
    copied = run("--rulebook", "swaps", "--clause", "STS").statuses
    assert len(copied) > 50
    assert copied == run("--clause", "STS").statuses
