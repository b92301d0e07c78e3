"""How the reference engine's costs grow with the book: python benchmarks/allocation_scaling.py"""

import gc
import random
import sys
import time
from collections.abc import Callable

from matchproof.protocol import Message
from matchproof.protocol.values import show_time
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.contracts import ICEBERG_DAY, usual_time
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf

SMALL, LARGE = 1_000, 10_000
MOST_FOR_SHARING, MOST_FOR_CANCELS = 15, 3
REPEATS = 9


def order(number: int, side: str, lots: int) -> Message:
    terms = {"id": f"N{number}", "symbol": "L", "side": side, "price": "98", "quantity": str(lots)}
    return {
        "op": "submit",
        **terms,
        **shelf().contracts["gold"].order_fields(number),
        "market_maker": number % 100 == 0,
    }


def sale_of_a_third(sizes: list[int]) -> list[Message]:
    return [order(len(sizes), "sell", sum(sizes) // 3)]


def cancels(sizes: list[int]) -> list[Message]:
    return [{"op": "cancel", "id": f"N{number}"} for number in random.Random(2).sample(range(len(sizes)), 500)]


def seconds(contract: str, resting: int, work: Callable[[list[int]], list[Message]]) -> float:
    sizes = random.Random(1).choices(range(1, 500), k=resting)
    engine = ReferenceEngine()
    instruments = [Instrument.usual(shelf().contracts[contract], "L", ICEBERG_DAY).listing()]
    engine.handle({"op": "reset", "time": show_time(usual_time(ICEBERG_DAY)), "instruments": instruments})
    for number, lots in enumerate(sizes):
        engine.handle(order(number, "buy", lots))
    requests = work(sizes)
    gc.collect()
    start = time.process_time()
    replies = [engine.handle(request) for request in requests]
    elapsed = time.process_time() - start
    assert all(reply["events"][-1]["event"] in ("trade", "cancelled") for reply in replies)
    return elapsed


def main() -> int:
    missed = False
    print(f"{'':34}{SMALL:>10,}{LARGE:>10,}   ratio  target")
    for contract in ("plain-pro-rata", "euribor", "short-sterling", "gold", "gold-options"):
        for name, work, most in (
            ("sharing", sale_of_a_third, MOST_FOR_SHARING),
            ("500 cancels", cancels, MOST_FOR_CANCELS),
        ):
            pairs = [(seconds(contract, SMALL, work), seconds(contract, LARGE, work)) for _ in range(REPEATS)]
            small, large = map(min, zip(*pairs, strict=True))
            missed |= large / small > most
            print(f"{contract:20}{name:14}{small * 1e3:7.2f} ms{large * 1e3:7.2f} ms{large / small:8.1f}{most:8}")
    return missed


if __name__ == "__main__":
    sys.exit(main())
