import gc
import json
import shlex
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from matchproof.cli import COLLECTION_THRESHOLDS, cli

ROOT = Path(__file__).parent.parent
MATCHPROOF = [sys.executable, "-P", "-m", "matchproof"]
REFERENCE_STDIO = "stdio:" + shlex.join([*MATCHPROOF, "serve", "--stdio"])

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")
gc.set_threshold(*COLLECTION_THRESHOLDS)  # as the command does


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if not {"browser", "firefox"}.isdisjoint(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()  # thousands of tests, which the collector would otherwise go through again and again


def scripted(*words):
    """The spec of tests/engines/scripted.py, which misbehaves as the words tell it to."""
    return "stdio:" + shlex.join([sys.executable, str(ROOT / "tests/engines/scripted.py"), *map(str, words)])


def matchproof(*words, **keywords):
    """Run the command in a process of its own."""
    return subprocess.run([*MATCHPROOF, *map(str, words)], capture_output=True, text=True, timeout=600, **keywords)


def invoke(*words, **keywords):
    """Run the command in this process, which is much quicker. An exception that escapes it fails the test."""
    return CliRunner().invoke(cli, list(map(str, words)), catch_exceptions=False, **keywords)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """`matchproof run --quick`, unless `whole`, in an empty folder. The result has `report`, and `statuses` by id."""
    monkeypatch.chdir(tmp_path)

    def run(*words, whole=False, **keywords):
        file = tmp_path / "report.json"
        file.unlink(missing_ok=True)
        result = invoke("run", "--json", file, *["--quick"] * (not whole), *words, **keywords)
        result.report = json.loads(file.read_text()) if file.exists() else None
        result.statuses = {each["id"]: each["status"] for each in (result.report or {}).get("scenarios", ())}
        return result

    return run


@contextmanager
def serving(*words):
    """`matchproof serve` on a free port. Yields the address that it announces."""
    with subprocess.Popen([*MATCHPROOF, "serve", *words], stderr=subprocess.PIPE, text=True) as server:
        try:
            yield server.stderr.readline().split()[-1]
        finally:
            server.terminate()


def entry_fields(number):
    """Valid mandatory fields for a metals order, different for each number (MET-9.1)."""
    return {"user_id": f"U{number:010d}", "account": f"AC{number}", "cti": "4", "origin": "1"}
