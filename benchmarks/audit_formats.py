"""Each feed against a bare read of it, and a deep price against a shallow one: python -m benchmarks.audit_formats"""

import csv
import gc
import io
import json
import struct
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from importlib import import_module
from typing import Any

import databento_dbn

from matchproof.audit.feeds.itch import SIZES

# The tests' writers of each format, which have no annotations.
logs: Any = import_module("tests.audit.feed_logs")
WRITERS, Arrival, Cancel, audited = logs.WRITERS, logs.Arrival, logs.Cancel, logs.audited

ORDERS, LIVE, REPEATS = 25_000, 500, 3
MOST_AGAINST_READING, MOST_FOR_TEN_TIMES, MOST_MEMORY_FOR_TEN_TIMES, MOST_FOR_A_SHARE = 4, 12, 2, 2
DEPTH, SHARES = 4_000, 2_000
Row = tuple[str, float, float]  # what, the ratio and its target
_ITCH_FIELDS = {b"A": "QcI8sI", b"E": "QIQ", b"D": "Q", b"S": "c"}


def steady(orders: int) -> Iterator[Any]:
    """A book of steady size. One order in ten trades, and the rest are cancelled."""
    for number in range(1, orders + 1):
        if (oldest := number - LIVE) > 0:
            price = 100 - oldest % 10
            sale = Arrival(10**9 + number, "sell", price, 5, [(oldest, price, 5, 0)])
            yield sale if price == 100 else Cancel(oldest, "buy", price, 5)
        yield Arrival(number, "buy", 100 - number % 10, 5, [])


def read_dbn(data: bytes) -> None:
    records: list[Any] = databento_dbn.DBNDecoder().write_and_decode(data)
    for each in records[1:]:
        _ = each.instrument_id, each.ts_event, each.order_id, each.price, each.size, each.flags, each.action, each.side


def read_databento_csv(data: bytes) -> None:
    rows = csv.reader(io.StringIO(data.decode()))
    next(rows)
    for _, time_sent, _, _, instrument, _, _, price, size, _, name, flags, _ in rows:
        _ = int(time_sent), int(instrument), Decimal(price), int(size), int(name), int(flags)


def read_itch(data: bytes) -> None:
    forms = {kind[0]: struct.Struct(f">cHH6s{fields}").unpack for kind, fields in _ITCH_FIELDS.items()}
    file = io.BytesIO(data)
    while length := file.read(2):
        message = file.read(int.from_bytes(length))
        assert len(message) == SIZES[message[0]]
        forms[message[0]](message)


def read_json(data: bytes) -> None:
    for line in data.decode().splitlines():
        json.loads(line)


def as_events(happenings: Iterator[Any]) -> str:
    lines = []
    for each in happenings:
        if isinstance(each, Cancel):
            lines.append({"type": "CANCELED", "order_id": each.id, "leaves": each.lots, "reason": "USER"})
            continue
        lines.append({"type": "NEW", "order_id": each.id, "side": each.side, "price": each.price, "qty": each.lots})
        for maker, price, lots, _ in each.fills:
            lines.append({"type": "TRADE", "taker": each.id, "maker": maker, "price": price, "qty": lots})
    return "".join(json.dumps(each) + "\n" for each in lines)


FORMATS = {
    "DBN": (WRITERS["dbn"], read_dbn),
    "Databento CSV": (WRITERS["databento-csv"], read_databento_csv),
    "ITCH": (WRITERS["itch"], read_itch),
    "Coinbase": (WRITERS["coinbase"], read_json),
    "JSON Lines": (as_events, read_json),
}


def seconds(work: Callable[[], object], times: int = 1) -> float:
    best = float("inf")
    for _ in range(REPEATS):
        gc.collect()
        start = time.process_time()
        for _ in range(times):
            work()
        best = min(best, (time.process_time() - start) / times)
    return best


def check(data: bytes | str, contract: str = "plain", findings: int = 0) -> None:
    tally = audited(data, contract)
    assert tally.checked and tally.found == findings and not tally.unverifiable


def peak_bytes(data: bytes) -> int:
    tracemalloc.start()
    check(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def formats() -> Iterator[Row]:
    for name, (write, read) in FORMATS.items():
        small, large = (write(steady(orders)) for orders in (ORDERS, 10 * ORDERS))
        small, large = (each.encode() if isinstance(each, str) else each for each in (small, large))
        ratio = seconds(partial(check, small)) / seconds(partial(read, small))
        yield f"{name}, against a bare read", ratio, MOST_AGAINST_READING
        yield f"{name}, memory for ten times the file", peak_bytes(large) / peak_bytes(small), MOST_MEMORY_FOR_TEN_TIMES


def queue(depth: int, sales: int, maker: Callable[[int], int], lots: int) -> Iterator[Any]:
    yield from (Arrival(number, "buy", 100, lots, []) for number in range(1, depth + 1))
    for at in range(sales):
        yield Arrival(10**9 + at, "sell", 100, 1, [(maker(at), 100, 1, lots - 1)])


def depths() -> Iterator[Row]:
    for name, write in (("events", as_events), ("DBN", WRITERS["dbn"])):
        for turn, is_out_of_turn in (("in turn", False), ("out of turn", True)):
            times = []
            for depth in (DEPTH, 10 * DEPTH):
                log = write(queue(depth, depth, lambda at: depth - at if is_out_of_turn else at + 1, 1))  # noqa: B023
                times.append(seconds(partial(check, log, findings=(depth - 1) * is_out_of_turn), 10 * DEPTH // depth))
            yield f"price-time {turn}, {name}: ten times the depth", times[1] / times[0], MOST_FOR_TEN_TIMES
    costs = []
    for depth in (5_000, 50_000):
        entered, traded = (as_events(queue(depth, sales, lambda at: at + 1, 9)) for sales in (1, SHARES))
        costs.append(
            seconds(partial(check, traded, "plain-pro-rata")) - seconds(partial(check, entered, "plain-pro-rata"))
        )
    yield "pro rata, a one-fill trade: against 50,000 orders, not 5,000", costs[1] / costs[0], MOST_FOR_A_SHARE


def main() -> int:
    is_missed = False
    print(f"{'':64} ratio  target")
    for part in (formats, depths):
        for name, ratio, most in part():
            print(f"{name:64}{ratio:6.1f}{most:8}", flush=True)
            is_missed |= ratio > most
    return is_missed


if __name__ == "__main__":
    sys.exit(main())
