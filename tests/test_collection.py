"""Parallel workers each collect the tests, and pytest-xdist stops if their ids differ."""

import os
import subprocess
import sys

import pytest

from tests.conftest import ROOT

COLLECT = """
import sys, time, pytest
now = time.time
time.time = lambda: now() + int(sys.argv[1])
sys.exit(pytest.main(["--collect-only", "-q", "-p", "no:cacheprovider"]))
"""


def ids_collected(seconds_later, hash_seed):
    environment = os.environ | {"PYTHONHASHSEED": str(hash_seed)}
    command = [sys.executable, "-c", COLLECT, str(seconds_later)]
    output = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, check=True).stdout
    return [line for line in output.splitlines() if "::" in line]


@pytest.mark.slow
def test_ids_depend_on_neither_the_clock_nor_the_process():
    first = ids_collected(0, hash_seed=1)
    assert len(first) > 1000
    assert ids_collected(100_000, hash_seed=2) == first
