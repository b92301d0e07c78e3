"""Timing whole commands, start-up included, and holding the figures to their targets."""

import compileall
import os
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
MATCHPROOF = [sys.executable, "-P", "-m", "matchproof"]


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str


def compile_our_source() -> None:
    """As installing does for whatever we are timed against. A clone's Python may be set to keep no bytecode."""
    for folder in ("matchproof", "reference_engine", "steps"):
        compileall.compile_dir(ROOT / folder, quiet=1)


def measure(command: list[str]) -> Measured:
    with TemporaryDirectory() as folder:
        log = Path(folder, "log")
        start = time.perf_counter()
        with log.open("w") as output:
            process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
            _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"{shlex.join(command)} failed:\n{log.read_text()}")
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        return Measured(time.perf_counter() - start, kilobytes / 1024, log.read_text())


def report(targets: list[tuple[str, str, bool]]) -> int:
    """Each is a figure, its target, and whether that is met. Returns the exit status."""
    print()
    for figure, target, met in targets:
        print(f"{'met   ' if met else 'MISSED'}  {figure:62}  target: {target}")
    return not all(met for _, _, met in targets)
