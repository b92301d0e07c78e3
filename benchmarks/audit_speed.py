"""A LOBSTER audit against merely reading the file: python benchmarks/audit_speed.py [FILE]"""

import csv
import gc
import gzip
import random
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from itertools import count, islice
from pathlib import Path

from matchproof.audit.findings import Tally
from matchproof.audit.formats import audit
from matchproof.audit.options import AuditOptions
from matchproof.inputs import open_lines

REAL = Path(__file__).resolve().parents[2] / "shared/data/lobster-aapl-2012-06-21.csv.gz"
GENERATED_ROWS, LIVE_ORDERS = 90_000, 1_000
MOST_AGAINST_READING, MOST_FOR_TEN_TIMES, MOST_MEMORY_FOR_TEN_TIMES = 4, 12, 2
REPEATS = 3


def generated() -> Iterator[str]:
    """A price-time book of steady size, in about the real file's mix of orders, deletes and executions."""
    rng, live = random.Random(1), dict[int, tuple[int, int, int]]()
    for number in count(1):
        kind, subject = 1, number
        if rng.random() * 2 * LIVE_ORDERS < len(live):
            kind, subject = 3, rng.choice(list(live))
            if rng.random() < 0.1:
                side = live[subject][2]
                kind, subject = (
                    4,
                    min((-price * side, name) for name, (_, price, its) in live.items() if its == side)[1],
                )
            size, price, side = live.pop(subject)
        else:
            side = rng.choice((1, -1))
            size, price, side = live[number] = rng.randint(1, 500), 5_850_000 - side * 100 * rng.randint(1, 50), side
        yield f"{34200 + number / 100:.9f},{kind},{subject},{size},{price},{side}\n"


def ten_times(rows: list[str]) -> Iterator[str]:
    """The rows over again with new order numbers, what is left of the book being deleted in between."""
    for turn in range(10):
        left: dict[int, list[str]] = {}
        for row in rows:
            cells = row.split(",")
            cells[2] = str(number := int(cells[2]) + turn * 10**9)
            if cells[1] == "1":
                left[number] = cells
            elif cells[1] == "3":
                left.pop(number, None)
            yield ",".join(cells)
        yield from (",".join([cells[0], "3", *cells[2:]]) for cells in left.values())


def read(path: Path) -> None:
    with path.open(newline="") as file:
        for seconds, kind, number, size, price, side in csv.reader(file):
            _ = float(seconds), int(kind), int(number), int(size), int(price), int(side)


def check(path: Path) -> None:
    tally = Tally()
    with open_lines(path) as lines:
        audit(lines, AuditOptions(), tally)
    assert tally.checked


def seconds(work: Callable[[Path], None], path: Path) -> float:
    gc.collect()
    start = time.process_time()
    work(path)
    return time.process_time() - start


def peak_bytes(path: Path) -> int:
    tracemalloc.start()
    check(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> int:
    source = Path(sys.argv[1]) if len(sys.argv) > 1 else REAL
    if source.exists():
        with (gzip.open if source.suffix == ".gz" else open)(source, "rt") as file:
            rows = list(file)
    else:
        rows = list(islice(generated(), GENERATED_ROWS))
    print(f"{len(rows):,} rows, {f'from {source.name}' if source.exists() else 'generated'}")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        small.write_text("".join(rows))
        large.write_text("".join(ten_times(rows)))
        # Ten small runs against one large, in turn, so that a busy machine slows both alike.
        rounds = [
            (
                sum(seconds(read, small) for _ in range(10)) / 10,
                sum(seconds(check, small) for _ in range(10)) / 10,
                seconds(check, large),
            )
            for _ in range(REPEATS)
        ]
        reading, once, tenfold = map(min, zip(*rounds, strict=True))
        memory, memory_tenfold = peak_bytes(small) / 2**20, peak_bytes(large) / 2**20
    results = [
        ("audit against reading", f"{once:.3f} s / {reading:.3f} s", once / reading, MOST_AGAINST_READING),
        ("ten times the file, time", f"{tenfold:.3f} s / {once:.3f} s", tenfold / once, MOST_FOR_TEN_TIMES),
        (
            "ten times the file, memory",
            f"{memory_tenfold:.1f} MiB / {memory:.1f} MiB",
            memory_tenfold / memory,
            MOST_MEMORY_FOR_TEN_TIMES,
        ),
    ]
    print(f"{'':50}  ratio  target")
    for name, figures, ratio, most in results:
        print(f"{name:28}{figures:>22}{ratio:7.1f}{most:8}")
    return any(ratio > most for _, _, ratio, most in results)


if __name__ == "__main__":
    sys.exit(main())
