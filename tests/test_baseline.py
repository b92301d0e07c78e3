"""`--baseline` and `--update-baseline`."""

import json
from datetime import date
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.generators.properties import properties
from matchproof.protocol.engine import Greeting
from matchproof.reports.gate.baseline import Baseline, Entry, read_baseline
from matchproof.reports.gate.judging import judge, update
from matchproof.runner import Result, Run, RunOptions
from matchproof.runner.results import STATUSES
from tests.conftest import ROOT, scripted

FILE = Path("baseline.json")
TODAY = date(2030, 6, 15)
KNOWN, PASSING = "tpr-example-updated", "tpr-example-previous"
FAULTY = ("--engine", scripted("fault", "tpr-earlier-formula"))
GATE = ("--clause", "TPR-3.3", "--baseline", FILE)
UPDATE = (*GATE, "--update-baseline")


def made_up(statuses, **options):
    results = [Result(name, name, ["FND-time"], "stated", status) for name, status in statuses.items()]
    return Run(RunOptions(**options), Greeting("engine", "1", frozenset()), results)


def write(**entries):
    FILE.write_text(Baseline(entries).text())


def statuses():
    return {name: entry.status for name, entry in read_baseline(FILE).entries.items()}


# A row for each recorded status; x marks what fails the gate now.
#                    passed failed errored skipped advisory
TRANSITIONS = {
    "passed": ". x x x .",
    "failed": "x . x x x",
    "errored": "x x . x x",
    "skipped": ". x x . .",
    "advisory": ". x x . .",
    "": ". x x . .",
}


@pytest.mark.parametrize(("was", "row"), TRANSITIONS.items())
def test_which_changes_fail_the_gate(was, row):
    baseline = Baseline({"one": Entry(was, "why")} if was else {})
    gates = [judge(made_up({"one": now, "other": "passed"}), baseline, FILE, TODAY) for now in STATUSES]
    assert " ".join(".x"[gate.exit_status] for gate in gates) == row


@pytest.mark.parametrize(("day", "status"), [(14, 1), (15, 0)])
def test_an_entry_holds_through_its_last_day_and_no_update_renews_it(day, status):
    baseline = Baseline({"one": Entry("failed", "why", date(2030, 6, day))})
    run = made_up({"one": "failed"})
    gate, renewed = update(run, baseline, FILE, TODAY)
    assert (judge(run, baseline, FILE, TODAY).exit_status, gate.exit_status) == (status, status)
    assert renewed.entries["one"].expires == baseline.entries["one"].expires


@pytest.mark.parametrize(
    ("options", "gone"),
    [
        ({}, ["one/old", "one-more"]),
        ({"only": ("one",)}, ["one/old"]),
        ({"clauses": ("FND",)}, []),
        ({"shard": (1, 2)}, []),
        ({"paths": (Path("mine"),)}, ["own"]),
        ({"paths": (Path("mine/b.feature"),)}, []),
    ],
)
def test_an_id_is_gone_only_if_the_run_would_have_taken_it_in(options, gone):
    entries = {name: Entry("passed") for name in ("one/new", "one/old", "one-more")}
    baseline = Baseline(entries | {"own": Entry("passed", file="mine/a.feature")})
    run = made_up({"one/new": "passed"}, **options)
    gate = judge(run, baseline, FILE, TODAY)
    assert ([each.id for each in gate.blocking], gate.exit_status) == (gone, int(bool(gone)))
    assert set(baseline.entries) - set(update(run, baseline, FILE, TODAY)[1].entries) == set(gone)


def test_a_known_failure_passes_until_it_is_mended(run):
    assert run(*FAULTY, *UPDATE).exit_code == 0
    jsonschema.validate(json.loads(FILE.read_text()), json.loads((ROOT / "schemas/baseline.json").read_text()))
    assert f'\n    "{KNOWN}": {{"status": "failed", "reason": "", "fingerprint": ' in FILE.read_text()
    edited = FILE.read_text().replace('"reason": ""', '"reason": "Zoë is on it", "expires": "2999-01-01"', 1)
    FILE.write_text(edited := edited.replace('  "scenarios"', '  "comment": "Ours",\n  "scenarios"'))

    known = run(*FAULTY, *GATE, "--junit", "junit.xml")
    assert (known.exit_code, known.report["verdict"]) == (0, "does not conform")
    assert "accepted until 2999-01-01: Zoë is on it" in known.stdout
    assert ElementTree.parse("junit.xml").getroot().get("failures") == "0"
    assert (run(*FAULTY, *UPDATE).exit_code, FILE.read_text()) == (0, edited)

    mended = run(*GATE, "--junit", "junit.xml")
    assert (mended.exit_code, FILE.read_text()) == (1, edited)
    assert "2 out of date. Run again with --update-baseline." in mended.stdout
    assert ElementTree.parse("junit.xml").getroot().get("failures") == "2"
    assert (run(*UPDATE).exit_code, read_baseline(FILE).entries[KNOWN]) == (0, Entry("passed"))
    assert "GATE FAILED: 2 got worse." in run(*FAULTY, *GATE).stdout


def test_a_filtered_update_touches_only_its_own_entries(run):
    others = {"elsewhere": Entry("failed", "why", date(2001, 1, 1)), PASSING: Entry("failed")}
    write(**others)
    assert run("--only", KNOWN, "--baseline", FILE, "--update-baseline").exit_code == 0
    assert read_baseline(FILE).entries == others | dict.fromkeys([KNOWN, f"{KNOWN}/mirrored"], Entry("passed"))


