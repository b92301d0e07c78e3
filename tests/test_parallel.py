"""`--jobs`, `--shard` and `matchproof merge`."""

import json
import os
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest

from tests.conftest import MATCHPROOF, invoke, matchproof, scripted, serving

pytestmark = pytest.mark.slow

FAULTY = ("--engine", scripted("fault", "tpr-earlier-formula"))
MIXED = (*FAULTY, "--examples", 8, "--only", "property-allocation/time-pro-rata", "--only", "tpr-open-equal-shares")
MIXED += ("--only", "tpr-example-updated", "--only", "tpr-example-previous")
KINDS = ("json", "junit", "markdown", "badge", "html")


def outputs(folder):
    return [word for kind in KINDS for word in (f"--{kind}", f"{folder}/{kind}")]


def contents(folder):
    return {kind: Path(folder, kind).read_text() for kind in KINDS}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_jobs_and_merged_shards_give_a_single_runs_reports():
    single = invoke("run", *MIXED, *outputs("single"))
    assert "These are the answers of an engine that" in single.stdout
    for name in ("pytest.py", "types.py", "conftest.py"):
        Path(name).write_text("raise SystemExit('the user\\'s folder leaked in')")
    jobs = matchproof("run", *MIXED, "--jobs", 2, *outputs("jobs"), env=os.environ | {"PYTEST_ADDOPTS": "-k none"})
    for index in (1, 2, 3):
        invoke("run", *MIXED, "--shard", f"{index}/3", "--json", f"{index}.json")
    merged = invoke("merge", "3.json", "1.json", "2.json", *outputs("merged"))
    assert (single.exit_code, jobs.returncode, merged.exit_code) == (1, 1, 1)
    assert (jobs.stdout, jobs.stderr, merged.stdout) == (single.stdout, "", single.stdout)
    assert contents("jobs") == contents("merged") == contents("single")


def test_a_configuration_reaches_the_workers_and_the_report(run):
    Path("matchproof.toml").write_text('[readings]\nequal-shares = "later"\n')
    result = run(
        "--engine", "reference", "--only", "tpr-open-equal-shares", "--only", "tpr-example-updated", "--jobs", 2
    )
    assert result.statuses["tpr-open-equal-shares"] == "failed"
    assert result.report["configuration"] == ["Pinned readings: equal-shares = later."]
    assert result.report["command"][2] == "--config"


def test_jobs_refuses_an_engine_with_one_book():
    with serving("--http", "0") as address:
        result = invoke("run", "--engine", address, "--jobs", 2)
    assert (result.exit_code, "would share one book" in result.stderr) == (2, True)


def test_a_dead_engine_stops_the_workers(run):
    result = run("--engine", scripted("crash", "submit"), "--clause", "TPR-3.3", "--jobs", 2, "--max-errors", 1)
    assert (result.exit_code, result.report["stopped"]) == (1, "The run stopped after 1 error in a row.")
    assert "passed" not in result.statuses.values()


def test_an_engine_that_cannot_be_started_again_gives_no_verdict(run):
    once = f"stdio:sh -c 'mkdir started && exec {scripted('well', 'never').removeprefix('stdio:')}'"
    result = run("--engine", once, "--clause", "TPR-3.3", "--jobs", 2)
    assert (result.exit_code, result.report) == (2, None)
    assert result.stderr.startswith("Error: No greeting from")


def processes():
    """Each running process's parent and command line, by its id."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            state, parent = (folder / "stat").read_text().rpartition(")")[2].split()[:2]
            if state != "Z":
                found[int(folder.name)] = int(parent), (folder / "cmdline").read_bytes().replace(b"\0", b" ").strip()
    return found


def descendants(pid):
    running, found, layer = processes(), {}, {pid}
    while layer := {each: command for each, (parent, command) in running.items() if parent in layer}:
        found |= layer
    return found


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@pytest.mark.skipif(not Path("/proc").exists(), reason="reads the processes from /proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_no_child_outlives_an_interrupted_run_or_is_shown_a_secret(number, tmp_path):
    words = ["run", "--engine", scripted("hang", "submit", "pids"), "--clause", "TPR-3.3", "--jobs", "2"]
    (scratch := tmp_path / "scratch").mkdir()
    with subprocess.Popen(
        [*MATCHPROOF, *words, "--timeout", "500", "--header", "X-Key: open-sesame"],
        stderr=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(scratch)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: list(descendants(process.pid).values()).count(b"sleep 600") == 2)
            children = descendants(process.pid)
            written = [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
        finally:
            os.killpg(process.pid, number)  # as a terminal does
        assert (process.wait(30), process.stderr.read().strip()) == (130, b"Interrupted.")
    assert len(children) == 8  # a worker, its engine, the engine's child and its guard, twice
    wait_until(lambda: processes().keys().isdisjoint(children))
    assert "open-sesame" not in f"{children} {written}"
    assert list(scratch.iterdir()) == []


@pytest.fixture
def shards():
    for index in (1, 2):
        invoke("run", *FAULTY, "--clause", "TPR-3.3", "--shard", f"{index}/2", "--json", f"{index}.json")


def edit(name, change):
    data = json.loads(Path(name).read_text())
    change(data)
    Path(name).write_text(json.dumps(data))


def refusal(*files):
    result = invoke("merge", *files, "--json", "merged.json")
    assert (result.exit_code, Path("merged.json").exists()) == (2, False)
    return result.stderr


def test_a_missing_repeated_or_foreign_shard_is_an_error(shards):
    assert "Shard 2/2 is missing" in refusal("1.json")
    assert "Shard 1/2 is given twice" in refusal("1.json", "1.json", "2.json")
    sound = Path("2.json").read_text()
    for message, change in {
        "differ in seed": lambda data: data.update(seed=1),
        "differ in engine": lambda data: data["engine"].update(version="other"),
        "differ in capabilities": lambda data: data["engine"]["capabilities"].pop(),
        "differ in features": lambda data: data["suite"].update(features_digest="other"),
        "differ in filters": lambda data: data["filters"].update(clauses=["TPR"]),
        "differ in settings": lambda data: data["settings"].update(strict=True),
        "differ in number of shards": lambda data: data["shard"].update(count=3),
        "it lacks tpr-example-updated/mirrored": lambda data: data["scenarios"][0].update(id="other"),
    }.items():
        Path("other.json").write_text(sound)
        edit("other.json", change)
        assert message in refusal("1.json", "other.json")
    for name in ("1.json", "2.json"):
        edit(name, lambda data: data["suite"].update(features_digest="other"))
    assert "made from other features than those here" in refusal("1.json", "2.json")


def test_merge_applies_a_baseline_and_minds_a_shard_that_stopped(shards):
    words = ("merge", "1.json", "2.json", "--baseline", "baseline.json")
    assert (invoke(*words, "--update-baseline").exit_code, invoke(*words).exit_code) == (0, 0)
    edit("2.json", lambda data: data.update(stopped="It stopped."))
    assert invoke(*words).exit_code == 1
    assert "named twice" in invoke(*words, "--json", "1.json").stderr


def test_there_cannot_be_more_shards_than_scenarios():
    assert "no more shards than scenarios" in invoke("run", "--clause", "TPR-3.3", "--shard", "1/5").stderr
