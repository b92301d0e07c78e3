"""python -m benchmarks.mutation: see docs/selftest.md."""

import gc
import json
import os
import resource
import sys
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import groupby
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TextIO

import click

from matchproof.cli import COLLECTION_THRESHOLDS
from matchproof.errors import MatchproofError
from matchproof.rulebook.library import bundled, using

from .mutants import Mutant, modules, mutants_of
from .planting import ROOT
from .record import Outcome, Record
from .trials import Bench, TimedOut

ONLY_IF_NAMED = ("common.", "house.")  # the record is of the engine of the five notices
MOST_MORE_BYTES = 3 * 2**30  # than the recordings take: a mutant may loop while it fills a list


_bench: Bench  # workers inherit it when they fork


def _decide(excluded_inside: frozenset[str], in_owner: Sequence[Mutant]) -> list[Outcome]:
    _bench.check_planting(in_owner[0])
    return [
        Outcome(each.place, each.lines[0], each.change, bool(each.inside & excluded_inside), _bench.killer(each))
        for each in in_owner
    ]


def run(mutants: Sequence[Mutant], prefixes: tuple[str, ...], record: Record, jobs: int) -> Iterator[Outcome]:
    global _bench
    chosen = [each for each in mutants if each.place.startswith(prefixes)]
    if prefixes == ("",):
        chosen = [each for each in chosen if not each.place.startswith(ONLY_IF_NAMED)]
    click.echo(f"{len(chosen)} mutants. Recording what each check reaches.", err=True)
    with TemporaryDirectory() as out, ProcessPoolExecutor(jobs, get_context("fork")) as workers:
        gc.set_threshold(*COLLECTION_THRESHOLDS)
        _bench = Bench(mutants, Path(out))
        gc.freeze()  # the recordings stay, and scanning them would eat into a mutant's time limit
        most = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 + MOST_MORE_BYTES
        resource.setrlimit(resource.RLIMIT_AS, (most, resource.getrlimit(resource.RLIMIT_AS)[1]))
        groups = [list(group) for _, group in groupby(chosen, lambda each: each.place)]
        with click.progressbar(length=len(chosen), file=sys.stderr) as progress:
            for outcomes in workers.map(partial(_decide, record.excluded_inside), groups):
                progress.update(len(outcomes))
                yield from outcomes


def score(title: str, outcomes: Sequence[Outcome]) -> str:
    killed = sum(each.killer is not None for each in outcomes)
    return f"{title}: {killed} of {len(outcomes)} killed ({killed / max(len(outcomes), 1):.1%})"


def report(outcomes: Sequence[Outcome], record: Record, prefixes: tuple[str, ...]) -> bool:
    problems = list(record.disagreements(outcomes, prefixes))
    if prefixes == ("",) and not record.is_met(outcomes):
        problems.append(f"The target, {record.target}% without wording, is not met.")
    kinds = sum((each for place, each in record.survivors.items() if place.startswith(prefixes)), Counter[str]())
    click.echo(score("All mutants", outcomes))
    click.echo(score("Without wording", [each for each in outcomes if not each.excluded]))
    click.echo("Recorded survivors: " + (", ".join(f"{count} {kind}" for kind, count in kinds.most_common()) or "none"))
    for problem in problems:
        click.echo(problem)
    return not problems


@click.command()
@click.argument("prefixes", nargs=-1, metavar="[MODULE[:FUNCTION]]...")
@click.option("--log", type=click.File("w", lazy=False), help="Write a line of JSON for each mutant as it is decided.")
@click.option("--jobs", type=click.IntRange(1), default=1, help="How many processes try mutants.")
def main(prefixes: tuple[str, ...], jobs: int, log: TextIO | None) -> None:
    """Mutate the reference engine, or the parts whose names start as given, and run the suite on each mutant."""
    os.environ["TZ"] = "UTC"  # some mutants read the machine's own zone
    time.tzset()
    sys.unraisablehook = lambda lost: None if lost.exc_type is TimedOut else sys.__unraisablehook__(lost)
    mutants = [each for name, path in modules(ROOT).items() for each in mutants_of(name, path.read_text("utf-8"))]
    for prefix in prefixes:
        if not any(each.place.startswith(prefix) for each in mutants):
            raise click.UsageError(f"Nothing in the engine starts with {prefix!r}. An example: sharing:whole_lots")
    prefixes = prefixes or ("",)
    outcomes = []
    try:
        record = Record.read()
        usual = [name for name, each in bundled().items() if each.default]
        with using([*usual, str(Path(__file__).with_name("steps"))]):
            for outcome in run(mutants, prefixes, record, jobs):
                outcomes.append(outcome)
                if log:
                    print(json.dumps(outcome._asdict()), file=log, flush=True)
    except MatchproofError as error:
        click.echo(error, err=True)
        sys.exit(2)
    sys.exit(0 if report(outcomes, record, prefixes) else 1)


if __name__ == "__main__":
    main()