def test_a_property_is_known_by_its_id_whatever_clause_it_breaks(run):
    name = "property-allocation/time-pro-rata"
    words = (*FAULTY, "--clause", "FND-rests", "--only", name, "--examples", 8, "--baseline", FILE)
    assert "FND-rests" not in run(*words, "--update-baseline").report["scenarios"][0]["clauses"]
    assert (statuses(), run(*words).exit_code) == ({name: "failed"}, 0)


def test_own_features_share_a_file_with_the_suite(run):
    steps = "".join(f"{line}\n" for line in run(*FAULTY, "--only", KNOWN).report["scenarios"][0]["steps"])
    write(suites=Entry("passed"))
    for name in ("first", "second"):
        Path("own.feature").write_text(f"Feature: Own\n@id-{name}\nScenario: Own\n{steps}")
        assert run("own.feature", "--baseline", FILE, "--update-baseline").exit_code == 0
        assert read_baseline(FILE).entries == {"suites": Entry("passed"), name: Entry("passed", file="own.feature")}


@pytest.mark.parametrize(
    ("words", "status", "why"),
    [
        (["--engine", scripted("crash", "submit")], 1, "the engine errored"),
        (["--engine", scripted("crash", "submit"), "--max-errors", 1], 1, "the run stopped early"),
        (["--engine", scripted("claims", "price-time")], 2, "every scenario was skipped"),
    ],
)
def test_a_run_that_cannot_be_trusted_neither_passes_nor_is_recorded(run, words, status, why):
    write(**{KNOWN: Entry("failed", "why")})
    before, words = FILE.read_text(), [*words, "--only", KNOWN, "--baseline", FILE]
    assert run(*words).exit_code == 1
    refused = run(*words, "--update-baseline")
    assert (refused.exit_code, FILE.read_text()) == (status, before)
    assert f"BASELINE NOT UPDATED: {why}" in refused.stdout


def test_a_stopped_or_empty_run_fails_whatever_the_baseline_accepts():
    stopped = made_up({"one": "errored"})
    stopped.stopped = "It stopped."
    assert judge(stopped, Baseline({"one": Entry("errored", "why")}), FILE, TODAY).exit_status == 1
    assert judge(made_up({"one": "skipped"}), Baseline({"one": Entry("skipped")}), FILE, TODAY).exit_status == 2


SOUND = Baseline({"a": Entry("passed"), "b": Entry("failed", "why", date(2031, 1, 31))}).text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (SOUND, "", ":1: the file is empty"),
        (SOUND, "[]", ":1: this is not a Matchproof baseline"),
        (SOUND, "[" * 100_000, ":1: this JSON is nested too deeply"),
        ("matchproof-baseline", "matchproof-report", ":2: this is not a Matchproof baseline"),
        (": 2,", ": 3,", ":3: this baseline is in format 3"),
        ('31"}', '31"},', ":6: JSON allows no comma after the last item"),
        ('"why"', "why", ":6: this is not JSON"),
        ('    "b"', '<<<<<<< HEAD\n    "b"', ":6: a merge conflict"),
        ('"b"', '"a"', ":6: a appears twice"),
        ('"b"', '"b "', ':6: the id "b "'),
        ('"expires"', '"expiry"', ':6: "expiry" is not a known field. Nearest: expires.'),
        ("2031-01-31", "01/02/2031", ':6: "01/02/2031" is not a date'),
        ("2031-01-31", "2031-02-31", ':6: "2031-02-31" is not a date'),
        ('"passed"', '"pased"', ':5: scenarios.a.status should be "passed" or'),
        ('"passed"', '"errored"', ':5: a accepts an error, so it needs a "reason"'),
    ],
    ids=lambda text: text[:20],
)
def test_a_damaged_baseline_is_an_error_with_its_line_and_is_left_alone(run, old, new, message):
    FILE.write_text(damaged := SOUND.replace(old, new))
    result = run(*UPDATE, "--engine", "stdio:no-such-program")
    assert (result.exit_code, FILE.read_text()) == (2, damaged)
    assert f"baseline.json{message}" in result.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--update-baseline"], "needs --baseline FILE"),
        (GATE, "There is no baseline at baseline.json"),
        ([*UPDATE, "--junit", FILE], "baseline.json is named twice"),
    ],
)
def test_bad_usage_names_its_cause(run, words, message):
    result = run(*words)
    assert (result.exit_code, message in result.stderr, FILE.exists()) == (2, True, False)


ENTRIES = st.builds(Entry, st.sampled_from(["passed", "failed", "skipped"]), st.text(), st.none() | st.dates())


@given(st.dictionaries(st.text("ab/-é", min_size=1), ENTRIES, max_size=4), st.sampled_from(["utf-8-sig", "utf-16"]))
def test_what_is_written_reads_back_however_an_editor_saves_it(tmp_path_factory, entries, encoding):
    path = tmp_path_factory.getbasetemp() / "saved.json"
    path.write_text(Baseline(entries).text(), encoding, newline="\r\n")
    assert list(read_baseline(path).entries.items()) == sorted(entries.items())


def test_a_quick_run_leaves_alone_what_only_a_whole_run_can_tell():
    tour = next(each.id for each in properties() if each.is_long)
    whole = made_up({tour: "passed", "by-a-route": "failed", "as-written": "failed"})
    whole.results[1].route = "second day"
    _, recorded = update(whole, Baseline(), FILE, TODAY)
    mended = {"by-a-route": "passed", "as-written": "passed"}

    def found(quick):
        return {each.id: each.kind for each in judge(made_up(mended, quick=quick), recorded, FILE, TODAY).findings}

    assert found(quick=True) == {"as-written": "stale"}
    assert found(quick=False) == {"as-written": "stale", "by-a-route": "stale", tour: "gone"}
    _, updated = update(made_up(mended, quick=True), recorded, FILE, TODAY)
    assert updated.entries == recorded.entries | {"as-written": Entry("passed")}
