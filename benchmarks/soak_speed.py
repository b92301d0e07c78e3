"""The soak's speed and memory, beside the nearest rival's, in one run: python benchmarks/soak_speed.py

It needs the `bench` extra, and what builds the C++ example. Every figure is wall time of a whole command.
"""

import re
import shlex
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import MATCHPROOF, ROOT, Measured, compile_our_source, measure, report

from matchproof.engines.stdio import StdioEngine
from matchproof.rulebook.venue import Venue

OUR_ENGINE = "stdio:" + shlex.join([*MATCHPROOF, "serve", "--stdio"])
RIVAL_ENGINE = (
    "from tracebook.conformance import ReferenceEngineAdapter, serve_stdio; "
    "raise SystemExit(serve_stdio(ReferenceEngineAdapter))"
)
RIVAL_TRACES, RIVAL_EVENTS = 25, 200
ORDERS, ROUNDS = 100_000, 5  # the two take turns, and the best of each counts
OWN_PEAK = (  # of the command's own process: an engine that remembers every id grows, whatever the soak does
    "import atexit, resource; from matchproof.cli import cli; "
    "atexit.register(lambda: print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)); cli()"
)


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


def soak(orders: int, *more: str, engine: str = OUR_ENGINE, command: list[str] = MATCHPROOF) -> Measured:
    words = ["soak", "--engine", engine, "--capability", "price-time", "--orders", str(orders)]
    return measure([*command, *words, *more])


def peak_without_resets(orders: int) -> int:
    return int(soak(orders, "--no-reset", command=[sys.executable, "-P", "-c", OWN_PEAK]).output.split()[-1])


def rate_on_cpp(orders: int) -> float:
    """With an engine that is quicker than the soak, this is the soak's own limit."""
    with TemporaryDirectory() as folder:
        measure(["g++", "-std=c++17", "-O2", "-o", f"{folder}/engine", str(ROOT / "examples/cpp/engine.cpp")])
        return orders / soak(orders, engine=f"stdio:{folder}/engine").seconds


def main() -> int:
    compile_our_source()
    rounds = [(rival_rate(), soak(ORDERS)) for _ in range(ROUNDS)]
    rival, short = max(each for each, _ in rounds), min((each for _, each in rounds), key=lambda each: each.seconds)
    (in_turn, ahead), on_cpp, long = pipe_rates(), rate_on_cpp(ORDERS), soak(10 * ORDERS)
    rate, long_rate = ORDERS / short.seconds, 10 * ORDERS / long.seconds
    requests = int(re.findall(r"orders in ([\d,]+) requests", short.output)[0].replace(",", ""))
    growth = peak_without_resets(500_000) / peak_without_resets(50_000)
    print(f"bare pipe, one line at a time   {in_turn:10,.0f} lines a second")
    print(f"bare pipe, lines sent ahead     {ahead:10,.0f} lines a second")
    print(f"tracebook-conformance           {rival:10,.0f} events a second")
    print(f"soak of 100,000 orders          {rate:10,.0f} orders a second ({requests / short.seconds:,.0f} requests)")
    print(f"the same, on the C++ example    {on_cpp:10,.0f} orders a second")
    print(f"soak of 1,000,000 orders        {long_rate:10,.0f} orders a second")
    targets = [
        (f"{rate / rival:.1f} times the rival's rate", "75 or more", rate >= 75 * rival),
        (f"{long_rate / rate:.2f} times the rate for 100,000, over a million", "0.8 or more", long_rate >= 0.8 * rate),
        (f"{long.megabytes:.0f} MB in the larger process, over a million", "under 150 each", long.megabytes < 150),
        (f"{growth:.2f} times the memory for ten times the life", "under 1.2", growth < 1.2),
    ]
    return report(targets)


if __name__ == "__main__":
    sys.exit(main())
