"""A failure of ours exits 2 with a message, loses nothing and leaves no engine behind."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.conftest import MATCHPROOF, ROOT, invoke

pytestmark = pytest.mark.slow

ONE = ("--only", "tpr-example-updated")
# It greets, writes its own number and its parent's, and then neither answers nor minds the end of its input.
DEAF = """
import json, os, sys, time
for line in sys.stdin:
    if "hello" not in line:
        print(os.getpid(), os.getppid(), file=open("pids", "a"), flush=True)
        time.sleep(600)
    print(json.dumps({"protocol": 1, "name": "Deaf", "version": "1", "capabilities": ["price-time"]}), flush=True)
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("flag", ["--json", "--trace", "--baseline", "--config", "--rulebook"])
def test_an_over_long_name(flag):
    result = invoke("run", *ONE, flag, "x" * 300)
    assert (result.exit_code, "too long" in result.stderr) == (2, True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs /dev/full")
@pytest.mark.parametrize("words", [("run", *ONE), ("run", "--list"), ("explain", "--help"), ("soak", "--orders", "9")])
def test_a_full_disk_under_the_output(words):
    with Path("/dev/full").open("w") as full:
        result = subprocess.run([*MATCHPROOF, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, "No space left" in result.stderr, "Traceback" in result.stderr) == (2, True, False)


def test_a_bug_of_ours(monkeypatch):
    monkeypatch.setattr("matchproof.runner.examiner.clauses_in_scope", lambda *_: 1 // 0)
    result = invoke("run", *ONE)
    assert (result.exit_code, "Matchproof itself failed" in result.stderr) == (2, True)


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


@pytest.mark.parametrize("words", [("run", "--clause", "FND-time"), ("soak",)], ids=["run", "soak"])
def test_a_killed_worker_gives_no_verdict_and_takes_its_engine_along(words):
    Path("deaf.py").write_text(DEAF)
    command = [*MATCHPROOF, *words, "--jobs", "2", "--engine", f"stdio:{shlex.quote(sys.executable)} deaf.py"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        until(lambda: Path("pids").exists() and "\n" in Path("pids").read_text())
        engine, worker = map(int, Path("pids").read_text().split()[:2])
        os.kill(worker, signal.SIGKILL)
        said = process.communicate(timeout=60)[1]
    assert (process.returncode, "worker" in said, "Traceback" in said) == (2, True, False), said
    until(lambda: not is_running(engine))


@pytest.mark.parametrize(
    "line",
    [
        "run --only tpr-example-updated --baseline INPUT --trace OUTPUT < baseline-1.json",
        "run --only tpr-example-updated --baseline INPUT --json OUTPUT < baseline-1.json",
        "run features --trace OUTPUT < feature-1.feature",
        "run features --junit OUTPUT < feature-1.feature",
        "soak --orders 9 --engine stdio:INPUT --trace OUTPUT < trace-1.jsonl",
        "soak --orders 9 --config INPUT --engine reference --trace OUTPUT < config-1.toml",
        "explain --contract plain --book INPUT --incoming 1 --json OUTPUT < ../../examples/book.csv",
        "audit INPUT --json OUTPUT < trace-1.jsonl",
        "merge INPUT --markdown OUTPUT < report-1.json",
        "compare INPUT INPUT --json OUTPUT < report-1.json",
    ],
)
def test_no_command_writes_over_what_it_reads_by_any_name(line):
    words, sample = line.split(" < ")
    Path("features").mkdir()
    given = Path(shutil.copy(ROOT / "tests/stored" / sample, "features"))
    Path("alias").hardlink_to(given)
    for output in (given, "alias"):
        result = invoke(*words.replace("INPUT", str(given)).replace("OUTPUT", str(output)).split())
        assert (result.exit_code, "overwritten" in result.stderr) == (2, True), result.output
        assert given.read_bytes() == (ROOT / "tests/stored" / sample).read_bytes()


def test_nor_over_a_rulebook():
    invoke("init", "--rulebook", "own")
    assert invoke("run", "--rulebook", "own", "--trace", "own/clauses.toml").exit_code == 2
    assert "[notice]" in Path("own/clauses.toml").read_text()
