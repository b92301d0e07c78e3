"""python -m benchmarks.narrow_faults [SET]...: put a default run to each fault of some sets. See docs/selftest.md."""

import argparse
import multiprocessing
import sys
from collections import Counter
from importlib import import_module

from matchproof.generators.settings import DEFAULT_SEED
from matchproof.selftest.recording import recordings

from .catching import caught_by

ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
SETS = ("samples", *(f"{each}_set" for each in ORDINALS))
TARGET = 0.9


def _try(job: tuple[str, int, int]) -> tuple[str, str]:
    name, place, seed = job
    fault = import_module(f"benchmarks.narrow_faults.{name}").FAULTS[place]
    part, result = caught_by(fault, seed)
    return part, f"{part or 'MISSED':6} {fault.id}  " + (
        f"{result.status} {result.id} {result.route}" if result else fault.says
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=SETS, metavar="SET", help=", ".join(SETS))
    parser.add_argument("--only", action="append", metavar="ID", help="only this fault")
    parser.add_argument("--seed", type=int, default=DEFAULT_SEED)
    arguments, is_met = parser.parse_args(), True
    for quick in (True, False):
        recordings(arguments.seed, quick)  # before the fork, so that the workers share them
    with multiprocessing.get_context("fork").Pool() as pool:
        for name in arguments.sets:
            faults = import_module(f"benchmarks.narrow_faults.{name}").FAULTS
            jobs = [
                (name, at, arguments.seed) for at, each in enumerate(faults) if each.id in (arguments.only or [each.id])
            ]
            parts = Counter[str]()
            for part, line in pool.imap(_try, jobs):
                parts[part] += 1
                print(line, flush=True)
            caught = len(jobs) - parts[""]
            print(f"{name}: {caught} of {len(jobs)} caught, {parts['quick']} of them by a quick run\n")
            is_met &= caught >= TARGET * len(jobs)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
