"""The soak's speed and memory, beside the nearest rival's, in one run: python benchmarks/soak_speed.py

It needs the `bench` extra, and the git history. Every figure is wall time of a whole command, start-up included.
"""

import os
import re
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.engines.stdio import StdioEngine
from matchproof.rulebook.venue import Venue

MATCHPROOF = [sys.executable, "-P", "-m", "matchproof"]
OUR_ENGINE = "stdio:" + shlex.join([*MATCHPROOF, "serve", "--stdio"])
RIVAL_ENGINE = (
    "from tracebook.conformance import ReferenceEngineAdapter, serve_stdio; "
    "raise SystemExit(serve_stdio(ReferenceEngineAdapter))"
)
RIVAL_TRACES, RIVAL_EVENTS = 25, 200
WITHOUT_ROUTES = "8b06626"  # the release that a default run is timed against
OWN_PEAK = (  # of the command's own process: an engine that remembers every id grows, whatever the soak does
    "import atexit, resource; from matchproof.cli import cli; "
    "atexit.register(lambda: print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)); cli()"
)


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str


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


def rival_rate() -> float:
    """Its events a second. They include cancels, so this flatters it: we count new orders only."""
    rival = Path(sys.executable).with_name("tracebook-conformance")
    if not rival.exists():
        sys.exit("tracebook-conformance is not installed: pip install -e '.[bench]'")
    sizes = ["--traces", str(RIVAL_TRACES), "--events-per-trace", str(RIVAL_EVENTS)]
    engine = shlex.join([sys.executable, "-c", RIVAL_ENGINE])
    campaign = [str(rival), "campaign", "--profile", "fifo-limit-v1", *sizes, "--output-dir", "out"]
    return RIVAL_TRACES * RIVAL_EVENTS / measure([*campaign, "--candidate-cmd", engine]).seconds


def pipe_rates(count: int = 100_000) -> tuple[float, float]:
    """Lines a second to `cat` and back, as JSON: one at a time, and sent ahead."""
    requests = [Venue.usual("plain").order(number, "buy", 0, 10) for number in range(count)]
    pipe = StdioEngine(["cat"], timeout=30)
    start = time.perf_counter()
    for request in requests:
        pipe.handle(request)
    middle = time.perf_counter()
    assert sum(1 for _ in pipe.handle_many(requests)) == count
    end = time.perf_counter()
    pipe.close()
    return count / (middle - start), count / (end - middle)


def soak(orders: int, *more: str, command: list[str] = MATCHPROOF) -> Measured:
    words = ["soak", "--engine", OUR_ENGINE, "--capability", "price-time", "--orders", str(orders)]
    return measure([*command, *words, *more])


def peak_without_resets(orders: int) -> int:
    return int(soak(orders, "--no-reset", command=[sys.executable, "-P", "-c", OWN_PEAK]).output.split()[-1])


def run_without_routes() -> Measured:
    with TemporaryDirectory() as folder:
        source = f"git+{Path(__file__).resolve().parents[1].as_uri()}@{WITHOUT_ROUTES}"
        subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "-t", folder, source], check=True)
        return measure(["env", f"PYTHONPATH={folder}", *MATCHPROOF, "run"])


def main() -> int:
    rival, (in_turn, ahead), short, long = rival_rate(), pipe_rates(), soak(100_000), soak(1_000_000)
    rate, long_rate = 100_000 / short.seconds, 1_000_000 / long.seconds
    requests = int(re.findall(r"orders in ([\d,]+) requests", short.output)[0].replace(",", ""))
    whole_run, earlier_run = measure([*MATCHPROOF, "run"]).seconds, run_without_routes().seconds
    growth = peak_without_resets(500_000) / peak_without_resets(50_000)
    print(f"bare pipe, one line at a time   {in_turn:10,.0f} lines a second")
    print(f"bare pipe, lines sent ahead     {ahead:10,.0f} lines a second")
    print(f"tracebook-conformance           {rival:10,.0f} events a second")
    print(f"soak of 100,000 orders          {rate:10,.0f} orders a second ({requests / short.seconds:,.0f} requests)")
    print(f"soak of 1,000,000 orders        {long_rate:10,.0f} orders a second")
    print(f"default run, now and at {WITHOUT_ROUTES} {whole_run:10.1f} s and {earlier_run:.1f} s\n")
    targets = [
        (f"{rate / rival:.1f} times the rival's rate", "10 or more", rate >= 10 * rival),
        (f"{long_rate / rate:.2f} times the rate for 100,000, over a million", "0.8 or more", long_rate >= 0.8 * rate),
        (f"{long.megabytes:.0f} MB in the larger process, over a million", "under 150 each", long.megabytes < 150),
        (f"{growth:.2f} times the memory for ten times the life", "under 1.2", growth < 1.2),
        (f"{whole_run / earlier_run:.2f} times the earlier default run", "3 or less", whole_run <= 3 * earlier_run),
    ]
    for figure, target, met in targets:
        print(f"{'met   ' if met else 'MISSED'}  {figure:52}  target: {target}")
    return not all(met for _, _, met in targets)


if __name__ == "__main__":
    sys.exit(main())
