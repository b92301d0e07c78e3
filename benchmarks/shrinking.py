"""How small the soak's failures shrink, over every planted fault that it finds: python benchmarks/shrinking.py

Each shrunk failure is also written as steps, which must fail on the faulty engine and pass on the reference one.
"""

import sys
from collections import Counter
from functools import partial
from statistics import median

from matchproof.engines.client import Client
from matchproof.engines.in_process import InProcessEngine
from matchproof.engines.target import Target
from matchproof.generators.saving import steps_for
from matchproof.generators.settings import Generation
from matchproof.generators.shrinking import shrink
from matchproof.generators.soak.episodes import Plan, run_episode
from matchproof.generators.trial import Failure, Trial
from matchproof.reference_engine import create_engine
from matchproof.rulebook.checks import Scenario
from matchproof.runner.replaying import replay
from matchproof.selftest.faults.catalogue import faults
from matchproof.selftest.faults.fault import Fault
from matchproof.steps import vocabulary

ORDERS, MOST_ORDERS = 5000, 6
ALGORITHMS_BY_CLAUSE = {
    "FND": {"price-time", "pro-rata"},
    "TPR": {"time-pro-rata"},
    "MET-7": {"priority-pro-rata", "market-makers"},
    "RQ": {"price-time", "iceberg"},
    "STS": {"split-the-spread"},
}


def shrunk(fault: Fault, wanted: set[str]) -> Failure | None:
    client = Client(partial(InProcessEngine, fault.engine))
    uses = frozenset(wanted | {"revise", "ioc", "fok", "market-orders"})
    plan = Plan.choose(Generation(Target()), client.greeting.capabilities, uses, ORDERS, (1, 1))
    found = (run_episode(client, plan, *episode).failure for episode in plan.episodes())
    failure = next((each for each in found if each is not None), None)
    return None if failure is None else shrink(failure, Trial(client))


def tells_them_apart(fault: Fault, failure: Failure) -> bool:
    steps = tuple(steps_for(failure.requests, failure.replies))
    saved = Scenario(id="saved", name="", clauses=(), basis="derived", capabilities=frozenset(), steps=steps, file="")
    on_faulty, on_reference = (next(replay([saved], engine)).status for engine in (fault.engine, create_engine))
    return on_faulty in ("failed", "errored") and on_reference == "passed"


def main() -> int:
    vocabulary()
    sizes, tried, unsound = [], 0, []
    for fault in faults().values():
        wanted = next((each for prefix, each in ALGORITHMS_BY_CLAUSE.items() if fault.clause.startswith(prefix)), None)
        tried += wanted is not None
        if wanted is not None and (failure := shrunk(fault, wanted)) is not None:
            sizes.append(failure.orders)
            unsound += [fault.id] * (not tells_them_apart(fault, failure))
    print(f"A soak of {ORDERS:,} orders found {len(sizes)} of {tried} faults in the rules of allocation.")
    for orders, count in sorted(Counter(sizes).items()):
        print(f"  {count:4} shrank to {orders}")
    small = sum(size <= MOST_ORDERS for size in sizes)
    print(f"Median {median(sizes):g} orders; {small} of {len(sizes)} at the target of {MOST_ORDERS} or fewer.")
    print(f"Saved scenarios that do not tell the faulty engine from the reference one: {', '.join(unsound) or 'none'}.")
    return median(sizes) > MOST_ORDERS or bool(unsound)


if __name__ == "__main__":
    sys.exit(main())
